package java

import (
	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/jml"
	"loopscope/rules"
)

func (c *converter) annotations(before int) []*ast.Stmt {
	list, errors := jml.Statements(c.file.Text, c.take(before))
	c.errors = append(c.errors, errors...)
	return list
}

// statements converts a list, with the annotations between its statements and up to end.
func (c *converter) statements(nodes []*node, end int) []*ast.Stmt {
	var list []*ast.Stmt
	for _, n := range nodes {
		if n.named || n.kind == ";" {
			list = append(list, c.annotated(n)...)
		}
	}
	list, errors := jml.Attach(append(list, c.annotations(end)...))
	c.errors = append(c.errors, errors...)
	return list
}

// annotated converts a statement after its annotations, which may stand before, between or after its labels.
func (c *converter) annotated(n *node) []*ast.Stmt {
	whole := c.span(n)
	var labels []string
	for n.kind == "labeled_statement" {
		labels = append(labels, c.text(n.first()))
		n = n.children[len(n.children)-1]
	}
	list := c.annotations(c.span(n).Start)
	s := c.statement(n)
	if s.Kind == ast.Loop {
		s.Labels, s.Labelled, s.Annotated = labels, whole.Start, whole.Start
	} else if len(labels) > 0 {
		s = &ast.Stmt{Kind: ast.Labeled, Span: whole, Labels: labels, Body: s}
	}
	return append(list, s)
}

// nested converts the body of an if or a loop. If it has annotations but no braces, they make a bare block with it.
func (c *converter) nested(n *node) *ast.Stmt {
	if n == nil {
		return &ast.Stmt{Kind: ast.OtherStmt, Name: "an incomplete statement"}
	}
	list := c.statements([]*node{n}, 0)
	if len(list) == 1 {
		return list[0]
	}
	return &ast.Stmt{Kind: ast.Block, Bare: true, List: list, Span: c.span(n)}
}

var jumpKinds = map[string]ast.StmtKind{
	"return_statement": ast.Return, "throw_statement": ast.Throw, "expression_statement": ast.Evaluate,
}

func (c *converter) statement(n *node) *ast.Stmt {
	s := &ast.Stmt{Span: c.span(n)}
	switch n.kind {
	case ";":
	case "block", "constructor_body":
		s.List = c.statements(n.children, s.Span.End)
	case "local_variable_declaration":
		if s.Kind, s.Vars = ast.Local, c.declarators(n, nil); len(s.Vars) == 0 {
			s.Kind = ast.Block
		}
	case "return_statement", "throw_statement", "expression_statement":
		if s.Kind = jumpKinds[n.kind]; n.first() != nil || s.Kind != ast.Return {
			s.X = c.expression(n.first())
		}
		if s.Kind == ast.Throw && c.text(n.children[0]) == "yield" {
			s.Kind = ast.Yield
		}
		if s.Kind == ast.Evaluate && s.X.Kind == ast.SwitchExpr {
			return s.X.Body
		}
	case "break_statement":
		s.Kind, s.Name = ast.Break, c.text(n.first())
	case "continue_statement":
		s.Kind, s.Name = ast.Continue, c.text(n.first())
	case "if_statement":
		s.Kind, s.X, s.Body = ast.If, c.condition(n.get("condition")), c.nested(n.get("consequence"))
		if otherwise := n.get("alternative"); otherwise != nil {
			c.strays(c.span(n.ofKind("else")).Start)
			s.Else = c.nested(otherwise)
		}
	case "while_statement", "do_statement", "for_statement", "enhanced_for_statement":
		c.loop(n, s)
	case "switch_expression":
		c.switchOn(n, s)
	case "try_statement", "try_with_resources_statement":
		c.try(n, s)
	case "synchronized_statement":
		s.Kind, s.X, s.Body = ast.Synchronized, c.condition(n.first()), c.nested(n.get("body"))
	case "assert_statement":
		s.Kind, s.X = ast.Assert, c.expression(n.first())
		if len(n.parts()) > 1 {
			s.Update = []*ast.Expr{c.expression(n.last())}
		}
	default:
		s.Kind, s.Name = ast.OtherStmt, "this statement"
		if classKinds[n.kind] != "" {
			s.Kind, s.Name, s.Class = ast.LocalClass, "", c.localClass(n)
		}
	}
	c.strays(s.Span.End)
	return s
}

