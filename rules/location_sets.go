package rules

import "loopscope/rules/term"

// Set is the locations as a set. It is empty for a variable that holds no locations, such as a data group's marker.
func (l Location) Set() *term.Term {
	if l.Heap.Decl.Code == 0 {
		return term.NoLocations
	}
	if l.Object == nil {
		l.Object = anyObject
	}
	ranges := l.isSet()
	if only := l.onlyObject(); only != nil {
		l.Object, l.When, ranges = only, nil, false
	}
	var set *term.Term
	switch cell := term.CellOf(l.Heap, l.Object, l.From); {
	case l.Heap.Decl.Role == term.Elements && (l.Whole || l.From == nil):
		set = term.AllFields(l.Object, cell.Kind)
	case l.From == nil || term.Same(l.From, l.To):
		set = term.Singleton(cell)
	default:
		set = term.ArrayRange(l.Object, cell.Kind, l.From, l.To)
	}
	if set = term.Ite(orTrue(l.When), set, term.NoLocations); ranges {
		return term.UnionOver(l.Object, set)
	}
	return set
}

// onlyObject is the one object that a set's condition allows, if that is plain, or nil.
func (l Location) onlyObject() *term.Term {
	if !l.isSet() || l.When == nil || l.When.Op != term.OpEq {
		return nil
	}
	for i, side := range l.When.Args {
		if other := l.When.Args[1-i]; term.Same(side, l.Object) && !other.Mentions(l.Object) {
			return other
		}
	}
	return nil
}

var anyObject = term.Bound(&term.Decl{ID: "object of a set", Display: "o", Sort: term.Null.Sort})

// Set is all that the frame has.
func (f Frame) Set() *term.Term {
	set := orEmpty(f.Computed)
	for _, l := range f.Locations {
		set = term.SetUnion(set, l.Set())
	}
	return term.Ite(orFalse(f.Everything), term.AllLocations, set)
}

func orEmpty(set *term.Term) *term.Term {
	if set == nil {
		return term.NoLocations
	}
	return set
}

// IsOpenEnded reports whether the frame may have locations in any heap variable.
func (f Frame) IsOpenEnded() bool { return f.Everything != nil || f.Computed != nil }

// inSet says that a set has an object's field, or its elements from..to; all of them if from is nil.
func inSet(set, heap, object, from, to *term.Term) *term.Term {
	if set == nil || heap.Decl.Code == 0 {
		return term.False
	}
	if heap.Decl.Role != term.Elements || from != nil && term.Same(from, to) {
		return term.Contains(set, term.CellOf(heap, object, from))
	}
	kind := term.CellOf(heap, object, from).Kind
	if from == nil {
		return term.Subset(term.AllFields(object, kind), set)
	}
	return term.Subset(term.ArrayRange(object, kind, from, to), set)
}

// allowsSet says that each location of a set is in the frame, or belongs to an object created since.
func (f activeFrame) allowsSet(set *term.Term) *term.Term {
	if term.Same(set, orEmpty(f.Computed)) {
		return term.True
	}
	return term.Subset(term.Intersect(set, term.OlderThan(f.since)), f.Set())
}

// forgetSet forgets the cells of a computed set, in each heap variable that it may touch.
func (e *executor) forgetSet(s *state, set *term.Term) {
	blocks, rest := term.Blocks(set)
	for _, heap := range e.method.Heap {
		if heap.Decl.Final || heap.Decl.Code == 0 {
			continue
		}
		for _, b := range blocks {
			e.forgetLocation(s, blockIn(heap, b))
		}
		if !term.Same(rest, term.NoLocations) {
			before := s.get(heap)
			s.set(heap, e.arbitrary(s, heap, 0))
			e.keepOutside(s, heap, before, activeFrame{Frame: Frame{Computed: rest}})
		}
	}
}

// blockIn is the part of a block that lies in a heap variable.
func blockIn(heap *term.Term, b term.Block) Location {
	own := term.CellOf(heap, b.Object, nil)
	l := Location{Heap: heap, Object: b.Object, When: term.And(b.When, term.Eq(b.Kind, own.Kind))}
	switch {
	case heap.Decl.Role != term.Elements && b.From != nil:
		l.When = term.And(l.When, term.Le(b.From, own.Slot), term.Le(own.Slot, b.To))
	case heap.Decl.Role == term.StaticField:
		l.When = term.False
	case heap.Decl.Role != term.Elements:
	case b.From == nil:
		l.From, l.To, l.Whole = term.Null, term.Null, true
	default:
		l.From, l.To = b.From, b.To
	}
	return l
}

// keepOutside assumes that a heap variable has its former entries wherever a frame does not reach.
func (e *executor) keepOutside(s *state, heap, former *term.Term, f activeFrame) {
	o := e.bound("o")
	now, then := term.Select(s.get(heap), o), term.Select(former, o)
	kept := term.Or(f.touches(heap, o, nil, nil), term.Eq(now, then))
	if f.Computed != nil && heap.Decl.Role == term.Elements {
		k := e.bound("k")
		kept = term.Forall(k, term.Or(f.touches(heap, o, k, k), term.Eq(term.Select(now, k), term.Select(then, k))))
	}
	e.assume(s, term.Forall(o, kept), Promised)
}
