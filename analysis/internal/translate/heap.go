package translate

import (
	"math/big"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/resolve"
	"loopscope/rules"
	"loopscope/rules/term"
)

// Heap is the variables that model memory: a map for each field, and one for each type of array element.
type Heap struct {
	Alloc     *term.Term
	Variables []*term.Term
	Fields    []*resolve.Field // those that the method mentions
	Literals  map[int64][]uint16

	byKey       map[any]*term.Term
	unbounded   bool
	constructed map[*term.Decl]bool // fields that change in a constructor, even if they are final
	derived     []*term.Term        // what changes, in unknown ways, with any write
	tags        map[string]*tagRange
	interfaces  []*resolve.Type
	arrayTypes  []*resolve.Type
	interned    map[any]int64
	lastStatic  int64
}

var (
	intType     = resolve.Primitive(resolve.Int)
	bigintType  = resolve.Primitive(resolve.BigInt)
	booleanType = resolve.Primitive(resolve.Boolean)
	zero, one   = term.Number(0), term.Number(1)
)

func newHeap(arithmetic Arithmetic) *Heap {
	alloc := &term.Decl{ID: "alloc", Display: "next object", Sort: term.Sort{Base: term.Int}, Range: term.Range{NonNegative: true}, Final: true}
	return &Heap{
		Alloc: term.Var(alloc), byKey: map[any]*term.Term{}, constructed: map[*term.Decl]bool{}, unbounded: arithmetic == Unbounded,
		tags: map[string]*tagRange{}, interned: map[any]int64{}, Literals: map[int64][]uint16{},
	}
}

func (h *Heap) size() int { return len(h.Variables) + len(h.interfaces) + len(h.arrayTypes) }

func sortOf(of *resolve.Type) term.Sort {
	switch of.Kind {
	case resolve.Boolean, resolve.Void:
		return term.Sort{Base: term.Bool}
	case resolve.Float:
		return term.Sort{Base: term.Float}
	case resolve.Double:
		return term.Sort{Base: term.Double}
	case resolve.Table:
		sort := sortOf(of.Elem)
		sort.Depth++
		return sort
	}
	return term.Sort{Base: term.Int}
}

// JavaRange is the range of an integral type on the JVM.
func JavaRange(of *resolve.Type) term.Range {
	switch of.Kind {
	case resolve.Byte:
		return term.Range{Bits: 8}
	case resolve.Short:
		return term.Range{Bits: 16}
	case resolve.Char:
		return term.Range{Bits: 17, NonNegative: true}
	case resolve.Int:
		return term.Range{Bits: 32}
	case resolve.Long:
		return term.Range{Bits: 64}
	case resolve.Table:
		return JavaRange(of.Elem)
	}
	return term.Range{}
}

func (h *Heap) rangeOf(of *resolve.Type) term.Range {
	if h.unbounded && (of.Kind == resolve.Int || of.Kind == resolve.Long) {
		return term.Range{}
	}
	return JavaRange(of)
}

