package translate

import (
	"slices"

	"loopscope/analysis/internal/types"
	"loopscope/rules"
	"loopscope/rules/term"
)

// The written classes are those whose invariants the method under proof may break.

// heldState is what a class's invariants read beyond the object's own fields.
type heldState struct {
	class *types.Class
	heaps []*term.Term
}

// heldStates has an entry for each class of this file whose invariants reach into other objects.
func (t *translator) heldStates() []heldState {
	if t.held != nil {
		return t.held
	}
	t.held = []heldState{}
	for _, decl := range t.program.Home().All() {
		class := t.program.ClassOf(t.program.Home(), decl)
		if len(decl.Clauses) == 0 || !hasUserInvariants(class) {
			continue
		}
		heaps := slices.DeleteFunc(t.invariantReads(class), func(heap *term.Term) bool {
			return heap.Decl.Final || heap.Decl.Derived || slices.ContainsFunc(t.Fields, func(f *types.Field) bool { return t.Field(f) == heap && class.Inherits(f.Class) })
		})
		if len(heaps) > 0 {
			t.held = append(t.held, heldState{class, heaps})
		}
	}
	return t.held
}

// noteHeldWrite remembers the classes whose invariants read a part of the heap through their fields.
func (t *translator) noteHeldWrite(heap *term.Term) {
	for _, held := range t.heldStates() {
		if slices.Contains(held.heaps, heap) {
			t.noteWritten(held.class)
		}
	}
}

// noteFrame does so for a callee's writes. One that may write anything counts against our own class alone.
func (t *translator) noteFrame(frame rules.Frame) {
	for _, l := range frame.Locations {
		t.noteHeldWrite(l.Heap)
	}
	if frame.Everything != nil && slices.ContainsFunc(t.heldStates(), func(held heldState) bool { return held.class == t.root.Class }) {
		t.noteWritten(t.root.Class)
	}
}

// noteFieldWrite remembers the classes whose invariants a write to an object may break.
func (t *translator) noteFieldWrite(object value) {
	owner := object.Type.Upper().Class
	if t.noteWritten(owner); !t.isRootReceiver(object.Term) { // forwarders see to its subclasses
		t.noteWritten(slices.DeleteFunc(slices.Clone(t.subclasses(owner)), func(sub *types.Class) bool { return !sub.Constrains(owner) })...)
	}
}

// isRootReceiver reports whether an object is the receiver of the method under proof, or one under construction.
func (t *translator) isRootReceiver(object *term.Term) bool {
	return t.isThis(object) && (t.depth == 0 || t.method.IsConstructor() || !t.root.IsStatic() && t.root.Class.Inherits(t.method.Class))
}

// noteUnforwardedWrites counts the writes of a callee that no subclass verifies again as the caller's own.
func (t *translator) noteUnforwardedWrites(c *invocation) {
	m := c.method
	switch {
	case m.IsPure() || m.WritesNothing() || m.IsConstructor():
	case m.IsStatic() && m.Inherits("helper"):
		t.noteWritten(m.Class)
	case !m.IsStatic() && (m.Has("private") || m.Inherits("helper")):
		t.noteFieldWrite(c.receiver)
	}
}

func (t *translator) noteWritten(classes ...*types.Class) {
	for _, class := range classes {
		if hasUserInvariants(class) && !slices.Contains(t.writtenClasses, class) {
			t.writtenClasses, t.again = append(t.writtenClasses, class), t.again || len(class.Ancestors()) > 2
		}
	}
}

func (t *translator) subclasses(class *types.Class) []*types.Class {
	if class == nil || class.IsLibrary() {
		return nil
	}
	return t.program.Subtypes(class)
}

// invariantReads lists the heap variables that a class's invariants are known to read.
func (t *translator) invariantReads(class *types.Class) (heaps []*term.Term) {
	for _, c := range class.Clauses("invariant") {
		t.info.Clause(c)
		uses := t.program.UsesOf(true, c.Exprs...)
		for _, l := range t.program.Expanded(uses.Reads) {
			heaps = append(heaps, t.heapOf(l))
		}
		for _, call := range uses.Calls {
			heaps = append(heaps, t.readsOf(call.Method)...)
		}
	}
	return heaps
}
