package smt

import (
	"math/big"

	"loopscope/rules/term"
)

// somewhere says that a condition holds at some place in an interval. A function gives the place.
func somewhere(r interval, condition func(k *term.Term) *term.Term) *term.Term {
	found := term.And(r.has(anyPlace), condition(anyPlace))
	first := term.Fold(term.OpMin, anyPlace, found, anyPlace, r.from)
	return term.Instantiate(found, anyPlace, term.Apply(defined("k", first, first.Free()...), first.Free()...))
}

var anyPlace = term.Bound(&term.Decl{ID: "any place", Display: "k", Sort: intSort})

// basics is the empty fold, and the bounds that the type of a sum's terms gives.
func (f *fold) basics(r interval) *term.Term {
	whole := f.over(r)
	holds := term.Implies(term.Le(r.below, r.from), term.Eq(whole, term.Neutral(f.op)))
	if each := f.body.Range; f.op == term.OpSum && each.Bits > 0 && each.Bits <= 64 {
		least, greatest := term.Mul(term.Big(each.Min()), r.size()), term.Mul(term.Big(each.Max()), r.size())
		within := term.And(term.Le(least, whole), term.Le(whole, greatest))
		holds = term.And(holds, term.Implies(term.Le(r.from, r.below), within))
	}
	return holds
}

// steps takes a term off either end.
func (f *fold) steps(r interval) *term.Term {
	return term.Implies(term.Lt(r.from, r.below), term.And(
		term.Eq(f.over(r), term.Combine(f.op, f.over(r.moved(0, -1)), f.at(term.Sub(r.below, one)))),
		term.Eq(f.over(r), term.Combine(f.op, f.at(r.from), f.over(r.moved(1, 0))))))
}

// sign says that a sum of non-negative terms is non-negative, and that a product of positive ones is positive.
func (f *fold) sign(r interval, value *term.Term) *term.Term {
	floor := term.Neutral(f.op)
	fallsShort := func(k *term.Term) *term.Term { return term.Lt(f.at(k), floor) }
	return term.Or(term.Le(floor, value), somewhere(r, fallsShort))
}

// neutrality says that neutral terms have a neutral fold.
func (f *fold) neutrality(r interval) *term.Term {
	neutral := term.Neutral(f.op)
	counts := func(k *term.Term) *term.Term { return term.Not(term.Eq(f.at(k), neutral)) }
	return term.Or(term.Eq(neutral, f.over(r)), somewhere(r, counts))
}

// upTo is the sum from 0, negated below 0. Every sum is a difference of two, so sums split at any place.
func (f *fold) upTo(end *term.Term) *term.Term {
	g, x := f.general(), anyInterval.below
	body := term.Sub(g.over(interval{zero, x}), g.over(interval{x, zero}))
	return term.Apply(defined("prefix", body, f.function.Params[1:]...), append([]*term.Term{end}, f.args...)...)
}

// stateGeneralLemmas describes a fold for the instances that the solver makes.
func (e *encoder) stateGeneralLemmas(f *fold, guess span) {
	r := anyInterval
	ordered, adjacent := term.Le(r.from, r.below), term.Eq(r.below, term.Add(r.from, one))
	e.lemmaFor(f.written(r), term.And(term.Eq(f.written(r), f.over(r)), f.basics(r)))
	if f.op == term.OpProduct {
		short, long := f.written(interval{anyIndex[0], r.from}), f.written(interval{anyIndex[0], r.below})
		step := term.Eq(long, term.Mul(short, f.at(r.from)))
		e.lemmaOn([][]*term.Term{{short, long}}, term.Implies(term.And(term.Le(anyIndex[0], r.from), adjacent), step))
		return
	}
	gap, ends := term.Sub(f.upTo(r.below), f.upTo(r.from)), [][]*term.Term{{f.upTo(r.from), f.upTo(r.below)}}
	e.lemmaFor(f.written(r), term.Implies(ordered, term.Eq(f.written(r), gap)))
	e.lemmaOn(ends, term.Implies(adjacent, term.Eq(gap, f.at(r.from))))
	if f.body.Range.NonNegative {
		e.lemmaOn(ends, term.Implies(ordered, term.Le(zero, gap)))
	} else if e.Eager && guess.least != nil && guess.least.Sign() >= 0 { // its witnesses may call for further instances
		e.lemmaOn(ends, term.Implies(ordered, f.sign(r, gap)))
	}
	if e.Eager {
		e.lemmaFor(f.written(r), f.bounds(r, guess))
	}
}

