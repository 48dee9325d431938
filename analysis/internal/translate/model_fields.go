package translate

import (
	"slices"

	"loopscope/analysis/internal/objects"
	"loopscope/analysis/internal/observers"
	"loopscope/analysis/internal/types"
	"loopscope/rules"
	"loopscope/rules/term"
)

// modelField is the representation that the owner's class selects, or an unknown function if that will not do.
func (t *translator) modelField(p place) (v value) {
	if t.spec == nil { // in the body of a model method
		t.enforce(t.specify(func() { v = t.modelField(p) }))
		return v
	}
	if u := t.unfolding; u != nil && u.own != nil && u.Field == p.field && term.Same(u.receiver.Term, p.object.Term) {
		return value{u.own, p.of}
	}
	u := use{observer: p.field, operands: []value{p.object}, result: p.of, span: p.span}
	return t.once(u, func() value { return t.expandModelField(p) })
}

func (t *translator) expandModelField(p place) (v value) {
	o, class := observers.Observer{Field: p.field}, p.object.Type.Upper().Class
	if class == nil || !class.Inherits(p.field.Class) {
		class = p.field.Class
	}
	cases, definitions := t.graph.Cases(o, class), t.graph.Definitions(o, class)
	hasDependencies := len(t.graph.Dependencies(o, class)) > 0
	isPlain := func(c observers.Case) bool {
		d := c.Definition
		return d != nil && d.Clauses[0].Keyword == "represents" && !t.graph.IsRecursive(d) &&
			t.isInSight(d, class, hasDependencies)
	}
	if !slices.ContainsFunc(cases, func(c observers.Case) bool { return !isPlain(c) }) {
		v = t.represented(p, cases)
	}
	if v.Term != nil && (t.tokens[o] == nil || t.Concrete || t.bare) {
		return v
	}
	t.keepStaticType(p.object)
	token := t.token(o, definitions, p.object, t.Abstract(p.field))
	if v.Term != nil {
		t.fact(term.Implies(t.hasOwner(p), term.Eq(token, v.Term)))
		return v
	}
	t.noteUse(token, definitions, observation{receiver: p.object, span: p.span})
	t.rely(o, class)
	t.eachCase(cases, p.object, func(d *observers.Definition, selected *term.Term, owner value) {
		if t.isInSight(d, class, hasDependencies) && t.mayUnfold(d) {
			seen := p
			seen.object = owner
			t.stateRepresentation(d, seen, term.And(t.hasOwner(p), selected), token)
		}
	})
	if t.isKeY() { // a model field that is not nullable is a part of the invariant there
		return t.readFrom(p.instance(), value{token, p.of}, false, t.onlyExisting(value{token, p.of}))
	}
	t.noteNullRepresentations(class, p.field)
	v = value{token, p.of}
	return t.readFrom(p.instance(), v, p.field.IsNonNull() && cases[len(cases)-1].Definition == nil, t.onlyExisting(v))
}

func (t *translator) hasOwner(p place) *term.Term {
	if p.field.IsStatic() {
		return term.True
	}
	return notNull(p.object.Term)
}

// represented is a model field's value by cases. It has no term if they cannot be told apart.
func (t *translator) represented(p place, cases []observers.Case) (v value) {
	isTotal := t.eachCase(cases, p.object, func(d *observers.Definition, selected *term.Term, owner value) {
		seen := p
		seen.object = owner
		t.supposing(selected, func() {
			if own := t.representation(d, seen); v.Term == nil {
				v = own
			} else {
				v = value{term.Ite(selected, own.Term, v.Term), p.of}
			}
		})
	})
	if !isTotal {
		return value{}
	}
	return v
}

// representation is the expression of a `represents`, or the predicate of a `\such_that`.
func (t *translator) representation(d *observers.Definition, p place) value {
	if len(d.Clauses) > 1 {
		t.unsupported(p.span, "the model field `%s`, which has two representations in one class", p.field.Decl.Name)
	}
	site, clause := t.where(p.span), d.Clauses[0]
	defer t.scoped()()
	t.unborn = t.unborn && term.Same(p.object.Term, orNull(t.this.Term))
	t.scope, t.this, t.bindings, t.site = clause.Scope, p.object, nil, &site
	t.keepToOneState(clause)
	if t.depth++; clause.Keyword == "such_that" {
		return boolean(t.condition(clause.Exprs[1]))
	}
	return t.as(clause.Exprs[1], p.of)
}

// stateRepresentation says what the unknown value of a model field is. A `\such_that` holds if any value meets it.
func (t *translator) stateRepresentation(d *observers.Definition, p place, selected, token *term.Term) {
	isRelation := d.Clauses[0].Keyword == "such_that"
	mark, some := len(t.spec.parts), t.bound(p.field.Decl.Name, p.of)
	body, holds := t.unfold(d, observation{receiver: p.object, span: p.span}, selected, func() *term.Term {
		if isRelation {
			t.unfolding.own = some
		}
		return t.representation(d, p).Term
	})
	if !isRelation {
		t.fact(term.Implies(term.And(selected, holds), term.Eq(token, body)))
		return
	}
	t.rewriteParts(mark, func(p rules.Part) *term.Term { return term.Instantiate(p.Term, some, token) })
	isPossible := term.And(selected, term.Forall(some, holds), satisfiable(some, body))
	t.fact(term.Implies(isPossible, term.Instantiate(body, some, token)))
}

// satisfiable says that some value meets a condition.
func satisfiable(some, condition *term.Term) *term.Term {
	if some.Sort.Base == term.Bool {
		return term.Or(term.Instantiate(condition, some, term.True), term.Instantiate(condition, some, term.False))
	}
	return term.Exists(some, condition)
}

// noteNullRepresentations names the code that may make a non-null model field null, and is not held to account for it.
func (t *translator) noteNullRepresentations(seen *types.Class, f *types.Field) {
	if !f.IsNonNull() || seen == nil || f.Class.IsLibrary() {
		return
	}
	for _, class := range t.program.Subtypes(seen) {
		for _, clause := range t.program.Representation(class, f) {
			if clause.Keyword == "represents" && t.program.IsPlainlyNonNull(clause.Exprs[1]) {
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
	if t.isKeY() { // it has dependency contracts, and no data groups
		return nil
	}
	for _, super := range class.Ancestors() {
		for _, f := range super.Fields() {
			if !f.Modifiers.Has("model") || f.IsStatic() || f.Type().Kind == types.Other || f.IsDataGroup() ||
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
		if !framed || frame.IsOpenEnded() {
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
