package typecheck

import (
	"slices"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/types"
)

// convert records the conversion of an assignment or an argument.
func (c *checker) convert(e *ast.Expr, r *Expr, to *types.Type) {
	if to.IsHidden() || to.Kind == types.Other {
		return
	}
	if r.Converted = to; !r.Type.IsHidden() && !c.converts(r, to) {
		r.blame(c.mismatch(e, r.Type, to))
	}
}

func (c *checker) mismatch(e *ast.Expr, from, to *types.Type) *Fault {
	return c.wrong(e.Span, "`%s` is a %s, but a %s is needed", c.text(e.Span), from, to)
}

// converts compares erasures: type arguments change no value, and javac is the judge of those.
func (c *checker) converts(r *Expr, to *types.Type) bool {
	switch from := r.Type; {
	case from.Kind == types.Void || to.Kind == types.Void:
		return false
	case isMathematical(from) || isMathematical(to):
		return convertsValue(from, to)
	case from.IsReference() && to.IsReference():
		return mayBeSubtype(from, to)
	case to.IsReference():
		if plain := to.Unboxed(); plain != to && (c.annotation || plain.Kind < types.Int) {
			return c.converts(r, plain)
		}
		boxed := c.World.Boxed(from)
		return boxed != from && mayBeSubtype(boxed, to)
	case from.Kind == types.Table || to.Kind == types.Table:
		return sameTable(from, to)
	}
	from := r.Type.Unboxed()
	return types.Widens(from, to) || narrowsAsConstant(r, to) || c.annotation && from.IsIntegral() && to.IsIntegral()
}

// mayBeSubtype allows for classes that are not found, and for the interfaces that a sketch leaves out.
func mayBeSubtype(from, to *types.Type) bool {
	if upper := to.Upper(); upper.Kind == types.Object && upper.Class.IsInterface() && isUncertain(from) {
		return true
	}
	return types.IsSubtype(from, to) || to.IsVague() || slices.ContainsFunc(from.Bounds(), (*types.Type).IsVague)
}

// isUncertain reports whether a type may have supertypes that are not seen.
func isUncertain(t *types.Type) bool {
	return slices.ContainsFunc(t.Bounds(), func(bound *types.Type) bool {
		return bound.IsVague() || bound.Kind == types.Array && isUncertain(bound.Elem) ||
			bound.Kind == types.Object && slices.ContainsFunc(bound.Class.Ancestors(), func(class *types.Class) bool {
				return class.IsSketch() && class.Name != "java.lang.Object"
			})
	})
}

// sameTable reports whether two tables hold the same kind of value.
func sameTable(a, b *types.Type) bool {
	if a.Kind != types.Table || b.Kind != types.Table {
		return false
	}
	a, b = a.Elem, b.Elem
	return sameTable(a, b) || a.IsIntegral() && b.IsIntegral() || a.IsReference() && b.IsReference() ||
		a.Kind == b.Kind && a.Kind != types.Table
}

// narrowsAsConstant reports whether a value is a constant, no wider than int, that fits a type (JLS 5.2).
func narrowsAsConstant(r *Expr, to *types.Type) bool {
	return r.Type.IsIntegral() && r.Type.Kind <= types.Int && to.IsIntegral() && fits(r.Constant, to)
}

func (c *checker) cast(e *ast.Expr, r *Expr) *types.Type {
	to, x := c.typeOf(e.Type), c.operand(e.X)
	if inner := e.X.Unparenthesized(); inner.Kind == ast.Lambda || inner.Kind == ast.MethodRef {
		x.finish(to)
	} else if x.finish(nil); x.Call != nil && isSignaturePolymorphic(x.Call.Method) && x.Type.Is("java.lang.Object") {
		x.Type = to
	}
	switch {
	case x.Type.IsHidden() || to.Kind == types.Other:
		r.blame(x.Fault)
	case !c.casts(x.Expr, to):
		r.blame(c.mismatch(e.X, x.Type, to))
	case canBeConstant(to) && canBeConstant(x.Type) && to.IsReference() == x.Type.IsReference():
		r.Constant = converted(x.Constant, to)
	}
	return to.Capture()
}

func (c *checker) casts(r *Expr, to *types.Type) bool {
	from := r.Type.Unboxed()
	switch {
	case r.Type.IsReference() && to.IsReference(), from.IsNumeric() && to.IsNumeric():
		return true
	case from.IsReference() && from.Kind != types.Null:
		return c.World.Boxed(to) != to
	}
	return c.converts(r, to)
}

// promoted is the type of numeric promotion (JLS 5.6).
func promoted(operands ...*types.Type) *types.Type {
	kind := types.Int
	for _, t := range operands {
		kind = max(kind, t.Kind)
	}
	return types.Primitive(kind)
}
