package jvmtest

import (
	"fmt"
	"slices"
	"strings"
)

// Method names the generated method under test. It returns a long and throws nothing.
const Method = "run"

// Program is a generated class. Its integers wrap, and none of its loops goes round more than MostIterations times.
type Program struct {
	Seed  int
	Class string
	// Opaque says that it calls an overridable method without a contract, so that its result need not be provable.
	Opaque bool

	members string
	inputs  []input
	body    []line
	loops   []*loop
}

// input is a parameter with the one value that it is given.
type input struct{ declaration, value, precondition string }

// line is a line of plain text, or else the first or last line of a loop.
type line struct {
	text          string
	opens, closes *loop
}

// Claims are what a program's annotations say.
type Claims struct {
	// Literals makes the inputs local variables. Otherwise they are parameters that a precondition fixes.
	Literals bool
	Ensures  string
	// Invariants holds the clauses of each loop, in source order. It may be nil.
	Invariants [][]string
}

// Source is the program's Java file, annotated with the claims.
func (p *Program) Source(c Claims) string {
	var lines, parameters []string
	if !c.Literals {
		for _, in := range p.inputs {
			lines, parameters = append(lines, "//@ requires "+in.precondition+";"), append(parameters, in.declaration)
		}
	}
	if c.Ensures != "" {
		lines = append(lines, "//@ ensures "+c.Ensures+";")
	}
	lines = append(lines, fmt.Sprintf("long %s(%s) {", Method, strings.Join(parameters, ", ")))
	if c.Literals {
		lines = append(lines, p.inputsAsLocals()...)
	}
	annotated := func(l *loop) (lines []string) {
		if c.Invariants != nil {
			for _, clause := range c.Invariants[l.number] {
				lines = append(lines, "//@ loop_invariant "+clause+";")
			}
		}
		return append(lines, l.opening())
	}
	return p.class(slices.Concat(lines, p.statements(annotated, (*loop).closing), []string{"}"}))
}

func (p *Program) inputsAsLocals() (lines []string) {
	for _, in := range p.inputs {
		lines = append(lines, in.declaration+" = "+in.value+";")
	}
	return lines
}

func (p *Program) statements(opening, closing func(*loop) []string) (lines []string) {
	for _, l := range p.body {
		switch {
		case l.opens != nil:
			lines = append(lines, opening(l.opens)...)
		case l.closes != nil:
			lines = append(lines, closing(l.closes)...)
		default:
			lines = append(lines, l.text)
		}
	}
	return lines
}

func (p *Program) class(methods []string) string {
	var text strings.Builder
	depth := 0
	for _, l := range slices.Concat([]string{"class " + p.Class + " {"}, methods, slices.Collect(strings.Lines(p.members)), []string{"}"}) {
		l = strings.TrimSpace(l)
		if strings.HasPrefix(l, "}") {
			depth--
		}
		text.WriteString(strings.Repeat("  ", depth) + l + "\n")
		if strings.HasSuffix(l, "{") {
			depth++
		}
	}
	return text.String()
}
