package index

import (
	"cmp"
	"slices"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/catalog"
	"loopscope/analysis/internal/library"
	"loopscope/analysis/internal/types"
)

// Subtypes lists the source classes, other than itself, that inherit from a class: named, local and anonymous ones,
// and those of functions. For a class of the library that takes a survey of the program.
func (p *Program) Subtypes(c *types.Class) []*types.Class {
	found, known := p.subtypes[c]
	if !known {
		found = p.declaredSubtypes(c)
		if !isInCode(c) && (mayHaveFunctions(c) || slices.ContainsFunc(found, IsFunctional)) {
			found = append(found, p.functionsOf(c)...)
		}
		found = slices.Clip(found)
		p.subtypes[c] = found
	}
	return found
}

// declaredSubtypes leaves out the functions, unless the class is declared in code.
func (p *Program) declaredSubtypes(c *types.Class) []*types.Class {
	switch u := p.unitAround(c); {
	case c.IsFinal():
		return nil
	case u != nil:
		return heirs(c, p.classesIn(u))
	case c.IsLibrary() && !classFacts(c).Has(library.Value): // it may be inherited through others of the library
		return slices.DeleteFunc(heirs(c, p.classesTagged(classesTopic, c.Name)), (*types.Class).IsFunction)
	}
	var found ordered[*types.Class]
	found.add(c)
	for i := 0; i < len(found.list); i++ {
		super := found.list[i]
		if super.IsFinal() {
			continue
		}
		for _, other := range p.classesWith(catalog.Extending(super.Decl.Name)) {
			if other.Inherits(c) && !other.IsFunction() {
				found.add(other)
			}
			p.incomplete = p.incomplete || mayExtend(other, super)
		}
	}
	return found.list[1:]
}

// mayExtend reports whether a class has a supertype that is not known, as when two classes have its name.
func mayExtend(c, super *types.Class) bool {
	return slices.ContainsFunc(c.Supers(), func(t *types.Type) bool {
		return t.Kind == types.Unknown && t.Name == super.Decl.Name && c.File.Package == super.File.Package
	})
}

func heirs(of *types.Class, among []*types.Class) []*types.Class {
	return slices.DeleteFunc(slices.Clone(among), func(c *types.Class) bool { return c == of || !c.Inherits(of) })
}

func (p *Program) functionsOf(c *types.Class) []*types.Class {
	return slices.DeleteFunc(heirs(c, p.classesTagged(functionsTopic, c.Name)), func(each *types.Class) bool {
		return !each.IsFunction()
	})
}

func isObject(c *types.Class) bool { return c.Name == "java.lang.Object" }

// mayHaveFunctions reports whether a function may inherit from a class other than through an interface in source.
// An interface without methods can be added by a cast, and a jar may have a functional subtype of any interface.
func mayHaveFunctions(c *types.Class) bool {
	if !c.IsInterface() || c.Has("sealed") {
		return isObject(c)
	}
	return len(abstractMethods(c)) <= 1 || c.IsLibrary() && !library.IsJDK(c.File.Package)
}

// IsFunctional reports whether a lambda can implement a class (JLS 9.8).
func IsFunctional(c *types.Class) bool {
	return c.IsInterface() && !c.Has("sealed") && len(abstractMethods(c)) == 1
}

// abstractMethods names those of an interface, but for Object's. Several of one name and arity count as one.
func abstractMethods(c *types.Class) (shapes []shape) {
	for _, owner := range c.Ancestors() {
		for _, m := range owner.AllMethods() {
			if owner.IsInterface() && m.IsAbstract() && !m.Has("model") && isLeftAbstract(c, m) {
				add(&shapes, shape{m.Name, len(m.Params)})
			}
			if len(shapes) > 1 {
				return shapes
			}
		}
	}
	return shapes
}

type shape struct {
	name  string
	arity int
}

