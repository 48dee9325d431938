package translate

import (
	"slices"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/index"
	"loopscope/analysis/internal/objects"
	"loopscope/analysis/internal/purity"
	"loopscope/analysis/internal/types"
	"loopscope/rules"
	"loopscope/rules/term"
)

// A pure method in an annotation is a function of the heap that it reads, its
// receiver and its arguments. Its contract or body is stated for each use. So
// that no recursive definition can contradict itself, a use inside a definition,
// or inside the method's own proof, counts only where a measure goes down.

type functionKey struct {
	*types.Method
	super bool
}

// functions is the state of the methods that annotations call.
type functions struct {
	symbols     map[functionKey]*term.Decl
	creating    map[string]bool            // the functions, by ID, that may give a new object each time
	copyLengths map[*types.Type]*term.Term // of the arrays that annotations clone
	purity      *purity.Analysis
	takenAsPure map[*types.Method]bool
	noted       map[any]bool // the summaries and facts whose methods are among those used
}

func newFunctions() functions {
	return functions{
		symbols: map[functionKey]*term.Decl{}, creating: map[string]bool{}, copyLengths: map[*types.Type]*term.Term{},
		takenAsPure: map[*types.Method]bool{}, noted: map[any]bool{},
	}
}

// summary is what a method may do, on which the verdict then depends.
func (t *translator) summary(m *types.Method) *index.Summary {
	s := t.program.Summary(m)
	t.use(m)
	t.useOnce(s, s.Callees)
	return s
}

// factsOf is what is known of a call, on which the verdict then depends.
func (t *translator) factsOf(call index.Call) *purity.Facts {
	f := t.purity.Of(call)
	t.useOnce(f, f.Methods)
	return f
}

func (t *translator) useOnce(key any, methods []*types.Method) {
	if !t.noted[key] {
		t.noted[key] = true
		for _, m := range methods {
			t.use(m)
		}
	}
}

// noteCallbacks says that the library's contracts take the methods that it calls back to be functions.
func (t *translator) noteCallbacks(c *invocation) {
	callbacks, _ := t.program.Callbacks(c.call())
	functions, _ := t.program.FunctionsRunBy(c.call())
	for _, m := range callbacks {
		// No contract speaks of what is printed, or of what a function gives.
		isReliedOn := c.method.HasContract() && m.Name != "toString" && !slices.Contains(functions, m)
		if isReliedOn && !t.factsOf(index.Call{Method: m, Exact: true}).Deterministic {
			t.trustFunction(m)
		}
	}
}

// apply translates a call in an annotation.
func (t *translator) apply(c *invocation) value {
	operands := append([]value{c.receiver}, c.args...)
	for _, written := range c.given {
		operands = append(operands, value{Type: written})
	}
	u := use{c.method, [4]bool{c.exact, c.super, c.narrowed, c.plain}, operands, c.result, c.expr.Span}
	return t.once(u, func() value { return t.expandCall(c) })
}

func (t *translator) expandCall(c *invocation) value {
	m, site := c.method, t.where(c.expr.Span)
	if c.plain {
		return t.applyPlain(c)
	}
	if c.narrowed {
		defer enter(&t.narrowed, m)()
	}
	facts := t.factsOf(c.call())
	if facts.Creates && facts.Ranges && m.Has("model") {
		t.unsupported(c.expr.Span, "`%s` in an annotation, since it makes objects and ranges over all of them", m.Name)
	}
	if t.isSpent(c) {
		return t.valueOf(c)
	}
	a := t.activateFunction(c, site)
	a.cases = slices.DeleteFunc(a.cases, (*specCase).isExceptional)
	if facts.Creates && facts.Ranges {
		t.dropRangingPromises(a)
	}
	definition, in := t.definitionOf(a)
	harmless := m.HasBody() && !t.summary(m).Writes && (c.exact || definition != nil)
	isDeclared := m.IsPure() || m.WritesNothing() && !m.Class.IsEmbedded()
	if !isDeclared && !harmless && !t.inferPurity(c) || t.theory.IsIntruded(c.call()) {
		t.wrong(c.expr.NameSpan, "`%s` is not `pure`, so an annotation cannot call it", m.Name)
	}
	t.trustContract(c.call())
	t.trustIntruders(c.call())
	t.noteCallbacks(c)
	t.noteListedExceptions(c, a)
	applicable := t.applicable(c, a)
	t.demand(rules.WellDefined, c.expr.Span, applicable, "may not meet the precondition of `"+m.Name+"`")
	if c.receiver.Term != nil {
		applicable = term.And(applicable, notNull(c.receiver.Term))
	}
	for i, arg := range c.args {
		applicable = term.And(applicable, t.RangeOf(m.ParamTypes()[i]).Contains(arg.Term))
	}
	applicable = term.And(applicable, t.operandsExist(c), t.findsFieldsSet(c))
	var result value
	switch {
	case definition != nil:
		t.facts(t.definitionParts(a, in, func() { result = t.definedAs(definition, c.result, applicable) }))
		result = t.whereDefined(c, applicable, result)
	case t.isReplacedByBody(c, a):
		result = value{t.bodyValue(c), c.result}
	}
	switch {
	case result.Term == nil:
		result = t.valueOf(c)
		t.relyOnMethod(c)
	case definition == nil && m.Has("model") && len(m.Overridden()) > 0:
		t.fact(term.Implies(notNull(c.receiver.Term), term.Eq(t.application(c), result.Term)))
	case hasOtherContracts(m) && t.givesOneValue(c) && t.isSettled(c, a):
		t.fact(term.Implies(applicable, term.Eq(t.application(c), result.Term)))
	}
	if m.Has("model") && !m.HasBody() && !m.Class.IsLibrary() && m.HasContract() {
		t.caveat("rests on the contract of " + objects.Name(m) + ", a model method that has no body; give it one")
	}
	t.describe(c, a, result, applicable, definition != nil)
	return result
}

