package prove

import (
	"context"
	"crypto/sha256"
	"fmt"
	"slices"
	"strings"
	"sync"
	"time"

	"loopscope/analysis/internal/smt"
	"loopscope/analysis/internal/solver"
	"loopscope/rules"
	"loopscope/rules/term"
)

// Decider puts queries to the solvers, and remembers the answers by their text.
type Decider struct {
	Pool *solver.Pool

	mu             sync.Mutex
	recent, former map[[sha256.Size]byte]solver.Answer
}

const rememberedAnswers = 2048

// quickSteps is about a fifth of a second of Z3's time.
const quickSteps = 600_000

// Attempt is one way to put a query.
type Attempt struct {
	Engine  solver.Engine
	Style   smt.Style
	Bits    bool
	Timeout time.Duration
	Steps   int
}

func (a Attempt) givesModels() bool { return !a.Bits && !a.Style.Rounded }

// Reply is a solver's answer to a query.
type Reply struct {
	solver.Answer
	Script  smt.Script
	Values  []*term.Term
	Hurried bool // some attempt ran out of time
}

// Refutes reports whether the solver found a model of the query as it is meant.
func (r Reply) Refutes() bool { return r.Outcome == solver.Sat && !r.Script.Weak }

// HasModel reports whether the solver found a model, or a candidate for one.
func (r Reply) HasModel() bool { return r.Outcome == solver.Sat || r.Outcome == solver.Saturated }

// Needed reports whether an unsatisfiable query needed one of its switches.
func (r Reply) Needed(i int) bool {
	return i < len(r.Script.Switches) && slices.Contains(strings.Fields(strings.Trim(r.Model, "()\n")), r.Script.Switches[i])
}

// Quick is the first attempt at any query.
func Quick(timeout time.Duration) Attempt {
	return Attempt{Engine: solver.Quick, Timeout: min(timeout, 2*time.Second), Steps: quickSteps}
}

func abandoned(ctx context.Context) Reply {
	return Reply{Answer: solver.Answer{Cause: context.Cause(ctx).Error()}}
}

// Ask makes one attempt.
func (d *Decider) Ask(ctx context.Context, q smt.Query, a Attempt) (reply Reply) {
	if slices.ContainsFunc(q.Formulas, (*term.Term).IsFalse) {
		return Reply{Answer: solver.Answer{Outcome: solver.Unsat}}
	}
	if ctx.Err() != nil {
		return abandoned(ctx)
	}
	var err error
	if a.Bits {
		reply.Script, err = smt.EncodeBits(ctx, q)
	} else {
		reply.Script, err = smt.Encode(ctx, q, a.Style)
	}
	if err != nil {
		reply.Cause = err.Error()
		return reply
	}
	if a.Engine == solver.Quick && reply.Script.Nonlinear && reply.Script.Quantified && !a.Style.Linear {
		linear := a
		linear.Style.Linear = true
		if len(q.Values) == 0 {
			if matched := d.Ask(ctx, q, linear); matched.Outcome == solver.Unsat {
				return matched
			}
		}
	}
	if a.Engine == solver.Quick && reply.Script.Floats {
		if len(q.Values) == 0 {
			rounded := a
			rounded.Style.Rounded = true
			if bounds := d.Ask(ctx, q, rounded); bounds.Outcome == solver.Unsat {
				return bounds
			}
			if reply.Script.FloatProducts {
				reply.Answer = solver.Answer{Outcome: solver.Exhausted, Cause: "the solver ran out of time"}
				return reply
			}
		}
		a.Engine = solver.Complete // the incremental solver is poor at floats
	}
	request := solver.Request{Engine: a.Engine, Script: reply.Script.Text, Values: reply.Script.Values, Switches: reply.Script.Switches, Timeout: a.Timeout, Steps: a.Steps}
	key := sha256.Sum256(fmt.Append(nil, request))
	var known bool
	if reply.Answer, known = d.recall(key); !known {
		if reply.Answer = d.Pool.Solve(ctx, request); reply.Outcome != solver.Faulty {
			d.remember(key, reply.Answer)
		}
	}
	reply.Values = smt.Model(reply.Model, q.Values)
	return reply
}

