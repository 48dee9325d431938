package translate

import (
	"slices"

	"loopscope/analysis/internal/ast"
	"loopscope/rules"
	"loopscope/rules/term"
)

// \not_assigned and \only_assigned speak of assignments, even of those that change no value. Each heap variable that
// they are about gets stamps, which every assignment to a cell changes.

// cell is a field of an object, or with an index an element of an array.
type cell struct{ heap, object, index *term.Term }

// anyCell has bound variables for its object and index.
func (t *translator) anyCell(heap *term.Term) cell {
	c := cell{heap: heap, object: t.bound("o", bigintType)}
	if heap.Decl.Role == term.Elements {
		c.index = t.bound("k", bigintType)
	}
	return c
}

func (c cell) in(variable *term.Term) *term.Term {
	if variable = term.Select(variable, c.object); c.index != nil {
		return term.Select(variable, c.index)
	}
	return variable
}

func (c cell) isIn(f rules.Frame) *term.Term {
	return f.Holds(c.heap, c.object, c.index, c.index, term.Add(c.object, one))
}

// forAll closes a formula over the cell's bound variables.
func (c cell) forAll(holds *term.Term) *term.Term {
	for _, variable := range []*term.Term{c.index, c.object} {
		if variable != nil && variable.Op == term.OpBound {
			holds = term.Forall(variable, holds)
		}
	}
	return holds
}

// resetStamps comes first in a program.
func (t *translator) resetStamps() {
	for _, s := range t.Stamped {
		t.emit(&rules.Assign{Variable: s.Counts, Value: term.Zero(s.Counts.Sort)})
	}
}

// stamp comes before each step, and changes the stamps of the cells that the step may assign.
func (t *translator) stamp(step rules.Statement) {
	for _, s := range t.Stamped {
		switch step := step.(type) {
		case *rules.Write:
			if l := step.Location; l.Heap == s.Heap {
				count := term.Add(cell{s.Heap, l.Object, l.From}.in(s.Counts), one)
				if l.From != nil {
					count = term.Store(term.Select(s.Counts, l.Object), l.From, count)
				}
				t.emit(&rules.Assign{Variable: s.Counts, Value: term.Store(s.Counts, l.Object, count)})
			}
		case *rules.Havoc:
			if step.Frame.Computed != nil && s.Heap.Decl.Code == 0 { // the set may have fields that are not mentioned
				t.emit(&rules.Forget{Variables: []*term.Term{s.Counts}})
			} else if c := t.anyCell(s.Heap); !c.isIn(step.Frame).IsFalse() {
				before := term.At(t.remember().name, s.Counts)
				kept := c.forAll(term.Or(c.isIn(step.Frame), term.Eq(c.in(s.Counts), c.in(before))))
				t.emit(&rules.Forget{Variables: []*term.Term{s.Counts}}, &rules.Assume{Fact: kept, Ground: rules.Given})
			}
		}
	}
}

// untouched says that nothing has assigned a cell since the entry.
func (t *translator) untouched(c cell) *term.Term {
	return term.And(t.asAtEntry(c, t.StampsOf(c.heap)), t.asAtEntry(c, c.heap))
}

func (t *translator) asAtEntry(c cell, variable *term.Term) *term.Term {
	return term.Eq(c.in(t.current(variable)), c.in(term.At(t.entry.name, variable)))
}

// existed says that a cell's object is no newer than the entry. A caller allocates that of a constructor before it.
func (t *translator) existed(c cell) *term.Term {
	holds := term.Lt(c.object, term.At(t.entry.name, t.Alloc))
	if t.method != nil && t.method.IsConstructor() {
		holds = term.And(holds, term.Not(term.Eq(c.object, t.this.Term)))
	}
	return holds
}

// assignedAtMost translates either builtin. Its arguments name the locations that they did at the entry.
func (t *translator) assignedAtMost(e *ast.Expr) *term.Term {
	switch {
	case t.function && t.method != nil && isTwoState(t.method):
		t.unsupported(e.Span, "`%s` in a two-state method", e.Name)
	case t.function:
		return term.True
	case t.invariant || t.entry.name == "":
		t.unsupported(e.Span, "`%s` outside a method's annotations", e.Name)
	}
	restore := t.scoped()
	t.enterOld()
	frame := t.frame([]*ast.Clause{{Span: e.Span, Exprs: e.Args}}, term.True)
	if restore(); frame.Computed != nil {
		t.unsupported(e.Span, "a computed set of locations in `%s`", e.Name)
	}
	if t.again = true; e.Name == `\only_assigned` {
		return t.untouchedOutside(frame)
	}
	return t.untouchedInside(frame)
}

func (t *translator) untouchedInside(frame rules.Frame) *term.Term {
	holds := term.True
	if frame.Everything != nil {
		holds = term.Implies(frame.Everything, t.untouchedOutside(rules.Frame{}))
	}
	for _, l := range frame.Locations {
		c := t.anyCell(l.Heap)
		if l.Object != nil && l.Object.Op != term.OpBound {
			c.object = l.Object
		}
		isNamed := c.isIn(rules.Frame{Locations: []rules.Location{l}})
		holds = term.And(holds, c.forAll(term.Implies(isNamed, term.And(t.existed(c), t.untouched(c)))))
	}
	return holds
}

// untouchedOutside says that all which has been assigned since the entry is new, or in a frame.
func (t *translator) untouchedOutside(frame rules.Frame) *term.Term {
	t.Unmentioned()
	holds := term.True
	for _, heap := range slices.Clone(t.Variables) {
		if heap.Decl.Final || heap.Decl.Derived {
			continue
		}
		c := t.anyCell(heap)
		if heap.Decl.Role == term.StaticField {
			c.object = term.Null
		}
		isOutside := term.And(t.existed(c), term.Not(c.isIn(frame)))
		kept := t.untouched(c)
		if f, _ := t.ContentOf(heap); f != nil && f.IsForeign() { // as in a frame, the library's own writes don't count
			kept = t.asAtEntry(c, t.StampsOf(heap))
		}
		holds = term.And(holds, c.forAll(term.Implies(isOutside, kept)))
	}
	return holds
}
