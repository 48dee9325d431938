package rules

import (
	"slices"

	"loopscope/rules/term"
)

// In these rules \before means the state at the start of the modality. U' forgets what the statement may change, and
// resume is the jump, if any, by which it has ended.

// blockContract:
//
//	Γ ⟹ {U}Pre                                  precondition
//	Γ, {U}Pre ⟹ {U}[p]Post                      contract valid
//	Γ, {U}Pre, {U'}Post ⟹ {U'}[π resume ω]φ     contract used
//	───────────────────────────────────────
//	Γ ⟹ {U}[π p ω]φ
func (e *executor) blockContract(c *Contracted, s *state) []*state {
	return e.apply(BlockContractRule, c, s, func() []*state {
		e.goal("precondition", Definition{"Pre", conjunction(c.Pre)}, s, func() { e.prove(s, c.Pre, "", Span{}) })
		e.suppose(s, c.Pre)
		ways := e.valid(c, s, func(start *state) []ending {
			defer e.begin(c, start)()
			return e.runToPost(c, c.program(nil), start, "Post", func([]ending) {})
		})
		return e.use(c, ways, s)
	})
}

// loopContract is an induction on the iterations that are left. The scope is that of the loop's invariant rule,
// q is the rest of the block, and Uₕ is any head of the loop.
//
//	Γ ⟹ {U}Pre                                                    precondition
//	Γ, {Uₕ}Pre ⟹ {Uₕ || x := TRUE}[↻x scope ↺ q]                  contract valid
//	                ((x = TRUE → Post) ∧ (x = FALSE → Pre ∧ Rest))
//	Γ, {U}Pre, {U'}Post ⟹ {U'}[π resume ω]φ                       contract used
//	─────────────────────────────────────────────────────────────
//	Γ ⟹ {U}[π { loop q } ω]φ
func (e *executor) loopContract(c *Contracted, s *state) []*state {
	l := c.Loop
	use := &LoopUse{Loop: l, Rule: LoopContractRule, Entry: Point{e.facts, s.path}, First: len(e.proof.Obligations)}
	defer e.endUse(use)
	requires := slices.Concat(l.Implicit, l.Invariants)
	pre := Definition{"Pre", conjunction(requires)}
	return e.apply(LoopContractRule, c, s, func() []*state {
		e.goal("precondition", pre, s, func() { e.prove(s, requires, InvariantInitial, Span{}) })
		e.suppose(s, requires)
		defer e.define(pre, restOf(l))()
		ways := e.valid(c, s, func(head *state) []ending {
			e.anyHead(c, head, use)
			defer e.begin(c, head)()
			variant := e.measure(l, head)
			x, release := e.flag("x")
			defer release()
			head.set(x, term.True)
			var rounds []*state
			e.iterations[x.Decl] = func(next *state) { rounds = append(rounds, next) }
			post := "((" + x.Decl.Display + " = TRUE → Post) ∧ (" + x.Decl.Display + " = FALSE → Pre ∧ Rest))"
			program := c.program(rulesByKind[l.Kind].invariant(e.watched(l, use), x))
			return e.runToPost(c, program, head, post, func(ends []ending) {
				for _, next := range rounds {
					e.goal("precondition preserved", pre, next, func() { e.goRound(l, next, variant) })
					e.rest(c, waysOut(ends), next)
				}
			})
		})
		return e.use(c, ways, s)
	})
}

// pullOutContractInitializer is pullOutLoopInitializer: the contract may speak of what the initialiser declares.
func pullOutContractInitializer(c *Contracted) Statement {
	rest, loop := *c, *c.Loop
	rest.Loop, loop.Init = &loop, nil
	return &Block{Body: []Statement{Sequence(c.Loop.Init...), &rest}}
}

// anyHead turns U into Uₕ. The frame there is within the first one, since Rest says that it never grows.
func (e *executor) anyHead(c *Contracted, s *state, use *LoopUse) {
	use.Forgotten = EffectsOf(c.Loop)
	first := e.forgetWithin(c, c.Loop, use.Forgotten, s)
	e.suppose(s, slices.Concat(c.Loop.Implicit, c.Loop.Invariants))
	now := e.changes(c, s)
	for _, l := range now.Locations {
		e.assume(s, e.allows(first, l), Given)
	}
	if now.Computed != nil {
		e.assume(s, term.Or(first.Everything, first.allowsSet(now.Computed)), Given)
	}
	s.heads = &Head{Before: s.heads, Loop: c.Loop, State: s.snapshot()}
}

// rest proves Rest at the next head: if the contract holds from there, it holds from this one.
//
//	Γ ⟹ {U}Frame ⊆ \before(Frame)      Γ, {U'}Post[\before := U] ⟹ {U'}[resume]Post
//	────────────────────────────────────────────────────────────────────────────────
//	Γ ⟹ {U}Rest
func (e *executor) rest(c *Contracted, ways []*Jump, next *state) {
	e.suppose(next, slices.Concat(c.Loop.Implicit, c.Loop.Invariants))
	e.goal("frame does not grow", Definition{"Frame", "the frame is within \\before of itself"}, next, func() {
		all := e.frames
		e.frames = all[len(all)-len(c.Frames):]
		e.checkFrames(next, c.Site, e.changes(c, next).Frame)
		e.frames = all
	})
	if len(ways) == 0 {
		return
	}
	resume := e.summarise(c, ways, next)
	for _, end := range e.complete(func() []*state { return e.silently(resume, next) }) {
		e.provePost(c, end, nil)
	}
}

func restOf(l *Loop) Definition {
	text := "the frame has not grown, and Post from here implies Post from the head"
	if len(l.Variant) > 0 {
		text += ";\n" + variantText(l)
	}
	return Definition{"Rest", text}
}

// valid proves the premise "contract valid" on a copy of the state. Of all that it finds, the rest of the proof learns
// only in which ways the statement may end.
func (e *executor) valid(c *Contracted, s *state, prove func(*state) []ending) []*Jump {
	facts, observed := e.facts, e.observed
	defer func() { e.facts, e.observed = facts, observed }()
	defer e.keepApart()()
	defer e.define(Definition{"Post", c.Post})()
	return waysOut(prove(s.branch(term.True)))
}

// runToPost executes the modality of that premise, which has no π and no ω, and then the further goals.
func (e *executor) runToPost(
	c *Contracted, p Statement, s *state, post string, further func([]ending),
) (ends []ending) {
	e.silently(c.Supposed, s)
	around, outer := e.around, e.post
	e.around, e.post = nil, post
	defer func() { e.around, e.post = around, outer }()
	e.inPremise("contract valid", p, s, func() {
		step := e.step
		e.step = nil // the goals are steps of this premise
		defer func() { e.step = step }()
		ends = e.complete(func() []*state { return e.run(p, s) })
		for _, end := range ends {
			e.provePost(c, end, c.Owed)
		}
		further(ends)
	})
	return ends
}

// use is the premise "contract used". There is nothing to prove after a statement that never ends.
func (e *executor) use(c *Contracted, ways []*Jump, s *state) []*state {
	if e.err != nil || len(ways) == 0 && !e.previews(c) {
		return nil
	}
	resume := e.summarise(c, ways, s)
	if e.previews(c) {
		defer e.define(Definition{"Post", c.Post})()
		e.captureAs("contract used", resume, s)
		return nil
	}
	return joined(e.premise("contract used", resume, s))
}
