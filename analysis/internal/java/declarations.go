package java

import (
	"slices"
	"strings"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/jml"
)

var classKinds = map[string]string{
	"class_declaration": "class", "interface_declaration": "interface", "enum_declaration": "enum",
	"record_declaration": "record",
}

// modifiers lists a declaration's modifiers, with those that its Java annotations stand for.
func (c *converter) modifiers(owner *node) (modifiers ast.Modifiers) {
	annotate := func(n *node) {
		modifiers = append(modifiers, c.source.prefixes[c.source.offset(n.start)].modifiers...)
	}
	for _, child := range owner.all() {
		switch child.kind {
		case "modifiers":
			for _, word := range child.children {
				annotate(word)
				if !word.named {
					modifiers = append(modifiers, word.kind)
				}
			}
		case "for", "(", "type_parameters":
			annotate(child)
		default:
			annotate(child)
			return modifiers
		}
	}
	return modifiers
}

// prefix reads the annotations before an offset in a class body.
func (c *converter) prefix(before int, class *ast.Class) jml.Prefix {
	return c.members(c.take(before), class)
}

func (c *converter) members(comments []ast.Comment, class *ast.Class) jml.Prefix {
	prefix := jml.Members(c.file.Text, comments, class)
	c.slips = append(c.slips, prefix.Slips...)
	return prefix
}

// contract reads the annotations of a method's header.
func (c *converter) contract(comments []ast.Comment, class *ast.Class) jml.Prefix {
	if c.reuse != nil && len(comments) > 0 {
		if prefix, isPlain := c.reuse.contract(c.file.Text, comments); isPlain {
			return prefix
		}
	}
	return c.members(comments, class)
}

// noContract charges a prefix's faults to the class, since no method follows it.
func noContract(prefix jml.Prefix, class *ast.Class) ast.Modifiers {
	class.Errors = append(class.Errors, prefix.Errors...)
	if garbled := ast.Uncontained(prefix.Errors); len(garbled) > 0 {
		jml.Garble(class, garbled[0].Span, false)
	}
	if len(prefix.Cases) > 0 {
		at := ast.Span{Start: prefix.Start, End: prefix.Start + 1}
		if clauses := prefix.Cases[0].Clauses; len(clauses) > 0 {
			at = clauses[0].WordSpan
		}
		class.Errors = append(class.Errors, ast.Error{Span: at, Message: "a contract must stand before a method or a constructor"})
	}
	return prefix.Modifiers
}

func (c *converter) class(n *node, outer *ast.Class) *ast.Class {
	name := n.get("name")
	class := &ast.Class{Span: c.span(n), NameSpan: c.span(name), Name: c.text(name), Kind: classKinds[n.kind]}
	class.Modifiers = append(c.modifiers(n), noContract(c.prefix(class.NameSpan.Start, outer), outer)...)
	class.TypeParams = c.typeParams(n.get("type_parameters"))
	if super := n.get("superclass"); super != nil {
		class.Extends = c.typeOf(super.first())
	}
	for _, list := range []*node{n.get("interfaces"), n.ofKind("extends_interfaces")} {
		class.Implements = append(class.Implements, c.types(list.first().parts())...)
	}
	isAnnotation := strings.HasPrefix(c.text(n.ofKind("interface")), "@")
	if isAnnotation {
		class.Implements = []*ast.Type{
			{Span: class.NameSpan, Name: "Annotation", Absolute: true, Package: "java.lang.annotation"},
		}
	}
	class.Permits = c.types(n.ofKind("permits").first().parts())
	class.Components = c.parameters(n.get("parameters"))
	for _, child := range n.children {
		if child.field != "body" && c.bodies != nil {
			class.Errors = append(class.Errors, c.syntaxErrors(child)...)
		}
	}
	c.classBody(n.get("body"), class)
	for _, element := range class.Methods {
		if isAnnotation && !element.Modifiers.Has("abstract", "model") {
			element.Modifiers = append(element.Modifiers, "abstract")
		}
	}
	addImplicitMembers(c.file, class)
	return class
}

func (c *converter) classBody(body *node, class *ast.Class) {
	for _, n := range body.all() {
		switch n.kind {
		case "method_declaration", "constructor_declaration", "compact_constructor_declaration", "static_initializer", "block":
			m := c.method(n, class)
			class.Methods = append(class.Methods, m)
			continue
		case "enum_body_declarations":
			c.classBody(n, class)
			continue
		case "field_declaration", "constant_declaration", "local_variable_declaration":
			prefix := noContract(c.prefix(c.span(n.get("declarator")).Start, class), class)
			class.Fields = append(class.Fields, c.declarators(n, prefix)...)
		case "enum_constant":
			noContract(c.prefix(c.span(n).Start, class), class)
			class.Constants = append(class.Constants, c.enumConstant(n, class))
		case "ERROR":
			c.prefix(c.span(n).End, class) // a contract here belongs to the broken member
		case "}":
			noContract(c.prefix(c.span(n).Start, class), class)
		default:
			if classKinds[n.kind] != "" {
				class.Classes = append(class.Classes, c.class(n, class))
				continue
			}
		}
		if c.bodies != nil {
			c.errors = append(c.errors, c.syntaxErrors(n)...)
		}
	}
}

