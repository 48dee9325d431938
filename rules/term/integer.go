package term

import "math/big"

var intSort = Sort{Base: Int}

// Null is the null reference.
var Null = Spelled(0, "null")

// Number is an integer literal.
func Number(n int64) *Term {
	if isSmall(n) {
		return smallNumbers[n+1]
	}
	return Spelled(n, "")
}

// smallNumbers has the literals from -1 up, which most offsets are.
var smallNumbers = [...]*Term{Spelled(-1, ""), Spelled(0, ""), Spelled(1, ""), Spelled(2, "")}

func isSmall(n int64) bool { return -1 <= n && n < int64(len(smallNumbers))-1 }

// Big is an integer literal. It keeps n.
func Big(n *big.Int) *Term {
	if n.IsInt64() && isSmall(n.Int64()) {
		return Number(n.Int64())
	}
	return Spelling(n, "")
}

// Spelled is an integer literal that prints as text.
func Spelled(n int64, text string) *Term { return Spelling(big.NewInt(n), text) }

// Spelling is Spelled for any integer.
func Spelling(n *big.Int, text string) *Term {
	return seal(&Term{Op: OpConst, Sort: intSort, Range: rangeOfValue(n), Value: n, Name: text})
}

func (t *Term) is(n int64) bool {
	v, ok := t.Int64()
	return ok && v == n
}

// Offset splits t into base + constant. The base of a literal is nil.
func Offset(t *Term) (base *Term, constant *big.Int) {
	switch {
	case t.IsConst():
		return nil, t.Value
	case t.Op == OpAdd && t.Args[1].IsConst():
		return t.Args[0], t.Args[1].Value
	}
	return t, Null.Value
}

// compare orders two integers that differ by a constant.
func compare(a, b *Term) (order int, known bool) {
	if a.Sort != intSort {
		return 0, false
	}
	baseA, offsetA := Offset(a)
	baseB, offsetB := Offset(b)
	if baseA == baseB || baseA != nil && baseB != nil && Same(baseA, baseB) {
		return offsetA.Cmp(offsetB), true
	}
	return 0, false
}

func distinct(a, b *Term) bool {
	order, known := compare(a, b)
	return known && order != 0
}

// atMost reports whether the ranges alone show a <= b.
func atMost(a, b *Term) bool {
	switch {
	case a.interval.isKnown() && b.interval.isKnown() && a.interval.greatest <= b.interval.least:
		return true
	case a.IsConst() && a.Value.Sign() <= 0:
		return b.Range.NonNegative || b.Range.Bits != 0 && a.Value.Cmp(b.Range.Min()) <= 0
	case b.IsConst() && a.Range.Bits != 0 && (b.Range.Bits == 0 || b.Range.Bits >= a.Range.Bits):
		return b.Value.Cmp(a.Range.Max()) >= 0
	}
	return false
}

// Le is <= on integers.
func Le(a, b *Term) *Term {
	if order, known := compare(a, b); known {
		return Truth(order <= 0)
	}
	if atMost(a, b) {
		return True
	}
	return node(OpLe, boolSort, Range{}, a, b)
}

// Lt is < on integers.
func Lt(a, b *Term) *Term {
	if order, known := compare(a, b); known {
		return Truth(order < 0)
	}
	if atMost(b, a) {
		return False
	}
	return node(OpLt, boolSort, Range{}, a, b)
}

// Add adds, without bound.
func Add(a, b *Term) *Term {
	switch {
	case a.IsConst() && b.IsConst():
		return Big(new(big.Int).Add(a.Value, b.Value))
	case a.IsConst():
		return Add(b, a)
	case b.is(0):
		return a
	case b.IsConst() && a.Op == OpAdd && a.Args[1].IsConst():
		return Add(a.Args[0], Add(a.Args[1], b))
	}
	r := grown(a.Range, b.Range, max(a.Range.Bits, b.Range.Bits)+1, a.Range.NonNegative && b.Range.NonNegative)
	return node(OpAdd, intSort, r, a, b)
}

// Sub subtracts, without bound.
func Sub(a, b *Term) *Term {
	switch {
	case b.IsConst():
		return Add(a, Big(new(big.Int).Neg(b.Value)))
	case Same(a, b):
		return Number(0)
	}
	width := max(a.Range.Bits, b.Range.Bits)
	if !a.Range.NonNegative || !b.Range.NonNegative {
		width++
	}
	return node(OpSub, intSort, grown(a.Range, b.Range, width, false), a, b)
}

