package rules

import (
	"strconv"

	"loopscope/rules/term"
)

// Location is a set of heap cells: a field of an object, or elements of an array.
type Location struct {
	Heap     *term.Term
	Object   *term.Term // nil for every object; a bound variable for all that meet When
	From, To *term.Term // inclusive; nil for a field
	Whole    bool       // From and To span the array
	When     *term.Term // nil for always
}

// Frame is the locations that may be written.
type Frame struct {
	Text       string
	Locations  []Location
	Computed   *term.Term // a set of further locations; nil for none
	Everything *term.Term // the condition on which anything may be; nil for never
}

// String prints the location as a frame would name it.
func (l Location) String() string {
	switch {
	case l.Object == nil && l.Heap.Decl.Role == term.Elements:
		return "every " + l.Heap.Decl.Display
	case l.Object == nil:
		return "every object's " + l.Heap.Decl.Display
	}
	cell := term.Select(l.Heap, l.Object).String()
	switch {
	case l.Whole:
		return cell + "[*]"
	case l.From == nil:
		return cell
	case term.Same(l.From, l.To):
		return cell + "[" + l.From.String() + "]"
	}
	return cell + "[" + l.From.String() + " .. " + l.To.String() + "]"
}

func (l Location) isSet() bool { return l.Object != nil && l.Object.Op == term.OpBound }

func orTrue(t *term.Term) *term.Term {
	if t == nil {
		return term.True
	}
	return t
}

func orFalse(t *term.Term) *term.Term {
	if t == nil {
		return term.False
	}
	return t
}

func (l Location) rewritten(rewrite func(*term.Term) *term.Term) Location {
	for _, part := range []**term.Term{&l.Object, &l.From, &l.To, &l.When} {
		if *part != nil && (*part).Op != term.OpBound {
			*part = rewrite(*part)
		}
	}
	return l
}

func (e *executor) evaluated(s *state, f Frame) Frame {
	value := func(t *term.Term) *term.Term { return e.value(s, t) }
	result := Frame{Text: f.Text, Everything: value(orFalse(f.Everything))}
	if f.Computed != nil {
		result.Computed = value(f.Computed)
	}
	for _, l := range f.Locations {
		result.Locations = append(result.Locations, l.rewritten(value))
	}
	return result
}

// activeFrame is an evaluated frame. Objects created since it was read may be written too.
type activeFrame struct {
	Frame
	since *term.Term
}

func (e *executor) activate(s *state, f Frame, since *term.Term) activeFrame {
	return activeFrame{e.evaluated(s, f), since}
}

func (f activeFrame) touches(heap, object, from, to *term.Term) *term.Term {
	return f.Holds(heap, object, from, to, f.since)
}

// Holds says that the frame has the elements from..to of an object, or some cell of it if from is nil,
// or that the object is no older than since, unless that is nil. A computed set must have all the cells in question.
func (f Frame) Holds(heap, object, from, to, since *term.Term) *term.Term {
	ways := []*term.Term{orFalse(f.Everything), inSet(f.Computed, heap, object, from, to)}
	for _, own := range f.Locations {
		if own.Heap.Decl != heap.Decl {
			continue
		}
		way := orTrue(own.When)
		if own.Object != nil && !own.isSet() {
			way = term.And(way, term.Eq(object, own.Object))
		}
		if from != nil && own.From != nil && !own.Whole {
			way = term.And(way, term.Le(own.From, from), term.Le(to, own.To))
		}
		if own.isSet() {
			way = term.Instantiate(way, own.Object, object)
		}
		ways = append(ways, way)
	}
	if heap.Decl.Role != term.StaticField && since != nil {
		ways = append(ways, term.Le(since, object))
	}
	return term.Or(ways...)
}

func (e *executor) allows(f activeFrame, l Location) *term.Term {
	object := l.Object
	if object == nil {
		object = e.bound("o")
	}
	allowed := f.touches(l.Heap, object, l.From, l.To)
	if l.From != nil && !term.Same(l.From, l.To) && !allowed.IsTrue() {
		k := e.bound("k")
		allowed = term.Forall(k, term.Implies(term.And(term.Le(l.From, k), term.Le(k, l.To)), f.touches(l.Heap, object, k, k)))
	}
	allowed = term.Implies(orTrue(l.When), allowed)
	if object.Op == term.OpBound {
		return term.Forall(object, allowed)
	}
	return allowed
}

func (e *executor) bound(name string) *term.Term {
	e.fresh++
	return term.Bound(&term.Decl{ID: name + "%" + strconv.Itoa(e.fresh), Display: name, Sort: term.Sort{Base: term.Int}})
}

func (e *executor) checkFrames(s *state, site Site, written Frame) {
	if len(written.Locations) == 0 && written.Computed == nil && orFalse(written.Everything).IsFalse() {
		return
	}
	for _, f := range e.frames {
		goals := []*term.Term{term.Implies(orFalse(written.Everything), f.Everything)}
		for _, l := range written.Locations {
			goals = append(goals, e.allows(f, l))
		}
		if written.Computed != nil {
			goals = append(goals, f.allowsSet(written.Computed))
		}
		site.Kind, site.Note = FrameCondition, f.Text
		e.check(s, site, e.value(s, term.And(goals...)))
	}
}

