package translate

import (
	"slices"
	"strings"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/observers"
	"loopscope/analysis/internal/types"
	"loopscope/rules"
	"loopscope/rules/term"
)

// What has a definition is shown to keep its value when all other locations change. That may use the dependency
// contracts of lower definitions, and those of its own height where a measure is smaller. Code is held to its
// `accessible` at each read instead.

// dependencyGoal is one definition's part in a dependency contract.
type dependencyGoal struct {
	*observers.Definition
	site      rules.Site
	selected  *term.Term
	locations *term.Term
	measure   []*term.Term
	// kept speaks of the state after the change, and of a remembered one before it.
	kept func(before label) *term.Term
}

// proveDependencies proves the class's clause that the root stands for, or a model method's `accessible`.
func (t *translator) proveDependencies(a *activation) {
	switch m := t.root; {
	case t.Concrete:
		t.result.DropsRuns = t.result.DropsRuns || m.Claim != nil || hasAccessible(m)
	case m.Claim != nil:
		t.attempt(t.proveClaim)
	case m.Has("model") && hasAccessible(m) && m.ResultType().Kind != types.Void:
		t.attempt(func() { t.proveAccessible(a) })
	}
}

func (t *translator) proveClaim() {
	clause := types.ClassClause{Clause: t.root.Claim, Scope: t.root.Scope}
	t.reportErrors(t.info.Clause(clause))
	t.meaning(clause.Exprs[0])
	if !t.isKeY() {
		t.unsupported(clause.WordSpan, "a dependency contract in OpenJML's dialect; set `dialect` to `key`")
	}
	d, _ := t.graph.DependencyOf(clause)
	goal := dependencyGoal{site: t.dependencySite(d.Exprs[0].Name, clause.Span)}
	var goals []dependencyGoal
	t.facts(t.specify(func() {
		if d.Field == nil || !d.Field.IsStatic() {
			t.fact(t.conjunction(t.invariantOf(t.this)))
		}
		goal.locations, goal.measure = t.dependencyLocations(d, t.this), t.dependencyMeasure(d, t.this)
		if d.Field == nil {
			goals = t.invariantGoals(goal)
		} else {
			goals = t.fieldGoals(d.Field, goal)
		}
	}))
	for _, goal := range goals {
		t.proveKept(goal)
	}
}

func (t *translator) dependencySite(name string, clause ast.Span) rules.Site {
	return rules.Site{
		Kind: rules.FrameCondition, Span: t.where(clause), Text: "what `" + name + "` reads",
		Note: strings.TrimSuffix(t.text(clause), ";"),
	}
}

func (t *translator) invariantGoals(goal dependencyGoal) (goals []dependencyGoal) {
	parts := t.invariantParts(t.this)
	if !parts.isWhole() {
		t.unsupported(t.root.NameSpan, "a dependency contract for a class whose superclass is not found")
	}
	for i, d := range parts.stated {
		goal.Definition, goal.selected = d, parts.tests[i]
		goal.kept = func(label) *term.Term { return t.conjunction(t.clausesOf(d, as(t.this, d.Class))) }
		goals = append(goals, goal)
	}
	return goals
}

func (t *translator) fieldGoals(f *types.Field, goal dependencyGoal) (goals []dependencyGoal) {
	cases, visited := t.graph.Cases(observers.Observer{Field: f}, t.root.Class), 0
	t.eachCase(cases, t.this, func(d *observers.Definition, selected *term.Term, owner value) {
		if f.IsStatic() {
			owner.Term = term.Null
		}
		p := place{of: f.Type(), field: f, object: owner, span: t.root.NameSpan}
		goal.Definition, goal.selected, visited = d, selected, visited+1
		goal.kept = func(before label) *term.Term {
			return t.isUnchanged(before, func() value { return t.modelField(p) })
		}
		goals = append(goals, goal)
	})
	if visited < len(slices.DeleteFunc(cases, func(c observers.Case) bool { return c.Definition == nil })) {
		t.unsupported(t.root.NameSpan, "a dependency contract for a class whose superclass is not found")
	}
	return goals
}

func (t *translator) isUnchanged(before label, read func() value) *term.Term {
	now := read()
	defer t.scoped()()
	t.state = before
	return sameValue(now, read())
}

func sameValue(a, b value) *term.Term {
	if a.Type.Kind == types.LocSet {
		return term.SameMembers(a.Term, b.Term)
	}
	return term.Eq(a.Term, b.Term)
}

func (t *translator) proveAccessible(a *activation) {
	m := t.root
	c := callOf(m, observation{a.receiver, a.args, m.NameSpan})
	goal := dependencyGoal{Definition: t.graph.Body(m), selected: term.True, measure: t.measure}
	goal.site = rules.Site{Kind: rules.FrameCondition, Span: m.NameSpan, Text: "what `" + m.Name + "` reads"}
	goal.kept = func(before label) *term.Term { return t.isUnchanged(before, func() value { return t.apply(c) }) }
	for _, each := range a.cases {
		f, isFramed := t.caseFrame(a, each, "accessible", term.True)
		if isFramed {
			goal.selected, goal.locations, goal.site.Note = each.applies, f.Set(), f.Text
			t.proveKept(goal)
		}
	}
}

// proveKept takes a side road, on which everything changes but the goal's locations.
func (t *translator) proveKept(goal dependencyGoal) {
	t.branch(term.And(t.arbitrary("aside", booleanType).Term, goal.selected), func() {
		before := t.remember()
		written := term.SetMinus(term.AllLocations, inState(before, goal.locations))
		t.emit(&rules.Havoc{Frame: rules.Frame{Computed: written}, Site: goal.site})
		t.forgetDerived()
		t.assumeAll(func() []*term.Term {
			return t.persisted(before, written, func(p persistence, at instance) *term.Term {
				return t.comesBefore(p, at, goal, before)
			})
		})
		var kept *term.Term
		t.facts(t.specify(func() { kept = goal.kept(before) }))
		t.emit(&rules.Check{Site: goal.site, Goal: kept}, &rules.Assume{Fact: term.False, Ground: rules.Given})
	}, nil)
}

// comesBefore says that a contract's instance is proved without the goal.
func (t *translator) comesBefore(p persistence, at instance, goal dependencyGoal, before label) *term.Term {
	holds, height := term.True, t.graph.Height(goal.Definition)
	var measure []*term.Term
	for _, each := range goal.measure {
		measure = append(measure, inState(before, each))
	}
	for _, d := range p.definitions {
		isEarlier := term.Truth(t.graph.Height(d) < height)
		if t.graph.Height(d) == height {
			isEarlier = smaller(at.measure(), measure)
		}
		if at.receiver.Term != nil && !isEarlier.IsTrue() {
			isEarlier = term.Implies(orTrue(t.isInstance(at.receiver, d.Class)), isEarlier)
		}
		holds = term.And(holds, isEarlier)
	}
	return holds
}

// checkCalleeReads holds what a call may read to the root's `accessible`.
func (t *translator) checkCalleeReads(c *invocation, a *activation) {
	if len(t.readable) == 0 || c.method.Has("model") && t.annotation || len(t.readsOf(c.call())) == 0 {
		return
	}
	if !hasAccessible(c.method) {
		t.unsupported(c.expr.Span, "a call under `accessible` of a method that does not say what it reads")
	}
	read := t.accessibleIn(a)
	for _, f := range t.readable {
		old := term.Intersect(read, term.OlderThan(f.since))
		t.emit(&rules.Check{Site: t.siteOf(rules.FrameCondition, c.expr.Span, f.Text), Goal: term.Subset(old, f.Set())})
	}
}
