package translate

import (
	"slices"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/types"
	"loopscope/rules"
	"loopscope/rules/term"
)

func (t *translator) try(s *ast.Stmt) rules.Statement {
	around := t.handlers
	if discards(s.Else) {
		t.handlers = append(slices.Clip(t.handlers), t.program.Lang("Throwable"))
	}
	outer := t.handlers
	for _, arm := range s.Arms {
		for _, caught := range arm.Types {
			t.handlers = append(slices.Clip(t.handlers), t.typeOf(caught))
		}
	}
	try := &rules.Try{Body: t.withResources(s.List, s.Body)}
	t.handlers = outer
	for _, arm := range s.Arms {
		try.Catches = append(try.Catches, t.catch(arm))
	}
	t.handlers = around
	try.Finally = t.nested(s.Else)
	return try
}

// discards reports whether a finally block ends in a jump, which takes the place of any exception.
func discards(finally *ast.Stmt) bool {
	if finally == nil || len(finally.List) == 0 {
		return false
	}
	return slices.Contains([]ast.StmtKind{ast.Return, ast.Break, ast.Continue}, finally.List[len(finally.List)-1].Kind)
}

func (t *translator) catch(arm *ast.Arm) rules.Catch {
	exception := t.declareLocal(arm.Caught)
	c := rules.Catch{Text: t.layout(arm.Head), Variable: exception.Term, Matches: term.False}
	t.noteTypeTest()
	for _, written := range arm.Types {
		alternative := t.typeOf(written)
		is := t.IsA(exception.Term, alternative)
		if is == nil || alternative.Kind != types.Object {
			t.unsupported(written.Span, "catching %s, whose declaration or superclass is not found", alternative)
		}
		if c.Matches = term.Or(c.Matches, is); alternative.Is("java.lang.Throwable") {
			c.Matches = term.True
		}
	}
	c.Body = t.nested(arm.Body[0])
	return c
}

// withResources closes each resource after those that follow it and the body (JLS 14.20.3.1).
func (t *translator) withResources(resources []*ast.Stmt, body *ast.Stmt) rules.Statement {
	if len(resources) == 0 {
		return t.nested(body)
	}
	s, supplied := resources[0], t.info.Supplied(resources[0])
	if supplied == nil {
		t.unsupported(s.Span, "a resource whose `close` is not found")
	}
	var open rules.Statement
	var resource value
	if s.Kind == ast.Local {
		open, resource = t.declaration(s), t.local(t.info.Local(s.Vars[0]), s.Span).value
	} else {
		resource = t.declareLocal(supplied.Source)
		open = t.simple("", s, func() {
			t.emit(&rules.Assign{Variable: resource.Term, Value: t.expression(s.X).Term, Declares: true})
		})
	}
	try := &rules.Try{Body: t.withResources(resources[1:], body)}
	try.Finally = t.simple(resource.String()+".close();", s, func() {
		t.branch(notNull(resource.Term), func() { t.call(supplied.Close, false) }, nil)
	})
	if !canThrow(try.Body) || !canThrow(try.Finally) {
		return &rules.Block{Body: []rules.Statement{open, try}}
	}
	return &rules.Block{Body: []rules.Statement{open, t.suppressing(try, s.Span)}}
}

// suppressing lets an exception of the body win over one of finally.
func (t *translator) suppressing(try *rules.Try, span ast.Span) rules.Statement {
	failed, first := t.temporary("failed", booleanType), t.temporary("first", t.program.Lang("Throwable"))
	handler := func(text string, body func(rethrow *rules.Jump) rules.Statement) []rules.Catch {
		exception := t.temporary("exception", t.program.Lang("Throwable"))
		rethrow := &rules.Jump{Kind: rules.Throw, Value: exception, Span: t.where(span)}
		meaning := &rules.Source{Text: text, Meaning: body(rethrow)}
		return []rules.Catch{{Text: "catch (Throwable exception)", Variable: exception, Matches: term.True,
			Body: meaning}}
	}
	try.Catches = handler("failed = true; throw exception;", func(rethrow *rules.Jump) rules.Statement {
		remember := &rules.Assign{Variable: first, Value: rethrow.Value}
		return rules.Sequence(&rules.Assign{Variable: failed, Value: term.True}, remember, rethrow)
	})
	try.Finally = &rules.Try{
		Body: try.Finally,
		Catches: handler("if (!failed) throw exception;", func(rethrow *rules.Jump) rules.Statement {
			itself := t.collect(func() { // no exception can suppress itself
				t.branch(term.Eq(first, rethrow.Value), func() {
					t.throw(t.someException(t.program.Lang("IllegalArgumentException")).Term, span)
				}, nil)
			})
			return &rules.If{Condition: rules.Pure(term.Not(failed)), Then: rethrow, Else: rules.Sequence(itself...)}
		}),
	}
	return rules.Sequence(&rules.Source{Meaning: &rules.Assign{Variable: failed, Value: term.False}}, try)
}
