package typecheck

import (
	"slices"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/types"
)

// referent is what a method reference names.
type referent struct {
	site       *types.Type
	isType     bool
	candidates []*signature
	exact      *signature // the only one, if it needs no inference (JLS 15.13.1)
	receiver   *Local
}

func (c *checker) reference(x *operand) {
	e, f := x.expr, &function{}
	x.function = f
	f.site, f.isType = c.referenceQualifier(e)
	typeArgs := c.typesOf(e.TypeArgs)
	switch {
	case f.site.IsHidden():
		x.blame(c.causeOf(f.site, e.X))
	case e.Name != "new":
		f.candidates = c.methodsThrough(e.X, f.site, e.Name, typeArgs)
	case f.site.Kind == types.Array:
		f.candidates = []*signature{{params: []*types.Type{intType}, result: f.site}}
	case f.site.Kind == types.Object:
		f.candidates = c.accessible(c.constructorsOf(f.site, f.site.IsRaw(), typeArgs), f.site)
	}
	if len(f.candidates) == 1 && c.isComplete(callee{receiver: f.site}, e.Name) {
		if only := f.candidates[0]; !only.variadic && len(only.variables) == 0 && (!f.isType || !f.site.IsRaw()) {
			f.exact = only
		}
	}
	if f.isType = f.isType && e.Name != "new"; !f.isType && e.Name != "new" && e.X.Kind != ast.Super {
		f.receiver = c.declare(&ast.Variable{Name: "the receiver", Span: e.X.Span, NameSpan: e.X.Span}, f.site)
	}
}

func (c *checker) referenceQualifier(e *ast.Expr) (site *types.Type, isType bool) {
	if e.X == nil {
		return c.typeOf(e.Type), true
	}
	if e.X.Kind == ast.Name && !c.variable(e.X.Name).found() {
		if named := c.scope.Type(e.X.AsType()); named.Kind == types.Variable {
			c.exprs[e.X] = &Expr{Type: named, Class: named.Upper().Class}
			return named, true
		}
	}
	r := c.qualifier(e.X)
	return r.Type, r.Class != nil
}

// mayTake reports whether a referent may have a method for so many arguments. Where none is found,
// its body will say so.
func (r *referent) mayTake(arity int) bool {
	return len(r.candidates) == 0 || isUncertain(r.site) || slices.ContainsFunc(r.candidates, func(s *signature) bool {
		return s.mayTake(arity) && (s.static || !r.isType) || r.isType && !s.static && arity > 0 && s.mayTake(arity-1)
	})
}

// refersExactly requires an exact method reference to be compatible with a descriptor (JLS 18.2.1).
func (in *inference) refersExactly(x *operand, d *types.Descriptor) bool {
	f, given := x.function, d.Params
	if f.isType && !f.exact.static {
		if len(given) == 0 || !given[0].IsReference() || !in.Assignable(given[0], f.site) {
			return false
		}
		given = given[1:]
	}
	passes := func(from, to *types.Type) bool {
		if _, isVariable := in.Current(from); isVariable && !to.IsReference() {
			return in.Subtype(from, in.world.Boxed(to)) || in.final
		}
		return in.converts(&Expr{Type: from}, to, boxing)
	}
	outer := in.Unchecked
	defer func() { in.Unchecked = outer }()
	return slices.EqualFunc(given, f.exact.params, passes) &&
		(d.Result.Kind == types.Void || in.converts(&Expr{Type: f.exact.result.Capture()}, d.Result, boxing))
}

// supplyBody makes the call or the creation that a method reference stands for, and gives its place.
func (x *operand) supplyBody(params []*ast.Variable) *checker {
	e, f := x.expr, x.function
	c := f.inner
	body := &ast.Expr{Kind: ast.Call, Name: e.Name, Span: e.Span, NameSpan: e.NameSpan, TypeArgs: e.TypeArgs, X: e.X}
	for _, param := range params {
		body.Args = append(body.Args, mention(param))
	}
	switch f.value = body; {
	case e.Name == "new":
		body.Kind, body.X, body.Type = ast.New, nil, c.spelt(f.site, e.Span)
		if body.Type.Diamond = f.site.IsRaw() && len(f.site.Class.TypeParams()) > 0; f.site.Kind == types.Array {
			body.Kind = ast.NewArray
		}
	case f.receiver != nil:
		body.X = mention(f.receiver.Decl)
		return c.with(f.receiver)
	case f.isType && x.takesReceiver():
		body.X, body.Args = body.Args[0], body.Args[1:]
		if site := f.siteFor(f.params[0]); site.Erasure() != f.params[0].Erasure() {
			body.X = &ast.Expr{Kind: ast.Cast, Type: c.spelt(site, e.Span), X: body.X, Span: e.Span}
		}
	case e.X == nil:
		body.X = &ast.Expr{Kind: ast.Name, Name: e.Type.Name, Span: e.Type.Span, NameSpan: e.Type.Span}
		c.exprs[body.X] = &Expr{Type: f.site, Class: c.World.Lang("Object").Class}
		if f.site.Class != nil {
			c.exprs[body.X].Class = f.site.Class
		}
	}
	return c
}

// siteFor is the type in which the method of a receiver is looked for. A raw one has the receiver's arguments.
func (r *referent) siteFor(receiver *types.Type) *types.Type {
	if r.site.IsRaw() {
		if seen := receiver.Capture().AsSuper(r.site.Class); seen != nil {
			return seen
		}
	}
	return r.site
}

// takesReceiver reports whether the first parameter of Type::name is the receiver (JLS 15.13.1).
func (x *operand) takesReceiver() bool {
	f := x.function
	if len(f.params) == 0 || !types.IsSubtype(f.params[0], f.site) && !f.params[0].IsVague() {
		return false
	}
	var args []*operand
	for _, param := range f.params {
		args = append(args, ofType(param))
	}
	static, someApplies := x.at.choose(f.candidates, args)
	return !someApplies || static != nil && !static.static
}
