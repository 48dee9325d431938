package smt

import (
	"fmt"
	"math/big"

	"loopscope/rules/term"
)

var (
	intSort   = term.Sort{Base: term.Int}
	zero, one = term.Number(0), term.Number(1)

	productDecl = defined("times", term.Mul(anyIndex[0], anyIndex[1]), anyIndex[:]...)
	bitAndDecl  = defined("bitand", term.Bitwise(term.OpBitAnd, anyIndex[0], anyIndex[1]), anyIndex[:]...)
)

func abs(t *term.Term) *term.Term { return term.Ite(term.Le(zero, t), t, term.Sub(zero, t)) }

func (e *encoder) noteProduct(a, b *term.Term) {
	e.Nonlinear = e.Nonlinear || !a.IsConst()
	if product := term.Mul(a, b); !a.IsConst() && len(product.Free()) == 0 && e.once(product) {
		e.products = append(e.products, [2]*term.Term{a, b})
	}
}

// relateProducts states that products grow with their factors, which makes many goals linear.
func (e *encoder) relateProducts() {
	const mostPairs = 24
	pairs, squares := 0, 0
	for i, p := range e.products {
		for _, q := range e.products[:i] {
			isSquare := term.Same(p[0], p[1]) || term.Same(q[0], q[1])
			if (isSquare || e.divisions.open) && squares < mostPairs {
				squares++
				e.lemma(term.And(growth(p, q), growth(q, p)))
			}
			for side := range 4 {
				d, x, y := p[side%2], p[1-side%2], q[1-side/2]
				if !term.Same(d, q[side/2]) || pairs >= mostPairs {
					continue
				}
				pairs++
				px, py := term.Mul(p[0], p[1]), term.Mul(q[0], q[1])
				e.lemma(term.Implies(term.Eq(x, y), term.Eq(px, py)))
				e.lemma(term.Implies(term.Le(zero, d), term.And(
					term.Implies(term.Lt(x, y), term.Le(term.Add(px, d), py)), term.Implies(term.Lt(y, x), term.Le(term.Add(py, d), px)))))
			}
		}
	}
}

// growth says that a product of natural numbers is no less than one of smaller factors.
func growth(p, q [2]*term.Term) *term.Term {
	smaller := term.And(term.Le(zero, p[0]), term.Le(zero, p[1]), term.Le(p[0], q[0]), term.Le(p[1], q[1]))
	gap := term.Sub(term.Mul(q[0], q[1]), term.Mul(p[0], p[1]))
	return term.Implies(smaller, term.And(term.Le(zero, gap), term.Implies(term.Lt(p[0], q[0]), term.Le(p[1], gap))))
}

func power(n int) *big.Int { return new(big.Int).Lsh(big.NewInt(1), uint(n)) }

func (e *encoder) wrap(t *term.Term) string {
	least := t.Range.Min()
	size := new(big.Int).Sub(t.Range.Max(), least)
	size.Add(size, big.NewInt(1))
	return fmt.Sprintf("(let ((x %s)) (ite %s x (+ (mod (- x %s) %s) %[3]s)))", e.text(t.Args[0]), inRange("x", t.Range), integer(least), size)
}

// bitwise writes | and ^ by &, and & with a mask by division. Any other & is a function with lemmas.
func (e *encoder) bitwise(t *term.Term) string {
	a, b := t.Args[0], t.Args[1]
	e.Bitwise = true
	var both string
	if b.IsConst() {
		both = masked(b.Value)
	} else {
		e.Weak = true
		r := term.Apply(bitAndDecl, a, b)
		either := term.Sub(term.Add(a, b), r)
		negative := func(t *term.Term) *term.Term { return term.Lt(t, zero) }
		odd := func(t *term.Term) *term.Term { return term.Not(term.Eq(term.Rem(t, term.Number(2)), zero)) }
		e.lemmaFor(r, term.And(
			term.Or(negative(a), term.And(term.Le(zero, r), term.Le(r, a))), term.Or(negative(b), term.And(term.Le(zero, r), term.Le(r, b))),
			term.Implies(term.And(negative(a), negative(b)), term.And(term.Le(r, a), term.Le(r, b))),
			term.Eq(negative(either), term.Or(negative(a), negative(b))), term.Eq(odd(r), term.And(odd(a), odd(b))),
			term.Eq(term.Eq(a, b), term.Eq(either, r))))
		both = e.text(r)
	}
	x, y := e.text(a), e.text(b)
	text := both
	if t.Op != term.OpBitAnd {
		times := map[term.Op]int{term.OpBitOr: 1, term.OpBitXor: 2}[t.Op]
		text = fmt.Sprintf("(- (+ x %s) (* %d %s))", y, times, both)
	}
	text = "(let ((x " + x + ")) " + text + ")"
	if len(t.Free()) == 0 && !b.IsConst() && e.once(t) {
		e.assertRange(text, t.Range)
	}
	return text
}

// masked is x & mask, as a sum over the mask's runs of ones.
func masked(mask *big.Int) string {
	if mask.Sign() < 0 {
		return "(- x " + masked(new(big.Int).Not(mask)) + ")"
	}
	text := "(+ 0 0"
	for low := 0; low < mask.BitLen(); low++ {
		high := low
		for mask.Bit(high) == 1 {
			high++
		}
		if high > low {
			text += fmt.Sprintf(" (* %s (mod (div x %[1]s) %s))", power(low), power(high-low))
		}
		low = high
	}
	return text + ")"
}

// shift by a variable is a case for each distance, which stays linear.
func (e *encoder) shift(t *term.Term) string {
	op, distance := "div", t.Args[1]
	if t.Op == term.OpShiftLeft {
		op = "*"
	}
	if n, known := distance.Int64(); known {
		return fmt.Sprintf("(%s %s %s)", op, e.text(t.Args[0]), power(int(n)))
	}
	e.Bitwise = true
	greatest := 63
	if distance.Range.Bits > 0 && distance.Range.Bits < 7 {
		greatest = int(distance.Range.Max().Int64())
	}
	text := "x"
	for n := 1; n <= greatest; n++ {
		text = fmt.Sprintf("(ite (= n %d) (%s x %s) %s)", n, op, power(n), text)
	}
	return fmt.Sprintf("(let ((x %s) (n %s)) %s)", e.text(t.Args[0]), e.text(distance), text)
}
