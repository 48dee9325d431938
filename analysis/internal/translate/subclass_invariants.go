package translate

import (
	"slices"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/types"
	"loopscope/rules"
	"loopscope/rules/term"
)

// An override assumes its class's invariants of an object that the caller sees only by a supertype.
// They are stated for the classes whose invariants our own writes may break; the others are trusted to hold.

// subclassInvariants are those of some objects, and of the objects in their fields and in the holder's.
func (t *translator) subclassInvariants(m *types.Method, holder value, objects []value) (formulas []rules.Formula) {
	if m.Inherits("helper") || len(t.writtenClasses) == 0 {
		return nil
	}
	isHiding := func(_, held *types.Class) bool {
		return slices.ContainsFunc(t.writtenClasses, func(class *types.Class) bool { return isSeenAs(class, held) })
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

// invariantsAs are a class's invariants, if the object is an instance of it. They are trusted to have held at entry.
func (t *translator) invariantsAs(class *types.Class, v value) (own []rules.Formula) {
	facts := t.specify(func() {
		t.spec.guard = t.instanceOf(v, class.Raw(), t.root.NameSpan)
		object := value{term.Ite(t.spec.guard, v.Term, term.Null), class.This()}
		clauses := func() []rules.Formula {
			return append(t.classClauses("invariant", object, nil), t.classClauses("invariant", value{Type: class.Raw()}, nil)...)
		}
		if own = clauses(); t.entersVisibly() {
			t.state = t.rootEntry
			t.spec.guard = term.And(t.spec.guard, t.exists(v.Term))
			held := t.conjunction(clauses())
			if t.fact(held); t.Concrete { // a run does not test facts, and one whose inputs break this is no real one
				own = supposing(held, own)
			}
		}
	})
	return append([]rules.Formula{{Parts: facts}}, own...)
}

func supposing(condition *term.Term, formulas []rules.Formula) []rules.Formula {
	for _, f := range formulas {
		for i, part := range f.Parts {
			f.Parts[i].Term = term.Implies(condition, part.Term)
		}
	}
	return formulas
}

// entersVisibly reports whether the method under proof starts in a state in which invariants hold.
func (t *translator) entersVisibly() bool {
	m := t.root
	return !m.Inherits("helper") && m.Kind != ast.Initializer && relyOn(m) == nil && (m.IsConstructor() || len(t.constructing) == 0)
}

// subclassInvariantsAt are those that hold before a call and after it. The result may be missing.
func (t *translator) subclassInvariantsAt(c *invocation, result value) []rules.Formula {
	var holder value
	var objects []value
	if !c.method.Class.IsLibrary() {
		holder, objects = existing(c.method, c.receiver), append(slices.Clone(c.args), result)
		for i := range c.args {
			objects[i].Type = c.method.ParamTypes()[i]
		}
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

// reachesOverrideIn reports whether a method may lead to a subclass's override that assumes invariants: by a call, or by handing its receiver on.
func (t *translator) reachesOverrideIn(m *types.Method, class *types.Class) bool {
	return !m.Class.IsLibrary() && (handsOnThis(m) || slices.ContainsFunc(t.summary(m).Callees, func(callee *types.Method) bool {
		return m.Class.Inherits(callee.Class) && !callee.IsConstructor() && handsOnThis(callee) ||
			slices.ContainsFunc(class.Visible(callee.Name, false), func(own *types.Method) bool {
				return !m.Class.Inherits(own.Class) && !own.Inherits("helper") && slices.Contains(own.Overridden(), callee)
			})
	}))
}

// mayHookWhileBroken reports whether a superclass's method may break our invariant, which it doesn't know, and then call our override.
func (t *translator) mayHookWhileBroken(c *invocation) bool {
	m, own := c.method, t.root.Class
	isOwn := !m.IsStatic() && c.expr.IsOwnCall()
	unforwarded := c.super || c.exact && t.depth > 0 && isSeenAs(own, m.Class)
	return unforwarded && m.Kind == ast.Ordinary && m.HasBody() && !m.IsPure() && isOwn && t.this.Term != nil && t.isRootReceiver(t.this.Term) &&
		hasUserInvariants(own) && own.Constrains(m.Class) && t.reachesOverrideIn(m, own)
}

func isSeenAs(class, super *types.Class) bool {
	return super != nil && super != class && super.Name != "java.lang.Object" && class.Inherits(super)
}

// callbackInvariants are those of an object that is passed as an Object or a T, on which an override may still be called.
func (t *translator) callbackInvariants(v value, toOverride bool) []rules.Formula {
	class := v.Type.Upper().Class
	if !hasUserInvariants(class) {
		return nil
	}
	isCalledBack := slices.ContainsFunc([]string{"toString", "equals", "hashCode", "compareTo"}, func(name string) bool {
		return slices.ContainsFunc(class.Visible(name, false), func(m *types.Method) bool { return !m.Class.IsLibrary() && !m.Inherits("helper") })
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
