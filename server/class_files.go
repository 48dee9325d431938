package server

import (
	"path/filepath"
	"time"

	"go.lsp.dev/protocol"

	"loopscope/analysis"
)

// buildFiles matches what may change a class path. Class files are left to pollClassFiles: a build writes thousands.
const buildFiles = "**/{*.jar,pom.xml,*.gradle,*.gradle.kts,gradle.properties,gradle.lockfile,*.versions.toml}"

func isSource(path string) bool { return filepath.Ext(path) == ".java" || filepath.Ext(path) == ".jml" }

// pollClassFiles sees what no client watches, such as the JDK and the jars outside the workspace.
func (s *server) pollClassFiles() {
	ticker := time.NewTicker(2 * time.Second)
	defer ticker.Stop()
	for {
		select {
		case <-s.life.Done():
			return
		case <-ticker.C:
			s.refreshClassFiles(false)
		}
	}
}

// refreshClassFiles gives up the verdicts whose class files have changed. It looks at the disk without the lock.
// Findings are many, so they are looked at only if there is a sign of a change.
func (s *server) refreshClassFiles(suspected bool) {
	changed := map[analysis.ClassFiles]bool{}
	s.mu.Lock()
	for _, d := range s.documents {
		changed[classFilesOf(d)] = false
	}
	s.mu.Unlock()
	for classes := range changed {
		changed[classes] = classes.Changed()
		suspected = suspected || changed[classes]
	}
	if !suspected {
		return
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.phase != running {
		return
	}
	for _, d := range s.documents {
		if changed[classFilesOf(d)] {
			s.verify(d)
		}
	}
	s.withdrawFindings(func(found *finding) bool {
		if _, known := changed[found.classFiles]; !known {
			changed[found.classFiles] = found.classFiles.Changed()
		}
		return changed[found.classFiles]
	})
}

func classFilesOf(d *document) (classes analysis.ClassFiles) {
	if d.current.report != nil {
		classes = d.current.report.ClassFiles
	}
	return classes
}

// tellOfClassFiles says each thing once in a session.
func (s *server) tellOfClassFiles(report *analysis.Report) {
	once := func(kind protocol.MessageType, message string) {
		if _, told := s.told.LoadOrStore(message, true); !told {
			s.tell(kind, "%s.", message)
		}
	}
	if errs := report.ClassFiles.Errors(); len(errs) > 0 && !report.ClassFiles.Changed() { // a build may be writing
		for _, err := range errs {
			once(protocol.MessageTypeError, err.Error())
		}
	}
	for _, advice := range report.Advice {
		once(protocol.MessageTypeInfo, advice)
	}
}
