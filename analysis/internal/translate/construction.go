package translate

import (
	"slices"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/types"
	"loopscope/rules"
	"loopscope/rules/term"
)

// An object under construction may have null in its non-null fields, so code that assumes otherwise must not see it.

type construction struct {
	constructing   []value
	escaped        bool           // the object under construction was stored
	writtenClasses []*types.Class // whose invariants the method's own writes may break
	held           []heldState    // nil until heldStates is asked
	called         map[*types.Method][]*types.Class
}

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
	escapes, receiver := t.mayReach(c, unfinished), existing(c.method, c.receiver)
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

// mayReach is the condition on which a callee may see an object under construction.
func (t *translator) mayReach(c *invocation, unfinished value) *term.Term {
	reaches := term.Truth(t.escaped && term.Same(unfinished.Term, t.constructing[0].Term))
	for _, v := range append([]value{existing(c.method, c.receiver)}, c.args...) {
		if v.Term != nil && v.Type.IsReference() && types.IsSubtype(unfinished.Type, v.Type) {
			reaches = term.Or(reaches, term.Eq(v.Term, unfinished.Term))
		}
	}
	return reaches
}

// readsOnlySetFields says that a function finds no null in a non-null field of an object under construction.
func (t *translator) readsOnlySetFields(c *invocation) *term.Term {
	holds := term.True
	for _, unfinished := range t.constructing {
		for _, f := range unfinished.Type.Class.Fields() {
			if !f.IsStatic() && f.IsNonNull() && !f.Modifiers.Has("model") && slices.Contains(t.readsOf(c.method), t.Field(f)) {
				holds = term.And(holds, term.Implies(t.mayReach(c, unfinished), notNull(t.read(t.Field(f), unfinished.Term))))
			}
		}
	}
	return holds
}

// checkAbandoned keeps a constructor from throwing while others can reach its unfinished object.
func (t *translator) checkAbandoned() {
	if t.escaped && t.isConstructingOwn() {
		t.enforce(t.nonNullFields(t.root.Class, t.constructing[0].Term).Parts)
	}
}

func (t *translator) isConstructingOwn() bool {
	return len(t.constructing) > 0 && (t.root.IsConstructor() || t.depth == 0)
}

// noteStored remembers that a value which goes into another object may be the unfinished one.
func (t *translator) noteStored(v value) {
	if t.isConstructingOwn() && types.IsSubtype(t.constructing[0].Type, v.Type) && (handsOnThis(t.root) || t.root.Class.Inherits(t.method.Class) && handsOnThis(t.method)) {
		t.escaped = true
	}
}

// handsOnThis reports whether a method's code uses "this" for more than to reach its members or to compare it.
func handsOnThis(m *types.Method) bool {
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
func (t *translator) noteInner(inner *types.Class) {
	if t.isConstructingOwn() && t.depth == 0 && !inner.IsLibrary() {
		for _, m := range inner.AllMethods() {
			t.use(m)
		}
		t.escaped = t.escaped || t.program.UsesThis(inner)
	}
}

// forgetEarlyWrites forgets a class's fields after its superclass's constructor, if that may run an override that writes them.
func (t *translator) forgetEarlyWrites(class *types.Class, span ast.Span) {
	if t.Concrete || !slices.ContainsFunc(class.Decl.Methods, func(decl *ast.Method) bool {
		m := class.MethodOf(decl)
		return !m.IsPure() && t.earliestCaller(m) != nil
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

// runByConstructors lists the methods that a class's constructors may run on an object of it or of a subclass,
// the constructors first, and the names that they call on that object.
func (t *translator) runByConstructors(class, actual *types.Class) (run []*types.Method, called []string) {
	visitor := ast.Visitor{Expr: func(e *ast.Expr) bool {
		if !e.IsOwnCall() || slices.Contains(called, e.Name) {
			return true
		}
		called = append(called, e.Name)
		for _, owner := range actual.Ancestors() {
			run = append(run, owner.Methods(e.Name)...)
		}
		return true
	}}
	run = slices.Concat(class.Methods("new"), class.Methods("static"))
	for _, f := range class.Fields() {
		if !f.IsStatic() {
			visitor.WalkExpr(f.Decl.Init)
		}
	}
	for i := 0; i < len(run); i++ {
		if body, _ := run[i].Body(); !run[i].IsStatic() {
			t.use(run[i])
			visitor.WalkStmt(body)
		}
	}
	return run, called
}

// earliestCaller is the highest superclass whose constructor may call an override, or nil.
func (t *translator) earliestCaller(m *types.Method) *types.Class {
	if len(m.Overridden()) == 0 {
		return nil
	}
	for _, super := range slices.Backward(m.Class.Ancestors()[1:]) {
		if super.IsLibrary() || super.IsInterface() {
			continue
		}
		run, called := t.runByConstructors(super, m.Class)
		if slices.Contains(called, m.Name) || slices.ContainsFunc(run, func(each *types.Method) bool {
			return handsOnThis(each) && slices.ContainsFunc(m.Overridden(), t.summary(each).Calls)
		}) {
			return super
		}
	}
	return nil
}

// calledWhileConstructing reports whether a method may see its receiver's fields before they are set.
func (t *translator) calledWhileConstructing(m *types.Method) bool {
	if m.Inherits("helper") {
		if _, called := t.runByConstructors(m.Class, m.Class); slices.Contains(called, m.Name) {
			return true
		}
	}
	return t.earliestCaller(m) != nil
}

// referenceFields are those that this(…) or super(…) must forget after all: a call among its
// arguments forgets the heap, which says of every existing object that it refers to no later one.
func (t *translator) referenceFields(class *types.Class, object *term.Term) (fields []rules.Location) {
	for _, owner := range class.Ancestors() {
		for _, f := range owner.Fields() {
			if of := f.Type(); !f.IsStatic() && !f.Modifiers.Has("final", "model") && (of.IsReference() || of.Kind == types.Table) {
				fields = append(fields, rules.Location{Heap: t.Field(f), Object: object})
			}
		}
	}
	return fields
}
