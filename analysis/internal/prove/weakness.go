package prove

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"
	"time"

	"loopscope/analysis/internal/countermodel"
	"loopscope/analysis/internal/report"
	"loopscope/analysis/internal/smt"
	"loopscope/analysis/internal/solver"
	"loopscope/analysis/internal/translate"
	"loopscope/analysis/internal/types"
	"loopscope/rules"
	"loopscope/rules/term"
)

// shownState is the state that a message shows: that at the head of the nearest loop, or else that at the entry.
func (t *Task) shownState(f *Failure) (names []string, terms []*term.Term) {
	variables, state := t.Program.Inputs, t.Proof.Initial
	if head := f.userHead(); head != nil {
		variables, state = translate.OriginOf(head.Loop).Variables, head.State
	}
	return t.readable(variables, cmp.Or(state, f.State))
}

// seekState looks once for a state in which the hypotheses hold and the goal does not.
func (t *Task) seekState(ctx context.Context, f *Failure) {
	if f.sought || f.Reply.Outcome == solver.Faulty || t.hasSpent(toDescribe) {
		return
	}
	f.sought = true
	grounded := func(isGiven bool) func(*rules.Fact) bool {
		return func(fact *rules.Fact) bool {
			return (fact.Ground == rules.Given) == isGiven && (f.keep == nil || f.keep(fact))
		}
	}
	problem := countermodel.Problem{
		Formulas: Negation(f.Obligation, grounded(false)).Formulas, Background: f.Hypotheses(grounded(true)),
	}
	_, problem.Shown = t.shownState(f)
	for _, each := range f.Observed {
		problem.Shown = append(problem.Shown, each.Value)
	}
	problem.Shown = append(problem.Shown, f.Exit)
	ctx, stop := context.WithTimeout(ctx, max(time.Second, t.Timeout/2))
	defer stop()
	steps := quickSteps / 2
	if t.isRefuted() {
		steps /= 4
	}
	f.state = countermodel.Find(ctx, problem, func(q smt.Query) (guess countermodel.Guess) {
		attempt := Quick(t.Timeout)
		attempt.Steps = steps
		reply := t.askTo(ctx, toDescribe, q, attempt)
		if reply.HasModel() {
			return countermodel.Guess{Values: reply.Values}
		}
		for i := range q.Switches { // with floats, the solver does not say which it needed
			if reply.Outcome == solver.Unsat && (reply.Needed(i) || reply.Script.Floats) {
				guess.Blamed = append(guess.Blamed, i)
			}
		}
		return guess
	})
	if f.state != nil {
		f.recursive = t.decidingRecursion(f.Goal)
	}
}

// decidingRecursion is a recursive function in a goal, or nil.
func (t *Task) decidingRecursion(goal *term.Term) (function *term.Decl) {
	term.Any(goal, func(part *term.Term) bool {
		if part.Op == term.OpApply && slices.Contains(t.Program.Recursive, part.Decl) {
			function = part.Decl
		}
		return function != nil
	})
	return function
}

// explainWeakness says why a failure that no real run shows does not follow from the annotations.
func (t *Task) explainWeakness(f *Failure, o *report.Obligation) {
	head, model := f.userHead(), func(*term.Term) *term.Term { return nil }
	isChecked := f.state != nil && f.state.IsWhole
	if isChecked {
		model = f.state.Value
	}
	names, terms := t.shownState(f)
	for i, name := range names {
		if v := model(terms[i]); v != nil {
			o.State = append(o.State, report.Value{Name: name, Text: v.String()})
		}
	}
	sentence := "does not follow from the annotations"
	switch {
	case head != nil && len(head.Loop.Invariants) == 0:
		sentence = t.lackOfInvariant(head.Loop)
	case !isChecked && !f.Reply.Refutes():
		sentence = "was not shown to follow from the annotations, some of which could not be evaluated"
	case head != nil && isChecked:
		sentence = fmt.Sprintf("the invariant of the loop on line %d may be too weak", t.Line(head.Loop.Span.Start))
	case len(t.Used) > 1:
		sentence += ", or from the contracts of the methods that are called"
	}
	if len(o.State) > 0 && head != nil {
		sentence += ": it allows " + listed(o.State) + " at the loop's head, from where this fails"
	} else if len(o.State) > 0 {
		sentence += ": they allow it to fail with " + listed(o.State)
	}
	if exit := model(f.Exit); exit != nil {
		if n, _ := exit.Int64(); n > 0 && n < int64(len(t.Proof.Exits)) && t.Proof.Exits[n].Span != o.Span {
			sentence += ", by way of " + t.exitOf(t.Proof.Exits[n], o)
		}
	}
	t.blameUnframed(f, o)
	o.Details = append(o.Details, sentence)
	hintAtUnconstrained(head, o)
	t.shown(f.Observed, model, o)
}

