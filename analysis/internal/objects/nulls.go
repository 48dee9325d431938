package objects

import (
	"slices"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/index"
	"loopscope/analysis/internal/types"
)

// nullSearch follows a value in code that is not verified back to where it comes from. No proof covers such code's
// parameters, or the fields that it sets, so what is declared of them is not enough. A search answers one question.
type nullSearch struct {
	*Theory
	seen         map[any]bool
	givenObjects *types.Method // whose parameters are taken as they are declared
}

func (t *Theory) nulls() nullSearch { return nullSearch{Theory: t, seen: map[any]bool{}} }

func (s nullSearch) isNew(key any) bool {
	known := s.seen[key]
	s.seen[key] = true
	return !known
}

// mayBeNull reports whether an expression of a method may be null. With checked, a proof that runs it checks that.
func (s nullSearch) mayBeNull(m *types.Method, e *ast.Expr, checked bool) bool {
	e = e.Unparenthesized()
	switch meaning := s.Info.Of(e); {
	case !s.IsPlainlyNonNull(e):
		return true
	case !meaning.Type.IsReference() || meaning.Constant != nil:
		return false
	case meaning.Field != nil:
		return s.isReadEarly(m, e) || s.mayHoldNull(meaning.Field)
	case meaning.Local != nil:
		local := meaning.Local
		if local.Owner != nil && slices.Contains(local.Owner.Params, local.Decl) {
			return s.mayBePassedNull(local.Owner, slices.Index(local.Owner.Params, local.Decl), checked)
		}
		return s.mayBeNull(m, local.Decl.Init, checked)
	case e.Kind == ast.Cast:
		return s.mayBeNull(m, e.X, checked)
	case e.Kind == ast.Conditional:
		return s.mayBeNull(m, e.Args[0], checked) || s.mayBeNull(m, e.Args[1], checked)
	case e.Kind == ast.Call:
		call, isMade := s.CallOf(e)
		return isMade && s.mayGiveNull(call)
	}
	return false
}

// mayMeetNull reports whether a method may dereference null, or pass it to code that is taken to get an object.
func (s nullSearch) mayMeetNull(m *types.Method) bool {
	uses := s.Uses(m)
	needed := slices.Clone(uses.Followed)
	for _, call := range uses.Calls {
		callee := call.Method
		if call.Annotation || !callee.Class.IsLibrary() && !slices.ContainsFunc(s.Targets(call), s.IsVerified) {
			continue
		}
		mayRefuse := call.Receiver != nil && s.IsContainer(call.Receiver) && !overridesObject(callee)
		for i, arg := range call.Expr.Args[:min(len(call.Expr.Args), len(callee.Params))] {
			if (mayRefuse || callee.ParamIsNonNull(i)) && !callee.Params[i].Variadic {
				needed = append(needed, arg)
			}
		}
	}
	return slices.ContainsFunc(needed, func(e *ast.Expr) bool { return s.mayBeNull(m, e, false) })
}

// mayGiveNull trusts a declared result only where it is proved, or is one that the library makes itself.
func (s nullSearch) mayGiveNull(call index.Call) bool {
	targets := s.Targets(call)
	return slices.ContainsFunc(slices.Concat(targets, s.handedOn(call)), func(m *types.Method) bool {
		switch {
		case m.Class.IsLibrary():
			return m.ResultType().Kind == types.Variable && m.Name != "requireNonNull"
		case m.IsAbstract():
			return len(targets) == 1
		}
		return !s.IsVerified(m) && s.isNew(m) && s.mayReturnNull(m)
	})
}

// handedOn lists the callbacks whose result a static method of the library may give as its own.
func (t *Theory) handedOn(call index.Call) []*types.Method {
	result := call.Method.ResultType()
	if !call.Method.IsStatic() || !result.IsReference() {
		return nil
	}
	callbacks, _ := t.Callbacks(call)
	return slices.DeleteFunc(slices.Clone(callbacks), func(m *types.Method) bool {
		return !m.ResultType().IsReference() || !types.MayBeSame(m.ResultType(), result)
	})
}

func (s nullSearch) mayReturnNull(m *types.Method) bool {
	body, _ := m.Body()
	return body == nil || s.Uses(m).Faulty || slices.ContainsFunc(ast.Returns(body), func(exit *ast.Stmt) bool {
		return exit.X != nil && s.mayBeNull(m, exit.X, false)
	})
}

