package prove

import (
	"context"
	"slices"
	"time"

	"loopscope/analysis/internal/report"
	"loopscope/analysis/internal/smt"
	"loopscope/analysis/internal/solver"
	"loopscope/rules"
)

const (
	largestBatch = 200
	suspectSteps = quickSteps / 10 // for an obligation that a run violates
)

// discharge makes the quick attempt at every obligation: one query for all, split only on failure.
// Where a run on small inputs fails, that place goes first.
func (t *Task) discharge(ctx context.Context) {
	isTrivial := func(o *rules.Obligation) bool { return o.Goal.IsTrue() }
	open := slices.DeleteFunc(slices.Clone(t.Proof.Obligations), isTrivial)
	t.Failed = nil
	if keep := relevantTo(open); keep != nil {
		attempt := Quick(t.Timeout)
		if attempt.Steps /= 4; t.Ask(ctx, AnyFails(open, keep), attempt).Outcome == solver.Unsat {
			return
		}
	}
	for batch := range slices.Chunk(open, largestBatch) {
		reply := t.firstAttempt(ctx, batch)
		if reply.isOpen() {
			t.tryUntilViolation(ctx, func() bool { return true })
		}
		t.split(ctx, batch, reply)
	}
	if len(t.Failed) == 0 {
		t.Used = t.Program.Used // the runs have no part in the proof
	}
	slices.SortStableFunc(t.Failed, func(a, b *Failure) int {
		return slices.Index(open, a.Obligation) - slices.Index(open, b.Obligation)
	})
}

func (t *Task) tryUntilViolation(ctx context.Context, isWanted func() bool) {
	t.withRealProgram(ctx, func(ctx context.Context) {
		t.try(ctx, func() bool { return len(t.violations) == 0 && isWanted() })
	})
}

// firstAttempt asks for a whole batch. If the solver is slow, an idle core runs the method
// meanwhile. A violation that the solver cannot rule out either ends the attempt.
func (t *Task) firstAttempt(ctx context.Context, batch []*rules.Obligation) Reply {
	const patience = 25 * time.Millisecond
	if ctx.Err() != nil {
		return t.attempt(ctx, batch, quickSteps)
	}
	asking, stop := context.WithCancel(ctx)
	defer stop()
	var reply Reply
	q, a := t.question(batch, quickSteps)
	whole := spawn(func() { reply = t.Ask(asking, q, a) })
	select {
	case <-whole.done:
	case <-time.After(patience):
	}
	if whole.isRunning() && t.Pool.HasIdleWorker() && (t.Early != nil || t.isCheapToRun(ctx)) {
		t.tryUntilViolation(ctx, whole.isRunning)
		for _, o := range batch {
			if t.violations[o.Site] == nil || !whole.isRunning() {
				continue
			}
			if own := t.attempt(ctx, []*rules.Obligation{o}, suspectSteps); own.isOpen() {
				t.fail(ctx, &Failure{Obligation: o, Reply: own})
				stop()
				whole.wait()
				return own
			}
		}
	}
	whole.wait()
	return reply
}

// attempt asks whether one of some obligations fails.
func (t *Task) attempt(ctx context.Context, batch []*rules.Obligation, steps int) Reply {
	if ctx.Err() != nil {
		return abandoned(ctx)
	}
	q, a := t.question(batch, steps)
	return t.askTo(ctx, toProve, q, a)
}

func (t *Task) question(batch []*rules.Obligation, steps int) (smt.Query, Attempt) {
	a := Quick(t.Timeout)
	a.Steps, a.Style.Eager = steps, len(batch) == 1
	if len(batch) == 1 {
		return Negation(batch[0], nil), a
	}
	return AnyFails(batch, nil), a
}

// split finds the obligations that keep a batch from being proved.
func (t *Task) split(ctx context.Context, batch []*rules.Obligation, reply Reply) {
	isSolversFault := reply.Outcome == solver.Faulty && reply.Script.Text != "" // asking for each would repeat it
	switch {
	case reply.Outcome == solver.Unsat:
		return
	case len(batch) == 1, isSolversFault, ctx.Err() != nil, t.hasSpent(toProve):
		if len(batch) > 1 && ctx.Err() != nil {
			reply = abandoned(ctx)
		}
		for _, o := range batch {
			f := &Failure{Obligation: o, Reply: reply}
			if f.setAside = t.hasSpent(toProve) && (len(batch) > 1 || !reply.HasModel()); f.setAside {
				f.Reply, f.sought, f.escalated = spent, true, true
			}
			t.fail(ctx, f)
		}
		return
	}
	var suspects, others []*rules.Obligation
	for _, o := range batch {
		if t.violations[o.Site] != nil {
			suspects = append(suspects, o)
		} else {
			others = append(others, o)
		}
	}
	step := (len(others) + 3) / 4
	if len(suspects) > 0 {
		step = len(others)
	} else if reply.Outcome == solver.Exhausted {
		step = 1 + len(others)/16
	}
	for part := range slices.Chunk(suspects, 1) {
		t.settle(ctx, part, suspectSteps)
	}
	for part := range slices.Chunk(others, max(step, 1)) {
		t.settle(ctx, part, quickSteps)
	}
}

