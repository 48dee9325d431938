package analysis

import (
	"path/filepath"
	"slices"
	"strings"

	"loopscope/analysis/internal/ast"
)

// lookup is the other files as one check sees them: each is read once, and noted as a dependency.
type lookup struct {
	*dependencies
	home       *File
	extra      []string
	classQuery classQuery
}

func newLookup(home *File, s Settings) *lookup {
	return &lookup{newDependencies(), home, s.SourceRoots, classQueryFor(home, s)}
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

func (l *lookup) Extending(folder, class string) []string {
	return l.Declaring(folder, subclassesOf(class))
}

// Roots lists the root that a file's package implies, the other modules of its build, and those of the settings.
func (l *lookup) Roots(file *ast.File) []string {
	if !filepath.IsAbs(file.Path) {
		return slices.Concat([]string{}, l.extra)
	}
	root := filepath.Dir(file.Path)
	if file.Package != "" {
		root = strings.TrimSuffix(root, string(filepath.Separator)+filepath.FromSlash(strings.ReplaceAll(file.Package, ".", "/")))
	}
	l.mu.Lock()
	defer l.mu.Unlock()
	if l.roots[root] == nil {
		l.roots[root] = l.home.workspace.rootsAround(root)
	}
	return slices.Concat(l.roots[root], l.extra)
}
