package rules

import "loopscope/rules/term"

// substitution applies updates to terms. The conjuncts of a contract share most of their subterms, and most of the
// heap outlasts a statement. So a subterm is visited once in a state, and an equal result is kept once in a proof.
type substitution struct {
	moment
	done   map[term.Key]*term.Term // at that moment
	built  map[term.Key]*term.Term // at any, by shape
	shapes term.Shapes
	visits int
}

// moment is all that the value of a term depends on.
type moment struct {
	state   *state
	created *creation
	edits   int
}

func (u *substitution) apply(s *state, t *term.Term, value func(variable *term.Term) *term.Term) *term.Term {
	if now := (moment{s, s.created, s.slots.edits}); now != u.moment {
		u.moment, u.done = now, nil
	}
	return u.visit(t, value)
}

func (u *substitution) visit(t *term.Term, value func(variable *term.Term) *term.Term) *term.Term {
	switch {
	case !t.HasVariables() && t.Quantified():
		return u.shared(t)
	case !t.HasVariables():
		return t
	case t.Op == term.OpVar, t.Op == term.OpAt:
		return value(t)
	}
	if known := u.done[t.Key()]; known != nil {
		return known
	}
	u.visits++
	result := u.created.readOff(t, value)
	if result == nil {
		args := make([]*term.Term, len(t.Args))
		for i, arg := range t.Args {
			args[i] = u.visit(arg, value)
		}
		result = u.shared(t.With(args))
	}
	if u.done == nil {
		u.done = map[term.Key]*term.Term{}
	}
	u.done[t.Key()] = result
	return result
}

func (u *substitution) shared(t *term.Term) *term.Term {
	if len(t.Args) == 0 { // equal literals may be spelt differently
		return t
	}
	if u.built == nil {
		u.built, u.shapes = map[term.Key]*term.Term{}, term.Shapes{}
	}
	key := t.Key()
	if len(t.Free()) == 0 {
		key = u.shapes.Of(t)
	}
	if known := u.built[key]; known != nil {
		return known
	}
	u.built[key] = t
	return t
}
