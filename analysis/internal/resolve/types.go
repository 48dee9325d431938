package resolve

import (
	"slices"
	"strings"

	"loopscope/analysis/internal/ast"
)

// Kind is the kind of a type. The numeric kinds are in the order of promotion.
type Kind uint8

// The kinds.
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
	Null
	Object
	Array
	Variable // a type parameter; Elem is its bound
	Unknown  // a class that was not found
	Table    // \table<T>, a total map from integers or references, for ghost state
	Tag      // \TYPE
	Other    // a JML type that is not modelled
)

// Type is a resolved type.
type Type struct {
	Kind    Kind
	Name    string
	Class   *Class
	Args    []*Type
	Elem    *Type
	Written bool // it stands in the source as it is
	Wild    bool // it is the upper bound of a wildcard
	Lower   bool // that wildcard has a lower bound too
	// Rough says that Java's type is this one or a subtype, such as an intersection. Facts follow from it, but no choice of overload.
	Rough bool
}

var primitives = func() map[string]*Type {
	types := map[string]*Type{`\TYPE`: {Kind: Tag, Name: `\TYPE`}}
	for kind, name := range strings.Fields(`void boolean byte short char int long \bigint float double null`) {
		types[name] = &Type{Kind: Kind(kind), Name: name}
	}
	return types
}()

// Primitive is the type of a kind up to Null, or \TYPE.
func Primitive(kind Kind) *Type { return byKind[kind] }

var byKind = func() (types [Other]*Type) {
	for _, t := range primitives {
		types[t.Kind] = t
	}
	return types
}()

// ArrayOf is the type of arrays of an element type.
func ArrayOf(element *Type) *Type { return &Type{Kind: Array, Elem: element} }

// IsIntegral reports whether values are integers.
func (t *Type) IsIntegral() bool { return Byte <= t.Kind && t.Kind <= BigInt }

// IsNumeric reports whether values are numbers.
func (t *Type) IsNumeric() bool { return Byte <= t.Kind && t.Kind <= Double }

// IsReference reports whether values are references.
func (t *Type) IsReference() bool { return Null <= t.Kind && t.Kind <= Unknown }

// Is reports whether the type is the class with a qualified name.
func (t *Type) Is(name string) bool { return t.Kind == Object && t.Class.Name == name }

// Upper is the type, or a type parameter's bound.
func (t *Type) Upper() *Type {
	for t.Kind == Variable {
		t = t.Elem
	}
	return t
}

// String spells the erased type as in source.
func (t *Type) String() string {
	switch t.Kind {
	case Object:
		return t.Class.ShortName()
	case Array:
		return t.Elem.String() + "[]"
	}
	return t.Name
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
	Boolean: "Boolean", Byte: "Byte", Short: "Short", Char: "Character", Int: "Integer", Long: "Long", Float: "Float", Double: "Double",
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
	if upper := t.Upper(); upper.Kind == Object && upper.Class.File.Package == "java.lang" {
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

// IsSubtype reports whether one erased reference type is known to be a subtype of another.
func IsSubtype(sub, super *Type) bool {
	switch sub, super = sub.Upper(), super.Upper(); {
	case !sub.IsReference() || !super.IsReference():
		return false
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

// Scope is where a type's name is looked up.
type Scope struct {
	Class      *Class
	File       *ast.File
	TypeParams []ast.TypeParam // of the method
	bounding   []string
}

// Type resolves a type. A class that is not found is Unknown.
func (s Scope) Type(written *ast.Type) *Type {
	t := s.element(written)
	for range written.Dims {
		t = ArrayOf(t)
	}
	return t
}

func (s Scope) element(written *ast.Type) *Type {
	name, world := written.Name, s.Class.world
	switch {
	case primitives[name] != nil:
		return primitives[name]
	case name == "?" && (len(written.Args) == 0 || written.Super):
		return &Type{Kind: Object, Class: world.Lang("Object").Class, Wild: true, Lower: written.Super}
	case name == "?":
		return s.Type(written.Args[0]).asWildcard()
	case name == `\table` && len(written.Args) == 1:
		return &Type{Kind: Table, Name: name, Elem: s.Type(written.Args[0])}
	case strings.HasPrefix(name, `\`):
		return &Type{Kind: Other, Name: name}
	}
	if param, found := s.typeParam(name); found {
		bound := world.Lang("Object")
		if len(param.Bounds) > 0 && !slices.Contains(s.bounding, name) {
			s.bounding = append(slices.Clip(s.bounding), name)
			if bound = s.Type(param.Bounds[0]); len(param.Bounds) > 1 {
				bound = bound.Roughly()
			}
		}
		return &Type{Kind: Variable, Name: name, Elem: bound}
	}
	c := s.FindClass(name)
	if c == nil {
		return &Type{Kind: Unknown, Name: name}
	}
	t := &Type{Kind: Object, Class: c, Written: true}
	for _, arg := range written.Args {
		t.Args = append(t.Args, s.Type(arg))
	}
	return t
}

func (s Scope) typeParam(name string) (ast.TypeParam, bool) {
	params := s.TypeParams
	for c := s.Class; ; c = c.Outer {
		if i := slices.IndexFunc(params, func(p ast.TypeParam) bool { return p.Name == name }); i >= 0 {
			return params[i], true
		}
		if c == nil {
			return ast.TypeParam{}, false
		}
		params = c.Decl.TypeParams
	}
}

// FindClass resolves a simple or qualified class name, or returns nil.
func (s Scope) FindClass(name string) *Class {
	names := strings.Split(name, ".")
	for c := s.Class; c != nil; c = c.Outer {
		if member := c.MemberClass(names[0]); member != nil {
			return member.descend(names[1:])
		}
	}
	if len(names) > 1 && strings.ToLower(names[0]) == names[0] {
		if c := s.Class.world.Named(name); c != nil {
			return c
		}
	}
	c := s.Class.world.visible(s.File, names[0])
	if c == nil && s.File != s.Class.File {
		c = s.Class.world.visible(s.Class.File, names[0])
	}
	return c.descend(names[1:])
}
