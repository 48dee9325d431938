// Package purity works out what it takes to treat a call as a mathematical function: what it may read, whether it is
// deterministic, and whether it is shown to return. Each answer covers all that the call may run: the overrides in any
// file, and the methods that the library calls back.
package purity

import (
	"slices"

	"loopscope/analysis/internal/index"
	"loopscope/analysis/internal/types"
)

// Proofs is what the proofs of other methods establish.
type Proofs interface {
	// IsVerified reports whether a method gets a verdict.
	IsVerified(m *types.Method) bool
	// Wraps reports whether a method's proof lets its integers wrap round.
	Wraps(m *types.Method) bool
}

// Analysis holds the answers for one program.
type Analysis struct {
	program *index.Program
	proofs  Proofs
	facts   map[index.Call]*Facts
	edges   map[*types.Method][]edge
	ends    map[*types.Method]bool
}

// New starts an analysis.
func New(program *index.Program, proofs Proofs) *Analysis {
	return &Analysis{
		program: program, proofs: proofs,
		facts: map[index.Call]*Facts{}, edges: map[*types.Method][]edge{}, ends: map[*types.Method]bool{},
	}
}

// Facts is what is known of a call.
type Facts struct {
	// Methods are those on whose code or contract the call's meaning rests.
	Methods []*types.Method
	// Unseen are the methods that it may run and whose code is not in the program. They are taken to be functions.
	Unseen       []*types.Method
	Reads        []index.Location
	ReadsUnknown bool // it may read more
	Creates      bool // it may make objects
	Ranges       bool // its code or a contract quantifies over objects
	Identifies   bool // its result may depend on the identity of an object, as a hash code does
	// Deterministic means that two calls in one state give the same result, but for which new object that is.
	Deterministic bool
	// Erratic means that it is seen not to be so: it draws on a clock, on chance, on input, or on a new object's hash.
	Erratic bool

	builds  bool // the objects that it makes may be of the program's classes
	running closure
	endless bool // the search for Methods was cut short
}

// RestsOn reports whether the call's meaning may depend on a method.
func (f *Facts) RestsOn(m *types.Method) bool { return f.endless || slices.Contains(f.Methods, m) }

// GivesNew reports whether a result of a type may be an object that the call makes, or lead to one.
func (f *Facts) GivesNew(result *types.Type) bool {
	if result.Kind == types.Object && !result.Class.IsLibrary() {
		return f.builds
	}
	return result.IsReference() && f.Creates
}

// Of gives the facts of a call.
func (a *Analysis) Of(call index.Call) *Facts {
	if call.Annotation = false; a.facts[call] != nil {
		return a.facts[call]
	}
	start := []edge{a.resolve(call)}
	all := a.follow(start, everyEdge)
	f := &Facts{Methods: all.methods, running: a.follow(start, isRun), endless: all.isCut, ReadsUnknown: all.isOpaque}
	for _, m := range all.methods {
		a.addReads(f, m)
	}
	f.ReadsUnknown = f.ReadsUnknown || slices.ContainsFunc(all.edges, buildsFromObjects)
	a.addDeterminism(f)
	a.facts[call] = f
	return f
}

// AnyCallOf is a call of a method on any receiver.
func AnyCallOf(m *types.Method) index.Call {
	call := index.Call{Method: m, Exact: !m.IsOverridable()}
	if !m.IsStatic() {
		call.Receiver = m.Class.Raw()
	}
	return call
}

func (a *Analysis) addReads(f *Facts, m *types.Method) {
	f.ReadsUnknown = f.ReadsUnknown || !m.HasBody() && !m.IsConstructor() && !m.Inherits(types.HeapFree...) ||
		m.Has("model") && len(a.program.Uses(m).Invariants) > 0
	for _, l := range a.program.Expanded(slices.Concat(a.program.ContractUses(m).Reads, a.program.Uses(m).Reads)) {
		if (l.Field == nil || !a.isFixed(l.Field)) && !slices.Contains(f.Reads, l) {
			f.Reads = append(f.Reads, l)
		}
	}
}

// buildsFromObjects reports whether a call hands what may change to a constructor of the library, which may read it.
func buildsFromObjects(e edge) bool {
	mayChange := func(of *types.Type) bool { return !index.IsValue(of) }
	return e.Plain && e.Method.IsConstructor() && slices.ContainsFunc(e.Method.ParamTypes(), mayChange)
}

// isFixed reports whether no code that we see can watch a field change, not even a constructor.
func (a *Analysis) isFixed(f *types.Field) bool {
	return f.Modifiers.Has("final") && f.Class.IsLibrary() || f.Ordinal >= 0 || a.program.Info.FieldConstant(f) != nil
}
