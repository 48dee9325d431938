package classpath

import (
	"os"
	"path/filepath"

	"loopscope/analysis/internal/stamp"
)

// folder holds class files in a folder for each package.
type folder struct {
	path string
	log  *stamp.Log
}

func (f folder) address(name string) string { return filepath.Join(f.path, filepath.FromSlash(name)) }

func (f folder) read(name string) ([]byte, error) {
	path := f.address(name)
	f.log.Note(filepath.Dir(path)) // which stands for all the classes that it lacks
	if !stamp.Of(path).Regular {
		return nil, nil
	}
	if f.log.Note(path).Size > maxClassSize {
		return nil, errTooLarge
	}
	return os.ReadFile(path)
}
