// Package memory models Java's heap as variables of the calculus: a map for each field, one for each kind of array
// element, and some for the objects' classes. References are integers, in the order of their objects' creation.
package memory

import (
	"slices"
	"strconv"

	"loopscope/analysis/internal/arithmetic"
	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/types"
	"loopscope/rules/term"
)

// Heap is the variables that one method needs. Each is made when it is first asked for.
type Heap struct {
	Alloc     *term.Term
	Variables []*term.Term
	Fields    []*types.Field // those that the method mentions
	Inner     []*types.Class // whose enclosing instances have a variable
	Literals  map[int64][]uint16
	Derived   []*term.Term // what changes, in unknown ways, with any write
	Stamped   []Stamps
	Unbounded bool // ints and longs are
	dynamicTypes

	byKey      map[any]*term.Term
	elements   map[*term.Term]*types.Type
	interned   map[any]int64
	lastStatic int64
}

var (
	intType     = types.Primitive(types.Int)
	bigintType  = types.Primitive(types.BigInt)
	booleanType = types.Primitive(types.Boolean)
)

// New has no variable but Alloc.
func New(unbounded bool) *Heap {
	alloc := &term.Decl{
		ID: "alloc", Display: "next object", Sort: term.Sort{Base: term.Int}, Range: term.Range{NonNegative: true},
		Final: true,
	}
	return &Heap{
		Alloc: term.Var(alloc), Unbounded: unbounded, Literals: map[int64][]uint16{},
		elements: map[*term.Term]*types.Type{},
		byKey:    map[any]*term.Term{}, interned: map[any]int64{},
		dynamicTypes: dynamicTypes{tags: map[string]*tagRange{}},
	}
}

// Size grows whenever the heap learns of a variable or a type.
func (h *Heap) Size() int {
	return len(h.Variables) + len(h.Stamped) + len(h.interfaces) + len(h.ArrayTypes)
}

// RangeOf is the range of a type's values.
func (h *Heap) RangeOf(of *types.Type) term.Range {
	if h.Unbounded && (of.Kind == types.Int || of.Kind == types.Long) {
		return term.Range{}
	}
	return arithmetic.Range(of)
}

func (h *Heap) variable(key any, name string, of *types.Type, role term.Role, adjust func(*term.Decl)) *term.Term {
	if known := h.byKey[key]; known != nil {
		return known
	}
	id := name + "@" + strconv.Itoa(len(h.Variables))
	d := &term.Decl{ID: id, Display: name, Sort: arithmetic.SortOf(of), Range: h.RangeOf(of), Role: role}
	if d.Sort.Depth++; role == term.Elements {
		d.Sort.Depth++
	}
	if d.Reference = of.IsReference() || of.Kind == types.Table && of.Elem.IsReference(); d.Reference {
		d.Below = term.Symbol(h.Alloc.Decl)
	}
	if adjust != nil {
		adjust(d)
	}
	v := term.Var(d)
	h.byKey[key], h.Variables = v, append(h.Variables, v)
	return v
}

func final(d *term.Decl) { d.Final = true }

// locate lets sets of locations have a new variable's entries.
func (h *Heap) locate(d *term.Decl) { d.Code = int64(len(h.Variables) + 1) }

// boundSets says that the sets in a field have only locations of the objects that exist.
func (h *Heap) boundSets(d *term.Decl, of *types.Type) {
	if of.Kind == types.LocSet {
		d.Locations, d.Below = true, term.Symbol(h.Alloc.Decl)
	}
}

// Length maps an array to its length.
func (h *Heap) Length() *term.Term {
	return h.variable("length", "length", intType, term.Field, func(d *term.Decl) {
		d.Final, d.Range.NonNegative = true, true
	})
}

// Elements maps an array with elements of a type to its elements. All reference types share one map.
func (h *Heap) Elements(of *types.Type) *term.Term {
	name := "Object[]"
	if !of.IsReference() {
		name = of.Name + "[]"
	}
	v := h.variable(name, name, of, term.Elements, h.locate)
	h.elements[v] = of
	return v
}