// dropRangingPromises leaves out the postconditions that range over all objects. Those include the ones that the call
// makes, which the state of the annotation does not have.
func (t *translator) dropRangingPromises(a *activation) {
	ranges := func(e *ast.Expr) bool {
		switch meaning := t.info.Of(e); {
		case meaning == nil:
		case meaning.Operation != nil:
			return meaning.Operation.Name == "map.created"
		case e.Kind == ast.Call:
			call, isMade := t.program.CallOf(e)
			return isMade && t.factsOf(call).Ranges
		}
		return e.Kind == ast.Quantifier && slices.ContainsFunc(e.Vars, t.holdsObjects)
	}
	for _, each := range a.cases {
		kept := *each.Case
		kept.Clauses = slices.DeleteFunc(slices.Clone(kept.Clauses), func(c *ast.Clause) bool {
			return c.Keyword == "ensures" && ast.AnyExpr(c.Exprs[0], ranges)
		})
		each.Case = &kept
	}
}

func (t *translator) holdsObjects(v *ast.Variable) bool {
	local := t.info.Local(v)
	return local == nil || local.Type.IsReference()
}

// isReplacedByBody reports whether a call has the value of one body, which does not lead back to it.
func (t *translator) isReplacedByBody(c *invocation, a *activation) bool {
	m := c.method
	isSole := c.exact || m.Class.IsLibrary() || len(t.program.Targets(c.call())) == 1
	if !t.definedByBody(c, a) || !isSole || t.isKeY() && !m.Has("model") && m.HasContract() {
		return false
	}
	isRecursive := t.summary(m).Recursive ||
		!m.Class.IsLibrary() && t.hasObservers() && t.graph.IsRecursive(t.graph.Body(m))
	return !isRecursive && t.isFunction(c) && !slices.ContainsFunc(t.program.Uses(m).Calls, t.startsIteration)
}

// startsIteration reports whether a call makes an iterator of the library's, which only code can do.
func (t *translator) startsIteration(call index.Call) bool {
	return call.Method.Class.IsLibrary() && !call.Method.IsPure() && t.program.IsIterator(call.Method.ResultType())
}

// isSpent reports whether a call stands so deep in contracts and definitions that nothing more is said of it.
// That is sound only where annotations are total, since its precondition is not demanded either.
func (t *translator) isSpent(c *invocation) bool {
	const deepest = 3
	m := c.method
	if !t.isKeY() || m.Class.IsLibrary() || !m.IsPure() || t.Concrete || !t.restsOn(c.call(), m) {
		return false
	}
	depth := t.expanding.length + t.activating.length
	return depth >= deepest || t.timesOn(t.activating, m) > 0 || t.bare && t.graph.IsRecursive(t.graph.Body(m))
}

// activateFunction binds a function's cases. Their preconditions may lead back to it, but not without end.
func (t *translator) activateFunction(c *invocation, site ast.Span) *activation {
	const deepest = 4
	if t.timesOn(t.activating, c.method) >= deepest {
		t.unsupported(c.expr.Span, "a precondition of `%s` that calls it again", c.method.Name)
	}
	defer enter(&t.activating, c.method)()
	return t.activate(c.method, c.receiver, c.args, t.state, &site, true)
}

// isSettled reports whether a call that meets its precondition is shown to return, whatever becomes of this proof.
func (t *translator) isSettled(c *invocation, a *activation) bool {
	return t.ends(c.call()) && !slices.ContainsFunc(a.cases, t.mayThrow) && !t.mayRunRoot(c)
}

// applyPlain takes a library method without a contract as some function, if the index knows it to be one.
func (t *translator) applyPlain(c *invocation) value {
	reach := t.program.ReachOf(index.Call{Method: c.method, Receiver: c.receiver.Type, Expr: c.expr, Plain: true})
	if !reach.Quiet || !reach.Deterministic || c.result.Kind == types.Void {
		t.unsupported(c.expr.NameSpan, "the method `%s` in an annotation, which has no contract that says it is "+
			"`pure`", c.method.Name)
	}
	t.noteUnchecked(c, t.program.OwnUnchecked(c.call()))
	result := t.valueOf(c)
	t.fact(t.RangeOf(c.result).Contains(result.Term))
	return t.libraryResult(c, reach, result)
}
