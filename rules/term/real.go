package term

import "math/big"

// Rational is a Real literal. Its Value holds its text, which is the same for equal numbers.
func Rational(r *big.Rat) *Term {
	return seal(&Term{Op: OpConst, Sort: Sort{Base: Real}, Value: new(big.Int).SetBytes([]byte(r.RatString()))})
}

// Rat is the exact value of a numeric literal. It is nil for an infinity or NaN.
func (t *Term) Rat() *big.Rat {
	switch t.Sort.Base {
	case Int:
		return new(big.Rat).SetInt(t.Value)
	case Real:
		r, _ := new(big.Rat).SetString(string(t.Value.Bytes()))
		return r
	}
	return new(big.Rat).SetFloat64(t.Float64())
}

// foldReal computes an operation of FloatOp that takes or gives a Real. It is nil if that has no value.
func foldReal(name string, base Base, first, last *Term) *Term {
	a, b := first.Rat(), last.Rat()
	if a == nil || name == "/" && b.Sign() == 0 {
		return nil
	}
	switch name {
	case "<":
		return Truth(a.Cmp(b) < 0)
	case "<=":
		return Truth(a.Cmp(b) <= 0)
	case "==":
		return Truth(a.Cmp(b) == 0)
	case "truncate":
		return Big(new(big.Int).Quo(a.Num(), a.Denom()))
	case "+":
		a.Add(a, b)
	case "-":
		a.Sub(a, b)
	case "*":
		a.Mul(a, b)
	case "/":
		a.Quo(a, b)
	case "neg":
		a.Neg(a)
	}
	switch base {
	case Float:
		v, _ := a.Float32()
		return Floating(base, float64(v))
	case Double:
		v, _ := a.Float64()
		return Floating(base, v)
	}
	return Rational(a)
}
