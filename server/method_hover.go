package server

import (
	"fmt"
	"slices"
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
	if method.Plain {
		paragraphs = append(paragraphs, "It has no annotations, so what is checked is that it cannot crash.")
	}
	lines := slices.Concat(m.premises(premises), m.inferred(view, method), m.missing(method), m.caveats(method))
	if len(lines) > 0 {
		paragraphs = append(paragraphs, strings.Join(lines, "\n"))
	}
	return paragraphs
}

func (m markup) methodHeading(method *analysis.Method, status analysis.Status) string {
	if method.Shown() != method.Status {
		status = "not proved"
	}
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
	add("Requires no null among the elements of", p.NonNullElements)
	if p.AllInvariants {
		return append(lines, "- Relies on the invariants of every class, since it may lead to code that is not known")
	}
	add("Relies on the invariants of", p.Instances)
	add("Relies on the static invariants of", p.Statics)
	return lines
}

func (m markup) inferred(view *snapshot, method *analysis.Method) (lines []string) {
	for _, loop := range method.Loops {
		if line, _ := view.file.Position(loop.Span.Start); len(loop.Inferred) > 0 {
			clauses := m.codeList(loop.Inferred)
			lines = append(lines, fmt.Sprintf("- Inferred for the loop on line %d: %s", line, clauses))
		}
	}
	return lines
}

// missing is the precondition that a plain method lacks, and how its callers keep to it.
func (m markup) missing(method *analysis.Method) (lines []string) {
	if method.Requires == nil {
		return nil
	}
	lines = append(lines, "- Proved safe if "+m.code(strings.Join(method.Requires.Clauses, " && ")))
	for _, caller := range method.Requires.Callers {
		lines = append(lines, "  - "+m.prose(caller.Message))
	}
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
