package translate

import (
	"slices"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/types"
	"loopscope/rules"
	"loopscope/rules/term"
)

// A body without loops or assignments is a term.

func (t *translator) definedByBody(c *invocation, a *activation) bool {
	m := c.method
	ensures := slices.ContainsFunc(a.cases, func(each *specCase) bool {
		return len(each.clauses("ensures")) > 0 && !each.declaration.Owner.Class.IsLibrary()
	})
	return m.HasBody() && c.result.Kind != types.Void && (m.Has("model") || c.exact && !ensures)
}

// makeComputable gives a recursive function its body, for real runs.
func (t *translator) makeComputable(d *term.Decl, c *invocation, heaps, args []*term.Term) {
	d.Params = []*term.Term{}
	for _, arg := range args {
		d.Params = append(d.Params, term.Bound(&term.Decl{ID: t.unique("p"), Sort: arg.Sort}))
	}
	formal, next := *c, len(args)-len(c.args)
	if formal.args = slices.Clone(c.args); c.receiver.Term != nil {
		formal.receiver.Term = d.Params[next-1]
	}
	for i := range formal.args {
		formal.args[i].Term = d.Params[next+i]
	}
	defer t.scoped()()
	defer func(outer *unfolding) { t.unfolding = outer }(t.unfolding)
	t.spec, t.state, t.annotation, t.unfolding = newSpec(), label{}, true, nil
	if body := t.bodyValue(&formal); body != nil {
		d.Body = term.Substitute(body, func(v *term.Term) *term.Term {
			if i := slices.Index(heaps, v); i >= 0 && i < next {
				return d.Params[i]
			}
			return v
		})
	}
}

// bodyValue is the value of a body made of declarations, ifs and returns, or nil.
func (t *translator) bodyValue(c *invocation) *term.Term {
	m := c.method
	body, faults := m.Body()
	if body == nil || len(faults) > 0 || t.depth > 2*deepestInlining {
		return nil
	}
	t.info.Body(m)
	site := t.where(c.expr.Span)
	inner := env{
		scope: m.Scope, method: m, this: c.receiver, spec: newSpec(), annotation: m.Has("model"), mode: Wrapping,
		state: t.state, entry: t.state, site: &site, function: true, moment: t.moment, invariant: t.invariant,
		ranging: t.ranging, depth: t.depth + 1,
	}
	if isTwoState(m) {
		inner.entry = t.entry
	}
	if t.noteArithmetic(m); t.modeOf(m, true) == Unbounded {
		inner.mode = Unbounded
	}
	outer := t.spec
	defer t.within(inner)()
	for i, param := range m.Params {
		t.bind(param, c.args[i])
	}
	result := t.returned([]*ast.Stmt{body}, c.result)
	t.spec = outer
	for _, part := range inner.spec.parts {
		if isCondition(part) {
			part.Term = term.Implies(outer.guard, part.Term)
		}
		// A verified method's body is well-defined where its precondition holds.
		if result != nil && (part.Site.Kind != rules.WellDefined || !m.IsSpecified()) {
			t.addPart(part)
		}
	}
	return result
}

func (t *translator) returned(list []*ast.Stmt, of *types.Type) (result *term.Term) {
	if len(list) == 0 {
		return nil
	}
	s, rest := list[0], list[1:]
	if u := t.unfolding; s.Kind == ast.Throw && u != nil && u.Method == t.method {
		return u.own
	}
	changes := func(e *ast.Expr) bool {
		return e.Target() != nil || e.Kind == ast.New || e.Kind == ast.NewArray || e.Kind == ast.ArrayInit ||
			e.Kind == ast.SwitchExpr ||
			e.Kind == ast.Lambda || e.Kind == ast.MethodRef
	}
	if ast.AnyExpr(s.X, changes) {
		return nil
	}
	switch s.Kind {
	case ast.Return:
		return t.convert(t.converted(s.X), of, s.X.Span).Term
	case ast.Block:
		return t.returned(slices.Concat(s.List, rest), of)
	case ast.Specified, ast.Assert:
		if s.Kind == ast.Specified && s.Clauses[0].Keyword == "set" {
			return nil
		}
		return t.returned(rest, of)
	case ast.Local:
		if slices.ContainsFunc(s.Vars, func(v *ast.Variable) bool {
			return v.Init == nil || v.Modifiers.Has("ghost") || ast.AnyExpr(v.Init, changes)
		}) {
			return nil
		}
		t.let(s.Vars)
		return t.returned(rest, of)
	case ast.If:
		condition := t.condition(s.X)
		arm := func(guard *term.Term, first *ast.Stmt) (v *term.Term) {
			defer t.scoped()()
			t.under(guard, func() {
				v = t.returned(slices.DeleteFunc(append([]*ast.Stmt{first}, rest...),
					func(s *ast.Stmt) bool { return s == nil }), of)
			})
			return v
		}
		if then, otherwise := arm(condition, s.Body), arm(term.Not(condition), s.Else); then != nil &&
			otherwise != nil {
			return term.Ite(condition, then, otherwise)
		}
	}
	return nil
}
