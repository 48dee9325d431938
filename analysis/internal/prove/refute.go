package prove

import (
	"context"
	"slices"
	"time"

	"loopscope/analysis/internal/inputs"
	"loopscope/analysis/internal/smt"
	"loopscope/analysis/internal/solver"
	"loopscope/analysis/internal/translate"
	"loopscope/rules"
	"loopscope/rules/term"
)

// Run is a run on literal inputs that violates an obligation.
type Run struct {
	Inputs    *inputs.Inputs
	Program   *translate.Result
	Proof     *rules.Proof
	Violation *rules.Obligation
}

// translateReal makes the method's program for real runs: with its callees' bodies in place of their contracts.
func (t *Task) translateReal(ctx context.Context) {
	if t.real == nil {
		t.real = translate.Method(ctx, t.Index, t.Method,
			translate.Options{Arithmetic: t.Arithmetic, All: t.All, Concrete: true})
		t.Used = append(slices.Clip(t.Used), t.real.Used...)
	}
}

// realOrigins knows the states in which a real run can start.
func (t *Task) realOrigins(ctx context.Context) *inputs.Origins {
	if t.origins == nil {
		t.origins = inputs.NewOrigins(ctx, t.Index, t.real)
	}
	return t.origins
}

// Evaluate runs a program on literal inputs. It is nil if they don't meet the precondition.
func Evaluate(ctx context.Context, program *translate.Result, in *inputs.Inputs, steps int) *rules.Proof {
	if in == nil {
		return nil
	}
	proof, err := rules.Execute(ctx, program.Method, rules.Options{Strategy: rules.Run, Unwind: steps, Steps: steps, Inputs: in.Update})
	if err != nil || proof.Initial == nil && len(proof.Obligations) == 0 {
		return nil
	}
	return proof
}

// confirm gives each failure that the inputs really violate its run.
func (t *Task) confirm(ctx context.Context, in *inputs.Inputs, steps int) (tooLong bool) {
	proof := Evaluate(ctx, t.real, in, steps)
	if proof == nil {
		return false
	}
	for _, f := range t.Failed {
		if i := slices.IndexFunc(proof.Obligations, func(o *rules.Obligation) bool { return o.Site == f.Site }); i >= 0 && f.Run == nil {
			f.gap = nil
			f.Run = &Run{in, t.real, proof, proof.Obligations[i]}
		}
	}
	return proof.Ending == rules.TooLong
}

func (t *Task) unexplained() []*Failure {
	return slices.DeleteFunc(slices.Clone(t.Failed), func(f *Failure) bool {
		return f.Run != nil || f.gap != nil || f.Reply.Outcome == solver.Faulty
	})
}

// searchTime is what all the searches in one method share.
func (t *Task) searchTime() time.Duration { return max(time.Second, t.Timeout) }

// refute looks for real runs: first by trying small inputs, which is cheap, and if thorough by unwinding from the entry.
func (t *Task) refute(ctx context.Context, thorough bool) {
	if len(t.unexplained()) == 0 {
		return
	}
	began := time.Now()
	defer func() {
		t.searched += time.Since(began)
		t.Used = append(slices.Clip(t.Used), t.real.Used...) // with the constructors that have made its inputs
	}()
	ctx, stop := context.WithTimeout(ctx, t.searchTime()-t.searched)
	defer stop()
	if t.translateReal(ctx); t.real.IsRefused() {
		return
	}
	try := func(sizes []int, each, steps int) {
		patience := each / 4 // for runs that are cut off, which cost the most
		for _, size := range sizes {
			for seed := 0; seed < min(each, 1+size*size*each/4) && len(t.unexplained()) > 0 && ctx.Err() == nil && patience > 0; seed++ {
				if t.confirm(ctx, t.realOrigins(ctx).Random(ctx, size, seed), steps) {
					patience--
				}
			}
		}
	}
	if !thorough {
		try([]int{0, 1, 2, 3, 4}, 16, 1500)
		return
	}
	for _, depth := range slices.Compact([]int{min(2, t.Unwind), t.Unwind}) {
		t.search(ctx, depth)
	}
	try([]int{12, 40, 150}, 8, 20_000)
}