func (h *Heap) variable(key any, name string, of *resolve.Type, role term.Role, adjust func(*term.Decl)) *term.Term {
	if known := h.byKey[key]; known != nil {
		return known
	}
	d := &term.Decl{ID: name + "@" + big.NewInt(int64(len(h.Variables))).String(), Display: name, Sort: sortOf(of), Range: h.rangeOf(of), Role: role}
	if d.Sort.Depth++; role == term.Elements {
		d.Sort.Depth++
	}
	if d.Reference = of.IsReference() || of.Kind == resolve.Table && of.Elem.IsReference(); d.Reference {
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

// Length maps an array to its length.
func (h *Heap) Length() *term.Term {
	return h.variable("length", "length", intType, term.Field, func(d *term.Decl) { d.Final, d.Range.NonNegative = true, true })
}

// Elements maps an array with elements of a type to its elements. All reference types share one map.
func (h *Heap) Elements(of *resolve.Type) *term.Term {
	name := "Object[]"
	if !of.IsReference() {
		name = of.Name + "[]"
	}
	return h.variable(name, name, of, term.Elements, nil)
}

// Field maps an object to its field.
func (h *Heap) Field(f *resolve.Field) *term.Term {
	role := term.Field
	if f.IsStatic() {
		role = term.StaticField
	}
	return h.variable(f, f.Decl.Name, f.Type(), role, func(d *term.Decl) {
		h.Fields = append(h.Fields, f)
		d.Final, h.constructed[d] = f.Modifiers.Has("final"), !f.Class.IsLibrary()
		switch {
		case f.IsSpecOnly() && !f.Class.IsLibrary():
			d.Range = term.Range{} // integers in specifications are unbounded
		case f.IsSpecOnly() && (f.Decl.Name == "count" || f.Decl.Name == "size") && (f.Class.Name == "java.lang.String" || f.Class.Name == "java.util.Collection"):
			d.Range.NonNegative = true
		}
	})
}

// Outer maps an instance of an inner class to its enclosing instance.
func (h *Heap) Outer(inner *resolve.Class) *term.Term {
	return h.variable(inner, inner.Outer.Decl.Name+".this", inner.Outer.Raw(), term.Field, final)
}

// version stands for the whole heap, as the argument of a function whose reads are not known.
func (h *Heap) version() *term.Term {
	return h.derivedVariable("heap", "heap", bigintType, 0)
}

func (h *Heap) derivedVariable(key any, name string, of *resolve.Type, depth uint8) *term.Term {
	known := h.byKey[key] != nil
	v := h.variable(key, name, of, term.Field, func(d *term.Decl) {
		d.Sort.Depth, d.Range, d.Derived = d.Sort.Depth-1+depth, term.Range{}, true
	})
	if !known {
		h.derived = append(h.derived, v)
	}
	return v
}

// static gives objects that exist before any method runs, such as literals, references below null.
func (h *Heap) static(key any, count int) (first int64, isNew bool) {
	if first, known := h.interned[key]; known {
		return first, false
	}
	h.lastStatic -= int64(count)
	h.interned[key] = h.lastStatic
	return h.lastStatic, true
}

// EnumConstants is the reference of an enum's first constant; the others follow it.
func (h *Heap) EnumConstants(enum *resolve.Class) (first int64, mentioned bool) {
	first, mentioned = h.interned[enum]
	return first, mentioned
}

// current reads a heap variable in the state that the context names.
func (t *translator) current(heap *term.Term) *term.Term {
	if t.scanning != nil && (!heap.Decl.Final || t.constructed[heap.Decl]) {
		t.scanning.read(heap)
	}
	return term.At(t.state.name, heap)
}

func (t *translator) read(heap, object *term.Term) *term.Term {
	if heap.Decl.Final && heap.Decl.Role == term.Field && (heap == t.Length() || heap == t.TypeOf()) {
		return term.Select(heap, object)
	}
	return term.Select(t.current(heap), object)
}

func (t *translator) lengthOf(array *term.Term) *term.Term { return t.read(t.Length(), array) }

func (t *translator) exists(object *term.Term) *term.Term {
	return term.Lt(object, term.At(t.state.name, t.Alloc))
}

func notNull(reference *term.Term) *term.Term { return term.Not(term.Eq(reference, term.Null)) }

// fact states what holds in every state.
func (t *translator) fact(holds *term.Term) {
	switch {
	case holds.IsTrue():
	case t.spec != nil:
		t.spec.parts = append(t.spec.parts, rules.Part{Term: holds})
	default:
		t.emit(&rules.Assume{Fact: holds, Ground: rules.Given})
	}
}

// wellTyped says what is known of a value from its type alone, beyond its range.
func (t *translator) wellTyped(v value) *term.Term {
	if !v.Type.IsReference() {
		return term.True
	}
	holds := t.exists(v.Term)
	if enum := v.Type.Upper().Class; enum != nil && enum.Decl.Kind == "enum" && (t.root.Class != enum || t.root.Kind == ast.Ordinary) { // one under construction is no constant yet
		first := t.enumConstants(enum)
		among := term.And(term.Le(term.Number(first), v.Term), term.Lt(v.Term, term.Number(first+int64(len(enum.Decl.Constants)))))
		holds = term.Or(term.Eq(v.Term, term.Null), among)
	}
	return holds
}

// readFrom states the type facts of a value read from an object. Nothing may be said of null,
// nor of objects that don't exist yet. The object is nil for a static field.
func (t *translator) readFrom(object *term.Term, v value, nonNull bool) value {
	holds := t.wellTyped(v)
	if nonNull {
		complete := term.True
		for _, unfinished := range t.constructing {
			complete = term.And(complete, term.Not(term.Eq(orNull(object), unfinished.Term)))
		}
		holds = term.And(holds, term.Implies(complete, notNull(v.Term)))
	}
	if t.spec != nil && object != nil {
		if !object.IsConst() {
			holds = term.Implies(t.exists(object), holds)
		}
		holds = term.Implies(notNull(object), holds)
	}
	t.fact(holds)
	return v
}

// create emits a step that makes objects.
func (t *translator) create(step rules.Statement) {
	if t.emit(step); t.scanning != nil {
		t.scanning.allocates = true
	}
}

func (t *translator) allocate(of *resolve.Type) value {
	object := t.temporary("new "+of.String(), of)
	t.create(&rules.Allocate{Variable: object})
	t.emit(t.initializeType(object, of)...)
	return value{object, of}
}

func (t *translator) initialize(heap, object, v *term.Term) {
	t.emit(&rules.Initialize{Heap: heap, Object: object, Value: v})
}

// writeSite is the same for a callee's contract and for the writes in its body.
func (t *translator) writeSite(span ast.Span) rules.Site {
	if t.site != nil {
		return rules.Site{Span: *t.site, Text: t.world.Home().OneLine(*t.site)}
	}
	return rules.Site{Span: t.where(span), Text: t.scope.File.OneLine(span)}
}

func (t *translator) write(l rules.Location, v *term.Term, span ast.Span) {
	if t.scanning != nil && (!t.isThis(l.Object) || !t.method.IsConstructor()) {
		t.scanning.writes = true
	}
	t.noteHeldWrite(l.Heap)
	t.emit(&rules.Write{Location: l, Value: v, Site: t.writeSite(span)})
	t.forgetDerived()
}

func (t *translator) forgetDerived() {
	if len(t.derived) > 0 {
		t.emit(&rules.Forget{Variables: t.derived})
	}
}

func (t *translator) havocEverything(span ast.Span) {
	if t.scanning != nil {
		t.scanning.writes = true
	}
	everything := rules.Frame{Everything: term.True}
	t.noteFrame(everything)
	t.emit(&rules.Havoc{Frame: everything, Site: t.writeSite(span)})
}
