package assist

import (
	"iter"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/resolve"
)

// scope is what names mean at a place. It is a value: a declaration makes a new one.
type scope struct {
	types        resolve.Scope
	result       *resolve.Type // of the method
	static       bool
	inLocalClass bool // types.Class is then the named class around it
	innermost    *link
}

// link is a declaration, or else the supertype of a local class, whose members hide the links outside it.
type link struct {
	symbol    *symbol
	supertype *resolve.Type
	outer     *link
}

func (sc scope) with(s *symbol) scope {
	sc.innermost = &link{symbol: s, outer: sc.innermost}
	return sc
}

// layer is one of the places where a simple name is looked for. Both are nil for a class that was not found.
type layer struct {
	symbol *symbol
	class  *resolve.Class
}

// layers go from the inside out.
func (sc scope) layers(name string) iter.Seq[layer] {
	return func(yield func(layer) bool) {
		for l := sc.innermost; l != nil; l = l.outer {
			if !yield(layer{l.symbol, classOf(l.supertype)}) {
				return
			}
		}
		for c := sc.types.Class; c != nil; c = c.Outer {
			if !yield(layer{class: c}) {
				return
			}
		}
		for _, imported := range staticImports(sc.types, name) {
			if !yield(layer{class: imported}) {
				return
			}
		}
	}
}

func staticImports(in resolve.Scope, member string) (classes []*resolve.Class) {
	for _, onDemand := range []bool{false, true} {
		for _, imported := range in.File.Imports {
			owner, name := splitLast(imported.Name)
			if imported.OnDemand {
				owner, name = imported.Name, member
			}
			if imported.Static && imported.OnDemand == onDemand && name == member {
				classes = append(classes, in.FindClass(owner))
			}
		}
	}
	return classes
}

// hidesUnseen reports whether a layer may have members that are not known.
func (s layer) hidesUnseen() bool { return s.symbol == nil && (s.class == nil || s.class.IsPartial()) }

// variable finds a local or a field.
func (sc scope) variable(name string, inAnnotation bool) (found *symbol, doubtful bool) {
	for from := range sc.layers(name) {
		var candidate *symbol
		if s := from.symbol; s != nil && s.name == name && s.kind != Method && (inAnnotation || !s.specOnly) {
			candidate = s
		} else if from.class != nil && from.class.Field(name, inAnnotation) != nil {
			candidate = fieldSymbol(from.class.Field(name, inAnnotation))
		}
		switch {
		case candidate == nil:
			doubtful = doubtful || found == nil && from.hidesUnseen()
		case found != nil:
			return found, true
		case !candidate.tentative:
			return candidate, doubtful
		default:
			found = candidate
		}
	}
	return found, doubtful && found != nil
}

// methods finds the overloads that a call without a receiver chooses from.
func (sc scope) methods(name string, inAnnotation bool) (overloads []*resolve.Method, doubtful bool) {
	for from := range sc.layers(name) {
		if s := from.symbol; s != nil && s.name == name && s.kind == Method {
			return nil, true
		}
		if from.class != nil {
			if overloads = from.class.Visible(name, inAnnotation); len(overloads) > 0 {
				return overloads, doubtful
			}
		}
		doubtful = doubtful || from.hidesUnseen()
	}
	return nil, false
}

// typeOf is nil for a type that is left to inference.
func (sc scope) typeOf(written *ast.Type) *resolve.Type {
	if written == nil || written.Name == "var" {
		return nil
	}
	return sc.types.Type(written)
}

func classOf(t *resolve.Type) *resolve.Class {
	if t == nil {
		return nil
	}
	return t.Upper().Class
}
