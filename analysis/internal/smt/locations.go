package smt

import (
	"fmt"
	"slices"

	"loopscope/rules/term"
)

var (
	anyCell = term.Cell{Object: boundInt("any object"), Kind: boundInt("any kind"), Slot: boundInt("any slot")}
	anyHost = boundInt("any host")
)

func boundInt(name string) *term.Term {
	return term.Bound(&term.Decl{ID: name, Display: name, Sort: intSort})
}

// withoutSets leaves only term.Membership of the sets of locations in a term.
func (e *encoder) withoutSets(t *term.Term) *term.Term {
	return term.Rewrite(t, func(t *term.Term) *term.Term {
		switch {
		case !t.HasSets():
			return t
		case e.lowered[t.Key()] != nil:
		case t.IsSetConstructor():
			e.lowered[t.Key()] = e.nameSet(t)
		case t.Op == term.OpSet:
			e.lowered[t.Key()] = e.withoutSets(term.Expand(t))
		}
		return e.lowered[t.Key()]
	})
}

// nameSet gives a code to a set that is stored or handed on.
func (e *encoder) nameSet(set *term.Term) *term.Term {
	code := term.Apply(&term.Decl{ID: fmt.Sprint("set", set.Key()), Display: "set", Sort: intSort}, set.Free()...)
	e.describeSet(code, term.Eq(isMember(code), e.withoutSets(term.Contains(set, anyCell))))
	return code
}

func isMember(set *term.Term) *term.Term {
	return term.Apply(term.Membership, set, anyCell.Object, anyCell.Kind, anyCell.Slot)
}

// describeSet states a fact whenever the solver asks whether something is in a set.
func (e *encoder) describeSet(set, fact *term.Term) {
	e.setFacts = append(e.setFacts, [2]*term.Term{isMember(set), fact})
}

// noteSets says that the sets in an unknown heap have only locations of the objects that existed in it.
func (e *encoder) noteSets(symbol *term.Term) {
	below := symbol.Decl.Below
	switch older := term.Lt(anyCell.Object, below); symbol.Sort.Depth {
	case 0:
		e.describeSet(symbol, term.Implies(isMember(symbol), older))
	case 1:
		set := term.Select(symbol, anyHost)
		e.describeSet(set, term.Implies(term.And(term.Lt(anyHost, below), isMember(set)), older))
	}
}

// stateSetFacts runs last, when all the sets are known.
func (e *encoder) stateSetFacts() {
	if _, isAsked := e.declared[term.Membership.ID+"/4"]; !isAsked {
		return
	}
	e.describeSet(term.NoLocations, term.Not(isMember(term.NoLocations)))
	for len(e.setFacts) > 0 {
		trigger, fact := e.setFacts[0][0], e.setFacts[0][1]
		e.setFacts = slices.Delete(e.setFacts, 0, 1)
		e.lemmaFor(trigger, fact)
	}
}
