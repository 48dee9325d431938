package analysis

import (
	"path/filepath"
	"slices"
	"strings"

	"loopscope/analysis/internal/ast"
)

// impliedRoot is the folder that a file's package starts in. It is a guess, the file's own folder, if the file has
// no package or is not in its package's folder.
func impliedRoot(file *ast.File) (root string, guessed bool) {
	folder := filepath.Dir(file.Path)
	if file.Package == "" {
		return folder, true
	}
	root, found := strings.CutSuffix(folder, filepath.FromSlash("/"+strings.ReplaceAll(file.Package, ".", "/")))
	if root == filepath.VolumeName(folder) {
		root += string(filepath.Separator)
	}
	return filepath.Clean(root), !found
}

type foundRoots struct {
	layout int
	roots  []string
}

// rootsAround lists a root, and in a Maven or Gradle build the main sources of each module.
func (w *Workspace) rootsAround(root string) []string {
	layout := w.catalog.Now().Layout
	w.mu.Lock()
	known, seen := w.roots[root]
	w.mu.Unlock()
	if !seen || known.layout != layout {
		known = foundRoots{layout, w.buildRoots(root)}
		w.mu.Lock()
		w.roots[root] = known
		w.mu.Unlock()
	}
	return known.roots
}

func (w *Workspace) buildRoots(root string) []string {
	roots := []string{root}
	module := filepath.Dir(filepath.Dir(filepath.Dir(root)))
	if filepath.Base(root) != "java" || filepath.Base(filepath.Dir(filepath.Dir(root))) != "src" {
		return roots
	}
	mayListModules := func(name string) bool { return name == "pom.xml" || strings.HasPrefix(name, "settings.") }
	build := module
	for folder, up := module, 0; up < 4; folder, up = filepath.Dir(folder), up+1 {
		if slices.ContainsFunc(w.catalog.List(folder).BuildFiles, mayListModules) {
			build = folder
		}
	}
	var visit func(folder string, depth int)
	visit = func(folder string, depth int) {
		for _, name := range w.catalog.List(folder).Subfolders {
			switch name {
			case "src":
				main := filepath.Join(folder, "src", "main", "java")
				if w.catalog.List(main).Exists && !slices.Contains(roots, main) {
					roots = append(roots, main)
				}
			case "target", "build", "node_modules":
			default:
				if depth > 0 {
					visit(filepath.Join(folder, name), depth-1)
				}
			}
		}
	}
	visit(module, 0)
	visit(build, 3)
	return roots
}
