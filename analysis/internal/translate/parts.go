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
	if t.hasPart(part.Site, shape) || !isCondition(part) && t.hasConclusionOf(part.Term) {
		return
	}
	if spec.places == nil {
		spec.places = map[term.Key]int{}
	}
	t.meter.Spend(1)
	spec.places[shape] = len(spec.parts)
	spec.parts = append(spec.parts, part)
}

func (t *translator) hasPart(site rules.Site, shape term.Key) bool {
	parts := t.spec.parts
	i, seen := t.spec.places[shape] // a part may have been rewritten or moved since it was noted
	return seen && i < len(parts) && parts[i].Site == site && t.shapes.Of(parts[i].Term) == shape
}

// hasConclusionOf reports whether the current annotation states a fact without some of its conditions.
func (t *translator) hasConclusionOf(fact *term.Term) bool {
	for fact.Op == term.OpImplies {
		if fact = fact.Args[1]; t.hasPart(rules.Site{}, t.shapes.Of(fact)) && !t.spec.guarded[fact.Key()] {
			return true
		}
	}
	return false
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
		isGuarded := t.spec.guarded[part.Term.Key()]
		if part.Term = rewrite(part); isGuarded {
			t.spec.guarded[part.Term.Key()] = true
		}
		if !part.Term.IsTrue() || isCondition(part) {
			t.addPart(part)
		}
	}
}
