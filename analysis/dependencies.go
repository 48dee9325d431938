package analysis

import (
	"crypto/sha256"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"sync"

	"loopscope/analysis/internal/catalog"
)

type digest = [sha256.Size]byte

// dependencies is all that verdicts, or a survey, have taken from outside the bodies that they are about.
type dependencies struct {
	mu      sync.Mutex
	checked catalog.Revision // at which it was all true
	files   map[string]usedFile
	layout  map[question]*answer // those that no edit in a body changes
	content map[question]*answer
	ofHome  map[question]*answer

	classes usedClasses
}

type usedFile struct {
	version catalog.Version
	file    *File  // nil if there is none, or if it has been let go
	text    digest // zero if there is none
	outline digest // if it is not zero, nothing else matters
}

type answer struct {
	lines  []string
	digest func() digest
}

func newAnswer(lines []string) *answer {
	return &answer{lines, sync.OnceValue(func() digest { return sha256.Sum256([]byte(join(lines))) })}
}

func (a *answer) equals(b *answer) bool { return a == b || slices.Equal(a.lines, b.lines) }

func newDependencies(at catalog.Revision) *dependencies {
	return &dependencies{
		checked: at, files: map[string]usedFile{},
		layout: map[question]*answer{}, content: map[question]*answer{}, ofHome: map[question]*answer{},
	}
}

func (d *dependencies) answersOf(kind questionKind) map[question]*answer {
	switch kind {
	case mentioning, oversized, surveyOfOthers:
		return d.content
	case surveyOfHome:
		return d.ofHome
	}
	return d.layout
}

func (d *dependencies) clone() *dependencies {
	d.mu.Lock()
	defer d.mu.Unlock()
	d.classes.mu.Lock()
	defer d.classes.mu.Unlock()
	return &dependencies{
		checked: d.checked, files: maps.Clone(d.files), classes: usedClasses{chosen: d.classes.chosen},
		layout: maps.Clone(d.layout), content: maps.Clone(d.content), ofHome: maps.Clone(d.ofHome),
	}
}

// use reads a file as a dependency. What cannot be read is not found.
func (w *Workspace) use(path string) usedFile {
	used := usedFile{version: w.catalog.Version(path)}
	if used.version != 0 {
		used.file, _ = w.load(path, used.version)
	}
	if used.file != nil {
		used.text = used.file.digest()
	}
	return used
}

// holds reports whether the sources would still give what they gave. After an edit it looks at no other file.
// The caller has the lookup to itself.
func (l *lookup) holds() bool {
	suspects, now := l.workspace.catalog.EditedSince(l.checked)
	if now == l.checked {
		return true
	}
	if now.Layout != l.checked.Layout {
		if suspects = slices.Collect(maps.Keys(l.files)); !l.answersHold(l.layout) {
			return false
		}
	}
	if slices.ContainsFunc(suspects, l.hasChanged) || !l.answersHold(l.content) {
		return false
	}
	l.checked = now
	return true
}

func (l *lookup) answersHold(answers map[question]*answer) bool {
	for q, known := range answers {
		if !known.equals(l.answer(q)) {
			return false
		}
	}
	return true
}

func (l *lookup) hasChanged(path string) bool {
	used, isUsed := l.files[path]
	if !isUsed || used.version == l.workspace.catalog.Version(path) {
		return false
	}
	now := l.workspace.use(path)
	if now.text != used.text && (now.file == nil || used.outline == digest{} || used.outline != now.file.outline()) {
		return true
	}
	used.version, used.text = now.version, now.text
	l.files[path] = used
	return false
}

// homeHolds reports whether the home file gives the answers that an earlier version with the same outline gave.
func (l *lookup) homeHolds(earlier *File) bool {
	for q, known := range maps.Clone(l.ofHome) {
		if q.Survey.MayDiffer(earlier.units(), l.home.units()) && !known.equals(l.answer(q)) {
			return false
		}
	}
	return true
}

// fingerprint is dependencies as a cache can keep them, for the same home file.
type fingerprint struct {
	Files   map[string]digest
	Answers map[question]digest
	Classes classFingerprint
}

func (d *dependencies) fingerprint() fingerprint {
	d.mu.Lock()
	defer d.mu.Unlock()
	taken := fingerprint{map[string]digest{}, map[question]digest{}, d.classes.fingerprint()}
	for path, used := range d.files {
		taken.Files[path] = used.text
	}
	for _, answers := range []map[question]*answer{d.layout, d.content} {
		for q, known := range answers {
			taken.Answers[q] = known.digest()
		}
	}
	return taken
}

func (p fingerprint) matches(l *lookup) bool {
	for path, text := range p.Files {
		if l.workspace.use(path).text != text {
			return false
		}
	}
	if !p.Classes.holds() {
		return false
	}
	for q, known := range p.Answers {
		if l.answer(q).digest() != known {
			return false
		}
	}
	return true
}

// paths lists the files that were looked for or found, and the folders that were searched for a class.
func (d *dependencies) paths() []string {
	d.mu.Lock()
	defer d.mu.Unlock()
	paths := slices.Collect(maps.Keys(d.files))
	for q := range d.layout {
		if q.Kind == declaring {
			paths = append(paths, q.Where)
		}
	}
	for q, known := range d.content {
		if q.Kind == mentioning {
			paths = append(paths, known.lines...)
		}
	}
	slices.Sort(paths)
	return slices.Compact(paths)
}

// search is a look under some roots for the files that have some words.
type search struct{ Roots, Words []string }

func (l *lookup) searches() (all []search) {
	l.mu.Lock()
	asked := slices.Collect(maps.Keys(l.content))
	l.mu.Unlock()
	for _, q := range asked {
		switch q.Kind {
		case mentioning:
			all = append(all, search{split(q.Where), split(q.What)})
		case surveyOfOthers:
			all = append(all, search{Roots: split(l.scope().roots)})
		}
	}
	return all
}

// DependsOn reports whether a change to a file, or to a whole folder, may change the verdicts.
func (r *Report) DependsOn(path string) bool {
	if !catalog.IsSource(path) {
		return r.dependsOnFolder(path)
	}
	if slices.Contains(r.Uses, path) || slices.Contains(r.Uses, filepath.Dir(path)) {
		return true
	}
	load := sync.OnceValues(func() (*File, error) { return r.File.workspace.Load(path) })
	return slices.ContainsFunc(r.searches, func(s search) bool {
		if !slices.ContainsFunc(s.Roots, func(root string) bool { return catalog.Within(path, root) }) {
			return false
		}
		f, err := load()
		return len(s.Words) == 0 || err == nil && f.summary().Has(s.Words...)
	})
}

func (r *Report) dependsOnFolder(folder string) bool {
	if info, err := os.Stat(folder); err == nil && !info.IsDir() {
		return false
	}
	mayBePackage := filepath.Ext(folder) == ""
	overlaps := func(root string) bool {
		return catalog.Within(root, folder) || mayBePackage && catalog.Within(folder, root)
	}
	return slices.ContainsFunc(r.Uses, func(used string) bool { return catalog.Within(used, folder) }) ||
		slices.ContainsFunc(r.searches, func(s search) bool { return slices.ContainsFunc(s.Roots, overlaps) })
}
