package types

import (
	"slices"

	"loopscope/analysis/internal/ast"
	"loopscope/rules"
)

// Constrains reports whether what a class promises beyond a supertype may depend on state that the supertype's code can change.
func (c *Class) Constrains(super *Class) bool {
	inherited := func(e *ast.Expr) *Field {
		if f := c.Field(e.Name, true); (e.Kind == ast.Name || e.Kind == ast.Field) && f != nil && c.isSetBy(f, super) {
			return f
		}
		return nil
	}
	return c.clausesRead(super, func(e *ast.Expr) bool {
		handedOn := func(arg *ast.Expr) bool {
			return arg.Kind == ast.This || inherited(arg) != nil && inherited(arg).Type().IsReference()
		}
		if (e.Kind == ast.Call || e.Kind == ast.Builtin) && slices.ContainsFunc(e.Args, handedOn) {
			return true
		}
		if e.IsOwnCall() {
			return slices.ContainsFunc(c.Visible(e.Name, true), func(m *Method) bool { return super.Inherits(m.Class) && !m.IsStatic() })
		}
		if f := inherited(e); f != nil && !f.Modifiers.Has("final") {
			return true
		}
		// What a final field leads to may still change.
		return e.X != nil && e.Name != "length" && inherited(e.X) != nil
	})
}

// isSetBy reports whether a field is a supertype's. A model field belongs to the class that represents it.
func (c *Class) isSetBy(f *Field, super *Class) bool {
	for _, clause := range c.Clauses("represents") {
		if clause.Exprs[0].Name == f.Decl.Name {
			return super.Inherits(clause.Scope.Class)
		}
	}
	return super.Inherits(f.Class)
}

// clausesRead tests the expressions of a class's clauses and of the methods that they call on the same object.
// It leaves out the clauses that known has too.
func (c *Class) clausesRead(known *Class, test func(*ast.Expr) bool) (found bool) {
	var called []string
	visitor := ast.Visitor{}
	visitor.Stmt = func(s *ast.Stmt) bool {
		if s.Kind == ast.Loop && s.Form == rules.ForEach {
			found = found || test(&ast.Expr{Kind: ast.Index, X: s.X})
		}
		return !found
	}
	visitor.Expr = func(e *ast.Expr) bool {
		if found = found || test(e); !found && e.IsOwnCall() && !slices.Contains(called, e.Name) {
			called = append(called, e.Name)
			for _, m := range c.Visible(e.Name, true) {
				if !slices.Contains(c.world.consulted, m) {
					c.world.consulted = append(c.world.consulted, m)
				}
				visitor.WalkMethod(m.Method)
			}
		}
		return !found
	}
	for _, keyword := range []string{"invariant", "constraint", "represents"} {
		for _, clause := range c.Clauses(keyword) {
			if owner := clause.Scope.Class; !owner.IsLibrary() && !known.Inherits(owner) {
				visitor.WalkExpr(clause.Exprs...)
			}
		}
	}
	return found
}
