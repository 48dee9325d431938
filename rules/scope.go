package rules

import (
	"slices"

	"loopscope/rules/term"
)

// continueIndexedLoopScope keeps the rest p of the scope, which is how a for-loop's update comes to run.
//
//	Γ ⟹ {U}[π ↻x x = false; p ↺ ω]φ
//	─────────────────────────────────
//	Γ ⟹ {U}[π ↻x continue; p ↺ ω]φ
func continueIndexedLoopScope(x *term.Term, p []Statement) *Scope {
	return &Scope{Index: x, Body: append([]Statement{assign(x, false)}, p...)}
}

// emptyIndexedLoopScope returns the state that goes on with π ω; for the other, φ is due at once.
//
//	Γ ⟹ {U}(if x = TRUE then [π ω]φ else []φ)
//	───────────────────────────────────────────
//	Γ ⟹ {U}[π ↻x ↺ ω]φ
func (e *executor) emptyIndexedLoopScope(x *term.Term, s *state) []*state {
	return e.apply("emptyIndexedLoopScope", &Scope{Index: x}, s, func() []*state {
		left, iterated := e.decide(s, x)
		if prove := e.iterations[x.Decl]; iterated != nil && prove != nil {
			prove(iterated)
		} else if iterated != nil {
			e.leaf("postcondition", iterated, func() { e.prove(iterated, e.method.Returns, "", Span{}) })
		}
		if left == nil {
			return nil
		}
		left.exit = noExit
		return []*state{left}
	})
}

// scope runs the statements of a loop scope. Any jump but a plain continue
// leaves it with its index as it is, which is true; a plain break ends there.
//
//	{U}[π ω]φ                      {U}[π jump; ω]φ
//	──────────────────────────     ─────────────────────────
//	{U}[π ↻x break; p ↺ ω]φ        {U}[π ↻x jump; p ↺ ω]φ
func (e *executor) scope(scope *Scope, start *state) (after []*state) {
	x := scope.Index
	if !slices.Contains(e.flags, x) {
		defer e.keepApart(x)()
	}
	first := len(e.jumps)
	states := []*state{start}
	for i, statement := range scope.Body {
		rest, mark := scope.Body[i+1:], len(e.jumps)
		leave := e.enter(func(inner Statement) Statement { return &Scope{Index: x, Body: append([]Statement{inner}, rest...)} })
		states = e.runEach(statement, states)
		leave()
		if s := e.land(e.catch(mark, unlabeled(Continue)), nil); s != nil {
			premise := continueIndexedLoopScope(x, rest)
			e.note("continueIndexedLoopScope", &Scope{Index: x, Body: append([]Statement{&Jump{Kind: Continue}}, rest...)}, premise, s)
			leave := e.enter(func(inner Statement) Statement { return &Scope{Index: x, Body: append([]Statement{inner}, rest...)} })
			states = e.merge(append(e.run(premise.Body[0], s), states...))
			leave()
		}
	}
	for _, j := range e.jumps[first:] {
		rule, premise := "jumpIndexedLoopScope", Statement(&j.Jump)
		if unlabeled(Break)(j) {
			rule, premise = "breakIndexedLoopScope", nil
		}
		e.note(rule, &Scope{Index: x, Body: []Statement{&j.Jump}}, premise, j.state)
	}
	after = resumed(e.catch(first, unlabeled(Break)))
	for _, s := range states {
		exit := s.exit
		left := e.emptyIndexedLoopScope(x, s)
		if len(left) > 0 && len(e.flags) > 1 {
			left[0].exit = exit // the next unwinding reports how this iteration ended
		}
		after = append(after, left...)
	}
	return e.merge(after)
}

// keepApart sets the flags on which states must agree to be joined, and returns the undoing.
func (e *executor) keepApart(flags ...*term.Term) func() {
	outer := e.flags
	e.flags = flags
	return func() { e.flags = outer }
}
