package typecheck

import (
	"slices"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/types"
)

// callee is where a call's method is looked for, and what is found there.
type callee struct {
	receiver    *types.Type // nil if no class around the code has the name
	candidates  []*signature
	hasInstance bool
}

func (c *checker) arguments(e *ast.Expr) []*operand {
	args := c.operands(e.Args)
	for _, arg := range args {
		if arg.done && arg.Type.Kind == types.Void {
			arg.is(c.hiddenBy(c.wrong(arg.expr.Span, "`%s` has no value", c.text(arg.expr.Span))))
		}
	}
	return args
}

func (c *checker) call(x *operand) {
	e := x.expr
	if isConstructorCall(e) {
		c.constructorCall(x)
		return
	}
	to := c.callee(e)
	args := c.arguments(e)
	ch, someApplies := c.choose(to.candidates, args)
	switch {
	case ch == nil || to.mayHaveBetter(ch, args):
		x.Guess = &Guess{Overloads: methodsIn(to.candidates)}
		x.is(c.abandon(args, c.unresolved(e, to, args, someApplies)))
		return
	case ch.static:
	case to.hasInstance && e.X == nil:
		x.Instance = to.receiver.Class
	case to.hasInstance:
	case e.X == nil:
		x.blame(c.noInstance(e.Span))
	default:
		x.blame(c.wrong(e.NameSpan, "`%s` is not static", e.Name))
	}
	x.invoke(ch, args)
}

func methodsIn(candidates []*signature) (methods []*types.Method) {
	for _, s := range candidates {
		if s.method != nil {
			methods = append(methods, s.method)
		}
	}
	return methods
}

func (c *checker) callee(e *ast.Expr) callee {
	typeArgs := c.typesOf(e.TypeArgs)
	if e.X != nil {
		owner := c.qualifier(e.X)
		return callee{owner.Type, c.methodsThrough(e.X, owner.Type, e.Name, typeArgs), owner.Class == nil}
	}
	for level, hasInstance := range c.levels() {
		class := level.scope.Class
		if found := c.methodsOf(class.This(), e.Name, typeArgs); len(found) > 0 || class.MayInherit(e.Name, false) {
			return callee{class.This(), c.accessible(found, nil), hasInstance}
		}
	}
	return callee{candidates: c.importedMethods(e.Name, typeArgs)}
}

// methodsThrough lists the accessible methods of a qualifier, which may be nil for a type.
func (c *checker) methodsThrough(x *ast.Expr, of *types.Type, name string, typeArgs []*types.Type) []*signature {
	if x != nil && x.Kind == ast.Super {
		return c.accessible(c.methodsOf(of, name, typeArgs), nil)
	}
	return c.accessible(c.methodsOf(of, name, typeArgs), of)
}

// importedMethods lists the overloads that the file's static imports bring. One by name shadows those on demand.
func (c *checker) importedMethods(name string, typeArgs []*types.Type) (found []*signature) {
	classes, _ := c.World.StaticImports(c.scope.File, name)
	byName := func(class *types.Class) bool { return importsByName(c.scope.File, class, name) }
	for _, class := range classes {
		if len(found) > 0 && !byName(class) && byName(found[0].site.Class) {
			break
		}
		for _, s := range c.methodsOf(class.Raw(), name, typeArgs) {
			same := func(known *signature) bool { return known.method == s.method && s.method != nil }
			if s.static && !slices.ContainsFunc(found, same) {
				found = append(found, s)
			}
		}
	}
	return c.accessible(found, nil)
}

// mayHaveBetter reports whether a supertype that is not fully known may have a better overload.
// The library's contracts cover all the overloads of a name, or none.
func (to callee) mayHaveBetter(ch *choice, args []*operand) bool {
	if to.receiver == nil || ch.method == nil {
		return false
	}
	name := ch.method.Name
	unseen := slices.ContainsFunc(to.receiver.Bounds(), func(bound *types.Type) bool {
		if bound.Kind != types.Object {
			return bound.Kind == types.Unknown
		}
		lists := func(c *types.Class) bool { return c.IsLibrary() && len(c.Methods(name)) > 0 }
		class := bound.Class
		return class.IsPartial() || class.MayInherit(name, false) && !slices.ContainsFunc(class.Ancestors(), lists)
	})
	return unseen && !slices.EqualFunc(args, ch.params, func(arg *operand, param *types.Type) bool {
		return arg.done && arg.Type.Erasure() == param.Erasure()
	})
}

// isComplete reports whether all the methods of a name that a call might mean are known.
func (c *checker) isComplete(to callee, name string) bool {
	if to.receiver == nil {
		_, complete := c.World.StaticImports(c.scope.File, name)
		return complete &&
			!slices.ContainsFunc(c.scope.File.Imports, func(i ast.Import) bool { return i.Static && i.OnDemand }) &&
			!slices.ContainsFunc(to.candidates, (*signature).isSketched)
	}
	return !slices.ContainsFunc(to.receiver.Bounds(), func(bound *types.Type) bool {
		if bound.Kind == types.Array {
			bound = c.World.Lang("Object")
		}
		class := bound.Class
		return bound.Kind == types.Unknown || class != nil && (class.IsSketch() || class.MayInherit(name, false))
	})
}

// unresolved is the fault of a call for which no method is chosen.
func (c *checker) unresolved(e *ast.Expr, to callee, args []*operand, someApplies bool) *Fault {
	var suspects []*types.Type
	if to.receiver != nil {
		if suspects = append(suspects, to.receiver); to.receiver.Upper().IsHidden() {
			return c.causeOf(to.receiver.Upper(), e.X)
		}
	}
	if hidden := hiddenIn(args...); hidden != nil && someApplies {
		return c.causeOf(hidden, e)
	}
	complete := c.isComplete(to, e.Name)
	switch {
	case complete && someApplies:
		for _, arg := range args {
			if arg.done {
				suspects = append(suspects, arg.Type)
			}
		}
		for _, s := range to.candidates {
			suspects = append(suspects, s.params...)
		}
		return c.missing(e.NameSpan, "this call of `%s`, for which no overload is sure to be meant%s", e.Name,
			because(suspects...))
	case complete && c.annotation && !c.isLibrary(to):
		return c.wrong(e.NameSpan, "there is no method `%s` that takes these arguments", e.Name)
	}
	return c.missing(e.NameSpan, "the method `%s`, whose declaration or contract is not found%s", e.Name,
		because(suspects...))
}

// isLibrary reports whether a call is on a class of which other tools' contracts may have model methods.
func (c *checker) isLibrary(to callee) bool {
	return to.receiver != nil && to.receiver.Upper().Kind == types.Object && to.receiver.Upper().Class.IsLibrary()
}
