package term

import (
	"cmp"
	"math"
	"math/big"
)

// Floating is a Float or Double literal: the nearest one to v.
func Floating(base Base, v float64) *Term {
	if base == Real {
		return Rational(cmp.Or(new(big.Rat).SetFloat64(v), new(big.Rat)))
	}
	if base == Float {
		v = float64(float32(v))
	}
	if math.IsNaN(v) {
		v = math.NaN() // the logic has one NaN
	}
	return seal(&Term{Op: OpConst, Sort: Sort{Base: base}, Value: new(big.Int).SetUint64(math.Float64bits(v))})
}

// Float64 is the value of a Float or Double literal.
func (t *Term) Float64() float64 { return math.Float64frombits(t.Value.Uint64()) }

// FloatOp is an IEEE operation, rounding to nearest, with a result of sort base: "+", "-", "*", "/",
// "neg", "abs", "sqrt", "floor", "ceil", "rint", "<", "<=", "==", "convert" (from any number) or "truncate" (a finite
// value, to an integer).
// On reals it is exact, and there is no "abs" or "sqrt".
func FloatOp(name string, base Base, args ...*Term) *Term {
	switch first, last := args[0], args[len(args)-1]; {
	case !first.IsConst() || !last.IsConst():
	case base != Real && first.Sort.Base != Real:
		return foldFloat(name, base, first, last)
	default:
		if folded := foldReal(name, base, first, last); folded != nil {
			return folded
		}
	}
	return seal(&Term{Op: OpFloat, Sort: Sort{Base: base}, Name: name, Args: args})
}

// foldFloat computes in double precision: for these operations, rounding that to a float is exact.
func foldFloat(name string, base Base, first, last *Term) *Term {
	if first.Sort.Base == Int {
		exact := new(big.Float).SetInt(first.Value)
		if base == Float {
			v, _ := exact.Float32()
			return Floating(base, float64(v))
		}
		v, _ := exact.Float64()
		return Floating(base, v)
	}
	a, b := first.Float64(), last.Float64()
	switch name {
	case "<":
		return Truth(a < b)
	case "<=":
		return Truth(a <= b)
	case "==":
		return Truth(a == b)
	case "truncate":
		if math.IsNaN(a) || math.IsInf(a, 0) {
			return Number(0)
		}
		whole, _ := big.NewFloat(a).Int(nil)
		return Big(whole)
	case "+":
		a += b
	case "-":
		a -= b
	case "*":
		a *= b
	case "/":
		a /= b
	case "neg":
		a = -a
	case "abs":
		a = math.Abs(a)
	case "sqrt":
		a = math.Sqrt(a)
	case "floor":
		a = math.Floor(a)
	case "ceil":
		a = math.Ceil(a)
	case "rint":
		a = math.RoundToEven(a)
	}
	return Floating(base, a)
}
