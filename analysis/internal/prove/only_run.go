package prove

import (
	"context"
	"slices"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/report"
	"loopscope/analysis/internal/translate"
	"loopscope/analysis/internal/types"
	"loopscope/rules"
	"loopscope/rules/term"
)

// A run that starts with every input unknown ends as soon as one matters. So if it comes to its end and has passed each
// check, it stands for all runs, and is a proof.

// ByOnlyRun proves a plain method that takes no input, such as an example. Its task is nil if that does not succeed.
func (t *Task) ByOnlyRun(ctx context.Context) (*report.Method, *Task) {
	if !takesNoInput(t.Method) || len(t.errors()) > 0 {
		return nil, nil
	}
	t.translateReal(ctx)
	proof := t.runThrough(ctx, t.real)
	if proof == nil || len(t.real.Asserting) > 1 { // each class has its own switch for assertions
		return nil, nil
	}
	if len(t.real.Asserting) > 0 {
		options := translate.Options{Arithmetic: t.Arithmetic, Concrete: true, WithoutAssertions: true}
		if t.runThrough(ctx, translate.Method(ctx, t.Index, t.Method, options)) == nil {
			return nil, nil
		}
	}
	final := t.With(t.added)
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

// runThrough is nil unless the run ends well. Its obligations are the checks that it has passed.
func (t *Task) runThrough(ctx context.Context, program *translate.Result) *rules.Proof {
	const mostSteps = 300_000
	if program.IsRefused() || len(program.Gaps) > 0 {
		return nil
	}
	ctx, stop := context.WithTimeout(ctx, t.Timeout)
	defer stop()
	var passed []*rules.Obligation
	isListed := map[rules.Site]bool{}
	proof, err := rules.Execute(ctx, withStreams(program), rules.Options{
		Strategy: rules.Run, Exhaustive: true, Unwind: mostSteps, Steps: mostSteps,
		Inputs: []rules.Assignment{{Variable: program.Alloc, Value: term.Number(1)}},
		Passed: func(site rules.Site) {
			if !isListed[site] {
				isListed[site], passed = true, append(passed, &rules.Obligation{Site: site, Goal: term.True})
			}
		},
	})
	if err != nil || proof.Initial == nil || proof.Ending != rules.Completed || len(proof.Obligations) > 0 {
		return nil
	}
	proof.Obligations, proof.Visits = passed, nil
	return proof
}

func takesNoInput(m *types.Method) bool {
	return m.Kind == ast.Ordinary && m.IsStatic() && (len(m.Params) == 0 || m.Name == "main")
}

// withStreams starts a method where System.out and System.err are objects, which may be the same one.
func withStreams(program *translate.Result) *rules.Method {
	streams := &rules.Derive{}
	for _, f := range program.Fields {
		if f.Class.Name == "java.lang.System" && f.Type().Is("java.io.PrintStream") {
			streams.Anonymous = append(streams.Anonymous, term.Select(program.Field(f), term.Null))
		}
	}
	method := *program.Method
	method.Body = rules.Sequence(streams, method.Body)
	return &method
}
