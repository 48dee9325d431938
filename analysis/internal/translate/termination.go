package translate

import (
	"slices"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/index"
	"loopscope/analysis/internal/objects"
	"loopscope/analysis/internal/types"
	"loopscope/rules"
	"loopscope/rules/term"
)

// proofs tells package purity what the proofs of other methods establish.
type proofs struct{ t *translator }

func (p proofs) IsVerified(m *types.Method) bool { return m == p.t.root || p.t.theory.HasVerdict(m) }

func (p proofs) Wraps(m *types.Method) bool { return p.t.modeOf(m, true) == Wrapping }

// withoutVariant fails a contract that says that the method ends, unless the loop counts.
func (t *translator) withoutVariant(s *ast.Stmt, l *rules.Loop) {
	if t.endsByDefault && !l.Unwind && !t.purity.LoopEnds(s, t.method) {
		t.noteUnmeasured("a loop", "decreases")
	}
	if t.mustEnd != nil && !t.Concrete && !t.purity.LoopEnds(s, t.method) { // no run can show that
		site := t.siteOf(rules.VariantDecreases, ast.Span{Start: s.Span.Start, End: s.Span.Start + len("do")}, "")
		site.Text = "the loop has no `decreases` clause, but `diverges` says that the method ends"
		l.Init = append(l.Init, &rules.Source{Meaning: &rules.Check{Site: site, Goal: term.Not(t.mustEnd)}})
	}
}

// checkInheritedMeasures holds the root's measure to those by which the callers of an overridden method judge it.
func (t *translator) checkInheritedMeasures(a *activation) {
	if t.measure == nil || t.Concrete { // no run can show that
		return
	}
	for _, overridden := range t.root.Overridden() {
		seen := *a
		seen.cases = slices.DeleteFunc(slices.Clone(a.cases), func(c *specCase) bool {
			return c.declaration.Owner != overridden
		})
		inherited := t.measureOf(&seen)
		if inherited == nil {
			continue
		}
		same := term.Truth(len(inherited) == len(t.measure))
		for i := range min(len(inherited), len(t.measure)) {
			same = term.And(same, term.Eq(t.measure[i], inherited[i]))
		}
		site := t.siteOf(rules.VariantDecreases, t.root.NameSpan, "it may exceed that of "+objects.Name(overridden))
		site.Text = "measured_by"
		t.emit(&rules.Check{Site: site, Goal: term.Or(same, smaller(t.measure, inherited))})
	}
}

// checkTermination holds a call to the root's `measured_by` and `diverges`.
func (t *translator) checkTermination(c *invocation, a *activation) {
	if t.endsByDefault && t.measure == nil && c.method == t.root && !t.purity.Ends(c.call()) {
		t.noteUnmeasured("the recursion", "measured_by")
	}
	if t.measure == nil && t.mustEnd == nil {
		return
	}
	recursive := t.mayRunRoot(c)
	site := t.siteOf(rules.VariantDecreases, c.expr.Span, "")
	if recursive && t.measure != nil {
		measured := site
		measured.Note = "measured_by"
		t.emit(&rules.Check{Site: measured, Goal: smaller(t.measureOf(a), t.measure)})
	}
	// The root's own loops and calls are checked where they stand.
	isInductive := c.method == t.root && t.measure != nil && len(t.program.Targets(c.call())) == 1
	if t.mustEnd != nil && !t.Concrete && !isInductive && !t.ends(c.call()) {
		site.Text += " is not known to end, but `diverges` says that the method does"
		t.emit(&rules.Check{Site: site, Goal: term.Not(t.mustEnd)})
	}
}

// ends reports whether a call is shown to come back, or else taken to.
func (t *translator) ends(call index.Call) bool {
	facts, ends := t.factsOf(call), t.purity.Ends(call)
	if ends {
		t.noteUnseen(facts)
	}
	return ends
}

// mayRunRoot reports whether a call's meaning may rest on the method under proof.
func (t *translator) mayRunRoot(c *invocation) bool {
	return t.factsOf(c.call()).RestsOn(t.root) || t.spec != nil && t.restsOn(c.call(), t.root)
}

// restsOn reports whether a call's contract may rest on a function's through a model field or an invariant.
func (t *translator) restsOn(call index.Call, m *types.Method) bool {
	return !call.Method.Class.IsLibrary() && t.hasObservers() && t.graph.RestsOn(t.graph.Targets(call), m)
}

// hasObservers reports whether the graph of definitions may know more than that of calls.
func (t *translator) hasObservers() bool {
	return t.isKeY() || t.program.HasRepresentations()
}

// mayNotEnd reports whether evaluating an expression may never come back.
func (t *translator) mayNotEnd(e *ast.Expr) bool {
	uses := t.program.UsesOf(false, e)
	for _, call := range uses.Calls {
		if !t.ends(call) {
			return true
		}
	}
	return len(uses.Loops) > 0
}
