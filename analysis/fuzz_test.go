package analysis_test

import (
	"context"
	"os"
	"slices"
	"strings"
	"testing"
	"time"

	"loopscope/analysis"
)

// checkPlaces reads all that needs no solver, and holds each place to the text.
func checkPlaces(t *testing.T, text string) *analysis.File {
	file, settings := analysis.NewWorkspace().Open("A", text), analysis.DefaultSettings()
	inText := func(span analysis.Span, what string) {
		if span.Start < 0 || span.End < span.Start || span.End > len(text) {
			t.Errorf("%s is at %v in %d bytes", what, span, len(text))
		}
	}
	outline := file.Outline(settings)
	for _, problem := range outline.Errors {
		inText(problem.Span, problem.Message)
		inText(problem.Fix.Span, problem.Fix.Title)
	}
	for _, m := range outline.Methods {
		inText(m.Span, m.Name)
	}
	for _, loop := range file.Loops() {
		inText(loop.Span, "a loop")
		_, sequentErr := loop.Sequent(t.Context(), settings)
		_, peelErr := loop.Peel(settings, 1)
		for _, err := range []error{sequentErr, peelErr} {
			if err != nil && strings.Contains(err.Error(), "internal error") {
				t.Error(err)
			}
		}
	}
	return file
}

// checkVerdicts holds that verifying does not panic, and proves no method that has an error.
func checkVerdicts(t *testing.T, prover *analysis.Prover, file *analysis.File) {
	ctx, cancel := context.WithTimeout(t.Context(), 2*time.Second)
	defer cancel()
	settings := analysis.DefaultSettings()
	settings.Timeout, settings.Unwind = 100*time.Millisecond, 2
	report, err := prover.Check(ctx, file, analysis.CheckOptions{Settings: settings})
	if err != nil {
		return // it is only slow
	}
	if slices.ContainsFunc(report.Errors, func(p analysis.Problem) bool { return p.Code == "internal" }) {
		t.Error(report.Errors)
	}
	for _, m := range report.Methods {
		text := describe(m)
		if strings.Contains(text, "internal error") || strings.Contains(text, "the solver answered") || m.Status == analysis.Proved && len(m.Errors) > 0 {
			t.Error(text, m.Errors)
		}
	}
}

func FuzzJava(f *testing.F) {
	paths, _ := analysis.JavaFiles([]string{"../testdata/examples", "../testdata/peel/verified"})
	for _, path := range paths {
		content, err := os.ReadFile(path)
		if err != nil {
			f.Fatal(err)
		}
		f.Add(string(content))
	}
	for _, body := range []string{
		`l: do try { x = switch (x) { case 1, 2 -> a[x]++; default -> { yield -x; } }; } catch (Error | Exception e) { continue l; } finally { x >>>= 1; } while (x > 0);`,
		`var c = new java.util.ArrayList<>(s); for (var e : c) if (e instanceof String t && t.isEmpty()) x += (char) 1.5f; else assert x > 0 : "no" + x;`,
		`int[][] m = new int[x][2], n = {{1}, null}; Object o = x < 0 ? m : A.<T>id(null); synchronized (o) { for (;;) break; } Runnable r = () -> { while (true); };`,
	} {
		f.Add("class A<T extends A<T>> { enum E { P, Q {} } record R(int v) {} static <U> U id(U u) { return u; }\n//@ ensures true;\nvoid m(int x, int[] a, java.util.List<T> s) { " + body + " } }")
	}
	prover := startProver(f)
	f.Fuzz(func(t *testing.T, text string) { checkVerdicts(t, prover, checkPlaces(t, text)) })
}

func FuzzJML(f *testing.F) {
	f.Add(`ghost int g; model int v; represents v = g + 1; invariant g >= 0;`, `requires 0 <= x < a.length; ensures \result == \old(a[x]);`, `maintaining 0 <= i; decreases x - i;`)
	f.Add(`model pure int f(int n) { return n <= 0 ? 0 : f(n - 1); }`, `normal_behavior old int y = x; {| requires y > 0; assignable a[*]; also requires y <= 0; signals_only Error; |}`, `loop_writes i, a[0 .. x];`)
	f.Add(`constraint true; axiom (\exists long k; k > 0);`, `ensures (\let int s = (\sum int k; 0 <= k < x; a[k]); s <=!=> \fresh(a)); measured_by x; pure`, `ghost \bigint b = \count; set b++; assert \typeof(a) <: \type(Object);`)
	f.Add(`nullable ghost A next; invariant \invariant_for(next);`, `signals (Exception e) (\num_of int k; 0 <= k < 3; (a[k] & 1) == 0) > 1.0; diverges false;`, `loop_invariant (∀ int k; k ≤ i; "s".charAt(k) != 'c');`)
	prover := startProver(f)
	f.Fuzz(func(t *testing.T, inClass, contract, atLoop string) {
		text := "class A {\n/*@ " + inClass + " @*/\nint n;\n/*@ " + contract + " @*/\nint m(int x, int[] a) {\n/*@ " + atLoop + " @*/\nfor (int i = 0; i < x; i++) n = a[i];\nreturn n; } }"
		checkVerdicts(t, prover, checkPlaces(t, text))
	})
}
