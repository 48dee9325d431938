package catalog

import (
	"os"
	"path/filepath"
	"slices"
	"strings"

	"loopscope/analysis/internal/lex"
)

// Root is a folder whose subfolders are packages. A file under it counts if its package is that of its folder.
type Root struct {
	Path string
	// Guessed marks the folder of a file that is in no package, or not in its package's folder. It may be any folder,
	// such as a home folder, so only those of its subfolders count that its files name, directly or not.
	Guessed bool
	Package string // the files directly in a guessed root may have this package too
}

// branch is a part of a root that is searched as one: all of it, or for a guessed root its own files or one subfolder.
type branch struct {
	Root
	top string
}

// tree is the files that count in a branch.
type tree struct {
	disk       int
	incomplete bool
	live       map[*source]bool
	indexed    map[*source]bool     // the live ones, and some that have gone
	having     map[uint64][]*source // by word
}

// A walk ends early if it meets too much that is no part of a program, or too much of anything.
const (
	mostStrays  = 2000 // folders and files, beside as many as there are files that count
	mostSources = 200_000
)

// outputs are the folders that builds write. Elsewhere than beside a build file, these are names of packages.
var outputs = []string{"target", "build", "out", "bin"}

func (f *folder) mayHoldPackage(name string) bool {
	isName := !strings.ContainsFunc(name, func(r rune) bool { return !lex.IsWordPart(r) })
	isOutput := name == "node_modules" || len(f.buildFiles) > 0 && slices.Contains(outputs, name)
	return isName && (name[0] < '0' || name[0] > '9') && !isOutput
}

// branchOf is the branch in which a file counts, if it does.
func (r Root) branchOf(s *source) (b branch, counts bool) {
	folder, pkg := filepath.Dir(s.path), s.summary().Package
	if b.Root = r; r.Guessed && folder == r.Path && pkg == r.Package {
		return b, true
	}
	if r.Guessed {
		b.top, _, _ = strings.Cut(pkg, ".")
	}
	return b, folder == filepath.Join(r.Path, strings.ReplaceAll(pkg, ".", "/"))
}

func (c *Catalog) tree(b branch) *tree {
	t := c.trees[b]
	if t != nil && t.disk == c.disk {
		return t
	}
	if t == nil || len(t.indexed) > 2*len(t.live) {
		t = &tree{indexed: map[*source]bool{}, having: map[uint64][]*source{}}
	}
	c.trees[b], t.disk = t, c.disk
	t.live, t.incomplete = c.walk(b)
	for s := range t.live {
		if !t.indexed[s] {
			t.indexed[s] = true
			for _, word := range s.summary().pieces[0].words {
				t.having[word] = append(t.having[word], s)
			}
		}
	}
	return t
}

func (c *Catalog) walk(b branch) (found map[*source]bool, incomplete bool) {
	found = map[*source]bool{}
	strays := 0
	for queue := []string{filepath.Join(b.Path, b.top)}; len(queue) > 0; queue = queue[1:] {
		if strays > mostStrays+len(found) || len(found) > mostSources {
			return found, true
		}
		f := c.folder(queue[0])
		if c.leadsBack(f, b.Path) {
			continue
		}
		strays++
		summarizeAll(f.allSources())
		for _, s := range f.sources {
			if _, counts := b.branchOf(s); counts {
				found[s] = true
			} else {
				strays++
			}
		}
		if !b.Guessed || b.top != "" {
			for _, name := range f.packages() {
				queue = append(queue, filepath.Join(f.path, name))
			}
		}
	}
	return found, false
}

func (f *folder) packages() []string {
	return slices.DeleteFunc(sortedKeys(f.subfolders), func(name string) bool { return !f.mayHoldPackage(name) })
}

// leadsBack reports whether a folder is a link to one above it.
func (c *Catalog) leadsBack(f *folder, root string) bool {
	for path := f.path; len(path) > len(root) && f.identity != nil; {
		path = filepath.Dir(path)
		if above := c.folder(path).identity; above != nil && os.SameFile(above, f.identity) {
			return true
		}
	}
	return false
}

// search lists a branch's files that have all of some words.
func (c *Catalog) search(b branch, words []string) (paths []string) {
	t := c.tree(b)
	note := func(s *source) {
		if t.live[s] && c.buffers[s.path] == nil && s.summary().Has(words...) {
			paths = append(paths, s.path)
		}
	}
	if len(words) == 0 {
		for s := range t.live {
			note(s)
		}
	} else {
		count := func(word string) int { return len(t.having[hash(word)]) }
		rarest := slices.MinFunc(words, func(a, b string) int { return count(a) - count(b) })
		for _, s := range t.having[hash(rarest)] {
			note(s)
		}
	}
	for path, s := range c.buffers {
		if IsSource(path) && Within(path, b.Path) && s.summary().Has(words...) {
			if in, counts := b.branchOf(s); counts && in == b {
				paths = append(paths, path)
			}
		}
	}
	return paths
}

// branches lists the parts of a root that count. No package can name a class that is in none, so a run that
// reaches such a class starts in one too, and loads only what is named from there on.
func (c *Catalog) branches(r Root) []branch {
	all := []branch{{Root: r}}
	if !r.Guessed {
		return all
	}
	unnamed := c.folder(r.Path).packages()
	for i := 0; i < len(all); i++ {
		unnamed = slices.DeleteFunc(unnamed, func(top string) bool {
			isNamed := len(c.search(all[i], []string{top})) > 0
			if isNamed {
				all = append(all, branch{r, top})
			}
			return isNamed
		})
	}
	return all
}

// Named lists the subfolders of a guessed root that count.
func (c *Catalog) Named(r Root) (subfolders []string) {
	c.mu.Lock()
	defer c.mu.Unlock()
	for _, b := range c.branches(r)[1:] {
		subfolders = append(subfolders, b.top)
	}
	return subfolders
}

// Mentioning lists in order the files under some roots that have all of the words.
// If a root is too large to search in full, the list is incomplete.
func (c *Catalog) Mentioning(roots []Root, words ...string) (paths []string, incomplete bool) {
	c.mu.Lock()
	defer c.mu.Unlock()
	for _, r := range roots {
		for _, b := range c.branches(r) {
			paths = append(paths, c.search(b, words)...)
			incomplete = incomplete || c.tree(b).incomplete
		}
	}
	slices.Sort(paths)
	return slices.Compact(paths), incomplete
}
