package smt

import (
	"math/big"
	"slices"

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
	return term.Or(term.Le(floor, value), somewhere(r, func(k *term.Term) *term.Term { return term.Lt(f.at(k), floor) }))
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
	whole, empty, holds := f.over(r), term.Le(r.below, r.from), term.True
	isNew := func(guessed, known *big.Int) bool { return guessed != nil && (known == nil || guessed.Cmp(known) != 0) }
	if isNew(guess.greatest, f.body.Range.Max()) {
		c := term.Big(guess.greatest)
		exceeds := func(k *term.Term) *term.Term { return term.Lt(c, f.at(k)) }
		holds = term.Or(empty, term.Le(whole, term.Mul(c, r.size())), somewhere(r, exceeds))
	}
	if isNew(guess.least, f.body.Range.Min()) {
		c := term.Big(guess.least)
		fallsShort := func(k *term.Term) *term.Term { return term.Lt(f.at(k), c) }
		holds = term.And(holds, term.Or(empty, term.Le(term.Mul(c, r.size()), whole), somewhere(r, fallsShort)))
	}
	return holds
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

// series is the closed form of a sum whose terms grow evenly. It is true for any other fold.
func (f *fold) series(r interval) *term.Term {
	if f.op != term.OpSum || !isAffine(f.body, f.variable) {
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
		return !(a.Mentions(v) && b.Mentions(v)) && isAffine(a, v) && isAffine(b, v)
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
			bounds = append(bounds, term.Implies(term.Le(near.size(), term.Number(n)), term.Le(abs(f.over(near)), limit)))
			limit = term.Mul(limit, c)
		}
		e.lemma(term.Or(term.And(bounds...), exceeds))
		exceeds = term.Or(exceeds, term.Lt(c, abs(f.at(r.below))))
	}
}

const mostFoldLemmas = 160

// relateFolds states that adjacent ranges combine, that bodies which agree on a range have the same fold there, and
// that sums which differ only where an array was written differ by that much. The goal's folds are served first.
func (e *encoder) relateFolds() {
	budget := mostFoldLemmas
	folds := slices.DeleteFunc(slices.Clone(e.folds), (*fold).hasBoundArgs)
	slices.Reverse(folds)
	hasProducts := e.Nonlinear
	hasTwin := func(f *fold) bool {
		return slices.ContainsFunc(folds, func(g *fold) bool { return g != f && f.isAbout(g) })
	}
	for i, f := range folds {
		if slices.ContainsFunc(e.folds, func(g *fold) bool { return g.open && g.function.ID == f.function.ID }) {
			for _, r := range f.ranges {
				e.lemma(term.Eq(f.written(r), f.over(r)))
			}
		}
		for _, r := range f.ranges {
			if hasProducts {
				e.lemma(f.series(r))
			}
		}
		e.splitLemmas(f, &budget)
		for _, g := range folds[i+1:] {
			// A fold that is known in two states is most likely compared only with itself.
			if g.op == f.op && (e.Bare || f.isAbout(g) || !hasTwin(f) || !hasTwin(g)) {
				e.agreementLemmas(f, g, &budget)
			}
		}
	}
	e.drain()
	e.relateInnerFolds()
}

// relateInnerFolds compares the inner folds that are the same but for the heap.
func (e *encoder) relateInnerFolds() {
	budget, folds := mostFoldLemmas/4, slices.Clone(e.folds)
	for i, f := range slices.Backward(folds) {
		for _, g := range folds[:i] {
			if f.op != g.op || f.function.ID == g.function.ID || !slices.EqualFunc(f.args, g.args, isAlike) {
				continue
			}
			for _, r := range slices.Concat(f.inner, g.inner) {
				if budget--; budget >= 0 {
					e.lemma(agreement(f, g, r, nil))
				}
			}
		}
	}
	e.drain()
}

// isAbout reports whether all that one fold reads, but for the heap, is read by the other.
func (f *fold) isAbout(g *fold) bool {
	within := func(f, g *fold) bool {
		isListed := func(arg *term.Term) bool {
			return slices.ContainsFunc(g.args, func(other *term.Term) bool { return isAlike(arg, other) })
		}
		return !slices.ContainsFunc(f.args, func(arg *term.Term) bool { return !isListed(arg) })
	}
	return within(f, g) || within(g, f)
}

