package server

import (
	"crypto/sha256"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"sync"

	"go.lsp.dev/uri"
)

// previewFolder is a temporary folder that only the user can read. It is made when first needed.
type previewFolder struct {
	mu      sync.Mutex
	path    string
	removed bool
}

var unfitForFileName = regexp.MustCompile(`[^\pL\pN.$_-]`)

// write saves a preview of a source file. Sources of the same name get different subfolders.
func (f *previewFolder) write(source, name, text string) (_ uri.URI, err error) {
	f.mu.Lock()
	defer f.mu.Unlock()
	if f.removed {
		return "", os.ErrClosed
	}
	if _, missing := os.Stat(f.path); missing != nil { // not made yet, or swept away by the system
		if f.path, err = os.MkdirTemp("", "loopscope-previews-"); err != nil {
			return "", err
		}
	}
	folder := filepath.Join(f.path, fmt.Sprintf("%.4x", sha256.Sum256([]byte(source))))
	if err := os.MkdirAll(folder, 0o700); err != nil {
		return "", err
	}
	path := filepath.Join(folder, unfitForFileName.ReplaceAllString(name, "_"))
	return uri.File(path), os.WriteFile(path, []byte(text), 0o600)
}

func (f *previewFolder) remove() error {
	f.mu.Lock()
	defer f.mu.Unlock()
	f.removed = true
	return os.RemoveAll(f.path)
}
