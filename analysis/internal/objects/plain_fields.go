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
		isSet = t.IsOwnState(f) && t.onlyGetsObjects(f) && t.isSetInTime(f)
		t.alwaysSet[f] = isSet
	}
	return isSet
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

func (t *Theory) isSetInTime(f *types.Field) bool {
	if !f.IsStatic() {
		return !slices.ContainsFunc(f.Class.Methods("new"), func(m *types.Method) bool {
			return initializes(m, f) && (!t.plainlySets(m, f) || t.showsUnset(m, f))
		})
	}
	initializer := Initializer(f.Class)
	reads := func(call index.Call) bool { return t.RelianceAt(call, nil).Reads(f) }
	return initializer != nil && t.plainlySets(initializer, f) && len(t.cycleCaveats(f.Class)) == 0 &&
		!slices.ContainsFunc(t.callsBefore(initializer, f), reads)
}
