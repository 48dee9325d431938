package resolve

import (
	"maps"
	"slices"
)

// Bindings maps type parameters to their arguments.
type Bindings map[string]*Type

// Apply replaces the bound type parameters in a type.
func (b Bindings) Apply(t *Type) *Type {
	switch {
	case len(b) == 0:
	case t.Kind == Variable && b[t.Name] != nil && t.Wild:
		return b[t.Name].asWildcard()
	case t.Kind == Variable && b[t.Name] != nil:
		return b[t.Name]
	case t.Kind == Array, t.Kind == Table:
		return &Type{Kind: t.Kind, Name: t.Name, Elem: b.Apply(t.Elem), Wild: t.Wild}
	case len(t.Args) > 0:
		applied := &Type{Kind: t.Kind, Name: t.Name, Class: t.Class, Wild: t.Wild}
		for _, arg := range t.Args {
			applied.Args = append(applied.Args, b.Apply(arg))
		}
		return applied
	}
	return t
}

// Roughly is some subtype of a type.
func (t *Type) Roughly() *Type {
	rough := *t
	rough.Rough = true
	return &rough
}

func (t *Type) asWildcard() *Type {
	wild := *t
	wild.Wild = true
	return &wild
}

// IsRough reports whether Java may take the type, or its elements', to be a proper subtype.
func (t *Type) IsRough() bool {
	if t.Kind == Object || t.Kind == Unknown {
		return t.Rough && (t.Class == nil || !t.Class.IsFinal())
	}
	return t.Elem != nil && t.Kind != Table && (t.Rough && t.Elem.IsReference() || t.Elem.IsRough())
}

func (t *Type) isRaw() bool {
	return t.Kind == Object && len(t.Args) != len(t.Class.Decl.TypeParams)
}

// erased drops the type arguments.
func (t *Type) erased() *Type {
	switch {
	case t.Kind == Array:
		return ArrayOf(t.Elem.erased())
	case len(t.Args) > 0:
		return t.Class.Raw()
	}
	return t
}

// SomeInstance is the class with type arguments that are not known.
func (c *Class) SomeInstance() *Type {
	t := &Type{Kind: Object, Class: c}
	for _, param := range c.This().Args {
		t.Args = append(t.Args, param.Upper().erased().Roughly())
	}
	return t
}

// ownBindings gives a class type's parameters their arguments. Those of a raw type are the bounds.
func (t *Type) ownBindings() Bindings {
	own := Bindings{}
	for i, param := range t.Class.This().Args {
		bound := param.Upper()
		switch own[param.Name] = bound; {
		case t.isRaw():
		case !t.Args[i].Wild || IsSubtype(t.Args[i], bound):
			own[param.Name] = t.Args[i]
		case IsSubtype(bound, t.Args[i]):
			own[param.Name] = bound.asWildcard()
		default: // it has both bounds
			own[param.Name] = t.Args[i].Roughly()
		}
	}
	return own
}

// seenAs is a type's supertype of a class, or nil. That of a raw type is raw.
func (t *Type) seenAs(owner *Class) *Type {
	if t = t.Upper(); t.Kind != Object {
		return nil
	}
	if t.Class == owner {
		return t
	}
	for _, super := range t.Class.Supers() {
		if super.Kind == Object && super.Class.Inherits(owner) {
			if t.isRaw() {
				return owner.Raw()
			}
			return t.ownBindings().Apply(super).seenAs(owner)
		}
	}
	return nil
}

// BindingsFor gives the arguments with which a type inherits from a class.
func (t *Type) BindingsFor(owner *Class) Bindings {
	if len(owner.Decl.TypeParams) == 0 {
		return nil
	}
	if seen := t.seenAs(owner); seen != nil {
		return seen.ownBindings()
	}
	return nil
}

