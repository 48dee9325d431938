package translate

import (
	"slices"

	"loopscope/analysis/internal/resolve"
	"loopscope/rules"
	"loopscope/rules/term"
)

// The written classes are those whose invariants the method under proof may break.

// heldState is what a class's invariants read beyond the object's own fields.
type heldState struct {
	class *resolve.Class
	heaps []*term.Term
}

// heldStates has an entry for each class of this file whose invariants reach into other objects.
func (t *translator) heldStates() []heldState {
	if t.held != nil {
		return t.held
	}
	t.held = []heldState{}
	for _, decl := range t.world.Home().All() {
		class := t.world.ClassOf(t.world.Home(), decl)
		if len(decl.Clauses) == 0 || !hasUserInvariants(class) {
			continue
		}
		heaps := slices.DeleteFunc(t.invariantReads(class), func(heap *term.Term) bool {
			return heap.Decl.Final || heap.Decl.Derived || slices.ContainsFunc(t.Fields, func(f *resolve.Field) bool { return t.Field(f) == heap && class.Inherits(f.Class) })
		})
		if len(heaps) > 0 {
			t.held = append(t.held, heldState{class, heaps})
		}
	}
	return t.held
}

// noteHeldWrite remembers the classes whose invariants read a part of the heap through their fields.
func (t *translator) noteHeldWrite(heap *term.Term) {
	if t.scanning != nil {
		return
	}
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
	if frame.Everything != nil && t.scanning == nil && slices.ContainsFunc(t.heldStates(), func(held heldState) bool { return held.class == t.root.Class }) {
		t.noteWritten(t.root.Class)
	}
}

// noteFieldWrite remembers the classes whose invariants a write to an object may break.
func (t *translator) noteFieldWrite(object value) {
	if t.scanning != nil {
		return
	}
	owner := object.Type.Upper().Class
	if t.noteWritten(owner); !t.isRootReceiver(object.Term) { // forwarders see to its subclasses
		t.noteWritten(slices.DeleteFunc(t.world.SubclassesNearby(owner), func(sub *resolve.Class) bool { return !sub.Constrains(owner) })...)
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
	case m.IsPure() || writesNothing(m) || m.IsConstructor():
	case m.IsStatic() && m.Inherits("helper"):
		t.noteWritten(m.Class)
	case !m.IsStatic() && (m.Has("private") || m.Inherits("helper")):
		t.noteFieldWrite(c.receiver)
	}
}

func (t *translator) noteWritten(classes ...*resolve.Class) {
	for _, class := range classes {
		if hasUserInvariants(class) && !slices.Contains(t.writtenClasses, class) {
			t.writtenClasses, t.again = append(t.writtenClasses, class), t.again || len(class.Ancestors()) > 2
		}
	}
}
