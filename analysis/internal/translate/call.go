package translate

import (
	"slices"
	"strings"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/resolve"
	"loopscope/rules"
	"loopscope/rules/term"
)

// invocation is a resolved call with its operands evaluated.
type invocation struct {
	method   *resolve.Method
	receiver value
	args     []value
	erased   []value // the arguments, with their own types, that the method takes as an Object or a T
	result   *resolve.Type
	expr     *ast.Expr
	exact    bool // no override can be meant
	super    bool // one may exist, but is not meant
}

// argument is an evaluated operand, and how many steps had been emitted by then.
type argument struct {
	value
	expr *ast.Expr
	end  int
}

func (t *translator) arguments(e *ast.Expr) (args []argument) {
	for _, arg := range e.Args {
		v := t.expression(arg)
		if v.Type.Kind == resolve.Void {
			t.wrong(arg.Span, "`%s` has no value", t.text(arg.Span))
		}
		args = append(args, t.evaluated(t.pinned(v), arg))
	}
	return args
}

// resolveCall picks the overload and converts the arguments. It is nil if no known method is sure to be meant.
func (t *translator) resolveCall(candidates []*resolve.Method, receiver value, args []argument, e *ast.Expr) *invocation {
	call := resolve.Call{Receiver: receiver.Type, Diamond: e.Kind == ast.New && e.Type.Diamond}
	for _, arg := range args {
		call.Args = append(call.Args, arg.Type)
	}
	for _, written := range e.TypeArgs {
		call.TypeArgs = append(call.TypeArgs, t.typeOf(written))
	}
	if !t.annotation && len(candidates) > 1 {
		candidates = slices.DeleteFunc(slices.Clone(candidates), func(m *resolve.Method) bool { return !m.IsAccessibleFrom(t.scope.Class) })
	}
	choice, found := t.world.Choose(candidates, call)
	if !found {
		return nil
	}
	m, instance := choice.Method, t.world.Instantiate(choice, call)
	c := &invocation{method: m, receiver: receiver, result: t.modelled(instance.Result, e.Span), expr: e, exact: !m.IsOverridable()}
	if m.IsConstructor() {
		c.receiver.Type, c.result = instance.Result, m.ResultType()
	}
	for i, arg := range slices.Backward(args) {
		if !instance.ParamAt(i, choice.Spread).IsReference() {
			args[i].value = t.unboxInTurn(arg)
		}
	}
	if receiver.Type != nil && receiver.Type.Upper().Class != nil && receiver.Type.Upper().Class.IsFinal() {
		c.exact = true
	}
	if m.IsStatic() && !m.IsConstructor() {
		c.receiver = value{}
	}
	for i, arg := range args {
		declared := m.ParamTypes()[min(i, len(m.Params)-1)]
		if choice.Spread && i >= len(m.Params)-1 {
			declared = declared.Elem
		}
		if arg.Type.IsReference() && declared.Upper().Is("java.lang.Object") {
			c.erased = append(c.erased, arg.value)
		}
	}
	for i, declared := range m.ParamTypes() {
		of := t.modelled(instance.Params[i], e.Span)
		if choice.Spread && i == len(m.Params)-1 {
			if t.spec != nil {
				t.unsupported(e.Span, "a call with a variable number of arguments in an annotation")
			}
			elements := term.Zero(sortOfElements(of))
			for j, arg := range args[i:] {
				elements = term.Store(elements, term.Number(int64(j)), t.storable(t.pinned(t.convert(arg.value, of.Elem, e.Args[i+j])), of.Elem, e.Args[i+j]).Term)
			}
			dynamic := of
			if declared.Elem.Kind == resolve.Variable { // javac infers its type
				dynamic = resolve.ArrayOf(&resolve.Type{Kind: resolve.Unknown, Name: declared.Elem.Name})
			}
			c.args = append(c.args, value{t.newArray(dynamic, term.Number(int64(len(args)-i)), elements).Term, of})
		} else {
			c.args = append(c.args, t.pinned(t.convert(args[i].value, of, e.Args[i])))
		}
	}
	return c
}

// target finds a call's receiver, if it has one, and the class in which to look for the method.
func (t *translator) target(e *ast.Expr) (receiver value, class *resolve.Class) {
	if e.X != nil {
		if class = t.classNamed(e.X); class != nil {
			return value{}, class
		}
		receiver = t.pinned(t.expression(e.X))
		if receiver.Type.Upper().Kind == resolve.Array {
			return receiver, t.world.Lang("Object").Class
		}
		return receiver, receiver.Type.Upper().Class
	}
	for class = t.scope.Class; class != nil; class = class.Outer {
		if len(class.Visible(e.Name, t.annotation)) > 0 || class.MayInherit(e.Name, false) {
			return value{}, class
		}
	}
	return value{}, nil
}

