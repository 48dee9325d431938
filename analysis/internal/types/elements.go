package types

import (
	"slices"

	"loopscope/analysis/internal/ast"
)

// In KeY's dialect, `non_null` on an array of references covers its elements, at every depth.

// depthOfReferences is how many levels of an array hold references: 1 for String[] and for int[][].
func depthOfReferences(of *Type) (depth int) {
	for ; of.Kind == Array && of.Elem.IsReference(); of = of.Elem {
		depth++
	}
	return depth
}

// coversElements leaves out the library, whose contracts say what they need, and files without annotations.
func (c *Class) coversElements() bool {
	isAnnotated := func(p Part) bool { return len(p.File.Annotations) > 0 }
	return c.world.Language.KeY && !c.IsLibrary() && !c.IsFunction() && slices.ContainsFunc(c.Parts, isAnnotated)
}

// ParamElementDepth is how many levels of a parameter's elements no caller may leave null, through this method or
// one that it overrides.
func (m *Method) ParamElementDepth(i int) int {
	depth := depthOfReferences(m.ParamTypes()[i])
	covers := m.Class.coversElements() && m.IsSpecified() || m.IsPlain() && !m.allowsForNullElements()
	if depth == 0 || !covers || !m.ParamIsNonNull(i) {
		return 0
	}
	for _, overridden := range m.Overridden() {
		depth = min(depth, overridden.ParamElementDepth(i))
	}
	return depth
}

// ResultElementDepth is how many levels of its result's elements the method, or one that it overrides, promises not
// to be null.
func (m *Method) ResultElementDepth() (depth int) {
	if depthOfReferences(m.ResultType()) == 0 {
		return 0
	}
	for _, each := range m.described() {
		if each.Class.coversElements() && each.IsSpecified() && each.promisesNonNull() {
			depth = max(depth, depthOfReferences(each.ResultType()))
		}
	}
	return depth
}

// elementInvariants are the invariants that the class's non-null fields imply. Each stands at its field's name.
func (c *Class) elementInvariants() []ClassClause {
	if c.implied != nil || !c.coversElements() {
		return c.implied
	}
	c.implied = []ClassClause{}
	for _, f := range c.Fields() {
		if !f.IsNonNull() || f.Modifiers.Has("model") || depthOfReferences(f.Type()) == 0 {
			continue
		}
		at := f.Decl.NameSpan
		field := &ast.Expr{Kind: ast.Name, Name: f.Decl.Name, Span: at, NameSpan: at}
		holds := &ast.Expr{Kind: ast.Builtin, Name: `\nonnullelements`, Span: at, Args: []*ast.Expr{field}}
		clause := &ast.Clause{Span: at, WordSpan: at, Keyword: "invariant", Word: "non_null", Exprs: []*ast.Expr{holds}}
		if f.IsStatic() {
			clause.Modifiers = ast.Modifiers{"static"}
		}
		c.implied = append(c.implied, ClassClause{clause, f.Scope})
	}
	return c.implied
}
