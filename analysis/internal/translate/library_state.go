package translate

import (
	"loopscope/analysis/internal/types"
	"loopscope/rules"
	"loopscope/rules/term"
)

// libraryState lists the modelled state of an object of a library class, with that of its parts, such as a map's keys.
func (t *translator) libraryState(object *term.Term, class *types.Class, among *term.Term) (found []rules.Location) {
	for _, super := range class.Ancestors() {
		for _, f := range super.Fields() {
			switch {
			case !f.Modifiers.Has("ghost") || f.IsStatic():
			case !f.Modifiers.Has("final"):
				found = append(found, rules.Location{Heap: t.Field(f), Object: object, When: among})
			case f.IsNonNull() && f.Type().Kind == types.Object && !f.Type().Class.Inherits(f.Class):
				part, when := t.read(t.Field(f), object), among
				if object.Op == term.OpBound {
					each := t.bound("part", bigintType)
					part, when = each, term.Exists(object, term.And(among, term.Eq(part, each)))
				}
				found = append(found, t.libraryState(part, f.Type().Class, when)...)
			}
		}
	}
	return found
}
