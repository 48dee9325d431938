// Package observers knows what annotations can ask of a state beside its fields: model fields, methods and invariants.
// Each has definitions, of which an object's class selects some. The graph of what these use tells which are recursive,
// and which proofs would rest on each other.
package observers

import (
	"cmp"
	"slices"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/index"
	"loopscope/analysis/internal/jml"
	"loopscope/analysis/internal/types"
)

// Observer is a model field or a method. With neither, it is the invariant: of an object, or else of a class.
type Observer struct {
	Field  *types.Field
	Method *types.Method
	Static bool
}

// Definition is what one class says an observer is: by `represents`, by a body, or by its invariants.
type Definition struct {
	Observer
	Class   *types.Class
	Clauses []types.ClassClause

	uses  *index.Uses
	edges [2]*[]*Definition // by kind
	reach [2]*closure       // likewise
}

// Case gives the instances of a class their definition, or none, unless an earlier case has taken them.
type Case struct {
	Class      *types.Class
	Definition *Definition
}

// Graph holds the definitions of one program. It is not safe for concurrent use.
type Graph struct {
	program     *index.Program
	definitions map[site]*Definition
	cases       map[site][]Case
	declared    map[site][]*Definition
}

type site struct {
	Observer
	class *types.Class
}

// New has found no definition yet.
func New(program *index.Program) *Graph {
	return &Graph{program, map[site]*Definition{}, map[site][]Case{}, map[site][]*Definition{}}
}

func (g *Graph) definition(o Observer, class *types.Class, clauses []types.ClassClause) *Definition {
	key := site{o, class}
	if g.definitions[key] == nil {
		g.definitions[key] = &Definition{Observer: o, Class: class, Clauses: clauses}
	}
	return g.definitions[key]
}

// Body is the definition that a method's code gives. It stands for the method's contract too.
func (g *Graph) Body(m *types.Method) *Definition {
	return g.definition(Observer{Method: m}, m.Class, nil)
}

// nearest is the definition for the instances of just one class, or nil.
func (g *Graph) nearest(o Observer, class *types.Class) *Definition {
	if o.Method != nil {
		if m := class.Implementation(o.Method); m.HasBody() && !m.Class.IsLibrary() {
			return g.Body(m)
		}
		return nil
	}
	clauses := g.program.Representation(class, o.Field)
	if len(clauses) == 0 {
		return nil
	}
	owner := slices.MinFunc(clauses, func(a, b types.ClassClause) int {
		return mostSpecificFirst(a.Scope.Class, b.Scope.Class)
	}).Scope.Class
	isInherited := func(c types.ClassClause) bool { return c.Scope.Class != owner }
	return g.definition(o, owner, slices.DeleteFunc(clauses, isInherited))
}

func mostSpecificFirst(a, b *types.Class) int {
	switch {
	case a.IsInterface() == b.IsInterface():
		return cmp.Or(cmp.Compare(len(b.Ancestors()), len(a.Ancestors())), cmp.Compare(a.Name, b.Name))
	case a.IsInterface():
		return 1
	}
	return -1
}

// Cases lists the definitions of a model field or a method for a static type. The last case is the type's own.
func (g *Graph) Cases(o Observer, class *types.Class) []Case {
	key := site{o, class}
	if g.cases[key] == nil {
		g.cases[key] = slices.Clip(g.findCases(o, class))
	}
	return g.cases[key]
}

func (g *Graph) findCases(o Observer, class *types.Class) (cases []Case) {
	own := Case{class, g.nearest(o, class)}
	isFixed := o.Field != nil && (o.Field.IsStatic() || o.Field.Class.IsLibrary()) ||
		o.Method != nil && !o.Method.IsOverridable()
	if isFixed {
		return []Case{own}
	}
	for _, sub := range slices.SortedFunc(slices.Values(g.program.Subtypes(class)), mostSpecificFirst) {
		d, parent := g.nearest(o, sub), sub.Superclass()
		if sub.IsInterface() || parent == nil || !parent.Inherits(class) || g.nearest(o, parent) != d {
			cases = append(cases, Case{sub, d})
		}
	}
	for len(cases) > 0 && cases[len(cases)-1].Definition == own.Definition {
		cases = cases[:len(cases)-1]
	}
	return append(cases, own)
}

// Invariants lists the definitions of which the invariant of a type's instances is made, those of supertypes first.
// Each holds of the instances of its class, and includes the static invariants.
func (g *Graph) Invariants(of *types.Type) (found []*Definition) {
	var classes []*types.Class
	for _, bound := range of.Bounds() {
		if bound.Kind == types.Object {
			classes = append(classes, bound.Class)
			classes = append(classes, g.program.Subtypes(bound.Class)...)
		}
	}
	for _, class := range classes {
		for _, d := range g.Declared(class, false) {
			if !slices.Contains(found, d) {
				found = append(found, d)
			}
		}
	}
	return found
}

// Declared lists the invariants that a class declares and inherits: all of them, or the static ones.
func (g *Graph) Declared(class *types.Class, static bool) []*Definition {
	key := site{Observer{Static: static}, class}
	found, known := g.declared[key]
	if known {
		return found
	}
	for _, owner := range slices.Backward(class.Ancestors()) {
		clauses := slices.DeleteFunc(owner.Clauses("invariant"), func(c types.ClassClause) bool {
			return c.Scope.Class != owner || static && !c.Modifiers.Has("static")
		})
		if len(clauses) > 0 && !owner.IsLibrary() {
			found = append(found, g.definition(Observer{Static: static}, owner, clauses))
		}
	}
	g.declared[key] = slices.Clip(found)
	return g.declared[key]
}

// Definitions lists all that an observer may have for a static type.
func (g *Graph) Definitions(o Observer, class *types.Class) (found []*Definition) {
	if o.Field == nil && o.Method == nil {
		return g.Invariants(class.Raw())
	}
	for _, c := range g.Cases(o, class) {
		if c.Definition != nil && !slices.Contains(found, c.Definition) {
			found = append(found, c.Definition)
		}
	}
	return found
}

// Dependency is a dependency contract: an observer of an instance of a class depends only on some locations.
type Dependency struct {
	Observer
	types.ClassClause
}

// Locations is what the observer may read.
func (d Dependency) Locations() *ast.Clause { return d.Parts[0] }

// Measure is what its recursion makes smaller.
func (d Dependency) Measure() []*ast.Expr { return d.Parts[1].Exprs }

// Dependencies lists the dependency contracts that a class declares or inherits for a model field or the invariant.
func (g *Graph) Dependencies(o Observer, class *types.Class) (found []Dependency) {
	for _, c := range class.Clauses(jml.Dependency) {
		if d, isKnown := g.DependencyOf(c); isKnown && d.Observer == o {
			found = append(found, d)
		}
	}
	return found
}

// DependencyOf reads a clause. Its observer may not be known.
func (g *Graph) DependencyOf(c types.ClassClause) (d Dependency, isKnown bool) {
	g.program.Info.Clause(c)
	meaning := g.program.Info.Of(c.Exprs[0])
	return Dependency{Observer{Field: meaning.Field}, c}, meaning.Fault == nil
}
