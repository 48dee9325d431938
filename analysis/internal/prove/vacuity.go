package prove

import (
	"context"
	"slices"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/report"
	"loopscope/rules"
	"loopscope/rules/term"
)

// vacuity warns of proofs that hold only because nothing reaches them.
func (t *Task) vacuity(ctx context.Context) (warnings []report.Problem) {
	if t.Proof.Initial == nil {
		return nil
	}
	why := toProve
	if len(t.Failed) > 0 {
		why = toDescribe
	}
	dead := func(p rules.Point) bool {
		return t.isUnreachable(ctx, why, p, func(f *rules.Fact) bool { return f.Ground != rules.Checked })
	}
	warn := func(span ast.Span, code, message string) {
		warnings = append(warnings, report.Problem{Span: span, Code: code, Message: message})
	}
	loops, anyAlive := t.deadLoops(dead)
	if at, required := t.preconditionSpan(); required && !anyAlive && dead(t.Proof.Entry) {
		warn(at, "unsatisfiable-precondition", "no input meets the precondition of `"+t.Method.Name+"`, so its proof means nothing")
		return warnings
	}
	verdicts := map[ast.Span]bool{}
	for _, a := range t.Proof.Assumes {
		if contradictory, seen := verdicts[a.Span]; (!seen || contradictory) && !dead(a.After) {
			verdicts[a.Span] = false
		} else if !seen && !dead(a.Before) {
			verdicts[a.Span] = true
		}
	}
	for _, a := range t.Proof.Assumes {
		if verdicts[a.Span] {
			warn(a.Span, "contradictory-assume", "this `assume` can never hold here, so all that follows it is proved for nothing")
			delete(verdicts, a.Span)
		}
	}
	if len(warnings)+len(t.Failed) == 0 {
		if call, found := t.impossibleCall(dead); found {
			warn(call, "contradictory-contract", "no call can keep the callee's contract here, so all that follows is proved for nothing")
		}
	}
	if len(warnings) > 0 {
		return warnings
	}
	for _, span := range t.expectedPlaces() {
		if !slices.ContainsFunc(t.Proof.Expected, func(a rules.Assumption) bool { return a.Span == span && !dead(a.Before) }) {
			warn(span, "unreachable-statement", "no run reaches this `reachable`")
		}
	}
	for _, span := range loops {
		if !slices.ContainsFunc(t.Failed, func(f *Failure) bool { return f.Site.Kind == rules.InvariantInitial }) {
			keyword := t.Index.Home().Source(span)
			span.End = span.Start + len(keyword) - len(trimWord(keyword))
			warn(span, "unreachable-loop-body", "the body of this loop can never run, so what is proved of it means nothing")
		}
	}
	return warnings
}

// impossibleCall finds a call after which nothing is reached, though the call is. A point that is
// alive vouches for the earlier ones on its path, so straight code costs one query.
func (t *Task) impossibleCall(dead func(rules.Point) bool) (call ast.Span, found bool) {
	const mostPaths = 8
	var alive []*term.Term
	for _, promise := range slices.Backward(t.Proof.Promises) {
		path := promise.After.Reached()
		switch {
		case len(alive) >= mostPaths || slices.ContainsFunc(alive, func(later *term.Term) bool { return path.IsTrue() || term.Same(later, path) }):
		case !dead(promise.After):
			alive = append(alive, path)
		case !dead(promise.Before):
			return promise.Span, true
		}
	}
	return call, false
}

func (t *Task) expectedPlaces() (spans []ast.Span) {
	rules.Inspect(t.Program.Method.Body, func(s rules.Statement) {
		if a, is := s.(*rules.Assume); is && a.Ground == rules.Expected {
			spans = append(spans, a.Span)
		}
	})
	return spans
}

func trimWord(text string) string {
	for text != "" && 'a' <= text[0] && text[0] <= 'z' {
		text = text[1:]
	}
	return text
}

// deadLoops lists the outermost loops whose bodies no use reaches.
func (t *Task) deadLoops(dead func(rules.Point) bool) (spans []ast.Span, anyAlive bool) {
	alive := map[ast.Span]bool{{}: true}
	for _, use := range t.Proof.Loops {
		if span := use.Loop.Span; !alive[span] && use.Body != nil && !dead(*use.Body) {
			alive[span], anyAlive = true, true
		}
	}
	for _, use := range slices.Backward(t.Proof.Loops) {
		if span := use.Loop.Span; !alive[span] && !slices.ContainsFunc(spans, func(outer ast.Span) bool { return ast.Within(span, outer) }) {
			spans = append(spans, span)
		}
	}
	return spans, anyAlive
}

// preconditionSpan is the last requires clause, or the method's name if it only inherits or assumes invariants.
func (t *Task) preconditionSpan() (span ast.Span, required bool) {
	span = t.Method.NameSpan
	for _, d := range t.Method.Contracts() {
		for _, c := range d.Cases {
			for _, clause := range ast.ClausesOf(c.Clauses, "requires") {
				if required = true; d.Method == t.Method.Method {
					span = clause.Span
				}
			}
		}
	}
	return span, required || len(t.Method.Class.Clauses("invariant"))+len(t.Method.Class.Clauses("axiom")) > 0
}
