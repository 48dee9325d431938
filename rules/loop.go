package rules

import (
	"slices"
	"strconv"

	"loopscope/rules/term"
)

// loop chooses the rule for a loop.
func (e *executor) loop(l *Loop, s *state) []*state {
	if len(l.Init) > 0 {
		return e.apply("pullOutLoopInitializer", l, s, func() []*state { return e.premise("", pullOutLoopInitializer(l), s) })
	}
	if s = e.enterLoop(l, s); s == nil {
		return nil
	}
	previewed := e.Preview != nil && e.Preview.Loop == l.Span
	switch {
	case previewed && e.Preview.Times > 0:
		e.previewUnwinding(l, s)
		return nil
	case e.Strategy != Proving:
		after, _ := e.unwindFromEntry(l, s)
		return after
	case l.Unwind && e.Preview == nil && !e.endless[l.Body]:
		if after, ends := e.tryUnwinding(l, s); ends {
			return after
		}
		e.endless[l.Body] = true
	}
	return e.applyInvariantRule(l, s)
}

// enterLoop goes from the end of the initialiser to the first head.
func (e *executor) enterLoop(l *Loop, s *state) *state {
	if s = joinAll(e.silently(l.Before, s)); s != nil && l.Count != nil && l.Kind != ForEach {
		s.set(l.Count, term.Number(0))
	}
	return s
}

// flag is a fresh boolean, which prints as name unless that is taken. release frees the name.
func (e *executor) flag(name string) (flag *term.Term, release func()) {
	display := name
	for n := 1; e.recording && (e.method.Names[display] || e.indexNames[display]); n++ {
		display = name + strconv.Itoa(n)
	}
	e.fresh++
	e.indexNames[display] = true
	d := &term.Decl{ID: name + "%" + strconv.Itoa(e.fresh), Display: display, Role: term.Temporary}
	e.shownFlags = append(e.shownFlags, d)
	return term.Var(d), func() {
		delete(e.indexNames, display)
		e.shownFlags = e.shownFlags[:len(e.shownFlags)-1]
	}
}

// reach notes that a place is reached. It is no part of the program, and is not printed.
type reach struct {
	fragment
	note func(*state)
}

// watched is the loop with the first entry to its body noted in use.
func (e *executor) watched(l *Loop, use *LoopUse) *Loop {
	copied := *l
	copied.Next = Sequence(&reach{note: func(s *state) {
		if use.Body == nil {
			use.Body = &Point{e.facts, s.path}
		}
	}}, l.Next)
	return &copied
}

func (e *executor) endUse(use *LoopUse) {
	use.Last = len(e.proof.Obligations)
	if e.Strategy == Proving {
		e.proof.Loops = append(e.proof.Loops, *use)
	}
}

// restrict makes the loop's written frame, read in s, bind every write until the undoing.
func (e *executor) restrict(l *Loop, s *state) (frame *activeFrame, undo func()) {
	outer := e.frames
	if l.Frame != nil {
		active := e.activate(s, *l.Frame, s.get(e.method.Alloc))
		if frame = &active; !l.FreeFrame {
			e.frames = append(slices.Clip(outer), active)
		}
	}
	return frame, func() { e.frames = outer }
}

