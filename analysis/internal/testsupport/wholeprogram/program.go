// Package wholeprogram writes small programs about objects, and judges their proofs by their runs on the JVM.
//
// A program is composed of independent choices: its classes, the cells of state that their invariants speak of, their
// methods, and the statements in those. Each choice is one that a careful programmer would make, unless the generator
// dares. A dare need not be a fault: whether it is one is for the prover to say, and for the JVM to confirm.
package wholeprogram

import (
	"fmt"
	"math/rand/v2"
	"strings"

	"loopscope/analysis/internal/testsupport/runtimecheck"
)

// File is a source file.
type File struct{ Name, Text string }

// Program is some classes, with the drivers that use them from outside.
type Program struct {
	Seed    int
	Drivers []runtimecheck.Driver
	classes []File // without their imports
}

const imports = "import java.util.*;\n"

// InManyFiles gives each class a file.
func (p Program) InManyFiles() (files []File) {
	for _, c := range p.classes {
		files = append(files, File{c.Name, imports + c.Text})
	}
	return files
}

// InOneFile has the same classes in the same order.
func (p Program) InOneFile() []File {
	text := imports
	for _, c := range p.classes {
		text += c.Text
	}
	return []File{{"All.java", text}}
}

// String is the classes as a txtar.
func (p Program) String() (text string) {
	for _, f := range p.InManyFiles() {
		text += "-- " + f.Name + " --\n" + f.Text
	}
	return text
}

type generator struct {
	*rand.Rand
	entities []*class // each after its superclass
	util     *class   // has only static members, and no invariant
	listener *method  // of the interface Listener; nil if the program has none
	shared   map[string]string
	names    int
	choices  int          // that could have been dares
	dared    map[int]bool // which of them are
}

// Generate gives the same program for the same seed.
func Generate(seed int) Program {
	start := func(dared map[int]bool) *generator {
		return &generator{Rand: rand.New(rand.NewPCG(uint64(seed), 0)), shared: map[string]string{}, dared: dared}
	}
	// A careful draft tells how many chances there are, so that the dares are spread evenly over them.
	draft, dared := start(nil), map[int]bool{}
	draft.program()
	for range pick(draft, 0, 0, 1, 1, 1, 1, 2) {
		dared[draft.IntN(draft.choices+1)] = true
	}
	p := start(dared).program()
	p.Seed = seed
	return p
}

func (g *generator) program() (p Program) {
	g.declareClasses()
	for _, c := range append([]*class{g.util}, g.entities...) {
		g.declareMethods(c)
	}
	for _, c := range g.entities {
		p.classes = append(p.classes, g.entity(c))
	}
	p.classes = append(p.classes, g.supporters()...)
	p.Drivers = []runtimecheck.Driver{g.driver("Demo"), g.driver("Demo2")}
	return p
}

func (g *generator) dares() bool {
	g.choices++
	return g.dared[g.choices-1]
}

// isTempted is dares for a place that few programs have, and that so would hardly ever be picked.
func (g *generator) isTempted() bool { return g.dared != nil && g.chance(20) }

func (g *generator) chance(percent int) bool { return g.IntN(100) < percent }

// sometimes is a text, or none.
func (g *generator) sometimes(percent int, text string) string { return when(g.chance(percent), text) }

func (g *generator) fresh(prefix string) string {
	g.names++
	return fmt.Sprint(prefix, g.names)
}

func pick[T any](g *generator, options ...T) T { return options[g.IntN(len(options))] }

func where[T any](items []T, keep func(T) bool) (kept []T) {
	for _, item := range items {
		if keep(item) {
			kept = append(kept, item)
		}
	}
	return kept
}

func when(condition bool, text string) string {
	if condition {
		return text
	}
	return ""
}

// words joins the parts that are not empty.
func words(parts ...string) string {
	return strings.Join(strings.Fields(strings.Join(parts, " ")), " ")
}

// jml makes an annotation of some clauses, if there are any.
func jml(clauses ...string) string {
	return when(words(clauses...) != "", "/*@ "+words(clauses...)+" @*/")
}

// lines indents the parts that are not empty.
func lines(parts ...string) (text string) {
	for _, part := range parts {
		for line := range strings.Lines(part) {
			text += "    " + strings.TrimSuffix(line, "\n") + "\n"
		}
	}
	return text
}

func block(header string, parts ...string) string { return header + " {\n" + lines(parts...) + "}\n" }
