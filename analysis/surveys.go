package analysis

import (
	"slices"
	"sync"

	"loopscope/analysis/internal/index"
	"loopscope/analysis/internal/types"
)

// surveys keeps what the index has found in files, for every check of the same program, while it holds.
type surveys struct {
	mu       sync.Mutex
	programs map[surveyedProgram]map[index.Question]*survey
}

type surveyedProgram struct {
	scope    scope
	classes  *classSet
	language types.Language
}

type survey struct {
	mu     sync.Mutex
	lookup *lookup // nil until there is an answer
	answer *answer
	except influence
}

// influence is all that a survey of the whole program takes from the file that it leaves out.
type influence struct {
	outline  digest
	packages string // that count, which may be because it names them
}

func (s *surveys) of(program surveyedProgram, q index.Question) *survey {
	const mostPrograms = 32
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.programs[program] == nil {
		if s.programs == nil || len(s.programs) >= mostPrograms {
			s.programs = map[surveyedProgram]map[index.Question]*survey{}
		}
		s.programs[program] = map[index.Question]*survey{}
	}
	if s.programs[program][q] == nil {
		s.programs[program][q] = &survey{}
	}
	return s.programs[program][q]
}

// sharedSurvey answers a question on another file, or on all. Files on disk share one survey of the whole program.
// A buffer has its own, which leaves it out, so that typing in its bodies never calls for a new one.
func (l *lookup) sharedSurvey(q index.Question) *answer {
	if q.Path == "" && l.home != nil && l.home.isBuffer() {
		q.Except = l.home.path
	}
	where, classes := l.scope(), l.classFiles()
	s := l.workspace.surveys.of(surveyedProgram{where, classes.set, l.language}, q)
	s.mu.Lock()
	defer s.mu.Unlock()
	now := l.workspace.catalog.Now()
	except := l.workspace.influenceOf(q.Except, where)
	if s.lookup != nil && s.except == except && s.lookup.onlyEdited(q.Except) {
		return s.answer
	}
	if s.lookup == nil || !s.lookup.holds() {
		own := &lookup{dependencies: newDependencies(now), workspace: l.workspace, scope: func() scope { return where }}
		own.classes.chosen, own.language, s.lookup = classes, l.language, nil
		if fresh := newAnswer(index.Answer(own, q)); s.answer == nil || !s.answer.equals(fresh) {
			s.answer = fresh
		}
		own.keepOnlyOutlines(q.Path)
		s.lookup = own
	}
	s.except = except
	return s.answer
}

func (l *lookup) onlyEdited(buffer string) bool {
	edited, now := l.workspace.catalog.EditedSince(l.checked)
	return now.Layout == l.checked.Layout && slices.Equal(edited, []string{buffer})
}

func (w *Workspace) influenceOf(buffer string, where scope) influence {
	if f := w.buffer(buffer); f != nil {
		return influence{f.outline(), join(w.catalog.Named(where.guessed))}
	}
	return influence{}
}

// keepOnlyOutlines lets go of the files. What code means depends on no other file's bodies.
func (d *dependencies) keepOnlyOutlines(surveyed string) {
	for path, used := range d.files {
		if used.file != nil && path != surveyed {
			used.outline = used.file.outline()
		}
		used.file = nil
		d.files[path] = used
	}
}
