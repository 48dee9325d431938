package main

import (
	"fmt"

	"github.com/spf13/cobra"

	"loopscope/analysis"
)

// withProver runs a command on FILE:LINE that needs the solver.
func withProver(o *options, run func(*cobra.Command, *analysis.Prover, target) error) func(*cobra.Command, []string) error {
	return func(c *cobra.Command, args []string) error {
		t, err := o.loadAt(args[0])
		if err != nil {
			return err
		}
		prover, err := analysis.NewProver(o.solvers)
		if err != nil {
			return err
		}
		defer prover.Close()
		return t.placed(run(c, prover, t))
	}
}

func proofCommand() *cobra.Command {
	var o options
	var format string
	var brief bool
	c := &cobra.Command{
		Use: "proof FILE:LINE", Short: "Show the proof of the method on a line, rule by rule", Args: needs(1, 1),
		RunE: withProver(&o, func(c *cobra.Command, prover *analysis.Prover, t target) error {
			proof, err := prover.Proof(c.Context(), t.file, t.file.Start(t.line), t.settings)
			if err != nil {
				return err
			}
			switch format {
			case "text":
				return emit(c, proof.Text(!brief))
			case "latex":
				return emit(c, analysis.LaTeX(proof.Text(!brief)))
			case "json":
				return writeJSON(c.OutOrStdout(), map[string]any{"status": proof.Method.Status, "legend": proof.Legend, "nodes": proof.Nodes})
			case "smt":
				script, err := proof.SMT(t.file.Line(t.line))
				if err != nil {
					return err
				}
				return emit(c, script)
			}
			return fmt.Errorf("the format must be text, json, latex or smt, not %q", format)
		}),
	}
	o.addProofFlags(c)
	o.addPlainFlag(c)
	c.Flags().StringVar(&format, "format", "text", "text, json, latex, or smt for the obligations on the line")
	c.Flags().BoolVar(&brief, "brief", false, "leave out the sequents")
	choices(c, "format", "text", "json", "latex", "smt")
	return c
}
