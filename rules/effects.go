package rules

import (
	"slices"

	"loopscope/rules/term"
)

// Effects is what a loop may change, worked out from its guard, body and update.
type Effects struct {
	// Variables are those outside the heap that live on from one iteration to the next.
	Variables []*term.Term
	// Frame is over variables that the loop leaves alone, so it can be read before the loop.
	Frame     Frame
	Allocates bool
	// swept are the elements that calls write at the counter of a counted loop.
	swept []sweep
}

// sweep is the elements from counter+least to counter+greatest, over all iterations so far.
type sweep struct {
	Location
	counter         *term.Term
	upwards         bool
	least, greatest *term.Term
}

type effectScan struct {
	assigned    map[*term.Decl]int
	declared    map[*term.Decl]bool
	definition  map[*term.Decl]*term.Term
	created     map[*term.Decl]bool
	variables   []*term.Term
	writes      []Location
	callWrites  []Location
	writesWhole bool
	allocates   bool
}

func newEffectScan() *effectScan {
	return &effectScan{
		assigned: map[*term.Decl]int{}, declared: map[*term.Decl]bool{},
		definition: map[*term.Decl]*term.Term{}, created: map[*term.Decl]bool{},
	}
}

func (c *effectScan) assign(variable, value *term.Term, declares bool) {
	if variable == nil {
		return
	}
	d := variable.Decl
	if c.assigned[d]++; c.assigned[d] == 1 {
		c.variables = append(c.variables, variable)
	}
	c.declared[d] = c.declared[d] || declares || d.Role == term.Temporary
	c.definition[d] = value
}

func (c *effectScan) visit(s Statement) {
	switch s := s.(type) {
	case *Assign:
		c.assign(s.Variable, s.Value, s.Declares)
	case *Forget:
		for _, variable := range s.Variables {
			c.assign(variable, nil, s.Declares)
		}
	case *Call:
		c.assign(s.Result, nil, true)
	case *Loop:
		if s.Kind != ForEach {
			c.assign(s.Count, nil, true)
		}
	case *Try:
		for _, handler := range s.Catches {
			c.assign(handler.Variable, nil, true)
		}
	case *Allocate:
		c.assign(s.Variable, nil, true)
		c.created[s.Variable.Decl], c.allocates = true, true
	case *Write:
		c.writes = append(c.writes, s.Location)
	case *Havoc:
		c.callWrites = append(c.callWrites, s.Frame.Locations...)
		c.writesWhole = c.writesWhole || s.Frame.Computed != nil || !orFalse(s.Frame.Everything).IsFalse()
		c.allocates = true
	}
}

// resolved replaces the loop's own single-assignment variables by their definitions.
func (c *effectScan) resolved(t *term.Term, depth int) *term.Term {
	const deepest = 16
	return term.Rewrite(t, func(v *term.Term) *term.Term {
		switch {
		case v.Op == term.OpAt:
			return v
		case v.Op == term.OpVar && depth < deepest && c.declared[v.Decl] && c.assigned[v.Decl] == 1 && c.definition[v.Decl] != nil:
			return c.resolved(c.definition[v.Decl], depth+1)
		}
		return nil
	})
}

// stable reports whether a term has the same value throughout the loop.
func (c *effectScan) stable(t *term.Term) bool {
	return !term.Any(t, func(v *term.Term) bool {
		if v.Op != term.OpVar {
			return v.Op == term.OpAt // it may name a state inside the loop
		}
		return c.assigned[v.Decl] > 0 || v.Decl.OnHeap() && !v.Decl.Final && c.writesWhole
	})
}

// EffectsOf works out what a loop may change. A target that itself changes
// in the loop stands for all that it might be: the whole array, or every object.
func EffectsOf(l *Loop) Effects {
	c := newEffectScan()
	for _, part := range iterationParts(l) {
		Inspect(part, c.visit)
	}
	return c.effects(l)
}

// EffectsOfRound is the part of that which an iteration that goes round again may change.
func EffectsOfRound(l *Loop) Effects {
	c := newEffectScan()
	inspectRound(l, c.visit)
	return c.effects(l)
}

func (c *effectScan) effects(l *Loop) Effects {
	c.visit(l) // its own \count changes too
	effects := Effects{Allocates: c.allocates}
	for _, variable := range c.variables {
		if !c.declared[variable.Decl] {
			effects.Variables = append(effects.Variables, variable)
		}
	}
	if c.writesWhole {
		effects.Frame.Everything = term.True
		return effects
	}
	all := slices.Concat(c.writes, c.callWrites)
	all = slices.DeleteFunc(all, func(w Location) bool { return c.isCreated(w.Object) })
	for _, w := range slices.Concat(c.writes, c.callWrites) {
		c.assigned[w.Heap.Decl] = 2
	}
	counter, upwards := c.counter(l)
	for _, w := range all {
		byCall := slices.Contains(c.callWrites, w) && !slices.Contains(c.writes, w)
		w = w.rewritten(func(t *term.Term) *term.Term { return c.resolved(t, 0) })
		w.When = nil
		switch {
		case w.Object == nil || w.isSet() || !c.stable(w.Object):
			w = Location{Heap: w.Heap}
		case w.From == nil || !w.Whole && c.stable(w.From) && c.stable(w.To):
		case byCall && counter != nil && follows(w.From, counter) && follows(w.To, counter):
			_, least := term.Offset(w.From)
			_, greatest := term.Offset(w.To)
			effects.sweep(sweep{w, counter, upwards, term.Big(least), term.Big(greatest)})
			continue
		default:
			w.From, w.To, w.Whole = term.Number(0), term.Number(0), true
		}
		effects.add(w)
	}
	return effects
}

