package types

import (
	"slices"

	"loopscope/analysis/internal/ast"
)

// Forwarders has a method "return super.m(…)" for each inherited method that must meet more in this class
// than in its own: an interface's contract, or an invariant or a representation over inherited fields.
func (c *Class) Forwarders() (forwarders []*Method) {
	if c.IsInterface() {
		return nil
	}
	var inherited []*Method
	for i, super := range c.Supers() {
		if super.Class == nil || super.Class.IsLibrary() {
			continue
		}
		var through *ast.Type
		if i > 0 {
			through = c.Decl.Implements[i-1]
		}
		constrains := c.Constrains(super.Class)
		for _, m := range c.inheritedCode(super.Class) {
			if slices.Contains(inherited, m) {
				continue
			}
			inherited = append(inherited, m)
			forwarder := c.forwarder(m, through)
			promises := slices.ContainsFunc(forwarder.Overridden(), func(o *Method) bool {
				return !super.Class.Inherits(o.Class) && !o.Class.IsLibrary() && o.IsSpecified()
			})
			if promises || constrains && !m.IsPure() && !m.Inherits("helper") {
				forwarders = append(forwarders, forwarder)
			}
		}
	}
	return forwarders
}

// inheritedCode lists the instance methods with a body that a class has from a supertype.
func (c *Class) inheritedCode(super *Class) (methods []*Method) {
	for _, owner := range super.Ancestors() {
		for _, decl := range owner.Decl.Methods {
			if decl.Kind != ast.Ordinary || decl.Parse == nil || owner.IsLibrary() || decl.Modifiers.Has("static", "private", "model") {
				continue
			}
			if m := owner.MethodOf(decl); slices.Contains(c.Visible(decl.Name, false), m) {
				methods = append(methods, m)
			}
		}
	}
	return methods
}

// forwarder calls the superclass's method, or that of the interface through.
func (c *Class) forwarder(to *Method, through *ast.Type) *Method {
	at := c.Decl.NameSpan
	call := &ast.Expr{Kind: ast.Call, Name: to.Name, Span: at, NameSpan: at, X: &ast.Expr{Kind: ast.Super, Type: through, Span: at}}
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
