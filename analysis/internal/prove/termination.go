package prove

import (
	"context"
	"slices"
	"strings"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/report"
	"loopscope/analysis/internal/translate"
	"loopscope/rules"
	"loopscope/rules/term"
)

// A proof assumes each obligation once it has passed it. So a variant shows that a loop ends only if all that was
// assumed on the way is true, or else the run has crashed.

// Premises lists the obligations on which the proof of a loop's variant rests. It is false if the proof has not come
// to the loop.
func (t *Task) Premises(loop ast.Span) (premises []*rules.Obligation, reached bool) {
	start, end := -1, 0
	for _, use := range t.Proof.Loops {
		if use.Loop.Span == loop {
			start = max(start, use.First)
		}
	}
	for _, use := range t.Proof.Loops {
		if use.First <= start { // those around it too
			end = max(end, use.Last)
		}
	}
	if t.assumesOwnContract() {
		end = len(t.Proof.Obligations)
	}
	return t.assumedAmong(t.Proof.Obligations[:end]), start >= 0
}

// IsCertain reports whether an obligation holds on each run that gets to it, whatever else has failed.
func (t *Task) IsCertain(o *rules.Obligation) bool {
	earlier := t.Proof.Obligations
	if o.Heads == nil && !t.assumesOwnContract() {
		earlier = earlier[:slices.Index(earlier, o)]
	}
	return !t.isOpen(o) && !slices.ContainsFunc(t.assumedAmong(earlier), t.isOpen)
}

func (t *Task) assumesOwnContract() bool { return !t.IsPlain() && t.Index.Summary(t.Method).Recursive }

// assumedAmong lists the obligations that the proof takes to have held, though a run may go on where they fail.
func (t *Task) assumedAmong(obligations []*rules.Obligation) (premises []*rules.Obligation) {
	survivesCrashes := t.hasTry(func(try *rules.Try) bool { return try.Finally != nil })
	for _, o := range obligations {
		isAssumed := o.Clause == 0 || o.Site.Kind != rules.VariantBounded && o.Site.Kind != rules.VariantDecreases
		if isAssumed && !o.Goal.IsTrue() && (survivesCrashes || !o.Site.Throws) {
			premises = append(premises, o)
		}
	}
	return premises
}

// Doubts tells the obligations that a proof can do without, if it also does without all that is promised or given after
// them: where one fails, the run still takes the steps of the model. It is nil if the method may catch what they throw.
func (t *Task) Doubts() func(*rules.Obligation) bool {
	if t.hasTry(func(*rules.Try) bool { return true }) {
		return nil
	}
	return func(o *rules.Obligation) bool {
		switch site := o.Site; site.Kind {
		case rules.InvariantInitial, rules.InvariantPreserved, rules.Assertion:
			return true
		case rules.Precondition: // the library throws for a null, or takes it like any other value
			return site.Fatal && !site.Throws && strings.HasSuffix(site.Text, " != null")
		}
		return false
	}
}

func (t *Task) hasTry(test func(*rules.Try) bool) (found bool) {
	rules.Inspect(t.Program.Method.Body, func(s rules.Statement) {
		try, isTry := s.(*rules.Try)
		found = found || isTry && test(try)
	})
	return found
}

func (t *Task) isOpen(o *rules.Obligation) bool {
	return slices.ContainsFunc(t.Failed, func(f *Failure) bool { return f.Site == o.Site })
}

// Stands reports whether the proof has come to a loop, and has assumed nothing on the way that is not proved.
func (t *Task) Stands(loop ast.Span) bool {
	if t.Proof == nil {
		return false
	}
	if len(t.Failed) == 0 {
		return slices.ContainsFunc(t.Proof.Loops, func(use rules.LoopUse) bool { return use.Loop.Span == loop })
	}
	premises, reached := t.Premises(loop)
	return reached && !slices.ContainsFunc(premises, t.isOpen)
}

// noteEnding says of a loop what the proof itself shows: that it goes round only finitely often.
func (t *Task) noteEnding(l *report.Loop) {
	if !t.Stands(l.Span) {
		return
	}
	var variant, reason string
	for _, use := range t.Proof.Loops {
		if use.Loop.Span != l.Span {
			continue
		}
		switch proved := t.provedVariant(use.Loop); {
		case proved != "":
			variant, reason = proved, ByVariant
		case use.Rule == use.Loop.Kind.UnwindRule():
			reason = "by complete unwinding"
		case runsOverElements(use.Loop):
			reason = ByCounting
		default:
			return
		}
	}
	l.Termination, l.Variant, l.Reason = report.Ends, variant, reason
}

// Why a loop ends.
const (
	ByVariant  = "by its variant"
	ByCounting = "by counting"
)

// provedVariant is the text of the first variant of a loop, or empty unless it is proved.
func (t *Task) provedVariant(l *rules.Loop) (text string) {
	for i, m := range l.Variant {
		if m.Apart && i > 0 {
			break
		}
		if slices.ContainsFunc(t.Failed, func(f *Failure) bool { return f.Site.Span.Start == m.Site.Span.Start }) {
			return ""
		}
		if text != "" {
			text += ", "
		}
		text += m.Site.Text
	}
	return text
}

// runsOverElements reports whether an enhanced for counts up to a size, which its implicit invariants hold fixed.
func runsOverElements(l *rules.Loop) bool {
	guard := l.Guard.Value
	return l.Kind == rules.ForEach && len(l.Guard.Steps) == 0 && guard.Op == term.OpLt && guard.Args[0] == l.Count
}

// Beside is a new task for a proof or a search beside the verdict's. In it integers wrap where the verdict has not
// shown that they cannot.
func (t *Task) Beside() *Task {
	settings := t.Settings
	mayHideOverflow := func(f *Failure) bool { return f.Site.Kind == rules.Overflow || t.IsPlain() && !f.Site.Throws }
	if slices.ContainsFunc(t.Failed, mayHideOverflow) {
		settings.Arithmetic = translate.Wrapping
	}
	beside := NewTask(t.Decider, settings, t.Index, t.Method, t.Line)
	beside.Requires, beside.Kept = t.Requires, t.Kept
	return beside
}

// Sketch applies the rules to the method without the clauses that cannot be read, and reports whether that was done.
func (t *Task) Sketch(ctx context.Context) bool {
	return t.translateWhatCanBeRead(ctx) == nil && t.Execute(ctx, false) == nil
}
