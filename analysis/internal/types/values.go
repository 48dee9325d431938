package types

import "loopscope/analysis/internal/ast"

// The names of the types of kind Value.
const (
	Seq = `\seq`
	Set = `\set`
	Map = `\map`
)

// valueArity is how many type arguments each takes, if any are written.
var valueArity = map[string]int{Seq: 1, Set: 1, Map: 2}

// ValueOf is a mathematical collection. A box among its arguments stands for its primitive values.
func ValueOf(name string, args ...*Type) *Type { return &Type{Kind: Value, Name: name, Args: args} }

// IsValue reports whether the type is the mathematical collection with a name, with whatever arguments.
func (t *Type) IsValue(name string) bool { return t.Kind == Value && t.Name == name }

// Held is the type of a collection's elements or keys (0), or of a map's values (1).
func (t *Type) Held(n int) *Type {
	if n >= len(t.Args) {
		return Primitive(Any)
	}
	if arg := t.Args[n]; arg.Kind == Wildcard {
		return arg.Elem.Unboxed()
	}
	return t.Args[n].Unboxed()
}

func (s Scope) value(written *ast.Type) *Type {
	if len(written.Args) != valueArity[written.Name] {
		return ValueOf(written.Name)
	}
	return ValueOf(written.Name, s.types(written.Args)...)
}
