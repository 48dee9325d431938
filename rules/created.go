package rules

import "loopscope/rules/term"

// creation is what Γ says of new objects that never changes: that they are not null, and their
// lengths, classes and final fields. Reading it off spares the solver, and spares branches.
type creation struct {
	before        *creation
	depth         int
	heap          *term.Decl // nil for "is not null"
	object, value *term.Term
}

func (c *creation) length() int {
	if c == nil {
		return 0
	}
	return c.depth
}

func (c *creation) with(heap *term.Decl, object, value *term.Term) *creation {
	return &creation{c, c.length() + 1, heap, object, value}
}

// shared is what both of two states know.
func shared(a, b *creation) *creation {
	for a != b {
		if a.length() >= b.length() {
			a = a.before
		} else {
			b = b.before
		}
	}
	return a
}

func (c *creation) find(heap *term.Decl, object *term.Term) *creation {
	const lookBack = 64 // keeps a method with many objects linear
	for n := 0; c != nil && n < lookBack; c, n = c.before, n+1 {
		if c.heap == heap && term.Same(c.object, object) {
			return c
		}
	}
	return nil
}

// readOff is the value of a term by this knowledge, or nil.
func (c *creation) readOff(t *term.Term, value func(*term.Term) *term.Term) *term.Term {
	switch {
	case c == nil:
	case t.Op == term.OpEq && t.Args[0].Op == term.OpVar && term.Same(t.Args[1], term.Null):
		if object := value(t.Args[0]); !object.IsConst() && c.find(nil, object) != nil {
			return term.False
		}
	case t.Op == term.OpSelect && t.Args[0].Op == term.OpVar && t.Args[1].Op == term.OpVar:
		if heap := value(t.Args[0]); heap.Op == term.OpSymbol && heap.Decl.Version == 0 {
			if known := c.find(t.Args[0].Decl, value(t.Args[1])); known != nil {
				return known.value
			}
		}
	}
	return nil
}
