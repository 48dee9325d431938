package translate

import (
	"slices"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/types"
	"loopscope/rules"
	"loopscope/rules/term"
)

// yields is where a switch expression's results go.
type yields struct {
	label  string
	result value
}

func isPattern(label *ast.Expr) bool {
	return label.Kind == ast.TypePattern || label.Kind == ast.RecordPattern
}

func isNull(label *ast.Expr) bool { return label.Kind == ast.Literal && label.Name == "null" }

func hasLabel(s *ast.Stmt, test func(*ast.Expr) bool) bool {
	return slices.ContainsFunc(s.Arms, func(arm *ast.Arm) bool { return slices.ContainsFunc(arm.Labels, test) })
}

func (t *translator) switchStatement(s *ast.Stmt, isExpression bool) *rules.Switch {
	defer t.scoped()()
	sw := &rules.Switch{Selector: rules.Expression{Text: t.layout(s.X.Span)}}
	var matches []*term.Term
	sw.Selector.Steps = t.collect(func() { matches = t.selection(s, isExpression) })
	for i, arm := range s.Arms {
		outer := t.bindings // a later case may jump over this one's labels
		c := rules.Case{Text: t.layout(arm.Head), Matches: matches[i], Default: arm.Default}
		for _, inner := range arm.Body {
			if arm.Arrow && isExpression && inner.Kind == ast.Evaluate {
				inner = &ast.Stmt{Kind: ast.Yield, X: inner.X, Span: inner.Span}
			} else if arm.Arrow && isExpression && inner.Kind == ast.Switch {
				c.Body = append(c.Body, t.switchStatement(inner, true))
				continue
			}
			c.Body = append(c.Body, t.statement(inner))
		}
		if arm.Arrow {
			c.Body = append(c.Body, &rules.Source{Meaning: &rules.Jump{Kind: rules.Break}})
		}
		sw.Cases, t.bindings = append(sw.Cases, c), outer
	}
	return sw
}

// selection evaluates the selector, and gives for each group the condition on which it is entered.
func (t *translator) selection(s *ast.Stmt, isExpression bool) (matches []*term.Term) {
	patterned := hasLabel(s, func(label *ast.Expr) bool { return isPattern(label) || isNull(label) })
	selector := t.expression(s.X)
	if !patterned {
		selector = t.unbox(selector, s.X.Span)
	}
	if selector = t.pinned(selector); selector.Type.IsReference() && !hasLabel(s, isNull) {
		t.dereference(selector, s.X)
	}
	if patterned {
		return t.tryInTurn(s, selector)
	}
	for _, arm := range s.Arms {
		enters := term.False
		for _, label := range arm.Labels {
			enters = term.Or(enters, t.equalsLabel(selector, label))
		}
		matches = append(matches, enters)
	}
	if isExpression && !slices.ContainsFunc(s.Arms, func(arm *ast.Arm) bool { return arm.Default }) {
		t.fact(term.Or(matches...)) // javac has seen to it
	}
	return matches
}

// tryInTurn tests each group only if none before it has matched, since guards and accessors are code.
func (t *translator) tryInTurn(s *ast.Stmt, selector value) (matches []*term.Term) {
	none := term.Number(-1)
	chosen, missed := t.temporary("case", bigintType), t.temporary("null component", booleanType)
	t.emit(&rules.Assign{Variable: chosen, Value: none}, &rules.Assign{Variable: missed, Value: term.False})
	for i, arm := range s.Arms {
		own := term.Number(int64(i))
		matches = append(matches, term.Eq(chosen, own))
		t.branch(term.Eq(chosen, none), func() {
			t.emit(&rules.Assign{Variable: chosen, Value: term.Ite(t.enters(arm, selector, missed), own, none)})
		}, nil)
	}
	if !slices.ContainsFunc(s.Arms, func(arm *ast.Arm) bool { return arm.Default }) {
		// javac has seen to it that the cases cover all but null components, for which the JVM throws.
		unmatched := term.Eq(chosen, none)
		t.demand(rules.NullValue, s.X.Span, term.Not(term.And(unmatched, missed)), "may have a null component that "+
			"no case matches")
		t.fact(term.Not(unmatched))
	}
	return matches
}

func (t *translator) enters(arm *ast.Arm, selector value, missed *term.Term) *term.Term {
	matches := term.False
	for _, label := range arm.Labels {
		matches = t.shortCircuit(term.Not(matches), term.True, func() *term.Term {
			if isPattern(label) {
				return t.match(selector, label, missed)
			}
			return t.equalsLabel(selector, label)
		}).Term
	}
	if arm.Guard == nil {
		return matches
	}
	return t.shortCircuit(matches, term.False, func() *term.Term { return t.condition(arm.Guard) }).Term
}

func (t *translator) equalsLabel(selector value, label *ast.Expr) *term.Term {
	meaning := t.meaning(label)
	units, isString := meaning.Constant.([]uint16)
	switch {
	case isNull(label):
		return term.Eq(selector.Term, term.Null)
	case meaning.Field != nil && meaning.Field.Ordinal >= 0:
		return term.Eq(selector.Term, t.loadField(place{field: meaning.Field}).Term)
	case isString:
		return term.And(notNull(selector.Term), t.equalsLiteral(selector.Term, units))
	case meaning.Constant == nil || !meaning.Type.IsIntegral():
		t.unsupported(label.Span, "the case label `%s`", t.text(label.Span))
	}
	constant := t.constant(meaning.Constant, meaning.Type).Term
	if label.Kind == ast.Literal {
		constant = t.literal(label, meaning).Term
	}
	if selector.Type.IsReference() {
		return term.And(notNull(selector.Term),
			term.Eq(term.Select(t.ghost(selector.Type, "value"), selector.Term), constant))
	}
	return term.Eq(selector.Term, constant)
}

func (t *translator) switchExpression(e *ast.Expr, of *types.Type) value {
	if t.spec != nil {
		t.unsupported(e.Span, "a switch in an annotation")
	}
	defer t.scoped()()
	t.yields = &yields{t.unique("yield"), t.arbitrary("value", of)}
	t.emit(&rules.Labeled{Labels: []string{t.yields.label}, Body: t.switchStatement(e.Body, true)})
	return t.yields.result
}

func (t *translator) yield(e *ast.Expr) {
	to := t.yields
	if to == nil {
		t.unsupported(e.Span, "`yield` outside a switch expression")
	}
	t.refuseRounding(e, to.result.Type)
	v := t.convert(t.converted(e), to.result.Type, e.Span)
	t.emit(&rules.Assign{Variable: to.result.Term, Value: v.Term}, &rules.Jump{Kind: rules.Break, Label: to.label})
}
