package server

import (
	"context"
	"strings"

	"go.lsp.dev/protocol"

	"loopscope/analysis"
	"loopscope/server/internal/position"
)

// snapshot is one version of a document, with what was known of it at one moment. It never changes.
type snapshot struct {
	uri       documentURI
	version   int32
	file      *analysis.File
	mapper    *position.Mapper
	settings  analysis.Settings
	noSolver  bool
	checkLens bool             // the lens that offers to check a plain method is wanted
	excluded  bool             // by its project
	report    *analysis.Report // on this very text; nil until the first verdict
	running   bool             // more verdicts will follow
	*derived
}

// document is an open buffer and its verification. The server's lock guards it.
type document struct {
	current *snapshot
	focus   int // the offset of the last edit
	cancel  context.CancelFunc
	asked   []askedMethod
	// missed holds the files that changed during the verification, which may yet turn out to use them.
	missed map[string]bool
}

// snapshotOf is nil if the document is not open.
func (s *server) snapshotOf(u documentURI) *snapshot { return s.snapshotAt(u.path()) }

func (s *server) snapshotAt(path string) *snapshot {
	s.mu.Lock()
	defer s.mu.Unlock()
	if d := s.documents[path]; d != nil {
		return d.current
	}
	return nil
}

// setText opens a document or replaces its text.
func (s *server) setText(u documentURI, version int32, text *position.Mapper, focus int) {
	s.mu.Lock()
	defer s.mu.Unlock()
	path := u.path()
	d := s.documents[path]
	if d == nil {
		s.reloadProjects(path)
		s.respellFinding(u)
		d = &document{cancel: func() {}}
		s.documents[path] = d
	}
	file := s.workspace.Open(path, text.Text())
	if d.current != nil {
		d.followAsked(d.current.file.Text(), file)
	}
	d.current = &snapshot{uri: u, version: version, file: file, mapper: text}
	d.focus = focus
	s.verify(d)
	s.fileChanged(path)
}

// forget closes a document, and takes back its diagnostics, but for those that the workspace's verification found.
func (s *server) forget(u documentURI) {
	s.mu.Lock()
	defer s.mu.Unlock()
	path := u.path()
	if d := s.documents[path]; d != nil {
		d.cancel()
		delete(s.documents, path)
		s.workspace.Close(path)
		s.schedulePublishing(d.current.uri)
		s.fileChanged(path)
	}
}

func (v *snapshot) rangeOf(span analysis.Span) protocol.Range {
	return v.mapper.Range(span.Start, span.End)
}

// offsetAt counts a line's indentation as part of what follows it, since a cursor often rests there.
func (v *snapshot) offsetAt(p protocol.Position) int {
	lineStart := v.mapper.Offset(protocol.Position{Line: p.Line})
	text := v.file.Text()
	firstWord := len(text) - len(strings.TrimLeft(text[lineStart:], " \t"))
	return max(firstWord, v.mapper.Offset(p))
}

func (v *snapshot) loopAt(p protocol.Position) *analysis.Loop { return v.file.LoopAt(v.offsetAt(p)) }

// verdicts is the report so far, or else an outline, which needs no waiting.
func (v *snapshot) verdicts() *analysis.Report {
	if v.report != nil {
		return v.report
	}
	return v.outline()
}

// isCurrent reports whether a snapshot's text, settings and dependencies still stand.
func (s *server) isCurrent(view *snapshot) bool {
	now := s.snapshotOf(view.uri)
	return now != nil && now.derived == view.derived
}

func touches(span analysis.Span, offset int) bool { return span.Start <= offset && offset <= span.End }
