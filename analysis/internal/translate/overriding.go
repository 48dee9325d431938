package translate

import (
	"loopscope/analysis/internal/index"
	"loopscope/analysis/internal/objects"
	"loopscope/analysis/internal/types"
)

// implementations lists the known methods that a call may run.
func (t *translator) implementations(m *types.Method, receiver *types.Type, exact bool) []*types.Method {
	if exact || receiver == nil || receiver.Upper().Class == nil {
		return []*types.Method{m}
	}
	return t.program.Implementations(m, receiver.Upper().Class)
}

// narrow makes a call one of the method that its receiver is known to have, whose contract may say more. In an
// inherited contract or a callee's, more may be known of the receiver than was declared.
func (t *translator) narrow(c *invocation) {
	if c.exact || c.plain || c.receiver.Term == nil {
		return
	}
	if made := t.program.CreatedAs(c.expr.X); made != nil {
		c.receiver.Type = made
	}
	class := c.receiver.Type.Upper().Class
	if class == nil || class.IsLibrary() || !class.Inherits(c.method.Class) {
		return
	}
	own := class.Implementation(c.method)
	saysMore := own != c.method && own.Overrides(c.method) && own.IsSpecified() && !own.Class.IsLibrary()
	if !saysMore || t.timesOn(t.narrowed, own) > 0 {
		return
	}
	c.method, c.exact, c.narrowed = own, index.IsExact(own, c.receiver.Type), true
	for i, declared := range own.ParamTypes() {
		if declared = declared.Erased(); declared.IsReference() && !types.IsSubtype(c.args[i].Type, declared) {
			c.args[i].Type = declared
		}
	}
}

// checkOverride refuses an override that its callers could not rely on.
func (t *translator) checkOverride(m *types.Method) {
	for _, o := range m.Overridden() {
		if !m.IsPure() && objects.IsHelper(m) && !objects.IsHelper(o) && t.program.HasInvariants() {
			t.unsupported(m.NameSpan, "a `helper` that overrides a method which keeps invariants")
		}
	}
}
