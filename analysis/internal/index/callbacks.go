package index

import (
	"slices"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/types"
)

// Callbacks lists the program's methods that the library may run during a call. With anything, it may run any.
func (p *Program) Callbacks(call Call) (methods []*types.Method, anything bool) {
	m := call.Method
	isSuperCall := m.IsConstructor() && call.Expr != nil && call.Expr.Kind == ast.Call
	switch {
	case !m.Class.IsLibrary(), m.Has("model"):
		return nil, false
	case isSuperCall && m.Class.Inherits(p.Lang("Throwable").Class):
		return p.hooks([]string{"fillInStackTrace"}, m.Class.Raw()), false
	case call.Plain, isSuperCall && len(m.Params) > 0:
		reach := p.ReachOf(call)
		return reach.Callbacks(), reach.Anything
	}
	names := memberOf(m).Calls()
	if isObjectMethod(m) && call.Receiver != nil {
		methods = p.hooks(names, call.Receiver.Upper().Args...)
	}
	for i, arg := range p.LibraryCallOf(call).Args {
		isMapped := i > 0 && p.IsMap(call.Receiver) // a map looks only at keys
		if !isMapped && m.ParamTypes()[min(i, len(m.Params)-1)].IsReference() {
			methods = append(methods, p.hooks(names, arg)...)
			if call.Receiver != nil && slices.Contains(names, "equals") { // it is compared with what the receiver holds
				methods = append(methods, p.hooks(names, call.Receiver.Upper().Args...)...)
			}
		}
	}
	return methods, false
}

func isObjectMethod(m *types.Method) bool {
	return m.Class.Name == "java.lang.Object" || slices.ContainsFunc(m.Overridden(), isOfObject)
}

// hooks lists the overrides of the library's methods of some names, in values of some types and in what they hold.
func (p *Program) hooks(names []string, of ...*types.Type) (methods []*types.Method) {
	for _, each := range of {
		each = innermost(each).Upper()
		if each.Class == nil || IsValue(each) {
			continue
		}
		if each.Class.IsLibrary() {
			methods = append(methods, p.hooks(names, slices.DeleteFunc(slices.Clone(each.Args), isRecursive)...)...)
		}
		for _, name := range names {
			for _, m := range p.overridesOf(name, each.Class) {
				add(&methods, m)
			}
		}
	}
	return methods
}

// isRecursive recognises an argument such as that of Enum<E extends Enum<E>>, which holds nothing new.
func isRecursive(argument *types.Type) bool {
	return slices.ContainsFunc(argument.Upper().Args, func(inner *types.Type) bool {
		return inner.Upper().Class == argument.Upper().Class
	})
}

func (p *Program) overridesOf(name string, class *types.Class) (methods []*types.Method) {
	for _, owner := range []string{"Object", "Comparable", "Throwable"} {
		declaring := p.Lang(owner).Class
		for _, m := range declaring.Methods(name) {
			receiver := class
			if class.Name == "java.lang.Object" {
				receiver = declaring
			}
			if receiver.Inherits(declaring) {
				methods = append(methods, p.Implementations(m, receiver)[1:]...)
			}
		}
	}
	return methods
}
