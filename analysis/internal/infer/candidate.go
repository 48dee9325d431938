package infer

import (
	"cmp"
	"slices"
	"strings"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/jml"
	"loopscope/analysis/internal/translate"
)

const (
	invariantKeyword = "loop_invariant"
	variantKeyword   = "decreases"
	frameKeyword     = "loop_writes"
)

// candidate is a clause for a loop. Its spans lie beyond the file's end.
type candidate struct {
	loop          *loop
	keyword, text string
	clause        *ast.Clause
	stronger      []*candidate
	cost          int    // the lower, the more it reads like a person's
	withstood     bool   // no run refutes it
	near          *fault // of which it is a small edit, or nil
	weakens       bool   // that edit only makes it say less
}

// isHard reports whether a model cannot be relied on to tell that the candidate fails.
func (c *candidate) isHard() bool {
	return c.isNonlinear() || c.calls() || ast.AnyExpr(c.clause.Exprs[0], func(e *ast.Expr) bool {
		return isQuantifier(e) || e.Name == `\invariant_for`
	})
}

func (c *candidate) calls() bool {
	return ast.AnyExpr(c.clause.Exprs[0], func(e *ast.Expr) bool { return e.Kind == ast.Call && len(e.Args) > 0 })
}

func (c *candidate) isNonlinear() bool {
	return ast.AnyExpr(c.clause.Exprs[0], func(e *ast.Expr) bool {
		return e.Name == `\product` || e.Kind == ast.Binary && strings.Contains("*/%", e.Name) && ast.AnyExpr(e.Args[1], isVariable) && (e.Name != "*" || ast.AnyExpr(e.Args[0], isVariable))
	})
}

func byReadability(a, b *candidate) int {
	return cmp.Or(cmp.Compare(a.cost, b.cost), cmp.Compare(a.clause.Span.Start, b.clause.Span.Start))
}

// propose makes candidates of the texts that are JML and new. Each costs its length beyond a base.
func (in *inference) propose(l *loop, keyword string, base int, texts []string) (made []*candidate) {
	for _, text := range texts {
		key := proposal{l, keyword, text}
		if text == "" || keyword == invariantKeyword && (in.proposed[key] || !l.affects(parse(text)) && !parse(text).has(isQuantifier)) {
			continue
		}
		in.proposed[key] = true
		start := in.text.Len()
		in.text.WriteString(keyword + " " + text + ";")
		if clause := jml.Clause(in.text.String(), start); clause != nil {
			c := &candidate{loop: l, keyword: keyword, text: text, clause: clause, cost: base + len(text)}
			made, in.all = append(made, c), append(in.all, c)
		}
	}
	return made
}

type proposal struct {
	loop          *loop
	keyword, text string
}

// candidateAt is nil for a span of the user's.
func (in *inference) candidateAt(span ast.Span) *candidate {
	i, _ := slices.BinarySearchFunc(in.all, span.Start+1, func(c *candidate, offset int) int { return cmp.Compare(c.clause.Span.Start, offset) })
	if i == 0 {
		return nil
	}
	return in.all[i-1]
}

func (in *inference) options(candidates []*candidate) translate.Options {
	added := map[*ast.Stmt][]*ast.Clause{}
	for _, c := range candidates {
		if !in.replaces(c) {
			added[c.loop.Stmt] = append(added[c.loop.Stmt], c.clause)
		}
	}
	replaced := map[*ast.Expr]*ast.Clause{}
	for _, f := range in.faults {
		if replaced[f.expr] = nil; slices.Contains(candidates, f.by) {
			replaced[f.expr] = f.by.clause
		}
	}
	return translate.Options{Added: added, Replaced: replaced, Text: in.text.String(), Requires: in.task.Requires}
}
