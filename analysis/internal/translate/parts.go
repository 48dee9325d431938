package translate

import (
	"loopscope/rules"
	"loopscope/rules/term"
)

// addPart gives the current annotation a fact or a condition, unless it has that already. Each read of a field and
// each call states what is known of it, so repeats would multiply with each level of contracts.
func (t *translator) addPart(part rules.Part) {
	t.meter.Spend(1)
	spec, shape := t.spec, t.shapes.Of(part.Term)
	// A part may have been rewritten or moved since it was noted.
	if i, seen := spec.places[shape]; seen && i < len(spec.parts) &&
		spec.parts[i].Site == part.Site && t.shapes.Of(spec.parts[i].Term) == shape {
		return
	}
	if spec.places == nil {
		spec.places = map[term.Key]int{}
	}
	spec.places[shape] = len(spec.parts)
	spec.parts = append(spec.parts, part)
}

// rewriteParts changes the current annotation's parts since a mark.
func (t *translator) rewriteParts(mark int, rewrite func(rules.Part) *term.Term) {
	parts := t.spec.parts[mark:]
	t.spec.parts = t.spec.parts[:mark]
	for _, part := range parts {
		if part.Term = rewrite(part); !part.Term.IsTrue() || isCondition(part) {
			t.addPart(part)
		}
	}
}
