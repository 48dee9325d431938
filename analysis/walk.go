package analysis

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
)

// JavaFiles lists the files among some paths, and the .java files under the folders, each once.
// It follows symbolic links, leaves out hidden folders, and goes on past what it cannot read.
func JavaFiles(paths []string) (files []string, faults []error) {
	seen := map[string]bool{}
	var visit func(path string, named bool)
	visit = func(path string, named bool) {
		isJava := strings.HasSuffix(path, ".java")
		info, err := os.Stat(path)
		if err != nil {
			if named || isJava {
				faults = append(faults, unreadable(path, err))
			}
			return
		}
		if !named && (info.IsDir() && strings.HasPrefix(info.Name(), ".") || !info.IsDir() && !isJava) {
			return
		}
		identity, _ := filepath.Abs(path)
		if resolved, err := filepath.EvalSymlinks(identity); err == nil {
			identity = resolved
		}
		if seen[identity] {
			return
		}
		if seen[identity] = true; !info.IsDir() {
			files = append(files, path)
			return
		}
		entries, err := os.ReadDir(path)
		if err != nil {
			faults = append(faults, unreadable(path, err))
		}
		for _, entry := range entries {
			visit(filepath.Join(path, entry.Name()), false)
		}
	}
	for _, path := range paths {
		visit(path, true)
	}
	return files, faults
}

func unreadable(path string, err error) error {
	if failure := (*fs.PathError)(nil); errors.As(err, &failure) {
		err = failure.Err
	}
	return fmt.Errorf("cannot read %s: %w", path, err)
}
