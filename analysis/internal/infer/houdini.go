package infer

import (
	"context"
	"maps"
	"slices"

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
	costly map[any]bool
}

func (in *inference) newHoudini(proof *rules.Proof) *houdini {
	h := &houdini{inference: in, costly: map[any]bool{}}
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

// given accepts the facts that hold with only some candidates.
func (h *houdini) given(alive set) func(*rules.Fact) bool {
	return func(f *rules.Fact) bool {
		span := f.Span
		if f.From != nil {
			span = f.From.Site.Span
		}
		c := h.candidateAt(span)
		return c == nil || alive[c] || c.keyword != invariantKeyword
	}
}

// holds reports whether a query is unsatisfiable. Only a patient one gets more than the quick attempt.
func (h *houdini) holds(ctx context.Context, q smt.Query, key any, patient bool) bool {
	quick := prove.Quick(h.task.Timeout)
	quick.Steps, quick.Style.Eager = quickSteps, true
	reply := h.task.Ask(ctx, q, quick)
	if reply.Outcome == solver.Unsat || reply.Refutes() || !patient && !h.costly[key] {
		return reply.Outcome == solver.Unsat
	}
	proved := h.task.Escalate(ctx, q, reply, patience).Outcome == solver.Unsat
	h.costly[key] = h.costly[key] || proved
	return proved
}

// inductive is the largest subset of some candidates that the invariant rule proves.
func (h *houdini) inductive(ctx context.Context, candidates set, patient bool) set {
	alive := maps.Clone(candidates)
	for size := -1; size != len(alive) && ctx.Err() == nil; {
		size = len(alive)
		for _, group := range h.groups {
			for h.dropByModel(ctx, group, alive) { //nolint:revive // the condition does the dropping
			}
		}
		if size != len(alive) { // the cheap ones must settle first
			continue
		}
		for _, group := range h.groups {
			h.dropOneByOne(ctx, group, alive, patient)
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

// dropByModel drops at once all the candidates without quantifiers that one model falsifies.
func (h *houdini) dropByModel(ctx context.Context, group []*rules.Obligation, alive set) (dropped bool) {
	due := slices.DeleteFunc(h.due(group, alive), func(o *rules.Obligation) bool { return h.candidateAt(o.Site.Span).isHard() })
	if len(due) == 0 {
		return false
	}
	q := h.together(due, alive)
	for _, o := range due {
		q.Values = append(q.Values, o.Goal)
	}
	quick := prove.Quick(h.task.Timeout)
	quick.Steps, quick.Style.Eager = quickSteps, true
	for i, value := range h.task.Ask(ctx, q, quick).Values {
		if c := h.candidateAt(due[i].Site.Span); value != nil && value.IsFalse() && !h.costly[c] {
			delete(alive, c)
			dropped = true
		}
	}
	return dropped
}

func (h *houdini) dropOneByOne(ctx context.Context, group []*rules.Obligation, alive set, patient bool) {
	var try func(candidates []*candidate)
	try = func(candidates []*candidate) {
		some := set{}
		for _, c := range candidates {
			some[c] = true
		}
		due := h.due(group, some)
		switch {
		case len(due) == 0 || ctx.Err() != nil:
		case len(candidates) == 1:
			if !h.holds(ctx, h.together(due, alive), candidates[0], patient && candidates[0].isNonlinear()) {
				delete(alive, candidates[0])
			}
		case !h.holds(ctx, h.together(due, alive), nil, false):
			for part := range slices.Chunk(candidates, (len(candidates)+3)/4) {
				try(part)
			}
		}
	}
	var easy, hard []*candidate
	for _, o := range h.due(group, alive) {
		if c := h.candidateAt(o.Site.Span); c.isHard() {
			hard = append(hard, c)
		} else {
			easy = append(easy, c)
		}
	}
	try(slices.Compact(easy))
	try(slices.Compact(hard))
}

// unproved lists the obligations that do not follow from some candidates. With first, it stops at one.
func (h *houdini) unproved(ctx context.Context, goals []*rules.Obligation, alive set, patient, first bool) (open []*rules.Obligation) {
	switch {
	case len(goals) == 0:
	case len(goals) == 1:
		if !h.holds(ctx, prove.Negation(goals[0], h.given(alive)), goals[0], patient) {
			return goals
		}
	case !h.holds(ctx, prove.AnyFails(goals, h.given(alive)), nil, false):
		for part := range slices.Chunk(goals, (len(goals)+3)/4) {
			if open = append(open, h.unproved(ctx, part, alive, patient, first)...); first && len(open) > 0 {
				break
			}
		}
	}
	return open
}

// shrink drops what some goals do not need, the least readable first. It may be stopped at any time.
func (h *houdini) shrink(ctx context.Context, alive set, goals []*rules.Obligation) set {
	var try func(drop []*candidate)
	try = func(drop []*candidate) {
		drop = slices.DeleteFunc(slices.Clone(drop), func(c *candidate) bool { return !alive[c] })
		if len(drop) == 0 || ctx.Err() != nil {
			return
		}
		fewer := maps.Clone(alive)
		maps.DeleteFunc(fewer, func(c *candidate, _ bool) bool { return slices.Contains(drop, c) })
		suffices := func() bool { return fewer != nil && h.reach(ctx, goals, fewer) }
		if suffices() {
			size := len(fewer)
			if fewer = h.inductive(ctx, fewer, false); fewer != nil && len(fewer) == size || suffices() {
				alive = fewer
				return
			}
		}
		if half := len(drop) / 2; half > 0 {
			try(drop[:half])
			try(drop[half:])
		}
	}
	try(slices.SortedFunc(maps.Keys(alive), func(a, b *candidate) int { return byReadability(b, a) }))
	return alive
}

// reach reports whether all goals follow. A model of one's failure settles that without a look at each.
func (h *houdini) reach(ctx context.Context, goals []*rules.Obligation, alive set) bool {
	quick := prove.Quick(h.task.Timeout)
	quick.Steps, quick.Style.Eager = quickSteps, true
	cheap := slices.DeleteFunc(slices.Clone(goals), func(o *rules.Obligation) bool { return h.costly[o] })
	if reply := h.task.Ask(ctx, prove.AnyFails(cheap, h.given(alive)), quick); reply.HasModel() {
		return false
	} else if reply.Outcome == solver.Unsat {
		goals = slices.DeleteFunc(slices.Clone(goals), func(o *rules.Obligation) bool { return !h.costly[o] })
	}
	return len(h.unproved(ctx, goals, alive, false, true)) == 0 && ctx.Err() == nil
}
