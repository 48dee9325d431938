package server

import (
	"context"
	"encoding/json"

	"go.lsp.dev/protocol"

	"loopscope/analysis"
)

type inferResult struct {
	Message string                  `json:"message"`
	Status  analysis.Status         `json:"status"`
	Edit    *protocol.WorkspaceEdit `json:"edit,omitzero"`
}

// inferenceActions offers inference on a loop, and on a failure that an invariant may mend.
func (s *server) inferenceActions(view *snapshot, r protocol.Range) (commands []protocol.Command) {
	if view.noSolver || !s.client.appliesEdits {
		return nil
	}
	failure := failureAt(view, r)
	if failure != nil && (failure.Status == analysis.Unproved || failure.Status == analysis.Unknown) {
		for _, m := range view.report.Methods {
			if touches(m.Span, failure.Span.Start) && len(m.Loops) > 0 {
				commands = append(commands, view.command("Strengthen the invariant", inferInvariants, failure.Span.Start, placeArgument{}))
			}
		}
	}
	if failure != nil && failure.Status == analysis.Refuted {
		if kind := view.file.LoopClauseAt(failure.Span.Start); kind != "" {
			mend := view.command("Mend the "+kind, inferInvariants, failure.Span.Start, placeArgument{})
			commands = append(commands, mend)
		}
	}
	if loop := view.loopAt(r.Start); loop != nil {
		commands = append(commands, view.command("Infer loop invariants", inferInvariants, loop.Keyword.Start, placeArgument{}))
	}
	return commands
}

// infer has the client apply the edit, which names the version that it was proved for.
func (s *server) infer(ctx context.Context, view *snapshot, a placeArgument, token json.RawMessage) (any, error) {
	prover, err := s.currentProver()
	if err != nil {
		return nil, requestFailed("%v", err)
	}
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	shown := s.beginProgress(token, "Inferring loop invariants", cancel)
	inference, err := prover.Infer(ctx, view.file, methodOffset(view, a), view.settings, analysis.DefaultBudget)
	shown.end()
	switch {
	case ctx.Err() != nil:
		return nil, protocol.ErrRequestCancelled
	case err != nil:
		return nil, requestFailed("%v", err)
	case !s.isCurrent(view):
		return nil, protocol.ErrContentModified
	}
	result := inferResult{Message: inference.Message, Status: inference.Method.Status}
	if len(inference.Edits) > 0 {
		result.Edit = s.editOf(view, inference.Edits...)
	}
	if result.Edit != nil && s.client.appliesEdits {
		go s.ask(s.life, protocol.MethodWorkspaceApplyEdit, &protocol.ApplyWorkspaceEditParams{Label: new("Infer loop invariants"), Edit: *result.Edit})
	}
	s.tell(protocol.MessageTypeInfo, "%s", inference.Message)
	return result, nil
}
