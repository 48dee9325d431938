package server

import (
	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"loopscope/analysis"
)

// documentEdits are the edits of one document. It has no version if it is not open.
type documentEdits struct {
	uri     documentURI
	version *int32
	edits   []protocol.TextEdit
}

func (s *server) editOf(view *snapshot, fixes ...analysis.Fix) *protocol.WorkspaceEdit {
	own := documentEdits{uri: view.uri, version: &view.version}
	for _, fix := range fixes {
		own.edits = append(own.edits, protocol.TextEdit{Range: view.rangeOf(fix.Span), NewText: fix.Text})
	}
	return s.workspaceEdit(own)
}

// editFor is a problem's fix, which may be in another file.
func (s *server) editFor(view *snapshot, fix analysis.Fix) (*protocol.WorkspaceEdit, error) {
	path, text, isOther := fix.OtherFile()
	if !isOther {
		return s.editOf(view, fix), nil
	}
	files, err := s.byFile(view, []analysis.Location{{Path: path, Text: text, Span: fix.Span}})
	if err != nil {
		return nil, err
	}
	edits := []protocol.TextEdit{{Range: files[0].ranges[0], NewText: fix.Text}}
	return s.workspaceEdit(documentEdits{files[0].uri, files[0].version, edits}), nil
}

// workspaceEdit names the versions where it can, so that the client refuses the edit on any other text.
func (s *server) workspaceEdit(documents ...documentEdits) *protocol.WorkspaceEdit {
	if !s.client.versionedEdits {
		changes := map[uri.URI][]protocol.TextEdit{}
		for _, d := range documents {
			changes[uri.URI(d.uri)] = d.edits
		}
		return &protocol.WorkspaceEdit{Changes: changes}
	}
	whole := &protocol.WorkspaceEdit{}
	for _, d := range documents {
		change := &protocol.TextDocumentEdit{TextDocument: protocol.OptionalVersionedTextDocumentIdentifier{
			TextDocumentIdentifier: protocol.TextDocumentIdentifier{URI: uri.URI(d.uri)}, Version: d.version,
		}}
		for i := range d.edits {
			change.Edits = append(change.Edits, &d.edits[i])
		}
		whole.DocumentChanges = append(whole.DocumentChanges, change)
	}
	return whole
}
