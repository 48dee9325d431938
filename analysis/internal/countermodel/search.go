// Package countermodel looks for a state in which formulas hold, and checks it by evaluation.
//
// The solver gets no quantifier, sum or recursive function: each is replaced by an unknown. Its model is then only a
// guess. Where the guess and the evaluation differ, the solver is told the instances that it has broken.
package countermodel

import (
	"context"
	"fmt"
	"slices"

	"loopscope/analysis/internal/smt"
	"loopscope/rules/term"
)

// Problem says what a state must satisfy.
type Problem struct {
	Formulas []*term.Term
	// Background is true in every state. It must not come out false, but need not be computable.
	Background []*term.Term
	// Shown are the terms whose values someone will read. They are small if they can be.
	Shown []*term.Term
}

// Guess is a solver's answer. If there is no model, Blamed lists the switches that rule one out.
type Guess struct {
	Values []*term.Term
	Blamed []int
}

// These bounds are tried in turn: on the limits of ranges, and on other numbers that had better be small.
var (
	shortRange  = []int64{3, 12, 100}
	smallNumber = []int64{10}
)

const mostRounds = 32

type wish struct {
	term   *term.Term
	bounds []int64 // that are left
}

type search struct {
	ground   []*term.Term // the formulas and lemmas, as the solver gets them
	atoms    []*term.Term // whose values make a state, each after those in its arguments
	defined  []*term.Term // the terms that unknowns stand for
	hard     []*term.Term // operations that a solver may get wrong
	wishes   []*wish
	replaced map[term.Key]*term.Term
	seen     map[[2]term.Key]bool
}

// Find is nil if no state was found. That proves nothing.
func Find(ctx context.Context, p Problem, ask func(smt.Query) Guess) *State {
	s := &search{replaced: map[term.Key]*term.Term{}, seen: map[[2]term.Key]bool{}}
	formulas, background := withoutSets(p.Formulas), withoutSets(p.Background)
	for _, f := range slices.Concat(background, formulas) {
		s.assert(f)
	}
	var shown []*term.Term
	for _, t := range p.Shown {
		shown = append(shown, s.abstract(t))
		s.wishSmall(t, smallNumber)
	}
	for round := 0; round < mostRounds && ctx.Err() == nil; round++ {
		q, wishes := s.query(shown)
		guess := ask(q)
		if guess.Values == nil {
			for _, i := range guess.Blamed {
				wishes[i].bounds = wishes[i].bounds[1:]
			}
			if len(guess.Blamed) == 0 {
				return nil
			}
			continue
		}
		state := newState(s.atoms, guess.Values)
		holds, beside := state.judge(formulas, background)
		if state.IsWhole = holds == term.True && beside == term.True; state.IsWhole {
			return state
		}
		if !s.refine(state, guess.Values[len(s.atoms):]) {
			if holds == term.True && beside == nil {
				return state
			}
			return nil
		}
	}
	return nil
}

// withoutSets says what predicates on sets of locations mean.
func withoutSets(formulas []*term.Term) (plain []*term.Term) {
	var lower func(*term.Term) *term.Term
	lower = func(t *term.Term) *term.Term {
		switch {
		case !t.HasSets() || t.IsSetConstructor():
			return t
		case t.Op == term.OpSet:
			return term.Rewrite(term.Expand(t), lower)
		}
		return nil
	}
	for _, f := range formulas {
		plain = append(plain, term.Rewrite(f, lower))
	}
	return plain
}

func (s *search) query(shown []*term.Term) (q smt.Query, wishes []*wish) {
	q = smt.Query{Formulas: slices.Clone(s.ground), Values: slices.Clone(s.atoms)}
	for _, t := range s.hard {
		q.Values = append(q.Values, s.abstract(t))
	}
	q.Values = append(q.Values, shown...) // so that they get their types' ranges
	for i, w := range s.wishes {
		if len(w.bounds) > 0 {
			on, bound := term.Symbol(&term.Decl{ID: fmt.Sprint("wish ", i), Display: "small"}), w.bounds[0]
			within := term.And(term.Le(term.Number(-bound), w.term), term.Le(w.term, term.Number(bound)))
			q.Formulas, q.Switches = append(q.Formulas, term.Implies(on, within)), append(q.Switches, on)
			wishes = append(wishes, w)
		}
	}
	return q, wishes
}

