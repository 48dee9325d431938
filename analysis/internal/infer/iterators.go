package infer

import (
	"maps"
	"slices"

	"loopscope/analysis/internal/ast"
)

// iterator is a variable that goes over a collection. Its position is a counter.
type iterator struct {
	name string
	over container
}

func (it iterator) position() string { return it.name + ".position" }

// findIterators notes those that were made of a collection before the loop, and that the loop advances.
func (l *loop) findIterators() {
	for _, name := range slices.Sorted(maps.Keys(l.types)) {
		made := parse(l.startOf(name))
		if made.Expr == nil || made.Kind != ast.Call || made.Name != "iterator" || made.X == nil {
			continue
		}
		advances := false
		ast.Visitor{OwnCode: true, Expr: func(e *ast.Expr) bool {
			advances = advances || e.Kind == ast.Call && e.Name == "next" && e.X != nil && e.X.Name == name
			return true
		}}.WalkStmt(l.Stmt)
		if !advances {
			continue
		}
		source := made.part(made.X).String()
		it := iterator{name, container{name + ".source", name + ".source.size()", ".elements[", "]", nil}}
		if of := l.types[source]; of != nil && containerOf(source, of).size != "" {
			it.over = containerOf(source, of)
		}
		l.iterators, l.counters = append(l.iterators, it), append(l.counters, counter{it.position(), "0", true, 1})
		add(&l.changed, it.position(), it.over.size)
	}
}

// meaningOf puts a call of an iterator in terms of its collection. It is empty for any other expression.
func (l *loop) meaningOf(call phrase) string {
	for _, it := range l.iterators {
		switch call.String() {
		case it.name + ".next()":
			return it.over.at(it.position())
		case it.name + ".hasNext()":
			return below(it.position(), it.over.size)
		}
	}
	return ""
}

// inStep says that each iterator is still valid.
func (l *loop) inStep() (texts []string) {
	for _, it := range l.iterators {
		add(&texts, it.name+".expected == "+it.over.name+".version")
	}
	return texts
}
