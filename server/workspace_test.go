package server

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"

	"loopscope/analysis"
	"loopscope/server/internal/position"
)

const (
	overflowing = "class Next {\n//@ ensures true;\nstatic int next(int n) { return n + 1; }\n}\n"
	caller      = "class Caller {\n//@ ensures true;\nstatic void run() { Callee.take(1); }\n}\n"
	callee      = "class Callee {\n//@ requires n > 100;\nstatic void take(int n) {}\n}\n"
	// No solver decides Fermat's theorem for cubes, so this lasts until it is cancelled.
	endless = `class Cubes {
    //@ requires x > 0 && y > 0 && z > 0;
    //@ ensures x * x * x + y * y * y != z * z * z;
    static void check(long x, long y, long z) {}
}`
)

func (p *project) verifyWorkspace() (total summary) {
	p.call("workspace/executeCommand", object{"command": verifyWorkspace}, &total)
	return total
}

func (p *project) changeOnDisk(name, text string) {
	p.write(name, text)
	p.notify("workspace/didChangeWatchedFiles", object{"changes": []object{{"uri": p.uri(name), "type": 2}}})
}

func TestVerifyWorkspace(t *testing.T) {
	p := startProject(t, position.UTF16, map[string]string{
		"Next.java": overflowing, "Caller.java": caller, "Callee.java": callee, "generated/Next.java": overflowing,
		analysis.ProjectFile: `exclude = ["generated"]`,
	})
	if got, want := p.verifyWorkspace().Message, "3 files: 1 method proved, 2 failed"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
	p.await("$/progress", "3 of 3 files")
	p.await("$/progress", `"end"`)
	p.awaitCodes(p.uri("Next.java"), 0, "overflow")
	p.awaitCodes(p.uri("Caller.java"), 0, "precondition")

	// Looking at a file changes nothing.
	p.open(p.uri("Next.java"), overflowing)
	p.awaitCodes(p.uri("Next.java"), 1, "overflow")
	p.notify("textDocument/didClose", p.at("Next.java"))
	p.awaitCodes(p.uri("Next.java"), 0, "overflow")

	p.open(p.uri("Callee.java"), strings.Replace(callee, "100", "0", 1))
	p.awaitCodes(p.uri("Caller.java"), 0)
	p.changeOnDisk("Next.java", "\n"+overflowing)
	p.awaitCodes(p.uri("Next.java"), 0)

	p.verifyWorkspace()
	p.awaitCodes(p.uri("Next.java"), 0, "overflow")
	p.changeOnDisk(analysis.ProjectFile, `int = "java"`)
	p.awaitCodes(p.uri("Next.java"), 0)
	if published := fmt.Sprintf("%s", p.all("textDocument/publishDiagnostics")); strings.Contains(published, "generated") {
		t.Errorf("an excluded file is among %s", published)
	}
}

func TestVerifyWorkspaceIsCancelled(t *testing.T) {
	p := startProject(t, position.UTF16, map[string]string{"Cubes.java": endless, analysis.ProjectFile: "timeout = 600"})
	var total summary
	result := make(chan error)
	go func() {
		result <- p.try("workspace/executeCommand", object{"command": verifyWorkspace, "workDoneToken": 7}, &total)
	}()
	p.await("$/progress", `"cancellable":true`)
	p.notify("window/workDoneProgress/cancel", object{"token": 7})
	if err := <-result; err != nil || !total.Cancelled || total.Files != 0 {
		t.Errorf("got %+v: %v", total, err)
	}
}

func TestVerifyWorkspaceNeedsAFolder(t *testing.T) {
	start(t, `{}`, nil).expectError(jsonrpc2.Code(protocol.LSPErrorCodesRequestFailed), "workspace/executeCommand", object{"command": verifyWorkspace})
}

func TestProjectOverridesTheEditor(t *testing.T) {
	p := startProject(t, position.UTF16, map[string]string{"Next.java": overflowing, analysis.ProjectFile: `int = "checked"`})
	p.await("client/registerCapability", analysis.ProjectFile)
	p.notify("workspace/didChangeConfiguration", object{"settings": object{"loopscope": object{"int": "java"}}})
	document := p.uri("Next.java")
	p.open(document, overflowing)
	p.awaitCodes(document, 1, "overflow")

	p.changeOnDisk(analysis.ProjectFile, `integers = "checked"`)
	p.await("window/showMessage", "integers")
	p.awaitCodes(document, 1)

	p.write(analysis.ProjectFile, `int = "checked"`)
	p.notify("textDocument/didSave", p.at("Next.java"))
	p.awaitCodes(document, 1, "overflow")

	p.changeOnDisk(analysis.ProjectFile, `exclude = ["*.java"]`)
	p.awaitCodes(document, 1)
	p.awaitStatus(document, func(s statusParams) bool { return len(s.Methods) == 0 })
}

func TestNothingStaysProvedWhileAnEditIsVerified(t *testing.T) {
	easy := strings.Replace(endless, "x * x * x + y * y * y != z * z * z", "x > 0", 1)
	p := startProject(t, position.UTF16, map[string]string{"Cubes.java": easy, analysis.ProjectFile: "timeout = 600"})
	document := p.uri("Cubes.java")
	p.open(document, easy)
	p.awaitStatus(document, isSettled)
	p.expectText(p.askLenses("Cubes.java", ""), "✓ proved")
	p.await("workspace/codeLens/refresh", "")
	p.await("workspace/inlayHint/refresh", "")

	p.change(document, 2, object{"text": endless})
	var lenses []object
	p.call("textDocument/codeLens", p.at("Cubes.java"), &lenses)
	p.expectText(fmt.Sprint(lenses), "verifying")
	p.awaitStatus(document, func(s statusParams) bool {
		return s.Version == 2 && s.Running && s.Methods[0].Status == analysis.Pending
	})
	p.await("$/progress", "Verifying Cubes.java")
	p.expectText(p.hover(document, endless, "requires"), "precondition")

	p.change(document, 3, object{"text": easy})
	p.await("$/progress", `"end"`)
	p.awaitStatus(document, func(s statusParams) bool {
		return s.Version == 3 && !s.Running && s.Methods[0].Status == analysis.Proved
	})
}

func TestPlainClientGetsNothingItDidNotDeclare(t *testing.T) {
	e := connect(t)
	var result struct{ Capabilities object }
	e.call("initialize", object{}, &result)
	if result.Capabilities["renameProvider"] != true || result.Capabilities["semanticTokensProvider"] != nil {
		t.Errorf("got %v", result.Capabilities)
	}
	e.open(twiceURI, twice)
	e.awaitCodes(twiceURI, 1, "invariant-preserved")
	var items []object
	e.call("textDocument/completion", place(twiceURI, twice, "decreases"), &items)
	if len(items) == 0 || slices.ContainsFunc(items, func(item object) bool { return item["insertTextFormat"] != nil }) {
		t.Errorf("got %v", items)
	}
	for _, method := range []string{methodStatus, "$/progress", "workspace/codeLens/refresh", "workspace/inlayHint/refresh"} {
		if len(e.all(method)) > 0 {
			t.Errorf("got %s", method)
		}
	}
}
