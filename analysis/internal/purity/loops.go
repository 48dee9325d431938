package purity

import (
	"slices"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/index"
	"loopscope/analysis/internal/types"
	"loopscope/rules"
)

// LoopEnds reports whether a loop has a variant that is verified, runs over an array or a collection, or counts.
func (a *Analysis) LoopEnds(s *ast.Stmt, in *types.Method) bool {
	if len(ast.ClausesOf(s.Clauses, "decreases")) > 0 && a.proofs.IsVerified(in) {
		return true
	}
	if s.Form == rules.ForEach {
		over := a.program.Info.Of(s.X).Type
		return over.Upper().Kind == types.Array || a.program.IterationEnds(s, in)
	}
	return a.isCounted(s, in)
}

// isCounted recognises for (…; i < e; i++) and its mirror image, where the loop cannot change i or e otherwise, nor i
// wrap round.
func (a *Analysis) isCounted(s *ast.Stmt, in *types.Method) bool {
	if s.X == nil || len(s.Update) != 1 || s.Update[0].Target() == nil {
		return false
	}
	info, guard := a.program.Info, ast.Conjuncts(s.X)[0].Unparenthesized()
	counter := info.Of(s.Update[0].Target()).Local
	towards := map[string][]string{"++": {"<", "<="}, "--": {">", ">="}}[s.Update[0].Name]
	isComparison := guard.Kind == ast.Binary && slices.Contains(towards, guard.Name)
	if counter == nil || !isComparison || !a.names(guard.Args[0], counter.Decl) {
		return false
	}
	bound := guard.Args[1]
	isCounter := func(e *ast.Expr) bool { return a.names(e, counter.Decl) }
	isWide := counter.Type.Kind == types.Int || counter.Type.Kind == types.Long
	if !isWide || ast.AnyExpr(bound, isCounter) || !a.isSteady(guard, s, in) {
		return false
	}
	if a.proofs.IsVerified(in) && !a.proofs.Wraps(in) && info.Of(bound).Type.IsIntegral() || isDigit(bound) {
		return true
	}
	return types.Widens(info.Of(bound).Type, counter.Type) && (guard.Name == "<" || guard.Name == ">")
}

// isSteady reports whether neither a loop's guard nor its body may change the value of an expression.
func (a *Analysis) isSteady(read *ast.Expr, s *ast.Stmt, in *types.Method) bool {
	info, uses := a.program.Info, a.program.UsesOf(false, read)
	reads, unknown := uses.Reads, false
	for _, call := range uses.Calls {
		f := a.Of(call)
		if !call.Method.IsPure() || !f.Deterministic || f.Creates {
			return false
		}
		reads, unknown = slices.Concat(reads, f.Reads), unknown || f.ReadsUnknown
	}
	mayAssign := func(e *ast.Expr) bool { return e.Target() != nil || e.Kind == ast.SwitchExpr }
	steady := !uses.Allocates && !ast.AnyExpr(read, mayAssign)
	// A pure method changes only what it has made, which it cannot reach from its own fields or unassigned parameters.
	keepsOld := in.IsPure() && !in.IsConstructor() && a.proofs.IsVerified(in)
	isSafe := len(reads) == 0 && !unknown || keepsOld && a.readsOnlyOld(read, in)
	visitor := ast.Visitor{Expr: func(e *ast.Expr) bool {
		if target := e.Target(); target == nil {
			steady = steady && (isSafe || !a.mayWrite(e))
		} else if l, onHeap := a.program.LocationOf(target); onHeap {
			steady = steady && (isSafe || !unknown && !slices.Contains(reads, l))
		} else if local := info.Of(target).Local; local != nil {
			steady = steady && !ast.AnyExpr(read, func(part *ast.Expr) bool { return a.names(part, local.Decl) })
		}
		return true
	}, Stmt: func(inner *ast.Stmt) bool { // these make calls that are not written
		iterates := inner.Kind == ast.Loop && inner.Form == rules.ForEach && !a.LoopEnds(inner, in)
		hidesCalls := iterates || inner.Kind == ast.Try && len(inner.List) > 0
		steady = steady && (isSafe || !hidesCalls)
		return true
	}}
	visitor.WalkExpr(s.X)
	visitor.WalkStmt(s.Body)
	return steady
}

// readsOnlyOld reports whether each object that an expression starts from was handed to a method.
func (a *Analysis) readsOnlyOld(read *ast.Expr, in *types.Method) bool {
	return !ast.AnyExpr(read, func(e *ast.Expr) bool {
		meaning := a.program.Info.Of(e)
		if meaning == nil || meaning.Local == nil || !meaning.Type.IsReference() {
			return false
		}
		return meaning.Local.Assigned || !slices.Contains(in.Params, meaning.Local.Decl)
	})
}

// mayWrite reports whether an operation itself may run code that writes.
func (a *Analysis) mayWrite(e *ast.Expr) bool {
	return slices.ContainsFunc(a.program.UsesOf(false, e).Calls, func(call index.Call) bool {
		effects := a.program.EffectsOf(call)
		return effects.Anything || len(effects.Writes) > 0 || call.Plain
	})
}
