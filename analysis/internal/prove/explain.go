package prove

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/inputs"
	"loopscope/analysis/internal/report"
	"loopscope/rules"
	"loopscope/rules/term"
)

// wording has, for each kind, what is claimed and what is complained of. %[1]s is the site's text, %[2]s its note.
var wording = map[rules.Kind][2]string{
	rules.InvariantInitial:   {"invariant holds on entry: %[1]s", "invariant does not hold on entry: %[1]s"},
	rules.InvariantPreserved: {"invariant is preserved: %[1]s", "invariant not preserved: %[1]s"},
	rules.Postcondition:      {"postcondition holds: %[1]s", "postcondition may not hold: %[1]s"},
	rules.ClassInvariant:     {"class invariant holds: %[1]s", "class invariant may not hold: %[1]s"},
	rules.Assertion:          {"assertion holds: %[1]s", "assertion may not hold: %[1]s"},
	rules.VariantBounded:     {"variant is not negative: %[1]s", "variant may be negative: %[1]s"},
	rules.VariantDecreases:   {"variant decreases: %[1]s", "variant does not decrease: %[1]s"},
	rules.Termination:        {"loop ends: %[1]s", "loop never ends: %[1]s"},
	rules.FrameCondition:     {"%[1]s is within `%[2]s`", "%[1]s may be outside the frame `%[2]s`"},
	rules.Precondition:       {"precondition of %[2]s holds: %[1]s", "precondition of %[2]s may not hold: %[1]s"},
	rules.Signals:            {"exception is allowed by %[1]s", "exception is not allowed by the contract: %[1]s"},
	rules.NullValue:          {"%[1]s is not null", "%[1]s %[2]s"},
	rules.IndexBounds:        {"%[1]s is within bounds", "index of %[1]s %[2]s"},
	rules.Division:           {"%[1]s does not divide by zero", "%[1]s %[2]s"},
	rules.Overflow:           {"%[1]s does not overflow", "overflow: %[1]s %[2]s"},
	rules.Cast:               {"%[1]s succeeds", "the cast %[1]s %[2]s"},
	rules.ArraySize:          {"array size %[1]s is not negative", "array size %[1]s %[2]s"},
	rules.ArrayStore:         {"%[1]s can hold the value", "%[1]s %[2]s"},
	rules.WellDefined:        {"%[1]s is well-defined", "not well-defined: %[1]s %[2]s"},
}

func claim(site rules.Site) string { return fmt.Sprintf(wording[site.Kind][0], site.Text, site.Note) }

func complaint(site rules.Site) string {
	format := wording[site.Kind][1]
	if site.Note != "" && !strings.Contains(format, "%[2]s") {
		format += " (%[2]s)"
	}
	return fmt.Sprintf(format, site.Text, site.Note)
}

// Complaint is the failure in one line.
func (f *Failure) Complaint() string { return complaint(f.Site) }

func (t *Task) explain(f *Failure, o *report.Obligation) {
	if t.IsPlain() && f.Run == nil && f.gap == nil {
		t.explainPlainDoubt(f, o)
		return
	}
	switch f.Status() {
	case report.Refuted:
		t.explainRun(f.Run, o)
	case report.Unproved:
		t.explainWeakness(f, o)
	case report.Unsupported:
		o.Message = "not supported: " + f.gap.What
		o.Details = []string{"so it is not known whether " + claim(f.Site)}
		return
	default:
		t.explainDoubt(f, o)
	}
	if o.Status != report.Refuted {
		for _, note := range t.notes() {
			o.Details = append(o.Details, "the proof "+note)
		}
	}
	within := ""
	if len(t.Proof.Loops) > 0 {
		within = fmt.Sprintf(" within %d iterations of each loop", cmp.Or(f.Searched, t.Unwind))
	}
	if o.Status != report.Refuted && f.Searched > 0 {
		o.Details = append(o.Details, "no real run violates it"+within)
	} else if o.Status == report.Unproved {
		o.Details = append(o.Details, "no real run that violates it was found"+within+", but the search could not rule one out")
	}
}

func listed(values []report.Value) string {
	var parts []string
	for _, v := range values {
		const longest = 12 // elements of an array
		if elements := strings.Split(v.Text, ", "); len(elements) > longest && strings.HasPrefix(v.Text, "{") && !strings.ContainsAny(v.Text[1:], `{"'`) {
			v.Text = fmt.Sprintf("%s, … %d in all}", strings.Join(elements[:longest/2], ", "), len(elements))
		}
		parts = append(parts, v.Name+" = "+v.Text)
	}
	return strings.Join(parts, ", ")
}

// exitOf names the jump by which an obligation was reached, and adds it to the related places.
func (t *Task) exitOf(exit rules.Jump, o *report.Obligation) string {
	if exit.Span == (ast.Span{}) || exit.Span == o.Span {
		return ""
	}
	what := [...]string{"the `break`", "the `continue`", "the `return`", "the exception"}[exit.Kind]
	o.Related = append(o.Related, report.Note{Span: exit.Span, Message: "by way of " + what + " here"})
	return fmt.Sprintf("%s on line %d", what, t.Line(exit.Span.Start))
}

