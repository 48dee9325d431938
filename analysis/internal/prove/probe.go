package prove

import (
	"context"
	"slices"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/inputs"
	"loopscope/analysis/internal/smt"
	"loopscope/analysis/internal/solver"
	"loopscope/analysis/internal/translate"
	"loopscope/rules"
	"loopscope/rules/term"
)

// Probe runs a method, and tells which of some predicates held at its entry. It proves nothing.
type Probe struct {
	task    *Task
	program *translate.Result
	origins *inputs.Origins
	unwound *rules.Proof
}

// Outcome is what a real run has shown.
type Outcome struct {
	Holds    []*term.Term // each predicate's value: true, false, or anything else if it cannot be computed
	Ending   rules.Ending
	Violated []rules.Site
	Passed   map[rules.Site]bool
	Rounds   map[*ast.Stmt]int // the most iterations that each loop has completed
	Skips    []ast.Span        // the `continue` statements that it has taken
}

// Probe is nil if the method cannot be run.
func (t *Task) Probe(ctx context.Context, watched []*translate.Requirement) *Probe {
	options := translate.Options{Arithmetic: t.Arithmetic, Concrete: true, Requires: t.Requires, Watched: watched}
	program := translate.Method(ctx, t.Index, t.Method, options)
	if program.IsRefused() {
		return nil
	}
	return &Probe{task: t, program: program, origins: inputs.NewOrigins(ctx, t.Index, program)}
}

// run is nil for inputs that are not allowed.
func (p *Probe) run(ctx context.Context, in *inputs.Inputs) *Outcome {
	if in == nil {
		return nil
	}
	o := &Outcome{Passed: map[rules.Site]bool{}, Rounds: map[*ast.Stmt]int{}}
	proof, err := rules.Execute(ctx, p.program.Method, rules.Options{
		Strategy: rules.Run, Unwind: smallTrials.steps, Steps: smallTrials.steps, Inputs: in.Update,
		Passed: func(site rules.Site) { o.Passed[site] = true },
	})
	if err != nil || proof.Initial == nil {
		return nil
	}
	o.Ending = proof.Ending
	for _, predicate := range p.program.Watched {
		if predicate != nil {
			predicate = proof.Evaluate(predicate, proof.Initial)
		}
		o.Holds = append(o.Holds, predicate)
	}
	for _, violation := range proof.Obligations {
		o.Violated = append(o.Violated, violation.Site)
	}
	for _, exit := range proof.Exits {
		if exit.Kind == rules.Continue && exit.Span != (ast.Span{}) && !slices.Contains(o.Skips, exit.Span) {
			o.Skips = append(o.Skips, exit.Span)
		}
	}
	for _, head := range proof.Visits {
		loop := translate.OriginOf(head.Loop).Syntax
		o.Rounds[loop] = max(o.Rounds[loop], head.Iteration)
	}
	return o
}

// Random runs the method on small inputs, the same ones each time.
func (p *Probe) Random(ctx context.Context) (outcomes []*Outcome) {
	const seeds, mostCutOff = 24, 12
	cutOff := 0
	for seed := 0; seed < seeds && cutOff < mostCutOff && ctx.Err() == nil; seed++ {
		for _, size := range []int{0, 1, 2, 3, 4, 6}[min(seed, 1):] {
			if o := p.run(ctx, p.origins.Random(ctx, size, seed)); o != nil {
				if outcomes = append(outcomes, o); o.Ending == rules.TooLong {
					cutOff++
				}
			}
		}
	}
	return outcomes
}

// unwind reports whether the program could be executed for the first few iterations of each loop.
func (p *Probe) unwind(ctx context.Context) bool {
	if p.unwound == nil {
		options := rules.Options{Strategy: rules.Searching, Unwind: 3, Steps: searchSteps / 4}
		if proof, err := rules.Execute(ctx, p.program.Method, options); err == nil {
			p.unwound = proof
		} else {
			p.unwound = &rules.Proof{}
		}
	}
	return p.unwound.Initial != nil
}

// Failing asks the solver for a short run that fails, though the predicates with some indices hold. Without one, it
// reports whether the solver has ruled out any on small inputs.
func (p *Probe) Failing(ctx context.Context, given []int) (_ *Outcome, isRuledOut bool) {
	if !p.unwind(ctx) {
		return nil, false
	}
	isTrivial := func(o *rules.Obligation) bool { return o.Goal.IsTrue() }
	fails := AnyFails(slices.DeleteFunc(slices.Clone(p.unwound.Obligations), isTrivial), nil).Formulas
	return p.solve(ctx, fails, given, func(o *Outcome) bool { return len(o.Violated) > 0 })
}

// Passing asks the solver for a run that comes to a site and passes it. It may be nil.
func (p *Probe) Passing(ctx context.Context, site rules.Site) *Outcome {
	if !p.unwind(ctx) {
		return nil
	}
	for _, o := range slices.Backward(p.unwound.Obligations) { // the last is in the latest iteration
		if o.Site == site {
			passes := append(o.Hypotheses(nil), o.Reached(), o.Goal)
			found, _ := p.solve(ctx, passes, nil, func(o *Outcome) bool { return o.Passed[site] })
			return found
		}
	}
	return nil
}

func (p *Probe) solve(
	ctx context.Context, formulas []*term.Term, given []int, isWanted func(*Outcome) bool,
) (_ *Outcome, isRuledOut bool) {
	for _, i := range given {
		formulas = append(formulas, term.Rewrite(p.program.Watched[i], func(t *term.Term) *term.Term {
			if t.Op == term.OpVar {
				return p.unwound.Initial.Value(t)
			}
			return nil
		}))
	}
	attempt := Quick(p.task.Timeout)
	attempt.Steps /= 4
	isRuledOut = true
	for _, limits := range []inputs.Limits{{Length: 4, Magnitude: 8}, {Length: 6}} {
		template := p.origins.Template(ctx, limits)
		all := spelledOut(slices.Concat(formulas, template.Constraints), limits.Length)
		reply := p.task.Ask(ctx, smt.Query{Formulas: all, Values: template.Terms}, attempt)
		if isRuledOut = isRuledOut && reply.Outcome == solver.Unsat; reply.HasModel() {
			if o := p.run(ctx, template.Fill(ctx, reply.Values)); o != nil && isWanted(o) {
				return o, false
			}
		} else if reply.Outcome != solver.Unsat {
			break
		}
	}
	return nil, isRuledOut
}

// Requiring is a new task for the method, with further preconditions of it and of its callees.
func (t *Task) Requiring(requires translate.Requirements) *Task {
	other := t.With(t.added)
	other.Requires, other.runs = requires, &runs{}
	return other
}

// HoldsQuickly reports whether the quick attempt proves every obligation.
func (t *Task) HoldsQuickly(ctx context.Context) bool {
	return t.begin(ctx, false) == nil && len(t.Failed) == 0 && ctx.Err() == nil
}