const searchSteps = 40_000

// search asks the solver for inputs on which the unwound program fails, small ones first.
func (t *Task) search(ctx context.Context, depth int) {
	if len(t.unexplained()) == 0 {
		return
	}
	options := rules.Options{Strategy: rules.Searching, Unwind: depth, Steps: searchSteps}
	unwound, err := rules.Execute(ctx, t.real.Method, options)
	if err != nil {
		return
	}
	for _, f := range t.unexplained() {
		if ctx.Err() != nil {
			return
		}
		instances := slices.DeleteFunc(slices.Clone(unwound.Obligations), func(o *rules.Obligation) bool { return o.Site != f.Site || o.Goal.IsTrue() })
		isComplete := !t.real.DropsRuns && len(t.real.Gaps) == 0
		if f.Run == nil && t.searchFor(ctx, f, AnyFails(instances, nil)) && isComplete {
			f.Searched = depth
		}
	}
}

// searchFor reports whether there provably is no failing run of the unwound program.
func (t *Task) searchFor(ctx context.Context, f *Failure, fails smt.Query) (none bool) {
	attempt := Quick(t.Timeout)
	first := t.Ask(ctx, fails, attempt)
	if first.Outcome == solver.Unsat {
		return true
	}
	attempts := []Attempt{attempt}
	if first.Script.Bitwise {
		attempts = []Attempt{{Engine: solver.Complete, Bits: true, Timeout: t.Timeout / 10}, attempt}
	} else if first.Script.Quantified || !first.HasModel() {
		attempts = append(attempts, Attempt{Engine: solver.Complete, Timeout: t.Timeout / 25})
	}
	for _, limits := range []inputs.Limits{{Length: 3, Magnitude: 8}, {Length: 4, Magnitude: 1000}, {Length: 8}, {Length: 128, Magnitude: 128}, {Length: 128}} {
		template := t.realOrigins(ctx).Template(ctx, limits)
		q := smt.Query{Formulas: slices.Concat(fails.Formulas, template.Constraints), Values: template.Terms}
		for _, a := range attempts {
			if ctx.Err() != nil {
				return false
			}
			if !a.Bits && first.Script.Quantified && limits.Length <= 8 {
				q.Formulas = spelledOut(q.Formulas, limits.Length)
			}
			reply := t.Ask(ctx, q, a)
			if reply.HasModel() {
				t.confirm(ctx, template.Fill(ctx, reply.Values), searchSteps)
			}
			if f.Run != nil {
				return false
			}
			if reply.Outcome == solver.Unsat {
				break
			}
		}
		if !first.HasModel() && limits.Length > 3 {
			break // larger inputs would only be harder
		}
	}
	return false
}

// spelledOut replaces quantifiers and sums by their first few cases, which is exact for short arrays.
// Elsewhere it may be wrong, but a model is only a guess until a run confirms it.
func spelledOut(formulas []*term.Term, length int) (spelled []*term.Term) {
	const mostCases = 3000
	cases := 0
	var expand func(*term.Term) *term.Term
	expand = func(t *term.Term) *term.Term {
		if !t.Quantified() {
			return t
		}
		if !t.IsBinder() || t.Args[0].Sort.Base != term.Int || t.Op >= term.OpMax || cases > mostCases {
			return nil
		}
		var parts []*term.Term
		total := term.Neutral(t.Op)
		for n := range int64(length) + 1 {
			cases++
			k := term.Number(n)
			part := term.Rewrite(term.Instantiate(t.Args[len(t.Args)-1], t.Args[0], k), expand)
			if parts = append(parts, part); t.Op >= term.OpSum {
				total = term.Combine(t.Op, total, term.Ite(term.And(term.Le(t.Args[1], k), term.Lt(k, t.Args[2])), part, term.Neutral(t.Op)))
			}
		}
		switch t.Op {
		case term.OpForall:
			return term.And(parts...)
		case term.OpExists:
			return term.Or(parts...)
		}
		return total
	}
	return term.Conjuncts(term.Rewrite(term.And(formulas...), expand))
}
