package peel

import (
	"fmt"
	"slices"

	"loopscope/analysis/internal/ast"
)

// annotationAround is the span of the annotation that holds an offset.
func (s *site) annotationAround(offset int) (ast.Span, bool) {
	earlier := s.file.AnnotationsIn(ast.Span{End: offset})
	if len(earlier) == 0 || earlier[len(earlier)-1].Span.End <= offset {
		return ast.Span{}, false
	}
	return earlier[len(earlier)-1].Span, true
}

// countsAs replaces each \count that means this loop's, which starts again in the loop that remains.
func (s *site) countsAs(text string) (edits []edit) {
	isCount := func(e *ast.Expr) bool { return e.Name == `\count` || e.Name == `\index` }
	var listedInFrame []*ast.Expr
	for _, c := range ast.ClausesOf(s.loop.Clauses, "loop_writes") {
		listedInFrame = append(listedInFrame, c.Exprs...)
	}
	ast.Visitor{
		Stmt: func(st *ast.Stmt) bool { return st.Kind != ast.Loop || st == s.loop },
		Expr: func(e *ast.Expr) bool {
			if isCount(e) && !slices.Contains(listedInFrame, e) {
				edits = append(edits, edit{e.Span, text})
			}
			return true
		},
	}.WalkStmt(s.loop)
	return edits
}

func (p *peeler) shiftedCount() string { return fmt.Sprintf(`(\count + %d)`, p.times) }

// statementsAmongClauses repeats the JML statements that are mixed with the loop's clauses: they run before any iteration.
func (s *site) statementsAmongClauses() (c code) {
	for _, st := range s.amongClauses {
		c = append(c, "//@ "+s.file.OneLine(st.Span))
	}
	return c
}

func (s *site) withoutStatementsAmongClauses() (edits []edit) {
	for _, st := range s.amongClauses {
		edits = append(edits, edit{st.Span, ""})
	}
	return edits
}
