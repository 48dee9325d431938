package smt

import (
	"fmt"
	"math"
	"math/big"
	"slices"

	"loopscope/rules/term"
)

// In the style Rounded a float is opaque. It may be NaN, and else has a real value, which for an infinity lies beyond
// all others. Rounding is known to keep order and to err little, so bounds follow with no circuit for the operation.

func isFloat(s term.Sort) bool { return s.Base == term.Float || s.Base == term.Double }

// isOnFloats reports whether a term is a float literal, or an operation that takes or gives a float.
func isOnFloats(t *term.Term) bool {
	return t.IsConst() && isFloat(t.Sort) || t.Op == term.OpFloat && (isFloat(t.Sort) || isFloat(t.Args[0].Sort))
}

func (e *encoder) opaqueSort(base term.Base) string {
	name := fmt.Sprint("Opaque", base)
	if _, known := e.declared[name]; !known {
		e.declared[name], e.Weak = name, true
		e.out.WriteString("(declare-sort " + name + " 0)\n")
	}
	return name
}

func real2(op string, a, b *term.Term) *term.Term { return term.FloatOp(op, term.Real, a, b) }
func toReal(n *term.Term) *term.Term              { return term.FloatOp("convert", term.Real, n) }
func negated(x *term.Term) *term.Term             { return term.FloatOp("neg", term.Real, x) }
func twoTo(n int) *term.Term                      { return term.Floating(term.Real, math.Ldexp(1, n)) }

var realZero, realOne = toReal(zero), toReal(one)

func magnitude(x *term.Term) *term.Term { return term.Ite(below(x, realZero), negated(x), x) }

func inside(x, limit *term.Term) *term.Term {
	return term.And(atMost(negated(limit), x), atMost(x, limit))
}

var beyondDoubles = term.Rational(new(big.Rat).SetInt(power(1024)))

// format is a float's precision in bits, and the value that stands for its infinity.
func format(base term.Base) (precision int, infinity *term.Term) {
	if base == term.Float {
		return 24, twoTo(128)
	}
	return 53, beyondDoubles
}

func isNumber(x *term.Term) *term.Term {
	p := parameter(0, x.Sort)
	return term.Apply(defined("isNumber", term.FloatOp("==", term.Bool, p, p), p), x)
}

func valueOf(x *term.Term) *term.Term {
	p := parameter(0, x.Sort)
	_, infinity := format(x.Sort.Base)
	body := term.Ite(term.FloatOp("==", term.Bool, p, p), toReal(p), realZero)
	body = term.Ite(term.Eq(p, term.Floating(x.Sort.Base, math.Inf(1))), infinity, body)
	body = term.Ite(term.Eq(p, term.Floating(x.Sort.Base, math.Inf(-1))), negated(infinity), body)
	if x.IsConst() {
		return term.Instantiate(body, p, x)
	}
	return term.Apply(defined("value", body, p), x)
}

func isFinite(x *term.Term) *term.Term {
	if x.Sort.Base == term.Int || x.Sort.Base == term.Real {
		return term.True
	}
	_, infinity := format(x.Sort.Base)
	return term.And(isNumber(x), below(negated(infinity), valueOf(x)), below(valueOf(x), infinity))
}

// exactly is the real value of any number.
func exactly(x *term.Term) *term.Term {
	switch x.Sort.Base {
	case term.Int:
		return toReal(x)
	case term.Real:
		return x
	}
	return valueOf(x)
}

// roundings is what a query does with floats.
type roundings struct {
	results  []rounding   // literals too, with only a result
	integers []*term.Term // those to which floats are cut
}

// rounding is a closed operation whose result is the float nearest to a real.
type rounding struct {
	result  *term.Term
	defined *term.Term // the operands are finite, and the real exists
	exact   *term.Term // nil for a root
}

