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
	if methodFacts(call.Method).Has(library.Apart) {
		return nil
	}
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
	switch shown := (library.Member{Package: class.File.Package, Ancestry: ancestry(class)}).Changes(); {
	case class.Name == "java.lang.Object" || class.Name == "java.lang.CharSequence": // they offer nothing that writes
		return nil
	case isModelled(class) && (len(class.Parts) > 1 || !class.IsFinal()):
		return []*types.Class{class}
	case shown != "":
		return []*types.Class{p.Named(shown)}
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

// IteratesModel reports whether an enhanced for runs over a collection whose elements the contracts model.
func (p *Program) IteratesModel(s *ast.Stmt) bool {
	if !isModelledCollection(p.Info.Of(s.X).Type) {
		return false
	}
	_, lacks := p.ProvenanceOf(s.X, nil).Lacking(library.Readable)
	return !lacks
}

// IterationEnds reports whether an enhanced for runs over a collection to which its method cannot add for ever.
func (p *Program) IterationEnds(s *ast.Stmt, in *types.Method) bool {
	_, lacks := p.ProvenanceOf(s.X, in).Lacking(library.Own | library.Steady)
	return p.IteratesModel(s) && (!lacks || !p.Summary(in).Writes)
}

// FailsFast reports whether an enhanced for runs over an object that is known to be one of java.util's own collections.
func (p *Program) FailsFast(s *ast.Stmt, in *types.Method) bool {
	sources := p.ProvenanceOf(s.X, in).Sources
	return len(sources) > 0 && !slices.ContainsFunc(sources, func(s Source) bool {
		return !p.Settled(s).Has.Has(library.Own | library.Steady)
	})
}

func isModelledCollection(of *types.Type) bool {
	class := of.Upper().Class
	return class != nil && class.IsLibrary() && class.Inherits(class.World().Named("java.util.Collection")) &&
		class.Field("elements", true) != nil
}

// StateOf lists the modelled state that an object of a class, which may be nil, has from the library. That of its
// parts counts too, such as a map's set of keys.
func StateOf(class *types.Class) (state []*types.Field) {
	if class == nil {
		return nil
	}
	for _, super := range class.Ancestors() {
		if len(modelledState(super)) == 0 {
			continue
		}
		state = append(state, modelledState(super)...)
		for _, f := range super.Fields() {
			if f.Modifiers.Has("ghost") && !f.Modifiers.Has("nullable") && f.Type().Kind == types.Object {
				state = append(state, StateOf(f.Type().Class)...)
			}
		}
	}
	return state
}