// isAlike reports whether two terms are the same, or read the same place in two states.
func isAlike(a, b *term.Term) bool {
	if a.Op == term.OpSelect && b.Op == term.OpSelect {
		return isAlike(a.Args[1], b.Args[1]) && isAlike(a.Args[0], b.Args[0])
	}
	return term.Same(a, b) || a.Sort.Depth > 0 && a.Sort == b.Sort
}

func (e *encoder) splitLemmas(f *fold, budget *int) {
	for _, whole := range f.ranges {
		for _, part := range f.ranges {
			middle := part.below
			if term.Same(whole.below, part.below) {
				middle = part.from
			} else if !term.Same(whole.from, part.from) {
				continue
			}
			if whole.same(part) || *budget <= 0 {
				continue
			}
			*budget--
			for _, m := range []*term.Term{middle, term.Add(middle, one)} {
				rest := interval{m, whole.below}
				e.lemma(f.split(whole, m))
				e.lemma(f.basics(rest))
				e.lemma(f.sign(rest, f.over(rest)))
				e.lemma(f.neutrality(rest))
			}
		}
	}
}

func (f *fold) split(r interval, middle *term.Term) *term.Term {
	whole, left, right := f.over(r), f.over(interval{r.from, middle}), f.over(interval{middle, r.below})
	holds := term.Eq(whole, term.Combine(f.op, left, right))
	if f.op == term.OpProduct {
		holds = term.And(holds, term.Implies(term.And(term.Le(zero, left), term.Le(one, right)), term.Le(left, whole)))
	}
	return term.Implies(term.And(term.Le(r.from, middle), term.Le(middle, r.below)), holds)
}

func (e *encoder) agreementLemmas(f, g *fold, budget *int) {
	var done []interval
	for _, r := range slices.Concat(f.ranges, g.ranges) {
		if slices.ContainsFunc(done, r.same) || *budget <= 0 {
			continue
		}
		done, *budget = append(done, r), *budget-3
		for _, near := range []interval{r, r.moved(0, -1), r.moved(1, 0)} {
			e.lemma(agreement(f, g, near, nil))
		}
		if places := placesOfChange(f, g); f.op == term.OpSum && len(places) > 0 {
			e.lemma(agreement(f, g, r, places))
		}
	}
	if r := anyInterval; (f.open || g.open) && *budget > 0 {
		*budget--
		e.lemmaOn([][]*term.Term{{f.written(r)}, {g.written(r)}}, agreement(f, g, r, nil))
	}
}

// agreement says that two folds differ by what their terms do at some places, unless these differ elsewhere too.
// Only sums may have places.
func agreement(f, g *fold, r interval, places []*term.Term) *term.Term {
	isNone := func(k *term.Term, places []*term.Term) *term.Term {
		holds := term.True
		for _, place := range places {
			holds = term.And(holds, term.Not(term.Eq(k, place)))
		}
		return holds
	}
	expected := g.over(r)
	for i, place := range places {
		counts := term.And(r.has(place), isNone(place, places[:i]))
		expected = term.Add(expected, term.Ite(counts, term.Sub(f.at(place), g.at(place)), zero))
	}
	return term.Or(term.Eq(f.over(r), expected), somewhere(r, func(k *term.Term) *term.Term {
		return term.And(isNone(k, places), term.Not(term.Eq(f.at(k), g.at(k))))
	}))
}

// placesOfChange lists the indices at which the folds' arrays were written, and those that their bodies single out.
func placesOfChange(f, g *fold) (places []*term.Term) {
	const mostPlaces = 4
	add := func(place *term.Term) {
		if len(place.Free()) == 0 && len(places) < mostPlaces && !containsSame(places, place) {
			places = append(places, place)
		}
	}
	term.Walk(func(t *term.Term) bool {
		if t.Op == term.OpStore && t.Sort.Depth == 1 {
			add(t.Args[1])
		}
		for side, arg := range t.Args {
			if t.Op == term.OpEq && (term.Same(arg, f.variable) || term.Same(arg, g.variable)) {
				add(t.Args[1-side])
			}
		}
		return t.Sort.Depth > 0 || len(t.Free()) > 0
	}, f.body, g.body)
	return places
}