// Field maps an object to its field.
func (h *Heap) Field(f *types.Field) *term.Term {
	role := term.Field
	if f.IsStatic() {
		role = term.StaticField
	}
	return h.variable(f, f.Decl.Name, f.Type(), role, func(d *term.Decl) {
		h.Fields, d.Final = append(h.Fields, f), f.Modifiers.Has("final")
		h.locate(d)
		h.boundSets(d, f.Type())
		if f.IsSpecOnly() && !f.Class.IsLibrary() {
			d.Range = term.Range{} // integers in specifications are unbounded
		}
		d.Range.NonNegative = d.Range.NonNegative || isCount(f)
	})
}

func isCount(f *types.Field) bool {
	return f.IsSpecOnly() && (f.Class.Name == "java.lang.String" && f.Decl.Name == "count" ||
		f.Class.Name == "java.util.Collection" && f.Decl.Name == "size")
}

// ContentOf is the field, or the type of the elements, that a variable holds. Both are nil for any other.
func (h *Heap) ContentOf(variable *term.Term) (f *types.Field, element *types.Type) {
	if i := slices.IndexFunc(h.Fields, func(f *types.Field) bool { return h.byKey[f] == variable }); i >= 0 {
		return h.Fields[i], nil
	}
	return nil, h.elements[variable]
}

// Mentions reports whether a field has its variable.
func (h *Heap) Mentions(f *types.Field) bool { return h.byKey[f] != nil }

// Outer maps an instance of an inner class to its enclosing instance.
func (h *Heap) Outer(inner *types.Class) *term.Term {
	return h.variable(inner, inner.Outer.Decl.Name+".this", inner.Outer.Raw(), term.Field, func(d *term.Decl) {
		h.Inner, d.Final = append(h.Inner, inner), true
	})
}

type capturedKey struct{ *ast.Variable }

// Captured maps a function, or an instance of a local class, to its copy of a variable of the code around it.
func (h *Heap) Captured(v *ast.Variable, of *types.Type) *term.Term {
	return h.variable(capturedKey{v}, v.Name, of, term.Field, final)
}

// Group is a marker for a model field's data group, so that frames can be compared.
func (h *Heap) Group(f *types.Field) *term.Term {
	return h.variable(f.Decl, f.Decl.Name, booleanType, term.Field, nil)
}

// Version stands for the whole heap, as the argument of a function whose reads are not known.
func (h *Heap) Version() *term.Term { return h.derived("heap", "heap", bigintType, 0) }

type abstractKey struct{ *types.Field }

// Abstract maps an object to a model field whose representation is not seen.
func (h *Heap) Abstract(f *types.Field) *term.Term {
	return h.derived(abstractKey{f}, f.Decl.Name, f.Type(), 1)
}

// Validity maps an object to whether its invariant holds, where that is not spelled out.
func (h *Heap) Validity() *term.Term { return h.derived("inv", `\inv`, booleanType, 1) }

// HasAbstract reports whether Abstract has been asked for a field.
func (h *Heap) HasAbstract(f *types.Field) bool { return h.byKey[abstractKey{f}] != nil }

func (h *Heap) derived(key any, name string, of *types.Type, depth uint8) *term.Term {
	known := h.byKey[key] != nil
	v := h.variable(key, name, of, term.Field, func(d *term.Decl) {
		d.Sort.Depth, d.Range, d.Derived = d.Sort.Depth-1+depth, term.Range{}, true
		h.boundSets(d, of)
	})
	if !known {
		h.Derived = append(h.Derived, v)
	}
	return v
}

// Static gives objects that exist before any method runs, such as literals, references below null.
func (h *Heap) Static(key any, count int) (first int64, isNew bool) {
	if first, known := h.interned[key]; known {
		return first, false
	}
	h.lastStatic -= int64(count)
	h.interned[key] = h.lastStatic
	return h.lastStatic, true
}

// EnumConstants is the reference of an enum's first constant; the others follow it.
func (h *Heap) EnumConstants(enum *types.Class) (first int64, mentioned bool) {
	first, mentioned = h.interned[enum]
	return first, mentioned
}
