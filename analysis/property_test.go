package analysis_test

import (
	"context"
	"flag"
	"fmt"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"loopscope/analysis"
	"loopscope/analysis/internal/jvmtest"
)

var (
	seedCount = flag.Int("seeds", 16, "how many generated programs to compare with the JVM")
	firstSeed = flag.Int("first-seed", 0, "the seed of the first generated program")
)

var generatedSamples = sync.OnceValues(func() ([]*jvmtest.Sample, error) {
	return jvmtest.Samples(context.Background(), *firstSeed, *seedCount)
})

// unsound begins the message about a false proof, by which the teeth test tells it from other failures.
const unsound = "proved what the JVM contradicts"

// A true claim gets time to spare for a busy machine. A false one would only spend it on a search that must fail.
const (
	patient = time.Minute
	brief   = time.Second
)

func TestUnwindingProvesTrueResults(t *testing.T) {
	forEachSample(t, func(t *testing.T, s trial) {
		if s.Opaque {
			t.Skip("a call without a contract hides the result")
		}
		for _, literals := range []bool{true, false} {
			if v := s.verify(t, jvmtest.Claims{Literals: literals, Ensures: s.trueResult()}, patient); v.Status != analysis.Proved {
				t.Errorf("the true result is not proved: %v", v)
			}
		}
	})
}

func TestUnwindingProvesNoFalseResult(t *testing.T) {
	forEachSample(t, func(t *testing.T, s trial) {
		for _, literals := range []bool{true, false} {
			s.mustNotProve(t, jvmtest.Claims{Literals: literals, Ensures: s.falseResult()}, "postcondition", s.falseResult())
		}
	})
}

func TestInvariantRuleProvesMostTrueResults(t *testing.T) {
	var tried, proved atomic.Int64
	t.Cleanup(func() {
		t.Logf("proved %d of %d", proved.Load(), tried.Load())
		if 4*proved.Load() < 3*tried.Load() {
			t.Error("with so few proofs, it means little that nothing false is proved")
		}
	})
	forEachSample(t, func(t *testing.T, s trial) {
		if s.Opaque {
			t.Skip("a call without a contract hides the result")
		}
		v := s.verify(t, jvmtest.Claims{Ensures: s.trueResult(), Invariants: s.invariants(strongest)}, patient)
		for _, l := range v.Loops {
			if !strings.HasPrefix(l.Rule, "loopInvariant") {
				t.Errorf("an annotated loop was treated by %s: %v", l.Rule, v)
			}
		}
		tried.Add(1)
		if v.Status == analysis.Proved {
			proved.Add(1)
		} else if v.Status == analysis.Failed {
			t.Errorf("the strongest invariants are rejected: %v", v)
		}
	})
}

func TestInvariantRuleProvesNoFalseResult(t *testing.T) {
	forEachSample(t, func(t *testing.T, s trial) {
		for _, invariant := range []func(jvmtest.Head) string{strongest, counterOnly} {
			claims := jvmtest.Claims{Literals: s.Seed%3 == 0, Ensures: s.falseResult(), Invariants: s.invariants(invariant)}
			s.mustNotProve(t, claims, "postcondition", s.falseResult())
		}
	})
}

// Only one clause is false at a time, since all that follows a false one may rightly be proved from it.
func TestInvariantRuleProvesNoFalseInvariant(t *testing.T) {
	forEachSample(t, func(t *testing.T, s trial) {
		for _, mistake := range []func(loop int) jvmtest.Head{s.keepsInitialValue, s.forgetsLastState, s.skipsUpdates} {
			for i := range s.Heads {
				loop := (s.Seed + i) % len(s.Heads)
				wrong := mistake(loop)
				violation := wrong.Violation(s.Heads[loop])
				if violation == nil {
					continue
				}
				kind := "invariant-preserved"
				if violation[0] == 0 {
					kind = "invariant-initial"
				}
				invariants := s.invariants(strongest)
				invariants[loop] = []string{wrong.Invariant()}
				s.mustNotProve(t, jvmtest.Claims{Literals: s.Seed%3 == 1, Invariants: invariants}, kind, wrong.Invariant())
				break
			}
		}
	})
}

