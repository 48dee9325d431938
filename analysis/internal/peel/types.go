package peel

import (
	"slices"
	"strings"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/resolve"
)

// shape is what an enhanced for runs over.
type shape uint8

const (
	undecided shape = iota
	array
	iterable
)

func shapeOf(t *resolve.Type) shape {
	if t == nil {
		return undecided
	}
	switch t = t.Upper(); {
	case t.Kind == resolve.Array:
		return array
	case !t.IsReference(), slices.Contains([]string{"Object", "Cloneable", "Serializable"}, simpleName(t)):
		return undecided // these stand for a type argument, which may be an array
	}
	return iterable
}

func simpleName(t *resolve.Type) string {
	name := t.Upper().String()
	return name[strings.LastIndex(name, ".")+1:]
}

// typeOf is an expression's type, good enough to tell its shape, or nil.
func (s *site) typeOf(e *ast.Expr) *resolve.Type {
	switch e = e.Unparenthesized(); e.Kind {
	case ast.New, ast.NewArray, ast.Cast:
		return s.scope.Type(e.Type)
	case ast.Literal:
		if strings.HasPrefix(e.Name, `"`) {
			return s.world.Lang("String")
		}
	case ast.This:
		if e.Type != nil {
			return s.scope.Type(e.Type)
		}
		if slices.ContainsFunc(s.localClasses, func(c *ast.Class) bool { return ast.Within(e.Span, c.Span) }) {
			return &resolve.Type{Kind: resolve.Unknown}
		}
		return s.scope.Class.This()
	case ast.Assignment:
		return s.typeOf(e.Args[0])
	case ast.Conditional:
		if first := s.typeOf(e.Args[0]); shapeOf(first) == shapeOf(s.typeOf(e.Args[1])) {
			return first
		}
	case ast.Index:
		if of := s.typeOf(e.X); of != nil && of.Kind == resolve.Array {
			return of.Elem
		}
	case ast.Name:
		return s.typeOfName(e)
	case ast.Field:
		if owner := s.receiver(e.X); owner != nil && owner.Kind == resolve.Object {
			if f := owner.Class.Field(e.Name, false); f != nil {
				return owner.BindingsFor(f.Class).Apply(f.Type())
			}
		}
	case ast.Call:
		return s.typeOfCall(e)
	}
	return nil
}

func (s *site) typeOfName(e *ast.Expr) *resolve.Type {
	switch local, field := s.variable(e); {
	case field != nil:
		return field.Type()
	case local == nil || local.Type == nil:
	case local.Type.Name != "var":
		return s.scope.Type(local.Type)
	case local.Init != nil && !ast.Within(e.Span, local.Init.Span):
		return s.typeOf(local.Init)
	}
	return nil
}

// receiver is the type of what stands before a dot: a value, or the name of a class.
func (s *site) receiver(e *ast.Expr) *resolve.Type {
	if t := s.typeOf(e); t != nil {
		return t.Upper()
	}
	if dotted(e) != "" && !s.isVariable(e) {
		return s.scope.Type(&ast.Type{Name: dotted(e)})
	}
	return nil
}

func (s *site) typeOfCall(e *ast.Expr) *resolve.Type {
	if e.X != nil {
		owner := s.receiver(e.X)
		switch {
		case owner == nil:
			return nil
		case owner.Kind == resolve.Array && e.Name == "clone":
			return owner
		case owner.Kind == resolve.Object && owner.Class.Decl.Kind == "enum" && e.Name == "values" && len(e.Args) == 0:
			return resolve.ArrayOf(owner)
		case owner.Kind == resolve.Object && len(owner.Class.Visible(e.Name, false)) > 0:
			return resultOf(owner, e)
		}
		return standardResult(owner, e.Name)
	}
	for _, c := range s.localClasses {
		if ast.Within(e.Span, c.Span) {
			return nil // it may have inherited the method
		}
	}
	for c := s.scope.Class; c != nil; c = c.Outer {
		if len(c.Visible(e.Name, false)) > 0 {
			return resultOf(c.This(), e)
		}
		if c.IsPartial() {
			break
		}
	}
	return nil
}

// resultOf is the result of the methods that a call may mean, if they agree on it.
func resultOf(owner *resolve.Type, call *ast.Expr) (result *resolve.Type) {
	for _, m := range owner.Class.Visible(call.Name, false) {
		if len(m.Params) != len(call.Args) && !m.IsVariadic() {
			continue
		}
		bindings := owner.BindingsFor(m.Class)
		for _, own := range m.TypeParams {
			delete(bindings, own.Name)
		}
		t := bindings.Apply(m.ResultType())
		if result != nil && result.Erasure() != t.Erasure() {
			return nil
		}
		result = t
	}
	return result
}

// standardSources are the methods of the standard library that loops commonly run over.
var standardSources = []struct {
	classes, methods string
	shape            shape
}{
	{"Map HashMap LinkedHashMap TreeMap SortedMap NavigableMap EnumMap ConcurrentMap ConcurrentHashMap", "entrySet keySet values", iterable},
	{"List ArrayList LinkedList Set", "of copyOf subList", iterable},
	{"Arrays", "asList", iterable},
	{"Arrays", "copyOf copyOfRange", array},
	{"String", "split toCharArray getBytes", array},
}

func standardResult(owner *resolve.Type, method string) *resolve.Type {
	if owner.Kind == resolve.Object && !owner.Class.IsLibrary() {
		return nil
	}
	for _, known := range standardSources {
		if !slices.Contains(strings.Fields(known.classes), simpleName(owner)) || !slices.Contains(strings.Fields(known.methods), method) {
			continue
		}
		if known.shape == array {
			return resolve.ArrayOf(&resolve.Type{Kind: resolve.Other})
		}
		return &resolve.Type{Kind: resolve.Unknown, Name: "Iterable"}
	}
	return nil
}
