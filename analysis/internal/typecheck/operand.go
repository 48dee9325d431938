package typecheck

import (
	"slices"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/types"
)

// operand is an expression that is checked as far as it can be without a target type. One that needs none is done.
// Any other is a generic call, a function, or else has its parts as values: parentheses, a conditional or a switch.
type operand struct {
	*Expr
	at       *checker
	expr     *ast.Expr
	done     bool
	call     *invocation
	function *function
	parts    []*operand
}

// ofType is a value of which only the type is known.
func ofType(t *types.Type) *operand { return &operand{Expr: &Expr{Type: t}, done: true} }

func (c *checker) operands(exprs []*ast.Expr) (all []*operand) {
	for _, e := range exprs {
		all = append(all, c.operand(e))
	}
	return all
}

func (c *checker) operand(e *ast.Expr) *operand {
	x := &operand{Expr: c.exprs[e], at: c, expr: e}
	if x.done = x.Expr != nil; x.done { // clauses and chains of comparisons share nodes
		return x
	}
	x.Expr = &Expr{}
	c.exprs[e] = x.Expr
	if t := c.ofCollection(e, x.Expr); t != nil {
		x.is(t)
		return x
	}
	switch e.Kind {
	case ast.Paren:
		if x.parts = []*operand{c.operand(e.X)}; x.parts[0].done {
			x.finish(nil)
		}
	case ast.Conditional:
		c.conditional(x)
	case ast.SwitchExpr:
		c.switchExpression(x)
	case ast.Call:
		c.call(x)
	case ast.New:
		c.creation(x)
	case ast.Lambda:
		c.lambda(x)
	case ast.MethodRef:
		c.reference(x)
	case ast.ArrayInit:
	default:
		x.is(c.standalone(e, x.Expr))
	}
	return x
}

// is ends the checking of an operand.
func (x *operand) is(t *types.Type) {
	x.done = true
	x.at.settle(x.expr, x.Expr, t)
}

// finish checks the rest of an operand, for a target type or for none.
func (x *operand) finish(target *types.Type) {
	switch {
	case x.done:
	case x.call != nil:
		x.call.finish(target)
	case x.function != nil:
		x.finishFunction(target)
	case x.expr.Kind == ast.ArrayInit:
		x.is(x.at.arrayInitializer(x.expr, target))
	case x.expr.Kind == ast.Paren:
		inner := x.parts[0]
		inner.finish(target)
		x.Constant, x.whenTrue, x.whenFalse = inner.Constant, inner.whenTrue, inner.whenFalse
		x.is(inner.Type)
	default:
		x.finishChoice(target)
	}
}

// assign finishes an operand, and converts it as an assignment or a call does.
func (x *operand) assign(target *types.Type) {
	x.finish(target)
	x.at.convert(x.expr, x.Expr, target)
}

// leaves lists the operands that give an operand its value.
func (x *operand) leaves() []*operand {
	if x.done || x.call != nil || x.function != nil {
		return []*operand{x}
	}
	var all []*operand
	for _, part := range x.parts {
		all = append(all, part.leaves()...)
	}
	return all
}

// hiddenIn is the type of the first value among some operands that a fault hides, or nil.
func hiddenIn(operands ...*operand) *types.Type {
	for _, x := range operands {
		leaves := x.leaves()
		if i := slices.IndexFunc(leaves, func(leaf *operand) bool {
			return leaf.done && leaf.Type.IsHidden()
		}); i >= 0 {
			return leaves[i].Type
		}
	}
	return nil
}

// value checks an expression that has no target type.
func (c *checker) value(e *ast.Expr) *Expr {
	x := c.operand(e)
	x.finish(nil)
	return x.Expr
}

// assigned checks an expression whose value is converted to a type.
func (c *checker) assigned(e *ast.Expr, to *types.Type) *Expr {
	x := c.operand(e)
	x.assign(to)
	return x.Expr
}

func (c *checker) condition(e *ast.Expr) *Expr { return c.assigned(e, booleanType) }
