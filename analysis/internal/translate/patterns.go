package translate

import (
	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/typecheck"
	"loopscope/analysis/internal/types"
	"loopscope/rules"
	"loopscope/rules/term"
)

// typeTest translates instanceof.
func (t *translator) typeTest(e *ast.Expr) value {
	v := t.expression(e.X)
	if v.Type.Kind == types.Any {
		return boolean(t.elementIs(v.Term, t.typeOf(e.Type), e.Span))
	}
	if len(e.Args) == 0 {
		return boolean(t.instanceOf(v, t.typeOf(e.Type), e.Span))
	}
	return boolean(t.match(v, e.Args[0], nil))
}

// match says that a value is not null and matches a pattern, and binds the pattern's variables.
// If missed is set, it becomes true where a component fails to match only because it is null.
func (t *translator) match(v value, pattern *ast.Expr, missed *term.Term) *term.Term {
	if pattern.Kind == ast.TypePattern {
		of := t.modelled(t.info.Local(pattern.Vars[0]).Type, pattern.Span)
		is := t.instanceOf(v, of, pattern.Span)
		t.bindPattern(pattern.Vars[0], value{term.Ite(is, v.Term, term.Null), of})
		return is
	}
	t.meaning(pattern)
	v = t.pinned(v)
	of := t.typeOf(pattern.Type)
	matches := t.instanceOf(v, of, pattern.Span)
	for i, component := range t.info.Components(pattern) {
		record := value{term.Ite(matches, v.Term, term.Null), of}
		matches = t.shortCircuit(matches, term.False, func() *term.Term {
			return t.matchComponent(t.component(record, component, pattern), pattern.Args[i], missed)
		}).Term
	}
	return matches
}

// matchComponent lets a pattern that covers the component's type match null too (JLS 14.30.3).
func (t *translator) matchComponent(v value, pattern *ast.Expr, missed *term.Term) *term.Term {
	if pattern.Kind == ast.TypePattern {
		of := t.info.Local(pattern.Vars[0]).Type
		if types.IsSubtype(v.Type, of) || !of.IsReference() && of.Kind == v.Type.Kind {
			t.bindPattern(pattern.Vars[0], value{v.Term, of})
			return term.True
		}
	}
	if missed != nil && v.Type.IsReference() {
		t.emit(&rules.Assign{Variable: missed, Value: term.Or(missed, term.Eq(v.Term, term.Null))})
	}
	return t.match(v, pattern, missed)
}

func (t *translator) component(record value, c typecheck.Component, pattern *ast.Expr) value {
	if !c.Accessor.Implicit && t.summary(c.Accessor).Throws { // the JVM would wrap the exception
		t.unsupported(pattern.Span, "a record pattern whose accessor `%s` may throw", c.Accessor.Name)
	}
	call := &invocation{method: c.Accessor, receiver: t.pinned(record), result: c.Type, expr: pattern, exact: true}
	return value{t.pinned(t.invoke(call)).Term, c.Type}
}

func (t *translator) bindPattern(v *ast.Variable, to value) {
	if t.spec != nil {
		t.bind(v, to)
	} else {
		t.emit(&rules.Assign{Variable: t.declareLocal(v).Term, Value: to.Term, Declares: true})
	}
}
