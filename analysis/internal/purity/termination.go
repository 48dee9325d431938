package purity

import (
	"slices"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/index"
	"loopscope/analysis/internal/types"
)

// Ends reports whether a call that meets its precondition is shown to come back to its caller. Whether it may do so by
// an exception is for its contract to say.
func (a *Analysis) Ends(call index.Call) bool {
	running := a.Of(call).running
	return !running.isOpaque && !slices.ContainsFunc(running.edges, func(e edge) bool {
		if e.Plain && !a.program.IsComputation(e.Call) {
			return true
		}
		mayNotEnd := func(m *types.Method) bool { return !a.endsItself(m) }
		return slices.ContainsFunc(slices.Concat(e.targets, e.callbacks), mayNotEnd)
	})
}

// endsItself reports whether a method ends if the others that it calls do, and each circle through it is finite.
func (a *Analysis) endsItself(m *types.Method) bool {
	if _, known := a.ends[m]; !known {
		if m.HasBody() {
			isEndless := func(s *ast.Stmt) bool { return !a.LoopEnds(s, m) }
			a.ends[m] = !slices.ContainsFunc(a.program.Uses(m).Loops, isEndless) && a.recursionEnds(m)
		} else {
			a.ends[m] = !SaysItMayNotEnd(m)
		}
	}
	return a.ends[m]
}

// SaysItMayNotEnd reports whether a case allows that, or leaves no way out.
func SaysItMayNotEnd(m *types.Method) bool {
	isFalse := func(e *ast.Expr) bool { e = e.Unparenthesized(); return e.Kind == ast.Literal && e.Name == "false" }
	return m.HasContract() && !m.EveryCase(func(c *ast.Case) bool {
		throws := c.Behavior == "exceptional_behavior" || len(ast.ClausesOf(c.Clauses, "signals_only")) > 0
		return !slices.ContainsFunc(c.Clauses, func(clause *ast.Clause) bool {
			return clause.Keyword == "diverges" && !isFalse(clause.Exprs[0]) ||
				clause.Keyword == "ensures" && !throws && slices.ContainsFunc(ast.Conjuncts(clause.Exprs[0]), isFalse)
		})
	})
}

// recursionEnds reports whether each call that may lead back to a method makes something smaller.
func (a *Analysis) recursionEnds(m *types.Method) bool {
	back := a.edgesWhere(m, func(e edge) bool { return isRun(e) && a.leadsTo(e, m, isRun) })
	if len(back) == 0 {
		return true
	}
	if !a.proofs.IsVerified(m) {
		return false
	}
	if isMeasured(m) {
		return true
	}
	param, step := a.Descent(m)
	isIndirect := func(e edge) bool { return e.Method != m || len(e.targets) > 1 }
	return step != "" && !slices.ContainsFunc(back, isIndirect) && a.runsOut(m, param, step)
}

// isMeasured reports whether a method has one measure: with another of its own, it would not be the one that its
// callers make smaller.
func isMeasured(m *types.Method) bool {
	measured := 0
	for _, d := range m.Contracts() {
		if slices.ContainsFunc(d.Cases, func(c *ast.Case) bool {
			return slices.ContainsFunc(ast.ClausesOf(c.Clauses, "measured_by"), func(by *ast.Clause) bool {
				return by.Exprs[0].Name != `\not_specified`
			})
		}) {
			measured++
		}
	}
	return measured == 1
}

// runsOut reports whether a parameter cannot take steps for ever, as its type or its precondition bounds it.
func (a *Analysis) runsOut(m *types.Method, param int, step string) bool {
	if m.ParamTypes()[param].Kind == types.BigInt {
		return step == "-" && a.requiresNatural(m, param)
	}
	return !a.proofs.Wraps(m) || a.requiresNatural(m, param)
}

// requiresNatural reports whether every case bounds a parameter from below by a digit.
func (a *Analysis) requiresNatural(m *types.Method, param int) bool {
	a.program.ContractUses(m)
	bounds := func(e *ast.Expr) bool {
		if e = e.Unparenthesized(); e.Kind != ast.Binary || !slices.Contains([]string{"<", "<=", ">", ">="}, e.Name) {
			return false
		}
		low, high := e.Args[0], e.Args[1]
		if e.Name[0] == '>' {
			low, high = high, low
		}
		isBounded := func(d types.Declaration) bool { return a.names(high, d.Params[param]) }
		return isDigit(low) && slices.ContainsFunc(m.Contracts(), isBounded)
	}
	return m.EveryCase(func(c *ast.Case) bool {
		return slices.ContainsFunc(ast.ClausesOf(c.Clauses, "requires"), func(r *ast.Clause) bool {
			return slices.ContainsFunc(ast.Conjuncts(r.Exprs[0]), bounds)
		})
	})
}

func isDigit(e *ast.Expr) bool { return e.Kind == ast.Literal && len(e.Name) == 1 }

func (a *Analysis) names(e *ast.Expr, v *ast.Variable) bool {
	meaning := a.program.Info.Of(e.Unparenthesized())
	return meaning != nil && meaning.Local != nil && meaning.Local.Decl == v
}

// Descent guesses the parameter that a recursion runs down ("-") or up ("+"), or is -1.
// step is set only if every recursive call moves it by a small constant.
func (a *Analysis) Descent(m *types.Method) (param int, step string) {
	param = -1
	steady := true
	for _, call := range slices.Concat(a.program.Uses(m).Calls, a.program.ContractUses(m).Calls) {
		if call.Method != m {
			continue
		}
		moved := false
		for i, arg := range call.Expr.Args[:min(len(call.Expr.Args), len(m.Params))] {
			if arg = arg.Unparenthesized(); arg.Kind != ast.Binary || !m.ParamTypes()[i].IsIntegral() {
				continue
			}
			own, op := a.names(arg.Args[0], m.Params[i]), arg.Name
			isRemainder := op == "%" && a.names(arg.Args[1], m.Params[i])
			shrinks := isRemainder || own && slices.Contains([]string{"-", "+", "/", ">>"}, op)
			if param < 0 && shrinks {
				param, step = i, op
			}
			moved = moved || i == param && own && op == step && (op == "-" || op == "+") && isSmallStep(arg.Args[1])
		}
		steady = steady && moved && !a.program.Info.Local(m.Params[param]).Assigned
	}
	if !steady {
		step = ""
	}
	return param, step
}

func isSmallStep(e *ast.Expr) bool {
	const longest = len("999999999")
	return e.Kind == ast.Literal && len(e.Name) <= longest && '0' < e.Name[0] && e.Name[0] <= '9'
}
