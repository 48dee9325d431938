package analysis_test

import (
	"fmt"
	"path/filepath"
	"strings"
	"sync"
	"testing"

	"loopscope/analysis"
	"loopscope/analysis/internal/java"
	"loopscope/analysis/internal/testsupport/runtimecheck/replay"
)

type refutation struct {
	replay.Case
	analysis.Obligation
	about string
	line  int
}

func refutationsIn(t *testing.T, prover *analysis.Prover, c testCase) (all []refutation) {
	report := c.check(t, prover)[0]
	file, path := report.File, report.File.Path()
	syntax := java.Parse(file.Path(), file.Text())
	for _, m := range report.Methods {
		for _, o := range m.Obligations {
			if o.Status != analysis.Refuted {
				continue
			}
			line, _ := file.Position(o.Span.Start)
			about := fmt.Sprintf("%s:%d: %s: %s", filepath.Base(path), line, m.Name, o.Message)
			test, err := prover.Test(t.Context(), file, analysis.TestOptions{
				Settings: c.settings(t), Method: m.NameSpan.Start, Span: o.Span, Message: o.Message, Main: true,
			})
			if err != nil || !strings.Contains(test.Source, fmt.Sprintf(".java:%d: ", line)) {
				t.Errorf("%s has no test of its own: %v\n%s", about, err, test.Source)
				continue
			}
			source, err := replay.Instrument(syntax, m.Span, o)
			if err != nil {
				t.Errorf("%s: %v", about, err)
				continue
			}
			all = append(all, refutation{replay.Case{Path: path, Source: source, MainFile: test.FileName, MainSource: test.Source}, o, about, line})
		}
	}
	return all
}

func TestCounterexamplesFailOnTheJVM(t *testing.T) {
	prover := startProver(t)
	var all []refutation
	var adding sync.Mutex
	t.Run("refute", func(t *testing.T) {
		for _, c := range testCases(t) {
			if c.want != "" {
				continue
			}
			t.Run(c.name, func(t *testing.T) {
				t.Parallel()
				found := refutationsIn(t, prover, c)
				adding.Lock()
				defer adding.Unlock()
				all = append(all, found...)
			})
		}
	})
	var cases []replay.Case
	for _, r := range all {
		cases = append(cases, r.Case)
	}
	outcomes, err := replay.Run(t.Context(), cases)
	if err != nil || len(outcomes) != len(all) || len(all) == 0 {
		t.Fatalf("%d outcomes of %d counterexamples: %v", len(outcomes), len(all), err)
	}
	seen, asserting := map[string]int{}, 0
	for i, o := range outcomes {
		r := all[i]
		asserts := r.Kind == "postcondition" && strings.Contains(r.MainSource, "throw new AssertionError(")
		if !o.Shows(r.Obligation, r.line) || asserts && o.Thrown != "java.lang.AssertionError" {
			t.Errorf("%s: the JVM shows %+v for\n%s", r.about, o, r.MainSource)
			continue
		}
		if seen[r.Kind]++; asserts {
			asserting++
		}
	}
	t.Logf("%d counterexamples, of which %d assert the clause themselves; seen on the JVM: %v", len(all), asserting, seen)
}

// TestReplaySeesNothingInAHarmlessRun shows that the added checks can pass.
func TestReplaySeesNothingInAHarmlessRun(t *testing.T) {
	const source = `class Harmless {
  //@ requires 0 <= n && a.length == 2;
  //@ assignable a[0];
  //@ ensures \result != 3;
  static int run(int n, int[] a) {
    //@ loop_invariant 0 <= i && n != 4 && i != 5;
    for (int i = 0; i < n; i++) {}
    a[n == 2 ? 1 : 0] = 0;
    //@ assert n != 1;
    return n;
  }
}`
	file := analysis.NewWorkspace().Open(filepath.Join(t.TempDir(), "Harmless.java"), source)
	method := checkFile(t, startProver(t), file).Methods[0]
	var cases []replay.Case
	for _, o := range method.Obligations {
		if o.Status != analysis.Refuted {
			continue
		}
		watched, err := replay.Instrument(java.Parse(file.Path(), source), method.Span, o)
		if err != nil {
			t.Fatal(o.Message, err)
		}
		for _, n := range []int{0, -1} {
			caller := fmt.Sprintf("class Call { public static void main(String[] none) { Harmless.run(%d, new int[2]); } }", n)
			cases = append(cases, replay.Case{Path: file.Path(), Source: watched, MainFile: "Call.java", MainSource: caller})
		}
	}
	outcomes, err := replay.Run(t.Context(), cases)
	if err != nil || len(outcomes) < 8 {
		t.Fatal(outcomes, err)
	}
	for i, o := range outcomes {
		if want := []string{"", "the inputs do not meet the precondition"}[i%2]; o.Verdict != want {
			t.Errorf("the verdict is %q, not %q, on\n%s", o.Verdict, want, cases[i].Source)
		}
	}
}
