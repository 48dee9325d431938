package translate

import (
	"loopscope/analysis/internal/ast"
)

// A method that lacks `pure` is taken to have it where an annotation calls it, if no code that the call may run writes.

// writesNothing goes by the bodies of the method and all its overrides, and of all that they call.
func (t *translator) writesNothing(c *invocation) bool {
	if c.method.Class.IsLibrary() || c.method.IsConstructor() {
		return false
	}
	effects := t.program.EffectsOf(c.call())
	t.useOnce(effects, effects.Methods)
	return !effects.Anything && !effects.Reflects && len(effects.Writes) == 0
}

// inferPurity reports whether an annotation may call a method that lacks `pure`, and warns of that.
func (t *translator) inferPurity(c *invocation) bool {
	m := c.method
	if !t.writesNothing(c) {
		return false
	}
	t.again, t.takenAsPure[m] = true, true
	if at := c.expr.NameSpan; t.where(at) == at {
		warning := ast.Error{
			Span: at, Warning: "missing-pure",
			Message: "`" + m.Name + "` is not declared `pure`; it is taken to be, since its code writes nothing",
		}
		if m.Result != nil && !m.Implicit {
			before := ast.Span{Start: m.Result.Span.Start, End: m.Result.Span.Start}
			warning.Fix = ast.Fix{Title: "Declare `" + m.Name + "` as `pure`", Span: before, Text: "/*@ pure @*/ "}
			if m.Scope.File != t.program.Home() {
				warning.Fix = ast.FixIn(m.Scope.File, warning.Fix)
			}
		}
		addOnce(&t.result.Warnings, warning)
	}
	return true
}

// isPure reports whether a call in code is of a method that is pure, or that the annotations take to be.
func (t *translator) isPure(c *invocation) bool {
	return c.method.IsPure() || t.takenAsPure[c.method] && t.writesNothing(c)
}
