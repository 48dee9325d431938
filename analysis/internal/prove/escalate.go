package prove

import (
	"context"
	"slices"
	"sync/atomic"
	"time"

	"loopscope/analysis/internal/smt"
	"loopscope/analysis/internal/solver"
	"loopscope/rules/term"
)

// escalation tries other encodings, configurations and cvc5 on a query that the quick attempt left open.
type escalation struct {
	*Decider
	query    smt.Query
	first    Reply
	best     Reply // the first conclusive reply, or else one with a candidate model
	attempts []Attempt
	hurried  bool
}

func (r Reply) isConclusive() bool { return r.Outcome == solver.Unsat || r.Refutes() }

func (d *Decider) escalation(q smt.Query, first Reply) *escalation {
	e := &escalation{Decider: d, query: q, first: first, best: first}
	add := func(suits bool, a Attempt) {
		if suits && !first.isConclusive() && first.Outcome != solver.Faulty {
			e.attempts = append(e.attempts, a)
		}
	}
	add(first.Script.Floats, Attempt{Engine: solver.Complete, Style: smt.Style{Eager: true, Rounded: true}})
	add(first.Script.Bitwise, Attempt{Engine: solver.Complete, Bits: true})
	add(true, Attempt{Engine: solver.Complete, Style: smt.Style{Eager: true}})
	add(d.Pool.HasSecond(), Attempt{Engine: solver.Second})
	add(first.Script.Quantified, Attempt{Engine: solver.Complete, Style: smt.Style{Bare: true}})
	add(!first.HasModel() && !first.Script.Floats, Attempt{Engine: solver.Matching})
	return e
}

// Escalate makes all the further attempts at a query.
func (d *Decider) Escalate(ctx context.Context, q smt.Query, first Reply, timeout time.Duration) Reply {
	e := d.escalation(q, first)
	e.shortRound(ctx, timeout)
	e.longRound(ctx, timeout)
	return e.result(ctx, timeout)
}

// shortRound comes first, since whichever attempt suits a query is usually fast.
func (e *escalation) shortRound(ctx context.Context, timeout time.Duration) {
	if e.first.HasModel() {
		e.round(ctx, timeout/12)
	} else {
		e.round(ctx, timeout/25)
	}
}

func (e *escalation) longRound(ctx context.Context, timeout time.Duration) {
	e.round(ctx, timeout/time.Duration(max(len(e.attempts), 3)))
}

// round gives each attempt a share of time, and keeps those that more time may help.
func (e *escalation) round(ctx context.Context, share time.Duration) {
	var left []Attempt
	for i, reply := range e.race(ctx, share) {
		a := e.attempts[i]
		isFirstModel := reply.Outcome == solver.Sat && !e.best.HasModel() && a.givesModels()
		if !e.best.isConclusive() && (reply.isConclusive() || isFirstModel) {
			e.best = reply
		}
		e.hurried = e.hurried || reply.Outcome <= solver.Exhausted
		if reply.Outcome == solver.Exhausted && (!e.first.HasModel() || a.Bits) {
			left = append(left, a)
		}
	}
	if e.attempts = left; e.best.isConclusive() {
		e.attempts = nil
	}
}

// race makes the attempts in order, until one is conclusive. If the first is slow, idle cores take on the next ones.
func (e *escalation) race(ctx context.Context, share time.Duration) []Reply {
	const headStart = 40 * time.Millisecond
	ctx, decided := context.WithCancel(ctx)
	defer decided()
	replies := make([]Reply, len(e.attempts))
	var taken atomic.Int64
	run := func(mayGoOn func() bool) {
		for mayGoOn() {
			i := int(taken.Add(1)) - 1
			if i >= len(replies) {
				return
			}
			a := e.attempts[i]
			a.Timeout = share
			if replies[i] = e.Ask(ctx, e.query, a); replies[i].isConclusive() {
				decided()
			}
		}
	}
	over := make(chan struct{})
	var helpers []*job
	for n := 1; n < len(replies); n++ {
		helpers = append(helpers, spawn(func() {
			select {
			case <-over:
			case <-time.After(time.Duration(n) * headStart):
				run(e.Pool.HasIdleWorker)
			}
		}))
	}
	run(func() bool { return true })
	close(over)
	for _, helper := range helpers {
		helper.wait()
	}
	return replies
}

func (e *escalation) result(ctx context.Context, timeout time.Duration) Reply {
	best := e.best
	switch best.Hurried = e.hurried && !best.Refutes(); {
	case best.isConclusive():
	case ctx.Err() != nil:
		return abandoned(ctx)
	case best.HasModel() && best.Script.Bitwise:
		return e.refineBits(ctx, e.query, best, timeout)
	}
	return best
}

// refineBits teaches the solver what the bit operations give on its models' values, until a model agrees with them.
func (d *Decider) refineBits(ctx context.Context, q smt.Query, weak Reply, timeout time.Duration) Reply {
	const rounds = 40
	q = smt.Query{Formulas: slices.Clone(q.Formulas)}
	term.Walk(func(t *term.Term) bool {
		if term.OpBitAnd <= t.Op && t.Op <= term.OpBitXor && !t.Args[1].IsConst() && len(t.Free()) == 0 {
			q.Values = append(q.Values, t, t.Args[0], t.Args[1])
		}
		return true
	}, q.Formulas...)
	if len(q.Values) == 0 {
		return weak
	}
	for round, deadline := 0, time.Now().Add(timeout/2); round < rounds && time.Now().Before(deadline); round++ {
		reply := d.Ask(ctx, q, Quick(timeout))
		if !reply.HasModel() {
			return reply
		}
		if slices.Contains(reply.Values, nil) {
			break
		}
		known := len(q.Formulas)
		for i := 0; i < len(q.Values); i += 3 {
			asked, v := q.Values[i:], reply.Values[i:]
			if exact := term.Bitwise(asked[0].Op, v[1], v[2]); !term.Same(exact, v[0]) {
				operands := term.And(term.Eq(asked[1], v[1]), term.Eq(asked[2], v[2]))
				q.Formulas = append(q.Formulas, term.Implies(operands, term.Eq(asked[0], exact)))
			}
		}
		if len(q.Formulas) == known {
			return weak
		}
	}
	weak.Answer = solver.Answer{Outcome: solver.Exhausted, Cause: "the solver gave up on the bit operations"}
	return weak
}