// order gives the formulas that say that the real is at most, and at least, some other. They are linear in that.
func (r rounding) order(c *term.Term) (isAtMost, isAtLeast *term.Term) {
	switch t := r.result; t.Name {
	case "sqrt":
		x, square := valueOf(t.Args[0]), real2("*", c, c)
		return term.And(atMost(realZero, c), atMost(x, square)), term.Or(atMost(c, realZero), atMost(square, x))
	case "/":
		a, b := valueOf(t.Args[0]), valueOf(t.Args[1])
		less, more := atMost(a, real2("*", c, b)), atMost(real2("*", c, b), a)
		return term.Ite(below(realZero, b), less, more), term.Ite(below(realZero, b), more, less)
	}
	return atMost(r.exact, c), atMost(c, r.exact)
}

// keepsOrder says that rounding does not pass a value that a float has.
// Any other must be a constant, and is rounded too.
func (r rounding) keepsOrder(c *term.Term) *term.Term {
	isAtMost, isAtLeast := r.order(c)
	if c.IsConst() {
		c = valueOf(term.FloatOp("convert", r.result.Sort.Base, c))
	}
	v := valueOf(r.result)
	bounded := term.And(term.Implies(isAtMost, atMost(v, c)), term.Implies(isAtLeast, atMost(c, v)))
	return term.Implies(r.defined, bounded)
}

func (e *encoder) rounded(t *term.Term) string {
	e.Weak = true
	if t.IsConst() {
		name := term.Apply(defined("literal", t))
		if e.once(name) {
			e.roundings.results = append(e.roundings.results, rounding{result: t})
			isProper := term.Truth(!math.IsNaN(t.Float64()))
			e.lemma(term.And(term.Eq(valueOf(name), valueOf(t)), term.Eq(isNumber(name), isProper)))
		}
		return e.text(name)
	}
	x, y := t.Args[0], t.Args[len(t.Args)-1]
	if t.Sort.Base == term.Bool {
		if len(t.Free()) == 0 {
			e.lemma(term.And(spacing(x, y), spacing(y, x)))
		}
		return e.text(term.And(isNumber(x), isNumber(y), term.FloatOp(t.Name, term.Bool, valueOf(x), valueOf(y))))
	}
	var params []*term.Term
	for i, arg := range t.Args {
		params = append(params, parameter(i, arg.Sort))
	}
	result := term.Apply(defined("rounded", t.With(params), params...), t.Args...)
	if len(t.Free()) == 0 && e.once(result) {
		e.describeRounded(t)
	}
	return e.text(result)
}

// brackets says that an integer is the floor of a real, or its ceiling.
func brackets(n, x *term.Term, isFloor *term.Term) *term.Term {
	whole, next, previous := toReal(n), toReal(term.Add(n, one)), toReal(term.Sub(n, one))
	return term.Ite(isFloor, term.And(atMost(whole, x), below(x, next)), term.And(below(previous, x), atMost(x, whole)))
}

func (e *encoder) describeRounded(t *term.Term) {
	x, y := t.Args[0], t.Args[len(t.Args)-1]
	a, b, finite := exactly(x), exactly(y), term.And(isFinite(x), isFinite(y))
	switch t.Sort.Base {
	case term.Int:
		e.roundings.integers = append(e.roundings.integers, t)
		e.lemma(term.Implies(finite, brackets(t, a, atMost(realZero, a))))
		return
	case term.Real:
		e.lemma(term.Implies(finite, term.Eq(t, a)))
		return
	}
	v := valueOf(t)
	switch t.Name {
	case "neg":
		e.lemma(term.And(term.Eq(isNumber(t), isNumber(x)), term.Eq(v, negated(a))))
	case "abs":
		e.lemma(term.And(term.Eq(isNumber(t), isNumber(x)), term.Eq(v, magnitude(a))))
	case "floor", "ceil", "rint":
		n := term.FloatOp("truncate", term.Int, t)
		near := inside(real2("-", v, a), twoTo(-1))
		if t.Name != "rint" {
			near = brackets(n, a, term.Truth(t.Name == "floor"))
		}
		e.lemma(term.Implies(finite, term.And(isFinite(t), term.Eq(v, toReal(n)), near)))
	case "sqrt":
		e.describeRounding(rounding{t, term.And(finite, atMost(realZero, a)), nil})
	case "convert":
		e.describeRounding(rounding{t, finite, a})
	case "/":
		e.describeRounding(rounding{t, term.And(finite, term.Not(term.Eq(b, realZero))), real2("/", a, b)})
	default:
		e.describeRounding(rounding{t, finite, real2(t.Name, a, b)})
	}
}

