package prove

import (
	"fmt"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/report"
	"loopscope/analysis/internal/solver"
	"loopscope/rules"
)

// userHead is the nearest loop in the method's own text whose invariant the failure depends on, or nil.
func (f *Failure) userHead() *rules.Head {
	head := f.Heads
	for head != nil && head.Loop.Span == (ast.Span{}) {
		head = head.Before
	}
	return head
}

// cause names what a failure has in common with others that one change would mend, or is empty.
func (f *Failure) cause() string {
	head := f.userHead()
	switch {
	case f.Run == nil && f.Reply.Outcome == solver.Faulty:
		return f.Reply.Cause
	case f.setAside && f.Status() == report.Unknown:
		return errFailureTime.Error()
	case f.Status() != report.Unproved || head == nil || f.Site.Kind == rules.InvariantInitial || f.Site.Kind == rules.InvariantPreserved:
	case len(head.Loop.Invariants) == 0 || len(unconstrained(head.Loop)) > 0:
		return fmt.Sprint("the invariant at ", head.Loop.Span)
	}
	return ""
}

// foldEchoes lets the first failure with a cause speak for the others.
func (t *Task) foldEchoes(of func(*Failure) *report.Obligation) {
	first := map[string]*report.Obligation{}
	for _, f := range t.Failed {
		cause, o := f.cause(), of(f)
		if t.IsPlain() {
			cause = t.plainCause(f)
		}
		switch speaker := first[cause]; {
		case cause == "" || speaker == o:
		case speaker == nil:
			first[cause] = o
		default:
			o.Echo = true
			if o.Status == report.Unproved {
				speaker.Related = append(speaker.Related, report.Note{Span: o.Span, Message: "for the same reason: " + o.Message})
			}
		}
	}
}
