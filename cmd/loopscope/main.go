// Command loopscope proves the loops of Java annotated with JML, in an editor or on the command line.
package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"syscall"
	"time"

	"github.com/spf13/cobra"
)

const version = "0.1.0"

// errNotProved ends a command that did its job, and has said what is wrong with the source.
var errNotProved = errors.New("not proved")

func main() { os.Exit(run()) }

func run() int {
	if os.Getenv("GOGC") == "" {
		paceCollector()
	}
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	context.AfterFunc(ctx, func() { time.AfterFunc(2*time.Second, func() { os.Exit(2) }) }) // for work that is slow to notice
	switch err := rootCommand().ExecuteContext(ctx); {
	case err == nil:
		return 0
	case errors.Is(err, errNotProved):
		return 1
	case ctx.Err() != nil:
		fmt.Fprintln(os.Stderr, "loopscope: interrupted")
	default:
		fmt.Fprintln(os.Stderr, "loopscope:", printable(err.Error()))
	}
	return 2
}

func rootCommand() *cobra.Command {
	root := &cobra.Command{
		Use:     "loopscope",
		Short:   "Prove the loops of Java annotated with JML",
		Version: version, SilenceErrors: true, SilenceUsage: true,
	}
	root.SetFlagErrorFunc(func(c *cobra.Command, err error) error {
		return fmt.Errorf("%w; see `%s --help`", err, c.CommandPath())
	})
	root.AddCommand(checkCommand(), auditCommand(), sequentCommand(), unwindCommand(), proofCommand(),
		counterexampleCommand(), inferCommand(), serveCommand())
	return root
}

// needs accepts a number of arguments, and otherwise shows how the command is used.
func needs(least, most int) cobra.PositionalArgs {
	return func(c *cobra.Command, args []string) error {
		if len(args) < least || len(args) > most {
			return fmt.Errorf("usage: %s", c.UseLine())
		}
		return nil
	}
}
