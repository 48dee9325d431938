package smt

import (
	"math/big"
	"slices"

	"loopscope/rules/term"
)

// span bounds an integer, inclusively. A nil end is no bound.
type span struct{ least, greatest *big.Int }

func (s span) isFinite() bool { return s.least != nil && s.greatest != nil }

// meet is the span of what lies in both.
func (s span) meet(other span) span {
	if s.least == nil || other.least != nil && other.least.Cmp(s.least) > 0 {
		s.least = other.least
	}
	if s.greatest == nil || other.greatest != nil && other.greatest.Cmp(s.greatest) < 0 {
		s.greatest = other.greatest
	}
	return s
}

func hull(ends ...*big.Int) span {
	return span{slices.MinFunc(ends, (*big.Int).Cmp), slices.MaxFunc(ends, (*big.Int).Cmp)}
}

// ofEnds applies an operation to two ends, if both are there.
func ofEnds(op func(z, x, y *big.Int) *big.Int, x, y *big.Int) *big.Int {
	if x == nil || y == nil {
		return nil
	}
	return op(new(big.Int), x, y)
}

// spanOf bounds a term by the spans of its leaves.
func spanOf(t *term.Term, leaf func(*term.Term) span) span {
	const deepest = 5
	var visit func(t *term.Term, depth int) span
	visit = func(t *term.Term, depth int) span {
		own := span{t.Range.Min(), t.Range.Max()}
		switch {
		case t.IsConst():
			return span{t.Value, t.Value}
		case depth == deepest || !slices.Contains([]term.Op{term.OpAdd, term.OpSub, term.OpMul, term.OpIte}, t.Op):
			return own.meet(leaf(t))
		}
		a, b := visit(t.Args[len(t.Args)-2], depth+1), visit(t.Args[len(t.Args)-1], depth+1)
		add, sub, mul := (*big.Int).Add, (*big.Int).Sub, (*big.Int).Mul
		switch {
		case t.Op == term.OpAdd:
			return own.meet(span{ofEnds(add, a.least, b.least), ofEnds(add, a.greatest, b.greatest)})
		case t.Op == term.OpSub:
			return own.meet(span{ofEnds(sub, a.least, b.greatest), ofEnds(sub, a.greatest, b.least)})
		case !a.isFinite() || !b.isFinite():
			return own
		case t.Op == term.OpIte:
			return hull(a.least, a.greatest, b.least, b.greatest)
		}
		return own.meet(hull(ofEnds(mul, a.least, b.least), ofEnds(mul, a.least, b.greatest),
			ofEnds(mul, a.greatest, b.least), ofEnds(mul, a.greatest, b.greatest)))
	}
	return visit(t, 0)
}

// spanUnder bounds a term wherever a guard on its bound variables holds.
func spanUnder(guard, t *term.Term, visiting ...*term.Term) span {
	const longestChain = 3
	return spanOf(t, func(v *term.Term) (s span) {
		if v.Op != term.OpBound || len(visiting) == longestChain || containsSame(visiting, v) {
			return s
		}
		inner := append(slices.Clip(visiting), v)
		from, below, _ := term.Limits(v, guard)
		for _, limit := range from {
			s = s.meet(span{least: spanUnder(guard, limit, inner...).least})
		}
		for _, limit := range below {
			s = s.meet(span{greatest: spanUnder(guard, term.Sub(limit, one), inner...).greatest})
		}
		return s
	})
}

// guesses holds the constants with which a query bounds its variables and the elements of its arrays. They hold only on
// some paths or for some indices, so they choose lemmas and are never asserted.
type guesses map[term.Key]span

// subject is the same for all elements of an array, in every state.
func subject(t *term.Term) term.Key {
	for t.Op == term.OpSelect && t.Args[0].Op == term.OpSelect {
		if t = t.Args[0].Args[1]; t.Op != term.OpSelect || t.Args[0].Op != term.OpSelect {
			return term.Fill(t).Key()
		}
	}
	return t.Key()
}

func guessSpans(formulas []*term.Term) guesses {
	g := guesses{}
	seen := map[term.Key]bool{}
	var note func(f *term.Term)
	note = func(f *term.Term) {
		if seen[f.Key()] {
			return
		}
		switch seen[f.Key()] = true; f.Op {
		case term.OpAnd:
			for _, part := range f.Args {
				note(part)
			}
		case term.OpImplies, term.OpForall:
			note(f.Args[1])
		case term.OpLe, term.OpLt:
			gap := big.NewInt(0)
			if f.Op == term.OpLt {
				gap = one.Value
			}
			a, b := f.Args[0], f.Args[1]
			g.narrow(b, span{least: ofEnds((*big.Int).Add, g.of(a).least, gap)})
			g.narrow(a, span{greatest: ofEnds((*big.Int).Sub, g.of(b).greatest, gap)})
		case term.OpFloat:
			g.noteFloats(f)
		}
	}
	for _, f := range formulas {
		note(f)
	}
	return g
}

// noteFloats takes in a comparison of a float with a whole constant.
func (g guesses) noteFloats(f *term.Term) {
	if f.Name != "<" && f.Name != "<=" {
		return
	}
	isWhole := func(t *term.Term) bool { return t.IsConst() && t.Rat() != nil && t.Rat().IsInt() }
	if a, b := f.Args[0], f.Args[1]; isWhole(a) {
		g.narrow(b, span{least: a.Rat().Num()})
	} else if isWhole(b) {
		g.narrow(a, span{greatest: b.Rat().Num()})
	}
}

// ofTerms bounds the terms of a fold over an interval.
func (g guesses) ofTerms(f *fold, r interval) span {
	return spanOf(f.body, func(leaf *term.Term) span {
		if term.Same(leaf, f.variable) {
			return span{g.of(r.from).least, g.of(r.below).greatest}
		}
		return g[subject(leaf)]
	})
}

func (g guesses) narrow(t *term.Term, s span) {
	if isOneElement := subject(t) != t.Key() && len(t.Free()) == 0; !isOneElement && !t.IsConst() {
		g[subject(t)] = g[subject(t)].meet(s)
	}
}

func (g guesses) of(t *term.Term) span {
	return spanOf(t, func(leaf *term.Term) span { return g[subject(leaf)] })
}
