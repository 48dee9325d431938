package resolve

import (
	"slices"

	"loopscope/analysis/internal/ast"
)

// Forwarders has a method "return super.m(…)" for each inherited method that must meet more in this class
// than in its own: an interface's contract, or an invariant or a representation over inherited fields.
func (c *Class) Forwarders() (forwarders []*Method) {
	super := c.Superclass()
	if super == nil || super.IsLibrary() || c.IsInterface() {
		return nil
	}
	constrains := c.constrainsInheritedFields()
	for _, owner := range super.Ancestors() {
		for _, decl := range owner.Decl.Methods {
			if decl.Kind != ast.Ordinary || decl.Parse == nil || owner.IsLibrary() || decl.Modifiers.Has("static", "private", "model") {
				continue
			}
			m := owner.MethodOf(decl)
			if !slices.Contains(c.Visible(decl.Name, false), m) {
				continue
			}
			forwarder := c.forwarder(m)
			promises := slices.ContainsFunc(forwarder.Overridden(), func(o *Method) bool {
				return !super.Inherits(o.Class) && !o.Class.IsLibrary() && o.IsSpecified()
			})
			if promises || constrains && !m.IsPure() && !m.Inherits("helper") {
				forwarders = append(forwarders, forwarder)
			}
		}
	}
	return forwarders
}

func (c *Class) constrainsInheritedFields() bool {
	inherited := func(e *ast.Expr) *Field {
		if f := c.Field(e.Name, true); (e.Kind == ast.Name || e.Kind == ast.Field) && f != nil && f.Class != c && !f.Modifiers.Has("model") {
			return f
		}
		return nil
	}
	isInherited := func(e *ast.Expr) bool {
		if e.Kind == ast.Call && (e.X == nil || e.X.Kind == ast.This || e.X.Kind == ast.Super) {
			return slices.ContainsFunc(c.Visible(e.Name, true), func(m *Method) bool { return m.Class != c && !m.IsStatic() })
		}
		if f := inherited(e); f != nil && !f.Modifiers.Has("final") {
			return true
		}
		// What a final field leads to may still change.
		return e.X != nil && e.Name != "length" && inherited(e.X) != nil
	}
	return slices.ContainsFunc(c.Parts, func(p Part) bool {
		return slices.ContainsFunc(p.Decl.Clauses, func(clause *ast.Clause) bool {
			return clause.Keyword != "axiom" && clause.Keyword != "initially" && ast.AnyExpr(&ast.Expr{Kind: ast.OtherExpr, Args: clause.Exprs}, isInherited)
		})
	})
}

func (c *Class) forwarder(to *Method) *Method {
	at := c.Decl.NameSpan
	call := &ast.Expr{Kind: ast.Call, Name: to.Name, Span: at, NameSpan: at, X: &ast.Expr{Kind: ast.Super, Span: at}}
	statement := &ast.Stmt{Kind: ast.Return, X: call, Span: at}
	if to.ResultType().Kind == Void {
		statement.Kind = ast.Evaluate
	}
	decl := &ast.Method{
		Span: at, NameSpan: at, Name: to.Name, Modifiers: to.Modifiers, TypeParams: to.TypeParams, Implicit: true,
		Parse: func() (*ast.Stmt, []ast.Error) { return &ast.Stmt{Kind: ast.Block, List: []*ast.Stmt{statement}}, nil },
	}
	bindings := c.This().BindingsFor(to.Class)
	m := &Method{Class: c, result: bindings.Apply(to.ResultType())}
	for i, param := range to.Params {
		decl.Params = append(decl.Params, &ast.Variable{Span: at, NameSpan: at, Name: param.Name, Modifiers: param.Modifiers, Type: param.Type})
		call.Args = append(call.Args, &ast.Expr{Kind: ast.Name, Name: param.Name, Span: at, NameSpan: at})
		m.params = append(m.params, bindings.Apply(to.ParamTypes()[i]))
	}
	m.Declaration = Declaration{decl, c.Scope(), m}
	m.Declarations = []Declaration{m.Declaration}
	return m
}

// MetByLibrary lists the interfaces' contracts that a class leaves to a method of a library class, which is not verified against them.
func (c *Class) MetByLibrary() (unmet []*Method) {
	if c.IsInterface() || c.Has("abstract") || c.IsLibrary() {
		return nil
	}
	for _, owner := range c.Ancestors() {
		if !owner.IsInterface() || owner.IsLibrary() {
			continue
		}
		for _, decl := range owner.Decl.Methods {
			m := owner.MethodOf(decl)
			sameShape := func(other *Method) bool { return len(other.Params) == len(m.Params) }
			super := c
			for super != nil && !super.IsLibrary() && !slices.ContainsFunc(super.Methods(m.Name), sameShape) {
				super = super.Superclass()
			}
			if super != nil && super.IsLibrary() && m.HasContract() && m.IsSpecified() && !m.Has("model", "static") &&
				(slices.ContainsFunc(super.Visible(m.Name, false), sameShape) || !m.HasBody() && c.MayInherit(m.Name, false)) {
				unmet = append(unmet, m)
			}
		}
	}
	return unmet
}
