package prove

import (
	"context"
	"time"

	"loopscope/analysis/internal/smt"
	"loopscope/analysis/internal/solver"
	"loopscope/rules"
)

// Only a proof may take all of a method's time. Other work has an allowance, which is counted in solver steps, so that
// what it finds does not depend on the machine's load.

// purpose is why a query is put.
type purpose uint8

const (
	toProve    purpose = iota
	toBound            // to show that an unwound loop has ended
	toDescribe         // to find a state for a message, or a warning on a method that fails
	toRefute           // to find a real run
	purposes
)

// A query costs its steps, and so many more for each byte that is written and read.
const stepsPerByte = 2

// allowance is what a purpose may cost in one method, for what is known of the method so far.
func (t *Task) allowance(why purpose) (steps int, isLimited bool) {
	switch {
	case why == toProve && !t.isDoomed:
		return 0, false
	case why == toRefute && t.isRefuted():
		steps = quickSteps / 2
	case why == toRefute && !t.fails():
		steps = 4 * quickSteps
	default:
		steps = 2 * quickSteps
	}
	const usualTimeout = 10 * time.Second
	return steps * int(max(1, t.Timeout/usualTimeout)), true
}

func (t *Task) hasSpent(why purpose) bool {
	steps, isLimited := t.allowance(why)
	return isLimited && t.spent[why] >= steps
}

var spent = Reply{Answer: solver.Answer{Outcome: solver.Exhausted, Cause: "the solver ran out of steps"}}

// askTo puts a query within the allowance for its purpose. One that proves what it was to prove is free.
func (t *Task) askTo(ctx context.Context, why purpose, q smt.Query, a Attempt) Reply {
	if steps, isLimited := t.allowance(why); t.hasSpent(why) {
		return spent
	} else if isLimited && a.Steps == 0 && !a.Bits {
		a.Steps = steps - t.spent[why]
	}
	reply := t.Ask(ctx, q, a)
	if reply.Outcome != solver.Unsat || why > toBound {
		t.spent[why] += reply.Steps + stepsPerByte*len(reply.Script.Text)
	}
	return reply
}

// isUnreachable reports whether a point provably cannot be reached, by the facts that keep accepts.
func (t *Task) isUnreachable(ctx context.Context, why purpose, p rules.Point, keep func(*rules.Fact) bool) bool {
	if t.hasSpent(why) {
		return false
	}
	q := smt.Query{Formulas: append(p.Hypotheses(keep), p.Reached())}
	return t.askTo(ctx, why, q, Quick(t.Timeout)).Outcome == solver.Unsat
}
