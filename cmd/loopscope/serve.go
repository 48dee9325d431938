package main

import (
	"fmt"
	"os"

	"github.com/spf13/cobra"

	"loopscope/server"
)

func serveCommand() *cobra.Command {
	var o options
	c := &cobra.Command{
		Use: "serve", Short: "Run the language server on standard input and output", Args: needs(0, 0),
		RunE: func(c *cobra.Command, _ []string) error {
			if err := server.Serve(c.Context(), os.Stdin, os.Stdout, os.Stderr, server.Options{Version: version, Solvers: o.solvers}); err != nil {
				c.PrintErrln("loopscope:", err)
				return fmt.Errorf("%w: %w", errNotProved, err) // the protocol asks for exit status 1
			}
			return nil
		},
	}
	c.Flags().Bool("stdio", true, "accepted for clients that pass it")
	o.addSolverFlags(c)
	return c
}
