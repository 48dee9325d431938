package translate

import (
	"strings"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/jml"
	"loopscope/rules"
	"loopscope/rules/term"
)

// checkCoverage proves the method's behaviors clauses, before any precondition is assumed.
// Those of a method without a body are proved in its implementations.
func (t *translator) checkCoverage(a *activation) {
	for _, c := range a.cases {
		for _, clause := range c.clauses("behaviors") {
			owner := c.declaration.Owner
			if c.inherited && owner.HasBody() {
				continue
			}
			claim, isLocal := strings.CutPrefix(clause.Modifiers[0], "local_")
			some, atMostOne := term.False, term.True
			for _, each := range a.cases {
				other := each.declaration.Owner
				if other == owner || !isLocal && (!c.inherited || owner.Class.Inherits(other.Class)) {
					t.noteInformal(each, clause)
					t.conjunction(each.requires)
					atMostOne = term.And(atMostOne, term.Not(term.And(some, each.applies)))
					some = term.Or(some, each.applies)
				}
			}
			t.after(a, c, func() {
				part := rules.Part{Site: t.siteOf(rules.Assertion, clause.Span, ""), Term: some}
				if claim == "disjoint" {
					part.Term = atMostOne
				}
				t.emit(&rules.Prove{Formulas: []rules.Formula{{Parts: []rules.Part{part}}}})
			})
		}
	}
}

// noteInformal gives a caveat if a behaviors clause takes a precondition in words to be true.
func (t *translator) noteInformal(c *specCase, coverage *ast.Clause) {
	for _, clause := range c.clauses("requires") {
		if ast.AnyExpr(clause.Exprs[0], func(e *ast.Expr) bool { return e.Name == jml.Informal }) {
			t.caveat("does not check `behaviors " + coverage.Modifiers[0] + "` against an informal precondition" +
				t.whereabouts() + "; state it as a formula")
		}
	}
}
