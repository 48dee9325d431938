package typecheck

import (
	"slices"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/types"
)

func (c *checker) unary(e *ast.Expr, r *Expr) *types.Type {
	if e.Name == "!" {
		x := c.condition(e.X)
		if holds, known := x.Constant.(bool); known {
			r.Constant = !holds
		}
		r.whenTrue, r.whenFalse = x.whenFalse, x.whenTrue
		return booleanType
	}
	x := c.value(e.X)
	plain := x.Type.Unboxed()
	switch {
	case plain.IsHidden():
		return plain
	case !plain.IsNumeric() || e.Name == "~" && !plain.IsIntegral():
		return c.hiddenBy(c.wrong(e.Span, "`%s` cannot be applied to a %s", e.Name, plain))
	}
	x.Converted = promoted(plain)
	r.Constant = c.inRange(foldUnary(e.Name, x.Constant), x.Converted)
	return x.Converted
}

// connective is an operator on conditions.
type connective struct {
	holds func(a, b bool) bool
	// The right operand is evaluated only if the left one has the value needed. Then the whole has the value
	// decided only if the right one has the value right, so the patterns of both have matched.
	shortCircuits, needed, right, decided bool
}

var connectives = map[string]connective{
	"&&":    {func(a, b bool) bool { return a && b }, true, true, true, true},
	"||":    {func(a, b bool) bool { return a || b }, true, false, false, false},
	"==>":   {func(a, b bool) bool { return !a || b }, true, true, false, false},
	"<==":   {func(a, b bool) bool { return a || !b }, true, false, true, false},
	"<==>":  {holds: func(a, b bool) bool { return a == b }},
	"<=!=>": {holds: func(a, b bool) bool { return a != b }},
}

// binds lists the variables that a condition's patterns bind when it has a value.
func (r *Expr) binds(when bool) []*Local {
	if when {
		return r.whenTrue
	}
	return r.whenFalse
}

func (c *checker) binary(e *ast.Expr, r *Expr) *types.Type {
	op, isConnective := connectives[e.Name]
	if !isConnective {
		return c.operate(e.Name, c.value(e.Args[0]), c.value(e.Args[1]), e, r)
	}
	left := c.condition(e.Args[0])
	if op.shortCircuits {
		c = c.withIn(e.Args[1].Span, left.binds(op.needed))
	}
	right := c.condition(e.Args[1])
	if both := slices.Concat(left.binds(op.needed), right.binds(op.right)); op.shortCircuits && op.decided {
		r.whenTrue = both
	} else if op.shortCircuits {
		r.whenFalse = both
	}
	a, knownLeft := left.Constant.(bool)
	if b, known := right.Constant.(bool); known && knownLeft {
		r.Constant = op.holds(a, b)
	}
	return booleanType
}

// withIn brings variables into scope for a span.
func (c *checker) withIn(span ast.Span, locals []*Local) *checker {
	inner := c.with(locals...)
	if inner != c {
		inner.mark(span)
	}
	return inner
}

type operatorKind uint8

const (
	arithmetic operatorKind = iota
	bitwise
	shift
	ordering
	equality
	subtyping
)

var operatorKinds = map[string]operatorKind{
	"&": bitwise, "|": bitwise, "^": bitwise, "<<": shift, ">>": shift, ">>>": shift,
	"<": ordering, "<=": ordering, ">": ordering, ">=": ordering, "==": equality, "!=": equality,
	"<:": subtyping, "<:=": subtyping,
}

// operate applies an operator that evaluates both its operands.
func (c *checker) operate(op string, a, b *Expr, e *ast.Expr, r *Expr) *types.Type {
	if t := c.operateOnValues(op, a, b, e, r); t != nil {
		return t
	}
	kind := operatorKinds[op]
	var f *Fault
	switch {
	case a.Type.Kind == types.Void || b.Type.Kind == types.Void:
		f = c.wrong(e.Span, "an operand of `%s` has no value", op)
	case op == "+" && (isString(a.Type) || isString(b.Type)):
		r.Constant = concatenated(a, b)
		return c.World.Lang("String")
	case a.Type.IsHidden():
		f = a.Fault
	case b.Type.IsHidden():
		f = b.Fault
	case a.Type.Kind == types.LocSet && b.Type.Kind == types.LocSet && setOperators[op] != nil:
		return setOperators[op]
	case kind >= equality && comparesAsIs(kind, a.Type, b.Type):
		r.Constant = fold(op, a.Constant, b.Constant, a.Type)
		return booleanType
	case a.Type.Kind == types.Tag || b.Type.Kind == types.Tag:
		f = c.unmodelled(e.Span, "this comparison of types")
	default:
		if of := operationType(kind, a.Type.Unboxed(), b.Type.Unboxed()); of != nil {
			return c.operateOn(op, a, b, of, r)
		}
		f = c.wrong(e.Span, "`%s` cannot be applied to a %s and a %s", op, a.Type.Unboxed(), b.Type.Unboxed())
	}
	if r.blame(f); kind >= ordering {
		return booleanType
	}
	return c.hiddenBy(f)
}

// comparesAsIs reports whether two values are compared without a conversion: references, tables or types.
func comparesAsIs(kind operatorKind, a, b *types.Type) bool {
	return a.Kind == types.Tag && b.Kind == types.Tag ||
		kind == equality && (a.IsReference() && b.IsReference() || sameTable(a, b))
}

// operationType is the primitive type in which an operation is done, or nil.
func operationType(kind operatorKind, a, b *types.Type) *types.Type {
	switch integral := a.IsIntegral() && b.IsIntegral(); {
	case a.Kind == types.Boolean && b.Kind == types.Boolean && (kind == bitwise || kind == equality):
		return booleanType
	case kind == shift && integral:
		return promoted(a)
	case kind == bitwise && integral:
		return promoted(a, b)
	case kind != shift && kind != bitwise && kind != subtyping && a.IsNumeric() && b.IsNumeric():
		return promoted(a, b)
	}
	return nil
}

func (c *checker) operateOn(op string, a, b *Expr, of *types.Type, r *Expr) *types.Type {
	if a.Converted, b.Converted = of, of; operatorKinds[op] == shift {
		b.Converted = promoted(b.Type.Unboxed())
	}
	r.Constant = c.inRange(fold(op, widened(a.Constant, of), widened(b.Constant, b.Converted), of), of)
	if operatorKinds[op] >= ordering {
		return booleanType
	}
	return of
}
