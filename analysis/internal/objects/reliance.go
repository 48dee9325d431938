package objects

import (
	"slices"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/index"
	"loopscope/analysis/internal/types"
)

// Reliance is what the proofs of a method, and of all that it may lead to, take for granted.
// A proof assumes a subject only if its method relies on it, so a caller need restore no other (rule 3).
type Reliance struct {
	Subjects []Subject
	Fields   []*types.Field // that are read
	Methods  []*types.Method
	All      bool // it may lead to code that is not known
}

// Has reports whether a subject is relied on.
func (r *Reliance) Has(s Subject) bool { return r.All || slices.Contains(r.Subjects, s) }

// Reads reports whether a field may be read.
func (r *Reliance) Reads(f *types.Field) bool { return r.All || slices.Contains(r.Fields, f) }

// mostMethods bounds the search. Beyond it, everything is relied on.
const mostMethods = 400

// Relies reports whether a method relies on a subject.
func (t *Theory) Relies(m *types.Method, s Subject) bool {
	return slices.Contains(t.handled(m), s) || t.RelianceOf(m).Has(s)
}

// RelianceOf follows a method through its calls, their overrides and the library's callbacks.
func (t *Theory) RelianceOf(m *types.Method) *Reliance {
	if t.reliances[m] == nil {
		t.reliances[m] = t.closed(&Reliance{Methods: []*types.Method{m}})
	}
	return t.reliances[m]
}

// RelyOnAll says that nothing is known of a method.
func (t *Theory) RelyOnAll(m *types.Method) { t.reliances[m] = &Reliance{All: true} }

// RelianceAt is that of a call, but for the targets that skip accepts. Skip may be nil.
func (t *Theory) RelianceAt(call index.Call, skip func(*types.Method) bool) *Reliance {
	r := &Reliance{}
	if t.follow(call, r); skip != nil {
		r.Methods = slices.DeleteFunc(r.Methods, skip)
	}
	if len(r.Methods) == 1 && !r.All {
		return t.RelianceOf(r.Methods[0])
	}
	return t.closed(r)
}

func (t *Theory) closed(r *Reliance) *Reliance {
	for m, s := 0, 0; (m < len(r.Methods) || s < len(r.Subjects)) && !r.All; {
		if s < len(r.Subjects) { // to read an invariant is to rely on what it calls and mentions
			footprint := t.Footprint(r.Subjects[s])
			add(&r.Methods, footprint.Methods...)
			for _, class := range footprint.Classes {
				add(&r.Subjects, Of(class, false)...)
			}
			s++
			continue
		}
		t.include(r.Methods[m], r)
		m++
		r.All = r.All || m > mostMethods
	}
	return r
}

func (t *Theory) include(m *types.Method, r *Reliance) {
	add(&r.Subjects, t.handled(m)...)
	r.All = r.All || t.Uses(m).Faulty
	for _, uses := range []*index.Uses{t.Uses(m), t.ContractUses(m)} {
		r.All = r.All || uses.AnyObject
		for _, l := range t.Expanded(uses.Reads) {
			if l.Field != nil {
				add(&r.Fields, l.Field)
			}
		}
		for _, call := range uses.Calls {
			t.follow(call, r)
		}
	}
}

func (t *Theory) follow(call index.Call, r *Reliance) {
	add(&r.Methods, call.Method)
	callbacks, anything := t.Callbacks(call)
	add(&r.Methods, slices.Concat(t.Targets(call), callbacks)...)
	r.Methods = slices.DeleteFunc(r.Methods, func(m *types.Method) bool { return m.Class.IsLibrary() })
	copies := call.Method.Name == "clone" && call.Method.Class.IsLibrary() // the copy must be born valid
	r.All = r.All || anything || copies || t.leavesProgram(call)
}

// leavesProgram reports whether a call runs an implementation that is not in the program, and may call back into it.
func (t *Theory) leavesProgram(call index.Call) bool {
	m := call.Method
	return !call.Annotation && !m.IsPure() && (t.MayLeave(call) || m.Has("native") && !m.Class.IsLibrary())
}

