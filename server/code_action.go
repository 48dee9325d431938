package server

import (
	"context"
	"encoding/json"
	"slices"
	"strings"

	"go.lsp.dev/protocol"

	"loopscope/analysis"
)

type codeActionParams struct {
	documentParams
	Range   *protocol.Range
	Context json.RawMessage
}

func (s *server) codeAction(_ context.Context, view *snapshot, params codeActionParams) (any, error) {
	if params.Range == nil {
		return nil, invalidParams("the parameters hold no range")
	}
	actions := []any{}
	if view == nil {
		return actions, nil
	}
	if _, _, err := view.mapper.Offsets(*params.Range); err != nil {
		return nil, invalidParams("%v", err)
	}
	only := decodeWhatFits[struct{ Only []protocol.CodeActionKind }](params.Context).Only
	wanted := func(kind protocol.CodeActionKind) bool {
		return len(only) == 0 || slices.ContainsFunc(only, func(asked protocol.CodeActionKind) bool {
			return kind == asked || strings.HasPrefix(string(kind), string(asked)+".")
		})
	}

	if s.client.actionLiterals && wanted(protocol.CodeActionKindQuickFix) {
		for _, problem := range shownProblems(view.verdicts()) {
			if problem.Fix.Title != "" && shareLine(view.rangeOf(problem.Span), *params.Range) {
				if fix, err := s.quickFix(view, problem); err == nil {
					actions = append(actions, fix)
				}
			}
		}
	}
	for _, command := range s.inferenceActions(view, *params.Range) {
		if !s.client.actionLiterals {
			actions = append(actions, &command)
		} else if wanted(protocol.CodeActionKindQuickFix) {
			actions = append(actions, &protocol.CodeAction{Title: command.Title, Kind: new(protocol.CodeActionKindQuickFix), Command: command})
		}
	}
	// A preview changes nothing, so none of the kinds fits it.
	if wanted(protocol.CodeActionKindEmpty) {
		for _, command := range append(previewsAt(view, *params.Range), checkActions(view, *params.Range)...) {
			if s.client.actionLiterals {
				actions = append(actions, &protocol.CodeAction{Title: command.Title, Command: command})
			} else {
				actions = append(actions, &command)
			}
		}
	}
	if loop := view.loopAt(params.Range.Start); loop != nil && s.client.actionLiterals && wanted(protocol.CodeActionKindRefactorRewrite) {
		if fix, err := loop.Peel(view.settings, 1); err == nil {
			actions = append(actions, &protocol.CodeAction{
				Title: "Unwind one iteration into plain Java", Kind: new(protocol.CodeActionKindRefactorRewrite), Edit: s.editOf(view, fix),
			})
		}
	}
	return actions, nil
}

func previewsAt(view *snapshot, r protocol.Range) (commands []protocol.Command) {
	offset := view.offsetAt(r.Start)
	loop := view.file.LoopAt(offset)
	if loop != nil {
		commands = loopPreviews(view, loop, "Show unwound loop", "Show invariant sequent")
	}
	if view.noSolver {
		return commands
	}
	failure := failureAt(view, r)
	if failure != nil {
		offset = failure.Span.Start
	}
	warned := slices.ContainsFunc(view.verdicts().Warnings, func(p analysis.Problem) bool { return shareLine(view.rangeOf(p.Span), r) })
	if head, found := view.file.MethodHeadAt(max(offset, view.file.Start(int(r.Start.Line)+1))); found && (loop != nil || failure != nil || warned || offset <= head.End) {
		commands = append(commands, view.command("Show proof", showProof, offset, placeArgument{}))
	}
	if failure != nil && failure.Status != analysis.Unsupported {
		commands = append(commands, view.command("Export as SMT-LIB", showProof, offset, placeArgument{Format: formatSMT}))
	}
	if failure != nil && failure.Status == analysis.Refuted {
		commands = append(commands,
			view.command("Write a JUnit test for this counterexample", writeTest, offset, placeArgument{}),
			view.command("Write a main method for this counterexample", writeTest, offset, placeArgument{Main: true}))
	}
	return commands
}

func loopPreviews(view *snapshot, loop *analysis.Loop, unwoundTitle, sequentTitle string) []protocol.Command {
	inKeyword := loop.Keyword.Start + 1 // its start may also be the end of the loop before
	return []protocol.Command{
		view.command(unwoundTitle, showUnwound, inKeyword, placeArgument{}),
		view.command(sequentTitle, showSequent, inKeyword, placeArgument{}),
	}
}

// failureAt is the obligation whose diagnostic is at the start of a range, or else the first on its lines.
func failureAt(view *snapshot, r protocol.Range) (failure *analysis.Obligation) {
	if view.report == nil {
		return nil
	}
	offset := view.mapper.Offset(r.Start)
	for _, method := range view.report.Methods {
		for i, o := range method.Obligations {
			if isMarked(o) && shareLine(view.rangeOf(o.Span), r) && (failure == nil || touches(o.Span, offset)) {
				failure = &method.Obligations[i]
			}
		}
	}
	return failure
}

func shareLine(a, b protocol.Range) bool {
	return a.Start.Line <= b.End.Line && b.Start.Line <= a.End.Line
}

// quickFix fails if the file that it edits has changed since the check.
func (s *server) quickFix(view *snapshot, problem shownProblem) (*protocol.CodeAction, error) {
	edit, err := s.editFor(view, problem.Fix)
	return &protocol.CodeAction{
		Title: problem.Fix.Title, Kind: new(protocol.CodeActionKindQuickFix),
		Diagnostics: []protocol.Diagnostic{problem.diagnostic(view)}, Edit: edit,
	}, err
}
