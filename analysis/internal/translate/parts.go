package translate

import (
	"loopscope/rules"
	"loopscope/rules/term"
)

// addPart gives the current annotation a fact or a condition, unless it has that already. Each read of a field and
// each call states what is known of it, so repeats would multiply with each level of contracts.
func (t *translator) addPart(part rules.Part) {
	spec, shape := t.spec, t.shapes.Of(part.Term)
	if t.hasPart(part.Site, shape) || t.isSubsumed(part) {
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

// isSubsumed reports whether a part is a fact that the current annotation also states on fewer conditions.
func (t *translator) isSubsumed(part rules.Part) bool {
	for fact := part.Term; !isCondition(part) && fact.Op == term.OpImplies; {
		if fact = fact.Args[1]; t.hasPart(rules.Site{}, t.shapes.Of(fact)) && !t.spec.guarded[fact.Key()] {
			return true
		}
	}
	return false
}

// rewriteParts changes the current annotation's parts since a mark.
func (t *translator) rewriteParts(mark int, rewrite func(rules.Part) *term.Term) {
	parts := t.spec.parts[mark:]
	isSubsumed := make([]bool, len(parts))
	for i, part := range parts {
		isSubsumed[i] = t.isSubsumed(part)
	}
	t.spec.parts = t.spec.parts[:mark]
	for i, part := range parts {
		if isSubsumed[i] {
			continue
		}
		isGuarded := t.spec.guarded[part.Term.Key()]
		if part.Term = rewrite(part); isGuarded {
			t.spec.guarded[part.Term.Key()] = true
		}
		if !part.Term.IsTrue() || isCondition(part) {
			t.addPart(part)
		}
	}
}
