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

// converted evaluates an expression, and converts its value as its context does.
func (t *translator) converted(e *ast.Expr) value {
	v := t.expression(e)
	if to := t.info.Of(e).Converted; to != nil {
		return t.convert(v, to, e.Span)
	}
	return v
}

// as evaluates an expression for a place of a type, which the type checker has found it to fit.
func (t *translator) as(e *ast.Expr, of *types.Type) value {
	if of.Kind == types.LocSet {
		return locationSet(t.setOf(e))
	}
	return t.convert(t.expression(e), of, e.Span)
}

func (t *translator) unbox(v value, span ast.Span) value {
	primitive := v.Type.Unboxed()
	if primitive == v.Type {
		return v
	}
	t.require(rules.NullValue, span, notNull(v.Term), "may be null")
	if t.spec == nil {
		t.keepStaticType(v)
	}
	return value{term.Select(t.ghost(v.Type, "value"), v.Term), primitive}
}

// box gives some object with the value: the JVM may or may not reuse one.
func (t *translator) box(v value) value {
	of := t.program.Boxed(v.Type)
	heap := t.ghost(of, "value")
	var object *term.Term
	switch {
	case t.spec != nil:
		boxing := &term.Decl{ID: "box " + of.String(), Display: of.String() + ".valueOf", Sort: arithmetic.SortOf(of)}
		if t.moment != nil {
			boxing.ID = t.unique(boxing.ID)
		}
		object, t.creating[boxing.ID] = t.atMoment(boxing, v.Term), true
	case t.Concrete:
		object, t.boxes, t.again = t.allocate(of).Term, true, true // an earlier comparison may meet it, in a loop
		t.initialize(heap, object, v.Term)
		return value{object, of}
	default:
		v = t.pinned(v)
		t.emit(&rules.Havoc{})
		object = t.arbitrary("box", of).Term
	}
	holds := term.And(notNull(object), term.Eq(term.Select(heap, object), v.Term))
	if t.TestsTypes() {
		holds = term.And(holds, t.MemberOf(object, of))
	}
	if v.Type.IsIntegral() {
		holds = term.Implies(arithmetic.Range(v.Type).Contains(v.Term), holds)
	}
	t.fact(holds)
	return value{object, of}
}

// numeric converts between primitive types as a cast does.
func numeric(v value, to *types.Type) value { return value{arithmetic.Cast(v.Term, v.Type, to), to} }

// widen keeps an integer's value, which in an annotation may lie outside its type.
func widen(v value, to *types.Type) value {
	if v.Type.IsIntegral() && to.IsIntegral() || !to.IsNumeric() {
		return value{v.Term, to}
	}
	return numeric(v, to)
}

// convert boxes, unboxes or widens a value. A narrowing that needs no cast keeps the value.
func (t *translator) convert(v value, to *types.Type, span ast.Span) value {
	switch from := v.Type; {
	case from.Kind == types.Any || to.Kind == types.Any:
		return t.convertElement(v, to, nil)
	case from.IsReference() && to.IsReference():
		if from.Erasure() != to.Erasure() {
			t.keepStaticType(v)
		}
		return value{v.Term, to}
	case to.IsReference() && t.program.Boxed(from) != from:
		if primitive := to.Unboxed(); primitive != to {
			v = t.convert(v, primitive, span)
		}
		return value{t.box(v).Term, to}
	case from.Unboxed() != from:
		return t.convert(t.unbox(v, span), to, span)
	case from.IsNumeric() && to.IsNumeric() && (from.IsIntegral() || !to.IsIntegral()):
		t.requireReal(v, to, span)
		return widen(v, to)
	case from.Kind == to.Kind && arithmetic.SortOf(from) == arithmetic.SortOf(to):
		return value{v.Term, to}
	}
	t.wrong(span, "`%s` is a %s, but a %s is needed", t.text(span), v.Type, to)
	return v
}

func (t *translator) cast(e *ast.Expr) value {
	v, to := t.expression(e.X), t.typeOf(e.Type)
	if e.Name == "non_null" && v.Type.IsReference() {
		t.demand(rules.NullValue, e.Span, notNull(v.Term), "is not nullable, but may be null")
	}
	switch {
	case v.Type.Kind == types.Any:
		return t.convertElement(v, to, e)
	case to.IsReference() && v.Type.IsReference():
		return t.downcast(v, to, e)
	case to.IsReference():
		return t.convert(v, to, e.X.Span)
	case v.Type.IsReference() && v.Type.Unboxed() == v.Type:
		box := t.program.Boxed(to)
		t.require(rules.Cast, e.Span, term.Or(term.Eq(v.Term, term.Null), t.instanceOf(v, box, e.Span)), "may fail")
		v.Type = box
	}
	switch v = t.unbox(v, e.X.Span); {
	case !v.Type.IsNumeric() || !to.IsNumeric():
		return t.convert(v, to, e.X.Span)
	case t.spec == nil && t.mode == Unbounded && types.Widens(v.Type, to):
		t.requireReal(v, to, e.Span)
		return widen(v, to)
	}
	t.requireReal(v, to, e.Span)
	return numeric(v, to)
}

func (t *translator) downcast(v value, to *types.Type, e *ast.Expr) value {
	targets := []*types.Type{to}
	if to.Kind == types.Intersection {
		targets = to.Args
	}
	for _, target := range targets {
		if types.IsSubtype(v.Type, target) {
			continue
		}
		is := t.instanceOf(v, target, e.Span)
		t.require(rules.Cast, e.Span, term.Or(term.Eq(v.Term, term.Null), is), "may fail")
		if target.Kind == types.Object && target.Class.Decl.Kind == "enum" { // an instance is one of the constants
			t.fact(term.Implies(term.And(t.exists(v.Term), is), t.wellTyped(value{v.Term, target})))
		}
		if t.spec != nil { // facts follow from static types, so no value may belie its type, even where the cast fails
			isInstance := func(some value) *term.Term { return t.instanceOf(some, target, e.Span) }
			return value{term.Ite(is, v.Term, t.failedCast(v, target, isInstance)), target}
		}
	}
	t.keepStaticType(v)
	return value{v.Term, to}
}

// constant is the term of a constant expression's value.
func (t *translator) constant(c typecheck.Constant, of *types.Type) value {
	switch c := c.(type) {
	case bool:
		return boolean(term.Truth(c))
	case *big.Int:
		return value{term.Big(c), of}
	case float64:
		return value{term.Floating(arithmetic.SortOf(of).Base, c), of}
	}
	return t.stringLiteral(c.([]uint16))
}

func (t *translator) literal(e *ast.Expr, meaning *typecheck.Expr) value {
	switch meaning.Type.Kind {
	case types.Null:
		return value{term.Null, meaning.Type}
	case types.Char:
		return value{term.Spelling(meaning.Constant.(*big.Int), e.Name), meaning.Type}
	}
	return t.constant(meaning.Constant, meaning.Type)
}
