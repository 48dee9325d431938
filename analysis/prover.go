package analysis

import (
	"cmp"
	"context"
	"runtime"
	"slices"
	"sync"

	"golang.org/x/sync/semaphore"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/index"
	"loopscope/analysis/internal/prove"
	"loopscope/analysis/internal/solver"
	"loopscope/analysis/internal/types"
)

// SolverOptions say where the solvers are. By default they are looked for beside our executable, then on PATH.
type SolverOptions struct {
	Z3, CVC5 string
	Workers  int    // solvers at once; by default one for each core
	Cache    string // a folder in which to keep verdicts; none if empty
}

// ErrNoSolver says that Z3 was not found.
var ErrNoSolver = solver.ErrNotFound

// Prover verifies files. It is safe for concurrent use.
type Prover struct {
	decider *prove.Decider
	atOnce  int64
	places  *semaphore.Weighted // for methods, of all files: each holds its formulas in memory
	cache   *diskCache
	warm    func()
}

// NewProver finds the solvers. Unless a cache may make that needless, it starts one, and does not wait for it.
func NewProver(o SolverOptions) (*Prover, error) {
	workers := cmp.Or(o.Workers, runtime.GOMAXPROCS(0))
	pool, err := solver.NewPool(o.Z3, o.CVC5, workers)
	if err != nil {
		return nil, err
	}
	atOnce := int64(workers) + 1 // one more, so that translating overlaps with solving
	p := &Prover{
		decider: &prove.Decider{Pool: pool}, cache: newDiskCache(o.Cache, pool.Identity()),
		warm: sync.OnceFunc(pool.Warm), places: semaphore.NewWeighted(atOnce), atOnce: atOnce,
	}
	if p.cache == nil {
		p.warm()
	}
	return p, nil
}

// Close ends the solvers' processes.
func (p *Prover) Close() { p.decider.Pool.Close() }

// CheckOptions steer one check.
type CheckOptions struct {
	Settings
	Focus int // the method at this offset goes first
	// Progress, if set, is called serially with partial reports, in which unfinished methods are Pending.
	Progress func(*Report)
}

// Check verifies a file's methods in parallel. The only error is the context's.
func (p *Prover) Check(ctx context.Context, f *File, o CheckOptions) (result *Report, err error) {
	defer func() {
		if fault := recover(); fault != nil {
			result = &Report{File: f, Errors: []Problem{{Code: "internal", Message: "not verified: " + internalError(fault).Error()}}}
		}
	}()
	o.Strict = false // so that the memories serve either setting
	if p.cache != nil {
		if known := p.cache.load(f, o.Settings); known != nil {
			return known, nil
		}
	}
	p.warm()
	memory := p.recollect(f, o.Settings)
	c := newCheck(f, o.Settings, memory)
	var todo []int
	for i, m := range c.methods {
		if m.Status == Pending && ast.Touches(m.Span, o.Focus) {
			todo = slices.Insert(todo, 0, i)
		} else if m.Status == Pending {
			todo = append(todo, i)
		}
	}
	var group sync.WaitGroup
	places := p.placesFor(f)
	for n, i := range todo {
		if places.Acquire(ctx, 1) != nil {
			break
		}
		publish := func(m *Method) { c.publish(ctx, i, m, o.Progress, n == 0) }
		early, plain := publish, c.methods[i].Plain
		if o.Progress == nil {
			early = nil
		}
		group.Go(func() {
			defer places.Release(1)
			publish(p.verify(ctx, c, c.members[i], plain, o.Settings, early))
		})
	}
	p.checkRest(ctx, c, o.Settings)
	if group.Wait(); ctx.Err() != nil {
		return nil, ctx.Err()
	}
	report := c.report()
	report.ClassFiles = c.lookup.classFiles()
	report.Advice = report.ClassFiles.advice(report.Methods)
	if p.cache != nil && report.ClassFiles.Errors() == nil { // a damaged jar is reported each time
		p.cache.store(report, o.Settings, memory.lookup.fingerprint())
	}
	return report, nil
}

// placesFor limits the methods that are verified at once. A buffer has its own, so an edit waits for no other file.
func (p *Prover) placesFor(f *File) *semaphore.Weighted {
	if f.isBuffer() {
		return semaphore.NewWeighted(p.atOnce)
	}
	return p.places
}

func (p *Prover) task(program *index.Program, f *File, m *types.Method, s Settings) *prove.Task {
	line := func(offset int) int { return f.lines().Of(offset) }
	if m.IsPlain() {
		s.Timeout = plainTimeout(s.Timeout)
	}
	return prove.NewTask(p.decider, s.forProof(), program, m, line)
}

// checkRest reads the skipped members and the fields, whose code may hold methods that are verified.
func (p *Prover) checkRest(ctx context.Context, c *check, s Settings) {
	for _, i := range c.unread {
		if ctx.Err() != nil {
			return
		}
		m := c.members[i]
		method, used := c.readSkipped(ctx, m)
		if (len(method.Errors) > 0 || !p.verifyNested(ctx, c, m, s, false)) && ctx.Err() == nil {
			c.memory.keep(m.decl, method, used)
		}
		c.mu.Lock()
		c.methods[i] = method
		c.mu.Unlock()
	}
	for _, class := range c.file.syntax().All() {
		p.verifyNested(ctx, c, member{class: class}, s, false)
	}
}

// verifyNested verifies the methods in a member's code, and reports whether there are any that need it.
// Those that are verified only on request are plain, whatever the code around them is.
func (p *Prover) verifyNested(ctx context.Context, c *check, m member, s Settings, outerVerified bool) (found bool) {
	if !m.mayHaveNested() {
		return false
	}
	done := map[Span]bool{}
	in := func(program *index.Program) {
		for _, nested := range m.nested(program) {
			if ctx.Err() != nil || done[nested.Span] || nested.Implicit && program.Language.Plain ||
				!isNestedVerified(program, nested, outerVerified) {
				continue
			}
			found, done[nested.Span] = true, !nested.Implicit
			task := p.task(program, c.file, nested, s)
			c.add(guarded(task.Heading(Unknown), func() *Method {
				verdict, _ := verdictOf(ctx, task, false)
				return verdict
			}))
		}
	}
	if c.programs.with(in); s.asksFor(c.file, m) {
		c.plainPrograms.with(in)
	}
	return found
}

// guarded lets a panic cost only its method.
func guarded(heading *Method, verify func() *Method) (result *Method) {
	defer func() {
		if fault := recover(); fault != nil {
			result = prove.Unknown(heading, internalError(fault).Error())
		}
	}()
	return verify()
}

func (p *Prover) verify(ctx context.Context, c *check, m member, plain bool, s Settings, early func(*Method)) *Method {
	programs := c.programs
	if plain {
		programs = c.plainPrograms
	}
	return guarded(prove.Heading(m.className, m.decl, Unknown), func() (result *Method) {
		programs.with(func(program *index.Program) {
			task := p.task(program, c.file, m.resolve(program), s)
			if !plain || !m.decl.Modifiers.Has("private") { // whose callers may yet excuse it
				task.Early = early
			}
			var final *prove.Task
			result, final = verdictOf(ctx, task, false)
			quieten(result)
			p.diagnose(ctx, c.lookup, s, task, final, result)
			_, faults := m.decl.Body()
			if (len(faults) > 0 || !p.verifyNested(ctx, c, m, s, !plain)) && ctx.Err() == nil {
				c.memory.keep(m.decl, result, final.Used)
			}
		})
		return result
	})
}
