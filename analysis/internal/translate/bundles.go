package translate

import (
	"slices"

	"loopscope/rules"
	"loopscope/rules/term"
)

// Each read of a field states its object's invariants, and each level of contracts hands its facts to the next. So many
// facts travel as one, a wide conjunction, until the outermost annotation is read. It means the same, opened or not.

// leastBundle is the width from which a conjunction of facts is a bundle.
const leastBundle = 16

// bundled gives many facts as one.
func bundled(facts []*term.Term) []*term.Term {
	if len(facts) < leastBundle {
		return facts
	}
	return []*term.Term{term.And(facts...)}
}

// isBundle reports whether a fact is a bundle, on any conditions.
func isBundle(fact *term.Term) bool {
	for fact.Op == term.OpImplies {
		fact = fact.Args[1]
	}
	return fact.Op == term.OpAnd && len(fact.Args) >= leastBundle
}

func holdsBundle(p rules.Part) bool { return !isCondition(p) && isBundle(p.Term) }

// opener opens each bundle once on each condition.
type opener struct {
	*translator
	opened map[term.Key]bool
}

func (t *translator) newOpener() opener { return opener{t, map[term.Key]bool{}} }

// open visits the single facts that a fact stands for.
func (o opener) open(fact *term.Term, visit func(*term.Term)) {
	switch {
	case !isBundle(fact):
		visit(fact)
	case o.opened[fact.Key()]:
	case fact.Op == term.OpImplies:
		o.opened[fact.Key()] = true
		inner := o
		if inner.opened = (map[term.Key]bool{}); !o.opened[fact.Args[1].Key()] {
			inner.open(fact.Args[1], func(single *term.Term) { visit(term.Implies(fact.Args[0], single)) })
		}
	default:
		o.opened[fact.Key()] = true
		o.meter.Spend(len(fact.Args))
		for _, member := range fact.Args {
			o.open(member, visit)
		}
	}
}

// openBundles leaves the current annotation with single facts, of which a proof can choose some.
func (t *translator) openBundles() {
	parts := t.spec.parts
	if !slices.ContainsFunc(parts, holdsBundle) {
		return
	}
	t.spec.parts = nil
	o := t.newOpener()
	for _, part := range parts {
		if isCondition(part) {
			t.spec.parts = append(t.spec.parts, part)
		} else {
			o.open(part.Term, t.fact)
		}
	}
}

// closedOver is a fact for all values of some variables. Each of a bundle's facts gets its own triggers.
func (o opener) closedOver(fact *term.Term, variables []*term.Term) *term.Term {
	if !isBundle(fact) || !slices.ContainsFunc(variables, fact.Mentions) {
		return forAll(variables, fact)
	}
	var facts []*term.Term
	o.open(fact, func(single *term.Term) {
		if !o.opened[single.Key()] {
			o.opened[single.Key()], facts = true, append(facts, forAll(variables, single))
		}
	})
	return term.And(facts...)
}

func forAll(variables []*term.Term, holds *term.Term) *term.Term {
	for _, variable := range slices.Backward(variables) {
		holds = term.Forall(variable, holds)
	}
	return holds
}
