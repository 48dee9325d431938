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
			TextDocument struct{ Version int }
			Edits        []struct {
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
