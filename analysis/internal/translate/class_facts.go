package translate

import (
	"slices"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/index"
	"loopscope/analysis/internal/types"
	"loopscope/rules/term"
)

// What a plain class keeps true is laid over it as invariants, so the theory of objects says where each may be assumed
// and where it is owed. On trial they are owed. Once every writer has been shown to keep them, they are only assumed.

// ClassFact is an invariant of a plain class of the home file. It is syntax, so any typed program can use it.
type ClassFact struct {
	Class  *ast.Class
	Clause *ast.Clause
	Source *ast.File // the home file, but with the clause as its text
	Text   string
	// Qualified is the text with the owner before each field, for places where a local may hide one.
	Qualified string
	Fields    []string
	Caveats   []string
	// Switch, on trial, is the condition on which the fact is assumed and owed.
	Switch *term.Term
}

// ClassFacts are those that one translation lays over the classes.
type ClassFacts struct {
	Facts   []*ClassFact
	OnTrial bool
}

// layOver gives the classes their facts, until the returned function is called.
func (c ClassFacts) layOver(program *index.Program) (lift func()) {
	kept := map[*types.Class][]types.ClassClause{}
	for _, fact := range c.Facts {
		class := program.ClassOf(program.Home(), fact.Class)
		scope := types.Scope{Class: class, File: fact.Source}
		kept[class] = append(kept[class], types.ClassClause{Clause: fact.Clause, Scope: scope})
	}
	outer := program.Kept
	program.Kept = kept
	return func() { program.Kept = outer }
}

// useClassFact is the condition on which a class's clause applies, and notes a proof's use of an inferred one.
func (t *translator) useClassFact(c types.ClassClause) *term.Term {
	i := slices.IndexFunc(t.Kept.Facts, func(fact *ClassFact) bool { return fact.Clause == c.Clause })
	if i < 0 {
		return term.True
	}
	if t.Kept.OnTrial {
		return t.Kept.Facts[i].Switch
	}
	t.noteClassFact(c.Scope.Class, t.Kept.Facts[i].Text)
	logic{t}.Caveat(t.Kept.Facts[i].Caveats...)
	return term.True
}

func (t *translator) noteClassFact(class *types.Class, fact string) {
	addOnce(&t.result.ClassFacts, class.ShortName()+": "+fact)
}

// getsObject reports whether the root's proof may take a parameter not to be null. No proof makes a plain method's
// callers see to that, so a fact that all proofs will assume can rest on it only where their code shows it.
func (t *translator) getsObject(i int) bool {
	if t.Kept.OnTrial && t.root.IsPlain() {
		return t.theory.IsOnlyGivenObjects(t.root, i)
	}
	return t.root.ParamIsNonNull(i)
}

// mayBreakClassFacts reports whether a method was shown to keep the facts only as a part of its callers.
func (t *translator) mayBreakClassFacts(m *types.Method) bool {
	return len(t.Kept.Facts) > 0 && m.Has("private") && m.Class.File == t.program.Home() && t.summary(m).Writes
}
