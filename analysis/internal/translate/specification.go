package translate

import (
	"slices"

	"loopscope/analysis/internal/arithmetic"
	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/jml"
	"loopscope/analysis/internal/types"
	"loopscope/rules"
	"loopscope/rules/term"
)

// specState gathers the side conditions and facts of the annotation that is being translated.
type specState struct {
	parts        []rules.Part
	places       map[term.Key]int  // where each part was put
	guard        *term.Term        // the condition on which the current subexpression is evaluated
	guarded      map[term.Key]bool // the facts that hold only on that condition
	asksNothing  bool              // the current subexpression has a value even where it is not well-defined
	precondition bool
	kind         rules.Kind // of the clause, if it is a predicate
}

func newSpec() *specState { return &specState{guard: term.True} }

func isCondition(p rules.Part) bool { return p.Site.Kind != "" }

// factWhereEvaluated states what holds on a condition, and only where the current subexpression is evaluated.
func (t *translator) factWhereEvaluated(when, holds *term.Term) {
	if t.spec == nil {
		t.fact(term.Implies(when, holds))
		return
	}
	if t.spec.guarded == nil {
		t.spec.guarded = map[term.Key]bool{}
	}
	holds = term.Implies(t.spec.guard, term.Implies(when, holds))
	t.spec.guarded[holds.Key()] = true
	t.fact(holds)
}

// specify runs body as an annotation, and returns its parts.
func (t *translator) specify(body func()) []rules.Part {
	inner := t.env
	inner.spec, inner.annotation = newSpec(), true
	if t.spec == nil && t.method != nil {
		inner.mode = t.modeOf(t.method, false)
	}
	defer t.within(inner)()
	defer func(outer bool) { t.specifying = outer }(t.specifying)
	isOutermost := !t.specifying
	t.specifying = true
	if body(); isOutermost {
		t.openBundles()
	}
	return t.spec.parts
}

// claim adds the conjuncts of a predicate to the current annotation's parts.
func (t *translator) claim(kind rules.Kind, e *ast.Expr) {
	for _, conjunct := range ast.Conjuncts(e) {
		holds := term.Implies(t.spec.guard, t.condition(conjunct))
		site := t.siteOf(kind, conjunct.Span, "")
		if conjunct.IsImplied() {
			site.Text = conjunct.Name + "(" + site.Text + ")"
		}
		t.spec.parts = append(t.spec.parts, rules.Part{Site: site, Term: holds})
	}
}

// formula translates a predicate that applies on a condition.
func (t *translator) formula(kind rules.Kind, e *ast.Expr, when *term.Term) rules.Formula {
	defer t.recollect()()
	return rules.Formula{Text: t.text(e.Span), Parts: t.specify(func() {
		t.spec.guard, t.spec.precondition = when, kind == rules.Precondition
		t.spec.kind = kind
		t.claim(kind, e)
	})}
}

// enforce emits parts in order: facts are assumed and conditions checked.
func (t *translator) enforce(parts []rules.Part) {
	for _, part := range parts {
		if isCondition(part) {
			t.emit(&rules.Check{Site: part.Site, Goal: part.Term})
		} else {
			t.emit(&rules.Assume{Fact: part.Term, Ground: rules.Given})
		}
	}
}

// facts states the facts among parts, in code or in an annotation.
func (t *translator) facts(parts []rules.Part) {
	for _, part := range parts {
		if !isCondition(part) {
			t.fact(part.Term)
		}
	}
}

// promise assumes clauses that are proved elsewhere.
func (t *translator) promise(formulas []rules.Formula, ground rules.Ground) {
	t.promiseAt(ast.Span{}, formulas, ground)
}

// promiseAt marks the promise with its call, so that one which cannot be kept is noticed. `ensures false` means it.
func (t *translator) promiseAt(call ast.Span, formulas []rules.Formula, ground rules.Ground) {
	for _, f := range formulas {
		t.facts(f.Parts)
		promised := &rules.Assume{Fact: f.Claim(), Ground: ground}
		if !promised.Fact.IsConst() {
			promised.Span = call
		}
		t.emit(promised)
	}
}

func (t *translator) bound(name string, of *types.Type) *term.Term {
	return term.Bound(&term.Decl{ID: t.numbered(name), Display: name, Sort: arithmetic.SortOf(of)})
}

func (t *translator) specOnly(e *ast.Expr) (v value) {
	switch {
	case t.spec == nil: // in the body of a model method
		t.enforce(t.specify(func() { v = t.specOnly(e) }))
		return v
	case e.Kind == ast.AllFields, e.Kind == ast.Slice:
		return locationSet(t.setOf(e))
	case e.Kind == ast.Quantifier:
		defer t.scoped()()
		return t.quantifier(e)
	case e.Kind == ast.Let:
		defer t.scoped()()
		t.let(e.Vars)
		return t.expression(e.X)
	}
	return t.builtin(e)
}

