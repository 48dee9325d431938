package prove

import (
	"context"
	"slices"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/report"
	"loopscope/analysis/internal/types"
	"loopscope/rules"
	"loopscope/rules/term"
)

// A run that starts with every input unknown ends as soon as one matters. So if it comes to its end and has passed each
// check, it stands for all runs, and is a proof.

// ByOnlyRun proves a plain method that takes no input, such as an example. Its task is nil if that does not succeed.
func (t *Task) ByOnlyRun(ctx context.Context) (*report.Method, *Task) {
	const mostSteps = 300_000
	if !takesNoInput(t.Method) || len(t.errors()) > 0 {
		return nil, nil
	}
	running, stop := context.WithTimeout(ctx, t.Timeout)
	defer stop()
	if t.translateReal(ctx); t.real.IsRefused() || len(t.real.Gaps) > 0 || t.real.NeedsAssertions {
		return nil, nil
	}
	var passed []*rules.Obligation
	isListed := map[rules.Site]bool{}
	proof, err := rules.Execute(running, t.real.Method, rules.Options{
		Strategy: rules.Run, Exhaustive: true, Unwind: mostSteps, Steps: mostSteps, Inputs: t.streams(),
		Passed: func(site rules.Site) {
			if !isListed[site] {
				isListed[site], passed = true, append(passed, &rules.Obligation{Site: site, Goal: term.True})
			}
		},
	})
	if err != nil || proof.Initial == nil || proof.Ending != rules.Completed || len(proof.Obligations) > 0 {
		return nil, nil
	}
	final := t.With(t.added)
	proof.Obligations, proof.Visits = passed, nil
	final.Program, final.Proof, final.Used = t.real, proof, slices.Concat(t.Used, t.real.Used)
	verdict := final.report(ctx, true)
	body, _ := t.Method.Body()
	for _, loop := range ast.OwnLoops(body) {
		ends := report.Loop{Span: loop.Span, Rule: loop.Form.UnwindRule(), Termination: report.Ends}
		ends.Reason = "in the method's only run"
		verdict.Loops = append(verdict.Loops, ends)
	}
	return verdict, final
}

func takesNoInput(m *types.Method) bool {
	return m.Kind == ast.Ordinary && m.IsStatic() && (len(m.Params) == 0 || m.Name == "main")
}

// streams is the state in which System.out and System.err are objects, and nothing else is known.
func (t *Task) streams() (update []rules.Assignment) {
	free := int64(1)
	for _, f := range t.real.Fields {
		if f.Class.Name == "java.lang.System" && f.Type().Is("java.io.PrintStream") {
			variable := t.real.Field(f)
			opened := term.Store(term.Symbol(variable.Decl), term.Null, term.Number(free))
			update, free = append(update, rules.Assignment{Variable: variable, Value: opened}), free+1
		}
	}
	return append(update, rules.Assignment{Variable: t.real.Alloc, Value: term.Number(free)})
}
