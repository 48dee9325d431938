package term

import "math/big"

// Range bounds an integer: it fits in Bits bits of two's complement, unless Bits is 0.
type Range struct {
	Bits        uint16
	NonNegative bool
}

// widestRange is where tracking a width stops paying.
const widestRange = 256

var one = big.NewInt(1)

// Min is the least value in the range, or nil.
func (r Range) Min() *big.Int {
	switch {
	case r.NonNegative:
		return new(big.Int)
	case r.Bits == 0:
		return nil
	}
	limit := new(big.Int).Lsh(one, uint(r.Bits-1))
	return limit.Neg(limit)
}

// Max is the greatest value in the range, or nil.
func (r Range) Max() *big.Int {
	if r.Bits == 0 {
		return nil
	}
	limit := new(big.Int).Lsh(one, uint(r.Bits-1))
	return limit.Sub(limit, one)
}

// Covers reports whether every value of other is in r.
func (r Range) Covers(other Range) bool {
	return (r.Bits == 0 || other.Bits != 0 && other.Bits <= r.Bits) && (!r.NonNegative || other.NonNegative)
}

// Contains is the formula that says that t is in the range.
func (r Range) Contains(t *Term) *Term {
	result := True
	if least := r.Min(); least != nil {
		result = Le(Big(least), t)
	}
	if greatest := r.Max(); greatest != nil {
		result = And(result, Le(t, Big(greatest)))
	}
	return result
}

func rangeOfValue(v *big.Int) Range {
	if v.Sign() >= 0 {
		return sized(v.BitLen()+1, true)
	}
	return sized(new(big.Int).Not(v).BitLen()+1, false)
}

func sized(bits int, nonNegative bool) Range {
	if bits > widestRange {
		bits = 0
	}
	return Range{uint16(bits), nonNegative}
}

// grown is the range of the given width, if both operands have a width at all.
func grown(a, b Range, bits uint16, nonNegative bool) Range {
	if a.Bits == 0 || b.Bits == 0 {
		bits = 0
	}
	return sized(int(bits), nonNegative)
}

func union(a, b Range) Range {
	return grown(a, b, max(a.Bits, b.Bits), a.NonNegative && b.NonNegative)
}
