package prove

import (
	"context"
	"fmt"
	"slices"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/inputs"
	"loopscope/analysis/internal/report"
	"loopscope/analysis/internal/translate"
	"loopscope/analysis/internal/types"
	"loopscope/rules"
	"loopscope/rules/term"
)

// Endless is a real run that never leaves a loop.
type Endless struct {
	*Failure
	// Proof says how that is known.
	Proof string
}

// Hunt is the search for runs that never leave some loops. Random inputs and the solver only propose them: each is
// then run, and must come back to a state or reach a trap.
type Hunt struct {
	task      *Task
	quarry    map[ast.Span]*Endless // by loop; without a Run until one is found
	trapTries map[ast.Span]int
}

// mostTraps is how often a trap is looked for in one loop.
const mostTraps = 4

// NewHunt prepares a search in the task's method, with the JVM's arithmetic.
func (t *Task) NewHunt() *Hunt {
	h := &Hunt{task: t.Beside(), quarry: map[ast.Span]*Endless{}, trapTries: map[ast.Span]int{}}
	h.task.Arithmetic, h.task.onCutOff = translate.Wrapping, h.examine
	if t.Arithmetic == translate.Unbounded { // so that the run is one in that mode too
		h.task.Arithmetic = translate.Checked
	}
	return h
}

// Found is the run that never leaves a loop, or nil.
func (h *Hunt) Found(loop *ast.Stmt) *Endless {
	if e := h.quarry[loop.Span]; e != nil && e.Run != nil {
		return e
	}
	return nil
}

// Used lists the methods that the search has run.
func (h *Hunt) Used() []*types.Method { return h.task.Used }

func (h *Hunt) aimAt(loops []*ast.Stmt) {
	for _, loop := range loops {
		if h.quarry[loop.Span] != nil {
			continue
		}
		file, keyword := h.task.Method.Scope.File, [...]string{"while", "for", "do", "for"}[loop.Form]
		site := rules.Site{Kind: rules.Termination, Text: keyword}
		site.Span = ast.Span{Start: loop.Span.Start, End: loop.Span.Start + len(keyword)}
		switch {
		case loop.Form == rules.For && loop.X != nil:
			site.Text = "for (…; " + file.OneLine(loop.X.Span) + "; …)"
		case loop.Form == rules.Do:
			site.Text = "do … while (" + file.OneLine(loop.X.Unparenthesized().Span) + ")"
		case loop.Form == rules.While:
			site.Text = "while (" + file.OneLine(loop.X.Unparenthesized().Span) + ")"
		}
		h.quarry[loop.Span] = &Endless{Failure: &Failure{Obligation: &rules.Obligation{Site: site, Goal: term.False}}}
	}
}

// Try runs the method on small random inputs.
func (h *Hunt) Try(ctx context.Context, loops []*ast.Stmt) {
	h.aimAt(loops)
	isNeeded := func() bool {
		return slices.ContainsFunc(loops, func(loop *ast.Stmt) bool { return h.Found(loop) == nil })
	}
	h.task.withRealProgram(ctx, func(ctx context.Context) { h.task.try(ctx, isNeeded) })
}

// Solve asks the solver for inputs on which an iteration makes no progress. With extremes, it also asks for those on
// which the guard holds of the least and the greatest integers, as `i <= n` may.
func (h *Hunt) Solve(ctx context.Context, loops []*ast.Stmt, extremes bool) {
	h.aimAt(loops)
	t := h.task
	t.withRealProgram(ctx, func(ctx context.Context) {
		for margin := int64(0); extremes && margin <= 1; margin++ { // a step of two may pass over the last value
			h.solve(ctx, loops, 1, func(l *rules.Loop, site rules.Site) { suspectExtremes(l, site, margin) })
		}
		h.solve(ctx, loops, 2, suspectStandstill)
	})
}

