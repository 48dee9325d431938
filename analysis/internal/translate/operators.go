package translate

import (
	"math/big"

	"loopscope/analysis/internal/arithmetic"
	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/typecheck"
	"loopscope/analysis/internal/types"
	"loopscope/rules"
	"loopscope/rules/term"
)

func boolean(t *term.Term) value { return value{t, booleanType} }

func (t *translator) condition(e *ast.Expr) *term.Term {
	return t.as(e, booleanType).Term
}

func (t *translator) unary(e *ast.Expr) value {
	if e.Name == "!" {
		return boolean(term.Not(t.condition(e.X)))
	}
	v := t.converted(e.X)
	of := v.Type
	switch {
	case e.Name == "+":
		return value{v.Term, of}
	case e.Name == "~":
		return value{term.Bitwise(term.OpBitXor, v.Term, term.Number(-1)), of}
	case !of.IsIntegral():
		return value{term.FloatOp("neg", v.Sort.Base, v.Term), of}
	}
	return t.inRange(term.Sub(zero, v.Term), of, e)
}

// inRange gives an exact result the meaning that the integer mode has for it.
func (t *translator) inRange(exact *term.Term, of *types.Type, e *ast.Expr) value {
	switch r := arithmetic.Range(of); {
	case of.Kind == types.BigInt, t.mode == Unbounded:
	case t.wraps(e):
		exact = term.Wrap(exact, r)
	case !r.Covers(exact.Range):
		t.demand(rules.Overflow, e.Span, r.Contains(exact), "may not fit in "+of.Name)
	}
	return value{exact, of}
}

// shortCircuit evaluates the right operand only if needed holds; if not, the result is otherwise.
func (t *translator) shortCircuit(needed, otherwise *term.Term, right func() *term.Term) value {
	var result *term.Term
	steps := t.under(needed, func() { result = right() })
	if len(steps) == 0 {
		if otherwise.IsTrue() && t.spec != nil {
			return boolean(term.Implies(needed, result))
		}
		return boolean(term.Ite(needed, result, otherwise))
	}
	return t.choose(needed, boolean(result), boolean(otherwise), steps, nil)
}

// under translates a subexpression that is evaluated only on a condition.
func (t *translator) under(condition *term.Term, body func()) []rules.Statement {
	if spec := t.spec; spec != nil {
		defer func(outer *term.Term) { spec.guard = outer }(spec.guard)
		spec.guard = term.And(spec.guard, condition)
	}
	return t.collect(body)
}

// choose is a conditional whose arms have steps.
func (t *translator) choose(condition *term.Term, a, b value, stepsA, stepsB []rules.Statement) value {
	changesNothing := true
	rules.Inspect(rules.Sequence(rules.Sequence(stepsA...), rules.Sequence(stepsB...)), func(s rules.Statement) {
		switch s.(type) {
		case *rules.Block, *rules.If, *rules.Check, *rules.Assume:
		default:
			changesNothing = false
		}
	})
	result := term.Ite(condition, a.Term, b.Term)
	if !changesNothing {
		result = t.temporary("value", a.Type)
		stepsA = append(stepsA, &rules.Assign{Variable: result, Value: a.Term})
		stepsB = append(stepsB, &rules.Assign{Variable: result, Value: b.Term})
	}
	if len(stepsA)+len(stepsB) > 0 {
		t.emit(&rules.If{Condition: rules.Expression{Value: condition}, Then: rules.Sequence(stepsA...), Else: rules.Sequence(stepsB...)})
	}
	return value{result, a.Type}
}

func (t *translator) conditional(e *ast.Expr, of *types.Type) value {
	condition := t.condition(e.X)
	arms, steps := make([]value, 2), make([][]rules.Statement, 2)
	for i, guard := range []*term.Term{condition, term.Not(condition)} {
		t.refuseRounding(e.Args[i], of)
		steps[i] = t.under(guard, func() { arms[i] = t.convert(t.converted(e.Args[i]), of, e.Args[i].Span) })
	}
	return t.choose(condition, arms[0], arms[1], steps[0], steps[1])
}

// refuseRounding refuses an arm of a conditional or a switch that javac may convert straight to the context's double.
func (t *translator) refuseRounding(arm *ast.Expr, choice *types.Type) {
	if choice.Kind == types.Float && t.spec == nil && mayRound(t.meaning(arm)) {
		t.unsupported(arm.Span, "a choice between a float and a wide integer, which javac does not always round to "+
			"float")
	}
}

// mayRound reports whether an expression is an integer that a float may not hold exactly.
func mayRound(e *typecheck.Expr) bool {
	const floatDigits = 24
	if n, isConstant := e.Constant.(*big.Int); isConstant {
		return n.BitLen()-int(n.TrailingZeroBits()) > floatDigits
	}
	return e.Type.Unboxed().IsIntegral() && e.Type.Unboxed().Kind >= types.Int
}

