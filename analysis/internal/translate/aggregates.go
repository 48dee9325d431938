package translate

import (
	"slices"

	"loopscope/analysis/internal/arithmetic"
	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/types"
	"loopscope/analysis/internal/values"
	"loopscope/rules/term"
)

// lowestObject is some reference below which no object of the run lies.
var lowestObject = term.Symbol(&term.Decl{ID: "lowest object", Display: "first object", Sort: zero.Sort})

func mentionsAny(c *term.Term, variables []value) bool {
	return slices.ContainsFunc(variables, func(v value) bool { return c.Mentions(v.Term) })
}

// projected adds what a range implies for each variable without the later ones: i < n, given i < j && j < n.
func projected(variables []value, within *term.Term) *term.Term {
	for _, k := range slices.Backward(variables[1:]) {
		from, below, _ := term.Limits(k.Term, within)
		for _, least := range from {
			for _, beyond := range below {
				if implied := term.Lt(least, beyond); mentionsAny(implied, variables) {
					within = term.And(within, implied)
				}
			}
		}
	}
	return within
}

// accumulate makes a sum or a product. Each variable runs over an interval, a collection, or all objects.
func (t *translator) accumulate(op term.Op, variables []value, within, body *term.Term, e *ast.Expr) *term.Term {
	if len(variables) == 0 || within.IsFalse() {
		return term.Ite(within, body, term.Neutral(op))
	}
	k, inner := variables[0], variables[1:]
	var own, later []*term.Term
	for _, c := range term.Conjuncts(projected(variables, within)) {
		if mentionsAny(c, inner) {
			later = append(later, c)
		} else {
			own = append(own, c)
		}
	}
	limits, kind := term.And(own...), arithmetic.KindOf(k.Type)
	if !t.Unbounded {
		limits = term.And(clipped(k, limits), limits)
	}
	given := func(rest ...*term.Term) *term.Term {
		return t.accumulate(op, inner, term.And(append(rest, later...)...), body, e)
	}
	if members, rest := values.Members(kind, k.Term, term.Conjuncts(limits)); members != nil {
		i := t.bound("i", bigintType)
		each := term.Instantiate(given(rest...), k.Term, kind.Unwrap(values.At(members, i)))
		counts := term.And(kind.Has(values.At(members, i)), values.IsFirst(members, i))
		return term.Fold(op, i, zero, values.Length(members), term.Ite(counts, each, term.Neutral(op)))
	}
	from, below, rest := term.Limits(k.Term, limits)
	switch {
	case k.Type.IsReference():
		return term.Fold(op, k.Term, lowestObject, t.current(t.Alloc), given(limits))
	case k.Type.Kind == types.Boolean:
		each := given(limits)
		return term.Combine(op, term.Instantiate(each, k.Term, term.False), term.Instantiate(each, k.Term, term.True))
	case !k.Type.IsIntegral() || len(from) == 0 || len(below) == 0:
		t.unsupported(e.Span, "`%s` over a range that is not seen to be finite", e.Name)
	}
	least, beyond := from[0], below[0]
	for _, limit := range from[1:] {
		least = term.Ite(term.Lt(limit, least), least, limit)
	}
	for _, limit := range below[1:] {
		beyond = term.Ite(term.Lt(beyond, limit), beyond, limit)
	}
	return term.Fold(op, k.Term, least, beyond, given(rest...))
}

// extremum makes a maximum or a minimum. There is one only if the range is finite or the body is bounded.
func (t *translator) extremum(op term.Op, variables []value, within *term.Term, body value, e *ast.Expr) *term.Term {
	r := arithmetic.Range(body.Type)
	empty := term.Symbol(&term.Decl{ID: "empty " + e.Name, Display: "empty " + e.Name, Sort: body.Sort})
	if r.Bits > 0 && op == term.OpMin {
		empty = term.Big(r.Max())
	} else if r.Bits > 0 {
		empty = term.Big(r.Min())
	}
	within = projected(variables, within)
	result := body.Term
	for n, k := range slices.Backward(variables) {
		if k.Sort.Base != term.Int || body.Range.Bits == 0 && !isFinite(k, variables[n+1:], within) {
			t.unsupported(e.Span, "`%s` over a range that is not seen to be finite", e.Name)
		}
	}
	for _, k := range slices.Backward(variables) {
		result = term.Fold(op, k.Term, within, result, empty)
		outer := slices.DeleteFunc(term.Conjuncts(within), func(c *term.Term) bool { return c.Mentions(k.Term) })
		within = term.And(append(outer, term.Exists(k.Term, within))...)
	}
	return result
}

// isFinite reports whether a range plainly leaves a variable finitely many values, whatever the inner ones are.
func isFinite(k value, inner []value, within *term.Term) bool {
	own := slices.DeleteFunc(term.Conjuncts(within), func(c *term.Term) bool { return mentionsAny(c, inner) })
	from, below, _ := term.Limits(k.Term, term.And(own...))
	members, _ := values.Members(arithmetic.KindOf(k.Type), k.Term, own)
	return within.IsFalse() || k.Type.IsReference() || members != nil || len(from) > 0 && len(below) > 0
}
