package analysis_test

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"loopscope/analysis"
	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/java"
	"loopscope/analysis/internal/testsupport/runtimecheck"
)

type mutant struct {
	name          string // of its file
	class, method int    // the indexes of what is changed
	text, about   string
	proved        bool
	wrongResult   bool // only a postcondition is refuted, so the variants hold and it is safe to run
}

// mutants changes each method of the examples that is meant to verify.
func mutants(t *testing.T) (all []*mutant) {
	paths, _ := analysis.JavaFiles([]string{"../testdata/examples"})
	for _, path := range slices.DeleteFunc(paths, func(path string) bool { return strings.Contains(path, "Faulty") }) {
		source := load(t, path)
		file := java.Parse(source.Path(), source.Text())
		for c, class := range file.All() {
			for m, method := range class.Methods {
				if method.Implicit || method.Kind != ast.Ordinary {
					continue
				}
				for _, change := range runtimecheck.Mutations(file, method) {
					line, column := source.Position(change.Span.Start)
					about := fmt.Sprintf("%s:%d:%d: %q for %q", filepath.Base(path), line, column, change.Text, file.Source(change.Span))
					all = append(all, &mutant{
						name: filepath.Base(path), class: c, method: m, text: change.Apply(file), about: about,
					})
				}
			}
		}
	}
	return all
}

func (m *mutant) verify(t *testing.T, prover *analysis.Prover) {
	// Giving up early only makes fewer survivors.
	settings := analysis.DefaultSettings()
	settings.Timeout = 500 * time.Millisecond
	file := analysis.NewWorkspace().Open(filepath.Join(t.TempDir(), m.name), m.text)
	report, err := prover.Check(t.Context(), file, analysis.CheckOptions{Settings: settings})
	if err != nil || len(report.Errors) > 0 {
		t.Fatal(m.about, err, report)
	}
	m.proved = report.Proved()
	refuted, ends := false, true
	for _, method := range report.Methods {
		for _, o := range method.Obligations {
			refuted = refuted || o.Status == analysis.Refuted
			ends = ends && (o.Kind == "postcondition" || o.Status == analysis.Proved)
		}
	}
	m.wrongResult = refuted && ends
}

// runMutants gives the outcome of each, in order.
func runMutants(t *testing.T, all []*mutant) []runtimecheck.Outcome {
	var subjects []runtimecheck.Subject
	for _, m := range all {
		file := java.Parse(m.name, m.text)
		subjects = append(subjects, runtimecheck.Subject{File: file, Method: file.All()[m.class].Methods[m.method]})
	}
	outcomes, err := runtimecheck.Try(t.Context(), runtimecheck.Library(), subjects, 1000)
	if err != nil || len(outcomes) != len(all) {
		t.Fatalf("%d outcomes of %d mutants: %v", len(outcomes), len(all), err)
	}
	return outcomes
}

func TestMutantsThatVerifyKeepTheContract(t *testing.T) {
	all, prover := mutants(t), startProver(t)
	t.Run("verify", func(t *testing.T) {
		for _, m := range all {
			t.Run(m.name, func(t *testing.T) {
				t.Parallel()
				m.verify(t, prover)
			})
		}
	})
	toRun := slices.DeleteFunc(slices.Clone(all), func(m *mutant) bool { return !m.proved && !m.wrongResult })
	survivors, caught, runs := 0, 0, 0
	for i, o := range runMutants(t, toRun) {
		m := toRun[i]
		if !m.proved {
			if strings.HasPrefix(o.Fault, "violates") {
				caught++
			}
			continue
		}
		survivors, runs = survivors+1, runs+o.Runs
		if o.Fault != "" || o.Runs < 50 {
			t.Errorf("%s verifies, but on the JVM, in %d runs: %s", m.about, o.Runs, o.Fault)
		}
	}
	t.Logf("%d mutants; %d verify and were run %d times; the JVM catches %d of %d with a wrong result", len(all), survivors, runs, caught, len(toRun)-survivors)
	if len(all) < 50 || survivors == 0 || 2*survivors >= len(all) || caught == 0 {
		t.Error("there must be many mutants, most of them rejected; some must survive, and the JVM must catch a rejected one")
	}
}
