package infer

import (
	"fmt"
	"slices"
	"strings"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/jml"
)

// phrase is an expression with its text. Candidates are text, since text is what the user gets.
type phrase struct {
	*ast.Expr
	source string
}

// parse has no Expr if the text is no JML expression.
func parse(text string) phrase {
	source := "loop_invariant " + text + ";"
	if c := jml.Clause(source, 0); c != nil {
		return phrase{c.Exprs[0], source}
	}
	return phrase{}
}

func (p phrase) String() string {
	if p.Expr == nil {
		return ""
	}
	return p.source[p.Span.Start:p.Span.End]
}

func (p phrase) part(e *ast.Expr) phrase { return phrase{e, p.source} }
func (p phrase) arg(i int) phrase        { return p.part(p.Args[i]).bare() }
func (p phrase) bare() phrase            { return p.part(p.Unparenthesized()) }

func (p phrase) is(operators ...string) bool {
	return p.Expr != nil && p.Kind == ast.Binary && slices.Contains(operators, p.Name)
}

func (p phrase) isComparison() bool { return p.is("<", "<=", ">", ">=", "==", "!=") }

func (p phrase) has(test func(*ast.Expr) bool) bool { return ast.AnyExpr(p.Expr, test) }

func (p phrase) mentions(names ...string) bool {
	return p.has(func(e *ast.Expr) bool { return slices.Contains(names, nameOf(e)) })
}

// nameOf is how the lists of a loop's variables spell one, an iterator's position too. Any other expression is "?".
func nameOf(e *ast.Expr) string {
	switch {
	case isVariable(e):
		return e.Name
	case e.Kind == ast.Field && e.Name == "position" && e.X.Kind == ast.Name:
		return e.X.Name + "." + e.Name
	}
	return "?"
}

func isVariable(e *ast.Expr) bool {
	return e.Kind == ast.Name || e.Kind == ast.Builtin && len(e.Args) == 0 || e.Kind == ast.Field && e.X.Kind == ast.This
}

func isQuantifier(e *ast.Expr) bool { return e.Kind == ast.Quantifier }
func isRead(e *ast.Expr) bool       { return e.Kind == ast.Index || e.Kind == ast.Call }

// each visits the subexpressions, outer ones first, and goes below those for which visit returns true.
func (p phrase) each(visit func(phrase) bool) {
	ast.Visitor{Expr: func(e *ast.Expr) bool { return visit(p.part(e)) }}.WalkExpr(p.Expr)
}

// split lists the operands of a chain of one operator.
func (p phrase) split(operator string) []phrase {
	if p = p.bare(); p.is(operator) {
		return append(p.arg(0).split(operator), p.arg(1).split(operator)...)
	} else if p.Expr == nil {
		return nil
	}
	return []phrase{p}
}

// strength is how tightly an expression holds together, as jml.Precedence counts.
func strength(e *ast.Expr) int {
	switch {
	case e == nil, e.Kind == ast.Conditional, e.Kind == ast.Quantifier, e.Kind == ast.Let:
		return 0
	case e.Kind == ast.Binary:
		return jml.Precedence(e.Name)
	case e.Kind == ast.InstanceOf:
		return jml.Precedence("instanceof")
	}
	return tightest
}

const tightest = 20

// operand is a text in parentheses, if it needs them beside an operator.
func operand(text, operator string) string { return within(text, jml.Precedence(operator)+1) }

func within(text string, needed int) string {
	if p := parse(text); strength(p.Expr) < needed || p.Expr != nil && p.Kind == ast.Quantifier {
		return "(" + text + ")"
	}
	return text
}

// replace puts other text for the outermost subexpressions for which with gives any.
func (p phrase) replace(with func(phrase) string) string {
	if p.Expr == nil {
		return ""
	}
	var b strings.Builder
	at := p.Span.Start
	var visit func(e *ast.Expr, needed int)
	visit = func(e *ast.Expr, needed int) {
		if e == nil || e.Span.Start < at && e.Span.End <= at { // the links of a chain share their operands
			return
		}
		if text := with(p.part(e)); text != "" && e.Span.Start >= at {
			if needed >= 0 {
				text = within(text, needed)
			} else if inner := parse(text); inner.Expr != nil { // it stands in parentheses already
				text = inner.bare().String()
			}
			b.WriteString(p.source[at:e.Span.Start] + text)
			at = e.Span.End
			return
		}
		left, right := 0, 0
		switch e.Kind {
		case ast.Paren:
			left = -1
		case ast.Binary:
			left, right = strength(e), strength(e)+1
		case ast.Unary, ast.Cast, ast.Field, ast.Index, ast.Call, ast.InstanceOf:
			left = tightest
		}
		visit(e.X, left)
		for i, arg := range e.Args {
			if e.Kind == ast.Binary && i == 0 {
				visit(arg, left)
			} else {
				visit(arg, right)
			}
		}
	}
	visit(p.Expr, 0)
	return b.String() + p.source[at:p.Span.End]
}

// with puts a text in the place of one part.
func (p phrase) with(part phrase, text string) string {
	return p.replace(func(each phrase) string {
		if each.Expr == part.Expr {
			return text
		}
		return ""
	})
}

// renamed replaces variables, given as pairs of a name and a text.
func renamed(text string, pairs ...string) string {
	return parse(text).replace(func(p phrase) string {
		for i := 0; i < len(pairs); i += 2 {
			if pairs[i] == nameOf(p.Expr) {
				return pairs[i+1]
			}
		}
		return ""
	})
}

// shifted adds a number to an expression.
func shifted(text string, by int) string {
	var n int
	p := parse(text)
	if p.is("+", "-") && scan(p.arg(1).String(), &n) {
		if text, by = p.arg(0).String(), by+n; p.Name == "-" {
			by -= 2 * n
		}
	}
	switch {
	case scan(text, &n):
		return fmt.Sprint(n + by)
	case by > 0:
		return fmt.Sprint(operand(text, "<<"), " + ", by)
	case by < 0:
		return fmt.Sprint(operand(text, "<<"), " - ", -by)
	}
	return text
}

func scan(text string, n *int) bool {
	_, err := fmt.Sscan(text, n)
	return err == nil && fmt.Sprint(*n) == text
}

func joined(operator string, texts ...string) string {
	texts = slices.DeleteFunc(slices.Clone(texts), func(text string) bool { return text == "" })
	for i, text := range texts {
		if texts[i] = operand(text, operator); len(texts) == 1 || parse(text).is(operator) && (operator == "&&" || operator == "||") {
			texts[i] = text
		}
	}
	return strings.Join(texts, " "+operator+" ")
}

var opposites = map[string]string{"<": ">=", "<=": ">", ">": "<=", ">=": "<", "==": "!=", "!=": "=="}

func negated(text string) string {
	switch p := parse(text).bare(); {
	case p.Expr == nil:
		return ""
	case p.isComparison():
		return joined(opposites[p.Name], p.arg(0).String(), p.arg(1).String())
	case p.is("||"):
		return joined("&&", negated(p.arg(0).String()), negated(p.arg(1).String()))
	case p.Kind == ast.Unary && p.Name == "!":
		return p.part(p.X).bare().String()
	case p.Name == `\exists` || p.Name == `\forall`:
		q := quantifierOf(p)
		q.word, q.body = map[string]string{`\exists`: `\forall`, `\forall`: `\exists`}[q.word], negated(q.body)
		return q.String()
	}
	return "!" + within(text, tightest)
}
