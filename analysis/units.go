package analysis

import (
	"slices"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/index"
	"loopscope/analysis/internal/objects"
	"loopscope/analysis/internal/types"
)

// member is a method, a constructor or an initialiser of a named class, or a field's initialiser.
type member struct {
	class     *ast.Class
	className string
	decl      *ast.Method // nil for the code in a class's fields
	forwards  int         // from 1, among the class's forwarders; 0 for a declared member
}

func (m member) resolve(program *index.Program) *types.Method {
	class := program.ClassOf(program.Home(), m.class)
	if m.forwards > 0 {
		return objects.Forwarders(class)[m.forwards-1]
	}
	return class.MethodOf(m.decl)
}

// nested lists the methods of the functions and classes in a member's code, outer ones first.
func (m member) nested(program *index.Program) []*types.Method {
	return program.MethodsIn(program.Home(), m.walkCode)
}

func (m member) walkCode(v ast.Visitor) {
	if m.decl != nil {
		body, _ := m.decl.Body()
		v.WalkStmt(body)
		return
	}
	for _, field := range slices.Concat(m.class.Constants, m.class.Fields) {
		v.WalkExpr(field.Init)
	}
}

// mayHaveNested needs no types.
func (m member) mayHaveNested() (found bool) {
	m.walkCode(ast.Visitor{
		Stmt: func(s *ast.Stmt) bool {
			found = found || s.Class != nil
			return !found
		},
		Expr: func(e *ast.Expr) bool {
			found = found || e.Class != nil || e.Kind == ast.Lambda || e.Kind == ast.MethodRef
			return !found
		},
	})
	return found
}

// innermost is the method that holds an offset: a nested one, or else the member's own. It may be nil.
func (m member) innermost(program *index.Program, offset int) (method *types.Method) {
	if m.decl != nil {
		method = m.resolve(program)
	}
	for _, nested := range m.nested(program) {
		if nested.HasBody() && !nested.Implicit && ast.Touches(nested.Span, offset) && !nested.Class.IsFunction() ||
			nested.Class.IsFunction() && (ast.Touches(nested.BodySpan, offset) || offset == nested.NameSpan.Start) {
			method = nested
		}
	}
	return method
}

// isUnit leaves out initialiser blocks: a constructor runs the instance ones, and the first static one stands for all.
func isUnit(class *ast.Class, decl *ast.Method) bool {
	if decl.Kind != ast.Initializer {
		return true
	}
	first := slices.IndexFunc(class.Methods, func(d *ast.Method) bool {
		return d.Kind == ast.Initializer && d.Modifiers.Has("static")
	})
	return first >= 0 && class.Methods[first] == decl
}

// isVerifiable reports whether a method has code that may get a verdict of its own.
func isVerifiable(class *ast.Class, decl *ast.Method) bool {
	return decl.Parse != nil && isUnit(class, decl) && !decl.Modifiers.Has("skipesc", "skip_esc")
}

// isNestedVerified reports whether a method in code gets a verdict. A function without a contract or a loop
// has none of its own: whoever calls it answers for it. The library answers for no precondition.
func isNestedVerified(program *index.Program, m *types.Method, outerVerified bool) bool {
	body, _ := m.Body()
	switch {
	case !isVerifiable(m.Class.Decl, m.Method):
		return false
	case objects.New(program).HasVerdict(m):
		return true
	case m.IsPlain() && !m.Implicit && !m.Class.IsFunction():
		return true
	}
	return (program.Language.Plain || outerVerified) && (len(ast.Loops(body)) > 0 || program.OwesPrecondition(m))
}
