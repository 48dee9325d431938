// Package prove takes a method from its translation to its verdicts.
package prove

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"time"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/countermodel"
	"loopscope/analysis/internal/index"
	"loopscope/analysis/internal/inputs"
	"loopscope/analysis/internal/report"
	"loopscope/analysis/internal/solver"
	"loopscope/analysis/internal/translate"
	"loopscope/analysis/internal/types"
	"loopscope/rules"
	"loopscope/rules/term"
)

// Settings are what a verdict depends on, beside the source.
type Settings struct {
	Arithmetic translate.Arithmetic
	Unwind     int
	Timeout    time.Duration
}

// Task is the verification of one method.
type Task struct {
	*Decider
	Settings
	Index  *index.Program
	Method *types.Method
	// Line gives the line of an offset in the method's file.
	Line func(offset int) int
	// Early, if set, gets the failures as soon as they are certain.
	Early func(*report.Method)
	// Requires holds preconditions that the files do not have.
	Requires translate.Requirements
	// Kept is what the proof of a plain method may assume of plain classes.
	Kept translate.ClassFacts

	Program *translate.Result
	Proof   *rules.Proof
	Failed  []*Failure
	// Endless are the loops that never end on some run, which is no obligation of the proof.
	Endless []*Failure
	// Used lists the methods whose text the verdict depends on.
	Used []*types.Method

	*runs
	added     translate.Options
	doomed    func()                                              // shortens the time that is left
	onCutOff  func(context.Context, *inputs.Inputs, *rules.Proof) // gets the runs that are too long, if it is set
	isDoomed  bool
	spent     [purposes]int // solver steps
	patience  int           // how often a costly split has been cut short in vain
	announced int           // how many failures Early has been told of
}

// NewTask is the verification of a method as it is written.
func NewTask(d *Decider, s Settings, program *index.Program, m *types.Method, line func(offset int) int) *Task {
	return &Task{Decider: d, Settings: s, Index: program, Method: m, Line: line, runs: &runs{}}
}

// Failure is a site with an obligation that is not proved.
type Failure struct {
	*rules.Obligation
	Reply Reply
	Run   *Run // a real run that violates it, or nil
	// Searched is the number of iterations per loop within which no run violates it.
	Searched  int
	keep      func(*rules.Fact) bool
	gap       *translate.Gap      // a clause that it asks for, and that cannot be read
	state     *countermodel.State // in which the hypotheses hold and the goal does not
	recursive *term.Decl          // a function that this state gives values which its definition may rule out
	sought    bool                // such a state has been looked for
	escalated bool                // it has had the further attempts
	setAside  bool                // it got little time, since the method fails elsewhere
}

// Status is the failure's verdict.
func (f *Failure) Status() report.Status {
	switch {
	case f.Run != nil:
		return report.Refuted
	case f.gap != nil:
		return report.Unsupported
	case f.recursive == nil && (f.state != nil || f.Reply.Refutes()):
		return report.Unproved
	}
	return report.Unknown
}

// Problems converts errors or warnings.
func Problems(errors []ast.Error) (problems []report.Problem) {
	for _, e := range errors {
		code := cmp.Or(e.Warning, "annotation")
		if e.Java {
			code = "syntax"
		}
		problems = append(problems, report.Problem{Span: e.Span, Code: code, Message: e.Message, Fix: e.Fix})
	}
	return problems
}

// Heading is a method's report before anything is known of it.
func Heading(class string, decl *ast.Method, status report.Status) *report.Method {
	return &report.Method{Class: class, Name: decl.Name, Span: decl.Span, NameSpan: decl.NameSpan, Status: status}
}

// Heading is the report on the task's method before anything is known of it.
func (t *Task) Heading(status report.Status) *report.Method {
	class, name := namesOf(t.Method)
	heading := Heading(class, t.Method.Method, status)
	heading.Name, heading.Key, heading.Plain = name, keyOf(t.Method), t.IsPlain()
	return heading
}

// IsPlain reports whether the method has no annotations, and is verified only for its safety.
func (t *Task) IsPlain() bool { return t.Method.IsPlain() }

// isListed leaves out the clauses that were inferred for a plain method, which have no place in its file.
func (t *Task) isListed(site rules.Site) bool {
	return site.Span != (ast.Span{}) && (!t.IsPlain() || site.Span.End <= len(t.Index.Home().Text))
}

// Translate gives the method's program, or a report of why it cannot be proved.
func (t *Task) Translate(ctx context.Context) (refusal *report.Method) {
	if refusal = t.translateWhatCanBeRead(ctx); refusal == nil && len(t.errors())+len(t.ownGaps()) > 0 {
		return t.refusal()
	}
	return refusal
}

// translateWhatCanBeRead refuses the method only if more is lost than some clauses.
func (t *Task) translateWhatCanBeRead(ctx context.Context) (refusal *report.Method) {
	t.Program = nil
	isBroken := slices.ContainsFunc(t.Method.Class.Parts, func(p types.Part) bool {
		_, found := p.Decl.JavaError()
		return found
	})
	if isBroken || len(ast.Uncontained(t.errors())) > 0 {
		return t.refusal()
	}
	options := t.added
	options.Arithmetic, options.Requires, options.Kept = t.Arithmetic, t.Requires, t.Kept
	t.Program = translate.Method(ctx, t.Index, t.Method, options)
	if t.Program.Stopped != nil {
		return t.stopped(t.Program.Stopped)
	}
	if t.Used = t.Program.Used; t.Program.IsRefused() {
		return t.refusal()
	}
	return nil
}

