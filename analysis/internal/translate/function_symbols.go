package translate

import (
	"slices"

	"loopscope/analysis/internal/arithmetic"
	"loopscope/analysis/internal/index"
	"loopscope/analysis/internal/objects"
	"loopscope/analysis/internal/purity"
	"loopscope/analysis/internal/types"
	"loopscope/rules/term"
)

// The calls of a method and its overrides share one function, whose arguments include the heap that any of them reads.

// readsOf lists the heap variables on which a call's result may depend.
func (t *translator) readsOf(call index.Call) (heaps []*term.Term) {
	f := t.factsOf(call)
	for _, l := range f.Reads {
		heaps = append(heaps, t.heapOf(l))
	}
	if f.ReadsUnknown {
		t.again, heaps = true, append(heaps, t.Version())
	}
	return heaps
}

// family is the call that stands for all which share a function: that of the topmost method, on any receiver.
func (c *invocation) family() index.Call {
	root := c.method
	if overridden := root.Overridden(); len(overridden) > 0 && !c.super {
		root = overridden[len(overridden)-1]
	}
	call := purity.AnyCallOf(root)
	call.Exact = call.Exact || c.super
	return call
}

// application is the function's value at a call.
func (t *translator) application(c *invocation) *term.Term {
	family := c.family()
	root := family.Method
	var heaps, args []*term.Term
	switch {
	case root.Inherits(types.HeapFree...) && (root.IsOverridable() || !root.HasBody()):
	case root.Class.IsLibrary(): // it reads anything, so its overrides can add nothing
		heaps = t.readsOf(index.Call{Method: root, Exact: true})
	default:
		heaps = t.readsOf(family)
	}
	if t.seesCreations(family) {
		heaps = append(heaps, t.Alloc)
	}
	for _, heap := range heaps {
		if args = append(args, t.current(heap)); isTwoState(root) {
			args = append(args, term.At(t.entry.name, heap))
		}
	}
	t.refuseMixedStates(c, family)
	if c.receiver.Term != nil {
		args = append(args, c.receiver.Term)
	}
	for _, arg := range c.args {
		args = append(args, arg.Term)
	}
	d := t.symbols[functionKey{root, c.super}]
	if d == nil {
		d = &term.Decl{ID: t.numbered(root.Name), Display: root.Name, Sort: arithmetic.SortOf(root.ResultType())}
		t.symbols[functionKey{root, c.super}] = d
		if slices.ContainsFunc(t.graph.Targets(c.call()), t.graph.IsRecursive) {
			t.result.Recursive = append(t.result.Recursive, d)
		}
	}
	facts := t.factsOf(c.call())
	t.creating[d.ID] = t.creating[d.ID] || facts.GivesNew(c.result) || c.result.IsReference() && c.plain
	t.noteUnseen(facts)
	if t.Concrete && d.Params == nil && !isTwoState(root) && (c.exact || len(t.program.Targets(family)) == 1) {
		t.makeComputable(d, c, heaps, args)
	}
	applied := term.Apply(d, args...)
	if t.unfolding != nil {
		t.noteUse(applied, t.graph.Targets(c.call()), c.observation())
	}
	return applied
}

// seesCreations reports whether a function's value may depend on which objects exist, or on which are fresh.
func (t *translator) seesCreations(family index.Call) bool {
	m := family.Method
	return m.Has("model") && !m.Class.IsLibrary() &&
		(isTwoState(m) || slices.ContainsFunc(t.graph.Targets(family), t.graph.Ranges))
}

// refuseMixedStates keeps a function of one state from having a body that speaks of two.
func (t *translator) refuseMixedStates(c *invocation, family index.Call) {
	m := family.Method
	if m.Has("model") && !isTwoState(m) && slices.ContainsFunc(t.program.Targets(family), isTwoState) {
		t.unsupported(c.expr.Span, "`%s`, which is `two_state` only in an override", m.Name)
	}
}

func (t *translator) noteUnseen(f *purity.Facts) {
	for _, m := range f.Unseen {
		caveat := "takes " + objects.Name(m) + " to return"
		if m.IsPure() {
			caveat += ", and to give equal results in one state"
		}
		t.caveat(caveat + "; put its code under a source root")
	}
}
