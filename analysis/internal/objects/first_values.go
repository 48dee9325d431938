package objects

import (
	"cmp"
	"slices"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/index"
	"loopscope/analysis/internal/types"
)

// When a constructor or an initialiser has given a field its value, as far as the shape of its code shows.

// callsBefore lists the calls that a constructor or an initialiser may make before it has set a field for good.
func (t *Theory) callsBefore(m *types.Method, f *types.Field) []index.Call {
	return slices.DeleteFunc(slices.Clone(t.Uses(m).Calls), func(call index.Call) bool {
		isFirst := call.Method.IsConstructor() && call.Expr.Kind == ast.Call
		return call.Annotation || !isFirst && t.isSetBefore(m, f, call.Expr)
	})
}

// isSetBefore reports whether a constructor or an initialiser has set a field for good when it comes to an expression:
// no write can follow, and one has surely been made, unless there is none.
func (t *Theory) isSetBefore(m *types.Method, f *types.Field, e *ast.Expr) bool {
	runsLast := func(span ast.Span) bool { return m.IsConstructor() && !m.Implicit && ast.Within(span, m.Span) }
	precedes := func(span ast.Span) bool {
		if runsLast(span) != runsLast(e.Span) {
			return runsLast(e.Span)
		}
		return span.End <= e.Span.Start
	}
	mayFollow := func(w index.Write) bool {
		written := cmp.Or(w.Whole, w.Value) // a record's component has neither, and is set at the end
		return written == nil || !precedes(written.Span) ||
			slices.ContainsFunc(t.Uses(m).Loops, func(s *ast.Stmt) bool {
				return ast.Within(written.Span, s.Span) && ast.Within(e.Span, s.Span)
			})
	}
	writes := slices.DeleteFunc(slices.Clone(t.Uses(m).Writes), func(w index.Write) bool { return w.Field != f })
	if len(writes) == 0 || slices.ContainsFunc(writes, mayFollow) {
		return len(writes) == 0
	}
	var setsOnTheWay func(s *ast.Stmt) bool
	setsOnTheWay = func(s *ast.Stmt) bool {
		switch {
		case s == nil:
			return false
		case precedes(s.Span):
			return t.sets(s, f)
		case s.Kind == ast.Block || s.Kind == ast.Try && ast.Within(e.Span, s.Body.Span):
			return ast.Within(e.Span, s.Span) && (slices.ContainsFunc(s.List, setsOnTheWay) || setsOnTheWay(s.Body))
		}
		return slices.ContainsFunc([]*ast.Stmt{s.Body, s.Else}, func(branch *ast.Stmt) bool {
			return branch != nil && ast.Within(e.Span, branch.Span) && setsOnTheWay(branch)
		})
	}
	return f.Decl.Init != nil || slices.ContainsFunc(t.initializingCode(m, f), setsOnTheWay)
}

// plainlySets reports whether a constructor or an initialiser assigns a field on every way to its end.
func (t *Theory) plainlySets(m *types.Method, f *types.Field) bool {
	return f.Decl.Init != nil || f.Modifiers.Has("final") ||
		slices.ContainsFunc(t.initializingCode(m, f), func(body *ast.Stmt) bool { return t.sets(body, f) })
}

// initializingCode lists the checked bodies of a constructor or an initialiser, and of the blocks that run with it.
func (t *Theory) initializingCode(m *types.Method, f *types.Field) (bodies []*ast.Stmt) {
	for _, each := range append(slices.Clone(f.Class.Methods("static")), m) {
		if body, _ := each.Body(); body != nil && (each == m || each.IsStatic() == f.IsStatic()) {
			t.Uses(each)
			bodies = append(bodies, body)
		}
	}
	return bodies
}

func (t *Theory) sets(s *ast.Stmt, f *types.Field) bool {
	switch s.Kind {
	case ast.Evaluate:
		target := s.X.Target()
		return target != nil && t.Info.Of(target).Field == f &&
			(target.X == nil || target.X.Kind == ast.This || f.IsStatic())
	case ast.If:
		return s.Else != nil && t.sets(s.Body, f) && t.sets(s.Else, f)
	case ast.Block:
		for _, inner := range s.List {
			if t.sets(inner, f) {
				return true
			}
			if len(ast.Returns(inner)) > 0 {
				return false
			}
		}
	}
	return s.Kind == ast.Throw
}
