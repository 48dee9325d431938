package analysis

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/prove"
	"loopscope/analysis/internal/witness"
)

// Test is a Java class that makes a failing call.
type Test struct {
	FileName, Source string
}

// TestOptions choose a refuted obligation, and the form of its test.
type TestOptions struct {
	Settings
	Method  int    // an offset in the method
	Span    Span   // where the obligation starts; if none does, the method's first is taken
	Message string // the obligation's, to tell apart several in one place; it may be empty
	Main    bool   // write a main method, not a JUnit 5 test
}

// fit is greater for a failure that is more surely the one that is meant.
func (o TestOptions) fit(f *prove.Failure) (fit int) {
	for _, matches := range []bool{ast.Touches(o.Span, f.Site.Span.Start), o.Span == f.Site.Span, o.Message == f.Complaint()} {
		if matches {
			fit++
		}
	}
	return fit
}

// Test writes a real run that violates an obligation as Java. It does not run it.
func (p *Prover) Test(ctx context.Context, f *File, o TestOptions) (test Test, err error) {
	defer recoverAs(&err)
	task, _, err := p.rerun(ctx, f, o.Method, o.Settings, false)
	if err != nil {
		return test, err
	}
	var chosen *prove.Failure
	for _, failure := range slices.Concat(task.Failed, task.Endless) {
		if failure.Run != nil && (chosen == nil || o.fit(failure) > o.fit(chosen)) {
			chosen = failure
		}
	}
	if chosen == nil {
		return test, errors.New("no real run is known that violates an obligation of this method")
	}
	complaint := fmt.Sprintf("%s:%d: %s", filepath.Base(f.path), f.lines().Of(chosen.Site.Span.Start), chosen.Complaint())
	class, source, err := witness.Write(chosen.Run, complaint, !o.Main)
	return Test{class + ".java", source}, err
}
