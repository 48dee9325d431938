package rules

import (
	"context"
	"errors"
	"slices"
	"strconv"

	"loopscope/rules/term"
)

// Strategy says which rule is applied to a loop.
type Strategy uint8

// The strategies.
const (
	// Proving applies the invariant rules, and unwinds only a loop that provably ends.
	Proving Strategy = iota
	// Searching unwinds every loop and drops the runs that go on. It proves nothing.
	Searching
	// Run unwinds on literal inputs, and lists only the obligations that fail.
	Run
)

// Options steer Execute.
type Options struct {
	Strategy Strategy
	Unwind   int // iterations per loop
	// Unreachable reports whether a point provably cannot be reached. It may be nil.
	Unreachable func(Point) bool
	Inputs      []Assignment // the update at entry
	Record      bool         // keep Proof.Steps
	Steps       int          // the most statements to execute; 0 for the default
	Preview     *Preview
	Passed      func(Site) // is told of each check that a Run passes; it may be nil
	// Exhaustive lets a Run stand for all: it assumes nothing at entry, and ends at any check that it cannot decide.
	Exhaustive bool
	// Frugal gives up sooner on proving a loop by unwinding.
	Frugal bool
}

// Assignment is an elementary update.
type Assignment struct{ Variable, Value *term.Term }

// Ending is how a Run ended.
type Ending uint8

// The endings.
const (
	Completed Ending = iota
	Failed           // at a fatal obligation
	Rejected         // the precondition or an assume is false
	Inexact          // it depends on a value that could not be computed
	TooLong
)

// Proof is the outcome of Execute.
type Proof struct {
	Obligations []*Obligation
	Exits       []Jump // indexed by Obligation.Exit
	Loops       []LoopUse
	Entry       Point        // after the precondition
	Assumes     []Assumption // the user's
	Expected    []Assumption // the places that the user says are reachable
	Promises    []Assumption // those of callees' contracts that have a span
	Unframed    []Unframed
	Steps       []*Step
	Visits      []*Head // of a Run, in order
	Ending      Ending
	Initial     *Update // after the precondition

	remembered map[string]*Update
	versions   map[*term.Decl]int
}

// Evaluate computes a term in one of a Run's states.
func (p *Proof) Evaluate(t *term.Term, state *Update) *term.Term {
	fuel := 5000
	return term.Evaluate(t, func(variable *term.Term) *term.Term {
		if variable.Op == term.OpAt {
			return p.remembered[variable.Name].Value(variable.Args[0])
		}
		return state.Value(variable)
	}, &fuel)
}

// Assumption is an assume statement, with the points before and after it.
type Assumption struct {
	Span          Span
	Before, After Point
}

// LoopUse says how one execution of a loop was treated.
type LoopUse struct {
	Loop      *Loop
	Rule      string
	Entry     Point
	Body      *Point // nil if the guard is literally false
	Forgotten Effects
	// The obligations from First up to Last arose in the loop.
	First, Last int
}

// ErrTooLarge says that a proof outgrew Options.Steps, or the memory for its terms.
var ErrTooLarge = errors.New("the proof is too large")

const defaultSteps = 2_000_000

// mostTerms limits the distinct terms, facts and obligations of a proof. Each takes about 200 bytes.
const mostTerms = 600_000

type executor struct {
	Options
	recorder
	ctx    context.Context
	method *Method
	proof  *Proof
	err    error
	steps  int
	fuel   int // what a Run may still spend on evaluating terms

	derivingFuel int // and on Derive

	substitution substitution
	size         int // the terms, facts and obligations that the proof holds
	nextLook     int // the work after which the context is asked again

	facts      *Fact
	jumps      []jump // the abrupt completions that are on their way out
	frames     []activeFrame
	flags      []*term.Term
	iterations map[*term.Decl]func(*state) // for each scope index, the case x = FALSE
	remembered map[string]*Update
	observed   []Observation
	required   map[term.Key]bool  // what the precondition says outright, which needs no solver
	endless    map[Statement]bool // bodies of loops that unwinding did not finish
	versions   map[*term.Decl]int
	indexNames map[string]bool
	fresh      int
	clause     int
	clauses    int
	batch      int
	dropsNoRun bool // an assumption that would do so is an obligation
}

