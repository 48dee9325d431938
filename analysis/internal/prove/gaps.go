package prove

import (
	"slices"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/report"
	"loopscope/analysis/internal/translate"
)

func unsupported(problem translate.Problem) report.Obligation {
	return report.Obligation{
		Kind: string(report.KindUnsupported), Span: problem.Span, Text: problem.What, Status: report.Unsupported,
		Message: "not supported: " + problem.What,
	}
}

// errors lists those in the method's own text.
func (t *Task) errors() []ast.Error {
	_, inBody := t.Method.Body()
	faults := slices.Concat(t.Method.Errors, inBody)
	if t.Program != nil {
		faults = append(faults, t.Program.Errors...)
	}
	return faults
}

// warnings lists the slips in the method's code, and those that its translation finds.
func (t *Task) warnings() []report.Problem {
	slips := t.Method.BodyWarnings()
	if t.Program != nil {
		slips = slices.Concat(slips, t.Program.Warnings)
	}
	return Problems(slips)
}

// ownGaps has an obligation for each of the method's own clauses that cannot be read. An error speaks for its clause.
func (t *Task) ownGaps() (obligations []report.Obligation) {
	faults := t.errors()
	for _, gap := range t.Program.Gaps {
		o := unsupported(gap.Problem)
		isInside := func(e ast.Error) bool { return ast.Within(e.Span, o.Span) }
		o.Echo = gap.Mistake || slices.ContainsFunc(faults, isInside)
		isListed := slices.ContainsFunc(obligations, func(other report.Obligation) bool {
			return other.Span == o.Span && other.Text == o.Text
		})
		if gap.Own && !isListed {
			obligations = append(obligations, o)
		}
	}
	return obligations
}

// notes says which premises the proof does without.
func (t *Task) notes() (notes []string) {
	for _, gap := range t.Program.Gaps {
		if gap.Premise && !slices.Contains(notes, gap.Note) {
			notes = append(notes, gap.Note)
		}
	}
	return notes
}

// statusOf sums up a method. Without one of its own premises, only a real run shows that it is wrong.
func (t *Task) statusOf(m *report.Method) report.Status {
	has := func(status report.Status) bool {
		return slices.ContainsFunc(m.Obligations, func(o report.Obligation) bool { return o.Status == status })
	}
	lacksPremise := slices.ContainsFunc(t.Program.Gaps, func(g *translate.Gap) bool { return g.Own && g.Premise })
	switch {
	case len(m.Errors) > 0, has(report.Refuted), !lacksPremise && (has(report.Unproved) || has(report.Pending)):
		return report.Failed
	case has(report.Unsupported):
		return report.Unsupported
	case has(report.Unknown):
		return report.Unknown
	}
	return report.Proved
}
