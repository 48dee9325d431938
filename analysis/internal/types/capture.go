package types

import "slices"

func isWildcard(t *Type) bool { return t.Kind == Wildcard }

// HasWildcards reports whether one of a class type's own arguments is a wildcard.
func (t *Type) HasWildcards() bool {
	return t.Kind == Object && (slices.ContainsFunc(t.Args, isWildcard) || t.Outer != nil && t.Outer.HasWildcards())
}

// Capture replaces each wildcard argument by a new variable (JLS 5.1.10).
func (t *Type) Capture() *Type {
	if !t.HasWildcards() {
		return t
	}
	captured := &Type{Kind: Object, Class: t.Class, Args: slices.Clone(t.Args)}
	if t.Outer != nil {
		captured.Outer = t.Outer.Capture()
	}
	for i, arg := range t.Args {
		if !isWildcard(arg) {
			continue
		}
		v := NewVariable("?", func() *Type {
			return Glb(arg.wildUpper(), captured.Bindings().Apply(t.Class.TypeParams()[i].Var.Bound()))
		})
		v.Var.Captured, v.Var.Lower, captured.Args[i] = arg, arg.wildLower(), v
	}
	return captured
}

func isCapture(t *Type) bool { return t.Kind == Variable && t.Var.Captured != nil }

// Extending is the wildcard with an upper bound.
func Extending(bound *Type) *Type { return &Type{Kind: Wildcard, Name: "?", Elem: bound} }

// Upward is the nearest supertype that mentions no capture: the type of a var (JLS 4.10.5).
func (w *World) Upward(t *Type) *Type { return w.upward(t, nil) }

func (w *World) upward(t *Type, inside []*Type) *Type {
	if !t.Mentions(isCapture) {
		return t
	}
	projected := *t
	switch t.Kind {
	case Variable:
		if slices.Contains(inside, t) {
			return w.Lang("Object")
		}
		return w.upward(t.Var.Bound(), append(inside, t))
	case Array, Table:
		projected.Elem = w.upward(t.Elem, inside)
	case Wildcard:
		return w.upward(t.Elem, inside)
	}
	if t.Outer != nil {
		projected.Outer = w.upward(t.Outer, inside)
	}
	projected.Args = slices.Clone(t.Args)
	for i, arg := range t.Args {
		if t.Kind == Intersection {
			projected.Args[i] = w.upward(arg, inside)
		} else if arg.Mentions(isCapture) {
			projected.Args[i] = w.projectedArgument(arg, inside)
		}
	}
	return &projected
}

func (w *World) projectedArgument(arg *Type, inside []*Type) *Type {
	wildcard := Extending(w.upward(arg, inside))
	lower := arg.wildLower()
	for lower != nil && isCapture(lower) {
		lower = lower.Var.Lower
	}
	if wildcard.Elem.Is("java.lang.Object") && !lower.Mentions(isCapture) {
		wildcard.Lower = lower
	}
	return wildcard
}
