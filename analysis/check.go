package analysis

import (
	"cmp"
	"context"
	"fmt"
	"runtime"
	"slices"
	"strings"
	"sync"
	"time"

	"golang.org/x/sync/errgroup"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/prove"
	"loopscope/analysis/internal/resolve"
	"loopscope/analysis/internal/solver"
)

// SolverOptions say where the solvers are. By default they are looked for beside our executable, then on PATH.
type SolverOptions struct {
	Z3, CVC5 string
	Workers  int // solvers at once; by default one for each core
}

// ErrNoSolver says that Z3 was not found.
var ErrNoSolver = solver.ErrNotFound

// Prover verifies files. It is safe for concurrent use.
type Prover struct {
	decider *prove.Decider
	workers int
}

// NewProver finds the solvers and starts one. It does not wait for it.
func NewProver(o SolverOptions) (*Prover, error) {
	workers := cmp.Or(o.Workers, runtime.GOMAXPROCS(0))
	pool, err := solver.NewPool(o.Z3, o.CVC5, workers)
	if err != nil {
		return nil, err
	}
	pool.Warm()
	return &Prover{decider: &prove.Decider{Pool: pool}, workers: workers}, nil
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

// check is the verification of one file.
type check struct {
	file     *File
	lookup   *lookup
	members  []member
	refusals []*Method

	mu        sync.Mutex
	methods   []*Method
	errors    []Problem // beside those of the methods
	published time.Time
}

// newCheck sorts a file's methods into those to verify and those to skip.
func newCheck(f *File, s Settings) *check {
	c := &check{file: f, lookup: newLookup(f, s), errors: prove.Problems(f.syntax().Errors)}
	for i := range c.errors {
		c.errors[i].Quiet = c.errors[i].Code == "syntax" && !f.Annotated()
	}
	world := resolve.NewWorld(c.lookup, f.syntax())
	for _, class := range f.syntax().All() {
		c.errors = append(c.errors, prove.Problems(class.Errors)...)
		c.errors = append(c.errors, c.specificationErrors(world.ClassOf(f.syntax(), class))...)
	}
	skipped := map[*ast.Class][]*ast.Method{}
	for _, m := range f.members() {
		status := Skipped
		if m.decl.Parse != nil && isUnit(m) && !m.decl.Modifiers.Has("skipesc", "skip_esc") &&
			(m.decl.Annotated || s.All && !m.decl.Implicit || m.resolve(world).IsSpecified()) {
			status = Pending
		}
		if status == Skipped && m.decl.Implicit {
			continue
		}
		method := prove.Heading(m.className, m.decl, status)
		if status == Skipped {
			method.Errors, skipped[m.class] = skippedErrors(m.decl), append(skipped[m.class], m.decl)
		}
		c.members, c.methods = append(c.members, m), append(c.methods, method)
	}
	for _, decl := range f.syntax().All() {
		class := world.ClassOf(f.syntax(), decl)
		c.refusals = append(c.refusals, unverifiedClaims(world, class, skipped[decl])...)
		for i, forwarder := range class.Forwarders() {
			c.members = append(c.members, member{decl, class.ShortName(), forwarder.Method, i + 1})
			c.methods = append(c.methods, prove.Heading(class.ShortName(), forwarder.Method, Pending))
		}
	}
	return c
}

// isUnit leaves out initialiser blocks: a constructor runs the instance ones, and the first static one stands for all.
func isUnit(m member) bool {
	if m.decl.Kind != ast.Initializer {
		return true
	}
	first := slices.IndexFunc(m.class.Methods, func(d *ast.Method) bool { return d.Kind == ast.Initializer && d.Modifiers.Has("static") })
	return first >= 0 && m.class.Methods[first] == m.decl
}

func skippedErrors(decl *ast.Method) []Problem {
	_, inBody := decl.Body()
	problems := prove.Problems(slices.Concat(decl.Errors, inBody))
	for i := range problems {
		problems[i].Quiet = !decl.Annotated
	}
	return problems
}

// specificationErrors reports the faults of a class's .jml file at the class's name.
func (c *check) specificationErrors(class *resolve.Class) (problems []Problem) {
	for _, part := range class.Parts[1:] {
		if c.lookup.file(part.File.Path) == nil {
			continue
		}
		faults := slices.Concat(part.File.Errors, part.Decl.Errors)
		for _, decl := range part.Decl.Methods {
			faults = append(faults, decl.Errors...)
			if m := class.MethodOf(decl); m != nil && m.Method == decl && !decl.Modifiers.Has("model") && !decl.Implicit {
				faults = append(faults, ast.Error{Span: decl.NameSpan, Message: "the class has no method " + m.Signature()})
			}
		}
		for _, fault := range faults {
			line, _ := c.lookup.file(part.File.Path).Position(fault.Span.Start)
			message := fmt.Sprintf("%s:%d: %s", part.File.Path, line, fault.Message)
			problems = append(problems, Problem{Span: class.Decl.NameSpan, Code: "annotation", Message: message})
		}
	}
	return problems
}

// Outline is a file's report without a solver: its methods are Pending or Skipped.
func (f *File) Outline(s Settings) *Report {
	c := newCheck(f, s)
	for i, m := range c.members {
		c.methods[i].Errors = skippedErrors(m.decl)
	}
	return c.report()
}

func (c *check) report() *Report {
	r := &Report{File: c.file, Methods: slices.Concat(c.methods, c.refusals), Errors: slices.Clone(c.errors), Uses: c.lookup.paths()}
	slices.SortStableFunc(r.Methods, func(a, b *Method) int { return cmp.Compare(a.NameSpan.Start, b.NameSpan.Start) })
	for _, blank := range c.file.syntax().Disabled {
		r.Warnings = append(r.Warnings, Problem{
			Span: Span{Start: blank.Start - len("//"), End: blank.End + len("@")}, Code: "disabled-annotation",
			Message: "the blank before `@` makes this a plain comment, so it is not verified", Fix: Fix{Title: "Remove the blank before `@`", Span: blank},
		})
	}
	for _, m := range r.Methods {
		r.Errors, r.Warnings = append(r.Errors, m.Errors...), append(r.Warnings, m.Warnings...)
	}
	for _, problems := range []*[]Problem{&r.Errors, &r.Warnings} {
		slices.SortStableFunc(*problems, func(a, b Problem) int { return cmp.Compare(a.Span.Start, b.Span.Start) })
		*problems = slices.Compact(*problems)
	}
	return r
}

// Check verifies a file's methods in parallel. The only error is the context's.
func (p *Prover) Check(ctx context.Context, f *File, o CheckOptions) (*Report, error) {
	c := newCheck(f, o.Settings)
	var todo []int
	for i, m := range c.methods {
		if m.Status == Pending && ast.Touches(m.Span, o.Focus) {
			todo = slices.Insert(todo, 0, i)
		} else if m.Status == Pending {
			todo = append(todo, i)
		}
	}
	var group errgroup.Group
	group.SetLimit(p.workers + 1) // one more, so that translating overlaps with solving
	for n, i := range todo {
		publish := func(m *Method) { c.publish(ctx, i, m, o.Progress, n == 0) }
		group.Go(func() error {
			if ctx.Err() == nil {
				publish(p.verify(ctx, c, c.members[i], o.Settings, publish))
			}
			return nil
		})
	}
	if err := cmp.Or(group.Wait(), ctx.Err()); err != nil {
		return nil, err
	}
	return c.report(), nil
}

// publish notes a method's verdict. Partial reports are spaced out, or a large file's would cost quadratic time.
func (c *check) publish(ctx context.Context, i int, m *Method, progress func(*Report), urgent bool) {
	const spacing = 50 * time.Millisecond
	c.mu.Lock()
	defer c.mu.Unlock()
	c.methods[i] = m
	if progress != nil && ctx.Err() == nil && (urgent || m.Status != Proved || time.Since(c.published) > spacing) {
		progress(c.report())
		c.published = time.Now()
	}
}

func (p *Prover) task(files resolve.Files, f *File, m member, s Settings) *prove.Task {
	world := resolve.NewWorld(files, f.syntax())
	return &prove.Task{
		Decider: p.decider, Settings: s.forProof(), World: world, Line: f.lines().Of,
		Method: m.resolve(world),
	}
}

// verify lets a panic cost only its method.
func (p *Prover) verify(ctx context.Context, c *check, m member, s Settings, early func(*Method)) (result *Method) {
	defer func() {
		if fault := recover(); fault != nil {
			result = prove.Unknown(prove.Heading(m.className, m.decl, Unknown), internalError(fault).Error())
		}
	}()
	task := p.task(c.lookup, c.file, m, s)
	task.Early = early
	return task.Verify(ctx, false)
}

// recoverAs, when deferred, turns a panic into an error.
func recoverAs(err *error) {
	if fault := recover(); fault != nil {
		*err = internalError(fault)
	}
}

// internalError names a panic and the function of ours in which it arose.
func internalError(fault any) error {
	callers := make([]uintptr, 64)
	frames := runtime.CallersFrames(callers[:runtime.Callers(1, callers)])
	var origin runtime.Frame
	for panicked, more := false, true; more; {
		var frame runtime.Frame
		if frame, more = frames.Next(); panicked && strings.HasPrefix(frame.Function, "loopscope/") {
			origin, panicked = frame, false // a deferred function may have passed it on, so the last one counts
		}
		panicked = panicked || frame.Function == "runtime.gopanic"
	}
	return fmt.Errorf("internal error in loopscope, at %s line %d: %v", origin.Function, origin.Line, fault)
}
