package analysis

import (
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/catalog"
	"loopscope/analysis/internal/index"
	"loopscope/analysis/internal/infer"
	"loopscope/analysis/internal/types"
)

// lookup is the other files as one check sees them: each is read once, and noted as a dependency.
type lookup struct {
	*dependencies
	workspace  *Workspace
	home       *File // nil in a survey, which belongs to no check
	extra      []string
	language   types.Language
	classQuery classQuery
	scope      func() scope
	classFacts infer.Classes // of the home file
}

// scope is where the home file's program lies.
type scope struct {
	roots   string // joined
	guessed catalog.Root
	extra   string // joined
}

func join(list []string) string { return strings.Join(list, entrySeparator) }

func split(joined string) []string {
	return strings.FieldsFunc(joined, func(r rune) bool { return string(r) == entrySeparator })
}

// newLookup sees every change that was made before the call.
func newLookup(home *File, s Settings) *lookup {
	l := &lookup{
		dependencies: newDependencies(home.workspace.catalog.Sync()), workspace: home.workspace, home: home,
		extra: s.SourceRoots, language: s.language(), classQuery: classQueryFor(home, s),
	}
	l.scope = sync.OnceValue(func() scope {
		file := home.syntax()
		where := scope{roots: join(l.Roots(file)), extra: join(l.extra)}
		if root, guessed := impliedRoot(file); guessed && filepath.IsAbs(file.Path) {
			where.guessed = catalog.Root{Path: root, Guessed: true, Package: file.Package}
		}
		return where
	})
	return l
}

func (s scope) catalogRoots(paths []string) (roots []catalog.Root) {
	for _, path := range paths {
		if path == s.guessed.Path {
			roots = append(roots, s.guessed)
		}
		if path != s.guessed.Path || slices.Contains(split(s.extra), path) {
			roots = append(roots, catalog.Root{Path: path})
		}
	}
	return roots
}

func (l *lookup) Language() types.Language { return l.language }

func (l *lookup) isHome(path string) bool { return l.home != nil && path == l.home.path }

func (l *lookup) file(path string) *File {
	if l.isHome(path) {
		return l.home
	}
	if !filepath.IsAbs(path) {
		return nil
	}
	l.mu.Lock()
	defer l.mu.Unlock()
	used, seen := l.files[path]
	if !seen {
		used = l.workspace.use(path)
		l.files[path] = used
	}
	return used.file
}

func (l *lookup) File(path string) *ast.File {
	if f := l.file(path); f != nil {
		return f.syntax()
	}
	return nil
}

func (l *lookup) Units(path string) []*index.Unit {
	if f := l.file(path); f != nil {
		return f.units()
	}
	return nil
}

func (l *lookup) Declaring(folder, class string) []string {
	return l.ask(question{Kind: declaring, Where: folder, What: class})
}

func (l *lookup) Mentioning(roots []string, words ...string) []string {
	return l.ask(question{Kind: mentioning, Where: join(roots), What: join(words)})
}

func (l *lookup) Oversized(roots []string) bool {
	return len(l.ask(question{Kind: oversized, Where: join(roots)})) > 0
}

func (l *lookup) Survey(q index.Question) []string {
	if l.isHome(q.Path) {
		return l.ask(question{Kind: surveyOfHome, Survey: q})
	}
	return l.ask(question{Kind: surveyOfOthers, Survey: q})
}

// Roots lists the root that a file's package implies, the other modules of its build, and those of the settings.
func (l *lookup) Roots(file *ast.File) []string {
	if l.home == nil {
		return split(l.scope().roots)
	}
	if !filepath.IsAbs(file.Path) {
		return slices.Concat([]string{}, l.extra)
	}
	root, _ := impliedRoot(file)
	return slices.Concat(l.ask(question{Kind: rootsAround, Where: root}), l.extra)
}

// question is what a lookup can be asked, other than for a file.
type question struct {
	Kind        questionKind
	Where, What string
	Survey      index.Question
}

type questionKind uint8

const (
	declaring questionKind = iota
	rootsAround
	oversized
	mentioning
	surveyOfOthers
	surveyOfHome
)

// ask gives the same answer each time.
func (l *lookup) ask(q question) []string {
	l.mu.Lock()
	known := l.answersOf(q.Kind)[q]
	l.mu.Unlock()
	if known != nil {
		return known.lines
	}
	fresh := l.answer(q)
	l.mu.Lock()
	defer l.mu.Unlock()
	if l.answersOf(q.Kind)[q] == nil {
		l.answersOf(q.Kind)[q] = fresh
	}
	return l.answersOf(q.Kind)[q].lines
}

func (l *lookup) answer(q question) *answer {
	var lines []string
	switch q.Kind {
	case declaring:
		lines = l.workspace.catalog.Declaring(q.Where, q.What)
	case rootsAround:
		lines = l.workspace.rootsAround(q.Where)
	case oversized:
		const noWord = ""
		if _, incomplete := l.workspace.catalog.Mentioning(l.scope().catalogRoots(split(q.Where)), noWord); incomplete {
			lines = split(q.Where)
		}
	case mentioning:
		lines, _ = l.workspace.catalog.Mentioning(l.scope().catalogRoots(split(q.Where)), split(q.What)...)
		lines = slices.DeleteFunc(lines, l.isHome)
	case surveyOfOthers:
		return l.sharedSurvey(q.Survey)
	case surveyOfHome:
		lines = index.Answer(l, q.Survey)
	}
	return newAnswer(lines)
}
