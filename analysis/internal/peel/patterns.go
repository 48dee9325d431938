package peel

import (
	"errors"
	"fmt"
	"slices"

	"loopscope/analysis/internal/ast"
	"loopscope/rules"
)

func hasPattern(guard *ast.Expr) bool {
	return len(patternsWhen(true, guard))+len(patternsWhen(false, guard)) > 0
}

// patternsWhen lists the tests whose variables a condition introduces when it has an outcome (JLS 6.3.1).
func patternsWhen(outcome bool, e *ast.Expr) []*ast.Expr {
	switch e = e.Unparenthesized(); {
	case e == nil:
	case e.Kind == ast.Unary && e.Name == "!":
		return patternsWhen(!outcome, e.X)
	case e.Kind == ast.Binary && (outcome && e.Name == "&&" || !outcome && e.Name == "||"):
		return append(patternsWhen(outcome, e.Args[0]), patternsWhen(outcome, e.Args[1])...)
	case outcome && (e.Kind == ast.InstanceOf && len(e.Vars) > 0 || e.Kind == ast.OtherExpr && e.X != nil):
		return []*ast.Expr{e} // the latter is a record pattern
	}
	return nil
}

// carryBindings keeps the pattern variables that the guard introduces after the loop.
// Whichever copy of the guard matches saves the value, and the variable is declared from that.
func (p *peeler) carryBindings() (before, after code, err error) {
	isBreak := func(j jump) bool { return j.Kind == ast.Break }
	if p.loop.Form == rules.ForEach || slices.ContainsFunc(p.jumps, isBreak) {
		return nil, nil, nil
	}
	for _, test := range patternsWhen(false, p.loop.X) {
		if len(test.Vars) == 0 {
			return nil, nil, errors.New("this loop cannot be peeled: the variables of its record pattern outlive it")
		}
		v := test.Vars[0]
		if !p.later[v.Name] {
			continue
		}
		if slices.ContainsFunc(p.jumpsWithin(p.loop), isBreak) {
			return nil, nil, fmt.Errorf("this loop cannot be peeled: since a break leaves it, versions of Java differ on whether `%s` is in scope after it", v.Name)
		}
		tokens := p.tokens(ast.Span{Start: test.X.Span.End, End: v.NameSpan.Start})[1:]
		if tokens[0].Text == "final" {
			tokens = tokens[1:]
		}
		of := p.file.Text[tokens[0].Start:tokens[len(tokens)-1].End]
		saved := p.fresh(v.Name + "Matched")
		before, after = append(before, of+" "+saved+";"), append(after, of+" "+v.Name+" = "+saved+";")
		p.guard = append(p.guard,
			edit{ast.Span{Start: test.Span.Start, End: test.Span.Start}, "("},
			edit{ast.Span{Start: test.Span.End, End: test.Span.End}, fmt.Sprintf(" && (%s = %s) != null)", saved, v.Name)})
	}
	return before, after, nil
}
