package objects

import (
	"slices"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/index"
	"loopscope/analysis/internal/types"
)

// An override assumes no more than its callers proved (rule 7). One of a method of the program inherits that method's
// precondition, or true. The library proves nothing when it calls one, so its caller answers for that.

// Forwarders has a method "return super.m(…)" for each inherited method that implements an interface's method only
// in this class. It is verified against that method's contract.
func Forwarders(class *types.Class) (forwarders []*types.Method) {
	var forwarded []*types.Method
	for _, promised := range newlyPromised(class) {
		m := class.Implementation(promised)
		if m.HasBody() && !m.Overrides(promised) && (promised.IsSpecified() || m.IsSpecified()) &&
			!slices.Contains(forwarded, m) {
			forwarded, forwarders = append(forwarded, m), append(forwarders, class.Forwarder(m))
		}
	}
	return forwarders
}

// LeftToLibrary lists the contracts that a class leaves to a method of the library, which is not verified against them.
func LeftToLibrary(class *types.Class) (unmet []*types.Method) {
	for _, promised := range newlyPromised(class) {
		m := class.Implementation(promised)
		isUnseen := m == promised && !m.HasBody() && !class.Has("abstract") && class.MayInherit(m.Name, false)
		if promised.HasContract() && promised.IsSpecified() && (m.Class.IsLibrary() && !m.IsAbstract() || isUnseen) {
			unmet = append(unmet, promised)
		}
	}
	return unmet
}

// newlyPromised lists the methods of the program's interfaces that a class has, and its superclass has not.
func newlyPromised(class *types.Class) (methods []*types.Method) {
	if class.IsInterface() || class.IsLibrary() {
		return nil
	}
	for _, owner := range class.Ancestors() {
		if super := class.Superclass(); !owner.IsInterface() || owner.IsLibrary() ||
			super != nil && super.Inherits(owner) {
			continue
		}
		for _, m := range owner.AllMethods() {
			if m.IsOverridable() && !m.Has("model") {
				methods = append(methods, m)
			}
		}
	}
	return methods
}

func overridesObject(m *types.Method) bool {
	return slices.ContainsFunc(m.Overridden(), func(o *types.Method) bool { return o.Class.Name == "java.lang.Object" })
}

// mayFail reports whether a method that is not verified may fail a check of the JVM, or a callee's precondition.
// What a function is passed is left to CallbacksNeedingObjects.
func (t *Theory) mayFail(m *types.Method) bool {
	search := t.nulls()
	if m.Class.IsFunction() {
		search.givenObjects = m
	}
	return search.mayFail(m)
}

// failsOnNull reports whether a function that is not verified returns normally only if it is passed no null.
func (t *Theory) failsOnNull(m *types.Method) bool {
	return !t.IsVerified(m) && !t.mayFail(m) && t.nulls().mayFail(m)
}

func (s nullSearch) mayFail(m *types.Method) bool {
	reached := []*types.Method{m}
	for i := 0; i < len(reached); i++ {
		uses := s.Uses(reached[i])
		if uses.MayFail || uses.Faulty || len(uses.Throws) > 0 || i > mostMethods || s.mayMeetNull(reached[i]) {
			return true
		}
		for _, call := range uses.Calls {
			if call.Plain || hasPrecondition(call.Method) {
				return true
			}
			add(&reached, slices.DeleteFunc(slices.Clone(s.Targets(call)), s.IsVerified)...)
		}
	}
	return false
}

func hasPrecondition(m *types.Method) bool {
	return m.HasContract() && !m.EveryCase(func(c *ast.Case) bool {
		return len(ast.ClausesOf(c.Clauses, "requires")) == 0
	})
}

// unmetCaveats names the classes that leave a method to Object, though their interface gives it a contract.
func (t *Theory) unmetCaveats(call index.Call) (caveats []string) {
	m := call.Method
	if m.Class.IsLibrary() || !m.Class.IsInterface() || !m.IsSpecified() || !overridesObject(m) {
		return nil
	}
	for _, class := range t.Subtypes(m.Class) {
		if !class.IsInterface() && !class.Has("abstract") && class.Implementation(m).Class.IsLibrary() {
			add(&caveats, "takes each "+m.Class.ShortName()+" to keep the contract of "+Name(m)+
				", though some leave it to the library; override it in each")
		}
	}
	return caveats
}

// UnconstrainedParent is the library's class from which a class with a constraint inherits methods that may write,
// and that are not verified against it; or nil.
func UnconstrainedParent(class *types.Class) *types.Class {
	if class.IsLibrary() || len(ast.ClausesOf(class.Decl.Clauses, "constraint")) == 0 {
		return nil
	}
	return index.ActiveSuperclass(class)
}
