package translate

import (
	"slices"
	"unicode"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/jml"
	"loopscope/analysis/internal/resolve"
	"loopscope/rules"
	"loopscope/rules/term"
)

// place is a variable, a field, an element or a length, with its operands evaluated but not yet checked.
type place struct {
	of     *resolve.Type
	local  *local
	field  *resolve.Field
	object value // the field's owner, or the array
	index  *term.Term
}

// instance is the object that has the field, or nil for a static one.
func (p place) instance() *term.Term {
	if p.field.IsStatic() {
		return nil
	}
	return p.object.Term
}

func (t *translator) findLocal(name string, isLabel bool) *local {
	for l := t.locals; l != nil; l = l.outer {
		if l.name == name && l.state == isLabel && (t.annotation || l.decl == nil || !l.decl.Modifiers.Has("ghost")) {
			return l
		}
	}
	return nil
}

func (t *translator) declareLocal(v *ast.Variable, of *resolve.Type) value {
	d := t.declare(v.Name, of, term.Local)
	if v.Modifiers.Has("ghost") || t.arithmetic == Unbounded && (of.Kind == resolve.Int || of.Kind == resolve.Long) {
		d.Range = term.Range{}
	}
	if d.Reference {
		d.Below = term.Symbol(t.Alloc.Decl)
	}
	t.names[v.Name] = true
	t.locals = &local{name: v.Name, value: value{term.Var(d), of}, outer: t.locals, order: t.counter, decl: v}
	return t.locals.value
}

// isThis reports whether a term is, as written, the receiver of the current code.
func (t *translator) isThis(object *term.Term) bool {
	return t.this.Term != nil && term.Same(object, t.this.Term)
}

// enclosing is the innermost instance around the code for which test holds.
func (t *translator) enclosing(test func(*resolve.Class) bool, span ast.Span) value {
	v := t.this
	for class := t.scope.Class; v.Term != nil; class = class.Outer {
		if test(class) {
			if t.unborn && class == t.scope.Class && t.isThis(v.Term) {
				t.unsupported(span, "`%s` in the state before the constructor, in which its object does not exist", t.text(span))
			}
			return v
		}
		if !class.IsInner() {
			break
		}
		outer := value{term.Select(t.Outer(class), v.Term), class.Outer.This()}
		t.fact(term.Implies(t.exists(v.Term), term.And(notNull(outer.Term), t.exists(outer.Term))))
		v = outer
	}
	t.wrong(span, "`%s` needs an instance, and there is none here", t.text(span))
	return v
}

func (t *translator) self(e *ast.Expr) value {
	class := t.scope.Class
	if e.Type != nil {
		class = t.scope.FindClass(e.Type.Name)
		if i := slices.IndexFunc(t.scope.Class.Supers(), func(super *resolve.Type) bool { return super.Class == class }); i > 0 && class != nil && e.Kind == ast.Super {
			return value{t.self(&ast.Expr{Kind: ast.This, Span: e.Span}).Term, t.scope.Class.Supers()[i]}
		}
		if class == nil || e.Kind == ast.Super {
			t.unsupported(e.Span, "this qualified `this` or `super`")
		}
	}
	v := t.enclosing(func(c *resolve.Class) bool { return c == class }, e.Span)
	if e.Kind == ast.Super && len(class.Supers()) > 0 {
		v.Type = class.Supers()[0]
	}
	return v
}

// simpleField finds the field that a simple name means, and the class around the code that has it.
func (t *translator) simpleField(e *ast.Expr) (*resolve.Field, *resolve.Class) {
	for class := t.scope.Class; class != nil; class = class.Outer {
		if f := class.Field(e.Name, t.annotation); f != nil {
			return f, class
		}
		if class.MayInherit(e.Name, true) {
			return nil, nil // it may be inherited from the unknown supertype
		}
	}
	imported, _ := t.world.StaticImports(t.scope.File, e.Name)
	for _, class := range imported {
		if f := class.Field(e.Name, t.annotation); f != nil && f.IsStatic() && f.Class.Exports(f.Modifiers, t.scope.File) {
			return f, class
		}
	}
	return nil, nil
}

