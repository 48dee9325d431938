package translate

import (
	"slices"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/objects"
	"loopscope/rules"
	"loopscope/rules/term"
)

// What KeY reads into a contract that OpenJML does not.

// ownDefaults notes what the root's cases mean by the clauses that they leave out, and by `strictly`.
func (t *translator) ownDefaults(a *activation) {
	if !t.isKeY() {
		return
	}
	t.createsNothing = term.False
	for _, c := range a.cases {
		if c.isExceptional() && len(c.clauses("signals_only")) == 0 {
			t.named = append(t.named, namedException{t.program.Lang("RuntimeException"), c.applies})
		}
		if t.root.Inherits("strictly_pure") || slices.ContainsFunc(c.clauses("assignable"), isStrictlyNothing) {
			t.createsNothing = term.Or(t.createsNothing, c.applies)
		}
		t.endsByDefault = t.endsByDefault || t.root.HasContract() && len(c.clauses("diverges")) == 0
	}
}

func isStrictlyNothing(frame *ast.Clause) bool {
	return len(frame.Exprs) == 1 && frame.Exprs[0].Name == `\strictly_nothing`
}

// checkCreation fails a `new` in a method that must leave the heap exactly as it is. No caller relies on that.
func (t *translator) checkCreation(e *ast.Expr) {
	if t.createsNothing != nil && !t.createsNothing.IsFalse() && !t.annotation && t.method == t.root && t.depth == 0 {
		site := t.siteOf(rules.FrameCondition, e.Span, `\strictly_nothing`)
		t.emit(&rules.Check{Site: site, Goal: term.Not(t.createsNothing)})
	}
}

// noteUnmeasured says that KeY's `diverges false` is not shown of a loop or a recursion.
func (t *translator) noteUnmeasured(what, clause string) {
	t.caveat("takes " + what + " in " + objects.Name(t.root) + " to end, as KeY's contracts say by default; give it `" +
		clause + "`, or write `diverges true`")
}
