package objects

import (
	"slices"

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
	return slices.DeleteFunc(classes, func(c *types.Class) bool {
		return c.IsLibrary() || Initializer(c) == nil || m.Class.Inherits(c) && !c.IsInterface()
	})
}

// StartCaveats is what it takes for the initialisers that a method's code may start to go unnoticed.
func (t *Theory) StartCaveats(m *types.Method) (caveats []string) {
	for _, class := range t.touched(m) {
		initializer := Initializer(class)
		switch name := class.ShortName(); {
		case t.writesOutside(initializer):
			add(&caveats, "takes "+name+" to be initialised already, since its initialiser may write outside the class; move that code")
		case !t.IsVerified(initializer) && t.mayFail(initializer), t.Summary(initializer).Throws:
			add(&caveats, "takes the initialiser of "+name+" not to throw; give the class a static invariant to have that verified")
		}
	}
	return caveats
}

// writesOutside reports whether an initialiser may write what existed before it: a static field of another class,
// or any object, if such a field may have led it to one.
func (t *Theory) writesOutside(initializer *types.Method) bool {
	effects := t.EffectsOf(index.Call{Method: initializer, Exact: true})
	isOthers := func(l index.Location) bool {
		return l.Field != nil && l.Field.IsStatic() && l.Field.Class != initializer.Class
	}
	isInObject := func(l index.Location) bool { return l.Field == nil || !l.Field.IsStatic() }
	leadsOut := func(l index.Location) bool {
		f := l.Field
		return isOthers(l) && !f.Class.IsLibrary() && f.Type().IsReference() && t.Info.FieldConstant(f) == nil
	}
	readsOthers := func(m *types.Method) bool { return slices.ContainsFunc(t.Uses(m).Reads, leadsOut) }
	return effects.Anything || slices.ContainsFunc(effects.Writes, isOthers) ||
		slices.ContainsFunc(effects.Writes, isInObject) && slices.ContainsFunc(effects.Methods, readsOthers)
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
	startedBy := func(initializer *types.Method) (classes []*types.Class) {
		for _, m := range t.RelianceOf(initializer).Methods {
			add(&classes, t.touched(m)...)
		}
		return classes
	}
	add(&started, startedBy(own)...)
	for i := 0; i < len(started); i++ {
		if started[i] == class {
			continue
		}
		further := startedBy(Initializer(started[i]))
		if add(&started, further...); slices.Contains(further, class) {
			add(&caveats, "takes "+class.ShortName()+" to be fully initialised, though the initialiser of "+
				started[i].ShortName()+" may use it before that; break the cycle")
		}
	}
	return caveats
}

// orderCaveats finds the code that an initialiser may run before it has set a static field that the code reads.
func (t *Theory) orderCaveats(f *types.Field) []string {
	caveats, initializer := t.cycleCaveats(f.Class), Initializer(f.Class)
	if initializer == nil || t.IsVerified(initializer) {
		return caveats
	}
	set := f.Class.Decl.Span.End
	for _, w := range t.Uses(initializer).Writes {
		if w.Field == f && w.Value != nil {
			set = min(set, w.Value.Span.End)
		}
	}
	for _, call := range t.Uses(initializer).Calls {
		if call.Expr.Span.Start < set && !call.Plain && t.RelianceAt(call, nil).Reads(f) {
			add(&caveats, "takes "+fieldName(f)+" to be set, though the class's initialiser runs "+Name(call.Method)+
				" before it sets the field; declare the field first")
		}
	}
	return caveats
}
