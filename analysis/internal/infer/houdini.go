package infer

import (
	"context"
	"maps"
	"runtime"
	"slices"
	"sync"
	"sync/atomic"

	"golang.org/x/sync/errgroup"

	"loopscope/analysis/internal/prove"
	"loopscope/analysis/internal/smt"
	"loopscope/analysis/internal/solver"
	"loopscope/rules"
	"loopscope/rules/term"
)

type set map[*candidate]bool

// houdini works on one proof with all candidates in it. To drop a candidate is to leave its facts out of Γ.
type houdini struct {
	*inference
	groups [][]*rules.Obligation // the candidates' obligations, by the place where they are due
	own    []*rules.Obligation   // the method's
	// costly are the candidates and obligations that needed more than the quick attempt.
	costly sync.Map
	// doubts, if set, tells the facts that are left out whatever the candidates.
	doubts  func(*rules.Fact) bool
	hurried atomic.Bool  // a query was given up that further attempts might prove
	spent   atomic.Int64 // solver steps
}

func (in *inference) newHoudini(proof *rules.Proof) *houdini {
	h := &houdini{inference: in}
	last := -1
	for _, o := range proof.Obligations {
		c := in.candidateAt(o.Site.Span)
		switch {
		case c == nil || c.keyword != invariantKeyword:
			if !o.Goal.IsTrue() {
				h.own = append(h.own, o)
			}
		case last < 0 || o.Batch != h.groups[last][0].Batch:
			h.groups, last = append(h.groups, []*rules.Obligation{o}), last+1
		default:
			h.groups[last] = append(h.groups[last], o)
		}
	}
	return h
}

// source is the invariant candidate that a fact comes from, or nil.
func (h *houdini) source(f *rules.Fact) *candidate {
	span := f.Span
	if f.From != nil {
		span = f.From.Site.Span
	}
	if c := h.candidateAt(span); c != nil && c.keyword == invariantKeyword {
		return c
	}
	return nil
}

// given accepts the facts that hold with only some candidates.
func (h *houdini) given(alive set) func(*rules.Fact) bool {
	return func(f *rules.Fact) bool {
		if c := h.source(f); c != nil {
			return alive[c]
		}
		return h.doubts == nil || !h.doubts(f)
	}
}

// The witnesses of several goals would multiply if they were used eagerly.
const lazily, eagerly = false, true

// quickly makes the quick attempt, and counts its steps.
func (h *houdini) quickly(ctx context.Context, q smt.Query, isEager bool) prove.Reply {
	attempt := prove.Quick(min(h.task.Timeout, patience/2))
	attempt.Steps, attempt.Style.Eager = quickSteps, isEager
	reply := h.task.Ask(ctx, q, attempt)
	h.spent.Add(int64(reply.Steps))
	return reply
}

func (h *houdini) ask(ctx context.Context, q smt.Query) prove.Reply {
	reply := h.quickly(ctx, q, lazily)
	if reply.Outcome == solver.Saturated {
		return h.quickly(ctx, q, eagerly)
	}
	return reply
}

// holds reports whether a query on one candidate or obligation is unsatisfiable. Only a patient one gets more than the quick attempt.
func (h *houdini) holds(ctx context.Context, q smt.Query, about any, patient bool) bool {
	reply := h.ask(ctx, q)
	if reply.Outcome == solver.Unsat || h.givesUp(reply, about, patient) {
		return reply.Outcome == solver.Unsat
	}
	proved := h.task.Escalate(ctx, q, reply, patience).Outcome == solver.Unsat
	if proved && about != nil {
		h.costly.Store(about, true)
	}
	return proved
}

// givesUp reports whether the quick attempt at a candidate or an obligation is to be the last.
func (h *houdini) givesUp(reply prove.Reply, about any, patient bool) bool {
	_, isGoal := about.(*rules.Obligation) // these are few, and worth more than a guess at a model
	if reply.Refutes() || !isGoal && !h.isCostly(about) && reply.HasModel() && !reply.Script.Nonlinear {
		return true
	}
	if !patient && !h.isCostly(about) {
		h.hurried.Store(true)
		return true
	}
	return false
}

func (h *houdini) isCostly(about any) bool {
	_, costly := h.costly.Load(about)
	return costly
}

