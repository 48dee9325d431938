package translate

import (
	"cmp"
	"slices"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/types"
	"loopscope/rules"
	"loopscope/rules/term"
)

// createsArray reports whether all that an expression does is to make an array.
func createsArray(e *ast.Expr) bool {
	if e.Kind == ast.Call {
		return e.Name == "clone" && e.X != nil && !hasEffects(e.X)
	}
	return (e.Kind == ast.NewArray || e.Kind == ast.ArrayInit) && !hasEffects(e)
}

// ghostCode evaluates the value of a ghost variable. Unlike a formula it may create an array, but no handler sees it fail.
func (t *translator) ghostCode(e *ast.Expr, evaluate func() value) (v value) {
	defer t.scoped()()
	if createsArray(e) {
		defer func(handlers []*types.Type, named []namedException) { t.handlers, t.named = handlers, named }(t.handlers,
			t.named)
		t.annotation, t.handlers, t.named = true, nil, nil
		return evaluate()
	}
	has := func(kind ast.ExprKind) bool { return ast.AnyExpr(e, func(e *ast.Expr) bool { return e.Kind == kind }) }
	if meaning := t.info.Of(e); has(ast.New) ||
		meaning != nil && mayHoldObjects(cmp.Or(meaning.Converted, meaning.Type)) {
		t.moment = t.arbitrary("moment", bigintType).Term
	}
	t.enforce(t.specify(func() { v = evaluate() }))
	if mayHoldObjects(v.Type) && has(ast.Call) {
		t.emit(&rules.Havoc{}) // makes room for the object, which the call may have created
	}
	return v
}

func mayHoldObjects(of *types.Type) bool { return of.IsReference() || of.Kind == types.Value }

// setGhost translates the assignment of a set statement.
func (t *translator) setGhost(e *ast.Expr) {
	if e.Target() == nil {
		t.enforce(t.specify(func() { t.expression(e) }))
		return
	}
	var target place
	t.enforce(t.specify(func() {
		t.meaning(e)
		target = t.place(e.Target())
		if t.access(target); target.index != nil && (target.of.IsReference() || !t.isGhostsOwn(e.Target().X)) {
			t.unsupported(e.Span, "setting an element of a ghost array, but for a local one of primitives that is new")
		}
	}))
	if e.Name == "=" {
		v := t.ghostValue(e.Args[1], target.of)
		if target.field != nil { // annotations can reach an object through it
			t.letOut(v)
		}
		t.store(target, v)
		return
	}
	t.store(target, t.ghostCode(e, func() value { return t.convert(t.updated(e, t.load(target)), target.of, e.Span) }))
}

// isGhostsOwn reports whether a ghost variable holds, all its life, an array that Java's code cannot reach.
func (t *translator) isGhostsOwn(array *ast.Expr) bool {
	local := t.info.Of(array).Local
	if local == nil || local.Assigned || local.Decl.Init == nil {
		return false
	}
	return local.Decl.Init.Kind == ast.NewArray || local.Decl.Init.Kind == ast.ArrayInit
}

// storable is a value on its way into Java's heap. An annotation's integers are unbounded, and must fit there.
func (t *translator) storable(v value, of *types.Type, span ast.Span) value {
	if t.annotation && of.IsIntegral() {
		t.demand(rules.Overflow, span, t.RangeOf(of).Contains(v.Term), "may not fit in "+of.Name)
	}
	return v
}

// atMoment applies a function that gives a new object. In ghost code, it gives another each time that the code runs.
func (t *translator) atMoment(creator *term.Decl, args ...*term.Term) *term.Term {
	if t.moment != nil {
		args = append(slices.Clip(args), t.moment)
	}
	return term.Apply(creator, args...)
}
