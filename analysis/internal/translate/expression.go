package translate

import (
	"cmp"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/typecheck"
	"loopscope/analysis/internal/types"
)

// expression evaluates an expression, without the conversion that its context makes.
func (t *translator) expression(e *ast.Expr) value {
	t.meter.Spend(1)
	meaning := t.meaning(e)
	v := t.totally(func() value { return t.evaluate(e, meaning) })
	if meaning.Type.IsReference() && v.Type.IsReference() && !types.IsSubtype(v.Type, meaning.Type) {
		v.Type = meaning.Type
	}
	return v
}

func (t *translator) evaluate(e *ast.Expr, meaning *typecheck.Expr) value {
	if e.Target() != nil {
		return t.assignment(e)
	}
	if meaning.Operation != nil {
		return t.operation(e, meaning)
	}
	switch e.Kind {
	case ast.Literal:
		return t.literal(e, meaning)
	case ast.Paren:
		return t.expression(e.X)
	case ast.Name, ast.Field, ast.Index:
		if meaning.Constant != nil {
			t.names[e.Name] = true
			return t.constant(meaning.Constant, meaning.Type)
		}
		return t.load(t.place(e))
	case ast.This:
		return t.self(e, meaning)
	case ast.Super:
		return value{t.self(e, meaning).Term, meaning.Type}
	case ast.Call:
		return t.call(e, true)
	case ast.New:
		t.checkCreation(e)
		return t.creation(e)
	case ast.NewArray:
		t.checkCreation(e)
		return t.arrayCreation(e)
	case ast.ArrayInit:
		t.checkCreation(e)
		return t.arrayLiteral(e, meaning.Type)
	case ast.Unary:
		return t.unary(e)
	case ast.Binary:
		return t.binary(e)
	case ast.Conditional:
		return t.conditional(e, meaning.Type)
	case ast.Cast:
		return t.cast(e)
	case ast.InstanceOf:
		return t.typeTest(e)
	case ast.SwitchExpr:
		return t.switchExpression(e, meaning.Type)
	case ast.Lambda, ast.MethodRef:
		return t.functionValue(e, meaning.Function)
	case ast.ClassLiteral:
		return t.classLiteral(e, meaning.Type)
	case ast.Builtin, ast.Quantifier, ast.Let, ast.AllFields, ast.Slice:
		return t.specOnly(e)
	case ast.OtherExpr:
		t.unsupported(e.Span, "%s", e.Name)
	}
	t.wrong(e.Span, "`%s` is not a value", t.text(e.Span))
	return value{}
}

func hasEffects(exprs ...*ast.Expr) bool {
	for _, e := range exprs {
		if ast.AnyExpr(e, func(e *ast.Expr) bool {
			return e.Target() != nil || e.Kind == ast.Call || e.Kind == ast.New || e.Kind == ast.SwitchExpr ||
				e.Kind == ast.RecordPattern
		}) {
			return true
		}
	}
	return false
}

// operand evaluates an expression whose value is used only after some others have been evaluated.
func (t *translator) operand(e *ast.Expr, later ...*ast.Expr) value {
	v := t.converted(e)
	if t.spec == nil && hasEffects(later...) {
		return t.pinned(v)
	}
	return v
}

func (t *translator) assignment(e *ast.Expr) value {
	if t.spec != nil {
		t.wrong(e.Span, "an annotation must not change anything; did you mean `==`?")
	}
	if e.Name != "=" {
		return t.update(e)
	}
	target := t.place(e.Target(), e.Args[1])
	v := t.converted(e.Args[1])
	if target.local == nil {
		v = t.pinned(v)
	}
	t.access(target)
	if t.store(target, v); target.local != nil {
		return target.local.value
	}
	return v
}

// update translates a compound assignment, an increment or a decrement.
func (t *translator) update(e *ast.Expr) value {
	target := t.place(e.Target(), e.Args[min(1, len(e.Args)):]...)
	old := t.pinned(t.load(target))
	v := t.updated(e, old)
	if plain := target.of.Unboxed(); plain.IsNumeric() && v.Type.IsNumeric() && plain.Kind != v.Type.Kind {
		v = numeric(v, plain)
	}
	v = t.pinned(t.convert(v, target.of, e.Span))
	if t.store(target, v); e.Kind == ast.Postfix {
		return old
	}
	return v
}

// updated is the result of an update's operation on the target's old value.
func (t *translator) updated(e *ast.Expr, old value) value {
	operand := cmp.Or(e.X, e.Target())
	if e.Kind == ast.Assignment {
		operand = e.Args[0]
	}
	if of := cmp.Or(t.info.Of(operand).Converted, t.info.Of(e.Target()).Converted); of != nil {
		old = t.pinned(t.convert(old, of, e.Target().Span))
	}
	op := e.Name[:len(e.Name)-1]
	if e.Kind == ast.Assignment {
		return t.operate(op, old, t.converted(e.Args[1]), e)
	}
	return t.operate(op, old, widen(value{one, intType}, old.Type), e)
}
