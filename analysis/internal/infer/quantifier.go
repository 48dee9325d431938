package infer

import (
	"slices"
	"strings"

	"loopscope/analysis/internal/ast"
)

// quantifier is a quantified expression, taken apart.
type quantifier struct {
	word, of   string
	variables  []string
	conditions []string // the conjuncts of its range
	body       string
}

func quantifierOf(p phrase) quantifier {
	q := quantifier{word: p.Name, of: p.source[p.Vars[0].Type.Span.Start:p.Vars[0].Type.Span.End]}
	for _, v := range p.Vars {
		q.variables = append(q.variables, v.Name)
	}
	limits, body := p.part(p.X), p.arg(len(p.Args)-1)
	switch {
	case q.word == `\bsum` && len(p.Args) == 2:
		q.word, q.conditions, limits = `\sum`, span{limits.String(), p.arg(0).String()}.around(q.variables[0]), phrase{}
	case p.X == nil && (q.word == `\forall` && body.is("==>") || q.word == `\exists` && body.is("&&")):
		limits, body = body.arg(0), body.arg(1)
	}
	for _, condition := range limits.split("&&") {
		q.conditions = append(q.conditions, condition.String())
	}
	q.body = body.String()
	return q
}

func (q quantifier) String() string {
	head := "(" + q.word + " " + q.of + " " + strings.Join(q.variables, ", ") + "; "
	if len(q.conditions) > 0 {
		head += joined("&&", q.conditions...) + "; "
	}
	return head + within(q.body, 0) + ")"
}

// limit reads a condition as a bound on a variable: an inclusive lower one, or an exclusive upper one.
func limit(condition, variable string) (bound string, upper, ok bool) {
	p := parse(condition).bare()
	if !p.is("<", "<=", ">", ">=") {
		return "", false, false
	}
	small, large := p.arg(0).String(), p.arg(1).String()
	if p.Name[0] == '>' {
		small, large = large, small
	}
	strict := 2 - len(p.Name)
	if small == variable {
		return shifted(large, 1-strict), true, true
	}
	return shifted(small, strict), false, large == variable
}

// bounded replaces a variable's upper or lower bound.
func (q quantifier) bounded(variable, bound string, upper bool) quantifier {
	q.conditions = slices.DeleteFunc(slices.Clone(q.conditions), func(condition string) bool {
		old, isUpper, isBound := limit(condition, variable)
		return isBound && isUpper == upper && !parse(old).mentions(q.variables...)
	})
	if upper {
		q.conditions = append(q.conditions, below(variable, bound))
	} else {
		q.conditions = slices.Insert(q.conditions, 0, atMost(bound, variable))
	}
	return q
}

// where narrows the range.
func (q quantifier) where(condition string) quantifier {
	q.conditions = append(slices.Clip(q.conditions), condition)
	return q
}

// allBounded replaces the upper or lower bound of each variable, and of those of a quantifier that is the body.
func (q quantifier) allBounded(bound string, upper bool) quantifier {
	for _, variable := range q.variables {
		q = q.bounded(variable, bound, upper)
	}
	if body := parse(q.body).bare(); body.Expr != nil && isQuantifier(body.Expr) {
		q.body = quantifierOf(body).allBounded(bound, upper).String()
	}
	return q
}

// at fixes a variable's value, which leaves the body alone if it was the only one.
func (q quantifier) at(variable, value string) string {
	q.variables = slices.DeleteFunc(slices.Clone(q.variables), func(v string) bool { return v == variable })
	var conditions []string
	for _, condition := range q.conditions {
		if parse(condition).mentions(q.variables...) {
			conditions = append(conditions, renamed(condition, variable, value))
		}
	}
	if q.conditions, q.body = conditions, renamed(q.body, variable, value); len(q.variables) == 0 {
		return q.body
	}
	return q.String()
}

// atMost is a <= b, without a needless + 1 or - 1.
func atMost(a, b string) string {
	switch {
	case strings.HasSuffix(a, " + 1"):
		return joined("<", shifted(a, -1), b)
	case strings.HasSuffix(b, " - 1"):
		return joined("<", a, shifted(b, 1))
	}
	return joined("<=", a, b)
}

func below(a, b string) string {
	if strings.HasSuffix(b, " + 1") {
		return joined("<=", a, shifted(b, -1))
	}
	return joined("<", a, b)
}

// span is the integers from one expression up to, and without, another.
type span struct{ from, below string }

func (s span) around(variable string) []string {
	return []string{atMost(s.from, variable), below(variable, s.below)}
}

func (s span) quantify(word, variable, body string) string {
	return quantifier{word, "int", []string{variable}, s.around(variable), body}.String()
}

// withoutClashes renames the bound variables that would hide one of the method's.
func (m *method) withoutClashes(text string) string {
	var clashing []*ast.Variable
	p := parse(text)
	ast.Visitor{Variable: func(v *ast.Variable) {
		if m.declared[v.Name] {
			clashing = append(clashing, v)
		}
	}}.WalkExpr(p.Expr)
	if len(clashing) == 0 {
		return text
	}
	v := clashing[0]
	fresh := m.freshName(text)
	var owner phrase
	p.each(func(each phrase) bool {
		if slices.Contains(each.Vars, v) {
			owner = each
		}
		return true
	})
	inside := p.source[owner.Span.Start:v.NameSpan.Start] + fresh + p.source[v.NameSpan.End:owner.Span.End]
	inside = renamed("("+inside+")", v.Name, fresh)
	return m.withoutClashes(p.source[p.Span.Start:owner.Span.Start] + strings.TrimSuffix(strings.TrimPrefix(inside, "("), ")") + p.source[owner.Span.End:p.Span.End])
}
