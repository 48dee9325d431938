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

// mayCompareIntegers recognises Comparable.compareTo in a plain method's real run, whose inputs may be Integers.
func (t *translator) mayCompareIntegers(c *invocation) bool {
	return t.Concrete && t.spec == nil && t.root.IsPlain() && c.method != nil && c.method.Name == "compareTo" &&
		c.method.Class.Name == "java.lang.Comparable" && t.Tag(t.program.Lang("Integer")) != nil
}

// compareIntegers gives such a call its exact result, if its operands are Integers.
func (t *translator) compareIntegers(c *invocation) value {
	t.noteTypeTest()
	integer, result := t.program.Lang("Integer"), t.arbitrary("result", c.result)
	isInteger := func(v value) *term.Term {
		return term.And(notNull(v.Term), term.Eq(t.read(t.TypeOf(), v.Term), t.Tag(integer)))
	}
	t.branch(term.And(isInteger(c.receiver), isInteger(c.args[0])), func() {
		held := t.ghost(integer, "value")
		a, b := t.read(held, c.receiver.Term), t.read(held, c.args[0].Term)
		order := term.Ite(term.Lt(a, b), term.Number(-1), term.Ite(term.Lt(b, a), term.Number(1), zero))
		t.emit(&rules.Assign{Variable: result.Term, Value: order})
	}, func() {
		t.emit(&rules.Assign{Variable: result.Term, Value: t.modelCall(c).Term})
	})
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
