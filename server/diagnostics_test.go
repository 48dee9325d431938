package server

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"go.lsp.dev/uri"

	"loopscope/server/internal/position"
)

// Each archive holds a source, and its diagnostics as lines of severity, code and marked text.
// It may also hold lines that the hover has, after one that says where.
func TestArchives(t *testing.T) {
	paths, _ := filepath.Glob("testdata/*.txtar")
	for _, path := range paths {
		t.Run(filepath.Base(path), func(t *testing.T) {
			archive, err := os.ReadFile(path)
			if err != nil {
				t.Fatal(err)
			}
			files := map[string]string{}
			for _, file := range regexp.MustCompile(`(?m)^-- `).Split(string(archive), -1)[1:] {
				name, content, _ := strings.Cut(file, " --\n")
				files[name] = content
			}
			const document = "untitled:Example"
			text := position.NewMapper(files["source"], position.UTF16)
			e := start(t, richCapabilities, nil)
			e.open(document, text.Text())
			hover := strings.Split(files["hover"], "\n")
			for _, line := range hover[1:] { // an early report has only some
				e.awaitHover(document, text.Text(), hover[0], line)
			}
			e.awaitPublished(document, func(p published) bool {
				var got strings.Builder
				for _, d := range p.Diagnostics {
					marked := text.Text()[text.Offset(d.Range.Start):text.Offset(d.Range.End)]
					fmt.Fprintln(&got, map[int]string{1: "error", 2: "warning"}[d.Severity], d.Code, marked)
				}
				return got.String() == files["diagnostics"]
			})
		})
	}
}

func TestMendingInEveryEncoding(t *testing.T) {
	for encoding, lineEnd := range map[position.Encoding]string{position.UTF8: "\n", position.UTF16: "\r\n", position.UTF32: "\r"} {
		t.Run(string(encoding), func(t *testing.T) {
			text := strings.NewReplacer("\n", lineEnd, "//@ maintaining", "/* é😀 */ //@ maintaining").Replace(twice)
			e := start(t, `{"general": {"positionEncodings": ["utf-7", "`+string(encoding)+`"]}}`, nil)
			e.open(twiceURI, text)
			mark := e.awaitCodes(twiceURI, 1, "invariant-preserved").Diagnostics[0]
			if want := rangeIn(text, "s == 3 * i", encoding); mark.Range != want {
				t.Errorf("got %v, want %v", mark.Range, want)
			}
			e.expectText(mark.Message, "s == 3 * i")
			e.change(twiceURI, 2, object{"range": mark.Range, "text": "s == 2 * i"})
			e.awaitHover(twiceURI, text, "for", "twice: proved")
			e.awaitCodes(twiceURI, 2)
		})
	}
}

func TestURIsComeBackAsSent(t *testing.T) {
	e := start(t, richCapabilities, nil)
	for _, document := range []string{"file:///C:/My%20Work/a+b@c$/Twice.java", "file:///d%3A/caf%c3%a9/Twice.java", "untitled:Untitled-1"} {
		e.open(document, twice)
		e.awaitCodes(document, 1, "invariant-preserved")
		e.notify("textDocument/didClose", object{"textDocument": object{"uri": document}})
		e.awaitCodes(document, 0)
	}
}

func TestCallersFollowTheirCallee(t *testing.T) {
	const (
		caller = "class Caller {\n//@ ensures true;\nstatic void run() { Callee.take(1); int i = 0; while (i < 1) i++; }\n}\n"
		lax    = "class Callee {\n//@ requires n > 0;\nstatic void take(int n) {}\n}\n"
		strict = "class Callee {\n//@ requires n > 100;\nstatic void take(int n) {}\n}\n"
	)
	folder := filepath.Join(t.TempDir(), "café au lait")
	callerURI, calleeURI := string(uri.File(filepath.Join(folder, "Caller.java"))), string(uri.File(filepath.Join(folder, "Callee.java")))
	save := func(text string) {
		_ = os.MkdirAll(folder, 0o700)
		if err := os.WriteFile(filepath.Join(folder, "Callee.java"), []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	e := start(t, `{}`, nil)
	expectProved := func() {
		t.Helper()
		e.awaitHover(callerURI, caller, "while", "run: proved")
		e.awaitCodes(callerURI, 1)
	}

	save(strict)
	e.open(callerURI, caller)
	e.awaitCodes(callerURI, 1, "precondition")
	e.open(calleeURI, strict)
	e.change(calleeURI, 2, object{"text": lax})
	expectProved()
	e.notify("textDocument/didClose", object{"textDocument": object{"uri": calleeURI}})
	e.awaitCodes(callerURI, 1, "precondition")
	save(lax)
	e.notify("workspace/didChangeWatchedFiles", object{"changes": []object{{"uri": calleeURI, "type": 2}}})
	expectProved()
}