func (e *executor) applyInvariantRule(l *Loop, s *state) []*state {
	rule := rulesByKind[l.Kind]
	use := &LoopUse{Loop: l, Rule: rule.invariantName, Entry: Point{e.facts, s.path}, First: len(e.proof.Obligations)}
	defer e.endUse(use)
	invariants := slices.Concat(l.Implicit, l.Invariants)
	return e.apply(rule.invariantName, l, s, func() []*state {
		e.leaf("invariant initially valid", s, func() { e.prove(s, invariants, InvariantInitial, Span{}) }, invariants...)
		frame, undo := e.restrict(l, s)
		defer undo()
		use.Forgotten = EffectsOfRound(l)
		e.anonymise(s, l, use.Forgotten, frame)
		e.grant(s, l.Given)
		e.suppose(s, invariants)
		s.heads = &Head{Before: s.heads, Loop: l, State: s.snapshot()}
		variant := e.measure(l, s)

		x, release := e.flag("x")
		defer release()
		s.set(x, term.True)
		e.iterations[x.Decl] = func(end *state) {
			before := e.facts
			e.leaf("invariant preserved", end, func() { e.goRound(l, end, variant) }, invariants...)
			e.facts = before
		}
		scope := rule.invariant(e.watched(l, use), x)
		defer e.underInvariant(l, x, frame != nil)()
		if e.Preview != nil && e.Preview.Loop == l.Span {
			e.capture(scope, s)
			return nil
		}
		return joined(e.premise("invariant preserved and used", scope, s))
	})
}

func (e *executor) grant(s *state, facts []*term.Term) {
	for _, fact := range facts {
		e.assume(s, e.value(s, fact), Given)
	}
}

func joined(states []*state) []*state {
	if s := joinAll(states); s != nil {
		s.exit = noExit
		return []*state{s}
	}
	return nil
}

// measure evaluates the variant at the loop's head.
func (e *executor) measure(l *Loop, s *state) (head []measured) {
	for _, m := range l.Variant {
		at := measured{value: e.value(s, m.Value)}
		for _, part := range m.Parts {
			at.parts = append(at.parts, Part{part.Site, e.value(s, part.Term)})
		}
		head = append(head, at)
	}
	return head
}

type measured struct {
	value *term.Term
	parts []Part
}

// goRound proves the case x = FALSE: the invariant again, and that the variant was non-negative and is smaller.
func (e *executor) goRound(l *Loop, s *state, head []measured) {
	if l.Count != nil && l.Kind != ForEach {
		s.set(l.Count, term.Add(s.get(l.Count), term.Number(1)))
	}
	formulas := slices.Concat(l.Implicit, l.Invariants)
	e.prove(s, formulas, InvariantPreserved, Span{})
	for first, end := 0, 1; end <= len(head); end++ {
		if end == len(head) || l.Variant[end].Apart {
			e.goDown(l.Variant[first:end], s, head[first:end])
			first = end
		}
	}
}

func (e *executor) goDown(variant []Measure, s *state, head []measured) {
	var bounded, decreases Formula
	smaller := term.False
	for i, m := range slices.Backward(variant) {
		smaller = term.Or(term.Lt(m.Value, head[i].value), term.And(term.Eq(m.Value, head[i].value), smaller))
	}
	for i, m := range variant {
		site := m.Site
		site.Kind = VariantBounded
		bounded.Parts = append(append(bounded.Parts, head[i].parts...), Part{site, term.Le(term.Number(0), head[i].value)})
		for _, part := range m.Parts {
			if part.Site.Kind == "" {
				decreases.Parts = append(decreases.Parts, part)
			}
		}
	}
	site := variant[0].Site
	site.Kind, site.Span.End = VariantDecreases, variant[len(head)-1].Site.Span.End
	decreases.Parts = append(decreases.Parts, Part{site, smaller})
	e.prove(s, []Formula{bounded, decreases}, "", Span{})
}

// unwinding is one execution of a loop by its unwinding rule.
type unwinding struct {
	loop, watched *Loop
	bound         int
	lastStep      int
	mostSize      int
	unfinished    []Point
	isCounted     bool // each test of the guard so far has been decided without a solver
}

// resumption is the loop that an unwinding rule leaves behind if (cont).
type resumption struct {
	fragment
	run     *unwinding
	done    int
	variant []measured
}

// mostCounted is how often a loop is unwound whose count is a known constant.
const mostCounted = 512

// goesOn reports whether the loop is unwound once more after some iterations.
func (run *unwinding) goesOn(done int) bool {
	return done < run.bound || run.isCounted && done <= mostCounted
}

// What an attempt to prove a loop by unwinding may cost.
const (
	unwindingSteps = 60_000
	unwindingSize  = 100_000
	frugalSteps    = 1_500
)

