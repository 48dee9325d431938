package types

import (
	"slices"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/library"
)

// dataGroup is the type of a model field that only names a group of locations. It has no value.
var dataGroup = &Type{Kind: Void, Name: `\datagroup`}

var dataGroupNames = []string{dataGroup.Name, "JMLDataGroup", "org.jmlspecs.lang.JMLDataGroup"}

const objectState = "objectState"

// IsDataGroup reports whether a field has no value, and only names a group of locations.
func (f *Field) IsDataGroup() bool { return f.Type() == dataGroup }

// IsLibraryState reports whether a field is a data group of all the state that contracts give its library class.
func (f *Field) IsLibraryState() bool { return f.builtIn && f.Class.Name != "java.lang.Object" }

// builtInGroup finds a data group that no contract declares, or gives nil: the objectState of every object, or one of
// OpenJML's names for the state of a library class.
func (c *Class) builtInGroup(name string) *Field {
	isNamed := func(super *Class) bool { return library.NamesState(super.Name, name) }
	owner := c
	switch {
	case name == objectState && !c.hasLibraryState():
		owner = c.world.Lang("Object").Class
	case !c.IsLibrary() || name != objectState && !slices.ContainsFunc(c.Ancestors(), isNamed):
		return nil
	}
	if i := slices.IndexFunc(owner.groups, func(f *Field) bool { return f.Decl.Name == name }); i >= 0 {
		return owner.groups[i]
	}
	decl := &ast.Variable{Name: name, Type: &ast.Type{Name: dataGroup.Name}}
	decl.Modifiers = ast.Modifiers{"public", "model", "instance"}
	f := &Field{Class: owner, Scope: owner.Scope(), Decl: decl, Modifiers: decl.Modifiers, Ordinal: -1}
	f.described, f.builtIn, owner.groups = true, true, append(owner.groups, f)
	return f
}

func (c *Class) hasLibraryState() bool {
	return c.IsLibrary() && slices.ContainsFunc(c.Ancestors(), func(super *Class) bool {
		return slices.ContainsFunc(super.Fields(), func(f *Field) bool { return f.Modifiers.Has("ghost") })
	})
}
