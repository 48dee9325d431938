package countermodel

import (
	"fmt"

	"loopscope/rules/term"
)

// refine asserts valid formulas that the solver's model breaks, and reports whether there were new ones.
func (s *search) refine(state *State, guessed []*term.Term) bool {
	const mostLemmas = 3000
	known := len(s.ground)
	for i, t := range s.hard {
		a, b, exact := state.Value(t.Args[0]), state.Value(t.Args[1]), state.Value(t)
		if exact != nil && guessed[i] != nil && !term.Same(exact, guessed[i]) {
			s.assert(term.Implies(term.And(term.Eq(t.Args[0], a), term.Eq(t.Args[1], b)), term.Eq(t, exact)))
		}
	}
	for i := 0; i < len(s.defined) && len(s.ground) < mostLemmas; i++ { // lemmas bring further terms
		t := s.defined[i]
		claimed, actual := state.Value(standIn(t)), state.Value(t)
		if claimed == nil && t.Op <= term.OpExists && t.IsBinder() {
			claimed = term.Truth(t.Op == term.OpForall)
		}
		if claimed == nil || actual == nil || !term.Same(claimed, actual) {
			s.define(t, claimed, state)
		}
	}
	return len(s.ground) > known && len(s.ground) < mostLemmas
}

// witness is a value for which a quantifier's body decides it, or that gives a maximum.
func witness(binder *term.Term) *term.Term {
	id := fmt.Sprint("witness of ", binder.Key())
	return term.Symbol(&term.Decl{ID: id, Display: "at", Sort: binder.Args[0].Sort})
}

// define tells the solver what a term means, at the places that matter in a state.
func (s *search) define(t, claimed *term.Term, state *State) {
	if t.Op == term.OpApply {
		if claimed != nil { // or a recursion would be unfolded for ever
			s.assert(term.Eq(t, unfolded(t)))
		}
		return
	}
	points, isWhole := state.domain(t, true)
	switch t.Op {
	case term.OpForall, term.OpExists:
		isUniversal := t.Op == term.OpForall
		implies := func(a, b *term.Term) *term.Term {
			if isUniversal {
				return term.Implies(a, b)
			}
			return term.Implies(b, a)
		}
		if claimed.IsTrue() != isUniversal {
			s.assert(implies(instance(t, 1, witness(t)), t))
			return
		}
		for _, point := range points {
			s.assert(implies(t, instance(t, 1, point)))
		}
	case term.OpSum, term.OpProduct:
		if isWhole {
			s.assert(spelledOut(t, len(points)))
		}
	default:
		at := witness(t)
		isInhabited := instance(t, 1, at)
		s.assert(term.Eq(t, term.Ite(isInhabited, instance(t, 2, at), t.Args[3])))
		for _, point := range points {
			bounded := term.Not(isBetter(t.Op, instance(t, 2, point), t))
			s.assert(term.Implies(instance(t, 1, point), term.And(isInhabited, bounded)))
		}
	}
}

// spelledOut gives the value of a sum or a product, if it has at most so many parts.
func spelledOut(fold *term.Term, parts int) *term.Term {
	from, below, neutral := fold.Args[1], fold.Args[2], term.Neutral(fold.Op)
	total, parts := neutral, max(parts, int(shortRange[0]))
	for n := range int64(parts) {
		k := term.Add(from, term.Number(n))
		total = term.Combine(fold.Op, total, term.Ite(term.Lt(k, below), instance(fold, 3, k), neutral))
	}
	return term.Implies(term.Le(below, term.Add(from, term.Number(int64(parts)))), term.Eq(fold, total))
}
