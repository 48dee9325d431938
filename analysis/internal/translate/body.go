package translate

import (
	"cmp"
	"slices"

	"loopscope/analysis/internal/arithmetic"
	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/index"
	"loopscope/analysis/internal/typecheck"
	"loopscope/analysis/internal/types"
	"loopscope/rules"
	"loopscope/rules/term"
)

// body translates a method's code, in a context that binds its receiver and parameters.
func (t *translator) body(m *types.Method) rules.Statement {
	block, faults := m.Body()
	if block == nil {
		return rules.Sequence()
	}
	faults = ast.Uncontained(faults)
	if t.info.Body(m); len(faults) > 0 && (t.depth > 0 || t.context != nil) {
		t.unsupported(m.NameSpan, "the body of `%s`, which has an error: %s", m.Name, faults[0].Message)
	}
	switch {
	case m.Kind == ast.Initializer && m.IsStatic():
		return rules.Sequence(t.defaults(m.Class, nil), t.initializers(m.Class, nil))
	case !m.IsConstructor():
		return rules.Sequence(t.statements(block.List)...)
	}
	list := block.List
	first := &ast.Stmt{Kind: ast.Evaluate, X: t.info.SuperCall(m), Span: m.NameSpan}
	text, before := "", rules.Sequence()
	if i := slices.IndexFunc(list, isConstructorCall); i >= 0 {
		first, text, before, list = list[i], t.layout(list[i].Span), rules.Sequence(t.statements(list[:i])...), list[i+1:]
	}
	delegation := rules.Statement(rules.Sequence())
	if first.X != nil {
		delegation = t.simple(text, first, func() { t.constructorCall(first.X) })
	}
	if index.Delegates(m) {
		t.attempt(func() { t.refuseEarlyFields(m, first) })
		return rules.Sequence(append([]rules.Statement{before, delegation}, t.statements(list)...)...)
	}
	steps := []rules.Statement{t.defaults(m.Class, t.this.Term), before, delegation, t.initializers(m.Class, t.this.Term), rules.Sequence(t.statements(list)...)}
	if m.Kind == ast.CompactConstructor {
		for _, param := range m.Params {
			steps = append(steps, t.simple("", first, func() {
				field := t.fieldOf(t.this, m.Class.Field(param.Name, false), m.NameSpan)
				t.store(field, t.loadLocal(t.local(t.info.Local(param), m.NameSpan)))
			}))
		}
	}
	return rules.Sequence(steps...)
}

// refuseEarlyFields keeps it true that the constructor which this(…) calls starts from default values.
func (t *translator) refuseEarlyFields(m *types.Method, delegation *ast.Stmt) {
	for _, write := range t.program.Uses(m).Writes {
		if write.Target != nil && write.Target.Span.End <= delegation.Span.Start && index.InitializesOwn(m, write) {
			t.unsupported(write.Target.Span, "assigning a field before `this(…)`")
		}
	}
}

func isConstructorCall(s *ast.Stmt) bool {
	return s.Kind == ast.Evaluate && s.X.Kind == ast.Call && (s.X.Name == "this" || s.X.Name == "super")
}

// defaults sets the fields that a class declares to their default values: an object's, or without one the static ones.
func (t *translator) defaults(class *types.Class, object *term.Term) rules.Statement {
	return &rules.Source{Meaning: rules.Sequence(t.collect(func() {
		for _, f := range class.Fields() {
			if f.IsStatic() == (object == nil) && !f.Modifiers.Has("model") && f.Ordinal < 0 &&
				f.Type().Kind != types.Other && t.info.FieldConstant(f) == nil {
				t.initialize(t.Field(f), orNull(object), term.Zero(arithmetic.SortOf(f.Type())))
			}
		}
	})...)}
}

