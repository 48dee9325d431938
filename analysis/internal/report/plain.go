package report

import (
	"slices"

	"loopscope/analysis/internal/ast"
)

// Precondition is what a plain method needs of its callers, though it does not say so. It is proved to suffice.
type Precondition struct {
	Clauses  []string
	Inferred []ast.Fix // the loop clauses of that proof
	Caveats  []string  // of that proof
	Callers  []Caller
	// IsMet says that the method is private, and that each call of it is proved to meet the clauses.
	IsMet bool
}

// Caller is a method that calls another. Its status is Proved if it meets that one's Precondition, Refuted if it breaks
// it on a real run, and else Unproved.
type Caller struct {
	Name, Path string
	Span       ast.Span // of the call
	Line       int
	Status     Status
	Message    string
}

// IsError reports whether an obligation of the method is to be shown as an error.
// In a plain method that takes a failing run, which its callers do not rule out.
func (m *Method) IsError(o Obligation) bool {
	if !m.Plain {
		return o.Status == Refuted || o.Status == Unproved
	}
	return o.Status == Refuted && (m.Requires == nil || !m.Requires.IsMet)
}

// Shown is the status that a person is shown: a plain method without an error has not failed.
func (m *Method) Shown() Status {
	if m.Plain && m.Status == Failed && !slices.ContainsFunc(m.Obligations, m.IsError) {
		return Unknown
	}
	return m.Status
}
