package translate

import (
	"slices"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/index"
	"loopscope/analysis/internal/types"
	"loopscope/rules"
	"loopscope/rules/term"
)

// withoutVariant fails a contract that says that the method ends, unless the loop counts.
func (t *translator) withoutVariant(s *ast.Stmt, l *rules.Loop) {
	if t.mustEnd != nil && !t.Concrete && !t.loopEnds(s, t.method) { // no run can show that
		site := t.siteOf(rules.VariantDecreases, ast.Span{Start: s.Span.Start, End: s.Span.Start + len("do")}, "")
		site.Text = "the loop has no `decreases` clause, but `diverges` says that the method ends"
		l.Init = append(l.Init, &rules.Source{Meaning: &rules.Check{Site: site, Goal: term.Not(t.mustEnd)}})
	}
}

// loopEnds reports whether a loop has a variant, runs over an array or a collection, or counts.
func (t *translator) loopEnds(s *ast.Stmt, in *types.Method) bool {
	if len(ast.ClausesOf(s.Clauses, "decreases")) > 0 {
		return true
	}
	if s.Form == rules.ForEach {
		over := t.info.Of(s.X).Type
		return over.Upper().Kind == types.Array || index.IsModelledCollection(over)
	}
	return t.isCounted(s, in)
}

// isCounted recognises for (…; i < e; i++) and its mirror image, where the loop cannot change i or e otherwise, nor i wrap round.
func (t *translator) isCounted(s *ast.Stmt, in *types.Method) bool {
	if s.X == nil || len(s.Update) != 1 || s.Update[0].Target() == nil || s.Update[0].Target().Kind != ast.Name {
		return false
	}
	name, step, guard := s.Update[0].Target().Name, s.Update[0].Name, ast.Conjuncts(s.X)[0].Unparenthesized()
	if guard.Kind != ast.Binary || guard.Args[0].Kind != ast.Name || guard.Args[0].Name != name || hasEffects(guard) ||
		(step != "++" || guard.Name != "<" && guard.Name != "<=") && (step != "--" || guard.Name != ">" && guard.Name != ">=") {
		return false
	}
	counter, bound := t.info.Of(guard.Args[0]).Local, guard.Args[1]
	if counter == nil || counter.Type.Kind != types.Int && counter.Type.Kind != types.Long ||
		ast.AnyExpr(bound, func(e *ast.Expr) bool { return e.Name == name }) || t.mayChange(s, guard, in) {
		return false
	}
	if t.modeOf(in, true) != Wrapping || bound.Kind == ast.Literal && len(bound.Name) == 1 {
		return true
	}
	return types.Widens(t.info.Of(bound).Type, counter.Type) && (guard.Name == "<" || guard.Name == ">")
}

// mayChange reports whether a loop's guard or body may change what an expression without calls reads.
func (t *translator) mayChange(s *ast.Stmt, read *ast.Expr, in *types.Method) (changes bool) {
	readsElement := ast.AnyExpr(read, func(e *ast.Expr) bool { return e.Kind == ast.Index })
	readsHeap := readsElement || ast.AnyExpr(read, func(e *ast.Expr) bool {
		f := t.info.Of(e).Field
		return f != nil && (e.Kind == ast.Field || !f.Modifiers.Has("final") && (!in.IsPure() || in.IsConstructor()))
	})
	visitor := ast.Visitor{Expr: func(e *ast.Expr) bool {
		switch target := e.Target(); {
		case target == nil:
			changes = changes || readsHeap && (e.Kind == ast.Call || e.Kind == ast.New)
		case target.Kind == ast.Index:
			changes = changes || readsElement
		default:
			changes = changes || ast.AnyExpr(read, func(part *ast.Expr) bool { return part.Name == target.Name })
		}
		return true
	}}
	visitor.WalkExpr(s.X)
	visitor.WalkStmt(s.Body)
	return changes
}

// terminates reports whether a method's code ends, and that of the known overrides of it and of its callees.
func (t *translator) terminates(m *types.Method) bool {
	return t.codeTerminates(m) && !slices.ContainsFunc(append([]*types.Method{m}, t.summary(m).Callees...), t.hasEndlessOverride)
}

// mayHang reports whether code that a call may run is known, and is not known to end.
func (t *translator) mayHang(m *types.Method) bool {
	if m.HasBody() {
		return !t.terminates(m)
	}
	return t.hasEndlessOverride(m)
}

