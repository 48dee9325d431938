package analysis_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"loopscope/analysis"
	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/java"
	"loopscope/analysis/internal/library"
	"loopscope/analysis/internal/testsupport/runtimecheck"
)

// refutation is a refuted obligation, with the test that loopscope writes for it.
type refutation struct {
	analysis.Obligation
	about         string
	line          int
	isPlain       bool // so JML's defaults, which the JVM is made to watch, ask nothing of its inputs
	place, method runtimecheck.Place
	driver        runtimecheck.Driver
}

// refutedFile is a file, with its refutations.
type refutedFile struct {
	syntax *ast.File
	all    []refutation
}

func refute(t *testing.T, prover *analysis.Prover, c testCase) (found refutedFile) {
	report := c.check(t, prover)[0]
	file := report.File
	found.syntax = java.Parse(file.Path(), file.Text())
	for _, m := range report.Methods {
		for _, o := range m.Obligations {
			if o.Status != analysis.Refuted {
				continue
			}
			line, _ := file.Position(o.Span.Start)
			about := fmt.Sprintf("%s:%d: %s: %s", c.name, line, m.Name, o.Message)
			test, err := prover.Test(t.Context(), file, analysis.TestOptions{
				Settings: c.settings(t), Method: m.NameSpan.Start, Span: o.Span, Message: o.Message, Main: true,
			})
			if err != nil && strings.Contains(err.Error(), "no test can") { // a lambda, a local or a private class
				continue
			}
			if err != nil || !strings.Contains(test.Source, fmt.Sprintf(".java:%d: ", line)) {
				t.Errorf("%s has no test of its own: %v\n%s", about, err, test.Source)
				continue
			}
			// An endless run is to meet the bound on steps, whatever the load, and not the test's own on time.
			test.Source = strings.ReplaceAll(test.Source, "TimeUnit.SECONDS", "TimeUnit.MINUTES")
			class := strings.TrimSuffix(test.FileName, ".java")
			unique := fmt.Sprint(class, len(found.all))
			found.all = append(found.all, refutation{
				Obligation: o, about: about, line: line, isPlain: m.Plain,
				place:  runtimecheck.Place{Path: file.Path(), Span: o.Span},
				method: runtimecheck.Place{Path: file.Path(), Span: m.NameSpan},
				driver: runtimecheck.Driver{
					Class:      strings.TrimPrefix(found.syntax.Package+"."+unique, "."),
					Source:     strings.ReplaceAll(test.Source, class, unique),
					Assertions: true,
				},
			})
		}
	}
	return found
}

func (f refutedFile) program() runtimecheck.Program {
	program := runtimecheck.Program{Files: []*ast.File{f.syntax}, MustNotWrap: func(at runtimecheck.Place) bool {
		return slices.ContainsFunc(f.all, func(r refutation) bool { return r.Kind == "overflow" && r.place == at })
	}}
	for _, r := range f.all {
		program.Drivers = append(program.Drivers, r.driver)
	}
	return program
}

// exceptions has, for each kind that the JVM checks by itself, what it throws.
var exceptions = map[string]string{
	"null": "NullPointerException", "index": "ArrayIndexOutOfBoundsException", "division": "ArithmeticException",
	"cast": "ClassCastException", "array-size": "NegativeArraySizeException", "array-store": "ArrayStoreException",
}

// allowedOfInputs are the events that leave a precondition met.
var allowedOfInputs = []string{runtimecheck.ExceptionalCase}

