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
	"loopscope/analysis/internal/testsupport/jvmtest"
)

// Any 16 seeds in a row cover every mix of features. The default ones are quick for the solver.
var (
	seedCount = flag.Int("seeds", 16, "how many generated programs to compare with the JVM")
	firstSeed = flag.Int("first-seed", 48, "the seed of the first generated program")
	patience  = flag.Duration("patience", time.Minute, "how long the prover may take over a true claim")
)

var generatedSamples = sync.OnceValues(func() ([]*jvmtest.Sample, error) {
	return jvmtest.Samples(context.Background(), *firstSeed, *seedCount)
})

// unsound begins the message about a false proof, by which the teeth test tells it from other failures.
const unsound = "proved what the JVM contradicts"

func TestUnwindingProvesTrueResults(t *testing.T) {
	proofs := requireShare(t, 90)
	forEachSample(t, func(t *testing.T, s trial) {
		for _, literals := range []bool{true, false} {
			s.mustAccept(t, jvmtest.Claims{Literals: literals, Ensures: s.trueResult()}, "unwind", proofs)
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

// Without this, a rule that proved nothing would pass the next two tests.
func TestInvariantRuleProvesTrueResults(t *testing.T) {
	proofs := requireShare(t, 75)
	forEachSample(t, func(t *testing.T, s trial) {
		s.mustAccept(t, jvmtest.Claims{Ensures: s.trueResult(), Invariants: s.invariants(strongest)}, "loopInvariant", proofs)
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

// Each of these locals is written only just before a jump, and the invariants say nothing of it.
func TestInvariantRuleForgetsWhatGoesRound(t *testing.T) {
	forEachSample(t, func(t *testing.T, s trial) {
		invariants := s.invariants(func(h jvmtest.Head) string { return h.Without(jvmtest.JumpNotes).Invariant() })
		claims := jvmtest.Claims{Ensures: s.falseResult(), Invariants: invariants}
		s.mustNotProve(t, claims, "postcondition", s.falseResult())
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
	// The go command's -failfast does not stop parallel tests by itself.
	failFast, anyFailed := flag.Lookup("test.failfast").Value.String() == "true", t.Failed
	for _, sample := range samples {
		t.Run(sample.Class, func(t *testing.T) {
			t.Parallel()
			if failFast && anyFailed() {
				t.SkipNow()
			}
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
	for _, l := range v.Loops {
		line, _ := v.file.Position(l.Span.Start)
		fmt.Fprintf(&text, "line %d: %s\n", line, l.Rule)
	}
	return text.String() + v.file.Text()
}

// verify stops as soon as a partial verdict is enough. The verdict stays Pending if time runs out before any is known.
func (s trial) verify(t *testing.T, claims jvmtest.Claims, perQuery, inAll time.Duration, enough func(verdict) bool) verdict {
	t.Helper()
	ctx, stop := context.WithTimeout(t.Context(), inAll)
	defer stop()
	v := verdict{&analysis.Method{Status: analysis.Pending}, analysis.NewWorkspace().Open(s.Class+".java", s.Source(claims))}
	note := func(report *analysis.Report) {
		if len(report.Errors) > 0 {
			t.Errorf("errors in a valid program: %+v\n%s", report.Errors, v.file.Text())
		}
		for _, m := range report.Methods {
			if m.Name == jvmtest.Method {
				v.Method = m
			} else if m.Status == analysis.Failed {
				t.Errorf("the callee %s.%s is rejected: %v", m.Class, m.Name, verdict{m, v.file})
			}
		}
		if enough(v) {
			stop()
		}
	}
	settings := analysis.Settings{Int: "java", Unwind: jvmtest.MostIterations, Timeout: perQuery}
	if report, err := s.prover.Check(ctx, v.file, analysis.CheckOptions{Settings: settings, Progress: note}); err == nil {
		note(report)
	}
	if slices.ContainsFunc(v.Obligations, func(o analysis.Obligation) bool { return o.Kind == "unsupported" }) {
		t.Fatalf("the program is not verified: %v", v)
	}
	return v
}

// tally counts true claims.
type tally struct{ tried, proved atomic.Int64 }

// requireShare leaves room for the largest programs, on which the solver may give up.
func requireShare(t *testing.T, percent int64) *tally {
	count := &tally{}
	t.Cleanup(func() {
		t.Logf("proved %d of %d true claims", count.proved.Load(), count.tried.Load())
		if 100*count.proved.Load() < percent*count.tried.Load() {
			t.Errorf("that is less than %d%%", percent)
		}
	})
	return count
}

// mustAccept allows true claims to be left undecided, but never to be rejected.
func (s trial) mustAccept(t *testing.T, claims jvmtest.Claims, rule string, count *tally) {
	t.Helper()
	if s.Opaque {
		t.Skip("a call without a contract hides the result")
	}
	v := s.verify(t, claims, *patience, *patience, func(verdict) bool { return false })
	count.tried.Add(1)
	switch {
	case v.Status == analysis.Failed:
		t.Errorf("a true claim is rejected: %v", v)
	case v.Status != analysis.Proved:
		t.Logf("undecided, with literal inputs: %t", claims.Literals)
	case slices.ContainsFunc(v.Loops, func(l analysis.LoopReport) bool {
		return l.Rule != "" && !strings.HasPrefix(l.Rule, rule)
	}):
		t.Errorf("the proof should use only the %s rules: %v", rule, v)
	default:
		count.proved.Add(1)
	}
}

// mustNotProve requires the very obligation that the run violates first to stay open, and not just any.
func (s trial) mustNotProve(t *testing.T, claims jvmtest.Claims, kind, clause string) {
	t.Helper()
	has := func(v verdict, statuses ...analysis.Status) bool {
		return slices.ContainsFunc(v.Obligations, func(o analysis.Obligation) bool {
			return o.Kind == kind && slices.Contains(statuses, o.Status) && v.file.Text()[o.Span.Start:o.Span.End] == clause
		})
	}
	// A false claim gets less time, since the search for its proof must fail.
	v := s.verify(t, claims, *patience/60, *patience/15, func(v verdict) bool { return has(v, analysis.Refuted, analysis.Unproved) })
	switch {
	case has(v, analysis.Refuted, analysis.Unproved):
	case has(v, analysis.Unknown, analysis.Pending), v.Status == analysis.Pending:
		t.Log("a false claim is undecided")
	default:
		t.Errorf("%s, %s of %.200s: %v", unsound, kind, clause, v)
	}
}
