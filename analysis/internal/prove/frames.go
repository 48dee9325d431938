package prove

import (
	"fmt"
	"slices"
	"strings"

	"loopscope/analysis/internal/report"
	"loopscope/rules"
	"loopscope/rules/term"
)

// blameFrames lets a loop's broken frame speak first. The proof has forgotten the wrong cells at that loop's head, so
// what else it cannot show from there on says nothing of the invariant.
func (t *Task) blameFrames(obligationOf func(*Failure) *report.Obligation) {
	for _, broken := range t.Failed {
		loop := broken.framedLoop()
		if loop == nil || broken.Status() == report.Unknown || broken.gap != nil {
			continue
		}
		speaker := obligationOf(broken)
		if moving := movingParts(loop); len(moving) > 0 {
			speaker.Details = append(speaker.Details, "a loop's frame is read once, before the first iteration, "+
				"so it does not move with "+strings.Join(moving, ", "))
		}
		for _, f := range t.Failed {
			if o := obligationOf(f); broken.Run != nil && f.Run == nil && f.gap == nil && f.restsOn(loop) && !o.Echo {
				first := fmt.Sprintf("the frame `%s` is broken on line %d: mend that first",
					broken.Site.Note, t.Line(broken.Site.Span.Start))
				o.Details, o.Echo = slices.Insert(o.Details, 0, first), true
				speaker.Related = append(speaker.Related, report.Note{Span: o.Span, Message: "then see: " + o.Message})
			}
		}
	}
}

// framedLoop is the loop whose frame the obligation checks, or nil.
func (f *Failure) framedLoop() *rules.Loop {
	for head := f.Heads; head != nil && f.Site.Kind == rules.FrameCondition; head = head.Before {
		if frame := head.Loop.Frame; frame != nil && frame.Text == f.Site.Note {
			return head.Loop
		}
	}
	return nil
}

func (f *Failure) restsOn(loop *rules.Loop) bool {
	head := f.Heads
	for head != nil && head.Loop.Span != loop.Span {
		head = head.Before
	}
	return head != nil
}

// movingParts names the variables that a loop changes, and that select cells in its frame.
func movingParts(loop *rules.Loop) (names []string) {
	for _, v := range rules.EffectsOf(loop).Variables {
		mentions := func(part *term.Term) bool {
			return part != nil && term.Any(part, func(t *term.Term) bool { return t.Decl == v.Decl })
		}
		selects := func(l rules.Location) bool { return mentions(l.Object) || mentions(l.From) || mentions(l.To) }
		if !v.Decl.OnHeap() && slices.ContainsFunc(loop.Frame.Locations, selects) {
			names = append(names, "`"+v.Decl.Display+"`")
		}
	}
	return names
}
