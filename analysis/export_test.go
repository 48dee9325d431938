package analysis

import (
	"context"
	"fmt"
	"slices"

	"loopscope/analysis/internal/index"
	"loopscope/analysis/internal/prove"
	"loopscope/analysis/internal/solver"
	"loopscope/analysis/internal/translate"
	"loopscope/analysis/internal/types"
	"loopscope/rules"
)

// Refusals translates every nth member that --all verifies, with the methods in its code, and solves nothing.
// It gives how many methods those are, and the reason for each that is refused. A crash is not recovered.
func (f *File) Refusals(stride int) (methods int, reasons []string) {
	s := DefaultSettings()
	s.All = true
	c := freshCheck(f, s)
	for i, m := range c.members {
		if c.methods[i].Status != Pending || (i+len(f.text))%stride != 0 {
			continue
		}
		program := c.lookup.newProgram(m.isPlain(c.theory))
		for j, method := range append([]*types.Method{m.resolve(program)}, m.nested(program)...) {
			if j > 0 && !isNestedVerified(program, method, true) {
				continue
			}
			methods++
			task := prove.NewTask(nil, s.forProof(), program, method, nil)
			if refusal := task.Translate(context.Background()); refusal != nil {
				reason := fmt.Sprint(refusal.Errors)
				if len(refusal.Obligations) > 0 {
					reason = refusal.Obligations[0].Text
				}
				reasons = append(reasons,
					fmt.Sprintf("%s:%d: %s", refusal.Class, f.lines().Of(method.NameSpan.Start), reason))
			}
		}
	}
	return methods, reasons
}

// Glance gives the verdicts on a file's methods up to the first that is not proved, from one quick query for each.
// That one is Failed with no explanation, unless it is refused.
func (p *Prover) Glance(ctx context.Context, f *File) (methods []*Method, errors []Problem) {
	s := DefaultSettings()
	c := freshCheck(f, s)
	isProved := func(program *index.Program, m *types.Method) bool {
		task := p.task(program, f, m, s)
		methods = append(methods, guarded(task.Heading(Unknown), func() *Method { return glance(ctx, task) }))
		return methods[len(methods)-1].Status == Proved
	}
	byClass := func(a, b member) int { return a.class.Span.Start - b.class.Span.Start } // forwarders are listed last
	for _, m := range slices.SortedStableFunc(slices.Values(c.members), byClass) {
		program := c.lookup.newProgram(false)
		isVerified := c.methods[slices.Index(c.members, m)].Status == Pending
		if isVerified && !isProved(program, m.resolve(program)) {
			return methods, c.errors
		}
		for _, nested := range m.nested(program) {
			if isNestedVerified(program, nested, isVerified) && !isProved(program, nested) {
				return methods, c.errors
			}
		}
	}
	return append(methods, c.others...), c.errors
}

// TranslateWithin translates a file's first verified method in some steps, and says why if that does not end.
func (f *File) TranslateWithin(ctx context.Context, steps int) error {
	c := freshCheck(f, DefaultSettings())
	m := c.members[slices.IndexFunc(c.methods, func(m *Method) bool { return m.Status == Pending })]
	options := translate.Options{Arithmetic: translate.Checked, Steps: steps}
	return translate.Method(ctx, c.program, m.resolve(c.program), options).Stopped
}

func glance(ctx context.Context, task *prove.Task) *Method {
	if refusal := task.Translate(ctx); refusal != nil {
		return refusal
	}
	if err := task.Execute(ctx, false); err != nil {
		return prove.Unknown(task.Heading(Unknown), err.Error())
	}
	open := slices.DeleteFunc(task.Proof.Obligations, func(o *rules.Obligation) bool { return o.Goal.IsTrue() })
	if len(open) > 0 && task.Ask(ctx, prove.AnyFails(open, nil), prove.Quick(task.Timeout)).Outcome != solver.Unsat {
		return task.Heading(Failed)
	}
	proved := task.Heading(Proved)
	proved.Caveats = task.Program.Caveats
	return proved
}

// VerdictAt verifies only the method at an offset.
func (p *Prover) VerdictAt(ctx context.Context, f *File, offset int, s Settings) *Method {
	_, verdict, err := p.rerun(ctx, f, offset, s, false)
	if verdict == nil {
		return &Method{Status: Unknown, Notes: []string{err.Error()}}
	}
	return verdict
}
