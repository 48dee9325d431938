package objects

import (
	"slices"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/index"
	"loopscope/analysis/internal/types"
)

// The library's contracts know nothing of the program's code that runs during its calls (rule 7).

// intruders lists the program's code that may run during a call that is taken by the library's contract: overrides,
// and the methods that the library may call back.
func (t *Theory) intruders(call index.Call) []*types.Method {
	isLibrary := func(m *types.Method) bool { return m.Class.IsLibrary() }
	if !isLibrary(call.Method) && !slices.ContainsFunc(call.Method.Overridden(), isLibrary) {
		return nil
	}
	callbacks, _ := t.Callbacks(call)
	return slices.DeleteFunc(slices.Concat(t.Targets(call), callbacks), func(m *types.Method) bool {
		return isLibrary(m) || !m.HasBody()
	})
}

// IsIntruded reports whether the library's contract cannot be trusted at a call, because the program's code may write,
// throw, ask for more, or replace what the contract promises.
func (t *Theory) IsIntruded(call index.Call) bool {
	return slices.ContainsFunc(t.intruders(call), func(m *types.Method) bool {
		isTarget, summary := slices.Contains(t.Targets(call), m), t.Summary(m)
		if !isTarget && t.isStepOf(m, call) {
			return true
		}
		if !t.IsVerified(m) {
			return isTarget && m.HasContract() && !overridesObject(m) || summary.Writes || summary.Throws
		}
		writes := !isTarget && !m.IsPure() && summary.Writes
		return call.Method.Class.IsLibrary() && (writes || index.ContractThrows(m, summary.Throws) || asksMore(m))
	})
}

// isStepOf reports whether an override may be a step by which the library works out what its contract promises.
// For a collection, its traits say so.
func (t *Theory) isStepOf(m *types.Method, call index.Call) bool {
	promisesNothing := func(c *ast.Case) bool { return len(ast.ClausesOf(c.Clauses, "ensures")) == 0 }
	if call.Receiver == nil || overridesObject(m) || t.IsContainer(call.Receiver) ||
		!m.Class.Inherits(call.Method.Class) {
		return false
	}
	return call.Method.HasContract() && !call.Method.EveryCase(promisesNothing)
}

// MixedKeyCaveats names each equals that a set or a map may run on a string or a box, which its model keeps apart.
func (t *Theory) MixedKeyCaveats(call index.Call) (caveats []string) {
	keys := t.Lang("Object")
	if args := call.Receiver.Upper().Args; len(args) > 0 {
		keys = args[0].Upper()
	}
	if keys.Class == nil || !keys.Class.IsLibrary() {
		return nil
	}
	for _, m := range t.intruders(call) {
		if m.Name == "equals" && !t.plainlyTestsClass(m) {
			add(&caveats, "takes "+Name(m)+" to be false of strings and boxes; let it test the class of its argument")
		}
	}
	return caveats
}

func (t *Theory) plainlyTestsClass(m *types.Method) bool {
	return slices.ContainsFunc(t.Uses(m).Types, func(c *types.Class) bool {
		return m.Class.Inherits(c) && !c.IsLibrary()
	})
}

// IntrusionCaveats is what it takes for the library's contract to hold at a call that is not intruded.
func (t *Theory) IntrusionCaveats(call index.Call) (caveats []string) {
	for _, m := range t.intruders(call) {
		if t.IsVerified(m) {
			continue
		}
		for _, run := range t.EffectsOf(index.Call{Method: m, Exact: true}).Methods {
			add(&caveats, t.StartCaveats(run)...)
		}
		if m.HasContract() && overridesObject(m) && !t.plainlyReflexive(m) {
			add(&caveats, "takes "+Name(m)+" to be true of the object itself; annotate it to have that verified")
		}
		isPrinted := m.Name == "toString" && !slices.Contains(t.Targets(call), m)
		if (isPrinted || slices.Contains(t.handedOn(call), m)) && t.nulls().mayReturnNull(m) {
			add(&caveats, "takes "+Name(m)+" never to return null"+remedy(m))
		}
		if t.mayFail(m) {
			add(&caveats, "takes "+Name(m)+" to return normally; annotate it to have that verified")
		}
	}
	return caveats
}

// NarrowingCaveats names the overrides with a precondition that the library may run during a call.
func (t *Theory) NarrowingCaveats(call index.Call) (caveats []string) {
	for _, m := range t.intruders(call) {
		if call.Method.Class.IsLibrary() && t.IsVerified(m) && asksMore(m) {
			add(&caveats, "takes "+Name(m)+" to be called only within its precondition, which the library does not "+
				"know; drop it")
		}
	}
	return caveats
}

// plainlyReflexive reports whether an equals starts with "if (this == other) return true".
func (t *Theory) plainlyReflexive(m *types.Method) bool {
	t.Uses(m)
	body, _ := m.Body()
	if body == nil || len(body.List) == 0 || body.List[0].Kind != ast.If {
		return false
	}
	test, then := body.List[0].X.Unparenthesized(), body.List[0].Body
	if then.Kind == ast.Block && len(then.List) > 0 {
		then = then.List[0]
	}
	isThis := func(e *ast.Expr) bool { return e.Kind == ast.This && e.Type == nil }
	isParam := func(e *ast.Expr) bool { l := t.Info.Of(e).Local; return l != nil && l.Decl == m.Params[0] }
	compares := test.Kind == ast.Binary && test.Name == "==" && slices.ContainsFunc(test.Args, isThis) &&
		slices.ContainsFunc(test.Args, isParam)
	return compares && then.Kind == ast.Return && then.X.Kind == ast.Literal && then.X.Name == "true"
}

// asksMore reports whether an override has a precondition that no method of the library has for it.
func asksMore(m *types.Method) bool {
	isOpen := func(c *ast.Case) bool { return len(ast.ClausesOf(c.Clauses, "requires")) == 0 }
	return m.HasContract() && !slices.ContainsFunc(m.Contracts(), func(d types.Declaration) bool {
		return slices.ContainsFunc(d.CasesFor(m), isOpen) || d.Owner.Class.IsLibrary() && len(d.Cases) > 0
	})
}

// CallbacksNeedingObjects lists the methods of a library call's arguments whose proofs, or those of their callees,
// take a parameter not to be null; or on which the call's contract relies, and that fail on null.
func (t *Theory) CallbacksNeedingObjects(call index.Call) (methods []*types.Method) {
	takesObject := func(m *types.Method) bool {
		for i := range m.Params {
			if m.ParamIsNonNull(i) && !m.Class.IsLibrary() && t.IsVerified(m) {
				return true
			}
		}
		return false
	}
	passesOn := func(m *types.Method) bool {
		return !t.IsVerified(m) && slices.ContainsFunc(m.ParamTypes(), (*types.Type).IsReference) &&
			slices.ContainsFunc(t.Uses(m).Calls, func(inner index.Call) bool { return takesObject(inner.Method) })
	}
	for _, m := range t.HandedFunctions(call) {
		if takesObject(m) || passesOn(m) || !call.Plain && t.failsOnNull(m) {
			add(&methods, m)
		}
	}
	return methods
}
