package rules

import (
	"slices"
	"strconv"

	"loopscope/rules/term"
)

// Contracted is l1: … ln: { Loop Body } with a contract, which stands for it in the rest of the proof.
// With a Loop, the contract speaks of what is left to run at each of its heads, and its invariants are the
// precondition.
type Contracted struct {
	fragment
	Labels []string
	Loop   *Loop // nil for a block contract
	Body   Statement

	Before      string // the label of the state at the start
	Pre         []Formula
	Given       Statement // assumes the facts that the frames need; may be nil
	Supposed    Statement // assumes what is granted at the start without proof; may be nil
	Completions []Completion
	// Owed is proved at each completion, and is no part of what the contract promises.
	Owed []Formula
	// Frames are read at the start; each write must be in all of them.
	Frames []Frame
	// Changes is what the rest of the proof forgets. Where it is everything, that is worked out from the code.
	Changes Frame
	// Kept is what follows from that of the state afterwards.
	Kept []*term.Term
	// Site is where a loop's frame is reported if it grows.
	Site           Site
	Result, Thrown *term.Term // assigned by return and throw; Result may be nil
	Post           string     // as the user wrote it
}

// Completion is what a contract promises of some ways in which its statement may end.
type Completion struct {
	Normal   bool
	Kind     JumpKind // unless it is Normal
	Label    string
	AnyLabel bool
	Formulas []Formula // a site with an empty span is reported at the jump
	Supposed Statement // assumes what is promised without proof; may be nil
}

// The names of the contract rules.
const (
	BlockContractRule = "blockContract"
	LoopContractRule  = "loopContract"
)

// program is the statement without its contract, and with another in the loop's place.
func (c *Contracted) program(loop Statement) Statement {
	body := c.Body
	if c.Loop != nil {
		body = &Block{Body: []Statement{loop, c.Body}}
	}
	if len(c.Labels) == 0 {
		return body
	}
	return &Labeled{Labels: c.Labels, Body: body}
}

// promises lists what is promised of a jump; of the normal completion, if that is nil.
func (c *Contracted) promises(j *Jump) (formulas []Formula, supposed Statement) {
	var steps []Statement
	for _, each := range c.Completions {
		if each.Normal == (j == nil) && (j == nil || each.Kind == j.Kind && (each.AnyLabel || each.Label == j.Label)) {
			formulas, steps = append(formulas, each.Formulas...), append(steps, each.Supposed)
		}
	}
	return formulas, Sequence(steps...)
}

// carrier is the variable for a jump's value, or nil.
func (c *Contracted) carrier(j *Jump) *term.Term {
	if j == nil || j.Value == nil {
		return nil
	}
	return map[JumpKind]*term.Term{Return: c.Result, Throw: c.Thrown}[j.Kind]
}

// contracted chooses the rule for a statement with a contract.
func (e *executor) contracted(c *Contracted, s *state) []*state {
	if c.Loop != nil && len(c.Loop.Init) > 0 {
		return e.apply("pullOutLoopInitializer", c, s, func() []*state {
			return e.premise("", pullOutContractInitializer(c), s)
		})
	}
	if c.Loop != nil {
		if s = e.enterLoop(c.Loop, s); s == nil {
			return nil
		}
	}
	switch {
	case e.Strategy != Proving || arrives(c) || e.previews(c) && e.Preview.Times > 0:
		return e.checkContract(c, s)
	case c.Loop != nil:
		return e.loopContract(c, s)
	}
	return e.blockContract(c, s)
}

func (e *executor) previews(c *Contracted) bool {
	return c.Loop != nil && e.Preview != nil && e.Preview.Loop == c.Loop.Span
}

// arrives reports whether a Context ends inside a statement, and so needs what is known there.
func arrives(s Statement) (found bool) {
	Inspect(s, func(s Statement) {
		if j, isJump := s.(*Jump); isJump && j.Kind == Arrive {
			found = true
		}
	})
	return found
}

// checkContract runs the statement itself, and holds it to the contract on the way, as a real run does.
func (e *executor) checkContract(c *Contracted, s *state) []*state {
	e.prove(s, c.Pre, "", Span{})
	mark := len(e.jumps)
	undo := e.begin(c, s)
	after := e.runEach(c.program(c.Loop), e.silently(c.Supposed, s))
	undo()
	for _, end := range endingsOf(after, e.jumps[mark:]) {
		e.provePost(c, end, c.Owed)
		_, supposed := c.promises(end.jump)
		e.silently(supposed, end.state)
	}
	return after
}

// begin makes s the state of \before, in which the frames are read. They bind every write until the undoing.
func (e *executor) begin(c *Contracted, s *state) (undo func()) {
	e.remember(c.Before, s, s.snapshot())
	e.silently(c.Given, s)
	outer := e.frames
	for _, frame := range c.Frames {
		e.frames = append(slices.Clip(e.frames), e.activate(s, frame, s.get(e.method.Alloc)))
	}
	return func() { e.frames = outer }
}

// ending is a state in which a statement has completed: by a jump, or normally if that is nil.
type ending struct {
	jump  *Jump
	state *state
}

