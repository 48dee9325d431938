// Package catalog knows which source files there are, on disk and in buffers, and which words each has.
//
// It looks at a folder, and reads a file, only when it is asked about it. Its answers are of the moment of the last
// Sync, which finds out what has changed: from the kernel where that is exact, and otherwise by looking again.
package catalog

import (
	"path/filepath"
	"runtime"
	"slices"
	"sync"
	"sync/atomic"

	"golang.org/x/sync/errgroup"

	"loopscope/analysis/internal/stamp"
)

// Catalog is safe for concurrent use.
type Catalog struct {
	read func(path string) string

	// A buffer's change waits here for the next Sync, so that an edit never waits for a search.
	pendingMu sync.Mutex
	pending   map[string]func() *Summary          // nil if it was closed
	latest    map[string]*atomic.Pointer[Summary] // of each buffer, from which the next is made

	mu       sync.Mutex
	frozen   bool
	watcher  *watcher // or nil
	buffers  map[string]*source
	folders  map[string]*folder
	polled   map[*folder]bool // those whose changes the watcher may miss
	trees    map[branch]*tree
	versions Version
	disk     int // counts the changes on disk
	now      Revision
	edits    []edit // since the layout last changed
}

// Version tells a file's contents from its earlier ones. It is zero if there is no such file.
type Version uint64

type source struct {
	path    string
	version Version
	stamp   stamp.Stamp
	racy    bool
	summary func() *Summary
}

// Revision is a moment in a catalog's life.
type Revision struct {
	Layout int // counts the changes other than edits
	Edit   int // counts the changes to buffers that keep their package and their top-level classes
}

type edit struct {
	path string
	at   int
}

// New has looked at nothing yet. It gets a file's text from read.
func New(read func(path string) string) *Catalog {
	return &Catalog{
		read: read, pending: map[string]func() *Summary{},
		latest: map[string]*atomic.Pointer[Summary]{}, buffers: map[string]*source{},
		folders: map[string]*folder{}, polled: map[*folder]bool{}, trees: map[branch]*tree{},
	}
}

// Freeze takes the disk to stay as it is first seen.
func (c *Catalog) Freeze() {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.frozen = true
}

// Watch has the kernel report changes until stop is called, if it can.
func (c *Catalog) Watch() (stop func()) {
	use := func(w *watcher) {
		c.mu.Lock()
		defer c.mu.Unlock()
		c.forgetAll()
		c.watcher.close()
		c.watcher = w
	}
	use(newWatcher())
	return func() { use(nil) }
}

// SetBuffer lays a text over a file from the next Sync on, or with nil takes it away.
// The summary is the text's, for which only what has changed is read.
func (c *Catalog) SetBuffer(path string, text *string) (summary func() *Summary) {
	c.pendingMu.Lock()
	defer c.pendingMu.Unlock()
	if c.pending[path] = nil; text == nil {
		delete(c.latest, path)
		return nil
	}
	if c.latest[path] == nil {
		c.latest[path] = &atomic.Pointer[Summary]{}
	}
	latest := c.latest[path]
	c.pending[path] = sync.OnceValue(func() *Summary {
		s := summarizeBuffer(*text, latest.Load())
		latest.Store(s)
		return s
	})
	go c.pending[path]() // beside the buffer's parse, for the next Sync waits for it
	return c.pending[path]
}

// Sync takes in every change that was made before the call.
func (c *Catalog) Sync() Revision {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.pendingMu.Lock()
	pending := c.pending
	c.pending = map[string]func() *Summary{}
	c.pendingMu.Unlock()
	for path, summary := range pending {
		c.setBuffer(path, summary)
	}
	if !c.frozen {
		c.takeEvents()
		c.poll()
	}
	return c.now
}

func (c *Catalog) setBuffer(path string, summary func() *Summary) {
	earlier := c.buffers[path]
	if summary == nil {
		delete(c.buffers, path)
		c.layoutChanged()
		return
	}
	c.versions++
	c.buffers[path] = &source{path: path, version: c.versions, summary: summary}
	if earlier == nil || !earlier.summary().declaresAs(c.buffers[path].summary()) {
		c.layoutChanged()
		return
	}
	c.now.Edit++
	c.edits = append(slices.DeleteFunc(c.edits, func(e edit) bool { return e.path == path }), edit{path, c.now.Edit})
}

func (c *Catalog) newSource(path string, text func() string) *source {
	c.versions++
	summary := sync.OnceValue(func() *Summary { return Summarize(text()) })
	return &source{path: path, version: c.versions, summary: summary}
}

func (c *Catalog) layoutChanged() { c.now.Layout, c.edits = c.now.Layout+1, nil }

// Now is the revision that the answers are of.
func (c *Catalog) Now() Revision {
	c.mu.Lock()
	defer c.mu.Unlock()
	return c.now
}

// EditedSince lists the buffers that were edited after a revision of the present layout.
func (c *Catalog) EditedSince(then Revision) (paths []string, now Revision) {
	c.mu.Lock()
	defer c.mu.Unlock()
	for _, e := range c.edits {
		if e.at > then.Edit {
			paths = append(paths, e.path)
		}
	}
	return paths, c.now
}

// Version is that of a source file, whose changes are followed from now on. It does not read the file.
func (c *Catalog) Version(path string) Version {
	c.mu.Lock()
	defer c.mu.Unlock()
	s := c.buffers[path]
	if s == nil {
		s = c.folder(filepath.Dir(path)).sources[filepath.Base(path)]
	}
	if s == nil {
		return 0
	}
	return s.version
}

// Declaring lists the Java files of a folder that may declare a top-level class.
func (c *Catalog) Declaring(folder, class string) (paths []string) {
	c.mu.Lock()
	defer c.mu.Unlock()
	for _, path := range c.folder(folder).declarations()[class] {
		if c.buffers[path] == nil {
			paths = append(paths, path)
		}
	}
	for path, s := range c.buffers {
		if filepath.Dir(path) == folder && isJava(path) && slices.Contains(s.summary().Classes, class) {
			paths = append(paths, path)
		}
	}
	slices.Sort(paths)
	return slices.Compact(paths)
}

// Listing is what a folder holds beside sources.
type Listing struct {
	Exists     bool
	Subfolders []string // in order, without the hidden ones
	BuildFiles []string
}

// List looks at a folder.
func (c *Catalog) List(path string) Listing {
	c.mu.Lock()
	defer c.mu.Unlock()
	f := c.folder(path)
	return Listing{f.identity != nil, sortedKeys(f.subfolders), sortedKeys(f.buildFiles)}
}

// summarizeAll reads files on all cores.
func summarizeAll(sources []*source) {
	const batch = 32
	var group errgroup.Group
	group.SetLimit(runtime.GOMAXPROCS(0))
	for some := range slices.Chunk(sources, batch) {
		group.Go(func() error {
			for _, s := range some {
				s.summary()
			}
			return nil
		})
	}
	_ = group.Wait() // none fails
}
