package runtimecheck

import (
	"fmt"
	"strconv"
	"strings"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/resolve"
)

// node writes a tree as Node.java reads it.
func node(head string, children ...string) string {
	return "( " + head + " " + strings.Join(children, " ") + " )"
}

func each[T any](head string, items []T, write func(T) string) string {
	var children []string
	for _, item := range items {
		children = append(children, write(item))
	}
	return node(head, children...)
}

func subject(s Subject) string {
	c := s.Contracts
	parts := []string{
		s.Name, each("supertypes", c.Ancestors(), func(c *resolve.Class) string { return c.Name }),
		each("invariants", c.Clauses("invariant"), func(c resolve.ClassClause) string { return expression(c.Exprs[0]) }),
		flag("library", c.IsLibrary()), flag("final", c.IsFinal()), flag("interface", c.IsInterface()),
	}
	for _, f := range c.Fields() {
		if c.IsLibrary() && !f.IsSpecOnly() {
			parts = append(parts, node("field", f.Decl.Name, f.Type().Erasure(), expression(f.Decl.Init)))
		}
	}
	for _, decl := range s.Methods {
		if !decl.Modifiers.Has("model") {
			parts = append(parts, method(c.MethodOf(decl))+"\n")
		} else if body, _ := decl.Body(); body != nil {
			parts = append(parts, node("model", decl.Name, each("names", decl.Params, nameOf), expression(body.List[0].X)))
		}
	}
	return node("class", parts...) + "\n"
}

func flag(name string, set bool) string {
	if !set {
		return ""
	}
	return node(name)
}

func nameOf(v *ast.Variable) string { return v.Name }

func method(m *resolve.Method) string {
	name, result := "new", "void"
	if !m.IsConstructor() {
		name, result = m.Name, m.ResultType().Erasure()
	}
	parts := []string{name, result, flag("static", m.IsStatic()), flag("pure", m.IsPure()), flag("nonnull", m.ResultIsNonNull())}
	for i, of := range m.ParamTypes() {
		parts = append(parts, node("parameter", of.Erasure(), flag("nonnull", m.ParamIsNonNull(i))))
	}
	for _, d := range m.Contracts() {
		for _, c := range d.Cases {
			parts = append(parts, specificationCase(d.Params, c))
		}
	}
	if !m.HasContract() {
		parts = append(parts, specificationCase(m.Params, &ast.Case{}))
	}
	return node("method", parts...)
}

func specificationCase(params []*ast.Variable, c *ast.Case) string {
	parts := []string{each("names", params, nameOf), flag("exceptional", c.Behavior == "exceptional_behavior")}
	for _, clause := range c.Clauses {
		switch clause.Keyword {
		case "old":
			for _, v := range clause.Vars {
				parts = append(parts, node("old", v.Name, expression(v.Init)))
			}
		case "signals_only":
			parts = append(parts, each(clause.Keyword, clause.Types, func(t *ast.Type) string { return t.Name }))
		default:
			parts = append(parts, each(clause.Keyword, clause.Exprs, expression))
		}
	}
	return node("case", parts...)
}

func typeName(t *ast.Type) string { return t.Name + strings.Repeat("[]", t.Dims) }

// expression gives a form that it does not know a head that the checker rejects.
func expression(e *ast.Expr) string {
	if e = e.Unparenthesized(); e == nil {
		return node("none")
	}
	switch e.Kind {
	case ast.Literal:
		return literal(e.Name)
	case ast.Name:
		return node("name", e.Name)
	case ast.This:
		return node("name", "this")
	case ast.Field:
		return node("field", expression(e.X), e.Name)
	case ast.AllFields:
		return node("fields", expression(e.X))
	case ast.Index:
		return node("index", expression(e.X), expression(e.Args[0]))
	case ast.Slice:
		return node("slice", expression(e.X), expression(e.Args[0]), expression(e.Args[1]))
	case ast.Call:
		return node("call", expression(e.X), e.Name, each("arguments", e.Args, expression))
	case ast.Unary:
		return node("unary"+e.Name, expression(e.X))
	case ast.Binary:
		return each(e.Name, e.Args, expression)
	case ast.Conditional:
		return node("?", expression(e.X), expression(e.Args[0]), expression(e.Args[1]))
	case ast.Cast:
		return node("cast", expression(e.X), typeName(e.Type))
	case ast.InstanceOf:
		return node("instanceof", expression(e.X), typeName(e.Type))
	case ast.Quantifier:
		return node(e.Name, each("names", e.Vars, nameOf), expression(e.X), expression(e.Args[0]))
	case ast.Builtin:
		if e.Type != nil {
			return node(e.Name, typeName(e.Type))
		}
		return each(e.Name, e.Args, expression)
	}
	return node(fmt.Sprint("kind", e.Kind))
}

func literal(text string) string {
	if text == "true" || text == "false" || text == "null" {
		return node(text)
	}
	if quoted, isCharacter := strings.CutPrefix(text, "'"); isCharacter {
		if r, _, _, err := strconv.UnquoteChar(quoted, '\''); err == nil {
			return node("integer", fmt.Sprint(r))
		}
	}
	digits := strings.TrimRight(text, "lL")
	if n, err := strconv.ParseUint(digits, 0, 64); err == nil {
		if digits != text {
			return node("integer", fmt.Sprint(int64(n)))
		} else if strings.HasPrefix(text, "0") {
			return node("integer", fmt.Sprint(int32(n)))
		}
		return node("integer", digits)
	}
	return node("real", text)
}
