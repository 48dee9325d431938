package prove

import (
	"cmp"
	"context"
	"maps"
	"slices"
	"time"

	"loopscope/analysis/internal/ast"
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

// runs is what is known of a method's real runs. That does not depend on added clauses, so tasks with them share it.
type runs struct {
	real       *translate.Result
	origins    *inputs.Origins
	searched   time.Duration
	violations map[rules.Site]*Run // the first run that was found for each
	trials     trials
	withdrawn  map[*ast.Expr]*ast.Clause // as translate.Options.Replaced, with only nil in it
}

// FailsOnSmallInputs reports whether some quick runs show the method to be wrong.
func (t *Task) FailsOnSmallInputs(ctx context.Context) bool {
	t.tryUntilViolation(ctx, func() bool { return true })
	return len(t.violations) > 0
}

// translateReal makes the method's program for real runs: with its callees' bodies in place of their contracts.
func (t *Task) translateReal(ctx context.Context) {
	if t.real == nil {
		t.translateRealWithin(ctx, 0)
	}
}

func (t *Task) translateRealWithin(ctx context.Context, steps int) {
	t.violations = map[rules.Site]*Run{}
	t.real = translate.Method(ctx, t.Index, t.Method, translate.Options{
		Arithmetic: t.Arithmetic, Concrete: true, Steps: steps, Requires: t.Requires, Replaced: t.withdrawn,
	})
	t.Used = append(slices.Clip(t.Used), t.real.Used...)
}

// isCheapToRun reports whether a run may be tried on mere suspicion. With its callees' bodies, a small method may be
// far larger than its proof.
func (t *Task) isCheapToRun(ctx context.Context) bool {
	const mostSteps = 5000
	if t.real == nil {
		if t.translateRealWithin(ctx, mostSteps); t.real.Stopped != nil {
			t.real, t.violations = nil, nil
		}
	}
	return t.real != nil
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

// confirm notes what the inputs really violate, and gives those failures their run.
func (t *Task) confirm(ctx context.Context, in *inputs.Inputs, steps int) (tooLong bool) {
	proof := Evaluate(ctx, t.real, in, steps)
	if proof == nil {
		return false
	}
	for _, o := range proof.Obligations {
		if t.violations[o.Site] == nil {
			t.violations[o.Site] = t.shortened(ctx, &Run{in, t.real, proof, o}, steps)
		}
	}
	for _, f := range t.Failed {
		if run := t.violations[f.Site]; run != nil {
			f.Run, f.gap = run, nil
		}
	}
	if t.announce(ctx); proof.Ending == rules.TooLong && t.onCutOff != nil {
		t.onCutOff(ctx, in, proof)
	}
	return proof.Ending == rules.TooLong
}

// shortened is a run with the same violation, and with no more calls before it than that needs.
func (t *Task) shortened(ctx context.Context, run *Run, steps int) *Run {
	run.Inputs.Shorten(ctx, func(in *inputs.Inputs) bool {
		proof := Evaluate(ctx, t.real, in, steps)
		if proof == nil {
			return false
		}
		i := slices.IndexFunc(proof.Obligations, func(o *rules.Obligation) bool { return o.Site == run.Violation.Site })
		if i >= 0 {
			run = &Run{in, t.real, proof, proof.Obligations[i]}
		}
		return i >= 0
	})
	return run
}

// adoptViolations gives a plain method the failures that its runs have met where its proof has none: in code that the
// proof does not see, or behind a check that it takes to pass.
func (t *Task) adoptViolations() {
	if !t.IsPlain() {
		return
	}
	inOrder := func(a, b rules.Site) int {
		return cmp.Or(a.Span.Start-b.Span.Start, cmp.Compare(complaint(a), complaint(b)))
	}
	for _, site := range slices.SortedFunc(maps.Keys(t.violations), inOrder) {
		run := t.violations[site]
		if t.isListed(site) && !slices.ContainsFunc(t.Failed, func(f *Failure) bool { return f.Site == site }) {
			t.Proof.Obligations = append(t.Proof.Obligations, run.Violation)
			t.Failed = append(t.Failed, &Failure{Obligation: run.Violation, Run: run})
		}
	}
}

func (t *Task) unexplained() []*Failure {
	return slices.DeleteFunc(slices.Clone(t.Failed), func(f *Failure) bool {
		return f.Run != nil || f.gap != nil || f.Reply.Outcome == solver.Faulty
	})
}

// searchTime is what all the searches in one method share.
func (t *Task) searchTime() time.Duration {
	usual := max(time.Second, t.Timeout)
	if t.origins != nil && t.origins.HasHistories() { // their count ends the search; time is only a last resort
		return 2 * usual
	}
	return usual
}

// effort is how hard refute looks.
type effort uint8

const (
	trying    effort = iota // small random inputs
	glancing                // large ones too, and two iterations of each loop unwound
	searching               // as many iterations as the settings say
)

// refute looks for real runs that violate what is open.
func (t *Task) refute(ctx context.Context, how effort) {
	isNeeded := func() bool { return len(t.unexplained()) > 0 }
	if !isNeeded() {
		return
	}
	t.withRealProgram(ctx, func(ctx context.Context) {
		if t.try(ctx, isNeeded); how == trying {
			return
		}
		t.search(ctx, min(2, t.Unwind), how == glancing)
		if how == searching && t.Unwind > 2 {
			t.search(ctx, t.Unwind, false)
		}
		if !t.isRefuted() {
			t.tryEach(ctx, &t.trials.large, largeTrials, isNeeded)
		}
	})
}

// withRealProgram does some work within the time for searches, unless the method cannot be run.
func (t *Task) withRealProgram(ctx context.Context, work func(context.Context)) {
	if t.IsPlain() && t.origins == nil {
		t.prepareRuns(ctx)
	}
	began := time.Now()
	ctx, stop := context.WithTimeout(ctx, t.searchTime()-t.searched)
	defer stop()
	if t.translateReal(ctx); !t.real.IsRefused() {
		work(ctx)
	}
	t.searched += time.Since(began)
	t.Used = append(slices.Clip(t.Used), t.real.Used...) // with the constructors that have made its inputs
}

// prepareRuns translates the calls that lead to a plain method's states. That has a time of its own, since a call that
// is cut short here is missing from every later search.
func (t *Task) prepareRuns(ctx context.Context) {
	ctx, stop := context.WithTimeout(ctx, 2*t.searchTime())
	defer stop()
	if t.translateReal(ctx); !t.real.IsRefused() {
		t.realOrigins(ctx)
	}
}

// trialPlan says which random inputs to try.
type trialPlan struct {
	sizes       []int
	each, steps int
}

var (
	smallTrials = trialPlan{[]int{0, 1, 2, 3, 4}, 16, 1500}
	largeTrials = trialPlan{[]int{12, 40, 150}, 8, 20_000}
)

// progress is how far a plan has come.
type progress struct{ size, seed, cutOff int }

type trials struct{ small, large progress }

func (t *Task) try(ctx context.Context, isNeeded func() bool) {
	t.tryEach(ctx, &t.trials.small, smallTrials, isNeeded)
}

// tryEach goes on with a plan. It has little patience with runs that are cut off, which cost the most.
func (t *Task) tryEach(ctx context.Context, at *progress, plan trialPlan, isNeeded func() bool) {
	for at.size < len(plan.sizes) && at.cutOff < plan.each/4 && isNeeded() && ctx.Err() == nil {
		size := plan.sizes[at.size]
		if t.confirm(ctx, t.realOrigins(ctx).Random(ctx, size, at.seed), plan.steps) {
			at.cutOff++
		}
		if at.seed++; at.seed >= min(plan.each, 1+size*size*plan.each/4) {
			at.size, at.seed = at.size+1, 0
		}
	}
}

const (
	searchSteps   = 40_000
	manyInstances = 300
)

// search asks the solver for inputs on which the unwound program fails, small ones first.
func (t *Task) search(ctx context.Context, depth int, briefly bool) {
	wanted := slices.DeleteFunc(t.unexplained(), func(f *Failure) bool { return f.Searched >= depth })
	if len(wanted) == 0 || t.hasSpent(toRefute) {
		return
	}
	options := rules.Options{Strategy: rules.Searching, Unwind: depth, Steps: searchSteps}
	unwound, err := rules.Execute(ctx, t.real.Method, options)
	if err != nil {
		return
	}
	if len(unwound.Obligations) > manyInstances { // then runs cost less than the solver's first answer
		t.tryEach(ctx, &t.trials.large, largeTrials, func() bool { return !t.isRefuted() })
	}
	for _, f := range wanted {
		if ctx.Err() != nil || t.hasSpent(toRefute) {
			return
		}
		instances := slices.DeleteFunc(slices.Clone(unwound.Obligations), func(o *rules.Obligation) bool { return o.Site != f.Site || o.Goal.IsTrue() })
		isComplete := !t.real.DropsRuns && len(t.real.Gaps) == 0
		briefly = briefly || t.isRefuted()
		if f.Run == nil && t.searchFor(ctx, f, AnyFails(instances, nil), briefly) && isComplete {
			f.Searched = depth
		}
	}
}

// searchFor reports whether there provably is no failing run of the unwound program.
func (t *Task) searchFor(ctx context.Context, f *Failure, fails smt.Query, briefly bool) (none bool) {
	attempt := Quick(t.Timeout)
	if briefly {
		attempt.Steps /= 4
	}
	first := t.askTo(ctx, toRefute, fails, attempt)
	if first.Outcome == solver.Unsat {
		return true
	}
	attempts := []Attempt{attempt} // which is the complete one where there are floats
	if first.Script.Bitwise {
		attempts = []Attempt{{Engine: solver.Complete, Bits: true, Timeout: t.Timeout / 10}, attempt}
	} else if !briefly && !first.Script.Floats && (first.Script.Quantified || !first.HasModel()) {
		attempts = append(attempts, Attempt{Engine: solver.Complete, Timeout: t.Timeout / 25})
	}
	const mostGuesses = 3 // what misleads the solver on small inputs does so on large ones too
	guesses := 0
	for _, limits := range t.limitsFor(f) {
		template := t.realOrigins(ctx).Template(ctx, limits)
		q := smt.Query{Formulas: slices.Concat(fails.Formulas, template.Constraints), Values: template.Terms}
		for _, a := range attempts {
			if ctx.Err() != nil || t.hasSpent(toRefute) {
				return false
			}
			if !a.Bits && first.Script.Quantified && limits.Length <= 8 {
				q.Formulas = spelledOut(q.Formulas, limits.Length)
			}
			reply := t.askTo(ctx, toRefute, q, a)
			if reply.HasModel() {
				t.confirm(ctx, template.Fill(ctx, reply.Values), searchSteps)
				guesses++
			}
			if f.Run != nil || guesses == mostGuesses {
				return false
			}
			if reply.isConclusive() {
				break
			}
			if briefly && !reply.HasModel() {
				return false
			}
		}
		if !first.HasModel() && limits.Length > 3 {
			break // larger inputs would only be harder
		}
	}
	return false
}

// limitsFor lists the sizes of the inputs to look among, in order.
func (t *Task) limitsFor(f *Failure) []inputs.Limits {
	limits := []inputs.Limits{{Length: 3, Magnitude: 8}, {Length: 4, Magnitude: 1000}, {Length: 8}}
	if t.IsPlain() && f.Site.Kind == rules.Overflow { // where a sum of indices overflows, an array is vast
		return append(limits, inputs.Limits{Length: 3, Vast: true})
	}
	return append(limits, inputs.Limits{Length: 128, Magnitude: 128}, inputs.Limits{Length: 128})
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
