package server

import (
	"context"
	"errors"
	"os"
	"syscall"
	"time"

	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"
)

type phase int

const (
	uninitialized phase = iota
	running
	shutDown
)

// admit says why a method is out of place in this phase.
func (s *server) admit(method string) error {
	s.mu.Lock()
	defer s.mu.Unlock()
	switch {
	case s.phase == uninitialized && method != protocol.MethodInitialize:
		return jsonrpc2.NewError(jsonrpc2.ServerNotInitialized, "`initialize` must come first")
	case s.phase == running && method == protocol.MethodInitialize:
		return jsonrpc2.NewError(jsonrpc2.InvalidRequest, "the server is already initialized")
	case s.phase == shutDown:
		return jsonrpc2.NewError(jsonrpc2.InvalidRequest, "the server has shut down")
	}
	return nil
}

func (s *server) shutdown(context.Context, []byte) (any, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.phase = shutDown
	s.cancelSweep()
	for _, d := range s.documents {
		d.cancel()
	}
	return nil, nil
}

// watchEditor ends the server with the editor, whose children may hold our input open.
// A process that we never see is in another container, or on another machine.
func (s *server) watchEditor(pid int) {
	if pid <= 0 || !isAlive(pid) {
		return
	}
	go func() {
		for isAlive(pid) {
			select {
			case <-s.life.Done():
				return
			case <-time.After(time.Second):
			}
		}
		s.end(errEditorDied)
	}()
}

func isAlive(pid int) bool {
	process, err := os.FindProcess(pid)
	if err != nil {
		return false
	}
	defer func() { _ = process.Release() }()
	return !errors.Is(process.Signal(syscall.Signal(0)), os.ErrProcessDone)
}
