package translate

import (
	"cmp"
	"math/big"
	"slices"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/resolve"
	"loopscope/rules"
	"loopscope/rules/term"
)

// tagRange is the tags of a class and all its subclasses, known or not. The first is the class's own.
// Ranges nest as classes do, so a subtype test is two comparisons and needs no axiom.
type tagRange struct {
	first    *big.Int
	width    uint // in bits
	children int64
}

const (
	tagBitsPerLevel = 10
	tagLevels       = 12
)

// TypeOf maps an object to the tag of its class.
func (h *Heap) TypeOf() *term.Term {
	return h.variable("class", "class", bigintType, term.Field, final)
}

// tagsOf is nil if the class's place in the hierarchy is not known.
func (h *Heap) tagsOf(of *resolve.Type) *tagRange {
	of = of.Upper()
	if known := h.tags[of.Erasure()]; known != nil {
		return known
	}
	if h.tags["java.lang.Object"] == nil {
		h.tags["java.lang.Object"] = &tagRange{first: new(big.Int), width: tagBitsPerLevel * tagLevels}
	}
	parent := h.tags["java.lang.Object"]
	switch {
	case of.Is("java.lang.Object"):
		return parent
	case of.Kind == resolve.Object && of.Class.Superclass() != nil:
		parent = h.tagsOf(of.Class.Superclass().Raw())
	case of.Kind != resolve.Array || of.IsVague():
		return nil
	}
	if parent == nil || parent.width == 0 || parent.children+1 == 1<<tagBitsPerLevel {
		return nil
	}
	if parent.children++; of.Kind == resolve.Array {
		h.arrayTypes = append(h.arrayTypes, of)
	}
	own := &tagRange{width: parent.width - tagBitsPerLevel}
	own.first = new(big.Int).Add(parent.first, new(big.Int).Lsh(big.NewInt(parent.children), own.width))
	h.tags[of.Erasure()] = own
	return own
}

// Tag is the tag of exactly this type, or nil.
func (h *Heap) Tag(of *resolve.Type) *term.Term {
	if tags := h.tagsOf(of); tags != nil {
		return term.Spelling(tags.first, of.String())
	}
	return nil
}

// isOpen reports whether a type's subtypes lie all over the hierarchy.
func isOpen(of *resolve.Type) bool {
	of = of.Upper()
	return of.Kind == resolve.Object && of.Class.IsInterface() || of.Kind == resolve.Array && of.Elem.IsReference()
}

func (h *Heap) implementing(open *resolve.Type) *term.Term {
	key := "instanceof " + open.Erasure()
	if h.byKey[key] == nil {
		h.interfaces = append(h.interfaces, open)
	}
	return h.variable(key, "is"+open.String(), booleanType, term.Field, final)
}

// Typing gives an object of exactly this type its entries in the maps of dynamic types.
func (h *Heap) Typing(of *resolve.Type) (entries []rules.Assignment) {
	if tag := h.Tag(of); tag != nil {
		entries = append(entries, rules.Assignment{Variable: h.TypeOf(), Value: tag})
	}
	for _, open := range h.interfaces {
		if is := resolve.IsSubtype(of, open); is || !of.IsVague() {
			entries = append(entries, rules.Assignment{Variable: h.implementing(open), Value: term.Truth(is)})
		}
	}
	return entries
}

func (t *translator) initializeType(object *term.Term, of *resolve.Type) (steps []rules.Statement) {
	if t.byKey[testsTypes] == nil {
		return nil
	}
	for _, entry := range t.Typing(of) {
		steps = append(steps, &rules.Initialize{Heap: entry.Variable, Object: object, Value: entry.Value})
	}
	return steps
}

// testsTypes marks a method that looks at dynamic types. Any other needs no facts about them.
const testsTypes = "tests types"

func (t *translator) noteTypeTest() {
	t.again = true
	t.variable(testsTypes, "types", booleanType, term.Field, final)
}

