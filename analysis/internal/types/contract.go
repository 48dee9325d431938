package types

import (
	"slices"

	"loopscope/analysis/internal/ast"
)

// CasesFor lists the cases that a method has from one of its own or inherited declarations.
func (d Declaration) CasesFor(m *Method) []*ast.Case {
	if len(d.Cases) == 0 && d.Owner != m && !d.Owner.Class.IsLibrary() && !d.Owner.HasContract() {
		return []*ast.Case{{}} // its callers need no precondition
	}
	return d.Cases
}

// EveryCase reports whether the method has a contract, all of whose cases pass a test.
func (m *Method) EveryCase(test func(*ast.Case) bool) bool {
	return m.HasContract() && !slices.ContainsFunc(m.Contracts(), func(d Declaration) bool {
		return slices.ContainsFunc(d.CasesFor(m), func(c *ast.Case) bool { return !test(c) })
	})
}

// WritesNothing reports whether every case has an empty frame.
func (m *Method) WritesNothing() bool {
	return m.EveryCase(func(c *ast.Case) bool {
		frames := ast.ClausesOf(c.Clauses, "assignable")
		return len(frames) == 1 && len(frames[0].Exprs) == 1 &&
			(frames[0].Exprs[0].Name == `\nothing` || frames[0].Exprs[0].Name == `\strictly_nothing`)
	})
}
