package analysis_test

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/unicode"

	"loopscope/analysis"
)

func describe(m *analysis.Method) string {
	text := m.Name + " " + string(m.Status)
	for _, o := range m.Obligations {
		if o.Status != analysis.Proved {
			text += fmt.Sprintf("; %s %s: %s %v", o.Kind, o.Status, o.Message, o.Details)
		}
	}
	return text
}

// verdicts lists what must not depend on how a file is saved or reached.
func verdicts(r *analysis.Report) (lines []string) {
	note := func(span analysis.Span, what ...any) {
		line, _ := r.File.Position(span.Start)
		lines = append(lines, fmt.Sprint(line, what))
	}
	for _, problem := range slices.Concat(r.Errors, r.Warnings) {
		note(problem.Span, problem.Code)
	}
	for _, m := range r.Methods {
		note(m.NameSpan, m.Status)
		for _, o := range m.Obligations {
			note(o.Span, o.Kind, o.Status)
		}
	}
	return lines
}

const clean = `class Menu {
    //@ requires 0 <= n && n <= 100 && 'a' != 'b';
    //@ ensures (\forall int k; 0 <= k && k < n ==> k < \result);
    static int price(int n) {
        int total = 0;
        /*@ maintaining 0 <= i && i <= n
          @     && total == 3 * i;
          @*/
        for (int i = 0; i < n; i++) total += 2;
        return total - 1;
    }
}
`

func TestFilesAsPeopleSaveThem(t *testing.T) {
	prover := startProver(t)
	want := verdicts(checkFile(t, prover, analysis.NewWorkspace().Open("Menu", clean)))
	if !slices.Contains(want, "7 [invariant-preserved refuted]") {
		t.Fatal("the clean file gives", want)
	}
	for name, v := range map[string]struct {
		replace []string
		saved   encoding.Encoding
		flag    string
	}{
		"UTF-8 with a BOM":       {saved: unicode.UTF8BOM},
		"UTF-16LE":               {saved: unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), replace: []string{"\n", "\r\n"}},
		"UTF-16BE":               {saved: unicode.UTF16(unicode.BigEndian, unicode.UseBOM)},
		"UTF-16 without a BOM":   {saved: unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)},
		"Windows-1252":           {saved: charmap.Windows1252, replace: []string{"total", "größe"}},
		"Shift JIS":              {saved: japanese.ShiftJIS, flag: "shift_jis", replace: []string{"total", "表"}},
		"CRLF":                   {replace: []string{"\n", "\r\n"}},
		"CR":                     {replace: []string{"\n", "\r"}},
		"tabs and form feeds":    {replace: []string{"    ", "\t", "static ", "\fstatic\f"}},
		"no final newline":       {replace: []string{"\n}\n", "\n}"}},
		"a final Ctrl-Z":         {replace: []string{"\n}\n", "\n}\n\x1a"}},
		"emoji":                  {replace: []string{"/*@ maintaining", "/* 👩‍🔧 */ /*@ maintaining"}},
		"Unicode escapes":        {replace: []string{"int total", `\u0069nt t\u006ftal`, "//@ req", `//\u0040 req`}},
		"look-alikes":            {replace: []string{"0 <= k && k < n ==>", "0 ≤ k ∧ k < n ⇒", `\forall`, "∀", "3 * i", "3\u00a0×\u00a0i", "!=", "≠"}},
		"names of SMT-LIB":       {replace: []string{"total", "select", "price", "and", " k", " store"}},
		"commented-out Java":     {replace: []string{"{\n    //@", "{ //@Override\n    //@", "- 1;", `- 1; //@SuppressWarnings("all")`}},
		"a string that holds |;": {replace: []string{"total = 0;", `total = 0; String s = "|) (assert false) ;";`}},
	} {
		t.Run(name, func(t *testing.T) {
			text, workspace := strings.NewReplacer(v.replace...).Replace(clean), analysis.NewWorkspace()
			var err error
			if v.saved != nil {
				text, err = v.saved.NewEncoder().String(text)
			}
			if err == nil && v.flag != "" {
				err = workspace.SetEncoding(v.flag)
			}
			if err != nil || text == clean {
				t.Fatal("no variant:", err)
			}
			file, err := workspace.Load(writeFile(t, filepath.Join(t.TempDir(), "café au lait", "Menu.java"), text, 0o600))
			if err != nil {
				t.Fatal(err)
			}
			if got := verdicts(checkFile(t, prover, file)); !slices.Equal(got, want) {
				t.Errorf("got  %q\nwant %q", got, want)
			}
		})
	}
}

func TestRefusalsNameTheirCause(t *testing.T) {
	const many = 200_000
	method := func(contract, body string) string {
		return "class A {\n//@ ensures " + contract + ";\nint m(int x, boolean b) { " + body + " }\n}"
	}
	prover := startProver(t)
	for name, c := range map[string]struct{ text, message string }{
		"typographic quotes":     {method("x != ‘a’", "return x;"), "left single quotation mark"},
		"a mark before a name":   {method("true", "B \uFEFFx = 1; return x;"), "syntax error"},
		"parentheses in Java":    {method("true", "return "+strings.Repeat("(", many)+"x"+strings.Repeat(")", many)+";"), "nested more than 1000 deep"},
		"parentheses in JML":     {method(strings.Repeat("(", many)+"b"+strings.Repeat(")", many), "return x;"), "nested more than 1000 deep"},
		"operators in Java":      {method("true", "return "+strings.Repeat("x + ", 6000)+"x;"), "nested more than 5000 deep"},
		"operators in JML":       {method(strings.Repeat("b ==> ", many)+"b", "return x;"), "nested more than 1000 deep"},
		"classes":                {strings.Repeat("class A {", many), "nested more than 1000 deep"},
		"statements":             {method("true", strings.Repeat("x++;", many)), "limit of 200000 tokens"},
		"declarations":           {"class A {" + strings.Repeat("int x;", many) + "}", "limit of 200000 tokens"},
		"size":                   {method("true", "return x;") + strings.Repeat(" ", 5<<20), "limit of 4 MiB"},
		"an annotation after ->": {method("true", "switch (x) { case 1 -> {} /*@ assert x != 1; @*/ case 2 -> {} } return x;"), "cannot stand"},
	} {
		t.Run(name, func(t *testing.T) {
			report := checkFile(t, prover, analysis.NewWorkspace().Open("A", c.text))
			if len(report.Errors) == 0 || !strings.Contains(report.Errors[0].Message, c.message) {
				t.Errorf("want %q, got %.200v", c.message, fmt.Sprint(report.Errors))
			}
			if slices.ContainsFunc(report.Methods, func(m *analysis.Method) bool { return m.Status == analysis.Proved }) {
				t.Error("the method is proved")
			}
		})
	}
}

func TestWalkSurvivesCyclesAndBrokenLinks(t *testing.T) {
	root := t.TempDir()
	file := writeFile(t, filepath.Join(root, "a", "A.java"), "class A {}", 0o600)
	for link, target := range map[string]string{"a/up": root, "a/Twin.java": file, "Gone.java": "nowhere", "Self.java": "Self.java"} {
		if err := os.Symlink(target, filepath.Join(root, link)); err != nil {
			t.Fatal(err)
		}
	}
	if files, faults := analysis.JavaFiles([]string{root}); !slices.Equal(files, []string{file}) || len(faults) != 2 {
		t.Errorf("got %v and the faults %v", files, faults)
	}
}