// isShownBy reports whether a run meets the method's precondition, and then violates this very obligation.
func (r refutation) isShownBy(run runtimecheck.Run, text func(runtimecheck.Place) string) bool {
	isOfInputs := func(e runtimecheck.Event) bool { // also if it is undecided
		return e.Method == r.method && e.Culprit == runtimecheck.Place{} && !slices.Contains(allowedOfInputs, e.Kind)
	}
	if !slices.Contains(run.Entered, r.method) || !r.isPlain && slices.ContainsFunc(run.Events, isOfInputs) {
		return false
	}
	if r.Kind == "termination" {
		return run.Stopped
	}
	if exception, native := exceptions[r.Kind]; native && !strings.Contains(r.Message, "is not nullable") {
		isInCallee := strings.Contains(r.Message, ", in `")
		at := slices.Index(run.Lines, r.line)
		return run.Thrown == "java.lang."+exception && (at == 0 || at > 0 && isInCallee)
	}
	return slices.ContainsFunc(run.Events, func(e runtimecheck.Event) bool {
		switch r.Kind {
		case "precondition":
			if e.Kind == r.Kind && e.Culprit == r.method && e.Clause.Overlaps(r.place) { // a block's
				return true
			}
			clause := text(e.Clause)
			isQuoted := strings.Contains("("+clause+")", r.Text) || r.Text == clause+" != null" ||
				strings.HasPrefix(r.Text, clause+" (") // which says whose invariant it is
			isUnmet := e.Kind == r.Kind || e.Kind == runtimecheck.ExceptionalCase
			isRefused := e.Clause.Path == r.place.Path || run.Thrown != "" // by the JDK too, if the clause is ours
			isReworded := strings.HasPrefix(e.Clause.Path, library.Prefix) // without its ghost fields
			return isUnmet && (isQuoted || isReworded) && isRefused && slices.Contains(e.Lines, r.line)
		case "frame":
			isQuoted := e.Clause == r.method || strings.Contains(r.Message, strings.TrimSuffix(text(e.Clause), ";"))
			return e.Kind == r.Kind && isQuoted && e.Code.Overlaps(r.place)
		case "signals":
			return e.Kind == r.Kind && e.Culprit == r.method && slices.Contains(run.Lines, r.line)
		case "null", "overflow":
			return e.Kind == r.Kind && e.Code == r.place
		}
		isOwedByLoop := r.Kind == "invariant-preserved" && e.Kind == "class-invariant" // seen at the method's end
		return (e.Kind == r.Kind || isOwedByLoop) && e.Culprit == r.method && e.Clause.Overlaps(r.place)
	})
}

func TestCounterexamplesFailOnTheJVM(t *testing.T) {
	prover := startProver(t)
	cases := slices.DeleteFunc(testCases(t), func(c testCase) bool {
		return c.want != "" || c.needsNewerJavac() || c.isUnwatchable()
	})
	files := make([]refutedFile, len(cases))
	t.Run("refute", func(t *testing.T) {
		for i, c := range cases {
			t.Run(c.name, func(t *testing.T) {
				t.Parallel()
				files[i] = refute(t, prover, c)
			})
		}
	})
	files = slices.DeleteFunc(files, func(f refutedFile) bool { return len(f.all) == 0 })
	var programs []runtimecheck.Program
	sources := runtimecheck.Library()
	for _, f := range files {
		programs, sources = append(programs, f.program()), append(sources, f.syntax)
	}
	text := func(at runtimecheck.Place) string {
		return sources[slices.IndexFunc(sources, func(f *ast.File) bool { return f.Path == at.Path })].OneLine(at.Span)
	}
	runs, err := runtimecheck.Watch(t.Context(), programs)
	if err != nil || len(runs) == 0 {
		t.Fatal("nothing was run:", err)
	}
	seen, total, asserting := map[string]int{}, 0, 0
	for i, f := range files {
		for j, r := range f.all {
			run := runs[i][j]
			asserts := r.Kind == "postcondition" && strings.Contains(r.driver.Source, "throw new AssertionError(")
			if !r.isShownBy(run, text) || asserts && run.Thrown != "java.lang.AssertionError" {
				t.Errorf("%s: the JVM shows %+v for\n%s", r.about, run, r.driver.Source)
				continue
			}
			if seen[r.Kind], total = seen[r.Kind]+1, total+1; asserts {
				asserting++
			}
		}
	}
	t.Logf("%d counterexamples, of which %d assert the clause themselves; seen on the JVM: %v", total, asserting, seen)
}
