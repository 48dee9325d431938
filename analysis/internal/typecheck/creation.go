package typecheck

import (
	"slices"
	"strconv"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/types"
)

func isConstructorCall(e *ast.Expr) bool {
	return e.Kind == ast.Call && (e.Name == "this" || e.Name == "super")
}

func (c *checker) creation(x *operand) {
	e := x.expr
	of := c.createdType(x)
	args := c.arguments(e)
	if of.Kind == types.Object {
		c.closure.need(of.Class)
		if e.X == nil && e.Class == nil {
			c.findOuterInstance(x, of.Class)
		}
	}
	if c.construct(x, of, args) {
		return
	}
	if of.Kind == types.Object && e.Type.Diamond {
		hidden := slices.Repeat([]*types.Type{c.hiddenBy(x.Fault)}, len(of.Class.TypeParams()))
		of = &types.Type{Kind: types.Object, Class: of.Class, Outer: of.Outer, Args: hidden}
	}
	if e.Class != nil {
		of = c.anonymous(x, of)
	}
	x.is(of)
}

// createdType is the written type of a creation. That of a diamond has no arguments of its own.
func (c *checker) createdType(x *operand) *types.Type {
	e := x.expr
	if e.X != nil {
		c.recordType(e.Type, c.memberType(e, c.value(e.X).Type))
	}
	of := c.typeOf(e.Type)
	switch {
	case of.Kind != types.Object && of.Kind != types.Unknown:
		return c.hiddenBy(c.wrong(e.Span, "a %s is no object", of))
	case of.Kind == types.Object && e.Type.Diamond && e.X == nil && of.Class.This().Outer != nil:
		if outer := c.instance(func(own *types.Class) bool { return own.Inherits(of.Class.Outer) }); outer != nil {
			return &types.Type{Kind: types.Object, Class: of.Class, Outer: outer.This().AsSuper(of.Class.Outer)}
		}
	}
	return of
}

// memberType is the class of outer.new Inner(…).
func (c *checker) memberType(e *ast.Expr, outer *types.Type) *types.Type {
	for _, site := range sitesOf(outer) {
		if inner := site.Class.MemberClass(e.Type.Name); inner != nil {
			of := &types.Type{Kind: types.Object, Class: inner}
			if len(e.Type.Args) == len(inner.TypeParams()) {
				of.Args = c.typesOf(e.Type.Args)
			}
			if inner.This().Outer != nil {
				of.Outer = site.AsSuper(inner.Outer)
			}
			return of
		}
	}
	return c.unless(outer, func() *Fault {
		return c.missing(e.Type.Span, "the class `%s`, whose declaration is not found%s", e.Type.Name, because(outer))
	})
}

// findOuterInstance records the enclosing instance of a new object of a class, if it has one (JLS 15.9.2).
func (c *checker) findOuterInstance(x *operand, class *types.Class) {
	if !class.IsInner() {
		return
	}
	x.Instance = c.instance(func(own *types.Class) bool {
		return own == class.Outer || class.Site == nil && own.Inherits(class.Outer) && !class.Has("private")
	})
	if x.Instance == nil {
		x.blame(c.noInstance(x.expr.Span))
	}
}

// construct chooses the constructor of a creation, or of this(…) or super(…). If there is none,
// it finishes the arguments.
func (c *checker) construct(x *operand, of *types.Type, args []*operand) (chosen bool) {
	e := x.expr
	if of.Kind != types.Object {
		c.abandon(args, c.causes[of])
		return false
	}
	var through *types.Type
	if e.Kind == ast.New && e.Class == nil {
		through = of
	}
	diamond := e.Kind == ast.New && e.Type.Diamond
	ch, someApplies := c.choose(c.accessible(c.constructorsOf(of, diamond, c.typesOf(e.TypeArgs)), through), args)
	switch hidden := hiddenIn(args...); {
	case ch != nil:
		x.invoke(ch, args)
		return true
	case of.Class.IsSketch():
	case hidden != nil && someApplies:
		x.blame(c.causeOf(hidden, e))
	case someApplies:
		x.blame(c.missing(e.Span, "this constructor of %s, for which no overload is sure to be meant", of))
	default:
		x.blame(c.wrong(e.Span, "%s has no constructor that takes these arguments", of))
	}
	c.abandon(args, x.Fault)
	return false
}

func (c *checker) constructorCall(x *operand) {
	e, class := x.expr, c.scope.Class
	early := c.fork()
	early.early = true
	of := class.This()
	if e.Name == "super" && len(class.Supers()) > 0 {
		of = class.Supers()[0]
	}
	if e.X != nil {
		early.value(e.X)
	} else if e.Name == "super" && of.Kind == types.Object {
		early.findOuterInstance(x, of.Class)
	}
	if !c.construct(x, of, early.arguments(e)) {
		x.is(voidType)
	}
}

// anonymous checks the class of a creation, and gives its type. If the creation has a constructor of the superclass,
// it gets one of its own instead, which hands its parameters on.
func (c *checker) anonymous(x *operand, super *types.Type) *types.Type {
	e := x.expr
	class, _ := c.localClass(e.Class, super)
	if class.IsInner() {
		x.Instance = c.scope.Class
	}
	if e.X != nil {
		x.blame(c.unmodelled(e.Span, "an anonymous subclass of an inner class, with its outer object"))
	} else if x.Call != nil {
		constructor := class.Declare(handingOn(e, x.Call), x.Call.Params, voidType)
		x.Call.Method, x.Call.Described = constructor, constructor
		c.Body(constructor)
	}
	c.wholeClass(class)
	return class.This()
}

// handingOn is the constructor of an anonymous class.
func handingOn(creation *ast.Expr, call *Call) *ast.Method {
	at := creation.Class.NameSpan
	decl := &ast.Method{Kind: ast.Constructor, Span: at, NameSpan: at, Implicit: true}
	decl.Params = parameters(len(call.Params), at)
	super := &ast.Expr{Kind: ast.Call, Name: "super", Span: at, NameSpan: at}
	for i, param := range decl.Params {
		param.Variadic, super.Args = call.Method.Params[i].Variadic, append(super.Args, mention(param))
	}
	decl.Parse = blockOf(&ast.Stmt{Kind: ast.Evaluate, X: super, Span: at})
	return decl
}

// parameters supplies some, with names that no code can spell. They only pass a value on, so it may be null.
func parameters(count int, at ast.Span) (params []*ast.Variable) {
	for i := range count {
		name := "argument " + strconv.Itoa(i+1)
		params = append(params, &ast.Variable{Name: name, Span: at, NameSpan: at, Modifiers: ast.Modifiers{"nullable"}})
	}
	return params
}

func blockOf(s *ast.Stmt) func() (*ast.Stmt, []ast.Error) {
	return func() (*ast.Stmt, []ast.Error) {
		return &ast.Stmt{Kind: ast.Block, Bare: true, List: []*ast.Stmt{s}, Span: s.Span}, nil
	}
}
