package objects

import (
	"slices"

	"loopscope/analysis/internal/index"
	"loopscope/analysis/internal/types"
)

// Guarantors lists the verified methods whose proofs make a call do what its caller expects: the overrides that it
// may run, the methods that the library may call back, and the forwarders of an interface's method (rule 7).
func (t *Theory) Guarantors(call index.Call) []*types.Method {
	callbacks, _ := t.Callbacks(call)
	targets := t.Targets(call)
	methods := slices.DeleteFunc(slices.Concat(targets, callbacks), func(m *types.Method) bool {
		return m.Class.IsLibrary() || !t.IsVerified(m)
	})
	isInherited := func(m *types.Method) bool { return !m.Class.Inherits(call.Method.Class) }
	if call.Method.Class.IsLibrary() || !slices.ContainsFunc(targets, isInherited) {
		return methods
	}
	for _, class := range t.Subtypes(call.Method.Class) {
		if runs := class.Implementation(call.Method); slices.Contains(targets, runs) {
			methods = append(methods, slices.DeleteFunc(Forwarders(class), func(f *types.Method) bool {
				return f.Name != runs.Name || len(f.Params) != len(runs.Params)
			})...)
		}
	}
	return methods
}

// Started lists the verified initialisers that a method's code may start.
func (t *Theory) Started(m *types.Method) (initializers []*types.Method) {
	for _, class := range t.started(m) {
		if initializer := Initializer(class); t.IsVerified(initializer) {
			initializers = append(initializers, initializer)
		}
	}
	return initializers
}
