package translate

import (
	"slices"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/objects"
	"loopscope/analysis/internal/types"
	"loopscope/rules"
	"loopscope/rules/term"
)

// classClause translates a class's clause for an object, on a condition. The object has no term for a static one.
// An invariant is read once for each context. But a definition must learn of each use in it, and what a call in an
// invariant needs depends on the objects that are open.
func (t *translator) classClause(c types.ClassClause, object value, when *term.Term) rules.Formula {
	if c.Keyword != "invariant" || t.unfolding != nil || t.ledger.MayOwe() {
		return t.readClause(c, object, when)
	}
	key := t.readingOf(c, object, when)
	f, known := t.readings[key]
	if !known {
		before := t.unrepeatable
		if f = t.readClause(c, object, when); t.unrepeatable == before {
			t.readings[key] = f
		}
	}
	f.Parts = slices.Clone(f.Parts)
	for i := range f.Parts {
		if t.site != nil && isCondition(f.Parts[i]) {
			f.Parts[i].Site.Span = *t.site
		}
	}
	return f
}

// reading is all that the formula of an invariant depends on, but for the place at which it is reported.
type reading struct {
	clause              *ast.Clause
	object, when        term.Key
	of                  string
	state, entry        label
	accounts, building  int
	depth, ranging      int
	calls               int // that are being described around it
	innermost           *types.Method
	hasSite, spelledOut bool
	inInvariant, bare   bool
}

func (t *translator) readingOf(c types.ClassClause, object value, when *term.Term) reading {
	return reading{
		clause: c.Clause, object: orNull(object.Term).Key(), when: when.Key(),
		of:    object.Type.Erasure() + " " + object.Type.String(),
		state: t.state, entry: t.entry, accounts: t.ledger.Size(), building: len(t.constructing),
		depth: t.depth, ranging: t.ranging.length(),
		calls:   t.expanding.length + t.narrowed.length + t.activating.length,
		hasSite: t.site != nil, spelledOut: t.spelledOut, inInvariant: t.invariant, bare: t.bare,
		innermost: t.expanding.innermost,
	}
}

func (t *translator) readClause(c types.ClassClause, object value, when *term.Term) rules.Formula {
	t.info.Clause(c)
	when = term.And(when, t.useClassFact(c))
	defer t.within(t.classEnv(c, object))()
	var f rules.Formula
	gap := t.leaveOut(foreign, c.Span, func() {
		if c.Keyword == "invariant" {
			t.keepToOneState(c)
		}
		f = t.formula(rules.ClassInvariant, c.Exprs[0], when)
	})
	if gap == nil {
		return f
	}
	if c.Keyword != "invariant" {
		return onCondition(when, t.unknownTruth(gap, rules.ClassInvariant, c.Exprs[0].Span))
	}
	// An invariant is the same truth wherever it is met. Who owes it goes by its footprint, as for any other.
	gap.Truth = t.unread[c.Clause]
	f = t.unknownTruth(gap, rules.ClassInvariant, c.Exprs[0].Span)
	t.unread[c.Clause] = gap.Truth
	return onCondition(when, f)
}

// classEnv is the context of a class's clause.
func (t *translator) classEnv(c types.ClassClause, object value) env {
	inner := env{
		scope: c.Scope, this: object, spec: newSpec(), annotation: true, mode: Unbounded, state: t.state,
		entry: t.entry,
		site:  t.site, invariant: c.Keyword == "invariant", spelledOut: t.spelledOut, ranging: t.ranging,
		depth: t.depth,
	}
	if t.invariant {
		inner.depth++
	}
	if c.Scope.Class.Setting("spec_java_math", "spec_bigint_math") == "spec_java_math" {
		inner.mode = Wrapping
	}
	return inner
}

// classClauses translates a class's own and inherited clauses with a keyword; the static ones for no object.
func (t *translator) classClauses(keyword string, class *types.Class, object *term.Term) (formulas []rules.Formula) {
	for _, c := range class.Clauses(keyword) {
		if c.Modifiers.Has("static") == (object == nil) {
			formulas = append(formulas, t.classClause(c, value{object, class.This()}, term.True))
		}
	}
	return formulas
}

// libraryFacts states the invariants of the library's model for some values. No code can break them.
func (t *translator) libraryFacts(values ...value) {
	for _, v := range values {
		if v.Term == nil || v.Type.Upper().Class == nil {
			continue
		}
		for _, c := range v.Type.Upper().Class.Clauses("invariant") {
			if c.Scope.Class.IsLibrary() && !c.Modifiers.Has("static") {
				holds := t.classClause(c, v, notNull(v.Term)).Claim()
				t.fact(term.Implies(t.exists(v.Term), holds))
			}
		}
	}
}

// history is what a method's class says of its end: constraints, or for a constructor what holds initially.
func (t *translator) history(m *types.Method, receiver *term.Term) (formulas []rules.Formula) {
	if objects.IsHelperToAll(m) || m.Kind == ast.Initializer {
		return nil
	}
	mayChange := func(each *types.Method) bool { return !each.IsPure() }
	switch {
	case receiver == nil:
	case m.IsConstructor():
		formulas = t.classClauses("initially", m.Class, receiver)
	case mayChange(m) || slices.ContainsFunc(m.Overridden(), mayChange):
		formulas = t.classClauses("constraint", m.Class, receiver)
	}
	return append(formulas, t.classClauses("constraint", m.Class, nil)...)
}

// forHeirs is what the root owes as a method of each subclass that inherits it, if its receiver is of that class.
func (t *translator) forHeirs(owed func(heir *types.Class, receiver func() value) []rules.Formula) []rules.Formula {
	if t.this.Term == nil || t.root.IsPure() {
		return nil
	}
	return t.gathered(func() (formulas []rules.Formula) {
		for _, heir := range t.theory.Heirs(t.root) {
			formulas = append(formulas, owed(heir, func() value {
				return value{logic{t}.Narrowed(t.object(t.this, ""), heir), heir.This()}
			})...)
		}
		return formulas
	})
}

func (t *translator) heirsConstraints() []rules.Formula {
	if objects.IsHelperToAll(t.root) {
		return nil
	}
	return t.forHeirs(func(heir *types.Class, receiver func() value) (formulas []rules.Formula) {
		for _, c := range heir.Clauses("constraint") {
			if !c.Modifiers.Has("static") && !t.root.Class.Inherits(c.Scope.Class) && !t.root.Has("private") {
				formulas = append(formulas, t.classClause(c, receiver(), notNull(receiver().Term)))
			}
		}
		return formulas
	})
}

func orNull(object *term.Term) *term.Term {
	if object == nil {
		return term.Null
	}
	return object
}

// conjunction is the claim of formulas. Their facts go into the current annotation.
func (t *translator) conjunction(formulas []rules.Formula) *term.Term {
	holds := term.True
	for _, f := range formulas {
		t.facts(f.Parts)
		holds = term.And(holds, f.Claim())
	}
	return holds
}
