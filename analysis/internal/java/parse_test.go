package java_test

import (
	"cmp"
	"flag"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/java"
)

var update = flag.Bool("update", false, "rewrite the trees in testdata")

const arrow = "\n=> "

// forms say, for each file of testdata, what its sources stand in, and which part of the tree is printed.
var forms = map[string]struct {
	before, after string
	show          func(*ast.File) string
}{
	"statements": {"class A { void f() {\n", "\n} }", func(f *ast.File) string {
		body, _ := f.Classes[0].Methods[0].Body()
		return each(body.List, showStmt)
	}},
	"contracts": {"class A {\n", "\nint f() {} }", func(f *ast.File) string {
		m := f.Classes[0].Methods[0]
		return words(words(m.Modifiers...), each(m.Cases, showCase), when(len(f.Annotations) == 0, "no JML"))
	}},
	"files": {"", "", func(f *ast.File) string {
		return words(f.Package, each(f.Imports, showImport), each(f.Classes, showClass))
	}},
}

// TestTrees reads cases that are parted by blank lines: a source, and after => its tree or its errors.
func TestTrees(t *testing.T) {
	for name, form := range forms {
		t.Run(name, func(t *testing.T) {
			path := filepath.Join("testdata", name+".txt")
			data, err := os.ReadFile(path)
			if err != nil {
				t.Fatal(err)
			}
			cases := strings.Split(strings.TrimSpace(string(data)), "\n\n")
			for i, text := range cases {
				source, want, _ := strings.Cut(text, arrow)
				file := java.Parse("Main.java", form.before+source+form.after)
				got := showFaults(file)
				if got == "" {
					got = cmp.Or(form.show(file), "nothing")
				}
				if cases[i] = source + arrow + got; got != want && !*update {
					t.Errorf("%s\n got %s\nwant %s", source, got, want)
				}
			}
			if *update {
				if err := os.WriteFile(path, []byte(strings.Join(cases, "\n\n")+"\n"), 0o600); err != nil {
					t.Fatal(err)
				}
			}
		})
	}
}

// TestSpans checks that what respelling adds or leaves out does not shift a span.
func TestSpans(t *testing.T) {
	file := java.Parse("A.java", `class A { void f() { @N final int \u0061 = (open) - 1__0;
		switch (o) { case final O.P _, O.P() when (b) -> (x)++; } } }`)
	var got []string
	ast.Visitor{
		Expr:     func(e *ast.Expr) bool { got = append(got, file.Source(e.Span)); return true },
		Variable: func(v *ast.Variable) { got = append(got, file.Source(v.Span)) },
	}.WalkClass(file.Classes[0])
	want := `@N final int \u0061 = (open) - 1__0|(open) - 1__0|(open)|open|1__0|o|final O.P _|final O.P _|O.P()|` +
		`(b)|b|(x)++|(x)|x`
	if strings.Join(got, "|") != want {
		t.Errorf("got  %s\nwant %s", strings.Join(got, "|"), want)
	}
}
