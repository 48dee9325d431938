package translate

import (
	"slices"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/index"
	"loopscope/analysis/internal/types"
	"loopscope/rules"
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
	// NeverShrinks says that it is no invariant, and has no clause: the array in its one field is only ever replaced
	// by one that is at least as long.
	NeverShrinks bool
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
		if fact.NeverShrinks {
			continue
		}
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
	return t.useFact(c.Scope.Class, t.Kept.Facts[i])
}

func (t *translator) useFact(class *types.Class, fact *ClassFact) *term.Term {
	if t.Kept.OnTrial {
		return fact.Switch
	}
	t.noteClassFact(class, fact.Text)
	logic{t}.Caveat(fact.Caveats...)
	return term.True
}

// isNoShorter says that a field's new array may follow its old one.
func (t *translator) isNoShorter(old, now *term.Term) *term.Term {
	return term.Implies(notNull(old), term.And(notNull(now), term.Le(t.lengthOf(old), t.lengthOf(now))))
}

// oweLength has each write on trial show that its field's array does not shrink.
func (t *translator) oweLength(p place, v value) {
	for _, fact := range t.Kept.Facts {
		isMeant := fact.NeverShrinks && fact.Class == p.field.Class.Decl && fact.Fields[0] == p.field.Decl.Name
		if isMeant && t.Kept.OnTrial {
			holds := t.isNoShorter(t.read(t.Field(p.field), p.object.Term), v.Term)
			site := t.siteOf(rules.ClassInvariant, p.span, "")
			t.emit(&rules.Check{Site: site, Goal: term.Implies(fact.Switch, holds)})
		}
	}
}

// keepLengths comes before a step. If that runs unknown code, it gives what still holds of the receiver's arrays.
func (t *translator) keepLengths(step rules.Statement) (after []func() *term.Term) {
	havoc, isHavoc := step.(*rules.Havoc)
	if !isHavoc || t.spec != nil || len(t.result.Inputs) == 0 || t.result.Inputs[0].Name != "this" {
		return nil
	}
	for _, fact := range t.Kept.Facts {
		if !fact.NeverShrinks || fact.Class != t.root.Class.Decl {
			continue
		}
		f, receiver := t.root.Class.Field(fact.Fields[0], false), t.result.Inputs[0].Term
		isWritten := func(l rules.Location) bool { return l.Heap == t.Field(f) }
		if t.Mentions(f) && (havoc.Frame.IsOpenEnded() || slices.ContainsFunc(havoc.Frame.Locations, isWritten)) {
			old := t.temporary("earlier "+f.Decl.Name, f.Type())
			t.emit(&rules.Assign{Variable: old, Value: t.read(t.Field(f), receiver)})
			after = append(after, func() *term.Term {
				return term.Implies(t.useFact(f.Class, fact), t.isNoShorter(old, t.read(t.Field(f), receiver)))
			})
		}
	}
	return after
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
