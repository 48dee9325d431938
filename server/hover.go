package server

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"go.lsp.dev/protocol"

	"loopscope/analysis"
)

type hoverParams struct {
	documentParams
	Position *protocol.Position
}

func (s *server) hover(_ context.Context, view *snapshot, params hoverParams) (any, error) {
	if params.Position == nil {
		return nil, invalidParams("the parameters hold no position")
	}
	if view == nil {
		return nil, nil
	}
	loop := view.loopAt(*params.Position)
	if loop == nil {
		return nil, nil
	}
	h := loopHover{markup: markup{s.client.markdown}, view: view, loop: loop}
	h.method, h.treated = verdictOn(view.verdicts(), loop)
	hover := &protocol.Hover{Contents: h.content(slices.Concat([]string{h.heading(), h.specification()}, h.verdicts()))}
	if offset := view.mapper.Offset(*params.Position); loop.Keyword.Start <= offset && offset <= loop.Keyword.End {
		hover.Range = new(view.rangeOf(loop.Keyword))
	}
	return hover, nil
}

// verdictOn finds the method that holds a loop, if any, and how the proof treated the loop.
func verdictOn(report *analysis.Report, loop *analysis.Loop) (holder *analysis.Method, treated analysis.LoopReport) {
	for _, method := range report.Methods {
		if i := slices.IndexFunc(method.Loops, func(l analysis.LoopReport) bool { return l.Span == loop.Span }); i >= 0 {
			return method, method.Loops[i]
		}
		if method.Span.Start <= loop.Span.Start && loop.Span.End <= method.Span.End {
			holder = method
		}
	}
	return holder, treated
}

type loopHover struct {
	markup
	view    *snapshot
	loop    *analysis.Loop
	method  *analysis.Method    // nil outside methods
	treated analysis.LoopReport // zero if no proof has reached the loop
}

func (h loopHover) heading() string {
	heading := h.strong("Loop rule") + " " + h.code(h.loop.Rule)
	if applied := cmp.Or(h.treated.Rule, h.loop.Rule); applied != h.loop.Rule {
		return heading + "; this proof used " + h.code(applied) + " instead"
	}
	return heading + "; unwinds by " + h.code(h.loop.UnwindRule)
}

func (h loopHover) specification() string {
	var lines []string
	for _, invariant := range h.loop.Invariants {
		lines = append(lines, "- Invariant: "+h.code(invariant))
	}
	if len(lines) == 0 {
		lines = append(lines, "- Invariant: none written")
	}
	return strings.Join(append(lines,
		"- Frame: "+h.frame(),
		"- Variant: "+cmp.Or(h.codeList(h.loop.Variant, ", "), "none written"),
	), "\n")
}

func (h loopHover) frame() string {
	if len(h.loop.Frame) > 0 {
		return h.codeList(h.loop.Frame, ", ")
	}
	changes := h.treated.Frame
	if changes == nil {
		changes = h.loop.Changes(h.view.settings)
	}
	if len(changes) == 0 {
		return "none written"
	}
	return h.codeList(changes, ", ") + " (worked out)"
}

func (h loopHover) verdicts() []string {
	switch {
	case h.method == nil:
		return []string{"Not verified."}
	case h.method.Status == analysis.Skipped:
		return []string{"Not verified: " + h.code(h.method.Name) + " is skipped."}
	case h.method.Status == analysis.Pending && h.view.noSolver:
		return []string{"Not verified: there is no solver."}
	case h.method.Status == analysis.Pending:
		return []string{"Verifying…"}
	}
	paragraphs := []string{h.strong("Method") + " " + h.code(h.method.Name) + ": " + string(h.method.Status)}
	var lines []string
	for _, i := range h.treated.Obligations {
		lines = append(lines, h.obligation(h.method.Obligations[i]))
	}
	for _, o := range h.method.Obligations {
		if len(h.treated.Obligations) == 0 && (o.Status == analysis.Unsupported || o.Status == analysis.Unknown) {
			lines = append(lines, "- "+h.prose(o.Message))
		}
	}
	for _, problem := range h.method.Errors {
		lines = append(lines, fmt.Sprintf("- Line %d: %s", h.view.mapper.Position(problem.Span.Start).Line+1, h.prose(problem.Message)))
	}
	for _, caveat := range h.method.Caveats {
		lines = append(lines, "- Caveat: "+h.prose(caveat))
	}
	if len(lines) > 0 {
		paragraphs = append(paragraphs, strings.Join(lines, "\n"))
	}
	return paragraphs
}

func (h loopHover) obligation(o analysis.Obligation) string {
	status := "✗ " + h.strong(string(o.Status))
	switch o.Status {
	case analysis.Proved:
		status = "✓ " + string(o.Status)
	case analysis.Pending, analysis.Unknown, analysis.Unsupported:
		status = "? " + string(o.Status)
	}
	return strings.TrimSpace(fmt.Sprintf("- %s: %s %s", status, o.Kind, h.code(o.Text)))
}
