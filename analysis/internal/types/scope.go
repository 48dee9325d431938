package types

import (
	"slices"
	"strings"

	"loopscope/analysis/internal/ast"
)

// Scope is where a type's name is looked up: in a class, in one of the files that declare it.
type Scope struct {
	Class *Class
	File  *ast.File
	inner *namedType // the type parameters and local classes that are declared inside the class
}

type namedType struct {
	name  string
	is    *Type
	outer *namedType
}

// With adds a name for a type variable or a local class.
func (s Scope) With(name string, is *Type) Scope {
	s.inner = &namedType{name, is, s.inner}
	return s
}

// declare makes a variable for each type parameter. Their bounds are read in the scope that is returned.
func (s Scope) declare(params []ast.TypeParam) (Scope, []*Type) {
	var variables []*Type
	for _, param := range params {
		variables = append(variables, NewVariable(param.Name, func() *Type { return s.bound(param) }))
		s = s.With(param.Name, variables[len(variables)-1])
	}
	return s, variables
}

// alias gives variables the names that another declaration has for them.
func (s Scope) alias(params []ast.TypeParam, variables []*Type) Scope {
	for i, param := range params[:min(len(params), len(variables))] {
		s = s.With(param.Name, variables[i])
	}
	return s
}

func (s Scope) bound(param ast.TypeParam) *Type {
	switch len(param.Bounds) {
	case 0:
		return s.Class.world.Lang("Object")
	case 1:
		return s.Type(param.Bounds[0])
	}
	return &Type{Kind: Intersection, Args: s.types(param.Bounds)}
}

// Type resolves a type. A class that is not found is Unknown.
func (s Scope) Type(written *ast.Type) *Type {
	t := s.element(written)
	for range written.Dims {
		t = ArrayOf(t)
	}
	return t
}

func (s Scope) types(written []*ast.Type) (all []*Type) {
	for _, each := range written {
		all = append(all, s.Type(each))
	}
	return all
}

func (s Scope) element(written *ast.Type) *Type {
	switch name := written.Name; {
	case written.Absolute:
		return s.applied(s.Class.world.Canonical(written.Package, name), written)
	case primitives[name] != nil:
		return primitives[name]
	case slices.Contains(dataGroupNames, name):
		return dataGroup
	case name == "?":
		return s.wildcard(written)
	case name == "&":
		return &Type{Kind: Intersection, Args: s.types(written.Args)}
	case name == `\table` && len(written.Args) == 1:
		return &Type{Kind: Table, Name: name, Elem: s.Type(written.Args[0])}
	case valueArity[name] > 0:
		return s.value(written)
	case strings.HasPrefix(name, `\`):
		return &Type{Kind: Other, Name: name}
	}
	if lexical := s.lexical(written.Name); lexical != nil && lexical.Kind == Variable {
		return lexical
	}
	return s.applied(s.FindClass(written.Name), written)
}

func (s Scope) wildcard(written *ast.Type) *Type {
	t := &Type{Kind: Wildcard, Name: "?", Elem: s.Class.world.Lang("Object")}
	if len(written.Args) > 0 && written.Super {
		t.Lower = s.Type(written.Args[0])
	} else if len(written.Args) > 0 {
		t.Elem = s.Type(written.Args[0])
	}
	return t
}

// applied gives a class its written arguments. With too few or too many, it is raw.
func (s Scope) applied(c *Class, written *ast.Type) *Type {
	if c == nil {
		return &Type{Kind: Unknown, Name: qualify(written.Package, written.Name)}
	}
	if len(written.Args) != len(c.Decl.TypeParams) {
		return c.Raw()
	}
	t := &Type{Kind: Object, Class: c, Args: s.types(written.Args)}
	switch {
	case !c.IsInner():
	case written.Outer != nil:
		t.Outer = s.Type(written.Outer).AsSuper(c.Outer)
	case !written.Absolute && !strings.Contains(written.Name, ".") && c.This().Outer != nil:
		t.Outer = s.enclosing(c.Outer)
	}
	if t.Args == nil && t.Outer == nil {
		return c.Raw()
	}
	return t
}

// enclosing is the innermost class around the scope that inherits from another, as that other; or nil.
func (s Scope) enclosing(super *Class) *Type {
	for c := s.Class; c != nil; c = c.Outer {
		if c == super || !c.resolving && c.Inherits(super) {
			return c.This().AsSuper(super)
		}
	}
	return nil
}

// lexical finds a simple name among the type variables, local classes and member classes around the scope.
func (s Scope) lexical(name string) *Type {
	for ; s.Class != nil; s = s.Class.around(s.File) {
		for named := s.inner; named != nil; named = named.outer {
			if named.name == name {
				return named.is
			}
		}
		c := s.Class
		if i := slices.IndexFunc(c.partIn(s.File).Decl.TypeParams, func(p ast.TypeParam) bool {
			return p.Name == name
		}); i >= 0 && i < len(c.TypeParams()) {
			return c.TypeParams()[i]
		}
		if c.resolving || c.IsFunction() { // its members are not in scope in a header, or in a lambda
			continue
		}
		if member := c.MemberClass(name); member != nil {
			return member.Raw()
		}
	}
	return nil
}

// FindClass resolves a simple or qualified class name, or returns nil.
func (s Scope) FindClass(name string) *Class {
	names, world := strings.Split(name, "."), s.Class.world
	if lexical := s.lexical(names[0]); lexical != nil {
		return lexical.Class.descend(names[1:])
	}
	if len(names) > 1 && strings.ToLower(names[0]) == names[0] {
		if c := world.Named(name); c != nil {
			return c
		}
	}
	for _, file := range slices.Compact([]*ast.File{s.File, s.Class.File}) {
		if c := world.visible(file, names[0]); c != nil {
			return c.descend(names[1:])
		}
	}
	return world.Named(name)
}