func (c *effectScan) isCreated(object *term.Term) bool {
	if object == nil {
		return false
	}
	object = c.resolved(object, 0)
	return object.Op == term.OpVar && c.created[object.Decl] && c.assigned[object.Decl] == 1
}

func follows(index, counter *term.Term) bool {
	base, _ := term.Offset(index)
	return base != nil && term.Same(base, counter)
}

// counter finds the variable that only a for-loop's update changes, by one.
func (c *effectScan) counter(l *Loop) (counter *term.Term, upwards bool) {
	if len(l.Update) != 1 {
		return nil, false
	}
	straight := true
	Inspect(l.Update[0], func(s Statement) {
		switch s := s.(type) {
		case *If, *Loop, *Call, *Switch, *Havoc:
			straight = false
		case *Assign:
			value := c.resolved(s.Value, 0)
			if _, step := term.Offset(value); c.assigned[s.Variable.Decl] == 1 && follows(value, s.Variable) && step.BitLen() == 1 {
				counter, upwards = s.Variable, step.Sign() > 0
			}
		}
	})
	if !straight {
		return nil, false
	}
	return counter, upwards
}

func sameOrBothNil(a, b *term.Term) bool { return a == b || a != nil && b != nil && term.Same(a, b) }

func (l Location) includes(other Location) bool {
	return l.Heap.Decl == other.Heap.Decl && (l.Object == nil || sameOrBothNil(l.Object, other.Object) &&
		(l.Whole || !other.Whole && sameOrBothNil(l.From, other.From) && sameOrBothNil(l.To, other.To)))
}

func (f *Effects) add(l Location) {
	if !slices.ContainsFunc(f.Frame.Locations, func(known Location) bool { return known.includes(l) }) {
		f.Frame.Locations = append(slices.DeleteFunc(f.Frame.Locations, l.includes), l)
	}
}

func (f *Effects) sweep(s sweep) {
	for i := range f.swept {
		if known := &f.swept[i]; known.Heap.Decl == s.Heap.Decl && term.Same(known.Object, s.Object) {
			known.least = term.Ite(term.Lt(s.least, known.least), s.least, known.least)
			known.greatest = term.Ite(term.Lt(known.greatest, s.greatest), s.greatest, known.greatest)
			return
		}
	}
	f.swept = append(f.swept, s)
}

// Writes reports whether the loop may write to a heap variable.
func (f Effects) Writes(heap *term.Term) bool {
	return heap.Decl.OnHeap() && f.Frame.Everything != nil && !heap.Decl.Final ||
		slices.ContainsFunc(f.Frame.Locations, func(l Location) bool { return l.Heap.Decl == heap.Decl }) ||
		slices.ContainsFunc(f.swept, func(s sweep) bool { return s.Heap.Decl == heap.Decl })
}

// Written lists the heap locations as a frame clause would name them.
func (f Effects) Written() (names []string) {
	if f.Frame.Everything != nil {
		return []string{`\everything`}
	}
	for _, l := range f.Frame.Locations {
		names = append(names, l.String())
	}
	for _, s := range f.swept {
		s.Whole = true
		names = append(names, s.String())
	}
	return names
}

// anonymise turns U into U'. Locals are always forgotten, whether or not a written frame lists them.
func (e *executor) anonymise(s *state, l *Loop, effects Effects, written *activeFrame) {
	before := &state{Update: *s.snapshot()}
	frame := e.evaluated(before, effects.Frame)
	if effects.Allocates {
		e.growHeap(s)
	}
	e.forget(s, effects.Variables)
	if l.Count != nil && l.Kind != ForEach {
		e.forget(s, []*term.Term{l.Count})
	}
	if written != nil {
		e.forgetFrame(s, Frame{Locations: written.Locations, Computed: written.Computed})
		if written.Everything.IsFalse() {
			return
		}
	}
	for _, sweep := range effects.swept {
		first, next := before.get(sweep.counter), s.get(sweep.counter)
		from, to := first, term.Sub(next, term.Number(1))
		if !sweep.upwards {
			from, to = term.Add(next, term.Number(1)), first
		}
		frame.Locations = append(frame.Locations, Location{
			Heap: sweep.Heap, Object: e.value(before, sweep.Object),
			From: term.Add(from, sweep.least), To: term.Add(to, sweep.greatest), When: term.Le(from, to),
		})
	}
	e.forgetFrame(s, frame)
	e.keepOuterFrames(s, before, frame)
}

// keepOuterFrames recovers what forgetting a field of every object lost: the loop's writes obey the frames around it.
func (e *executor) keepOuterFrames(s, before *state, forgotten Frame) {
	for _, heap := range e.method.Heap {
		wholly := forgotten.Everything.IsTrue() && !heap.Decl.Final ||
			slices.ContainsFunc(forgotten.Locations, func(l Location) bool { return l.Heap.Decl == heap.Decl && l.Object == nil })
		for _, f := range e.frames {
			if wholly && !heap.Decl.Derived {
				e.keepOutside(s, heap, before.get(heap), f)
			}
		}
	}
}
