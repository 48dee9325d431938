package purity

import (
	"slices"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/index"
	"loopscope/analysis/internal/types"
)

// Java code is deterministic, but for what it gets from code that is not seen, and for the identity of new objects.

func (a *Analysis) addDeterminism(f *Facts) {
	f.Deterministic, f.Creates, f.builds = !f.running.isOpaque, f.running.isOpaque, f.running.isOpaque
	for _, m := range f.running.methods {
		uses := a.program.Uses(m)
		f.Creates, f.Identifies = f.Creates || uses.Allocates || promisesFresh(m), f.Identifies || uses.SpellsArray
		f.builds = f.builds || uses.Builds || promisesFresh(m)
	}
	hashes := f.Identifies
	f.Ranges = slices.ContainsFunc(f.Methods, func(m *types.Method) bool {
		return !m.Class.IsLibrary() && (a.program.Uses(m).Ranges || a.program.ContractUses(m).Ranges)
	})
	for _, e := range f.running.edges {
		if e.Method.Class.IsLibrary() {
			f.Deterministic = f.Deterministic && a.libraryIsDeterministic(e.Call)
			f.Creates, f.Identifies = f.Creates || libraryCreates(e.Method), f.Identifies || a.identifies(e.Call)
			f.builds = f.builds || libraryCreates(e.Method) && !index.IsValue(e.Method.ResultType())
			f.Erratic, hashes = f.Erratic || a.isErratic(e.Call), hashes || takesHash(e.Method) && a.identifies(e.Call)
			continue
		}
		for _, m := range e.targets {
			if m.HasBody() || m.Has("model") || m.IsAbstract() && len(e.targets) > 1 {
				continue
			}
			if f.Deterministic = f.Deterministic && m.IsPure(); !slices.Contains(f.Unseen, m) {
				f.Unseen = append(f.Unseen, m)
			}
		}
	}
	f.Deterministic = f.Deterministic && (!f.Creates || !f.Identifies)
	f.Erratic = f.Erratic || f.Creates && hashes
}

// isErratic tells a library call that is known to vary from one of which too little is known.
func (a *Analysis) isErratic(call index.Call) bool {
	m := call.Method
	return !a.libraryIsDeterministic(call) && (index.Varies(m) || !call.Plain && m.WritesNothing())
}

func takesHash(m *types.Method) bool {
	return slices.Contains([]string{"hashCode", "identityHashCode", "hash", "toString", "valueOf"}, m.Name)
}

// libraryIsDeterministic takes the library's `pure` to say so. A method that writes nothing, yet is not pure, draws on
// state that no contract models, as a clock does. One that changes its receiver's modelled state draws on that,
// and so does one that starts an iteration.
func (a *Analysis) libraryIsDeterministic(call index.Call) bool {
	m := call.Method
	switch {
	case call.Plain:
		return a.program.IsComputation(call)
	case m.IsPure():
		return true
	case m.WritesNothing():
		return m.ResultType().Kind == types.Void || a.program.IsIterator(m.ResultType()) && promisesFresh(m)
	}
	isFramed := func(c *ast.Case) bool { return len(ast.ClausesOf(c.Clauses, "assignable")) > 0 }
	return m.Class.IsEmbedded() && (!m.IsStatic() || index.IsDeterministic(m)) && m.EveryCase(isFramed)
}

// libraryCreates reports whether a library method may give a new object. What has a variable's type was given to it.
func libraryCreates(m *types.Method) bool {
	result := m.ResultType()
	return result.IsReference() && !m.Has("model") && (result.Kind != types.Variable || !m.IsPure())
}

func promisesFresh(m *types.Method) (fresh bool) {
	visitor := ast.Visitor{Expr: func(e *ast.Expr) bool {
		fresh = fresh || e.Kind == ast.Builtin && e.Name == `\fresh`
		return !fresh
	}}
	for _, d := range m.Contracts() {
		for _, c := range d.Cases {
			visitor.WalkClauses(c.Clauses)
		}
	}
	return fresh
}

// identifies reports whether a library call may take an identity hash code: of its receiver, to give or print it,
// or of an argument, which it may also put in order by it. A pure query that answers by its contract does not.
func (a *Analysis) identifies(call index.Call) bool {
	m := call.Method
	hasIdentity := func(of *types.Type) bool { return !index.IsValue(of) }
	if call.Receiver != nil && len(m.Params) == 0 && (m.Name == "hashCode" || m.Name == "toString") {
		return hasIdentity(call.Receiver) && !m.HasContract()
	}
	isQuery := m.IsPure() && !m.IsConstructor() && (!m.IsStatic() || m.HasContract() && !m.ResultType().IsReference())
	if (isQuery || index.IsLeaf(m)) && !call.Plain && !takesHash(m) || call.Expr == nil {
		return false
	}
	for i, arg := range a.program.LibraryCallOf(call).Args {
		declared := m.ParamTypes()[min(i, len(m.Params)-1)].Upper()
		for declared.Kind == types.Array {
			declared = declared.Elem.Upper()
		}
		// Without a contract, even a value may be told from an equal one.
		if hasIdentity(declared) && (hasIdentity(arg) || call.Plain && arg.IsReference()) {
			return true
		}
	}
	return false
}
