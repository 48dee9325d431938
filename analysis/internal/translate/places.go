package translate

import (
	"slices"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/index"
	"loopscope/analysis/internal/objects"
	"loopscope/analysis/internal/typecheck"
	"loopscope/analysis/internal/types"
	"loopscope/rules"
	"loopscope/rules/term"
)

// place is a variable, a field, an element or a length, with its operands evaluated but not yet checked.
type place struct {
	of     *types.Type
	local  *local
	field  *types.Field
	object value // the field's owner, or the array
	index  *term.Term
	expr   *ast.Expr // nil if the language supplies the access
	span   ast.Span
}

// instance is the object that has the field, or nil for a static one.
func (p place) instance() *term.Term {
	if p.field.IsStatic() {
		return nil
	}
	return p.object.Term
}

// place evaluates a variable's operands. They keep their values while the later expressions are evaluated.
func (t *translator) place(e *ast.Expr, later ...*ast.Expr) (p place) {
	switch meaning := t.meaning(e); {
	case meaning.Local != nil:
		p.local = t.local(meaning.Local, e.Span)
		p.of = p.local.Type
	case meaning.Field != nil:
		p = t.fieldOf(t.owner(e, meaning, later), meaning.Field, e.Span)
	case e.Kind == ast.Index:
		p.object = t.operand(e.X, append(later, e.Args[0])...)
		p.object.Type = p.object.Type.Upper()
		p.of, p.index = p.object.Type.Elem, t.operand(e.Args[0], later...).Term
	case e.Kind == ast.Field && e.Name == "length":
		p.of, p.object = intType, t.operand(e.X, later...)
		if length := t.copyLengths[p.object.Type]; length != nil {
			p.local = &local{value: value{length, intType}}
		}
	default:
		t.unsupported(e.Span, "`%s` as a variable", t.text(e.Span))
	}
	p.expr, p.span = e, e.Span
	return p
}

// owner evaluates what stands before a field's name.
func (t *translator) owner(e *ast.Expr, meaning *typecheck.Expr, later []*ast.Expr) (object value) {
	switch {
	case e.X != nil && t.meaning(e.X).Class == nil:
		return t.operand(e.X, later...)
	case !meaning.Field.IsStatic():
		return t.instance(meaning.Instance, e.Span)
	}
	return object
}

func (t *translator) fieldOf(owner value, f *types.Field, span ast.Span) place {
	if t.names[f.Decl.Name] = true; !slices.Contains(t.fields, f) {
		t.fields = append(t.fields, f)
	}
	if t.again = t.again || f.IsForeign(); f.IsForeign() && len(index.StateOf(f.Class)) > 0 {
		t.unsupported(span, "the field `%s` of %s, which its contracts do not model", f.Decl.Name, f.Class.ShortName())
	}
	if f.IsStatic() {
		return place{of: t.modelled(f.Type(), span), field: f, object: value{term.Null, f.Class.Raw()}, span: span}
	}
	return place{of: t.modelled(owner.Type.Member(f.Class, f.Type()), span), field: f, object: owner, span: span}
}

// access makes the JVM's checks for a place.
func (t *translator) access(p place) {
	isStatic := p.field != nil && p.field.IsStatic()
	if p.local != nil || p.expr == nil || p.expr.X == nil || isStatic || p.object.Type.Kind == types.Table {
		return
	}
	if t.dereference(p.object, p.expr.X); p.index != nil {
		t.requireIndex(p, t.lengthOf(p.object.Term))
	}
}

func (t *translator) requireIndex(p place, length *term.Term) {
	t.require(rules.IndexBounds, p.span, term.And(term.Le(zero, p.index), term.Lt(p.index, length)),
		"may be out of bounds")
}

func (t *translator) load(p place) value {
	t.access(p)
	switch {
	case p.local != nil:
		return t.loadLocal(p.local)
	case p.field != nil:
		return t.loadField(p)
	case p.index == nil:
		return value{t.lengthOf(p.object.Term), intType}
	case p.object.Type.Kind == types.Table:
		if length := t.copyLengths[p.object.Type]; length != nil {
			t.requireIndex(p, length)
		}
		return value{term.Select(p.object.Term, p.index), p.of}
	}
	t.checkRead(t.Elements(p.of), p.object.Term, p.index, p.span)
	return t.element(p.object, p.index)
}

func (t *translator) element(array value, index *term.Term) value {
	v := value{term.Select(t.read(t.Elements(array.Type.Elem), array.Term), index), array.Type.Elem}
	if t.ChecksStores() && t.spec == nil && v.Type.IsReference() {
		t.fact(t.accepts(array.Term, v.Term))
	}
	return t.readFrom(array.Term, v, false, t.unheld(v))
}

func (t *translator) loadLocal(l *local) value {
	v := l.value
	switch {
	case l.order == 0:
		return v
	case t.state.name != "" && l.order <= t.state.order:
		v.Term = term.At(t.state.name, v.Term)
	case t.state.name == "" && v.Type.Kind == types.Object && v.Type.Class.Decl.Kind == "enum":
		t.fact(t.wellTyped(v))
	}
	if l.decl.Modifiers.Has("non_null") && v.Type.IsReference() && t.spec == nil && !t.mayComeAsNull(l.decl) {
		t.fact(notNull(v.Term))
	}
	return v
}