func (e *encoder) stateClosedLemmas(f *fold, r interval) {
	for _, near := range []interval{r, r.moved(0, -1), r.moved(1, 0), r.moved(0, 1), r.moved(-1, 0)} {
		e.lemma(f.basics(near))
		e.lemma(f.steps(near))
	}
	e.lemma(f.sign(r, f.over(r)))
	e.lemma(f.neutrality(r))
	switch guess := e.guesses.ofTerms(f, r); {
	case f.op == term.OpSum:
		e.lemma(f.bounds(r, guess))
		e.stateMembers(f, r)
	case len(f.args) == 0 && r.from.IsConst() && e.stateTable(f, r):
	case guess.isFinite():
		e.statePowerBounds(f, r, hull(new(big.Int).Abs(guess.least), new(big.Int).Abs(guess.greatest)).greatest)
	}
}

// bounds says that a sum keeps to what the query seems to say of its terms, unless one of them does not.
func (f *fold) bounds(r interval, guess span) *term.Term {
	holds := term.True
	isNew := func(guessed, known *big.Int) bool { return guessed != nil && (known == nil || guessed.Cmp(known) != 0) }
	if isNew(guess.greatest, f.body.Range.Max()) {
		holds = f.boundedBy(r, term.Big(guess.greatest), term.Le)
	}
	if isNew(guess.least, f.body.Range.Min()) {
		holds = term.And(holds, f.boundedBy(r, term.Big(guess.least), atLeast))
	}
	return holds
}

func atLeast(a, b *term.Term) *term.Term { return term.Le(b, a) }

// boundedBy says that if each term of a sum is in some order to c, the sum is in that order to as many c.
func (f *fold) boundedBy(r interval, c *term.Term, order func(a, b *term.Term) *term.Term) *term.Term {
	exception := somewhere(r, func(k *term.Term) *term.Term { return term.Not(order(f.at(k), c)) })
	return term.Or(term.Le(r.below, r.from), order(f.over(r), term.Mul(c, r.size())), exception)
}

// stateMembers says that a count, or another sum of natural numbers, is no less than each of its terms.
func (e *encoder) stateMembers(f *fold, r interval) {
	if !e.Eager || !f.body.Range.NonNegative || f.body.Quantified() {
		return
	}
	k := anyIndex[0]
	if triggers := cover(e.candidates(f.at(k), anyIndex[:1]), anyIndex[:1]); len(triggers) > 0 {
		e.lemmaOn(triggers, term.Implies(r.has(k), term.Le(f.at(k), f.over(r))))
	}
}

// series is the closed form of a sum whose terms grow evenly. It is true for any other sum.
func (f *fold) series(r interval) *term.Term {
	if !isAffine(f.body, f.variable) {
		return term.True
	}
	ends := term.Add(f.at(r.from), f.at(term.Sub(r.below, one)))
	return term.Implies(term.Le(r.from, r.below), term.Eq(term.Add(f.over(r), f.over(r)), term.Mul(r.size(), ends)))
}

func isAffine(t, v *term.Term) bool {
	switch {
	case !t.Mentions(v) || t.Op == term.OpBound:
		return true
	case t.Op == term.OpAdd, t.Op == term.OpSub, t.Op == term.OpMul:
		a, b := t.Args[0], t.Args[1]
		return a.Mentions(v) != b.Mentions(v) && isAffine(a, v) && isAffine(b, v)
	}
	return false
}

// widestProduct is in bits. No table goes on past the first value that no long holds.
const widestProduct = 64

// stateTable gives the values of a product of constants, such as a factorial. It is false for any other product.
func (e *encoder) stateTable(f *fold, r interval) bool {
	value, end := one, r.from
	for n := 0; n <= widestProduct && value.Value.BitLen() <= widestProduct; n++ {
		next := term.Mul(value, f.at(end))
		if !next.IsConst() {
			return false
		}
		e.lemma(term.Implies(term.Eq(r.below, end), term.And(
			term.Eq(f.over(r), value), term.Eq(f.over(r.moved(0, 1)), next))))
		value, end = next, term.Add(end, one)
	}
	return true
}

// statePowerBounds bounds a product by the powers of a bound on its factors.
func (e *encoder) statePowerBounds(f *fold, r interval, base *big.Int) {
	const widestBase = 22 // so that there are some powers in a long
	if base.Sign() == 0 || base.BitLen() > widestBase {
		return
	}
	c := term.Big(base)
	exceeds := somewhere(r, func(k *term.Term) *term.Term { return term.Lt(c, abs(f.at(k))) })
	for _, near := range []interval{r, r.moved(0, 1)} {
		var bounds []*term.Term
		for n, limit := int64(0), one; n <= widestProduct && limit.Value.BitLen() <= widestProduct; n++ {
			isShort := term.Le(near.size(), term.Number(n))
			bounds = append(bounds, term.Implies(isShort, term.Le(abs(f.over(near)), limit)))
			limit = term.Mul(limit, c)
		}
		e.lemma(term.Or(term.And(bounds...), exceeds))
		exceeds = term.Or(exceeds, term.Lt(c, abs(f.at(r.below))))
	}
}
