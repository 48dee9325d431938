// Package solver runs SMT solvers as child processes: a bounded pool of warm Z3s, and cvc5 on demand.
package solver

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"time"
)

// Outcome is a solver's answer.
type Outcome uint8

// The outcomes. Only Unsat proves anything.
const (
	Faulty    Outcome = iota // the solver died, hung or talked nonsense
	Exhausted                // it ran out of time or steps
	Saturated                // it found a candidate model, but could not check the quantifiers or the nonlinear arithmetic
	Sat
	Unsat
)

// Answer is an outcome, with the model's values or the cause of a failure.
type Answer struct {
	Outcome Outcome
	Model   string
	Cause   string
	Steps   int // that Z3 took
}

// Engine is a solver with a configuration.
type Engine uint8

// The engines.
const (
	Quick    Engine = iota // Z3 in a warm session, instantiating by triggers only
	Matching               // the same from a clean state, so its answer depends on nothing else
	Complete               // Z3's own choice of tactics, with model-based instantiation
	Second                 // cvc5
)

// Request is a check-sat. Steps, if not 0, is a limit that does not depend on the machine's load.
type Request struct {
	Engine   Engine
	Script   string
	Values   []string
	Switches []string // assumed; the Model of an unsatisfiable request names those that it needed
	Timeout  time.Duration
	Steps    int
}

// ErrNotFound says that there is no Z3.
var ErrNotFound = errors.New("the solver Z3 was not found")

// Pool runs requests, at most as many at once as it has workers.
type Pool struct {
	z3, cvc5 string
	turns    chan struct{}

	mu      sync.Mutex
	idle    []*process
	running map[*process]bool
	closed  bool
}

// find looks for a program where it was said to be, else beside our executable, else on PATH.
func find(name, chosen string) (string, error) {
	if chosen != "" {
		return exec.LookPath(chosen)
	}
	if self, err := os.Executable(); err == nil {
		if self, err = filepath.EvalSymlinks(self); err == nil {
			if path, err := exec.LookPath(filepath.Join(filepath.Dir(self), name)); err == nil {
				return path, nil
			}
		}
	}
	return exec.LookPath(name)
}

// NewPool finds the solvers. It starts none.
func NewPool(z3, cvc5 string, workers int) (*Pool, error) {
	p := &Pool{turns: make(chan struct{}, workers), running: map[*process]bool{}}
	var err error
	if p.z3, err = find("z3", z3); err != nil {
		where := "beside loopscope or on PATH"
		if z3 != "" {
			where = "at " + z3
		}
		return nil, fmt.Errorf("%w %s: install it with `apt install z3` or `brew install z3`, or give its path with --z3 or the z3 setting", ErrNotFound, where)
	}
	if p.cvc5, err = find("cvc5", cvc5); err != nil && cvc5 != "" {
		return nil, fmt.Errorf("the solver cvc5 was not found at %s", cvc5)
	}
	return p, nil
}

// HasSecond reports whether cvc5 is there.
func (p *Pool) HasSecond() bool { return p.cvc5 != "" }

// HasIdleWorker reports whether a request would start at once.
func (p *Pool) HasIdleWorker() bool { return len(p.turns) < cap(p.turns) }

// Identity changes when a solver is replaced, without running it.
func (p *Pool) Identity() string {
	var parts []string
	for _, path := range []string{p.z3, p.cvc5} {
		if info, err := os.Stat(path); err == nil {
			parts = append(parts, fmt.Sprint(path, info.Size(), info.ModTime().UnixNano()))
		}
	}
	return strings.Join(parts, " ")
}

// Warm starts a Z3, so that its start overlaps with parsing.
func (p *Pool) Warm() {
	if z3, err := p.take(); err == nil {
		z3.send(z3.prepare(Quick) + "(push)(pop)\n")
		p.give(z3)
	}
}

func (p *Pool) spawn(path string, args ...string) (*process, error) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.closed {
		return nil, errors.New("loopscope is shutting down")
	}
	started, err := start(path, args...)
	if err == nil {
		p.running[started] = true
	}
	return started, err
}

func (p *Pool) take() (*process, error) {
	p.mu.Lock()
	if n := len(p.idle); n > 0 {
		warm := p.idle[n-1]
		p.idle = p.idle[:n-1]
		p.mu.Unlock()
		if warm.alive() {
			return warm, nil
		}
		p.discard(warm)
		return p.take()
	}
	p.mu.Unlock()
	return p.spawn(p.z3, "-in", "-smt2", fmt.Sprintf("-memory:%d", MemoryLimit))
}

// MemoryLimit is each solver's, in MiB.
const MemoryLimit = 1500

func (p *Pool) give(z3 *process) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.idle = append(p.idle, z3)
}

func (p *Pool) discard(dead *process) {
	dead.kill()
	p.mu.Lock()
	defer p.mu.Unlock()
	delete(p.running, dead)
}

// Close ends every solver.
func (p *Pool) Close() {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.closed, p.idle = true, nil
	for running := range p.running {
		running.kill()
	}
}

// Solve runs a request. It returns at once when the context ends.
func (p *Pool) Solve(ctx context.Context, r Request) Answer {
	cancelled := func() Answer { return Answer{Cause: context.Cause(ctx).Error()} }
	if ctx.Err() != nil {
		return cancelled()
	}
	select {
	case p.turns <- struct{}{}:
	case <-ctx.Done():
		return cancelled()
	}
	answered := make(chan Answer, 1)
	go func() {
		defer func() { <-p.turns }()
		answered <- p.run(ctx, r)
	}()
	select {
	case answer := <-answered:
		return answer
	case <-ctx.Done():
		return cancelled()
	}
}

func (p *Pool) run(ctx context.Context, r Request) Answer {
	var solver *process
	var err error
	if r.Engine == Second {
		solver, err = p.spawn(p.cvc5, "--lang=smt2", "--seed=1", "--produce-models", "--enum-inst", "--nl-ext-tplanes", "--arrays-exp", fmt.Sprintf("--tlimit-per=%d", r.Timeout.Milliseconds()))
	} else {
		solver, err = p.take()
	}
	if err != nil {
		return Answer{Cause: "the solver could not be started: " + err.Error()}
	}
	if r.Engine == Second {
		limitMemory(solver.command)
	}
	answer, reusable := solver.check(ctx, r)
	if reusable && r.Engine != Second {
		p.give(solver)
	} else {
		p.discard(solver)
	}
	return answer
}
