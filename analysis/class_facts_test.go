package analysis_test

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"loopscope/analysis"
)

// A verdict that rests on what a class keeps true ends with an edit of any code that may break that.
func TestClassFactsFollowEdits(t *testing.T) {
	const home = `class A {
    private int[] data = new int[4];
    int at;
    int read() { return data[at]; }
    void move() { at = 1; %s }
    void other() { %s }
}`
	prover, workspace, folder := startProver(t), analysis.NewWorkspace(), t.TempDir()
	options := analysis.CheckOptions{Settings: analysis.DefaultSettings()}
	options.All = true
	for _, step := range []struct {
		name, move, other, neighbour string
		want                         analysis.Status
	}{
		{name: "at first", want: analysis.Proved},
		{name: "a writer changes", move: "at = 4;", want: analysis.Failed},
		{name: "it changes back", want: analysis.Proved},
		{name: "a new writer", other: "data = null;", want: analysis.Failed},
		{name: "it goes", want: analysis.Proved},
		{name: "a writer in another file", neighbour: "a.at = 4;", want: analysis.Failed},
	} {
		neighbour := "class B { void touch(A a) { " + step.neighbour + " } }"
		if err := os.WriteFile(filepath.Join(folder, "B.java"), []byte(neighbour), 0o600); err != nil {
			t.Fatal(err)
		}
		file := workspace.Open(filepath.Join(folder, "A.java"), fmt.Sprintf(home, step.move, step.other))
		report, err := prover.Check(t.Context(), file, options)
		if err != nil {
			t.Fatal(err)
		}
		isRead := func(m *analysis.Method) bool { return m.Name == "read" }
		read := report.Methods[slices.IndexFunc(report.Methods, isRead)]
		if read.Status != step.want || step.want == analysis.Proved && !slices.Contains(read.ClassFacts, "A: 0 <= at") {
			t.Errorf("%s: got %s with %q, want %s", step.name, read.Status, read.ClassFacts, step.want)
		}
	}
}
