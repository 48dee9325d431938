package translate

import (
	"cmp"
	"slices"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/resolve"
	"loopscope/rules"
	"loopscope/rules/term"
)

// body translates a method's code, in a context that binds its receiver and parameters.
func (t *translator) body(m *resolve.Method) rules.Statement {
	block, faults := m.Body()
	if block == nil {
		return rules.Sequence()
	}
	if len(faults) > 0 && (t.depth > 0 || t.scanning != nil) {
		t.unsupported(m.NameSpan, "the body of `%s`, which has an error: %s", m.Name, faults[0].Message)
	}
	switch {
	case m.Kind == ast.Initializer && m.IsStatic():
		return rules.Sequence(t.defaults(m.Class, nil), t.initializers(m.Class, nil))
	case !m.IsConstructor():
		return rules.Sequence(t.statements(block.List)...)
	}
	list := block.List
	first := &ast.Stmt{Kind: ast.Evaluate, X: &ast.Expr{Kind: ast.Call, Name: "super", Span: m.NameSpan, NameSpan: m.NameSpan}, Span: m.NameSpan}
	text, before := "", rules.Sequence()
	if i := slices.IndexFunc(list, isConstructorCall); i >= 0 {
		first, text, before, list = list[i], t.layout(list[i].Span), rules.Sequence(t.statements(list[:i])...), list[i+1:]
	}
	delegation := t.simple(text, first, func() { t.constructorCall(first.X) })
	if first.X.Name == "this" {
		return rules.Sequence(append([]rules.Statement{before, delegation}, t.statements(list)...)...)
	}
	steps := []rules.Statement{t.defaults(m.Class, t.this.Term), before, delegation, t.initializers(m.Class, t.this.Term), rules.Sequence(t.statements(list)...)}
	if m.Kind == ast.CompactConstructor {
		for _, param := range m.Params {
			name := &ast.Expr{Kind: ast.Name, Name: param.Name, Span: m.NameSpan}
			steps = append(steps, t.simple("", first, func() {
				t.store(t.fieldOf(t.this, m.Class.Field(param.Name, false), name), t.expression(name), name, true)
			}))
		}
	}
	return rules.Sequence(steps...)
}

func isConstructorCall(s *ast.Stmt) bool {
	return s.Kind == ast.Evaluate && s.X.Kind == ast.Call && (s.X.Name == "this" || s.X.Name == "super")
}

// defaults sets the fields that a class declares to their default values: an object's, or without one the static ones.
func (t *translator) defaults(class *resolve.Class, object *term.Term) rules.Statement {
	return &rules.Source{Meaning: rules.Sequence(t.collect(func() {
		for _, f := range class.Fields() {
			if f.IsStatic() == (object == nil) && !f.Modifiers.Has("model") && f.Ordinal < 0 && f.Type().Kind != resolve.Other && t.constant(f) == nil {
				t.initialize(t.Field(f), orNull(object), term.Zero(sortOf(f.Type())))
			}
		}
	})...)}
}

// initializers runs the field initialisers and initialiser blocks in the order in which they stand.
func (t *translator) initializers(class *resolve.Class, object *term.Term) rules.Statement {
	type step struct {
		at int
		rules.Statement
	}
	var steps []step
	defer t.scoped()()
	t.locals = nil
	for _, f := range class.Fields() {
		if f.IsStatic() != (object == nil) || f.Decl.Init == nil || f.Modifiers.Has("model") || t.constant(f) != nil {
			continue
		}
		t.scope = f.Scope
		name := &ast.Expr{Kind: ast.Name, Name: f.Decl.Name, Span: f.Decl.NameSpan}
		steps = append(steps, step{f.Decl.Span.Start, t.simple(f.Decl.Name+" = "+t.layout(f.Decl.Init.Span)+";", &ast.Stmt{Span: f.Decl.Span}, func() {
			var v value
			if f.IsSpecOnly() {
				v = t.ghostCode(f.Decl.Init, func() value { return t.initializer(f.Decl.Init, f.Type()) })
			} else {
				v = t.pinned(t.initializer(f.Decl.Init, f.Type()))
			}
			if f.Ordinal < 0 {
				t.store(t.fieldOf(t.this, f, name), v, name, true)
			}
		})})
	}
	t.scope = class.Scope()
	for _, block := range class.Methods("static") {
		if body, faults := block.Body(); block.IsStatic() == (object == nil) {
			t.use(block)
			if len(faults) > 0 {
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

// inline runs a callee's body in a method frame. Its obligations are reported at the call.
func (t *translator) inline(c *invocation) value {
	m := c.method
	t.use(m)
	t.noteArithmetic(m)
	if t.inlined++; t.depth >= deepestInlining || t.inlined > mostInlinings {
		if !t.Concrete {
			t.unsupported(c.expr.Span, "calls without contracts that nest this deep; give `%s` a contract", m.Name)
		}
		t.noRealRun()
		return t.arbitrary("result", c.result)
	}
	site := t.where(c.expr.Span)
	inner := env{scope: m.Scope, method: m, this: t.asDeclared(c.receiver, m.Class.This(), m.Class), arithmetic: t.modeOf(m, true), site: &site, depth: t.depth + 1, annotation: m.Has("model")}
	defer t.within(inner)()
	if m.IsConstructor() {
		defer func(outer []value) { t.constructing = outer }(t.constructing)
		t.constructing = append(slices.Clip(t.constructing), t.this)
	}
	for i, param := range m.Params {
		t.emit(&rules.Assign{Variable: t.declareLocal(param, m.ParamTypes()[i]).Term, Value: c.args[i].Term, Declares: true})
	}
	t.entry = t.remember()
	call, result := &rules.Call{Body: t.body(m)}, value{term.True, c.result}
	if c.result.Kind != resolve.Void {
		call.Result = t.temporary(m.Name+"(…)", c.result)
		result.Term = call.Result
	}
	t.emit(call)
	if m.IsConstructor() {
		t.enforce(t.nonNullFields(m.Class, c.receiver.Term).Parts)
	}
	return result
}

// dispatch runs the body that the receiver's class selects, among the classes that are known.
func (t *translator) dispatch(c *invocation) value {
	t.noteTypeTest()
	result, class := t.arbitrary("result", c.result), c.receiver.Type.Upper().Class
	classes := append(t.world.Subclasses(class), class)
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
		i := slices.IndexFunc(own.Visible(c.method.Name, true), func(m *resolve.Method) bool { return m == c.method || slices.Contains(m.Overridden(), c.method) })
		if i < 0 || t.Tag(own.Raw()) == nil || !own.Visible(c.method.Name, true)[i].HasBody() {
			choose()
			return
		}
		selected.method, selected.receiver.Type = own.Visible(c.method.Name, true)[i], own.This()
		t.branch(term.Eq(t.read(t.TypeOf(), c.receiver.Term), t.Tag(own.Raw())), func() {
			t.emit(&rules.Assign{Variable: result.Term, Value: t.inline(&selected).Term})
		}, choose)
	}
	choose()
	return result
}
