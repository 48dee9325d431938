package translate

import (
	"slices"
	"strings"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/library"
	"loopscope/analysis/internal/types"
)

// inUsersWords rewrites a precondition of our own contracts without their ghost fields.
func (t *translator) inUsersWords(c *invocation, condition string) string {
	isOurs := func(d types.Declaration) bool {
		return d.Owner.Class.IsEmbedded() && slices.ContainsFunc(d.Cases, func(each *ast.Case) bool {
			return slices.ContainsFunc(ast.ClausesOf(each.Clauses, "requires"), func(clause *ast.Clause) bool {
				text := d.Scope.File.OneLine(clause.Exprs[0].Span)
				return strings.Contains(text, condition) || strings.HasPrefix(condition, text)
			})
		})
	}
	if !slices.ContainsFunc(c.method.Contracts(), isOurs) {
		return condition
	}
	receiver := "this"
	if c.expr.Kind == ast.Call && c.expr.X != nil {
		receiver = t.text(c.expr.X.Span)
	}
	return library.InWords(condition, receiver)
}

// anyCase is the text for a precondition of several cases. The first of ours is the one that a caller means to meet.
func anyCase(a *activation) string {
	var conditions []string
	for _, f := range a.cases[0].requires {
		if f.Text != "" {
			conditions = append(conditions, f.Text)
		}
	}
	if !a.method.Class.IsEmbedded() || len(conditions) == 0 {
		return "one of its cases"
	}
	return strings.Join(conditions, " && ")
}
