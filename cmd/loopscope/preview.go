package main

import (
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"loopscope/analysis"
)

// onLoop runs a command that prints something of the loop at FILE:LINE.
func onLoop(o *options, show func(*cobra.Command, *analysis.Loop, analysis.Settings) (string, error)) func(*cobra.Command, []string) error {
	return func(c *cobra.Command, args []string) error {
		format := c.Flag("format").Value.String()
		if format != "text" && format != "latex" {
			return fmt.Errorf("the format must be text or latex, not %q", format)
		}
		t, err := o.loadAt(args[0])
		if err != nil {
			return err
		}
		loop, err := t.file.LoopOnLine(t.line)
		if err != nil {
			return t.placed(err)
		}
		text, err := show(c, loop, t.settings)
		if err != nil {
			return t.placed(err)
		}
		if format == "latex" {
			text = analysis.LaTeX(text)
		}
		return emit(c, text)
	}
}

// addPreviewFlags adds the flags that onLoop reads.
func (o *options) addPreviewFlags(c *cobra.Command) {
	o.addSourceFlags(c)
	c.Flags().String("format", "text", "text or latex")
	choices(c, "format", "text", "latex")
}

// emit prints text that holds the user's source: as it is into a file, and without control characters on a terminal.
func emit(c *cobra.Command, text string) error {
	if isTerminal(c.OutOrStdout()) {
		text = printable(text)
	}
	_, err := io.WriteString(c.OutOrStdout(), text)
	return err
}

func sequentCommand() *cobra.Command {
	var o options
	c := &cobra.Command{
		Use: "sequent FILE:LINE", Short: "Show the invariant rule applied to the loop on a line", Args: needs(1, 1),
		RunE: onLoop(&o, func(c *cobra.Command, loop *analysis.Loop, s analysis.Settings) (string, error) {
			return loop.Sequent(c.Context(), s)
		}),
	}
	o.addPreviewFlags(c)
	return c
}

func unwindCommand() *cobra.Command {
	var o options
	var times int
	var java bool
	c := &cobra.Command{
		Use: "unwind FILE:LINE", Short: "Show the unwinding rule applied to the loop on a line", Args: needs(1, 1),
		RunE: onLoop(&o, func(c *cobra.Command, loop *analysis.Loop, s analysis.Settings) (string, error) {
			if java {
				return loop.Peeled(s, times)
			}
			return loop.Unwound(c.Context(), s, times)
		}),
	}
	o.addPreviewFlags(c)
	c.Flags().IntVar(&times, "times", 1, "how many iterations to unwind")
	c.Flags().BoolVar(&java, "java", false, "print the whole file, with the iterations peeled into plain Java")
	return c
}
