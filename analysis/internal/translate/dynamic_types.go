package translate

import (
	"cmp"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/memory"
	"loopscope/analysis/internal/types"
	"loopscope/rules"
	"loopscope/rules/term"
)

func (t *translator) initializeType(object *term.Term, of *types.Type) (steps []rules.Statement) {
	if !t.TestsTypes() {
		return nil
	}
	for _, entry := range t.Typing(of) {
		steps = append(steps, &rules.Initialize{Heap: entry.Variable, Object: object, Value: entry.Value})
	}
	return steps
}

func (t *translator) noteTypeTest() {
	t.again = true
	t.TestTypes()
}

// keepStaticType says what a value's static type tells of its dynamic one.
func (t *translator) keepStaticType(v value) {
	if !t.TestsTypes() || !v.Type.IsReference() || v.Type.Kind == types.Null {
		return
	}
	isObject, isMember := term.And(notNull(v.Term), t.exists(v.Term)), t.MemberOf(v.Term, v.Type)
	if t.rootThis != nil && term.Same(v.Term, t.rootThis) && types.IsSubtype(t.root.Class.This(), v.Type) {
		t.fact(term.Implies(isObject, isMember)) // one fact serves for all the conditions on which `this` is used
	} else {
		t.factWhereEvaluated(isObject, isMember)
	}
}

func (t *translator) instanceOf(v value, of *types.Type, span ast.Span) *term.Term {
	if !v.Type.IsReference() || !of.IsReference() {
		t.unsupported(span, "testing whether `%s` is a %s", t.text(span), of)
	}
	if types.IsSubtype(v.Type, of) {
		return notNull(v.Term)
	}
	t.noteTypeTest()
	is := t.IsA(v.Term, of)
	if is == nil {
		t.unsupported(span, "a test for the type %s, whose declaration or superclass is not found", of)
	}
	t.keepStaticType(v)
	t.fact(term.Implies(term.And(is, t.exists(v.Term)), t.MemberOf(v.Term, of)))
	return term.And(notNull(v.Term), is)
}

// fitsArray says that an array's dynamic type can hold a value.
func (t *translator) fitsArray(array, v value) *term.Term {
	element := array.Type.Elem.Upper()
	for element.Kind == types.Array {
		element = element.Elem.Upper()
	}
	if !element.IsReference() || element.Kind == types.Object && element.Class.IsFinal() || v.Type.Kind == types.Null {
		return term.True
	}
	t.noteTypeTest()
	t.CheckStores()
	ways := []*term.Term{term.Eq(v.Term, term.Null)}
	for _, held := range []*types.Type{array.Type.Elem, v.Type, t.program.Lang("Object")} {
		if tag := t.Tag(types.ArrayOf(held)); tag != nil {
			ways = append(ways, term.Eq(t.read(t.TypeOf(), array.Term), tag))
		}
	}
	if t.Concrete {
		return term.Or(ways[0], t.fitsArrayOfRun(array, v))
	}
	return term.Or(append(ways, t.accepts(array.Term, v.Term))...)
}

// fitsArrayOfRun has no value, and so ends the run, unless the array is of a type that the method mentions.
func (t *translator) fitsArrayOfRun(array, v value) *term.Term {
	for _, input := range t.result.Inputs {
		if input.Type.Upper().Kind == types.Array {
			t.Tag(input.Type)
		}
	}
	unknown := t.accepts(array.Term, v.Term)
	fits := unknown
	for _, of := range t.ArrayTypes {
		if of.Elem.IsReference() {
			is := term.Eq(t.read(t.TypeOf(), array.Term), t.Tag(of))
			fits = term.Ite(is, cmp.Or(t.IsA(v.Term, of.Elem), unknown), fits)
		}
	}
	return fits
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
			of = types.ArrayOf(of)
		}
		if tag := t.Tag(of); tag != nil {
			return tag
		}
	case e.Name == `\elemtype` && len(e.Args) == 1 && asArray:
		if e.Args[0].Name == `\typeof` {
			return t.typeValue(e.Args[0], false)
		}
		fallthrough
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
	if left.Name == `\typeof` && right.Name == `\typeof` && t.scope.Class.IsEmbedded() {
		return t.isArraySubtype(left, right)
	}
	if left.Name != `\typeof` || right.Name != `\type` || len(left.Args) != 1 {
		t.unsupported(e.Span, "this comparison of types")
	}
	v := t.expression(left.Args[0])
	t.dereference(v, left.Args[0])
	return t.instanceOf(v, t.typeOf(right.Type), e.Span)
}

// isArraySubtype is \typeof(a) <: \typeof(b) of two arrays, as far as it is known to be true.
func (t *translator) isArraySubtype(left, right *ast.Expr) *term.Term {
	source, from, to := t.expression(left.Args[0]), t.typeValue(left, false), t.typeValue(right, false)
	ways := []*term.Term{term.Eq(from, to), term.Eq(to, t.Tag(types.ArrayOf(t.program.Lang("Object"))))}
	for _, of := range append([]*types.Type{t.expression(right.Args[0]).Type}, t.ArrayTypes...) {
		if tag := t.Tag(of); tag != nil && types.IsSubtype(source.Type, of) {
			ways = append(ways, term.Eq(to, tag))
		}
	}
	return term.Or(ways...)
}

// isElementType is \typeof(element) <: \elemtype(\typeof(array)).
func (t *translator) isElementType(element, array *ast.Expr) *term.Term {
	if array.Name == `\typeof` && len(array.Args) == 1 {
		array = array.Args[0]
	}
	v, holder := t.expression(element), t.expression(array)
	if holder.Type.Kind == types.Array && !types.IsSubtype(v.Type, holder.Type.Elem) {
		t.keepStaticType(holder)
		holder.Type = t.info.Of(array).Type
	}
	if holder.Type.Kind != types.Array || !v.Type.IsReference() || !types.IsSubtype(v.Type, holder.Type.Elem) {
		t.unsupported(array.Span, "this comparison of types")
	}
	t.dereference(v, element)
	t.dereference(holder, array)
	return t.fitsArray(holder, v)
}

// classOf is getClass(). Two classes' objects are the same just if their tags are.
func (t *translator) classOf(object value, of *types.Type) value {
	t.noteTypeTest()
	t.keepStaticType(object)
	tag := t.read(t.TypeOf(), object.Term)
	t.fact(term.Implies(notNull(object.Term), term.Le(zero, tag)))
	return value{memory.ClassObject(tag), of}
}

func (t *translator) classLiteral(e *ast.Expr, of *types.Type) value {
	named := t.typeOf(e.Type)
	if !named.IsReference() {
		object, _ := t.Static(named, 1)
		return value{term.Spelled(object, t.text(e.Span)), of}
	}
	tag := t.Tag(named)
	if tag == nil {
		t.unsupported(e.Span, "the class %s, whose declaration or superclass is not found", named)
	}
	return value{term.Spelling(memory.ClassObject(tag).Value, t.text(e.Span)), of}
}

func (t *translator) typeOf(written *ast.Type) *types.Type {
	of := t.info.Type(written)
	if of == nil {
		t.unsupported(written.Span, "the type `%s`", written.Name)
	}
	return t.modelled(of, written.Span)
}

func (t *translator) modelled(of *types.Type, span ast.Span) *types.Type {
	for inner := of; inner != nil && inner.Kind != types.Variable; inner = inner.Elem {
		if inner.Kind == types.Other || inner.Kind == types.Tag {
			t.unsupported(span, "the type `%s`", inner.Name)
		}
	}
	return of
}
