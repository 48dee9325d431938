package main

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"time"

	"github.com/spf13/cobra"

	"loopscope/analysis"
)

func inferCommand() *cobra.Command {
	var o options
	var write bool
	budget := analysis.DefaultBudget
	c := &cobra.Command{
		Use: "infer FILE", Short: "Print the file with proved loop invariants and variants added", Args: needs(1, 1),
		Long: "Print the file with proved loop invariants and variants added.\n" +
			"One that is written, but fails on a real run, is replaced by the nearest true one.\n\n" +
			"The exit status is 0 if each method with a loop is then proved, 1 if not, and 2 if the job could not be done.",
		RunE: func(c *cobra.Command, args []string) error {
			if budget <= 0 {
				return errors.New("the budget must be positive")
			}
			t, err := o.load(args[0])
			if err != nil {
				return err
			}
			edits, proved, err := o.infer(c, t, budget)
			switch {
			case err != nil:
			case !write:
				err = emit(c, t.file.Edited(edits))
			case len(edits) > 0:
				err = t.file.Save(t.file.Edited(edits))
			}
			if err == nil && !proved {
				return errNotProved
			}
			return err
		},
	}
	o.addProofFlags(c)
	c.Flags().BoolVarP(&write, "write", "w", false, "replace the file instead of printing it")
	c.Flags().BoolVar(&o.flags.All, "all", false, "also work on methods without annotations")
	c.Flags().Var((*seconds)(&budget), "budget", "the time for one method")
	return c
}

// infer works on each method in turn, and says on standard error how it went.
func (o *options) infer(c *cobra.Command, t target, budget time.Duration) (edits []analysis.Fix, proved bool, err error) {
	prover, err := analysis.NewProver(o.solvers)
	if err != nil {
		return nil, false, err
	}
	defer prover.Close()
	say := func(offset int, message string) {
		line, _ := t.file.Position(offset)
		c.PrintErrln(printable(fmt.Sprintf("%s:%d: %s", t.path, line, message)))
	}
	faults := t.file.Outline(t.settings).Errors
	for _, fault := range faults {
		say(fault.Span.Start, "error: "+fault.Message)
	}
	methods, progress := t.file.MethodsWithLoops(t.settings), newProgressLine(c.ErrOrStderr())
	if proved = len(faults) == 0; len(methods) == 0 && proved {
		say(0, "no annotated method has a loop; --all takes the others too")
	}
	inferences, said := map[int]*analysis.Inference{}, map[int]string{}
	for i, offset := range methods {
		done := make(chan *analysis.Inference, 1)
		go func() {
			var inference *analysis.Inference
			inference, err = prover.Infer(c.Context(), t.file, offset, t.settings, budget)
			done <- inference
		}()
		inference := await(progress, done, func() string { return fmt.Sprintf("method %d of %d", i+1, len(methods)) })
		if c.Context().Err() != nil {
			return nil, false, err
		} else if err != nil {
			say(offset, err.Error())
			proved = false
			continue
		}
		say(offset, inference.Message)
		inferences[offset], said[offset] = inference, inference.Message
	}
	if edits, err = prover.Combine(c.Context(), t.file, t.settings, inferences); err != nil {
		return nil, false, err
	}
	for _, offset := range slices.Sorted(maps.Keys(inferences)) {
		inference := inferences[offset]
		if inference.Message != said[offset] {
			say(offset, inference.Message)
		}
		proved = proved && inference.Method.Status == analysis.Proved
	}
	return edits, proved, nil
}
