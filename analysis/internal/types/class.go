package types

import (
	"cmp"
	"slices"
	"strings"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/library"
)

// Part is one declaration of a class: in Java, in a class file, or in a .jml file.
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
	Site  *Site // of a class that is declared in code; otherwise nil

	world           *World
	supers          []*Type
	ancestors       []*Class
	resolving       bool
	partial         bool
	raw, this       *Type
	variables       []*Type
	supplied        []*Method
	abstract        []*Method
	callable        map[callableKey][]*Method
	fields          []*Field
	groups          []*Field // the built-in data groups that have been named
	implied         []ClassClause
	methods         map[string][]*Method
	implementations map[*Method]*Method
}

// member is the declaration of a member class in one part, or nil.
func (p Part) member(name string) *ast.Class {
	if p.Decl.Nested != nil {
		return p.Decl.Nested(name)
	}
	return declared(p.Decl.Classes, name)
}

// Nested is the class of a declaration directly inside this one.
func (c *Class) Nested(decl *ast.Class) *Class {
	if known := c.world.classes[decl]; known != nil {
		return known
	}
	inner := &Class{world: c.world, Decl: decl, Name: c.Name + "." + decl.Name, Outer: c}
	for _, part := range c.Parts {
		if slices.Contains(part.Decl.Classes, decl) { // its name may stand twice
			inner.Parts = append(inner.Parts, Part{part.File, decl})
		} else if own := part.member(decl.Name); own != nil {
			inner.Parts = append(inner.Parts, Part{part.File, own})
		}
	}
	inner.File, inner.Decl = inner.Parts[0].File, inner.Parts[0].Decl
	if known := c.world.classes[inner.Decl]; known != nil {
		return known
	}
	c.world.classes[inner.Decl] = inner
	return inner
}

// partIn is the class's declaration in a file, or else its first.
func (c *Class) partIn(file *ast.File) Part {
	return c.Parts[max(0, slices.IndexFunc(c.Parts, func(p Part) bool { return p.File == file }))]
}

// declaredClass finds a member class that is not inherited, which needs no supertype to be resolved.
func (c *Class) declaredClass(name string) *Class {
	for _, part := range c.Parts {
		if decl := part.member(name); decl != nil {
			return c.Nested(decl)
		}
	}
	return nil
}

