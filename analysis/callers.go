package analysis

import (
	"context"
	"slices"
	"strings"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/index"
	"loopscope/analysis/internal/infer"
	"loopscope/analysis/internal/prove"
	"loopscope/analysis/internal/report"
	"loopscope/analysis/internal/translate"
	"loopscope/analysis/internal/types"
	"loopscope/rules"
)

// callerSurvey verifies the callers of a method against preconditions that it does not have yet.
type callerSurvey struct {
	prover   *Prover
	lookup   *lookup
	settings Settings
	open     []*ast.Method // whose callers are being looked at
	leftHome bool          // an answer rests on files that the check has not noted
}

const (
	mostCallers   = 8
	deepestCaller = 3
)

// callersOf leaves out the method's calls of itself, which its own proof covers.
func (v *callerSurvey) callersOf(
	ctx context.Context, callee *prove.Task, clauses []*translate.Requirement,
) (callers []report.Caller, areAllMet bool) {
	m := callee.Method
	v.open = append(v.open, m.Method)
	defer func() { v.open = v.open[:len(v.open)-1] }()
	all := slices.DeleteFunc(callee.Index.Callers(m), func(caller *types.Method) bool { return caller == m })
	areAllMet = m.Has("private") && len(all) > 0 && len(all) <= mostCallers && !callee.Index.Incomplete()
	for _, caller := range all[:min(len(all), mostCallers)] {
		calls := slices.DeleteFunc(slices.Clone(callee.Index.Uses(caller).Calls), func(c index.Call) bool {
			return c.Annotation || c.Method != m && !slices.Contains(m.Overridden(), c.Method)
		})
		file := v.lookup.file(caller.Scope.File.Path)
		if file == nil || len(calls) == 0 {
			areAllMet = false
			continue
		}
		found := report.Caller{Name: caller.Name, Path: file.path, Span: calls[0].Expr.Span, Status: Unproved}
		if caller.Class.IsFunction() {
			found.Name = "lambda"
		}
		found.Message = "`" + found.Name + "` may not meet that"
		if task := v.taskOf(file, caller); task != nil && ctx.Err() == nil {
			v.judge(ctx, task.Requiring(translate.Requirements{m.Method: clauses}), m.Method, calls, &found)
		}
		found.Line = file.lines().Of(found.Span.Start)
		callers, areAllMet = append(callers, found), areAllMet && found.Status == Proved
	}
	return callers, areAllMet
}

// taskOf is nil for a caller that has no proof of its own.
func (v *callerSurvey) taskOf(file *File, caller *types.Method) *prove.Task {
	l, s := v.lookup, v.settings
	if s.All = true; file != l.home {
		l, v.leftHome = newLookup(file, s), true
	}
	task, err := v.prover.taskIn(l, caller.NameSpan.Start, s)
	if err != nil || task.Method.Method != caller.Method {
		return nil
	}
	task.Timeout = plainTimeout(s.Timeout)
	return task
}

// judge fills in how a task's method keeps to the requirements of a callee.
func (v *callerSurvey) judge(
	ctx context.Context, task *prove.Task, callee *ast.Method, calls []index.Call, found *report.Caller,
) {
	callAt := func(site rules.Site) (ast.Span, bool) {
		origin, _ := site.Origin.(translate.SiteOrigin)
		return origin.Span, origin.Callee == callee && origin.Method == task.Method
	}
	_, final := verdictOf(ctx, task, false)
	if final.Proof == nil || ctx.Err() != nil {
		return
	}
	isMet := true
	for _, call := range calls {
		asked := slices.DeleteFunc(slices.Clone(final.Proof.Obligations), func(o *rules.Obligation) bool {
			span, isCall := callAt(o.Site)
			return !isCall || span != call.Expr.Span
		})
		if len(asked) == 0 {
			return
		}
		for _, o := range asked {
			isMet = isMet && final.IsCertain(o)
		}
	}
	for _, f := range final.Failed {
		if span, isCall := callAt(f.Site); isCall && f.Run != nil && found.Status != Refuted {
			found.Span, found.Status, isMet = span, Refuted, false
			found.Message = "`" + found.Name + "` breaks that on a real run" + withInputs(f.Run.Inputs.Values())
		}
	}
	switch {
	case isMet:
		found.Status, found.Message = Proved, "`"+found.Name+"` meets that"
	case v.isExcused(ctx, task, final):
		found.Status, found.Message = Proved, "`"+found.Name+"` meets that, as its own callers use it"
	}
}

// isExcused reports whether a private method is proved with a precondition that all its callers meet.
func (v *callerSurvey) isExcused(ctx context.Context, task, final *prove.Task) bool {
	m := task.Method
	if !task.IsPlain() || !m.Has("private") || len(v.open) >= deepestCaller || slices.Contains(v.open, m.Method) {
		return false
	}
	need := infer.Lack{Task: task, Failed: final.Failed}.Preconditions(ctx)
	if need.Clauses == nil {
		return false
	}
	_, isMet := v.callersOf(ctx, task, need.Clauses)
	return isMet
}

func withInputs(inputs []Value) string {
	var texts []string
	for _, v := range inputs {
		texts = append(texts, v.Name+" = "+v.Text)
	}
	if len(texts) == 0 {
		return ""
	}
	return ", with " + strings.Join(texts, ", ")
}