func newExecutor(ctx context.Context, m *Method, options Options) (*executor, *state) {
	if options.Steps == 0 {
		options.Steps = defaultSteps
	}
	e := &executor{
		Options: options, ctx: ctx, method: m, fuel: 50_000 + 20*options.Steps, proof: &Proof{Exits: []Jump{{}}},
		iterations: map[*term.Decl]func(*state){}, remembered: map[string]*Update{},
		endless: map[Statement]bool{}, versions: map[*term.Decl]int{}, indexNames: map[string]bool{}, required: map[term.Key]bool{},
	}
	e.derivingFuel = 20_000 + 4*options.Steps
	e.proof.remembered, e.proof.versions = e.remembered, e.versions
	e.recorder = recorder{recording: options.Record || options.Preview != nil, into: &e.proof.Steps, post: "φ"}
	return e, &state{Update: Update{slots: &slots{index: map[*term.Decl]int{}}, owner: new(int)}, exit: noExit}
}

// Execute applies the rules to a method until no program is left.
func Execute(ctx context.Context, m *Method, options Options) (*Proof, error) {
	e, start := newExecutor(ctx, m, options)
	for _, input := range options.Inputs {
		start.set(input.Variable, input.Value)
	}
	since := start.get(m.Alloc)
	for _, s := range e.silently(m.Entry, start) {
		e.proof.Entry, e.proof.Initial = Point{e.facts, s.path}, s.snapshot()
		isRequired := func(f *Fact) bool { return f.Ground == Required }
		required := term.Conjuncts(term.And(e.proof.Entry.Hypotheses(isRequired)...))
		for _, fact := range required {
			e.required[fact.Key()] = true
		}
		e.applyEqualities(s, required)
		if began := e.remembered[m.Began]; began != nil {
			since = began.get(m.Alloc)
		}
		for _, frame := range m.Frames {
			e.frames = append(e.frames, e.activate(s, frame, since))
		}
		e.finish(e.run(&Call{Body: m.Body, Result: m.Result}, s))
	}
	if errors.Is(e.err, errStopped) {
		e.err = nil
	}
	return e.proof, e.err
}

// finish proves the postconditions: once for all returns, and once for each place that throws.
func (e *executor) finish(returned []*state) {
	for _, s := range returned {
		e.leaf("postcondition", s, func() { e.prove(s, e.method.Returns, "", Span{}) })
	}
	for len(e.jumps) > 0 && e.err == nil {
		at := e.jumps[0].Span
		thrown := e.catch(0, func(j jump) bool { return j.Span == at })
		if s := e.land(thrown, e.method.Thrown); s != nil && thrown[0].Kind == Throw {
			e.leaf("exceptionalPostcondition", s, func() { e.prove(s, e.method.Throws, "", at) })
		}
	}
}

var errStopped = errors.New("stopped")

// stop ends a Run. It returns false, for "execution does not go on".
func (e *executor) stop(ending Ending) bool {
	if e.err == nil {
		e.proof.Ending, e.err = ending, errStopped
	}
	return false
}

func (e *executor) lookup(s *state) func(variable *term.Term) *term.Term {
	return func(variable *term.Term) *term.Term {
		if variable.Op == term.OpAt {
			return e.remembered[variable.Name].get(variable.Args[0])
		}
		return s.get(variable)
	}
}

// value applies the state's update to a term.
func (e *executor) value(s *state, t *term.Term) *term.Term {
	lookup := e.lookup(s)
	if e.Strategy == Run {
		v := term.Evaluate(t, lookup, &e.fuel)
		if e.fuel < 0 {
			e.stop(TooLong)
		}
		return v
	}
	known := len(e.substitution.built)
	v := e.substitution.apply(s, t, lookup)
	e.size += len(e.substitution.built) - known
	e.keepToBudget()
	return v
}

func (e *executor) remember(label string, s *state, update *Update) {
	e.remembered[label] = update
	s.slots.edits++
}

// keepToBudget ends the execution if it has outgrown its limits, or its context has ended.
func (e *executor) keepToBudget() {
	const workBetweenLooks = 256
	work := e.steps + e.substitution.visits
	switch {
	case e.err != nil:
	case e.steps > e.Steps && e.Strategy == Run:
		e.stop(TooLong)
	case e.steps > e.Steps, e.Strategy != Run && e.size > mostTerms:
		e.err = ErrTooLarge
	case work >= e.nextLook:
		e.err, e.nextLook = context.Cause(e.ctx), work+workBetweenLooks
	}
}

// isAbandoned reports whether Execute will return an error.
func (e *executor) isAbandoned() bool { return e.err != nil && !errors.Is(e.err, errStopped) }

// decide splits the state on a condition.
func (e *executor) decide(s *state, condition *term.Term) (holds, fails *state) {
	v := e.value(s, condition)
	if e.Strategy == Run && !v.IsConst() {
		e.stop(Inexact)
		return nil, nil
	}
	return s.split(v)
}

