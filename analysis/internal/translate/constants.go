package translate

import (
	"slices"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/resolve"
	"loopscope/rules/term"
)

// isConstant reports whether an expression is a constant one (JLS 15.29). That its term is a literal is not enough.
func (t *translator) isConstant(e *ast.Expr) bool {
	switch e.Kind {
	case ast.Literal:
		return e.Name != "null"
	case ast.Name:
		if l := t.findLocal(e.Name, false); l != nil {
			return l.fixed != nil
		}
		f, _ := t.simpleField(e)
		return f != nil && t.constant(f) != nil
	case ast.Field:
		class := t.classNamed(e.X)
		return class != nil && class.Field(e.Name, t.annotation) != nil && t.constant(class.Field(e.Name, t.annotation)) != nil
	case ast.Cast:
		if !canBeConstant(t.scope.Type(e.Type)) {
			return false
		}
	case ast.Paren, ast.Unary, ast.Binary, ast.Conditional:
	default:
		return false
	}
	return e.Target() == nil && (e.X == nil || t.isConstant(e.X)) && !slices.ContainsFunc(e.Args, func(arg *ast.Expr) bool { return !t.isConstant(arg) })
}

func canBeConstant(of *resolve.Type) bool { return !of.IsReference() || of.Is("java.lang.String") }

// constant is the value of a constant variable (JLS 4.12.4), or nil.
func (t *translator) constant(f *resolve.Field) *term.Term {
	if known, seen := t.constants[f]; seen {
		return known
	}
	t.constants[f] = nil
	if !f.Modifiers.Has("final") || f.Decl.Init == nil || !canBeConstant(f.Type()) {
		return nil
	}
	defer t.within(env{scope: f.Scope, arithmetic: Wrapping, spec: newSpec(), annotation: f.IsSpecOnly(), site: t.site})()
	defer func(outer *summary) { t.scanning = outer }(t.scanning)
	t.scanning = &summary{}
	t.attempt(func() {
		if !t.isConstant(f.Decl.Init) {
			return
		}
		if v := t.initializer(f.Decl.Init, f.Type()); v.IsConst() && !slices.ContainsFunc(t.spec.parts, isCondition) {
			t.constants[f] = v.Term
		}
	})
	return t.constants[f]
}

// forTyping hides the value of an expression that is no constant one, since the type of a conditional depends on that.
func (t *translator) forTyping(v value, e *ast.Expr) value {
	if v.IsConst() && v.Type.IsIntegral() && !t.isConstant(e) {
		v.Term = t.temporary("value", v.Type)
	}
	return v
}
