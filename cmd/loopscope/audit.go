package main

import (
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"slices"

	"github.com/spf13/cobra"

	"loopscope/analysis"
)

var auditFormats = map[string]func(io.Writer, auditView) error{"text": writeAuditText, "json": writeAuditJSON}

func auditCommand() *cobra.Command {
	var o options
	var format string
	c := &cobra.Command{
		Use: "audit PATH...", Short: "List what the proofs rest on", Args: needs(1, math.MaxInt),
		Long: "Verify files or folders, and list each caveat and each method that is not proved, with the proofs\n" +
			"that rest on it, directly or through their callees. Callees in other files are verified too.\n\n" +
			"The exit status is that of check, with those callees counted in.",
		RunE: func(c *cobra.Command, paths []string) error {
			write := auditFormats[format]
			if write == nil {
				return fmt.Errorf("the format must be text or json, not %q", format)
			}
			return o.withProver(func(prover *analysis.Prover) error {
				a := &auditor{options: &o, prover: prover, write: write, spelt: map[string]string{}}
				err := o.check(c, prover, paths, a)
				if err == nil && a.calleeFails {
					return errNotProved
				}
				return err
			})
		},
	}
	o.addCheckFlags(c)
	c.Flags().StringVar(&format, "format", "text", "text or json")
	choices(c, "format", "text", "json")
	return c
}

// auditor is a printer that waits for all reports.
type auditor struct {
	*options
	prover      *analysis.Prover
	write       func(io.Writer, auditView) error
	reports     []*analysis.Report
	spelt       map[string]string // the paths as the user gave them
	strict      bool              // some file is
	faults      []error           // in the files of callees
	calleeFails bool
}

func (a *auditor) file(c checked) {
	a.reports, a.spelt[c.report.File.Path()], a.strict = append(a.reports, c.report), c.path, a.strict || c.strict
}

func (a *auditor) finish() error {
	view := auditView{Audit: analysis.AuditOf(a.reports, a.checkCallees), path: a.path, files: len(a.reports)}
	if err := a.command.Context().Err(); err != nil {
		return err
	}
	for _, r := range a.reports {
		view.errors += len(r.Errors)
	}
	fails := func(g analysis.Ground) bool {
		return a.strict || g.Method != nil && g.Method.Status != analysis.Skipped
	}
	a.calleeFails = slices.ContainsFunc(slices.Concat(view.Caveats, view.Unproved), fails)
	return errors.Join(append(a.faults, a.write(a.command.OutOrStdout(), view))...)
}

// checkCallees verifies a file that was not asked for, unless its project excludes it.
func (a *auditor) checkCallees(path string) *analysis.Report {
	kept, err := a.withoutExcluded([]string{path}, nil)
	result := checked{err: err}
	if len(kept) > 0 {
		result = a.checkFile(a.command.Context(), a.prover, path)
	}
	a.faults = append(a.faults, result.err)
	return result.report
}

// path spells a file as the user did, or else from the working folder.
func (a *auditor) path(absolute string) string {
	if spelt, known := a.spelt[absolute]; known {
		return spelt
	}
	here, _ := os.Getwd() // without one, paths stay absolute
	if relative, err := filepath.Rel(here, absolute); err == nil && filepath.IsLocal(relative) {
		return relative
	}
	return absolute
}
