package java

import (
	"strings"

	"loopscope/analysis/internal/ast"
)

func (c *converter) expressions(nodes []*node) (list []*ast.Expr) {
	for _, n := range nodes {
		list = append(list, c.expression(n))
	}
	return list
}

// unmarked strips what respelling has put around an expression.
func (c *converter) unmarked(n *node) *node {
	switch {
	case n == nil:
	case n.kind == "field_access" && c.isAdded(n.get("field")):
		return c.unmarked(n.get("object"))
	case n.kind == "parenthesized_expression" && c.isAdded(n.ofKind("(")):
		return c.unmarked(n.first())
	}
	return n
}

func (c *converter) expression(n *node) *ast.Expr {
	n = c.unmarked(n)
	e := &ast.Expr{Kind: ast.OtherExpr, Span: c.span(n)}
	named := func(kind ast.ExprKind, name *node) { e.Kind, e.Name, e.NameSpan = kind, c.text(name), c.span(name) }
	fields := func(names ...string) {
		for _, name := range names {
			e.Args = append(e.Args, c.expression(n.get(name)))
		}
	}
	if n == nil {
		e.Name = "this expression"
		return e
	}
	switch n.kind {
	case "identifier":
		named(ast.Name, n)
	case "this":
		e.Kind = ast.This
	case "super":
		e.Kind = ast.Super
	case "parenthesized_expression":
		e.Kind, e.X = ast.Paren, c.expression(n.first())
	case "binary_expression":
		named(ast.Binary, n.get("operator"))
		fields("left", "right")
	case "assignment_expression":
		named(ast.Assignment, n.get("operator"))
		fields("left", "right")
	case "unary_expression":
		named(ast.Unary, n.get("operator"))
		e.X = c.expression(n.get("operand"))
	case "update_expression":
		if named(ast.Unary, n.children[0]); n.children[0].named {
			named(ast.Postfix, n.children[len(n.children)-1])
		}
		if e.X = c.expression(n.first()); e.Kind == ast.Postfix {
			return tightened(e)
		}
	case "ternary_expression":
		e.Kind, e.X = ast.Conditional, c.expression(n.get("condition"))
		fields("consequence", "alternative")
	case "cast_expression":
		c.cast(n, e)
	case "instanceof_expression":
		c.instanceOf(n, e)
	case "array_access":
		e.Kind, e.X = ast.Index, c.expression(n.get("array"))
		fields("index")
	case "field_access":
		named(ast.Field, n.get("field"))
		switch e.X = c.receiver(n); e.Name {
		case "this":
			*e = ast.Expr{Kind: ast.This, Span: e.Span, Type: c.typeOf(n.get("object"))}
		case "super": // before ::, the grammar takes it for a name
			*e = ast.Expr{Kind: ast.Super, Span: e.Span, Type: c.typeOf(n.get("object"))}
		}
	case "method_invocation":
		named(ast.Call, n.get("name"))
		e.X, e.TypeArgs, e.Args = c.receiver(n), c.typeArguments(n), c.expressions(n.get("arguments").parts())
	case "object_creation_expression":
		named(ast.New, n.get("type"))
		if n.children[0].named {
			e.X = c.expression(n.children[0])
		}
		e.Type, e.Args = c.typeOf(n.get("type")), c.expressions(n.get("arguments").parts())
		e.TypeArgs, e.Class = c.typeArguments(n), c.anonymous(n.ofKind("class_body"), e.Type)
	case "array_creation_expression":
		c.arrayCreation(n, e)
	case "array_initializer":
		e.Kind, e.Args = ast.ArrayInit, c.expressions(n.parts())
	case "switch_expression":
		e.Kind, e.Body = ast.SwitchExpr, c.statement(n)
	case "lambda_expression":
		c.lambda(n, e)
	case "method_reference":
		named(ast.MethodRef, n.children[len(n.children)-1])
		c.referenceQualifier(n.first(), e)
		e.TypeArgs = c.typeArguments(n)
	case "class_literal":
		e.Kind, e.Type = ast.ClassLiteral, c.typeOf(n.first())
	default:
		e.Name = "this expression"
		if strings.HasSuffix(n.kind, "_literal") || n.kind == "true" || n.kind == "false" {
			named(ast.Literal, n)
		}
	}
	return e
}

