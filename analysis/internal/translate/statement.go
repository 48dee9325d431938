package translate

import (
	"slices"
	"strings"

	"loopscope/analysis/internal/ast"
	"loopscope/rules"
	"loopscope/rules/term"
)

// layout is a span's text with its later lines moved left by the first one's indentation.
func (t *translator) layout(span ast.Span) string {
	const farthest = 4096
	file := t.scope.File
	text := file.Source(span)
	if !strings.ContainsAny(text, "\r\n") {
		return text
	}
	line := file.Text[max(0, span.Start-farthest):span.Start]
	line = line[strings.LastIndexAny(line, "\r\n")+1:]
	margin := line[:len(line)-len(strings.TrimLeft(line, " \t"))]
	return strings.NewReplacer("\r\n"+margin, "\n", "\r"+margin, "\n", "\n"+margin, "\n", "\r\n", "\n", "\r", "\n").Replace(text)
}

// simple is a statement that a proof shows as one step. If it is not modelled, anything may happen.
func (t *translator) simple(text string, s *ast.Stmt, body func()) *rules.Source {
	return &rules.Source{Text: text, Meaning: rules.Sequence(t.collect(func() {
		if !t.attempt(body) {
			t.overApproximate(s)
		}
	})...)}
}

func (t *translator) overApproximate(s *ast.Stmt) {
	if s.Kind == ast.Specified {
		return
	}
	changed := &rules.Forget{}
	ast.Visitor{Expr: func(e *ast.Expr) bool {
		if target := e.Target(); target != nil && t.info.Of(target) != nil {
			if l := t.variables.find(t.info.Of(target).Local); l != nil {
				changed.Variables = append(changed.Variables, l.Term)
			}
		}
		return true
	}, Variable: func(v *ast.Variable) { // the names must be known to what follows, even if their values are not
		if symbol := t.info.Local(v); symbol != nil && t.variables.find(symbol) == nil && symbol.Owner == t.method {
			t.declareLocal(v)
		}
	}}.WalkStmt(s)
	t.havocEverything(s.Span)
	t.emit(changed)
}

// test translates a guard.
func (t *translator) test(e *ast.Expr) rules.Expression {
	guard := rules.Expression{Text: t.layout(e.Span)}
	guard.Steps = t.collect(func() {
		if !t.attempt(func() { guard.Value = t.condition(e) }) {
			t.overApproximate(&ast.Stmt{Kind: ast.Evaluate, X: e, Span: e.Span})
			guard.Value = t.arbitrary("("+t.text(e.Span)+")", booleanType).Term
		}
	})
	return guard
}

func (t *translator) statements(list []*ast.Stmt) (body []rules.Statement) {
	for _, s := range list {
		body = append(body, t.statement(s))
	}
	return body
}

func (t *translator) nested(s *ast.Stmt) rules.Statement {
	if s == nil {
		return nil
	}
	defer t.scoped()()
	return t.statement(s)
}

func (t *translator) statement(s *ast.Stmt) rules.Statement {
	switch s.Kind {
	case ast.Block:
		if s.Contract != nil {
			return t.contracted(s)
		}
		defer t.scoped()()
		return &rules.Block{Body: t.statements(s.List)}
	case ast.If:
		return &rules.If{Condition: t.test(s.X), Then: t.nested(s.Body), Else: t.nested(s.Else)}
	case ast.Labeled:
		return t.afterLabels(s, func() rules.Statement { return &rules.Labeled{Labels: s.Labels, Body: t.statement(s.Body)} })
	case ast.Loop, ast.Try, ast.Switch, ast.Synchronized:
		var compound rules.Statement
		whole := t.simple(t.layout(s.Span), s, func() { compound = t.compound(s) })
		if compound != nil {
			return compound
		}
		return whole
	case ast.Specified:
		return t.simple("//@ "+t.text(s.Span), s, func() { t.annotationStep(s.Clauses[0]) })
	case ast.Local:
		return t.declaration(s)
	}
	text := t.layout(s.Span)
	if !strings.HasSuffix(text, ";") && !strings.HasSuffix(text, "}") {
		text += ";"
	}
	return t.simple(text, s, func() { t.elementary(s) })
}

// afterLabels remembers the state at each label that an \old may name.
func (t *translator) afterLabels(s *ast.Stmt, body func() rules.Statement) rules.Statement {
	isWritten := func(word string) bool { return strings.Contains(t.scope.File.Source(t.method.Span), word) }
	if len(s.Labels) == 0 || t.method == nil || !slices.ContainsFunc([]string{`\old`, `\fresh`, `\at`}, isWritten) {
		return body()
	}
	steps := t.collect(func() {
		for _, name := range s.Labels {
			t.rememberAs(name)
		}
	})
	return rules.Sequence(append(steps, body())...)
}

