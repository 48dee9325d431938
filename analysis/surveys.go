package analysis

import (
	"slices"
	"sync"

	"loopscope/analysis/internal/index"
)

// surveys keeps what the index has found in files, for every check of the same program, while it holds.
type surveys struct {
	mu       sync.Mutex
	programs map[surveyedProgram]map[index.Question]*survey
}

type surveyedProgram struct {
	scope   scope
	classes *classSet
}

type survey struct {
	mu     sync.Mutex
	lookup *lookup // nil until there is an answer
	answer *answer
	except digest // the outline of the file that a survey of the whole program leaves out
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
	s := l.workspace.surveys.of(surveyedProgram{where, classes.set}, q)
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.lookup != nil && s.holdsDespite(q.Except) {
		return s.answer
	}
	now := l.workspace.catalog.Now()
	except := l.workspace.outlineOf(q.Except)
	if s.lookup == nil || !s.lookup.holds() {
		own := &lookup{dependencies: newDependencies(now), workspace: l.workspace, scope: func() scope { return where }}
		own.classes.chosen, s.lookup = classes, nil
		if fresh := newAnswer(index.Answer(own, q)); s.answer == nil || !s.answer.equals(fresh) {
			s.answer = fresh
		}
		own.keepOnlyOutlines(q.Path)
		s.lookup = own
	}
	s.except = except
	return s.answer
}

// holdsDespite reports whether all that has changed is in the bodies of the file that is left out.
func (s *survey) holdsDespite(except string) bool {
	w := s.lookup.workspace
	edited, now := w.catalog.EditedSince(s.lookup.checked)
	return except != "" && now.Layout == s.lookup.checked.Layout && slices.Equal(edited, []string{except}) &&
		w.outlineOf(except) == s.except
}

func (w *Workspace) outlineOf(buffer string) (outline digest) {
	if f := w.buffer(buffer); f != nil {
		outline = f.outline()
	}
	return outline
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