func (c *converter) condition(n *node) *ast.Expr {
	if n != nil && n.kind == "parenthesized_expression" {
		defer c.strays(c.span(n).End)
		return c.expression(n.first())
	}
	return c.expression(n)
}

func (c *converter) loop(n *node, s *ast.Stmt) {
	s.Kind = ast.Loop
	switch n.kind {
	case "do_statement":
		s.Form, s.Body, s.X = rules.Do, c.nested(n.get("body")), c.condition(n.get("condition"))
		return
	case "while_statement":
		s.Form, s.X = rules.While, c.condition(n.get("condition"))
	case "enhanced_for_statement":
		element := c.variable(n, n, c.typeOf(n.get("type")), c.modifiers(n))
		element.Span.Start = c.source.prefixStart(c.span(n.first()).Start)
		element.Span.End = max(element.NameSpan.End, c.span(n.get("dimensions")).End)
		s.Form, s.Vars, s.X = rules.ForEach, []*ast.Variable{element}, c.expression(n.get("value"))
	default:
		s.Form = rules.For
		for _, init := range n.each("init") {
			if init.kind == "local_variable_declaration" {
				s.List = append(s.List, c.statement(init))
			} else if init.named {
				s.List = append(s.List, &ast.Stmt{Kind: ast.Evaluate, Span: c.span(init), X: c.expression(init)})
			}
		}
		if guard := n.get("condition"); guard != nil {
			s.X = c.expression(guard)
		}
		for _, update := range n.each("update") {
			if update.named {
				s.Update = append(s.Update, c.expression(update))
			}
		}
	}
	if closing := n.ofKind(")"); closing != nil {
		c.strays(c.span(closing).End)
	}
	s.Body = c.nested(n.get("body"))
}

func (c *converter) switchOn(n *node, s *ast.Stmt) {
	s.Kind, s.X = ast.Switch, c.condition(n.get("condition"))
	groups := n.get("body").parts()
	for i, group := range groups {
		arm := &ast.Arm{Head: c.span(group), Arrow: group.kind == "switch_rule"}
		c.strays(arm.Head.Start)
		var body []*node
		for _, child := range group.children {
			switch child.kind {
			case "switch_label":
				c.switchLabel(child, arm)
			case ":", "->":
				arm.Head.End = c.span(child).End
			default:
				body = append(body, child)
			}
		}
		end := s.Span.End
		if i+1 < len(groups) {
			end = c.span(groups[i+1]).Start
		}
		if arm.Arrow {
			end = c.span(group).End
		}
		arm.Body = c.statements(body, end)
		// it is the arm's value
		if last := len(arm.Body) - 1; arm.Arrow && last >= 0 && arm.Body[last].Kind == ast.Switch {
			value := &ast.Expr{Kind: ast.SwitchExpr, Body: arm.Body[last], Span: arm.Body[last].Span}
			arm.Body[last] = &ast.Stmt{Kind: ast.Evaluate, X: value, Span: value.Span}
		}
		s.Arms = append(s.Arms, arm)
	}
}

func (c *converter) try(n *node, s *ast.Stmt) {
	s.Kind = ast.Try
	for _, resource := range n.get("resources").parts() {
		opened := &ast.Stmt{Kind: ast.Local, Span: c.span(resource)}
		if resource.get("name") != nil {
			modifiers := c.modifiers(resource)
			if !modifiers.Has("final") {
				modifiers = append(modifiers, "final")
			}
			opened.Vars = []*ast.Variable{c.variable(resource, resource, c.typeOf(resource.get("type")), modifiers)}
		} else {
			opened.Kind, opened.X = ast.Evaluate, c.expression(resource.first())
		}
		s.List = append(s.List, opened)
	}
	s.Body = c.nested(n.get("body"))
	for _, child := range n.children {
		switch child.kind {
		case "finally_clause":
			s.Else = c.nested(child.first())
		case "catch_clause":
			param := child.ofKind("catch_formal_parameter")
			arm := &ast.Arm{Head: ast.Span{Start: c.span(child).Start, End: max(c.span(child).Start, c.span(child.ofKind(")")).End)}}
			for _, caught := range param.ofKind("catch_type").parts() {
				arm.Types = append(arm.Types, c.typeOf(caught))
			}
			if len(arm.Types) > 0 {
				arm.Caught = c.variable(param, param, arm.Types[0], c.modifiers(param))
				arm.Body = []*ast.Stmt{c.nested(child.get("body"))}
				s.Arms = append(s.Arms, arm)
			}
		}
	}
}
