package rules

import "loopscope/rules/term"

// applyEqualities puts the literals that the precondition gives to variables, fields and lengths into the update, so
// that code over them is evaluated and not left to the solver. The equalities stay in Γ.
func (e *executor) applyEqualities(s *state, required []*term.Term) {
	for _, fact := range required {
		place, literal := equated(fact)
		switch {
		case place == nil:
		case place.Op == term.OpSymbol:
			e.replaceEverywhere(s, place, literal)
		case place.Op == term.OpSelect && place.Args[0].Op == term.OpSymbol && isAtom(place.Args[1]):
			if heap, object := place.Args[0], place.Args[1]; heap.Decl.Final {
				s.created = s.created.with(heap.Decl, object, literal)
			} else if heap.Decl.OnHeap() && !heap.Decl.Derived {
				e.storeEverywhere(s, heap.Decl, object, literal)
			}
		}
	}
}

func isAtom(t *term.Term) bool { return t.Op == term.OpSymbol || t.IsConst() }

// equated reads a formula as place = literal, for a number or a truth value.
func equated(fact *term.Term) (place, literal *term.Term) {
	switch {
	case fact.Op == term.OpNot:
		return fact.Args[0], term.False
	case fact.Op != term.OpEq:
		return fact, term.True
	case fact.Args[0].Sort != term.Null.Sort:
	case fact.Args[1].IsConst():
		return fact.Args[0], fact.Args[1]
	case fact.Args[0].IsConst():
		return fact.Args[1], fact.Args[0]
	}
	return nil, nil
}

func (e *executor) entryStates(s *state) []*Update {
	states := []*Update{&s.Update}
	for _, remembered := range e.remembered {
		states = append(states, remembered)
	}
	return states
}

func (e *executor) replaceEverywhere(s *state, symbol, literal *term.Term) {
	for _, u := range e.entryStates(s) {
		for _, variable := range s.slots.variables {
			if !variable.Decl.Reference && term.Same(u.get(variable), symbol) {
				u.set(variable, literal)
			}
		}
	}
}

// storeEverywhere writes a field's value over itself, in each state that has the field as it was at the start.
func (e *executor) storeEverywhere(s *state, heap *term.Decl, object, literal *term.Term) {
	if _, isVariable := s.slots.index[heap]; !isVariable || heap.Reference {
		return
	}
	variable := term.Var(heap)
	for _, u := range e.entryStates(s) {
		if current := u.get(variable); current.Op == term.OpSymbol && current.Decl == heap {
			u.set(variable, term.Store(current, object, literal))
		}
	}
}