// arbitrary is a new symbol for a variable's value, or for an entry depth levels down in it.
func (e *executor) arbitrary(s *state, variable *term.Term, depth uint8) *term.Term {
	e.versions[variable.Decl]++
	d := *variable.Decl
	d.Version = e.versions[variable.Decl]
	d.ID += "'" + strconv.Itoa(d.Version)
	if d.Reference || d.Locations {
		d.Below = s.get(e.method.Alloc)
	}
	if depth > 0 {
		d.Sort.Depth -= depth
		d.Role = term.Local
	}
	return term.Symbol(&d)
}

// run executes a statement, and returns the states in which it completes normally. It consumes s.
func (e *executor) run(statement Statement, s *state) []*state {
	e.steps++
	if e.keepToBudget(); s == nil || e.err != nil {
		return nil
	}
	switch statement := statement.(type) {
	case nil:
	case *Source:
		return e.source(statement, s)
	case *Block:
		return e.block(statement, s)
	case *If:
		return e.ifElseSplit(statement, s)
	case *Labeled:
		return e.labeled(statement, s)
	case *Jump:
		e.jump(statement, s)
		return nil
	case *Try:
		return e.try(statement, s)
	case *Switch:
		return e.switchCases(statement, s)
	case *Call:
		return e.methodFrame(statement, s)
	case *Scope:
		return e.scope(statement, s)
	case *Loop:
		return e.loop(statement, s)
	case *Contracted:
		return e.contracted(statement, s)
	case *Context:
		return e.context(statement, s)
	case *resumption:
		return e.unwind(statement.run, statement.done, statement.variant, s)
	case *reach:
		statement.note(s)
	default:
		if !e.elementary(statement, s) {
			return nil
		}
	}
	return []*state{s}
}

func (e *executor) runEach(statement Statement, states []*state) []*state {
	if len(states) == 1 {
		return e.run(statement, states[0])
	}
	var after []*state
	for _, s := range states {
		after = append(after, e.run(statement, s)...)
	}
	return e.merge(after)
}

// elementary executes a statement that has no control flow, and reports whether execution goes on.
func (e *executor) elementary(statement Statement, s *state) bool {
	switch statement := statement.(type) {
	case *Assign:
		e.apply("assignment", statement, s, func() []*state {
			s.set(statement.Variable, e.value(s, statement.Value))
			return []*state{s}
		})
	case *Note:
		s.set(statement.Variable, e.value(s, statement.Value))
	case *Forget:
		e.forget(s, statement.Variables)
	case *Write:
		e.write(statement, s)
	case *Havoc:
		e.havoc(statement, s)
	case *Allocate:
		e.allocate(statement, s)
	case *Initialize:
		e.initialize(statement, s)
	case *Remember:
		e.remember(statement.Label, s, s.snapshot())
	case *Check:
		return e.check(s, statement.Site, e.value(s, statement.Goal))
	case *Assume:
		return e.assumeStatement(statement, s)
	case *Derive:
		e.derive(statement, s)
	case *Prove:
		e.prove(s, statement.Formulas, "", Span{})
	case *Observe:
		observed := slices.DeleteFunc(slices.Clone(e.observed), func(o Observation) bool { return slices.Contains(statement.Names, o.Name) })
		for i, name := range statement.Names {
			observed = append(observed, Observation{name, e.value(s, statement.Values[i])})
		}
		e.observed = observed
	}
	return e.err == nil
}

func (e *executor) assumeStatement(a *Assume, s *state) bool {
	if e.Strategy == Run {
		if a.Ground != Required && a.Ground != Supposed || e.Exhaustive && e.proof.Initial == nil {
			return true
		}
		holds := e.value(s, a.Fact)
		if holds.IsFalse() {
			return e.stop(Rejected)
		}
		return holds.IsTrue() || e.stop(Inexact)
	}
	if e.dropsNoRun && (a.Ground == Required || a.Ground == Supposed) {
		return e.check(s, Site{Kind: Termination}, e.value(s, a.Fact))
	}
	before := Point{e.facts, s.path}
	e.assume(s, e.value(s, a.Fact), a.Ground).Span = a.Span
	switch a.Ground {
	case Expected:
		e.proof.Expected = append(e.proof.Expected, Assumption{a.Span, before, before})
	case Promised:
		if a.Span != (Span{}) {
			e.proof.Promises = append(e.proof.Promises, Assumption{a.Span, before, Point{e.facts, s.path}})
		}
	case Supposed:
		e.proof.Assumes = append(e.proof.Assumes, Assumption{a.Span, before, Point{e.facts, s.path}})
	}
	return true
}

func (e *executor) forget(s *state, variables []*term.Term) {
	for _, variable := range variables {
		s.set(variable, e.arbitrary(s, variable, 0))
	}
}