func (c *converter) enumConstant(n *node, class *ast.Class) *ast.Variable {
	name := n.get("name")
	own := &ast.Type{Name: class.Name, Span: c.span(name)}
	creation := &ast.Expr{Kind: ast.New, Span: c.span(n), Type: own, Args: c.expressions(n.get("arguments").parts())}
	creation.Class = c.anonymous(n.get("body"), own)
	return &ast.Variable{Span: c.span(n), NameSpan: c.span(name), Name: c.text(name), Type: own, Init: creation}
}

func (c *converter) anonymous(body *node, super *ast.Type) *ast.Class {
	if body == nil {
		return nil
	}
	class := &ast.Class{Span: c.span(body), NameSpan: super.Span, Kind: "class", Extends: super}
	c.classBody(body, class)
	addImplicitMembers(c.file, class)
	c.chargeBody(class)
	return class
}

func (c *converter) localClass(n *node) *ast.Class {
	outside := &ast.Class{}
	class := c.class(n, outside)
	c.misplaced(outside)
	c.chargeBody(class)
	return class
}

// chargeBody makes the faults in the annotations of a local or anonymous class faults of the code around it.
func (c *converter) chargeBody(class *ast.Class) {
	charge := func(faults []ast.Error) {
		for _, fault := range faults {
			if !fault.Java { // the code around it has its syntax errors already
				c.errors = append(c.errors, fault)
			}
		}
	}
	charge(class.Errors)
	for _, m := range class.Methods {
		charge(m.Errors)
		if m.Modifiers.Has("model") {
			_, faults := m.Body()
			charge(faults)
		}
	}
	for _, member := range class.Classes {
		c.chargeBody(member)
	}
}

var methodKinds = map[string]ast.MethodKind{
	"constructor_declaration": ast.Constructor, "compact_constructor_declaration": ast.CompactConstructor,
	"static_initializer": ast.Initializer, "block": ast.Initializer,
}

func (c *converter) method(n *node, class *ast.Class) *ast.Method {
	name, body := n.get("name"), n.get("body")
	m := &ast.Method{Span: c.span(n), NameSpan: c.span(name), Name: c.text(name), Kind: methodKinds[n.kind], Modifiers: c.modifiers(n)}
	if m.Kind == ast.Initializer {
		m.NameSpan, m.Name, body = ast.Span{Start: m.Span.Start, End: m.Span.Start + 1}, "initializer", n
		if n.kind == "static_initializer" {
			m.Modifiers, body = ast.Modifiers{"static"}, n.ofKind("block")
		}
	}
	m.BodySpan = c.span(body)
	m.Annotated = len(c.file.AnnotationsIn(m.Span)) > 0
	outerErrors := c.errors
	c.errors = nil
	comments := slices.Clone(c.take(m.NameSpan.Start))
	m.TypeParams = c.typeParams(n.get("type_parameters"))
	if result := n.get("type"); result != nil {
		m.Result = c.typeOf(result).WithDims(c.dimensions(n.get("dimensions")))
	}
	m.Params = c.parameters(n.get("parameters"))
	m.Throws = c.types(n.ofKind("throws").parts())
	if body != nil {
		comments = append(comments, c.take(m.BodySpan.Start)...)
	}
	prefix := c.contract(append(comments, c.takeIf(body == nil, m.Span.End)...), class)
	m.Cases, m.Modifiers = prefix.Cases, append(m.Modifiers, prefix.Modifiers...)
	if prefix.Start != 0 {
		m.Annotated, m.Span.Start = true, min(m.Span.Start, prefix.Start)
	}
	faults, slips := ast.Apart(c.errors)
	m.Errors, c.slips = append(prefix.Errors, faults...), append(c.slips, slips...)
	if len(m.Cases) == 0 && len(ast.Uncontained(m.Errors)) > 0 { // the text may hide one
		m.Cases = []*ast.Case{{}}
	}
	if c.errors = outerErrors; c.bodies != nil {
		m.Errors = append(m.Errors, c.syntaxErrors(n)...)
	}
	c.methodBody(m, body)
	return m
}

func (c *converter) takeIf(wanted bool, before int) []ast.Comment {
	if !wanted {
		return nil
	}
	return c.take(before)
}

