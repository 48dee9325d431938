package translate

import (
	"slices"

	"loopscope/analysis/internal/types"
	"loopscope/rules"
	"loopscope/rules/term"
)

// A run is real only as far as each of its steps is the JVM's. This file ends it where that is not known.

// noRealRun drops the runs that come here: what follows is not modelled exactly.
func (t *translator) noRealRun() {
	t.result.DropsRuns = true
	t.exclude()
}

func (t *translator) exclude() { t.onlyIf(term.False) }

func (t *translator) onlyIf(holds *term.Term) {
	t.emit(&rules.Assume{Fact: holds, Ground: rules.Required})
}

// inexact ends a run on literal inputs. A search goes on, since what follows covers all that can happen.
func (t *translator) inexact() {
	if t.Concrete {
		t.onlyIf(t.arbitrary("exact", booleanType).Term)
	}
}

// skipCallbacks ends a run at a call of the library that may run the program's code, which its contract leaves out.
func (t *translator) skipCallbacks(c *invocation) {
	if !t.Concrete || t.Sampling || !c.method.Class.IsLibrary() {
		return
	}
	callbacks, anything := t.program.Callbacks(c.call())
	overrides := t.theory.Targets(c.call())
	isOfProgram := func(m *types.Method) bool { return !m.Class.IsLibrary() && !m.Implicit }
	if anything || slices.ContainsFunc(callbacks, isOfProgram) {
		t.inexact()
		return
	}
	for _, m := range overrides {
		if isOfProgram(m) && c.receiver.Term != nil && !c.exact {
			t.onlyIf(term.Not(t.instanceOf(c.receiver, m.Class.Raw(), c.expr.Span)))
		}
	}
}

// endUnlessReturns ends a run at a call that promises false, as System.exit does. A run tests no other promise.
func (t *translator) endUnlessReturns(promised []rules.Formula) {
	if t.Concrete && slices.ContainsFunc(promised, func(f rules.Formula) bool { return f.Claim().IsFalse() }) {
		t.exclude()
	}
}

// keepToDescribed drops the runs in which no case of a library's contract applies. Only an exceptional case says that
// the JDK refuses a call: a bare precondition may be no more than the limit of our model.
func (t *translator) keepToDescribed(a *activation) {
	if holds := a.precondition(); t.Concrete && !holds.IsTrue() {
		isTotal := slices.ContainsFunc(a.cases, (*specCase).isExceptional)
		t.result.DropsRuns = t.result.DropsRuns || !isTotal
		t.onlyIf(holds)
	}
}

// keepToElements drops the runs that hand the library null for any object at all, which many of its classes accept.
func (t *translator) keepToElements(c *invocation) {
	if !t.Concrete || !c.method.Class.IsLibrary() || c.plain {
		return
	}
	for i, arg := range c.args {
		if of := c.method.ParamTypes()[i]; c.method.ParamIsNonNull(i) && of.Upper().Is("java.lang.Object") {
			t.result.DropsRuns = true
			t.onlyIf(notNull(arg.Term))
		}
	}
}

// askOfObjects asks that a callee meet no broken object. The JDK asks no such thing, and a run goes into no callback.
func (t *translator) askOfObjects(c *invocation, text string, holds *term.Term) {
	if t.Concrete && c.method.Class.IsLibrary() {
		t.result.DropsRuns = true
		t.onlyIf(holds)
	} else {
		t.ask(c, text, holds)
	}
}

// sameBox compares references that may be boxes. A run makes a new one each time, where the JVM shares some.
func (t *translator) sameBox(a, b value) *term.Term {
	apart := term.Or(term.Eq(a.Term, term.Null), term.Eq(b.Term, term.Null))
	for _, of := range []*types.Type{a.Type, b.Type} {
		primitive := of.Unboxed()
		if primitive != of && a.Type.Erasure() == b.Type.Erasure() && !isFloating(primitive) {
			held := t.ghost(of, "value")
			apart = term.Or(apart, term.Not(term.Eq(term.Select(held, a.Term), term.Select(held, b.Term))))
		} else if primitive == of && t.mayBeShared(of) {
			apart = term.Or(apart, term.Not(t.isBox(a)), term.Not(t.isBox(b)))
		}
	}
	return term.Or(term.Eq(a.Term, b.Term), term.And(term.Not(apart), rules.Shared(a.Term, b.Term)))
}

func isFloating(of *types.Type) bool { return of.Kind == types.Float || of.Kind == types.Double }

// isBox says that an object is of a class whose valueOf has a cache.
func (t *translator) isBox(v value) *term.Term {
	t.noteTypeTest()
	is := term.False
	for _, name := range []string{"Boolean", "Byte", "Character", "Short", "Integer", "Long"} {
		if one := t.IsA(v.Term, t.program.Lang(name)); one != nil {
			is = term.Or(is, one)
		}
	}
	return is
}