// mayComeAsNull reports whether a variable is a parameter that an overridden method lets be null.
func (t *translator) mayComeAsNull(v *ast.Variable) bool {
	owner := t.info.Local(v).Owner
	return owner != nil && slices.Contains(owner.Params, v) && !owner.ParamIsNonNull(slices.Index(owner.Params, v))
}

func (t *translator) loadField(p place) value {
	f := p.field
	if f.Ordinal >= 0 {
		logic{t}.Caveat(t.theory.FieldCaveats(f)...)
		return value{term.Spelled(t.enumConstants(f.Class)+int64(f.Ordinal), f.Decl.Name), p.of}
	}
	if constant := t.info.FieldConstant(f); constant != nil {
		return t.constant(constant, p.of)
	}
	if t.meet(p); f.Modifiers.Has("model") {
		return t.modelField(p)
	}
	t.checkRead(t.Field(f), p.object.Term, nil, p.span)
	v := value{t.read(t.Field(f), p.object.Term), p.of}
	if v.Type.Kind == types.Value {
		return t.storedValue(p, v)
	}
	if v.Type.Kind == types.LocSet {
		return t.readFrom(p.instance(), v, false, t.onlyExisting(v))
	}
	if !v.Type.IsReference() {
		return v
	}
	isUnset := f.IsStatic() && t.root.Kind == ast.Initializer && f.Class == t.root.Class
	if !isUnset {
		logic{t}.Caveat(t.theory.FieldCaveats(f)...)
	}
	t.constantFacts(f)
	nonNull := f.IsNonNull() && !isUnset || f.IsStatic() && f.Class.IsCompiled() && t.program.NeverNull(f)
	if !isUnset && t.theory.IsAlwaysSet(f) {
		nonNull = true
		t.noteClassFact(f.Class, f.Decl.Name+" != null")
		t.fact(t.tableFacts(f, v))
	}
	return t.readFrom(p.instance(), v, nonNull, t.madeFor(f, v), t.heldBy(p.instance(), f, v))
}

func (t *translator) enumConstants(enum *types.Class) int64 {
	if !slices.Contains(t.enums, enum) {
		t.enums = append(t.enums, enum)
	}
	first, isNew := t.Static(enum, len(enum.Decl.Constants))
	for i := 0; isNew && i < len(enum.Decl.Constants); i++ {
		object, rank := term.Number(first+int64(i)), term.Number(int64(i))
		t.prelude = append(t.prelude, &rules.Initialize{Heap: t.ghost(enum.Raw(), "rank"), Object: object, Value: rank})
		if tag := t.tagOfConstant(enum.Fields()[i]); tag != nil {
			t.prelude = append(t.prelude, &rules.Initialize{Heap: t.TypeOf(), Object: object, Value: tag})
		}
	}
	return first
}

// tagOfConstant is nil if the class of an enum's constant is not known.
func (t *translator) tagOfConstant(f *types.Field) *term.Term {
	switch init := f.Decl.Init; {
	case init == nil && !f.Class.IsFinal():
		return nil
	case init == nil || init.Class == nil:
		return t.Tag(f.Class.Raw())
	}
	if t.info.Field(f); t.info.Class(f.Decl.Init.Class) == nil {
		return nil
	}
	return t.Tag(t.info.Class(f.Decl.Init.Class).Raw())
}

// store assigns to a place whose checks have been made.
func (t *translator) store(p place, v value) {
	nonNull := func() {
		site := t.siteOf(rules.NullValue, p.span, "is not nullable, but may be set to null")
		site.Fatal = true
		t.emit(&rules.Check{Site: site, Goal: notNull(v.Term)})
	}
	switch {
	case p.local != nil && p.local.order > 0:
		if p.local.decl.Modifiers.Has("non_null") && p.of.IsReference() {
			nonNull()
		}
		t.emit(&rules.Assign{Variable: p.local.Term, Value: v.Term})
	case p.field != nil && p.field.Ordinal < 0 && !p.field.Modifiers.Has("model"):
		if p.field.Modifiers.Has("final") && t.method != nil && t.method.Kind == ast.Ordinary {
			t.wrong(p.span, "`%s` is final", t.text(p.span))
		}
		if p.field.IsNonNull() {
			nonNull()
		}
		if !p.field.IsSpecOnly() { // which holds any integer
			t.storable(v, p.of, p.span)
		}
		if p.of.Kind == types.LocSet {
			v.Term = t.existingPart(v.Term)
		}
		t.oweLength(p, v)
		t.ledger.Writing(t.keyOf(p.object.Term), t.ownerOf(p), index.Location{Field: p.field})
		t.write(rules.Location{Heap: t.Field(p.field), Object: p.object.Term}, v.Term, p.span)
	case p.index != nil && p.object.Type.Kind == types.Array:
		t.require(rules.ArrayStore, p.span, t.fitsArray(p.object, v), "may be given a value that the array's "+
			"run-time type cannot hold")
		t.ledger.Writing(nil, objects.Object{}, index.ElementsOf(p.of))
		t.noteElementWrite(p)
		element := rules.Location{Heap: t.Elements(p.of), Object: p.object.Term, From: p.index, To: p.index}
		t.write(element, t.storable(v, p.of, p.span).Term, p.span)
	default:
		t.wrong(p.span, "`%s` cannot be assigned", t.text(p.span))
	}
}
