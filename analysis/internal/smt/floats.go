package smt

import (
	"fmt"
	"math"

	"loopscope/rules/term"
)

func floatLiteral(t *term.Term) string {
	if t.Sort.Base == term.Float {
		bits := fmt.Sprintf("%032b", math.Float32bits(float32(t.Float64())))
		return "(fp #b" + bits[:1] + " #b" + bits[1:9] + " #b" + bits[9:] + ")"
	}
	bits := fmt.Sprintf("%064b", math.Float64bits(t.Float64()))
	return "(fp #b" + bits[:1] + " #b" + bits[1:12] + " #b" + bits[12:] + ")"
}

var floatOperators = map[string]string{
	"+": "fp.add RNE", "-": "fp.sub RNE", "*": "fp.mul RNE", "/": "fp.div RNE", "sqrt": "fp.sqrt RNE",
	"neg": "fp.neg", "abs": "fp.abs", "<": "fp.lt", "<=": "fp.leq", "==": "fp.eq",
	"floor": "fp.roundToIntegral RTN", "ceil": "fp.roundToIntegral RTP", "rint": "fp.roundToIntegral RNE",
}

func toFloat(base term.Base) string {
	if base == term.Float {
		return "(_ to_fp 8 24) RNE"
	}
	return "(_ to_fp 11 53) RNE"
}

// float abstracts square roots, and conversions between integers and floats, at which solvers are poor. The bit-vector
// encoding has them exactly.
func (e *encoder) float(t *term.Term) string {
	e.Floats = true
	arg := t.Args[0]
	var describe func(r, arg *term.Term) *term.Term
	switch {
	case t.Name == "sqrt":
		describe = rootFacts
	case t.Name == "truncate":
		describe = truncationFacts
	case arg.Sort.Base == term.Int:
		describe = conversionFacts
	case t.Name == "convert":
		return e.apply(toFloat(t.Sort.Base), arg)
	default:
		e.FloatProducts = e.FloatProducts || t.Name == "*" || t.Name == "/"
		return e.apply(floatOperators[t.Name], t.Args...)
	}
	e.Weak, e.Bitwise = true, true
	r := term.Apply(&term.Decl{ID: fmt.Sprint(t.Name, arg.Sort, t.Sort), Display: t.Name, Sort: t.Sort}, arg)
	e.lemmaFor(r, describe(r, arg))
	return e.text(r)
}

func atMost(a, b *term.Term) *term.Term { return term.FloatOp("<=", term.Bool, a, b) }
func below(a, b *term.Term) *term.Term  { return term.FloatOp("<", term.Bool, a, b) }

func conversionFacts(r, n *term.Term) *term.Term {
	var facts []*term.Term
	for _, at := range []int64{0, 1, -1, math.MinInt64, math.MaxInt64} {
		limit := term.Number(at)
		converted := term.FloatOp("convert", r.Sort.Base, limit)
		facts = append(facts, term.Implies(term.Le(limit, n), atMost(converted, r)),
			term.Implies(term.Le(n, limit), atMost(r, converted)))
	}
	return term.And(facts...)
}

func truncationFacts(r, x *term.Term) *term.Term {
	at := func(v float64) *term.Term { return term.Floating(x.Sort.Base, v) }
	isFinite := term.And(below(at(math.Inf(-1)), x), below(x, at(math.Inf(1))))
	return term.Implies(isFinite, term.And(
		term.Eq(atMost(at(1), x), term.Lt(zero, r)), term.Eq(atMost(x, at(-1)), term.Lt(r, zero))))
}

func rootFacts(r, x *term.Term) *term.Term {
	at := func(v float64) *term.Term { return term.Floating(x.Sort.Base, v) }
	between := func(least, v, greatest *term.Term) *term.Term { return term.And(atMost(least, v), atMost(v, greatest)) }
	isOrdinary := term.And(below(at(0), x), below(x, at(math.Inf(1))))
	ordinary := term.Ite(below(at(1), x), term.And(atMost(at(1), r), below(r, x)), between(x, r, at(1)))
	return term.Ite(isOrdinary, ordinary, term.Eq(r, term.Ite(below(x, at(0)), at(math.NaN()), x)))
}
