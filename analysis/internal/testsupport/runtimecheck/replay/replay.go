// Package replay lets tests watch a counterexample on the JVM. It adds a check for one obligation to a
// copy of the source, and shares only the parser and name resolution with the prover.
package replay

import (
	"context"
	_ "embed"
	"fmt"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"loopscope/analysis/internal/report"
	"loopscope/analysis/internal/testsupport/jvmtest"
)

var (
	//go:embed Watch.java
	watchSource string
	//go:embed Spec.java
	specSource string
	//go:embed Frame.java
	frameSource string
)

// Case is a source that is ready to be watched, and a main class that makes the failing call.
type Case struct {
	Path, Source         string
	MainFile, MainSource string
}

// Outcome is what the JVM showed of a case.
type Outcome struct {
	Verdict string // Violated, why the run does not count, or empty if no added check failed
	Thrown  string // the class of the exception that left main
	Lines   []int  // where it was in the source, innermost first
}

// Violated is the verdict when the added check fails.
const Violated = "violated"

// Run gives the outcome of each case, in order, from one call of javac and one of java.
func Run(ctx context.Context, cases []Case) (outcomes []Outcome, err error) {
	sources := map[string]string{"replay/Watch.java": watchSource, "replay/Spec.java": specSource, "replay/Frame.java": frameSource}
	var calls strings.Builder
	for i, c := range cases {
		home, name := fmt.Sprint("case", i), filepath.Base(c.Path)
		sources[home+"/"+name] = "package " + home + "; " + c.Source
		sources[home+"/"+c.MainFile] = "package " + home + "; " + c.MainSource
		fmt.Fprintf(&calls, "replay.Watch.run(%q, %q);\n", home+"."+strings.TrimSuffix(c.MainFile, ".java"), name)
	}
	sources["Main.java"] = "class Main { public static void main(String[] none) throws Exception {\n" + calls.String() + "} }"
	output, err := jvmtest.Run(ctx, sources, "Main")
	if err != nil {
		return nil, err
	}
	for line := range strings.Lines(output) {
		fields := strings.Split(strings.TrimSuffix(line, "\n"), "\t")
		if len(fields) != 3 {
			return nil, fmt.Errorf("the JVM printed %q", line)
		}
		o := Outcome{Verdict: fields[0], Thrown: fields[1]}
		for number := range strings.FieldsSeq(fields[2]) {
			n, _ := strconv.Atoi(number) // Watch prints only numbers here
			o.Lines = append(o.Lines, n)
		}
		outcomes = append(outcomes, o)
	}
	return outcomes, nil
}

// exceptions has, for each kind that the JVM checks by itself, what it throws.
var exceptions = map[string]string{
	"null": "NullPointerException", "index": "ArrayIndexOutOfBoundsException", "division": "ArithmeticException",
	"cast": "ClassCastException", "array-size": "NegativeArraySizeException", "array-store": "ArrayStoreException",
}

// isNullStore tells a null in a variable that is not nullable, which the JVM allows, from a null that is used.
func isNullStore(o report.Obligation) bool {
	return o.Kind == "null" && strings.Contains(o.Message, "is not nullable")
}

// Shows reports whether the run violates an obligation on a line.
func (o Outcome) Shows(obligation report.Obligation, line int) bool {
	kind := obligation.Kind
	if exception, native := exceptions[kind]; native && !isNullStore(obligation) {
		return o.Verdict == "" && o.Thrown == "java.lang."+exception && slices.Index(o.Lines, line) == 0
	}
	return o.Verdict == Violated && (kind != "signals" || slices.Contains(o.Lines, line))
}
