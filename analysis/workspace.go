package analysis

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"sync"

	"golang.org/x/text/encoding"

	"loopscope/analysis/internal/catalog"
	"loopscope/analysis/internal/java"
	"loopscope/analysis/internal/source"
	"loopscope/analysis/internal/stamp"
)

// Workspace holds files: open buffers first, else the disk. It is safe for concurrent use.
//
// A check sees every change that was made before it. To find them it looks again at all the folders that are in use,
// unless Watch or Freeze has been called.
type Workspace struct {
	mu       sync.Mutex
	buffers  map[string]*File
	disk     map[string]diskFile
	roots    map[string]foundRoots
	encoding encoding.Encoding

	catalog   *catalog.Catalog
	surveys   surveys
	classSets classSets
}

type diskFile struct {
	stamp   stamp.Stamp
	racy    bool
	version catalog.Version // zero if the catalog was not asked
	read    func() (*File, error)
}

// mostDiskFiles bounds how many files that are not open stay parsed.
const mostDiskFiles = 512

// NewWorkspace is an empty workspace.
func NewWorkspace() *Workspace {
	w := &Workspace{buffers: map[string]*File{}, disk: map[string]diskFile{}, roots: map[string]foundRoots{}}
	w.catalog = catalog.New(func(path string) string {
		if refuseToRead(path) != nil {
			return ""
		}
		text, _, _ := w.decode(path) // what cannot be read declares nothing
		return text
	})
	return w
}

// Watch has the system report changes on disk, where it can do so without delay, until stop is called.
func (w *Workspace) Watch() (stop func()) { return w.catalog.Watch() }

// Freeze takes the files on disk to stay as they are, as a single run over them may.
func (w *Workspace) Freeze() {
	w.catalog.Freeze()
	w.classSets.frozen.Store(true)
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
	f.summary = w.catalog.SetBuffer(path, &text)
	w.buffers[path] = f
	return f
}

// Close forgets a buffer.
func (w *Workspace) Close(path string) {
	w.mu.Lock()
	defer w.mu.Unlock()
	delete(w.buffers, path)
	w.catalog.SetBuffer(path, nil)
}

func (w *Workspace) buffer(path string) *File {
	w.mu.Lock()
	defer w.mu.Unlock()
	return w.buffers[path]
}

// Load is the buffer with a path, or else the file, which is read again when it has changed.
func (w *Workspace) Load(path string) (*File, error) {
	absolute, err := filepath.Abs(path)
	if err != nil {
		return nil, err
	}
	f, err := w.load(absolute, 0)
	if err != nil {
		return nil, unreadable(path, err)
	}
	return f, nil
}

// load goes by the catalog's version of a file, or without one by its stamp.
func (w *Workspace) load(path string, version catalog.Version) (*File, error) {
	w.mu.Lock()
	open, known := w.buffers[path], w.disk[path]
	w.mu.Unlock()
	switch {
	case open != nil:
		return open, nil
	case version != 0 && version == known.version:
		return known.read()
	}
	now := stamp.Of(path)
	if err := refuseToRead(path); err != nil {
		return nil, err
	}
	if version == 0 && known.stamp == now && !known.racy {
		return known.read()
	}
	fresh := diskFile{now, now.IsRacy(), version, sync.OnceValues(func() (*File, error) { return w.read(path, known) })}
	w.mu.Lock()
	if len(w.disk) >= mostDiskFiles {
		clear(w.disk)
	}
	w.disk[path] = fresh
	w.mu.Unlock()
	return fresh.read()
}

func refuseToRead(path string) error {
	info, err := os.Stat(path)
	switch {
	case err != nil:
		return err
	case !info.Mode().IsRegular():
		return errors.New("it is not a regular file")
	case info.Size() > java.MaxFileSize:
		return fmt.Errorf("it is larger than the limit of %d MiB", java.MaxFileSize>>20)
	}
	return nil
}

// read gives the earlier snapshot, which may be parsed already, if the file is still the same.
func (w *Workspace) read(path string, earlier diskFile) (*File, error) {
	text, used, err := w.decode(path)
	if err != nil {
		return nil, err
	}
	if earlier.read != nil {
		if f, _ := earlier.read(); f != nil && f.text == text && f.encoding == used {
			return f, nil
		}
	}
	f := newFile(w, path, text)
	f.encoding = used
	return f, nil
}

func (w *Workspace) decode(path string) (string, encoding.Encoding, error) {
	content, err := os.ReadFile(path)
	if err != nil {
		return "", nil, err
	}
	used := source.Detect(content, w.encoding)
	text, err := used.NewDecoder().Bytes(content)
	return string(text), used, err
}