func (t *translator) let(variables []*ast.Variable) {
	for _, v := range variables {
		of := t.modelled(t.info.Local(v).Type, v.Span)
		switch {
		case v.Init == nil:
			t.wrong(v.NameSpan, "`%s` needs a value", v.Name)
		case v.Init.Kind == ast.Call && v.Init.Name == "clone" && v.Init.X != nil && of.Kind == types.Array:
			t.bind(v, t.arrayCopy(v.Init.X))
		default:
			t.bind(v, t.converted(v.Init))
		}
	}
}

// arrayCopy is an array's present elements as a value, which later writes leave alone.
func (t *translator) arrayCopy(e *ast.Expr) value {
	array := t.expression(e)
	if array.Type.Kind != types.Array {
		t.wrong(e.Span, "`%s` is not an array", t.text(e.Span))
	}
	t.dereference(array, e)
	of := &types.Type{Kind: types.Table, Name: "copy of an array", Elem: array.Type.Elem}
	t.copyLengths[of] = t.lengthOf(array.Term)
	return value{t.read(t.Elements(of.Elem), array.Term), of}
}

func (t *translator) builtin(e *ast.Expr) value {
	available := func(v value, where string) value {
		if v.Term == nil {
			t.wrong(e.Span, "`%s` can stand only %s", e.Name, where)
		}
		return v
	}
	switch e.Name {
	case `\result`:
		return available(t.outcome, "in the postcondition of a method with a result")
	case `\exception`:
		return available(t.thrown, "in a signals clause")
	case `\count`, `\index`:
		return available(value{t.count, intType}, "in a loop or its annotations")
	case `\values`:
		return available(value{t.visited, seqType}, "in an enhanced for or its annotations")
	case `\inv`:
		return boolean(t.invariantHolds(available(t.this, "where `this` can")))
	case `\static_invariant_for`:
		return boolean(t.staticInvariant(e))
	case `\before`:
		return t.before(e)
	case `\at`:
		return t.atHeap(e)
	case `\old`, `\pre`:
		return t.old(e)
	case `\java_math`, `\safe_math`, `\bigint_math`:
		defer t.scoped()()
		t.mode = map[string]Arithmetic{`\java_math`: Wrapping, `\safe_math`: Checked, `\bigint_math`: Unbounded}[e.Name]
		return t.expression(t.soleArgument(e))
	case `\not_assigned`, `\only_assigned`:
		return boolean(t.assignedAtMost(e))
	case `\is_initialized`:
		return t.isInitialized(e)
	case jml.Informal:
		return t.informal(e)
	case `\fresh`, `\nonnullelements`, `\invariant_for`, `\invariant_free_for`, `\not_modified`:
		if len(e.Args) == 2 && e.Name == `\fresh` && t.info.Of(e.Args[1]) == nil {
			return boolean(t.freshSince(e.Args[0], e.Args[1].Name))
		}
		holds := term.True
		for _, arg := range e.Args {
			holds = term.And(holds, t.predicate(e.Name, arg))
		}
		return boolean(holds)
	}
	if v, isKnown := t.setWord(e); isKnown {
		return v
	}
	t.unsupported(e.Span, "`%s`", e.Name)
	return value{}
}

func (t *translator) soleArgument(e *ast.Expr) *ast.Expr {
	if len(e.Args) != 1 {
		t.wrong(e.Span, "`%s` takes one expression in parentheses", e.Name)
	}
	return e.Args[0]
}

func (t *translator) predicate(name string, arg *ast.Expr) *term.Term {
	if name == `\not_modified` {
		now := t.expression(arg)
		if now.Type.IsReference() && len(t.creatorsOf(now.Term)) > 0 {
			t.unsupported(arg.Span, "comparing objects that an annotation creates")
		}
		defer t.scoped()()
		if t.enterOld(); now.Type.Kind == types.LocSet {
			return term.SameMembers(now.Term, t.oldValue(arg).Term)
		}
		return term.Eq(now.Term, t.oldValue(arg).Term)
	}
	v := t.expression(arg)
	if v.Type.Kind == types.LocSet {
		return t.isFresh(v.Term)
	}
	if !v.Type.IsReference() {
		t.wrong(arg.Span, "`%s` needs a reference, but `%s` is a %s", name, t.text(arg.Span), v.Type)
	}
	switch name {
	case `\invariant_for`:
		t.dereference(v, arg)
		return t.invariantHolds(v)
	case `\invariant_free_for`:
		t.dereference(v, arg)
		return t.freeInvariantsHold(v, arg)
	case `\nonnullelements`:
		return t.nonNullElements(v, arg)
	}
	if t.function && t.outcome.Term != nil {
		return term.And(notNull(v.Term), t.createdByFunction(v))
	}
	isNew := term.Le(term.At(t.entry.name, t.Alloc), v.Term)
	if t.oldIsStart() {
		isNew = term.Le(term.At(t.began.name, t.Alloc), v.Term)
	} else if t.method != nil && t.method.IsConstructor() { // a caller allocates the object before the call
		isNew = term.Or(isNew, term.Eq(v.Term, t.this.Term))
	}
	return term.And(notNull(v.Term), isNew, t.exists(v.Term))
}

