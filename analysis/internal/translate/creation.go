package translate

import (
	"cmp"

	"loopscope/analysis/internal/arithmetic"
	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/typecheck"
	"loopscope/analysis/internal/types"
	"loopscope/rules/term"
)

func (t *translator) creation(e *ast.Expr) value {
	meaning := t.meaning(e)
	of := t.modelled(meaning.Type, e.Span)
	if meaning.Call == nil && t.spec == nil && e.Class == nil && e.X == nil {
		t.discard(e.Args)
		t.anything(&invocation{expr: e, result: voidType})
		return t.allocate(of)
	}
	if meaning.Call == nil {
		t.unsupported(e.Span, "creating a %s, whose declaration is not found", of)
	}
	class := meaning.Call.Described.Class
	if class != of.Class {
		of = class.Raw()
	}
	outer := t.enclosingOfNew(e, meaning)
	c := t.invocation(e, value{})
	if t.spec != nil {
		return t.createdInAnnotation(c, of)
	}
	c.receiver = t.allocate(of)
	t.capture(class, c.receiver, e.Span)
	if outer.Term != nil {
		t.enclose(class, c.receiver, outer)
	}
	t.invoke(c)
	return c.receiver
}

// enclosingOfNew evaluates the enclosing instance that a creation or a call of super gives to a member class.
func (t *translator) enclosingOfNew(e *ast.Expr, meaning *typecheck.Expr) (outer value) {
	switch {
	case e.X != nil:
		outer = t.pinned(t.expression(e.X))
		t.dereference(outer, e.X)
	case meaning.Instance != nil && meaning.Call.Described.Class.Site == nil:
		outer = t.instance(meaning.Instance, e.Span)
	}
	return outer
}

// enclose gives a new object of a member class, or of an anonymous subclass of one, its enclosing instance.
func (t *translator) enclose(class *types.Class, object, outer value) {
	if class.IsAnonymous() {
		class = class.Superclass()
	}
	if class != nil && class.IsInner() && class.Site == nil {
		if len(t.constructing) > 0 && t.program.UsesThis(class) {
			t.letOut(outer)
		}
		t.initialize(t.Outer(class), object.Term, outer.Term)
	}
}

func (t *translator) createdInAnnotation(c *invocation, of *types.Type) value {
	if c.method.HasContract() && c.expr.Class == nil && makesValue(c) {
		return t.newValue(c, of)
	}
	if c.method.HasContract() || c.expr.Class != nil {
		t.unsupported(c.expr.Span, "creating a %s in an annotation", of)
	}
	object := term.Symbol(&term.Decl{ID: t.unique("new"), Display: "new " + of.String() + "()",
		Sort: arithmetic.SortOf(of)})
	if t.moment != nil {
		object = term.Apply(object.Decl, t.moment)
	}
	t.fact(notNull(object))
	return value{object, of}
}

// constructorCall translates this(…) or super(…).
func (t *translator) constructorCall(e *ast.Expr) {
	class := t.scope.Class
	if e.Name == "super" && (class.Decl.Kind != "class" || class.Supers()[0].Is("java.lang.Object")) {
		return
	}
	if meaning := t.info.Of(e); meaning.Call == nil &&
		(meaning.Fault == nil || meaning.Fault.Kind == typecheck.Missing) {
		t.discard(e.Args)
		t.anything(&invocation{expr: e, result: voidType})
		return
	}
	meaning := t.meaning(e)
	called := meaning.Call.Described.Class
	if e.Name == "super" && e.X != nil {
		t.enclose(called, t.this, t.enclosingOfNew(e, meaning))
	}
	if t.root.IsPlain() && isSkeleton(called) && len(e.Args) == 0 {
		return
	}
	c := t.invocation(e, value{t.this.Term, cmp.Or(class.This().AsSuper(called), called.This())})
	if t.invoke(c); e.Name == "super" {
		t.forgetEarlyWrites(class, c)
	}
	if !c.method.HasContract() && !t.theory.IsVerified(c.method) && t.summary(c.method).Recursive {
		return // nothing has checked that it sets its fields
	}
	for _, f := range t.allNonNullFields(called, t.this.Term) {
		t.fact(f.Term)
	}
}
