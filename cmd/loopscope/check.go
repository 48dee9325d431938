package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"path/filepath"
	"runtime"
	"slices"

	"github.com/spf13/cobra"

	"loopscope/analysis"
)

// checked is the outcome for one file: a report, or why there is none.
type checked struct {
	path   string
	report *analysis.Report
	strict bool
	err    error
}

func (c checked) passes() bool { return c.report.Proved() && (!c.strict || !c.report.HasCaveats()) }

// caveatLevel is how much a caveat weighs.
func (c checked) caveatLevel() string {
	if c.strict {
		return "error"
	}
	return "note"
}

// printer writes the reports in one format, in the order of their files.
type printer interface {
	file(checked)
	finish() error
}

func newPrinter(format string, out io.Writer) (printer, error) {
	switch format {
	case "text":
		return newTextPrinter(out), nil
	case "json":
		return &jsonPrinter{out: out, Files: []jsonFile{}}, nil
	case "sarif":
		return &sarifPrinter{out: out, results: []object{}, rules: map[string]bool{}}, nil
	}
	return nil, fmt.Errorf("the format must be text, json or sarif, not %q", format)
}

func checkCommand() *cobra.Command {
	var o options
	var format string
	c := &cobra.Command{
		Use: "check PATH...", Short: "Verify files or folders", Args: needs(1, math.MaxInt),
		Long: "Verify the annotated methods in files or folders.\n\n" +
			"The exit status is 0 if all that is verified is proved, 1 if not, and 2 if the check could not\n" +
			"be made. With --strict, a caveat makes it 1 too.",
		RunE: func(c *cobra.Command, paths []string) error {
			out, err := newPrinter(format, c.OutOrStdout())
			if err != nil {
				return err
			}
			return o.withProver(func(prover *analysis.Prover) error { return o.check(c, prover, paths, out) })
		},
	}
	o.addCheckFlags(c)
	c.Flags().StringVar(&format, "format", "text", "text, json or sarif")
	choices(c, "format", "text", "json", "sarif")
	return c
}

// withProver runs a job on the disk as it is now.
func (o *options) withProver(job func(*analysis.Prover) error) error {
	if err := errors.Join(o.flags.Validate(), o.open()); err != nil {
		return err
	}
	if o.workspace.Freeze(); !o.noCache {
		o.solvers.Cache = analysis.DefaultCache()
	}
	prover, err := analysis.NewProver(o.solvers)
	if err != nil {
		return err
	}
	defer prover.Close()
	return job(prover)
}

func (o *options) check(c *cobra.Command, prover *analysis.Prover, paths []string, out printer) (err error) {
	files, faults := analysis.JavaFiles(paths)
	if files, err = o.withoutExcluded(files, paths); err != nil {
		return err
	}
	if len(files)+len(faults) == 0 {
		c.PrintErrln("loopscope: there is no Java file to check")
	}
	var notes classNotes
	defer notes.advise(c)
	proved, done, progress := true, 0, newProgressLine(c.ErrOrStderr())
	for pending := range o.checkAll(c.Context(), prover, files) {
		result := await(progress, pending, func() string { return fmt.Sprintf("%d/%d  %s", done+1, len(files), filepath.Base(files[done])) })
		done++
		if c.Context().Err() != nil {
			return c.Context().Err()
		}
		if result.err != nil {
			faults = append(faults, result.err)
			continue
		}
		out.file(result)
		notes.add(result.report)
		proved = proved && result.passes()
	}
	if err := errors.Join(errors.Join(faults...), errors.Join(notes.faults...), out.finish()); err != nil || proved {
		return err
	}
	return errNotProved
}

// withoutExcluded drops the files that their projects exclude, unless they were named.
func (o *options) withoutExcluded(files, named []string) (kept []string, err error) {
	for _, path := range files {
		project, absolute, err := o.projectOf(path)
		if err != nil {
			return nil, err
		}
		if !project.Excludes(absolute) || slices.Contains(named, path) {
			kept = append(kept, path)
		}
	}
	return kept, nil
}

// checkAll checks a few files at a time, and gives their outcomes in order.
func (o *options) checkAll(ctx context.Context, prover *analysis.Prover, files []string) <-chan chan checked {
	const ahead = 64 // so that one slow file does not leave the other cores idle
	results, running := make(chan chan checked, ahead), make(chan struct{}, runtime.GOMAXPROCS(0)+1)
	go func() {
		defer close(results)
		for _, path := range files {
			result := make(chan checked, 1)
			results <- result
			running <- struct{}{}
			go func() {
				result <- o.checkFile(ctx, prover, path)
				<-running
			}()
		}
	}()
	return results
}

func (o *options) checkFile(ctx context.Context, prover *analysis.Prover, path string) checked {
	settings, err := o.settings(path)
	if err != nil {
		return checked{err: err}
	}
	file, err := o.workspace.Load(path)
	if err != nil {
		return checked{err: err}
	}
	report, err := prover.Check(ctx, file, analysis.CheckOptions{Settings: settings})
	return checked{path, report, settings.Strict, err}
}
