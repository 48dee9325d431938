package index

import (
	"slices"

	"loopscope/analysis/internal/library"
	"loopscope/analysis/internal/types"
)

// hookSearch collects the program's methods that may run when the library calls one of Object's, or the like.
type hookSearch struct {
	*Program
	found ordered[*types.Method]
	seen  map[hooked]bool
}

type hooked struct {
	name  string
	class *types.Class
}

// hooks lists what may run when methods of some names are called on values of some types, and on what they hold.
func (p *Program) hooks(names []string, of ...*types.Type) []*types.Method {
	s := &hookSearch{Program: p, seen: map[hooked]bool{}}
	for _, name := range names {
		s.values(name, of...)
	}
	return s.found.list
}

// receiverHooks lists what the library's own code for one of Object's methods may run, on the receiver of a call.
func (p *Program) receiverHooks(call Call) []*types.Method {
	s, receiver := &hookSearch{Program: p, seen: map[hooked]bool{}}, call.Receiver.Upper()
	if receiver.Class == nil || isFinalValue(receiver) {
		return nil
	}
	s.probe(call.Method.Name, receiver)
	if isSuper(call) {
		receiver = p.Info.Of(call.Expr.X).Instance.This()
	}
	s.values(call.Method.Name, p.heldBy(receiver)...)
	for _, c := range p.classesOf(receiver.Class) {
		if isSuper(call) {
			s.supplied(call.Method, c)
		} else {
			s.supplied(c.Implementation(call.Method), c)
		}
	}
	return s.found.list
}

// classesOf lists the program's classes that a value may have, as far as the library can tell them apart.
func (p *Program) classesOf(static *types.Class) []*types.Class {
	if !static.IsLibrary() {
		return append([]*types.Class{static}, p.declaredSubtypes(static)...)
	}
	if isObject(static) {
		return p.instances(handedClass{class: static, opaque: true})
	}
	return p.declaredSubtypes(static)
}

func (s *hookSearch) values(name string, of ...*types.Type) {
	for _, each := range of {
		each = innermost(each).Upper()
		if each.Class == nil || isFinalValue(each) {
			continue
		}
		s.values(name, s.heldBy(each)...)
		if s.seen[hooked{name, each.Class}] {
			continue
		}
		s.seen[hooked{name, each.Class}] = true
		s.found.add(s.overridesOf(name, each.Class)...)
		s.probe(name, each)
		for _, m := range s.Lang("Object").Class.Methods(name) {
			for _, c := range s.classesOf(each.Class) {
				s.supplied(c.Implementation(m), c)
			}
		}
	}
}

func isFinalValue(of *types.Type) bool {
	return IsValue(of) && (of.Class.IsFinal() || !of.Class.IsLibrary())
}

// probe allows for what a type does not show. An object of the library may be, wrap or be compared with any of the
// program's that is of a class which the library tests for: a view shows its map, and a sorted set asks its comparator.
func (s *hookSearch) probe(name string, of *types.Type) {
	methods := s.Lang("Object").Class.Methods(name)
	if len(methods) == 0 || of.Class.Decl.Kind == "enum" || classFacts(of.Class).Has(library.Isolated) {
		return
	}
	if !of.Class.IsLibrary() { // the library may still take it for more than an Object
		for _, c := range s.classesOf(of.Class) {
			if name == "equals" && isProbed(c) {
				s.found.add(s.probedOverriders(methods[0], c)...)
			}
		}
		return
	}
	for _, probed := range library.Probed() {
		if class := s.Named(probed); class != nil && (name == "equals" || !IsFunctional(class)) {
			for _, c := range s.Subtypes(class) {
				s.found.add(s.probedOverriders(methods[0], c)...)
			}
		}
	}
}

// probedOverriders leaves out Object's methods, which are followed by name.
func (s *hookSearch) probedOverriders(m *types.Method, c *types.Class) []*types.Method {
	return slices.DeleteFunc(s.overridersRunBy(m, c), func(own *types.Method) bool {
		return isObjectMethod(own) && !s.isException(c)
	})
}

// heldBy lists the types of what the library's objects of a type may hold. Unless it is known, that is any object.
func (p *Program) heldBy(of *types.Type) []*types.Type {
	class := of.Class
	switch {
	case !class.IsLibrary(), isObject(class), classFacts(class).Has(library.Isolated), p.isException(class):
		return nil
	case p.IsContainer(of) && !of.IsRaw():
		return slices.DeleteFunc(slices.Clone(of.Args), isRecursive)
	}
	return []*types.Type{p.Lang("Object")}
}

// supplied follows one of Object's methods that a class of the program leaves to the library or to the language.
// Only Object's own, and Enum's, are known. Any other may call all that the class overrides.
func (s *hookSearch) supplied(m *types.Method, c *types.Class) {
	switch {
	case !m.Class.IsLibrary() || c.Decl.Kind == "enum" || m.Class.Name == "java.lang.Enum":
	case c.Decl.Kind == "record":
		for _, component := range c.Decl.Components {
			s.values(m.Name, c.Field(component.Name, false).Type())
		}
	case !isObject(m.Class):
		s.found.add(slices.DeleteFunc(s.overridersRunBy(m, c),
			func(own *types.Method) bool { return own.Name == m.Name })...)
		if super := c.This().AsSuper(m.Class); super != nil {
			s.values(m.Name, s.heldBy(super)...)
		}
	case m.Name == "toString":
		if hash := c.Implementation(m.Class.Methods("hashCode")[0]); hash.HasBody() && !hash.Class.IsLibrary() {
			s.found.add(hash)
		}
	}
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
