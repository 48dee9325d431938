package translate

import (
	"maps"

	"loopscope/rules"
	"loopscope/rules/term"
)

// addPart gives the current annotation a fact or a condition, unless it has that already. Each read of a field and
// each call states what is known of it, so repeats would multiply with each level of contracts.
func (t *translator) addPart(part rules.Part) {
	spec, shape := t.spec, t.shapes.Of(part.Term)
	// A part may have been rewritten or moved since it was noted.
	if i, seen := spec.places[shape]; seen && i < len(spec.parts) &&
		spec.parts[i].Site == part.Site && t.shapes.Of(spec.parts[i].Term) == shape {
		return
	}
	if spec.places == nil {
		spec.places = map[term.Key]int{}
	}
	t.meter.Spend(1)
	spec.places[shape] = len(spec.parts)
	spec.parts = append(spec.parts, part)
}

// supposition is a clause, as it was once translated, on a condition.
type supposition struct {
	parts *rules.Part
	when  term.Key
}

// supposeOnce runs a body that states a clause, unless the current annotation has all that it would state.
func (t *translator) supposeOnce(clause rules.Formula, when *term.Term, state func()) {
	if t.spec == nil || len(clause.Parts) == 0 {
		state()
		return
	}
	key := supposition{&clause.Parts[0], when.Key()}
	if _, known := t.spec.supposed[key]; !known {
		if state(); t.spec.supposed == nil {
			t.spec.supposed = map[supposition]int{}
		}
		t.spec.supposed[key] = len(t.spec.parts)
	}
}

// rewriteParts changes the current annotation's parts since a mark.
func (t *translator) rewriteParts(mark int, rewrite func(rules.Part) *term.Term) {
	parts := t.spec.parts[mark:]
	maps.DeleteFunc(t.spec.supposed, func(_ supposition, end int) bool { return end > mark })
	t.spec.parts = t.spec.parts[:mark]
	for _, part := range parts {
		if part.Term = rewrite(part); !part.Term.IsTrue() || isCondition(part) {
			t.addPart(part)
		}
	}
}
