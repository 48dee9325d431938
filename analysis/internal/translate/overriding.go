package translate

import (
	"slices"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/index"
	"loopscope/analysis/internal/types"
)

// implementations lists the known methods that a call may run.
func (t *translator) implementations(m *types.Method, receiver *types.Type, exact bool) []*types.Method {
	if exact || receiver == nil || receiver.Upper().Class == nil {
		return []*types.Method{m}
	}
	return t.program.Implementations(m, receiver.Upper().Class)
}

// mayBreakLibraryContract reports whether a call may run an override that
// may not keep what the library says of the method, such as that hashCode is pure.
func (t *translator) mayBreakLibraryContract(m *types.Method, receiver *types.Type, exact bool) bool {
	if !m.Class.IsLibrary() && !slices.ContainsFunc(m.Overridden(), func(o *types.Method) bool { return o.Class.IsLibrary() }) {
		return false
	}
	return slices.ContainsFunc(t.implementations(m, receiver, exact), func(each *types.Method) bool {
		switch {
		case !each.HasBody() || each.Class.IsLibrary():
			return false
		case !each.IsSpecified():
			return each.HasContract() || t.summary(each).Writes || t.summary(each).Throws
		}
		// It is verified, but the library's silence binds it neither to accept every call nor to return.
		asksMore := !m.HasContract() && each.HasContract() && !each.EveryCase(func(c *ast.Case) bool { return len(ast.ClausesOf(c.Clauses, "requires")) == 0 })
		return m.Class.IsLibrary() && (asksMore || index.ContractThrows(each, t.summary(each).Throws))
	})
}

// checkOverride refuses an override that its callers could not rely on.
func (t *translator) checkOverride(m *types.Method) {
	if caller := t.earliestCaller(m); caller != nil && !m.Inherits("helper") && len(m.Class.Clauses("invariant")) > len(caller.Clauses("invariant")) {
		t.unsupported(m.NameSpan, "an override that a superclass's constructor calls, before this class's invariant holds")
	}
	keepsInvariants := !m.IsPure() || hasUserInvariants(m.ResultType().Upper().Class)
	for _, o := range m.Overridden() {
		switch {
		case len(o.Overridden()) == 0 && !m.Inherits("helper") && slices.ContainsFunc(t.calledClasses(m), func(class *types.Class) bool {
			return !o.Class.Inherits(class) && !slices.Contains(t.calledClasses(o), class)
		}):
			t.unsupported(m.NameSpan, "overriding two methods that rely on different static invariants")
		case o.Has("model") && o.HasBody():
			t.unsupported(m.NameSpan, "overriding a model method that has a body")
		case keepsInvariants && m.Inherits("helper") && !o.Inherits("helper") && !o.Class.IsLibrary() && o.IsSpecified():
			t.unsupported(m.NameSpan, "a `helper` that overrides a method which keeps invariants")
		}
	}
}

// noteChangeableKey says that the library's model takes a key to stay equal to the same objects while a set or a map holds it.
func (t *translator) noteChangeableKey(c *invocation) {
	if class := c.method.Class; !class.IsLibrary() || class.File.Package != "java.util" || len(c.args) == 0 || c.receiver.Term == nil || !class.Inherits(t.program.Named("java.util.Set")) && !class.Inherits(t.program.Named("java.util.Map")) {
		return
	}
	keyed := c.receiver.Type.Upper()
	if len(keyed.Args) == 0 || keyed.Args[0].Kind != types.Object {
		return
	}
	key := keyed.Args[0]
	byContent := key.Class.IsLibrary() && key.Class.File.Package != "java.lang" ||
		slices.ContainsFunc(key.Class.Visible("equals", false), func(m *types.Method) bool { return !m.Class.IsLibrary() })
	if byContent {
		t.caveat("takes a " + key.String() + " not to change while it is a key")
	}
}
