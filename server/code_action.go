package server

import (
	"context"
	"encoding/json"
	"slices"

	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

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
	wanted := func(kind protocol.CodeActionKind) bool { return len(only) == 0 || slices.Contains(only, kind) }

	if s.client.actionLiterals && wanted(protocol.CodeActionKindQuickFix) {
		for _, problem := range shownProblems(view.verdicts()) {
			if problem.Fix.Title != "" && shareLine(view.rangeOf(problem.Span), *params.Range) {
				actions = append(actions, s.quickFix(view, problem))
			}
		}
	}
	// A preview changes nothing, so none of the kinds fits it.
	if loop := view.loopAt(params.Range.Start); loop != nil && wanted(protocol.CodeActionKindEmpty) {
		for _, p := range previews {
			command, err := p.commandFor(view, loop)
			if err != nil {
				return nil, err
			}
			if s.client.actionLiterals {
				actions = append(actions, &protocol.CodeAction{Title: p.title, Command: command})
			} else {
				actions = append(actions, &command)
			}
		}
	}
	return actions, nil
}

func shareLine(a, b protocol.Range) bool {
	return a.Start.Line <= b.End.Line && b.Start.Line <= a.End.Line
}

func (s *server) quickFix(view *snapshot, problem shownProblem) *protocol.CodeAction {
	return &protocol.CodeAction{
		Title: problem.Fix.Title, Kind: new(protocol.CodeActionKindQuickFix),
		Diagnostics: []protocol.Diagnostic{problem.diagnostic(view)}, Edit: s.workspaceEdit(view, problem.Fix),
	}
}

// workspaceEdit names the version where it can, so that the client refuses the edit on any other text.
func (s *server) workspaceEdit(view *snapshot, fix analysis.Fix) *protocol.WorkspaceEdit {
	edit := protocol.TextEdit{Range: view.rangeOf(fix.Span), NewText: fix.Text}
	if !s.client.versionedEdits {
		return &protocol.WorkspaceEdit{Changes: map[uri.URI][]protocol.TextEdit{uri.URI(view.uri): {edit}}}
	}
	return &protocol.WorkspaceEdit{DocumentChanges: []protocol.DocumentChange{&protocol.TextDocumentEdit{
		TextDocument: protocol.OptionalVersionedTextDocumentIdentifier{
			TextDocumentIdentifier: protocol.TextDocumentIdentifier{URI: uri.URI(view.uri)}, Version: &view.version,
		},
		Edits: []protocol.TextDocumentEditElement{&edit},
	}}}
}
