package smt

import "loopscope/rules/term"

// isValue reports whether a term is one that package values describes.
func isValue(t *term.Term) bool {
	return t.Op == term.OpSequence || t.Op == term.OpApply && t.Decl.Builtin != nil
}

// stateLaws asserts the laws of the built-in functions that have been written, and reports whether there were any.
func (e *encoder) stateLaws() bool {
	laws := e.theory.Laws()
	for _, law := range laws {
		if free := law.Holds.Free(); len(free) == 0 {
			e.lemma(law.Holds)
		} else {
			text := e.quantified("forall", free, law.Holds, law.Triggers)
			e.out.WriteString("(assert " + text + ")\n")
		}
	}
	return len(laws) > 0
}
