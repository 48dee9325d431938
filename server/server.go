// Package server is the language server: documents, scheduling, and conversion to and from package analysis.
//
// Notifications are handled one at a time, in order. A request takes a snapshot of its document in
// that order too, and then runs beside the rest. Each change starts a verification in the background
// and cancels the one before; a single goroutine publishes the verdicts.
package server

import (
	"context"
	"errors"
	"fmt"
	"io"
	stdlog "log"
	"sync"

	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"

	"loopscope/analysis"
	"loopscope/server/internal/transport"
)

// Options are what the command line tells the server.
type Options struct {
	Version string
	Solvers analysis.SolverOptions
}

var (
	errExit       = errors.New("the client sent `exit`")
	errInputEnded = errors.New("the input ended")
	errEditorDied = errors.New("the editor's process ended")
)

type server struct {
	options   Options
	conn      jsonrpc2.Conn
	log       *stdlog.Logger
	life      context.Context // of all work in the background
	end       context.CancelCauseFunc
	workspace *analysis.Workspace
	previews  previewFolder
	progress  progressTokens
	client    client   // fixed by `initialize`
	told      sync.Map // the messages that are shown only once

	mu            sync.Mutex
	phase         phase
	documents     map[string]*document // by path
	configuration configuration
	settingsTurn  int
	prover        *analysis.Prover
	noProver      error // why there is none, until the user is told
	unpublished   map[documentURI]bool
	wakePublisher chan struct{}
	wakeRefresher chan struct{}
	projects      projects
	findings      findings
	cancelSweep   context.CancelFunc // of the last verification of the workspace
}

// Serve speaks LSP until the client leaves. It is an error for the client to leave without `shutdown`.
func Serve(ctx context.Context, in io.Reader, out io.Writer, log io.Writer, o Options) error {
	stream := transport.NewStream(in, out)
	s := &server{
		options:       o,
		conn:          jsonrpc2.NewConn(stream, jsonrpc2.WithCodec(transport.Codec{})),
		log:           stdlog.New(log, "loopscope: ", 0),
		workspace:     analysis.NewWorkspace(),
		documents:     map[string]*document{},
		unpublished:   map[documentURI]bool{},
		wakePublisher: make(chan struct{}, 1),
		wakeRefresher: make(chan struct{}, 1),
		projects:      newProjects(nil),
		findings:      findings{byPath: map[string]*finding{}, changedAt: map[string]int{}},
		cancelSweep:   func() {},
	}
	defer s.workspace.Watch()()
	s.life, s.end = context.WithCancelCause(ctx)
	stream.Refused = s.messageRefused
	go s.publishDiagnostics()
	s.conn.Go(s.life, s.surviving(protocol.CancelHandler(s.dispatch)))

	select {
	case <-s.life.Done():
	case <-stream.Done():
		if errors.Is(stream.Err(), io.EOF) {
			s.end(errInputEnded)
		}
		s.end(stream.Err())
	}
	_ = stream.Close() // cannot fail
	if s.release() == shutDown {
		return nil
	}
	return fmt.Errorf("stopped without `shutdown`: %w", context.Cause(s.life))
}

// release ends the solvers and removes the previews. It gives the phase that had been reached.
func (s *server) release() phase {
	s.mu.Lock()
	reached, prover := s.phase, s.prover
	s.phase, s.prover = shutDown, nil
	s.mu.Unlock()
	if prover != nil {
		prover.Close()
	}
	if err := s.previews.remove(); err != nil {
		s.log.Print(err)
	}
	return reached
}

func (s *server) notify(method string, params any) {
	if err := s.conn.Notify(s.life, method, params); err != nil && s.life.Err() == nil {
		s.log.Printf("%s: %v", method, err)
	}
}

// tell shows the user a message.
func (s *server) tell(kind protocol.MessageType, format string, args ...any) {
	message := "loopscope: " + fmt.Sprintf(format, args...)
	s.notify(protocol.MethodWindowShowMessage, &protocol.ShowMessageParams{Type: kind, Message: message})
}
