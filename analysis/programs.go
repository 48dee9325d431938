package analysis

import (
	"sync"

	"loopscope/analysis/internal/index"
)

// programs lends typed programs to the methods of one file, to one method at a time.
//
// A program notes all the bodies that it has read, and a buffer's verdict lasts until one of those changes. So where
// edits may come, each method gets a new program. On a frozen disk the next method takes over what the last has found.
type programs struct {
	lookup *lookup
	plain  bool

	mu       sync.Mutex
	idle     []lent
	isShared bool
}

type lent struct {
	*index.Program
	uses int
}

// mostUses keeps the work for each method small, in a file with very many.
const mostUses = 64

func newPrograms(l *lookup, plain bool) *programs {
	return &programs{lookup: l, plain: plain, isShared: l.workspace.classSets.frozen.Load() && !l.home.isBuffer()}
}

// with runs a job on a program. One that a panic has left is not lent again.
func (p *programs) with(job func(*index.Program)) {
	program := p.take()
	job(program.Program)
	program.uses++
	p.mu.Lock()
	defer p.mu.Unlock()
	// That an answer lacks something makes a caveat, which must not pass to a method that has not asked.
	if p.isShared && program.uses < mostUses && !program.Incomplete() {
		p.idle = append(p.idle, program)
	}
}

func (p *programs) take() (program lent) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if last := len(p.idle) - 1; last >= 0 {
		program, p.idle = p.idle[last], p.idle[:last]
		return program
	}
	return lent{Program: p.lookup.newProgram(p.plain)}
}
