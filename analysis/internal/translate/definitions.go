package translate

import (
	"slices"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/observers"
	"loopscope/analysis/internal/types"
	"loopscope/rules"
	"loopscope/rules/term"
)

// An observer that has one definition for each class of its receiver, and no recursion, is replaced by it. Any other is
// an unknown function of the state, and its definitions are stated at each use. So that none can contradict itself, a
// recursive one holds only where the uses that decide its value have a smaller measure.

// observing is the state of the observers that a method uses.
type observing struct {
	graph      *observers.Graph
	tokens     map[observers.Observer]*term.Decl // of those that are unknown functions somewhere in the method
	persisting []persistence
	dispatches bool // the method asks which definition an object has
}

// observed grows with what an earlier part of the method should have known.
func (o *observing) observed() int {
	if o.dispatches {
		return len(o.tokens) + len(o.persisting) + 1
	}
	return len(o.tokens) + len(o.persisting)
}

// observation is one use of an observer.
type observation struct {
	receiver value
	args     []value
	span     ast.Span
}

// unfolding is a definition that is being read.
type unfolding struct {
	*observers.Definition
	observation
	outer   *unfolding
	own     *term.Term              // what the use that is being defined means in a `\such_that`, or after a throw
	measure []*term.Term            // nil if it has none
	smaller map[term.Key]*term.Term // for each unknown function's value in it, that it may be used
	heads   map[*term.Decl]bool     // those functions
}

// supposing makes all that body states or demands depend on a condition.
func (t *translator) supposing(when *term.Term, body func()) {
	mark := len(t.spec.parts)
	if body(); !when.IsTrue() {
		t.rewriteParts(mark, func(p rules.Part) *term.Term { return term.Implies(when, p.Term) })
	}
}

// keepToOneState is the context of a clause that defines an observer, whose value no earlier state may decide.
func (t *translator) keepToOneState(c types.ClassClause) {
	t.entry, t.began = t.state, nil
	for _, e := range c.Exprs {
		if ast.AnyExpr(e, func(part *ast.Expr) bool { return part.Name == `\old` || part.Name == `\pre` }) {
			t.wrong(e.Span, "`%s` speaks of one state, so it cannot have `\\old`", c.Word)
		}
	}
}

// isInstance says that a receiver is of a class. It is nil if that cannot be said.
func (t *translator) isInstance(receiver value, class *types.Class) *term.Term {
	if types.IsSubtype(receiver.Type, class.Raw()) {
		return term.True
	}
	if t.dispatches, t.again = true, true; t.IsA(receiver.Term, class.Raw()) == nil {
		return nil
	}
	return t.instanceOf(receiver, class.Raw(), t.root.NameSpan)
}

// eachCase gives each definition the condition on which a receiver selects it, and the receiver as it sees it.
// It reports whether every receiver selects one.
func (t *translator) eachCase(
	cases []observers.Case, receiver value, visit func(*observers.Definition, *term.Term, value),
) (isTotal bool) {
	left, isTotal := term.True, true
	for i, c := range cases {
		is, seen := term.True, receiver
		if i < len(cases)-1 {
			is, seen.Type = t.isInstance(receiver, c.Class), c.Class.This()
		}
		if is == nil {
			return false
		}
		if isTotal = isTotal && c.Definition != nil; c.Definition != nil {
			visit(c.Definition, term.And(left, is), seen)
		}
		left = term.And(left, term.Not(is))
	}
	return isTotal
}

// isInSight reports whether a use at a static type states a definition. A type that is known by its dependency
// contracts leaves those of its implementations to their own code, which keeps its clients' proofs small.
func (t *translator) isInSight(d *observers.Definition, class *types.Class, hasDependencies bool) bool {
	isOpen := class.IsLibrary() || hasDependencies && (class.IsInterface() || class.Has("abstract"))
	home := t.root.Class
	isNear := d.Class.TopLevel() == home.TopLevel() || d.Class.Inherits(home) || home.Inherits(d.Class)
	return !isOpen || isNear || class.Inherits(d.Class) || t.Concrete || t.root.Claim != nil
}

// mayUnfold limits how deep recursive definitions are read inside each other.
func (t *translator) mayUnfold(d *observers.Definition) bool {
	const deepestSame, deepest = 2, 3
	same, all := 0, 0
	for u := t.unfolding; u != nil; u = u.outer {
		if t.graph.IsRecursive(u.Definition) {
			all++
		}
		if t.graph.NeedEachOther(u.Definition, d) {
			same += 1 + len(u.smaller)/4 // one with many uses is read once
		}
	}
	return !t.bare && (!t.graph.IsRecursive(d) || same < deepestSame && all < deepest)
}

// unfold reads a definition for receivers that select it. It gives its value, or nil, and the condition on which the
// observer has that value.
func (t *translator) unfold(
	d *observers.Definition, o observation, selected *term.Term, read func() *term.Term,
) (body, holds *term.Term) {
	u := &unfolding{
		Definition: d, observation: o, outer: t.unfolding,
		smaller: map[term.Key]*term.Term{}, heads: map[*term.Decl]bool{},
	}
	defer func() { t.unfolding = u.outer }()
	needsMeasure := t.graph.IsRecursive(d) && !t.graph.IsMonotone(d)
	t.supposing(selected, func() {
		t.facts(t.specify(func() {
			if t.unfolding = u; needsMeasure {
				u.measure = t.measureAt(d, o)
			}
			body = read()
		}))
	})
	if body == nil || !needsMeasure {
		return body, term.True
	}
	return body, term.Deciding(body, u.mayUse)
}

