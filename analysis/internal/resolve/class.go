package resolve

import (
	"slices"
	"strings"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/library"
)

// Part is one declaration of a class: in Java, or in a .jml file.
type Part struct {
	File *ast.File
	Decl *ast.Class
}

// Class is a class, interface, enum or record.
type Class struct {
	Name  string // qualified
	File  *ast.File
	Decl  *ast.Class
	Parts []Part
	Outer *Class

	world     *World
	supers    []*Type
	ancestors []*Class
	resolving bool
	partial   bool
	raw       *Type
	fields    []*Field
	methods   map[string][]*Method
}

func (c *Class) nested(decl *ast.Class) *Class {
	if known := c.world.classes[decl]; known != nil {
		return known
	}
	inner := &Class{world: c.world, Decl: decl, Name: c.Name + "." + decl.Name, Outer: c}
	for _, part := range c.Parts {
		if slices.Contains(part.Decl.Classes, decl) { // its name may stand twice
			inner.Parts = append(inner.Parts, Part{part.File, decl})
		} else if own := declared(part.Decl.Classes, decl.Name); own != nil {
			inner.Parts = append(inner.Parts, Part{part.File, own})
		}
	}
	inner.File = inner.Parts[0].File
	c.world.classes[decl] = inner
	return inner
}

// MemberClass finds a declared or inherited member class.
func (c *Class) MemberClass(name string) *Class {
	for _, owner := range c.Ancestors() {
		for _, part := range owner.Parts {
			if decl := declared(part.Decl.Classes, name); decl != nil && c.inheritsFrom(owner, decl.Modifiers) {
				return owner.nested(decl)
			}
		}
	}
	return nil
}

// inheritsFrom reports whether a member of an ancestor, or of the class itself, is a member of the class.
func (c *Class) inheritsFrom(owner *Class, member ast.Modifiers) bool {
	for ; c != nil && c != owner; c = c.Superclass() {
		if member.Has("private") || !member.Has("protected") && !owner.Exports(member, c.File) {
			return false
		}
	}
	return true
}

// Exports reports whether a file may import a member of the class.
func (c *Class) Exports(member ast.Modifiers, to *ast.File) bool {
	return !member.Has("private") && (member.Has("public") || c.IsInterface() || c.IsLibrary() || c.File.Package == to.Package)
}

func (c *Class) descend(names []string) *Class {
	for _, name := range names {
		if c != nil {
			c = c.MemberClass(name)
		}
	}
	return c
}

// ShortName is the name without the package.
func (c *Class) ShortName() string { return strings.TrimPrefix(c.Name, c.File.Package+".") }

// Has reports whether a declaration of the class has one of the modifiers.
func (c *Class) Has(words ...string) bool {
	return slices.ContainsFunc(c.Parts, func(p Part) bool { return p.Decl.Modifiers.Has(words...) })
}

// Setting is the first of some modifiers on the class or the nearest class around it, or "".
func (c *Class) Setting(words ...string) string {
	for ; c != nil; c = c.Outer {
		if i := slices.IndexFunc(words, func(word string) bool { return c.Has(word) }); i >= 0 {
			return words[i]
		}
	}
	return ""
}

// IsInterface reports whether the class is an interface.
func (c *Class) IsInterface() bool { return c.Decl.Kind == "interface" }

// IsLibrary reports whether only contracts of the class are known.
func (c *Class) IsLibrary() bool { return strings.HasSuffix(c.File.Path, ".jml") }

// IsEmbedded reports whether the class is one of the JDK's, with contracts of ours.
func (c *Class) IsEmbedded() bool { return strings.HasPrefix(c.File.Path, library.Prefix) }

// IsFinal reports whether the class can have no subclass.
func (c *Class) IsFinal() bool {
	hasBody := func(v *ast.Variable) bool { return v.Init.Class != nil }
	return c.Has("final") || c.Decl.Kind == "record" || c.Decl.Kind == "enum" && !slices.ContainsFunc(c.Decl.Constants, hasBody)
}

// IsInner reports whether an instance has an enclosing instance.
func (c *Class) IsInner() bool {
	return c.Outer != nil && c.Decl.Kind == "class" && !c.Has("static") && !c.Outer.IsInterface()
}

