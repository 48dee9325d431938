package objects

import (
	"slices"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/index"
	"loopscope/analysis/internal/types"
)

// Subject is the invariants that one class declares: for its instances, or for itself.
type Subject struct {
	Class  *types.Class
	Static bool
}

// Clauses lists the subject's invariants. The library's are facts of its model, which no code can break.
// In KeY's dialect the rules have no subjects: an invariant holds only where a contract says so.
func (s Subject) Clauses() (clauses []types.ClassClause) {
	if !s.exists() {
		return nil
	}
	clauses = s.inferred()
	for _, part := range s.Class.Parts {
		for _, clause := range part.Decl.Clauses {
			if s.has(clause) {
				clauses = append(clauses,
					types.ClassClause{Clause: clause, Scope: types.Scope{Class: s.Class, File: part.File}})
			}
		}
	}
	return clauses
}

// ClausesOf is a subject's Clauses, found once. They must not be changed.
func (t *Theory) ClausesOf(s Subject) []types.ClassClause {
	if t.clauses[s] == nil {
		t.clauses[s] = s.Clauses()
	}
	return t.clauses[s]
}

func (s Subject) has(clause *ast.Clause) bool {
	return clause.Keyword == "invariant" && clause.Modifiers.Has("static") == s.Static
}

// inferred lists what a plain class is taken to keep true. Such a class has no written invariant.
func (s Subject) inferred() []types.ClassClause {
	isOthers := func(c types.ClassClause) bool { return !s.has(c.Clause) }
	return slices.DeleteFunc(slices.Clone(s.Class.World().Kept[s.Class]), isOthers)
}

func (s Subject) isInferred() bool {
	return slices.ContainsFunc(s.Class.World().Kept[s.Class], func(c types.ClassClause) bool { return s.has(c.Clause) })
}

func (s Subject) exists() bool {
	if s.isInferred() {
		return true
	}
	hasAny := func(part types.Part) bool { return slices.ContainsFunc(part.Decl.Clauses, s.has) }
	return !s.Class.Language().KeY && !s.Class.IsLibrary() && slices.ContainsFunc(s.Class.Parts, hasAny)
}

// Of lists the subjects that every instance of a class has, those of supertypes first.
func Of(class *types.Class, static bool) (subjects []Subject) {
	for _, super := range slices.Backward(class.Ancestors()) {
		if s := (Subject{super, static}); s.exists() {
			subjects = append(subjects, s)
		}
	}
	return subjects
}

// Declared lists the subjects that every value of a type has.
func Declared(of *types.Type) (subjects []Subject) {
	for _, bound := range of.Bounds() {
		if bound.Kind == types.Object {
			add(&subjects, Of(bound.Class, false)...)
		}
	}
	return subjects
}

// Subclasses lists the subtypes of a class of the program. The library's have none that the theory follows.
func (t *Theory) Subclasses(class *types.Class) []*types.Class {
	if class == nil || class.IsLibrary() || class.IsFinal() {
		return nil
	}
	return t.Subtypes(class)
}

// Hidden lists the further subjects that a value of a type has if it is of a subclass (rule 1).
func (t *Theory) Hidden(of *types.Type) (subjects []Subject) {
	declared := Declared(of)
	for _, class := range t.Subclasses(of.Upper().Class) {
		add(&subjects, Of(class, false)...)
	}
	return slices.DeleteFunc(subjects, func(s Subject) bool { return slices.Contains(declared, s) })
}

// AtStake lists the subjects that code which sees a value by a type may break.
func (t *Theory) AtStake(of *types.Type) []Subject {
	isOutOfReach := func(s Subject) bool {
		footprint := t.Footprint(s)
		readsOthers := len(footprint.Through) > 0 || footprint.Unread
		return !readsOthers && !slices.ContainsFunc(footprint.Own, func(f *types.Field) bool {
			return types.IsSubtype(of, f.Class.Raw())
		})
	}
	return append(Declared(of), slices.DeleteFunc(t.Hidden(of), isOutOfReach)...)
}

// Heirs lists the subclasses on whose instances a call of a method runs just that method.
func (t *Theory) Heirs(m *types.Method) []*types.Class {
	if m.IsStatic() || m.IsConstructor() {
		return nil
	}
	return slices.DeleteFunc(slices.Clone(t.Subclasses(m.Class)), func(c *types.Class) bool {
		return c.Implementation(m) != m
	})
}

// Answers reports whether a method restores a subject of its receiver.
// A subclass that overrides it can reach it only through super, and then answers for itself. What is inferred is
// kept by each of its writers.
func (t *Theory) Answers(m *types.Method, s Subject) bool {
	if s.isInferred() {
		return true
	}
	return m.Class.Inherits(s.Class) || slices.ContainsFunc(t.Heirs(m), func(c *types.Class) bool {
		return c.Inherits(s.Class)
	})
}

// Readers lists the subjects that read a static field. They may do so in any file, through a method or by inheritance.
func (t *Theory) Readers(f *types.Field) (subjects []Subject) {
	if f.Class.IsLibrary() || f.Ordinal >= 0 || t.Info.FieldConstant(f) != nil {
		return nil
	}
	candidates := []*types.Class{f.Class}
	add(&candidates, t.Annotated("invariant")...)
	for _, class := range candidates {
		for _, s := range []Subject{{class, true}, {class, false}} {
			if s.exists() && t.Footprint(s).readsStatic(s, f) {
				subjects = append(subjects, s)
			}
		}
	}
	return subjects
}

// isConstrained reports whether a method may write, and is inherited by a class with a constraint.
func (t *Theory) isConstrained(m *types.Method) bool {
	constrains := func(c *types.Class) bool { return len(c.Clauses("constraint")) > 0 }
	if m.Implicit || m.Kind != ast.Ordinary || m.Has("private") {
		return false
	}
	return slices.ContainsFunc(t.Annotated("constraint"), constrains) &&
		slices.ContainsFunc(t.Heirs(m), constrains) && t.Summary(m).Writes
}

// AnswersForModel reports whether a method is verified against every representation that its receiver may give
// a model field.
func (t *Theory) AnswersForModel(m *types.Method, f *types.Field) bool {
	return !slices.ContainsFunc(t.Subclasses(m.Class), func(c *types.Class) bool {
		return c.Implementation(m) != m && len(t.Representation(c, f)) > 0
	})
}

// IsCalledAsSuper reports whether a method may run on an instance of a class that overrides it.
func (t *Theory) IsCalledAsSuper(m *types.Method) bool {
	callsIt := func(caller *types.Method) bool {
		return t.Uses(caller).Faulty || slices.ContainsFunc(t.Uses(caller).Calls, func(call index.Call) bool {
			return call.Method == m && call.Expr.X != nil && call.Expr.X.Kind == ast.Super
		})
	}
	// Code in a nested class or a lambda may say `super` too, and is not searched.
	hidesCode := func(caller *types.Method) bool { return len(t.Uses(caller).Declares) > 0 }
	return slices.ContainsFunc(t.Subclasses(m.Class), func(c *types.Class) bool {
		return len(c.Decl.Classes) > 0 || slices.ContainsFunc(c.AllMethods(), func(caller *types.Method) bool {
			return callsIt(caller) || hidesCode(caller)
		})
	})
}