// mayUse is the condition on which a part of the definition is well-founded, or nil if that is up to its parts.
func (u *unfolding) mayUse(part *term.Term) *term.Term {
	if known := u.smaller[part.Key()]; known != nil || !u.heads[headOf(part)] {
		return known
	}
	return term.False // it has been rewritten since
}

// headOf is the function or the map of which a term is a value, or nil.
func headOf(v *term.Term) *term.Decl {
	if v.Op == term.OpApply {
		return v.Decl
	}
	if v.Op != term.OpSelect {
		return nil
	}
	if v = v.Args[0]; v.Op == term.OpAt {
		v = v.Args[0]
	}
	return v.Decl
}

// noteUse tells the definition that is being read of an unknown function's value, which may have other definitions.
func (t *translator) noteUse(v *term.Term, definitions []*observers.Definition, o observation) {
	u := t.unfolding
	if u == nil || !t.graph.IsRecursive(u.Definition) {
		return
	}
	isSmaller := term.True
	for _, d := range definitions {
		if t.graph.NeedEachOther(u.Definition, d) {
			isSmaller = term.And(isSmaller, t.isBelow(d, o, u.measure))
		}
	}
	if known := u.smaller[v.Key()]; known != nil {
		isSmaller = term.And(known, isSmaller)
	}
	u.smaller[v.Key()], u.heads[headOf(v)] = isSmaller, true
}

// isBelow says that a use has a smaller measure, if it has a definition.
func (t *translator) isBelow(d *observers.Definition, o observation, measure []*term.Term) (holds *term.Term) {
	if measure == nil || d.Method != nil && len(d.Method.Params) != len(o.args) { // the library calls that one
		return term.False
	}
	is := term.True
	if o.receiver.Term != nil && o.receiver.Type != nil && !types.IsSubtype(o.receiver.Type, d.Class.Raw()) {
		if is = t.isInstance(o.receiver, d.Class); is == nil {
			return term.False
		}
		o.receiver.Type = d.Class.This()
	}
	t.supposing(is, func() { holds = smaller(t.measureAt(d, o), measure) })
	return term.Implies(is, holds)
}

// measureAt is a definition's measure at a use, or nil. One that needs the definition is none.
func (t *translator) measureAt(d *observers.Definition, o observation) []*term.Term {
	if d.Method != nil {
		return t.methodMeasure(d, o)
	}
	for _, dependency := range t.graph.Dependencies(observers.Observer{Field: d.Field}, d.Class) {
		if len(dependency.Measure()) > 0 && !t.graph.Need(dependency.Measure(), d) {
			return t.dependencyMeasure(dependency, o.receiver)
		}
	}
	return nil
}

func (t *translator) dependencyMeasure(d observers.Dependency, receiver value) (measure []*term.Term) {
	defer t.within(t.classEnv(d.ClassClause, receiver))()
	t.spec = newSpec()
	for _, e := range d.Measure() {
		measure = append(measure, t.as(e, bigintType).Term)
	}
	return measure
}

// methodMeasure is the method's measured_by, or else the parameter that its recursion seems to run down.
func (t *translator) methodMeasure(d *observers.Definition, o observation) (measure []*term.Term) {
	m, site := d.Method, t.where(o.span)
	for _, declaration := range m.Contracts() {
		t.info.Contract(declaration)
		for _, c := range declaration.CasesFor(m) {
			for _, clause := range ast.ClausesOf(c.Clauses, "measured_by") {
				if clause.Exprs[0].Name == `\not_specified` || t.graph.Need(clause.Exprs, d) {
					continue
				}
				// Only the `old` clauses are bound: a precondition may lead back here.
				named := &ast.Case{Clauses: ast.ClausesOf(c.Clauses, "old")}
				a := t.activationOf(m, o.receiver, o.args, t.state, &site, true)
				named.Clauses = append(slices.Clip(named.Clauses), clause)
				a.cases = []*specCase{t.bindCase(a, declaration, named)}
				return t.measureOf(a)
			}
		}
	}
	return t.descent(m, o.args)
}

// token is the value of a model field or an invariant as an unknown function. One that ranges over objects is a
// function of which of them exist, too.
func (t *translator) token(
	o observers.Observer, definitions []*observers.Definition, receiver value, heap *term.Term,
) *term.Term {
	if t.again = true; t.tokens[o] == nil {
		sort := term.Sort{Base: heap.Sort.Base, Depth: heap.Sort.Depth - 1}
		t.tokens[o] = &term.Decl{ID: t.unique(heap.Decl.Display), Display: heap.Decl.Display, Sort: sort}
	}
	if slices.ContainsFunc(definitions, t.graph.Ranges) {
		return term.Apply(t.tokens[o], t.current(t.Version()), t.current(t.Alloc), orNull(receiver.Term))
	}
	return t.read(heap, orNull(receiver.Term))
}

// assumeSelected says that the receiver is of a class for which a call runs the root, unless `super` may lead to it.
func (t *translator) assumeSelected() {
	if !t.dispatches || t.this.Term == nil || t.root.Kind != ast.Ordinary || t.root.Claim != nil ||
		t.theory.IsCalledAsSuper(t.root) {
		return
	}
	t.facts(t.specify(func() {
		own := t.graph.Body(t.root)
		cases := t.graph.Cases(own.Observer, t.root.Class)
		t.eachCase(cases, t.this, func(d *observers.Definition, is *term.Term, _ value) {
			if d != own {
				t.fact(term.Not(is))
			}
		})
	}))
}
