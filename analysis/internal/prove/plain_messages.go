package prove

import (
	"fmt"
	"path/filepath"
	"slices"

	"loopscope/analysis/internal/objects"
	"loopscope/analysis/internal/report"
	"loopscope/analysis/internal/source"
	"loopscope/analysis/internal/translate"
	"loopscope/rules"
	"loopscope/rules/term"
)

// The reader of these messages may never have written an annotation.

// explainPlainDoubt says why an obligation of a plain method is open, though no run violates it.
func (t *Task) explainPlainDoubt(f *Failure, o *report.Obligation) {
	o.Message = "could not show that " + claim(f.Site)
	why := "it depends on more than is known of the inputs and of the methods that are called"
	switch call, head := t.forgettingCall(f), f.userHead(); {
	case f.setAside:
		why = errFailureTime.Error()
	case f.Status() == report.Unknown && f.Reply.Cause != "":
		why = f.Reply.Cause
	case f.Status() == report.Unknown:
		why = "the solver gave up"
	case call != nil:
		why = fmt.Sprintf("nothing is known of what the call on line %d changes", t.Line(call.Site.Span.Start))
	case f.Site.Kind == rules.Overflow:
		why = "that may take very large values, or very many iterations"
	case head != nil:
		why = fmt.Sprintf("too little was worked out about the loop on line %d", t.Line(head.Loop.Span.Start))
	}
	o.Details = []string{"no run that fails here was found, so this may well be safe", why}
}

// forgettingCall is the last call that has made us forget what the goal reads, or nil.
func (t *Task) forgettingCall(f *Failure) *rules.Unframed {
	for _, call := range slices.Backward(t.Proof.Unframed) {
		forgotten := func(part *term.Term) bool {
			return slices.ContainsFunc(call.Symbols, func(symbol *term.Term) bool { return symbol.Decl == part.Decl })
		}
		if call.Site.Span != t.Method.NameSpan && term.Any(f.Goal, forgotten) {
			return &call
		}
	}
	return nil
}

// nameCallee says where a failure is that is reported at a call.
func (t *Task) nameCallee(f *Failure, o *report.Obligation) {
	origin, isInside := f.Site.Origin.(translate.SiteOrigin)
	if !isInside || origin.Callee != nil {
		return
	}
	file := origin.Method.Scope.File
	line := source.LinesOf(file.Text).Of(origin.Span.Start)
	if file != t.Index.Home() {
		o.Message += fmt.Sprintf(", in %s at %s:%d", objects.Name(origin.Method), filepath.Base(file.Path), line)
		return
	}
	o.Message += fmt.Sprintf(", in `%s` on line %d", origin.Method.Name, line)
}

// plainCause is the same for all the doubts that one hint can speak for.
func (t *Task) plainCause(f *Failure) string {
	switch call, head := t.forgettingCall(f), f.userHead(); {
	case f.Run != nil:
		return ""
	case t.isRefuted() || f.Status() != report.Unproved:
		return "what is left"
	case call != nil:
		return fmt.Sprint("the call at ", call.Site.Span)
	case head != nil:
		return fmt.Sprint("the loop at ", head.Loop.Span)
	}
	return "the inputs"
}
