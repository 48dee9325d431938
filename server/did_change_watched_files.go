package server

import "slices"

type didChangeWatchedFilesParams struct{ Changes []documentID }

func (s *server) didChangeWatchedFiles(params didChangeWatchedFilesParams) error {
	if slices.ContainsFunc(params.Changes, func(change documentID) bool { return !isSource(change.URI.path()) }) {
		s.refreshClassFiles(true)
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	for _, change := range params.Changes {
		if path := change.URI.path(); isProjectFile(path) {
			s.reloadProjects(path)
		} else if s.documents[path] == nil { // a buffer hides its file
			s.fileChanged(path)
		}
	}
	return nil
}
