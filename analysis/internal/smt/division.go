package smt

import (
	"fmt"
	"slices"

	"loopscope/rules/term"
)

var (
	quotientDecl  = defined("quotient", term.Div(anyIndex[0], anyIndex[1]), anyIndex[:]...)
	remainderDecl = defined("remainder", term.Rem(anyIndex[0], anyIndex[1]), anyIndex[:]...)
)

// divisions is what a query divides.
type divisions struct {
	remainders []*term.Term // the closed ones
	dividends  []*term.Term // the closed ones of remainders whose divisor a quantifier binds
	open       bool         // a quantifier binds part of a remainder by a variable
	quotients  bool         // there is a quotient by a variable
}

// division truncates, where SMT-LIB's is Euclidean. By a variable it is a function, which can serve as a trigger.
func (e *encoder) division(t *term.Term) string {
	a, b := t.Args[0], t.Args[1]
	ground := len(t.Free()) == 0
	if t.Op == term.OpRem && ground && !containsSame(e.divisions.remainders, t) {
		e.divisions.remainders = append(e.divisions.remainders, t)
	}
	if b.IsConst() {
		op, x, y := "div", e.text(a), e.text(b)
		if t.Op == term.OpRem {
			op = "mod"
		}
		if a.Range.NonNegative {
			return fmt.Sprintf("(%s %s %s)", op, x, y)
		}
		return fmt.Sprintf("(let ((x %s)) (ite (>= x 0) (%s x %s) (- (%s (- x) %s))))", x, op, y, op, y)
	}
	x, y := a, b
	e.Nonlinear = true
	if !ground {
		x, y, e.Weak = anyIndex[0], anyIndex[1], true
	}
	own := remainderDecl
	if t.Op == term.OpDiv {
		own, e.divisions.quotients = quotientDecl, true
	} else if !ground {
		if e.divisions.open = true; len(a.Free()) == 0 && !containsSame(e.divisions.dividends, a) {
			e.divisions.dividends = append(e.divisions.dividends, a)
		}
	}
	e.lemmaFor(term.Apply(own, x, y), divisionFacts(x, y, ground || e.Eager))
	return e.text(term.Apply(own, a, b))
}

// divisionFacts is linear unless it is exact.
func divisionFacts(x, y *term.Term, exact bool) *term.Term {
	q, r := term.Apply(quotientDecl, x, y), term.Apply(remainderDecl, x, y)
	signs := term.And(term.Implies(term.Le(zero, x), term.Le(zero, r)),
		term.Implies(term.Le(x, zero), term.Le(r, zero)))
	small := term.Implies(term.Lt(abs(x), abs(y)), term.And(term.Eq(r, x), term.Eq(q, zero)))
	once := term.Implies(interval{y, term.Add(y, y)}.has(x), term.And(term.Eq(r, term.Sub(x, y)), term.Eq(q, one)))
	holds := term.And(term.Lt(abs(r), abs(y)), signs, small, once, term.Le(abs(q), abs(x)),
		term.Implies(term.And(term.Le(zero, x), term.Lt(zero, y)), term.Le(zero, q)),
		term.Implies(term.Eq(abs(y), one), term.Eq(r, zero)), term.Implies(term.Eq(x, y), term.Eq(r, zero)))
	if exact {
		holds = term.And(holds, term.Eq(x, term.Add(term.Mul(q, y), r)))
	}
	return term.Ite(term.Eq(y, zero), term.And(term.Eq(q, zero), term.Eq(r, x)), holds)
}

// remainder is x % d for a lemma, which must not bring a product with it.
func (e *encoder) remainder(x, d *term.Term) *term.Term {
	if d.IsConst() {
		return term.Rem(x, d)
	}
	r := term.Apply(remainderDecl, x, d)
	if !containsSame(e.divisions.remainders, term.Rem(x, d)) {
		e.lemma(divisionFacts(x, d, false))
	}
	return r
}

func (e *encoder) divides(d, x *term.Term) *term.Term { return term.Eq(e.remainder(x, d), zero) }

// relateRemainders states laws of divisibility, which a solver cannot find from the definition by a product.
func (e *encoder) relateRemainders() {
	const most = 12
	all := slices.Clone(e.divisions.remainders)
	all = all[max(0, len(all)-most):] // the goal's are the last
	hasSquare := slices.ContainsFunc(e.products, func(p [2]*term.Term) bool { return term.Same(p[0], p[1]) })
	for _, t := range all {
		x, d := t.Args[0], t.Args[1]
		sameDivisor := func(other *term.Term) bool { return other != t && term.Same(other.Args[1], d) }
		if e.divisions.open || x.Op == term.OpMul || slices.ContainsFunc(all, sameDivisor) {
			e.describeRemainder(x, d, 0)
		}
		for _, dividend := range e.divisions.dividends[:min(most, len(e.divisions.dividends))] {
			e.describeRemainder(dividend, d, 0)
		}
		switch {
		case !e.divisions.open:
		case d.IsConst():
			e.lemma(term.Eq(term.Apply(remainderDecl, x, d), t))
		case hasSquare || e.divisions.quotients: // a search for divisors may stop at the root
			cofactor := term.Apply(quotientDecl, x, d)
			e.lemma(term.Implies(term.And(e.divides(d, x), term.Not(term.Eq(d, zero))), e.divides(cofactor, x)))
		}
		for _, other := range all {
			e.stateTransitivity(t, other)
		}
		if e.uses[term.Bitwise(term.OpBitAnd, x, term.Sub(d, one)).Key()] > 0 && !d.IsConst() {
			e.lemma(maskLaw(x, d))
		}
	}
	e.drain()
}

