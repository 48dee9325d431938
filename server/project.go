package server

import (
	"path/filepath"
	"reflect"

	"go.lsp.dev/protocol"

	"loopscope/analysis"
)

// projects is one reading of the projects' settings. The server's lock guards it.
type projects struct {
	byFolder map[string]*analysis.Project
	// The user knows of these faults, and of those in the reading before.
	faults, earlierFaults map[string]bool
}

func newProjects(earlierFaults map[string]bool) projects {
	return projects{map[string]*analysis.Project{}, map[string]bool{}, earlierFaults}
}

func isProjectFile(path string) bool { return filepath.Base(path) == analysis.ProjectFile }

// settingsFor lays a file's project over the editor's settings. The caller holds the lock.
func (s *server) settingsFor(path string) (_ analysis.Settings, excluded bool) {
	project := s.projects.byFolder[filepath.Dir(path)]
	if project == nil {
		var err error
		if project, err = analysis.ProjectOf(path); err != nil {
			project = &analysis.Project{}
			s.tellOfProjectFault(err.Error())
		}
		s.projects.byFolder[filepath.Dir(path)] = project
	}
	return project.Apply(s.configuration.Settings), project.Excludes(path)
}

func (s *server) tellOfProjectFault(fault string) {
	if !s.projects.faults[fault] && !s.projects.earlierFaults[fault] {
		go s.tell(protocol.MessageTypeError, "%s. The editor's settings are used instead.", fault) // not under the lock
	}
	s.projects.faults[fault] = true
}

// hasSettings reports whether a file would be verified as it was. The caller holds the lock.
func (s *server) hasSettings(path string, settings analysis.Settings, excluded bool) bool {
	now, nowExcluded := s.settingsFor(path)
	now.Asked = settings.Asked // which is no file's to say
	return nowExcluded == excluded && reflect.DeepEqual(now, settings)
}

// reloadProjects reads anew the project of a path and those in use, and acts on what differs. The caller holds the lock.
func (s *server) reloadProjects(path string) {
	s.projects = newProjects(s.projects.faults)
	s.settingsFor(path)
	for path, d := range s.documents {
		if !s.hasSettings(path, d.current.settings, d.current.excluded) {
			s.verify(d)
		}
	}
	s.withdrawFindingsOfOtherSettings()
}
