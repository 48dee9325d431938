package translate

import (
	"slices"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/resolve"
	"loopscope/rules"
	"loopscope/rules/term"
)

// yields gathers a switch expression's results. Their common type is known only after the last.
type yields struct {
	label  string
	values []value
	exprs  []*ast.Expr
	stores []*rules.Block
}

func (t *translator) switchStatement(s *ast.Stmt, isExpression bool) *rules.Switch {
	defer t.scoped()()
	var selector value
	sw := &rules.Switch{Selector: rules.Expression{Text: t.layout(s.X.Span)}}
	sw.Selector.Steps = t.collect(func() {
		if selector = t.pinned(t.unbox(t.expression(s.X), s.X)); selector.Type.IsReference() {
			t.dereference(selector, s.X)
		}
	})
	for _, arm := range s.Arms {
		outer := t.locals
		c := rules.Case{Text: t.layout(arm.Head), Matches: term.False, Default: arm.Default}
		for _, label := range arm.Labels {
			c.Matches = term.Or(c.Matches, t.matches(selector, label))
		}
		for _, inner := range arm.Body {
			if arm.Arrow && isExpression && inner.Kind == ast.Evaluate {
				inner = &ast.Stmt{Kind: ast.Yield, X: inner.X, Span: inner.Span}
			} else if arm.Arrow && isExpression && inner.Kind == ast.Switch {
				inner = &ast.Stmt{Kind: ast.Yield, X: &ast.Expr{Kind: ast.SwitchExpr, Body: inner, Span: inner.Span}, Span: inner.Span}
			}
			c.Body = append(c.Body, t.statement(inner))
		}
		if arm.Arrow {
			c.Body = append(c.Body, &rules.Source{Meaning: &rules.Jump{Kind: rules.Break}})
		}
		sw.Cases, t.locals = append(sw.Cases, c), withoutLabels(t.locals, outer)
	}
	return sw
}

// withoutLabels ends the scope of the labels since outer, which a later case may jump over. Variables stay in scope.
func withoutLabels(l, outer *local) *local {
	if l == outer {
		return l
	}
	if l.state {
		return withoutLabels(l.outer, outer)
	}
	kept := *l
	kept.outer = withoutLabels(l.outer, outer)
	return &kept
}

func (t *translator) matches(selector value, label *ast.Expr) *term.Term {
	if enum := selector.Type.Class; enum != nil && enum.Decl.Kind == "enum" && label.Kind == ast.Name {
		if f := enum.Field(label.Name, false); f != nil && f.Ordinal >= 0 {
			return term.Eq(selector.Term, t.loadField(place{field: f}, label.Span).Term)
		}
	}
	var constant value
	t.collect(func() { constant = t.expression(label) })
	units, isLiteral := t.literalUnits(constant)
	switch {
	case !constant.IsConst() || constant.Type.Kind == resolve.Null:
	case selector.Type.Is("java.lang.String") && isLiteral:
		return t.equalsLiteral(selector.Term, units)
	case selector.Sort == constant.Sort:
		return term.Eq(selector.Term, constant.Term)
	}
	t.unsupported(label.Span, "the case label `%s`", t.text(label.Span))
	return nil
}

// switchExpression converts each result to the type that the context asks for, if one is known.
func (t *translator) switchExpression(e *ast.Expr, of *resolve.Type) value {
	defer t.scoped()()
	results := &yields{label: t.unique("yield")}
	t.yields = results
	sw := t.switchStatement(e.Body, true)
	if len(results.values) == 0 {
		t.unsupported(e.Span, "a switch expression without a result")
	}
	if of == nil {
		of = t.commonType(results.values, e.Span)
		if slices.ContainsFunc(results.values, func(v value) bool {
			return v.Type.Erasure() != of.Erasure() && (!v.Type.IsReference() || !of.IsReference())
		}) {
			t.unsupported(e.Span, "a switch expression with results of different types, outside an assignment or a return")
		}
	}
	result := t.arbitrary("value", of)
	for i, store := range results.stores {
		store.Body = t.collect(func() {
			t.emit(&rules.Assign{Variable: result.Term, Value: t.convert(results.values[i], of, results.exprs[i]).Term})
		})
	}
	t.emit(&rules.Labeled{Labels: []string{results.label}, Body: sw})
	return result
}

func (t *translator) yield(e *ast.Expr) {
	results := t.yields
	if results == nil {
		t.wrong(e.Span, "`yield` is outside a switch expression")
	}
	v, store := t.expression(e), rules.Sequence()
	results.values, results.exprs, results.stores = append(results.values, v), append(results.exprs, e), append(results.stores, store)
	t.emit(store, &rules.Jump{Kind: rules.Break, Label: results.label})
}
