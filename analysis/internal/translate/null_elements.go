package translate

import (
	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/index"
	"loopscope/analysis/internal/library"
	"loopscope/analysis/internal/objects"
	"loopscope/analysis/internal/types"
	"loopscope/rules"
	"loopscope/rules/term"
)

// A container may hold null. It is known not to if all the code that can fill it is seen to store only objects. If
// other code can, and an element is used as an object, it is taken not to, with a caveat.

const holdsNoNull = "hold no null"

// lacksNull reports whether a container's elements are to be taken as objects.
func (t *translator) lacksNull(container *ast.Expr, toleratesNull func() bool) bool {
	contents := t.program.ContentsOf(t.provenance(container, nil))
	isCallees := t.spec != nil && t.site != nil // its contract is well-defined by its own proof
	if contents.MayBeNull || len(contents.Unseen) > 0 && (isCallees || toleratesNull()) {
		return false
	}
	for _, name := range contents.Unseen {
		t.assume(index.Source{Name: name}, 0, holdsNoNull)
	}
	return true
}

func (t *translator) loopLacksNull(s *ast.Stmt) bool {
	over := t.info.Of(s.X).Type
	if !t.program.IsContainer(over) || t.isIntruded(s) {
		return false
	}
	return t.program.IsEntrySet(s.X) ||
		t.lacksNull(s.X, func() bool { return t.program.VariableToleratesNull(t.info.Local(s.Vars[0]), true) })
}

// readElement stands before a call that gives an element. The function that it returns is given the result.
func (t *translator) readElement(c *invocation) func(value) value {
	of, isModelled := c.receiver.Type, !c.plain && t.program.IsContainer(c.receiver.Type)
	lacksNull := !c.supplied && (isModelled || !index.MayGiveNothing(c.method)) &&
		t.lacksNull(c.expr.X, func() bool { return t.program.ToleratesNull(c.call()) })
	if lacksNull && isModelled && !t.program.IsIterator(of) {
		t.factWhereEvaluated(notNull(c.receiver.Term), t.holdsOnlyObjects(c.receiver))
		lacksNull = false
	}
	return func(result value) value {
		if lacksNull {
			t.factWhereEvaluated(term.True, notNull(result.Term))
		}
		if t.spec == nil { // no unshared field's object is ever put into a container
			t.fact(t.unheld(result))
		}
		return result
	}
}

func (t *translator) holdsOnlyObjects(v value) *term.Term {
	k := t.bound("k", bigintType)
	at := func(owner value, table string) *term.Term {
		return term.Select(t.read(t.ghost(owner.Type, table), owner.Term), k)
	}
	if t.program.IsMap(v.Type) {
		keys := value{t.read(t.ghost(v.Type, "keys"), v.Term), t.program.Named("java.util.Set").Raw()}
		return term.Forall(k, term.Implies(at(keys, "has"), notNull(at(v, "at"))))
	}
	inRange := term.And(term.Le(zero, k), term.Lt(k, t.read(t.ghost(v.Type, "size"), v.Term)))
	return term.Forall(k, term.Implies(inRange, notNull(at(v, "elements"))))
}

// passNull hands a container an argument that may be null.
func (t *translator) passNull(c *invocation, i int, needs library.Traits, v index.Provenance) {
	arg, span := c.args[i].Term, c.expr.Args[i].Span
	if _, lacks := v.Lacking(needs); !lacks {
		if !t.isObjectElement(c.expr.Args[i]) {
			t.take(v, needs, 0)
		}
		return
	}
	isSure := needs == library.Nulls && v.Has(library.NoNull)
	accepts := notNull(arg)
	switch {
	case isSure || t.spec != nil:
	case t.Concrete:
		t.branch(term.Not(accepts), t.noRealRun, nil)
	default:
		accepts = term.Or(accepts, t.arbitrary("accepts null", booleanType).Term)
	}
	t.require(rules.NullValue, span, accepts, "may be null, which this collection may refuse")
}

// isObjectElement reports whether an expression is an enhanced for's variable that is taken to be an object.
func (t *translator) isObjectElement(e *ast.Expr) bool {
	symbol := t.info.Of(e).Local
	if symbol == nil || symbol.Assigned {
		return false
	}
	loop := t.program.LoopOf(symbol)
	return loop != nil && t.loopLacksNull(loop)
}

// throwIfExpected lets the JDK throw on a null argument, where that is caught or named.
func (t *translator) throwIfExpected(c *invocation, arg value) {
	thrown := []*types.Type{t.program.Lang("NullPointerException")}
	expected := t.expected(thrown[0])
	if !c.method.Class.IsEmbedded() || expected.IsFalse() {
		return
	}
	for _, d := range c.method.Contracts() { // it may check something else first
		t.info.Contract(d)
		for _, each := range d.Cases {
			for _, clause := range ast.ClausesOf(each.Clauses, "signals_only") {
				for _, written := range clause.Types {
					thrown = append(thrown, t.info.Type(written))
				}
			}
		}
	}
	t.branch(term.And(expected, term.Eq(arg.Term, term.Null)), func() {
		if len(thrown) == 1 {
			t.throw(t.allocate(thrown[0]).Term, c.expr.Span)
		} else {
			t.throw(t.someException(thrown...).Term, c.expr.Span)
		}
	}, nil)
}

// spareOverrides proves that an override of a library method gets no null where only the library allows one.
func (t *translator) spareOverrides(c *invocation) {
	if !c.method.Class.IsLibrary() || c.exact {
		return
	}
	for _, m := range t.theory.Targets(c.call()) {
		for i, arg := range c.args {
			if !m.Class.IsLibrary() && m.ParamIsNonNull(i) && t.theory.IsVerified(m) {
				t.ask(c, m.ParamName(i)+" != null, for "+objects.Name(m), notNull(arg.Term))
			}
		}
	}
}

// noteNullsToCallbacks says that the library passes no null to the functions that it is handed and that cannot take
// one, unless it has only the elements of a container that holds none.
func (t *translator) noteNullsToCallbacks(c *invocation) {
	needing := t.theory.CallbacksNeedingObjects(c.call())
	if len(needing) == 0 {
		return
	}
	source := c.expr.X
	if c.method.IsStatic() && len(c.expr.Args) > 0 {
		source = c.expr.Args[0]
	}
	if c.expr.Kind == ast.Call && source != nil && t.program.IsContainer(t.info.Of(source).Type) &&
		!t.program.IsMap(t.info.Of(source).Type) && t.lacksNull(source, func() bool { return false }) {
		return
	}
	for _, m := range needing {
		t.caveat("takes " + objects.Name(c.method) + " to pass no null to " + objects.Name(m) +
			"; let it take `nullable` parameters, or use a loop")
	}
}
