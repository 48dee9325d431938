package server

import (
	"crypto/sha256"
	"path/filepath"
	"strings"

	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"loopscope/analysis"
	"loopscope/server/internal/position"
)

// findings are the diagnostics from verifying the workspace, which are shown for files that are not open.
// The server's lock guards them, and their methods' callers hold it unless it is said otherwise.
type findings struct {
	byPath    map[string]*finding
	changes   int            // counts the changes to files
	changedAt map[string]int // the count at each file's last change
}

type finding struct {
	uri         documentURI
	diagnostics []protocol.Diagnostic
	settings    analysis.Settings
	sources     map[string]digest // the file and those that it uses
	classFiles  analysis.ClassFiles
}

// digest is zero for a file that cannot be read.
type digest [sha256.Size]byte

// digestOf needs no lock.
func (s *server) digestOf(path string) digest {
	file, err := s.workspace.Load(path)
	if err != nil {
		return digest{}
	}
	return sha256.Sum256([]byte(file.Text()))
}

// findingOf needs no lock.
func (s *server) findingOf(report *analysis.Report, settings analysis.Settings) *finding {
	file := report.File
	view := &snapshot{uri: documentURI(uri.File(file.Path())), file: file, mapper: position.NewMapper(file.Text(), s.client.encoding), report: report}
	view.settings = settings
	found := &finding{uri: view.uri, diagnostics: s.diagnostics(view), settings: settings, sources: map[string]digest{}}
	found.classFiles = report.ClassFiles
	for _, used := range report.Uses {
		found.sources[used] = s.digestOf(used)
	}
	found.sources[file.Path()] = sha256.Sum256([]byte(file.Text()))
	return found
}

// keepFinding takes the lock. It refuses a finding if what it rests on has changed since a count of changes.
func (s *server) keepFinding(path string, found *finding, since int) (kept bool) {
	s.mu.Lock()
	defer s.mu.Unlock()
	for source := range found.sources {
		if s.findings.changedAt[source] > since {
			return false
		}
	}
	if !s.hasSettings(path, found.settings, false) {
		return false
	}
	earlier, open := s.findings.byPath[path], s.documents[path]
	if open != nil {
		found.uri = open.current.uri
	} else if earlier != nil {
		found.uri = earlier.uri
	}
	if delete(s.findings.byPath, path); len(found.diagnostics) > 0 {
		s.findings.byPath[path] = found
	}
	if open == nil && (earlier != nil || len(found.diagnostics) > 0) {
		s.schedulePublishing(found.uri)
	}
	return true
}

// foundIn takes the lock.
func (s *server) foundIn(u documentURI) []protocol.Diagnostic {
	s.mu.Lock()
	defer s.mu.Unlock()
	if found := s.findings.byPath[u.path()]; found != nil && found.uri == u {
		return found.diagnostics
	}
	return nil
}

// respellFinding adopts the client's URI for a file that it opens.
func (s *server) respellFinding(u documentURI) {
	if found := s.findings.byPath[u.path()]; found != nil && found.uri != u {
		s.schedulePublishing(found.uri)
		found.uri = u
	}
}

func (s *server) withdrawFindings(stale func(*finding) bool) {
	for path, found := range s.findings.byPath {
		if stale(found) {
			delete(s.findings.byPath, path)
			s.schedulePublishing(found.uri)
		}
	}
}

// withdrawFindingsOn compares texts, since opening or closing a file need not change it.
func (s *server) withdrawFindingsOn(changed string) {
	s.findings.changes++
	s.findings.changedAt[changed] = s.findings.changes
	s.withdrawFindings(func(found *finding) bool {
		if isSource(changed) {
			before, used := found.sources[changed]
			return used && before != s.digestOf(changed)
		}
		for source, before := range found.sources {
			if strings.HasPrefix(source, changed+string(filepath.Separator)) && before != s.digestOf(source) {
				return true
			}
		}
		return false
	})
}

func (s *server) withdrawFindingsOfOtherSettings() {
	s.withdrawFindings(func(found *finding) bool { return !s.hasSettings(found.uri.path(), found.settings, false) })
}

func (s *server) isOutdated(found *finding) bool {
	for source, before := range found.sources {
		if before != s.digestOf(source) {
			return true
		}
	}
	return found.classFiles.Changed()
}