// Raw is the class's type without arguments.
func (c *Class) Raw() *Type {
	if c.raw == nil {
		c.raw = &Type{Kind: Object, Class: c}
	}
	return c.raw
}

// This is the class's type with its own parameters as arguments.
func (c *Class) This() *Type {
	if len(c.Decl.TypeParams) == 0 {
		return c.Raw()
	}
	t := &Type{Kind: Object, Class: c}
	for _, param := range c.Decl.TypeParams {
		t.Args = append(t.Args, c.Scope().Type(&ast.Type{Name: param.Name}))
	}
	return t
}

// Scope is the scope of the class's body.
func (c *Class) Scope() Scope { return Scope{Class: c, File: c.File} }

// Supers lists the direct supertypes, the superclass first. Object has none.
func (c *Class) Supers() []*Type {
	if c.supers != nil || c.resolving || c.Name == "java.lang.Object" {
		return c.supers
	}
	c.resolving = true
	defer func() { c.resolving = false }()
	var supers []*Type
	switch {
	case c.Decl.Extends != nil:
		supers = append(supers, c.Scope().Type(c.Decl.Extends))
	case c.Decl.Kind == "enum":
		supers = append(supers, c.world.Lang("Enum"))
	default:
		supers = append(supers, c.world.Lang("Object"))
	}
	for _, implemented := range c.Decl.Implements {
		supers = append(supers, c.Scope().Type(implemented))
	}
	for i, super := range supers {
		if super.Kind != Object || super.Class.resolving || super.Class.reaches(c) {
			supers[i] = &Type{Kind: Unknown, Name: super.String()}
		}
	}
	c.supers = supers
	return supers
}

// reaches follows only the supertypes resolved so far, which is enough to break a cycle.
func (c *Class) reaches(other *Class) bool {
	return c == other || slices.ContainsFunc(c.supers, func(t *Type) bool { return t.Class != nil && t.Class.reaches(other) })
}

// Superclass is nil for Object, and if the superclass is unknown.
func (c *Class) Superclass() *Class {
	if supers := c.Supers(); len(supers) > 0 {
		return supers[0].Class
	}
	return nil
}

// Ancestors lists the class, its superclasses, and then its interfaces.
func (c *Class) Ancestors() []*Class {
	if c.ancestors != nil {
		return c.ancestors
	}
	var all []*Class
	for super := c; super != nil; super = super.Superclass() {
		all = append(all, super)
	}
	settled := true
	for i := 0; i < len(all); i++ {
		settled = settled && !all[i].resolving
		for _, super := range all[i].Supers() {
			if super.Kind == Unknown {
				c.partial = true
			} else if !slices.Contains(all, super.Class) {
				all = append(all, super.Class)
			}
		}
	}
	if settled {
		c.ancestors = all
	}
	return all
}

// IsPartial reports whether some supertype is unknown, so that the class may have members that are not seen.
func (c *Class) IsPartial() bool {
	c.Ancestors()
	return c.partial
}

// MayInherit reports whether the class may have a method or a field of this name that is not seen.
func (c *Class) MayInherit(name string, isField bool) bool {
	return c.IsPartial() || !c.IsLibrary() && slices.ContainsFunc(c.Ancestors(), func(super *Class) bool { return library.MayOmit(super.Name, name, isField) })
}

// Inherits reports whether the class is the other or known to be its subtype.
func (c *Class) Inherits(other *Class) bool { return slices.Contains(c.Ancestors(), other) }

// ClassClause is a class-level clause, and where it stands.
type ClassClause struct {
	*ast.Clause
	Scope Scope
}

// Clauses lists the class's own and inherited clauses with a keyword, those of supertypes first.
func (c *Class) Clauses(keyword string) (found []ClassClause) {
	for _, owner := range slices.Backward(c.Ancestors()) {
		for _, part := range owner.Parts {
			for _, clause := range ast.ClausesOf(part.Decl.Clauses, keyword) {
				found = append(found, ClassClause{clause, Scope{Class: owner, File: part.File}})
			}
		}
	}
	return found
}
