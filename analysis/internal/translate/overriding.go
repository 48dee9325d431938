package translate

import (
	"slices"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/resolve"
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

// askSubclassInvariants asks for the invariants that an override may assume, where this method writes their fields.
func (t *translator) askSubclassInvariants(c *invocation) {
	for _, class := range t.writtenClasses {
		if static := c.receiver.Type; !c.exact && static != nil && static.Upper().Class != class && resolve.IsSubtype(class.Raw(), static) {
			is := t.instanceOf(c.receiver, class.Raw(), c.expr.Span)
			t.askAll(c, t.classClauses("invariant", value{term.Ite(is, c.receiver.Term, term.Null), class.This()}, nil))
		}
	}
}

// noteWrite remembers what later calls depend on: a class whose invariant may be broken, and an unfinished object that escapes.
func (t *translator) noteWrite(p place, v value) {
	if t.scanning != nil {
		return
	}
	isOwn := t.this.Term != nil && term.Same(p.object.Term, t.this.Term)
	if p.field != nil && !isOwn && !p.field.IsStatic() {
		if class := p.object.Type.Upper().Class; len(class.Clauses("invariant")) > 0 && !slices.Contains(t.writtenClasses, class) {
			t.writtenClasses, t.again = append(t.writtenClasses, class), true
		}
	}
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

// calledByConstructors reports whether a constructor of a class calls a method of this name.
func (t *translator) calledByConstructors(class *resolve.Class, name string) (called bool) {
	for _, constructor := range class.Methods("new") {
		t.use(constructor)
		body, _ := constructor.Body()
		ast.Visitor{Expr: func(e *ast.Expr) bool {
			called = called || e.Kind == ast.Call && e.Name == name && (e.X == nil || e.X.Kind == ast.This)
			return true
		}}.WalkStmt(body)
	}
	return called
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