func (e *executor) unwindFromEntry(l *Loop, s *state) (after []*state, unfinished []Point) {
	use := &LoopUse{Loop: l, Rule: l.Kind.UnwindRule(), Entry: Point{e.facts, s.path}, First: len(e.proof.Obligations)}
	defer e.endUse(use)
	_, undo := e.restrict(l, s)
	defer undo()
	run := &unwinding{loop: l, watched: e.watched(l, use), bound: e.Unwind, lastStep: e.Steps, mostSize: mostTerms}
	if run.isCounted = e.Strategy != Run && !l.Guard.Value.IsConst(); run.isCounted {
		run.watched.Guard.Steps = append(slices.Clip(l.Guard.Steps), &reach{note: func(s *state) {
			run.isCounted = run.isCounted && e.value(s, l.Guard.Value).IsConst()
		}})
	}
	if l.Kind != Do {
		run.bound++ // the last application only finds the guard false
	}
	if e.Strategy == Proving {
		run.lastStep, run.mostSize = e.steps+unwindingSteps, e.size+unwindingSize
		if e.Frugal {
			run.lastStep = e.steps + frugalSteps
		}
	}
	return joined(e.unwind(run, 0, nil, s)), run.unfinished
}

func (e *executor) unwind(run *unwinding, done int, variant []measured, s *state) []*state {
	l := run.loop
	if e.Strategy == Run {
		visit := &Head{Loop: l, State: s.snapshot(), Iteration: done, Exits: len(e.proof.Exits)}
		e.proof.Visits = append(e.proof.Visits, visit)
		defer func(outer *Head) { s.heads = outer }(s.heads)
		s.heads = visit
	}
	if done == 0 {
		e.prove(s, slices.Concat(l.Implicit, l.Invariants), InvariantInitial, Span{})
	} else {
		e.goRound(l, s, variant)
	}
	s.exit = noExit
	if !run.goesOn(done) || e.steps > run.lastStep || e.size > run.mostSize {
		run.unfinished = append(run.unfinished, Point{e.facts, s.path})
		if e.Strategy == Run {
			e.stop(TooLong)
		}
		return nil
	}
	rule := rulesByKind[l.Kind]
	return e.apply(rule.unwindName, l, s, func() []*state {
		rest := &resumption{run: run, done: done + 1, variant: e.measure(l, s)}
		x, cont, release := e.unwindingFlags(s)
		defer release()
		defer e.keepApart(x, cont)()
		return joined(e.premise("", rule.unwind(run.watched, x, cont, rest), s))
	})
}

// unwindingFlags applies the update {x := TRUE || cont := FALSE}.
func (e *executor) unwindingFlags(s *state) (x, cont *term.Term, release func()) {
	x, releaseX := e.flag("x")
	cont, releaseCont := e.flag("cont")
	s.set(x, term.True)
	s.set(cont, term.False)
	return x, cont, func() { releaseCont(); releaseX() }
}

// tryUnwinding keeps the unwinding only if no run can outlast it.
func (e *executor) tryUnwinding(l *Loop, s *state) (after []*state, ends bool) {
	proof, facts, jumps, steps, observed := *e.proof, e.facts, len(e.jumps), *e.into, e.observed
	size := e.size
	after, unfinished := e.unwindFromEntry(l, s.branch(term.True))
	mayAsk := e.Unreachable != nil && e.err == nil && e.size <= size+unwindingSize
	goesOn := func(p Point) bool { return !mayAsk || p.Reached().IsTrue() || !e.Unreachable(p) }
	if !slices.ContainsFunc(unfinished, goesOn) {
		return after, true
	}
	*e.proof, e.facts, e.jumps, e.observed = proof, facts, e.jumps[:jumps], observed
	if *e.into = steps; e.size > size+unwindingSize/10 {
		e.size, e.substitution = size, substitution{visits: e.substitution.visits}
	}
	return nil, false
}