// maskLaw says that a mask gives the remainder by a power of two.
func maskLaw(x, d *term.Term) *term.Term {
	low := func(t *term.Term) *term.Term { return term.Apply(bitAndDecl, t, term.Sub(d, one)) }
	isPower := term.And(term.Lt(zero, d), term.Eq(low(d), zero))
	for n := range widestWord {
		isPower = term.Or(isPower, term.Eq(d, term.Big(power(n))))
	}
	return term.Implies(term.And(isPower, term.Le(zero, x)), term.Eq(low(x), term.Rem(x, d)))
}

// stateTransitivity says that a divisor of y divides the multiples of y, if two remainders suggest that it matters.
func (e *encoder) stateTransitivity(first, second *term.Term) {
	x, y, d := first.Args[0], first.Args[1], second.Args[1]
	chained, smallFactor := term.Same(second.Args[0], y), term.Same(second.Args[0], x) && d.IsConst()
	if !y.IsConst() && (chained || smallFactor) {
		e.lemma(term.Implies(term.And(e.divides(y, x), e.divides(d, y)), e.divides(d, x)))
	}
}

// describeRemainder relates s % d to the remainders of the operands of s.
func (e *encoder) describeRemainder(s, d *term.Term, depth int) {
	const deepest = 3
	if depth > deepest {
		return
	}
	var parts []*term.Term
	switch s.Op {
	case term.OpIte:
		parts = s.Args[1:]
	case term.OpWrap:
		parts = s.Args
	case term.OpProduct:
		f, r := e.foldOf(s.Op, s.Args[0], s.Args[3]), interval{s.Args[1], s.Args[2]}
		parts = []*term.Term{term.Mul(f.over(r.moved(0, -1)), f.at(term.Sub(r.below, one)))}
	case term.OpSum:
		f, r := e.foldOf(s.Op, s.Args[0], s.Args[3]), interval{s.Args[1], s.Args[2]}
		parts = []*term.Term{term.Add(f.over(r.moved(0, -1)), f.at(term.Sub(r.below, one)))}
	case term.OpRem, term.OpAdd, term.OpSub, term.OpMul:
		if isLinear := d.IsConst() && (s.Op == term.OpAdd || s.Op == term.OpSub || s.Args[0].IsConst()); !isLinear {
			e.lemma(e.remainderLaw(s, d))
		}
		parts = s.Args
	}
	for _, part := range parts {
		e.describeRemainder(part, d, depth+1)
	}
}

func (e *encoder) remainderLaw(s, d *term.Term) *term.Term {
	x, y := s.Args[0], s.Args[1]
	rs, rx, ry := e.remainder(s, d), e.remainder(x, d), e.remainder(y, d)
	ds, dx, dy := term.Eq(rs, zero), term.Eq(rx, zero), term.Eq(ry, zero)
	switch s.Op {
	case term.OpRem:
		return term.Implies(dy, term.Eq(rs, rx))
	case term.OpMul:
		holds := term.Implies(term.Or(dx, dy), ds)
		if x.Op == term.OpDiv { // as in a / gcd * b
			exact := term.And(e.divides(x.Args[1], x.Args[0]), e.divides(x.Args[1], y))
			holds = term.And(holds, term.Implies(term.And(exact, e.divides(d, x.Args[0])), ds))
		}
		for _, other := range e.divisions.remainders {
			if p := other.Args[0]; p.Op == term.OpMul && term.Same(other.Args[1], d) && !term.Same(p, s) {
				congruent := term.And(term.Eq(rx, e.remainder(p.Args[0], d)), term.Eq(ry, e.remainder(p.Args[1], d)))
				holds = term.And(holds, term.Implies(congruent, term.Eq(rs, other)))
			}
		}
		return holds
	}
	// The three remainders are each less than d, and a multiple of d lies between the two sides.
	gap := term.Sub(rs, s.With([]*term.Term{rx, ry}))
	multiple := term.Or(term.Eq(gap, zero), term.Eq(abs(gap), abs(d)),
		term.Eq(abs(gap), term.Mul(term.Number(2), abs(d))))
	return term.And(multiple, term.Implies(dy, term.Eq(ds, dx)), term.Implies(dx, term.Eq(ds, dy)))
}