// inductive is the largest subset of some candidates that the invariant rule proves.
// One that is waiting joins them once no stronger one is left.
func (h *houdini) inductive(ctx context.Context, candidates set, waiting []*candidate, patient bool) set {
	alive, waiting := maps.Clone(candidates), slices.Clone(waiting)
	drop := func(failed []*candidate) bool {
		maps.DeleteFunc(alive, func(c *candidate, _ bool) bool { return slices.Contains(failed, c) })
		before := slices.Clone(waiting)
		waiting = slices.DeleteFunc(waiting, func(c *candidate) bool {
			alive[c] = !slices.ContainsFunc(c.stronger, func(other *candidate) bool { return alive[other] || slices.Contains(before, other) })
			if !alive[c] {
				delete(alive, c)
			}
			return alive[c]
		})
		return len(failed) > 0
	}
	drop(nil)
	for settled := false; !settled && ctx.Err() == nil; {
		settled = true
		for _, group := range h.groups {
			for drop(h.failInModel(ctx, group, alive)) {
				settled = false
			}
		}
		for _, group := range h.groups { // the cheap ones must settle first
			settled = settled && !drop(h.failAlone(ctx, group, alive, patient))
		}
	}
	if ctx.Err() != nil {
		return nil
	}
	return alive
}

func (h *houdini) due(group []*rules.Obligation, alive set) []*rules.Obligation {
	return slices.DeleteFunc(slices.Clone(group), func(o *rules.Obligation) bool { return o.Goal.IsTrue() || !alive[h.candidateAt(o.Site.Span)] })
}

// together is satisfiable if one of some obligations, all due at one place, fails.
func (h *houdini) together(due []*rules.Obligation, alive set) smt.Query {
	var goals []*term.Term
	for _, o := range due {
		goals = append(goals, o.Goal)
	}
	last, given := due[len(due)-1], h.given(alive)
	facts := last.Hypotheses(func(f *rules.Fact) bool {
		return given(f) && !slices.Contains(due, f.From)
	})
	return smt.Query{Formulas: append(facts, last.Reached(), term.Not(term.And(goals...)))}
}

// failInModel lists the candidates without quantifiers that one model falsifies.
func (h *houdini) failInModel(ctx context.Context, group []*rules.Obligation, alive set) (failed []*candidate) {
	due := slices.DeleteFunc(h.due(group, alive), func(o *rules.Obligation) bool { return h.candidateAt(o.Site.Span).isHard() })
	if len(due) == 0 {
		return nil
	}
	q := h.together(due, alive)
	for _, o := range due {
		q.Values = append(q.Values, o.Goal)
	}
	for i, value := range h.quickly(ctx, q, lazily).Values {
		if value != nil && value.IsFalse() {
			failed = append(failed, h.candidateAt(due[i].Site.Span))
		}
	}
	return failed
}

// failAlone tries the plain candidates together, and each of the others by itself.
func (h *houdini) failAlone(ctx context.Context, group []*rules.Obligation, alive set, patient bool) (failed []*candidate) {
	var alone []*candidate
	plain := set{}
	for _, o := range h.due(group, alive) {
		if c := h.candidateAt(o.Site.Span); c.isHard() {
			alone = append(alone, c)
		} else {
			plain[c] = true
		}
	}
	if len(plain) > 0 && h.quickly(ctx, h.together(h.due(group, plain), alive), lazily).Outcome != solver.Unsat {
		alone = append(alone, slices.SortedFunc(maps.Keys(plain), byReadability)...)
	}
	alone = slices.Compact(alone)
	holds := make([]bool, len(alone))
	var workers errgroup.Group
	workers.SetLimit(runtime.GOMAXPROCS(0))
	for i, c := range alone {
		q := h.together(h.due(group, set{c: true}), alive)
		workers.Go(func() error {
			holds[i] = h.holds(ctx, q, c, patient)
			return nil
		})
	}
	_ = workers.Wait() // none fails
	for i, c := range alone {
		if !holds[i] {
			failed = append(failed, c)
		}
	}
	return failed
}

// unproved lists the obligations that do not follow from some candidates. With first, it stops at one.
func (h *houdini) unproved(ctx context.Context, goals []*rules.Obligation, alive set, patient, first bool) (open []*rules.Obligation) {
	switch {
	case len(goals) == 0:
	case len(goals) == 1:
		if !h.holds(ctx, prove.Negation(goals[0], h.given(alive)), goals[0], patient) {
			return goals
		}
	case h.quickly(ctx, prove.AnyFails(goals, h.given(alive)), lazily).Outcome != solver.Unsat:
		for part := range slices.Chunk(goals, (len(goals)+3)/4) {
			if open = append(open, h.unproved(ctx, part, alive, patient, first)...); first && len(open) > 0 {
				break
			}
		}
	}
	return open
}
