package rules

import (
	"slices"
	"strings"

	"loopscope/rules/term"
)

// Sequent is Γ ⟹ {U}[π stmt ω]φ, or Γ ⟹ {U}φ, as it stood in a proof.
type Sequent struct {
	point  Point
	update *Update
	active Statement
	around *surroundings
	modal  bool
	post   string
	legend []Definition
	flags  []*term.Decl
}

// Definition spells out a name in a sequent.
type Definition struct{ Name, Text string }

// Reading is a sequent simplified for reading: without type facts and dead updates.
type Reading struct {
	Assumptions []string
	Update      []string
	Program     []string // lines; nil if there is no modality
	Post        string
	Legend      []Definition
}

// Read simplifies the sequent for reading.
func (s *Sequent) Read() Reading {
	r := Reading{Post: s.post, Legend: s.legend}
	facts := s.point.Hypotheses(func(f *Fact) bool { return f.Ground != Given && (f.From == nil || f.From.Site.Kind == Assertion) })
	for _, fact := range append(facts, s.point.Reached()) {
		for _, conjunct := range term.Conjuncts(fact) {
			if text := conjunct.String(); !slices.Contains(r.Assumptions, text) {
				r.Assumptions = append(r.Assumptions, text)
			}
		}
	}
	if s.modal {
		program := s.active
		for around := s.around; around != nil; around = around.outer {
			program = around.plug(program)
		}
		r.Program = printProgram(program)
	}
	rest := strings.Join(r.Program, "\n") + "\n" + r.Post
	for _, d := range r.Legend {
		rest += "\n" + d.Text
	}
	r.Update = s.liveUpdate(words(rest))
	return r
}

func words(text string) map[string]bool {
	found := map[string]bool{}
	for word := range strings.FieldsFuncSeq(text, func(r rune) bool { return r < 0x80 && !isWordByte(byte(r)) || r == '↻' }) {
		found[word] = true
	}
	return found
}

func isWordByte(b byte) bool {
	return b == '_' || b == '$' || b == '\\' || '0' <= b && b <= '9' || 'a' <= b|0x20 && b|0x20 <= 'z'
}

// liveUpdate lists the heap's changes, and the variables that the rest of the sequent mentions.
func (s *Sequent) liveUpdate(mentioned map[string]bool) []string {
	var locals, heap, flags []string
	shown := map[string]int{}
	for i, variable := range s.update.slots.variables {
		value, d := s.update.assigned(i), variable.Decl
		switch {
		case value == nil || d.Final:
		case d.OnHeap() && d.Sort.Depth > 0:
			heap = append(heap, heapChanges(variable, value)...)
		case !mentioned[d.Display] && (d.Display != `\count` || !mentioned[`\index`]):
		case slices.Contains(s.flags, d):
			flags = append(flags, d.Display+" := "+strings.ToUpper(value.String()))
		case d.Role == term.Local:
			// Of two variables with one name, the earlier is out of scope.
			if at, taken := shown[d.Display]; taken {
				locals[at] = d.Display + " := " + value.String()
				continue
			}
			shown[d.Display] = len(locals)
			locals = append(locals, d.Display+" := "+value.String())
		}
	}
	return slices.Concat(locals, heap, flags)
}

// heapChanges spells a chain of stores as updates of o.f and a[i].
func heapChanges(variable, value *term.Term) []string {
	if value.Op != term.OpStore {
		if value.Op == term.OpSymbol && value.Decl.Version == 0 {
			return nil
		}
		return []string{variable.String() + " := " + value.String()}
	}
	changes := heapChanges(variable, value.Args[0])
	target, cell := term.Select(variable, value.Args[1]).String(), value.Args[2]
	if variable.Decl.Role != term.Elements {
		return append(changes, target+" := "+cell.String())
	}
	var elements []string
	for ; cell.Op == term.OpStore; cell = cell.Args[0] {
		elements = append(elements, target+"["+cell.Args[1].String()+"] := "+cell.Args[2].String())
	}
	if cell.Op != term.OpSelect {
		elements = append(elements, target+"[*] := "+cell.String())
	}
	slices.Reverse(elements)
	return append(changes, elements...)
}

// String lays the sequent out as plain text.
func (s *Sequent) String() string {
	r := s.Read()
	var b strings.Builder
	if len(r.Assumptions) > 0 {
		b.WriteString("  " + strings.Join(r.Assumptions, ",\n  ") + "\n")
	}
	b.WriteString("⟹")
	if len(r.Update) > 0 {
		b.WriteString(" {" + strings.Join(r.Update, " || ") + "}")
	}
	switch {
	case len(r.Program) > 0:
		b.WriteString("\n  [\n    " + strings.Join(r.Program, "\n    ") + "\n  ]")
	case s.modal:
		b.WriteString(" []")
	}
	b.WriteString(" " + r.Post)
	return b.String()
}

// Legend spells out the names in the sequent.
func (s *Sequent) Legend() []Definition { return s.legend }

// Active is the first line of the statement that is to be executed next, or empty.
func (s *Sequent) Active() string { return append(printProgram(s.active), "")[0] }

// Sequent is the obligation for reading.
func (o *Obligation) Sequent() *Sequent {
	return &Sequent{point: o.Point, update: &Update{slots: &slots{}}, post: o.Goal.String()}
}
