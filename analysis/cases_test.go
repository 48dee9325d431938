package analysis_test

import (
	"cmp"
	"fmt"
	"maps"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"loopscope/analysis"
)

// marker ends a line of a case with what is expected there. docs/architecture.md describes the forms of a case.
var marker = regexp.MustCompile(`// (FAILS|LOOP|WARNS|ERROR|CAVEAT)(?: ([a-z-]+))?(?: ([a-z]+))?(?: "(.*)")?$`)

func startProver(t testing.TB) *analysis.Prover {
	t.Helper()
	prover, err := analysis.NewProver(analysis.SolverOptions{})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(prover.Close)
	return prover
}

func load(t testing.TB, path string) *analysis.File {
	t.Helper()
	file, err := analysis.NewWorkspace().Load(path)
	if err != nil {
		t.Fatal(err)
	}
	return file
}

func checkFile(t testing.TB, prover *analysis.Prover, file *analysis.File) *analysis.Report {
	t.Helper()
	report, err := prover.Check(t.Context(), file, analysis.CheckOptions{Settings: analysis.DefaultSettings()})
	if err != nil {
		t.Fatal(err)
	}
	return report
}

func TestCases(t *testing.T) {
	prover := startProver(t)
	for _, c := range testCases(t) {
		t.Run(c.name, func(t *testing.T) {
			t.Parallel()
			reports := c.check(t, prover)
			if c.want == "" {
				checkStatuses(t, reports[0])
			} else {
				checkProgram(t, c.want, reports)
			}
			for _, report := range reports {
				checkMarkers(t, report, c.want == "")
			}
		})
	}
}

func checkProgram(t *testing.T, want string, reports []*analysis.Report) {
	got, noted := map[analysis.Status]bool{}, false
	for _, report := range reports {
		if noted = noted || len(report.Warnings) > 0; len(report.Errors) > 0 {
			got[analysis.Failed] = true
		}
		for _, m := range report.Methods {
			got[m.Status], noted = true, noted || len(m.Caveats) > 0
		}
	}
	delete(got, analysis.Skipped)
	met := map[string]bool{
		"proved":   got[analysis.Proved] && len(got) == 1,
		"rejected": got[analysis.Failed],
		"flagged":  got[analysis.Failed] || noted,
		"refused":  got[analysis.Unsupported],
	}
	if met[want] {
		return
	}
	t.Errorf("want %s, got %v", want, slices.Sorted(maps.Keys(got)))
	for _, report := range reports {
		t.Log(filepath.Base(report.File.Path()), findingsByLine(report))
	}
}

func checkStatuses(t *testing.T, report *analysis.Report) {
	wanted := map[string][]analysis.Status{
		"ok": {analysis.Proved}, "bad": {analysis.Failed}, "open": {analysis.Failed, analysis.Unknown}, "refused": {analysis.Unsupported},
	}
	prefix := regexp.MustCompile(`^(ok|bad|open|refused)\p{Lu}`)
	for _, m := range report.Methods {
		lastLine, _ := report.File.Position(m.Span.End)
		allowed := []analysis.Status{analysis.Proved, analysis.Skipped}
		if match := prefix.FindStringSubmatch(m.Name); match != nil && report.File.Text()[m.Span.End-1] == '}' {
			allowed = wanted[match[1]]
		} else if strings.Contains(report.File.Text()[m.Span.Start:report.File.Line(lastLine).End], "// FAILS") || strings.Contains(report.File.Path(), "Faulty") {
			continue
		}
		if slices.Contains(allowed, m.Status) {
			continue
		}
		t.Errorf("%s.%s is %s", m.Class, m.Name, m.Status)
		for _, o := range m.Obligations {
			if line, _ := report.File.Position(o.Span.Start); o.Status != analysis.Proved {
				t.Logf("  %d: %s %v", line, o.Message, o.Details)
			}
		}
	}
}

type finding struct{ word, kind, status, message string }

func (f finding) isProblem() bool { return f.word == "ERROR" || f.word == "WARNS" }

func (f finding) fits(mark []string) bool {
	word, kind, status, message := mark[1], mark[2], mark[3], mark[4]
	return f.word == word && cmp.Or(kind, f.kind) == f.kind && cmp.Or(status, f.status) == f.status &&
		strings.Contains(f.message, message)
}

func findingsByLine(report *analysis.Report) map[int][]finding {
	found := map[int][]finding{}
	add := func(span analysis.Span, f finding) {
		line, _ := report.File.Position(span.Start)
		found[line] = append(found[line], f)
	}
	for _, e := range report.Errors {
		add(e.Span, finding{"ERROR", "", "", e.Message})
	}
	for _, w := range report.Warnings {
		add(w.Span, finding{"WARNS", w.Code, "", w.Message})
	}
	for _, m := range report.Methods {
		if m.Status == analysis.Proved && len(m.Caveats) > 0 {
			add(m.NameSpan, finding{"CAVEAT", "", "", strings.Join(m.Caveats, "; ")})
		}
		for _, l := range m.Loops {
			answer := fmt.Sprint(l.Reason, ": ", l.Variant, " ", l.Awaited)
			add(l.Span, finding{"LOOP", string(l.Termination), "", answer})
		}
		for _, o := range m.Obligations {
			if o.Status != analysis.Proved {
				add(o.Span, finding{"FAILS", o.Kind, string(o.Status), o.Message + " " + strings.Join(o.Details, " ")})
			}
		}
	}
	return found
}

// checkMarkers looks for what each marker expects. If they are complete, no other line has a warning or an error.
func checkMarkers(t *testing.T, report *analysis.Report, complete bool) {
	found, name := findingsByLine(report), filepath.Base(report.File.Path())
	for i, line := range strings.Split(report.File.Text(), "\n") {
		here, mark := found[i+1], marker.FindStringSubmatch(line)
		if mark == nil && complete && slices.ContainsFunc(here, finding.isProblem) {
			t.Errorf("%s:%d: unexpected %v", name, i+1, here)
		} else if mark != nil && !slices.ContainsFunc(here, func(f finding) bool { return f.fits(mark) }) {
			t.Errorf("%s:%d: want %s, got %v", name, i+1, mark[0], here)
		}
	}
}