func (e *executor) write(w *Write, s *state) {
	l := w.Location.rewritten(func(t *term.Term) *term.Term { return e.value(s, t) })
	e.checkFrames(s, w.Site, Frame{Locations: []Location{l}})
	heap, value := s.get(l.Heap), e.value(s, w.Value)
	if l.From != nil {
		value = term.Store(term.Select(heap, l.Object), l.From, value)
	}
	s.set(l.Heap, term.Store(heap, l.Object, value))
}

func (e *executor) havoc(h *Havoc, s *state) {
	frame := e.evaluated(s, h.Frame)
	e.checkFrames(s, h.Site, frame)
	e.growHeap(s)
	forgotten := e.forgetFrame(s, frame)
	if len(forgotten) > 0 {
		e.proof.Unframed = append(e.proof.Unframed, Unframed{h.Site, forgotten})
	}
}

// Unframed is a call that may write anything, and the symbols that stand for the heap after it.
type Unframed struct {
	Site    Site
	Symbols []*term.Term
}

// growHeap lets objects be created. Their cells need no forgetting: nothing has been said of them yet.
func (e *executor) growHeap(s *state) {
	before := s.get(e.method.Alloc)
	if e.Strategy == Run {
		return
	}
	after := e.arbitrary(s, e.method.Alloc, 0)
	s.set(e.method.Alloc, after)
	e.assume(s, term.Le(before, after), Given)
}

// forgetFrame returns the new symbols, if the frame may be everything.
func (e *executor) forgetFrame(s *state, f Frame) (symbols []*term.Term) {
	for _, l := range f.Locations {
		e.forgetLocation(s, l)
	}
	if f.Computed != nil {
		e.forgetSet(s, f.Computed)
	}
	if everything := orFalse(f.Everything); !everything.IsFalse() {
		for _, heap := range e.method.Heap {
			if !heap.Decl.Final {
				symbols = append(symbols, e.forgetHeap(s, heap, everything))
			}
		}
	}
	return symbols
}

// forgetHeap forgets a heap variable for every object, on a condition, and returns its new symbol.
func (e *executor) forgetHeap(s *state, heap, when *term.Term) *term.Term {
	symbol := e.arbitrary(s, heap, 0)
	s.set(heap, term.Ite(when, symbol, s.get(heap)))
	return symbol
}

func (e *executor) forgetLocation(s *state, l Location) {
	heap, when := s.get(l.Heap), orTrue(l.When)
	if when.IsFalse() {
		return
	}
	if l.Object == nil {
		e.forgetHeap(s, l.Heap, when)
		return
	}
	old := term.Select(heap, l.Object)
	if l.isSet() {
		s.set(l.Heap, e.arbitrary(s, l.Heap, 0))
		e.assume(s, term.Forall(l.Object, term.Or(when, term.Eq(term.Select(s.get(l.Heap), l.Object), old))), Promised)
		return
	}
	var cell *term.Term
	switch {
	case l.From == nil:
		cell = e.arbitrary(s, l.Heap, 1)
	case !l.Whole && term.Same(l.From, l.To):
		cell = term.Store(old, l.From, e.arbitraryIn(s, l, 2))
	default:
		cell = e.arbitraryIn(s, l, 1)
		if k := e.bound("k"); !l.Whole {
			outside := term.Or(term.Lt(k, l.From), term.Lt(l.To, k))
			e.assume(s, term.Forall(k, term.Implies(outside, term.Eq(term.Select(cell, k), term.Select(old, k)))), Promised)
		}
	}
	s.set(l.Heap, term.Store(heap, l.Object, term.Ite(when, cell, old)))
}

// arbitraryIn is a symbol for an array's elements, or one of them, that prints under the array's name.
func (e *executor) arbitraryIn(s *state, l Location, depth uint8) *term.Term {
	d := *e.arbitrary(s, l.Heap, depth).Decl
	if d.Display = "elements"; l.Object.Decl != nil {
		d.Display = l.Object.Decl.Display
	} else if l.Object.Op == term.OpSelect && l.Object.Args[0].Decl != nil {
		d.Display = l.Object.Args[0].Decl.Display
	}
	if depth == 2 {
		d.Display += "_element"
	}
	return term.Symbol(&d)
}

func (e *executor) allocate(a *Allocate, s *state) {
	next, count := s.get(e.method.Alloc), term.Number(1)
	if a.Count != nil {
		count = e.value(s, a.Count)
	}
	s.set(a.Variable, next)
	s.created = s.created.with(nil, next, nil)
	s.set(e.method.Alloc, term.Add(next, count))
}

// initialize assumes the first value instead of storing it, which is sound because nothing is
// known of an object before it exists. Creating an object thus leaves every heap term as it is.
func (e *executor) initialize(i *Initialize, s *state) {
	heap, object, value := s.get(i.Heap), e.value(s, i.Object), e.value(s, i.Value)
	if e.Strategy == Run {
		s.set(i.Heap, term.Store(heap, object, value))
		return
	}
	if e.assume(s, term.Eq(term.Select(heap, object), value), Given); i.Heap.Decl.Final && value.Sort.Depth == 0 {
		s.created = s.created.with(i.Heap.Decl, object, value)
	}
}