// isFieldName reports whether a class around the code, or a static import, has a field of a name.
func (t *translator) isFieldName(name string) bool {
	classes, _ := t.world.StaticImports(t.scope.File, name)
	for class := t.scope.Class; class != nil; class = class.Outer {
		classes = append(classes, class)
	}
	return slices.ContainsFunc(classes, func(class *resolve.Class) bool { return class.Field(name, true) != nil })
}

func dottedName(e *ast.Expr) string {
	if e.Kind == ast.Name {
		return e.Name
	}
	if e.Kind == ast.Field && dottedName(e.X) != "" {
		return dottedName(e.X) + "." + e.Name
	}
	return ""
}

// classNamed is the class that the left of a dot means, unless it is a value.
func (t *translator) classNamed(e *ast.Expr) *resolve.Class {
	name, head := dottedName(e), e
	if name == "" {
		return nil
	}
	for head.Kind == ast.Field {
		head = head.X
	}
	if f, _ := t.simpleField(head); f != nil || t.findLocal(head.Name, false) != nil {
		return nil
	}
	return t.scope.FindClass(name)
}

func (t *translator) unknownName(e *ast.Expr) {
	var known []string
	for l := t.locals; l != nil; l = l.outer {
		known = append(known, l.name)
	}
	_, complete := t.world.StaticImports(t.scope.File, e.Name)
	for class := t.scope.Class; class != nil; class = class.Outer {
		complete = complete && !class.IsPartial()
		for _, f := range class.Fields() {
			known = append(known, f.Decl.Name)
		}
	}
	// After a declaration that was not understood, a missing name may be its echo.
	if !t.annotation || !complete || len(t.result.Unsupported) > 0 || unicode.IsUpper([]rune(e.Name + " ")[0]) && jml.Nearest(e.Name, known) == "" {
		t.unsupported(e.NameSpan, "`%s`, whose declaration is not found", e.Name)
	}
	t.fail(jml.Misspelt(e.NameSpan, "there is no variable `"+e.Name+"` here", e.Name, known))
}

func (t *translator) place(e *ast.Expr, later ...*ast.Expr) place {
	later = slices.DeleteFunc(slices.Clone(later), func(other *ast.Expr) bool { return other.Unparenthesized() == e })
	switch e.Kind {
	case ast.Name:
		if l := t.findLocal(e.Name, false); l != nil {
			return place{of: l.value.Type, local: l}
		}
		f, class := t.simpleField(e)
		if f == nil {
			t.unknownName(e)
		}
		if f.IsStatic() {
			return t.fieldOf(value{}, f, e)
		}
		return t.fieldOf(t.enclosing(func(c *resolve.Class) bool { return c == class }, e.Span), f, e)
	case ast.Field:
		return t.qualified(e, later)
	case ast.Index:
		array := t.operand(e.X, append(later, e.Args[0])...)
		index := t.operand(e.Args[0], later...)
		if array.Type = array.Type.Upper(); array.Type.Kind != resolve.Array && array.Type.Kind != resolve.Table {
			t.wrong(e.X.Span, "`%s` is not an array", t.text(e.X.Span))
		}
		if array.Type.Kind == resolve.Array || !index.Type.IsReference() {
			index = t.convert(index, bigintType, e.Args[0])
		}
		return place{of: array.Type.Elem, object: array, index: index.Term}
	}
	t.wrong(e.Span, "`%s` is not a variable", t.text(e.Span))
	return place{}
}

