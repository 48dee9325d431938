package main

import (
	"cmp"
	"slices"

	"loopscope/analysis"
)

// finding is an error, a warning, an obligation that is not proved, or a caveat. The last two have a status.
type finding struct {
	analysis.Obligation
	level string // "error", "warning" or "note"
}

func findingsOf(r *analysis.Report) (findings []finding) {
	add := func(problems []analysis.Problem, level string) {
		for _, p := range problems {
			findings = append(findings, finding{analysis.Obligation{Kind: p.Code, Span: p.Span, Message: p.Message}, level})
		}
	}
	add(r.Errors, "error")
	add(r.Warnings, "warning")
	for _, m := range r.Methods {
		for _, o := range m.Obligations {
			switch {
			case o.Echo || o.Status == analysis.Proved:
			case m.IsError(o):
				findings = append(findings, finding{o, "error"})
			case m.Plain:
				findings = append(findings, finding{o, "note"})
			default:
				findings = append(findings, finding{o, "warning"})
			}
		}
	}
	slices.SortStableFunc(findings, func(a, b finding) int { return cmp.Compare(a.Span.Start, b.Span.Start) })
	return findings
}
