package prove

import (
	"context"
	"slices"
	"time"

	"loopscope/analysis/internal/report"
	"loopscope/rules"
)

// Triage tells quickly whether an invariant might help: the method is neither proved, refuted nor refused.
// The solver gets only a short while for each question.
func (t *Task) Triage(ctx context.Context, while time.Duration) (verdict *report.Method, mayHelp bool) {
	if refusal := t.prepare(ctx, false); refusal != nil {
		return refusal, false
	}
	limited, stop := context.WithTimeoutCause(ctx, while, errMethodTime)
	defer stop()
	t.discharge(limited)
	t.refute(ctx, trying)
	if !slices.ContainsFunc(t.Failed, func(f *Failure) bool { return f.Reply.HasModel() || f.state != nil }) {
		t.persist(limited, nil)
	}
	if !t.isRefuted() && slices.ContainsFunc(t.Failed, isOfLoopClause) { // no other clause helps a false one
		limited, stop := context.WithTimeoutCause(ctx, while, errMethodTime)
		defer stop()
		t.refute(limited, searching)
	}
	if len(t.Failed) > 0 && !t.isRefuted() {
		return nil, true
	}
	return t.report(ctx, true), false
}

func isOfLoopClause(f *Failure) bool {
	kinds := []rules.Kind{
		rules.InvariantInitial, rules.InvariantPreserved, rules.VariantBounded, rules.VariantDecreases,
	}
	return slices.Contains(kinds, f.Site.Kind)
}

// Decide gives the method's status, and looks for real runs only if it is not proved.
// All that follows the quick attempt shares a while.
func (t *Task) Decide(ctx context.Context, while time.Duration) *report.Method {
	if refusal := t.begin(ctx, false); refusal != nil {
		return refusal
	}
	limited, stop := context.WithTimeoutCause(ctx, while, errMethodTime)
	defer stop()
	// Added clauses lie beyond the file's end. They go first, or a hopeless obligation would take their time.
	beyond := func(f *Failure) int { return max(0, f.Site.Span.Start-len(t.Index.Home().Text)) }
	slices.SortStableFunc(t.Failed, func(a, b *Failure) int { return beyond(b) - beyond(a) })
	if t.persist(limited, nil); len(t.added.Added) == 0 {
		t.refute(limited, searching)
	}
	return t.report(limited, true)
}
