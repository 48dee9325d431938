package translate

import (
	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/resolve"
	"loopscope/rules"
)

// createsArray reports whether all that an expression does is to make an array.
func createsArray(e *ast.Expr) bool {
	if e.Kind == ast.Call {
		return e.Name == "clone" && e.X != nil && dottedName(e.X) != ""
	}
	return (e.Kind == ast.NewArray || e.Kind == ast.ArrayInit) && !hasEffects(e)
}

// ghostCode evaluates the value of a ghost variable. Unlike a formula it may create an array, but no handler sees it fail.
func (t *translator) ghostCode(e *ast.Expr, evaluate func() value) (v value) {
	defer t.scoped()()
	if createsArray(e) {
		defer func(handlers []*resolve.Type, named []namedException) { t.handlers, t.named = handlers, named }(t.handlers, t.named)
		t.annotation, t.handlers, t.named = true, nil, nil
		return evaluate()
	}
	has := func(kind ast.ExprKind) bool { return ast.AnyExpr(e, func(e *ast.Expr) bool { return e.Kind == kind }) }
	if has(ast.New) {
		t.moment = t.arbitrary("moment", bigintType).Term
	}
	t.enforce(t.specify(func() { v = evaluate() }))
	if v.Type.IsReference() && has(ast.Call) {
		t.emit(&rules.Havoc{}) // makes room for the object, which the call may have created
	}
	return v
}

// setGhost translates the assignment of a set statement.
func (t *translator) setGhost(e *ast.Expr) {
	if e.Target() == nil {
		t.enforce(t.specify(func() { t.expression(e) }))
		return
	}
	var target place
	t.enforce(t.specify(func() {
		target = t.place(e.Target())
		t.access(target, e.Target())
		if (target.local == nil || target.local.decl == nil || !target.local.decl.Modifiers.Has("ghost")) && (target.field == nil || !target.field.Modifiers.Has("ghost")) {
			if target.index != nil {
				t.unsupported(e.Span, "setting an element of a ghost array")
			}
			t.wrong(e.Target().Span, "`set` may assign only a ghost variable")
		}
	}))
	right := &ast.Expr{Kind: ast.Literal, Name: "1", Span: e.Span}
	if e.Kind == ast.Assignment {
		right = e.Args[1]
	}
	if e.Name != "=" {
		right = &ast.Expr{Kind: ast.Binary, Name: e.Name[:len(e.Name)-1], Args: []*ast.Expr{e.Target(), right}, Span: e.Span}
	}
	t.store(target, t.ghostCode(right, func() value { return t.initializer(right, target.of) }), e.Target(), true)
}

// storable is a value on its way into Java's heap. An annotation's integers are unbounded, and must fit there.
func (t *translator) storable(v value, of *resolve.Type, e *ast.Expr) value {
	if t.noteStored(v); t.annotation && of.IsIntegral() {
		t.demand(rules.Overflow, e.Span, t.rangeOf(of).Contains(v.Term), "may not fit in "+of.Name)
	}
	return v
}
