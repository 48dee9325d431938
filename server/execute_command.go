package server

import (
	"context"
	"encoding/json"
	"maps"
	"slices"

	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"
)

const (
	showUnwound = "loopscope.showUnwound"
	showSequent = "loopscope.showSequent"
	showProof   = "loopscope.showProof"
	writeTest   = "loopscope.writeTest"

	inferInvariants = "loopscope.infer"
	addPrecondition = "loopscope.addPrecondition"
	checkMethod     = "loopscope.checkMethod"
	verifyWorkspace = "loopscope.verifyWorkspace"
)

// previewCommands each make a preview of a place in a document.
var previewCommands = map[string]func(*server, context.Context, *snapshot, placeArgument) (preview, error){
	showUnwound: (*server).unwoundPreview,
	showSequent: (*server).sequentPreview,
	showProof:   (*server).proofPreview,
	writeTest:   (*server).testPreview,
}

func commandNames() []string {
	return append(slices.Sorted(maps.Keys(previewCommands)), inferInvariants, addPrecondition, checkMethod,
		verifyWorkspace)
}

func (s *server) executeCommand(ctx context.Context, params []byte) (any, error) {
	if decodeWhatFits[struct{ Command string }](params).Command == verifyWorkspace {
		return inOrder((*server).verifyWorkspace)(s, ctx, params)
	}
	return onSnapshot((*server).executeAtPlace)(s, ctx, params)
}

type executeCommandParams struct {
	Command       string
	Arguments     []placeArgument
	WorkDoneToken json.RawMessage
}

func (p executeCommandParams) target() documentURI {
	if len(p.Arguments) != 1 {
		return ""
	}
	return p.Arguments[0].URI
}

// placeArgument is the one argument of a preview's command.
type placeArgument struct {
	URI      documentURI        `json:"uri"`
	Position *protocol.Position `json:"position"`
	Version  *int32             `json:"version,omitempty"` // if given, any other version is refused
	Times    int                `json:"times,omitempty"`   // how often to unwind; once by default
	Format   string             `json:"format,omitempty"`
	Main     bool               `json:"main,omitempty"`
	Stop     bool               `json:"stop,omitempty"`
}

// command completes an argument with a place in this version.
func (v *snapshot) command(title, name string, offset int, argument placeArgument) protocol.Command {
	argument.URI, argument.Version, argument.Position = v.uri, &v.version, new(v.mapper.Position(offset))
	encoded, _ := json.Marshal(argument) // plain data cannot fail
	return protocol.Command{Title: title, Command: name, Arguments: []protocol.LSPAny{encoded}}
}

func (s *server) executeAtPlace(ctx context.Context, view *snapshot, params executeCommandParams) (any, error) {
	render, argument := previewCommands[params.Command], params.Arguments[0]
	switch {
	case !slices.Contains(commandNames(), params.Command):
		return nil, invalidParams("there is no command %q", params.Command)
	case argument.Position == nil:
		return nil, invalidParams("the argument holds no position")
	case !hasFormat(params.Command, argument.Format):
		return nil, invalidParams("%s has no format %q", params.Command, argument.Format)
	case view == nil:
		return nil, requestFailed("%s is not open", argument.URI)
	case argument.Version != nil && *argument.Version != view.version:
		return nil, protocol.ErrContentModified
	case params.Command == checkMethod:
		return s.checkMethod(view, argument)
	case render == nil:
		return s.annotate(ctx, view, params)
	}
	p, err := render(s, ctx, view, argument)
	if err != nil {
		return nil, requestFailed("%v", err)
	}
	if p.holdsVerdict && !s.isCurrent(view) {
		return nil, protocol.ErrContentModified
	}
	file, err := s.previews.write(view.file.Path(), p.fileName, p.Text)
	if err != nil {
		return nil, requestFailed("cannot write the preview: %v", err)
	}
	s.showPreview(file, p.Text)
	p.URI = string(file)
	return p.previewResult, nil
}

func requestFailed(format string, args ...any) error {
	return jsonrpc2.Errorf(jsonrpc2.Code(protocol.LSPErrorCodesRequestFailed), format, args...)
}
