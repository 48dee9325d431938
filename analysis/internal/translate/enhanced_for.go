package translate

import (
	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/typecheck"
	"loopscope/analysis/internal/types"
	"loopscope/rules"
	"loopscope/rules/term"
)

// enhanced sets up an enhanced for as a loop over a counter. It returns what gives an iteration its element.
func (t *translator) enhanced(s *ast.Stmt, l *rules.Loop, counter *term.Term) (element func() value) {
	variable, source := t.layout(s.Vars[0].Span), t.layout(s.X.Span)
	l.Header, l.Count = variable+" : "+source, counter
	l.Guard = rules.Expression{Text: "more of " + source, Value: t.temporary("more", booleanType)}
	next := &rules.Source{Text: variable + " = next of " + source + ";"}
	setUp := t.simple("", s, func() {
		over := t.pinned(t.expression(s.X))
		t.dereference(over, s.X)
		switch supplied := t.info.Supplied(s); {
		case over.Type.Upper().Kind == types.Array:
			element, next.Text = t.overArray(s, l, value{over.Term, over.Type.Upper()}), variable+" = "+source+
				`[\count];`
		case t.fitsLoop(s):
			element = t.overCollection(s, l, over, supplied)
		case supplied == nil || supplied.Iterator == nil:
			t.unsupported(s.X.Span, "an enhanced for over a %s, whose iterator is not found", over.Type)
		default:
			element = t.overIterable(s, l, over, supplied)
		}
	})
	setUp.Meaning = rules.Sequence(setUp.Meaning, &rules.Assign{Variable: counter, Value: zero, Declares: true})
	setUp.Text = `int \count = 0;`
	step := &rules.Source{Text: `\count++;`, Meaning: &rules.Assign{Variable: counter, Value: term.Add(counter, one)}}
	l.Init, l.Update, l.Next = []rules.Statement{setUp}, []rules.Statement{step}, next
	return element
}

func (t *translator) implicit(s *ast.Stmt, l *rules.Loop, text string, holds *term.Term) {
	site := t.siteOf(rules.InvariantPreserved, s.X.Span, "")
	site.Text = text
	l.Implicit = append(l.Implicit, rules.Formula{Text: text, Parts: []rules.Part{{Site: site, Term: holds}}})
}

// countUpTo gives the loop its guard, and the bounds of its counter.
func (t *translator) countUpTo(s *ast.Stmt, l *rules.Loop, size *term.Term, text string) {
	t.implicit(s, l, `0 <= \count <= `+text, term.Le(l.Count, size))
	l.Guard = rules.Expression{Text: `\count < ` + text, Value: term.Lt(l.Count, size)}
}

func (t *translator) overArray(s *ast.Stmt, l *rules.Loop, array value) func() value {
	t.countUpTo(s, l, t.lengthOf(array.Term), t.text(s.X.Span)+".length")
	return func() value {
		t.checkRead(t.Elements(array.Type.Elem), array.Term, l.Count, s.X.Span)
		return t.element(array, l.Count)
	}
}

func (t *translator) overCollection(s *ast.Stmt, l *rules.Loop, over value, supplied *typecheck.Supplied) func() value {
	if len(t.readable) > 0 {
		t.unsupported(s.X.Span, "an enhanced for over a collection under `accessible`")
	}
	if t.derives() {
		t.emit(&rules.Derive{Anonymous: t.versionOf(over)})
	}
	unchanged := term.True
	for _, name := range []string{"version", "size"} {
		now := t.read(t.ghost(over.Type, name), over.Term)
		unchanged = term.And(unchanged, term.Eq(now, t.pinned(value{now, bigintType}).Term))
	}
	if t.catchesModification() {
		return t.overChanging(s, l, over, supplied, unchanged)
	}
	size := t.read(t.ghost(over.Type, "size"), over.Term)
	if t.derives() { // the JDK need not notice a change
		l.Guard = rules.Expression{Value: term.Lt(l.Count, size), Steps: t.collect(func() { t.onlyIf(unchanged) })}
	} else {
		t.implicit(s, l, "the loop does not add to or remove from "+t.text(s.X.Span), unchanged)
		t.countUpTo(s, l, size, t.text(s.X.Span)+".size()")
	}
	return func() value {
		element := value{term.Select(t.read(t.ghost(over.Type, "elements"), over.Term), l.Count), supplied.Element}
		t.fact(t.wellTyped(element))
		return element
	}
}

// overChanging lets the loop change its collection. After that it may end, throw, or go on with any element.
func (t *translator) overChanging(
	s *ast.Stmt, l *rules.Loop, over value, supplied *typecheck.Supplied, unchanged *term.Term,
) func() value {
	l.Guard.Steps = t.collect(func() {
		if t.Concrete {
			t.branch(term.Not(unchanged), t.noRealRun, nil)
		}
		more := term.Lt(l.Count, t.read(t.ghost(over.Type, "size"), over.Term))
		l.Guard.Value = term.Ite(unchanged, more, t.arbitrary("more", booleanType).Term)
	})
	return func() value {
		exception := t.program.Named("java.util.ConcurrentModificationException").Raw()
		t.branch(term.Not(term.Or(unchanged, t.arbitrary("unnoticed", booleanType).Term)), func() {
			t.throw(t.allocate(exception).Term, s.X.Span)
		}, nil)
		element := term.Select(t.read(t.ghost(over.Type, "elements"), over.Term), l.Count)
		next := value{term.Ite(unchanged, element, t.arbitrary("element", supplied.Element).Term), supplied.Element}
		t.fact(t.wellTyped(next))
		return next
	}
}

// overIterable calls the iterator's methods, as the JVM does.
func (t *translator) overIterable(s *ast.Stmt, l *rules.Loop, over value, supplied *typecheck.Supplied) func() value {
	t.bind(supplied.Source, over)
	made, _ := t.program.IterationCall(supplied.Iterator.Init)
	var iterator value
	if made.Plain && t.program.IsContainer(over.Type) {
		iterator = t.invoke(&invocation{
			method: made.Method, receiver: over, result: t.meaning(made.Expr).Type, expr: made.Expr,
			exact: made.Exact, plain: true,
		})
	} else {
		iterator = t.expression(supplied.Iterator.Init)
	}
	if iterator = t.pinned(iterator); made.Plain {
		// The library may throw here anyway, so a null is one more of its exceptions.
		t.emit(&rules.Assume{Fact: notNull(iterator.Term), Ground: rules.Promised})
	}
	t.dereference(iterator, s.X)
	call := func(e *ast.Expr) value {
		of := t.meaning(e).Type
		made, _ := t.program.IterationCall(e)
		v := t.invoke(&invocation{
			method: made.Method, receiver: iterator, result: of, expr: e,
			exact: made.Exact, plain: made.Plain, supplied: true,
		})
		return value{v.Term, of}
	}
	return func() value { // the guard is part of each iteration too
		l.Guard.Steps = t.collect(func() { l.Guard.Value = call(supplied.HasNext).Term })
		return call(supplied.Next)
	}
}

func (t *translator) withElement(s *ast.Stmt, l *rules.Loop, element func() value) rules.Statement {
	v, next := s.Vars[0], l.Next.(*rules.Source)
	variable := t.declareLocal(v)
	next.Meaning = t.simple("", s, func() {
		if element == nil {
			return
		}
		next := element()
		if t.loopLacksNull(s) {
			t.fact(notNull(next.Term))
		}
		t.initializeLocal(v, variable, t.convert(next, variable.Type, v.NameSpan))
	}).Meaning
	return t.loopBody(s)
}
