package analysis

import (
	"context"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"loopscope/analysis/internal/infer"
	"loopscope/analysis/internal/prove"
	"loopscope/analysis/internal/report"
	"loopscope/rules"
)

// diagnose tells a bug in a plain method from a missing precondition, and adds that to the verdict.
// The task is the method's own, and final the one that gave the verdict.
func (p *Prover) diagnose(ctx context.Context, l *lookup, s Settings, task, final *prove.Task, verdict *Method) {
	if !verdict.Plain || verdict.Status != Failed {
		return
	}
	if task.Early != nil && !task.Method.Has("private") { // whose callers may yet excuse it
		early := *verdict
		early.Obligations = slices.Clone(verdict.Obligations)
		task.Early(&early)
	}
	const timeoutsForEach = 3
	searching, stop := context.WithTimeout(ctx, timeoutsForEach*task.Timeout)
	defer stop()
	need := infer.Preconditions(searching, task, final.Failed)
	verdict.Tentative = verdict.Tentative || searching.Err() != nil
	if need.Clauses == nil {
		blame(verdict, final.Failed, need)
		return
	}
	verdict.Requires = &report.Precondition{Inferred: need.Verdict.Inferred, Caveats: need.Verdict.Caveats}
	for _, clause := range need.Clauses {
		verdict.Requires.Clauses = append(verdict.Requires.Clauses, clause.Text)
	}
	asking, stop := context.WithTimeout(ctx, timeoutsForEach*task.Timeout)
	defer stop()
	survey := &callerSurvey{prover: p, lookup: l, settings: s}
	verdict.Requires.Callers, verdict.Requires.IsMet = survey.callersOf(asking, task, need.Clauses)
	verdict.Tentative = verdict.Tentative || asking.Err() != nil || survey.leftHome
	explainNeed(verdict, l.home.path)
}

// blame says of each real failure that no proved precondition prevents what is known of it.
func blame(verdict *Method, failed []*prove.Failure, need infer.Need) {
	for i := range verdict.Obligations {
		o := &verdict.Obligations[i]
		at := slices.IndexFunc(failed, func(f *prove.Failure) bool { return isAbout(*o, f.Site) })
		if o.Status != Refuted || at < 0 {
			continue
		}
		switch always, isBug := need.Bugs[failed[at].Site]; {
		case always:
			o.Details = append(o.Details, "this looks like a bug: of the runs that were tried, each that gets here ends by failing here")
		case isBug:
			o.Details = append(o.Details, "this looks like a bug: no simple condition on the arguments prevents it")
		case len(need.Guess) > 0:
			o.Details = append(o.Details,
				"no run was found to fail if "+conjunction(need.Guess)+", but that is not proved to suffice")
		}
	}
}

func isAbout(o Obligation, site rules.Site) bool {
	return o.Span == site.Span && o.Kind == string(site.Kind) && o.Text == site.Text
}

func conjunction(clauses []string) string { return "`" + strings.Join(clauses, " && ") + "`" }

// explainNeed has the errors name the precondition. If there are none, one hint speaks for all that it mends.
func explainNeed(m *Method, home string) {
	var speakers []*Obligation
	for _, isWanted := range []func(Obligation) bool{
		func(o Obligation) bool { return o.Status == Refuted },
		func(o Obligation) bool { return o.Status != Proved && len(speakers) == 0 },
	} {
		for i, o := range m.Obligations {
			if isWanted(o) && (len(speakers) == 0 || m.IsError(o)) {
				speakers = append(speakers, &m.Obligations[i])
			}
		}
	}
	for i := range m.Obligations {
		o := &m.Obligations[i]
		o.Echo = o.Status != Proved && !slices.Contains(speakers, o)
	}
	for i, o := range speakers {
		o.Details = append(o.Details, fmt.Sprintf("a precondition may be missing: `%s` is proved safe if %s",
			m.Name, conjunction(m.Requires.Clauses)))
		if i > 0 {
			continue
		}
		for _, caveat := range m.Requires.Caveats {
			o.Details = append(o.Details, "that proof "+caveat)
		}
		if m.Requires.IsMet {
			o.Details = append(o.Details, "it is private, and all its callers meet that")
		}
		for _, c := range m.Requires.Callers {
			if c.Path == home {
				o.Related = append(o.Related, Note{Span: c.Span, Message: c.Message})
			} else {
				o.Details = append(o.Details, fmt.Sprintf("%s:%d, %s", filepath.Base(c.Path), c.Line, c.Message))
			}
		}
	}
}
