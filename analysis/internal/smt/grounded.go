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
	const mostInstances = 2 * widestWord
	e := &encoder{skolems: map[skolemKey]*term.Term{}, sizesWitnesses: true}
	all := make([]*term.Term, len(formulas))
	for i, f := range formulas {
		all[i] = e.skolemize(f, true)
	}
	for _, isLast := range []bool{false, true} { // the first instances may have witnesses of their own
		places, budget := placesIn(all, e.witnesses), 8*mostInstances
		choose := func(variables []*term.Term, body *term.Term) [][]*term.Term {
			var choices [][]*term.Term
			for _, v := range variables {
				switch {
				case v.Sort != intSort || !isLast && !body.Quantified():
					return nil
				case isLast && !body.Quantified():
					choices = append(choices, slices.Concat(places, distances(body, v)))
				default:
					choices = append(choices, places)
				}
			}
			chosen := tuples(choices, min(mostInstances, budget))
			budget -= len(chosen)
			return chosen
		}
		for i, f := range slices.Backward(all) {
			all[i] = e.skolemize(withInstances(f, choose), true)
		}
	}
	for i, f := range all {
		all[i] = withSumsWritten(f)
	}
	return all
}

// placesIn lists the first witnesses, and the first closed indices at which arrays are read.
func placesIn(formulas, witnesses []*term.Term) []*term.Term {
	const most = 8
	var indices []*term.Term
	term.Walk(func(t *term.Term) bool {
		if t.Op == term.OpSelect && t.Sort.Depth == 0 && t.Args[0].Op != term.OpSymbol && len(indices) < most/2 {
			if i := t.Args[1]; len(i.Free()) == 0 && !containsSame(indices, i) && !containsSame(witnesses, i) {
				indices = append(indices, i)
			}
		}
		return true
	}, formulas...)
	return slices.Concat(witnesses[:min(most, len(witnesses))], indices)
}

// distances lists the values of a variable that serves as the distance of a shift, and not as an index.
func distances(body, v *term.Term) (values []*term.Term) {
	count := int64(0)
	term.Walk(func(t *term.Term) bool {
		isShift := t.Op == term.OpShiftLeft || t.Op == term.OpShiftRight
		if isShift && t.Args[1].Mentions(v) && !readsAt(t.Args[1], v) {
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
	if _, body := flatten(quantifier); quantifier.Op == term.OpExists {
		guard = body
	} else {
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
		if body.Range.Bits == 0 || r.size().Range.Bits == 0 {
			return t
		}
		if last, step := term.Offset(r.below); last != nil && step.Cmp(one.Value) == 0 { // so that adders are shared
			shorter := withSumsWritten(term.Fold(t.Op, v, r.from, last, body))
			return term.Ite(term.Le(r.from, last), term.Add(shorter, term.Instantiate(body, v, last)), zero)
		}
		whole := defined("sum", t)
		whole.Range = term.Mul(r.size(), body).Range
		bits := distances(body, v)
		if len(bits) == 0 {
			return term.Apply(whole)
		}
		terms := make([]*term.Term, len(bits))
		for i, k := range bits {
			terms[i] = term.Ite(r.has(k), term.Instantiate(body, v, k), zero)
		}
		for len(terms) > 1 { // a balanced tree keeps the vectors short
			terms = append(terms[2:], term.Add(terms[0], terms[1]))
		}
		fits := term.And(term.Le(zero, r.from), term.Le(r.below, term.Number(int64(len(bits)))))
		return term.Ite(fits, terms[0], term.Apply(whole))
	})
}
