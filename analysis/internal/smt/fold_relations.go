package smt

import (
	"slices"

	"loopscope/rules/term"
)

const mostFoldLemmas = 160

// relateFolds states that adjacent ranges combine, that bodies which agree on a range have the same fold there, and
// that sums which differ only where an array was written differ by that much. The goal's folds are served first.
func (e *encoder) relateFolds() {
	budget := mostFoldLemmas
	folds := slices.DeleteFunc(slices.Clone(e.folds), (*fold).hasBoundArgs)
	slices.Reverse(folds)
	products := slices.Clone(e.products)
	hasTwin := func(f *fold) bool {
		return slices.ContainsFunc(folds, func(g *fold) bool { return g != f && f.isAbout(g) })
	}
	// A fold that is known in two states is most likely compared only with itself.
	mayBeCompared := func(f, g *fold) bool { return f.isAbout(g) || !hasTwin(f) || !hasTwin(g) }
	const few = 4
	comparesAll := e.Bare || len(folds) <= few
	for i, f := range folds {
		if slices.ContainsFunc(e.folds, func(g *fold) bool { return g.open && g.function.ID == f.function.ID }) {
			for _, r := range f.ranges {
				e.lemma(term.Eq(f.written(r), f.over(r)))
			}
		}
		for _, r := range f.ranges {
			if f.op == term.OpSum {
				e.stateAlgebra(f, r, products)
			}
		}
		e.splitLemmas(f, &budget)
		for _, g := range folds[i+1:] {
			if g.op == f.op && (comparesAll || mayBeCompared(f, g)) {
				e.agreementLemmas(f, g, &budget)
			}
		}
	}
	e.relatePowers(folds)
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
		} else if f.op == term.OpSum && (e.comparesFolds || e.Bare) {
			e.lemma(dominance(f, g, r))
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

// dominance says that sums are in the order of their terms, and that counts of opposite things add up to the length.
func dominance(f, g *fold, r interval) *term.Term {
	ordered := func(f, g *fold) *term.Term {
		exceeds := func(k *term.Term) *term.Term { return term.Lt(g.at(k), f.at(k)) }
		return term.Or(term.Le(f.over(r), g.over(r)), somewhere(r, exceeds))
	}
	holds := term.And(ordered(f, g), ordered(g, f))
	if isCount := (term.Range{Bits: 2, NonNegative: true}).Covers; isCount(f.body.Range) && isCount(g.body.Range) {
		overlap := func(k *term.Term) *term.Term { return term.Not(term.Eq(term.Add(f.at(k), g.at(k)), one)) }
		total := term.Eq(term.Add(f.over(r), g.over(r)), r.size())
		holds = term.And(holds, term.Or(term.Lt(r.below, r.from), total, somewhere(r, overlap)))
	}
	return holds
}

// stateAlgebra relates a sum to the products of the query, and to the sums of its terms' operands.
func (e *encoder) stateAlgebra(f *fold, r interval, products [][2]*term.Term) {
	if len(products) > 0 {
		e.lemma(f.series(r))
	}
	for _, p := range products {
		if side := slices.IndexFunc(p[:], func(t *term.Term) bool { return term.Same(t, r.size()) }); side >= 0 {
			e.lemma(term.And(f.boundedBy(r, p[1-side], term.Le), f.boundedBy(r, p[1-side], atLeast)))
		}
	}
	if f.body.Op != term.OpAdd && f.body.Op != term.OpSub && f.body.Op != term.OpMul {
		return
	}
	parts, sums := slices.Clone(f.body.Args), 0
	for i, part := range parts {
		known := slices.IndexFunc(e.folds, func(g *fold) bool {
			return g.op == f.op && term.Same(g.variable, f.variable) && term.Same(g.body, part)
		})
		switch {
		case known >= 0 && part.Mentions(f.variable):
			parts[i], sums = e.folds[known].over(r), sums+1
		case part.Mentions(f.variable):
			return
		case f.body.Op != term.OpMul:
			parts[i] = term.Mul(part, r.size())
		}
	}
	if sums == 1 || sums == 2 && f.body.Op != term.OpMul {
		e.lemma(term.Implies(term.Le(r.from, r.below), term.Eq(f.over(r), f.body.With(parts))))
	}
}

// relatePowers states the laws of powers by squaring. A power is a product whose factors are all the same.
func (e *encoder) relatePowers(folds []*fold) {
	const most = 4
	type power struct{ base, exponent, value *term.Term }
	var all []power
	for _, f := range folds {
		for _, r := range f.ranges {
			if f.op == term.OpProduct && !f.body.Mentions(f.variable) && len(all) < most {
				all = append(all, power{f.body, r.size(), f.over(r)})
			}
		}
	}
	for _, whole := range all {
		for _, half := range all {
			if !term.Any(half.exponent, isHalved) {
				continue
			}
			even, premise := term.Mul(half.value, half.value), term.True
			if !term.Same(half.base, whole.base) {
				even, premise = half.value, term.Eq(half.base, term.Mul(whole.base, whole.base))
			}
			twice := term.Add(half.exponent, half.exponent)
			e.lemma(term.Implies(term.And(premise, term.Le(zero, half.exponent)), term.And(
				term.Implies(term.Eq(whole.exponent, twice), term.Eq(whole.value, even)),
				term.Implies(term.Eq(whole.exponent, term.Add(twice, one)),
					term.Eq(whole.value, term.Mul(even, whole.base))))))
		}
	}
}

func isHalved(t *term.Term) bool { return t.Op == term.OpDiv || t.Op == term.OpShiftRight }
