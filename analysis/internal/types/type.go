package types

import (
	"slices"
	"strings"
)

// Kind is the kind of a type. The numeric kinds are in the order of promotion.
type Kind uint8

// The kinds, with the fields that each uses.
const (
	Void Kind = iota
	Boolean
	Byte
	Short
	Char
	Int
	Long
	BigInt
	Float
	Double
	Real // \real
	Null
	Object       // Class, Args, Outer
	Array        // Elem
	Variable     // Var
	Intersection // Args, a class before the interfaces
	Wildcard     // Elem is the upper bound, Object if none is written; Lower may be nil
	Unknown      // a class that was not found, or the type of a faulty expression
	Table        // \table<Elem>, a total map from integers or references, for ghost state
	Tag          // \TYPE
	LocSet       // \locset
	Value        // \seq, \set or \map, by Name, with Args or without
	Any          // what a Value without Args holds
	Other        // a JML type that is not modelled
)

// Type is a resolved type. It never changes.
type Type struct {
	Kind  Kind
	Name  string
	Class *Class
	Args  []*Type
	Outer *Type // of an inner class's enclosing instance, if that has type arguments
	Elem  *Type
	Lower *Type
	Var   *TypeVar
}

// TypeVar is a type parameter, or the capture of a wildcard. Two are the same only if they are one pointer.
type TypeVar struct {
	Name     string
	Lower    *Type // of a capture; may be nil
	Captured *Type // the wildcard; nil for a declared parameter

	bound   *Type
	resolve func() *Type
}

// NewVariable makes a type variable. Its bound is asked for once, when it is needed, so it may mention the variable.
func NewVariable(name string, bound func() *Type) *Type {
	return &Type{Kind: Variable, Name: name, Var: &TypeVar{Name: name, resolve: bound}}
}

// Bound is the upper bound, which may be an intersection. That of a variable that bounds itself is unknown.
func (v *TypeVar) Bound() *Type {
	if v.bound == nil {
		v.bound = &Type{Kind: Unknown, Name: v.Name}
		if bound := v.resolve(); !bound.leadsTo(v) {
			v.bound = bound
		}
	}
	return v.bound
}

func (t *Type) leadsTo(v *TypeVar) bool {
	switch t.Kind {
	case Variable:
		return t.Var == v || t.Var.Bound().leadsTo(v)
	case Intersection:
		return slices.ContainsFunc(t.Args, func(part *Type) bool { return part.leadsTo(v) })
	case Array, Wildcard:
		return t.Elem.leadsTo(v)
	}
	return false
}

var primitives = func() map[string]*Type {
	types := map[string]*Type{
		`\TYPE`: {Kind: Tag, Name: `\TYPE`}, `\locset`: {Kind: LocSet, Name: `\locset`},
		"value of any type": {Kind: Any, Name: "value of any type"},
	}
	for kind, name := range strings.Fields(`void boolean byte short char int long \bigint float double \real null`) {
		types[name] = &Type{Kind: Kind(kind), Name: name}
	}
	return types
}()

var byKind = func() (types [Other]*Type) {
	for _, t := range primitives {
		types[t.Kind] = t
	}
	return types
}()

// Primitive is the type of a kind up to Null, \TYPE, \locset or Any.
func Primitive(kind Kind) *Type { return byKind[kind] }

// ArrayOf is the type of arrays of an element type.
func ArrayOf(element *Type) *Type { return &Type{Kind: Array, Elem: element} }

// IsIntegral reports whether values are integers.
func (t *Type) IsIntegral() bool { return Byte <= t.Kind && t.Kind <= BigInt }

// IsNumeric reports whether values are numbers.
func (t *Type) IsNumeric() bool { return Byte <= t.Kind && t.Kind <= Real }

// IsReference reports whether values are references.
func (t *Type) IsReference() bool { return Null <= t.Kind && t.Kind <= Unknown }

// Is reports whether the type is the class with a qualified name.
func (t *Type) Is(name string) bool { return t.Kind == Object && t.Class.Name == name }

// Upper is the type, or the first bound of a variable, a wildcard or an intersection.
func (t *Type) Upper() *Type {
	for {
		switch t.Kind {
		case Variable:
			t = t.Var.Bound()
		case Wildcard:
			t = t.Elem
		case Intersection:
			t = t.Args[0]
		default:
			return t
		}
	}
}