// solve unwinds the method with a check in each loop, and runs it on the inputs that violate one.
func (h *Hunt) solve(ctx context.Context, loops []*ast.Stmt, depth int, addCheck func(*rules.Loop, rules.Site)) {
	t, originals := h.task, map[*rules.Loop]rules.Loop{}
	rules.Inspect(t.real.Method.Body, func(s rules.Statement) {
		l, isLoop := s.(*rules.Loop)
		if isLoop && slices.ContainsFunc(loops, func(loop *ast.Stmt) bool {
			return loop.Span == l.Span && h.Found(loop) == nil
		}) {
			originals[l] = *l
		}
	})
	if len(originals) == 0 {
		return
	}
	for l := range originals {
		addCheck(l, h.quarry[l.Span].Site)
	}
	options := rules.Options{Strategy: rules.Searching, Unwind: depth, Steps: searchSteps}
	unwound, err := rules.Execute(ctx, t.real.Method, options)
	for l, original := range originals {
		*l = original
	}
	for _, loop := range loops {
		f := h.quarry[loop.Span].Failure
		if err != nil || f.Run != nil {
			continue
		}
		suspicions := slices.DeleteFunc(slices.Clone(unwound.Obligations), func(o *rules.Obligation) bool {
			return o.Site != f.Site || o.Goal.IsTrue()
		})
		if len(suspicions) > 0 {
			t.searchFor(ctx, f, AnyFails(suspicions, nil), true)
		}
	}
}

// suspectStandstill checks that an iteration changes what the guard reads, or else anything at all.
func suspectStandstill(l *rules.Loop, site rules.Site) {
	watched := changingScalars(l)
	if read := readBy(l.Guard, watched); len(read) > 0 {
		watched = read
	}
	var notes []rules.Statement
	moved := term.False
	for i, v := range watched {
		d := &term.Decl{ID: fmt.Sprint("earlier ", l.Span.Start, " ", i), Display: "earlier", Sort: v.Sort}
		notes = append(notes, &rules.Note{Variable: term.Var(d), Value: v})
		moved = term.Or(moved, term.Not(term.Eq(term.Var(d), v)))
	}
	check := &rules.Check{Site: site, Goal: moved}
	if l.Kind == rules.Do {
		l.Next = rules.Sequence(notes...)
		l.Guard.Steps = append(slices.Clip(l.Guard.Steps), &rules.If{Condition: rules.Pure(l.Guard.Value), Then: check})
		return
	}
	l.Guard.Steps = append(notes, l.Guard.Steps...)
	// Only a for has a place that every iteration which goes round passes last.
	l.Kind, l.Update = rules.For, append(slices.Clip(l.Update), check)
}

// suspectExtremes checks that the guard can fail at one end of its integers' ranges, or a margin before it.
func suspectExtremes(l *rules.Loop, site rules.Site, margin int64) {
	guard, always := l.Guard.Value, term.False
	for _, v := range readBy(rules.Pure(guard), changingScalars(l)) {
		if v.Sort.Base != term.Int || v.Range.Bits == 0 || guard.Op != term.OpLe && guard.Op != term.OpLt {
			continue
		}
		at := func(value *term.Term) *term.Term {
			return term.Rewrite(guard, func(part *term.Term) *term.Term {
				if term.Same(part, v) {
					return value
				}
				return nil
			})
		}
		least := term.Add(term.Big(v.Range.Min()), term.Number(margin))
		greatest := term.Sub(term.Big(v.Range.Max()), term.Number(margin))
		always = term.Or(always, term.And(guard, at(least), at(greatest)))
	}
	l.Guard.Steps = append(slices.Clip(l.Guard.Steps), &rules.Check{Site: site, Goal: term.Not(always)})
}

// changingScalars lists the locals and the fields that a loop may change.
func changingScalars(l *rules.Loop) (scalars []*term.Term) {
	effects := rules.EffectsOf(l)
	scalars = slices.Clone(effects.Variables)
	for _, at := range effects.Frame.Locations {
		if at.Object != nil && at.From == nil {
			scalars = append(scalars, term.Select(at.Heap, at.Object))
		}
	}
	return slices.DeleteFunc(scalars, func(v *term.Term) bool { return v.Sort.Depth > 0 })
}

