package index

import (
	"slices"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/types"
)

// Summary is what a method's contract and code may do, with all that they call by name.
type Summary struct {
	Callees      []*types.Method
	Reads        []Location
	ReadsUnknown bool // it may read more: it leads to code that is not known, or that an override may replace
	Writes       bool // to an object other than the one that it constructs
	Allocates    bool // it may; Creates says that code which is known does
	Creates      bool
	Throws       bool // on purpose, or in a callee
	Opaque       bool // it has something whose meaning is not known
	Erratic      bool // two calls in one state may differ
	Recursive    bool

	open []*types.Method // the callees for which an override may run
}

// Calls reports whether the method leads to another.
func (s *Summary) Calls(m *types.Method) bool { return slices.Contains(s.Callees, m) }

// Dispatches reports whether it leads to a call that may run an override of another.
func (s *Summary) Dispatches(m *types.Method) bool { return slices.Contains(s.open, m) }

// MostSummaries bounds the search through callees.
const MostSummaries = 300

// mentions lists what a method's contract and its code do themselves.
func (p *Program) mentions(m *types.Method) []*Uses { return []*Uses{p.ContractUses(m), p.Uses(m)} }

// Callees lists the methods that a method's contract and code call by name.
func (p *Program) Callees(m *types.Method) (callees []*types.Method) {
	for _, uses := range p.mentions(m) {
		for _, call := range uses.Calls {
			add(&callees, call.Method)
		}
	}
	return callees
}

// Summary summarises a method.
func (p *Program) Summary(m *types.Method) *Summary {
	if known := p.summaries[m]; known != nil {
		return known
	}
	s := &Summary{}
	reached, identifies := []*types.Method{m}, false
	for i := 0; i < len(reached) && !s.Opaque; i++ {
		each := reached[i]
		for _, uses := range p.mentions(each) {
			p.include(s, uses, &reached)
		}
		mayBeReplaced := each.IsOverridable() && !each.Has("model") || !each.HasBody()
		s.ReadsUnknown = s.ReadsUnknown || mayBeReplaced && !each.Inherits(types.HeapFree...) && !each.IsConstructor()
		s.Opaque, s.Allocates = s.Opaque || i > MostSummaries, s.Allocates || !each.HasBody()
		identifies = identifies || mayShowIdentity(each)
		s.Erratic = s.Erratic || s.Creates && identifies || !each.IsPure() && (!each.HasBody() || each.IsOverridable())
	}
	s.Recursive = s.Calls(m)
	s.Throws, s.Writes = p.mayThrow(m, map[*types.Method]bool{}), p.mayWrite(m, map[*types.Method]bool{})
	if s.Opaque {
		s.ReadsUnknown, s.Allocates, s.Erratic = true, true, true
		s.Recursive = s.Recursive || len(reached) > MostSummaries
	}
	p.summaries[m] = s
	return s
}

func (p *Program) include(s *Summary, uses *Uses, reached *[]*types.Method) {
	for _, call := range uses.Calls {
		add(&s.Callees, call.Method)
		if add(reached, call.Method); !call.Exact {
			add(&s.open, call.Method)
		}
		s.Erratic = s.Erratic || call.Plain
	}
	for _, l := range p.Expanded(uses.Reads) {
		if l.Field == nil || !p.isFixed(l.Field) {
			add(&s.Reads, l)
		}
	}
	s.Opaque = s.Opaque || uses.Faulty
	s.Creates = s.Creates || uses.Allocates
	s.Allocates = s.Allocates || uses.Allocates
}

// isFixed reports whether no code that we see can watch a field change, not even a constructor.
func (p *Program) isFixed(f *types.Field) bool {
	return f.Modifiers.Has("final") && f.Class.IsLibrary() || f.Ordinal >= 0 || p.Info.FieldConstant(f) != nil
}

// Representation lists the clauses that give a model field its value in a class.
func (p *Program) Representation(class *types.Class, f *types.Field) (found []types.ClassClause) {
	for _, c := range class.Clauses("represents") {
		if p.Info.Clause(c); p.Info.Of(c.Exprs[0]).Field == f {
			found = append(found, c)
		}
	}
	return found
}

