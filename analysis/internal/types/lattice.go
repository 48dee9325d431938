package types

import (
	"cmp"
	"slices"
)

// Glb is the greatest lower bound of reference types (JLS 5.1.10). Of two with one class, the first is kept.
func Glb(types ...*Type) *Type {
	var parts []*Type
	for _, t := range types {
		for _, part := range t.Parts() {
			if slices.ContainsFunc(parts, func(kept *Type) bool { return implies(kept, part) }) {
				continue
			}
			parts = append(slices.DeleteFunc(parts, func(kept *Type) bool { return implies(part, kept) }), part)
		}
	}
	return intersection(parts)
}

// Parts is the types of an intersection, or any other type alone.
func (t *Type) Parts() []*Type {
	if t.Kind == Intersection {
		return t.Args
	}
	return []*Type{t}
}

// implies compares without type arguments, whose bounds may be the very ones that are being worked out.
func implies(sub, super *Type) bool {
	switch {
	case super.Is("java.lang.Object"):
		return true
	case super.Kind == Variable:
		return sub.Kind == Variable && sub.leadsTo(super.Var)
	case sub.Kind == Object && sub.Class == super.Class:
		return !sub.IsRaw() || super.IsRaw()
	}
	return IsSubtype(sub, super)
}

func intersection(parts []*Type) *Type {
	if len(parts) == 1 {
		return parts[0]
	}
	place := func(t *Type) int {
		if upper := t.Upper(); upper.Kind == Object && upper.Class.IsInterface() {
			return 1
		}
		return 0
	}
	slices.SortStableFunc(parts, func(a, b *Type) int { return cmp.Compare(place(a), place(b)) })
	return &Type{Kind: Intersection, Args: parts}
}

// Lub is the least upper bound of reference types (JLS 4.10.4).
// It is hidden if it depends on a class that is not found.
func (w *World) Lub(types ...*Type) *Type { return w.lub(types, nil) }

// deepestLub is how far the arguments of a least upper bound are followed; it may be infinite.
const deepestLub = 4

func (w *World) lub(types []*Type, merging [][2]*Type) *Type {
	var distinct []*Type
	for _, t := range types {
		if t.IsHidden() {
			return t
		}
		if t.Kind != Null && !slices.ContainsFunc(distinct, func(known *Type) bool { return Identical(known, t) }) {
			distinct = append(distinct, t)
		}
	}
	if len(distinct) == 0 {
		return types[0]
	}
	if top := topmost(distinct); top != nil {
		return top
	}
	if slices.ContainsFunc(distinct, (*Type).IsVague) {
		return Hidden()
	}
	var elements []*Type
	for i, t := range distinct {
		if upper := t.Upper(); upper.Kind == Array {
			if distinct[i] = w.arraySuper(); upper.Elem.IsReference() {
				elements = append(elements, upper.Elem)
			}
		}
	}
	if len(elements) == len(distinct) {
		return ArrayOf(w.lub(elements, merging))
	}
	var parts []*Type
	for _, class := range sharedClasses(distinct) {
		merged := distinct[0].AsSuper(class)
		for _, t := range distinct[1:] {
			merged = w.merge(merged, t.AsSuper(class), merging)
		}
		parts = append(parts, merged)
	}
	if len(parts) == 0 {
		return w.Lang("Object")
	}
	return intersection(parts)
}

// topmost is one of the types, or a variable that bounds the first, of which all are subtypes; or nil.
func topmost(types []*Type) *Type {
	candidates := slices.Clone(types)
	for t := types[0]; t.Kind == Variable && t.Var.Bound().Kind == Variable; t = t.Var.Bound() {
		candidates = append(candidates, t.Var.Bound())
	}
	for _, top := range candidates {
		var r Relation
		if !slices.ContainsFunc(types, func(t *Type) bool { return !r.Subtype(t, top) }) && !r.Doubt {
			return top
		}
	}
	return nil
}

func (w *World) arraySuper() *Type {
	parts := []*Type{w.Lang("Cloneable")}
	if serializable := w.Named("java.io.Serializable"); serializable != nil {
		parts = append(parts, serializable.Raw())
	}
	return intersection(parts)
}

// sharedClasses lists the lowest classes and interfaces that all the types inherit from.
func sharedClasses(types []*Type) []*Class {
	var shared []*Class
	for _, bound := range types[0].Bounds() {
		if bound.Kind != Object {
			continue
		}
		for _, class := range bound.Class.Ancestors() {
			lacks := func(t *Type) bool { return t.AsSuper(class) == nil }
			if !slices.Contains(shared, class) && !slices.ContainsFunc(types, lacks) {
				shared = append(shared, class)
			}
		}
	}
	return slices.DeleteFunc(slices.Clone(shared), func(class *Class) bool {
		return slices.ContainsFunc(shared, func(lower *Class) bool { return lower != class && lower.Inherits(class) })
	})
}

// merge is the least parameterization of a class that contains two others.
func (w *World) merge(a, b *Type, merging [][2]*Type) *Type {
	if a.IsRaw() || b.IsRaw() {
		return a.Class.Raw()
	}
	again := len(merging) >= deepestLub || slices.ContainsFunc(merging, func(pair [2]*Type) bool {
		return Identical(pair[0], a) && Identical(pair[1], b)
	})
	merged := &Type{Kind: Object, Class: a.Class, Outer: a.Outer, Args: slices.Clone(a.Args)}
	for i, x := range a.Args {
		switch y := b.Args[i]; {
		case new(Relation).Contains(x, y):
		case new(Relation).Contains(y, x):
			merged.Args[i] = y
		case again:
			merged.Args[i] = Extending(w.Lang("Object"))
		default:
			merged.Args[i] = Extending(w.lub([]*Type{x.wildUpper(), y.wildUpper()}, append(merging, [2]*Type{a, b})))
		}
	}
	return merged
}
