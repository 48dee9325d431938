package termination

import (
	"slices"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/purity"
	"loopscope/analysis/internal/types"
	"loopscope/rules"
)

// suspects are the loops in which an endless run is looked for. What waits for another thread is not.
func (q *inquiry) suspects(loops []*ast.Stmt) []*ast.Stmt {
	return slices.DeleteFunc(slices.Clone(loops), func(loop *ast.Stmt) bool {
		return loop.Form == rules.ForEach || q.waits(loop)
	})
}

// waits reports whether a loop reads a volatile field, or is guarded by a flag that it does not set.
func (q *inquiry) waits(loop *ast.Stmt) (waits bool) {
	set := map[*types.Field]bool{}
	ast.Visitor{Expr: func(e *ast.Expr) bool {
		if e.Target() != nil {
			set[q.meaning(e.Target()).Field] = true
		}
		f := q.meaning(e).Field
		waits = waits || f != nil && f.Modifiers.Has("volatile")
		return true
	}}.WalkStmt(loop)
	flag := loop.X.Unparenthesized()
	if flag != nil && flag.Kind == ast.Unary && flag.Name == "!" {
		flag = flag.X
	}
	f := q.meaning(flag).Field
	return waits || f != nil && !set[f] && !f.Modifiers.Has("final")
}

// mayRunForEver reports whether a contract allows that, or the loop is written without any way out.
func (q *inquiry) mayRunForEver(loop *ast.Stmt) bool {
	body, _ := q.task.Method.Body()
	allows := func(s *ast.Stmt) bool {
		return s.Contract != nil && ast.Within(loop.Span, s.Span) &&
			slices.ContainsFunc(ast.ClausesOf(clausesOf(s), "diverges"), func(c *ast.Clause) bool {
				return c.Exprs[0].Unparenthesized().Name != "false"
			})
	}
	return purity.SaysItMayNotEnd(q.task.Method) || anyStmt(body, allows) || q.hasNoExit(loop)
}

func clausesOf(s *ast.Stmt) (clauses []*ast.Clause) {
	for _, c := range s.Contract.Cases {
		clauses = append(clauses, c.Clauses...)
	}
	return clauses
}

// hasNoExit recognises while (true) and its like, if no jump in it leaves it.
func (q *inquiry) hasNoExit(loop *ast.Stmt) bool {
	if loop.X != nil && q.meaning(loop.X).Constant == nil {
		return false
	}
	staysInside := func(jump *ast.Stmt) bool {
		return anyStmt(loop.Body, func(s *ast.Stmt) bool {
			isTarget := slices.Contains(s.Labels, jump.Name) ||
				jump.Name == "" && (s.Kind == ast.Loop || s.Kind == ast.Switch)
			return isTarget && ast.Within(jump.Span, s.Span)
		})
	}
	return !anyStmt(loop.Body, func(s *ast.Stmt) bool {
		switch s.Kind {
		case ast.Break:
			return !staysInside(s)
		case ast.Continue:
			return s.Name != "" && !slices.Contains(loop.Labels, s.Name) && !staysInside(s)
		}
		return s.Kind == ast.Return
	})
}
