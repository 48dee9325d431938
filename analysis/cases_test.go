package analysis_test

import (
	"regexp"
	"slices"
	"strings"
	"testing"

	"loopscope/analysis"
)

// The files in testdata/cases say what they expect. A method named ok… is proved, one named bad… has
// failed, one named open… is failed or unknown, and one named refused… is unsupported. A line may end with
//
//	// FAILS kind [status] ["part of the message"]
//	// WARNS code
//	// ERROR "part of the message"
//
// and no other line may have a warning or an error.
var marker = regexp.MustCompile(`// (FAILS|WARNS|ERROR)(?: ([a-z-]+))?(?: ([a-z]+))?(?: "(.*)")?$`)

func caseFiles(t *testing.T) []string {
	t.Helper()
	files, faults := analysis.JavaFiles([]string{"../testdata/cases", "../testdata/examples"})
	if len(files) == 0 || len(faults) > 0 {
		t.Fatal("no cases:", faults)
	}
	return files
}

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
	for _, path := range caseFiles(t) {
		t.Run(strings.TrimPrefix(path, "../testdata/"), func(t *testing.T) {
			t.Parallel()
			report := checkFile(t, prover, load(t, path))
			checkStatuses(t, report)
			checkMarkers(t, report)
		})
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

func checkMarkers(t *testing.T, report *analysis.Report) {
	type finding struct{ word, kind, status, message string }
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
		for _, o := range m.Obligations {
			if o.Status != analysis.Proved {
				add(o.Span, finding{"FAILS", o.Kind, string(o.Status), o.Message + " " + strings.Join(o.Details, " ")})
			}
		}
	}
	for i, line := range strings.Split(report.File.Text(), "\n") {
		match := marker.FindStringSubmatch(line)
		if match == nil {
			if slices.ContainsFunc(found[i+1], func(f finding) bool { return f.word != "FAILS" }) {
				t.Errorf("line %d: unexpected %v", i+1, found[i+1])
			}
		} else if !slices.ContainsFunc(found[i+1], func(f finding) bool {
			return f.word == match[1] && f.kind == match[2] && (match[3] == "" || f.status == match[3]) && strings.Contains(f.message, match[4])
		}) {
			t.Errorf("line %d: want %s, got %v", i+1, match[0], found[i+1])
		}
	}
}
