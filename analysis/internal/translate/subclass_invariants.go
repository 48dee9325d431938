package translate

import (
	"slices"

	"loopscope/analysis/internal/resolve"
	"loopscope/rules"
	"loopscope/rules/term"
)

// An override assumes its class's invariants of an object that the caller sees only by a supertype.
// They are stated for the classes whose invariants our own writes may break; the others are trusted to hold.

// subclassInvariants are those of some objects, and of the objects in their fields and in the holder's.
func (t *translator) subclassInvariants(m *resolve.Method, holder value, objects []value) (formulas []rules.Formula) {
	if m.Inherits("helper") || len(t.writtenClasses) == 0 {
		return nil
	}
	isHiding := func(_, held *resolve.Class) bool {
		return slices.ContainsFunc(t.writtenClasses, func(class *resolve.Class) bool { return isSeenAs(class, held) })
	}
	seen := slices.Clone(objects)
	for _, v := range append([]value{holder}, objects...) {
		formulas = append(formulas, t.eachHeld(v, isHiding, func(held value) {
			seen = append(seen, value{term.Ite(t.spec.guard, held.Term, term.Null), held.Type})
		})...)
	}
	for _, class := range t.writtenClasses {
		for _, v := range seen {
			if v.Term != nil && isSeenAs(class, v.Type.Upper().Class) {
				formulas = append(formulas, t.invariantsAs(class, v)...)
			}
		}
	}
	return formulas
}

// invariantsAs are a class's invariants, if the object is an instance of it.
func (t *translator) invariantsAs(class *resolve.Class, v value) (own []rules.Formula) {
	facts := t.specify(func() {
		t.spec.guard = t.instanceOf(v, class.Raw(), t.root.NameSpan)
		object := value{term.Ite(t.spec.guard, v.Term, term.Null), class.This()}
		own = append(t.classClauses("invariant", object, nil), t.classClauses("invariant", value{Type: class.Raw()}, nil)...)
	})
	return append([]rules.Formula{{Parts: facts}}, own...)
}

// subclassInvariantsAt are those that hold before a call and after it. The result may be missing.
func (t *translator) subclassInvariantsAt(c *invocation, result value) []rules.Formula {
	var holder value
	var objects []value
	if !c.method.Class.IsLibrary() {
		holder, objects = existing(c.method, c.receiver), append(slices.Clone(c.args), result)
	}
	if !c.exact {
		holder, objects = value{}, append(objects, c.receiver)
	}
	return t.subclassInvariants(c.method, holder, objects)
}

// hookInvariants are those of a receiver that selects no override for the call itself, but for one that the callee makes.
func (t *translator) hookInvariants(c *invocation) (formulas []rules.Formula) {
	if !c.exact || existing(c.method, c.receiver).Term == nil || c.method.Inherits("helper") {
		return nil
	}
	for _, class := range t.writtenClasses {
		if isSeenAs(class, c.receiver.Type.Upper().Class) && t.reachesOverrideIn(c.method, class) {
			formulas = append(formulas, t.invariantsAs(class, c.receiver)...)
		}
	}
	return formulas
}

// reachesOverrideIn reports whether a method calls one that a subclass overrides with code that assumes invariants.
func (t *translator) reachesOverrideIn(m *resolve.Method, class *resolve.Class) bool {
	return !m.Class.IsLibrary() && slices.ContainsFunc(t.closure(m).callees, func(callee *resolve.Method) bool {
		return slices.ContainsFunc(class.Visible(callee.Name, false), func(own *resolve.Method) bool {
			return !m.Class.Inherits(own.Class) && !own.Inherits("helper") && slices.Contains(own.Overridden(), callee)
		})
	})
}

// mayHookWhileBroken reports whether a superclass's method may break our invariant, which it doesn't know, and then call our override.
func (t *translator) mayHookWhileBroken(c *invocation) bool {
	m, own := c.method, t.root.Class
	return c.super && t.depth == 0 && m.HasBody() && !m.IsPure() && hasUserInvariants(own) && own.Constrains(m.Class) && t.reachesOverrideIn(m, own)
}

func isSeenAs(class, super *resolve.Class) bool {
	return super != nil && super != class && super.Name != "java.lang.Object" && class.Inherits(super)
}

// callbackInvariants are those of an object that is passed as an Object or a T, on which an override may still be called.
func (t *translator) callbackInvariants(v value, toOverride bool) []rules.Formula {
	class := v.Type.Upper().Class
	if !hasUserInvariants(class) {
		return nil
	}
	isCalledBack := slices.ContainsFunc([]string{"toString", "equals", "hashCode", "compareTo"}, func(name string) bool {
		return slices.ContainsFunc(class.Visible(name, false), func(m *resolve.Method) bool { return !m.Class.IsLibrary() && !m.Inherits("helper") })
	})
	if !toOverride && !isCalledBack {
		return nil
	}
	t.again = true // the write may come later in a loop
	if !slices.Contains(t.writtenClasses, class) {
		return nil
	}
	return t.classClauses("invariant", v, nil)
}

// noteElementWrite remembers the classes of this file whose invariants a write to an array may break.
func (t *translator) noteElementWrite() {
	for _, decl := range t.world.Home().All() {
		if t.scanning == nil && len(decl.Clauses) > 0 {
			if class := t.world.ClassOf(t.world.Home(), decl); class.ClausesReadElements() {
				t.noteWritten(class)
			}
		}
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
	if existing(m, c.receiver).Term != nil && !m.IsPure() && !writesNothing(m) && (m.Has("private") || m.Inherits("helper")) {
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
