package infer

import (
	"context"
	"maps"
	"slices"

	"loopscope/analysis/internal/prove"
	"loopscope/analysis/internal/report"
	"loopscope/analysis/internal/translate"
	"loopscope/rules"
)

// Need is what the search for a plain method's missing precondition has found.
type Need struct {
	// Clauses are proved to suffice, and Verdict is the method's with them.
	Clauses []*translate.Requirement
	Verdict *report.Method
	// Guess has excluded every failing run that was tried, but is not proved to suffice.
	Guess []string
	// Bugs are the failures that no simple precondition prevents. The value says that no run got past one.
	Bugs map[rules.Site]bool
}

// Preconditions finds simple clauses with which a plain method is proved, and still has work to do.
// The task is as it was given to Plain, and failed is the Failed of the task that came back.
//
// Runs sort the inputs into good and bad ones. The conjunction of atoms that keeps the most good ones and no bad one is
// put to the solver, which may add a bad one. Only what survives that is verified.
func Preconditions(ctx context.Context, task *prove.Task, failed []*prove.Failure) (need Need) {
	if !slices.ContainsFunc(failed, mayLackPrecondition) {
		return need
	}
	s := newSieve(ctx, task, failed)
	if s == nil {
		return need
	}
	const mostProofs = 3
	for range mostProofs {
		chosen, found := s.next(ctx)
		if !found {
			break
		}
		texts, open := s.textsOf(chosen), failed
		if len(texts) > 0 {
			if open = need.try(ctx, task, texts, nil); need.Clauses != nil {
				return need
			}
		}
		if limits := limitsFor(task, open); len(limits) > 0 {
			if open = need.try(ctx, task, texts, limits); need.Clauses != nil {
				return need
			}
		}
		if ctx.Err() != nil || !slices.ContainsFunc(open, hasRun) {
			if s.isLikely {
				need.Guess = texts
			}
			return need
		}
		if len(chosen) == 0 {
			break
		}
	}
	need.Bugs = s.bugs(ctx)
	return need
}

func hasRun(f *prove.Failure) bool { return f.Status() == report.Refuted }

// mayLackPrecondition leaves out what is unproved for any other reason than that small inputs cannot show it.
func mayLackPrecondition(f *prove.Failure) bool {
	return hasRun(f) || f.Status() == report.Unproved && f.Site.Kind == rules.Overflow
}

// try verifies the method with some clauses, and with as few as it can of some others. It returns what still fails.
func (n *Need) try(ctx context.Context, task *prove.Task, texts, optional []string) []*prove.Failure {
	with := func(base *prove.Task, clauses []*translate.Requirement) *prove.Task {
		requires := translate.Requirements{}
		maps.Copy(requires, task.Requires)
		requires[task.Method.Method] = clauses
		return base.Requiring(requires)
	}
	optional = slices.DeleteFunc(optional, func(text string) bool { return slices.Contains(texts, text) })
	clauses := translate.NewRequirements(task.Method, slices.Concat(texts, optional)...)
	verdict, final := Plain(ctx, with(task, clauses), false)
	if verdict.Status != report.Proved || ctx.Err() != nil {
		return final.Failed
	}
	for i := len(clauses) - 1; i >= len(texts); i-- {
		if fewer := slices.Delete(slices.Clone(clauses), i, i+1); with(final, fewer).HoldsQuickly(ctx) {
			clauses = fewer
		}
	}
	if len(clauses) > 0 {
		n.Clauses, n.Verdict = clauses, verdict
	}
	return nil
}
