package types

import (
	"slices"

	"loopscope/analysis/internal/ast"
)

// Forwarder is a method "return super.m(…)" that stands in this class for one that it inherits.
func (c *Class) Forwarder(to *Method) *Method {
	at := c.Decl.NameSpan
	call := &ast.Expr{Kind: ast.Call, Name: to.Name, Span: at, NameSpan: at, X: &ast.Expr{Kind: ast.Super, Span: at}}
	if super := c.Superclass(); super == nil || !super.Inherits(to.Class) {
		i := slices.IndexFunc(c.Supers()[1:], func(t *Type) bool {
			return t.Class != nil && t.Class.Inherits(to.Class)
		})
		call.X.Type = c.Decl.Implements[i]
	}
	statement := &ast.Stmt{Kind: ast.Return, X: call, Span: at}
	if to.ResultType().Kind == Void {
		statement.Kind = ast.Evaluate
	}
	decl := &ast.Method{
		Span: at, NameSpan: at, Name: to.Name, Modifiers: to.Modifiers, TypeParams: to.TypeParams, Implicit: true,
		Parse: func() (*ast.Stmt, []ast.Error) { return &ast.Stmt{Kind: ast.Block, List: []*ast.Stmt{statement}}, nil },
	}
	bindings := c.inheritedBindings(to.Class)
	m := &Method{Class: c, TypeVars: to.TypeVars, result: bindings.Apply(to.ResultType())}
	for i, param := range to.Params {
		own := &ast.Variable{Span: at, NameSpan: at, Name: param.Name, Modifiers: param.Modifiers, Type: param.Type}
		decl.Params, m.params = append(decl.Params, own), append(m.params, bindings.Apply(to.ParamTypes()[i]))
		call.Args = append(call.Args, &ast.Expr{Kind: ast.Name, Name: param.Name, Span: at, NameSpan: at})
	}
	m.Declaration = Declaration{decl, c.Scope(), m}
	m.Declarations = []Declaration{m.Declaration}
	return m
}
