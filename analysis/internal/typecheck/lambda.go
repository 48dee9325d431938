package typecheck

import (
	"slices"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/typecheck/bounds"
	"loopscope/analysis/internal/types"
)

// function is a lambda or a method reference that has no target yet.
type function struct {
	// Once its parameters' types are known, its body is checked but for its results.
	params  []*types.Type
	inner   *checker
	value   *ast.Expr // the body, if that is an expression
	results []*operand

	referent
}

func (c *checker) lambda(x *operand) {
	x.function = &function{}
	if x.isExplicit() {
		var params []*types.Type
		for _, v := range x.expr.Vars {
			params = append(params, c.typeOf(v.Type))
		}
		x.open(params)
	}
}

// isExplicit reports whether an operand is a lambda whose parameters, if it has any, have written types.
func (x *operand) isExplicit() bool {
	return x.expr.Kind == ast.Lambda && !slices.ContainsFunc(x.expr.Vars, func(v *ast.Variable) bool {
		return isInferred(v.Type)
	})
}

// isPertinent reports whether an operand's type tells which methods apply (JLS 15.12.2.2).
func (x *operand) isPertinent() bool {
	return !slices.ContainsFunc(x.leaves(), func(leaf *operand) bool {
		f := leaf.function
		return !leaf.done && f != nil && f.exact == nil &&
			(!leaf.isExplicit() || slices.ContainsFunc(f.results, func(result *operand) bool {
				return !result.isPertinent()
			}))
	})
}

// hasShape reports whether a function is potentially compatible with a descriptor (JLS 15.12.2.1).
func (x *operand) hasShape(d *types.Descriptor) bool {
	e, isVoid := x.expr, d.Result.Kind == types.Void
	switch {
	case e.Kind == ast.MethodRef:
		return x.function.mayTake(len(d.Params))
	case len(e.Vars) != len(d.Params):
		return false
	case e.Body == nil:
		return !isVoid || isStatementExpression(e.X)
	case isVoid:
		return !hasReturn(e.Body, true)
	}
	return !hasReturn(e.Body, false) && (hasReturn(e.Body, true) || !x.at.completes(e.Body))
}

func isStatementExpression(e *ast.Expr) bool {
	return e.Target() != nil || e.Kind == ast.Call || e.Kind == ast.New || e.Kind == ast.OtherExpr
}

// descriptor is what a function must implement for a target, or nil. An explicit lambda's parameters tell what the
// target's wildcards stand for (JLS 18.5.3).
func (x *operand) descriptor(target *types.Type) *types.Descriptor {
	if !x.isExplicit() || len(x.expr.Vars) == 0 || !target.HasWildcards() {
		return target.Descriptor()
	}
	variables := instantiate(target.Class.TypeParams(), types.Bindings{})
	d := (&types.Type{Kind: types.Object, Class: target.Class, Args: variables}).Descriptor()
	set := bounds.New(x.at.World)
	if set.Declare(variables...); d == nil || !slices.EqualFunc(d.Params, x.function.params, set.Same) {
		return target.Descriptor()
	}
	told := &types.Type{Kind: types.Object, Class: target.Class, Args: slices.Clone(target.Args)}
	for i, v := range variables {
		if equal := set.Bounds(v, types.Exactly); len(equal) > 0 {
			told.Args[i] = equal[0]
		}
	}
	return told.Descriptor()
}

