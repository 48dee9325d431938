package translate

import (
	"strings"

	"loopscope/rules"
	"loopscope/rules/term"
)

// checkCoverage proves the method's behaviors clauses, before any precondition is assumed.
func (t *translator) checkCoverage(a *activation) {
	for _, c := range a.cases {
		for _, clause := range c.clauses("behaviors") {
			if c.inherited {
				continue
			}
			claim, isLocal := strings.CutPrefix(clause.Modifiers[0], "local_")
			some, atMostOne := term.False, term.True
			for _, each := range a.cases {
				if !isLocal || !each.inherited {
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