func (t *translator) qualified(e *ast.Expr, later []*ast.Expr) place {
	var owner value
	class := t.classNamed(e.X)
	if class == nil {
		owner = t.operand(e.X, later...)
		if length := t.copyLengths[owner.Type]; length != nil && e.Name == "length" {
			return place{of: intType, local: &local{value: value{length, intType}}}
		}
		if owner.Type.Upper().Kind == resolve.Array && e.Name == "length" {
			return place{of: intType, object: owner}
		}
		if class = owner.Type.Upper().Class; class == nil && owner.Type.Upper().Kind != resolve.Unknown {
			t.wrong(e.NameSpan, "a %s has no field `%s`", owner.Type, e.Name)
		}
	}
	var f *resolve.Field
	if class != nil {
		f = class.Field(e.Name, t.annotation)
	}
	switch {
	case f == nil && (class == nil || class.IsPartial() || class.IsLibrary()):
		t.unsupported(e.NameSpan, "the field `%s`, whose declaration is not found", t.text(e.Span))
	case f == nil:
		t.wrong(e.NameSpan, "%s has no field `%s`", class.ShortName(), e.Name)
	case owner.Term == nil && !f.IsStatic():
		t.wrong(e.NameSpan, "the field `%s` is not static", e.Name)
	}
	return t.fieldOf(owner, f, e)
}

func (t *translator) fieldOf(owner value, f *resolve.Field, e *ast.Expr) place {
	t.names[f.Decl.Name] = true
	if f.IsStatic() {
		return place{of: t.modelled(f.Type(), e.Span), field: f, object: value{term.Null, f.Class.Raw()}}
	}
	if t.noteRawUse(owner.Type); owner.Type.IsRough() && t.world.MayHide(f) {
		t.unsupported(e.Span, "the field `%s` of a value whose type Java infers", f.Decl.Name)
	}
	return place{of: t.modelled(owner.Type.TypeOf(f), e.Span), field: f, object: owner}
}

// access makes the JVM's checks for a place.
func (t *translator) access(p place, e *ast.Expr) {
	if p.local != nil || e.Kind == ast.Name || p.field != nil && p.field.IsStatic() || p.object.Type.Kind == resolve.Table {
		return
	}
	t.dereference(p.object, e.X)
	if p.index != nil {
		t.require(rules.IndexBounds, e.Span, term.And(term.Le(zero, p.index), term.Lt(p.index, t.lengthOf(p.object.Term))), "may be out of bounds")
	}
}

func (t *translator) load(p place, e *ast.Expr) value {
	t.access(p, e)
	switch {
	case p.local != nil:
		return t.loadLocal(p.local)
	case p.field != nil:
		return t.loadField(p, e.Span)
	case p.index == nil:
		return value{t.lengthOf(p.object.Term), intType}
	case p.object.Type.Kind == resolve.Table:
		if length := t.copyLengths[p.object.Type]; length != nil {
			t.require(rules.IndexBounds, e.Span, term.And(term.Le(zero, p.index), term.Lt(p.index, length)), "may be out of bounds")
		}
		return value{term.Select(p.object.Term, p.index), p.of}
	}
	t.checkRead(t.Elements(p.of), p.object.Term, p.index, e.Span)
	return t.element(p.object, p.index)
}

func (t *translator) element(array value, index *term.Term) value {
	v := value{term.Select(t.read(t.Elements(array.Type.Elem), array.Term), index), array.Type.Elem}
	if t.byKey["stores"] != nil && t.spec == nil && v.Type.IsReference() {
		t.fact(t.accepts(array.Term, v.Term))
	}
	return t.readFrom(array.Term, v, false)
}

func (t *translator) loadLocal(l *local) value {
	v := l.value
	switch {
	case l.fixed != nil:
		v.Term = l.fixed
	case l.order == 0:
	case t.state.name != "" && l.order <= t.state.order:
		v.Term = term.At(t.state.name, v.Term)
	case t.state.name == "" && v.Type.Kind == resolve.Object && v.Type.Class.Decl.Kind == "enum":
		t.fact(t.wellTyped(v))
	}
	if l.decl != nil && l.decl.Modifiers.Has("non_null") && v.Type.IsReference() && t.spec == nil {
		t.fact(notNull(v.Term))
	}
	return v
}

