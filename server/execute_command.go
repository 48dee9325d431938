package server

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"
)

type executeCommandParams struct {
	Command   string
	Arguments []loopArgument
}

func (p executeCommandParams) target() documentURI {
	if len(p.Arguments) != 1 {
		return ""
	}
	return p.Arguments[0].URI
}

// loopArgument is the one argument of every command.
type loopArgument struct {
	URI      documentURI        `json:"uri"`
	Position *protocol.Position `json:"position"`
	Version  *int32             `json:"version,omitempty"` // if given, any other version is refused
	Times    int                `json:"times,omitempty"`   // how often to unwind; once by default
}

type previewResult struct {
	URI  string `json:"uri"`
	Text string `json:"text"`
}

func (s *server) executeCommand(ctx context.Context, view *snapshot, params executeCommandParams) (any, error) {
	i := slices.IndexFunc(previews, func(p preview) bool { return p.command == params.Command })
	argument := params.Arguments[0]
	switch {
	case i < 0:
		return nil, invalidParams("there is no command %q", params.Command)
	case argument.Position == nil:
		return nil, invalidParams("the argument holds no position")
	case view == nil:
		return nil, requestFailed("%s is not open", argument.URI)
	case argument.Version != nil && *argument.Version != view.version:
		return nil, protocol.ErrContentModified
	}
	loop := view.loopAt(*argument.Position)
	if loop == nil {
		return nil, requestFailed("there is no loop here, on line %d", int64(argument.Position.Line)+1)
	}
	text, err := previews[i].render(ctx, loop, view.settings, cmp.Or(argument.Times, 1))
	if err != nil {
		return nil, requestFailed("%v", err)
	}
	line, _ := view.file.Position(loop.Keyword.Start)
	file, err := s.previews.write(view.file.Path(), fmt.Sprintf("%d.%s.txt", line, previews[i].fileTag), text)
	if err != nil {
		return nil, requestFailed("cannot write the preview: %v", err)
	}
	s.showPreview(file, text)
	return previewResult{URI: string(file), Text: text}, nil
}

func requestFailed(format string, args ...any) error {
	return jsonrpc2.Errorf(jsonrpc2.Code(protocol.LSPErrorCodesRequestFailed), format, args...)
}
