package rules

import (
	"context"
	"maps"
	"slices"

	"loopscope/rules/term"
)

// A Run that was cut off shows that a loop never ends in two ways: it has come back to a state, or it has reached a
// state from which no way leads out of the loop.

// Recurrence finds two heads with the same state, among those of one execution of a loop in a Run.
func Recurrence(m *Method, heads []*Head) (first, again int, found bool) {
	changing := slices.Concat(EffectsOf(heads[0].Loop).Variables, m.Heap, []*term.Term{m.Alloc})
	isSame := func(a, b int) bool {
		return !slices.ContainsFunc(changing, func(v *term.Term) bool {
			return !sameContents(heads[a].State.Value(v), heads[b].State.Value(v))
		})
	}
	// A run that has come back to a state stays in that circle, so its last head is on it too.
	last := len(heads) - 1
	for period := 1; period <= last; period++ {
		if isSame(last-period, last) {
			for !isSame(first, first+period) {
				first++
			}
			return first, first + period, true
		}
	}
	return 0, 0, false
}

// sameContents compares values, and maps whatever the order in which their entries were stored.
func sameContents(a, b *term.Term) bool {
	if term.Same(a, b) || a.Sort.Depth == 0 {
		return term.Same(a, b)
	}
	var indices []*term.Term
	for _, m := range []*term.Term{a, b} {
		for base := beneath(m); m != base; m = m.Args[0] {
			indices = append(indices, m.Args[1])
		}
	}
	seen := map[term.Key]bool{}
	return term.Same(beneath(a), beneath(b)) && !slices.ContainsFunc(indices, func(i *term.Term) bool {
		known := seen[i.Key()]
		seen[i.Key()] = true
		return !known && !sameContents(term.Select(a, i), term.Select(b, i))
	})
}

// beneath is a map without the entries that were stored at literal indices.
func beneath(m *term.Term) *term.Term {
	for m.Op == term.OpStore && m.Args[1].IsConst() {
		m = m.Args[0]
	}
	return m
}

// Trap applies the invariant rule at a head of a Run, with some conditions as the invariant. If each obligation holds,
// the run never leaves the loop: every way out is one, and so is every assumption that would drop runs.
//
//	Γ ⟹ {Uₕ}[try { loop } finally { check false; }]true
func (p *Proof) Trap(ctx context.Context, m *Method, head *Head, conditions []Formula) (*Proof, error) {
	l := *head.Loop
	l.Init, l.Before, l.Variant, l.Frame, l.Given, l.Unwind = nil, nil, nil, nil, nil, false
	l.Invariants = conditions
	e, start := newExecutor(ctx, m, Options{})
	e.dropsNoRun = true
	maps.Copy(e.remembered, p.remembered)
	for i, variable := range head.State.slots.variables {
		if value := head.State.assigned(i); value != nil {
			start.set(variable, value)
		}
	}
	maps.Copy(e.versions, p.versions) // so that no new symbol is one of the run's
	e.run(&Try{Body: &l, Finally: &Check{Site: Site{Kind: Termination}, Goal: term.False}}, start)
	return e.proof, e.err
}
