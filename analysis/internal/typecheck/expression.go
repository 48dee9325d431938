package typecheck

import (
	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/types"
)

// standalone checks an expression that never has a target type. It gives the type, and leaves the rest in the record.
func (c *checker) standalone(e *ast.Expr, r *Expr) *types.Type {
	if e.Target() != nil {
		return c.assignment(e, r)
	}
	switch e.Kind {
	case ast.Literal:
		return c.literal(e, r)
	case ast.Name, ast.Field, ast.Index:
		return c.place(e, r).Capture()
	case ast.This, ast.Super:
		return c.self(e, r)
	case ast.NewArray:
		return c.arrayCreation(e)
	case ast.Unary:
		return c.unary(e, r)
	case ast.Binary:
		return c.binary(e, r)
	case ast.Cast:
		return c.cast(e, r)
	case ast.InstanceOf:
		return c.instanceOf(e, r)
	case ast.ClassLiteral:
		return c.classOf(c.boxedOrVoid(c.typeOf(e.Type).Erased()))
	case ast.Builtin:
		return c.builtin(e, r)
	case ast.AllFields, ast.Slice:
		return c.locationsAsValue(e, r)
	case ast.Quantifier:
		return c.inFormula().quantifier(e, r)
	case ast.Let:
		return c.inFormula().let(e.Vars).value(e.X).Type
	case ast.OtherExpr:
		return c.giveUp(e, c.unmodelled(e.Span, "%s", e.Name))
	}
	return c.giveUp(e, c.wrong(e.Span, "`%s` is not a value", c.text(e.Span)))
}

// giveUp hides the type of an expression, and checks its parts as values.
func (c *checker) giveUp(e *ast.Expr, f *Fault) *types.Type {
	for _, part := range append([]*ast.Expr{e.X}, e.Args...) {
		if part != nil && len(e.Vars) == 0 {
			c.apart(c.unit.text).qualifier(part)
		}
	}
	c.excuse(f, e)
	return c.hiddenBy(f)
}

func (c *checker) boxedOrVoid(t *types.Type) *types.Type {
	if t.Kind == types.Void {
		return c.World.Lang("Void")
	}
	return c.World.Boxed(t)
}

// classOf is Class<T>.
func (c *checker) classOf(t *types.Type) *types.Type {
	class := c.World.Lang("Class")
	if class.Kind != types.Object || len(class.Class.TypeParams()) != 1 || !t.IsReference() {
		return class
	}
	return &types.Type{Kind: types.Object, Class: class.Class, Args: []*types.Type{t}}
}

func (c *checker) arrayCreation(e *ast.Expr) *types.Type {
	of := c.typeOf(e.Type)
	for _, size := range e.Args {
		c.assigned(size, intType)
	}
	if e.X != nil {
		c.operand(e.X).finish(of)
	}
	return of
}

func (c *checker) arrayInitializer(e *ast.Expr, of *types.Type) *types.Type {
	element := of
	switch {
	case of != nil && of.Kind == types.Array:
		element = of.Elem
	case of == nil || !of.IsHidden():
		of = c.hiddenBy(c.unmodelled(e.Span, "an array initialiser here"))
		element = of
	}
	for _, each := range e.Args {
		c.assigned(each, element)
	}
	return of
}

func (c *checker) element(e *ast.Expr) *types.Type {
	array := c.value(e.X).Type.Upper()
	index := c.value(e.Args[0])
	if array.Kind != types.Table || !index.Type.IsReference() {
		c.convert(e.Args[0], index, c.indexType())
	}
	switch {
	case array.IsHidden():
		return array
	case array.Kind == types.Value:
		return c.hiddenBy(c.unmodelled(e.Span, "assigning an element of a %s", array))
	case array.Kind == types.Unknown:
		return c.hiddenBy(c.missing(e.Span, "an element of `%s`%s", c.text(e.X.Span), because(array)))
	case array.Kind != types.Array && array.Kind != types.Table:
		return c.hiddenBy(c.wrong(e.X.Span, "`%s` is not an array", c.text(e.X.Span)))
	}
	return array.Elem
}

func (c *checker) indexType() *types.Type {
	if c.annotation {
		return bigintType
	}
	return intType
}