// readBy is those of some terms that an expression reads.
func readBy(e rules.Expression, terms []*term.Term) []*term.Term {
	read := []*term.Term{e.Value}
	rules.Inspect(rules.Sequence(e.Steps...), func(s rules.Statement) {
		switch s := s.(type) {
		case *rules.Assign:
			read = append(read, s.Value)
		case *rules.If:
			read = append(read, s.Condition.Value)
		}
	})
	return slices.DeleteFunc(slices.Clone(terms), func(v *term.Term) bool {
		isIt := func(part *term.Term) bool { return term.Same(part, v) }
		return !slices.ContainsFunc(read, func(t *term.Term) bool { return term.Any(t, isIt) })
	})
}

// examine looks at a run that was cut off, in the loop in which it has gone round most often.
func (h *Hunt) examine(ctx context.Context, in *inputs.Inputs, run *rules.Proof) {
	heads := longestStay(run)
	asserts := func(o *rules.Obligation) bool { return o.Site.Kind == rules.Assertion } // which may end it
	if len(heads) < 2 || slices.ContainsFunc(run.Obligations, asserts) {
		return
	}
	loop, program := heads[0].Loop, h.task.real
	e := h.quarry[loop.Span]
	// Code seldom says that its lists have an end, but it is meant.
	if e == nil || e.Run != nil || in.IsCyclic() {
		return
	}
	first, last, found := rules.Recurrence(program.Method, heads)
	if found {
		e.Proof = fmt.Sprintf("after iteration %d the state is the same as %s", last, moment(first))
	} else if h.trapTries[loop.Span]++; h.trapTries[loop.Span] <= mostTraps && !program.Unbounded {
		var kept string
		first, kept, found = h.task.findTrap(ctx, run, heads)
		last = min(first+2, len(heads)-1)
		e.Proof = fmt.Sprintf("%s is true %s; each iteration provably keeps that, and does not leave the loop", kept,
			moment(first))
	}
	if found {
		violation := *e.Obligation
		violation.Heads, violation.Visits = heads[last], slices.Index(run.Visits, heads[last])+1
		e.Run = &Run{in, program, run, &violation}
	}
}

func moment(iteration int) string {
	if iteration == 0 {
		return "before the first iteration"
	}
	return fmt.Sprint("after iteration ", iteration)
}

// longestStay is the heads of the last execution of a loop, for the loop that has most of them.
func longestStay(run *rules.Proof) (longest []*rules.Head) {
	stays := map[ast.Span][]*rules.Head{}
	for _, head := range run.Visits {
		if head.Iteration == 0 {
			delete(stays, head.Loop.Span)
		}
		stays[head.Loop.Span] = append(stays[head.Loop.Span], head)
	}
	for _, head := range run.Visits {
		if stay := stays[head.Loop.Span]; len(stay) > len(longest) && head.Loop.Span != (ast.Span{}) {
			longest = stay
		}
	}
	return longest
}

// Report is the refuted obligation of an endless run.
func (h *Hunt) Report(e *Endless) report.Obligation {
	o := report.Obligation{
		Kind: string(e.Site.Kind), Span: e.Site.Span, Text: e.Site.Text, Status: report.Refuted, Message: e.Complaint(),
		Inputs: e.Run.Inputs.Values(),
	}
	sentence := "fails on a real run"
	if len(o.Inputs) > 0 {
		sentence += ", with " + listed(o.Inputs)
	}
	o.Details = []string{sentence, e.Proof}
	if exit := lastContinue(e.Run); exit != nil {
		iteration := e.Run.Violation.Heads.Iteration
		o.Details = append(o.Details, fmt.Sprintf("iteration %d ends at %s", iteration, h.task.exitOf(*exit, &o)))
	}
	h.task.tabulate(e.Run, &o)
	return o
}

// lastContinue is the `continue` that has led to the head at which a run is shown, or nil.
func lastContinue(run *Run) *rules.Jump {
	head, before := run.Violation.Heads, run.Proof.Visits[run.Violation.Visits-2]
	if head.Exits == before.Exits || before.Loop.Span != head.Loop.Span {
		return nil
	}
	if exit := run.Proof.Exits[head.Exits-1]; exit.Kind == rules.Continue && ast.Within(exit.Span, head.Loop.Span) {
		return &exit
	}
	return nil
}

// When says for which inputs the run is.
func (e *Endless) When() string {
	if values := e.Run.Inputs.Values(); len(values) > 0 {
		return "for " + listed(values)
	}
	return "on a real run"
}