func (c *converter) methodBody(m *ast.Method, body *node) {
	file := c.file
	switch span, cut := c.bodies[m.BodySpan.Start]; {
	case body == nil:
	case cut:
		c.take(span.End)
		m.BodySpan, m.Parse = span, func() (*ast.Stmt, []ast.Error) { return parseBody(file, span) }
	case strings.HasPrefix(file.Source(m.BodySpan), ";"):
		m.BodySpan = ast.Span{}
	default:
		block := c.statement(body)
		m.Parse = func() (*ast.Stmt, []ast.Error) { return block, nil }
	}
}

func (c *converter) parameters(list *node) (params []*ast.Variable) {
	for _, n := range list.parts() {
		switch n.kind {
		case "formal_parameter":
			params = append(params, c.variable(n, n, c.typeOf(n.get("type")), c.modifiers(n)))
		case "spread_parameter":
			element := n.first()
			if element.kind == "modifiers" && len(n.parts()) > 1 {
				element = n.parts()[1]
			}
			v := c.variable(n, n.ofKind("variable_declarator"), c.typeOf(element).WithDims(1), c.modifiers(n))
			v.Variadic = true
			params = append(params, v)
		case "identifier":
			params = append(params, &ast.Variable{Span: c.span(n), NameSpan: c.span(n), Name: c.text(n)})
		}
	}
	if list != nil {
		c.strays(c.span(list).End)
	}
	return params
}

func (c *converter) variable(declaration, declarator *node, of *ast.Type, modifiers ast.Modifiers) *ast.Variable {
	name := declarator.get("name")
	v := &ast.Variable{
		Span: ast.Span{Start: c.span(declaration).Start, End: max(c.span(declaration).Start, c.span(declarator).End)},
		Name: c.text(name), NameSpan: c.span(name), Type: of.WithDims(c.dimensions(declarator.get("dimensions"))),
	}
	v.Modifiers = slices.Concat(modifiers, c.strays(v.NameSpan.Start))
	if value := declarator.get("value"); value != nil && declarator.kind != "enhanced_for_statement" {
		v.Init = c.expression(value)
	}
	return v
}

func (c *converter) declarators(n *node, annotated ast.Modifiers) (variables []*ast.Variable) {
	of := c.typeOf(n.get("type"))
	modifiers := slices.Concat(c.modifiers(n), annotated, c.strays(c.span(n.get("declarator")).Start))
	for _, declarator := range n.each("declarator") {
		variables = append(variables, c.variable(n, declarator, of, modifiers))
	}
	c.strays(c.span(n).End)
	return variables
}

func (c *converter) typeParams(list *node) (params []ast.TypeParam) {
	for _, n := range list.parts() {
		name := n.ofKind("type_identifier")
		bounds := c.types(n.ofKind("type_bound").parts())
		params = append(params, ast.TypeParam{Name: c.text(name), NameSpan: c.span(name), Bounds: bounds})
	}
	return params
}

func (c *converter) dimensions(n *node) (dims int) {
	for _, child := range n.all() {
		if child.kind == "[" {
			dims++
		}
	}
	return dims
}

func (c *converter) typeOf(n *node) *ast.Type {
	t := &ast.Type{Span: c.span(n)}
	switch {
	case n == nil:
	case n.kind == "array_type":
		return c.typeOf(n.get("element")).WithDims(c.dimensions(n.get("dimensions")))
	case n.kind == "generic_type" && c.isAdded(n.first()):
		t.Name, t.Args = "&", c.typeArguments(n)
	case n.kind == "generic_type":
		raw := c.typeOf(n.first())
		t.Name, t.Outer, t.Args = raw.Name, raw.Outer, c.typeArguments(n)
		t.Diamond = len(t.Args) == 0 && !c.isAdded(n.last())
	case n.kind == "scoped_type_identifier", n.kind == "field_access":
		outer := c.typeOf(n.first())
		if t.Name = outer.Name + "." + c.text(n.last()); len(outer.Args) > 0 || outer.Outer != nil {
			t.Outer = outer
		}
	case n.kind == "wildcard":
		if t.Name, t.Super = "?", n.ofKind("super") != nil; t.Super || n.ofKind("extends") != nil {
			t.Args = []*ast.Type{c.typeOf(n.last())}
		}
	default:
		t.Name = c.text(n)
	}
	return t
}

func (c *converter) types(nodes []*node) (types []*ast.Type) {
	for _, n := range nodes {
		types = append(types, c.typeOf(n))
	}
	return types
}

func (c *converter) typeArguments(n *node) []*ast.Type {
	return c.types(n.ofKind("type_arguments").parts())
}
