package index

import (
	"slices"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/types"
	"loopscope/rules"
)

// TableOf is the initialiser of a private static final array that its class only reads, element by element. For any
// other field it is nil.
func (p *Program) TableOf(f *types.Field) *ast.Expr {
	literal := ArrayLiteral(f.Decl.Init)
	if literal == nil || !f.IsStatic() || !f.Modifiers.Has("final") || !f.Modifiers.Has("private") {
		return nil
	}
	isTable, known := p.tables[f]
	if !known {
		depth := 0
		for of := f.Type(); of.Kind == types.Array; of = of.Elem {
			depth++
		}
		walk := func(v ast.Visitor) { v.WalkClass(f.Class.TopLevel().Decl) }
		isFaulty := func(m *types.Method) bool { return p.Uses(m).Faulty }
		isTable = depth > 0 && !slices.ContainsFunc(p.Users(f), isFaulty) && onlyReads(walk, f.Decl.Name, depth)
		p.tables[f] = isTable
	}
	if !isTable {
		return nil
	}
	p.Info.Field(f)
	return literal
}

// ArrayLiteral is the braces of an array's initialiser, or nil.
func ArrayLiteral(e *ast.Expr) *ast.Expr {
	if e != nil && e.Kind == ast.NewArray {
		e = e.X
	}
	if e == nil || e.Kind != ast.ArrayInit {
		return nil
	}
	return e
}

// onlyReads reports whether some code neither writes nor lets out the array of some depth that has a name, or its rows.
// It goes by the name alone, so another variable of that name counts too.
func onlyReads(walk func(ast.Visitor), name string, depth int) bool {
	var levelOf func(*ast.Expr) int // how many dimensions are left; negative if it is no part of the array
	levelOf = func(e *ast.Expr) int {
		switch e = e.Unparenthesized(); {
		case e.Kind == ast.Index:
			return levelOf(e.X) - 1
		case (e.Kind == ast.Name || e.Kind == ast.Field) && e.Name == name:
			return depth
		}
		return -1
	}
	isRead, reads := map[*ast.Expr]bool{}, true
	walk(ast.Visitor{
		Stmt: func(s *ast.Stmt) bool {
			if s.Kind == ast.Loop && s.Form == rules.ForEach && levelOf(s.X) > 0 {
				rows := levelOf(s.X) - 1
				body := func(v ast.Visitor) { v.WalkStmt(s.Body) }
				isRead[s.X] = rows == 0 || onlyReads(body, s.Vars[0].Name, rows)
			}
			return true
		},
		Expr: func(e *ast.Expr) bool {
			if e.Kind == ast.Index || e.Kind == ast.Field && e.Name == "length" {
				isRead[e.X] = true
			}
			isWrite := e.Target() != nil && levelOf(e.Target()) >= 0
			reads = reads && !isWrite && (isRead[e] || levelOf(e) <= 0)
			return reads
		},
	})
	return reads
}
