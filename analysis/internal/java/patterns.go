package java

import (
	"slices"

	"loopscope/analysis/internal/ast"
)

func (c *converter) instanceOf(n *node, e *ast.Expr) {
	e.Kind, e.X = ast.InstanceOf, c.expression(n.get("left"))
	switch {
	case n.get("pattern") != nil:
		e.Args = []*ast.Expr{c.pattern(n.get("pattern"))}
	case n.get("name") != nil:
		e.Args = []*ast.Expr{c.typePattern(c.typeOf(n.get("right")), n.get("name"))}
	default:
		e.Type = c.typeOf(n.get("right"))
		return
	}
	e.Type = e.Args[0].PatternType()
}

func (c *converter) pattern(n *node) *ast.Expr {
	switch {
	case n.first() == nil:
		return c.expression(nil)
	case n.kind == "pattern":
		return c.pattern(n.first())
	case n.kind == "record_pattern":
		e := &ast.Expr{Kind: ast.RecordPattern, Span: c.span(n), Type: c.typeOf(n.first())}
		for _, component := range n.ofKind("record_pattern_body").parts() {
			if !c.isAdded(component) {
				e.Args = append(e.Args, c.pattern(component))
			}
		}
		return e
	case len(n.parts()) == 1:
		return c.typePattern(&ast.Type{Name: "var", Span: c.span(n)}, n.first())
	}
	return c.typePattern(c.typeOf(n.first()), n.last())
}

func (c *converter) typePattern(of *ast.Type, name *node) *ast.Expr {
	v := &ast.Variable{Name: c.text(name), NameSpan: c.span(name), Type: of}
	v.Span = ast.Span{Start: c.source.prefixStart(of.Span.Start), End: v.NameSpan.End}
	v.Modifiers = slices.Concat(c.source.prefixes[of.Span.Start].modifiers, c.strays(v.NameSpan.Start))
	return &ast.Expr{Kind: ast.TypePattern, Span: v.Span, Vars: []*ast.Variable{v}}
}

func (c *converter) switchLabel(n *node, arm *ast.Arm) {
	for _, part := range n.children {
		switch {
		case part.kind == "guard":
			arm.Guard = c.expression(part.first())
		case part.kind == "pattern":
			if pattern := c.pattern(part); c.isAdded(part.first().first()) {
				arm.Labels = append(arm.Labels, pattern.Args...)
			} else {
				arm.Labels = append(arm.Labels, pattern)
			}
		case c.text(part) == "default": // the grammar takes that of `case null, default` for a name
			arm.Default = true
		case part.named:
			arm.Labels = append(arm.Labels, c.expression(part))
		}
	}
}
