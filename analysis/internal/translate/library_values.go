package translate

import (
	"slices"

	"loopscope/analysis/internal/arithmetic"
	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/index"
	"loopscope/analysis/internal/types"
	"loopscope/rules"
	"loopscope/rules/term"
)

// The library's numbers, strings and boxes are values, which annotations may make and compute with.

func termsOf(values []value) (terms []*term.Term) {
	for _, v := range values {
		terms = append(terms, v.Term)
	}
	return terms
}

// identicalTo finds e in "identical(\result, e)", by which the library defines a float.
func (t *translator) identicalTo(postcondition *ast.Expr) *ast.Expr {
	if postcondition.Kind != ast.Call || len(postcondition.Args) != 2 {
		return nil
	}
	isResult := func(e *ast.Expr) bool { return e.Kind == ast.Builtin && e.Name == `\result` }
	call, isMade := t.program.CallOf(postcondition)
	result, e := postcondition.Args[0], postcondition.Args[1]
	if !isMade || !arithmetic.IsIdentical(call.Method) || !isResult(result) || ast.AnyExpr(e, isResult) {
		return nil
	}
	return e
}

// makesValue reports whether a constructor of the library makes a value out of values.
func makesValue(c *invocation) bool {
	isObject := func(of *types.Type) bool { return !index.IsValue(of) }
	class := c.method.Class
	return class.IsEmbedded() && index.IsValue(class.Raw()) && !slices.ContainsFunc(c.method.ParamTypes(), isObject)
}

// newValue is such a creation in an annotation: some object of which the constructor's contract holds.
func (t *translator) newValue(c *invocation, of *types.Type) value {
	maker := &term.Decl{ID: t.unique("new"), Display: "new " + of.String(), Sort: arithmetic.SortOf(of)}
	t.creating[maker.ID] = true
	made := value{t.atMoment(maker, termsOf(c.args)...), of}
	site := t.where(c.expr.Span)
	a := t.activate(c.method, made, c.args, t.state, &site, true)
	a.cases = slices.DeleteFunc(a.cases, (*specCase).isExceptional)
	t.noteListedExceptions(c, a)
	applicable := t.applicable(c, a)
	t.demand(rules.WellDefined, c.expr.Span, applicable, "may not meet the precondition of its constructor")
	for i, arg := range c.args {
		applicable = term.And(applicable, t.RangeOf(c.method.ParamTypes()[i]).Contains(arg.Term))
	}
	t.fact(notNull(made.Term))
	if t.TestsTypes() {
		t.fact(t.MemberOf(made.Term, of))
	}
	for _, f := range t.postconditions(a, value{}) {
		t.facts(f.Parts)
		t.fact(term.Implies(applicable, f.Claim()))
	}
	return made
}

// constantFacts states what the library says of a class's constants, as that BigInteger.ONE is 1.
func (t *translator) constantFacts(f *types.Field) {
	if !f.IsStatic() || !f.Class.IsEmbedded() || !index.IsValue(f.Type()) || t.scope.Class == f.Class {
		return
	}
	for _, holds := range t.classClauses("invariant", f.Class, nil) {
		t.fact(holds.Claim())
	}
}