// handled lists the subjects of the objects that a method's own code and contract deal with.
func (t *Theory) handled(m *types.Method) []Subject {
	subjects, known := t.handles[m]
	if !known {
		subjects = slices.Clip(t.findHandled(m))
		t.handles[m] = subjects
	}
	return subjects
}

func (t *Theory) findHandled(m *types.Method) (subjects []Subject) {
	uses, contract := t.Uses(m), t.ContractUses(m)
	writes := !m.IsPure() || len(uses.Writes) > 0
	atStake := func(of *types.Type) []Subject {
		if writes {
			return t.AtStake(of)
		}
		return Declared(of)
	}
	if !IsHelper(m) {
		if m.Kind != ast.Initializer {
			add(&subjects, Of(m.Class, true)...)
		}
		if !m.IsStatic() && !m.IsConstructor() {
			add(&subjects, slices.DeleteFunc(atStake(m.Class.This()),
				func(s Subject) bool { return !t.Answers(m, s) })...)
		}
		if m.Class.IsInner() && (t.IsVerified(m) || m.IsPlain()) && t.UsesThis(m.Class) {
			for inner := m.Class; inner.IsInner(); inner = inner.Outer {
				add(&subjects, atStake(inner.Outer.This())...)
			}
		}
		for _, of := range m.ParamTypes() {
			add(&subjects, atStake(of)...)
		}
	}
	for _, class := range slices.Concat(uses.Types, contract.Types) {
		add(&subjects, atStake(class.Raw())...)
	}
	for _, l := range slices.Concat(uses.Reads, contract.Reads) {
		if l.Field != nil && l.Field.IsStatic() && !t.keepsOpen(m, l.Field.Class) {
			add(&subjects, Of(l.Field.Class, true)...)
		}
	}
	for _, write := range uses.Writes {
		if write.Field != nil && write.Field.IsStatic() && !t.keepsOpen(m, write.Field.Class) {
			add(&subjects, t.Readers(write.Field)...)
		}
	}
	return subjects
}

// keepsOpen reports whether a method works on a class's static state without its invariants.
func (t *Theory) keepsOpen(m *types.Method, class *types.Class) bool {
	return m.Class == class && (IsHelper(m) || m.Kind == ast.Initializer)
}

// Grants reports whether a method may assume one clause of a subject. A method that the subject's invariants
// call may assume only those that call no such method: the others get their meaning from it (rule 6).
func (t *Theory) Grants(m *types.Method, s Subject, c types.ClassClause) bool {
	if !slices.Contains(t.Footprint(s).Methods, m) {
		return true
	}
	key := grant{s, c.Clause}
	isGranted, known := t.grants[key]
	if !known {
		isGranted = !slices.ContainsFunc(t.UsesOf(true, c.Exprs...).Calls, func(call index.Call) bool {
			return t.RelianceAt(call, nil).Has(s)
		})
		t.grants[key] = isGranted
	}
	return isGranted
}

type grant struct {
	Subject
	clause *ast.Clause
}

// TakesUnfinished reports whether a method is proved without the non-null fields of its receiver, because a
// constructor may run it early: a helper, or an override that a superclass's constructor calls (rule 4).
func (t *Theory) TakesUnfinished(m *types.Method) bool {
	if m.IsStatic() || m.IsConstructor() || !IsHelper(m) && len(m.Overridden()) == 0 {
		return false
	}
	var run []*types.Method
	for _, class := range m.Class.Ancestors() {
		if !class.IsLibrary() && (class != m.Class || IsHelper(m)) {
			run = append(run, class.Methods("new")...)
		}
	}
	for i := 0; i < len(run); i++ {
		for _, call := range t.Uses(run[i]).Calls {
			if call.Expr.IsOwnCall() && !call.Annotation && !call.Method.IsStatic() {
				add(&run, call.Method, m.Class.Implementation(call.Method))
			}
		}
	}
	return slices.Contains(run, m)
}
