package analysis

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"sync"
	"time"
)

// layoutLifetime is how long a look at a folder or a build's modules is trusted.
const layoutLifetime = 2 * time.Second

// folderIndex maps the top-level classes of a folder's files to their paths, and
// subclassesOf a class to the files that extend it.
type folderIndex struct {
	built, modified time.Time
	classes         func() map[string][]string
}

// It finds more than the top-level classes, such as nested ones. Parsing the file settles it.
var classDeclaration = regexp.MustCompile(`(?:^|[\s;})/])(?:class|interface|enum|record)\s+([\pL_$][\pL\pN_$]*)`)

var superclassName = regexp.MustCompile(`\bextends\s+(?:[\pL\pN_$]+\.)*([\pL_$][\pL\pN_$]*)`)

func subclassesOf(class string) string { return "extends " + class }

func declaredIn(text, path string, classes map[string][]string) {
	for line := range strings.Lines(text) {
		if strings.Contains(line, "extends") {
			for _, match := range superclassName.FindAllStringSubmatch(line, -1) {
				classes[subclassesOf(match[1])] = append(classes[subclassesOf(match[1])], path)
			}
		}
		if !strings.Contains(line, "class ") && !strings.Contains(line, "interface ") && !strings.Contains(line, "enum ") && !strings.Contains(line, "record ") {
			continue
		}
		if strings.HasPrefix(strings.TrimSpace(line), "* ") && !strings.Contains(line, "*/") {
			continue
		}
		for _, match := range classDeclaration.FindAllStringSubmatch(line, -1) {
			classes[strings.Clone(match[1])] = append(classes[match[1]], path)
		}
	}
}

func (w *Workspace) declaring(folder, class string) []string {
	var modified time.Time
	if info, err := os.Stat(folder); err == nil {
		modified = info.ModTime()
	}
	w.mu.Lock()
	index := w.folders[folder]
	if index == nil || time.Since(index.built) > layoutLifetime || !index.modified.Equal(modified) {
		index = &folderIndex{time.Now(), modified, sync.OnceValue(func() map[string][]string { return indexFolder(folder) })}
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

// rootsAround lists a root, and in a Maven or Gradle build the main sources of each module.
func (w *Workspace) rootsAround(root string) []string {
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
