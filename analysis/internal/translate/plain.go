package translate

import (
	"slices"
	"strings"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/objects"
	"loopscope/analysis/internal/types"
)

// A plain method has no contract to keep. What is proved is that it cannot crash: docs/plain-java.md.

// wraps reports whether an operation has Java's result, whatever its size.
func (t *translator) wraps(e *ast.Expr) bool {
	isPlain := t.spec == nil && t.Arithmetic == Checked && t.method != nil && t.method.IsPlain()
	return t.mode == Wrapping && !(isPlain && t.program.Feeding(t.method)[e])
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

// notePlainCallee says that a plain method's proof does not cover the code that a call runs.
func (t *translator) notePlainCallee(c *invocation) {
	if !t.root.IsPlain() || c.method == nil || c.method.Class.IsLibrary() || t.Kept.OnTrial {
		return
	}
	t.result.Unseen = true
	t.caveat("takes " + objects.Name(c.method) + " not to fail when it is called" + t.whereabouts() +
		"; see its own verdict, or give it a contract")
}
