package typecheck

import (
	"slices"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/types"
)

// frameWords name no location of the heap, or all. Their type is void.
var frameWords = []string{`\nothing`, `\strictly_nothing`, `\everything`, `\not_specified`, `\count`, `\index`}

func isFrameWord(e *ast.Expr) bool {
	return e.Kind == ast.Builtin && slices.Contains(frameWords, e.Name) && len(e.Args) == 0
}

// location checks an item of a frame.
func (c *checker) location(e *ast.Expr) {
	if isComputed(e) && !isFrameWord(e.Unparenthesized()) {
		c.computedFrame(e)
		return
	}
	r := &Expr{}
	c.exprs[e] = r
	c.settle(e, r, c.locationType(e, r))
}

func (c *checker) locationType(e *ast.Expr, r *Expr) *types.Type {
	switch e.Kind {
	case ast.Paren:
		c.location(e.X)
		return c.exprs[e.X].Type
	case ast.Builtin:
		return voidType
	case ast.This:
		return c.self(e, r)
	case ast.OtherExpr:
		return c.standalone(e, r)
	case ast.Index, ast.Slice:
		array := c.objects(e.X).Type.Upper()
		if c.limits(e); array.Kind == types.Array {
			return array.Elem
		}
		return c.unless(array, func() *Fault { return c.wrong(e.X.Span, "`%s` is not an array", c.text(e.X.Span)) })
	case ast.AllFields:
		owner := c.objects(e.X).Type
		if owner.Upper().Kind == types.Object || owner.Upper().Kind == types.Array {
			return voidType
		}
		return c.unless(owner, func() *Fault { return c.unmodelled(e.Span, "the fields of a %s", owner) })
	case ast.Field:
		return c.selected(e, r, c.objects(e.X))
	case ast.Name:
		return c.place(e, r)
	}
	return c.giveUp(e, c.wrong(e.Span, "`%s` is not a location", c.text(e.Span)))
}

// unless hides a type by a new fault, unless that of an operand is hidden already.
func (c *checker) unless(operand *types.Type, fault func() *Fault) *types.Type {
	if operand.IsHidden() {
		return operand
	}
	return c.hiddenBy(fault())
}

// objects checks the owner of a location: a class, a value, or a range of an array's elements.
func (c *checker) objects(e *ast.Expr) *Expr {
	if e.Unparenthesized().Kind != ast.Slice {
		return c.qualifier(e)
	}
	r := &Expr{}
	if c.exprs[e] = r; e.Kind == ast.Paren {
		c.settle(e, r, c.objects(e.X).Type)
		return r
	}
	array := c.value(e.X).Type.Upper()
	if c.limits(e); array.Kind == types.Array && array.Elem.IsReference() {
		c.settle(e, r, array.Elem)
		return r
	}
	c.settle(e, r, c.unless(array, func() *Fault {
		return c.wrong(e.Span, "the elements of `%s` are not objects", c.text(e.X.Span))
	}))
	return r
}

func (c *checker) limits(e *ast.Expr) {
	for _, limit := range e.Args {
		if limit != nil {
			c.assigned(limit, bigintType)
		}
	}
}
