package server

import (
	"fmt"
	"strings"
	"text/tabwriter"

	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"loopscope/analysis"
)

// severities holds the statuses that are marked in the text.
var severities = map[analysis.Status]protocol.DiagnosticSeverity{
	analysis.Refuted:     protocol.DiagnosticSeverityError,
	analysis.Unproved:    protocol.DiagnosticSeverityError,
	analysis.Unknown:     protocol.DiagnosticSeverityWarning,
	analysis.Unsupported: protocol.DiagnosticSeverityWarning,
}

func isMarked(o analysis.Obligation) bool { return severities[o.Status] != 0 && !o.Echo }

// severityOf makes a hint of all in a plain method that is not a real failure.
func severityOf(method *analysis.Method, o analysis.Obligation) protocol.DiagnosticSeverity {
	if method.Plain && !method.IsError(o) {
		return protocol.DiagnosticSeverityHint
	}
	return severities[o.Status]
}

func (s *server) diagnostics(view *snapshot) (all []protocol.Diagnostic) {
	for _, p := range shownProblems(view.report) {
		all = append(all, p.diagnostic(view))
	}
	for _, method := range view.report.Methods {
		for _, o := range method.Obligations {
			if isMarked(o) {
				all = append(all, s.obligationDiagnostic(view, method, o))
			}
		}
		if view.settings.Strict && method.HasCaveats() {
			all = append(all, caveatDiagnostics(view, method)...)
		}
	}
	return all
}

func caveatDiagnostics(view *snapshot, method *analysis.Method) (all []protocol.Diagnostic) {
	at := view.rangeOf(method.NameSpan)
	for _, caveat := range method.Caveats {
		message := "`" + method.Name + "` is proved, but: " + caveat
		all = append(all, newDiagnostic(at, protocol.DiagnosticSeverityWarning, "caveat", message))
	}
	return all
}

type shownProblem struct {
	analysis.Problem
	severity protocol.DiagnosticSeverity
}

// shownProblems leaves the errors of plain Java to the editor's Java server.
func shownProblems(report *analysis.Report) (shown []shownProblem) {
	add := func(problems []analysis.Problem, severity protocol.DiagnosticSeverity) {
		for _, p := range problems {
			if !p.Quiet {
				shown = append(shown, shownProblem{p, severity})
			}
		}
	}
	add(report.Errors, protocol.DiagnosticSeverityError)
	add(report.Warnings, protocol.DiagnosticSeverityWarning)
	return shown
}

func (p shownProblem) diagnostic(view *snapshot) protocol.Diagnostic {
	return newDiagnostic(view.rangeOf(p.Span), p.severity, p.Code, p.Message)
}

func (s *server) obligationDiagnostic(view *snapshot, m *analysis.Method, o analysis.Obligation) protocol.Diagnostic {
	lines := append([]string{o.Message}, o.Details...)
	if o.Table != nil {
		lines = append(lines, formatTable(o.Table))
	}
	var related []protocol.DiagnosticRelatedInformation
	for _, note := range o.Related {
		place := protocol.Location{URI: uri.URI(view.uri), Range: view.rangeOf(note.Span)}
		if s.client.relatedInformation {
			related = append(related, protocol.DiagnosticRelatedInformation{Location: place, Message: note.Message})
		} else {
			lines = append(lines, fmt.Sprintf("line %d: %s", place.Range.Start.Line+1, note.Message))
		}
	}
	d := newDiagnostic(view.rangeOf(o.Span), severityOf(m, o), o.Kind, strings.Join(lines, "\n"))
	if d.RelatedInformation = related; s.client.relatedInformation && m.Requires != nil {
		d.RelatedInformation = append(related, callersElsewhere(view, m.Requires)...)
	}
	return d
}

// callersElsewhere points to the lines of the calls in other files.
func callersElsewhere(view *snapshot, p *analysis.Precondition) (related []protocol.DiagnosticRelatedInformation) {
	for _, c := range p.Callers {
		if line := (protocol.Position{Line: uint32(c.Line - 1)}); c.Path != view.file.Path() {
			place := protocol.Location{URI: uri.File(c.Path), Range: protocol.Range{Start: line, End: line}}
			related = append(related, protocol.DiagnosticRelatedInformation{Location: place, Message: c.Message})
		}
	}
	return related
}

func newDiagnostic(r protocol.Range, severity protocol.DiagnosticSeverity, code, message string) protocol.Diagnostic {
	return protocol.Diagnostic{
		Range: r, Severity: severity, Source: protocol.NewOptional("loopscope"),
		Code: protocol.String(code), Message: protocol.String(strings.ToValidUTF8(message, "\uFFFD")),
	}
}

func formatTable(table *analysis.Table) string {
	var text strings.Builder
	columns := tabwriter.NewWriter(&text, 0, 0, 2, ' ', 0)
	for _, row := range append([][]string{table.Header}, table.Rows...) {
		_, _ = fmt.Fprintln(columns, "  "+strings.Join(row, "\t")) // a Builder cannot fail
	}
	_ = columns.Flush()
	return strings.TrimSuffix(text.String(), "\n")
}