// open checks a function's body, given the types of its parameters.
func (x *operand) open(params []*types.Type) {
	c, e, f := x.at, x.expr, x.function
	decl := &ast.Method{
		Span: e.Span, NameSpan: e.NameSpan, BodySpan: e.Span, Modifiers: ast.Modifiers{"public"}, Params: e.Vars,
	}
	if e.Kind == ast.MethodRef {
		decl.Params = parameters(len(params), e.Span)
	} else {
		if f.value = e.X; e.Body != nil {
			decl.BodySpan = e.Body.Span
		} else {
			decl.BodySpan = e.X.Span
		}
		decl.NameSpan = c.arrow(e, decl.BodySpan)
		decl.Annotated = len(c.unit.text.AnnotationsIn(e.Span)) > 0 && !c.annotation
	}
	m := c.site().Function(decl)
	inner := c.labelled(functionEntry).open(m)
	inner.method, inner.closure = m, c.enclose(m.Class)
	inner.returns, inner.yields, inner.inLoop = &f.results, nil, c.inLoop && c.formula
	for i, v := range decl.Params {
		if inner.names = (&binding{local: inner.declare(v, params[i]), outer: inner.names}); isInferred(v.Type) {
			c.recordType(v.Type, params[i])
		}
	}
	f.params, f.inner = params, inner
	if e.Kind == ast.MethodRef {
		inner = x.supplyBody(decl.Params)
	} else {
		inner.mark(decl.BodySpan)
	}
	inner.statement(e.Body)
	inner.returned(f.value)
}

// arrow is the span of a lambda's ->, or else of its start.
func (c *checker) arrow(e *ast.Expr, body ast.Span) ast.Span {
	text := c.unit.text.Text
	for at := min(body.Start, len(text)) - 2; at >= e.Span.Start; at-- {
		if text[at:at+2] == "->" {
			return ast.Span{Start: at, End: at + 2}
		}
	}
	return ast.Span{Start: e.Span.Start, End: e.Span.Start + 1}
}

func (x *operand) finishFunction(target *types.Type) {
	c, e, f := x.at, x.expr, x.function
	d, fault := x.implemented(target)
	if fault != nil {
		hidden := c.hiddenBy(fault)
		if f.inner == nil && e.Kind == ast.Lambda {
			x.open(slices.Repeat([]*types.Type{hidden}, len(e.Vars)))
		}
		if c.abandon(f.results, fault); f.inner != nil {
			x.complete(&types.Descriptor{Type: hidden, Params: f.params, Result: hidden})
		}
		x.is(hidden)
		return
	}
	if f.inner == nil {
		x.open(d.Params)
	}
	for _, result := range f.results {
		if d.Result.Kind == types.Void {
			result.finish(nil)
		} else {
			result.assign(d.Result)
		}
	}
	if e.Kind == ast.MethodRef {
		x.blame(c.exprs[f.value].Fault)
	}
	x.Function = &Function{Method: x.complete(d), Receiver: f.receiver}
	x.is(d.Type)
}

// implemented is what a function implements for its target, or else why it cannot.
func (x *operand) implemented(target *types.Type) (*types.Descriptor, *Fault) {
	c, e := x.at, x.expr
	what := map[ast.ExprKind]string{ast.Lambda: "a lambda expression", ast.MethodRef: "a method reference"}[e.Kind]
	switch {
	case x.Fault != nil:
		return nil, x.Fault
	case target == nil:
		return nil, c.wrong(e.Span, "%s needs a target type", what)
	case target.IsHidden():
		return nil, c.causeOf(target, e)
	}
	d := x.descriptor(target)
	switch {
	case d == nil && mayBeFunctional(target):
		return nil, c.missing(e.Span, "%s for %s, whose method is not found%s", what, target, because(target))
	case d == nil:
		return nil, c.wrong(e.Span, "%s cannot be a %s, which is no functional interface", what, target)
	case e.Kind == ast.Lambda && !x.hasShape(d), x.function.inner != nil && len(x.function.params) != len(d.Params):
		return nil, c.wrong(e.Span, "this lambda expression does not fit `%s`", d.Method.Signature())
	}
	return d, nil
}

// complete gives a function's method its interface and its block.
func (x *operand) complete(d *types.Descriptor) *types.Method {
	f, m := x.function, x.function.inner.method
	m.Implement(d)
	x.at.classes[m.Class.Decl] = m.Class
	if f.value == nil {
		m.Parse = func() (*ast.Stmt, []ast.Error) { return x.expr.Body, nil }
		return m
	}
	only := &ast.Stmt{Kind: ast.Return, X: f.value, Span: f.value.Span}
	if d.Result.Kind == types.Void {
		only.Kind = ast.Evaluate
	}
	m.Parse = blockOf(only)
	return m
}
