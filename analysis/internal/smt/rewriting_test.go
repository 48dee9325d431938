package smt

import (
	"math/rand/v2"
	"testing"

	"loopscope/rules/term"
)

func TestRewritingKeepsValues(t *testing.T) {
	x, y, n := unknownOf("x", term.Int, 0), unknownOf("y", term.Int, 0), unknownOf("n", term.Int, 0)
	i, k, a := boundInt("i"), boundInt("k"), unknownOf("a", term.Int, 1)
	sum := func(from, below, index *term.Term) *term.Term {
		return term.Fold(term.OpSum, k, from, below, term.Select(a, index))
	}
	forSome := func(f *term.Term) *term.Term { return term.Exists(i, term.And(interval{zero, n}.has(i), f)) }
	forEach := func(f *term.Term) *term.Term { return term.Forall(i, term.Implies(interval{x, y}.has(i), f)) }
	atLeast := func(least *term.Term) *term.Term { return term.Ite(term.Lt(i, least), least, i) }
	small := func(v *term.Term) *term.Term { return term.Wrap(v, term.Range{Bits: 4}) }
	bit := term.Shift(term.OpShiftRight, n, term.Wrap(k, term.Range{Bits: 3, NonNegative: true}))
	instances := func(f *term.Term) *term.Term {
		formulas := []*term.Term{f}
		instantiateFolds(formulas)
		return formulas[0]
	}
	eliminated := func(f *term.Term) *term.Term { return forAll(f.Args[0], f.Args[1]) }
	for _, c := range []struct {
		rewrite func(*term.Term) *term.Term
		before  *term.Term
	}{
		{withPlainIndices, sum(x, y, term.Add(n, k))},
		{withPlainIndices, sum(x, y, term.Sub(term.Sub(n, k), one))},
		{withPlainIndices, sum(x, y, term.Sub(n, term.Sub(x, k)))},
		{withPlainLimits, forSome(term.Lt(sum(atLeast(zero), y, k), sum(atLeast(one), x, k)))},
		{instances, term.Eq(forEach(term.Lt(sum(zero, i, k), n)), term.Lt(sum(zero, n, k), x))},
		{instances, term.Eq(forSome(term.Lt(sum(i, y, k), n)), term.Lt(sum(x, y, k), x))},
		{eliminated, forEach(term.And(interval{zero, n}.has(i), term.Lt(x, n)))},
		{eliminated, forEach(term.Not(term.Eq(term.Add(i, one), n)))},
		{withSumsWritten, term.Fold(term.OpSum, k, small(x), term.Add(small(y), one), small(bit))},
	} {
		after := c.rewrite(c.before)
		if after == nil || term.Same(after, c.before) {
			t.Fatalf("%v was not rewritten", c.before)
		}
		for seed := range uint64(300) {
			v := valuation{rand.New(rand.NewPCG(seed, 0)), map[term.Key]*term.Term{}}
			if want, got := v.evaluate(c.before), v.evaluate(after); !want.IsConst() || !term.Same(want, got) {
				t.Fatalf("with seed %d, %v is %v, but %v is %v", seed, c.before, want, after, got)
			}
		}
	}
}
