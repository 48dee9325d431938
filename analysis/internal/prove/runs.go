package prove

import (
	"context"
	"fmt"
	"math/rand/v2"
	"slices"

	"loopscope/analysis/internal/inputs"
	"loopscope/analysis/internal/smt"
	"loopscope/analysis/internal/solver"
	"loopscope/analysis/internal/translate"
	"loopscope/rules"
	"loopscope/rules/term"
)

// Runs gives real runs of a concrete program that pass through loops, the same ones each time.
// Where random inputs seldom meet the precondition, the solver finds some.
func (t *Task) Runs(ctx context.Context, program *translate.Result) (runs []*rules.Proof) {
	const enough, steps = 14, 4000
	if program.Routines == nil { // its translation has not come to an end
		return nil
	}
	useful, origins := 0, inputs.NewOrigins(ctx, t.Index, program)
	origins.Lenient = true
	run := func(in *inputs.Inputs) {
		if proof := Evaluate(ctx, program, in, steps); proof != nil && len(proof.Visits) > 0 {
			if runs = append(runs, proof); len(proof.Visits) > 2 {
				useful++
			}
		}
	}
	for seed := 0; seed < 12 && useful < 2*enough && ctx.Err() == nil; seed++ {
		for _, size := range []int{1, 3, 5, 7, 12} {
			run(origins.Random(ctx, size, seed))
		}
	}
	if useful >= enough {
		return runs
	}
	way, isKnown := t.wayToLoop(ctx, program)
	if !isKnown {
		return runs
	}
	const longest = 7
	template := origins.Template(ctx, inputs.Limits{Length: longest})
	required := spelledOut(slices.Concat(way, template.Constraints), longest)
	random := rand.New(rand.NewPCG(1, 1))
	mayImprove := func() bool { return 0 < len(runs) && useful < enough && !t.IsPlain() }
	for round := 0; (round < enough || round < 2*enough && mayImprove()) && ctx.Err() == nil; round++ {
		reply := t.granting(ctx, smt.Query{Formulas: required, Values: template.Terms}, template.Wishes(random))
		if !reply.HasModel() {
			break
		}
		run(template.Fill(ctx, reply.Values))
	}
	return runs
}

// wayToLoop is what inputs must meet: the precondition, or in a plain method the tests before its first loop.
func (t *Task) wayToLoop(ctx context.Context, program *translate.Result) (way []*term.Term, isKnown bool) {
	if t.IsPlain() {
		proof, err := rules.Execute(ctx, program.Method, rules.Options{Steps: searchSteps})
		if err == nil && len(proof.Loops) > 0 {
			first := slices.MinFunc(proof.Loops, func(a, b rules.LoopUse) int { return a.First - b.First }).Entry
			return append(first.Hypotheses(nil), first.Reached()), true
		}
	}
	entry := *program.Method
	entry.Body, entry.Returns = rules.Sequence(), nil
	start, err := rules.Execute(ctx, &entry, rules.Options{Strategy: rules.Searching})
	if err != nil || start.Initial == nil {
		return nil, false
	}
	return start.Entry.Hypotheses(nil), true
}

// granting looks for a model that meets most of some wishes. Where they conflict, the later ones give way.
func (t *Task) granting(ctx context.Context, q smt.Query, wishes []*term.Term) Reply {
	const mostSingly = 4
	for round := 0; ; round++ {
		wishful := smt.Query{Formulas: slices.Clone(q.Formulas), Values: q.Values}
		for i, wish := range wishes {
			granted := term.Symbol(&term.Decl{ID: fmt.Sprint("wish ", i), Display: "wish"})
			wishful.Switches = append(wishful.Switches, granted)
			wishful.Formulas = append(wishful.Formulas, term.Implies(granted, wish))
		}
		reply := t.Ask(ctx, wishful, Quick(t.Timeout))
		if reply.HasModel() || len(wishes) == 0 {
			return reply
		}
		last := len(wishes) - 1
		for last >= 0 && !reply.Needed(last) {
			last--
		}
		if reply.Outcome == solver.Unsat && last >= 0 && round < mostSingly {
			wishes = slices.Delete(wishes, last, last+1)
		} else {
			wishes = wishes[:len(wishes)/2]
		}
	}
}
