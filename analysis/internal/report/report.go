// Package report holds the results of verification, which package analysis exports.
package report

import (
	"loopscope/analysis/internal/ast"
	"loopscope/rules"
)

// Status is the verdict on an obligation or a method.
type Status string

// An obligation is Proved, Refuted, Unproved, Unknown or Unsupported.
// A method is Proved, Failed, Unknown, Unsupported, Skipped or, in a partial report, Pending.
const (
	Proved      Status = "proved"
	Refuted     Status = "refuted"
	Unproved    Status = "unproved"
	Unknown     Status = "unknown"
	Unsupported Status = "unsupported"
	Failed      Status = "failed"
	Skipped     Status = "skipped"
	Pending     Status = "pending"
)

// Problem is an error or a warning. If Fix has a title, it mends the problem.
type Problem struct {
	Span    ast.Span
	Code    string // "syntax" or "annotation" for an error; a warning has a code of its own
	Message string
	Fix     ast.Fix
	// Quiet marks a Java error in code without annotations, which an editor leaves to its Java server.
	Quiet bool
}

// Note is a place that helps to explain an obligation.
type Note struct {
	Span    ast.Span
	Message string
}

// Value is a named value, written as Java.
type Value struct{ Name, Text string }

// Table is the variables of a loop at each iteration. The first column is the iteration.
type Table struct {
	Header []string
	Rows   [][]string
}

// Obligation is the verdict on one conjunct, expression, write or call.
type Obligation struct {
	Kind    string // as in rules.Kind, or "unsupported"
	Span    ast.Span
	Text    string // the conjunct or expression, on one line
	Status  Status
	Message string   // one line; it quotes Text
	Details []string // why it fails, a sentence each
	Related []Note
	Inputs  []Value // of a real run that violates it
	State   []Value // the values where it fails
	Table   *Table
	Echo    bool // another obligation with the same cause speaks for it, so it needs no diagnostic
}

// Loop is how a loop was treated.
type Loop struct {
	Span        ast.Span
	Rule        string   // the rule that was applied; empty if the proof has not come to the loop
	Obligations []int    // indexes of the method's obligations that arose in the loop
	Frame       []string // what the loop changes, worked out
	Inferred    []string // the clauses that the proof of a plain method has given it

	Termination Termination // empty until the method's verdict is final
	Variant     string      // by which it ends, if there is one
	Reason      string      // why it ends, or when it never does: a phrase that can follow "it ends" or "it never ends"
	Awaited     []string    // the methods that a loop which ends calls, and that are not shown to return
}

// Termination is the answer to whether a loop ends.
type Termination string

// A loop Ends in all runs that meet the method's precondition, or Never does in some, or neither is shown.
const (
	Ends     Termination = "ends"
	Never    Termination = "never"
	NotShown Termination = "not-shown"
)

// Method is the verdict on a method, a constructor or a static initialiser.
type Method struct {
	Class, Name    string
	Span, NameSpan ast.Span
	Status         Status
	Obligations    []Obligation // in source order
	Loops          []Loop
	Errors         []Problem
	Warnings       []Problem
	Caveats        []string // what a proof rests on, such as an assume or unbounded integers
	Key            string   // by which a Callee names it; empty if it is not verified
	Callees        []Callee // the verified methods whose contracts the proof uses
	Notes          []string // the premises that the proof does without, since they cannot be read
	// OthersErrors are the errors in class clauses that its proof has come upon. They are not the method's.
	OthersErrors []Problem
	// Plain says that the method has no annotations, and was verified on request: docs/plain-java.md.
	Plain bool
	// Inferred are the edits that write the clauses of a plain method's proof into its file.
	Inferred []ast.Fix
	// ClassFacts are what plain classes were shown to keep true of their fields, and the proof assumes.
	ClassFacts []string
	// Requires is the precondition that a plain method lacks, or nil.
	Requires *Precondition
	// Refining says that the failures are known, but their explanations may still change.
	Refining bool
	// Tentative says that a solver ran out of time on a failure, so that another try may end otherwise.
	Tentative bool
}

// Callee names a verified method. It has no offsets, so it outlasts edits to bodies.
type Callee struct {
	Path string
	Key  string // alike methods in the code of one member share it
	Name string // with its class
}

// HasCaveats reports whether the method is proved, but only if its caveats are true.
func (m *Method) HasCaveats() bool { return m.Status == Proved && len(m.Caveats) > 0 }

// KindUnsupported is the kind of the obligation that names a construct that is not modelled.
const KindUnsupported rules.Kind = "unsupported"

// The kinds of Node.
const (
	RuleNode       = "rule"
	PremiseNode    = "premise"
	ObligationNode = "obligation"
)

// Node is a node of a proof tree.
type Node struct {
	Kind      string   `json:"kind"`
	Title     string   `json:"title"`
	Statement string   `json:"statement,omitempty"` // that a rule works on; its first line
	Open      bool     `json:"open"`                // an obligation at or below it is not proved
	Status    Status   `json:"status,omitempty"`    // of an obligation
	Span      ast.Span `json:"-"`                   // of an obligation
	Before    string   `json:"before,omitempty"`    // the sequent
	After     []string `json:"after,omitempty"`     // those in which the proof goes on after a rule
	Children  []*Node  `json:"children,omitempty"`
}

// Label is the node in one line.
func (n *Node) Label() string {
	label := "✓ " + n.Title
	if n.Open {
		label = "✗ " + n.Title
	}
	switch {
	case n.Statement != "":
		return label + " ▸ " + n.Statement
	case n.Kind == ObligationNode && n.Open:
		return label + " (" + string(n.Status) + ")"
	}
	return label
}
