// Package objects is the theory of objects: what a method may assume of the objects that it meets, and what it owes
// them. docs/objects.md states the theorem, and numbers the rules to which the comments here refer.
//
// A Theory answers from the whole program: which invariants a method relies on, what they read, who owns it, and
// what no proof covers. A Ledger applies the rules along one method's code.
package objects

import (
	"slices"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/index"
	"loopscope/analysis/internal/types"
)

// Theory is the rules for one program. It is not safe for concurrent use.
type Theory struct {
	*index.Program
	// OnTrial says that the inferred invariants are owed. Otherwise all code has been shown to keep them.
	OnTrial bool

	footprints map[Subject]*Footprint
	reliances  map[*types.Method]*Reliance
	handles    map[*types.Method][]Subject
	clauses    map[Subject][]types.ClassClause
	grants     map[grant]bool
	owned      map[*types.Field]*ownership
	starts     map[*types.Method][]*types.Class
	caveats    map[any][]string
	alwaysSet  map[*types.Field]bool
}

// New has worked out nothing yet.
func New(program *index.Program) *Theory {
	return &Theory{
		Program: program, footprints: map[Subject]*Footprint{}, reliances: map[*types.Method]*Reliance{},
		owned: map[*types.Field]*ownership{}, starts: map[*types.Method][]*types.Class{},
		alwaysSet: map[*types.Field]bool{},
		caveats:   map[any][]string{}, handles: map[*types.Method][]Subject{},
		clauses: map[Subject][]types.ClassClause{}, grants: map[grant]bool{},
	}
}

// IsVerified reports whether a method's code is proved: on its own, or wherever it runs. A plain method's proof
// does not count, since it is only of its safety.
func (t *Theory) IsVerified(m *types.Method) bool {
	if m.Kind == ast.Initializer && m.IsStatic() {
		m = Initializer(m.Class)
	}
	return m.HasBody() && !m.Has("skipesc", "skip_esc") && (m.IsSpecified() || t.owes(m))
}

// keepsInvariants reports whether a method is shown to keep the invariants that it may break. If those are inferred,
// that is all that is known of it: it has no contract on which a caller could rely.
func (t *Theory) keepsInvariants(m *types.Method) bool {
	if t.IsVerified(m) {
		return true
	}
	fields, helpers := t.debts(m, Subject.isInferred)
	return len(fields)+len(helpers) > 0
}

// HasVerdict reports whether a method is proved on its own.
func (t *Theory) HasVerdict(m *types.Method) bool { return t.IsVerified(m) && !t.IsOnlyInlined(m) }

// IsOnlyInlined reports whether a private method runs only as a part of the proofs of its callers (rule 8).
func (t *Theory) IsOnlyInlined(m *types.Method) bool {
	isPlain := m.Kind == ast.Ordinary && m.Has("private") && !m.Annotated && !m.HasContract() && !m.IsPure()
	if !isPlain || !t.IsVerified(m) {
		return false
	}
	if uses := t.Uses(m); uses.Faulty || len(uses.Declares) > 0 || t.Summary(m).Recursive {
		return false
	}
	callers := t.PrivateCallers(m)
	return len(callers) > 0 && !slices.ContainsFunc(callers, func(caller *types.Method) bool {
		return caller.Class.IsFunction() || caller.Has("model") || !t.IsVerified(caller) || t.Uses(caller).Faulty
	})
}

// lentTo lists the subjects that a helper may leave broken.
func (t *Theory) lentTo(helper *types.Method) []Subject {
	subjects := Of(helper.Class, true)
	for _, of := range append(slices.Clone(helper.ParamTypes()), helper.Class.This()) {
		add(&subjects, t.AtStake(of)...)
	}
	return subjects
}

// leavesOpen reports whether a callee may leave its caller an object to restore (rule 8).
func (t *Theory) leavesOpen(call index.Call, counts func(Subject) bool) bool {
	switch callee, receiver := call.Method, call.Expr.X; {
	case callee.Implicit || callee.IsPure() && !callee.IsConstructor():
		return false
	case IsHelper(callee):
		return slices.ContainsFunc(t.Targets(call), func(m *types.Method) bool {
			return slices.ContainsFunc(t.lentTo(m), counts)
		})
	case receiver == nil || receiver.Kind != ast.Super || t.Info.Of(receiver).Instance == nil:
		return false
	default:
		isUnanswered := func(s Subject) bool { return counts(s) && !t.Answers(callee, s) }
		return slices.ContainsFunc(t.AtStake(t.Info.Of(receiver).Instance.This()), isUnanswered)
	}
}

func (t *Theory) owes(m *types.Method) bool {
	fields, helpers := t.Debts(m)
	return len(fields)+len(helpers) > 0 || t.isConstrained(m) || t.makesBoundFunction(m) || t.startsWithPrecondition(m)
}

