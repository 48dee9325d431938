package analysis

import (
	"context"
	"time"

	"loopscope/analysis/internal/index"
	"loopscope/analysis/internal/infer"
	"loopscope/analysis/internal/objects"
	"loopscope/analysis/internal/prove"
	"loopscope/analysis/internal/termination"
	"loopscope/analysis/internal/types"
)

// plainLookup gives the files to the proof of a method that is verified only because the user has asked for it.
type plainLookup struct{ *lookup }

func (l plainLookup) Language() types.Language {
	language := l.language
	language.Plain = true
	return language
}

func (l *lookup) newProgram(plain bool) *index.Program {
	if plain {
		return index.New(plainLookup{l}, l.home.syntax())
	}
	return index.New(l, l.home.syntax())
}

// isPlain reports whether nothing but the user's wish has a member verified. The theory is not of a plain program.
func (m member) isPlain(theory *objects.Theory) bool {
	if m.decl == nil {
		return false
	}
	return !m.decl.Annotated && !theory.HasVerdict(m.resolve(theory.Program))
}

// plainTimeout is for each obligation of a plain method, of which a project has many more.
func plainTimeout(timeout time.Duration) time.Duration {
	return min(timeout, max(2*time.Second, timeout/5))
}

// verdictOf verifies a task's method, a plain one with inferred clauses. It also returns the task that has the proof.
func verdictOf(ctx context.Context, task *prove.Task, record bool) (*Method, *prove.Task) {
	var verdict *Method
	early := task.Early
	if task.IsPlain() {
		task.Index.Files().(plainLookup).classFacts.Inform(ctx, task)
		verdict, task = infer.Plain(ctx, task, record)
	} else {
		verdict = task.Verify(ctx, record)
	}
	return termination.Decide(ctx, task, verdict, early), task
}

// programFor is the typed program in which a member is verified.
func (m member) programFor(l *lookup, s Settings) *index.Program {
	program := l.newProgram(false)
	if s.asksFor(l.home, m) && m.isPlain(objects.New(program)) {
		return l.newProgram(true)
	}
	return program
}

// quieten leaves the errors in a plain method's Java to the compiler.
func quieten(verdict *Method) {
	for i := range verdict.Errors {
		verdict.Errors[i].Quiet = verdict.Plain && verdict.Errors[i].Code == "syntax"
	}
}
