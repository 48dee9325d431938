package catalog

import (
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"loopscope/analysis/internal/stamp"
)

// folder is what is known of a folder, which need not exist.
type folder struct {
	path       string
	identity   fs.FileInfo // nil if there is no such folder
	watched    bool
	hasLinks   bool // what a link leads to can change without an event here
	sources    map[string]*source
	subfolders map[string]bool
	buildFiles map[string]bool
	declared   map[string][]string // the files for each top-level class; nil until it is asked for
}

var buildFiles = []string{
	"pom.xml", "settings.gradle", "settings.gradle.kts", "build.gradle", "build.gradle.kts", "build.xml", ".project",
}

func isJava(name string) bool { return strings.HasSuffix(name, ".java") }

// IsSource reports whether a path names a file of Java or of contracts.
func IsSource(path string) bool { return isJava(path) || strings.HasSuffix(path, ".jml") }

// Within reports whether a path is a folder or lies under it.
func Within(path, folder string) bool {
	rest, found := strings.CutPrefix(path, strings.TrimSuffix(folder, string(filepath.Separator)))
	return found && (rest == "" || rest[0] == filepath.Separator)
}

func sortedKeys[V any](m map[string]V) []string { return slices.Sorted(maps.Keys(m)) }

func identify(path string) fs.FileInfo {
	if info, err := os.Stat(path); err == nil && info.IsDir() {
		return info
	}
	return nil
}

func (c *Catalog) folder(path string) *folder {
	if known := c.folders[path]; known != nil {
		return known
	}
	f := &folder{
		path: path, sources: map[string]*source{}, subfolders: map[string]bool{}, buildFiles: map[string]bool{},
	}
	c.folders[path], c.polled[f] = f, true
	if f.identity = identify(path); f.identity != nil {
		f.watched = c.watcher.add(f) // before the listing, so that no change falls between them
		c.list(f)
	} else if c.watcher != nil {
		c.folder(filepath.Dir(path)) // which is told of its creation
	}
	return f
}

// list brings a folder up to date. One that cannot be read is empty.
func (c *Catalog) list(f *folder) (changed bool) {
	entries, _ := os.ReadDir(f.path)
	names := slices.Concat(sortedKeys(f.sources), sortedKeys(f.subfolders), sortedKeys(f.buildFiles))
	for _, entry := range entries {
		if name := entry.Name(); !entry.Type().IsRegular() || IsSource(name) || slices.Contains(buildFiles, name) {
			names = append(names, name)
		}
	}
	slices.Sort(names)
	for _, name := range slices.Compact(names) {
		changed = c.look(f, name) || changed
	}
	return changed
}

// look brings one entry of a folder up to date.
func (c *Catalog) look(f *folder, name string) (changed bool) {
	path := filepath.Join(f.path, name)
	now := stamp.Of(path)
	if f.watched && IsSource(name) && isLink(path) {
		f.hasLinks, c.polled[f] = true, true
	}
	changed = mark(f.subfolders, name, now.Folder && name[0] != '.')
	changed = mark(f.buildFiles, name, now.Regular && slices.Contains(buildFiles, name)) || changed
	switch known := f.sources[name]; {
	case !IsSource(name), known == nil && !now.Regular, known != nil && known.stamp == now && !known.racy:
		return changed
	case now.Regular:
		s := c.newSource(path, func() string { return c.read(path) })
		s.stamp, s.racy, f.sources[name] = now, now.IsRacy(), s
	default:
		delete(f.sources, name)
	}
	f.declared = nil
	return true
}

func isLink(path string) bool {
	info, err := os.Lstat(path)
	return err == nil && info.Mode()&fs.ModeSymlink != 0
}

func mark(set map[string]bool, name string, member bool) (changed bool) {
	if changed = set[name] != member; member {
		set[name] = true
	} else {
		delete(set, name)
	}
	return changed
}

func (f *folder) allSources() []*source { return slices.Collect(maps.Values(f.sources)) }

func (f *folder) declarations() map[string][]string {
	if f.declared != nil {
		return f.declared
	}
	f.declared = map[string][]string{}
	sources := slices.DeleteFunc(f.allSources(), func(s *source) bool { return !isJava(s.path) })
	summarizeAll(sources)
	for _, s := range sources {
		for _, class := range s.summary().Classes {
			f.declared[class] = append(f.declared[class], s.path)
		}
	}
	return f.declared
}
