package translate

import (
	"slices"
	"strings"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/objects"
	"loopscope/analysis/internal/types"
	"loopscope/rules"
	"loopscope/rules/term"
)

// A plain method has no contract to keep. What is proved is that it cannot crash: docs/plain-java.md.

// wraps reports whether an operation has Java's result, whatever its size.
func (t *translator) wraps(e *ast.Expr) bool {
	isPlain := t.spec == nil && t.Arithmetic == Checked && t.method != nil && t.method.IsPlain()
	return t.mode == Wrapping && (!isPlain || !t.program.Feeding(t.method)[e])
}

// throwsOnPurpose reports whether plain code calls a method of the library whose one job is to reject a value.
func (t *translator) throwsOnPurpose(c *invocation) bool {
	isCheck := strings.HasPrefix(c.method.Name, "require") || strings.HasPrefix(c.method.Name, "check")
	return t.root.IsPlain() && c.method.Class.Name == "java.util.Objects" && isCheck
}

// runsOnlyItself reports whether plain code calls a plain method that nothing in the program overrides.
func (t *translator) runsOnlyItself(c *invocation) bool {
	if !t.root.IsPlain() || !c.method.IsPlain() || !c.method.HasBody() || c.method.Class.IsInterface() {
		return false
	}
	return !t.program.MayLeave(c.call()) && slices.Equal(t.program.Targets(c.call()), []*types.Method{c.method})
}

// notePlainCallee says that a plain method's proof does not cover the code that a call runs. To throw is no failure
// there, so nothing else would tell.
func (t *translator) notePlainCallee(c *invocation) {
	if !t.root.IsPlain() || c.method == nil || c.plain || t.Kept.OnTrial { // libraryCall has said so
		return
	}
	remedy := "see its own verdict, or give it a contract"
	if c.method.Class.IsLibrary() {
		remedy = "it may run the program's code, which need not keep the library's contract"
	}
	t.result.Unseen = true
	t.caveat("takes " + objects.Name(c.method) + " not to fail when it is called" + t.whereabouts() + "; " + remedy)
}

// notePlainThrow does so for an exception from a method that the compiler supplies.
func (t *translator) notePlainThrow(call *ast.Expr, exception string) {
	if t.root.IsPlain() && !t.Kept.OnTrial && !t.expected(t.program.Lang(exception)).IsTrue() {
		t.caveat("takes " + t.quoted(call.Span) + " not to throw " + exception + "; catch that")
	}
}

// mayAskInteger recognises compareTo, equals and hashCode on any object in a plain method's real run, where a
// Comparable input is an Integer.
func (t *translator) mayAskInteger(c *invocation) bool {
	if !t.Concrete || t.spec != nil || !t.root.IsPlain() || c.method == nil || c.receiver.Term == nil {
		return false
	}
	of := c.receiver.Type.Upper()
	return slices.Contains([]string{"compareTo", "equals", "hashCode"}, c.method.Name) && !c.super &&
		(of.Is("java.lang.Comparable") || of.Is("java.lang.Object")) && t.Tag(t.program.Lang("Integer")) != nil
}

// askInteger gives such a call its exact result, if all its operands are Integers.
func (t *translator) askInteger(c *invocation) value {
	t.noteTypeTest()
	integer, result := t.program.Lang("Integer"), t.arbitrary("result", c.result)
	areIntegers := term.True
	var held []*term.Term
	for _, v := range append([]value{c.receiver}, c.args...) {
		areIntegers = term.And(areIntegers, notNull(v.Term), term.Eq(t.read(t.TypeOf(), v.Term), t.Tag(integer)))
		held = append(held, t.read(t.ghost(integer, "value"), v.Term))
	}
	exact := held[0]
	switch a, b := held[0], held[len(held)-1]; c.method.Name {
	case "equals":
		exact = term.Eq(a, b)
	case "compareTo":
		exact = term.Ite(term.Lt(a, b), term.Number(-1), term.Ite(term.Lt(b, a), term.Number(1), zero))
	}
	t.branch(areIntegers, func() { t.emit(&rules.Assign{Variable: result.Term, Value: exact}) },
		func() { t.emit(&rules.Assign{Variable: result.Term, Value: t.modelCall(c).Term}) })
	return result
}

// isSkeleton recognises the JDK's abstract collections and maps, whose constructors do nothing.
func isSkeleton(class *types.Class) bool {
	return class.IsLibrary() && strings.HasPrefix(class.Name, "java.util.Abstract") && class.Outer == nil
}

// copiesThis recognises super.clone() in plain code, where that is Object's and cannot throw.
func (t *translator) copiesThis(c *invocation) bool {
	isClone := c.super && c.method.Name == "clone" && c.method.Class.Name == "java.lang.Object"
	return isClone && t.root.IsPlain() && t.spec == nil && t.scope.Class.IsPlain() && c.expr.X.Type == nil &&
		t.scope.Class.Inherits(t.program.Lang("Cloneable").Class)
}

// shallowCopy leaves the fields of subclasses unknown.
func (t *translator) shallowCopy(c *invocation) value {
	t.admit(c)
	t.noteTypeTest()
	class := t.scope.Class
	copied := value{t.temporary("copy", class.This()), class.This()}
	t.emit(&rules.Allocate{Variable: copied.Term})
	heaps := []*term.Term{t.TypeOf()}
	for _, owner := range class.Ancestors() {
		if owner.IsInner() {
			heaps = append(heaps, t.Outer(owner))
		}
		for _, f := range owner.Fields() {
			if !owner.IsLibrary() && !f.IsStatic() && !f.IsSpecOnly() && f.Type().Kind != types.Other {
				heaps = append(heaps, t.Field(f))
			}
		}
	}
	for _, heap := range heaps {
		t.initialize(heap, copied.Term, t.read(heap, c.receiver.Term))
	}
	t.keepStaticType(copied)
	return copied
}
