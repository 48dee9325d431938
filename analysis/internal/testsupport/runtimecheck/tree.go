package runtimecheck

import (
	"fmt"
	"strings"

	"loopscope/analysis/internal/ast"
)

// nodeAt writes a tree as Node.java reads it.
func nodeAt(head string, span ast.Span, children ...string) string {
	return fmt.Sprintf("( %s %d %d %s )", head, span.Start, span.End, strings.Join(children, " "))
}

func node(head string, children ...string) string { return nodeAt(head, ast.Span{}, children...) }

// escaper hides what would end a word, as in a URL.
var escaper = strings.NewReplacer("%", "%25", "+", "%2B", " ", "+", "\t", "%09", "\n", "%0A", "\r", "%0D", "\f", "%0C")

func word[T any](value T) string { return "'" + escaper.Replace(fmt.Sprint(value)) }

func each[T any](head string, items []T, write func(T) string) string {
	return node(head, all(items, write)...)
}

func all[T any](items []T, write func(T) string) (written []string) {
	for _, item := range items {
		written = append(written, write(item))
	}
	return written
}

func flag(name string, set bool) string {
	if !set {
		return ""
	}
	return node(name)
}

// declarations is a file without its code.
func declarations(file *ast.File) string {
	parts := []string{word(file.Path), word(file.Package), each("imports", file.Imports, func(i ast.Import) string {
		return node("import", word(i.Name), flag("static", i.Static), flag("all", i.OnDemand))
	})}
	for _, c := range file.Classes {
		parts = append(parts, class(c))
	}
	return node("file", parts...)
}

func class(c *ast.Class) string {
	return nodeAt("class", c.NameSpan, word(c.Name), word(c.Kind), modifiers(c.Modifiers), typeParams(c.TypeParams),
		node("supertypes", erasure(c.Extends)), each("supertypes", c.Implements, erasure),
		each("fields", c.Components, variable), each("fields", c.Fields, variable),
		each("clauses", c.Clauses, clause), each("methods", c.Methods, method), each("classes", c.Classes, class))
}

func modifiers(m ast.Modifiers) string { return each("modifiers", m, word) }

func typeParams(params []ast.TypeParam) string {
	return each("generic", params, func(p ast.TypeParam) string {
		return node("variable", word(p.Name), each("bounds", p.Bounds, erasure))
	})
}

func erasure(t *ast.Type) string {
	if t == nil {
		return ""
	}
	return word(t.Name + strings.Repeat("[]", t.Dims))
}

func variable(v *ast.Variable) string {
	init := v.Init
	if init != nil && init.Kind == ast.ArrayInit {
		init = &ast.Expr{Kind: ast.NewArray, Span: init.Span, Type: v.Type, X: init}
	}
	return nodeAt("variable", v.NameSpan, word(v.Name), declaredType(v), expression(init),
		modifiers(v.Modifiers), each("clauses", v.Groups, clause))
}

func declaredType(v *ast.Variable) string {
	if v.Type == nil {
		return word("var")
	}
	return erasure(v.Type)
}

func method(m *ast.Method) string {
	name, result := m.Name, word("void")
	if isConstructor(m) {
		name = "new"
	} else if m.Result != nil {
		result = erasure(m.Result)
	}
	parts := []string{
		word(name), result, modifiers(m.Modifiers), typeParams(m.TypeParams), each("parameters", m.Params, variable),
		flag("initializer", m.Kind == ast.Initializer), flag("annotated", m.Annotated),
		each("throws", m.Throws, erasure),
		each("cases", m.Cases, func(c *ast.Case) string {
			return node("case", word(c.Behavior), each("clauses", c.Clauses, clause))
		}),
	}
	if m.Modifiers.Has("model") {
		body, _ := m.Body()
		parts = append(parts, node("body", statement(body)))
	}
	return nodeAt("method", m.NameSpan, parts...)
}

func isConstructor(m *ast.Method) bool {
	return m.Kind == ast.Constructor || m.Kind == ast.CompactConstructor
}

func clause(c *ast.Clause) string {
	return nodeAt(c.Keyword, c.Span, each("expressions", c.Exprs, expression),
		each("variables", c.Vars, variable), each("types", c.Types, erasure), modifiers(c.Modifiers))
}

// statement writes one of an annotation or a model method. The interpreter refuses the heads that it does not know.
func statement(s *ast.Stmt) string {
	if s == nil {
		return node("none")
	}
	switch s.Kind {
	case ast.Block:
		return each("block", s.List, statement)
	case ast.Local:
		return nodeAt("declare", s.Span, all(s.Vars, variable)...)
	case ast.If:
		return node("if", expression(s.X), statement(s.Body), statement(s.Else))
	case ast.Return:
		return node("return", expression(s.X))
	case ast.Evaluate:
		return nodeAt("set", s.Span, node("expressions", expression(s.X)))
	case ast.Specified:
		return clause(s.Clauses[0])
	}
	return nodeAt(fmt.Sprint("statement", s.Kind), s.Span)
}