// trial is a generated program before the prover.
type trial struct {
	*jvmtest.Sample
	prover *analysis.Prover
}

func forEachSample(t *testing.T, property func(*testing.T, trial)) {
	samples, err := generatedSamples()
	if err != nil {
		t.Fatal(err)
	}
	prover, err := analysis.NewProver(analysis.SolverOptions{})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(prover.Close)
	for _, sample := range samples {
		t.Run(sample.Class, func(t *testing.T) {
			t.Parallel()
			property(t, trial{sample, prover})
		})
	}
}

func (s trial) trueResult() string { return fmt.Sprintf(`\result == %dL`, s.Result) }

// falseResult follows from every wrong result, so it stands for them all.
func (s trial) falseResult() string { return fmt.Sprintf(`\result != %dL`, s.Result) }

func strongest(h jvmtest.Head) string { return h.Invariant() }

func counterOnly(h jvmtest.Head) string { return "0 <= " + h.Variables[0] }

func (s trial) invariants(invariant func(jvmtest.Head) string) (clauses [][]string) {
	for _, head := range s.Heads {
		clauses = append(clauses, []string{invariant(head)})
	}
	return clauses
}

// keepsInitialValue claims of a variable that changes that it does not.
func (s trial) keepsInitialValue(loop int) jvmtest.Head {
	head := s.Heads[loop]
	for i := range head.Variables {
		if constant := head.Only((s.Seed + i) % len(head.Variables)).First(1); constant.Violation(head) != nil {
			return constant
		}
	}
	return head
}

func (s trial) forgetsLastState(loop int) jvmtest.Head {
	return s.Heads[loop].First(max(0, len(s.Heads[loop].States)-1))
}

// skipsUpdates is cut short, since a loop that skips its update may never end.
func (s trial) skipsUpdates(loop int) jvmtest.Head {
	return s.HeadsSkippingUpdates[loop].First(2*len(s.Heads[loop].States) + 2)
}

// verdict is the report on the generated method, with the text that it is about.
type verdict struct {
	*analysis.Method
	file *analysis.File
}

func (v verdict) String() string {
	var text strings.Builder
	fmt.Fprintln(&text, v.Status)
	for _, o := range v.Obligations {
		if line, _ := v.file.Position(o.Span.Start); o.Status != analysis.Proved {
			fmt.Fprintf(&text, "line %d: %s %s: %.200s\n", line, o.Kind, o.Status, o.Message)
		}
	}
	return text.String() + v.file.Text()
}

func (s trial) verify(t *testing.T, claims jvmtest.Claims, timeout time.Duration) verdict {
	t.Helper()
	file := analysis.NewWorkspace().Open(s.Class+".java", s.Source(claims))
	settings := analysis.Settings{Int: "java", Unwind: jvmtest.MostIterations, Timeout: timeout}
	report, err := s.prover.Check(t.Context(), file, analysis.CheckOptions{Settings: settings})
	if err != nil {
		t.Fatal(err)
	}
	if len(report.Errors) > 0 {
		t.Fatalf("errors in a valid program: %+v\n%s", report.Errors, file.Text())
	}
	v := verdict{report.Methods[slices.IndexFunc(report.Methods, func(m *analysis.Method) bool { return m.Name == jvmtest.Method })], file}
	if slices.ContainsFunc(v.Obligations, func(o analysis.Obligation) bool { return o.Kind == "unsupported" }) {
		t.Fatalf("the program is not verified: %v", v)
	}
	return v
}

// mustNotProve requires the very obligation that the run violates first to stay open, and not just any.
func (s trial) mustNotProve(t *testing.T, claims jvmtest.Claims, kind, clause string) {
	t.Helper()
	v := s.verify(t, claims, brief)
	open := func(o analysis.Obligation) bool {
		return o.Kind == kind && o.Status != analysis.Proved && v.file.Text()[o.Span.Start:o.Span.End] == clause
	}
	if !slices.ContainsFunc(v.Obligations, open) {
		t.Errorf("%s, %s of %.200s: %v", unsound, kind, clause, v)
	}
}
