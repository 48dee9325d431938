// Package analysis goes from Java source with JML annotations to loops, obligations and verdicts.
//
// A Workspace holds Files. A Prover checks a File and gives a Report; a File's
// Loops show the rules at work, and need no solver. Offsets and spans are bytes of File.Text.
package analysis

import (
	"fmt"
	"slices"
	"time"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/prove"
	"loopscope/analysis/internal/report"
	"loopscope/analysis/internal/translate"
	"loopscope/analysis/internal/types"
	"loopscope/rules"
)

type (
	// Span is a range of bytes.
	Span = rules.Span
	// Status is the verdict on an obligation or a method.
	Status = report.Status
	// Problem is an error or a warning.
	Problem = report.Problem
	// Fix is an edit with a title.
	Fix = ast.Fix
	// Note is a place that helps to explain an obligation.
	Note = report.Note
	// Value is a named value, written as Java.
	Value = report.Value
	// Table is a loop's variables at each iteration.
	Table = report.Table
	// Obligation is the verdict on one conjunct, expression, write or call.
	Obligation = report.Obligation
	// LoopReport is how a loop was treated.
	LoopReport = report.Loop
	// Termination is the answer to whether a loop ends.
	Termination = report.Termination
	// Method is the verdict on a method.
	Method = report.Method
	// Precondition is what a plain method needs of its callers, though it does not say so.
	Precondition = report.Precondition
	// Caller says how a method keeps to a Precondition.
	Caller = report.Caller
	// Callee names a verified method whose contract a proof uses.
	Callee = report.Callee
)

// The statuses.
const (
	Proved      = report.Proved
	Refuted     = report.Refuted
	Unproved    = report.Unproved
	Unknown     = report.Unknown
	Unsupported = report.Unsupported
	Failed      = report.Failed
	Skipped     = report.Skipped
	Pending     = report.Pending
)

// The answers to whether a loop ends.
const (
	Ends     = report.Ends
	Never    = report.Never
	NotShown = report.NotShown
)

// Settings steer verification.
type Settings struct {
	Int         string        // "checked", "java" or "math"; if empty, the dialect's
	Unwind      int           // iterations
	Timeout     time.Duration // per obligation
	All         bool          // verify methods without annotations too
	Asked       []MethodName  // verify these too, as All would
	Strict      bool          // a caveat counts against a file; no verdict depends on it
	SourceRoots []string      // absolute; .jml contracts are found there too
	ClassPath   []string      // absolute: jars, folders of class files, and folder/* for the jars in a folder
	JDK         string        // its home, or NoJDK; if empty, JAVA_HOME or else that of the java on PATH

	Dialect           string // "openjml", which empty means too, or "key"
	NullableByDefault bool   // references may be null unless they are declared non_null
}

// MaxUnwind limits Settings.Unwind, and how often a preview unwinds.
const MaxUnwind = 1000

// DefaultSettings are the settings when nothing is said.
func DefaultSettings() Settings {
	s := DialectDefaults()
	s.Int = string(s.arithmetic())
	return s
}

// DialectDefaults is DefaultSettings with the integer mode left to whichever dialect is set later.
func DialectDefaults() Settings {
	return Settings{Dialect: "openjml", Unwind: 8, Timeout: 10 * time.Second}
}

// Validate says what is wrong with the settings.
func (s Settings) Validate() error {
	switch {
	case !slices.Contains([]string{"", "checked", "java", "math"}, s.Int):
		return fmt.Errorf("the integer mode must be checked, java or math, not %q", s.Int)
	case !slices.Contains([]string{"", "openjml", "key"}, s.Dialect):
		return fmt.Errorf("the dialect must be openjml or key, not %q", s.Dialect)
	case s.Unwind < 0 || s.Unwind > MaxUnwind:
		return fmt.Errorf("the unwinding depth must be from 0 to %d, not %d", MaxUnwind, s.Unwind)
	case s.Timeout <= 0 || s.Timeout > 24*time.Hour:
		return fmt.Errorf("the timeout must be positive and at most a day, not %v", s.Timeout)
	}
	return validateJDK(s.JDK)
}

func (s Settings) language() types.Language {
	return types.Language{KeY: s.Dialect == "key", NullableByDefault: s.NullableByDefault}
}

func (s Settings) arithmetic() translate.Arithmetic {
	switch {
	case s.Int != "":
		return translate.Arithmetic(s.Int)
	case s.language().KeY:
		return "math"
	}
	return "checked"
}

func (s Settings) forProof() prove.Settings {
	return prove.Settings{Arithmetic: s.arithmetic(), Unwind: s.Unwind, Timeout: s.Timeout}
}

// Report is the verdicts on a file. It must not be changed.
type Report struct {
	File     *File
	Errors   []Problem // the methods' included, in source order
	Warnings []Problem
	Methods  []*Method // in source order
	Uses     []string  // other files that the verdicts depend on, which need not exist, and folders that were searched
	searches []search

	// A partial report has neither of these.
	ClassFiles ClassFiles
	Advice     []string // how to supply the names that were not found; the same for many files
}

// Proved reports whether the file has no errors, and all that is verified in it is proved.
func (r *Report) Proved() bool {
	return len(r.Errors) == 0 && !slices.ContainsFunc(r.Methods, func(m *Method) bool { return m.Status != Proved && m.Status != Skipped })
}

// HasCaveats reports whether some proof in the file has a caveat.
func (r *Report) HasCaveats() bool { return slices.ContainsFunc(r.Methods, (*Method).HasCaveats) }
