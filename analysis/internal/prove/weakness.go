package prove

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"loopscope/analysis/internal/report"
	"loopscope/analysis/internal/translate"
	"loopscope/analysis/internal/types"
	"loopscope/rules"
	"loopscope/rules/term"
)

// explainWeakness says why a failure that no real run shows does not follow from the annotations.
func (t *Task) explainWeakness(ctx context.Context, f *Failure, o *report.Obligation) {
	head := f.userHead()
	variables, state := t.Program.Inputs, t.Proof.Initial
	if head != nil {
		variables, state = t.Program.Scopes[head.Loop.Span.Start], head.State
	}
	if state == nil {
		state = f.State
	}
	names, terms := t.readable(variables, state)
	q := Negation(f.Obligation, f.keep)
	q.Values = append(slices.Clone(terms), f.Exit)
	for _, each := range f.Observed {
		q.Values = append(q.Values, each.Value)
	}
	reply := t.smallModel(ctx, q, terms)
	model := map[term.Key]*term.Term{}
	for i, v := range reply.Values {
		if model[q.Values[i].Key()] = v; i < len(names) && v != nil {
			o.State = append(o.State, report.Value{Name: names[i], Text: v.String()})
		}
	}
	sentence := "does not follow from the annotations"
	switch {
	case head != nil && len(head.Loop.Invariants) == 0:
		sentence = fmt.Sprintf("the loop on line %d has no invariant, and may run for more than %d iterations", t.Line(head.Loop.Span.Start), t.Unwind)
	case head != nil:
		sentence = fmt.Sprintf("the invariant of the loop on line %d may be too weak", t.Line(head.Loop.Span.Start))
	case len(t.Used) > 1:
		sentence += ", or from the contracts of the methods that are called"
	}
	if len(o.State) > 0 && head != nil {
		sentence += ": it allows " + listed(o.State) + " at the loop's head, from where this fails"
	} else if len(o.State) > 0 {
		sentence += ": they allow it to fail with " + listed(o.State)
	}
	if exit := model[f.Exit.Key()]; exit != nil {
		if n, _ := exit.Int64(); n > 0 && n < int64(len(t.Proof.Exits)) && t.Proof.Exits[n].Span != o.Span {
			sentence += ", by way of " + t.exitOf(t.Proof.Exits[n], o)
		}
	}
	o.Details = []string{sentence}
	if head != nil {
		if free := unconstrained(head.Loop); len(free) > 0 {
			o.Details = append(o.Details, "the loop changes "+strings.Join(free, ", ")+", of which its invariant says nothing")
		}
	}
	t.blameUnframed(f, o)
	t.shown(f.Observed, model, o)
}

// blameUnframed names the last call that has made us forget what the goal reads.
func (t *Task) blameUnframed(f *Failure, o *report.Obligation) {
	for _, call := range slices.Backward(t.Proof.Unframed) {
		forgotten := func(part *term.Term) bool {
			return slices.ContainsFunc(call.Symbols, func(symbol *term.Term) bool { return symbol.Decl == part.Decl })
		}
		if call.Site.Span != t.Method.NameSpan && term.Any(f.Goal, forgotten) {
			o.Related = append(o.Related, report.Note{Span: call.Site.Span, Message: "this call may change anything"})
			o.Details = append(o.Details, fmt.Sprintf("the call on line %d may change any field or array, since no `assignable` clause or `pure` limits it", t.Line(call.Site.Span.Start)))
			return
		}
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
