package rules

import (
	"slices"

	"loopscope/rules/term"
)

// jump is a state that has completed abruptly. Its Value is evaluated.
type jump struct {
	Jump
	state *state
}

func (e *executor) jump(j *Jump, s *state) {
	leaving := jump{*j, s}
	if j.Value != nil {
		leaving.Value = e.value(s, j.Value)
	}
	if j.Span != (Span{}) {
		s.exit = term.Number(int64(len(e.proof.Exits)))
		e.proof.Exits = append(e.proof.Exits, *j)
	}
	e.jumps = append(e.jumps, leaving)
}

// catch takes the matching jumps among those made since mark.
func (e *executor) catch(mark int, matches func(jump) bool) (caught []jump) {
	kept := e.jumps[:mark]
	for _, j := range e.jumps[mark:] {
		if matches(j) {
			caught = append(caught, j)
		} else {
			kept = append(kept, j)
		}
	}
	e.jumps = kept
	return caught
}

// land joins jumps, each with its value assigned to the variable.
func (e *executor) land(jumps []jump, variable *term.Term) *state {
	for _, j := range jumps {
		if variable != nil && j.Value != nil {
			j.state.set(variable, j.Value)
		}
	}
	return joinAll(statesOf(jumps))
}

func statesOf(jumps []jump) []*state {
	states := make([]*state, len(jumps))
	for i, j := range jumps {
		states[i] = j.state
	}
	return states
}

// resumed is the states of jumps after which execution simply goes on.
func resumed(jumps []jump) []*state {
	states := statesOf(jumps)
	for _, s := range states {
		s.exit = noExit
	}
	return states
}

func unlabeled(kind JumpKind) func(jump) bool {
	return func(j jump) bool { return j.Kind == kind && j.Label == "" }
}

func (e *executor) source(source *Source, s *state) []*state {
	if !e.recording {
		return e.run(source.Meaning, s)
	}
	if e.Preview != nil && e.Preview.isIn(source.Meaning) {
		return e.run(source.Meaning, s)
	}
	return e.apply(ruleOf(source.Meaning), source, s, func() []*state { return e.silently(source.Meaning, s) })
}

// block runs statements in turn. A jump discards the rest of the block.
func (e *executor) block(b *Block, s *state) []*state {
	states := []*state{s}
	for i, statement := range b.Body {
		if len(states) == 0 {
			break
		}
		leave := e.enter(func(inner Statement) Statement {
			return &Block{Body: append([]Statement{inner}, b.Body[i+1:]...), Bare: b.Bare}
		})
		states = e.runEach(statement, states)
		leave()
	}
	return states
}

// ifElseSplit:
//
//	Γ, {U}c ⟹ {U}[π p ω]φ      Γ, ¬{U}c ⟹ {U}[π q ω]φ
//	────────────────────────────────────────────────────
//	Γ ⟹ {U}[π if (c) p else q ω]φ
func (e *executor) ifElseSplit(branch *If, start *state) []*state {
	return e.apply("ifElseSplit", branch, start, func() (after []*state) {
		for _, s := range e.silently(Sequence(branch.Condition.Steps...), start) {
			holds, fails := e.decide(s, branch.Condition.Value)
			after = append(after, e.premise(branch.Condition.Text+" holds", branch.Then, holds)...)
			after = append(after, e.premise(branch.Condition.Text+" fails", branch.Else, fails)...)
		}
		return e.merge(after)
	})
}

// labeled ends a break to one of its labels, and makes a continue to one a plain continue.
//
//	{U}[π ω]φ                       {U}[π continue; ω]φ
//	─────────────────────────       ────────────────────────────
//	{U}[π l: { break l; p } ω]φ     {U}[π l: { continue l; p } ω]φ
func (e *executor) labeled(l *Labeled, s *state) []*state {
	mark := len(e.jumps)
	leave := e.enter(func(inner Statement) Statement { return &Labeled{Labels: l.Labels, Body: inner} })
	after := e.run(l.Body, s)
	leave()
	broken := e.catch(mark, func(j jump) bool { return j.Kind == Break && slices.Contains(l.Labels, j.Label) })
	for i := mark; i < len(e.jumps); i++ {
		if j := &e.jumps[i]; j.Kind == Continue && slices.Contains(l.Labels, j.Label) {
			e.note("labeledContinue", &Labeled{Labels: l.Labels, Body: &Jump{Kind: Continue, Label: j.Label}}, &Jump{Kind: Continue}, j.state)
			j.Label = ""
		}
	}
	for _, j := range broken {
		e.note("labeledBreak", &Labeled{Labels: l.Labels, Body: &j.Jump}, nil, j.state)
	}
	return e.merge(append(resumed(broken), after...))
}

