package analysis_test

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"loopscope/analysis"
	"loopscope/analysis/internal/translate"
)

// tower has functions whose contracts each use the next one twice.
func tower(height int, second string) *analysis.File {
	var text strings.Builder
	text.WriteString("class Tower {\n//@ requires f0(x);\nstatic void top(int x) {}\n")
	for i := range height {
		fmt.Fprintf(&text, "//@ ensures \\result ==> f%d(x) && f%d(%s);\n", i+1, i+1, second)
		fmt.Fprintf(&text, "//@ pure\nstatic native boolean f%d(int x);\n", i)
	}
	fmt.Fprintf(&text, "//@ pure\nstatic boolean f%d(int x) { return x > 0; }\n}\n", height)
	return analysis.NewWorkspace().Open("Tower", text.String())
}

// endingContext is cancelled once it has been asked some times.
type endingContext struct {
	context.Context
	cancel func()
	looks  int
}

func (c *endingContext) Err() error {
	if c.looks--; c.looks < 0 {
		c.cancel()
	}
	return c.Context.Err()
}

func endingAfter(t *testing.T, looks int) context.Context {
	ctx, cancel := context.WithCancel(t.Context())
	return &endingContext{ctx, cancel, looks}
}

func TestTranslationKeepsToItsStepsAndItsContext(t *testing.T) {
	if err := tower(30, "x").TranslateWithin(t.Context(), 10_000); err != nil {
		t.Error("a repeated call is expanded again:", err)
	}
	growing := tower(30, "x / 2")
	if err := growing.TranslateWithin(t.Context(), 10_000); !errors.Is(err, translate.ErrTooLarge) {
		t.Error("with few steps:", err)
	}
	if err := growing.TranslateWithin(endingAfter(t, 3), 0); !errors.Is(err, context.Canceled) {
		t.Error("with a context that ends:", err)
	}
}

func TestDeeplyNestedCasesAreOneError(t *testing.T) {
	const depth = 200_000
	text := "class Nest {\n/*@ " + strings.Repeat("{| ", depth) + "ensures true; " + strings.Repeat("|} ", depth) +
		"*/\nvoid m() {}\n}\n"
	errs := analysis.NewWorkspace().Open("Nest", text).Outline(analysis.DefaultSettings()).Errors
	if len(errs) != 1 || !strings.Contains(errs[0].Message, "nested more than") {
		t.Errorf("got %d errors, starting with %v", len(errs), errs[:min(len(errs), 1)])
	}
}

func TestAClassPastTheLimitOfTokensIsRefused(t *testing.T) {
	var text strings.Builder
	for i := range 30_000 {
		fmt.Fprintf(&text, "//@ ensures \\result == a;\nint m%d(int a) { return a; }\n", i)
	}
	report := checkFile(t, startProver(t), analysis.NewWorkspace().Open("Many", "class Many {\n"+text.String()+"}\n"))
	if len(report.Methods) > 0 || len(report.Errors) != 1 || !strings.Contains(report.Errors[0].Message, "tokens") {
		t.Errorf("got %d methods and %d errors", len(report.Methods), len(report.Errors))
	}
}

func TestMethodsThatShareAProgramKeepTheirVerdicts(t *testing.T) {
	prover := startProver(t)
	path := writeFile(t, filepath.Join(t.TempDir(), "Pair.java"), `class Pair {
    int low, high;
    //@ invariant low <= high;
    //@ ensures \result <= high;
    int first() { return low; }
    //@ requires true;
    void breaks(int to) { low = to; }
    //@ requires to <= high;
    void keeps(int to) { low = to; }
    //@ ensures \result >= low;
    int second() { Runnable r = () -> {}; return high; }
    //@ ensures \result > low;
    int wrong() { return high; }
}
`, 0o600)
	frozen := analysis.NewWorkspace()
	frozen.Freeze()
	file, err := frozen.Load(path)
	if err != nil {
		t.Fatal(err)
	}
	got, want := verdicts(checkFile(t, prover, file)), verdicts(checkFile(t, prover, load(t, path)))
	if !slices.Equal(got, want) {
		t.Errorf("got  %q\nwant %q", got, want)
	}
}
