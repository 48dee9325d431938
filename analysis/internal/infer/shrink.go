package infer

import (
	"context"
	"fmt"
	"maps"
	"slices"

	"loopscope/analysis/internal/prove"
	"loopscope/analysis/internal/smt"
	"loopscope/analysis/internal/solver"
	"loopscope/rules"
	"loopscope/rules/term"
)

// core lists the offered candidates that a proof of some obligations, all due at one place, uses beside the given ones.
func (h *houdini) core(
	ctx context.Context, due []*rules.Obligation, given set, offered []*candidate,
) (used []*candidate, reply prove.Reply) {
	q := h.together(due, given)
	for i := range offered {
		q.Switches = append(q.Switches, term.Symbol(&term.Decl{ID: fmt.Sprint("switch ", i), Display: "switch"}))
	}
	var facts []*term.Term
	for f := due[len(due)-1].Facts; f != nil; f = f.Before {
		if i := slices.Index(offered, h.source(f)); i >= 0 && !slices.Contains(due, f.From) {
			facts = append(facts, term.Implies(q.Switches[i], f.Formula()))
		}
	}
	reply = h.ask(ctx, smt.Query{Formulas: append(facts, q.Formulas...), Switches: q.Switches})
	for i, c := range offered {
		if reply.Needed(i) {
			used = append(used, c)
		}
	}
	return used, reply
}

// used follows the proofs of the goals back to the candidates that they use, and on to those that these use.
// Each proof is offered what is in use already, and only then more. Where the solver names no core, all count.
func (h *houdini) used(ctx context.Context, alive set, goals []*rules.Obligation) set {
	readable := slices.SortedFunc(maps.Keys(alive), byReadability)
	needed := set{}
	var todo [][]*rules.Obligation
	for _, o := range slices.Backward(goals) {
		todo = append(todo, []*rules.Obligation{o})
	}
	for ; len(todo) > 0; todo = todo[1:] {
		var used []*candidate
		proved := h.quickly(ctx, h.together(todo[0], needed), lazily).Outcome == solver.Unsat
		for _, share := range []int{2, 1} {
			if !proved {
				offered := slices.DeleteFunc(slices.Clone(readable), func(c *candidate) bool {
					return !needed[c] && slices.Index(readable, c) >= (len(readable)+share-1)/share
				})
				var reply prove.Reply
				used, reply = h.core(ctx, todo[0], nil, offered)
				proved = reply.Outcome == solver.Unsat
			}
		}
		if !proved {
			if !h.holds(ctx, h.together(todo[0], needed), nil, true) {
				return alive
			}
			used = nil
		}
		for _, c := range used {
			for _, group := range h.groups {
				if due := h.due(group, set{c: true}); !needed[c] && len(due) > 0 {
					todo = append(todo, due)
				}
			}
			needed[c] = true
		}
	}
	return needed
}

// shrink drops what some goals do not need, the least readable first. It may be stopped at any time.
func (h *houdini) shrink(ctx context.Context, alive set, goals []*rules.Obligation) (needed set, isLeast bool) {
	alive = h.used(ctx, alive, goals)
	const allowance = 8 * quickSteps // to show that a candidate is needed often takes all of an attempt's steps
	limit := h.spent.Load() + allowance
	var try func(drop []*candidate)
	try = func(drop []*candidate) {
		drop = slices.DeleteFunc(slices.Clone(drop), func(c *candidate) bool { return !alive[c] })
		if len(drop) == 0 || ctx.Err() != nil || h.spent.Load() > limit {
			return
		}
		fewer := maps.Clone(alive)
		maps.DeleteFunc(fewer, func(c *candidate, _ bool) bool { return slices.Contains(drop, c) })
		suffices := func() bool { return fewer != nil && h.reach(ctx, goals, fewer) }
		if suffices() {
			size := len(fewer)
			if fewer = h.inductive(ctx, fewer, nil, false); fewer != nil && len(fewer) == size || suffices() {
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
	return alive, ctx.Err() == nil && h.spent.Load() <= limit
}

// reach reports whether all goals follow. A model of one's failure settles that without a look at each.
func (h *houdini) reach(ctx context.Context, goals []*rules.Obligation, alive set) bool {
	cheap := slices.DeleteFunc(slices.Clone(goals), func(o *rules.Obligation) bool { return h.isCostly(o) })
	if reply := h.quickly(ctx, prove.AnyFails(cheap, h.given(alive)), lazily); reply.Refutes() {
		return false
	} else if reply.Outcome == solver.Unsat {
		goals = slices.DeleteFunc(slices.Clone(goals), func(o *rules.Obligation) bool { return !h.isCostly(o) })
	}
	return len(h.unproved(ctx, goals, alive, false, true)) == 0 && ctx.Err() == nil
}

// withoutImplied drops the plain candidates that follow from the others at their loop's head.
// It leaves out the quantified facts, and so is quick where shrinking was too slow.
func (h *houdini) withoutImplied(ctx context.Context, alive set) set {
	alive = maps.Clone(alive)
	for _, c := range slices.SortedFunc(maps.Keys(alive), func(a, b *candidate) int { return byReadability(b, a) }) {
		if c.isHard() {
			continue
		}
		var claims, others []*term.Term
		for f := h.headOf(c.loop); f != nil; f = f.Before {
			switch source := h.source(f); {
			case source == c && f.From == nil:
				claims = append(claims, f.Formula())
			case !f.Formula().Quantified() && (source == nil || alive[source] && f.From == nil):
				others = append(others, f.Formula())
			}
		}
		q := smt.Query{Formulas: append(others, term.Not(term.And(claims...)))}
		if len(claims) > 0 && h.quickly(ctx, q, lazily).Outcome == solver.Unsat {
			delete(alive, c)
		}
	}
	return alive
}

// headOf is the last of the facts by which a loop's candidates are assumed, or nil.
func (h *houdini) headOf(l *loop) *rules.Fact {
	for _, group := range h.groups {
		for f := group[0].Facts; f != nil; f = f.Before {
			if c := h.source(f); c != nil && c.loop == l && f.From == nil {
				return f
			}
		}
	}
	return nil
}
