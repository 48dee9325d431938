package infer

import (
	"context"
	"slices"
	"time"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/prove"
	"loopscope/analysis/internal/report"
	"loopscope/rules"
)

// Plain verifies a method without annotations, with the loop clauses that its safety needs. Those of the callees that
// it runs are found too. The task that it returns is the one that gave the verdict.
func Plain(ctx context.Context, task *prove.Task, record bool) (*report.Method, *prove.Task) {
	var chosen []*candidate
	in := newInference(task)
	isRunFirst := false
	if task.Translate(ctx) == nil {
		if isRunFirst = onlyCalleesRepeat(task); isRunFirst {
			if verdict, final := task.ByOnlyRun(ctx); final != nil {
				return verdict, final
			}
		}
		if task.Execute(ctx, false) == nil {
			chosen = in.forSafety(ctx, task.Timeout*3/2)
		}
	}
	for {
		final := task.With(in.options(chosen))
		verdict := final.Verify(ctx, record)
		failed := set{}
		for _, f := range final.Failed {
			failed[in.candidateAt(f.Site.Span)] = true
			for _, c := range chosen { // a frame fails at the write
				failed[c] = failed[c] || c.keyword == frameKeyword && f.Site.Kind == rules.FrameCondition
			}
		}
		isLost := func(c *candidate) bool { return failed[c] || final.Proof == nil }
		kept := slices.DeleteFunc(slices.Clone(chosen), isLost)
		if len(kept) == len(chosen) || ctx.Err() != nil {
			if verdict.Status != report.Proved && !isRunFirst {
				if byRun, only := task.ByOnlyRun(ctx); only != nil {
					return byRun, only
				}
			}
			in.describe(verdict, chosen)
			return verdict, final
		}
		chosen = kept
	}
}

// onlyCalleesRepeat reports whether a proof would need invariants, none of which are the method's own to show.
func onlyCalleesRepeat(task *prove.Task) bool {
	repeats := len(task.Program.Recursions) > 0
	rules.Inspect(task.Program.Method.Body, func(s rules.Statement) {
		_, isLoop := s.(*rules.Loop)
		repeats = repeats || isLoop
	})
	body, _ := task.Method.Body()
	return repeats && len(ast.OwnLoops(body)) == 0
}

func (in *inference) forSafety(ctx context.Context, budget time.Duration) []*candidate {
	if in.findLoops(); len(in.loops)+len(in.entries) == 0 {
		return nil
	}
	searching, stop := context.WithTimeoutCause(ctx, budget, errBudget)
	defer stop()
	best := in.search(searching)
	if best == nil {
		return nil
	}
	shrinking, stop := context.WithTimeout(ctx, budget/3)
	defer stop()
	return best.choose(ctx, shrinking)
}

// describe adds to a verdict what was inferred for the method's own loops.
func (in *inference) describe(verdict *report.Method, chosen []*candidate) {
	verdict.Inferred = in.edits(chosen)
	for _, l := range in.ownLoops() {
		i := slices.IndexFunc(verdict.Loops, func(reported report.Loop) bool { return reported.Span == l.Span })
		for _, c := range paired(l, chosen) {
			if i >= 0 {
				verdict.Loops[i].Inferred = append(verdict.Loops[i].Inferred, c.keyword+" "+c.text+";")
			}
		}
	}
}