func (t *Task) refusal() *report.Method {
	const mostListed = 5
	refusal := t.Heading(report.Failed)
	refusal.Warnings = t.warnings()
	if refusal.Errors = Problems(t.errors()); t.Program == nil || len(refusal.Errors) > 0 {
		return refusal
	}
	refusal.Status, refusal.Obligations = report.Unsupported, t.ownGaps()
	for _, problem := range t.Program.Unsupported {
		refusal.Obligations = append(refusal.Obligations, unsupported(problem))
	}
	refusal.Obligations = refusal.Obligations[:min(len(refusal.Obligations), mostListed)]
	for i := 1; i < len(refusal.Obligations); i++ {
		refusal.Obligations[i].Echo = t.IsPlain()
	}
	refusal.OthersErrors = Problems(t.Program.OthersErrors)
	return refusal
}

// Execute applies the rules.
func (t *Task) Execute(ctx context.Context, record bool) (err error) {
	unwind := t.Unwind
	if t.IsPlain() { // an inferred invariant costs less
		unwind = 0
	}
	t.Proof, err = rules.Execute(ctx, t.Program.Method, rules.Options{
		Unwind: unwind, Record: record, Frugal: t.IsPlain(),
		Unreachable: func(p rules.Point) bool { return t.isUnreachable(ctx, toBound, p, bounding(p)) },
	})
	return err
}

// Unknown is the report on a method whose verification broke down.
func Unknown(heading *report.Method, cause string) *report.Method {
	heading.Status = report.Unknown
	heading.Obligations = []report.Obligation{{Kind: string(report.KindUnsupported), Span: heading.NameSpan, Text: heading.Name, Status: report.Unknown, Message: cause}}
	return heading
}

// stopped is the report on a method whose translation or execution has run out of time or room.
func (t *Task) stopped(cause error) *report.Method {
	heading := t.Heading(report.Unknown)
	return Unknown(heading, fmt.Sprintf("`%s` was not verified: %v", heading.Name, cause))
}

// With is a new task for the method with further loop clauses.
func (t *Task) With(added translate.Options) *Task {
	return &Task{
		Decider: t.Decider, Settings: t.Settings, Index: t.Index, Method: t.Method, Line: t.Line, added: added,
		runs: t.runs, Requires: t.Requires, Kept: t.Kept,
	}
}

// Without is a new task for the method with some conjuncts and variants of its loops left out. It has its own runs,
// since a false conjunct hides those after it.
func (t *Task) Without(parts []*ast.Expr) *Task {
	withdrawn := map[*ast.Expr]*ast.Clause{}
	for _, e := range parts {
		withdrawn[e] = nil
	}
	task := t.With(translate.Options{Replaced: withdrawn})
	task.runs = &runs{withdrawn: withdrawn}
	return task
}

// begin goes as far as the quick attempt at every obligation, unless the method is refused.
func (t *Task) begin(ctx context.Context, record bool) (refusal *report.Method) {
	if refusal = t.prepare(ctx, record); refusal == nil {
		t.discharge(ctx)
	}
	return refusal
}

// prepare goes as far as the obligations.
func (t *Task) prepare(ctx context.Context, record bool) (refusal *report.Method) {
	if refusal := t.translateWhatCanBeRead(ctx); refusal != nil {
		return refusal
	}
	if err := t.Execute(ctx, record); err != nil {
		t.Proof = nil
		if len(t.errors())+len(t.ownGaps()) > 0 {
			return t.refusal()
		}
		return t.stopped(err)
	}
	return nil
}

// Verify proves the method, and explains what fails. Its result means nothing once the context has ended.
func (t *Task) Verify(ctx context.Context, record bool) *report.Method {
	limited, release := t.limit(ctx)
	defer release()
	if refusal := t.begin(limited, record); refusal != nil {
		return refusal
	}
	if t.Program.Unseen {
		t.FailsOnSmallInputs(ctx)
	}
	t.refute(ctx, trying)
	t.persist(limited, func() { t.refute(ctx, glancing) })
	t.refute(ctx, searching)
	if t.recheckSiblings(limited) {
		t.refute(ctx, trying)
		t.persist(limited, nil)
		t.refute(ctx, searching)
	}
	t.adoptViolations()
	explaining, stop := context.WithTimeout(ctx, t.Timeout/2)
	defer stop()
	result := t.report(explaining, true)
	if !t.isRefuted() {
		result.Warnings = append(result.Warnings, t.vacuity(ctx)...)
	}
	return result
}