// isA says that an object, which is not null, is of a type. It is nil if that cannot be said.
func (t *translator) isA(object *term.Term, of *resolve.Type) *term.Term {
	if of = of.Upper(); isOpen(of) {
		return term.Select(t.implementing(of), object)
	}
	tags, tag := t.tagsOf(of), t.read(t.TypeOf(), object)
	switch {
	case of.Is("java.lang.Object"):
		return term.True
	case tags == nil:
		return nil
	case of.Kind == resolve.Array || of.Class.IsFinal():
		return term.Eq(tag, t.Tag(of))
	}
	beyond := new(big.Int).Add(tags.first, new(big.Int).Lsh(big.NewInt(1), tags.width))
	return term.And(term.Le(t.Tag(of), tag), term.Lt(tag, term.Spelling(beyond, "beyond "+of.String())))
}

// memberOf is isA with all that follows from it.
func (t *translator) memberOf(object *term.Term, of *resolve.Type) *term.Term {
	holds := term.True
	for _, super := range append(slices.Clone(t.interfaces), of) {
		if resolve.IsSubtype(of, super) {
			if is := t.isA(object, super); is != nil {
				holds = term.And(holds, is)
			}
		}
	}
	return holds
}

// keepStaticType says what a value's static type tells of its dynamic one.
func (t *translator) keepStaticType(v value) {
	if t.byKey[testsTypes] != nil && v.Type.IsReference() && v.Type.Kind != resolve.Null {
		t.fact(term.Implies(term.And(notNull(v.Term), t.exists(v.Term), t.guard()), t.memberOf(v.Term, v.Type)))
	}
}

func (t *translator) instanceOf(v value, of *resolve.Type, span ast.Span) *term.Term {
	if !v.Type.IsReference() || !of.IsReference() {
		t.wrong(span, "`%s` cannot be a %s", t.text(span), of)
	}
	if resolve.IsSubtype(v.Type, of) {
		return notNull(v.Term)
	}
	t.noteTypeTest()
	is := t.isA(v.Term, of)
	if is == nil {
		t.unsupported(span, "a test for the type %s, whose declaration or superclass is not found", of)
	}
	t.keepStaticType(v)
	t.fact(term.Implies(term.And(is, t.exists(v.Term)), t.memberOf(v.Term, of)))
	return term.And(notNull(v.Term), is)
}

// fitsArray says that an array's dynamic type can hold a value.
func (t *translator) fitsArray(array, v value) *term.Term {
	element := array.Type.Elem.Upper()
	for element.Kind == resolve.Array {
		element = element.Elem.Upper()
	}
	if !element.IsReference() || element.Kind == resolve.Object && element.Class.IsFinal() || v.Type.Kind == resolve.Null {
		return term.True
	}
	t.noteTypeTest()
	t.variable("stores", "stores", booleanType, term.Field, final)
	ways := []*term.Term{term.Eq(v.Term, term.Null)}
	for _, held := range []*resolve.Type{array.Type.Elem, v.Type, t.world.Lang("Object")} {
		if tag := t.Tag(resolve.ArrayOf(held)); tag != nil {
			ways = append(ways, term.Eq(t.read(t.TypeOf(), array.Term), tag))
		}
	}
	if t.Concrete { // a run's arrays are all of types that the method mentions
		ways = ways[:1]
		for _, of := range t.arrayTypes {
			if of.Elem.IsReference() {
				holds := t.isA(v.Term, of.Elem)
				ways = append(ways, term.And(term.Eq(t.read(t.TypeOf(), array.Term), t.Tag(of)), cmp.Or(holds, term.True)))
			}
		}
		return term.Or(ways...)
	}
	return term.Or(append(ways, t.accepts(array.Term, v.Term))...)
}

var acceptsDecl = &term.Decl{ID: "accepts", Display: "canHold"}

func (t *translator) accepts(array, element *term.Term) *term.Term {
	return term.Apply(acceptsDecl, t.read(t.TypeOf(), array), t.read(t.TypeOf(), element))
}

