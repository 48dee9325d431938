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

// Lack is a plain method that is not proved.
type Lack struct {
	Task   *prove.Task      // as it was given to Plain
	Failed []*prove.Failure // of the task that came back
	// Endless are the loops that are known never to end for some inputs. Ends must then be set: it reports whether a
	// task's proof shows that they do.
	Endless []rules.Site
	Ends    func(context.Context, *prove.Task, *report.Method) bool
}

// Preconditions finds simple clauses with which a method is proved, and still has work to do.
//
// Runs sort the inputs into good and bad ones. The conjunction of atoms that keeps the most good ones and no bad one is
// put to the solver, which may add a bad one. Only what survives that is verified.
func (l Lack) Preconditions(ctx context.Context) (need Need) {
	if len(l.Endless) == 0 && !slices.ContainsFunc(l.Failed, mayLackPrecondition) {
		return need
	}
	s := newSieve(ctx, l)
	if s == nil {
		return need
	}
	const mostRounds = 3
	for range mostRounds {
		chosen, found := s.next(ctx)
		if !found {
			break
		}
		texts, open := s.textsOf(chosen), l.Failed
		if len(texts) > 0 {
			if need, open = l.try(ctx, texts, nil); need.Clauses != nil {
				return need
			}
		}
		more := limitsFor(l.Task, open)
		if slices.ContainsFunc(open, l.isOfRecursion) { // what is assumed must be strong enough to be handed on
			more = append(s.textsOf(s.companions(chosen)), more...)
		}
		if len(more) > 0 {
			if need, open = l.try(ctx, texts, more); need.Clauses != nil {
				return need
			}
		}
		crashes := func(f *prove.Failure) bool { return hasRun(f) && !l.isOfRecursion(f) }
		if ctx.Err() != nil || !slices.ContainsFunc(open, crashes) {
			if s.isLikely && len(l.Endless) == 0 {
				need.Guess = texts
			}
			return need
		}
		if len(chosen) == 0 {
			break
		}
	}
	return Need{Bugs: s.bugs(ctx)}
}

func hasRun(f *prove.Failure) bool { return f.Status() == report.Refuted }

// isOfRecursion reports whether the method's call of itself may not meet the clauses that are tried.
func (l Lack) isOfRecursion(f *prove.Failure) bool {
	origin, _ := f.Site.Origin.(translate.SiteOrigin)
	return origin.Callee == l.Task.Method.Method
}

// mayLackPrecondition leaves out what is unproved for any other reason than that small inputs cannot show it.
func mayLackPrecondition(f *prove.Failure) bool {
	return hasRun(f) || f.Status() == report.Unproved && f.Site.Kind == rules.Overflow
}

// try verifies the method with some clauses, and with as few as it can of some others. Else it gives what still fails.
func (l Lack) try(ctx context.Context, texts, optional []string) (Need, []*prove.Failure) {
	with := func(base *prove.Task, clauses []*translate.Requirement) *prove.Task {
		requires := translate.Requirements{}
		maps.Copy(requires, l.Task.Requires)
		requires[l.Task.Method.Method] = clauses
		return base.Requiring(requires)
	}
	all := slices.Clone(texts)
	add(&all, optional...)
	clauses := translate.NewRequirements(l.Task.Method, all...)
	verdict, final := Plain(ctx, with(l.Task, clauses), false)
	if verdict.Status != report.Proved || ctx.Err() != nil {
		return Need{}, final.Failed
	}
	for i := len(clauses) - 1; i >= 0 && len(optional) > 0; i-- {
		if i < len(texts) && len(l.Endless) > 0 { // the quick proof says nothing of the loops' ends
			break
		}
		if fewer := with(final, slices.Delete(slices.Clone(clauses), i, i+1)); fewer.HoldsQuickly(ctx) {
			clauses, final = fewer.Requires[l.Task.Method.Method], fewer
		}
	}
	if len(clauses) == 0 || len(l.Endless) > 0 && !l.Ends(ctx, final, verdict) {
		return Need{}, nil
	}
	return Need{Clauses: clauses, Verdict: verdict}, nil
}
