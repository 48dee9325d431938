package server

import (
	"path/filepath"
	"slices"
)

// createdOrDeleted is a watcher for folders: a client that moves or deletes one names none of the files in it.
const createdOrDeleted = `{"globPattern":"**/*","kind":5}`

type didChangeWatchedFilesParams struct{ Changes []documentID }

func (s *server) didChangeWatchedFiles(params didChangeWatchedFilesParams) error {
	params.Changes = slices.DeleteFunc(params.Changes, func(change documentID) bool {
		return filepath.Ext(change.URI.path()) == ".class" // see buildFiles
	})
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