func (e *encoder) describeRounding(r rounding) {
	e.roundings.results = append(e.roundings.results, r)
	t, x := r.result, r.result.Args[0]
	v := valueOf(t)
	precision, _ := format(t.Sort.Base)
	holds := isNumber(t)
	switch {
	case r.exact == nil:
		holds = term.And(holds, isFinite(t), atMost(realZero, v), integerRoot(t))
	case x.Sort.Base == term.Float && t.Sort.Base == term.Double:
		holds = term.And(holds, term.Eq(v, r.exact))
	default:
		slack := real2("+", real2("*", twoTo(-precision), magnitude(r.exact)), twoTo(-149))
		holds = term.And(holds, term.Implies(inside(r.exact, twoTo(127)), inside(real2("-", v, r.exact), slack)))
	}
	if n := integerOf(t); n != nil {
		holds = term.And(holds, term.Implies(n.isExact, term.Eq(v, toReal(n.value))))
	}
	e.lemma(term.Implies(r.defined, holds))
}

// whole is an integer that a float equals under a condition.
type whole struct{ value, isExact *term.Term }

// integerOf follows conversions, sums and products of integers, which are exact while they fit the precision.
func integerOf(t *term.Term) *whole {
	const deepest = 4
	var visit func(t *term.Term, depth int) *whole
	visit = func(t *term.Term, depth int) *whole {
		var n whole
		switch operation := integerOperations[t.Name]; {
		case t.IsConst() && t.Rat() != nil && t.Rat().IsInt():
			return &whole{term.Big(t.Rat().Num()), term.True}
		case t.Op != term.OpFloat || depth > deepest:
			return nil
		case t.Args[0].Sort.Base == term.Int:
			n = whole{t.Args[0], term.True}
		case operation == nil:
			return nil
		default:
			a, b := visit(t.Args[0], depth+1), visit(t.Args[1], depth+1)
			if a == nil || b == nil {
				return nil
			}
			n = whole{operation(a.value, b.value), term.And(a.isExact, b.isExact)}
		}
		precision, _ := format(t.Sort.Base)
		n.isExact = term.And(n.isExact, term.Le(abs(n.value), term.Big(power(precision))))
		return &n
	}
	return visit(t, 0)
}

var integerOperations = map[string]func(a, b *term.Term) *term.Term{"+": term.Add, "-": term.Sub, "*": term.Mul}

// integerRoot says that the root of an integer below 2^52 is not rounded up to the next integer.
func integerRoot(root *term.Term) *term.Term {
	n := integerOf(root.Args[0])
	if n == nil || root.Sort.Base != term.Double {
		return term.True
	}
	r := term.FloatOp("truncate", term.Int, root)
	next, square := term.Add(r, one), term.Mul(r, r)
	return term.Implies(term.And(n.isExact, term.Lt(n.value, term.Big(power(52)))), term.And(
		term.Le(square, n.value), term.Lt(n.value, term.Mul(next, next)), term.Le(r, n.value),
		term.Implies(term.Eq(square, n.value), term.Eq(valueOf(root), toReal(r)))))
}

