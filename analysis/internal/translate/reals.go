package translate

import (
	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/types"
	"loopscope/rules"
	"loopscope/rules/term"
)

// requireReal keeps an infinity or NaN from becoming a \real.
func (t *translator) requireReal(v value, to *types.Type, span ast.Span) {
	if to.Kind == types.Real && isFloating(v.Type) {
		infinity := term.FloatOp("/", v.Sort.Base, term.Floating(v.Sort.Base, 1), term.Floating(v.Sort.Base, 0))
		isFinite := term.FloatOp("<", term.Bool, term.FloatOp("abs", v.Sort.Base, v.Term), infinity)
		t.demand(rules.WellDefined, span, isFinite, "may be infinite or NaN, which no \\real is")
	}
}

// requireRealOperands is what an operator on reals asks of its right operand.
func (t *translator) requireRealOperands(op string, right value, e *ast.Expr) {
	switch op {
	case "%":
		t.unsupported(e.Span, "the remainder of a \\real")
	case "/":
		t.demand(rules.Division, e.Span, term.Not(term.Eq(right.Term, term.Zero(right.Sort))), "may divide by zero")
	}
}
