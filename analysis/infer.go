package analysis

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"
	"time"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/infer"
	"loopscope/analysis/internal/prove"
	"loopscope/analysis/internal/termination"
)

// DefaultBudget is the time that inference may take for a method.
const DefaultBudget = 10 * time.Second

// Inference is what can be added to a method's loops, or mended in their annotations.
type Inference struct {
	Edits   []Fix   // they insert proved clauses, and replace or remove false ones; there may be none
	Method  *Method // the verdict with them
	Message string  // what was achieved, and what remains
}

// Infer looks for invariants and variants for the loops of the method at an offset.
func (p *Prover) Infer(ctx context.Context, f *File, offset int, s Settings, budget time.Duration) (inference *Inference, err error) {
	defer recoverAs(&err)
	task, err := p.taskAt(f, offset, s)
	if err != nil {
		return nil, err
	}
	if inference, err = p.inferFor(ctx, f, offset, s, budget, task); err != nil || !task.IsPlain() {
		return inference, err
	}
	return p.keepingHost(ctx, f, offset, s, task, inference), ctx.Err()
}

func (p *Prover) inferFor(
	ctx context.Context, f *File, offset int, s Settings, budget time.Duration, task *prove.Task,
) (inference *Inference, err error) {
	if task.IsPlain() {
		var isKept bool
		if inference, isKept = p.writeInferred(ctx, f, s, task); isKept {
			return inference, ctx.Err()
		}
		s.All, s.Asked = false, nil // with its clauses, the method will not be plain
		if task, err = p.taskAt(f, offset, s); err != nil {
			return nil, err
		}
	}
	result := infer.Method(ctx, task, budget)
	if result.Verdict = termination.Decide(ctx, task, result.Verdict, nil); ctx.Err() != nil {
		return nil, ctx.Err()
	}
	if inference != nil && result.Verdict.Status != Proved { // a proof is not given up for some clauses
		return inference, nil
	}
	return &Inference{result.Edits, result.Verdict, f.describe(result) + f.describeFaults(result)}, nil
}

// MethodsWithLoops lists an offset in each method or lambda that has a loop of its own and is verified.
func (f *File) MethodsWithLoops(s Settings) (offsets []int) {
	c := freshCheck(f, s)
	addNested := func(m member, outerVerified bool) {
		for _, nested := range m.nested(c.program) {
			body, _ := nested.Body()
			switch loops := ast.OwnLoops(body); {
			case len(loops) == 0 || !s.All && !isNestedVerified(c.program, nested, outerVerified):
			case nested.Class.IsFunction():
				offsets = append(offsets, loops[0].Span.Start)
			default:
				offsets = append(offsets, nested.NameSpan.Start)
			}
		}
	}
	for i, m := range c.members {
		verified := c.methods[i].Status == Pending
		if body, _ := m.decl.Body(); verified && len(ast.OwnLoops(body)) > 0 {
			offsets = append(offsets, m.decl.NameSpan.Start)
		}
		addNested(m, verified)
	}
	for _, class := range f.syntax().All() {
		addNested(member{class: class}, false)
	}
	slices.Sort(offsets)
	return offsets
}

func (f *File) describe(result infer.Result) string {
	m := result.Verdict
	name := "`" + m.Name + "`"
	at := func(span Span, message string) string {
		return fmt.Sprintf("line %d: %s", f.lines().Of(span.Start), message)
	}
	if len(result.Faults) > 0 && len(result.Edits) == 0 {
		return name + " could not be mended"
	}
	var remains []string
	for _, o := range m.Obligations {
		if o.Status == Refuted {
			return name + " is refuted, so no invariant can help: " + at(o.Span, o.Message+"; it "+o.Details[0])
		} else if o.Status != Proved {
			remains = append(remains, at(o.Span, o.Message))
		}
	}
	for _, e := range m.Errors {
		remains = append(remains, at(e.Span, e.Message))
	}
	const mostListed = 3
	if len(remains) > mostListed {
		remains = append(remains[:mostListed], fmt.Sprintf("and %d more", len(remains)-mostListed))
	}
	switch {
	case m.Status == Proved && len(result.Edits) == 0:
		return name + " is proved already"
	case m.Status == Proved:
		return name + " is now proved"
	case len(result.Edits) == 0:
		return "no useful invariant was found for " + name + "; what remains: " + strings.Join(remains, "; ")
	}
	return name + " has gained proved clauses, but is not proved; what remains: " + strings.Join(remains, "; ")
}

// describeFaults says what became of each written clause that is false.
func (f *File) describeFaults(result infer.Result) (text string) {
	for _, fault := range result.Faults {
		kind, outcome := "invariant", "is removed"
		if fault.IsVariant {
			kind = "variant"
		}
		if fault.Replacement != "" {
			outcome = "is replaced by `" + fault.Replacement + "`"
		} else if len(result.Edits) == 0 {
			outcome = "is left as it is"
		}
		line := f.lines().Of(fault.Span.Start)
		text += fmt.Sprintf("; line %d: the %s `%s` fails on a real run, and %s", line, kind, fault.Text, outcome)
	}
	return text
}

// LoopClauseAt tells whether an offset is in a loop's "invariant" or its "variant". Otherwise it is empty.
func (f *File) LoopClauseAt(offset int) (kind string) {
	kinds := map[string]string{"loop_invariant": "invariant", "decreases": "variant"}
	visitor := ast.Visitor{Stmt: func(s *ast.Stmt) bool {
		for _, c := range s.Clauses {
			if s.Kind == ast.Loop && ast.Touches(c.Span, offset) {
				kind = kinds[c.Keyword]
			}
		}
		return true
	}}
	for _, class := range f.syntax().Classes {
		if ast.Touches(class.Span, offset) {
			visitor.WalkClass(class)
		}
	}
	return kind
}

// Edited is the file's text with edits that do not overlap.
func (f *File) Edited(edits []Fix) string {
	var b strings.Builder
	at := 0
	for _, edit := range slices.SortedStableFunc(slices.Values(edits), func(a, b Fix) int { return cmp.Compare(a.Span.Start, b.Span.Start) }) {
		b.WriteString(f.text[at:edit.Span.Start] + edit.Text)
		at = edit.Span.End
	}
	return b.String() + f.text[at:]
}
