package ast

// Contract specifies a statement. It belongs to a bare block around that, whose Clauses are those of all its cases,
// and whose declarations stay in scope after it.
type Contract struct {
	Span, WordSpan Span // WordSpan is its first word
	Cases          []*Case
	Refining       bool  // it has OpenJML's keyword
	OfLoop         bool  // it is a loop_contract
	Block          *Stmt // the bare one
	Loop           *Stmt // of a loop_contract
}

// HasLoopContract reports whether a statement is a loop with a loop_contract.
func (s *Stmt) HasLoopContract() bool { return s.Contract != nil && s.Contract.Loop == s }

// OldIsStart reports whether \old means the statement's start, as in OpenJML, and not the method's, as in KeY.
func (c *Contract) OldIsStart(key bool) bool { return c.Refining || !key && !c.OfLoop }

// LeadingLoop takes apart a loop, or a block that starts with one and may have labels. The loop is nil for any other.
func LeadingLoop(s *Stmt) (labels []string, loop *Stmt, rest []*Stmt) {
	if s.Kind == Labeled {
		labels, s = s.Labels, s.Body
	}
	switch {
	case s.Kind == Loop:
		return labels, s, nil
	case s.Kind == Block && s.Contract == nil && len(s.List) > 0 && s.List[0].Kind == Loop:
		return labels, s.List[0], s.List[1:]
	}
	return nil, nil, nil
}
