package smt

import "loopscope/rules/term"

// describeSuccessors states the definition of term.Successor, and what follows from it by induction.
func (e *encoder) describeSuccessors() {
	if _, isAsked := e.declared[term.Successor.ID+"/3"]; !isAsked {
		return
	}
	field := func(name string) *term.Term {
		return term.Bound(&term.Decl{ID: name, Display: name, Sort: term.Sort{Base: term.Int, Depth: 1}})
	}
	f, g, o, m, n := field("any field"), field("other field"), boundInt("start"), boundInt("fewer"), boundInt("steps")
	after := func(f, steps *term.Term) *term.Term { return term.Apply(term.Follower, f, o, steps) }
	isNull := func(t *term.Term) *term.Term { return term.Eq(t, term.Null) }
	state := func(fact *term.Term, trigger ...*term.Term) {
		text := e.quantified("forall", term.Apply(touched, trigger...).Free(), fact, [][]*term.Term{trigger})
		e.out.WriteString("(assert " + text + ")\n")
	}
	asked, end, fewer := term.Apply(term.Successor, f, o, n), after(f, n), term.Sub(n, term.Number(1))
	last := after(f, fewer)
	state(term.Eq(asked, end), asked)
	state(term.Implies(term.Or(term.Le(n, term.Null), isNull(o)), term.Eq(end, o)), end)
	state(term.Implies(term.And(term.Lt(term.Null, n), term.Not(isNull(o))), term.And(
		term.Eq(end, term.Ite(isNull(last), term.Null, term.Select(f, last))),
		term.Eq(end, term.Apply(term.Follower, f, term.Select(f, o), fewer)))), asked)

	// A path that goes on has no null before its end.
	earlier := after(f, m)
	state(term.Implies(term.And(term.Le(term.Null, m), term.Lt(m, n), term.Not(isNull(end))),
		term.And(term.Not(isNull(earlier)), term.Not(isNull(term.Select(f, earlier))))), earlier, end)

	// Two states give the same path, unless they differ on it.
	for _, steps := range []*term.Term{n, fewer} {
		fork := term.Apply(&term.Decl{ID: "fork", Display: "fork", Sort: intSort}, f, g, o, steps)
		at := after(g, fork)
		differs := term.And(term.Le(term.Null, fork), term.Lt(fork, steps), term.Not(isNull(at)),
			term.Not(term.Eq(term.Select(f, at), term.Select(g, at))))
		state(term.Or(term.Eq(after(f, steps), after(g, steps)), differs), asked, term.Apply(term.Successor, g, o, m))
	}
}
