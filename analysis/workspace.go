package analysis

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"sync"
	"time"

	"golang.org/x/text/encoding"

	"loopscope/analysis/internal/java"
	"loopscope/analysis/internal/source"
)

// Workspace holds files: open buffers first, else the disk. It is safe for concurrent use.
type Workspace struct {
	mu       sync.Mutex
	buffers  map[string]*File
	disk     map[string]diskFile
	folders  map[string]*folderIndex
	roots    map[string]foundRoots
	encoding encoding.Encoding

	classSets classSets
}

type diskFile struct {
	size     int64
	modified time.Time
	read     func() (*File, error)
}

// mostDiskFiles bounds how many files that are not open stay parsed.
const mostDiskFiles = 512

// NewWorkspace is an empty workspace.
func NewWorkspace() *Workspace {
	return &Workspace{buffers: map[string]*File{}, disk: map[string]diskFile{}, folders: map[string]*folderIndex{}, roots: map[string]foundRoots{}}
}

// SetEncoding names the encoding of files without a byte-order mark. Call it before loading any.
func (w *Workspace) SetEncoding(name string) (err error) {
	w.encoding, err = source.Encoding(name)
	return err
}

// Open sets or replaces an editor's buffer. The path is absolute, or any other key for a buffer without a file.
func (w *Workspace) Open(path, text string) *File {
	f := newFile(w, path, text)
	w.mu.Lock()
	defer w.mu.Unlock()
	if earlier := w.buffers[path]; earlier != nil {
		f.memo = earlier.memo
	}
	w.buffers[path] = f
	return f
}

// Close forgets a buffer.
func (w *Workspace) Close(path string) {
	w.mu.Lock()
	defer w.mu.Unlock()
	delete(w.buffers, path)
}

// Load is the buffer with a path, or else the file, which is read again when it has changed.
func (w *Workspace) Load(path string) (*File, error) {
	absolute, err := filepath.Abs(path)
	if err != nil {
		return nil, err
	}
	w.mu.Lock()
	open := w.buffers[absolute]
	w.mu.Unlock()
	if open != nil {
		return open, nil
	}
	f, err := w.fromDisk(absolute)
	if err != nil {
		return nil, unreadable(path, err)
	}
	return f, nil
}

func (w *Workspace) fromDisk(path string) (*File, error) {
	info, err := os.Stat(path)
	switch {
	case err != nil:
		return nil, err
	case !info.Mode().IsRegular():
		return nil, errors.New("it is not a regular file")
	case info.Size() > java.MaxFileSize:
		return nil, fmt.Errorf("it is larger than the limit of %d MiB", java.MaxFileSize>>20)
	}
	w.mu.Lock()
	known, seen := w.disk[path]
	if !seen || known.size != info.Size() || !known.modified.Equal(info.ModTime()) {
		if len(w.disk) >= mostDiskFiles {
			clear(w.disk)
		}
		known = diskFile{info.Size(), info.ModTime(), sync.OnceValues(func() (*File, error) { return w.read(path) })}
		w.disk[path] = known
	}
	w.mu.Unlock()
	return known.read()
}

func (w *Workspace) read(path string) (*File, error) {
	content, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	used := source.Detect(content, w.encoding)
	text, err := used.NewDecoder().Bytes(content)
	if err != nil {
		return nil, err
	}
	f := newFile(w, path, string(text))
	f.encoding = used
	return f, nil
}
