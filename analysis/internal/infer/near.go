package infer

import (
	"maps"
	"slices"
	"strings"

	"loopscope/analysis/internal/ast"
)

// slip lists what a part of a clause may have been meant to be, if its author made one kind of mistake.
type slip func(l *loop, whole, part phrase) []string

// slips are in order of likelihood. The last one only weakens a claim.
var slips = []slip{
	operators("< <=", "> >="),
	offByOne,
	operators("+ -"),
	swappedOperands,
	otherVariable,
	otherState,
	operators("< > <= >=", "== !=", "+ * - / %", "&& ||", "==> <==> <==", "<< >> >>>"),
	otherQuantifier,
	otherConstant,
	weakened,
}

// near lists the texts that differ from a clause by one slip.
func (l *loop) near(text string, made slip) (texts []string) {
	whole := parse(text)
	whole.each(func(part phrase) bool {
		for _, meant := range made(l, whole, part) {
			add(&texts, whole.with(part, meant))
		}
		return true
	})
	return slices.DeleteFunc(texts, func(other string) bool { return other == text })
}

// withOperator keeps the operands as they are written.
func (p phrase) withOperator(operator string) string {
	left, right := p.part(p.Args[0]).String(), p.part(p.Args[1]).String()
	if strength(parse("a "+operator+" b").Expr) == strength(p.Expr) {
		return left + " " + operator + " " + right
	}
	return joined(operator, left, right)
}

// operators takes one for another of its family.
func operators(families ...string) slip {
	return func(_ *loop, _, part phrase) (texts []string) {
		for _, family := range families {
			for _, other := range strings.Fields(family) {
				if part.is(strings.Fields(family)...) {
					add(&texts, part.withOperator(other))
				}
			}
		}
		return texts
	}
}

func offByOne(_ *loop, whole, part phrase) []string {
	isNumber := part.Kind == ast.Literal || isVariable(part.Expr) || part.is("+", "-", "*", "/") ||
		part.Kind == ast.Field || isRead(part.Expr)
	isShifted := whole.has(func(e *ast.Expr) bool { // then the sum is shifted, which reads better
		var n int
		sum := whole.part(e)
		return sum.is("+", "-") && slices.Contains(e.Args, part.Expr) && scan(sum.arg(1).String(), &n)
	})
	if !isNumber || isShifted {
		return nil
	}
	var texts []string
	for _, by := range []int{1, -1} {
		text := shifted(part.String(), by)
		if len(text) <= len(part.String()) || !whole.has(func(e *ast.Expr) bool { return toggles(e, part.Expr, by) }) {
			texts = append(texts, text)
		}
	}
	return texts
}

// toggles reports whether to shift an operand of a comparison only turns < into <=, or the like.
func toggles(comparison, operand *ast.Expr, by int) bool {
	onTheLeft := map[string]int{"<": -1, "<=": 1, ">": 1, ">=": -1}[comparison.Name]
	if comparison.Kind != ast.Binary || onTheLeft == 0 {
		return false
	}
	return comparison.Args[0] == operand && by == onTheLeft || comparison.Args[1] == operand && by == -onTheLeft
}

func swappedOperands(_ *loop, _, part phrase) []string {
	switch {
	case part.is("-", "/", "%", "==>"):
		return []string{joined(part.Name, part.arg(1).String(), part.arg(0).String())}
	case part.Kind == ast.Unary && (part.Name == "-" || part.Name == "!"):
		return []string{part.part(part.X).String()}
	case part.Kind == ast.Conditional:
		return []string{part.part(part.X).String() + " ? " + part.arg(1).String() + " : " + part.arg(0).String()}
	}
	return nil
}

func otherVariable(l *loop, whole, part phrase) []string {
	var bound []string
	ast.Visitor{Variable: func(v *ast.Variable) { add(&bound, v.Name) }}.WalkExpr(whole.Expr)
	integers := slices.Concat(bound, l.changed, l.fixed)
	if slices.Contains(integers, part.String()) {
		return integers
	}
	own := l.types[part.String()]
	if own != nil && slices.Contains(l.flags, part.String()) {
		return append(slices.Clone(l.flags), negated(part.String()))
	}
	return slices.DeleteFunc(slices.Sorted(maps.Keys(l.types)), func(name string) bool {
		return own == nil || l.types[name].Kind != own.Kind
	})
}

// otherState reads a value at the method's entry instead of now, or the other way round.
func otherState(l *loop, _, part phrase) []string {
	switch {
	case part.Name == `\old` && len(part.Args) == 1:
		return []string{part.arg(0).String()}
	case part.Kind == ast.Index, isVariable(part.Expr) && slices.Contains(l.changed, part.Name):
		return []string{atEntry(part.String())}
	}
	return nil
}

func otherQuantifier(_ *loop, _, part phrase) []string {
	pairs := []string{`\forall`, `\exists`, `\min`, `\max`, `\sum`, `\product`}
	i := slices.Index(pairs, part.Name)
	if i < 0 || !isQuantifier(part.Expr) {
		return nil
	}
	return []string{strings.Replace(part.String(), part.Name, pairs[i^1], 1)}
}

// otherConstant also puts a variable for a number, and a number for a variable.
func otherConstant(l *loop, _, part phrase) []string {
	var n int
	switch {
	case scan(part.String(), &n):
		return slices.Concat(l.numbers(), []string{"0", "1"}, l.changed, l.fixed)
	case slices.Contains(l.changed, part.String()), slices.Contains(l.fixed, part.String()):
		return []string{"0"}
	}
	return nil
}

func weakened(_ *loop, _, part phrase) []string {
	if !part.is("==") {
		return nil
	}
	return []string{part.withOperator("<="), part.withOperator(">=")}
}