func isLeftAbstract(c *types.Class, m *types.Method) bool {
	implementation := c.Implementation(m)
	return implementation.IsAbstract() || !implementation.Class.IsInterface() && !implementation.Has("public")
}

type dispatch struct {
	method   *types.Method
	receiver *types.Class
}

// Implementations lists a method, and then the other source methods that a call of it on a static class may run.
func (p *Program) Implementations(m *types.Method, receiver *types.Class) []*types.Method {
	receiver = cmp.Or(receiver, m.Class)
	if known := p.implementations[dispatch{m, receiver}]; known != nil {
		return known
	}
	var found ordered[*types.Method]
	found.add(m)
	if m.IsOverridable() {
		for _, c := range append(p.implementors(m, receiver), receiver) {
			if runs := c.Implementation(m); !runs.Class.IsLibrary() && !runs.IsAbstract() {
				found.add(runs)
			}
		}
	}
	p.implementations[dispatch{m, receiver}] = slices.Clip(found.list)
	return slices.Clip(found.list)
}

// implementors lists enough subtypes of a receiver to show every implementation of a method. Under a class of the
// library, which most of a program may be, it starts from those that declare a method of that name.
func (p *Program) implementors(m *types.Method, receiver *types.Class) (found []*types.Class) {
	if !receiver.IsLibrary() || receiver.IsFinal() {
		return p.Subtypes(receiver)
	}
	hasShape := func(other *types.Method) bool { return len(other.Params) == len(m.Params) && !other.IsStatic() }
	for _, c := range p.classesWith(catalog.Method(m.Name)) {
		switch {
		case !slices.ContainsFunc(c.Methods(m.Name), hasShape):
		case c.Inherits(receiver):
			found = append(found, c)
		case c.IsPartial():
			p.incomplete = true
		case receiver.IsInterface(): // a subclass may bring the two together
			found = append(found, heirs(receiver, p.Subtypes(c))...)
		}
	}
	if len(m.Params) == 0 && receiver.IsInterface() { // an accessor is declared by its component
		found = append(found, heirs(receiver, p.classesWith("record", m.Name))...)
	}
	if receiver.IsInterface() && m.Class.IsInterface() && p.mayBeFunction(receiver) {
		found = append(found, p.functionsOf(receiver)...)
	}
	return found
}

// mayBeFunction allows for an interface in source that leaves only one of a library interface's methods abstract.
func (p *Program) mayBeFunction(c *types.Class) bool {
	return mayHaveFunctions(c) || slices.ContainsFunc(heirs(c, p.classesWith("interface", "default")), IsFunctional)
}

// overriders lists the source methods that the library can call on an object of exactly a class.
func (p *Program) overriders(c *types.Class) []*types.Method {
	return slices.Clone(Remembered(p.overriding, c, func() []*types.Method { return findOverriders(c) }))
}

func findOverriders(c *types.Class) (found []*types.Method) {
	for _, owner := range c.Ancestors() {
		if owner.IsLibrary() {
			continue
		}
		for _, m := range owner.AllMethods() {
			if m.Kind == ast.Ordinary && !m.IsAbstract() && !m.Has("model") && len(libraryMethodsMetBy(m, c)) > 0 {
				found = append(found, m)
			}
		}
	}
	return found
}

// libraryMethodsMetBy lists the library's methods whose calls run a source method, on an object of a class.
func libraryMethodsMetBy(m *types.Method, in *types.Class) (met []*types.Method) {
	for _, owner := range in.Ancestors() {
		if !owner.IsLibrary() {
			continue
		}
		for _, other := range owner.Methods(m.Name) {
			if in.Implementation(other) == m {
				met = append(met, other)
			}
		}
	}
	return met
}

// ActiveSuperclass is a class's nearest superclass in the library, unless that has no methods that change anything.
func ActiveSuperclass(c *types.Class) *types.Class {
	super := librarySuperclass(c)
	if super == nil || memberFacts(super, "new").Has(library.Leaf) {
		return nil
	}
	return super
}
