package translate

import (
	"slices"
	"strings"

	"loopscope/analysis/internal/objects"
	"loopscope/analysis/internal/types"
)

// An unchecked exception from the library is a failure, as an implicit one is. Where no contract says when it is
// thrown, no obligation can be met, so the proof has a caveat.

// noteUnchecked gives that caveat for those of some exceptions that are neither caught nor named.
func (t *translator) noteUnchecked(c *invocation, thrown []*types.Type) {
	var names []string
	unchecked := t.program.Lang("RuntimeException")
	for _, of := range thrown {
		isHandled := t.spec == nil && t.expected(of).IsTrue()
		if types.IsSubtype(of, unchecked) && !isHandled && !slices.Contains(names, of.String()) {
			names = append(names, of.String())
		}
	}
	if slices.Contains(names, unchecked.String()) {
		names = []string{unchecked.String()}
	}
	if len(names) > 0 && !t.scope.Class.IsEmbedded() {
		t.caveat("takes " + objects.Name(c.method) + t.whereabouts() + " not to throw " + strings.Join(names, " or ") +
			"; catch that, or name it in `signals_only`")
	}
}

// noteListedExceptions does so for the cases of a library's contract that may either return or throw.
func (t *translator) noteListedExceptions(c *invocation, a *activation) {
	if !c.method.Class.IsEmbedded() {
		return
	}
	var listed []*types.Type
	for _, each := range a.cases {
		for _, clause := range each.clauses("signals_only") {
			for _, written := range clause.Types {
				if !each.isExceptional() && !each.applies.IsFalse() {
					listed = append(listed, t.info.Type(written))
				}
			}
		}
	}
	t.noteUnchecked(c, listed)
}

// caughtUnder lists the exceptions of a class of java.lang that the code around expects.
func (t *translator) caughtUnder(name string) (caught []*types.Type) {
	for _, handler := range t.handlers {
		if root := t.program.Lang(name); types.IsSubtype(root, handler) {
			caught = append(caught, root)
		} else if types.IsSubtype(handler, root) {
			caught = append(caught, handler)
		}
	}
	return caught
}

// mayFailOutside lets a call that does input or output throw any unchecked exception that is caught around it.
// Others are the platform's failures.
func (t *translator) mayFailOutside(c *invocation) {
	caught := slices.Concat(t.caughtUnder("Error"), t.caughtUnder("RuntimeException"))
	if c.method.Class.IsEmbedded() && len(c.method.Throws) > 0 && len(caught) > 0 {
		t.mayThrowOneOf(c.expr.Span, caught...)
	}
}