// importedMethods lists the overloads that the file's static imports bring.
func (t *translator) importedMethods(e *ast.Expr) (methods []*resolve.Method) {
	classes, complete := t.world.StaticImports(t.scope.File, e.Name)
	for _, class := range classes {
		for _, m := range class.Visible(e.Name, t.annotation) {
			if m.IsStatic() && !slices.Contains(methods, m) {
				methods = append(methods, m)
			}
		}
	}
	shadowed := slices.ContainsFunc(t.scope.File.Imports, func(i ast.Import) bool { return i.Static && strings.HasSuffix(i.Name, "."+e.Name) })
	if len(methods) > 0 && !complete && !shadowed && !t.annotation {
		t.caveat("takes `" + e.Name + "` from the static imports that are found")
	}
	return methods
}

func (t *translator) call(e *ast.Expr, needsValue bool) value {
	receiver, class := t.target(e)
	if v, isBuiltIn := t.builtInCall(e, receiver, class); isBuiltIn {
		return v
	}
	args := t.arguments(e)
	var c *invocation
	if class != nil {
		through := receiver
		if e.X == nil {
			through.Type = class.This()
		}
		c = t.resolveCall(class.Visible(e.Name, t.annotation), through, args, e)
	} else if e.X == nil {
		c = t.resolveCall(t.importedMethods(e), value{}, args, e)
	}
	if c != nil && class != nil && mayHaveBetter(class, c.method, args) {
		c = nil
	}
	if c == nil {
		return t.unknownCall(e, receiver, class, needsValue)
	}
	switch {
	case c.method.IsStatic():
	case e.X == nil:
		c.receiver = t.enclosing(func(own *resolve.Class) bool { return own == class }, e.Span)
	case receiver.Term == nil:
		t.wrong(e.NameSpan, "`%s` is not static", e.Name)
	default:
		if t.dereference(receiver, e.X); len(args) > 0 {
			t.noteRawUse(receiver.Type)
		}
		c.super = e.X.Kind == ast.Super
		c.exact = c.exact || c.super
	}
	if c.receiver.Term != nil && c.receiver.Type.Upper().Class != c.method.Class {
		t.keepStaticType(c.receiver)
	}
	return t.invoke(c)
}

// mayHaveBetter reports whether a supertype that is not fully known may have a better overload.
// The library's contracts cover all the overloads of a name, or none.
func mayHaveBetter(class *resolve.Class, m *resolve.Method, args []argument) bool {
	listed := slices.ContainsFunc(class.Ancestors(), func(c *resolve.Class) bool { return c.IsLibrary() && len(c.Methods(m.Name)) > 0 })
	return (class.IsPartial() || class.MayInherit(m.Name, false) && !listed) &&
		!slices.EqualFunc(args, m.ParamTypes(), func(arg argument, of *resolve.Type) bool { return arg.Type.Erasure() == of.Erasure() })
}

// unknownCall over-approximates a call of a method that is not found, if its result is not needed.
func (t *translator) unknownCall(e *ast.Expr, receiver value, class *resolve.Class, needsValue bool) value {
	known := class != nil && !class.MayInherit(e.Name, false) && !class.IsLibrary() || class == nil && e.X == nil && len(t.scope.File.Imports) == 0
	switch {
	case known && class != nil && len(class.Visible(e.Name, t.annotation)) > 1:
		t.unsupported(e.NameSpan, "this call of `%s`, for which no overload is sure to be meant", e.Name)
	case t.annotation && known:
		t.wrong(e.NameSpan, "there is no method `%s` that takes these arguments", e.Name)
	case needsValue || t.spec != nil || known:
		t.unsupported(e.NameSpan, "the method `%s`, whose declaration or contract is not found", e.Name)
	case receiver.Term != nil:
		t.dereference(receiver, e.X)
	}
	return t.anything(&invocation{expr: e, result: resolve.Primitive(resolve.Void)})
}

// builtInCall translates an array's clone and an enum's values.
func (t *translator) builtInCall(e *ast.Expr, receiver value, class *resolve.Class) (value, bool) {
	switch {
	case len(e.Args) > 0 || t.spec != nil:
	case t.annotation && e.Name == "clone" && receiver.Term != nil && receiver.Type.Kind != resolve.Array:
		t.unsupported(e.Span, "cloning an object in an annotation")
	case e.Name == "clone" && receiver.Term != nil && receiver.Type.Kind == resolve.Array:
		t.dereference(receiver, e.X)
		copied := t.temporary("copy", receiver.Type)
		t.create(&rules.Allocate{Variable: copied})
		for _, heap := range []*term.Term{t.Length(), t.Elements(receiver.Type.Elem), t.TypeOf()} {
			t.initialize(heap, copied, t.read(heap, receiver.Term))
		}
		return value{copied, receiver.Type}, true
	case e.Name == "values" && class != nil && class.Decl.Kind == "enum":
		elements := term.Fill(term.Null)
		for i := range class.Decl.Constants {
			elements = term.Store(elements, term.Number(int64(i)), term.Number(t.enumConstants(class)+int64(i)))
		}
		return t.newArray(resolve.ArrayOf(class.Raw()), term.Number(int64(len(class.Decl.Constants))), elements), true
	}
	return value{}, false
}

