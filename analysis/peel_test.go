package analysis_test

import (
	"fmt"
	"path/filepath"
	"strings"
	"testing"

	"loopscope/analysis"
	"loopscope/analysis/internal/testsupport/jvmtest"
)

// Nine iterations are enough to be laid out in a row, not nested.
var peelCounts = []int{1, 2, 9}

func peelFiles(t *testing.T, folder string) []string {
	t.Helper()
	files, faults := analysis.JavaFiles([]string{"../testdata/peel/" + folder})
	if len(files) == 0 || len(faults) > 0 {
		t.Fatal("no cases:", faults)
	}
	return files
}

func buffer(text string) *analysis.File { return analysis.NewWorkspace().Open("buffer", text) }

// variant is a file with one loop peeled.
type variant struct{ name, text string }

func peeledVariants(t *testing.T, file *analysis.File, counts ...int) (variants []variant) {
	t.Helper()
	for _, loop := range file.Loops() {
		line, column := file.Position(loop.Span.Start)
		for _, times := range counts {
			name := fmt.Sprintf("%s:%d:%d peeled %d times", filepath.Base(file.Path()), line, column, times)
			text, err := loop.Peeled(analysis.DefaultSettings(), times)
			if err != nil {
				t.Errorf("%s: %v", name, err)
				continue
			}
			variants = append(variants, variant{name, text})
		}
	}
	return variants
}

// runVariants runs the main method of each variant of a class, all in one JVM, and returns what each prints.
func runVariants(t *testing.T, class string, variants []variant) []string {
	t.Helper()
	const separator = "<end of run>"
	sources := map[string]string{}
	var calls strings.Builder
	for i, v := range variants {
		sources[fmt.Sprintf("v%d/%s.java", i, class)] = fmt.Sprintf("package v%d; %s", i, v.text)
		fmt.Fprintf(&calls, "v%d.%s.main(arguments); System.out.print(%q);\n", i, class, separator)
	}
	sources["All.java"] = "class All { public static void main(String[] arguments) {\n" + calls.String() + "} }"
	output, err := jvmtest.Run(t.Context(), sources, "All")
	if err != nil {
		t.Fatal(err)
	}
	return strings.Split(output, separator)
}

func TestPeeledLoopsBehaveTheSame(t *testing.T) {
	for _, path := range peelFiles(t, "same") {
		t.Run(filepath.Base(path), func(t *testing.T) {
			t.Parallel()
			file := load(t, path)
			variants := append([]variant{{"the original", file.Text()}}, peeledVariants(t, file, peelCounts...)...)
			outputs := runVariants(t, strings.TrimSuffix(filepath.Base(path), ".java"), variants)
			for i, v := range variants {
				if outputs[i] != outputs[0] {
					t.Errorf("%s prints\n%s\nand not\n%s\n%s", v.name, outputs[i], outputs[0], v.text)
				}
			}
		})
	}
}

func TestPeeledRandomProgramsReturnTheSame(t *testing.T) {
	samples, err := generatedSamples()
	if err != nil {
		t.Fatal(err)
	}
	var variants []variant
	var results []string
	for _, s := range samples {
		main := fmt.Sprintf("public class Main { public static void main(String[] a) { System.out.print(new %s().%s()); } }", s.Class, jvmtest.Method)
		file := analysis.NewWorkspace().Open(s.Class, s.Source(jvmtest.Claims{Literals: true})+main)
		for _, v := range peeledVariants(t, file, 1, peelCounts[1+s.Seed%2]) {
			variants, results = append(variants, v), append(results, fmt.Sprint(s.Result))
		}
	}
	outputs := runVariants(t, "Main", variants)
	for i, v := range variants {
		if outputs[i] != results[i] {
			t.Errorf("%s returns %s, not %s\n%s", v.name, outputs[i], results[i], v.text)
		}
	}
	t.Logf("%d variants of %d programs", len(variants), len(samples))
}

func TestPeeledLoopsStillVerify(t *testing.T) {
	prover := startProver(t)
	for _, path := range peelFiles(t, "verified") {
		for _, v := range peeledVariants(t, load(t, path), 1, 2) {
			if report := checkFile(t, prover, buffer(v.text)); !report.Proved() {
				t.Errorf("%s is not proved: %v\n%s", v.name, report.Errors, v.text)
			}
		}
	}
}

func TestPeelKeepsTabsAndLineEnds(t *testing.T) {
	inMethod := func(code string) string {
		return strings.ReplaceAll("class A {\n\tvoid m(int n) {\n"+code+"\t}\n}\n", "\n", "\r\n")
	}
	const loop = "\t\twhile (n > 0) { // down\n\t\t\tn--;\n\n\t\t\t// done\n\t\t}\n"
	want := inMethod("\t\tif (n > 0) {\n\t\t\t// down\n\t\t\tn--;\n\n\t\t\t// done\n" + strings.ReplaceAll("\t"+loop, "\n\t", "\n\t\t") + "\t\t}\n")
	if got, err := buffer(inMethod(loop)).Loops()[0].Peeled(analysis.DefaultSettings(), 1); err != nil || got != want {
		t.Errorf("got %q, %v\nwant %q", got, err, want)
	}
}

func TestPeelRefusesWhatItCannotKeep(t *testing.T) {
	for member, reason := range map[string]string{
		"void m() { for (var x : Missing.all()) use(x); }":                                      "in place of `var`",
		"int m() { do { step(); } while (Missing.FLAG); }":                                      "may be a constant",
		"void m(int n) { while (n > 0) { n = ; } }":                                             "syntax error",
		"/*@ model int m(int n) { while (n > 0) n--; return n; } @*/":                           "part of an annotation",
		"void m(Object o) { a: { while (!(o instanceof A s)) { if (b()) break a; } s.m(o); } }": "versions of Java differ",
	} {
		loops := buffer("class A { " + member + " }").Loops()
		if len(loops) != 1 {
			t.Errorf("%s has %d loops", member, len(loops))
		} else if _, err := loops[0].Peel(analysis.DefaultSettings(), 1); err == nil || !strings.Contains(err.Error(), reason) {
			t.Errorf("%s: got %v, want %q", member, err, reason)
		}
	}
}

// The tests may run on a JDK that cannot compile these patterns, so the text is compared.
func TestPeelKnowsThePatternsOfJava21(t *testing.T) {
	const types = "sealed interface S {} enum E implements S { X } record P(int x, String s) implements S {} "
	for member, want := range map[string]string{
		"int m(Object o) { while (!(o instanceof P(int x, var s))) o = f(); return x + s.length(); }": "" +
			"java.lang.String s = sMatched;",
		"void m(S s) { while (b()) switch (s) { case E e: return; case P p: throw null; } }": "if (true) {",
		"void m(E e) { while (b()) switch (e) { case E.X: return; } }":                       "if (b()) {\n    switch",
	} {
		got, err := buffer(types + "class A { " + member + " }").Loops()[0].Peeled(analysis.DefaultSettings(), 1)
		if err != nil || !strings.Contains(got, want) {
			t.Errorf("%s: got %v, and no %q in\n%s", member, err, want, got)
		}
	}
}
