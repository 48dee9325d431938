package main

import (
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"syscall"
	"testing"
	"time"
)

func send(w io.Writer, messages ...string) {
	for _, message := range messages {
		body := `{"jsonrpc": "2.0", ` + message + "}"
		_, _ = fmt.Fprintf(w, "Content-Length: %d\r\n\r\n%s", len(body), body)
	}
}

func eventually(t *testing.T, what string, holds func() bool) {
	t.Helper()
	for deadline := time.Now().Add(time.Minute); !holds(); time.Sleep(5 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatal("gave up waiting until", what)
		}
	}
}

// The solver here ignores its input, as one deep in a search does.
func TestNoSolverOutlivesUs(t *testing.T) {
	if runtime.GOOS != "linux" {
		t.Skip("only Linux ends a child with its parent")
	}
	signal := func(s syscall.Signal) func(*exec.Cmd, io.WriteCloser) {
		return func(c *exec.Cmd, _ io.WriteCloser) { _ = c.Process.Signal(s) }
	}
	check := []string{"check", "--no-cache", "--timeout", "600", "../../testdata/examples/Sum.java"}
	for name, c := range map[string]struct {
		args []string
		end  func(*exec.Cmd, io.WriteCloser)
	}{
		"exit":              {[]string{"serve"}, func(_ *exec.Cmd, in io.WriteCloser) { send(in, `"id": 2, "method": "shutdown"`, `"method": "exit"`) }},
		"closed input":      {[]string{"serve"}, func(_ *exec.Cmd, in io.WriteCloser) { _ = in.Close() }},
		"server killed":     {[]string{"serve"}, signal(syscall.SIGKILL)},
		"server terminated": {[]string{"serve"}, signal(syscall.SIGTERM)},
		"Ctrl-C":            {check, signal(syscall.SIGINT)},
		"check killed":      {check, signal(syscall.SIGKILL)},
	} {
		t.Run(name, func(t *testing.T) {
			z3 := filepath.Join(t.TempDir(), "z3")
			if err := os.WriteFile(z3, []byte("#!/bin/sh\necho $$ >>\"$0.pids\"\nexec sleep 600\n"), 0o700); err != nil {
				t.Fatal(err)
			}
			command := exec.CommandContext(t.Context(), "loopscope", append(c.args, "--z3", z3)...)
			in, err := command.StdinPipe()
			if err != nil || command.Start() != nil {
				t.Fatal("cannot start loopscope", err)
			}
			send(in, `"id": 1, "method": "initialize", "params": {"capabilities": {}}`, `"method": "initialized", "params": {}`,
				`"method": "textDocument/didOpen", "params": {"textDocument": {"uri": "untitled:A", "version": 1, "text": "class A {/*@ ensures x > y; @*/ void m(int x, int y) {}}"}}`)
			solvers := func() []string {
				pids, _ := os.ReadFile(z3 + ".pids")
				return strings.Fields(string(pids))
			}
			eventually(t, "a solver runs", func() bool { return len(solvers()) > 0 })
			c.end(command, in)
			_ = command.Wait()
			for _, pid := range solvers() {
				eventually(t, "solver "+pid+" has ended", func() bool {
					state, err := os.ReadFile("/proc/" + pid + "/stat")
					return err != nil || strings.Contains(string(state), ") Z ")
				})
			}
		})
	}
}
