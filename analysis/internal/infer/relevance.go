package infer

import (
	"slices"

	"loopscope/analysis/internal/ast"
)

// feeding lists the variables and numbers from which the method computes some operands: those that uses picks out of
// each expression, and more.
func (m *method) feeding(uses func(*ast.Expr) []*ast.Expr, more ...*ast.Expr) (names []string) {
	note := func(list ...*ast.Expr) {
		ast.Visitor{Expr: func(e *ast.Expr) bool {
			if isVariable(e) || e.Kind == ast.Literal || e.Kind == ast.Field {
				add(&names, e.Name)
			}
			return true
		}}.WalkExpr(list...)
	}
	flows := func(name string, value *ast.Expr) {
		if slices.Contains(names, name) {
			note(value)
		}
	}
	if note(more...); m.isCallee { // its caller may use the result so
		for _, s := range ast.Returns(m.body) {
			note(s.X)
		}
	}
	for known := -1; known < len(names); {
		known = len(names)
		ast.Visitor{
			Variable: func(v *ast.Variable) { flows(v.Name, v.Init) },
			Stmt: func(s *ast.Stmt) bool {
				if s.Kind == ast.Loop && len(s.Vars) > 0 {
					flows(s.Vars[0].Name, s.X)
				}
				return true
			},
			Expr: func(e *ast.Expr) bool {
				if note(uses(e)...); e.Kind == ast.Assignment {
					flows(rootOf(e.Args[0]).Name, e.Args[1])
				}
				return true
			},
		}.WalkStmt(m.body)
	}
	return names
}

// rootOf is the array of an element, and otherwise the expression itself.
func rootOf(e *ast.Expr) *ast.Expr {
	for e.Kind == ast.Index {
		e = e.X
	}
	return e
}

func (m *method) indexIn(e *ast.Expr) []*ast.Expr {
	if sizeOfRead(phrase{e, m.file.Text}) == "" {
		return nil
	}
	return e.Args[:1]
}

// checkedIn lists the operands for whose values an expression may fail.
func (m *method) checkedIn(e *ast.Expr) []*ast.Expr {
	switch {
	case e.Kind == ast.NewArray:
		return e.Args
	case slices.Contains([]string{"/", "%", "/=", "%="}, e.Name) && ast.AnyExpr(e.Args[1], isVariable):
		return e.Args[1:]
	}
	return m.indexIn(e)
}

// steering is the loop with only those of its integers that reach an index, a size, a divisor or a guard.
func (l *loop) steering() *loop {
	var guards []*ast.Expr
	for _, s := range ast.OwnLoops(l.body) {
		guards = append(guards, s.X)
	}
	view := *l
	view.relevant = append(l.feeding(l.checkedIn, guards...), `\count`, "length", "size", "position")
	view.changed = slices.DeleteFunc(slices.Clone(l.changed), view.isIrrelevant)
	view.fixed = slices.DeleteFunc(slices.Clone(l.fixed), view.isIrrelevant)
	return &view
}

func (l *loop) isIrrelevant(text string) bool {
	return l.relevant != nil && !parse(text).has(func(e *ast.Expr) bool { return slices.Contains(l.relevant, e.Name) })
}
