package infer

import (
	"slices"
	"strings"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/source"
)

// rewrites puts the replacements in the place of a loop's faults, and takes out the faults that have none.
func (in *inference) rewrites(l *loop) (edits []ast.Fix) {
	for _, clause := range l.Stmt.Clauses {
		faults := slices.DeleteFunc(in.faultsOf(l.Stmt), func(f *fault) bool { return f.clause != clause })
		if slices.ContainsFunc(faults, func(f *fault) bool { return f.by == nil || f.isLink() }) {
			edits = append(edits, l.rewritten(clause, faults))
			continue
		}
		for _, f := range faults {
			edits = append(edits, ast.Fix{Span: f.Span, Text: f.newText()})
		}
	}
	return edits
}

func (f *fault) newText() string {
	if f.expr == f.clause.Exprs[0] {
		return f.by.text
	}
	return within(f.by.text, strength(parse("a && b").Expr))
}

// isLink reports whether the fault is in a chain such as a <= b < c, and so shares an operand.
func (f *fault) isLink() bool {
	return !f.IsVariant && slices.ContainsFunc(ast.Conjuncts(f.clause.Exprs[0]), func(e *ast.Expr) bool {
		return e != f.expr && e.Span.Start < f.Span.End && f.Span.Start < e.Span.End
	})
}

// rewritten writes an invariant anew, conjunct by conjunct.
func (l *loop) rewritten(clause *ast.Clause, faults []*fault) ast.Fix {
	var whole, last string
	end := 0
	for _, e := range ast.Conjuncts(clause.Exprs[0]) {
		text := l.text(e)
		if i := slices.IndexFunc(faults, func(f *fault) bool { return f.expr == e }); i >= 0 && faults[i].by == nil {
			continue
		} else if i >= 0 {
			text = faults[i].newText()
		}
		switch rest, chains := chained(last, text); {
		case whole == "":
			whole = text
		case chains && e.Span.Start < end:
			whole += rest
		default:
			whole += " && " + text
		}
		last, end = text, e.Span.End
	}
	if whole == "" {
		return removal(l.file, clause.Span)
	}
	return ast.Fix{Span: clause.Exprs[0].Span, Text: whole}
}

// chained gives the end of a comparison that can continue another as a chain.
func chained(first, second string) (rest string, ok bool) {
	p, q := parse(first), parse(second)
	if p.is("<", "<=") && q.is("<", "<=") || p.is(">", ">=") && q.is(">", ">=") {
		shared := q.part(q.Args[0]).String()
		return second[len(shared):], p.part(p.Args[1]).String() == shared
	}
	return "", false
}

// removal deletes a clause, with its comment and its line if they hold nothing else.
func removal(file *ast.File, clause ast.Span) ast.Fix {
	text := file.Text
	for _, comment := range file.Annotations {
		if !ast.Within(clause, comment.Span) {
			continue
		}
		if strings.Trim(text[comment.Span.Start:clause.Start]+text[clause.End:comment.Span.End], "/*@; \t\r\n") != "" {
			break
		}
		span := comment.Span
		rest, _, _ := strings.Cut(text[span.End:], "\n")
		if margin, alone := source.Margin(text, span.Start); alone && strings.TrimSpace(rest) == "" {
			span = ast.Span{Start: span.Start - len(margin), End: min(len(text), span.End+len(rest)+1)}
		}
		return ast.Fix{Span: span}
	}
	return ast.Fix{Span: clause}
}
