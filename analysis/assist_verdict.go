package analysis

import (
	"slices"
	"strings"
	"unicode"

	"loopscope/analysis/internal/ast"
	"loopscope/rules"
)

// LoopVerdict is what a report says of one loop.
type LoopVerdict struct {
	Status  Status     // as of a method
	Method  *Method    // nil outside methods
	Treated LoopReport // without a rule if no proof has reached the loop
}

// VerdictOn sums up the obligations that arose in a loop.
func (r *Report) VerdictOn(loop *Loop) LoopVerdict {
	v := LoopVerdict{Status: Skipped}
	reached := false
	for _, m := range r.Methods {
		// A method may also have run the loop as part of a call, for its own arguments only.
		holds := ast.Within(loop.Span, m.Span)
		if i := slices.IndexFunc(m.Loops, func(l LoopReport) bool { return l.Span == loop.Span }); i >= 0 && (holds || v.Method == nil) {
			v.Method, v.Treated, reached = m, m.Loops[i], m.Loops[i].Rule != ""
		} else if holds {
			v.Method, v.Treated, reached = m, LoopReport{}, false
		}
	}
	switch {
	case v.Method == nil:
	case !reached && v.Method.Status == Failed && len(v.Method.Errors) == 0:
		v.Status = Unknown
	case !reached || v.Method.Status == Pending || len(v.Method.Errors) > 0:
		v.Status = v.Method.Shown()
	default:
		v.Status = worstOf(v.Method, v.Treated.Obligations)
	}
	return v
}

func worstOf(m *Method, obligations []int) Status {
	has := func(status Status) bool {
		return slices.ContainsFunc(obligations, func(i int) bool { return m.Obligations[i].Status == status })
	}
	if slices.ContainsFunc(obligations, func(i int) bool { return m.IsError(m.Obligations[i]) }) {
		return Failed
	} else if has(Refuted) || has(Unproved) {
		return Unknown
	}
	for _, status := range []Status{Unsupported, Unknown, Pending} {
		if has(status) {
			return status
		}
	}
	return Proved
}

// InHead reports whether an offset that is in the loop lies outside its body.
func (l *Loop) InHead(offset int) bool {
	body := l.syntax.Body
	start := body.Span.Start
	if body.Kind == ast.Block && !body.Bare {
		start += len("{")
	}
	return offset < start || l.syntax.Form == rules.Do && offset >= body.Span.End
}

// MethodHeadAt is the contract and header of the method with code at an offset.
func (f *File) MethodHeadAt(offset int) (head Span, found bool) {
	m, err := f.methodAt(offset)
	if err != nil {
		return head, false
	}
	return Span{Start: m.decl.Span.Start, End: m.decl.BodySpan.Start + len("{")}, true
}

// LoopStatus is a loop's keyword with its status.
type LoopStatus struct {
	Keyword Span
	Status  Status
}

// LoopStatuses lists the loops in a method's text. A proved method's need no parsing, which keeps a large file quick.
func (f *File) LoopStatuses(m *Method) (loops []LoopStatus) {
	if m.Status != Proved {
		for _, loop := range f.loopsIn(func(s Span) bool { return ast.Within(m.Span, s) }) {
			if ast.Within(loop.Span, m.Span) {
				loops = append(loops, LoopStatus{loop.Keyword, (&Report{Methods: []*Method{m}}).VerdictOn(loop).Status})
			}
		}
		return loops
	}
	for _, loop := range m.Loops {
		if rest := f.text[loop.Span.Start:loop.Span.End]; ast.Within(loop.Span, m.Span) {
			loops = append(loops, LoopStatus{Span{Start: loop.Span.Start, End: loop.Span.End - len(strings.TrimLeftFunc(rest, unicode.IsLetter))}, Proved})
		}
	}
	slices.SortFunc(loops, func(a, b LoopStatus) int { return a.Keyword.Start - b.Keyword.Start })
	return loops
}