// MemberClass finds a declared or inherited member class.
func (c *Class) MemberClass(name string) *Class {
	if own := c.declaredClass(name); own != nil {
		return own
	}
	var hider *Class // a member that is not inherited still hides those above it
	for _, owner := range c.Ancestors()[1:] {
		switch member := owner.declaredClass(name); {
		case member == nil:
		case !c.inheritsFrom(owner, member.Decl.Modifiers):
			hider = cmp.Or(hider, owner)
		case hider == nil || c.reachesAround(owner, hider):
			return member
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
	return !member.Has("private") &&
		(member.Has("public") || c.IsInterface() || c.IsSketch() || c.File.Package == to.Package)
}

func (c *Class) descend(names []string) *Class {
	for _, name := range names {
		if c != nil {
			c = c.MemberClass(name)
		}
	}
	return c
}

// ShortName is the name without the package. An anonymous class goes by its supertype.
func (c *Class) ShortName() string {
	switch {
	case c.Outer == nil:
		return c.Decl.Name
	case c.IsAnonymous():
		return c.Outer.ShortName() + ".new " + c.Supers()[len(c.Supers())-1].String()
	}
	return c.Outer.ShortName() + "." + c.Decl.Name
}

// World is the world that the class belongs to.
func (c *Class) World() *World { return c.world }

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

// IsLibrary reports whether the class's code is not known.
func (c *Class) IsLibrary() bool { return c.IsCompiled() || c.IsSketch() }

// IsCompiled reports whether the class was read from a class file.
func (c *Class) IsCompiled() bool { return strings.HasSuffix(c.File.Path, ".class") }

// IsSketch reports whether only contracts of the class are known, which may leave out members.
func (c *Class) IsSketch() bool { return strings.HasSuffix(c.File.Path, ".jml") }

// IsEmbedded reports whether the class is one of the JDK's, with contracts of ours and none of the user's.
func (c *Class) IsEmbedded() bool {
	i := slices.IndexFunc(c.Parts, func(p Part) bool { return strings.HasSuffix(p.File.Path, ".jml") })
	return c.IsLibrary() && i >= 0 && strings.HasPrefix(c.Parts[i].File.Path, library.Prefix)
}

// IsFinal reports whether the class can have no subclass.
func (c *Class) IsFinal() bool {
	if c.Decl.Kind == "enum" && !c.IsCompiled() {
		return !slices.ContainsFunc(c.Decl.Constants, func(v *ast.Variable) bool { return v.Init.Class != nil })
	}
	return c.Has("final") || c.Decl.Kind == "record" || c.IsAnonymous()
}

// IsInner reports whether an instance has an enclosing instance.
func (c *Class) IsInner() bool {
	if c.Outer == nil || c.Decl.Kind != "class" && !c.IsFunction() {
		return false
	}
	if c.Site != nil {
		return !c.Site.Static
	}
	return !c.Has("static") && !c.Outer.IsInterface()
}

// Raw is the class's type without arguments.
func (c *Class) Raw() *Type {
	if c.raw == nil {
		c.raw = &Type{Kind: Object, Class: c}
	}
	return c.raw
}

// TypeParams lists the variables of the class's own type parameters.
func (c *Class) TypeParams() []*Type {
	for _, param := range c.Decl.TypeParams[len(c.variables):] {
		c.variables = append(c.variables, NewVariable(param.Name, func() *Type { return c.Scope().bound(param) }))
	}
	return c.variables
}

// This is the class's type with its own parameters as arguments.
func (c *Class) This() *Type {
	if c.this != nil {
		return c.this
	}
	c.this = &Type{Kind: Object, Class: c, Args: c.TypeParams()}
	if c.IsInner() && c.Outer.This() != c.Outer.Raw() {
		c.this.Outer = c.Outer.This()
	} else if len(c.this.Args) == 0 {
		c.this = c.Raw()
	}
	return c.this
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
		supers = append(supers, &Type{Kind: Object, Class: c.world.Lang("Enum").Class, Args: []*Type{c.Raw()}})
	case c.Decl.Kind == "record" && c.world.Lang("Record").Kind == Object:
		supers = append(supers, c.world.Lang("Record"))
	default:
		supers = append(supers, c.world.Lang("Object"))
	}
	for _, implemented := range c.Decl.Implements {
		supers = append(supers, c.Scope().Type(implemented))
	}
	for i, super := range supers {
		if super.Kind != Object || super.Class.reaches(c) {
			supers[i] = &Type{Kind: Unknown, Name: super.String()}
		}
	}
	c.supers = supers
	return supers
}

// reaches follows only the supertypes resolved so far, which is enough to break a cycle.
func (c *Class) reaches(other *Class) bool {
	return c == other ||
		slices.ContainsFunc(c.supers, func(t *Type) bool { return t.Class != nil && t.Class.reaches(other) })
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
	return c.IsPartial() || !c.IsSketch() && slices.ContainsFunc(c.Ancestors(), func(super *Class) bool {
		return super.IsSketch() && library.MayOmit(super.Name, name, isField)
	})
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
	owners := c.Ancestors()
	for i := len(owners) - 1; i >= 0; i-- { // an iterator would allocate, and this is asked at each call
		found = append(found, owners[i].OwnClauses(keyword)...)
	}
	return found
}

// OwnClauses lists those that the class itself has. KeY's invariants include the implied ones, and not the free ones.
func (c *Class) OwnClauses(keyword string) []ClassClause {
	if keyword != "invariant" || !c.world.Language.KeY {
		return c.writtenClauses(keyword)
	}
	return slices.Concat(c.elementInvariants(), slices.DeleteFunc(c.writtenClauses(keyword), ClassClause.IsFree))
}

// FreeInvariants lists the class's own and inherited `invariant_free` clauses.
func (c *Class) FreeInvariants() (found []ClassClause) {
	for _, owner := range slices.Backward(c.Ancestors()) {
		found = append(found, owner.writtenClauses("invariant")...)
	}
	return slices.DeleteFunc(found, func(clause ClassClause) bool { return !clause.IsFree() })
}

func (c *Class) writtenClauses(keyword string) (found []ClassClause) {
	for _, part := range c.Parts {
		for _, clause := range ast.ClausesOf(part.Decl.Clauses, keyword) {
			found = append(found, ClassClause{clause, Scope{Class: c, File: part.File}})
		}
	}
	return found
}
