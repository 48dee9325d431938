package translate

import (
	"slices"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/purity"
	"loopscope/analysis/internal/types"
	"loopscope/rules"
	"loopscope/rules/term"
)

// Where a function's contract applies, and which of its postconditions gives its value outright.

// operandsExist says that a call in an earlier state is about objects of that state. Of a later
// one its defaults are assumed there, which a contract may contradict.
func (t *translator) operandsExist(c *invocation) *term.Term {
	all := term.True
	for _, v := range append([]value{c.receiver}, c.args...) {
		isObject := v.Term != nil && v.Type.IsReference() && v.Type.Unboxed() == v.Type
		if !isObject || t.state.name == "" || c.method.Class.IsLibrary() {
			continue
		}
		isResult := func(part *term.Term) bool { return part.Op == term.OpApply } // which is in no state
		if !term.Any(v.Term, isResult) {
			all = term.And(all, term.Or(t.exists(v.Term), term.Le(t.Alloc, v.Term)))
		}
	}
	return all
}

// definedAs is the e of "ensures \result == e". It has the result's type only where the contract applies.
func (t *translator) definedAs(e *ast.Expr, of *types.Type, applicable *term.Term) value {
	if !of.IsReference() {
		return t.as(e, of)
	}
	v := t.expression(e)
	if v.Type.IsReference() && !types.IsSubtype(v.Type, of) {
		v.Term = term.Ite(applicable, v.Term, term.Null)
	}
	return t.convert(v, of, e.Span)
}

func (t *translator) definitionParts(a *activation, c *specCase, body func()) (parts []rules.Part) {
	t.optional(a, c, c.declaration.NameSpan, func() { parts = t.specify(body) })
	return parts
}

func (t *translator) applicable(c *invocation, a *activation) *term.Term {
	holds := term.True
	for i, arg := range c.args {
		if c.method.ParamIsNonNull(i) {
			holds = term.And(holds, notNull(arg.Term), t.paramElementsAreSet(c.method, i, arg))
		}
	}
	const deepestInvariants = 3
	if t.invariant && t.depth > deepestInvariants && !c.method.Class.IsLibrary() {
		return term.False // invariants that lead to each other
	}
	if !t.invariant || !t.scope.Class.IsLibrary() {
		t.libraryFacts(append([]value{c.receiver}, c.args...)...)
	}
	call := t.ledgerCall(c)
	for _, operand := range call.Operands {
		if !t.invariant && operand.Type.IsReference() && !t.ranging.occursIn(operand.Term) {
			t.whereExists(operand.Term, func() { t.ledger.Meet(operand) })
		}
	}
	holds = term.And(holds, t.ledger.Validity(call), t.admitsReceiver(c))
	if t.site == nil {
		holds = term.And(holds, t.findsFieldsSet(c))
	}
	for _, each := range a.cases {
		t.conjunction(each.requires)
	}
	return term.And(holds, a.precondition())
}

// findsFieldsSet says that a function reads no null in a non-null field of an object under construction.
func (t *translator) findsFieldsSet(c *invocation) *term.Term {
	holds := term.True
	for _, needed := range t.setFields(c) {
		holds = term.And(holds, needed.holds)
	}
	return holds
}

// definitionOf finds e in "ensures \result == e", in a case that covers every call, unless the method is recursive.
func (t *translator) definitionOf(a *activation) (*ast.Expr, *specCase) {
	of := a.method.ResultType()
	find := definitionIn
	if isFloating(of) { // 0.0 == -0.0
		find = t.identicalTo
	}
	if of.Unboxed() != of || !a.method.Class.IsLibrary() &&
		(t.summary(a.method).Recursive || t.restsOn(purity.AnyCallOf(a.method), a.method)) {
		return nil, nil
	}
	normal := slices.DeleteFunc(slices.Clone(a.cases), (*specCase).isExceptional)
	for _, c := range normal {
		if len(normal) > 1 && !c.applies.IsTrue() {
			continue
		}
		for _, clause := range c.clauses("ensures") {
			if e := find(clause.Exprs[0]); e != nil {
				return e, c
			}
		}
	}
	return nil, nil
}

func definitionIn(postcondition *ast.Expr) *ast.Expr {
	isResult := func(e *ast.Expr) bool { return e.Kind == ast.Builtin && e.Name == `\result` }
	for _, conjunct := range ast.Conjuncts(postcondition) {
		if e := conjunct.Unparenthesized(); e.Kind == ast.Binary && (e.Name == "==" || e.Name == "<==>") {
			for side, operand := range e.Args {
				if isResult(operand.Unparenthesized()) && !ast.AnyExpr(e.Args[1-side], isResult) {
					return e.Args[1-side]
				}
			}
		}
	}
	return nil
}