func (t *Task) explainRun(run *Run, o *report.Obligation) {
	o.Inputs = run.Inputs.Values()
	sentence := "fails on a real run"
	if len(o.Inputs) > 0 {
		sentence += ", with " + listed(o.Inputs)
	}
	v := run.Violation
	exit, _ := v.Exit.Int64()
	via := t.exitOf(run.Proof.Exits[exit], o)
	atHead := v.Heads != nil && v.Clause != 0 && v.Visits > 0 && run.Proof.Visits[v.Visits-1] == v.Heads && v.Site.Kind != rules.Assertion
	switch {
	case v.Heads != nil && atHead && v.Heads.Iteration == 0:
		sentence += ", before the first iteration"
	case v.Heads != nil && atHead:
		if sentence += fmt.Sprintf(", in iteration %d", v.Heads.Iteration); via != "" {
			sentence += ", which ends at " + via
		}
	case v.Heads != nil && v.Heads.Loop.Span != (ast.Span{}):
		sentence += fmt.Sprintf(", in iteration %d", v.Heads.Iteration+1)
	case via != "":
		sentence += ", which ends at " + via
	}
	o.Details = []string{sentence}
	if !atHead && v.Visits > 0 && v.Heads == nil {
		if left := t.loopExit(run); left != "" {
			o.Details = append(o.Details, left)
		}
	}
	t.tabulate(run, o)
	t.shown(v.Observed, func(*term.Term) *term.Term { return nil }, o)
}

// loopExit says how a loop was left abruptly before the violation.
func (t *Task) loopExit(run *Run) string {
	last := run.Proof.Visits[run.Violation.Visits-1]
	for _, exit := range run.Proof.Exits[last.Exits:] {
		if !ast.Within(exit.Span, last.Loop.Span) || exit.Kind == rules.Return || exit.Kind == rules.Continue {
			continue
		}
		how := t.exitOf(exit, &report.Obligation{})
		if loop := t.loopSyntax(last.Loop.Span); loop != nil && slices.ContainsFunc(loop.Update, func(e *ast.Expr) bool { return ast.Within(exit.Span, e.Span) }) {
			how = fmt.Sprintf("an exception in the update on line %d", t.Line(exit.Span.Start))
		}
		return fmt.Sprintf("iteration %d of the loop on line %d ends with %s", last.Iteration+1, t.Line(last.Loop.Span.Start), how)
	}
	return ""
}

func (t *Task) loopSyntax(span ast.Span) *ast.Stmt {
	body, _ := t.Method.Body()
	for _, loop := range ast.Loops(body) {
		if loop.Span == span {
			return loop
		}
	}
	return nil
}

func (t *Task) shown(observed []rules.Observation, model func(*term.Term) *term.Term, o *report.Obligation) {
	var values []report.Value
	for _, each := range observed {
		v := each.Value
		if !v.IsConst() && !v.IsSetConstructor() {
			v = model(v)
		}
		if v != nil {
			values = append(values, report.Value{Name: each.Name, Text: v.String()})
		}
	}
	if len(values) > 0 {
		o.Details, o.State = append(o.Details, "show: "+listed(values)), append(o.State, values...)
	}
}

// tabulate lists the changing variables at the last few heads of the loop nearest to the violation.
func (t *Task) tabulate(run *Run, o *report.Obligation) {
	const mostRows = 8
	visits := slices.DeleteFunc(slices.Clone(run.Proof.Visits[:run.Violation.Visits]), func(h *rules.Head) bool { return h.Loop.Span == (ast.Span{}) })
	if len(visits) == 0 {
		return
	}
	last := visits[len(visits)-1]
	if inside := run.Violation.Heads; inside != nil && inside.Loop.Span != (ast.Span{}) {
		last = inside
	}
	visits = slices.DeleteFunc(visits, func(h *rules.Head) bool { return h.Loop.Span != last.Loop.Span })
	visits = visits[len(visits)-min(len(visits), last.Iteration+1, mostRows):]
	table := &report.Table{Header: []string{"iteration"}}
	for _, visit := range visits {
		table.Rows = append(table.Rows, []string{strconv.Itoa(visit.Iteration)})
	}
	changed := Changes(last.Loop)
	for _, column := range inputs.Columns(run.Program, last.Loop) {
		var cells []string
		for _, visit := range visits {
			cells = append(cells, column.Read(visit.State))
		}
		if cells[0] == "" || len(slices.Compact(slices.Clone(cells))) == 1 && !slices.Contains(changed, column.Name) || slices.Contains(cells, "") {
			continue
		}
		table.Header = append(table.Header, column.Name)
		for i, cell := range cells {
			table.Rows[i] = append(table.Rows[i], cell)
		}
		o.State = append(o.State, report.Value{Name: column.Name, Text: cells[len(cells)-1]})
	}
	if len(table.Header) > 1 {
		o.Table = table
	}
}
