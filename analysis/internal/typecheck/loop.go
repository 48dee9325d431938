package typecheck

import (
	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/types"
	"loopscope/rules"
)

// loop checks one, and gives the place after it.
func (c *checker) loop(s *ast.Stmt) *checker {
	var element *Local
	if s.Form == rules.ForEach {
		element = c.enhanced(s)
	}
	head := c.statements(s.List, s.Span).labelled("LoopInit")
	head.inLoop, head.inEnhanced = true, head.inLoop && head.inEnhanced || element != nil
	c.loops[s] = head.inFormula()
	for _, clause := range s.Clauses {
		c.loops[s].mark(clause.Span)
		c.loops[s].clause(clause)
	}
	body, test := head, &Expr{}
	switch {
	case element != nil:
		body = head.with(element)
	case s.X != nil:
		if test = head.condition(s.X); s.Form != rules.Do {
			body = head.with(test.whenTrue...)
		}
	}
	for _, update := range s.Update {
		body.evaluate(update)
	}
	body = body.labelled("LoopBody")
	body.mark(s.Body.Span)
	body.statementAfter(s.Span.Start, s.Body)
	if len(test.whenFalse) > 0 && !c.isTarget(s, ast.Break) {
		if hasLabelledBreak(s.Body) { // versions of javac differ on whether the variables are in scope
			c.Of(s.X).Fault = c.unmodelled(s.X.Span, "a pattern that binds after a loop with a labelled `break`")
		}
		return c.with(test.whenFalse...)
	}
	return c
}

// markAnnotationsBefore gives a loop's place to the annotations between an offset and it, which may not parse yet.
func (c *checker) markAnnotationsBefore(loop *ast.Stmt, from int) {
	for _, comment := range c.scope.File.AnnotationsIn(ast.Span{Start: from, End: loop.Span.Start}) {
		c.loops[loop].mark(comment.Span)
	}
}

// enhanced checks the header of an enhanced for, and gives its variable.
func (c *checker) enhanced(s *ast.Stmt) *Local {
	over, v := c.value(s.X), s.Vars[0]
	supplied := &Supplied{Source: &ast.Variable{Name: "the source", Span: s.X.Span, NameSpan: s.X.Span}}
	source := c.declare(supplied.Source, over.Type)
	if supplied.Element = c.elementOf(s.X, over); supplied.Element.IsHidden() {
		over.blame(c.causeOf(supplied.Element, s.X))
	} else if over.Type.Upper().Kind != types.Array {
		c.apart(c.unit.text).with(source).supplyIterator(supplied)
	}
	c.supplied[s] = supplied
	l := c.declare(v, c.declaredType(v, supplied.Element))
	l.inState = true
	if over.Fault == nil && l.Type.Kind != types.Other && !c.converts(&Expr{Type: supplied.Element}, l.Type) {
		over.blame(c.mismatch(mention(v), supplied.Element, l.Type))
	}
	return l
}

func (c *checker) elementOf(e *ast.Expr, over *Expr) *types.Type {
	switch upper := over.Type.Upper(); {
	case upper.IsHidden():
		return upper
	case upper.Kind == types.Array:
		return upper.Elem
	}
	for _, site := range sitesOf(over.Type) {
		iterable := c.World.Lang("Iterable").Class
		if seen := site.AsSuper(iterable); seen != nil {
			return seen.Member(iterable, iterable.TypeParams()[0])
		}
	}
	if isUncertain(over.Type) {
		return c.hiddenBy(c.missing(e.Span, "an enhanced for over a %s%s", over.Type, because(over.Type)))
	}
	return c.hiddenBy(c.wrong(e.Span, "`%s` is neither an array nor an Iterable", c.text(e.Span)))
}

// supplyIterator leaves the faults of its calls in their records: a sketch may lack the methods, and need none.
func (c *checker) supplyIterator(supplied *Supplied) {
	at, init := supplied.Source.Span, callOn(supplied.Source, "iterator")
	supplied.Iterator = &ast.Variable{Name: "the iterator", Span: at, NameSpan: at, Init: init}
	inner := c.with(c.declare(supplied.Iterator, c.value(init).Type))
	supplied.HasNext, supplied.Next = callOn(supplied.Iterator, "hasNext"), callOn(supplied.Iterator, "next")
	inner.condition(supplied.HasNext)
	inner.value(supplied.Next)
}