func endingsOf(normal []*state, jumps []jump) (all []ending) {
	for _, j := range jumps {
		if j.Kind != Arrive {
			all = append(all, ending{&j.Jump, j.state})
		}
	}
	for _, s := range normal {
		all = append(all, ending{nil, s})
	}
	return all
}

// complete runs a premise's program to all its ends. No jump gets out.
func (e *executor) complete(run func() []*state) []ending {
	mark := len(e.jumps)
	normal := e.merge(run())
	return endingsOf(normal, e.catch(mark, func(jump) bool { return true }))
}

func (e *executor) provePost(c *Contracted, end ending, owed []Formula) {
	var at Span
	if end.jump != nil {
		at = end.jump.Span
	}
	if variable := c.carrier(end.jump); variable != nil {
		end.state.set(variable, end.jump.Value)
	}
	formulas, _ := c.promises(end.jump)
	e.goal("postcondition", Definition{"Post", c.Post}, end.state, func() {
		e.prove(end.state, slices.Concat(formulas, owed), "", at)
	})
}

// waysOut has one of each way in which a statement ends: the jumps, and then nil if it may complete normally.
func waysOut(ends []ending) (ways []*Jump) {
	for _, end := range ends {
		isSame := func(way *Jump) bool {
			return way == end.jump || way != nil && end.jump != nil && way.Kind == end.jump.Kind &&
				way.Label == end.jump.Label
		}
		if !slices.ContainsFunc(ways, isSame) {
			ways = append(ways, end.jump)
		}
	}
	return ways
}

var jumpFlags = [...]string{Break: "broke", Continue: "continued", Return: "returned", Throw: "thrown"}

// summarise replaces a run of the statement from s by its contract: it applies U', assumes Post, and gives the program
// resume, which takes the way out that Post has spoken of.
func (e *executor) summarise(c *Contracted, ways []*Jump, s *state) (resume Statement) {
	defer e.startAt(c, s)()
	e.forgetRun(c, s)
	e.grant(s, c.Kept)
	program, others := Sequence(), term.True
	for i, way := range ways {
		taken := term.True
		if way != nil {
			leave := *way
			if leave.Value = c.carrier(way); leave.Value != nil {
				e.forget(s, []*term.Term{leave.Value})
			}
			if i == len(ways)-1 {
				program.Body = append(program.Body, &leave)
			} else {
				e.fresh++
				name := jumpFlags[way.Kind]
				taken = term.Symbol(&term.Decl{ID: name + "%" + strconv.Itoa(e.fresh), Display: name + suffix(way)})
				program.Body = append(program.Body, &If{Condition: Pure(taken), Then: &leave})
			}
		}
		formulas, supposed := c.promises(way)
		own := s.branch(term.And(others, taken))
		e.suppose(own, formulas)
		e.silently(supposed, own)
		others = term.And(others, term.Not(taken))
	}
	return program
}

func suffix(j *Jump) string {
	if j.Label == "" {
		return ""
	}
	return "_" + j.Label
}

// forgetRun turns U into U', for the whole of the statement. Unlike a loop's iteration, that may set a variable
// which it declares, or a final field, for later code to read.
func (e *executor) forgetRun(c *Contracted, s *state) {
	whole := &Loop{Body: c.program(c.Loop)}
	scan := newEffectScan()
	Inspect(whole.Body, scan.visit)
	var finals Frame
	for _, w := range scan.writes {
		if w.Heap.Decl.Final && !scan.isCreated(w.Object) {
			if w = w.rewritten(func(t *term.Term) *term.Term { return scan.resolved(t, 0) }); !scan.stable(w.Object) {
				w = Location{Heap: w.Heap}
			}
			finals.Locations = append(finals.Locations, w)
		}
	}
	finals = e.evaluated(s, finals)
	effects := EffectsOf(whole)
	effects.Variables = scan.variables
	e.forgetWithin(c, whole, effects, s)
	e.forgetFrame(s, finals)
}

// forgetWithin anonymises, by the written frame wherever a case with one applies. It gives that frame.
func (e *executor) forgetWithin(c *Contracted, l *Loop, effects Effects, s *state) activeFrame {
	changes := e.changes(c, s)
	framed := changes
	framed.Everything = term.False
	path := s.path
	free, bound := s.branch(term.True).split(changes.Everything)
	var states []*state
	if free != nil {
		e.anonymise(free, l, effects, nil)
		states = append(states, free)
	}
	if bound != nil {
		e.anonymise(bound, l, effects, &framed)
		states = append(states, bound)
	}
	*s = *joinAll(states)
	s.path = path
	return changes
}

// changes reads the frame for a run that starts in s.
func (e *executor) changes(c *Contracted, s *state) activeFrame {
	defer e.startAt(c, s)()
	e.silently(c.Given, s)
	return e.activate(s, c.Changes, s.get(e.method.Alloc))
}

// startAt makes s the state of \before until the undoing.
func (e *executor) startAt(c *Contracted, s *state) (undo func()) {
	outer := e.remembered[c.Before]
	e.remember(c.Before, s, s.snapshot())
	return func() { e.remember(c.Before, s, outer) }
}
