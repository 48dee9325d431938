package types

import (
	"cmp"
	"slices"

	"loopscope/analysis/internal/ast"
)

// Field is a Java, ghost or model field, or an enum's constant.
type Field struct {
	Class     *Class
	Scope     Scope
	Decl      *ast.Variable
	Modifiers ast.Modifiers
	Groups    []*ast.Clause
	Ordinal   int // of an enum's constant; -1 for a field
	typ       *Type
	described bool // more than a class file speaks of it
	builtIn   bool // it is a data group that nothing declares
}

// Type is the field's declared type.
func (f *Field) Type() *Type {
	if f.typ == nil {
		f.typ = f.Scope.Type(f.Decl.Type)
	}
	return f.typ
}

// IsStatic reports whether the class has one such field, not each object.
func (f *Field) IsStatic() bool { return f.Modifiers.Has("static") }

// IsSpecOnly reports whether only annotations can see the field.
func (f *Field) IsSpecOnly() bool { return f.Modifiers.Has("ghost", "model") }

// IsNonNull reports whether the field holds a reference that is never null.
func (f *Field) IsNonNull() bool {
	return f.Type().IsReference() && (f.described || f.Ordinal >= 0) && f.Class.nonNull(f.Modifiers)
}

func (c *Class) nonNull(modifiers ast.Modifiers) bool {
	return modifiers.Has("non_null") || !modifiers.Has("nullable") && !c.isNullableByDefault()
}

// isNullableByDefault leaves our contracts of the JDK as they are written, whatever the user's default is.
func (c *Class) isNullableByDefault() bool {
	if written := c.Setting("nullable_by_default", "non_null_by_default"); written != "" {
		return written == "nullable_by_default"
	}
	return c.world.Language.NullableByDefault && !c.IsEmbedded() || c.IsPlain()
}

// Fields lists the fields that the class declares.
func (c *Class) Fields() []*Field {
	if c.fields != nil {
		return c.fields
	}
	c.fields = []*Field{}
	for i, constant := range c.Decl.Constants {
		c.fields = append(c.fields, &Field{Class: c, Scope: c.Scope(), Decl: constant, Modifiers: ast.Modifiers{"public", "static", "final", "non_null"}, Ordinal: i})
	}
	for n, part := range c.Parts {
		for _, decl := range part.Decl.Fields {
			if c.IsCompiled() && n == 0 && c.modelsAs(decl.Name) {
				continue
			}
			if known := c.declaredField(decl.Name); n > 0 && known != nil {
				// What only the compiler enforces is the Java file's to say.
				added := slices.DeleteFunc(slices.Clone(decl.Modifiers), func(word string) bool { return word == "final" || word == "static" })
				known.Modifiers, known.Groups = slices.Concat(known.Modifiers, added), slices.Concat(known.Groups, decl.Groups)
				known.described = true
				continue
			}
			f := &Field{Class: c, Scope: Scope{Class: c, File: part.File}, Decl: decl, Ordinal: -1}
			f.Modifiers, f.Groups, f.described = decl.Modifiers, decl.Groups, n > 0 || !c.IsCompiled()
			if c.IsInterface() && !f.IsSpecOnly() {
				f.Modifiers = slices.Concat(f.Modifiers, ast.Modifiers{"static", "final"})
			}
			c.fields = append(c.fields, f)
		}
	}
	return c.fields
}

// modelsAs reports whether a contract has a ghost or model field of a name, which then hides the class file's.
func (c *Class) modelsAs(name string) bool {
	return slices.ContainsFunc(c.Parts[1:], func(p Part) bool {
		return slices.ContainsFunc(p.Decl.Fields, func(v *ast.Variable) bool {
			return v.Name == name && v.Modifiers.Has("ghost", "model")
		})
	})
}

// FieldOf resolves a field that the class declares.
func (c *Class) FieldOf(decl *ast.Variable) *Field {
	if i := slices.IndexFunc(c.Fields(), func(f *Field) bool { return f.Decl == decl }); i >= 0 {
		return c.fields[i]
	}
	return c.declaredField(decl.Name) // a .jml file repeats it
}

func (c *Class) declaredField(name string) *Field {
	for _, f := range c.Fields() {
		if f.Decl.Name == name {
			return f
		}
	}
	return nil
}

// Field finds a declared or inherited field. Java code sees no ghost or model field.
func (c *Class) Field(name string, inAnnotation bool) *Field {
	var hider *Class // a field that is not inherited still hides those above it
	for _, owner := range c.Ancestors() {
		f := owner.declaredField(name)
		switch {
		case f == nil || f.IsSpecOnly() && !inAnnotation:
		case inAnnotation && !f.described && !f.Modifiers.Has("public", "protected"): // the library's model comes first
		case (!inAnnotation || !f.described) && !c.inheritsFrom(owner, f.Modifiers):
			hider = cmp.Or(hider, owner)
		case hider == nil || c.reachesAround(owner, hider):
			return f
		}
	}
	if inAnnotation {
		return c.builtInGroup(name)
	}
	return nil
}

// reachesAround reports whether a class implements an interface other than by way of one of its superclasses.
func (c *Class) reachesAround(implemented, super *Class) bool {
	for ; c != nil && c != super && len(c.Supers()) > 0; c = c.Superclass() {
		if slices.ContainsFunc(c.Supers()[1:], func(t *Type) bool { return t.Class != nil && t.Class.Inherits(implemented) }) {
			return true
		}
	}
	return false
}

// IsForeign reports whether the library's code may change the field, though no contract says when.
func (f *Field) IsForeign() bool {
	return f.Class.IsCompiled() && !f.described && !f.Modifiers.Has("final")
}
