package index

import (
	"slices"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/typecheck"
	"loopscope/analysis/internal/types"
)

// Feeding is the arithmetic of a method whose value becomes an index, an array's size or a part of a loop's guard, at
// once or by way of locals. A mask, a remainder or an unsigned shift shows that wrapping is meant, and ends the way.
func (p *Program) Feeding(m *types.Method) map[*ast.Expr]bool {
	return Remembered(p.feeding, m, func() map[*ast.Expr]bool {
		f := feeding{p.Info, map[*ast.Expr]bool{}, map[*ast.Variable][]*ast.Expr{}}
		var sinks []*ast.Expr
		body, _ := m.Body()
		p.Info.Body(m)
		ast.Visitor{
			Variable: func(v *ast.Variable) { f.sources[v] = append(f.sources[v], v.Init) },
			Stmt: func(s *ast.Stmt) bool {
				if s.Kind == ast.Loop {
					sinks = append(sinks, s.X)
				}
				return true
			},
			Expr: func(e *ast.Expr) bool {
				if e.Kind == ast.Index || e.Kind == ast.NewArray {
					sinks = append(sinks, e.Args...)
				} else if v := f.variable(e.Target()); v != nil {
					f.sources[v] = append(f.sources[v], e)
				}
				return true
			},
		}.WalkStmt(body)
		f.follow(sinks...)
		return f.found
	})
}

type feeding struct {
	info    *typecheck.Info
	found   map[*ast.Expr]bool
	sources map[*ast.Variable][]*ast.Expr // the initialiser and the assignments of each local
}

func (f feeding) variable(e *ast.Expr) *ast.Variable {
	if e == nil || f.info.Of(e) == nil || f.info.Of(e).Local == nil {
		return nil
	}
	return f.info.Of(e).Local.Decl
}

var passingOn = []string{
	"+", "-", "*", "/", ">>", "++", "--", "=", "+=", "-=", "*=", "/=", ">>=",
	"<", "<=", ">", ">=", "==", "!=", "&&", "||", "!",
}

func (f feeding) follow(exprs ...*ast.Expr) {
	for _, e := range exprs {
		if e == nil || f.found[e] {
			continue
		}
		switch f.found[e] = true; e.Kind {
		case ast.Name:
			f.follow(f.sources[f.variable(e)]...)
		case ast.Paren, ast.Cast:
			f.follow(e.X)
		case ast.Conditional:
			f.follow(e.Args...)
		case ast.Unary, ast.Postfix, ast.Binary, ast.Assignment:
			if slices.Contains(passingOn, e.Name) {
				f.follow(e.X)
				f.follow(e.Args...)
			}
		}
	}
}
