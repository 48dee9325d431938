package objects

import (
	"slices"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/index"
	"loopscope/analysis/internal/types"
)

// Nothing is declared of a plain class's fields. This is what the shape of its code shows of them.

// IsOwnState reports whether only the code of its top-level class gives a field a value.
func (t *Theory) IsOwnState(f *types.Field) bool {
	switch {
	case f.Class.IsLibrary() || f.IsSpecOnly() || f.Ordinal >= 0:
		return false
	case f.Modifiers.Has("private", "final"):
		return true
	case f.Modifiers.Has("public") && f.Class.Setting("private") == "":
		return false
	}
	return !slices.ContainsFunc(t.Writers(f), func(m *types.Method) bool {
		return m.Class.TopLevel() != f.Class.TopLevel()
	})
}

// IsAlwaysSet reports whether a field of a plain class holds an object wherever code, other than the code that
// initialises it, can read it.
func (t *Theory) IsAlwaysSet(f *types.Field) bool {
	if !f.Class.IsPlain() || !f.Type().IsReference() {
		return false
	}
	isSet, known := t.alwaysSet[f]
	if !known {
		isSet = t.IsOwnState(f) && !t.IsLostInStreams(f) && t.onlyGetsObjects(f) && t.isSetInTime(f)
		t.alwaysSet[f] = isSet
	}
	return isSet
}

// IsLostInStreams reports whether deserialisation, which runs no constructor, leaves a field at its default value.
func (t *Theory) IsLostInStreams(f *types.Field) bool {
	return f.Modifiers.Has("transient") && !f.IsStatic() && f.Class.Inherits(t.Named("java.io.Serializable"))
}

func (t *Theory) onlyGetsObjects(f *types.Field) bool {
	mayBeNull := func(w index.Write) bool { return w.Value == nil || !t.givesObject(w.Value) }
	isFaulty := func(m *types.Method) bool { return t.Uses(m).Faulty }
	return !slices.ContainsFunc(t.Stores(f), mayBeNull) &&
		(f.Modifiers.Has("final") || !slices.ContainsFunc(t.Users(f), isFaulty))
}

// givesObject reports whether an expression cannot be null, whatever the state and the arguments are.
func (t *Theory) givesObject(e *ast.Expr) bool {
	e = e.Unparenthesized()
	meaning := t.Info.Of(e)
	switch {
	case e.Kind == ast.Call && t.callsFactory(e):
		return true
	case !t.IsPlainlyNonNull(e) || meaning.Field != nil && meaning.Constant == nil && meaning.Type.IsReference():
		return false
	case !meaning.Type.IsReference():
		return true
	case meaning.Local != nil:
		return meaning.Local.Decl.Init != nil && t.givesObject(meaning.Local.Decl.Init)
	case e.Kind == ast.Cast:
		return t.givesObject(e.X)
	case e.Kind == ast.Conditional:
		return t.givesObject(e.Args[0]) && t.givesObject(e.Args[1])
	case e.Kind == ast.Call:
		call, isMade := t.CallOf(e)
		return !isMade || call.Method.Class.IsLibrary() && call.Method.IsStatic() && !t.nulls().mayGiveNull(call)
	}
	return true
}

// callsFactory reports whether a call runs a static method, of its own file or the library, that returns only objects.
func (t *Theory) callsFactory(e *ast.Expr) bool {
	call, isMade := t.CallOf(e)
	switch {
	case !isMade || !call.Method.IsStatic():
		return false
	case call.Method.Class.IsLibrary():
		return !call.Method.HasContract() && t.ReachOf(call).NeverNull
	case !call.Method.HasBody() || call.Method.Class.File != t.Home():
		return false
	}
	body, _ := call.Method.Body()
	gives := body != nil && !t.Uses(call.Method).Faulty && !t.Summary(call.Method).Recursive
	ast.Visitor{OwnCode: true, Stmt: func(s *ast.Stmt) bool {
		gives = gives && (s.Kind != ast.Return || s.X != nil && t.givesObject(s.X))
		return gives
	}}.WalkStmt(body)
	return gives
}

