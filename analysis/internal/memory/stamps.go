package memory

import (
	"slices"

	"loopscope/analysis/internal/types"
	"loopscope/rules/term"
)

// Stamps counts the assignments to each cell of a heap variable, which its values do not show.
type Stamps struct{ Heap, Counts *term.Term }

// StampsOf has the shape of a heap variable, but is no part of the heap: no frame speaks of it.
func (h *Heap) StampsOf(heap *term.Term) *term.Term {
	i := slices.IndexFunc(h.Stamped, func(s Stamps) bool { return s.Heap == heap })
	if i < 0 {
		d := &term.Decl{
			ID: "stamps of " + heap.Decl.ID, Display: "assignments to " + heap.Decl.Display,
			Sort: term.Sort{Base: term.Int, Depth: 1},
		}
		if heap.Decl.Role == term.Elements {
			d.Sort.Depth = 2
		}
		i, h.Stamped = len(h.Stamped), append(h.Stamped, Stamps{heap, term.Var(d)})
	}
	return h.Stamped[i].Counts
}

// Unmentioned stands for the fields that have no variable, which only a frame of everything holds.
func (h *Heap) Unmentioned() *term.Term {
	return h.variable("other fields", "other fields", types.Primitive(types.Boolean), term.Field, nil)
}