// makesBoundFunction reports whether a method makes a function with invariants, which no constructor establishes.
func (t *Theory) makesBoundFunction(m *types.Method) bool {
	return t.HasInvariants() && slices.ContainsFunc(t.Uses(m).Declares, func(class *types.Class) bool {
		return class.IsFunction() && len(Of(class, false)) > 0
	})
}

// startsWithPrecondition reports whether a static initialiser calls a method of the program that has a precondition,
// and throws nothing on purpose. A proof of it then spares the class's users a caveat.
func (t *Theory) startsWithPrecondition(m *types.Method) bool {
	asks := func(call index.Call) bool { return !call.Method.Class.IsLibrary() && hasPrecondition(call.Method) }
	return m.Kind == ast.Initializer && m.IsStatic() && t.HasPreconditions() &&
		slices.ContainsFunc(t.Uses(m).Calls, asks) && !t.Summary(m).Throws
}

// Debts lists the fields that a method assigns and a written invariant reads of their own object or class, and the
// helpers that it may have do so (rule 3).
func (t *Theory) Debts(m *types.Method) (fields []*types.Field, helpers []*types.Method) {
	return t.debts(m, func(s Subject) bool { return !s.isInferred() })
}

func (t *Theory) debts(m *types.Method, counts func(Subject) bool) (fields []*types.Field, helpers []*types.Method) {
	if m.Implicit && m.Kind != ast.Initializer || !t.HasInvariants() {
		return nil, nil
	}
	for _, call := range t.Uses(m).Calls {
		if t.leavesOpen(call, counts) {
			add(&helpers, call.Method)
		}
	}
	isRead := func(w index.Write) bool {
		switch f := w.Field; {
		case f == nil || f.Class.IsLibrary() || isFirstValue(m, w):
			return false
		case f.IsStatic():
			return slices.ContainsFunc(t.Readers(f), counts)
		default:
			return slices.ContainsFunc(t.AtStake(f.Class.Raw()), func(s Subject) bool {
				return counts(s) && t.Footprint(s).readsOwn(s, f)
			})
		}
	}
	for _, w := range t.Uses(m).Writes {
		if isRead(w) {
			add(&fields, w.Field)
		}
	}
	return fields, helpers
}

// isFirstValue reports whether a write is part of the construction of the field's own object or class.
func isFirstValue(m *types.Method, w index.Write) bool {
	return index.InitializesOwn(m, w) || m.Kind == ast.Initializer && m.Class == w.Field.Class && w.Field.IsStatic()
}

// IsHelper reports whether a method neither assumes nor restores the invariants of its receiver and its arguments.
// A record's accessor is one, unless it has a contract to meet.
func IsHelper(m *types.Method) bool {
	return m.Inherits("helper") && (!m.Implicit || len(m.Overridden()) == 0)
}

// IsPartOfCallers reports whether a method's code is proved anew in each caller, in whatever state that calls it.
func (t *Theory) IsPartOfCallers(m *types.Method) bool {
	return !t.keepsInvariants(m) || m.Implicit || m.Has("private") && !m.Annotated
}

// Initializer is the method that stands for a class's static initialisation, or nil if there is none.
func Initializer(class *types.Class) *types.Method {
	for _, m := range class.Methods("static") {
		if m.IsStatic() {
			return m
		}
	}
	return nil
}

// Name is how a message calls a method.
func Name(m *types.Method) string {
	switch class := m.Class; {
	case class.IsFunction():
		return "a lambda in " + class.TopLevel().ShortName()
	case m.Kind == ast.Initializer:
		return "the initialiser of " + class.ShortName()
	case m.IsConstructor():
		return "the constructor of " + class.ShortName()
	}
	return "`" + m.Class.ShortName() + "." + m.Name + "`"
}

// remedy says how to have a method verified.
func remedy(m *types.Method) string {
	switch {
	case m.Has("skipesc", "skip_esc"):
		return "; remove `skipesc` to have that verified"
	case !m.HasBody():
		return "; give it a body to have that verified"
	}
	return "; annotate it to have that verified"
}

func fieldName(f *types.Field) string { return "`" + f.Class.ShortName() + "." + f.Decl.Name + "`" }

func add[T comparable](list *[]T, elements ...T) {
	for _, element := range elements {
		if !slices.Contains(*list, element) {
			*list = append(*list, element)
		}
	}
}

// IsHelperToAll reports whether a method is a helper to those too who call it through a method that it overrides.
func IsHelperToAll(m *types.Method) bool {
	return IsHelper(m) && !slices.ContainsFunc(m.Overridden(), func(o *types.Method) bool { return !IsHelper(o) })
}
