package types

// Bindings maps type variables to their arguments.
type Bindings map[*TypeVar]*Type

// Bind pairs variables with arguments.
func Bind(variables, arguments []*Type) Bindings {
	b := Bindings{}
	for i, variable := range variables[:min(len(variables), len(arguments))] {
		b[variable.Var] = arguments[i]
	}
	return b
}

// Apply replaces the bound variables in a type, which may be nil. It does not look into the bounds of other variables.
func (b Bindings) Apply(t *Type) *Type {
	if len(b) == 0 || t == nil {
		return t
	}
	if t.Kind == Variable && b[t.Var] != nil {
		return b[t.Var]
	}
	applied := *t
	applied.Elem, applied.Lower, applied.Outer, applied.Args = b.Apply(t.Elem), b.Apply(t.Lower), b.Apply(t.Outer), nil
	same := applied.Elem == t.Elem && applied.Lower == t.Lower && applied.Outer == t.Outer
	for i, arg := range t.Args {
		applied.Args = append(applied.Args, b.Apply(arg))
		same = same && applied.Args[i] == arg
	}
	if same {
		return t
	}
	return &applied
}

// erasure is that of a type with the bindings applied, in the bounds of its variables too.
func (b Bindings) erasure(t *Type) string {
	switch {
	case t.Kind == Array:
		return b.erasure(t.Elem) + "[]"
	case t.Kind == Variable && b[t.Var] == nil:
		return b.erasure(t.Var.Bound())
	case t.Kind == Intersection:
		return b.erasure(t.Args[0])
	}
	return b.Apply(t).Erasure()
}

// IsRaw reports whether the type is a generic class, or an inner class of one, without its arguments (JLS 4.8).
func (t *Type) IsRaw() bool {
	if t.Kind != Object {
		return false
	}
	own := t.Class.This()
	return len(t.Args) != len(own.Args) || own.Outer != nil && (t.Outer == nil || t.Outer.IsRaw())
}

// Bindings gives the parameters of a class type, and of those around it, their arguments.
func (t *Type) Bindings() Bindings {
	b := Bindings{}
	for ; t != nil && t.Kind == Object; t = t.Outer {
		for i, param := range t.Class.TypeParams()[:min(len(t.Args), len(t.Class.TypeParams()))] {
			b[param.Var] = t.Args[i]
		}
	}
	return b
}

// AsSuper is a type's supertype of a class, or nil. That of a raw type is raw.
func (t *Type) AsSuper(owner *Class) *Type {
	if t.Kind != Object {
		for _, bound := range t.Bounds() {
			if bound.Kind == Object && bound.Class.Inherits(owner) {
				return bound.AsSuper(owner)
			}
		}
		return nil
	}
	if t.Class == owner {
		return t
	}
	for _, super := range t.Class.Supers() {
		if super.Kind != Object || !super.Class.Inherits(owner) {
			continue
		}
		if t.IsRaw() {
			return owner.Raw()
		}
		return t.Bindings().Apply(super).AsSuper(owner)
	}
	return nil
}

// Member is a type that is declared in an instance member of a class, as an object of this type has it.
func (t *Type) Member(owner *Class, declared *Type) *Type {
	switch seen := t.AsSuper(owner); {
	case seen == nil:
		return declared
	case seen.IsRaw():
		return declared.Erased()
	default:
		return seen.Bindings().Apply(declared)
	}
}

// inheritedBindings gives the arguments with which a class inherits from another.
func (c *Class) inheritedBindings(owner *Class) Bindings {
	if seen := c.This().AsSuper(owner); seen != nil {
		return seen.Bindings()
	}
	return nil
}
