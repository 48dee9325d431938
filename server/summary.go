package server

import (
	"fmt"
	"strings"

	"loopscope/analysis"
)

// summary counts files, their methods by status, and the errors in them.
type summary struct {
	Files       int      `json:"files"`
	Proved      int      `json:"proved"`
	WithCaveats int      `json:"withCaveats,omitzero"` // of the proved ones
	Failed      int      `json:"failed"`
	Unknown     int      `json:"unknown"`
	Unsupported int      `json:"unsupported"`
	Errors      int      `json:"errors"`
	Unchecked   []string `json:"unchecked"` // why, for each file or folder
	Cancelled   bool     `json:"cancelled"`
	Message     string   `json:"message"`
}

func (t *summary) add(report *analysis.Report) {
	t.Files++
	counters := map[analysis.Status]*int{
		analysis.Proved: &t.Proved, analysis.Failed: &t.Failed, analysis.Unknown: &t.Unknown, analysis.Unsupported: &t.Unsupported,
	}
	for _, method := range report.Methods {
		if counter := counters[method.Shown()]; counter != nil {
			*counter++
		}
		if method.HasCaveats() {
			t.WithCaveats++
		}
	}
	for _, problem := range report.Errors {
		if !problem.Quiet {
			t.Errors++
		}
	}
}

func (t *summary) String() string {
	parts := []string{counted(t.Proved, "method") + " proved"}
	if t.WithCaveats > 0 {
		parts[0] += fmt.Sprintf(" (%d with caveats)", t.WithCaveats)
	}
	add := func(n int, text string) {
		if n > 0 {
			parts = append(parts, text)
		}
	}
	add(t.Failed, fmt.Sprint(t.Failed, " failed"))
	add(t.Unknown, fmt.Sprint(t.Unknown, " unknown"))
	add(t.Unsupported, fmt.Sprint(t.Unsupported, " unsupported"))
	add(t.Errors, counted(t.Errors, "error"))
	add(len(t.Unchecked), counted(len(t.Unchecked), "path")+" not checked")
	text := counted(t.Files, "file") + ": " + strings.Join(parts, ", ")
	if t.Cancelled {
		return "cancelled after " + text
	}
	return text
}
