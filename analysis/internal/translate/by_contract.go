package translate

import (
	"cmp"
	"slices"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/objects"
	"loopscope/analysis/internal/types"
	"loopscope/rules"
	"loopscope/rules/term"
)

// ask is an obligation of the caller's.
func (t *translator) ask(c *invocation, text string, holds *term.Term) {
	text = t.inUsersWords(c, text)
	site := rules.Site{Kind: rules.Precondition, Span: t.where(c.expr.Span), Text: text, Note: c.method.Name, Fatal: c.method.Class.IsLibrary()}
	site.Origin = t.originOf(c.expr.Span)
	site.Throws = c.refuses && !t.annotation
	t.emit(&rules.Check{Site: site, Goal: holds})
}

func (t *translator) askAll(c *invocation, formulas []rules.Formula) {
	for _, f := range formulas {
		for _, part := range f.Parts {
			if !isCondition(part) {
				t.fact(part.Term)
			} else if part.Site.Kind != rules.WellDefined {
				t.ask(c, part.Site.Text, part.Term)
			}
		}
	}
}

func (t *translator) typedArguments(c *invocation) {
	if t.Kept.OnTrial && c.method.IsPlain() { // the JVM makes no such check
		return
	}
	for i, arg := range c.args {
		if c.method.ParamIsNonNull(i) {
			t.throwIfExpected(c, arg)
			t.ask(c, c.method.ParamName(i)+" != null", notNull(arg.Term))
			if areSet := t.paramElementsAreSet(c.method, i, arg); !areSet.IsTrue() {
				t.ask(c, `\nonnullelements(`+c.method.ParamName(i)+")", areSet)
			}
		} else if t.annotation && arg.Type.IsIntegral() {
			t.ask(c, c.method.ParamName(i)+" fits in "+arg.Type.Name, t.RangeOf(arg.Type).Contains(arg.Term))
		}
	}
}

// beforeCall proves what the callee assumes.
func (t *translator) beforeCall(c *invocation) *activation {
	m, site := c.method, t.where(c.expr.Span)
	t.keepToElements(c)
	t.admit(c)
	t.askForInvariant(c)
	entry := t.remember()
	t.libraryFacts(append([]value{existing(m, c.receiver)}, c.args...)...)
	receiver := c.receiver
	if c.super { // the queries in its contract are still this class's
		receiver.Type = t.meaning(c.expr.X).Instance.This()
	}
	a := t.activate(m, receiver, c.args, entry, &site, false)
	if m.Class.IsLibrary() {
		t.keepToDescribed(a)
		mayReturn := func(each *specCase) bool { return each.Behavior == "behavior" }
		c.refuses = len(t.handlers) == 0 && slices.ContainsFunc(a.cases, (*specCase).isExceptional) &&
			!slices.ContainsFunc(a.cases, mayReturn)
		defer func() { c.refuses = false }()
		if !t.throwsOnPurpose(c) {
			t.dropUnexpected(a)
		}
		t.noteListedExceptions(c, a)
	}
	if len(a.cases) == 1 {
		t.askAll(c, a.cases[0].requires)
	} else {
		for _, each := range a.cases {
			t.conjunction(each.requires)
		}
		t.ask(c, anyCase(a), a.precondition())
	}
	t.nameCases(a)
	return a
}

// dropUnexpected treats a library's exceptions as implicit ones: failures, unless they are caught or named.
func (t *translator) dropUnexpected(a *activation) {
	kept := slices.DeleteFunc(slices.Clone(a.cases), func(c *specCase) bool {
		for _, clause := range c.clauses("signals_only") {
			for _, written := range clause.Types {
				if !t.expected(t.info.Type(written)).IsFalse() {
					return false
				}
			}
		}
		mayReturn := c.Behavior == "behavior" && a.method.Class.IsEmbedded()
		if mayReturn && t.Concrete { // the JDK need not fail there
			t.conjunction(c.requires)
			t.branch(c.applies, t.noRealRun, nil)
		}
		return c.isExceptional() || mayReturn
	})
	if len(kept) > 0 {
		a.cases = kept
	}
}

func (t *translator) byContract(c *invocation) value {
	m := c.method
	a := t.beforeCall(c)
	t.skipCallbacks(c)
	t.noteCallbacks(c)
	t.checkTermination(c, a)
	t.checkCalleeReads(c, a)
	t.writeFrame(c, a)
	t.mayFailOutside(c)
	site := t.where(c.expr.Span)
	history := func(receiver, result value) []rules.Formula {
		defer t.scoped()()
		t.site, t.entry = &site, a.base.entry
		if !m.IsPure() || m.IsConstructor() {
			t.libraryFacts(append([]value{receiver}, c.args...)...)
		}
		t.libraryFacts(result)
		if m.IsConstructor() && receiver.Term == nil {
			return t.history(m, nil)
		}
		return append(t.history(m, receiver.Term), t.ensuredInvariant(m, receiver)...)
	}
	mustThrow, cannotThrow := term.False, term.False
	for _, each := range a.cases {
		if each.isExceptional() {
			mustThrow = term.Or(mustThrow, each.applies)
		} else if !t.mayThrow(each) {
			cannotThrow = term.Or(cannotThrow, each.applies)
		}
	}
	if t.derives() && t.formatSuits(c) {
		cannotThrow = term.True
	}
	if slices.ContainsFunc(a.cases, t.mayThrow) {
		throws := term.Or(mustThrow, term.And(term.Not(cannotThrow), t.arbitrary("throws", booleanType).Term))
		t.branch(throws, func() {
			exception := t.someException(t.program.Lang("Throwable"))
			t.promise(append(t.exceptionalPostconditions(a, exception), history(existing(m, c.receiver), value{})...),
				rules.Promised)
			t.throw(exception.Term, c.expr.Span)
		}, nil)
	}
	if m.IsConstructor() {
		t.constructed(c)
	}
	result := t.deriveAfter(c, func() value {
		result := t.resultOf(c, a)
		var mustReturn ast.Span
		if !m.Class.IsEmbedded() && !slices.ContainsFunc(a.cases, t.mayThrow) {
			mustReturn = site
		}
		promised := append(t.postconditions(a, result), history(c.receiver, result)...)
		t.promiseAt(mustReturn, promised, rules.Promised)
		t.assumeFreeInvariants(m, c.receiver, rules.Promised)
		t.endUnlessReturns(promised)
		return result
	})
	if result.Term == nil {
		return value{term.True, c.result}
	}
	return result
}