// relateRoundings compares each rounded result with the values that may bound it.
func (e *encoder) relateRoundings() {
	const most = 12
	e.drain()
	all := slices.Clone(e.roundings.results[max(0, len(e.roundings.results)-2*most):])
	integers := slices.Clone(e.roundings.integers[max(0, len(e.roundings.integers)-2):])
	for i, r := range all {
		if r.defined == nil {
			continue
		}
		e.lemma(term.And(r.keepsOrder(realZero), r.keepsOrder(realOne), r.keepsOrder(negated(realOne))))
		precision, _ := format(r.result.Sort.Base)
		for _, n := range integers {
			neighbours := term.And(r.keepsOrder(toReal(term.Add(n, one))), r.keepsOrder(toReal(term.Sub(n, one))))
			if r.exact != nil {
				e.lemma(term.Implies(term.Lt(abs(n), term.Big(power(precision))), neighbours))
			}
		}
		for _, corner := range e.corners(r.result, 0) {
			e.lemma(r.keepsOrder(corner))
		}
		for _, operand := range r.result.Args {
			if operand.Sort == r.result.Sort && (r.exact != nil && r.result.Name != "/" || operand.IsConst()) {
				e.lemma(r.keepsOrder(valueOf(operand)))
			}
		}
		for j, other := range all {
			switch {
			case other.result.Sort != r.result.Sort:
			case other.defined == nil:
				e.lemma(r.keepsOrder(valueOf(other.result)))
			case i != j && max(i-j, j-i) <= most && r.exact != nil && other.exact != nil:
				ordered := term.And(r.defined, other.defined, atMost(r.exact, other.exact))
				e.lemma(term.Implies(ordered, atMost(valueOf(r.result), valueOf(other.result))))
			}
		}
	}
}

// spacing says that a float which is not a given literal is at least as far from it as the literal's neighbours.
func spacing(x, literal *term.Term) *term.Term {
	if !literal.IsConst() || literal.Rat() == nil || literal.Rat().Sign() == 0 {
		return term.True
	}
	towards := func(sign int) *term.Term {
		next := math.Nextafter(literal.Float64(), math.Inf(sign))
		if literal.Sort.Base == term.Float {
			next = float64(math.Nextafter32(float32(literal.Float64()), float32(math.Inf(sign))))
		}
		return valueOf(term.Floating(literal.Sort.Base, next))
	}
	v := valueOf(x)
	return term.Or(atMost(v, towards(-1)), term.Eq(v, valueOf(literal)), atMost(towards(1), v))
}

// corners guesses the least and the greatest real that an operation rounds.
func (e *encoder) corners(t *term.Term, depth int) (ends []*term.Term) {
	const deepest = 5
	operand := func(x *term.Term) (values []*term.Term) {
		for _, end := range e.corners(x, depth+1) {
			if isFloat(x.Sort) {
				end = valueOf(term.FloatOp("convert", x.Sort.Base, end))
			}
			values = append(values, end)
		}
		return values
	}
	switch {
	case t.IsConst():
		return []*term.Term{exactly(t)}
	case depth > deepest || t.Sort.Base == term.Real:
		return nil
	case t.Op != term.OpFloat || t.Sort.Base == term.Int:
		if s := e.guesses.of(t); s.isFinite() {
			return []*term.Term{toReal(term.Big(s.least)), toReal(term.Big(s.greatest))}
		}
		return nil
	case t.Name == "convert":
		return operand(t.Args[0])
	case len(t.Args) != 2:
		return nil
	}
	for _, pair := range tuples([][]*term.Term{operand(t.Args[0]), operand(t.Args[1])}, 4) {
		if end := real2(t.Name, pair[0], pair[1]); end.IsConst() {
			ends = append(ends, end)
		}
	}
	if len(ends) == 0 {
		return nil
	}
	slices.SortFunc(ends, func(a, b *term.Term) int { return a.Rat().Cmp(b.Rat()) })
	return []*term.Term{ends[0], ends[len(ends)-1]}
}
