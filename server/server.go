// Package server is the language server: documents, scheduling, and conversion to and from package analysis.
package server

import (
	"context"
	"errors"
	"io"

	"loopscope/analysis"
)

// Options are what the command line tells the server.
type Options struct {
	Version string
	Solvers analysis.SolverOptions
}

// Serve speaks LSP until the client leaves. It is an error for the client to leave without `shutdown`.
func Serve(_ context.Context, _ io.Reader, _, _ io.Writer, _ Options) error {
	return errors.ErrUnsupported
}
