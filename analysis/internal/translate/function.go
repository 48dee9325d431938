package translate

import (
	"slices"

	"loopscope/analysis/internal/arithmetic"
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
	noted       map[any]bool          // the summaries and facts whose methods are among those used
	narrowed    []*types.Method       // whose own contracts are being read in place of inherited ones
	activating  map[*types.Method]int // how deep each is inside its own precondition
	expanding   []*types.Method
	measures    [][]*term.Term // of the uses in expanding
	unrolled    bool           // further instances of a recursive function are being stated
}

func newFunctions() functions {
	return functions{
		symbols: map[functionKey]*term.Decl{}, creating: map[string]bool{}, copyLengths: map[*types.Type]*term.Term{},
		noted: map[any]bool{}, activating: map[*types.Method]int{},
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

// readsOf lists the heap variables on which a call's result may depend.
func (t *translator) readsOf(call index.Call) (heaps []*term.Term) {
	f := t.factsOf(call)
	for _, l := range f.Reads {
		heaps = append(heaps, t.heapOf(l))
	}
	if f.ReadsUnknown {
		t.again, heaps = true, append(heaps, t.Version())
	}
	return heaps
}

// family is the call that stands for all which share a function: that of the topmost method, on any receiver.
func (c *invocation) family() index.Call {
	root := c.method
	if overridden := root.Overridden(); len(overridden) > 0 && !c.super {
		root = overridden[len(overridden)-1]
	}
	call := purity.AnyCallOf(root)
	call.Exact = call.Exact || c.super
	return call
}

// application is the function's value at a call.
func (t *translator) application(c *invocation) *term.Term {
	family := c.family()
	root := family.Method
	var heaps, args []*term.Term
	switch {
	case root.Inherits(types.HeapFree...) && (root.IsOverridable() || !root.HasBody()):
	case root.Class.IsLibrary(): // it reads anything, so its overrides can add nothing
		heaps = t.readsOf(index.Call{Method: root, Exact: true})
	default:
		heaps = t.readsOf(family)
	}
	for _, heap := range heaps {
		args = append(args, t.current(heap))
	}
	if c.receiver.Term != nil {
		args = append(args, c.receiver.Term)
	}
	for _, arg := range c.args {
		args = append(args, arg.Term)
	}
	d := t.symbols[functionKey{root, c.super}]
	if d == nil {
		d = &term.Decl{ID: t.unique(root.Name), Display: root.Name, Sort: arithmetic.SortOf(root.ResultType())}
		t.symbols[functionKey{root, c.super}] = d
	}
	facts := t.factsOf(c.call())
	t.creating[d.ID] = t.creating[d.ID] || c.result.IsReference() && (facts.Creates || c.plain)
	t.noteUnseen(facts)
	if t.Concrete && d.Params == nil && (c.exact || len(t.program.Targets(family)) == 1) {
		t.makeComputable(d, c, heaps, args)
	}
	return term.Apply(d, args...)
}

func (t *translator) noteUnseen(f *purity.Facts) {
	for _, m := range f.Unseen {
		caveat := "takes " + objects.Name(m) + " to return"
		if m.IsPure() {
			caveat += ", and to give equal results in one state"
		}
		t.caveat(caveat + "; put its code under a source root")
	}
}

// noteCallbacks says that the library's contracts take the methods that it calls back to be functions.
func (t *translator) noteCallbacks(c *invocation) {
	callbacks, _ := t.program.Callbacks(c.call())
	for _, m := range callbacks {
		isReliedOn := c.method.HasContract() && m.Name != "toString" // no contract speaks of what is printed
		if isReliedOn && !t.factsOf(index.Call{Method: m, Exact: true}).Deterministic {
			t.caveat("takes " + objects.Name(m) + " to give equal results in one state; let it call only pure methods")
		}
	}
}

// agree says that a result in code is the value that the same call has in an annotation.
func (t *translator) agree(c *invocation, result value) {
	if t.givesOneValue(c) {
		t.fact(term.Eq(result.Term, t.application(c)))
	}
}

// agreeAfterBody does so for a call whose code was run in place, unless an annotation would read that code too.
func (t *translator) agreeAfterBody(c *invocation, result value) value {
	m := c.method
	if t.Concrete || !m.IsPure() || !m.IsSpecified() || m.IsConstructor() || c.result.Kind == types.Void {
		return result
	}
	if body, _ := m.Body(); body != nil && (len(body.List) != 1 || body.List[0].Kind != ast.Return) {
		t.agree(c, result)
	}
	return result
}

// givesOneValue reports whether all calls in one state give the very same result.
func (t *translator) givesOneValue(c *invocation) bool {
	if c.result.IsReference() && c.method.Class.IsLibrary() {
		return false
	}
	f := t.factsOf(c.call())
	return f.Deterministic && (!c.result.IsReference() || !f.Creates && len(f.Unseen) == 0)
}

// hasOtherContracts reports whether other calls may run a method, and know it by another contract of the program's.
func hasOtherContracts(m *types.Method) bool {
	return !m.Class.IsLibrary() && slices.ContainsFunc(m.Overridden(), func(o *types.Method) bool { return o.IsPure() })
}

// creatorsOf lists the functions, by ID, that may make anew each time the object that a term in an annotation means.
func (t *translator) creatorsOf(object *term.Term) (ids []string) {
	sources := object.Args
	switch object.Op {
	case term.OpApply:
		if t.creating[object.Decl.ID] {
			ids = append(ids, object.Decl.ID)
		}
	case term.OpIte:
		sources = sources[1:]
	case term.OpSelect:
	default:
		return nil
	}
	for _, source := range sources {
		ids = append(ids, t.creatorsOf(source)...)
	}
	return ids
}

// isFunction reports whether a call in an annotation has one value, but for which new object that is. One term stands
// for all the objects that a call makes, so no function may see the identity of one, or be able to compare two.
func (t *translator) isFunction(c *invocation) bool {
	f := t.factsOf(c.call())
	var earlier []string
	for _, v := range append([]value{c.receiver}, c.args...) {
		if v.Term == nil || !v.Type.IsReference() {
			continue
		}
		creators := t.creatorsOf(v.Term)
		isByValue := index.IsValue(v.Type) && c.method.Class.IsEmbedded() && c.method.Has("model")
		if f.Identifies && len(creators) > 0 && !isByValue {
			return false
		}
		if index.IsValue(v.Type) {
			continue
		}
		if slices.ContainsFunc(creators, func(id string) bool { return slices.Contains(earlier, id) }) {
			return false
		}
		earlier = append(earlier, creators...)
	}
	return f.Deterministic
}

// valueOf is a call's value in an annotation. In the library's contract of a call in code, it speaks of one call that
// the library makes, so it may be any value if it is no function.
func (t *translator) valueOf(c *invocation) value {
	isFunction, isKept := t.isFunction(c), t.moment != nil && c.result.IsReference() && t.factsOf(c.call()).Creates
	if isFunction && !isKept {
		return value{t.application(c), c.result}
	}
	if !isFunction && (!t.scope.Class.IsLibrary() || t.function) {
		t.unsupported(c.expr.Span, "`%s` in an annotation, since two calls in one state may differ", c.method.Name)
	}
	applied := t.application(c)
	once := &term.Decl{ID: t.unique(c.method.Name), Display: c.method.Name, Sort: applied.Sort}
	t.creating[once.ID] = isKept
	return value{t.atMoment(once, applied.Args...), c.result}
}

// makeComputable gives a recursive function its body, for real runs.
func (t *translator) makeComputable(d *term.Decl, c *invocation, heaps, args []*term.Term) {
	d.Params = []*term.Term{}
	for _, arg := range args {
		d.Params = append(d.Params, term.Bound(&term.Decl{ID: t.unique("p"), Sort: arg.Sort}))
	}
	formal, next := *c, len(args)-len(c.args)
	if formal.args = slices.Clone(c.args); c.receiver.Term != nil {
		formal.receiver.Term = d.Params[next-1]
	}
	for i := range formal.args {
		formal.args[i].Term = d.Params[next+i]
	}
	defer t.scoped()()
	t.spec, t.state, t.annotation = newSpec(), label{}, true
	if body := t.bodyValue(&formal); body != nil {
		d.Body = term.Substitute(body, func(v *term.Term) *term.Term {
			if i := slices.Index(heaps, v); i >= 0 && i < next {
				return d.Params[i]
			}
			return v
		})
	}
}

// apply translates a call in an annotation.
func (t *translator) apply(c *invocation) value {
	m, site := c.method, t.where(c.expr.Span)
	if c.plain {
		return t.applyPlain(c)
	}
	if c.narrowed {
		defer func(outer []*types.Method) { t.narrowed = outer }(t.narrowed)
		t.narrowed = append(slices.Clip(t.narrowed), m)
	}
	if facts := t.factsOf(c.call()); facts.Creates && facts.Ranges {
		t.unsupported(c.expr.Span, "`%s` in an annotation, since it makes objects and ranges over all of them", m.Name)
	}
	a := t.activateFunction(c, site)
	a.cases = slices.DeleteFunc(a.cases, (*specCase).isExceptional)
	definition, in := t.definitionOf(a)
	harmless := m.HasBody() && !t.summary(m).Writes && (c.exact || definition != nil)
	if !m.IsPure() && (!m.WritesNothing() || m.Class.IsEmbedded()) && !harmless || t.theory.IsIntruded(c.call()) {
		t.wrong(c.expr.NameSpan, "`%s` is not `pure`, so an annotation cannot call it", m.Name)
	}
	t.trustContract(c.call())
	t.trustIntruders(c.call())
	t.noteCallbacks(c)
	applicable := t.applicable(c, a)
	t.demand(rules.WellDefined, c.expr.Span, applicable, "may not meet the precondition of `"+m.Name+"`")
	if c.receiver.Term != nil {
		applicable = term.And(applicable, notNull(c.receiver.Term))
	}
	for i, arg := range c.args {
		applicable = term.And(applicable, t.RangeOf(m.ParamTypes()[i]).Contains(arg.Term))
	}
	applicable = term.And(applicable, t.operandsExist(c), t.findsFieldsSet(c))
	recursive := t.summary(m).Recursive
	var result value
	switch {
	case definition != nil:
		t.facts(t.definitionParts(a, in, func() { result = t.definedAs(definition, c.result, applicable) }))
	case !recursive && t.definedByBody(c, a) && t.isFunction(c):
		result = value{t.bodyValue(c), c.result}
	}
	switch {
	case result.Term == nil:
		result = t.valueOf(c)
	case hasOtherContracts(m) && t.givesOneValue(c) && t.isSettled(c, a):
		t.fact(term.Implies(applicable, term.Eq(t.application(c), result.Term)))
	}
	if m.Has("model") && !m.HasBody() && !m.Class.IsLibrary() && m.HasContract() {
		t.caveat("rests on the contract of " + objects.Name(m) + ", a model method that has no body; give it one")
	}
	t.describe(c, a, result, applicable, definition != nil)
	return result
}

// activateFunction binds a function's cases. Their preconditions may lead back to it, but not without end.
func (t *translator) activateFunction(c *invocation, site ast.Span) *activation {
	const deepest = 4
	defer func() { t.activating[c.method]-- }()
	if t.activating[c.method]++; t.activating[c.method] > deepest {
		t.unsupported(c.expr.Span, "a precondition of `%s` that calls it again", c.method.Name)
	}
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
	result := t.valueOf(c)
	t.fact(t.RangeOf(c.result).Contains(result.Term))
	return t.libraryResult(c, reach, result)
}

// operandsExist says that a call in an earlier state is about objects of that state. Of a later
// one its defaults are assumed there, which a contract may contradict.
func (t *translator) operandsExist(c *invocation) *term.Term {
	all := term.True
	for _, v := range append([]value{c.receiver}, c.args...) {
		if v.Term == nil || t.state.name == "" || c.method.Class.IsLibrary() || !v.Type.IsReference() || v.Type.Unboxed() != v.Type {
			continue
		}
		if !term.Any(v.Term, func(part *term.Term) bool { return part.Op == term.OpApply }) { // a function's result is in no state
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
	t.after(a, c, func() { parts = t.specify(body) })
	return parts
}

func (t *translator) applicable(c *invocation, a *activation) *term.Term {
	holds := term.True
	for i, arg := range c.args {
		if c.method.ParamIsNonNull(i) {
			holds = term.And(holds, notNull(arg.Term))
		}
	}
	const deepestInvariants = 3
	if t.invariant && t.depth > deepestInvariants && !c.method.Class.IsLibrary() {
		return term.False // invariants that lead to each other
	}
	if !t.invariant || !t.scope.Class.IsLibrary() {
		t.libraryFacts(append([]value{c.receiver}, c.args...)...)
	}
	for _, operand := range t.ledgerCall(c).Operands {
		if !t.invariant && operand.Type.IsReference() && !slices.ContainsFunc(t.ranging, operand.Mentions) {
			t.whereExists(operand.Term, func() { t.ledger.Meet(operand) })
		}
	}
	holds = term.And(holds, t.conjunction(t.ledger.AreValid(t.ledgerCall(c))))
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

func (t *translator) definedByBody(c *invocation, a *activation) bool {
	m := c.method
	ensures := slices.ContainsFunc(a.cases, func(each *specCase) bool {
		return len(each.clauses("ensures")) > 0 && !each.declaration.Owner.Class.IsLibrary()
	})
	return m.HasBody() && c.result.Kind != types.Void && (m.Has("model") || c.exact && !ensures)
}

// describe states what the contract and the body say of a function's value.
func (t *translator) describe(c *invocation, a *activation, result value, applicable *term.Term, defined bool) {
	m := c.method
	nesting := 0
	for _, each := range t.expanding {
		if each == m {
			nesting++
		}
	}
	if nesting > 0 {
		t.decreasing(c, a)
		if nesting > 1 || t.unrolled {
			return
		}
	}
	defer func(outer []*types.Method, measures [][]*term.Term) {
		t.expanding, t.measures = outer,
			measures
	}(t.expanding, t.measures)
	t.expanding, t.measures = append(slices.Clip(t.expanding), m), append(slices.Clip(t.measures), t.guessedMeasure(c, a))
	if t.summary(m).Recursive && !t.purity.IsMutuallyRecursive(m) && t.definedByBody(c, a) {
		t.unfold(c, result, applicable)
	}
	if !defined || t.ends(c.call()) {
		t.statePostcondition(c, a, result, applicable)
	}
	if nesting == 0 && !t.unrolled && t.summary(m).Recursive {
		t.neighbours(c, applicable)
	}
}

// decreasing makes the enclosing definition depend on this recursive use being smaller.
func (t *translator) decreasing(c *invocation, a *activation) {
	innermost := len(t.expanding) - 1
	for t.expanding[innermost] != c.method {
		innermost--
	}
	site := t.siteOf(rules.WellFounded, c.expr.Span, "")
	t.spec.parts = append(t.spec.parts, rules.Part{Site: site, Term: term.Implies(t.spec.guard, smaller(t.guessedMeasure(c, a), t.measures[innermost]))})
}

func (t *translator) guessedMeasure(c *invocation, a *activation) []*term.Term {
	if measure := t.measureOf(a); measure != nil || !t.summary(c.method).Recursive {
		return measure
	}
	param, step := t.purity.Descent(c.method)
	if param < 0 {
		return nil
	}
	if step == "+" {
		return []*term.Term{term.Sub(term.Big(arithmetic.Range(types.Primitive(types.Long)).Max()), c.args[param].Term)}
	}
	return []*term.Term{c.args[param].Term}
}

func (t *translator) unfold(c *invocation, result value, applicable *term.Term) {
	var body *term.Term
	parts := t.specify(func() { body = t.bodyValue(c) })
	if body == nil {
		return
	}
	t.facts(parts)
	for _, part := range parts {
		if part.Site.Kind == rules.WellFounded {
			applicable = term.And(applicable, part.Term)
		}
	}
	t.fact(term.Implies(applicable, term.Eq(result.Term, body)))
}

func (t *translator) statePostcondition(c *invocation, a *activation, result value, applicable *term.Term) {
	m := c.method
	if t.mayRunRoot(c) {
		// The contract is not proved yet: it holds by induction, for smaller arguments only.
		own := &invocation{method: t.root}
		for _, input := range t.result.Inputs[len(t.result.Inputs)-len(t.root.Params):] {
			own.args = append(own.args, value{term.At(t.rootEntry.name, input.Term), input.Type})
		}
		measure := t.measure
		if measure == nil && m == t.root {
			measure = t.guessedMeasure(own, &activation{})
		}
		if m != t.root && len(t.measureOf(a)) == 0 {
			measure = nil
		}
		applicable = term.And(applicable, smaller(t.guessedMeasure(c, a), measure))
	}
	if slices.ContainsFunc(a.cases, t.mayThrow) && !m.Class.IsEmbedded() {
		returns := term.False
		for _, each := range a.cases {
			if !t.mayThrow(each) {
				returns = term.Or(returns, each.applies)
			}
		}
		applicable = term.And(applicable, returns)
	}
	holds := func(v value) *term.Term {
		all := term.True
		if m.ResultIsNonNull() {
			all = notNull(v.Term)
		}
		if !m.Has("model") {
			all = term.And(all, t.RangeOf(m.ResultType()).Contains(v.Term))
		}
		for _, f := range t.postconditions(a, v) {
			t.facts(f.Parts)
			for _, part := range f.Parts {
				if part.Site.Kind == rules.Postcondition {
					all = term.And(all, part.Term)
				}
			}
		}
		return all
	}
	ends := t.ends(c.call())
	if !ends {
		// A method that never returns meets any contract. So its value is taken to be one that does, if there is any.
		if t.purity.IsCircular(m) {
			return
		}
		mark, some := len(t.spec.parts), t.bound("result", c.result)
		possible := holds(value{some, c.result})
		t.generalize(mark, some)
		if some.Sort.Base == term.Bool {
			possible = term.Or(term.Instantiate(possible, some, term.True), term.Instantiate(possible, some, term.False))
		}
		applicable = term.And(applicable, term.Exists(some, possible))
	}
	if t.fact(term.Implies(applicable, holds(result))); !ends {
		return
	}
	if result.Op == term.OpApply && c.result.IsReference() && t.TestsTypes() {
		t.fact(term.Implies(term.And(applicable, notNull(result.Term)), t.MemberOf(result.Term, m.ResultType())))
	}
	if result.Op == term.OpApply && c.result.IsReference() && !m.Class.IsLibrary() {
		defer t.scoped()()
		if t.premise = applicable; !t.invariant && !objects.IsHelper(m) {
			t.ledger.Meet(t.object(result, ""))
		}
	}
}

// definitionOf finds e in "ensures \result == e", in a case that covers every call, unless the method is recursive.
func (t *translator) definitionOf(a *activation) (*ast.Expr, *specCase) {
	of := a.method.ResultType()
	isExact := of.Kind != types.Float && of.Kind != types.Double && of.Unboxed() == of // 0.0 == -0.0
	if !isExact || !a.method.Class.IsLibrary() && t.summary(a.method).Recursive {
		return nil, nil
	}
	normal := slices.DeleteFunc(slices.Clone(a.cases), (*specCase).isExceptional)
	for _, c := range normal {
		if len(normal) > 1 && !c.applies.IsTrue() {
			continue
		}
		for _, clause := range c.clauses("ensures") {
			if e := definitionIn(clause.Exprs[0]); e != nil {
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

// tableSize is the largest domain for which a recursive function is stated at every argument.
const tableSize = 100

// neighbours also states a recursive function one step up, which the next iteration of a loop needs
// before it mentions it; and at each argument, if its precondition allows only a few.
func (t *translator) neighbours(c *invocation, applicable *term.Term) {
	param, step := t.purity.Descent(c.method)
	if step == "" {
		return
	}
	defer func(outer bool, expanding []*types.Method, measures [][]*term.Term) {
		t.unrolled, t.expanding, t.measures = outer, expanding, measures
	}(t.unrolled, t.expanding, t.measures)
	t.unrolled, t.expanding, t.measures = true, t.expanding[:len(t.expanding)-1], t.measures[:len(t.measures)-1]
	at := func(arg *term.Term) (applies bool) {
		other := *c
		other.args = slices.Clone(c.args)
		other.args[param].Term = arg
		parts := t.specify(func() { t.apply(&other) })
		applies = !slices.ContainsFunc(parts, func(p rules.Part) bool { return p.Site.Kind == rules.WellDefined && p.Term.IsFalse() })
		if applies {
			t.facts(parts)
		}
		return applies
	}
	if step == "-" {
		at(term.Add(c.args[param].Term, one))
	} else {
		at(term.Sub(c.args[param].Term, one))
	}
	if len(c.args) == 1 && len(applicable.Free()) == 0 && !at(term.Number(tableSize)) {
		for n := int64(0); n < tableSize && (at(term.Number(n)) || n < 2); n++ { //nolint:revive // at does the work
		}
	}
}

// bodyValue is the value of a body made of declarations, ifs and returns, or nil.
func (t *translator) bodyValue(c *invocation) *term.Term {
	m := c.method
	body, faults := m.Body()
	if body == nil || len(faults) > 0 || t.depth > 2*deepestInlining {
		return nil
	}
	t.info.Body(m)
	site := t.where(c.expr.Span)
	inner := env{
		scope: m.Scope, method: m, this: c.receiver, spec: newSpec(), annotation: m.Has("model"), mode: Wrapping,
		state: t.state, entry: t.state, site: &site, function: true, moment: t.moment, invariant: t.invariant,
		ranging: t.ranging, depth: t.depth + 1,
	}
	if t.noteArithmetic(m); t.modeOf(m, true) == Unbounded {
		inner.mode = Unbounded
	}
	outer := t.spec
	defer t.within(inner)()
	for i, param := range m.Params {
		t.bind(param, c.args[i])
	}
	result := t.returned([]*ast.Stmt{body}, c.result)
	for _, part := range t.spec.parts {
		if isCondition(part) {
			part.Term = term.Implies(outer.guard, part.Term)
		}
		// A verified method's body is well-defined where its precondition holds.
		if result != nil && (part.Site.Kind != rules.WellDefined || !m.IsSpecified()) {
			outer.parts = append(outer.parts, part)
		}
	}
	return result
}

func (t *translator) returned(list []*ast.Stmt, of *types.Type) (result *term.Term) {
	if len(list) == 0 {
		return nil
	}
	s, rest := list[0], list[1:]
	changes := func(e *ast.Expr) bool {
		return e.Target() != nil || e.Kind == ast.New || e.Kind == ast.NewArray || e.Kind == ast.ArrayInit ||
			e.Kind == ast.SwitchExpr ||
			e.Kind == ast.Lambda || e.Kind == ast.MethodRef
	}
	if ast.AnyExpr(s.X, changes) {
		return nil
	}
	switch s.Kind {
	case ast.Return:
		return t.convert(t.converted(s.X), of, s.X.Span).Term
	case ast.Block:
		return t.returned(slices.Concat(s.List, rest), of)
	case ast.Specified, ast.Assert:
		if s.Kind == ast.Specified && s.Clauses[0].Keyword == "set" {
			return nil
		}
		return t.returned(rest, of)
	case ast.Local:
		if slices.ContainsFunc(s.Vars, func(v *ast.Variable) bool {
			return v.Init == nil || v.Modifiers.Has("ghost") || ast.AnyExpr(v.Init, changes)
		}) {
			return nil
		}
		t.let(s.Vars)
		return t.returned(rest, of)
	case ast.If:
		condition := t.condition(s.X)
		arm := func(guard *term.Term, first *ast.Stmt) (v *term.Term) {
			defer t.scoped()()
			t.under(guard, func() {
				v = t.returned(slices.DeleteFunc(append([]*ast.Stmt{first}, rest...), func(s *ast.Stmt) bool { return s == nil }), of)
			})
			return v
		}
		if then, otherwise := arm(condition, s.Body), arm(term.Not(condition), s.Else); then != nil && otherwise != nil {
			return term.Ite(condition, then, otherwise)
		}
	}
	return nil
}
