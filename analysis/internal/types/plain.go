package types

import (
	"slices"

	"loopscope/analysis/internal/ast"
)

// The author of plain Java has not agreed to JML's defaults. There a field or a result may be null, and a parameter is
// taken to be an object only if the code does not allow for null.

// IsPlain reports whether the class is read as plain Java.
func (c *Class) IsPlain() bool {
	return c.world.Language.Plain && !c.IsLibrary() && len(c.Parts) == 1 && len(c.File.Annotations) == 0
}

// IsPlain reports whether the method's code is read as plain Java. Its class need not be.
func (m *Method) IsPlain() bool {
	return m.Class.world.Language.Plain && !m.Class.IsLibrary() && !m.Annotated && !m.IsSpecified()
}

// testedForNull lists what the method's code compares with null.
func (m *Method) testedForNull() []*ast.Expr {
	if m.nullTests != nil {
		return m.nullTests
	}
	m.nullTests = []*ast.Expr{}
	isNull := func(e *ast.Expr) bool { return e.Kind == ast.Literal && e.Name == "null" }
	body, _ := m.Body()
	ast.Visitor{Expr: func(e *ast.Expr) bool {
		if i := slices.IndexFunc(e.Args, isNull); e.Kind == ast.Binary && i >= 0 && e.Name != "+" {
			m.nullTests = append(m.nullTests, e.Args[1-i].Unparenthesized())
		}
		return true
	}}.WalkStmt(body)
	return m.nullTests
}

// needsObject reports whether a parameter of a plain class's method is taken not to be null. To take that only narrows
// what is proved, so the spelling is enough to go by.
func (m *Method) needsObject(i int) bool {
	isParam := func(e *ast.Expr) bool { return e.Kind == ast.Name && e.Name == m.Params[i].Name }
	return !m.Params[i].Modifiers.Has("nullable") && !m.Class.world.Language.NullableByDefault &&
		!slices.ContainsFunc(m.testedForNull(), isParam)
}

// allowsForNullElements reports whether the code tests an element for null, or a local that may hold one.
func (m *Method) allowsForNullElements() bool {
	return slices.ContainsFunc(m.testedForNull(), func(e *ast.Expr) bool {
		isParam := slices.ContainsFunc(m.Params, func(p *ast.Variable) bool { return p.Name == e.Name })
		return e.Kind == ast.Index || e.Kind == ast.Name && !isParam
	})
}