// typeValue translates \type, \typeof and \elemtype. An element type stands for the tag of its array type.
func (t *translator) typeValue(e *ast.Expr, asArray bool) *term.Term {
	t.noteTypeTest()
	switch e = e.Unparenthesized(); {
	case e.Name == `\type`:
		of := t.typeOf(e.Type)
		if asArray {
			of = resolve.ArrayOf(of)
		}
		if tag := t.Tag(of); tag != nil {
			return tag
		}
	case e.Name == `\elemtype` && len(e.Args) == 1 && asArray:
		if e.Args[0].Name == `\typeof` {
			return t.typeValue(e.Args[0], false)
		}
		return t.typeValue(&ast.Expr{Name: `\typeof`, Args: e.Args, Span: e.Span}, false)
	case e.Name == `\typeof` && len(e.Args) == 1 && !asArray:
		if v := t.expression(e.Args[0]); v.Type.IsReference() {
			t.dereference(v, e.Args[0])
			t.keepStaticType(v)
			return t.read(t.TypeOf(), v.Term)
		}
	}
	t.unsupported(e.Span, "this use of `%s`", e.Name)
	return nil
}

func isTypeValue(e *ast.Expr) bool {
	e = e.Unparenthesized()
	return e.Kind == ast.Builtin && (e.Name == `\type` || e.Name == `\typeof` || e.Name == `\elemtype`)
}

func (t *translator) compareTypes(e *ast.Expr) *term.Term {
	left, right := e.Args[0].Unparenthesized(), e.Args[1].Unparenthesized()
	if e.Name == "==" || e.Name == "!=" {
		asArray := left.Name == `\elemtype` || right.Name == `\elemtype`
		return term.Eq(term.Eq(t.typeValue(left, asArray), t.typeValue(right, asArray)), term.Truth(e.Name == "=="))
	}
	if left.Name == `\typeof` && right.Name == `\elemtype` && len(left.Args) == 1 && len(right.Args) == 1 {
		return t.isElementType(left.Args[0], right.Args[0])
	}
	if left.Name != `\typeof` || right.Name != `\type` || len(left.Args) != 1 {
		t.unsupported(e.Span, "this comparison of types")
	}
	v := t.expression(left.Args[0])
	t.dereference(v, left.Args[0])
	return t.instanceOf(v, t.typeOf(right.Type), e.Span)
}

// isElementType is \typeof(element) <: \elemtype(\typeof(array)).
func (t *translator) isElementType(element, array *ast.Expr) *term.Term {
	if array.Name == `\typeof` && len(array.Args) == 1 {
		array = array.Args[0]
	}
	v, holder := t.expression(element), t.expression(array)
	if holder.Type.Kind != resolve.Array || !v.Type.IsReference() || !resolve.IsSubtype(v.Type, holder.Type.Elem) {
		t.unsupported(array.Span, "this comparison of types")
	}
	t.dereference(v, element)
	t.dereference(holder, array)
	return t.fitsArray(holder, v)
}

func (t *translator) typeOf(written *ast.Type) *resolve.Type {
	if written == nil {
		return &resolve.Type{Kind: resolve.Unknown, Name: "?"}
	}
	return t.modelled(t.scope.Type(written), written.Span)
}

func (t *translator) modelled(of *resolve.Type, span ast.Span) *resolve.Type {
	for inner := of; inner != nil && inner.Kind != resolve.Variable; inner = inner.Elem {
		if inner.Kind == resolve.Other || inner.Kind == resolve.Tag {
			t.unsupported(span, "the type `%s`", inner.Name)
		}
	}
	return of
}

// noteRawUse says that the proof takes a generic object, which is used without type arguments, to keep to them.
func (t *translator) noteRawUse(of *resolve.Type) {
	if t.spec == nil && of.Kind == resolve.Object && len(of.Args) == 0 && len(of.Class.Decl.TypeParams) > 0 && of.Class.Name != "java.lang.Enum" && of.Written {
		t.caveat("rests on a raw use of " + of.String())
	}
}
