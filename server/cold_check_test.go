package server

import (
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"go.lsp.dev/uri"

	"loopscope/analysis"
)

// template is a file whose parts in ⟦…⟧ are alternatives, parted by ¦.
type template struct {
	name, text string
	chosen     map[int]int
	version    int // 0 while it is closed
}

func (f *template) render() string {
	parts := strings.FieldsFunc(f.text, func(r rune) bool { return r == '⟦' || r == '⟧' })
	for i, part := range parts {
		alternatives := strings.Split(part, "¦")
		parts[i] = alternatives[f.chosen[i]%len(alternatives)]
	}
	return strings.Join(parts, "")
}

func editedProject() []*template {
	return []*template{{name: "Main.java", text: `class Main extends Base {⟦¦
// moved down⟧
    //@ requires 0 <= n <= ⟦100¦100¦2147483647⟧;
    //@ ensures \result == 2 * n;
    int twice(int n) {
        int s = 0;⟦¦
⟧
        //@ maintaining 0 <= i <= n && s == 2 * i;
        for (int i = 0; i < n; i++) s += ⟦step()¦2¦Steps.two()¦2 +⟧;
        return s;
    }
    private int step() { return ⟦2¦2¦3¦Steps.TWO⟧; }
    //@ ensures \result > 0;
    int viaInvariant() { return size; }
    //@ ensures \result == 2;
    int viaBody() { ⟦¦¦/*@ assert false; @*/⟧ return step(); }
    //@ ensures \result == 2;
    int viaContract() { return Steps.two(); }
}`}, {name: "Steps.java", text: `class Steps {
    static final int TWO = ⟦2¦2¦4⟧;
    ⟦//@ ensures \result == 2;¦//@ ensures \result >= 2;¦⟧
    static /*@ pure @*/ int two() { return ⟦TWO¦2¦Base.one() + 1⟧; }
}`}, {name: "Base.java", text: `class Base {
    int size = 1; //@ invariant size ⟦>¦>¦>=⟧ 0;
    static /*@ pure @*/ int one() { return ⟦1¦1¦0⟧; }
}`}}
}

// coldVerdicts checks a file with nothing remembered.
func coldVerdicts(t *testing.T, prover *analysis.Prover, folder string, files []*template, name string) (verdicts []string) {
	workspace := analysis.NewWorkspace()
	for _, f := range files {
		workspace.Open(filepath.Join(folder, f.name), f.render())
	}
	file, _ := workspace.Load(filepath.Join(folder, name))
	report, err := prover.Check(t.Context(), file, analysis.CheckOptions{Settings: analysis.DefaultSettings()})
	if err != nil {
		t.Fatal(err)
	}
	for _, m := range report.Methods {
		if line, _ := file.Position(m.NameSpan.Start); m.Status != analysis.Skipped {
			verdicts = append(verdicts, fmt.Sprint(m.Name, " ", line, " ", m.Status))
		}
	}
	return verdicts
}

func (e *editor) awaitVerdicts(document string, version int, want []string) {
	e.Helper()
	e.until(func() (any, bool) {
		for _, raw := range slices.Backward(e.all(methodStatus)) {
			if status := decodeWhatFits[statusParams](raw); string(status.URI) == document {
				var got []string
				for _, m := range status.Methods {
					got = append(got, fmt.Sprint(m.Name, " ", m.Range.Start.Line+1, " ", m.Status))
				}
				return fmt.Sprintf("got %q, want %q", got, want), int(status.Version) == version && !status.Running && slices.Equal(got, want)
			}
		}
		return "no status", false
	})
}

func TestVerdictsAfterEditsEqualAColdCheck(t *testing.T) {
	cold, err := analysis.NewProver(analysis.SolverOptions{})
	if err != nil {
		t.Fatal(err)
	}
	defer cold.Close()
	for seed := range uint64(4) {
		random, folder, files := rand.New(rand.NewPCG(seed, 0)), t.TempDir(), editedProject()
		e := start(t, `{}`, object{"wantsStatus": true})
		documentOf := func(f *template) string { return string(uri.File(filepath.Join(folder, f.name))) }
		save := func(f *template) {
			if err := os.WriteFile(filepath.Join(folder, f.name), []byte(f.render()), 0o600); err != nil {
				t.Fatal(err)
			}
			e.notify("workspace/didChangeWatchedFiles", object{"changes": []object{{"uri": documentOf(f), "type": 2}}})
		}
		for _, f := range files {
			f.chosen = map[int]int{}
			save(f)
		}
		for range 60 {
			f := files[random.IntN(4)%len(files)]
			f.chosen[1+2*random.IntN(strings.Count(f.text, "⟦"))] = random.IntN(12)
			switch toggles := random.IntN(5) == 0; {
			case f.version == 0 && (toggles || f == files[0]):
				f.version = 1
				e.open(documentOf(f), f.render())
			case f.version == 0:
				save(f)
			case toggles && f != files[0]:
				f.version = 0
				save(f)
				e.notify("textDocument/didClose", object{"textDocument": object{"uri": documentOf(f)}})
			default:
				f.version++
				e.change(documentOf(f), f.version, object{"text": f.render()})
			}
			for _, open := range files {
				if open.version > 0 && random.IntN(3) > 0 { // otherwise the next edit meets a proof that is running
					e.awaitVerdicts(documentOf(open), open.version, coldVerdicts(t, cold, folder, files, open.name))
				}
			}
		}
	}
}
