package analysis_test

import (
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"loopscope/analysis"
)

const everyConstruct = `import static java.lang.Math.*;
class A<T> extends Missing {
    //@ ghost \bigint g; model int size; represents size = a.length;
    int[] a; T item; enum E { X { int f() { return 1; } }, Y } record R(int x) { R { //@ assert x > 0;
    } }
    //@ invariant (\forall int k; 0 <= k < a.length; a[k] > abs(g));
    /*@ old int m = n; requires m > 0; signals (Exception e) e.getMessage() != "";
      @ also normal_behavior ensures \result.item == \old(this.a)[0]; @*/
    A<T> f(int n, Object o, E e) {
        //@ maintaining \sum int k; k < i; k > super.x;
        outer: for (var i = 0; o instanceof String s && i < n; i++) {
            switch (e) { case X -> { continue outer; } default -> new Object() { int n; void g() { /*@ assert n > i; @*/ } }.g(); }
            try (var r = open(x -> x.y)) { } catch (Error | Exception t) { /*@ set g = A.E.Y.f(); @*/ }
        }
        return this;
    }
}`

// Whatever is being typed, and wherever, each question has an answer.
func TestAssistantOnUnfinishedText(t *testing.T) {
	for cut := range len(everyConstruct) {
		rest := everyConstruct[cut:]
		if end := strings.IndexByte(rest, '\n'); end >= 0 {
			rest = rest[end:]
		}
		for _, text := range []string{everyConstruct, everyConstruct[:cut] + rest} {
			a := analysis.NewWorkspace().Open("A", text).Assistant(analysis.DefaultSettings())
			a.Highlights()
			a.Describe(cut)
			a.Complete(cut)
			a.References(t.Context(), cut, true, nil)
			_, _ = a.Rename(t.Context(), cut, "fresh", nil)
		}
	}
}

// A renamed name must have just the references that it had, in every example that the project holds.
func TestRenamingKeepsReferences(t *testing.T) {
	const fresh = "renamed$"
	_ = filepath.WalkDir("../testdata", func(path string, _ fs.DirEntry, _ error) error {
		content, _ := os.ReadFile(path)
		if !strings.HasSuffix(path, ".java") {
			return nil
		}
		a := analysis.NewWorkspace().Open(path, string(content)).Assistant(analysis.DefaultSettings())
		done := map[analysis.Span]bool{}
		for _, word := range a.Highlights() {
			if done[word.Span] {
				continue
			}
			edits, err := a.Rename(t.Context(), word.Span.Start, fresh, nil)
			if err != nil {
				continue
			}
			text, moved := string(content), word.Span.Start
			for _, edit := range slices.Backward(edits) {
				text, done[edit.Span] = text[:edit.Span.Start]+fresh+text[edit.Span.End:], true
				if edit.Span.Start < word.Span.Start {
					moved += len(fresh) - (edit.Span.End - edit.Span.Start)
				}
			}
			after := analysis.NewWorkspace().Open(path, text).Assistant(analysis.DefaultSettings())
			if got := after.References(t.Context(), moved, true, nil); len(got) != len(edits) {
				t.Errorf("%s: %d edits at offset %d gave %d references", path, len(edits), word.Span.Start, len(got))
			}
		}
		return nil
	})
}

func BenchmarkDescribeAmong300Methods(b *testing.B) {
	var text strings.Builder
	for i := range 300 {
		fmt.Fprintf(&text, "//@ requires n >= 0;\nint f%d(int n) {\nint i = 0;\n//@ maintaining i <= n;\nwhile (i < n) i++;\nreturn i;\n}\n", i)
	}
	f := analysis.NewWorkspace().Open("Many", "class Many {\n"+text.String()+"}")
	offset := strings.LastIndex(f.Text(), "i <= n")
	for b.Loop() {
		f.Assistant(analysis.DefaultSettings()).Describe(offset)
		f.LoopAt(offset)
	}
}
