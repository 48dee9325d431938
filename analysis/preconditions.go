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
	"loopscope/analysis/internal/termination"
	"loopscope/rules"
)

// diagnose tells a bug in a plain method from a missing precondition, and adds that to the verdict.
// The task is the method's own, and final the one that gave the verdict.
func (p *Prover) diagnose(ctx context.Context, l *lookup, s Settings, task, final *prove.Task, verdict *Method) {
	if !verdict.Plain || verdict.Status != Failed {
		return
	}
	if task.Early != nil {
		early := *verdict
		early.Obligations = slices.Clone(verdict.Obligations)
		task.Early(&early)
	}
	const timeoutsForEach = 3
	searching, stop := context.WithTimeout(ctx, timeoutsForEach*task.Timeout)
	defer stop()
	lack := infer.Lack{Task: task, Failed: final.Failed, Ends: allLoopsEnd}
	for _, o := range verdict.Obligations {
		if o.Kind == string(rules.Termination) && o.Status == Refuted {
			lack.Endless = append(lack.Endless, rules.Site{Kind: rules.Termination, Span: o.Span, Text: o.Text})
		}
	}
	need := lack.Preconditions(searching)
	verdict.Tentative = verdict.Tentative || searching.Err() != nil
	if need.Clauses == nil {
		blame(verdict, need)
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

func allLoopsEnd(ctx context.Context, task *prove.Task, verdict *Method) bool {
	mayNotEnd := func(l LoopReport) bool { return l.Termination != report.Ends }
	verdict = termination.Decide(ctx, task, verdict, nil)
	return verdict.Status == Proved && !slices.ContainsFunc(verdict.Loops, mayNotEnd)
}

// blame says of each real failure that no proved precondition prevents what is known of it.
func blame(verdict *Method, need infer.Need) {
	for i := range verdict.Obligations {
		o, always, isBug := &verdict.Obligations[i], false, false
		for site, isAlways := range need.Bugs {
			if isAbout(*o, site) {
				always, isBug = isAlways && (always || !isBug), true
			}
		}
		switch {
		case o.Status != Refuted:
		case always:
			o.Details = append(o.Details, "this looks like a bug: no run was found that gets here and does not fail")
		case isBug:
			o.Details = append(o.Details, "this looks like a bug: no simple precondition prevents it")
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

// explainNeed lets one obligation speak for all that the precondition mends: the first that is refuted, if any is.
func explainNeed(m *Method, home string) {
	first := slices.IndexFunc(m.Obligations, func(o Obligation) bool { return o.Status == Refuted })
	if first < 0 {
		first = slices.IndexFunc(m.Obligations, func(o Obligation) bool { return o.Status != Proved })
	}
	speaker := &m.Obligations[first]
	speaker.Echo, speaker.Related = false, nil
	say := func(format string, args ...any) {
		speaker.Details = append(speaker.Details, fmt.Sprintf(format, args...))
	}
	say("a precondition may be missing: `%s` is proved safe if %s", m.Name, conjunction(m.Requires.Clauses))
	for _, caveat := range m.Requires.Caveats {
		say("that proof %s", caveat)
	}
	if m.Requires.IsMet {
		say("it is private, and all its callers meet that")
	}
	for _, c := range m.Requires.Callers {
		if c.Path == home {
			speaker.Related = append(speaker.Related, Note{Span: c.Span, Message: c.Message})
		} else {
			say("%s:%d, %s", filepath.Base(c.Path), c.Line, c.Message)
		}
	}
	for i, o := range m.Obligations {
		if i == first || o.Status == Proved {
			continue
		}
		if m.Obligations[i].Echo = true; m.IsError(o) {
			speaker.Related = append(speaker.Related, Note{Span: o.Span, Message: "it also prevents: " + o.Message})
		}
	}
}