// bindingsAround gives the arguments with which a class inherits from another, and the classes around it from those around that.
func (c *Class) bindingsAround(owner *Class) Bindings {
	all := c.This().BindingsFor(owner)
	for ; owner != c && owner.IsInner(); owner = owner.Outer {
		around := c.Outer
		for around != nil && !around.Inherits(owner.Outer) {
			around = around.Outer
		}
		if around == nil {
			continue
		}
		if outer := around.This().BindingsFor(owner.Outer); outer != nil {
			maps.Copy(outer, all)
			all = outer
		}
	}
	return all
}

// erasure is that of a type with the bindings applied, in the bounds of its variables too.
func (b Bindings) erasure(t *Type) string {
	switch {
	case t.Kind == Array:
		return b.erasure(t.Elem) + "[]"
	case t.Kind == Variable && b[t.Name] == nil:
		return b.erasure(t.Elem)
	}
	return b.Apply(t).Erasure()
}

// memberBindings adds the parameters of the classes around an inner one, whose arguments are not tracked.
func (t *Type) memberBindings(owner *Class) Bindings {
	bindings := t.BindingsFor(owner)
	for inner := owner; inner.IsInner(); inner = inner.Outer {
		for _, param := range inner.Outer.This().Args {
			if bindings == nil {
				bindings = Bindings{}
			}
			if bindings[param.Name] == nil {
				bindings[param.Name] = param.Upper().Roughly()
			}
		}
	}
	return bindings
}

// hasRaw reports whether the members that a type has from a class are erased (JLS 4.8).
func (t *Type) hasRaw(owner *Class) bool {
	if len(owner.Decl.TypeParams) == 0 {
		return false
	}
	seen := t.seenAs(owner)
	return seen != nil && seen.isRaw()
}

// TypeOf is the type of an instance field in an object of this type.
func (t *Type) TypeOf(f *Field) *Type {
	of := t.memberBindings(f.Class).Apply(f.Type())
	if t.hasRaw(f.Class) {
		return of.erased()
	}
	return of
}

func sameType(a, b *Type) bool {
	if a.Kind != b.Kind || a.Class != b.Class || a.Kind != Object && a.Name != b.Name {
		return false
	}
	return a.Kind == Variable || (a.Elem == nil || sameType(a.Elem, b.Elem)) && slices.EqualFunc(a.Args, b.Args, func(a, b *Type) bool {
		return sameType(a, b) && a.Wild == b.Wild && a.IsRough() == b.IsRough()
	})
}

// Join is the least upper bound of two reference types (JLS 4.10.4), or roughly that.
func (w *World) Join(a, b *Type) *Type {
	switch {
	case b.Kind == Null:
		return a
	case a.Kind == Null:
		return b
	case a.Rough || b.Rough:
		exactA, exactB := *a, *b
		exactA.Rough, exactB.Rough = false, false
		return w.Join(&exactA, &exactB).Roughly()
	case sameType(a, b) && a.IsRough() == b.IsRough():
		return a
	case a.Kind == Array && b.Kind == Array && a.Elem.IsReference() && b.Elem.IsReference():
		return ArrayOf(w.Join(a.Elem, b.Elem))
	}
	common, exact := w.commonClass(a.Upper(), b.Upper())
	joined := common.SomeInstance()
	if asA, asB := a.seenAs(common), b.seenAs(common); asA != nil && asB != nil && sameType(asA, asB) {
		joined = asA
	}
	if !exact || a.IsRough() || b.IsRough() {
		return joined.Roughly()
	}
	return joined
}

// commonClass is a class that both types inherit from. It is exact if it is one of them.
func (w *World) commonClass(a, b *Type) (common *Class, exact bool) {
	switch {
	case b.Kind == Object && IsSubtype(a, b):
		return b.Class, true
	case a.Kind == Object && IsSubtype(b, a):
		return a.Class, true
	case a.Kind == Object:
		for _, super := range a.Class.Ancestors() {
			if super.Name != "java.lang.Object" && IsSubtype(b, super.Raw()) {
				return super, false
			}
		}
	}
	return w.Lang("Object").Class, false
}
