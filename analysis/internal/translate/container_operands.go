package translate

import (
	"slices"

	"loopscope/analysis/internal/arithmetic"
	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/index"
	"loopscope/analysis/internal/library"
	"loopscope/analysis/internal/objects"
	"loopscope/analysis/internal/types"
	"loopscope/rules"
	"loopscope/rules/term"
)

// What a contract of the library takes of a call's operands beside its subject: other containers, functions and orders.

// takeOthers assumes the traits of the containers that a call reads. It fails if one is known to be lacking.
func (t *translator) takeOthers(c *invocation, d index.Demand) bool {
	return !slices.ContainsFunc(d.Others, func(i int) bool {
		other := c.expr.Args[i]
		v, watches := t.provenance(other, nil), library.Own|library.Steady
		if v.IsMadeBy(other) && !t.program.WrapsContainer(other) {
			watches = 0
		}
		return !t.take(v, d.OfOthers, watches)
	})
}

// exchangeElements sees that no null goes from one container to another that refuses it.
func (t *translator) exchangeElements(c *invocation, d index.Demand, subject index.Provenance) {
	for _, i := range d.Others {
		other := c.expr.Args[i]
		t.passElements(other, subject, d.ForNull)
		if d.OfOthers.Has(library.Keyed) && !d.Facts.Has(library.Stores) && d.Subject != nil {
			t.passElements(d.Subject, t.provenance(other, nil), library.Lenient)
		}
	}
}

func (t *translator) passElements(from *ast.Expr, to index.Provenance, needs library.Traits) {
	_, refuses := to.Lacking(needs)
	switch {
	case to.Has(needs) || t.lacksNull(from, func() bool { return !refuses }):
	case !refuses:
		t.take(to, needs, 0)
	case t.Concrete:
		t.noRealRun()
	default:
		t.require(rules.NullValue, from.Span, t.arbitrary("accepts null", booleanType).Term,
			"may hold null, which the other collection may refuse")
	}
}

// describeElements says that the subject holds no null, for a call that refuses one or copies them all.
func (t *translator) describeElements(c *invocation, d index.Demand) {
	subject := c.receiver
	if c.method.IsStatic() || c.method.IsConstructor() {
		subject = c.args[0]
	}
	refusesNull := d.Facts.Has(library.Unwraps)
	if !refusesNull && c.result.Kind != types.Array || d.Subject == nil {
		return
	}
	if t.lacksNull(d.Subject, func() bool { return !refusesNull }) {
		t.factWhereEvaluated(notNull(subject.Term), t.holdsOnlyObjects(subject))
	}
}

// fitFunctions settles whether a contract holds although the call runs functions or compares.
func (t *translator) fitFunctions(c *invocation) {
	if c.plain {
		return
	}
	if functions, _ := t.program.FunctionsRunBy(c.call()); len(functions) > 0 {
		if c.plain = t.spec == nil && t.theory.IsIntruded(c.call()); c.plain {
			return
		}
		t.noteNullsToCallbacks(c)
	}
	if t.program.TrustsOrder(c.call()) {
		t.trustOrder(c)
	}
}

func (t *translator) trustOrder(c *invocation) {
	t.caveat("takes the order that " + objects.Name(c.method) + " uses" + t.whereabouts() + " to be total, and its " +
		"code to return and to write nothing; compare strings or boxes by their natural order")
}

// describeResult adds to a contract, or takes from it, what only the call's place in the code tells.
func (t *translator) describeResult(c *invocation, result value) value {
	switch {
	case c.plain || t.spec != nil:
	case t.program.GivesObject(c.call()):
		t.fact(notNull(result.Term))
	case t.program.MayOutliveContents(c.call()):
		if t.again = true; t.writesOld || t.writesNew { // what it showed at first says nothing of later
			t.inexact()
			result = t.arbitrary("view", result.Type)
			t.fact(term.And(notNull(result.Term), t.wellTyped(result)))
		}
	}
	return result
}

// spreadArguments is the array of a call's last arguments. An annotation makes no object, so there it is a function.
func (t *translator) spreadArguments(of *types.Type, values []value, written []*ast.Expr) value {
	if t.spec == nil {
		return t.arrayOf(of, values, written)
	}
	operands := []*term.Term{t.current(t.Elements(of.Elem))}
	for _, v := range values {
		operands = append(operands, v.Term)
	}
	function := &term.Decl{ID: t.unique("arguments"), Display: "arguments", Sort: arithmetic.SortOf(of)}
	t.creating[function.ID] = true
	array := value{term.Apply(function, operands...), of}
	holds := term.And(notNull(array.Term), term.Eq(t.lengthOf(array.Term), term.Number(int64(len(values)))))
	for i, v := range values {
		holds = term.And(holds, term.Eq(t.element(array, term.Number(int64(i))).Term, v.Term))
	}
	t.fact(holds)
	return array
}
