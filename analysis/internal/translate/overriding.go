package translate

import (
	"slices"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/resolve"
	"loopscope/rules"
	"loopscope/rules/term"
)

// asDeclared gives a value the type that a declaration in the user's code has for it, by which its names are resolved.
// The library's contracts keep the caller's type arguments.
func (t *translator) asDeclared(v value, of *resolve.Type, in *resolve.Class) value {
	if v.Term != nil && !in.IsLibrary() {
		if v.Type.Upper().Class != nil && !resolve.IsSubtype(of, v.Type) && !v.IsConst() && t.narrower[v.Key()] == nil {
			t.narrower[v.Key()] = v.Type
		}
		v.Type = of
	}
	return v
}

// implementations lists the known methods that a call may run.
func (t *translator) implementations(m *resolve.Method, receiver *resolve.Type, exact bool) []*resolve.Method {
	all := []*resolve.Method{m}
	if exact || receiver == nil || receiver.Upper().Class == nil {
		return all
	}
	for _, class := range t.world.Subclasses(receiver.Upper().Class) {
		for _, own := range class.Methods(m.Name) {
			if slices.Contains(own.Overridden(), m) {
				all = append(all, own)
			}
		}
	}
	return all
}

// mayBreakLibraryContract reports whether a call may run an override that
// may not keep what the library says of the method, such as that hashCode is pure.
func (t *translator) mayBreakLibraryContract(m *resolve.Method, receiver *resolve.Type, exact bool) bool {
	if !m.Class.IsLibrary() && !slices.ContainsFunc(m.Overridden(), func(o *resolve.Method) bool { return o.Class.IsLibrary() }) {
		return false
	}
	return slices.ContainsFunc(t.implementations(m, receiver, exact), func(each *resolve.Method) bool {
		switch {
		case !each.HasBody() || each.Class.IsLibrary():
			return false
		case !each.IsSpecified():
			return each.HasContract() || t.closure(each).writes || t.closure(each).throws
		}
		// It is verified, but the library's silence binds it neither to accept every call nor to return.
		asksMore := !m.HasContract() && each.HasContract() && !everyCase(each, func(c *ast.Case) bool { return len(ast.ClausesOf(c.Clauses, "requires")) == 0 })
		return m.Class.IsLibrary() && (asksMore || contractThrows(each, t.closure(each).throws))
	})
}

// dispatchedOn is the receiver, if an override may be chosen by it.
func (c *invocation) dispatchedOn() value {
	if c.exact {
		return value{}
	}
	return c.receiver
}

// subclassInvariants are those that an override may assume of an object that a method sees only by a supertype.
// They are stated for the classes whose invariants our own writes may break; the others are trusted to hold.
func (t *translator) subclassInvariants(m *resolve.Method, receiver value, args []value) (formulas []rules.Formula) {
	if m.Inherits("helper") {
		return nil
	}
	if m.Class.IsLibrary() {
		args = nil
	}
	for _, class := range t.writtenClasses {
		for _, v := range append([]value{receiver}, args...) {
			if v.Term == nil || !isSeenAs(class, v.Type.Upper().Class) {
				continue
			}
			var own []rules.Formula
			facts := t.specify(func() {
				t.spec.guard = t.instanceOf(v, class.Raw(), t.root.NameSpan)
				object := value{term.Ite(t.spec.guard, v.Term, term.Null), class.This()}
				own = append(t.classClauses("invariant", object, nil), t.classClauses("invariant", value{Type: class.Raw()}, nil)...)
			})
			formulas = slices.Concat(formulas, []rules.Formula{{Parts: facts}}, own)
		}
	}
	return formulas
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

// endangered lists the classes whose invariants a write may break.
func (t *translator) endangered(p place) (classes []*resolve.Class) {
	if p.field != nil {
		classes = append(classes, p.object.Type.Upper().Class)
		if !t.isThis(p.object.Term) { // forwarders see to the receiver
			classes = append(classes, slices.DeleteFunc(t.world.Subclasses(classes[0]), func(sub *resolve.Class) bool {
				return !slices.ContainsFunc(ast.ClausesOf(sub.Decl.Clauses, "invariant"), func(c *ast.Clause) bool {
					return ast.AnyExpr(c.Exprs[0], func(e *ast.Expr) bool { return e.Name == p.field.Decl.Name || e.Kind == ast.Call })
				})
			})...)
		}
	} else {
		for _, decl := range t.world.Home().All() {
			readsArray := func(c *ast.Clause) bool {
				return ast.AnyExpr(c.Exprs[0], func(e *ast.Expr) bool { return e.Kind == ast.Index })
			}
			if slices.ContainsFunc(ast.ClausesOf(decl.Clauses, "invariant"), readsArray) {
				classes = append(classes, t.world.ClassOf(t.world.Home(), decl))
			}
		}
	}
	return slices.DeleteFunc(classes, func(class *resolve.Class) bool { return !hasUserInvariants(class) })
}

// noteWrite remembers the classes whose invariants may be broken, on which calls depend.
func (t *translator) noteWrite(p place) {
	if t.scanning != nil {
		return
	}
	for _, class := range t.endangered(p) {
		if !slices.Contains(t.writtenClasses, class) {
			t.writtenClasses, t.again = append(t.writtenClasses, class), t.again || len(class.Ancestors()) > 2
		}
	}
}

// checkOverride refuses an override that its callers could not rely on.
func (t *translator) checkOverride(m *resolve.Method) {
	if len(ast.ClausesOf(m.Class.Decl.Clauses, "invariant")) > 0 && !m.Inherits("helper") && t.runsBeforeItsConstructor(m) {
		t.unsupported(m.NameSpan, "an override that a superclass's constructor calls, before this class's invariant holds")
	}
	keepsInvariants := !m.IsPure() || hasUserInvariants(m.ResultType().Upper().Class)
	for _, o := range m.Overridden() {
		switch {
		case o.Has("model") && o.HasBody():
			t.unsupported(m.NameSpan, "overriding a model method that has a body")
		case keepsInvariants && m.Inherits("helper") && !o.Inherits("helper") && !o.Class.IsLibrary() && o.IsSpecified():
			t.unsupported(m.NameSpan, "a `helper` that overrides a method which keeps invariants")
		}
	}
}

// noteChangeableKey says that the library's model takes a key to stay equal to the same objects while a set or a map holds it.
func (t *translator) noteChangeableKey(c *invocation) {
	if class := c.method.Class; !class.IsLibrary() || class.File.Package != "java.util" || len(c.args) == 0 || c.receiver.Term == nil || !class.Inherits(t.world.Named("java.util.Set")) && !class.Inherits(t.world.Named("java.util.Map")) {
		return
	}
	keyed := c.receiver.Type.Upper()
	if len(keyed.Args) == 0 || keyed.Args[0].Kind != resolve.Object {
		return
	}
	key := keyed.Args[0]
	byContent := key.Class.IsLibrary() && key.Class.File.Package != "java.lang" ||
		slices.ContainsFunc(key.Class.Visible("equals", false), func(m *resolve.Method) bool { return !m.Class.IsLibrary() })
	if byContent {
		t.caveat("takes a " + key.String() + " not to change while it is a key")
	}
}
