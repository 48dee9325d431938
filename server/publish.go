package server

import (
	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"
)

// schedulePublishing notes that a document's diagnostics have changed. The caller holds the lock.
func (s *server) schedulePublishing(u documentURI) {
	s.unpublished[u] = true
	wake(s.wakePublisher)
	wake(s.wakeRefresher)
}

func wake(sleeper chan<- struct{}) {
	select {
	case sleeper <- struct{}{}:
	default:
	}
}

// publishDiagnostics is their only sender, so versions never go back, and a slow client gets just the latest.
func (s *server) publishDiagnostics() {
	for {
		select {
		case <-s.life.Done():
			return
		case <-s.wakePublisher:
		}
		s.mu.Lock()
		due := s.unpublished
		s.unpublished = map[documentURI]bool{}
		s.mu.Unlock()
		for u := range due {
			s.publish(u)
		}
	}
}

func (s *server) publish(u documentURI) {
	defer func() {
		if fault := recover(); fault != nil {
			s.tell(protocol.MessageTypeError, "%s", s.logPanic(fault))
		}
	}()
	params := &protocol.PublishDiagnosticsParams{URI: uri.URI(u), Diagnostics: []protocol.Diagnostic{}}
	if view := s.snapshotOf(u); view != nil && view.uri == u {
		defer s.sendStatus(view)
		if view.report == nil {
			return // edited since; its own verdicts will follow
		}
		params.Version = protocol.NewOptional(view.version)
		params.Diagnostics = append(params.Diagnostics, s.diagnostics(view)...)
	} else {
		params.Diagnostics = append(params.Diagnostics, s.foundIn(u)...)
	}
	s.notify(protocol.MethodTextDocumentPublishDiagnostics, params)
}