// Bounds is the type, or all the bounds of a variable, a wildcard or an intersection.
func (t *Type) Bounds() (bounds []*Type) {
	switch t.Kind {
	case Variable:
		return t.Var.Bound().Bounds()
	case Wildcard:
		return t.Elem.Bounds()
	case Intersection:
		for _, part := range t.Args {
			bounds = append(bounds, part.Bounds()...)
		}
		return bounds
	}
	return []*Type{t}
}

// String spells the type as in source, without its arguments.
func (t *Type) String() string {
	switch {
	case t.Kind == Object:
		return t.Class.ShortName()
	case t.Kind == Array:
		return t.Elem.String() + "[]"
	case t.Kind == Intersection, t.Kind == Wildcard, t.Kind == Variable && t.Var.Captured != nil:
		return t.Upper().String()
	}
	return t.Name
}

// Erased is the type at run time (JLS 4.6).
func (t *Type) Erased() *Type {
	switch t = t.Upper(); t.Kind {
	case Object:
		return t.Class.Raw()
	case Array:
		return ArrayOf(t.Elem.Erased())
	case Table:
		return &Type{Kind: Table, Name: t.Name, Elem: t.Elem.Erased()}
	}
	return t
}

// Erasure identifies the type at run time.
func (t *Type) Erasure() string {
	switch t = t.Upper(); t.Kind {
	case Object:
		return t.Class.Name
	case Array:
		return t.Elem.Erasure() + "[]"
	}
	return t.Name
}

var boxes = map[Kind]string{
	Boolean: "Boolean", Byte: "Byte", Short: "Short", Char: "Character",
	Int: "Integer", Long: "Long", Float: "Float", Double: "Double",
}

// Boxed is the class that boxes a primitive type; any other type is its own.
func (w *World) Boxed(t *Type) *Type {
	if name := boxes[t.Kind]; name != "" {
		return w.Lang(name)
	}
	return t
}

// Unboxed is the primitive type of a box; any other type is its own.
func (t *Type) Unboxed() *Type {
	if upper := t.Upper(); upper.Kind == Object && upper.Class.Outer == nil && upper.Class.File.Package == "java.lang" {
		for kind, name := range boxes {
			if upper.Class.Decl.Name == name {
				return Primitive(kind)
			}
		}
	}
	return t
}

// Widens reports whether one primitive type converts to another without a cast.
func Widens(from, to *Type) bool {
	return from.Kind == to.Kind || from.IsNumeric() && to.IsNumeric() && from.Kind < to.Kind && to.Kind != Char
}

// IsSubtype reports whether every value of one reference type is known to be an instance of another's erasure.
func IsSubtype(sub, super *Type) bool {
	if !sub.IsReference() || !super.IsReference() {
		return false
	}
	super = super.Upper()
	if sub.Kind == Object {
		return isInstance(sub, super)
	}
	return slices.ContainsFunc(sub.Bounds(), func(bound *Type) bool { return isInstance(bound, super) })
}

func isInstance(sub, super *Type) bool {
	switch {
	case sub.Kind == Null, super.Is("java.lang.Object"):
		return true
	case sub.Kind == Array && super.Kind == Array:
		return IsSubtype(sub.Elem, super.Elem) || !sub.Elem.IsReference() && sub.Elem.Kind == super.Elem.Kind
	case sub.Kind == Array:
		return super.Is("java.lang.Cloneable") || super.Is("java.io.Serializable")
	case sub.Kind == Object && super.Kind == Object:
		return sub.Class.Inherits(super.Class)
	}
	return sub.Kind == Unknown && super.Kind == Unknown && sub.Name == super.Name
}

// IsVague reports whether the type may have supertypes that are not seen.
func (t *Type) IsVague() bool {
	t = t.Upper()
	return t.Kind == Unknown || t.Kind == Object && t.Class.IsPartial() || t.Kind == Array && t.Elem.IsVague()
}

// MayBeSame reports whether values of two reference types may be one object.
func MayBeSame(a, b *Type) bool {
	isInterface := func(of *Type) bool { return of.Upper().Class != nil && of.Upper().Class.IsInterface() }
	a, b = a.Upper(), b.Upper()
	if a.Kind == Array && b.Kind == Array && a.Elem.IsReference() && b.Elem.IsReference() {
		return MayBeSame(a.Elem, b.Elem)
	}
	return a.Kind != Null && (IsSubtype(a, b) || IsSubtype(b, a) || a.IsVague() || b.IsVague() ||
		isInterface(a) && b.Kind == Object && !b.Class.IsFinal() ||
		isInterface(b) && a.Kind == Object && !a.Class.IsFinal())
}
