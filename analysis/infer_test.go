package analysis_test

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"time"

	"golang.org/x/text/encoding/unicode"

	"loopscope/analysis"
)

func inferAll(t *testing.T, prover *analysis.Prover, file *analysis.File) string {
	var edits []analysis.Fix
	for _, offset := range file.MethodsWithLoops(analysis.DefaultSettings()) {
		inference, err := prover.Infer(t.Context(), file, offset, analysis.DefaultSettings(), 6*analysis.DefaultBudget)
		if err != nil {
			t.Fatal(err)
		}
		if !strings.Contains(inference.Message, "is now proved") {
			t.Error(inference.Message)
		}
		edits = append(edits, inference.Edits...)
	}
	return file.Edited(edits)
}

func TestInferenceProvesAndOnlyAddsLines(t *testing.T) {
	added := regexp.MustCompile(`(?m)^ +//@ (loop_invariant|decreases|loop_writes) [^\n]*;\n`)
	paths, faults := analysis.JavaFiles([]string{"../testdata/infer"})
	if len(paths) == 0 || len(faults) > 0 {
		t.Fatal("no cases:", faults)
	}
	prover := startProver(t)
	for _, path := range paths {
		file := load(t, path)
		text := inferAll(t, prover, file)
		if added.ReplaceAllString(text, "") != file.Text() || !checkFile(t, prover, analysis.NewWorkspace().Open(path, text)).Proved() {
			t.Errorf("%s became:\n%s", path, text)
		}
	}
}

func TestInferenceKeepsTheFilesForm(t *testing.T) {
	const before = "class Größe {\r\n\t//@ requires n >= 0; ensures \\result == n;\r\n\tint m(int n) {\r\n\t\tint i = 0;\r\n"
	const added = "\t\t//@ maintaining i <= n;\r\n"
	const after = "\t\t//@ maintaining 0 <= i;\r\n\t\t//@ decreases n - i;\r\n\t\twhile (i < n) i++;\r\n\t\treturn i;\r\n\t}\r\n}"
	utf16 := func(text string) string {
		encoded, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(text)
		return encoded
	}
	path := writeFile(t, filepath.Join(t.TempDir(), "A.java"), utf16(before+after), 0o600)
	file := load(t, path)
	text := inferAll(t, startProver(t), file)
	if err := file.Save(text); err != nil {
		t.Fatal(err)
	}
	if saved, _ := os.ReadFile(path); string(saved) != utf16(before+added+after) {
		t.Errorf("saved %q", text)
	}
	if file.Save(text) == nil {
		t.Error("a file that has changed since it was read is replaced")
	}
}

func TestInferenceIsBoundByItsBudgetAndNotByTheTimeout(t *testing.T) {
	const undecidable = `class A {
	//@ requires a > 0 && b > 0 && c > 0; ensures a*a*a + b*b*b != c*c*c;
	void m(int a, int b, int c) { for (int i = 0; i < a; i++) {} }
}`
	settings := analysis.DefaultSettings()
	settings.Timeout = time.Hour
	inference, err := startProver(t).Infer(t.Context(), analysis.NewWorkspace().Open("A", undecidable), strings.Index(undecidable, "for"), settings, time.Second)
	if err != nil || inference.Method.Status != analysis.Unknown {
		t.Errorf("got %+v, %v", inference, err)
	}
}
