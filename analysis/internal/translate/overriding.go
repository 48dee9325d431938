package translate

import (
	"slices"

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
	if !saysMore || slices.Contains(t.narrowed, own) {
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
		switch {
		case o.Has("model") && o.HasBody():
			t.unsupported(m.NameSpan, "overriding a model method that has a body")
		case !m.IsPure() && objects.IsHelper(m) && !objects.IsHelper(o) && len(objects.Of(m.Class, false)) > 0:
			t.unsupported(m.NameSpan, "a `helper` that overrides a method which keeps invariants")
		}
	}
}

// noteChangeableKey says that the library's model takes a key to stay equal to the same objects while a set or a map holds it.
func (t *translator) noteChangeableKey(c *invocation) {
	if class := c.method.Class; !class.IsLibrary() || class.File.Package != "java.util" || len(c.args) == 0 || c.receiver.Term == nil || !class.Inherits(t.program.Named("java.util.Set")) && !class.Inherits(t.program.Named("java.util.Map")) {
		return
	}
	keyed := c.receiver.Type.Upper()
	if len(keyed.Args) == 0 || keyed.Args[0].Kind != types.Object {
		return
	}
	key := keyed.Args[0]
	byContent := key.Class.IsLibrary() && key.Class.File.Package != "java.lang" ||
		slices.ContainsFunc(key.Class.Visible("equals", false), func(m *types.Method) bool { return !m.Class.IsLibrary() })
	if byContent {
		t.caveat("takes a " + key.String() + " not to change while it is a key" + t.whereabouts() +
			"; use a string, a box or an enum as the key")
	}
}
