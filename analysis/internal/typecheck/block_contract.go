package typecheck

import (
	"slices"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/types"
)

// The labels at the start of a statement with a contract, which no annotation can spell: that of \before, and that
// of \old where it means the same.
const (
	statementStart = "the start"
	statementOld   = "the old state"
)

// contracted checks statements with their contract, and gives the place after them.
func (c *checker) contracted(s *ast.Stmt) *checker {
	contract := s.Contract
	labels := []string{statementStart}
	if contract.OldIsStart(c.World.Language.KeY) {
		labels = append(labels, statementOld)
	}
	after := c.statements(s.List, s.Span)
	var declared []*Local
	for b := after.names; b != c.names && b != nil; b = b.outer {
		if b.local != nil {
			declared = append(declared, b.local)
		}
	}
	slices.Reverse(declared)
	start := c.inFormula()
	if contract.Loop != nil {
		start = c.loops[contract.Loop]
	}
	start = start.labelled(labels...)
	start.with(declared...).returning().mark(contract.Span)
	seen := map[*ast.Clause]bool{}
	for _, each := range contract.Cases {
		start.statementCase(each, declared, seen)
	}
	return after
}

// statementCase checks the clauses that it shares with no earlier one. A postcondition sees what is declared.
func (c *checker) statementCase(each *ast.Case, declared []*Local, seen map[*ast.Clause]bool) {
	for _, clause := range each.Clauses {
		if !seen[clause] {
			seen[clause] = true
			c.statementClause(clause, declared)
		}
		if clause.Keyword == "old" {
			for _, v := range clause.Vars {
				c = c.with(c.locals[v])
			}
			c.mark(ast.Span{Start: clause.Span.End, End: each.Clauses[len(each.Clauses)-1].Span.End})
		}
	}
}

func (c *checker) statementClause(clause *ast.Clause, declared []*Local) {
	switch clause.Keyword {
	case "ensures":
		c = c.with(declared...)
	case "returns":
		c = c.returning()
	case "breaks", "continues":
	default:
		c.clause(clause)
		return
	}
	for _, e := range clause.Exprs {
		c.condition(e)
	}
}

// returning is the place of a returns clause. A lambda's result has no type yet.
func (c *checker) returning() *checker {
	if c.method == nil || c.returns != nil {
		return c
	}
	return c.inPostcondition()
}

func (c *checker) before(e *ast.Expr, r *Expr) *types.Type {
	if !c.hasLabel(statementStart) {
		return c.giveUp(e, c.wrong(e.Span, "`%s` can stand only in the contract of a block or a loop", e.Name))
	}
	t := c.sole(e, r)
	if len(e.Args) == 1 && c.exprs[e.Args[0].Unparenthesized()].Local != nil {
		r.blame(c.tooYoung(e.Args[0], statementStart))
	}
	return t
}

// oldLabel is the label of the state that a word means, or empty for the method's entry.
func (c *checker) oldLabel(word string) string {
	if word != `\pre` && c.hasLabel(statementOld) {
		return statementOld
	}
	return ""
}