func (d *Decider) recall(key [sha256.Size]byte) (solver.Answer, bool) {
	d.mu.Lock()
	defer d.mu.Unlock()
	answer, known := d.recent[key]
	if !known {
		answer, known = d.former[key]
	}
	return answer, known
}

func (d *Decider) remember(key [sha256.Size]byte, answer solver.Answer) {
	d.mu.Lock()
	defer d.mu.Unlock()
	if d.recent == nil || len(d.recent) >= rememberedAnswers {
		d.former, d.recent = d.recent, map[[sha256.Size]byte]solver.Answer{}
	}
	d.recent[key] = answer
}

// Negation is satisfiable if the obligation does not follow from the facts that keep accepts.
func Negation(o *rules.Obligation, keep func(*rules.Fact) bool) smt.Query {
	return smt.Query{Formulas: append(o.Hypotheses(keep), o.Reached(), term.Not(o.Goal))}
}

// AnyFails is satisfiable if one of the obligations fails. Each fact stands once, around all that follow it.
func AnyFails(obligations []*rules.Obligation, keep func(*rules.Fact) bool) smt.Query {
	formula := func(f *rules.Fact) *term.Term {
		if f == nil || keep != nil && !keep(f) {
			return term.True
		}
		return f.Formula()
	}
	ways := map[*rules.Fact][]*term.Term{}
	later := map[*rules.Fact][]*rules.Fact{}
	linked := map[*rules.Fact]bool{}
	for _, o := range obligations {
		ways[o.Facts] = append(ways[o.Facts], term.And(o.Reached(), term.Not(o.Goal)))
		for f := o.Facts; f != nil && !linked[f]; f = f.Before {
			linked[f], later[f.Before] = true, append(later[f.Before], f)
		}
	}
	around := map[term.Key]bool{term.True.Key(): true}
	var from func(f *rules.Fact) []*term.Term
	from = func(f *rules.Fact) (all []*term.Term) {
		for ; ; f = later[f][0] {
			if holds := formula(f); !around[holds.Key()] {
				around[holds.Key()], all = true, append(all, holds)
			}
			if len(ways[f]) > 0 || len(later[f]) != 1 {
				break
			}
		}
		alternatives := ways[f]
		for _, next := range later[f] {
			alternatives = append(alternatives, term.And(from(next)...))
		}
		for _, holds := range all {
			delete(around, holds.Key())
		}
		return append(all, term.Or(alternatives...))
	}
	return smt.Query{Formulas: from(nil)}
}

// Unreachable reports whether a point provably cannot be reached, by the facts that keep accepts.
func (d *Decider) Unreachable(ctx context.Context, p rules.Point, keep func(*rules.Fact) bool, timeout time.Duration) bool {
	return d.Ask(ctx, smt.Query{Formulas: append(p.Hypotheses(keep), p.Reached())}, Quick(timeout)).Outcome == solver.Unsat
}

// Open finds the obligations that the quick attempt does not prove: one query for all, split only on failure.
func (d *Decider) Open(ctx context.Context, obligations []*rules.Obligation, timeout time.Duration, found func(*rules.Obligation, Reply)) {
	const largestBatch = 200
	switch {
	case ctx.Err() != nil:
		for _, o := range obligations {
			found(o, abandoned(ctx))
		}
		return
	case len(obligations) == 0:
		return
	case len(obligations) == 1:
		attempt := Quick(timeout)
		attempt.Style.Eager = true
		if reply := d.Ask(ctx, Negation(obligations[0], nil), attempt); reply.Outcome != solver.Unsat {
			found(obligations[0], reply)
		}
		return
	}
	step := (len(obligations) + 3) / 4
	if len(obligations) <= largestBatch {
		switch reply := d.Ask(ctx, AnyFails(obligations, nil), Quick(timeout)); reply.Outcome {
		case solver.Unsat:
			return
		case solver.Faulty:
			if reply.Script.Text != "" { // the solver's fault, which asking for each would only repeat
				for _, o := range obligations {
					found(o, reply)
				}
				return
			}
		case solver.Exhausted:
			step = 1 + len(obligations)/16
		}
	} else {
		step = largestBatch
	}
	for part := range slices.Chunk(obligations, step) {
		d.Open(ctx, part, timeout, found)
	}
}

