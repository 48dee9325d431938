package smt

import (
	"math/big"
	"slices"

	"loopscope/rules/term"
)

// widestWord is the number of bits in a long, and so of the cases into which a quantifier or a sum over bits falls.
const widestWord = 64

// grounded prepares formulas for bit vectors, which have no binders: it names witnesses, writes out short sums, and
// adds the instances of quantifiers at each bit, or at the witnesses and the indices that are read.
func grounded(formulas []*term.Term) []*term.Term {
	e := &encoder{skolems: map[skolemKey]*term.Term{}, sizesWitnesses: true}
	all := make([]*term.Term, len(formulas))
	for i, f := range formulas {
		all[i] = e.skolemize(f, true)
	}
	const mostPlaces, mostInstances = 8, 2 * widestWord
	places := slices.Clone(e.witnesses)
	term.Walk(func(t *term.Term) bool {
		isElement := t.Op == term.OpSelect && t.Sort.Depth == 0 && t.Args[0].Op != term.OpSymbol
		if isElement && len(t.Args[1].Free()) == 0 && !containsSame(places, t.Args[1]) {
			places = append(places, t.Args[1])
		}
		return true
	}, all...)
	places = places[:min(mostPlaces, len(places))]
	budget := 8 * mostInstances
	choose := func(variables []*term.Term, body *term.Term) [][]*term.Term {
		var choices [][]*term.Term
		for _, v := range variables {
			if v.Sort != intSort {
				return nil
			}
			choices = append(choices, slices.Concat(places, distances(body, v)))
		}
		chosen := tuples(choices, min(mostInstances, budget))
		budget -= len(chosen)
		return chosen
	}
	for i, f := range slices.Backward(all) {
		all[i] = withSumsWritten(e.skolemize(withInstances(f, choose), true))
	}
	return all
}

// distances lists the values of a variable that serves as the distance of a shift, and not as an index.
func distances(body, v *term.Term) (values []*term.Term) {
	count := int64(0)
	term.Walk(func(t *term.Term) bool {
		if (t.Op == term.OpShiftLeft || t.Op == term.OpShiftRight) && t.Args[1].Mentions(v) && !hasReads(t.Args[1]) {
			count = widestWord
			if greatest := t.Args[1].Range.Max(); greatest != nil && greatest.Cmp(big.NewInt(widestWord)) < 0 {
				count = greatest.Int64() + 1
			}
		}
		return t.Mentions(v)
	}, body)
	for n := range count {
		values = append(values, term.Number(n))
	}
	return values
}

// rangeOfVariable covers each value of a quantifier's variable that can be its witness.
func rangeOfVariable(quantifier *term.Term) term.Range {
	v, guard := quantifier.Args[0], term.True
	if v.Sort != intSort {
		return term.Range{}
	}
	switch _, body := flatten(quantifier); {
	case quantifier.Op == term.OpExists:
		guard = body
	default:
		for ; body.Op == term.OpImplies; body = body.Args[1] {
			guard = term.And(guard, body.Args[0])
		}
	}
	return spanUnder(guard, v).covering()
}

func (s span) covering() term.Range {
	if !s.isFinite() {
		return term.Range{}
	}
	a, b := term.Big(s.least).Range, term.Big(s.greatest).Range
	if a.Bits == 0 || b.Bits == 0 {
		return term.Range{}
	}
	return term.Range{Bits: max(a.Bits, b.Bits, 2), NonNegative: a.NonNegative && b.NonNegative}
}

// withSumsWritten writes out the closed sums over bits, for the case that their limits lie within a word.
func withSumsWritten(f *term.Term) *term.Term {
	return term.Rewrite(f, func(t *term.Term) *term.Term {
		if t.Op != term.OpSum {
			if !t.Quantified() || t.IsBinder() {
				return t
			}
			return nil
		}
		v, r, body := t.Args[0], interval{t.Args[1], t.Args[2]}, t.Args[3]
		bits := distances(body, v)
		if len(bits) == 0 || body.Range.Bits == 0 || r.size().Range.Bits == 0 {
			return t
		}
		terms := make([]*term.Term, len(bits))
		for i, k := range bits {
			terms[i] = term.Ite(r.has(k), term.Instantiate(body, v, k), zero)
		}
		for len(terms) > 1 { // a balanced tree keeps the vectors short
			terms = append(terms[2:], term.Add(terms[0], terms[1]))
		}
		otherwise := defined("sum", t)
		otherwise.Range = term.Mul(r.size(), body).Range
		fits := term.And(term.Le(zero, r.from), term.Le(r.below, term.Number(int64(len(bits)))))
		return term.Ite(fits, terms[0], term.Apply(otherwise))
	})
}