// Expanded replaces each model field that its own class represents by what that reads.
func (p *Program) Expanded(reads []Location) (expanded []Location) {
	reads = slices.Clone(reads)
	for i := 0; i < len(reads); i++ {
		f := reads[i].Field
		if f == nil || !f.Modifiers.Has("model") {
			expanded = append(expanded, reads[i])
			continue
		}
		clauses := p.Representation(f.Class, f)
		isSeen := len(clauses) > 0
		for _, c := range clauses {
			uses := p.UsesOf(true, c.Exprs[1:]...)
			for _, l := range uses.Reads {
				add(&reads, l)
			}
			isSeen = isSeen && len(uses.Calls) == 0
		}
		if !isSeen {
			expanded = append(expanded, reads[i])
		}
	}
	return expanded
}

// mayShowIdentity reports whether a library method's result may depend on where an object lies, as a hash code does.
func mayShowIdentity(m *types.Method) bool {
	if m.Class.Name == "java.lang.Object" {
		return !m.IsConstructor() && m.Name != "equals" && m.Name != "getClass"
	}
	return m.Class.IsLibrary() && m.IsStatic() && !m.HasContract() && slices.ContainsFunc(m.ParamTypes(), func(of *types.Type) bool {
		return of.Kind == types.Array || of.Upper().Is("java.lang.Object")
	})
}

// running lists the calls that a method's code makes, as opposed to its annotations.
func (p *Program) running(m *types.Method) []Call {
	return slices.DeleteFunc(slices.Clone(p.Uses(m).Calls), func(call Call) bool { return call.Annotation && !m.Has("model") })
}

// mayThrow follows the calls in a method's code as far as their contracts leave open whether they throw.
func (p *Program) mayThrow(m *types.Method, seen map[*types.Method]bool) bool {
	if seen[m] {
		return false
	}
	seen[m] = true
	if uses := p.Uses(m); len(uses.Throws) > 0 || uses.Faulty || len(seen) > MostSummaries {
		return true
	}
	return slices.ContainsFunc(p.running(m), func(call Call) bool {
		callee := call.Method
		isUnspecified := !callee.HasContract() && !callee.IsPure() && !callee.IsSpecified()
		if call.Plain || isUnspecified && (!call.Exact || !callee.HasBody() || p.reaches(callee, callee, map[*types.Method]bool{})) {
			return true
		}
		return ContractThrows(callee, false) || ContractThrows(callee, true) && callee.HasBody() && p.mayThrow(callee, seen)
	})
}

// mayWrite does the same for writes.
func (p *Program) mayWrite(m *types.Method, seen map[*types.Method]bool) bool {
	if seen[m] {
		return false
	}
	seen[m] = true
	uses := p.Uses(m)
	if uses.Faulty || len(seen) > MostSummaries || slices.ContainsFunc(uses.Writes, func(w Write) bool { return !InitializesOwn(m, w) }) {
		return true
	}
	return slices.ContainsFunc(p.running(m), func(call Call) bool {
		callee := call.Method
		switch {
		case call.Plain:
			effects := p.EffectsOf(call)
			return effects.Anything || len(effects.Writes)+len(p.ReachOf(call).Arguments) > 0
		case callee.IsPure(): // nothing verifies what it inherits from the library alone
			return callee.HasBody() && !callee.IsSpecified() && p.mayWrite(callee, seen)
		}
		return !callee.WritesNothing() && (!callee.HasBody() || !call.Exact || p.mayWrite(callee, seen))
	})
}

func (p *Program) reaches(from, to *types.Method, seen map[*types.Method]bool) bool {
	return len(seen) > MostSummaries || slices.ContainsFunc(p.Callees(from), func(callee *types.Method) bool {
		first := !seen[callee]
		seen[callee] = true
		return callee == to || first && p.reaches(callee, to, seen)
	})
}

// ContractThrows reports whether a method's callers must expect an exception, given whether its code may throw.
func ContractThrows(m *types.Method, bodyThrows bool) bool {
	silent := !bodyThrows && len(m.Throws) == 0
	if !m.HasContract() {
		return !silent
	}
	return !m.EveryCase(func(c *ast.Case) bool {
		if c.Behavior == "exceptional_behavior" {
			return m.Class.IsLibrary() // a failure, unless it is caught
		}
		signals := len(ast.ClausesOf(c.Clauses, "signals")) + len(ast.ClausesOf(c.Clauses, "signals_only"))
		return c.Behavior == "normal_behavior" || silent && signals == 0
	})
}
