package types

import "slices"

// BoundKind is how a bound limits a variable.
type BoundKind uint8

// The kinds of bound.
const (
	AtMost BoundKind = iota
	AtLeast
	Exactly
)

// Unknowns is the inference variables of a relation.
type Unknowns interface {
	// Current is the solution of a solved variable, and any other type itself. open marks an unsolved variable.
	Current(t *Type) (is *Type, open bool)
	// Bound limits an unsolved variable.
	Bound(variable *Type, kind BoundKind, to *Type)
	// Obscure says that a class which is not found would have limited the variables in a type.
	Obscure(t, cause *Type)
}

// Relation compares types with their arguments (JLS 4.10), and bounds the inference variables in them (JLS 18.2).
type Relation struct {
	Unknowns  Unknowns // may be nil
	Doubt     bool     // an answer was yes only because a class is not found
	Unchecked bool     // an answer was yes only by an unchecked conversion
	depth     int
}

// deepestComparison ends the comparison of types that expand for ever.
const deepestComparison = 48

func (r *Relation) current(t *Type) (*Type, bool) {
	if r.Unknowns == nil || t.Kind != Variable {
		return t, false
	}
	return r.Unknowns.Current(t)
}

func (r *Relation) doubt(t, cause *Type) bool {
	if r.Doubt = true; r.Unknowns != nil {
		r.Unknowns.Obscure(t, cause)
	}
	return true
}

// Assignable is Subtype, or else an unchecked conversion from a raw type (JLS 5.1.9).
func (r *Relation) Assignable(sub, super *Type) bool {
	sub, open := r.current(sub)
	super, _ = r.current(super)
	switch {
	case open:
	case sub.Kind == Array && super.Kind == Array && sub.Elem.IsReference():
		return r.Assignable(sub.Elem, super.Elem)
	case super.isParameterized():
		if seen := sub.AsSuper(super.Class); seen != nil && seen.IsRaw() {
			r.Unchecked = r.Unchecked || !super.IsReifiable()
			return true
		}
	}
	return r.Subtype(sub, super)
}

// Subtype reports whether one type is a subtype of another. Among primitive types that is widening.
func (r *Relation) Subtype(sub, super *Type) bool { return r.subtype(sub, super, true) }

// SubtypeAsWritten is Subtype without the capture of wildcards.
func (r *Relation) SubtypeAsWritten(sub, super *Type) bool { return r.subtype(sub, super, false) }

func (r *Relation) subtype(sub, super *Type, capture bool) bool {
	sub, subOpen := r.current(sub)
	super, superOpen := r.current(super)
	switch {
	case sub == super:
		return true
	case sub.Kind == Value || super.Kind == Value:
		return sub.IsValue(super.Name) && super.Kind == Value
	case sub.Kind == Table || super.Kind == Table:
		return sub.Kind == super.Kind && r.Assignable(sub.Elem, super.Elem)
	case !sub.IsReference() || !super.IsReference():
		return sub.Kind != Void && Widens(sub, super)
	case sub.Kind == Null || super.Kind == Null:
		return sub.Kind == Null
	case superOpen:
		r.Unknowns.Bound(super, AtLeast, sub)
		return true
	case r.depth > deepestComparison:
		return r.doubt(super, Hidden())
	}
	r.depth++
	defer func() { r.depth-- }()
	switch {
	case super.Kind == Intersection:
		return !slices.ContainsFunc(super.Args, func(part *Type) bool { return !r.subtype(sub, part, capture) })
	case super.Kind == Variable && !subOpen && sub.leadsTo(super.Var) && sub.Kind != Array:
		return true
	case super.Kind == Variable && super.Var.Lower != nil:
		return r.subtype(sub, super.Var.Lower, capture)
	case subOpen:
		r.Unknowns.Bound(sub, AtMost, super)
		return true
	case super.Is("java.lang.Object"):
		return true
	}
	return r.subtypeByKind(sub, super, capture)
}

func (r *Relation) subtypeByKind(sub, super *Type, capture bool) bool {
	switch {
	case sub.Kind == Variable:
		return r.subtype(sub.Var.Bound(), super, true)
	case sub.Kind == Wildcard:
		return r.subtype(sub.Elem, super, capture)
	case sub.Kind == Intersection:
		if i := slices.IndexFunc(sub.Args, func(part *Type) bool { return IsSubtype(part, super) }); i >= 0 {
			return r.subtype(sub.Args[i], super, capture)
		}
		return slices.ContainsFunc(sub.Args, func(part *Type) bool { return r.subtype(part, super, capture) })
	case sub.Kind == Unknown:
		return Identical(sub, super) || r.doubt(super, sub)
	case super.Kind == Unknown:
		return (super.IsHidden() || sub.mayHaveUnseenSupers()) && r.doubt(sub, super)
	case sub.Kind == Array && super.Kind == Array:
		if !sub.Elem.IsReference() || !super.Elem.IsReference() {
			return sub.Elem.Kind == super.Elem.Kind
		}
		return r.subtype(sub.Elem, super.Elem, false)
	case sub.Kind == Array:
		return isInstance(sub, super)
	case super.Kind != Object:
		return false
	case !sub.Class.Inherits(super.Class):
		return sub.Class.IsPartial() && !super.Class.IsFinal() && r.doubt(super, Hidden())
	case !super.isParameterized():
		return true
	case capture:
		sub = sub.Capture()
	}
	return r.containsAll(super, sub.AsSuper(super.Class))
}

// mayHaveUnseenSupers reports whether a class that is not found may be a supertype.
func (t *Type) mayHaveUnseenSupers() bool {
	return t.Kind == Object && (t.Class.IsPartial() || slices.ContainsFunc(t.Class.Ancestors(), func(c *Class) bool {
		return c.IsSketch() && c.Name != "java.lang.Object"
	}))
}

