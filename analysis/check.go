package analysis

import (
	"cmp"
	"context"
	"slices"
	"sync"
	"time"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/index"
	"loopscope/analysis/internal/objects"
	"loopscope/analysis/internal/prove"
	"loopscope/analysis/internal/translate"
	"loopscope/analysis/internal/types"
)

// mostProblems limits the errors, and the warnings, that are listed for a file.
const mostProblems = 1000

// check is the verification of one file.
type check struct {
	file                    *File
	lookup                  *lookup
	programs, plainPrograms *programs
	program                 *index.Program  // only for the goroutine that made the check
	theory                  *objects.Theory // likewise
	memory                  *recollection
	members                 []member
	unread                  []int // the skipped members whose bodies have yet to be looked at

	mu        sync.Mutex
	methods   []*Method // of the members
	others    []*Method // those in code, and the refusals
	errors    []Problem // beside those of the methods
	published time.Time
}

// newCheck sorts a file's methods into those to verify, those to skip, and those whose verdicts are remembered.
func newCheck(f *File, s Settings, memory *recollection) *check {
	c := &check{file: f, lookup: memory.lookup, memory: memory, errors: prove.Problems(f.syntax().Errors)}
	for i := range c.errors {
		c.errors[i].Quiet = c.errors[i].Code == "syntax" && !f.Annotated()
	}
	c.program = c.lookup.newProgram(false)
	c.programs, c.plainPrograms = newPrograms(c.lookup, false), newPrograms(c.lookup, true)
	c.theory = objects.New(c.program)
	for i, m := range f.members() {
		method := memory.recall(i)
		if method != nil && m.decl.Modifiers.Has("private") &&
			(method.Status == Skipped || method.Plain) == c.hasVerdict(m, false) {
			method = nil // an edit of its callers has changed that
		}
		switch {
		case method != nil:
		case c.hasVerdict(m, s.asksFor(f, m)):
			method = prove.Heading(m.className, m.decl, Pending)
			method.Plain = s.asksFor(f, m) && m.isPlain(c.theory)
		case m.decl.Implicit:
			continue
		default:
			method, c.unread = prove.Heading(m.className, m.decl, Skipped), append(c.unread, len(c.members))
		}
		c.members, c.methods = append(c.members, m), append(c.methods, method)
	}
	for _, decl := range f.syntax().All() {
		class := c.program.ClassOf(f.syntax(), decl)
		c.errors = slices.Concat(c.errors, prove.Problems(decl.Errors), prove.Problems(idleClauses(class, decl)), c.specificationErrors(class))
		c.errors = append(c.errors, prove.Problems(c.clauseErrors(class, decl))...)
		c.others = append(c.others, unverifiedClaims(class)...)
		for i, forwarder := range objects.Forwarders(class) {
			c.members = append(c.members, member{decl, class.ShortName(), forwarder.Method, i + 1})
			c.methods = append(c.methods, prove.Heading(class.ShortName(), forwarder.Method, Pending))
		}
	}
	return c
}

func (c *check) hasVerdict(m member, all bool) bool {
	return isVerifiable(m.class, m.decl) &&
		(m.decl.Annotated || all && !m.decl.Implicit || c.theory.HasVerdict(m.resolve(c.program)))
}

// freshCheck remembers nothing, for what needs no solver.
func freshCheck(f *File, s Settings) *check {
	return newCheck(f, s, &recollection{lookup: newLookup(f, s)})
}

// readSkipped finds the errors in a skipped member.
func (c *check) readSkipped(ctx context.Context, m member) (method *Method, used []*types.Method) {
	method = prove.Heading(m.className, m.decl, Skipped)
	if method.Errors = skippedErrors(m.decl); len(method.Errors) == 0 && m.decl.Annotated && m.decl.Parse == nil {
		method.Errors, used = c.contractErrors(ctx, m)
	}
	return method, used
}

// add notes the verdict on a method in code.
func (c *check) add(m *Method) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.others = append(c.others, m)
}

// contractErrors finds the wrong names and types in the contract of a method without a body, which no proof here may read.
func (c *check) contractErrors(ctx context.Context, m member) (problems []Problem, used []*types.Method) {
	defer func() {
		if fault := recover(); fault != nil {
			problems = []Problem{{Span: m.decl.NameSpan, Code: "internal", Message: internalError(fault).Error()}}
		}
	}()
	c.programs.with(func(program *index.Program) {
		contract := translate.Method(ctx, program, m.resolve(program), translate.Options{Arithmetic: translate.Checked})
		problems, used = prove.Problems(contract.Errors), contract.Used
	})
	return problems, used
}

func skippedErrors(decl *ast.Method) []Problem {
	_, inBody := decl.Body()
	problems := prove.Problems(slices.Concat(decl.Errors, inBody))
	for i := range problems {
		problems[i].Quiet = !decl.Annotated
	}
	return problems
}

// Outline is a file's report without a solver: its methods are Pending or Skipped.
func (f *File) Outline(s Settings) *Report {
	c := freshCheck(f, s)
	for i, m := range c.members {
		c.methods[i].Errors = skippedErrors(m.decl)
	}
	return c.report()
}

func (c *check) report() *Report {
	r := &Report{File: c.file, Methods: slices.Concat(c.methods, c.others), Errors: slices.Clone(c.errors),
		Uses: c.lookup.paths()}
	r.searches = c.lookup.searches()
	slices.SortStableFunc(r.Methods, func(a, b *Method) int { return cmp.Compare(a.NameSpan.Start, b.NameSpan.Start) })
	r.Warnings = prove.Problems(c.file.syntax().Warnings)
	for _, blank := range c.file.syntax().Disabled {
		r.Warnings = append(r.Warnings, Problem{
			Span: Span{Start: blank.Start - len("//"), End: blank.End + len("@")}, Code: "disabled-annotation",
			Message: "the blank before `@` makes this a plain comment, so it is not verified", Fix: Fix{Title: "Remove the blank before `@`", Span: blank},
		})
	}
	for _, m := range r.Methods {
		r.Errors, r.Warnings = append(r.Errors, m.Errors...), append(r.Warnings, m.Warnings...)
		r.Errors = append(r.Errors, m.OthersErrors...)
	}
	for _, problems := range []*[]Problem{&r.Errors, &r.Warnings} {
		slices.SortStableFunc(*problems, func(a, b Problem) int { return cmp.Compare(a.Span.Start, b.Span.Start) })
		*problems = slices.Compact(*problems)
		*problems = (*problems)[:min(len(*problems), mostProblems)]
	}
	return r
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