func (t *translator) hasEndlessOverride(m *types.Method) bool {
	return !m.Class.IsLibrary() && slices.ContainsFunc(t.implementations(m, m.Class.This(), !m.IsOverridable())[1:], func(override *types.Method) bool {
		return override.HasBody() && (!t.codeTerminates(override) || t.summary(override).Dispatches(m) && !isMeasured(override))
	})
}

// codeTerminates reports whether every loop that a method reaches has a variant or counts, and every recursion a measure.
func (t *translator) codeTerminates(m *types.Method) bool {
	whole := t.summary(m)
	return !whole.Opaque && !slices.ContainsFunc(append([]*types.Method{m}, whole.Callees...), func(each *types.Method) bool {
		if slices.ContainsFunc(t.program.Uses(each).Loops, func(s *ast.Stmt) bool { return !t.loopEnds(s, each) }) {
			return true
		}
		if !each.HasBody() || !t.summary(each).Recursive {
			return false
		}
		param, step := descent(each)
		descends := step != "" && !t.mutuallyRecursive(each) && (t.modeOf(each, true) != Wrapping || requiresNatural(each, param))
		return !descends && !isMeasured(each)
	})
}

// mayRunRoot reports whether a call may lead back to the method under proof, by its name or as an override.
func (t *translator) mayRunRoot(c *invocation) bool {
	overridden := t.root.Overridden()
	return c.method == t.root || !c.exact && slices.Contains(overridden, c.method) ||
		t.summary(c.method).Calls(t.root) || slices.ContainsFunc(overridden, t.summary(c.method).Dispatches)
}

func isMeasured(m *types.Method) bool {
	return m.HasContract() && !m.EveryCase(func(c *ast.Case) bool {
		return !slices.ContainsFunc(ast.ClausesOf(c.Clauses, "measured_by"), func(by *ast.Clause) bool { return by.Exprs[0].Name != `\not_specified` })
	})
}

// requiresNatural reports whether a parameter must be at least a small literal, so that it cannot wrap round.
func requiresNatural(m *types.Method, param int) bool {
	bounds := func(e *ast.Expr) bool {
		if e = e.Unparenthesized(); e.Kind != ast.Binary {
			return false
		}
		low, high := e.Args[0], e.Args[1]
		if e.Name == ">" || e.Name == ">=" {
			low, high = high, low
		}
		return slices.Contains([]string{"<", "<=", ">", ">="}, e.Name) && low.Kind == ast.Literal && len(low.Name) == 1 && isParam(high, m.Params[param])
	}
	return m.EveryCase(func(c *ast.Case) bool {
		return slices.ContainsFunc(ast.ClausesOf(c.Clauses, "requires"), func(r *ast.Clause) bool { return slices.ContainsFunc(ast.Conjuncts(r.Exprs[0]), bounds) })
	})
}

func isParam(e *ast.Expr, param *ast.Variable) bool {
	return e.Kind == ast.Name && e.Name == param.Name
}

func (t *translator) mutuallyRecursive(m *types.Method) bool {
	return slices.ContainsFunc(t.program.Callees(m), func(callee *types.Method) bool { return callee != m && t.summary(callee).Calls(m) })
}

// descent guesses the parameter that a recursion runs down ("-") or up ("+").
// step is set only if every recursive call moves it by a literal.
func descent(m *types.Method) (param int, step string) {
	param = -1
	steady := true
	ast.Visitor{Expr: func(e *ast.Expr) bool {
		if target := e.Target(); target != nil && slices.ContainsFunc(m.Params, func(p *ast.Variable) bool { return p.Name == target.Name }) {
			steady = false
		}
		if e.Kind != ast.Call || e.Name != m.Name || len(e.Args) != len(m.Params) {
			return true
		}
		moved := false
		for i, arg := range e.Args {
			if arg = arg.Unparenthesized(); arg.Kind != ast.Binary || !m.ParamTypes()[i].IsIntegral() {
				continue
			}
			own, op := isParam(arg.Args[0], m.Params[i]), arg.Name
			if param < 0 && (own && (op == "-" || op == "+" || op == "/" || op == ">>") || op == "%" && arg.Args[1].Name == m.Params[i].Name) {
				param, step = i, op
			}
			by := arg.Args[1]
			moved = moved || i == param && own && op == step && (op == "-" || op == "+") && by.Kind == ast.Literal && by.Name[0] > '0' && by.Name[0] <= '9'
		}
		steady = steady && moved
		return true
	}}.WalkMethod(m.Method)
	if !steady {
		step = ""
	}
	return param, step
}