func (t *Task) lackOfInvariant(l *rules.Loop) string {
	const format = "the loop on line %d has no invariant, and may run for more than %d iterations"
	return fmt.Sprintf(format, t.Line(l.Span.Start), t.Unwind)
}

func hintAtUnconstrained(head *rules.Head, o *report.Obligation) {
	if head == nil {
		return
	}
	if free := unconstrained(head.Loop); len(free) > 0 {
		changed := strings.Join(free, ", ")
		o.Details = append(o.Details, "the loop changes "+changed+", of which its invariant says nothing")
	}
}

// explainDoubt says what may help with an obligation that is neither proved nor shown to fail.
func (t *Task) explainDoubt(f *Failure, o *report.Obligation) {
	o.Message = "could not decide whether " + claim(f.Site)
	cause := cmp.Or(f.Reply.Cause, "the solver gave up")
	if f.recursive != nil {
		cause = "`" + f.recursive.Display + "` is recursive, and is unfolded only a few steps: " +
			"what needs induction must be in an invariant or a contract"
	} else if f.setAside {
		cause = errFailureTime.Error()
	}
	if f.recursive != nil || f.setAside || f.Reply.Outcome == solver.Faulty {
		o.Details = []string{cause}
		return
	}
	t.blameUnframed(f, o)
	o.Details = append(o.Details, cause)
	head := f.userHead()
	switch {
	case head != nil && len(head.Loop.Invariants) == 0:
		o.Details = append(o.Details, t.lackOfInvariant(head.Loop))
	case f.Reply.HasModel():
		o.Details = append(o.Details, "no state in which it fails was found either; "+
			"if it holds, `assert` a step towards it, or the instance of a quantifier that it needs")
	}
	hintAtUnconstrained(head, o)
}

// blameUnframed names the last call that has made us forget what the goal reads.
func (t *Task) blameUnframed(f *Failure, o *report.Obligation) {
	if call := t.forgettingCall(f); call != nil {
		const format = "the call on line %d may change any field or array, " +
			"since no `assignable` clause or `pure` limits it"
		o.Related = append(o.Related, report.Note{Span: call.Site.Span, Message: "this call may change anything"})
		o.Details = append(o.Details, fmt.Sprintf(format, t.Line(call.Site.Span.Start)))
	}
}

// isScalar reports whether a model's value for a type means something to a reader.
func isScalar(of *types.Type) bool { return of.IsNumeric() || of.Kind == types.Boolean }

// readable lists the scalars that describe a state: variables, arrays' lengths, and the receiver's fields.
func (t *Task) readable(variables []translate.Variable, state *rules.Update) (names []string, terms []*term.Term) {
	add := func(name string, v *term.Term) {
		if v.Sort.Depth == 0 && !slices.Contains(names, name) {
			names, terms = append(names, name), append(terms, v)
		}
	}
	for _, v := range variables {
		switch {
		case v.Type.Kind == types.Array:
			add(v.Name+".length", term.Select(state.Value(t.Program.Length()), state.Value(v.Term)))
		case isScalar(v.Type):
			add(v.Name, state.Value(v.Term))
		}
	}
	for _, f := range t.Program.Fields {
		isOwn := !f.IsStatic() && t.Method.Class.Inherits(f.Class)
		if in := t.Program.Inputs; len(in) > 0 && in[0].Name == "this" && isOwn && isScalar(f.Type()) {
			add(f.Decl.Name, term.Select(state.Value(t.Program.Field(f)), state.Value(in[0].Term)))
		}
	}
	return names, terms
}

// unconstrained names what a loop changes and its invariant does not mention.
func unconstrained(l *rules.Loop) (names []string) {
	mentions := func(variable *term.Term) bool {
		return slices.ContainsFunc(slices.Concat(l.Invariants, l.Implicit), func(f rules.Formula) bool {
			return term.Any(f.Claim(), func(t *term.Term) bool { return t.Decl == variable.Decl })
		})
	}
	effects := rules.EffectsOfRound(l)
	for _, v := range effects.Variables {
		if !v.Decl.OnHeap() && !mentions(v) {
			names = append(names, "`"+v.Decl.Display+"`")
		}
	}
	for _, location := range effects.Frame.Locations {
		if !mentions(location.Heap) {
			names = append(names, "`"+location.String()+"`")
		}
	}
	return names
}
