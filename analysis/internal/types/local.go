package types

import (
	"strconv"

	"loopscope/analysis/internal/ast"
)

// Site is where in code a class is declared.
type Site struct {
	Scope  Scope
	Method *Method // whose code holds it; nil in a field's initialiser or an annotation
	Static bool    // there is no this
}

// Local makes the class of a declaration in code. That of an anonymous class or a function has
// the given supertypes, at most one of them a class; that of a named one has its written ones.
func (at Site) Local(decl *ast.Class, supers ...*Type) *Class {
	outer := at.Scope.Class
	if known := outer.world.classes[decl]; known != nil {
		return known
	}
	c := &Class{
		world: outer.world, File: at.Scope.File, Decl: decl, Parts: []Part{{at.Scope.File, decl}}, Outer: outer,
		Name: outer.Name + "$" + strconv.Itoa(decl.Span.Start) + decl.Name, Site: &at,
	}
	if decl.Name != "" {
		at.Scope = at.Scope.With(decl.Name, c.Raw())
	}
	if c.supers = supers; len(supers) > 0 && supers[0].Class != nil && supers[0].Class.IsInterface() {
		c.supers = append([]*Type{c.world.Lang("Object")}, supers...)
	}
	outer.world.classes[decl] = c
	return c
}

// Declare makes the only method of a class that the language supplies, or adds to its constructors.
// The declaration needs no written types.
func (c *Class) Declare(decl *ast.Method, params []*Type, result *Type) *Method {
	m := &Method{Class: c, params: params, result: result}
	m.Declaration = Declaration{decl, c.Scope(), m}
	m.Declarations = []Declaration{m.Declaration}
	name := decl.MemberName()
	known := c.Methods(name)
	c.methods[name] = append(known, m)
	c.supplied = append(c.supplied, m)
	return m
}

// IsAnonymous reports whether the class has no name: it is a creation's body, an enum constant's, or a function's.
func (c *Class) IsAnonymous() bool { return c.Decl.Name == "" }

// IsFunction reports whether the class is that of a lambda or a method reference.
func (c *Class) IsFunction() bool { return c.Decl.Kind == "function" }

// around is the scope in which the class is declared. That of a top-level class has no Class.
func (c *Class) around(file *ast.File) Scope {
	if c.Site != nil {
		return c.Site.Scope
	}
	return Scope{Class: c.Outer, File: file}
}
