package server

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"

	"loopscope/server/internal/position"
	"loopscope/server/internal/transport"
)

// patience only keeps a broken test from hanging.
const patience = time.Minute

type object = map[string]any

const richCapabilities = `{
	"window": {"showDocument": {"support": true}},
	"workspace": {"applyEdit": true, "workspaceEdit": {"documentChanges": true}},
	"textDocument": {
		"hover": {"contentFormat": ["markdown"]},
		"publishDiagnostics": {"relatedInformation": true},
		"codeAction": {"codeActionLiteralSupport": {"codeActionKind": {"valueSet": ["quickfix"]}}}}}`

const (
	twiceURI = "untitled:Twice"
	twice    = `class Twice {
    //@ requires 0 <= n && n <= 1000;
    static int twice(int n) {
        int s = 0;
        //@ maintaining 0 <= i && i <= n && s == 3 * i;
        //@ decreases n - i;
        for (int i = 0; i < n; i++) {
            s += 2;
        }
        return s;
    }
}
`
)

// editor is an LSP client with a server of its own.
type editor struct {
	*testing.T
	conn  jsonrpc2.Conn
	input io.WriteCloser // the server's
	wait  func() error   // for Serve's result

	mu       sync.Mutex
	received map[string][]json.RawMessage // by method; refusals without an id are under ""
	settings any
}

// refusalRecorder notes the responses without an id, which a connection would drop.
type refusalRecorder struct {
	jsonrpc2.Stream
	editor *editor
}

func (r refusalRecorder) Read(ctx context.Context) (jsonrpc2.Message, int64, error) {
	message, n, err := r.Stream.Read(ctx)
	if response, is := message.(*jsonrpc2.Response); is && !response.ID().IsValid() {
		r.editor.record("", fmt.Append(nil, codeOf(response.Err())))
	}
	return message, n, err
}

func codeOf(err error) jsonrpc2.Code {
	if failure, is := errors.AsType[*jsonrpc2.Error](err); is {
		return failure.Code
	}
	return 0
}

func connect(t *testing.T) *editor {
	serverIn, input := io.Pipe()
	output, serverOut := io.Pipe()
	result := make(chan error, 1)
	go func() {
		result <- Serve(context.Background(), serverIn, serverOut, io.Discard, Options{Version: "test"})
		_, _ = serverOut.Close(), serverIn.Close()
	}()
	e := &editor{T: t, input: input, received: map[string][]json.RawMessage{}, wait: sync.OnceValue(func() error { return <-result })}
	e.conn = jsonrpc2.NewConn(refusalRecorder{transport.NewStream(output, input), e})
	e.conn.Go(context.Background(), e.handle)
	t.Cleanup(func() { _, _ = input.Close(), e.wait() })
	return e
}

func start(t *testing.T, capabilities string, options any) *editor {
	e := connect(t)
	e.call("initialize", object{"capabilities": jsonValue(capabilities), "initializationOptions": options}, nil)
	e.notify("initialized", []any{})
	return e
}

func jsonValue(text string) any { return decodeWhatFits[any]([]byte(text)) }

func (e *editor) record(method string, params []byte) {
	e.mu.Lock()
	defer e.mu.Unlock()
	e.received[method] = append(e.received[method], slices.Clone(params))
}

func (e *editor) handle(ctx context.Context, request *jsonrpc2.Request) (any, error) {
	e.record(strings.Clone(request.Method()), request.Params())
	if request.IsCall() {
		jsonrpc2.Async(ctx) // the pipes have no buffer, so reading must go on during the reply
	}
	e.mu.Lock()
	defer e.mu.Unlock()
	return object{"window/showDocument": object{"success": true}, "workspace/configuration": []any{e.settings}}[request.Method()], nil
}

func (e *editor) try(method string, params, result any) error {
	ctx, cancel := context.WithTimeout(e.Context(), patience)
	defer cancel()
	var raw jsonrpc2.RawMessage
	if _, err := e.conn.Call(ctx, method, params, &raw); err != nil || result == nil || len(raw) == 0 {
		return err
	}
	return json.Unmarshal(raw, result)
}

func (e *editor) call(method string, params, result any) {
	e.Helper()
	if err := e.try(method, params, result); err != nil {
		e.Fatalf("%s: %v", method, err)
	}
}

