package prove

import (
	"context"
	"math/rand/v2"
	"slices"

	"loopscope/analysis/internal/inputs"
	"loopscope/analysis/internal/smt"
	"loopscope/analysis/internal/translate"
	"loopscope/rules"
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
	entry := *program.Method
	entry.Body, entry.Returns = rules.Sequence(), nil
	start, err := rules.Execute(ctx, &entry, rules.Options{Strategy: rules.Searching})
	if err != nil || start.Initial == nil {
		return runs
	}
	template := origins.Template(ctx, inputs.Limits{Length: 6})
	required := spelledOut(slices.Concat(start.Entry.Hypotheses(nil), template.Constraints), 6)
	random := rand.New(rand.NewPCG(1, 1))
	for round := 0; round < enough && ctx.Err() == nil; round++ {
		wishes := template.Wishes(random)
		for ; ; wishes = wishes[:len(wishes)/2] {
			reply := t.Ask(ctx, smt.Query{Formulas: slices.Concat(required, wishes), Values: template.Terms}, Quick(t.Timeout))
			if reply.HasModel() {
				run(template.Fill(ctx, reply.Values))
				break
			}
			if len(wishes) == 0 {
				return runs
			}
		}
	}
	return runs
}
