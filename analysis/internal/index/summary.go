package index

import (
	"slices"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/types"
)

// Summary is what a method's callers must expect of it, where its contract is silent.
type Summary struct {
	Callees   []*types.Method // that its contract and its code lead to, without overrides
	Writes    bool            // to an object other than the one that it constructs
	Throws    bool            // on purpose, or in a callee
	Recursive bool            // it is among its Callees, so writing it out would never end
}

// mostSummaries bounds the search through callees.
const mostSummaries = 300

// Summary summarises a method.
func (p *Program) Summary(m *types.Method) *Summary {
	if p.summaries[m] == nil {
		callees := p.callees(m)
		p.summaries[m] = &Summary{
			Callees: callees, Recursive: isAmong(m, callees),
			Throws: p.mayThrow(m, map[*types.Method]bool{}), Writes: p.mayWrite(m, map[*types.Method]bool{}),
		}
	}
	return p.summaries[m]
}

func (p *Program) callees(m *types.Method) []*types.Method {
	var found ordered[*types.Method]
	visit := func(caller *types.Method) {
		for _, call := range slices.Concat(p.ContractUses(caller).Calls, p.Uses(caller).Calls) {
			found.add(call.Method)
		}
	}
	visit(m)
	for i := 0; i < len(found.list) && i <= mostSummaries; i++ {
		visit(found.list[i])
	}
	return found.list
}

func isAmong(m *types.Method, callees []*types.Method) bool {
	return len(callees) > mostSummaries || slices.Contains(callees, m)
}

// Representation lists the clauses that give a model field its value in a class.
func (p *Program) Representation(class *types.Class, f *types.Field) []types.ClassClause {
	byField, known := p.representations[class]
	if !known {
		byField = map[*types.Field][]types.ClassClause{}
		for _, c := range slices.Concat(class.Clauses("represents"), class.Clauses("such_that")) {
			p.Info.Clause(c)
			field := p.Info.Of(c.Exprs[0]).Field
			byField[field] = append(byField[field], c)
		}
		p.representations[class] = byField
	}
	return slices.Clone(byField[f])
}

// Expanded replaces each model field that only its own class represents by what that reads.
func (p *Program) Expanded(reads []Location) (expanded []Location) {
	reads = slices.Clone(reads)
	for i := 0; i < len(reads); i++ {
		f := reads[i].Field
		if f == nil || !f.Modifiers.Has("model") {
			expanded = append(expanded, reads[i])
			continue
		}
		clauses := p.Representation(f.Class, f)
		isRedefined := func(sub *types.Class) bool { return len(p.Representation(sub, f)) > len(clauses) }
		isSeen := len(clauses) > 0 && !slices.ContainsFunc(p.Subtypes(f.Class), isRedefined)
		for _, c := range clauses {
			uses := p.UsesOf(true, c.Exprs[1:]...)
			for _, l := range uses.Reads {
				add(&reads, l)
			}
			isSeen = isSeen && len(uses.Calls)+len(uses.Invariants) == 0
		}
		if !isSeen {
			expanded = append(expanded, reads[i])
		}
	}
	return expanded
}

// running lists the calls that a method's code makes, as opposed to its annotations.
func (p *Program) running(m *types.Method) []Call {
	return slices.DeleteFunc(slices.Clone(p.Uses(m).Calls), func(call Call) bool {
		return call.Annotation && !m.Has("model")
	})
}

// mayThrow follows the calls in a method's code as far as their contracts leave open whether they throw.
func (p *Program) mayThrow(m *types.Method, seen map[*types.Method]bool) bool {
	if seen[m] {
		return false
	}
	seen[m] = true
	if uses := p.Uses(m); len(uses.Throws) > 0 || uses.Faulty || len(seen) > mostSummaries {
		return true
	}
	if p.watchesView(m) && p.mayWrite(m, map[*types.Method]bool{}) {
		return true
	}
	voidsContract := func(function *types.Method) bool {
		return p.mayThrow(function, seen) || p.mayWrite(function, map[*types.Method]bool{})
	}
	return slices.ContainsFunc(p.running(m), func(call Call) bool {
		callee := call.Method
		isUnspecified := !callee.HasContract() && !callee.IsPure() && !callee.IsSpecified()
		if call.Plain || isUnspecified && (!call.Exact || !callee.HasBody() || isAmong(callee, p.callees(callee))) {
			return true
		}
		functions, _ := p.FunctionsRunBy(call)
		return ContractThrows(callee, false) ||
			slices.ContainsFunc(functions, voidsContract) ||
			ContractThrows(callee, true) && callee.HasBody() && p.mayThrow(callee, seen)
	})
}

// mayWrite does the same for writes.
func (p *Program) mayWrite(m *types.Method, seen map[*types.Method]bool) bool {
	if seen[m] {
		return false
	}
	seen[m] = true
	uses := p.Uses(m)
	if uses.Faulty || len(seen) > mostSummaries ||
		slices.ContainsFunc(uses.Writes, func(w Write) bool { return !InitializesOwn(m, w) }) {
		return true
	}
	return slices.ContainsFunc(p.running(m), func(call Call) bool {
		callee := call.Method
		switch {
		case call.Plain:
			effects := p.EffectsOf(call)
			return effects.Anything || len(effects.Writes)+len(p.ReachOf(call).Arguments) > 0
		case callee.IsPure(): // nothing verifies what it inherits from the library alone
			callbacks, _ := p.Callbacks(call)
			return slices.ContainsFunc(slices.Concat(p.Targets(call), callbacks), func(run *types.Method) bool {
				return run.HasBody() && (!run.IsSpecified() || !run.IsPure()) && p.mayWrite(run, seen)
			})
		}
		return !callee.WritesNothing() && (!callee.HasBody() || !call.Exact || p.mayWrite(callee, seen))
	})
}

// ContractThrows reports whether a method's callers must expect an exception, given whether its code may throw.
func ContractThrows(m *types.Method, bodyThrows bool) bool {
	silent := !bodyThrows && len(m.Throws) == 0
	if !m.HasContract() {
		return !silent
	}
	return !m.EveryCase(func(c *ast.Case) bool {
		if c.Behavior == "exceptional_behavior" || c.Behavior == "behavior" && m.Class.IsEmbedded() {
			return m.Class.IsLibrary() // a failure, unless it is caught
		}
		signals := len(ast.ClausesOf(c.Clauses, "signals")) + len(ast.ClausesOf(c.Clauses, "signals_only"))
		return c.Behavior == "normal_behavior" || silent && signals == 0
	})
}
