package server

import (
	"context"
	"fmt"
	"slices"

	"go.lsp.dev/protocol"

	"loopscope/analysis"
)

// codeLens only offers to check a file without annotations, unless it is verified.
func (*server) codeLens(_ context.Context, view *snapshot, _ documentParams) (any, error) {
	lenses := []protocol.CodeLens{}
	if view == nil || view.excluded {
		return lenses, nil
	}
	add := func(at analysis.Span, commands ...protocol.Command) {
		for _, command := range commands {
			lenses = append(lenses, protocol.CodeLens{Range: view.rangeOf(at), Command: command})
		}
	}
	for _, method := range view.verdicts().Methods {
		if method.Status != analysis.Skipped {
			add(method.NameSpan, view.command(view.methodTitle(method), showProof, method.NameSpan.Start, placeArgument{}))
		}
		add(method.NameSpan, checkLenses(view, method)...)
	}
	for _, loop := range view.loops() {
		verdict := view.verdicts().VerdictOn(loop)
		status, title := verdict.Status, view.statusTitle(verdict.Status)
		if status == analysis.Proved && verdict.Method.HasCaveats() {
			title = view.methodTitle(verdict.Method)
		}
		if status != analysis.Skipped {
			add(loop.Keyword, view.command(title, showProof, loop.Keyword.Start, placeArgument{}))
		}
		if verdict.Treated.Termination != "" {
			answer := terminationTitle(verdict.Treated)
			add(loop.Keyword, view.command(answer, showProof, loop.Keyword.Start, placeArgument{}))
		}
		if status != analysis.Skipped || view.file.Annotated() {
			add(loop.Keyword, loopPreviews(view, loop, "Unwound loop", "Invariant sequent")...)
		}
	}
	slices.SortStableFunc(lenses, func(a, b protocol.CodeLens) int { return int(a.Range.Start.Line) - int(b.Range.Start.Line) })
	return lenses, nil
}

func (v *snapshot) statusTitle(status analysis.Status) string {
	switch {
	case status == analysis.Proved:
		return "✓ proved"
	case status == analysis.Failed:
		return "✗ failed"
	case status == analysis.Pending && v.noSolver:
		return "? no solver"
	case status == analysis.Pending:
		return "… verifying"
	}
	return "? " + string(status)
}

func (v *snapshot) methodTitle(method *analysis.Method) string {
	open := 0
	for _, o := range method.Obligations {
		if o.Status != analysis.Proved {
			open++
		}
	}
	switch title := v.statusTitle(method.Status); {
	case method.Requires != nil && method.Requires.IsMet:
		return "✓ safe as it is called"
	case method.Requires != nil && method.Shown() == analysis.Failed:
		return "✗ fails for some inputs"
	case method.Plain && method.Shown() == analysis.Failed:
		return "✗ fails on a real run"
	case method.Plain && method.Status == analysis.Failed:
		return "? not proved"
	case method.HasCaveats():
		return title + ", with " + counted(len(method.Caveats), "caveat")
	case method.Status == analysis.Failed && len(method.Errors) > 0:
		return title + ": " + counted(len(method.Errors), "error")
	case method.Status == analysis.Failed && open > 0:
		return fmt.Sprintf("%s: %d of %s", title, open, counted(len(method.Obligations), "obligation"))
	default:
		return title
	}
}

func counted(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return fmt.Sprint(n, " ", noun)
}
