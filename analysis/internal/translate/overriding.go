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

// mayBreakLibraryContract reports whether a call may run an override that is never verified, and that
// may not keep what the library says of the method, such as that hashCode is pure.
func (t *translator) mayBreakLibraryContract(m *resolve.Method, receiver *resolve.Type, exact bool) bool {
	if !m.Class.IsLibrary() && !slices.ContainsFunc(m.Overridden(), func(o *resolve.Method) bool { return o.Class.IsLibrary() }) {
		return false
	}
	return slices.ContainsFunc(t.implementations(m, receiver, exact), func(each *resolve.Method) bool {
		return each.HasBody() && !each.Class.IsLibrary() && !each.IsSpecified() && (each.HasContract() || t.closure(each).writes || t.closure(each).throws)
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

// endangered lists the classes with a supertype whose invariants a write may break.
func (t *translator) endangered(p place) (classes []*resolve.Class) {
	if p.field != nil {
		classes = append(classes, p.object.Type.Upper().Class)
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
	return slices.DeleteFunc(classes, func(class *resolve.Class) bool {
		return class.IsLibrary() || len(class.Ancestors()) <= 2 || len(class.Clauses("invariant")) == 0
	})
}

// noteWrite remembers what later calls depend on: a class whose invariant may be broken, and an unfinished object that escapes.
func (t *translator) noteWrite(p place, v value) {
	if t.scanning != nil {
		return
	}
	for _, class := range t.endangered(p) {
		if !slices.Contains(t.writtenClasses, class) {
			t.writtenClasses, t.again = append(t.writtenClasses, class), true
		}
	}
	isOwn := t.this.Term != nil && term.Same(p.object.Term, t.this.Term)
	if !isOwn && len(t.constructing) > 0 && t.this.Term != nil && resolve.IsSubtype(t.this.Type, v.Type) && t.depth == 0 && t.storesThis() {
		t.escaped = true
	}
}

// storesThis reports whether the method's code has "this" as the value of an assignment or a declaration.
func (t *translator) storesThis() (stores bool) {
	isThis := func(e *ast.Expr) bool { return e != nil && e.Unparenthesized().Kind == ast.This }
	ast.Visitor{
		Expr:     func(e *ast.Expr) bool { stores = stores || e.Kind == ast.Assignment && isThis(e.Args[1]); return true },
		Variable: func(v *ast.Variable) { stores = stores || isThis(v.Init) },
	}.WalkMethod(t.root.Method)
	return stores
}

// calledByConstructors reports whether constructing an object of a class may call its method of this name.
func (t *translator) calledByConstructors(class *resolve.Class, name string) bool {
	called := []string{"new", "static"}
	visitor := ast.Visitor{Expr: func(e *ast.Expr) bool {
		if e.Kind == ast.Call && (e.X == nil || e.X.Kind == ast.This) && !slices.Contains(called, e.Name) {
			called = append(called, e.Name)
		}
		return true
	}}
	for _, f := range class.Fields() {
		if !f.IsStatic() {
			visitor.WalkExpr(f.Decl.Init)
		}
	}
	for i := 0; i < len(called); i++ {
		reached := class.Methods(called[i])
		if i >= 2 {
			reached = class.Visible(called[i], true)
		}
		for _, m := range reached {
			if body, _ := m.Body(); !m.IsStatic() {
				t.use(m)
				visitor.WalkStmt(body)
			}
		}
	}
	return slices.Contains(called[2:], name)
}

// runsBeforeItsConstructor reports whether a superclass's constructor may call an override.
func (t *translator) runsBeforeItsConstructor(m *resolve.Method) bool {
	return len(m.Overridden()) > 0 && slices.ContainsFunc(m.Class.Ancestors()[1:], func(super *resolve.Class) bool {
		return !super.IsLibrary() && t.calledByConstructors(super, m.Name)
	})
}

// calledWhileConstructing reports whether a method may see its receiver's fields before they are set.
func (t *translator) calledWhileConstructing(m *resolve.Method) bool {
	return m.Inherits("helper") && t.calledByConstructors(m.Class, m.Name) || t.runsBeforeItsConstructor(m)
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
