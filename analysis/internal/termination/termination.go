// Package termination answers for each loop of a verified method whether it ends.
//
// The method's own proof answers for most. For the rest, the cheapest way comes first: counting, a variant from the
// written invariants, small runs, a variant from inferred ones, and inputs from the solver.
package termination

import (
	"cmp"
	"context"
	"slices"
	"time"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/infer"
	"loopscope/analysis/internal/prove"
	"loopscope/analysis/internal/report"
	"loopscope/analysis/internal/translate"
	"loopscope/rules"
)

// inquiry is the work on one method.
type inquiry struct {
	task    *prove.Task
	verdict *report.Method
	loops   []*ast.Stmt // outer ones first
}

// Decide is a verdict with an answer for each loop, and a refuted obligation for each that never ends. Before any
// costly work it gives early, if that is set, the verdict so far.
func Decide(ctx context.Context, task *prove.Task, verdict *report.Method, early func(*report.Method)) *report.Method {
	body, _ := task.Method.Body()
	q := &inquiry{task: task, verdict: cloned(verdict), loops: ast.OwnLoops(body)}
	if len(verdict.Errors) > 0 || len(q.loops)+len(verdict.Loops) == 0 {
		return verdict
	}
	if q.count(); len(q.open()) > 0 && task.Proof != nil {
		if early != nil {
			early(verdict)
		}
		q.investigate(ctx)
	}
	q.conclude()
	return q.verdict
}

func cloned(verdict *report.Method) *report.Method {
	copied := *verdict
	copied.Obligations, copied.Loops = slices.Clone(verdict.Obligations), slices.Clone(verdict.Loops)
	return &copied
}

// answer is the report on a loop. One that the proof has not come to gets a report without a rule.
func (q *inquiry) answer(loop *ast.Stmt) *report.Loop {
	i := slices.IndexFunc(q.verdict.Loops, func(l report.Loop) bool { return l.Span == loop.Span })
	if i < 0 {
		i, q.verdict.Loops = len(q.verdict.Loops), append(q.verdict.Loops, report.Loop{Span: loop.Span})
	}
	return &q.verdict.Loops[i]
}

// open lists the loops that have no answer yet.
func (q *inquiry) open() []*ast.Stmt {
	isAnswered := func(loop *ast.Stmt) bool { return q.answer(loop).Termination != "" }
	return slices.DeleteFunc(slices.Clone(q.loops), isAnswered)
}

func (q *inquiry) count() {
	q.task.Index.Info.Body(q.task.Method)
	for _, loop := range q.loops {
		if l := q.answer(loop); l.Variant == "" && (l.Termination == "" || loop.Form != rules.ForEach) {
			if variant, counts := q.counts(loop); counts {
				l.Termination, l.Variant, l.Reason = report.Ends, variant, prove.ByCounting
			}
		}
	}
}

func (q *inquiry) investigate(ctx context.Context) {
	ctx, stop := context.WithTimeout(ctx, max(6*time.Second, q.task.Timeout))
	defer stop()
	hunt := q.task.NewHunt()
	// Where overflow is checked, its obligation says what is wrong with `i <= n`.
	extremes := q.task.IsPlain() || q.task.Arithmetic == translate.Wrapping
	steps := []func(open []*ast.Stmt){
		func(open []*ast.Stmt) { q.measure(ctx, open, false) },
		func(open []*ast.Stmt) { hunt.Try(ctx, q.suspects(open)) },
		func(open []*ast.Stmt) { hunt.Solve(ctx, q.suspects(open), extremes) },
		func(open []*ast.Stmt) { q.measure(ctx, open, true) },
	}
	isRefuted := func(o report.Obligation) bool { return o.Status == report.Refuted }
	if !q.task.IsPlain() && slices.ContainsFunc(q.verdict.Obligations, isRefuted) { // its author has enough to mend
		steps = steps[:2]
	}
	for _, step := range steps {
		if open := q.open(); len(open) > 0 && ctx.Err() == nil {
			step(open)
			q.collect(hunt)
		}
	}
	q.task.Used = slices.Concat(q.task.Used, hunt.Used())
	q.verdict.Tentative = q.verdict.Tentative || ctx.Err() != nil && len(q.open()) > 0
}

func (q *inquiry) measure(ctx context.Context, loops []*ast.Stmt, withInvariants bool) {
	for loop, variant := range infer.Variants(ctx, q.task, loops, withInvariants) {
		l := q.answer(loop)
		l.Termination, l.Variant, l.Reason = report.Ends, variant, "by an inferred variant"
	}
}

// collect reports the endless runs that are new. A run that stays in a loop stays in those around it too.
func (q *inquiry) collect(hunt *prove.Hunt) {
	for _, loop := range q.loops {
		run := hunt.Found(loop)
		if run == nil || q.answer(loop).Termination == report.Never {
			continue
		}
		for _, around := range q.loops {
			if l := q.answer(around); ast.Within(loop.Span, around.Span) && l.Termination != report.Never {
				l.Termination, l.Variant, l.Reason = report.Never, "", run.When()
			}
		}
		if !q.mayRunForEver(loop) {
			q.refute(hunt.Report(run))
			q.task.Endless = append(q.task.Endless, run.Failure)
		}
	}
}

// refute puts an obligation in its place among the method's, and those of the loops around it.
func (q *inquiry) refute(o report.Obligation) {
	v := q.verdict
	at := slices.IndexFunc(v.Obligations, func(other report.Obligation) bool { return other.Span.Start > o.Span.Start })
	if at < 0 {
		at = len(v.Obligations)
	}
	v.Status, v.Obligations = report.Failed, slices.Insert(v.Obligations, at, o)
	for i, l := range v.Loops {
		var indices []int
		for _, index := range l.Obligations {
			if index >= at {
				index++
			}
			indices = append(indices, index)
		}
		if ast.Within(o.Span, l.Span) {
			indices = append(indices, at)
		}
		v.Loops[i].Obligations = slices.Sorted(slices.Values(indices))
	}
}

// conclude lets a loop end only if those in it do.
func (q *inquiry) conclude() {
	loops := q.verdict.Loops
	slices.SortStableFunc(loops, func(a, b report.Loop) int { return cmp.Compare(a.Span.Start, b.Span.Start) })
	for i := len(loops) - 1; i >= 0; i-- {
		l := &loops[i]
		mayNotEnd := func(inner report.Loop) bool {
			return ast.Within(inner.Span, l.Span) && inner.Termination != report.Ends
		}
		switch {
		case l.Termination == "":
			l.Termination = report.NotShown
		case l.Termination == report.Ends && slices.ContainsFunc(loops[i+1:], mayNotEnd):
			l.Termination, l.Reason = report.NotShown, "it goes round only finitely often, but a loop in it may not"
		case l.Termination == report.Ends:
			l.Awaited = q.awaited(l.Span)
		}
	}
}
