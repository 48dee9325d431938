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

// isOpen reports whether the solver has worked on the query, and has not ruled out a model.
func (r Reply) isOpen() bool { return r.Outcome != solver.Unsat && r.Outcome != solver.Faulty }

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
	if style, exists := reply.Script.Abstraction(a.Style); exists && a.Engine == solver.Quick && len(q.Values) == 0 {
		abstract := a
		abstract.Style = style
		proof := d.Ask(ctx, q, abstract)
		if proof.Outcome == solver.Unsat {
			return proof
		}
		defer func() { reply.Steps += proof.Steps }()
		if reply.Script.FloatProducts {
			reply.Answer = solver.Answer{Outcome: solver.Exhausted, Cause: "the solver ran out of time"}
			return reply
		}
	}
	if a.Engine == solver.Quick && reply.Script.Floats {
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