func (t *translator) loadField(p place, span ast.Span) value {
	f := p.field
	if f.Ordinal >= 0 {
		return value{term.Spelled(t.enumConstants(f.Class)+int64(f.Ordinal), f.Decl.Name), p.of}
	}
	if constant := t.constant(f); constant != nil {
		return value{constant, p.of}
	}
	if f.Modifiers.Has("model") {
		return t.modelField(p, span)
	}
	t.checkRead(t.Field(f), p.object.Term, nil, span)
	v := value{t.read(t.Field(f), p.object.Term), p.of}
	if f.IsStatic() && t.root.Kind == ast.Initializer && f.Class == t.root.Class {
		return t.readFrom(nil, v, false)
	}
	if init := f.Decl.Init; f.Modifiers.Has("final") && init != nil && v.Type.Kind == resolve.Array && len(t.constructing) == 0 {
		if init.Kind == ast.NewArray && init.X != nil {
			init = init.X
		}
		if init.Kind == ast.ArrayInit {
			t.fact(term.Implies(t.exists(p.object.Term), term.Eq(t.lengthOf(v.Term), term.Number(int64(len(init.Args))))))
		}
	}
	if f.IsNonNull() && !f.IsPlainlySet() {
		t.caveat("takes the static field `" + f.Decl.Name + "` to be set, since it is not `nullable`")
	}
	return t.readFrom(p.instance(), v, f.IsNonNull())
}

func (t *translator) enumConstants(enum *resolve.Class) int64 {
	first, isNew := t.static(enum, len(enum.Decl.Constants))
	for i, constant := range enum.Decl.Constants {
		if object := term.Number(first + int64(i)); isNew {
			t.prelude = append(t.prelude, &rules.Initialize{Heap: t.ghost(enum.Raw(), "rank"), Object: object, Value: term.Number(int64(i))})
			if tag := t.Tag(enum.Raw()); constant.Init.Class == nil && tag != nil {
				t.prelude = append(t.prelude, &rules.Initialize{Heap: t.TypeOf(), Object: object, Value: tag})
			}
		}
	}
	return first
}

// store assigns to a place. accessed says that a read has made the JVM's checks already.
func (t *translator) store(p place, v value, e *ast.Expr, accessed bool) {
	if !accessed {
		t.access(p, e)
	}
	nonNull := func() {
		site := t.siteOf(rules.NullValue, e.Span, "is not nullable, but may be set to null")
		site.Fatal = true
		t.emit(&rules.Check{Site: site, Goal: notNull(v.Term)})
	}
	switch {
	case p.local != nil && p.local.order > 0:
		if p.local.decl.Modifiers.Has("non_null") && p.of.IsReference() {
			nonNull()
		}
		t.emit(&rules.Assign{Variable: p.local.value.Term, Value: v.Term})
	case p.field != nil && p.field.Ordinal < 0 && !p.field.Modifiers.Has("model"):
		if p.field.Modifiers.Has("final") && t.method != nil && t.method.Kind == ast.Ordinary {
			t.wrong(e.Span, "`%s` is final", t.text(e.Span))
		}
		if p.field.IsNonNull() {
			nonNull()
		}
		switch t.noteFieldWrite(p.object); {
		case t.isThis(p.object.Term) && t.depth == 0:
		case p.field.IsSpecOnly(): // it holds any integer, but annotations can still reach an object through it
			t.noteStored(v)
		default:
			t.storable(v, p.of, e)
		}
		t.write(rules.Location{Heap: t.Field(p.field), Object: p.object.Term}, v.Term, e.Span)
	case p.index != nil && p.object.Type.Kind == resolve.Array:
		t.require(rules.ArrayStore, e.Span, t.fitsArray(p.object, v), "may be given a value that the array's run-time type cannot hold")
		t.write(rules.Location{Heap: t.Elements(p.of), Object: p.object.Term, From: p.index, To: p.index}, t.storable(v, p.of, e).Term, e.Span)
	default:
		t.wrong(e.Span, "`%s` cannot be assigned", t.text(e.Span))
	}
}