// settle leaves out the obligations whose site is known to fail.
func (t *Task) settle(ctx context.Context, batch []*rules.Obligation, steps int) {
	batch = slices.DeleteFunc(slices.Clone(batch), func(o *rules.Obligation) bool { return t.failsAt(o.Site) })
	if t.seeOneThrough(ctx); t.fails() {
		steps = min(steps, quickSteps/4)
	}
	if len(batch) > 0 {
		t.split(ctx, batch, t.attempt(ctx, batch, steps))
	}
}

// seeOneThrough makes all attempts at one open obligation, once the splitting has been costly. If that obligation
// stays open, the others need not be found at any price.
func (t *Task) seeOneThrough(ctx context.Context) {
	if t.fails() || t.spent[toProve] < 2*quickSteps<<t.patience {
		return
	}
	if i := slices.IndexFunc(t.Failed, func(f *Failure) bool { return f.gap == nil && f.Reply.HasModel() }); i >= 0 {
		t.patience++
		if t.escalate(ctx, t.Failed[i], nil); t.Failed[i].Reply.Outcome == solver.Unsat {
			t.Failed = slices.Delete(t.Failed, i, i+1)
		}
	}
}

// fail notes an obligation that the quick attempt has left open.
func (t *Task) fail(ctx context.Context, f *Failure) {
	if f.Run = t.violations[f.Site]; f.Run == nil {
		f.gap = t.Program.GapIn(f.Goal)
	}
	if t.failsAt(f.Site) {
		return
	}
	t.Failed = append(t.Failed, f)
	isDoubtful := f.Status() == report.Unknown || f.Status() == report.Unproved && t.decidingRecursion(f.Goal) != nil
	if isDoubtful && !t.fails() {
		t.seekState(ctx, f)
	}
	t.announce(ctx)
}

// isCertain reports whether no further attempt can prove the obligation.
func (f *Failure) isCertain() bool {
	return f.Run != nil || f.gap == nil && (f.Reply.Refutes() || f.state != nil && f.state.IsWhole)
}

// fails reports whether the method will not be proved.
func (t *Task) fails() bool {
	return slices.ContainsFunc(t.Failed, func(f *Failure) bool {
		return f.isCertain() || f.escalated && f.Reply.Outcome != solver.Unsat
	})
}

func (t *Task) failsAt(site rules.Site) bool {
	return slices.ContainsFunc(t.Failed, func(f *Failure) bool { return f.Site == site && f.isCertain() })
}

func (t *Task) isRefuted() bool {
	return slices.ContainsFunc(t.Failed, func(f *Failure) bool { return f.Run != nil })
}

// announce shortens the time that is left once the method is known to fail, and tells of the failures so far.
// It does so whenever their number has doubled.
func (t *Task) announce(ctx context.Context) {
	certain := slices.DeleteFunc(slices.Clone(t.Failed), func(f *Failure) bool { return !f.isCertain() })
	if len(certain) == 0 || len(certain) < 2*t.announced {
		return
	}
	t.announced = len(certain)
	if t.noteFailure(); t.Early != nil {
		early := t.report(ctx, false)
		early.Refining = true
		t.Early(early)
	}
}

// persist makes the further attempts at what is open, the cheap ones first, and keeps one failure for each site.
// Before the first long round it calls glance, if that is set.
func (t *Task) persist(ctx context.Context, glance func()) {
	for _, f := range t.Failed {
		if f.gap == nil && !t.failsAt(f.Site) {
			t.seekState(ctx, f)
			t.announce(ctx)
		}
	}
	failed, dropped := map[rules.Site]bool{}, map[*Failure]bool{}
	for _, f := range t.Failed {
		if dropped[f] = failed[f.Site] || !f.isCertain() && t.failsAt(f.Site); dropped[f] {
			continue
		}
		if f.gap == nil && !f.isCertain() && !f.escalated && f.Reply.Outcome != solver.Faulty {
			t.escalate(ctx, f, glance)
			t.announce(ctx)
		}
		dropped[f] = f.Reply.Outcome == solver.Unsat
		if failed[f.Site] = !dropped[f]; failed[f.Site] && f.gap == nil {
			t.noteFailure()
		}
	}
	t.Failed = slices.DeleteFunc(t.Failed, func(f *Failure) bool { return dropped[f] })
}

// escalate gives an obligation only a moment if the method fails anyway.
func (t *Task) escalate(ctx context.Context, f *Failure, glance func()) {
	e := t.escalation(Negation(f.Obligation, f.keep), f.Reply)
	if t.hasSpent(toProve) {
		e.attempts = nil
	} else if t.fails() {
		e.attempts = e.attempts[:min(len(e.attempts), 2)]
		if e.round(ctx, t.Timeout/100); e.hurried && !e.best.isConclusive() {
			t.spent[toProve] += quickSteps
		}
	} else if e.shortRound(ctx, t.Timeout); len(e.attempts) > 0 && glance != nil {
		glance()
	}
	if f.setAside = t.fails(); !f.setAside {
		e.longRound(ctx, t.Timeout)
	}
	if f.Run == nil {
		f.Reply = e.result(ctx, t.Timeout)
	}
	if f.escalated = true; f.Reply.Outcome != solver.Unsat {
		t.noteFailure()
	}
}