// constructed takes an object from the constructor that has run on it by its contract.
func (t *translator) constructed(c *invocation) {
	switch {
	case c.expr.Kind == ast.Call:
		t.ledger.Established(t.object(c.receiver, "this"), c.method)
	case objects.IsHelper(c.method):
		t.ledger.Made(t.object(c.receiver, "the new "+c.receiver.Type.String()))
	default:
		t.keep(c.receiver, c.receiver.Term)
	}
}

// resultOf names a call's result. A pure method's is the value that the same call has in an annotation.
func (t *translator) resultOf(c *invocation, a *activation) value {
	m := c.method
	if c.result.Kind == types.Void {
		return value{}
	}
	result := t.arbitrary(m.Name+"(…)", c.result)
	if m.Has("model") {
		result.Decl.Range = term.Range{}
		result.Term = term.Var(result.Decl)
	}
	if t.fact(t.wellTyped(result)); m.ResultIsNonNull() {
		t.fact(term.And(notNull(result.Term), t.resultElementsAreSet(m, result)))
	}
	if !m.Class.IsLibrary() && !m.Has("model") {
		t.fact(t.unheld(result))
	}
	if !t.isPure(c) {
		return result
	}
	if definition, in := t.definitionOf(a); definition != nil && in.applies.IsTrue() {
		var defined value
		t.facts(t.definitionParts(a, in, func() { defined = t.as(definition, c.result) }))
		if defined.Term != nil && (t.Concrete || !c.result.IsReference()) {
			t.fact(term.Eq(result.Term, defined.Term)) // it has its type's range
			t.emit(&rules.Assign{Variable: result.Term, Value: defined.Term})
		}
		if defined.Term != nil && !hasOtherContracts(m) {
			return result
		}
	}
	t.agree(c, result)
	return result
}

// writeFrame forgets what the callee may write: the frame of the first case that applies and has one.
func (t *translator) writeFrame(c *invocation, a *activation) {
	m := c.method
	var frame rules.Frame
	if !t.isPure(c) {
		unframed, allFramed := term.True, true
		for _, each := range a.cases {
			f, framed := t.caseFrame(a, each, "assignable", term.And(unframed, each.applies))
			if !framed || f.Everything != nil {
				allFramed = false
				continue
			}
			if f.Computed != nil {
				frame.Computed = term.SetUnion(cmp.Or(frame.Computed, term.NoLocations), f.Computed)
			}
			frame.Locations, unframed = append(frame.Locations, f.Locations...), term.And(unframed, term.Not(each.applies))
		}
		if !allFramed && !unframed.IsFalse() && (!m.IsConstructor() || !m.HasBody() || t.summary(m).Writes) {
			frame.Everything = unframed
		}
	}
	if m.IsConstructor() {
		// Nothing is known yet of the new object's fields, so they need no forgetting.
		frame.Locations = slices.DeleteFunc(frame.Locations, func(l rules.Location) bool {
			return term.Same(l.Object, c.receiver.Term) && !slices.ContainsFunc(t.Fields, func(f *types.Field) bool {
				return t.Field(f) == l.Heap && !m.Class.Inherits(f.Class)
			})
		})
		if c.expr.Kind == ast.Call {
			frame.Locations = append(frame.Locations, t.referenceFields(m.Class, c.receiver.Term)...)
		}
	}
	defer t.handOver(c, frame)()
	isQuiet := !frame.IsOpenEnded() && len(frame.Locations) == 0 &&
		(m.Class.IsLibrary() || t.factsOf(c.call()).Deterministic)
	if isQuiet && t.isKeY() && !m.Class.IsLibrary() && !t.factsOf(c.call()).Creates &&
		(c.exact || !c.result.IsReference()) {
		return
	}
	defer t.assumeAll(t.changing(frame))
	if t.emit(&rules.Havoc{Frame: frame, Site: t.writeSite(c.expr.Span)}); isQuiet {
		return
	}
	t.forgetAfterCall()
	if !frame.IsOpenEnded() && existing(m, c.receiver).Term != nil {
		for _, f := range t.keptModelFields(m.Class, frame) {
			if t.HasAbstract(f) && (!c.super || t.theory.AnswersForModel(m, f)) {
				heap := t.Abstract(f)
				before := term.Select(term.At(a.base.entry.name, heap), c.receiver.Term)
				t.fact(term.Eq(term.Select(heap, c.receiver.Term), before))
			}
		}
	}
}
