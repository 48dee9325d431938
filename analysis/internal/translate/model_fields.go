package translate

import (
	"slices"

	"loopscope/analysis/internal/objects"
	"loopscope/analysis/internal/types"
	"loopscope/rules"
	"loopscope/rules/term"
)

// modelField is the field's representation, if the owner's static type has one. Otherwise
// it is a variable of its own, which any write may change.
func (t *translator) modelField(p place) value {
	span := p.span
	class := p.object.Type.Upper().Class
	switch clauses := t.program.Representation(class, p.field); {
	case len(clauses) > 1 || t.depth > deepestInlining:
		t.unsupported(span, "the model field `%s`, whose representation is recursive or redefined", p.field.Decl.Name)
	case len(clauses) == 1:
		t.noteRedefinitions(class, p.field)
		site := t.where(span)
		defer t.scoped()()
		t.scope, t.this, t.bindings, t.site = clauses[0].Scope, p.object, nil, &site
		t.depth++
		return t.as(clauses[0].Exprs[1], p.of)
	}
	t.again = true
	t.noteNullRepresentations(class, p.field)
	v := value{t.read(t.Abstract(p.field), p.object.Term), p.of}
	return t.readFrom(p.instance(), v, p.field.IsNonNull())
}

// noteRedefinitions names the subclasses that represent a model field in a second way.
func (t *translator) noteRedefinitions(seen *types.Class, f *types.Field) {
	for _, class := range t.theory.Subclasses(seen) {
		if len(t.program.Representation(class, f)) > 1 {
			t.caveat("takes no " + seen.ShortName() + " to be a " + class.ShortName() + ", which has a second " +
				"representation of `" + f.Decl.Name + "`; keep one of them")
		}
	}
}

// noteNullRepresentations names the code that may make a non-null model field null, and is not held to account for it.
func (t *translator) noteNullRepresentations(seen *types.Class, f *types.Field) {
	if !f.IsNonNull() || seen == nil || f.Class.IsLibrary() {
		return
	}
	for _, class := range t.program.Subtypes(seen) {
		for _, clause := range t.program.Representation(class, f) {
			if t.program.IsPlainlyNonNull(clause.Exprs[1]) {
				continue
			}
			setters := slices.Clone(class.Methods("new"))
			for _, l := range t.program.UsesOf(true, clause.Exprs[1]).Reads {
				if l.Field != nil && !l.Field.Class.IsLibrary() {
					setters = append(setters, t.program.Writers(l.Field)...)
				}
			}
			for _, m := range setters {
				if t.use(m); !t.theory.IsVerified(m) || !m.Class.Inherits(clause.Scope.Class) {
					t.caveat("takes the model field `" + f.Decl.Name + "` never to be null, though " + objects.Name(m) +
						" is not verified to keep it so; annotate that, or make the field `nullable`")
				}
			}
		}
	}
}

// keptModelFields lists the receiver's model fields that a frame leaves out, and whose representation a caller may not see.
func (t *translator) keptModelFields(class *types.Class, frame rules.Frame) (kept []*types.Field) {
	for _, super := range class.Ancestors() {
		for _, f := range super.Fields() {
			if !f.Modifiers.Has("model") || f.IsStatic() || f.Type().Kind == types.Other ||
				len(t.program.Representation(super, f)) > 0 {
				continue
			}
			if !slices.ContainsFunc(frame.Locations, func(l rules.Location) bool { return l.Heap == t.Group(f) }) {
				kept = append(kept, f)
			}
		}
	}
	return kept
}

// keptRepresentations says that model fields outside the frame keep their values, which callers who cannot see the representation rely on.
func (t *translator) keptRepresentations(a *activation) (formulas []rules.Formula) {
	if t.this.Term == nil || t.root.IsConstructor() {
		return nil
	}
	for _, c := range a.cases {
		var frame rules.Frame
		var framed bool
		t.collect(func() { frame, framed = t.caseFrame(a, c, "assignable", term.True) })
		if !framed || frame.Everything != nil {
			continue
		}
		kept := t.keptModelFields(t.root.Class, rules.Frame{})
		unchanged := func(class *types.Class, receiver func() value) (formulas []rules.Formula) {
			for _, f := range kept {
				isNew := func(r types.ClassClause) bool {
					return class == t.root.Class || !t.root.Class.Inherits(r.Scope.Class)
				}
				when := term.And(c.applies, term.Not(t.hasOwnGroup(frame, f)))
				if !when.IsFalse() && slices.ContainsFunc(t.program.Representation(class, f), isNew) {
					formulas = append(formulas, t.unchangedModelField(receiver(), f, when, frame.Text))
				}
			}
			return formulas
		}
		formulas = append(formulas, unchanged(t.root.Class, func() value { return t.this })...)
		if len(kept) > 0 {
			formulas = append(formulas, t.forHeirs(unchanged)...)
		}
	}
	return formulas
}

// hasOwnGroup says that a frame has a model field of the receiver.
func (t *translator) hasOwnGroup(frame rules.Frame, f *types.Field) *term.Term {
	has := term.False
	for _, l := range frame.Locations {
		switch {
		case l.Heap != t.Group(f):
		case l.Object.Op == term.OpBound || term.Same(l.Object, t.this.Term):
			return term.True
		default:
			has = term.Or(has, term.Eq(l.Object, t.this.Term))
		}
	}
	return has
}

func (t *translator) unchangedModelField(object value, f *types.Field, when *term.Term, frame string) rules.Formula {
	return rules.Formula{Parts: t.specify(func() {
		p := place{of: f.Type(), field: f, object: object, span: t.root.NameSpan}
		t.spec.guard = logic{t}.NotNull(object.Term)
		now := t.modelField(p)
		t.state = t.entry
		same := term.Implies(term.And(when, t.spec.guard), term.Eq(now.Term, t.modelField(p).Term))
		site := rules.Site{Kind: rules.FrameCondition, Span: t.root.NameSpan, Text: f.Decl.Name, Note: frame}
		t.spec.parts = append(t.spec.parts, rules.Part{Site: site, Term: same})
	})}
}

// nonNullRepresentations says that the inherited non-null model fields are so, which those who cannot see the representation assume.
func (t *translator) nonNullRepresentations() (formulas []rules.Formula) {
	if t.this.Term == nil || t.root.Inherits("helper") {
		return nil
	}
	for _, f := range t.keptModelFields(t.root.Class, rules.Frame{}) {
		if !f.IsNonNull() || len(t.program.Representation(t.root.Class, f)) == 0 {
			continue
		}
		var v value
		facts := slices.DeleteFunc(t.specify(func() {
			v = t.modelField(place{of: f.Type(), field: f, object: t.this,
				span: t.root.NameSpan})
		}), isCondition)
		site := rules.Site{Kind: rules.NullValue, Span: t.root.NameSpan, Text: f.Decl.Name, Note: "is not nullable, but its representation may be null"}
		formulas = append(formulas, rules.Formula{Parts: append(facts, rules.Part{Site: site, Term: notNull(v.Term)})})
	}
	return formulas
}
