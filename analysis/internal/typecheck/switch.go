package typecheck

import (
	"slices"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/types"
)

func (c *checker) switchExpression(x *operand) {
	inner := c.fork()
	inner.yields = &x.parts
	inner.switchOn(x.expr.Body, true)
}

func (c *checker) yield(e *ast.Expr) {
	if c.yields == nil {
		c.value(e).blame(c.wrong(e.Span, "`yield` is outside a switch expression"))
		return
	}
	result := c.operand(e)
	*c.yields = append(*c.yields, result)
}

func isPattern(e *ast.Expr) bool { return e.Kind == ast.TypePattern || e.Kind == ast.RecordPattern }

func needsObject(label *ast.Expr) bool {
	return isPattern(label) || label.Kind == ast.Literal && label.Name == "null"
}

func (c *checker) switchOn(s *ast.Stmt, isExpression bool) {
	selector := c.value(s.X)
	onObjects := slices.ContainsFunc(s.Arms, func(arm *ast.Arm) bool {
		return slices.ContainsFunc(arm.Labels, needsObject)
	})
	if plain := selector.Type.Unboxed(); !plain.IsReference() && !onObjects {
		selector.Converted = plain
	}
	for i, arm := range s.Arms {
		span := ast.Span{Start: arm.Head.Start, End: s.Span.End}
		if i+1 < len(s.Arms) {
			span.End = s.Arms[i+1].Head.Start
		}
		inner := c
		for _, label := range arm.Labels {
			inner = inner.with(c.label(label, selector.Type)...)
		}
		if inner.mark(span); arm.Guard != nil {
			inner = inner.withIn(ast.Span{Start: arm.Head.End, End: span.End}, inner.condition(arm.Guard).whenTrue)
		}
		if isExpression && arm.Arrow && len(arm.Body) > 0 && arm.Body[len(arm.Body)-1].Kind == ast.Evaluate {
			last := len(arm.Body) - 1
			inner.statements(arm.Body[:last], span).yield(arm.Body[last].X)
			continue
		}
		inner.statements(arm.Body, span)
		for _, declaration := range arm.Body { // variables stay in scope in later arms, and labels do not
			for _, v := range declaration.Vars {
				if declaration.Kind == ast.Local {
					c = c.with(c.locals[v])
				}
			}
		}
	}
}

// label checks a case label, and lists the variables that it binds.
func (c *checker) label(e *ast.Expr, selector *types.Type) []*Local {
	if isPattern(e) {
		return c.pattern(e, selector)
	}
	enum := selector.Upper()
	mayBeEnum := enum.Kind == types.Unknown || enum.Kind == types.Object && enum.Class.Decl.Kind == "enum"
	if e.Kind == ast.Name && mayBeEnum {
		r := &Expr{}
		c.exprs[e] = r
		c.settle(e, r, c.selected(e, r, &Expr{Type: enum, Class: enum.Class}))
		return nil
	}
	r := c.value(e)
	isEnumConstant := r.Field != nil && r.Field.Ordinal >= 0
	switch plain := selector.Unboxed(); {
	case r.Fault != nil || isEnumConstant || needsObject(e):
	case r.Constant == nil:
		r.blame(c.unmodelled(e.Span, "the case label `%s`", c.text(e.Span)))
	default:
		c.convert(e, r, plain)
	}
	return nil
}
