package server

import (
	"context"
	"strings"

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
	if method := view.methodAt(view.offsetAt(r.Start)); method != nil && method.Plain {
		return plainActions(view, method, r)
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

// plainActions offers to write down what a plain method's proof has inferred, or the precondition that it lacks.
func plainActions(view *snapshot, method *analysis.Method, r protocol.Range) (commands []protocol.Command) {
	offset, at := view.offsetAt(r.Start), method.NameSpan.Start
	switch {
	case failureAt(view, r) == nil && !view.isAtHeadOrLoop(offset):
	case method.Requires != nil:
		title := "Add the precondition " + strings.Join(method.Requires.Clauses, " && ")
		commands = append(commands, view.command(title, addPrecondition, at, placeArgument{}))
	case method.Status == analysis.Proved && len(method.Inferred) > 0:
		title := "Write the inferred annotations into the file"
		commands = append(commands, view.command(title, inferInvariants, at, placeArgument{}))
	case view.loopAt(r.Start) != nil:
		commands = append(commands, view.command("Infer loop invariants", inferInvariants, offset, placeArgument{}))
	}
	return commands
}

// annotate has the client apply the edit, which names the version that it was proved for.
func (s *server) annotate(ctx context.Context, view *snapshot, params executeCommandParams) (any, error) {
	prover, err := s.currentProver()
	if err != nil {
		return nil, requestFailed("%v", err)
	}
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	offset, settings := methodOffset(view, params.Arguments[0]), view.settings
	settings.All = true // so that a plain method keeps its verdict
	doing, label := "Inferring loop invariants", "Infer loop invariants"
	find := func() (*analysis.Inference, error) {
		return prover.Infer(ctx, view.file, offset, settings, analysis.DefaultBudget)
	}
	if params.Command == addPrecondition {
		doing, label = "Verifying the precondition", "Add a precondition"
		find = func() (*analysis.Inference, error) { return prover.Require(ctx, view.file, offset, settings) }
	}
	shown := s.beginProgress(params.WorkDoneToken, doing, cancel)
	inference, err := find()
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
		params := &protocol.ApplyWorkspaceEditParams{Label: &label, Edit: *result.Edit}
		go s.ask(s.life, protocol.MethodWorkspaceApplyEdit, params)
	}
	s.tell(protocol.MessageTypeInfo, "%s", inference.Message)
	return result, nil
}
