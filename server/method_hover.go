package server

import (
	"strings"

	"loopscope/analysis"
)

// methodHover is a method's verdict, with all that its proof takes for granted.
func (m markup) methodHover(view *snapshot, method *analysis.Method) []string {
	paragraphs := []string{m.methodHeading(method, view.settled(method.Status))}
	premises := view.assistant.Premises(method)
	const why = "It has no annotation, and is verified because it "
	if len(premises.Writes) > 0 {
		paragraphs = append(paragraphs, why+"writes "+m.codeList(premises.Writes)+", which an invariant reads.")
	} else if len(premises.Helpers) > 0 {
		helpers := m.codeList(premises.Helpers)
		paragraphs = append(paragraphs, why+"calls "+helpers+", which may break an invariant.")
	}
	if lines := append(m.premises(premises), m.caveats(method)...); len(lines) > 0 {
		paragraphs = append(paragraphs, strings.Join(lines, "\n"))
	}
	return paragraphs
}

func (m markup) methodHeading(method *analysis.Method, status analysis.Status) string {
	heading := m.strong("Method") + " " + m.code(method.Name) + ": " + string(status)
	if method.HasCaveats() {
		heading += ", with " + counted(len(method.Caveats), "caveat")
	}
	return heading
}

func (m markup) premises(p analysis.Premises) (lines []string) {
	add := func(label string, names []string) {
		if len(names) > 0 {
			lines = append(lines, "- "+label+" "+m.codeList(names))
		}
	}
	add("Requires not to be null:", p.NonNull)
	if p.AllInvariants {
		return append(lines, "- Relies on the invariants of every class, since it may lead to code that is not known")
	}
	add("Relies on the invariants of", p.Instances)
	add("Relies on the static invariants of", p.Statics)
	return lines
}

func (m markup) caveats(method *analysis.Method) (lines []string) {
	if len(method.ClassFacts) > 0 {
		lines = append(lines, "- Relies on what the code was shown to keep true: "+m.codeList(method.ClassFacts))
	}
	for _, caveat := range method.Caveats {
		lines = append(lines, "- Caveat: "+m.prose(caveat))
	}
	for _, note := range method.Notes {
		lines = append(lines, "- Note: the proof "+m.prose(note))
	}
	return lines
}