func (t *Type) isParameterized() bool { return t.Kind == Object && (len(t.Args) > 0 || t.Outer != nil) }

func (r *Relation) containsAll(super, sub *Type) bool {
	if sub == nil || len(sub.Args) < len(super.Args) {
		return false
	}
	for i, arg := range super.Args {
		if !r.Contains(arg, sub.boundedArg(i, arg)) {
			return false
		}
	}
	return super.Outer == nil || sub.Outer == nil || r.subtype(sub.Outer, super.Outer, false)
}

// boundedArg is an argument. Where ? meets ? extends, it stands for what its parameter's bound allows.
func (t *Type) boundedArg(i int, meets *Type) *Type {
	if t.Args[i].isUnbounded() && meets.Kind == Wildcard && meets.Lower == nil && !meets.isUnbounded() {
		return Extending(t.Class.TypeParams()[i].Var.Bound())
	}
	return t.Args[i]
}

func (t *Type) isUnbounded() bool {
	return t.Kind == Wildcard && t.Lower == nil && t.Elem.Is("java.lang.Object")
}

// Contains reports whether one type argument admits another (JLS 4.5.1).
func (r *Relation) Contains(outer, inner *Type) bool {
	switch {
	case outer.Kind != Wildcard:
		return r.Same(inner, outer)
	case inner.Kind == Variable && inner.Var.Captured == outer:
		return true
	case outer.Lower != nil:
		lower := inner.wildLower()
		return lower != nil && (outer.wildLower() == nil || r.subtype(outer.wildLower(), lower, false))
	}
	return r.subtype(inner.wildUpper(), outer.wildUpper(), false)
}

func (t *Type) wildUpper() *Type {
	for t.Kind == Wildcard {
		t = t.Elem
	}
	return t
}

func (t *Type) wildLower() *Type {
	for t != nil && t.Kind == Wildcard {
		t = t.Lower
	}
	return t
}

// Same reports whether two types are the same.
func (r *Relation) Same(a, b *Type) bool {
	a, aOpen := r.current(a)
	b, bOpen := r.current(b)
	switch {
	case a == b:
		return true
	case !a.IsReference() || !b.IsReference():
		return Identical(a, b)
	case aOpen && b.Kind != Wildcard:
		r.Unknowns.Bound(a, Exactly, b)
		return true
	case bOpen && a.Kind != Wildcard:
		r.Unknowns.Bound(b, Exactly, a)
		return true
	case a.IsHidden():
		return r.doubt(b, a)
	case b.IsHidden():
		return r.doubt(a, b)
	case a.Kind == Unknown && b.Kind == Unknown:
		return a.Name == b.Name || r.doubt(a, b)
	case a.Kind == Object && a.Class == b.Class && len(a.Args) == len(b.Args) && a.differsInBounding(b):
		return r.containsAll(a, b) && r.containsAll(b, a)
	}
	return sameShape(a, b, r.Same)
}

// differsInBounding reports whether one of two parameterizations has a ? where the other has a bounded wildcard.
func (t *Type) differsInBounding(other *Type) bool {
	for i, arg := range t.Args {
		if isWildcard(arg) && isWildcard(other.Args[i]) && arg.isUnbounded() != other.Args[i].isUnbounded() {
			return true
		}
	}
	return false
}

// Identical reports whether two types are spelt the same, in the same variables.
func Identical(a, b *Type) bool {
	return a == b || sameShape(a, b, Identical) && !a.IsHidden() && (a.Kind < Unknown || a.Name == b.Name)
}

func sameShape(a, b *Type, same func(a, b *Type) bool) bool {
	both := func(a, b *Type) bool { return a == b || a != nil && b != nil && same(a, b) }
	switch {
	case a.Kind != b.Kind || a.Class != b.Class || a.Var != b.Var || len(a.Args) != len(b.Args):
		return false
	case a.Kind == Intersection:
		return !slices.ContainsFunc(a.Args, func(part *Type) bool {
			return !slices.ContainsFunc(b.Args, func(other *Type) bool {
				return part.Class == other.Class && same(part, other)
			})
		})
	}
	return slices.EqualFunc(a.Args, b.Args, same) && both(a.Elem, b.Elem) && both(a.Lower, b.Lower) &&
		(a.Outer == nil || b.Outer == nil || same(a.Outer, b.Outer))
}

// Hidden makes a type of which nothing is known, not even its name or that it is a reference.
func Hidden() *Type { return &Type{Kind: Unknown, Name: "?"} }

// IsHidden reports whether the type was made by Hidden.
func (t *Type) IsHidden() bool { return t.Kind == Unknown && t.Name == "?" }

// IsReifiable reports whether erasure takes nothing from the type (JLS 4.7).
func (t *Type) IsReifiable() bool {
	switch t.Kind {
	case Variable, Intersection:
		return false
	case Array:
		return t.Elem.IsReifiable()
	}
	return (t.Outer == nil || t.Outer.IsReifiable()) && !slices.ContainsFunc(t.Args, func(arg *Type) bool {
		return !arg.isUnbounded()
	})
}

// Mentions reports whether test holds for the type or one that it is built of. The bounds of variables do not count.
func (t *Type) Mentions(test func(*Type) bool) bool {
	if t == nil {
		return false
	}
	return test(t) || t.Elem.Mentions(test) || t.Lower.Mentions(test) || t.Outer.Mentions(test) ||
		slices.ContainsFunc(t.Args, func(arg *Type) bool { return arg.Mentions(test) })
}

// MentionsAny reports whether one of some variables occurs in the type.
func (t *Type) MentionsAny(variables []*Type) bool {
	return len(variables) > 0 && t.Mentions(func(inner *Type) bool { return slices.Contains(variables, inner) })
}
