package main

import (
	"slices"

	"github.com/spf13/cobra"

	"loopscope/analysis"
)

// classNotes is what the reports of one run say of their class files, each thing once.
type classNotes struct {
	advice []string
	faults []error
}

func (n *classNotes) add(r *analysis.Report) {
	for _, advice := range r.Advice {
		if !slices.Contains(n.advice, advice) {
			n.advice = append(n.advice, advice)
		}
	}
	for _, err := range r.ClassFiles.Errors() {
		if !slices.ContainsFunc(n.faults, func(known error) bool { return known.Error() == err.Error() }) {
			n.faults = append(n.faults, err)
		}
	}
}

func (n *classNotes) advise(c *cobra.Command) {
	for _, advice := range n.advice {
		c.PrintErrln("loopscope: note:", printable(advice))
	}
}
