package classpath

import (
	"os"
	"path/filepath"
)

// folder holds class files in a folder for each package.
type folder string

func (f folder) address(name string) string {
	return filepath.Join(string(f), filepath.FromSlash(name))
}

func (f folder) read(name string) ([]byte, error) {
	if info, err := os.Stat(f.address(name)); err == nil && info.Mode().IsRegular() {
		return os.ReadFile(f.address(name))
	}
	return nil, nil
}
