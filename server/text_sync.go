package server

import (
	"encoding/json"
	"errors"
	"fmt"
	"strings"

	"go.lsp.dev/protocol"

	"loopscope/server/internal/position"
)

type didOpenParams struct {
	TextDocument struct {
		URI     documentURI
		Version int32
		Text    string
	}
}

func (s *server) didOpen(params didOpenParams) error {
	opened := params.TextDocument
	if opened.URI == "" {
		return errors.New("the parameters name no document")
	}
	s.setText(opened.URI, opened.Version, position.NewMapper(opened.Text, s.client.encoding), 0)
	return nil
}

type didChangeParams struct {
	TextDocument struct {
		URI     documentURI
		Version int32
	}
	ContentChanges json.RawMessage // decoded later, so that a fault here still has a document to blame
}

type contentChange struct {
	Range *struct{ Start, End *protocol.Position }
	Text  *string
}

func (s *server) didChange(params didChangeParams) error {
	view := s.snapshotOf(params.TextDocument.URI)
	if view == nil {
		return fmt.Errorf("%s is not open", params.TextDocument.URI)
	}
	text, focus, err := applyChanges(view.mapper, params.ContentChanges, s.client.encoding)
	if err != nil {
		s.loseTrack(view.uri, err)
		return err
	}
	s.setText(view.uri, params.TextDocument.Version, text, focus)
	return nil
}

// applyChanges also gives the offset of the last change.
func applyChanges(text *position.Mapper, raw json.RawMessage, encoding position.Encoding) (_ *position.Mapper, focus int, err error) {
	var changes []contentChange
	if json.Unmarshal(raw, &changes) != nil {
		return nil, 0, errors.New("an edit is malformed")
	}
	for _, change := range changes {
		before := text.Text()
		switch r := change.Range; {
		case change.Text == nil || r != nil && (r.Start == nil || r.End == nil):
			return nil, 0, errors.New("an edit is incomplete")
		case r == nil:
			text = position.NewMapper(*change.Text, encoding)
			focus = commonPrefixLength(before, text.Text())
		default:
			focus = text.Offset(*r.Start)
			if text, err = text.Replace(protocol.Range{Start: *r.Start, End: *r.End}, *change.Text); err != nil {
				return nil, 0, err
			}
		}
	}
	return text, focus, nil
}

func commonPrefixLength(a, b string) (n int) {
	for n < len(a) && n < len(b) && a[n] == b[n] {
		n++
	}
	return n
}

// loseTrack gives up a document after a lost edit: verdicts on a text that the user doesn't see would mislead.
func (s *server) loseTrack(u documentURI, reason error) {
	s.forget(u)
	s.tell(protocol.MessageTypeError, "cannot follow the edits to %s: %v. Close it and open it again.", u.path(), reason)
}

// messageRefused gives up the document that a dropped message was to change.
func (s *server) messageRefused(reason error, excerpt string) {
	s.log.Print(reason)
	excerpt = strings.ReplaceAll(excerpt, `\/`, "/")
	if strings.Contains(excerpt, protocol.MethodTextDocumentDidOpen) {
		s.tell(protocol.MessageTypeWarning, "a document is not verified: %v", reason)
	}
	if !strings.Contains(excerpt, protocol.MethodTextDocumentDidChange) {
		return
	}
	for _, u := range s.openURIs() {
		if strings.Contains(excerpt, `"`+string(u)+`"`) {
			s.loseTrack(u, reason)
		}
	}
}

func (s *server) openURIs() (open []documentURI) {
	s.mu.Lock()
	defer s.mu.Unlock()
	for _, d := range s.documents {
		open = append(open, d.current.uri)
	}
	return open
}

func (s *server) didSave(params documentParams) error {
	s.mu.Lock()
	defer s.mu.Unlock()
	path := params.target().path()
	s.reloadProjects(path)
	s.fileChanged(path)
	if !s.client.registersFileWatchers {
		s.withdrawFindings(s.isOutdated)
	}
	return nil
}

func (s *server) didClose(params documentParams) error {
	s.forget(params.target())
	return nil
}
