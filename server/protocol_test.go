package server

import (
	"context"
	"errors"
	"fmt"
	"io"
	"log"
	"os/exec"
	"strings"
	"testing"

	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"

	"loopscope/server/internal/transport"
)

func TestLifecycle(t *testing.T) {
	e := connect(t)
	e.open(twiceURI, twice)
	e.expectError(jsonrpc2.ServerNotInitialized, "textDocument/hover", place(twiceURI, twice, "for"))
	e.call("initialize", jsonValue(`{"processId": null, "rootUri": null, "capabilities": {"window": [], "workspace": []}, "initializationOptions": []}`), nil)
	e.expectError(jsonrpc2.InvalidRequest, "initialize", object{})
	if hover := e.hover(twiceURI, twice, "for"); hover != "" {
		t.Errorf("a document opened too early has the hover %q", hover)
	}
	e.call("shutdown", nil, nil)
	e.expectError(jsonrpc2.InvalidRequest, "textDocument/hover", place(twiceURI, twice, "for"))
	e.notify("exit", nil)
	if err := e.wait(); err != nil || len(e.all("window/showMessage")) > 0 {
		t.Errorf("got %v and the messages %s", err, e.all("window/showMessage"))
	}
}

func TestLeavingWithoutShutdown(t *testing.T) {
	for reason, leave := range map[string]func(*editor){
		"`exit`":            func(e *editor) { e.notify("exit", nil) },
		"input ended":       func(e *editor) { _ = e.input.Close() },
		"bad header":        func(e *editor) { e.send("Content-Length: many\r\n\r\n") },
		"no Content-Length": func(e *editor) { e.send("Greeting: hello\r\n\r\n") },
	} {
		e := start(t, `{}`, nil)
		leave(e)
		e.expectText(fmt.Sprint(e.wait()), "without `shutdown`", reason)
	}
}

func TestEditorDies(t *testing.T) {
	process := exec.CommandContext(t.Context(), "sleep", "600")
	if err := process.Start(); err != nil {
		t.Fatal(err)
	}
	e := connect(t)
	e.call("initialize", object{"processId": process.Process.Pid}, nil)
	_, _ = process.Process.Kill(), process.Wait()
	if err := e.wait(); !errors.Is(err, errEditorDied) {
		t.Errorf("got %v", err)
	}
}

func TestBadMessagesCostOnlyThemselves(t *testing.T) {
	e := start(t, `{}`, nil)
	e.open(twiceURI, twice)
	for _, method := range []string{"$/unknown", "unknown", "$/cancelRequest", "textDocument/didOpen", "textDocument/didChange", "shutdown"} {
		e.notify(method, []int{1})
		e.notify(method, nil)
	}
	e.expectError(jsonrpc2.MethodNotFound, "$/unknown", nil)
	for _, method := range []string{"textDocument/hover", "textDocument/codeAction", "workspace/executeCommand"} {
		for _, params := range []string{`null`, `[1]`, `{"textDocument": 7}`, `{"textDocument": {"uri": "a:b"}, "position": {"line": -1}}`} {
			e.expectError(jsonrpc2.InvalidParams, method, jsonValue(params))
		}
	}
	e.expectError(jsonrpc2.InvalidParams, "workspace/executeCommand", previewCommand("loopscope.unknown", "for"))
	e.send(framed(`{"jsonrpc": `) + framed(`7`))
	e.await("", fmt.Sprint(jsonrpc2.ParseError))
	e.await("", fmt.Sprint(jsonrpc2.InvalidRequest))
	e.expectText(e.hover(twiceURI, twice, "for"), "loopInvariantFor")
}

func TestLostEditWithdrawsVerdicts(t *testing.T) {
	for name, change := range map[string]string{
		"reversed":     `{"text": "", "range": {"start": {"line": 2, "character": 0}, "end": {"line": 1, "character": 0}}}`,
		"negative":     `{"text": "", "range": {"start": {"line": -1, "character": 0}, "end": {"line": 1, "character": 0}}}`,
		"past the end": `{"text": "", "range": {"start": {"line": 99, "character": 0}, "end": {"line": 99, "character": 0}}}`,
		"incomplete":   `{"text": "", "range": {}}`,
		"too large":    `{"text": "` + strings.Repeat("x", transport.MaxMessageSize) + `"}`,
	} {
		t.Run(name, func(t *testing.T) {
			e := start(t, `{}`, nil)
			e.open(twiceURI, twice)
			e.send(framed(`{"jsonrpc": "2.0", "method": "textDocument/didChange", "params": {"contentChanges": [` + change +
				`], "textDocument": {"uri": "` + twiceURI + `", "version": 2}}}`))
			e.await("window/showMessage", "cannot follow the edits")
			e.awaitCodes(twiceURI, 0)
			if hover := e.hover(twiceURI, twice, "for"); hover != "" {
				t.Errorf("got the hover %q", hover)
			}
		})
	}
}

// withRequest adds a request to the server, for one test.
func withRequest(t *testing.T, method string, handle handler) {
	requests[method] = handle
	t.Cleanup(func() { delete(requests, method) })
}

func TestSlowRequestBlocksNothingAndIsCancelled(t *testing.T) {
	started := make(chan struct{})
	withRequest(t, "test/slow", onSnapshot(func(_ *server, ctx context.Context, _ *snapshot, _ documentParams) (any, error) {
		close(started)
		<-ctx.Done()
		return nil, ctx.Err()
	}))
	e := connect(t)
	e.call("initialize", object{}, nil)
	result := make(chan error)
	go func() { result <- e.try("test/slow", place(twiceURI, twice, "for"), nil) }()
	<-started
	e.hover(twiceURI, twice, "for")
	e.notify("$/cancelRequest", object{"id": 2})
	if err := <-result; codeOf(err) != protocol.CodeRequestCancelled {
		t.Errorf("got %v", err)
	}
}

func TestPanicCostsOnlyItsMessage(t *testing.T) {
	s := &server{life: t.Context(), log: log.New(io.Discard, "", 0)}
	handle := s.surviving(func(context.Context, *jsonrpc2.Request) (any, error) { panic("on purpose") })
	if _, err := handle(t.Context(), &jsonrpc2.Request{}); err != nil {
		t.Errorf("a notification gave %v, which would end the connection", err)
	}

	withRequest(t, "test/panic", func(*server, context.Context, []byte) (any, error) { panic("on purpose") })
	e := start(t, `{}`, nil)
	e.expectError(jsonrpc2.InternalError, "test/panic", nil)
	e.call("shutdown", nil, nil)
}
