package peel

import (
	"fmt"
	"slices"
	"strings"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/types"
	"loopscope/rules"
)

func hasPattern(guard *ast.Expr) bool {
	return len(testsWhen(true, guard))+len(testsWhen(false, guard)) > 0
}

// testsWhen lists the tests of patterns that have surely matched when a condition has an outcome.
func testsWhen(outcome bool, e *ast.Expr) []*ast.Expr {
	switch e = e.Unparenthesized(); {
	case e == nil:
	case e.Kind == ast.Unary && e.Name == "!":
		return testsWhen(!outcome, e.X)
	case e.Kind == ast.Binary && (outcome && e.Name == "&&" || !outcome && e.Name == "||"):
		return append(testsWhen(outcome, e.Args[0]), testsWhen(outcome, e.Args[1])...)
	case outcome && e.Kind == ast.InstanceOf && len(e.Args) > 0:
		return []*ast.Expr{e}
	}
	return nil
}

func variablesOf(pattern *ast.Expr) (all []*ast.Variable) {
	ast.Visitor{Variable: func(v *ast.Variable) { all = append(all, v) }}.WalkExpr(pattern)
	return all
}

// carryBindings keeps the pattern variables that the guard introduces after the loop.
// Whichever copy of the guard matches saves the value, and the variable is declared from that.
func (p *peeler) carryBindings() (before, after code, err error) {
	isBreak := func(j jump) bool { return j.Kind == ast.Break }
	if p.loop.Form == rules.ForEach || slices.ContainsFunc(p.jumps, isBreak) {
		return nil, nil, nil
	}
	for _, test := range testsWhen(false, p.loop.X) {
		saving := ""
		for _, v := range variablesOf(test.Args[0]) {
			if p.later[v.Name] && slices.ContainsFunc(p.jumpsWithin(p.loop), isBreak) {
				return nil, nil, refusal(
					"since a break leaves it, versions of Java differ on whether `%s` is in scope after it", v.Name)
			}
			if !p.usedLater[v] {
				continue
			}
			of, saved := p.typeOf(v), p.fresh(v.Name+"Matched")
			if of == "" {
				return nil, nil, refusal("`%s` outlives it; write its type in place of `var`", v.Name)
			}
			before, after = append(before, of+" "+saved+";"), append(after, of+" "+v.Name+" = "+saved+";")
			if test.Args[0].Kind == ast.TypePattern {
				saving += fmt.Sprintf(" && (%s = %s) != null", saved, v.Name)
			} else { // a component may be null, or a number
				saving += fmt.Sprintf(" && ((%s = %s) == %[2]s || true)", saved, v.Name)
			}
		}
		if saving != "" {
			p.guard = append(p.guard,
				edit{ast.Span{Start: test.Span.Start, End: test.Span.Start}, "("},
				edit{ast.Span{Start: test.Span.End, End: test.Span.End}, saving + ")"})
		}
	}
	return before, after, nil
}

// typeOf spells the type of a pattern's variable. It is empty if Java has no name for it.
func (s *site) typeOf(v *ast.Variable) string {
	if v.Type.Name == "var" {
		return denote(s.info.Local(v).Type)
	}
	tokens := s.tokens(ast.Span{Start: v.Type.Span.Start, End: v.NameSpan.Start})
	return s.file.Text[tokens[0].Start:tokens[len(tokens)-1].End]
}

func denote(t *types.Type) string {
	switch {
	case !t.IsReference(), t.Kind == types.Variable && t.Var.Captured == nil:
		return t.Name
	case t.Kind == types.Array && denote(t.Elem) != "":
		return denote(t.Elem) + "[]"
	case t.Kind != types.Object || t.Outer != nil || t.Class.Site != nil:
		return ""
	case len(t.Args) == 0:
		return t.Class.Name
	}
	var args []string
	for _, arg := range t.Args {
		args = append(args, denote(arg))
	}
	if slices.Contains(args, "") {
		return ""
	}
	return t.Class.Name + "<" + strings.Join(args, ", ") + ">"
}