func (e *executor) methodFrame(call *Call, s *state) []*state {
	mark := len(e.jumps)
	after := e.run(call.Body, s)
	returned := e.catch(mark, func(j jump) bool { return j.Kind == Return })
	exit := s.exit
	if landed := e.land(returned, call.Result); landed != nil {
		after = append([]*state{landed}, after...)
	}
	after = e.merge(after)
	if call.Body != e.method.Body {
		for _, s := range after {
			s.exit = exit
		}
	}
	return after
}

// switchCases enters at the case that matches, and falls through the later ones.
func (e *executor) switchCases(sw *Switch, start *state) []*state {
	return e.apply("switch", sw, start, func() (after []*state) {
		mark := len(e.jumps)
		entries := make([][]*state, len(sw.Cases)+1)
		otherwise := slices.IndexFunc(sw.Cases, func(c Case) bool { return c.Default })
		if otherwise < 0 {
			otherwise = len(sw.Cases)
		}
		for _, s := range e.silently(Sequence(sw.Selector.Steps...), start) {
			for i := 0; i < len(sw.Cases) && s != nil; i++ {
				var matched *state
				if matched, s = e.decide(s, sw.Cases[i].Matches); matched != nil {
					entries[i] = append(entries[i], matched)
				}
			}
			if s != nil {
				entries[otherwise] = append(entries[otherwise], s)
			}
		}
		for i, c := range sw.Cases {
			leave := e.enter(func(inner Statement) Statement {
				rest := append([]Case{{Text: c.Text, Body: []Statement{inner}}}, sw.Cases[i+1:]...)
				return &Switch{Selector: sw.Selector, Cases: rest}
			})
			after = e.premise(c.Text, Sequence(c.Body...), joinAll(append(after, entries[i]...)))
			leave()
		}
		return e.merge(slices.Concat(resumed(e.catch(mark, unlabeled(Break))), after, entries[len(sw.Cases)]))
	})
}

// try hands each exception of its body to the first catch that matches, and then runs finally.
func (e *executor) try(t *Try, s *state) []*state {
	mark := len(e.jumps)
	leave := e.enter(func(inner Statement) Statement { return &Try{Body: inner, Catches: t.Catches, Finally: t.Finally} })
	after := e.run(t.Body, s)
	leave()
	thrown := e.catch(mark, func(j jump) bool { return j.Kind == Throw })
	for _, c := range t.Catches {
		var caught, passed []jump
		for _, j := range thrown {
			j.state.set(c.Variable, j.Value)
			matches, fails := e.decide(j.state, c.Matches)
			if matches != nil {
				caught = append(caught, jump{j.Jump, matches})
			}
			if fails != nil {
				passed = append(passed, jump{j.Jump, fails})
			}
		}
		thrown = passed
		if handler := joinAll(resumed(caught)); handler != nil {
			leave := e.enter(func(inner Statement) Statement { return &Try{Body: inner, Finally: t.Finally} })
			after = append(after, e.apply("tryCatchThrow", c.Body, handler, func() []*state { return e.premise(c.Text, c.Body, handler) })...)
			leave()
		}
	}
	e.jumps = append(e.jumps, thrown...)
	if t.Finally == nil {
		return e.merge(after)
	}
	return e.finally(t.Finally, joinAll(after), e.catch(mark, func(j jump) bool { return j.Kind != Arrive }))
}

// finally runs once, on the join of all completions, and then each goes its way again.
// A jump of its own replaces them.
//
//	{U}[π q jump; ω]φ
//	───────────────────────────────────────
//	{U}[π try { jump; p } finally { q } ω]φ
func (e *executor) finally(body Statement, normal *state, pending []jump) []*state {
	states := statesOf(pending)
	if normal != nil {
		states = append(states, normal)
	}
	paths, exits := make([]*path, len(states)), make([]*term.Term, len(states))
	for i, s := range states {
		paths[i], exits[i] = s.path, s.exit
	}
	joined := joinAll(states)
	if joined == nil {
		return nil
	}
	joined.exit = noExit
	s := joinAll(e.apply("tryFinally", body, joined, func() []*state { return e.premise("finally", body, joined) }))
	for i := 0; i < len(states) && s != nil; i++ {
		own := s
		if i < len(states)-1 {
			common, _, _ := fork(paths[i], s.path)
			own, s = s.split(paths[i].since(common))
		}
		if own == nil {
			continue
		}
		own.exit = exits[i]
		if i == len(pending) {
			return []*state{own}
		}
		e.jumps = append(e.jumps, jump{pending[i].Jump, own})
	}
	return nil
}
