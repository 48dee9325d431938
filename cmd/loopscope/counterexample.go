package main

import (
	"github.com/spf13/cobra"

	"loopscope/analysis"
)

func counterexampleCommand() *cobra.Command {
	var o options
	var plain bool
	c := &cobra.Command{
		Use: "counterexample FILE:LINE", Short: "Print a JUnit 5 test that makes the failing call", Args: needs(1, 1),
		RunE: withProver(&o, func(c *cobra.Command, prover *analysis.Prover, t target) error {
			test, err := prover.Test(c.Context(), t.file, analysis.TestOptions{
				Settings: t.settings, Method: t.file.Start(t.line), Span: t.file.Line(t.line), Main: plain,
			})
			if err != nil {
				return err
			}
			return emit(c, test.Source)
		}),
	}
	o.addProofFlags(c)
	o.addPlainFlag(c)
	c.Flags().BoolVar(&plain, "main", false, "print a class with a main method instead")
	return c
}