func (t *Theory) isSetInTime(f *types.Field) bool {
	if !f.IsStatic() {
		return !slices.ContainsFunc(f.Class.Methods("new"), func(m *types.Method) bool {
			return initializes(m, f) && (!t.plainlySets(m, f) || t.showsUnset(m, f, nil))
		})
	}
	initializer := Initializer(f.Class)
	reads := func(call index.Call) bool { return t.RelianceAt(call, nil).Reads(f) }
	return initializer != nil && t.plainlySets(initializer, f) && len(t.cycleCaveats(f.Class)) == 0 &&
		!slices.ContainsFunc(t.callsBefore(initializer, f), reads)
}

// IsOnlyGivenObjects reports whether a method may store a parameter that it takes not to be null, and all the calls
// in the program show that it is not.
func (t *Theory) IsOnlyGivenObjects(m *types.Method, i int) bool {
	isParam := func(e *ast.Expr) bool { return e.Kind == ast.Name && e.Name == m.Params[i].Name }
	stores := func(w index.Write) bool { return w.Field != nil && w.Value != nil && ast.AnyExpr(w.Value, isParam) }
	handsOn := func(call index.Call) bool {
		isOwn := call.Method.Class.File == m.Class.File && (call.Method.IsConstructor() || call.Method.Has("private"))
		return isOwn && call.Expr != nil && slices.ContainsFunc(call.Expr.Args, isParam)
	}
	mayStore := m.IsConstructor() || slices.ContainsFunc(t.Uses(m).Writes, stores) ||
		slices.ContainsFunc(t.Uses(m).Calls, handsOn)
	return mayStore && t.isGivenObjects(m, i, map[*ast.Variable]bool{})
}

// takesAnything recognises a parameter of a container that users call, whose type variable has no bound.
// That is often given null.
func takesAnything(m *types.Method, i int) bool {
	of, isHidden := m.ParamTypes()[i], m.Has("private") || m.Class.Setting("private") != ""
	return !isHidden && of.Kind == types.Variable && of.Upper().Is("java.lang.Object")
}

func (t *Theory) isGivenObjects(m *types.Method, i int, seen map[*ast.Variable]bool) bool {
	if !m.ParamIsNonNull(i) || takesAnything(m, i) || m.Class.IsFunction() || len(m.Overridden()) > 0 {
		return false
	}
	if seen[m.Params[i]] {
		return true
	}
	seen[m.Params[i]] = true
	for _, caller := range t.Callers(m) {
		isObject := func(arg *ast.Expr) bool {
			if !t.isArgument(caller, arg) {
				return t.givesObject(arg)
			}
			param := t.Info.Of(arg.Unparenthesized()).Local.Decl
			return t.isGivenObjects(caller, slices.Index(caller.Params, param), seen)
		}
		for _, call := range t.Uses(caller).Calls {
			if slices.Contains(t.Targets(call), m) && i < len(call.Expr.Args) && !isObject(call.Expr.Args[i]) {
				return false
			}
		}
	}
	return true
}

// Keepers lists the methods whose proofs show that all code keeps an invariant which reads a field of its own state.
// A private method is a part of its callers, unless it is recursive. Only reflection can call the uncalled ones.
// With elements, the invariant reads those of the field's unshared array too.
func (t *Theory) Keepers(f *types.Field, elements bool) (keepers, uncalled []*types.Method) {
	writers := slices.Clone(t.Writers(f))
	if elements {
		add(&writers, slices.DeleteFunc(t.Users(f), func(m *types.Method) bool {
			effects := t.EffectsOf(index.Call{Method: m, Exact: true})
			return !m.IsConstructor() && !effects.Anything && !t.Summary(m).Writes && len(effects.Writes) == 0
		})...)
	}
	if !f.Modifiers.Has("final") {
		add(&writers, slices.DeleteFunc(t.Users(f), func(m *types.Method) bool { return !t.Uses(m).Faulty })...)
	}
	for i := 0; i < len(writers); i++ {
		m := writers[i]
		if m.Kind != ast.Ordinary || !m.Has("private") {
			keepers = append(keepers, m)
			continue
		}
		callers := t.PrivateCallers(m)
		if add(&writers, callers...); t.Summary(m).Recursive {
			keepers = append(keepers, m)
		} else if !slices.ContainsFunc(callers, func(caller *types.Method) bool { return caller != m }) {
			uncalled = append(uncalled, m)
		}
	}
	return keepers, uncalled
}
