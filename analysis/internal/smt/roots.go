package smt

import (
	"slices"

	"loopscope/rules/term"
)

// radicand is n in Math.sqrt(n), for an integer n. It is nil for any other term.
func radicand(t *term.Term) *term.Term {
	if t.Op != term.OpFloat || t.Name != "sqrt" || t.Sort.Base != term.Double {
		return nil
	}
	return convertedInteger(t.Args[0])
}

// convertedInteger is the integer of which a double is made, or nil.
func convertedInteger(t *term.Term) *term.Term {
	switch {
	case t.IsConst() && t.Rat() != nil && t.Rat().IsInt():
		return term.Big(t.Rat().Num())
	case t.Op == term.OpFloat && t.Name == "convert" && t.Args[0].Sort.Base == term.Int:
		return t.Args[0]
	}
	return nil
}

// rootBounds is what an operation on the square root of an integer says of integers. It is linear, and needs no
// reasoning about floats, so `i <= Math.sqrt(n)` bounds a counter in every style.
func rootBounds(t *term.Term) *term.Term {
	at := slices.IndexFunc(t.Args, func(arg *term.Term) bool { return radicand(arg) != nil })
	if at < 0 || len(t.Free()) > 0 {
		return term.True
	}
	n := radicand(t.Args[at])
	isAtMostRoot := func(i *term.Term) *term.Term {
		within := func(bits int) *term.Term {
			return term.Implies(term.Le(n, term.Big(power(2*bits))), term.Le(i, term.Big(power(bits))))
		}
		return term.And(term.Le(i, n), within(16), within(32))
	}
	isLong := term.Le(abs(n), term.Big(power(64)))
	other := convertedInteger(t.Args[len(t.Args)-1-at])
	switch {
	case t.Name == "truncate":
		return term.Implies(term.And(isLong, term.Le(zero, n)), term.And(term.Le(zero, t), isAtMostRoot(t)))
	case t.Name == "==":
		return term.Implies(t, term.Le(zero, n))
	case t.Name != "<" && t.Name != "<=" || other == nil:
		return term.True
	case at == 1:
		return term.Implies(term.And(isLong, t), term.And(term.Le(zero, n), isAtMostRoot(other)))
	}
	return term.Implies(t, term.And(term.Le(zero, n), term.Le(zero, other)))
}
