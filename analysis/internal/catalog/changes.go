package catalog

import (
	"maps"
	"os"
	"path/filepath"
	"slices"
)

// event says that an entry of a folder has changed, or with no name the folder itself.
type event struct {
	folder *folder
	name   string
}

func (c *Catalog) diskChanged() {
	c.disk++
	c.layoutChanged()
}

func (c *Catalog) takeEvents() {
	events, lostSome := c.watcher.drain()
	if lostSome {
		c.forgetAll()
		return
	}
	for _, e := range events {
		f, path := e.folder, filepath.Join(e.folder.path, e.name)
		if c.folders[f.path] != f {
			continue
		}
		if c.folders[path] != nil || f.subfolders[e.name] {
			c.forget(path)
		}
		if known := f.sources[e.name]; known != nil {
			known.racy = true // its stamp may not show the change
		}
		if e.name != "" && c.look(f, e.name) {
			c.diskChanged()
		}
	}
}

// poll looks again at the folders whose changes the watcher may miss.
func (c *Catalog) poll() {
	for _, f := range slices.Collect(maps.Keys(c.polled)) {
		if !c.polled[f] {
			continue
		}
		now := identify(f.path)
		switch {
		case (now == nil) != (f.identity == nil), now != nil && !os.SameFile(now, f.identity):
			c.forget(f.path)
		case now != nil && (!f.watched || f.hasLinks):
			if c.list(f) {
				c.diskChanged()
			}
		case c.hearsOf(f.path):
			delete(c.polled, f)
		}
	}
}

// hearsOf reports whether an event tells when a path comes to name another folder.
func (c *Catalog) hearsOf(path string) bool {
	parent := c.folders[filepath.Dir(path)]
	return parent != nil && parent.path != path && (parent.watched || parent.identity == nil) && !isLink(path)
}

// forget drops a folder and those under it.
func (c *Catalog) forget(path string) {
	for _, f := range c.folders {
		if Within(f.path, path) {
			c.drop(f)
		}
	}
	c.diskChanged()
}

func (c *Catalog) forgetAll() {
	for _, f := range c.folders {
		c.drop(f)
	}
	c.diskChanged()
}

func (c *Catalog) drop(f *folder) {
	c.watcher.remove(f)
	delete(c.folders, f.path)
	delete(c.polled, f)
}
