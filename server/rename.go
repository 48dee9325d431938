package server

import (
	"context"
	"errors"

	"go.lsp.dev/protocol"

	"loopscope/analysis"
)

func (s *server) renameProvider() protocol.RenameProvider {
	if s.client.preparesRename {
		return &protocol.RenameOptions{PrepareProvider: new(true)}
	}
	return protocol.Boolean(true)
}

func (*server) prepareRename(_ context.Context, view *snapshot, offset int, _ positionParams) (any, error) {
	name, err := view.assistant.Renamable(offset)
	if err != nil {
		return nil, renameRefusal(err)
	}
	return new(view.rangeOf(name)), nil
}

type renameParams struct {
	positionParams
	NewName string
}

func (s *server) rename(ctx context.Context, view *snapshot, offset int, params renameParams) (any, error) {
	places, err := view.assistant.Rename(ctx, offset, params.NewName, s.client.folders)
	if err != nil || len(places) == 0 {
		return nil, renameRefusal(err)
	}
	files, err := s.byFile(view, places)
	if err != nil {
		return nil, err
	}
	documents := make([]documentEdits, len(files))
	for i, file := range files {
		documents[i] = documentEdits{uri: file.uri, version: file.version}
		for _, r := range file.ranges {
			documents[i].edits = append(documents[i].edits, protocol.TextEdit{Range: r, NewText: params.NewName})
		}
	}
	return s.workspaceEdit(documents...), nil
}

// renameRefusal is no error outside annotations, so that the editor goes on to its Java server.
func renameRefusal(err error) error {
	if err == nil || errors.Is(err, analysis.ErrNoName) {
		return nil
	}
	return requestFailed("%v", err)
}
