package server

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"loopscope/server/internal/position"
)

type action struct {
	Title   string
	Command any
	Edit    struct {
		DocumentChanges []struct {
			TextDocument struct {
				URI     string
				Version int
			}
			Edits []struct {
				Range   protocol.Range
				NewText string
			}
		}
	}
}

func (e *editor) action(title, text, part string) action {
	e.Helper()
	var actions []action
	e.call("textDocument/codeAction", place(twiceURI, text, part), &actions)
	for _, a := range actions {
		if strings.HasPrefix(a.Title, title) {
			return a
		}
	}
	e.Fatalf("%q is not among %+v", title, actions)
	return action{}
}

func TestPreviewsOfEveryLoop(t *testing.T) {
	e := start(t, richCapabilities, nil)
	for _, loop := range []string{"while (n > 0) n--;", "for (; n > 0; n--) {}", "do n--; while (n > 0);", "for (int v : a) n = v;"} {
		text := "class A { void run(int n, int[] a) {\n  " + loop + "\n} }"
		e.open(twiceURI, text)
		for title, rule := range map[string]string{"Show unwound loop": "unwind", "Show invariant sequent": "loopInvariant"} {
			var preview previewResult
			e.call("workspace/executeCommand", e.action(title, text, "  "+loop).Command, &preview)
			e.expectText(preview.Text, rule, "⟹", "↻")
			e.await("window/showDocument", preview.URI)
			if saved, err := os.ReadFile(uri.URI(preview.URI).FsPath()); string(saved) != preview.Text {
				t.Errorf("the file holds %q: %v", saved, err)
			}
		}
	}
}

func TestPreviewInPlainClientIsPrivateAndRemoved(t *testing.T) {
	e := start(t, `{}`, nil)
	e.open(twiceURI, twice)
	var commands []object
	e.call("textDocument/codeAction", place(twiceURI, twice, "for"), &commands)
	var preview previewResult
	e.call("workspace/executeCommand", commands[0], &preview)
	e.await("window/showMessage", "unwindForLoop")

	folder := filepath.Dir(filepath.Dir(uri.URI(preview.URI).FsPath()))
	if info, err := os.Stat(folder); err != nil || info.Mode().Perm() != 0o700 {
		t.Errorf("the folder is %v: %v", info, err)
	}
	_, _ = e.input.Close(), e.wait()
	if _, err := os.Stat(folder); !os.IsNotExist(err) {
		t.Errorf("the folder outlives the server: %v", err)
	}
}

func TestPreviewRefusals(t *testing.T) {
	const failed = jsonrpc2.Code(protocol.LSPErrorCodesRequestFailed)
	e := start(t, richCapabilities, nil)
	e.expectError(failed, "workspace/executeCommand", previewCommand("loopscope.showSequent", "for"))
	e.open(twiceURI, twice)
	e.expectError(failed, "workspace/executeCommand", previewCommand("loopscope.showSequent", "class"))
	stale := e.action("Show unwound loop", twice, "for").Command
	e.change(twiceURI, 2, object{"text": "\n" + twice})
	e.expectError(protocol.CodeContentModified, "workspace/executeCommand", stale)
}

func TestQuickFixesOfSlips(t *testing.T) {
	const getter = "class Box { int size; int size() { return size; } }"
	for _, c := range []struct{ code, text, other, want string }{
		{code: "missing-semicolon", text: "class A { /*@ ensures true @*/ void f() {} }",
			want: "class A { /*@ ensures true; @*/ void f() {} }"},
		{code: "stray-separator", text: "class A { /*@ pure; @*/ void f() {} }",
			want: "class A { /*@ pure @*/ void f() {} }"},
		{code: "missing-pure", text: "class A { int n() { return 1; } /*@ requires n() > 0; @*/ void f() {} }",
			want: "class A { /*@ pure @*/ int n() { return 1; } /*@ requires n() > 0; @*/ void f() {} }"},
		{code: "missing-pure", text: "class A { /*@ requires b.size() > 0; @*/ void f(Box b) {} }", other: getter,
			want: strings.Replace(getter, "int size()", "/*@ pure @*/ int size()", 1)},
	} {
		folder := t.TempDir()
		texts := map[string]string{}
		for name, text := range map[string]string{"A.java": c.text, "Box.java": c.other} {
			if err := os.WriteFile(filepath.Join(folder, name), []byte(text), 0o600); err != nil {
				t.Fatal(err)
			}
			texts[string(uri.File(filepath.Join(folder, name)))] = text
		}
		own := string(uri.File(filepath.Join(folder, "A.java")))
		e := start(t, richCapabilities, nil)
		e.open(own, c.text)
		e.awaitCodes(own, 1, c.code)
		var actions []action
		e.call("textDocument/codeAction", place(own, c.text, "class"), &actions)
		if len(actions) == 0 || len(actions[0].Edit.DocumentChanges) != 1 {
			t.Fatalf("%s: got %+v", c.code, actions)
		}
		change := actions[0].Edit.DocumentChanges[0]
		edited := position.NewMapper(texts[change.TextDocument.URI], position.UTF16)
		fixed, err := edited.Replace(change.Edits[0].Range, change.Edits[0].NewText)
		if err != nil || fixed.Text() != c.want {
			t.Errorf("%s: got %+v: %v", c.code, change, err)
		}
	}
}

func TestQuickFix(t *testing.T) {
	text := strings.Replace(twice, "//@ decreases", "// @ decreases", 1)
	e := start(t, richCapabilities, nil)
	e.open(twiceURI, text)
	change := e.action("Remove the blank", text, "decreases").Edit.DocumentChanges[0]
	fixed, err := position.NewMapper(text, position.UTF16).Replace(change.Edits[0].Range, change.Edits[0].NewText)
	if err != nil || fixed.Text() != twice || change.TextDocument.Version != 1 {
		t.Errorf("got %+v: %v", change, err)
	}
}
