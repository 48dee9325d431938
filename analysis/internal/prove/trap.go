package prove

import (
	"context"
	"slices"
	"strings"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/smt"
	"loopscope/analysis/internal/solver"
	"loopscope/rules"
	"loopscope/rules/term"
)

// A trap is a condition that a run has reached, that a loop's body keeps, and under which nothing leaves the loop.

// findTrap guesses conditions from the later heads of a run, and keeps those that are inductive. It tells at which head
// the run has entered the trap.
func (t *Task) findTrap(
	ctx context.Context, run *rules.Proof, heads []*rules.Head,
) (first int, kept string, found bool) {
	first = len(heads) / 2
	holdsAt := func(head *rules.Head, conditions ...*term.Term) bool {
		return run.Evaluate(term.And(conditions...), head.State).IsTrue()
	}
	conditions := slices.DeleteFunc(guesses(run, heads[first:]), func(c *term.Term) bool {
		failsAt := func(head *rules.Head) bool { return !holdsAt(head, c) }
		return c.IsConst() || slices.ContainsFunc(heads[first:], failsAt)
	})
	conditions, found = t.trapAmong(ctx, run, heads[first], conditions)
	if !found {
		return 0, "", false
	}
	for i := len(conditions) - 1; i >= 0; i-- { // the fewer there are, the more they say
		if fewer := slices.Delete(slices.Clone(conditions), i, i+1); t.isTrap(ctx, run, heads[first], fewer) {
			conditions = fewer
		}
	}
	for first > 0 && holdsAt(heads[first-1], conditions...) {
		first--
	}
	texts := []string{"the guard"}
	if len(conditions) > 0 {
		texts = nil
	}
	for _, c := range conditions {
		texts = append(texts, "`"+c.String()+"`")
	}
	return first, strings.Join(texts, " and "), true
}

// guesses lists what may stay true after some heads, the most readable first.
func guesses(run *rules.Proof, heads []*rules.Head) (conditions []*term.Term) {
	const mostStates = 4
	loop, zero := heads[0].Loop, term.Number(0)
	if len(loop.Guard.Steps) == 0 {
		conditions = term.Conjuncts(loop.Guard.Value)
	}
	var circling []*term.Term
	for _, v := range changingScalars(loop) {
		values := map[term.Key]bool{}
		for _, head := range heads {
			values[run.Evaluate(v, head.State).Key()] = true
		}
		now := run.Evaluate(v, heads[0].State)
		if !now.IsConst() {
			continue
		}
		if v.Sort.Base == term.Int && v.Range.Bits > 0 {
			odd := term.Not(term.Eq(term.Rem(v, term.Number(2)), zero))
			conditions = append(conditions, term.Lt(v, zero), term.Lt(zero, v), term.Le(zero, v), term.Le(v, zero),
				odd, term.Not(odd))
		}
		if conditions = append(conditions, term.Eq(v, now)); len(values) <= mostStates {
			circling = append(circling, v)
		}
	}
	inCircle := term.False
	for _, head := range heads[:min(len(heads), mostStates)] {
		state := term.True
		for _, v := range circling {
			state = term.And(state, term.Eq(v, run.Evaluate(v, head.State)))
		}
		inCircle = term.Or(inCircle, state)
	}
	for _, at := range rules.EffectsOf(loop).Frame.Locations { // the elements that are written may stay as they are
		if at.Object == nil || at.From == nil {
			continue
		}
		elements := term.Select(at.Heap, at.Object)
		for i := range int64(mostStates) {
			element := term.Select(elements, term.Number(i))
			if now := run.Evaluate(element, heads[0].State); now.IsConst() {
				conditions = append(conditions, term.Eq(element, now))
			}
		}
	}
	return append(conditions, inCircle)
}

// trapProof gives each condition a site of its own, by its index. The last is true, and marks an iteration's end.
func (t *Task) trapProof(ctx context.Context, run *rules.Proof, at *rules.Head, conditions []*term.Term) *rules.Proof {
	var formulas []rules.Formula
	for i, c := range append(slices.Clip(conditions), term.True) {
		site := rules.Site{Kind: rules.InvariantPreserved, Span: ast.Span{Start: i, End: -1}}
		formulas = append(formulas, rules.Formula{Parts: []rules.Part{{Site: site, Term: c}}})
	}
	proof, err := run.Trap(ctx, t.real.Method, at, formulas)
	if err != nil {
		return nil
	}
	return proof
}

func isOfCondition(o *rules.Obligation) bool {
	return o.Site.Span.End == -1 && o.Site.Kind == rules.InvariantPreserved
}

// trapAmong drops the conditions that an iteration may break, until the rest is a trap or is kept in vain.
func (t *Task) trapAmong(
	ctx context.Context, run *rules.Proof, at *rules.Head, conditions []*term.Term,
) (kept []*term.Term, isTrap bool) {
	for {
		proof := t.trapProof(ctx, run, at, conditions)
		if proof == nil {
			return nil, false
		}
		due := slices.DeleteFunc(proof.Obligations, func(o *rules.Obligation) bool { return !isOfCondition(o) })
		if len(due) == 0 {
			return nil, false
		}
		q := AnyFails(due, nil)
		for _, o := range due {
			q.Values = append(q.Values, term.Implies(o.Reached(), o.Goal))
		}
		reply := t.askTo(ctx, toRefute, q, Quick(t.Timeout))
		if reply.Outcome == solver.Unsat {
			return conditions, t.isTrap(ctx, run, at, conditions)
		}
		before := len(conditions)
		for i, holds := range reply.Values {
			if holds != nil && holds.IsFalse() {
				conditions[due[i].Site.Span.Start] = nil
			}
		}
		conditions = slices.DeleteFunc(conditions, func(c *term.Term) bool { return c == nil })
		if len(conditions) == before {
			return nil, false
		}
	}
}

// isTrap proves all obligations of the rule, and that they do not hold for want of any iteration.
func (t *Task) isTrap(ctx context.Context, run *rules.Proof, at *rules.Head, conditions []*term.Term) bool {
	proof := t.trapProof(ctx, run, at, conditions)
	if proof == nil {
		return false
	}
	end := slices.IndexFunc(proof.Obligations, isOfCondition)
	if end < 0 || t.askTo(ctx, toBound, AnyFails(proof.Obligations, nil), Quick(t.Timeout)).Outcome != solver.Unsat {
		return false
	}
	o := proof.Obligations[end]
	goesRound := smt.Query{Formulas: append(o.Hypotheses(nil), o.Reached())}
	return t.askTo(ctx, toBound, goesRound, Quick(t.Timeout)).HasModel()
}