func (t *translator) creation(e *ast.Expr) value {
	of := t.typeOf(e.Type)
	if e.Class != nil {
		t.unsupported(e.Type.Span, "an anonymous class")
	}
	if !of.IsReference() {
		t.wrong(e.Span, "a %s is no object", of)
	}
	var outer value
	switch {
	case e.X != nil:
		outer = t.pinned(t.expression(e.X))
		t.dereference(outer, e.X)
		if owner := outer.Type.Upper().Class; owner != nil && owner.MemberClass(e.Type.Name) != nil {
			of = owner.MemberClass(e.Type.Name).SomeInstance()
		}
	case of.Kind == resolve.Object && of.Class.IsInner():
		outer = t.enclosing(func(c *resolve.Class) bool { return c.Inherits(of.Class.Outer) }, e.Span)
	}
	var c *invocation
	if args := t.arguments(e); of.Kind == resolve.Object {
		c = t.resolveCall(of.Class.Methods("new"), value{Type: of}, args, e)
	}
	if c == nil && e.Type.Diamond && of.Kind == resolve.Object {
		of = of.Class.SomeInstance()
	}
	if t.spec != nil {
		if c == nil || c.method.HasContract() {
			t.unsupported(e.Span, "creating a %s in an annotation", of)
		}
		object := term.Symbol(&term.Decl{ID: t.unique("new"), Display: "new " + of.String() + "()", Sort: sortOf(of)})
		if t.moment != nil {
			object = term.Apply(object.Decl, t.moment)
		}
		t.fact(notNull(object))
		return value{object, of}
	}
	if c == nil {
		t.anything(&invocation{expr: e, result: resolve.Primitive(resolve.Void)})
		return t.allocate(of)
	}
	c.receiver = t.allocate(&resolve.Type{Kind: of.Kind, Class: of.Class, Args: c.receiver.Type.Args})
	if outer.Term != nil {
		t.noteInner(of.Class)
		t.initialize(t.Outer(of.Class), c.receiver.Term, outer.Term)
	}
	t.invoke(c)
	return c.receiver
}

func (t *translator) constructorCall(e *ast.Expr) {
	class := t.scope.Class
	of := class.This()
	if e.Name == "super" {
		if len(class.Supers()) == 0 || class.Decl.Kind == "enum" || class.Supers()[0].Is("java.lang.Object") {
			return
		}
		of = class.Supers()[0]
	}
	var c *invocation
	if args := t.arguments(e); of.Kind == resolve.Object {
		c = t.resolveCall(of.Class.Methods("new"), value{t.this.Term, of}, args, e)
	}
	if c == nil {
		t.anything(&invocation{expr: e, result: resolve.Primitive(resolve.Void)})
		return
	}
	if t.invoke(c); e.Name == "super" {
		t.forgetEarlyWrites(class, e.Span)
	}
	if e.Name == "super" && !c.method.HasContract() {
		return
	}
	for _, f := range t.nonNullFields(of.Class, t.this.Term).Parts {
		t.fact(f.Term)
	}
}

// invoke chooses how a call is modelled: as a function, by its body, by its contract, or as anything at all.
func (t *translator) invoke(c *invocation) value {
	m := c.method
	hooks := t.scanning == nil && t.spec == nil && t.mayHookWhileBroken(c)
	if hooks {
		t.noteWritten(t.root.Class)
	}
	switch {
	case t.scanning != nil:
		return t.scanCall(c)
	case t.spec != nil:
		return t.apply(c)
	case t.Concrete && !m.Class.IsLibrary() && !m.Has("model"):
		if m.IsSpecified() || m.HasContract() {
			t.beforeCall(c)
		}
		if c.exact {
			return t.inline(c)
		}
		return t.dispatch(c)
	case hooks:
		t.beforeCall(c)
		return t.inline(c)
	case t.mayBreakLibraryContract(m, c.receiver.Type, c.exact):
		if m.HasBody() && c.exact && !t.closure(m).recursive {
			return t.inline(c)
		}
		return t.anything(c)
	case !m.HasContract() && m.HasBody() && c.exact && !t.closure(m).recursive:
		if m.IsSpecified() && !m.Implicit {
			t.typedArguments(c)
		}
		return t.inline(c)
	case m.HasContract() || m.IsPure() || m.IsSpecified():
		return t.byContract(c)
	}
	t.askAll(c, t.subclassInvariantsAt(c, value{}))
	result := t.anything(c)
	t.promise(t.subclassInvariantsAt(c, result), rules.Promised)
	return result
}

// anything is a call of which nothing is known: it may write, return and throw anything.
func (t *translator) anything(c *invocation) value {
	if t.scanning != nil {
		t.scanning.opaque = true
	}
	if len(t.readable) > 0 || t.mustEnd != nil {
		t.unsupported(c.expr.Span, "a call without a contract under `accessible` or `diverges`")
	}
	t.havocEverything(c.expr.Span)
	t.branch(t.arbitrary("throws", booleanType).Term, func() { t.throw(t.someException().Term, c.expr.Span) }, nil)
	result := t.arbitrary("result", c.result)
	t.fact(t.wellTyped(result))
	return result
}

func (t *translator) someException() value {
	exception := t.arbitrary("exception", t.world.Lang("Throwable"))
	t.fact(notNull(exception.Term))
	t.keepStaticType(exception)
	return exception
}
