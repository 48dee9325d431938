package objects

import (
	"slices"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/index"
	"loopscope/analysis/internal/types"
)

// A class is under construction while its static initialiser runs (rule 4). The JVM starts that at the class's first
// use, in the middle of whatever method comes to it, so a proof must know that it does no harm there.

// touched lists the other classes whose initialisation a method's code may start.
func (t *Theory) touched(m *types.Method) (classes []*types.Class) {
	uses := t.Uses(m)
	for _, l := range uses.Locations() {
		if f := l.Field; f != nil && f.IsStatic() && t.Info.FieldConstant(f) == nil && !f.IsSpecOnly() {
			add(&classes, f.Class.Ancestors()...)
		}
	}
	for _, call := range uses.Calls {
		if !call.Annotation && (call.Method.IsStatic() || call.Method.IsConstructor()) {
			add(&classes, call.Method.Class.Ancestors()...)
		}
	}
	for _, class := range uses.Mirrors { // the library may ask it for its constants
		add(&classes, class.Ancestors()...)
	}
	for _, class := range uses.Declares {
		if class.IsFunction() {
			add(&classes, class.Ancestors()...)
		}
	}
	return slices.DeleteFunc(classes, func(c *types.Class) bool {
		return c.IsLibrary() || Initializer(c) == nil || m.Class.Inherits(c) && !c.IsInterface()
	})
}

// startedBy lists the classes whose initialisation an initialiser may start.
func (t *Theory) startedBy(initializer *types.Method) []*types.Class {
	return index.Remembered(t.starts, initializer, func() (classes []*types.Class) {
		for _, m := range t.RelianceOf(initializer).Methods {
			add(&classes, t.touched(m)...)
		}
		return classes
	})
}

// started lists the classes whose initialisation a method's code may start, itself or through their initialisers.
func (t *Theory) started(m *types.Method) []*types.Class {
	classes := t.touched(m)
	for i := 0; i < len(classes); i++ {
		add(&classes, t.startedBy(Initializer(classes[i]))...)
	}
	return slices.DeleteFunc(classes, func(c *types.Class) bool { return m.Class.Inherits(c) && !c.IsInterface() })
}

// StartCaveats is what it takes for the initialisers that a method's code may start to go unnoticed.
func (t *Theory) StartCaveats(m *types.Method) []string {
	return t.remembered(m, func() (caveats []string) {
		for _, class := range t.started(m) {
			add(&caveats, t.remembered(class, func() []string { return t.startCaveats(class) })...)
		}
		return caveats
	})
}

func (t *Theory) startCaveats(class *types.Class) []string {
	switch name, initializer := class.ShortName(), Initializer(class); {
	case t.writesOutside(initializer):
		return []string{"takes " + name + " to be initialised already, since its initialiser may write outside the " +
			"class; move that code"}
	case t.reliesOutside(initializer):
		return []string{"takes " + name + " to be initialised already, since its initialiser relies on " +
			"invariants outside the class, which may be broken when it starts; move that code"}
	case !t.IsVerified(initializer) && t.mayFail(initializer), t.Summary(initializer).Throws:
		return []string{"takes the initialiser of " + name + " not to throw; give the class a static invariant to " +
			"have that verified"}
	}
	return nil
}

// reachesOlder reports whether an initialiser may come upon objects that it has not made. The only way to them is
// another class's static field.
func (t *Theory) reachesOlder(initializer *types.Method) bool {
	reliance := t.RelianceOf(initializer)
	return reliance.All || slices.ContainsFunc(reliance.Fields, func(f *types.Field) bool {
		isForeign := f.IsStatic() && f.Class != initializer.Class && !f.Class.IsLibrary()
		return isForeign && f.Type().IsReference() && !f.Type().Is("java.lang.String")
	})
}

func (t *Theory) writesOutside(initializer *types.Method) bool {
	effects := t.EffectsOf(index.Call{Method: initializer, Exact: true})
	return effects.Anything || slices.ContainsFunc(effects.Writes, func(l index.Location) bool {
		if l.Field != nil && l.Field.IsStatic() {
			return l.Field.Class != initializer.Class
		}
		return t.reachesOlder(initializer)
	})
}

// reliesOutside reports whether an initialiser relies on an object or a class that some method may have open.
func (t *Theory) reliesOutside(initializer *types.Method) bool {
	return slices.ContainsFunc(t.RelianceOf(initializer).Subjects, func(s Subject) bool {
		footprint := t.Footprint(s)
		changes := func(f *types.Field) bool { return len(t.changers(f)) > 0 }
		fields := slices.Concat(footprint.Own, footprint.Statics)
		mayOpen := len(footprint.Through) > 0 || slices.ContainsFunc(fields, changes)
		return mayOpen && (s.Static && s.Class != initializer.Class || !s.Static && t.reachesOlder(initializer))
	})
}

// cycleCaveats finds the other initialisers that may use a class while its own is still running, or has yet to.
func (t *Theory) cycleCaveats(class *types.Class) (caveats []string) {
	own := Initializer(class)
	if own == nil {
		return nil
	}
	started := slices.DeleteFunc(slices.Clone(class.Ancestors()[1:]), func(c *types.Class) bool {
		return c.IsLibrary() || Initializer(c) == nil
	})
	add(&started, t.startedBy(own)...)
	for i := 0; i < len(started); i++ {
		if started[i] == class {
			continue
		}
		further := t.startedBy(Initializer(started[i]))
		if add(&started, further...); slices.Contains(further, class) {
			add(&caveats, "takes "+class.ShortName()+" to be fully initialised, though the initialiser of "+
				started[i].ShortName()+" may use it before that; break the cycle")
		}
	}
	return caveats
}

// orderCaveats finds the code that an initialiser may run before it has set a static field that the code reads.
// A verified one proves that there is none, but takes an enum's constants to exist from the start.
func (t *Theory) orderCaveats(f *types.Field) []string {
	caveats, initializer := t.cycleCaveats(f.Class), Initializer(f.Class)
	if initializer == nil || t.IsVerified(initializer) && f.Ordinal < 0 {
		return caveats
	}
	for _, call := range t.callsBefore(initializer, f) {
		if !call.Plain && t.RelianceAt(call, nil).Reads(f) {
			add(&caveats, runsEarly(call, f))
		}
	}
	return caveats
}

// lateCaveats finds the objects that may be made before a static field that their invariants read is set.
func (t *Theory) lateCaveats(f *types.Field, s Subject) []string {
	if f.Class.IsLibrary() || f.Ordinal >= 0 || t.Info.FieldConstant(f) != nil {
		return nil
	}
	caveats, initializer := t.cycleCaveats(f.Class), Initializer(f.Class)
	if initializer == nil || t.IsVerified(initializer) {
		return caveats
	}
	makes := func(m *types.Method) bool { return m.IsConstructor() && m.Class.Inherits(s.Class) }
	for _, call := range t.callsBefore(initializer, f) {
		if reliance := t.RelianceAt(call, nil); reliance.Has(s) || slices.ContainsFunc(reliance.Methods, makes) {
			add(&caveats, runsEarly(call, f))
		}
	}
	return caveats
}

func runsEarly(call index.Call, f *types.Field) string {
	return "takes " + fieldName(f) + " to be set, though the class's initialiser runs " + Name(call.Method) +
		" before it sets the field; set the field first"
}

// initializes reports whether a method is of the kind that gives a field its first value.
func initializes(m *types.Method, f *types.Field) bool {
	if f.IsStatic() {
		return m.Kind == ast.Initializer && m.IsStatic()
	}
	return m.IsConstructor() && !index.Delegates(m)
}
