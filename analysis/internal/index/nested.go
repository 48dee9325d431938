package index

import (
	"slices"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/types"
)

// MethodsIn lists the methods of the functions and classes that stand in a span of a file's code, outer ones first.
func (p *Program) MethodsIn(file *ast.File, walk func(ast.Visitor)) (methods []*types.Method) {
	var addClass func(*types.Class)
	addClass = func(class *types.Class) {
		if class == nil {
			return
		}
		methods = append(methods, class.AllMethods()...)
		for _, member := range class.Decl.Classes {
			addClass(class.Nested(member))
		}
	}
	declare := func(decl *ast.Class) {
		if decl != nil {
			p.Info.Around(file, decl.Span)
			addClass(p.Info.Class(decl))
		}
	}
	walk(ast.Visitor{
		Stmt: func(s *ast.Stmt) bool {
			declare(s.Class)
			return s.Kind != ast.Specified
		},
		Expr: func(e *ast.Expr) bool {
			if declare(e.Class); e.Kind == ast.Lambda || e.Kind == ast.MethodRef {
				if p.Info.Around(file, e.Span); p.Info.Of(e) != nil && p.Info.Of(e).Function != nil {
					methods = append(methods, p.Info.Of(e).Function.Method)
				}
			}
			return true
		},
	})
	return methods
}

// OwesPrecondition reports whether code in a method calls a source method with a `requires` clause,
// and may be run by others than that method.
func (p *Program) OwesPrecondition(m *types.Method) bool {
	requires := func(d types.Declaration) bool {
		return slices.ContainsFunc(d.Cases, func(c *ast.Case) bool {
			return len(ast.ClausesOf(c.Clauses, "requires")) > 0
		})
	}
	return slices.ContainsFunc(p.Uses(m).Calls, func(call Call) bool {
		return !call.Annotation && !call.Method.Class.IsLibrary() &&
			slices.ContainsFunc(call.Method.Contracts(), requires)
	}) && !p.isOnlyCalled(m)
}

// isOnlyCalled reports whether a method's object stays in one variable, on which nothing but that method is called.
func (p *Program) isOnlyCalled(m *types.Method) bool {
	if m.Class.Site == nil || m.Class.Site.Method == nil {
		return false
	}
	calls, uses := 0, 0
	body, _ := m.Class.Site.Method.Body()
	ast.Visitor{Expr: func(e *ast.Expr) bool {
		if meaning := p.Info.Of(e); meaning != nil && meaning.Local != nil && p.knownClass(e) == m.Class {
			uses++
		} else if meaning != nil && e.Kind == ast.Call {
			if call, isMade := p.CallOf(e); isMade && call.Method == m {
				calls++
			}
		}
		return true
	}}.WalkStmt(body)
	return calls > 0 && calls == uses
}