// The roles in which the search meets a term.
var asFormula, asAtom, asWish = term.Key{1}, term.Key{2}, term.Key{3}

func (s *search) isNew(role term.Key, t *term.Term) bool {
	key := [2]term.Key{role, t.Key()}
	known := s.seen[key]
	s.seen[key] = true
	return !known
}

func (s *search) assert(f *term.Term) {
	if !f.IsTrue() && s.isNew(asFormula, f) {
		s.ground = append(s.ground, s.abstract(f))
	}
}

func (s *search) wishSmall(t *term.Term, bounds []int64) {
	if t.Sort == intSort && !t.IsConst() && len(t.Free()) == 0 && s.isNew(asWish, t) {
		small := s.abstract(t)
		s.wishes = append(s.wishes, &wish{small, bounds})
	}
}

func (s *search) addAtom(t *term.Term) {
	if s.isNew(asAtom, t) {
		s.atoms = append(s.atoms, t)
	}
}

var intSort = term.Sort{Base: term.Int}

// isDefined reports whether a term has a meaning that only evaluation gives in full.
func isDefined(t *term.Term) bool {
	return t.IsBinder() && t.Op < term.OpUnion || t.Op == term.OpApply && t.Decl.Body != nil
}

func isHard(t *term.Term) bool {
	switch t.Op {
	case term.OpMul, term.OpDiv, term.OpRem, term.OpBitAnd, term.OpBitOr, term.OpBitXor:
		return !t.Args[1].IsConst() && (t.Op != term.OpMul || !t.Args[0].IsConst())
	}
	return false
}

func standIn(t *term.Term) *term.Term {
	return term.Symbol(&term.Decl{ID: fmt.Sprint("value of ", t.Key()), Display: "defined", Sort: t.Sort})
}

// abstract replaces the defined terms in a closed term, and notes what to ask the solver for.
func (s *search) abstract(t *term.Term) *term.Term {
	if known := s.replaced[t.Key()]; known != nil {
		return known
	}
	result := t
	switch {
	case isDefined(t):
		result = standIn(t)
		s.replaced[t.Key()], s.defined = result, append(s.defined, t)
		s.addAtom(result)
		s.lookInto(t)
	case t.IsBinder(), t.IsSetConstructor():
		s.lookInto(t)
	case len(t.Args) > 0:
		args := make([]*term.Term, len(t.Args))
		for i, arg := range t.Args {
			args[i] = s.abstract(arg)
		}
		result = t.With(args)
	}
	if s.replaced[t.Key()] = result; result.Op == term.OpSymbol || result.Op == term.OpApply && isOpaque(result) {
		s.addAtom(result)
	}
	if isHard(t) {
		s.hard = append(s.hard, t)
	}
	if isHard(t) || t.Op == term.OpApply {
		for _, arg := range t.Args {
			if isHard(t) || arg.Range.Bits > 0 {
				s.wishSmall(arg, smallNumber)
			}
		}
	}
	return result
}

// isOpaque reports whether a state may give a function any values.
func isOpaque(application *term.Term) bool {
	return application.Decl.Builtin == nil && application.Decl.Body == nil && !application.IsCue()
}

// lookInto notes the symbols in a term that the solver does not get, and wishes its ranges short.
func (s *search) lookInto(hidden *term.Term) {
	term.Walk(func(t *term.Term) bool {
		if _, limit := comparison(t); limit != nil && t.Op != term.OpEq {
			s.wishSmall(limit, shortRange)
		}
		switch t.Op {
		case term.OpSymbol:
			s.addAtom(t)
		case term.OpSum, term.OpProduct:
			s.wishSmall(t.Args[1], shortRange)
			s.wishSmall(t.Args[2], shortRange)
		}
		return true
	}, hidden)
}
