package index

import (
	"slices"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/library"
	"loopscope/analysis/internal/types"
)

// The library's contracts give some of its classes, such as the collections, a state in ghost fields.
// A method without a contract may change that state, in any object that it can reach.

// modelledState lists the ghost fields that a library class declares, and that can change.
func modelledState(class *types.Class) (state []*types.Field) {
	if !class.IsLibrary() || class.IsCompiled() && len(class.Parts) == 1 {
		return nil
	}
	for _, f := range class.Fields() {
		if f.Modifiers.Has("ghost") && !f.Modifiers.Has("final") {
			state = append(state, f)
		}
	}
	return state
}

func isModelled(class *types.Class) bool {
	return slices.ContainsFunc(class.Ancestors(), func(c *types.Class) bool { return len(modelledState(c)) > 0 })
}

// reachedState is the modelled state that a call may change: that of the classes which its receiver and parameters
// are, or deal in. A map, its views and their iterators are one state.
func (p *Program) reachedState(call Call) (state []Location) {
	if methodFacts(call.Method).Has(library.Observes) {
		return locationsOf(modelledState(p.Named("java.util.Iterator")))
	}
	reached := p.dealsIn(call.Receiver, true)
	for _, param := range call.Method.ParamTypes() {
		reached = append(reached, p.dealsIn(param, true)...)
	}
	for i := 0; i < len(reached); i++ {
		for _, super := range reached[i].Ancestors() {
			for _, l := range locationsOf(modelledState(super)) {
				add(&state, l)
			}
			for _, f := range super.Fields() {
				if linked := f.Modifiers.Has("ghost") && super.IsLibrary(); linked && f.Type().Class != nil {
					add(&reached, f.Type().Class)
				}
			}
		}
	}
	return state
}

func locationsOf(fields []*types.Field) (locations []Location) {
	for _, f := range fields {
		locations = append(locations, Location{Field: f})
	}
	return locations
}

// dealsIn lists the modelled classes that a value of a type may be, or that its class's methods take or give.
func (p *Program) dealsIn(of *types.Type, deep bool) (classes []*types.Class) {
	if of == nil || of.Kind != types.Object && of.Kind != types.Variable || of.Upper().Class == nil {
		return nil
	}
	class := of.Upper().Class
	switch {
	case class.Name == "java.lang.Object" || class.Name == "java.lang.CharSequence": // they offer nothing that writes
		return nil
	case isModelled(class) && (len(class.Parts) > 1 || !class.IsFinal()):
		return []*types.Class{class}
	case class.Name == "java.lang.Iterable":
		return []*types.Class{p.Named("java.util.Collection")}
	case class.Name == "java.lang.Appendable":
		return []*types.Class{p.Lang("StringBuilder").Class}
	case !deep || !class.IsLibrary() || classFacts(class).Has(library.Value):
		return nil
	}
	for _, super := range class.Ancestors() {
		for _, m := range super.AllMethods() {
			if m.Has("public") && !isModelled(super) && !overridesModelled(m) {
				for _, dealt := range append([]*types.Type{m.ResultType()}, m.ParamTypes()...) {
					classes = append(classes, p.dealsIn(dealt, false)...)
				}
			}
		}
	}
	return classes
}

func overridesModelled(m *types.Method) bool {
	return slices.ContainsFunc(m.Overridden(), func(o *types.Method) bool { return isModelled(o.Class) })
}

// IsModelledCollection reports whether a type is a collection of the library's, whose elements the contracts model.
func IsModelledCollection(of *types.Type) bool {
	class := of.Upper().Class
	return class != nil && class.IsLibrary() && class.Inherits(class.World().Named("java.util.Collection")) &&
		class.Field("elements", true) != nil
}

// usesModel reports whether a call is on an interface of the library's whose state the contracts model.
func usesModel(call Call) bool {
	if call.Receiver == nil || !call.Method.Class.IsLibrary() {
		return false
	}
	class := call.Receiver.Upper().Class
	return class != nil && class.IsLibrary() && class.IsInterface() && isModelled(class)
}

// IsForeign reports whether an expression gives a collection, a map or an iterator that the model need not fit:
// a view, say, or one that runs a comparator.
func (p *Program) IsForeign(e *ast.Expr) bool {
	meaning := p.Info.Of(e)
	if meaning == nil || meaning.Call == nil || meaning.Call.Described == nil {
		return false
	}
	m, class := meaning.Call.Described, meaning.Type.Upper().Class
	switch isOrdinary := methodFacts(m).Has(library.Ordinary); {
	case class == nil || !class.IsLibrary() || !isModelled(class) || !class.IsInterface() && len(class.Parts) > 1:
		return false
	case m.IsConstructor():
		return !isOrdinary || len(e.Args) > 0
	case isOrdinary || m.ResultType().Kind == types.Variable: // that is one of the program's, handed back
		return false
	}
	call, _ := p.CallOf(e)
	return call.Plain
}

// TrustsModel reports whether a call takes the model to fit a receiver whose origin is not known.
func (p *Program) TrustsModel(call Call) bool {
	return !call.Plain && usesModel(call) && call.Expr.X != nil && p.origin(call.Expr.X).Kind != ast.New
}

// StateOf lists the modelled state that an object of a class, which may be nil, has from the library.
func StateOf(class *types.Class) (state []*types.Field) {
	if class != nil {
		for _, super := range class.Ancestors() {
			state = append(state, modelledState(super)...)
		}
	}
	return state
}
