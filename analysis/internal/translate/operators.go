package translate

import (
	"math"
	"math/big"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/resolve"
	"loopscope/rules"
	"loopscope/rules/term"
)

func boolean(t *term.Term) value { return value{t, booleanType} }

func (t *translator) condition(e *ast.Expr) *term.Term {
	return t.convert(t.expression(e), booleanType, e).Term
}

func (t *translator) unary(e *ast.Expr) value {
	if e.Name == "!" {
		return boolean(term.Not(t.condition(e.X)))
	}
	v := t.unbox(t.expression(e.X), e.X)
	if !v.Type.IsNumeric() || e.Name == "~" && !v.Type.IsIntegral() {
		t.wrong(e.Span, "`%s` cannot be applied to a %s", e.Name, v.Type)
	}
	of := promoted(v.Type, v.Type)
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
func (t *translator) inRange(exact *term.Term, of *resolve.Type, e *ast.Expr) value {
	switch r := JavaRange(of); {
	case of.Kind == resolve.BigInt, t.arithmetic == Unbounded:
	case t.arithmetic == Wrapping:
		exact = term.Wrap(exact, r)
	case !r.Covers(exact.Range):
		t.demand(rules.Overflow, e.Span, r.Contains(exact), "may not fit in "+of.Name)
	}
	return value{exact, of}
}

// shortCircuit evaluates the right operand only if needed holds; if not, the result is otherwise.
func (t *translator) shortCircuit(needed *term.Term, right *ast.Expr, otherwise *term.Term) value {
	var result *term.Term
	steps := t.under(needed, func() { result = t.condition(right) })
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

func (t *translator) conditional(e *ast.Expr) value {
	condition := t.condition(e.X)
	guards := []*term.Term{condition, term.Not(condition)}
	arms, steps := make([]value, 2), make([][]rules.Statement, 2)
	for i, guard := range guards {
		locals := t.locals // an arm's pattern variables end with it
		steps[i] = t.under(guard, func() { arms[i] = t.expression(e.Args[i]) })
		t.locals = locals
	}
	of := t.commonType([]value{t.forTyping(arms[0], e.Args[0]), t.forTyping(arms[1], e.Args[1])}, e.Span)
	for i, guard := range guards {
		if plain := arms[i].Type.Unboxed(); of.Kind == resolve.Float && t.spec == nil && plain.IsIntegral() && plain.Kind >= resolve.Int && !arms[i].IsConst() {
			t.unsupported(e.Span, "a choice between a float and a wide integer, which javac does not always round to float")
		}
		steps[i] = append(steps[i], t.under(guard, func() { arms[i] = t.convert(arms[i], of, e.Args[i]) })...)
	}
	return t.choose(condition, arms[0], arms[1], steps[0], steps[1])
}

func (t *translator) binary(e *ast.Expr) value {
	left, right := e.Args[0], e.Args[1]
	switch e.Name {
	case "&&":
		return t.shortCircuit(t.condition(left), right, term.False)
	case "==>":
		return t.shortCircuit(t.condition(left), right, term.True)
	case "||", "<==":
		if e.Name == "<==" {
			right = &ast.Expr{Kind: ast.Unary, Name: "!", X: right, Span: right.Span}
		}
		first := t.condition(left)
		result := t.shortCircuit(term.Not(first), right, term.True)
		if result.Op == term.OpImplies && term.Opposite(result.Args[0], first) {
			result.Term = term.Or(first, result.Args[1])
		}
		return result
	case "<==>", "<=!=>":
		return boolean(term.Eq(term.Eq(t.condition(left), t.condition(right)), term.Truth(e.Name == "<==>")))
	}
	if isTypeValue(left) || isTypeValue(right) {
		return boolean(t.compareTypes(e))
	}
	a := t.expression(left)
	if e.Name != "==" && e.Name != "!=" && e.Name != "+" {
		a = t.unbox(a, left)
	}
	if hasEffects(right) {
		a = t.pinned(a)
	}
	first := t.evaluated(a, left)
	b := t.expression(right)
	if !b.Type.IsReference() || e.Name == "+" && !b.Type.Is("java.lang.String") {
		a = t.unboxInTurn(first)
	}
	return t.operate(e.Name, a, b, e)
}

var bitwise = map[string]term.Op{"&": term.OpBitAnd, "|": term.OpBitOr, "^": term.OpBitXor}

// operate applies an operator that evaluates both its operands, e.Args.
func (t *translator) operate(op string, a, b value, e *ast.Expr) value {
	equality := op == "==" || op == "!="
	switch {
	case a.Type.Kind == resolve.Void || b.Type.Kind == resolve.Void:
		t.wrong(e.Span, "an operand of `%s` has no value", op)
	case op == "+" && (a.Type.Is("java.lang.String") || b.Type.Is("java.lang.String")):
		return t.concatenate(a, b, e)
	case equality && (a.Type.IsReference() && b.Type.IsReference() || a.Type.Kind == resolve.Table && a.Sort == b.Sort):
		if t.Concrete && t.spec == nil && (a.Type.Unboxed() != a.Type || t.boxes && t.world.MayBeBox(a.Type.Roughly())) && b.Type.Kind != resolve.Null {
			t.noRealRun() // the JVM shares some boxes
		}
		if a.Op == term.OpApply && b.Op == term.OpApply && t.creating[a.Decl.ID] && t.creating[b.Decl.ID] {
			t.unsupported(e.Span, "comparing objects that an annotation creates")
		}
		return boolean(term.Eq(term.Eq(a.Term, b.Term), term.Truth(op == "==")))
	}
	a, b = t.unbox(a, e.Args[0]), t.unbox(b, e.Args[len(e.Args)-1])
	integral := a.Type.IsIntegral() && b.Type.IsIntegral()
	switch {
	case a.Type.Kind == resolve.Boolean && b.Type.Kind == resolve.Boolean:
		if result := logical(op, a.Term, b.Term); result != nil {
			return boolean(result)
		}
	case integral && (op == "<<" || op == ">>" || op == ">>>"):
		return t.shift(op, a, b, e)
	case integral:
		if result := t.integers(op, a.Term, b.Term, promoted(a.Type, b.Type), e); result.Term != nil {
			return result
		}
	case a.Type.IsNumeric() && b.Type.IsNumeric():
		of := promoted(a.Type, b.Type)
		if result := floats(op, numeric(a, of).Term, numeric(b, of).Term, of); result.Term != nil {
			return result
		}
	}
	t.wrong(e.Span, "`%s` cannot be applied to a %s and a %s", op, a.Type, b.Type)
	return value{}
}

func logical(op string, a, b *term.Term) *term.Term {
	switch op {
	case "&":
		return term.And(a, b)
	case "|":
		return term.Or(a, b)
	case "==":
		return term.Eq(a, b)
	case "!=", "^":
		return term.Not(term.Eq(a, b))
	}
	return nil
}

func (t *translator) integers(op string, a, b *term.Term, of *resolve.Type, e *ast.Expr) value {
	switch op {
	case "==", "!=":
		return boolean(term.Eq(term.Eq(a, b), term.Truth(op == "==")))
	case "<":
		return boolean(term.Lt(a, b))
	case "<=":
		return boolean(term.Le(a, b))
	case ">":
		return boolean(term.Lt(b, a))
	case ">=":
		return boolean(term.Le(b, a))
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
			return value{term.Rem(a, b), of}
		}
		if r := JavaRange(of); t.arithmetic == Checked && t.spec == nil && r.Bits > 0 {
			if safe := term.Not(term.And(term.Eq(a, term.Big(r.Min())), term.Eq(b, term.Number(-1)))); !safe.IsTrue() {
				t.demand(rules.Overflow, e.Span, safe, "may not fit in "+of.Name)
			}
			return value{term.Div(a, b), of}
		}
		return t.inRange(term.Div(a, b), of, e)
	}
	return value{}
}

// shift follows the JLS in every mode; only a \bigint is shifted without bound.
func (t *translator) shift(op string, a, b value, e *ast.Expr) value {
	of := promoted(a.Type, a.Type)
	r := JavaRange(of)
	if r.Bits == 0 {
		t.unsupported(e.Span, "a shift of a \\bigint")
	}
	distance := term.Wrap(b.Term, term.Range{Bits: uint16(big.NewInt(int64(r.Bits)).BitLen()), NonNegative: true})
	switch op {
	case "<<":
		return value{term.Wrap(term.Shift(term.OpShiftLeft, a.Term, distance), r), of}
	case ">>":
		if t.arithmetic != Unbounded {
			a.Term = term.Wrap(a.Term, r)
		}
		return value{term.Shift(term.OpShiftRight, a.Term, distance), of}
	}
	unsigned := term.Wrap(a.Term, term.Range{Bits: r.Bits + 1, NonNegative: true})
	return value{term.Wrap(term.Shift(term.OpShiftRight, unsigned, distance), r), of}
}

func floats(op string, a, b *term.Term, of *resolve.Type) value {
	switch op {
	case "<", "<=", "==":
		return boolean(term.FloatOp(op, term.Bool, a, b))
	case ">", ">=":
		return boolean(term.FloatOp("<"+op[1:], term.Bool, b, a))
	case "!=":
		return boolean(term.Not(term.FloatOp("==", term.Bool, a, b)))
	case "+", "-", "*", "/":
		return value{term.FloatOp(op, a.Sort.Base, a, b), of}
	case "%":
		if a.IsConst() && b.IsConst() {
			return value{term.Floating(a.Sort.Base, math.Mod(a.Float64(), b.Float64())), of}
		}
		return value{term.Apply(&term.Decl{ID: "remainder " + of.Name, Display: "remainder", Sort: a.Sort}, a, b), of}
	}
	return value{}
}
