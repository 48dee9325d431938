package server

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"loopscope/analysis"
)

type loopHover struct {
	markup
	view *snapshot
	loop *analysis.Loop
	analysis.LoopVerdict
}

func (h loopHover) paragraphs() []string {
	return slices.Concat([]string{h.heading(), h.specification()}, h.termination(), h.verdicts())
}

func (h loopHover) termination() []string {
	l := h.Treated
	switch l.Termination {
	case analysis.Ends:
		answer := h.strong("It ends") + ", " + l.Reason
		if l.Variant != "" {
			answer += ": " + h.code(l.Variant)
		}
		if len(l.Awaited) > 0 {
			answer += ", if each call of " + h.codeList(l.Awaited) + " returns"
		}
		return []string{answer + "."}
	case analysis.Never:
		return []string{h.strong("It never ends") + " " + h.prose(l.Reason) + "."}
	case analysis.NotShown:
		return []string{strings.TrimSuffix(h.strong("Termination is not shown")+": "+l.Reason, ": ") + "."}
	}
	return nil
}

// terminationTitle is the answer in a loop's lens.
func terminationTitle(l analysis.LoopReport) string {
	const longest = 30
	switch {
	case l.Termination == analysis.Never:
		return "∞ never ends"
	case l.Termination == analysis.NotShown:
		return "? termination not shown"
	case len(l.Awaited) > 0:
		return "ends if its calls return"
	case l.Variant == "" || len(l.Variant) > longest:
		return "ends"
	}
	return "ends: " + l.Variant
}

func (h loopHover) heading() string {
	heading := h.strong("Loop rule") + " " + h.code(h.loop.Rule)
	if applied := cmp.Or(h.Treated.Rule, h.loop.Rule); applied != h.loop.Rule {
		return heading + "; this proof used " + h.code(applied) + " instead"
	}
	return heading + "; unwinds by " + h.code(h.loop.UnwindRule)
}

func (h loopHover) specification() string {
	var lines []string
	for _, invariant := range h.loop.Invariants {
		lines = append(lines, "- Invariant: "+h.code(invariant))
	}
	for _, clause := range h.loop.Contract {
		lines = append(lines, "- Contract: "+h.code(clause))
	}
	if len(h.loop.Contract) > 0 {
		return strings.Join(append(lines, "- Variant: "+cmp.Or(h.codeList(h.loop.Variant), "none written")), "\n")
	}
	for _, clause := range h.Treated.Inferred {
		lines = append(lines, "- Inferred: "+h.code(clause))
	}
	if len(lines) == 0 {
		lines = append(lines, "- Invariant: none written")
	}
	return strings.Join(append(lines,
		"- Frame: "+h.frame(),
		"- Variant: "+cmp.Or(h.codeList(h.loop.Variant), "none written"),
	), "\n")
}

func (h loopHover) frame() string {
	if len(h.loop.Frame) > 0 {
		return h.codeList(h.loop.Frame)
	}
	changes := h.view.changes(h.loop, h.Treated)
	if len(changes) == 0 {
		return "none written"
	}
	return h.codeList(changes) + " (worked out)"
}

func (h loopHover) verdicts() []string {
	switch {
	case h.view.excluded:
		return []string{"Not verified: " + h.code(analysis.ProjectFile) + " excludes this file."}
	case h.Method == nil:
		return []string{"Not verified."}
	case h.Method.Status == analysis.Skipped:
		return []string{"Not verified: " + h.code(h.Method.Name) + " is skipped."}
	case h.Method.Status == analysis.Pending && h.view.noSolver:
		return []string{"Not verified: there is no solver."}
	case h.Method.Status == analysis.Pending:
		return []string{"Verifying…"}
	}
	paragraphs := []string{h.methodHeading(h.Method, h.Method.Status)}
	var lines []string
	for _, i := range h.Treated.Obligations {
		lines = append(lines, h.obligation(h.Method.Obligations[i]))
	}
	for _, o := range h.Method.Obligations {
		if len(h.Treated.Obligations) == 0 && (o.Status == analysis.Unsupported || o.Status == analysis.Unknown) {
			lines = append(lines, "- "+h.prose(o.Message))
		}
	}
	for _, problem := range h.Method.Errors {
		lines = append(lines, fmt.Sprintf("- Line %d: %s", h.view.mapper.Position(problem.Span.Start).Line+1, h.prose(problem.Message)))
	}
	if h.Method.Plain {
		lines = slices.Concat(lines, h.premises(h.view.assistant.Premises(h.Method)), h.missing(h.Method))
	}
	if lines = append(lines, h.caveats(h.Method)...); len(lines) > 0 {
		paragraphs = append(paragraphs, strings.Join(lines, "\n"))
	}
	return paragraphs
}

func (h loopHover) obligation(o analysis.Obligation) string {
	status := "✗ " + h.strong(string(o.Status))
	switch {
	case o.Status == analysis.Proved:
		status = "✓ " + string(o.Status)
	case !h.Method.IsError(o):
		status = "? " + string(o.Status)
	}
	return strings.TrimSpace(fmt.Sprintf("- %s: %s %s", status, o.Kind, h.code(o.Text)))
}
