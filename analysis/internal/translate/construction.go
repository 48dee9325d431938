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

// An object under construction may have null in its non-null fields, so code that assumes otherwise must not see it.

// construct opens a new object until the returned function is called.
func (t *translator) construct(object value, name string, exact bool) (finish func()) {
	t.keys[object.Decl] = object.Decl
	u := t.ledger.Construct(objects.Input{Object: t.object(object, name), Key: object.Decl}, exact)
	outer := t.constructing
	t.constructing = append(slices.Clip(outer), u)
	return func() {
		t.constructing = outer
		t.ledger.Finish(u)
	}
}

// letOut notes that other code may from now on refer to a value.
func (t *translator) letOut(v value) {
	for _, u := range t.constructing {
		if t.spec == nil && v.Term != nil && v.Type.IsReference() && types.MayBeSame(v.Type, u.Type) {
			t.ledger.Reach(u, term.Eq(v.Term, u.Term))
		}
	}
}

// self translates this, which may be on its way out.
func (t *translator) self(e *ast.Expr, meaning *typecheck.Expr) value {
	v := t.instance(meaning.Instance, e.Span)
	if len(t.constructing) > 0 && t.spec == nil && t.method != nil {
		if t.program.Uses(t.method); t.program.MayEscape(e) {
			t.letOut(v)
		}
	}
	return v
}

// requirement is a condition of a call, with its text.
type requirement struct {
	text  string
	holds *term.Term
}

// setFields says that a call finds no null in a non-null field of an object or a class under construction.
func (t *translator) setFields(c *invocation) (needed []requirement) {
	call := t.ledgerCall(c)
	for _, u := range t.constructing {
		isReceiver := c.receiver.Term != nil &&
			(term.Same(c.receiver.Term, u.Term) || t.keyOf(c.receiver.Term) == t.keyOf(u.Term))
		reaches := term.At(t.state.name, u.Reached)
		for _, operand := range call.Operands {
			if operand.Type.IsReference() && types.MayBeSame(operand.Type, u.Type) {
				reaches = term.Or(reaches, term.Eq(operand.Term, u.Term))
			}
		}
		for _, f := range t.ledger.UnsetFields(call, u, isReceiver) {
			owner := logic{t}.Narrowed(u.Object, f.Class)
			isSet := term.Implies(term.And(reaches, logic{t}.NotNull(owner)), notNull(t.read(t.Field(f), u.Term)))
			needed = append(needed, requirement{"this." + f.Decl.Name + " != null", isSet})
		}
	}
	if t.root.Kind == ast.Initializer && t.root.IsStatic() {
		for _, f := range t.root.Class.Fields() {
			if f.IsStatic() && t.theory.IsOwedValue(f) && t.theory.RelianceAt(call.Call, nil).Reads(f) {
				needed = append(needed, requirement{f.Decl.Name + " != null", notNull(t.read(t.Field(f), term.Null))})
			}
		}
	}
	return needed
}

// checkAbandoned keeps a constructor from throwing while others can reach its unfinished object.
func (t *translator) checkAbandoned() {
	for _, u := range t.constructing {
		if !u.IsOut || !t.root.IsConstructor() && term.Same(u.Term, orNull(t.rootThis)) {
			continue
		}
		for _, part := range t.allNonNullFields(u.Type.Class, u.Term) {
			t.emit(&rules.Check{Site: part.Site, Goal: term.Implies(u.Reached, part.Term)})
		}
	}
}

// nonNullFields says that an object's fields, or a class's, are initialised where they must be.
func (t *translator) nonNullFields(class *types.Class, object *term.Term) (f rules.Formula) {
	for _, field := range class.Fields() {
		if field.IsStatic() != (object == nil) || !t.theory.IsOwedValue(field) {
			continue
		}
		site := rules.Site{
			Kind: rules.NullValue, Span: t.where(t.method.NameSpan), Text: field.Decl.Name,
			Note: "is not nullable, but may be left null", Fatal: true,
		}
		f.Parts = append(f.Parts, rules.Part{Site: site, Term: notNull(term.Select(t.Field(field), orNull(object)))})
	}
	return f
}

// allNonNullFields says so of the fields that a class inherits too.
func (t *translator) allNonNullFields(class *types.Class, object *term.Term) (parts []rules.Part) {
	for ; class != nil && !class.IsLibrary(); class = class.Superclass() {
		parts = append(parts, t.nonNullFields(class, object).Parts...)
	}
	return parts
}

// forgetEarlyWrites forgets those of a class's fields that its superclass's constructor may write, by an override.
func (t *translator) forgetEarlyWrites(class *types.Class, super *invocation) {
	overrides := slices.ContainsFunc(class.AllMethods(), func(m *types.Method) bool { return len(m.Overridden()) > 0 })
	if t.Concrete || !overrides || super.method.Class.IsLibrary() && !super.plain {
		return
	}
	var frame rules.Frame
	effects := t.program.EffectsOf(super.call())
	for _, f := range class.Fields() {
		isWritten := effects.Anything || slices.Contains(effects.Writes, index.Location{Field: f})
		if isWritten && !f.IsStatic() && !f.Modifiers.Has("final", "model") {
			frame.Locations = append(frame.Locations, rules.Location{Heap: t.Field(f), Object: t.this.Term})
		}
	}
	if len(frame.Locations) > 0 {
		t.emit(&rules.Havoc{Frame: frame, Site: t.writeSite(super.expr.Span)})
		t.forgetDerived()
	}
}

// referenceFields are those that this(…) or super(…) must forget after all: a call among its
// arguments forgets the heap, which says of every existing object that it refers to no later one.
func (t *translator) referenceFields(class *types.Class, object *term.Term) (fields []rules.Location) {
	for _, owner := range class.Ancestors() {
		for _, f := range owner.Fields() {
			if of := f.Type(); !f.IsStatic() && !f.Modifiers.Has("final", "model") &&
				(of.IsReference() || of.Kind == types.Table || of.Kind == types.LocSet) {
				fields = append(fields, rules.Location{Heap: t.Field(f), Object: object})
			}
		}
	}
	return fields
}
