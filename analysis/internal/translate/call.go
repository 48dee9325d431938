package translate

import (
	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/typecheck"
	"loopscope/analysis/internal/types"
	"loopscope/rules"
	"loopscope/rules/term"
)

// invocation is a call with its operands evaluated.
type invocation struct {
	method   *types.Method
	receiver value
	args     []value
	given    []*types.Type // the types of the arguments as they are written
	result   *types.Type
	expr     *ast.Expr
	exact    bool // no override can be meant
	super    bool // one may exist, but is not meant
	narrowed bool // the method overrides the one that is written
	supplied bool // an enhanced for makes it
	plain    bool // it is the library's, and no contract applies to this receiver
	refuses  bool // the library throws unless what is being asked holds
}

// invocation evaluates the arguments of a call or a creation.
func (t *translator) invocation(e *ast.Expr, receiver value) *invocation {
	meaning := t.meaning(e)
	call, _ := t.program.CallOf(e)
	m := call.Method
	c := &invocation{method: m, receiver: receiver, result: m.ResultType(), expr: e, exact: call.Exact,
		plain: call.Plain}
	if !m.IsConstructor() {
		c.result = t.modelled(meaning.Type, e.Span)
	}
	params, last := meaning.Call.Params, len(meaning.Call.Params)-1
	for i, arg := range e.Args {
		of := params[min(i, last)]
		if meaning.Call.Spread && i >= last {
			of = of.Elem
		}
		v := t.pinned(t.expression(arg))
		passed := t.pinned(t.convert(v, t.modelled(of, e.Span), arg.Span))
		if given := t.program.Boxed(v.Type); v.Type.Kind != types.Null && types.IsSubtype(given, of) {
			passed.Type = given
		}
		c.args, c.given = append(c.args, passed), append(c.given, v.Type)
	}
	if meaning.Call.Spread {
		c.args = append(c.args[:last:last], t.spreadArguments(params[last], c.args[last:], e.Args[last:]))
	}
	return c
}

func (t *translator) call(e *ast.Expr, needsValue bool) value {
	if fault := t.info.Of(e).Fault; fault != nil && fault.Kind == typecheck.Missing && !needsValue && t.spec == nil {
		return t.unknownCall(e)
	}
	meaning := t.meaning(e)
	var receiver value
	if e.X != nil && t.meaning(e.X).Class == nil {
		receiver = t.pinned(t.expression(e.X))
	}
	if meaning.Call.Described == nil {
		return t.suppliedCall(e, receiver, meaning.Type)
	}
	c := t.invocation(e, receiver)
	switch {
	case c.method.IsStatic():
		c.receiver = value{}
		return t.invoke(c)
	case e.X == nil:
		c.receiver = t.instance(meaning.Instance, e.Span)
	default:
		t.dereference(receiver, e.X)
		c.super = e.X.Kind == ast.Super
	}
	if c.receiver.Type.Upper().Class != c.method.Class {
		t.keepStaticType(c.receiver)
	}
	if c.method.Class.Name == "java.lang.Object" && c.method.Name == "getClass" {
		return t.classOf(c.receiver, c.result)
	}
	if t.annotation && e.Name == "clone" && c.method.Class.IsLibrary() {
		t.unsupported(e.Span, "cloning an object in an annotation")
	}
	if t.copiesThis(c) {
		return t.shallowCopy(c)
	}
	t.narrow(c)
	return t.invoke(c)
}

// unknownCall over-approximates a call of a method that is not found, whose result is not needed.
func (t *translator) unknownCall(e *ast.Expr) value {
	var receiver value
	if e.X != nil && t.meaning(e.X).Class == nil {
		receiver = t.pinned(t.expression(e.X))
	}
	if t.discard(e.Args); receiver.Term != nil {
		t.dereference(receiver, e.X)
	}
	return t.anything(&invocation{expr: e, result: voidType})
}

// discard evaluates the arguments of code that is not found. A function among them has no type, and no effect yet.
func (t *translator) discard(args []*ast.Expr) {
	for _, arg := range args {
		if kind := arg.Unparenthesized().Kind; kind != ast.Lambda {
			t.expression(arg)
		}
	}
}

// suppliedCall translates an array's clone, and an enum's values and valueOf.
func (t *translator) suppliedCall(e *ast.Expr, receiver value, of *types.Type) value {
	if t.spec != nil {
		t.unsupported(e.NameSpan, "`%s` in an annotation", e.Name)
	}
	for _, constant := range t.program.ConstantsReadBy(e) {
		logic{t}.Caveat(t.theory.FieldCaveats(constant)...)
	}
	switch e.Name {
	case "clone":
		t.dereference(receiver, e.X)
		t.checkReads(t.Elements(of.Upper().Elem), receiver.Term, zero, term.Sub(t.lengthOf(receiver.Term), one), e.Span)
		copied := t.temporary("copy", of)
		t.emit(&rules.Allocate{Variable: copied})
		for _, heap := range []*term.Term{t.Length(), t.Elements(of.Upper().Elem), t.TypeOf()} {
			t.initialize(heap, copied, t.read(heap, receiver.Term))
		}
		return value{copied, of}
	case "values":
		enum, elements := of.Elem.Class, term.Fill(term.Null)
		for i := range int64(len(enum.Decl.Constants)) {
			elements = term.Store(elements, term.Number(i), term.Number(t.enumConstants(enum)+i))
		}
		return t.newArray(of, term.Number(int64(len(enum.Decl.Constants))), elements)
	}
	t.dereference(t.expression(e.Args[0]), e.Args[0])
	t.notePlainThrow(e, "IllegalArgumentException")
	t.mayThrowOneOf(e.Span, t.program.Lang("IllegalArgumentException"))
	constant := t.arbitrary("constant", of)
	t.fact(term.And(notNull(constant.Term), t.wellTyped(constant)))
	return constant
}

func (t *translator) refuseUnknownReads(c *invocation) {
	if len(t.readable) > 0 || t.mustEnd != nil {
		t.unsupported(c.expr.Span, "a call without a contract under `accessible` or `diverges`")
	}
}

// mayThrowOneOf lets an exception of one of some types be thrown, or none.
func (t *translator) mayThrowOneOf(span ast.Span, thrown ...*types.Type) {
	t.branch(t.arbitrary("throws", booleanType).Term, func() { t.throw(t.someException(thrown...).Term, span) }, nil)
}

func (t *translator) someException(among ...*types.Type) value {
	exception := t.arbitrary("exception", t.program.Lang("Throwable"))
	t.fact(notNull(exception.Term))
	if t.TestsTypes() {
		is := term.False
		for _, of := range among {
			is = term.Or(is, t.MemberOf(exception.Term, of))
		}
		t.fact(term.And(is, t.MemberOf(exception.Term, exception.Type)))
	}
	return exception
}
