package translate

import (
	"slices"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/resolve"
	"loopscope/rules"
	"loopscope/rules/term"
)

// An object under construction may have null in its non-null fields, so code that assumes otherwise must not see it.

// checkEscape keeps a callee from seeing null in a non-null field of an object under construction.
func (t *translator) checkEscape(c *invocation, unfinished value) {
	if c.method.Class.IsLibrary() {
		if len(c.erased) > 0 && !c.method.IsPure() && !c.method.IsStatic() && c.receiver.Type.Upper().Class.File.Package == "java.util" {
			for _, v := range c.erased { // a collection keeps what it is given
				t.noteStored(v)
			}
		}
		return
	}
	escapes := term.Truth(t.escaped && term.Same(unfinished.Term, t.constructing[0].Term))
	receiver := existing(c.method, c.receiver)
	for _, v := range append([]value{receiver}, c.args...) {
		if v.Term != nil && v.Type.IsReference() && resolve.IsSubtype(unfinished.Type, v.Type) {
			escapes = term.Or(escapes, term.Eq(v.Term, unfinished.Term))
		}
	}
	if receiver.Term != nil && t.calledWhileConstructing(c.method) {
		if term.Same(receiver.Term, unfinished.Term) {
			return
		}
		escapes = term.And(escapes, term.Not(term.Eq(receiver.Term, unfinished.Term)))
	}
	for _, part := range t.nonNullFields(unfinished.Type.Class, unfinished.Term).Parts {
		if !escapes.IsFalse() {
			t.ask(c, "this."+part.Site.Text+" != null", term.Implies(escapes, part.Term))
		}
	}
}

func (t *translator) isConstructingOwn() bool {
	return t.scanning == nil && len(t.constructing) > 0 && t.this.Term != nil && t.depth == 0
}

// noteStored remembers that a value which goes into another object may be the unfinished one.
func (t *translator) noteStored(v value) {
	if t.isConstructingOwn() && resolve.IsSubtype(t.this.Type, v.Type) && handsOnThis(t.root) {
		t.escaped = true
	}
}

// handsOnThis reports whether a method's code uses "this" for more than to reach its members or to compare it.
func handsOnThis(m *resolve.Method) bool {
	uses := 0
	count := func(e *ast.Expr, n int) {
		if e != nil && e.Kind == ast.This {
			uses += n
		}
	}
	body, _ := m.Body()
	ast.Visitor{
		Stmt: func(s *ast.Stmt) bool { return s.Kind != ast.Specified || s.Clauses[0].Keyword == "set" },
		Expr: func(e *ast.Expr) bool {
			if count(e, 1); e.Kind == ast.Field || e.Kind == ast.Call {
				count(e.X, -1)
			} else if e.Kind == ast.Binary {
				count(e.Args[0], -1)
				count(e.Args[1], -1)
			}
			return true
		},
	}.WalkStmt(body)
	return uses > 0
}

// noteInner remembers that a new inner object, which uses its enclosing one, leads to the unfinished object.
func (t *translator) noteInner(inner *resolve.Class) {
	if !t.isConstructingOwn() {
		return
	}
	for _, decl := range inner.Decl.Methods {
		t.use(inner.MethodOf(decl))
	}
	ast.Visitor{Expr: func(e *ast.Expr) bool {
		switch {
		case e.Kind == ast.This:
			t.escaped = t.escaped || e.Type != nil
		case e.Kind == ast.Call && e.X == nil && len(inner.Visible(e.Name, true)) == 0:
			t.escaped = t.escaped || slices.ContainsFunc(inner.Outer.Visible(e.Name, true), func(m *resolve.Method) bool { return !m.IsStatic() })
		case e.Kind == ast.Name && inner.Field(e.Name, true) == nil:
			f := inner.Outer.Field(e.Name, true)
			t.escaped = t.escaped || f != nil && !f.IsStatic() && f.IsNonNull()
		}
		return true
	}}.WalkClass(inner.Decl)
}

// forgetEarlyWrites forgets a class's fields after its superclass's constructor, if that may run an override that writes them.
func (t *translator) forgetEarlyWrites(class *resolve.Class, span ast.Span) {
	if t.Concrete || t.scanning != nil || !slices.ContainsFunc(class.Decl.Methods, func(decl *ast.Method) bool {
		m := class.MethodOf(decl)
		return !m.IsPure() && t.runsBeforeItsConstructor(m)
	}) {
		return
	}
	var frame rules.Frame
	for _, f := range class.Fields() {
		if !f.IsStatic() && !f.Modifiers.Has("final", "model") {
			frame.Locations = append(frame.Locations, rules.Location{Heap: t.Field(f), Object: t.this.Term})
		}
	}
	t.emit(&rules.Havoc{Frame: frame, Site: t.writeSite(span)})
	t.forgetDerived()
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
		return !super.IsLibrary() && (t.calledByConstructors(super, m.Name) || slices.ContainsFunc(super.Methods("new"), func(constructor *resolve.Method) bool {
			return handsOnThis(constructor) && slices.ContainsFunc(m.Overridden(), t.closure(constructor).calls)
		}))
	})
}

// calledWhileConstructing reports whether a method may see its receiver's fields before they are set.
func (t *translator) calledWhileConstructing(m *resolve.Method) bool {
	return m.Inherits("helper") && t.calledByConstructors(m.Class, m.Name) || t.runsBeforeItsConstructor(m)
}