func (e *editor) expectError(code jsonrpc2.Code, method string, params any) {
	e.Helper()
	if err := e.try(method, params, nil); codeOf(err) != code {
		e.Errorf("%s %v: got %v (%d), want code %d", method, params, err, codeOf(err), code)
	}
}

func (e *editor) expectText(got string, parts ...string) {
	e.Helper()
	for _, part := range parts {
		if !strings.Contains(got, part) {
			e.Errorf("%q is missing from:\n%s", part, got)
		}
	}
}

func (e *editor) notify(method string, params any) {
	e.Helper()
	if err := e.conn.Notify(e.Context(), method, params); err != nil {
		e.Fatalf("%s: %v", method, err)
	}
}

func (e *editor) send(bytes string) {
	e.Helper()
	if _, err := io.WriteString(e.input, bytes); err != nil {
		e.Fatal(err)
	}
}

func framed(body string) string { return fmt.Sprintf("Content-Length: %d\r\n\r\n%s", len(body), body) }

func (e *editor) all(method string) []json.RawMessage {
	e.mu.Lock()
	defer e.mu.Unlock()
	return slices.Clone(e.received[method])
}

func (e *editor) until(holds func() (state any, ok bool)) {
	e.Helper()
	for deadline := time.Now().Add(patience); ; time.Sleep(2 * time.Millisecond) {
		if state, ok := holds(); ok {
			return
		} else if time.Now().After(deadline) {
			e.Fatalf("gave up waiting, at %+v", state)
		}
	}
}

// await waits for a message of a method that holds a text.
func (e *editor) await(method, text string) {
	e.Helper()
	e.until(func() (any, bool) {
		for _, raw := range e.all(method) {
			if strings.Contains(string(raw), text) {
				return nil, true
			}
		}
		return fmt.Sprintf("%s", e.all(method)), false
	})
}

type published struct {
	URI         string
	Version     int
	Diagnostics []struct {
		Range         protocol.Range
		Severity      int
		Code, Message string
	}
}

func (e *editor) awaitPublished(uri string, wanted func(published) bool) (latest published) {
	e.Helper()
	e.until(func() (any, bool) {
		for _, raw := range slices.Backward(e.all("textDocument/publishDiagnostics")) {
			if latest = decodeWhatFits[published](raw); latest.URI == uri {
				return latest, wanted(latest)
			}
		}
		return "no diagnostics", false
	})
	return latest
}

// awaitCodes waits until a version's diagnostics have just these codes.
func (e *editor) awaitCodes(uri string, version int, codes ...string) published {
	e.Helper()
	return e.awaitPublished(uri, func(p published) bool {
		var got []string
		for _, d := range p.Diagnostics {
			got = append(got, d.Code)
		}
		return p.Version == version && slices.Equal(got, codes)
	})
}

func (e *editor) open(uri, text string) {
	e.notify("textDocument/didOpen", object{"textDocument": object{"uri": uri, "languageId": "java", "version": 1, "text": text}})
}

func (e *editor) change(uri string, version int, changes ...object) {
	e.notify("textDocument/didChange", object{"textDocument": object{"uri": uri, "version": version}, "contentChanges": changes})
}

func rangeIn(text, part string, encoding position.Encoding) protocol.Range {
	start := strings.Index(text, part)
	return position.NewMapper(text, encoding).Range(start, start+len(part))
}

// place is the parameters of any request on a part of a text.
func place(uri, text, part string) object {
	r := rangeIn(text, part, position.UTF16)
	return object{"textDocument": object{"uri": uri}, "position": r.Start, "range": r, "context": []any{}}
}

func (e *editor) hover(uri, text, part string) string {
	e.Helper()
	var hover struct{ Contents struct{ Value string } }
	e.call("textDocument/hover", place(uri, text, part), &hover)
	return hover.Contents.Value
}

func (e *editor) awaitHover(uri, text, part, wanted string) {
	e.Helper()
	e.until(func() (any, bool) {
		hover := e.hover(uri, text, part)
		return hover, strings.Contains(hover, wanted)
	})
}

func previewCommand(command, part string) object {
	return object{"command": command, "arguments": []object{{"uri": twiceURI, "position": rangeIn(twice, part, position.UTF16).Start}}}
}
