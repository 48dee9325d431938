package smt

import (
	"math/big"

	"loopscope/rules/term"
)

// isOnReals reports whether an operation of term.FloatOp takes or gives a real.
func isOnReals(t *term.Term) bool {
	return t.Sort.Base == term.Real || t.Args[0].Sort.Base == term.Real
}

func realLiteral(t *term.Term) string {
	r := t.Rat()
	text := "(/ " + new(big.Int).Abs(r.Num()).String() + ".0 " + r.Denom().String() + ".0)"
	if r.Sign() < 0 {
		return "(- " + text + ")"
	}
	return text
}

var realOperators = map[string]string{
	"+": "+", "-": "-", "neg": "-", "*": "*", "/": "/", "<": "<", "<=": "<=", "==": "=",
}

func (e *encoder) real(t *term.Term) string {
	switch from := t.Args[0]; {
	case t.Name == "truncate":
		return "(let ((x " + e.text(from) + ")) (ite (< x 0.0) (- (to_int (- x))) (to_int x)))"
	case t.Name != "convert":
		isProduct := t.Name == "*" && !from.IsConst() || t.Name == "/"
		e.Nonlinear = e.Nonlinear || isProduct && !t.Args[1].IsConst()
		return e.apply(realOperators[t.Name], t.Args...)
	case from.Sort.Base == term.Int:
		return e.apply("to_real", from)
	}
	if e.Floats = true; t.Sort.Base == term.Real {
		return e.apply("fp.to_real", t.Args[0])
	}
	return e.apply(toFloat(t.Sort.Base), t.Args[0])
}

// rational reads a real in a model. It is nil for an irrational one.
func (e expression) rational() *big.Rat {
	if len(e.list) == 0 {
		r, _ := new(big.Rat).SetString(e.atom)
		return r
	}
	first, last := e.list[min(1, len(e.list)-1)].rational(), e.list[len(e.list)-1].rational()
	switch {
	case first == nil || last == nil:
	case len(e.list) == 2 && e.list[0].atom == "-":
		return first.Neg(first)
	case len(e.list) == 3 && e.list[0].atom == "/" && last.Sign() != 0:
		return first.Quo(first, last)
	}
	return nil
}