func (t *translator) compound(s *ast.Stmt) rules.Statement {
	switch s.Kind {
	case ast.Loop:
		return t.afterLabels(s, func() rules.Statement { return t.loop(s) })
	case ast.Try:
		return t.try(s)
	case ast.Switch:
		return t.switchStatement(s, false)
	}
	lock := t.simple("synchronized ("+t.layout(s.X.Span)+")", s, func() { t.dereference(t.expression(s.X), s.X) })
	return rules.Sequence(lock, t.nested(s.Body))
}

func (t *translator) elementary(s *ast.Stmt) {
	jump := func(kind rules.JumpKind, v *term.Term) {
		j := &rules.Jump{Kind: kind, Label: s.Name, Value: v}
		if t.site == nil {
			j.Span = s.Span
		}
		t.emit(j)
	}
	switch s.Kind {
	case ast.Evaluate:
		if s.X.Kind == ast.Call {
			t.call(s.X, false)
		} else {
			t.expression(s.X)
		}
	case ast.Break:
		jump(rules.Break, nil)
	case ast.Continue:
		jump(rules.Continue, nil)
	case ast.Return:
		if s.X == nil {
			jump(rules.Return, nil)
		} else {
			jump(rules.Return, t.converted(s.X).Term)
		}
	case ast.Throw:
		v := t.expression(s.X)
		t.dereference(v, s.X)
		t.keepStaticType(v)
		t.throw(v.Term, s.Span)
	case ast.Yield:
		t.yield(s.X)
	case ast.Assert:
		t.javaAssert(s.X)
	case ast.LocalClass:
		t.arrive(t.info.Class(s.Class))
	default:
		t.unsupported(s.Span, "%s", s.Name)
	}
}

// javaAssert lets side effects happen or not, as the JVM may run with assertions on or off. A real run has them on.
func (t *translator) javaAssert(e *ast.Expr) {
	steps := rules.Sequence(t.collect(func() {
		for _, conjunct := range ast.Conjuncts(e) {
			site := t.siteOf(rules.Assertion, conjunct.Span, "")
			site.Fatal = true
			t.emit(&rules.Check{Site: site, Goal: t.condition(conjunct)})
		}
	})...)
	rules.Inspect(steps, func(s rules.Statement) {
		if check, isCheck := s.(*rules.Check); isCheck {
			check.Site.Throws = false // not with assertions off
		}
	})
	effects := rules.EffectsOf(&rules.Loop{Body: steps})
	assigns := ast.AnyExpr(e, func(e *ast.Expr) bool { return e.Target() != nil })
	mayStop := canThrow(steps) || t.mayNotEnd(e)
	switch {
	case len(effects.Written()) == 0 && !assigns && !mayStop:
		t.emit(steps)
	case !t.Concrete:
		t.branch(t.arbitrary("assertions on", booleanType).Term, func() { t.emit(steps) }, nil)
	case !t.WithoutAssertions:
		addOnce(&t.result.Asserting, t.scope.Class.TopLevel())
		t.emit(steps)
	}
}

func (t *translator) declaration(s *ast.Stmt) rules.Statement {
	text := t.layout(s.Span)
	if s.Vars[0].Modifiers.Has("ghost") {
		text = "//@ " + t.text(s.Span)
	}
	for _, v := range s.Vars {
		t.declareLocal(v)
	}
	return t.simple(strings.TrimSuffix(text, ";")+";", s, func() {
		for _, v := range s.Vars {
			t.localVariable(v, t.variables.find(t.info.Local(v)).value)
		}
	})
}

func (t *translator) localVariable(v *ast.Variable, variable value) {
	if t.modelled(variable.Type, v.Span); v.Init == nil {
		t.emit(&rules.Forget{Variables: []*term.Term{variable.Term}, Declares: true})
		return
	}
	if v.Modifiers.Has("ghost") {
		t.initializeLocal(v, variable, t.ghostValue(v.Init, variable.Type))
	} else {
		t.initializeLocal(v, variable, t.converted(v.Init))
	}
}

func (t *translator) initializeLocal(v *ast.Variable, variable, initial value) {
	if v.Modifiers.Has("non_null") && variable.Type.IsReference() {
		t.demand(rules.NullValue, v.NameSpan, notNull(initial.Term), "is not nullable, but may be set to null")
	}
	t.emit(&rules.Assign{Variable: variable.Term, Value: initial.Term, Declares: true})
	if !t.info.Local(v).Assigned {
		t.keep(variable, initial.Term)
	}
}

func (t *translator) initialValue(e *ast.Expr, ghost bool) value {
	if ghost {
		return t.ghostCode(e, func() value { return t.converted(e) })
	}
	return t.converted(e)
}
