package translate

import (
	"loopscope/analysis/internal/ast"
	"loopscope/rules/term"
)

// path gives the object at each distance from the start of a \reach or a \reachLocs.
func (t *translator) path(e *ast.Expr) (after func(steps *term.Term) *term.Term) {
	link := t.meaning(e.Args[0]).Field
	t.fieldOf(value{term.Null, link.Class.This()}, link, e.Args[0].Span)
	field, start := t.current(t.Field(link)), t.expression(e.Args[1]).Term
	n := t.bound("n", bigintType)
	t.fact(term.Implies(t.exists(start), term.Forall(n, t.exists(term.Apply(term.Follower, field, start, n)))))
	return func(steps *term.Term) *term.Term { return term.Apply(term.Successor, field, start, steps) }
}

// reaches is \reach(x.f, from, to, n). Without n, any number of steps will do.
func (t *translator) reaches(e *ast.Expr) *term.Term {
	after, to := t.path(e), t.expression(e.Args[2]).Term
	in := func(n *term.Term) *term.Term { return term.And(term.Le(zero, n), term.Eq(after(n), to)) }
	if len(e.Args) > 3 {
		return term.And(notNull(to), in(t.as(e.Args[3], bigintType).Term))
	}
	n := t.bound("n", bigintType)
	// The further cases say nothing new, but give a solver the distances to try.
	return term.And(notNull(to), term.Or(in(zero), in(one), term.Exists(n, term.Or(in(n), in(term.Add(n, one))))))
}

// reachedLocations is \reachLocs(x.f, from, n): all the fields of the objects that are reached.
func (t *translator) reachedLocations(e *ast.Expr) *term.Term {
	after, fields := t.path(e), func(object *term.Term) *term.Term {
		return t.allFieldsOf(value{object, t.meaning(e.Args[0]).Field.Type()})
	}
	at := func(n *term.Term) *term.Term { return term.Ite(term.Le(zero, n), fields(after(n)), term.NoLocations) }
	if len(e.Args) > 2 {
		return at(t.as(e.Args[2], bigintType).Term)
	}
	n := t.bound("n", bigintType)
	return term.SetUnion(at(zero), term.UnionOver(n, at(n)))
}
