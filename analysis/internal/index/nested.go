package index

import (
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
