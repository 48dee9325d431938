package analysis

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"sync"
	"time"

	"loopscope/analysis/internal/ast"
)

// lookup is the other files as one check sees them: each is read once, and noted as a dependency.
type lookup struct {
	home  *File
	extra []string

	mu    sync.Mutex
	files map[string]*File // nil for a file that doesn't exist
	scans map[scanKey][]string
	roots []string
}

type scanKey struct{ Folder, Class string }

func newLookup(home *File, s Settings) *lookup {
	return &lookup{home: home, extra: s.SourceRoots, files: map[string]*File{}, scans: map[scanKey][]string{}}
}

func (l *lookup) file(path string) *File {
	if path == l.home.path {
		return l.home
	}
	l.mu.Lock()
	defer l.mu.Unlock()
	f, seen := l.files[path]
	if !seen && filepath.IsAbs(path) {
		f, _ = l.home.workspace.Load(path) // what cannot be read is not found
		l.files[path] = f
	}
	return f
}

func (l *lookup) File(path string) *ast.File {
	if f := l.file(path); f != nil {
		return f.syntax()
	}
	return nil
}

func (l *lookup) Declaring(folder, class string) []string {
	l.mu.Lock()
	defer l.mu.Unlock()
	found, seen := l.scans[scanKey{folder, class}]
	if !seen {
		found = l.home.workspace.declaring(folder, class)
		l.scans[scanKey{folder, class}] = found
	}
	return found
}

func (l *lookup) Roots(file *ast.File) []string {
	l.mu.Lock()
	defer l.mu.Unlock()
	if l.roots == nil {
		l.roots = slices.Concat([]string{}, l.home.workspace.rootsOf(file), l.extra)
	}
	return l.roots
}

func (l *lookup) paths() (paths []string) {
	l.mu.Lock()
	defer l.mu.Unlock()
	for path := range l.files {
		paths = append(paths, path)
	}
	slices.Sort(paths)
	return paths
}

// layoutLifetime is how long a look at a folder or a build's modules is trusted.
const layoutLifetime = 2 * time.Second

// folderIndex maps the top-level classes of a folder's files to their paths.
type folderIndex struct {
	built   time.Time
	classes func() map[string][]string
}

// A class that is public stands in the file of its name, so only the others matter here.
var secondaryClass = regexp.MustCompile(`(?m)^[ \t]*(?:/\*.*?\*/\s*)?(?:(?:final|abstract|sealed|non-sealed|public)\s+)*(?:class|interface|enum|record)\s+([\pL_$][\pL\pN_$]*)`)

func declaredIn(text, path string, classes map[string][]string) {
	for line := range strings.Lines(text) {
		if !strings.Contains(line, "class ") && !strings.Contains(line, "interface ") && !strings.Contains(line, "enum ") && !strings.Contains(line, "record ") {
			continue
		}
		if match := secondaryClass.FindStringSubmatch(line); match != nil {
			classes[strings.Clone(match[1])] = append(classes[match[1]], path)
		}
	}
}

func (w *Workspace) declaring(folder, class string) []string {
	w.mu.Lock()
	index := w.folders[folder]
	if index == nil || time.Since(index.built) > layoutLifetime {
		index = &folderIndex{time.Now(), sync.OnceValue(func() map[string][]string { return indexFolder(folder) })}
		w.folders[folder] = index
	}
	buffered := map[string][]string{}
	for path, f := range w.buffers {
		if filepath.Dir(path) == folder {
			declaredIn(f.text, path, buffered)
		}
	}
	w.mu.Unlock()
	found := slices.Concat(index.classes()[class], buffered[class])
	slices.Sort(found)
	return slices.Compact(found)
}

func indexFolder(folder string) map[string][]string {
	const largestScanned = 1 << 20
	classes := map[string][]string{}
	entries, _ := os.ReadDir(folder) // a folder that cannot be read has no classes
	for _, entry := range entries {
		path := filepath.Join(folder, entry.Name())
		if info, err := entry.Info(); err == nil && info.Mode().IsRegular() && info.Size() < largestScanned && strings.HasSuffix(path, ".java") {
			content, _ := os.ReadFile(path)
			declaredIn(string(content), path, classes)
		}
	}
	return classes
}

type foundRoots struct {
	built time.Time
	roots []string
}

// rootsOf lists the root that a file's package implies, and in a Maven or Gradle build the main sources of each module.
func (w *Workspace) rootsOf(file *ast.File) []string {
	if !filepath.IsAbs(file.Path) {
		return nil
	}
	root := filepath.Dir(file.Path)
	if file.Package != "" {
		root = strings.TrimSuffix(root, string(filepath.Separator)+filepath.FromSlash(strings.ReplaceAll(file.Package, ".", "/")))
	}
	w.mu.Lock()
	defer w.mu.Unlock()
	if known := w.roots[root]; time.Since(known.built) > layoutLifetime {
		w.roots[root] = foundRoots{time.Now(), buildRoots(root)}
	}
	return w.roots[root].roots
}

func buildRoots(root string) []string {
	roots := []string{root}
	module := filepath.Dir(filepath.Dir(filepath.Dir(root)))
	if filepath.Base(root) != "java" || filepath.Base(filepath.Dir(filepath.Dir(root))) != "src" {
		return roots
	}
	build := module
	for folder, up := module, 0; up < 4; folder, up = filepath.Dir(folder), up+1 {
		for _, name := range []string{"pom.xml", "settings.gradle", "settings.gradle.kts"} {
			if _, err := os.Stat(filepath.Join(folder, name)); err == nil {
				build = folder
			}
		}
	}
	var visit func(folder string, depth int)
	visit = func(folder string, depth int) {
		main := filepath.Join(folder, "src", "main", "java")
		if _, err := os.Stat(main); err == nil && !slices.Contains(roots, main) {
			roots = append(roots, main)
		}
		entries, _ := os.ReadDir(folder)
		for _, entry := range entries {
			if name := entry.Name(); entry.IsDir() && depth > 0 && name[0] != '.' && !slices.Contains([]string{"src", "target", "build", "node_modules"}, name) {
				visit(filepath.Join(folder, name), depth-1)
			}
		}
	}
	visit(module, 0)
	visit(build, 3)
	return roots
}