// Escalate tries other encodings, configurations and cvc5 on a query that the quick attempt left open.
// It returns the first conclusive reply, or else one with a candidate model.
func (d *Decider) Escalate(ctx context.Context, q smt.Query, first Reply, timeout time.Duration) Reply {
	if first.Refutes() || first.Outcome == solver.Faulty {
		return first
	}
	var attempts []Attempt
	if first.Script.Floats {
		attempts = append(attempts, Attempt{Engine: solver.Complete, Style: smt.Style{Eager: true, Rounded: true}})
	}
	if first.Script.Bitwise {
		attempts = append(attempts, Attempt{Engine: solver.Complete, Bits: true})
	}
	attempts = append(attempts, Attempt{Engine: solver.Complete, Style: smt.Style{Eager: true}})
	if d.Pool.HasSecond() {
		attempts = append(attempts, Attempt{Engine: solver.Second})
	}
	if first.Script.Quantified {
		attempts = append(attempts, Attempt{Engine: solver.Complete, Style: smt.Style{Bare: true}})
	}
	if !first.HasModel() {
		attempts = append(attempts, Attempt{Engine: solver.Matching})
	}
	// A short round first, since whichever attempt suits a query is usually fast.
	shares := []time.Duration{timeout / 25, timeout / time.Duration(len(attempts))}
	if first.HasModel() {
		shares[0] = timeout / 12
	}
	best, hurried := first, false
	for _, share := range shares {
		attempts = slices.DeleteFunc(attempts, func(a Attempt) bool {
			if best.Outcome == solver.Unsat || best.Refutes() {
				return true
			}
			a.Timeout = share
			reply := d.Ask(ctx, q, a)
			hurried = hurried || reply.Outcome <= solver.Exhausted
			if reply.Outcome == solver.Unsat || reply.Refutes() || reply.Outcome == solver.Sat && !best.HasModel() && a.givesModels() {
				best = reply
			}
			return reply.Outcome != solver.Exhausted || first.HasModel() && !a.Bits
		})
	}
	if ctx.Err() != nil && best.Outcome != solver.Unsat && !best.Refutes() {
		return abandoned(ctx)
	}
	if best.Hurried = hurried && !best.Refutes(); best.HasModel() && !best.Refutes() && best.Script.Bitwise {
		return d.refineBits(ctx, q, best, timeout)
	}
	return best
}

// refineBits teaches the solver what the bit operations give on its models' values, until it has a model that they agree with.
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
				q.Formulas = append(q.Formulas, term.Implies(term.And(term.Eq(asked[1], v[1]), term.Eq(asked[2], v[2])), term.Eq(asked[0], exact)))
			}
		}
		if len(q.Formulas) == known {
			return weak
		}
	}
	weak.Answer = solver.Answer{Outcome: solver.Exhausted, Cause: "the solver gave up on the bit operations"}
	return weak
}

// smallModel prefers a model in which the integers among some terms are easy to read.
func (t *Task) smallModel(ctx context.Context, q smt.Query, terms []*term.Term) Reply {
	small := smt.Query{Formulas: slices.Clone(q.Formulas), Values: q.Values}
	for _, v := range terms {
		if v.Sort.Base == term.Int {
			small.Formulas = append(small.Formulas, term.Le(term.Number(-10), v), term.Le(v, term.Number(10)))
		}
	}
	if reply := t.Ask(ctx, small, Quick(t.Timeout)); reply.HasModel() {
		return reply
	}
	return t.Ask(ctx, q, Quick(t.Timeout))
}