// recheckSiblings asks again for the clauses that were proved with the help of a neighbouring clause that failed.
func (t *Task) recheckSiblings(ctx context.Context) (more bool) {
	if !slices.ContainsFunc(t.Failed, func(f *Failure) bool { return f.Clause != 0 }) {
		return false
	}
	failed := map[rules.Site]bool{}
	for _, f := range t.Failed {
		failed[f.Site] = true
	}
	for _, o := range t.Proof.Obligations {
		if o.Clause == 0 || o.Goal.IsTrue() || o.Site.Kind == rules.WellDefined || failed[o.Site] {
			continue
		}
		leaned := false
		keep := func(f *rules.Fact) bool {
			suspect := f.From != nil && f.From.Clause != 0 && f.From.Clause != o.Clause && failed[f.From.Site]
			leaned = leaned || suspect
			return !suspect
		}
		if q := Negation(o, keep); leaned {
			if reply := t.askTo(ctx, toProve, q, Quick(t.Timeout)); reply.Outcome != solver.Unsat {
				t.fail(ctx, &Failure{Obligation: o, Reply: reply, keep: keep})
				more = true
			}
		}
	}
	return more
}

func (t *Task) report(ctx context.Context, final bool) *report.Method {
	result := t.Heading(report.Proved)
	result.Caveats, result.Callees = t.Program.Caveats, t.callees()
	result.Errors, result.OthersErrors, result.Notes = Problems(t.errors()), Problems(t.Program.OthersErrors), t.notes()
	result.Warnings, result.ClassFacts = t.warnings(), t.Program.ClassFacts
	index := t.listObligations(result)
	for _, f := range slices.Backward(t.Failed) {
		i, listed := index[f.Site]
		if !listed {
			return Unknown(result, "an obligation without a place was not proved: "+f.Site.Text)
		}
		if final && f.Status() == report.Unproved {
			t.seekState(ctx, f)
		}
		o := &result.Obligations[i]
		result.Tentative = result.Tentative || f.Run == nil && (t.searched >= t.searchTime() || ctx.Err() != nil || f.Reply.Hurried || f.Status() == report.Unknown)
		if o.Status, o.Message = f.Status(), complaint(f.Site); final || f.gap != nil || f.Run != nil {
			t.explain(f, o)
			t.nameCallee(f, o)
		}
	}
	for i, o := range result.Obligations {
		if !final && (o.Status == report.Proved || o.Status == report.Unknown) {
			result.Obligations[i].Status = report.Pending
		}
	}
	result.Status = t.statusOf(result)
	obligationOf := func(f *Failure) *report.Obligation { return &result.Obligations[index[f.Site]] }
	if t.foldEchoes(obligationOf); final {
		t.blameFrames(obligationOf)
		t.suggestDialect(result, obligationOf)
	}
	result.Loops = t.loops(index)
	for i := 0; final && i < len(result.Loops); i++ {
		t.noteEnding(&result.Loops[i])
	}
	return result
}

// listObligations gives a report one for each site and each gap, in source order, and tells where each site is.
func (t *Task) listObligations(result *report.Method) map[rules.Site]int {
	var sites []rules.Site
	index := map[rules.Site]int{}
	for _, o := range t.Proof.Obligations {
		if _, known := index[o.Site]; !known && t.isListed(o.Site) {
			index[o.Site], sites = 0, append(sites, o.Site)
		}
	}
	slices.SortStableFunc(sites, func(a, b rules.Site) int { return cmp.Compare(a.Span.Start, b.Span.Start) })
	gaps := t.ownGaps()
	slices.SortStableFunc(gaps, func(a, b report.Obligation) int { return cmp.Compare(a.Span.Start, b.Span.Start) })
	for _, site := range sites {
		for ; len(gaps) > 0 && gaps[0].Span.Start <= site.Span.Start; gaps = gaps[1:] {
			result.Obligations = append(result.Obligations, gaps[0])
		}
		index[site] = len(result.Obligations)
		result.Obligations = append(result.Obligations, report.Obligation{
			Kind: string(site.Kind), Span: site.Span, Text: site.Text, Status: report.Proved, Message: claim(site),
		})
	}
	result.Obligations = append(result.Obligations, gaps...)
	return index
}

func (t *Task) loops(index map[rules.Site]int) (loops []report.Loop) {
	for _, use := range t.Proof.Loops {
		if use.Loop.Span == (ast.Span{}) {
			continue
		}
		at := slices.IndexFunc(loops, func(l report.Loop) bool { return l.Span == use.Loop.Span })
		if at < 0 {
			at, loops = len(loops), append(loops, report.Loop{Span: use.Loop.Span, Frame: Changes(use.Loop)})
		}
		l := &loops[at]
		l.Rule = use.Rule
		for _, o := range t.Proof.Obligations[use.First:use.Last] {
			if i, listed := index[o.Site]; listed {
				l.Obligations = append(l.Obligations, i)
			}
		}
		slices.Sort(l.Obligations)
		l.Obligations = slices.Compact(l.Obligations)
	}
	return loops
}

// Changes names what a loop may change.
func Changes(l *rules.Loop) (names []string) {
	effects := rules.EffectsOf(l)
	for _, v := range effects.Variables {
		if !v.Decl.OnHeap() && v != l.Count {
			names = append(names, v.Decl.Display)
		}
	}
	return append(names, effects.Written()...)
}
