package index

import (
	"math/big"
	"slices"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/typecheck"
	"loopscope/analysis/internal/types"
)

// Feeding is the arithmetic of a method whose value becomes an index, an array's size or a part of a loop's guard, at
// once or by way of locals. A mask, a remainder or an unsigned shift shows that wrapping is meant, and ends the way.
// So does a test such as sum - MOST > 0, which is written so that it catches a sum that has wrapped.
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
				if f.catchesWrapping(e) {
					return false
				}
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

func (f feeding) catchesWrapping(e *ast.Expr) bool {
	const vast = 1 << 30
	if e.Kind != ast.Binary || e.Name != ">" && e.Name != "<" || e.Args[1].Name != "0" {
		return false
	}
	excess := e.Args[0].Unparenthesized()
	if excess.Kind != ast.Binary || excess.Name != "-" || f.info.Of(excess.Args[1]) == nil {
		return false
	}
	most, isConstant := f.info.Of(excess.Args[1]).Constant.(*big.Int)
	return isConstant && most.Cmp(big.NewInt(vast)) > 0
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