// initializers runs the field initialisers and initialiser blocks in the order in which they stand.
func (t *translator) initializers(class *types.Class, object *term.Term) rules.Statement {
	type step struct {
		at int
		rules.Statement
	}
	var steps []step
	defer t.scoped()()
	for _, f := range class.Fields() {
		if f.IsStatic() != (object == nil) || f.Decl.Init == nil || f.Modifiers.Has("model") ||
			t.info.FieldConstant(f) != nil {
			continue
		}
		t.scope = f.Scope
		t.info.Field(f)
		steps = append(steps, step{f.Decl.Span.Start, t.simple(f.Decl.Name+" = "+t.layout(f.Decl.Init.Span)+";", &ast.Stmt{Span: f.Decl.Span}, func() {
			if v := t.pinned(t.initialValue(f.Decl.Init, f.IsSpecOnly())); f.Ordinal < 0 {
				t.store(t.fieldOf(t.this, f, f.Decl.NameSpan), v)
			} else {
				t.becomeConstant(f, v)
			}
		})})
	}
	t.scope = class.Scope()
	for _, block := range class.Methods("static") {
		if body, faults := block.Body(); block.IsStatic() == (object == nil) {
			t.use(block)
			t.info.Body(block)
			if len(ast.Uncontained(faults)) > 0 {
				t.attempt(func() { t.unsupported(block.NameSpan, "an initialiser block with an error") })
			}
			steps = append(steps, step{block.Span.Start, t.statement(body)})
		}
	}
	slices.SortStableFunc(steps, func(a, b step) int { return cmp.Compare(a.at, b.at) })
	all := rules.Sequence()
	for _, s := range steps {
		all.Body = append(all.Body, s.Statement)
	}
	return all
}

const (
	deepestInlining = 8
	mostInlinings   = 400
)

// frameOf is the context of a method's code, without its receiver.
func (t *translator) frameOf(m *types.Method) env {
	variables := &locals{map[*typecheck.Local]*local{}}
	return env{scope: m.Scope, method: m, variables: variables, mode: t.modeOf(m, true), annotation: m.Has("model")}
}

// inline runs a callee's body in a method frame. Its obligations are reported at the call.
func (t *translator) inline(c *invocation) value {
	m := c.method
	t.use(m)
	t.noteArithmetic(m)
	t.trustCode(m)
	if t.inlined++; t.depth >= deepestInlining || t.inlined > mostInlinings || t.hasSampledEnough(m) {
		if !t.Concrete {
			if t.theory.IsOnlyInlined(m) || t.mayBreakClassFacts(m) {
				t.unsupported(c.expr.Span, "so many nested calls without a contract (give `%s` one)", m.Name)
			}
			t.admit(c)
			t.askForInvariant(c)
			return t.anything(c)
		}
		t.noRealRun()
		return t.arbitrary("result", c.result)
	}
	site := t.where(c.expr.Span)
	t.info.Body(m)
	inner, earlier := t.frameOf(m), t.entry
	inner.this, inner.site, inner.depth = c.receiver, &site, t.depth+1
	defer t.within(inner)()
	finish := func() {}
	if c.expr.Kind == ast.New {
		finish = t.construct(t.this, "the new "+t.this.Type.String(), true)
	} else if t.this.Term != nil && t.this.Op == term.OpVar && t.this.Decl.Role == term.Temporary {
		t.keep(t.this, t.this.Term)
	}
	for i, param := range m.Params {
		t.initializeLocal(param, t.declareLocal(param), c.args[i])
	}
	if t.entry = t.remember(); isTwoState(m) {
		t.entry = earlier
	}
	call, result := &rules.Call{Body: t.body(m)}, value{term.True, c.result}
	if c.result.Kind != types.Void {
		call.Result = t.temporary(m.Name+"(…)", c.result)
		result.Term = call.Result
	}
	t.emit(call)
	if m.IsConstructor() {
		t.enforce(t.nonNullFields(m.Class, c.receiver.Term).Parts)
	}
	finish()
	return result
}

// hasSampledEnough stops the copies of a recursive method early, where runs only suggest invariants.
func (t *translator) hasSampledEnough(m *types.Method) bool {
	return t.Sampling && t.root.IsPlain() && t.inlined > mostInlinings/8 && t.summary(m).Recursive
}

// dispatch runs the body that the receiver's class selects, among the classes that are known.
func (t *translator) dispatch(c *invocation) value {
	t.noteTypeTest()
	result, class := t.arbitrary("result", c.result), c.receiver.Type.Upper().Class
	classes := append(slices.Clone(t.program.Subtypes(class)), class)
	var choose func()
	choose = func() {
		if len(classes) == 0 {
			if c.method.HasBody() || len(t.implementations(c.method, c.receiver.Type, false)) > 1 {
				t.exclude() // a real run is of one of the known classes
			} else {
				t.noRealRun()
			}
			return
		}
		own, selected := classes[0], *c
		classes = classes[1:]
		selected.method, selected.receiver.Type = own.Implementation(c.method), own.This()
		if t.Tag(own.Raw()) == nil || !selected.method.HasBody() {
			choose()
			return
		}
		t.branch(term.Eq(t.read(t.TypeOf(), c.receiver.Term), t.Tag(own.Raw())), func() {
			t.emit(&rules.Assign{Variable: result.Term, Value: t.inline(&selected).Term})
		}, choose)
	}
	choose()
	return result
}