func (t *translator) binary(e *ast.Expr) value {
	left, right := e.Args[0], e.Args[1]
	second := func() *term.Term { return t.condition(right) }
	switch e.Name {
	case "&&":
		return t.shortCircuit(t.condition(left), term.False, second)
	case "==>":
		return t.shortCircuit(t.condition(left), term.True, second)
	case "||", "<==":
		first := t.condition(left)
		result := t.shortCircuit(term.Not(first), term.True, func() *term.Term {
			return term.Eq(second(), term.Truth(e.Name == "||"))
		})
		if result.Op == term.OpImplies && term.Opposite(result.Args[0], first) {
			result.Term = term.Or(first, result.Args[1])
		}
		return result
	case "<==>", "<=!=>":
		return boolean(term.Eq(term.Eq(t.condition(left), second()), term.Truth(e.Name == "<==>")))
	}
	if isTypeValue(left) || isTypeValue(right) {
		return boolean(t.compareTypes(e))
	}
	if units, isText := t.info.Of(e).Constant.([]uint16); isText {
		return t.stringLiteral(units)
	}
	return t.operate(e.Name, t.operand(left, right), t.converted(right), e)
}

var bitwise = map[string]term.Op{"&": term.OpBitAnd, "|": term.OpBitOr, "^": term.OpBitXor}

// operate applies an operator to its converted operands.
func (t *translator) operate(op string, a, b value, e *ast.Expr) value {
	switch {
	case op == "+" && (a.Type.IsReference() || b.Type.IsReference()):
		return t.concatenate(a, b, e)
	case a.Type.Kind == types.LocSet:
		return setOperator(op, a.Term, b.Term)
	case a.Type.Kind == types.Boolean:
		return boolean(arithmetic.Logical(op, a.Term, b.Term))
	case op == "<<" || op == ">>" || op == ">>>":
		if a.Type.Kind == types.BigInt {
			t.unsupported(e.Span, "a shift of a \\bigint")
		}
		return value{arithmetic.Shift(op, a.Term, b.Term, arithmetic.Range(a.Type), t.mode == Unbounded), a.Type}
	case a.Type.IsIntegral():
		return t.integers(op, a.Term, b.Term, a.Type, e)
	case !a.Type.IsNumeric():
		return boolean(term.Eq(t.identical(a, b, e), term.Truth(op == "==")))
	}
	if a.Type.Kind == types.Real {
		t.requireRealOperands(op, b, e)
	}
	result := arithmetic.Floats(op, a.Term, b.Term, a.Type)
	if result.Sort.Base == term.Bool {
		return boolean(result)
	}
	return value{result, a.Type}
}

// identical compares references, or tables.
func (t *translator) identical(a, b value, e *ast.Expr) *term.Term {
	if a.Sort != b.Sort {
		t.wrong(e.Span, "`%s` cannot be applied to a %s and a %s", e.Name, a.Type, b.Type)
	}
	if t.spec != nil && len(t.creatorsOf(a.Term)) > 0 && len(t.creatorsOf(b.Term)) > 0 {
		if !t.scope.Class.IsLibrary() {
			t.unsupported(e.Span, "comparing objects that an annotation creates")
		}
		same := term.Apply(&term.Decl{ID: "same object", Display: "same"}, a.Term, b.Term)
		return term.And(term.Eq(a.Term, b.Term), term.Or(term.Not(notNull(a.Term)), same))
	}
	if t.Concrete && t.mayBeShared(a.Type) && t.mayBeShared(b.Type) {
		return term.Or(t.sameBox(a, b), t.sameAnonymous(a, b))
	}
	return term.Or(term.Eq(a.Term, b.Term), t.sameAnonymous(a, b))
}

// mayBeShared reports whether a value may be a box, of which the JVM shares some.
func (t *translator) mayBeShared(of *types.Type) bool {
	holds := func(box string) bool { return types.IsSubtype(t.program.Lang(box), of) }
	return of.Unboxed() != of || t.boxes && (holds("Integer") || holds("Boolean"))
}

func (t *translator) integers(op string, a, b *term.Term, of *types.Type, e *ast.Expr) value {
	if holds := arithmetic.Compare(op, a, b); holds != nil {
		return boolean(holds)
	}
	switch op {
	case "&", "|", "^":
		return value{term.Bitwise(bitwise[op], a, b), of}
	case "+":
		return t.inRange(term.Add(a, b), of, e)
	case "-":
		return t.inRange(term.Sub(a, b), of, e)
	case "*":
		return t.inRange(term.Mul(a, b), of, e)
	case "/", "%":
		t.require(rules.Division, e.Span, term.Not(term.Eq(b, zero)), "may divide by zero")
		if op == "%" {
			return t.divided(op, a, b, value{term.Rem(a, b), of})
		}
		if r := arithmetic.Range(of); t.mode == Checked && t.spec == nil && r.Bits > 0 {
			if safe := term.Not(term.And(term.Eq(a, term.Big(r.Min())), term.Eq(b, term.Number(-1)))); !safe.IsTrue() {
				t.demand(rules.Overflow, e.Span, safe, "may not fit in "+of.Name)
			}
			return value{term.Div(a, b), of}
		}
		return t.divided(op, a, b, t.inRange(term.Div(a, b), of, e))
	}
	return value{}
}
