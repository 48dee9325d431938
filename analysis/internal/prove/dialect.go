package prove

import (
	"regexp"
	"slices"
	"strings"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/report"
	"loopscope/rules"
)

// keyWords matches what only files for KeY have in their annotations.
var keyWords = regexp.MustCompile(`\b(requires|ensures|invariant|loop_invariant|assignable)_free\b|` +
	`\b(model_behaviou?r|merge_point)\b|<inv>|` +
	`\\(dl_\w+|strictly_nothing|inv|bsum|seq_def|seq_concat|new_elems_fresh|all_fields|invariant_free_for)\b`)

var freeWord = regexp.MustCompile(`^\w+_free\b`)

// suggestDialect names the setting, if each of a method's failures is one that KeY's meanings may not have.
func (t *Task) suggestDialect(result *report.Method, obligationOf func(*Failure) *report.Obligation) {
	if t.Index.Language.KeY || t.IsPlain() || result.Status != report.Failed || len(t.Failed) == 0 {
		return
	}
	file := t.Index.Home()
	isForKeY := slices.ContainsFunc(file.Annotations, func(c ast.Comment) bool {
		return keyWords.MatchString(file.Source(c.Body))
	})
	if slices.ContainsFunc(t.Failed, func(f *Failure) bool { return t.keysMeaning(f.Site, isForKeY) == "" }) {
		return
	}
	first := obligationOf(t.Failed[0])
	first.Details = append(first.Details,
		"in KeY, "+t.keysMeaning(t.Failed[0].Site, isForKeY)+"; if the file is written for it, use `--dialect=key`")
}

// keysMeaning says how KeY differs at a site, or is empty. The commonest faults count only in a file for KeY.
func (t *Task) keysMeaning(site rules.Site, isForKeY bool) string {
	switch {
	case site.Kind == rules.NullValue && site.Note == "may be null" && strings.HasSuffix(site.Text, "]"):
		return "`non_null` covers an array's elements"
	case site.Kind == rules.WellDefined:
		return "an annotation need not be well-defined"
	case !isForKeY:
		return ""
	case site.Kind == rules.Overflow:
		return "integers are unbounded"
	case t.isOfFreeClause(site):
		return "a `_free` clause is not checked"
	case site.Kind == rules.ClassInvariant:
		return "an invariant is owed only of the receiver, and where it is written"
	}
	return ""
}

// isOfFreeClause looks at the clauses of the method's own contract and loops.
func (t *Task) isOfFreeClause(site rules.Site) bool {
	var clauses []*ast.Clause
	for _, c := range t.Method.Cases {
		clauses = append(clauses, c.Clauses...)
	}
	body, _ := t.Method.Body()
	for _, loop := range ast.Loops(body) {
		clauses = append(clauses, loop.Clauses...)
	}
	return site.Kind == rules.FrameCondition && freeWord.MatchString(site.Note) ||
		slices.ContainsFunc(clauses, func(c *ast.Clause) bool { return c.IsFree() && ast.Within(site.Span, c.Span) })
}