// Mul multiplies, without bound.
func Mul(a, b *Term) *Term {
	const widestFolded = 1 << 14 // repeated squaring must not eat the memory
	switch {
	case a.IsConst() && b.IsConst() && a.Value.BitLen()+b.Value.BitLen() <= widestFolded:
		return Big(new(big.Int).Mul(a.Value, b.Value))
	case b.IsConst() && !a.IsConst():
		return Mul(b, a)
	case a.is(0):
		return a
	case a.is(1):
		return b
	}
	nonNegative := a.Range.NonNegative && b.Range.NonNegative || Same(a, b)
	return node(OpMul, intSort, grown(a.Range, b.Range, a.Range.Bits+b.Range.Bits, nonNegative), a, b)
}

// Div divides towards zero, as Java does.
func Div(a, b *Term) *Term {
	switch {
	case b.is(0):
		return Number(0)
	case b.is(1):
		return a
	case a.IsConst() && b.IsConst():
		return Big(new(big.Int).Quo(a.Value, b.Value))
	}
	width := a.Range.Bits
	if !a.Range.NonNegative && !b.Range.NonNegative {
		width++
	}
	return node(OpDiv, intSort, grown(a.Range, a.Range, width, a.Range.NonNegative && b.Range.NonNegative), a, b)
}

// Rem is the remainder of Div.
func Rem(a, b *Term) *Term {
	r := a.Range
	switch {
	case b.is(0):
		return a
	case a.IsConst() && b.IsConst():
		return Big(new(big.Int).Rem(a.Value, b.Value))
	case b.IsConst() && b.Range.Bits != 0 && (r.Bits == 0 || b.Range.Bits < r.Bits):
		r.Bits = b.Range.Bits
	}
	return node(OpRem, intSort, r, a, b)
}

// Wrap is the value in r that is congruent to a modulo the size of r.
func Wrap(a *Term, r Range) *Term {
	if r.Covers(a.Range) {
		return a
	}
	if a.IsConst() {
		least := r.Min()
		size := new(big.Int).Sub(r.Max(), least)
		v := new(big.Int).Sub(a.Value, least)
		return Big(v.Add(v.And(v, size), least))
	}
	t := seal(&Term{Op: OpWrap, Sort: intSort, Range: r, Args: []*Term{a}})
	if r.NonNegative {
		t.key = t.key.mix(1)
	}
	return t
}

// Bitwise is OpBitAnd, OpBitOr or OpBitXor on two's complement integers.
func Bitwise(op Op, a, b *Term) *Term {
	switch {
	case a.IsConst() && b.IsConst() && op == OpBitAnd:
		return Big(new(big.Int).And(a.Value, b.Value))
	case a.IsConst() && b.IsConst() && op == OpBitOr:
		return Big(new(big.Int).Or(a.Value, b.Value))
	case a.IsConst() && b.IsConst():
		return Big(new(big.Int).Xor(a.Value, b.Value))
	case a.IsConst():
		return Bitwise(op, b, a)
	case Same(a, b) && op == OpBitXor:
		return Number(0)
	case Same(a, b):
		return a
	}
	r := union(a.Range, b.Range)
	for _, operand := range []*Term{a, b} {
		if op == OpBitAnd && operand.Range.NonNegative && r.Covers(operand.Range) {
			r = operand.Range
		}
	}
	return node(op, intSort, r, a, b)
}

// Shift is OpShiftLeft or OpShiftRight. The distance must be in 0..63.
func Shift(op Op, a, distance *Term) *Term {
	n, known := distance.Int64()
	r := a.Range
	switch {
	case known && n == 0:
		return a
	case known && op == OpShiftLeft:
		return Mul(Big(new(big.Int).Lsh(one, uint(n&63))), a)
	case known && a.IsConst():
		return Big(new(big.Int).Rsh(a.Value, uint(n&63)))
	case known && r.Bits != 0:
		r.Bits = uint16(max(2, int64(r.Bits)-n))
	case op == OpShiftLeft:
		r = grown(r, r, r.Bits+63, r.NonNegative)
	}
	return node(op, intSort, r, a, distance)
}