func (s nullSearch) mayHoldNull(f *types.Field) bool {
	stores := func(m *types.Method) bool { return s.mayStoreNull(m, f) }
	if f.IsStatic() && !f.Class.IsLibrary() && len(s.orderCaveats(f)) > 0 {
		return true
	}
	if !isKeptNonNull(f) || !s.isNew(f) {
		return false
	}
	return len(s.leavingUnset(f))+len(s.showingUnset(f)) > 0 || slices.ContainsFunc(s.Writers(f), stores)
}

// isReadEarly reports whether a constructor or an initialiser reads a field that it has yet to set.
func (t *Theory) isReadEarly(m *types.Method, e *ast.Expr) bool {
	f := t.Info.Of(e).Field
	isOthers := !f.IsStatic() && e.X != nil && t.isArgument(m, e.X)
	return m.Class == f.Class && !isOthers && initializes(m, f) && !t.isSetBefore(m, f, e)
}

// isArgument reports whether an expression is a parameter that keeps the value which the caller gave it.
func (t *Theory) isArgument(m *types.Method, e *ast.Expr) bool {
	local := t.Info.Of(e.Unparenthesized()).Local
	return local != nil && !local.Assigned && slices.Contains(m.Params, local.Decl)
}

// isKeptNonNull reports whether it is up to the program's code to keep null out of a field.
func isKeptNonNull(f *types.Field) bool {
	return f.IsNonNull() && !f.Class.IsLibrary() && !f.Modifiers.Has("model") && f.Ordinal < 0
}

// leavingUnset lists the constructors, or the initialiser, that are not verified and may not set a field.
func (t *Theory) leavingUnset(f *types.Field) []*types.Method {
	setters := slices.Clone(f.Class.Methods("new"))
	if f.IsStatic() {
		setters = []*types.Method{Initializer(f.Class)}
	}
	return slices.DeleteFunc(setters, func(m *types.Method) bool {
		return m == nil || t.IsVerified(m) || index.Delegates(m) || t.plainlySets(m, f)
	})
}

// showingUnset lists the constructors that are not verified, and may let code read a field before it is set.
func (t *Theory) showingUnset(f *types.Field) []*types.Method {
	return slices.DeleteFunc(slices.Clone(f.Class.Methods("new")), func(m *types.Method) bool {
		return !initializes(m, f) || t.IsVerified(m) || !t.showsUnset(m, f, t.TakesUnfinished)
	})
}

// showsUnset leaves out the callees that expect an unset field, if isPrepared is not nil.
func (t *Theory) showsUnset(constructor *types.Method, f *types.Field, isPrepared func(*types.Method) bool) bool {
	flow := t.FlowOfReceiver(index.Call{Method: constructor, Exact: true})
	reads := func(call index.Call) bool {
		isShown := flow.Escapes || len(flow.Loans) > 0 || call.Expr.IsOwnCall()
		return isShown && t.RelianceAt(call, isPrepared).Reads(f)
	}
	isAbandoned := flow.Escapes && t.Summary(constructor).Throws
	return isAbandoned || slices.ContainsFunc(t.callsBefore(constructor, f), reads)
}

func (s nullSearch) mayStoreNull(m *types.Method, f *types.Field) bool {
	return !s.IsVerified(m) && slices.ContainsFunc(s.Uses(m).Writes, func(w index.Write) bool {
		switch {
		case w.Field != f:
			return false
		case w.Value != nil:
			return s.mayBeNull(m, w.Value, true)
		}
		component := slices.IndexFunc(m.Params, func(p *ast.Variable) bool { return p.Name == f.Decl.Name })
		if f.Class.Decl.Kind != "record" || component < 0 {
			return false
		}
		return s.Info.Local(m.Params[component]).Assigned || s.mayBePassedNull(m, component, true)
	})
}

func (s nullSearch) mayBePassedNull(m *types.Method, i int, checked bool) bool {
	type parameter struct {
		*ast.Variable
		checked bool
	}
	if m == s.givenObjects || s.IsVerified(m) || !s.isNew(parameter{m.Params[i], checked}) {
		return false
	}
	isLibrary := func(each *types.Method) bool { return each.Class.IsLibrary() }
	if m.Class.IsFunction() || slices.ContainsFunc(m.Overridden(), isLibrary) { // not all of its callers are seen
		return true
	}
	for _, caller := range s.Callers(m) {
		for _, call := range s.Uses(caller).Calls {
			if call.Annotation || !slices.Contains(s.Targets(call), m) || i >= len(call.Expr.Args) {
				continue
			}
			isRunInProof := checked && call.Exact && !m.HasContract() && !s.Summary(m).Recursive
			if (!isRunInProof || !s.IsVerified(caller)) && s.mayBeNull(caller, call.Expr.Args[i], isRunInProof) {
				return true
			}
		}
	}
	return false
}
