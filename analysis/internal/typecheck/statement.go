package typecheck

import (
	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/types"
)

// statements checks a list that fills a span, and gives the place after it.
func (c *checker) statements(list []*ast.Stmt, within ast.Span) *checker {
	for _, s := range list {
		after := c.statementAfter(within.Start, s)
		if within.Start = s.Span.End; after != c {
			after.mark(within)
		}
		c = after
	}
	return c
}

// statementAfter checks one that follows an offset. Only annotations stand between them.
func (c *checker) statementAfter(offset int, s *ast.Stmt) *checker {
	after := c.statement(s)
	if s.Kind == ast.Loop {
		c.markAnnotationsBefore(s, offset)
	}
	return after
}

// statement checks one, which may be nil, and gives the place after it.
func (c *checker) statement(s *ast.Stmt) *checker {
	if s == nil {
		return c
	}
	switch s.Kind {
	case ast.Block:
		if s.Contract != nil {
			return c.contracted(s)
		}
		c.statements(s.List, s.Span)
	case ast.Local:
		for _, v := range s.Vars {
			c = c.localVariable(v, s.Span.End)
		}
	case ast.Evaluate:
		c.evaluate(s.X)
	case ast.If:
		return c.branch(s)
	case ast.Loop:
		return c.labelled(s.Labels...).loop(s)
	case ast.Labeled:
		return c.labelledStatement(s)
	case ast.Return:
		c.returned(s.X)
	case ast.Yield:
		c.yield(s.X)
	case ast.Throw, ast.Synchronized:
		c.object(s.X)
		c.statement(s.Body)
	case ast.Try:
		c.try(s)
	case ast.Switch:
		c.switchOn(s, false)
	case ast.Assert:
		failed := c.with(c.condition(s.X).whenFalse...)
		for _, message := range s.Update {
			failed.value(message)
		}
	case ast.Specified:
		c.inFormula().clause(s.Clauses[0])
	case ast.LocalClass:
		class, after := c.localClass(s.Class)
		c.wholeClass(class)
		return after
	case ast.OtherStmt:
		c.unit.incomplete = true
	}
	return c
}

func (c *checker) evaluate(e *ast.Expr) {
	if r := c.value(e); r.Call != nil && isSignaturePolymorphic(r.Call.Method) && r.Type.Is("java.lang.Object") {
		r.Type = voidType
	}
}

// object checks an expression that must be a reference.
func (c *checker) object(e *ast.Expr) {
	if r := c.value(e); !r.Type.IsReference() {
		r.blame(c.mismatch(e, r.Type, c.World.Lang("Object")))
	}
}

func (c *checker) localVariable(v *ast.Variable, end int) *checker {
	l := c.declare(v, types.Hidden())
	l.inState = true
	after := c.withIn(ast.Span{Start: v.NameSpan.End, End: end}, []*Local{l})
	at := after
	if v.Modifiers.Has("ghost") {
		at = c.inFormula()
	}
	if init := at.initialize(l); v.Modifiers.Has("final") {
		l.Constant = constantAs(init, l.Type)
	}
	return after
}

// initialize gives a variable its type, and checks its initialiser if it has one.
func (c *checker) initialize(l *Local) (init *Expr) {
	v := l.Decl
	switch {
	case !isInferred(v.Type):
		if l.Type = c.typeOf(v.Type); v.Init != nil {
			init = c.assigned(v.Init, l.Type)
		}
	case v.Init == nil:
		l.Type = c.hiddenBy(c.wrong(v.NameSpan, "`%s` needs a value", v.Name))
	default:
		init = c.value(v.Init)
		if l.Type = c.declaredType(v, init.Type); l.Type.Kind == types.Void {
			init.blame(c.wrong(v.Init.Span, "`%s` has no value", c.text(v.Init.Span)))
			l.Type = c.hiddenBy(init.Fault)
		}
		c.convert(v.Init, init, l.Type)
	}
	return init
}

// branch checks an if. What its condition binds stays in scope if only one branch can go on (JLS 6.3.2.2).
func (c *checker) branch(s *ast.Stmt) *checker {
	test := c.condition(s.X)
	if c.withIn(s.Body.Span, test.whenTrue).statementAfter(s.X.Span.End, s.Body); s.Else != nil {
		c.withIn(s.Else.Span, test.whenFalse).statementAfter(s.Body.Span.End, s.Else)
	}
	if len(test.whenTrue)+len(test.whenFalse) > 0 {
		if then := c.completes(s.Body); then != c.completes(s.Else) {
			return c.with(test.binds(then)...)
		}
	}
	return c
}

func (c *checker) labelledStatement(s *ast.Stmt) *checker {
	inner := c.labelled(s.Labels...)
	if after := inner.statement(s.Body); after != inner && !c.isTarget(s, ast.Break) {
		return after
	}
	return inner
}

func (c *checker) returned(e *ast.Expr) {
	switch {
	case e == nil:
	case c.returns != nil:
		result := c.operand(e)
		*c.returns = append(*c.returns, result)
	case c.method == nil:
		c.value(e).blame(c.wrong(e.Span, "`return` is outside a method"))
	default:
		c.assigned(e, c.method.ResultType())
	}
}

func (c *checker) try(s *ast.Stmt) {
	inner := c
	for _, resource := range s.List {
		inner = inner.statement(resource)
		inner.mark(ast.Span{Start: resource.Span.End, End: s.Body.Span.End})
		inner.supplyClose(resource)
	}
	inner.statement(s.Body)
	for _, arm := range s.Arms {
		alternatives := c.typesOf(arm.Types)
		caught := c.declare(arm.Caught, alternatives[0])
		if caught.inState = true; len(alternatives) > 1 {
			caught.Type = c.commonException(alternatives)
		}
		c.withIn(arm.Body[0].Span, []*Local{caught}).statement(arm.Body[0])
	}
	c.statement(s.Else)
}

func (c *checker) commonException(alternatives []*types.Type) *types.Type {
	for _, t := range alternatives {
		if !t.IsReference() {
			return t
		}
	}
	return c.World.Lub(alternatives...)
}

func (c *checker) supplyClose(resource *ast.Stmt) {
	supplied, at := &Supplied{}, c.apart(c.unit.text)
	closed := resource.Vars
	if resource.Kind == ast.Evaluate {
		supplied.Source = &ast.Variable{Name: "the resource", Span: resource.Span, NameSpan: resource.Span}
		at, closed = at.with(c.declare(supplied.Source, c.exprs[resource.X].Type)), []*ast.Variable{supplied.Source}
	}
	supplied.Close = callOn(closed[0], "close")
	at.value(supplied.Close)
	c.supplied[resource] = supplied
}

// mention supplies a variable's name.
func mention(v *ast.Variable) *ast.Expr {
	return &ast.Expr{Kind: ast.Name, Name: v.Name, Span: v.NameSpan, NameSpan: v.NameSpan}
}

// callOn supplies a call without arguments.
func callOn(receiver *ast.Variable, method string) *ast.Expr {
	at := receiver.NameSpan
	return &ast.Expr{Kind: ast.Call, X: mention(receiver), Name: method, Span: at, NameSpan: at}
}