// createdByFunction is an unknown truth for each use: a function's result lies outside the heap that is spoken of.
func (t *translator) createdByFunction(v value) *term.Term {
	operands := []*term.Term{v.Term, orNull(t.this.Term)}
	for b := t.bindings; b != nil; b = b.outer {
		if b.symbol != nil {
			operands = append(operands, b.value.Term)
		}
	}
	return term.Apply(&term.Decl{ID: t.unique("fresh"), Display: `\fresh`}, operands...)
}

func (t *translator) nonNullElements(v value, arg *ast.Expr) *term.Term {
	if v.Type.Kind != types.Array {
		t.unsupported(arg.Span, "`\\nonnullelements` of something that is not an array")
	}
	if !v.Type.Elem.IsReference() {
		return notNull(v.Term)
	}
	k, mark := t.bound("k", bigintType), len(t.spec.parts)
	element := t.element(v, k)
	holds := notNull(element.Term)
	if element.Type.Kind == types.Array {
		holds = t.nonNullElements(element, arg)
	}
	t.generalize(mark, k)
	return term.And(notNull(v.Term), term.Forall(k, term.Implies(term.And(term.Le(zero, k), term.Lt(k, t.lengthOf(v.Term))), holds)))
}

// generalize closes the parts since mark over bound variables that go out of scope.
func (t *translator) generalize(mark int, variables ...*term.Term) {
	o := t.newOpener()
	t.rewriteParts(mark, func(part rules.Part) *term.Term {
		if !isCondition(part) && !t.spec.guarded[part.Term.Key()] {
			return o.closedOver(part.Term, variables)
		}
		for _, variable := range slices.Backward(variables) {
			if part.Site.Kind == rules.WellDefined {
				part.Term = withoutConstantBounds(part.Term, variable)
			}
			part.Term = term.Forall(variable, part.Term)
		}
		return part.Term
	})
}

// withoutConstantBounds makes "0 <= k ==> a != null" the stronger "a != null", which needs no quantifier.
func withoutConstantBounds(condition, variable *term.Term) *term.Term {
	if condition.Op != term.OpImplies || condition.Args[1].Mentions(variable) {
		return condition
	}
	from, below, rest := term.Limits(variable, condition.Args[0])
	if slices.ContainsFunc(append(from, below...), func(limit *term.Term) bool { return !limit.IsConst() }) || term.And(rest...).Mentions(variable) {
		return condition
	}
	return term.Implies(term.And(rest...), condition.Args[1])
}

// specStatement translates a JML statement.
func (t *translator) specStatement(c *ast.Clause) {
	defer t.scoped()()
	t.annotation = true
	if t.Concrete && t.depth > 0 && c.Keyword != "set" && c.Keyword != "assume" {
		return
	}
	switch c.Keyword {
	case "assert":
		t.enforce(t.formula(rules.Assertion, c.Exprs[0], term.True).Parts)
	case "check":
		t.emit(&rules.Prove{Formulas: []rules.Formula{t.formula(rules.Assertion, c.Exprs[0], term.True)}})
	case "assume":
		f := t.formula(rules.Assertion, c.Exprs[0], term.True)
		t.facts(f.Parts)
		t.emit(&rules.Assume{Fact: f.Claim(), Ground: rules.Supposed, Span: t.where(c.Span)})
		t.caveat("rests on `assume`: " + t.quoted(c.Exprs[0].Span) + "; make it an `assert` or a precondition")
	case "halt":
		t.emit(&rules.Assume{Fact: term.False, Ground: rules.Promised})
		t.caveat("checks nothing after `halt`; remove it")
	case "unreachable":
		t.emit(&rules.Check{Site: t.siteOf(rules.Assertion, c.WordSpan, ""), Goal: term.False})
	case "set", "use":
		t.setGhost(c.Exprs[0])
	case "show":
		show := &rules.Observe{}
		t.facts(t.specify(func() {
			for _, e := range c.Exprs {
				show.Names, show.Values = append(show.Names, t.text(e.Span)), append(show.Values, t.expression(e).Term)
			}
		}))
		t.emit(show)
	case "reachable":
		t.emit(&rules.Assume{Fact: term.True, Ground: rules.Expected, Span: t.where(c.WordSpan)})
	case "split":
	default:
		t.unsupported(c.WordSpan, "the statement `%s`", c.Word)
	}
}
