package translate

import (
	"slices"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/index"
	"loopscope/analysis/internal/types"
	"loopscope/rules"
	"loopscope/rules/term"
)

// A recursive plain callee is treated like a loop. Its added clauses are the invariant: they are proved at each call,
// and its code is proved once, for any activation that meets them. A call then forgets what it may write.

// selfCalls lists the calls by which a method calls itself.
func (t *translator) selfCalls(m *types.Method) []index.Call {
	isOfOther := func(call index.Call) bool { return call.Method != m }
	return slices.DeleteFunc(slices.Clone(t.program.Uses(m).Calls), isOfOther)
}

// handsOn reports whether each of a method's calls of itself passes a parameter on as it is.
func (t *translator) handsOn(m *types.Method, i int) bool {
	param := t.info.Local(m.Params[i])
	return !param.Assigned && !param.Decl.Variadic && !slices.ContainsFunc(t.selfCalls(m), func(call index.Call) bool {
		return t.info.Of(call.Expr.Args[i].Unparenthesized()).Local != param
	})
}

// isRecursion reports whether a call is covered by the code of one activation. The root is, by its own proof.
func (t *translator) isRecursion(c *invocation) bool {
	m := c.method
	return !t.Concrete && t.root.IsPlain() && m.IsPlain() && m.Kind == ast.Ordinary && c.exact && m.HasBody() &&
		t.summary(m).Recursive && (t.depth < deepestInlining || m == t.root)
}

func (t *translator) recurse(c *invocation) value {
	m := c.method
	t.info.Body(m)
	t.admit(c)
	switch {
	case t.Kept.OnTrial: // if it writes, it has a trial of its own
	case m == t.root:
		t.typedArguments(c)
	case !slices.Contains(t.activations, m):
		t.emit(&rules.Prove{Formulas: t.entryConditions(c)})
		t.branch(t.arbitrary("deeper", booleanType).Term, func() { t.anyActivation(c) }, nil)
	default:
		t.emit(&rules.Prove{Formulas: t.entryConditions(c)})
	}
	t.forgetEffects(c)
	if t.summary(m).Throws || len(t.handlers) > 0 {
		t.mayThrowOneOf(c.expr.Span, t.program.Lang("Throwable"))
	}
	result := t.arbitrary(m.Name+"(…)", c.result)
	t.fact(t.wellTyped(result))
	return result
}

// anyActivation runs the callee in any state that its recursion may reach, and then ends the path.
func (t *translator) anyActivation(c *invocation) {
	m, deeper := c.method, *c
	keeps := t.keepsOperands(m)
	if !slices.Contains(t.result.Recursions, m) {
		t.result.Recursions = append(t.result.Recursions, m)
	}
	t.forgetEffects(c)
	other := func(name string, of *types.Type) value {
		v := t.arbitrary(name, of)
		t.fact(t.wellTyped(v))
		return v
	}
	isOfOther := func(call index.Call) bool {
		return !call.Expr.IsOwnCall() || call.Expr.X != nil && call.Expr.X.Type != nil || call.Receiver.Class != m.Class
	}
	if !m.IsStatic() && (!keeps || slices.ContainsFunc(t.selfCalls(m), isOfOther)) {
		deeper.receiver = other("this", m.Class.This())
		t.fact(notNull(deeper.receiver.Term))
	}
	deeper.args = slices.Clone(c.args)
	for i, param := range m.Params {
		if !keeps || !t.handsOn(m, i) {
			deeper.args[i] = other(param.Name, m.ParamTypes()[i])
		}
	}
	for _, f := range t.entryConditions(&deeper) {
		for _, part := range f.Parts {
			t.emit(&rules.Assume{Fact: part.Term, Ground: rules.Required, Span: f.Parts[len(f.Parts)-1].Site.Span})
		}
	}
	t.activations = append(t.activations, m)
	defer func() { t.activations = t.activations[:len(t.activations)-1] }()
	t.inline(&deeper)
	t.exclude()
}

// keepsOperands reports whether only a method's own code calls it during its run, so that its text shows which of its
// operands stay the same.
func (t *translator) keepsOperands(m *types.Method) bool {
	return !slices.ContainsFunc(t.program.Uses(m).Calls, func(call index.Call) bool {
		effects := t.program.EffectsOf(call)
		return call.Method != m && (effects.Anything || slices.Contains(effects.Methods, m))
	})
}

// entryConditions are the callee's added clauses, on a call's operands.
func (t *translator) entryConditions(c *invocation) (formulas []rules.Formula) {
	m := c.method
	body, _ := m.Body()
	inner := t.frameOf(m)
	inner.this, inner.annotation, inner.depth = c.receiver, true, t.depth+1
	defer t.within(inner)()
	for i, param := range m.Params {
		t.bind(param, c.args[i])
	}
	for _, clause := range t.Added[body] {
		if t.info.Of(clause.Exprs[0]) == nil {
			t.info.Detached(m.Scope.File, body.Span.Start+len("{"), clause.Exprs[0], t.Text)
		}
		formulas = append(formulas, t.formula(rules.InvariantPreserved, clause.Exprs[0], term.True))
	}
	return formulas
}

// forgetEffects forgets all that a call of the program's code may write.
func (t *translator) forgetEffects(c *invocation) {
	effects := t.program.EffectsOf(c.call())
	var frame rules.Frame
	if effects.Anything || effects.Reflects {
		frame.Everything = term.True
	}
	for _, m := range effects.Methods {
		t.use(m)
	}
	for _, l := range effects.Writes {
		frame.Locations = append(frame.Locations, rules.Location{Heap: t.heapOf(l)})
	}
	after := t.handOver(c, frame)
	t.emit(&rules.Havoc{Frame: frame, Site: t.writeSite(c.expr.Span)})
	t.forgetAfterCall()
	after()
}
