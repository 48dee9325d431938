package runtimecheck

import (
	"context"
	"fmt"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"loopscope/analysis/internal/ast"
)

// Program is code to run with its annotations checked.
type Program struct {
	Files   []*ast.File // Java and .jml
	Drivers []Driver
	// MustNotWrap tells the arithmetic to watch for overflow, if any. What it picks is no longer a constant to javac.
	MustNotWrap func(Place) bool
}

// Driver is a class with a main method. It is not watched, so it stands for code that is not verified.
type Driver struct {
	Class, Source string
	Assertions    bool // as with java -ea
}

// Place is a part of a file. The zero value is no place.
type Place struct {
	Path string
	Span ast.Span
}

// Overlaps reports whether two places share some text.
func (p Place) Overlaps(other Place) bool {
	return p.Path == other.Path && p.Span.Start < other.Span.End && other.Span.Start < p.Span.End
}

// The kinds of event, beside those of obligations. None is a watched method's fault.
const (
	BrokenInReach   = "broken-in-reach"  // a driver's call leads to an object that breaks its invariant
	Assumption      = "assumption"       // an assume is false
	ExceptionalCase = "exceptional-case" // the clause is false, so the call must throw
	Shared          = "shared"           // other code breaks an invariant through the field at Code
	Unset           = "unset"            // a call can reach an object under construction, with null in a non-null field
	InitialisedLate = "initialised-late" // watched code starts a class's initialiser
	Undecided       = "undecided"        // the interpreter cannot tell whether the clause holds
)

// Event is an annotation that does not hold in a run. Methods are known by the places of their names.
type Event struct {
	Kind    string // as of an obligation, or one of the above
	Message string
	Clause  Place // the false conjunct, the undefined part, the frame, or the name of what may not be null
	Code    Place // the write or the operation, if it is about one
	Lines   []int // of the watched code on the stack, innermost first
	Method  Place // that was running, or was being called
	Culprit Place // that owes the clause: for a precondition, the caller; no place for a driver
}

// Run is what one driver showed. It goes on after an event, but only for a bounded number of steps.
type Run struct {
	Events  []Event
	Entered []Place // the watched methods that ran
	Thrown  string  // the class of the exception that left main
	Lines   []int   // where that was in the watched code, innermost first
	Stopped bool    // by System.exit, or for want of steps
	Error   string  // why nothing ran, such as javac's complaint
}

// Verdict is what a run says of the claim that verified methods keep their annotations.
type Verdict uint8

// The verdicts.
const (
	Kept    Verdict = iota // no verified method broke anything
	Excused                // first, other code broke a verified method's precondition, or an assume was false
	Broken                 // a verified method broke a promise
)

// Judge gives the verdict, and the event that decides it.
func (r Run) Judge(isVerified func(method Place) bool) (Verdict, Event) {
	for _, e := range r.Events {
		switch {
		case e.Kind == Undecided || e.Kind == ExceptionalCase:
		case e.Kind == Assumption || e.Kind == BrokenInReach && isVerified(e.Method):
			return Excused, e
		case e.Kind == "precondition" && !isVerified(e.Method) && slices.Contains(r.Entered, e.Method):
			// Its callers were proved from its body, which asks nothing of them.
		case e.Culprit != Place{} && isVerified(e.Culprit):
			return Broken, e
		case e.Kind == "precondition" && isVerified(e.Method):
			return Excused, e
		}
	}
	return Kept, Event{}
}

// Watch compiles each program alone, and gives a run for each of its drivers. Each run loads the classes afresh.
func Watch(ctx context.Context, programs []Program) ([][]Run, error) {
	library, expected := Library(), 0
	parts := []string{each("library", library, declarations)}
	for _, p := range programs {
		tree, err := p.tree(library)
		if err != nil {
			return nil, err
		}
		parts, expected = append(parts, tree), expected+len(p.Drivers)
	}
	all, err := interpret[Run](ctx, "Programs", node("programs", parts...))
	if err != nil {
		return nil, err
	} else if len(all) != expected {
		return nil, fmt.Errorf("%d runs of %d drivers", len(all), expected)
	}
	runs := make([][]Run, len(programs))
	for i, p := range programs {
		runs[i], all = all[:len(p.Drivers)], all[len(p.Drivers):]
	}
	return runs, nil
}

var exit = regexp.MustCompile(`\b(java\.lang\.)?System\.exit\(`)

// withoutExit makes System.exit end a run, and not the JVM that all runs share.
func withoutExit(text string) string { return exit.ReplaceAllString(text, "runtimecheck.Hook.exit(") }

func (p Program) tree(library []*ast.File) (string, error) {
	var parts []string
	hooks := newHooks(p, library)
	for _, file := range p.Files {
		if parts = append(parts, declarations(file)); !isJava(file) {
			continue
		}
		text, err := hooks.addTo(file)
		if err != nil {
			return "", fmt.Errorf("%s: %w", filepath.Base(file.Path), err)
		}
		parts = append(parts, source(file.Path, withoutExit(text)))
	}
	for _, d := range p.Drivers {
		name := d.Class[strings.LastIndex(d.Class, ".")+1:] + ".java"
		driver := source(name, withoutExit(d.Source))
		parts = append(parts, node("driver", word(d.Class), driver, flag("assertions", d.Assertions)))
	}
	return node("program", append(parts, node("sites", hooks.sites...))...), nil
}