// tightened mends the grammar's reading of -a++ and (char) a++: a postfix operator binds tighter than any prefix.
func tightened(postfix *ast.Expr) *ast.Expr {
	prefix := postfix.X
	if prefix.Kind != ast.Unary && prefix.Kind != ast.Cast {
		return postfix
	}
	prefix.Span.End, postfix.X, postfix.Span.Start = postfix.Span.End, prefix.X, prefix.X.Span.Start
	prefix.X = tightened(postfix)
	return prefix
}

func (c *converter) cast(n *node, e *ast.Expr) {
	c.strays(e.Span.Start)
	modifiers := c.strays(c.span(n.get("value")).Start)
	e.Kind, e.Type, e.X = ast.Cast, c.typeOf(n.get("type")), c.expression(n.get("value"))
	if modifiers.Has("non_null") {
		e.Name = "non_null"
	}
}

// referenceQualifier reads what stands before ::. A name is left to the type checker, as an expression.
func (c *converter) referenceQualifier(n *node, e *ast.Expr) {
	if n != nil && strings.Contains(n.kind, "type") {
		e.X = c.asName(n)
	} else {
		e.X = c.expression(n)
	}
	if e.X == nil {
		e.Type = c.typeOf(n)
	}
}

// asName reads a type as a simple or qualified name, or gives nil.
func (c *converter) asName(n *node) *ast.Expr {
	switch {
	case n == nil:
	case n.kind == "type_identifier":
		return &ast.Expr{Kind: ast.Name, Span: c.span(n), Name: c.text(n), NameSpan: c.span(n)}
	case n.kind == "scoped_type_identifier":
		owner, name := c.asName(n.first()), n.last()
		if owner != nil && c.text(name) == "super" {
			return &ast.Expr{Kind: ast.Super, Span: c.span(n), Type: owner.AsType()}
		} else if owner != nil {
			return &ast.Expr{Kind: ast.Field, Span: c.span(n), X: owner, Name: c.text(name), NameSpan: c.span(name)}
		}
	}
	return nil
}

func (c *converter) receiver(n *node) *ast.Expr {
	object := n.get("object")
	if object == nil || c.isAdded(object) {
		return nil
	}
	for _, child := range n.children {
		if child.kind == "super" && child != object {
			span := ast.Span{Start: c.span(object).Start, End: c.span(child).End}
			return &ast.Expr{Kind: ast.Super, Span: span, Type: c.typeOf(object)}
		}
	}
	return c.expression(object)
}

func (c *converter) arrayCreation(n *node, e *ast.Expr) {
	e.Kind, e.Type = ast.NewArray, c.typeOf(n.get("type"))
	for _, dimension := range n.each("dimensions") {
		if dimension.kind == "dimensions_expr" {
			e.Args, e.Type = append(e.Args, c.expression(dimension.last())), e.Type.WithDims(1)
		} else {
			e.Type = e.Type.WithDims(c.dimensions(dimension))
		}
	}
	if len(e.Args) == 0 {
		e.X = c.expression(n.get("value"))
	}
}

func (c *converter) lambda(n *node, e *ast.Expr) {
	params, body := n.get("parameters"), n.get("body")
	if params != nil && params.kind == "identifier" {
		params = &node{start: params.start, end: params.end, children: []*node{params}}
	}
	e.Kind, e.Vars = ast.Lambda, c.parameters(params)
	if body != nil && body.kind == "block" {
		e.Body = c.nested(body)
	} else {
		e.X = c.expression(body)
	}
}
