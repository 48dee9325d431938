package translate

import (
	"cmp"
	"slices"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/objects"
	"loopscope/analysis/internal/observers"
	"loopscope/analysis/internal/purity"
	"loopscope/analysis/internal/types"
	"loopscope/rules"
	"loopscope/rules/term"
)

// A dependency contract says that an observer of a valid object keeps its value while some locations keep theirs.
// It is stated at each change of the heap, for all objects. dependency_proofs.go proves it.

// persistence is a dependency contract that the method uses: a class's clause, or else a method's `accessible`.
type persistence struct {
	observers.Dependency
	definitions []*observers.Definition
	isCircular  bool // its proof may use the root's contract
}

// instance is a persistence for any operands, in the state before a change.
type instance struct {
	observation
	variables []*term.Term
	applies   *term.Term
	locations *term.Term
	measure   func() []*term.Term
	value     func() *term.Term // in the state of the context
}

// rely takes up the dependency contracts that a static type has for a model field or the invariant.
func (t *translator) rely(o observers.Observer, class *types.Class) {
	if !t.isKeY() || class == nil {
		return
	}
	for _, d := range t.graph.Dependencies(o, class) {
		t.persist(persistence{Dependency: d, definitions: t.graph.Definitions(o, d.Scope.Class)}, t.graph.Grounds(d))
	}
}

// relyOnMethod takes up a function's `accessible`, unless its body says all that there is to say.
func (t *translator) relyOnMethod(c *invocation) {
	m := c.method
	if !t.isKeY() || m.Class.IsLibrary() || c.super || isTwoState(m) || !hasAccessible(m) {
		return
	}
	call := purity.AnyCallOf(m)
	targets, facts := t.graph.Targets(call), t.factsOf(call)
	isPlain := len(targets) == 1 && m.HasBody() && len(t.program.Uses(m).Loops) == 0 && !t.graph.IsRecursive(targets[0])
	if !isPlain && facts.Deterministic && (!facts.Creates || !c.result.IsReference()) {
		contract := observers.Dependency{Observer: observers.Observer{Method: m}}
		t.persist(persistence{Dependency: contract, definitions: targets}, targets)
	}
}

func hasAccessible(m *types.Method) bool {
	hasIt := func(c *ast.Case) bool { return len(ast.ClausesOf(c.Clauses, "accessible")) > 0 }
	return slices.ContainsFunc(m.Contracts(), func(d types.Declaration) bool {
		return slices.ContainsFunc(d.Cases, hasIt)
	})
}

// persist notes a contract for the next pass.
func (t *translator) persist(p persistence, grounds []*observers.Definition) {
	isKnown := func(other persistence) bool { return other.Observer == p.Observer && other.Clause == p.Clause }
	if t.Concrete || slices.ContainsFunc(t.persisting, isKnown) {
		return
	}
	t.again = true
	p.isCircular = slices.Contains(grounds, t.graph.Body(t.root)) || t.graph.RestsOn(grounds, t.root)
	t.persisting = append(t.persisting, p)
}

// changing is called before a change of the heap within a frame. The function that it returns is called after it, and
// gives what the dependency contracts say of the new state.
func (t *translator) changing(frame rules.Frame) (kept func() []*term.Term) {
	var before label
	if len(t.persisting) > 0 {
		before = t.remember()
	}
	return func() []*term.Term { return t.keptSince(before, frame) }
}

func (t *translator) keptSince(before label, frame rules.Frame) []*term.Term {
	isUnnamed := func(l rules.Location) bool { return l.Heap.Decl.Code == 0 } // a data group may have more members
	if before.name == "" || len(t.persisting) == 0 || frame.Everything != nil && frame.Everything.IsTrue() ||
		slices.ContainsFunc(frame.Locations, isUnnamed) {
		return nil
	}
	return t.persisted(before, inState(before, frame.Set()), func(p persistence, at instance) *term.Term {
		return term.And(term.Truth(!p.isCircular), t.missesFinals(frame, at))
	})
}

// assumeAll states facts.
func (t *translator) assumeAll(facts func() []*term.Term) {
	for _, holds := range facts() {
		t.fact(holds)
	}
}

func inState(state label, v *term.Term) *term.Term {
	return term.Substitute(v, func(variable *term.Term) *term.Term { return term.At(state.name, variable) })
}

// missesFinals says that an observer reads no final field that is being set. No contract need list one, but none can be
// reached from elsewhere until its object is let out.
func (t *translator) missesFinals(frame rules.Frame, at instance) *term.Term {
	holds := term.True
	for _, l := range frame.Locations {
		if !l.Heap.Decl.Final {
			continue
		}
		isOut := func(u *objects.Unfinished) bool { return u.IsOut }
		if l.Heap.Decl.Role != term.Field || len(t.constructing) == 0 || slices.ContainsFunc(t.constructing, isOut) {
			return term.False
		}
		for _, operand := range append([]value{at.receiver}, at.args...) {
			switch {
			case operand.Term == nil, operand.Type.IsIntegral(), operand.Type.Kind == types.Boolean:
			case operand.Type.IsReference():
				holds = term.And(holds, term.Not(term.Eq(operand.Term, l.Object)))
			default:
				return term.False
			}
		}
	}
	return holds
}

// persisted says that each observer whose locations are not among those written since a state has kept its value.
func (t *translator) persisted(
	before label, written *term.Term, isUsable func(persistence, instance) *term.Term,
) (facts []*term.Term) {
	defer func(bare bool, u *unfolding) { t.bare, t.unfolding = bare, u }(t.bare, t.unfolding)
	t.bare, t.unfolding = true, nil
	for i := 0; i < len(t.persisting); i++ { // one contract may bring in another
		p := t.persisting[i]
		t.faultIn(func() { // the contract's own proof reports it
			t.specify(func() {
				t.state, t.site = before, &t.root.NameSpan
				at := t.instanceFor(p)
				then, applies := at.value(), term.And(at.applies, isUsable(p, at), term.Disjoint(written, at.locations))
				t.state = label{}
				now := at.value()
				holds := term.Implies(term.And(term.Cue(now), applies), term.Eq(now, then))
				for _, v := range slices.Backward(at.variables) {
					holds = term.Forall(v, holds)
				}
				if !holds.IsTrue() {
					facts = append(facts, holds)
					t.trustPersistence(p)
				}
			})
		})
	}
	return facts
}

func (t *translator) trustPersistence(p persistence) {
	if p.Method != nil {
		t.trustContract(purity.AnyCallOf(p.Method))
		return
	}
	proof := slices.IndexFunc(p.Scope.Class.AllMethods(), func(m *types.Method) bool { return m.Claim == p.Clause })
	m := p.Scope.Class.AllMethods()[proof]
	t.use(m)
	if t.restOn([]*types.Method{m}); p.Scope.File != p.Scope.Class.File || p.Scope.Class.IsLibrary() {
		t.caveat("rests on the dependency contract `" + p.Scope.File.OneLine(p.Span) + "` of " +
			p.Scope.Class.ShortName() + ", which is not verified; move it to the .java file")
	}
}

// anyOperand is a bound variable for the values of a type that exist in the context's state.
func (t *translator) anyOperand(at *instance, name string, of *types.Type) value {
	v := value{t.bound(name, of), of}
	at.variables, at.applies = append(at.variables, v.Term), term.And(at.applies, t.wellTyped(v))
	if of.IsReference() {
		t.noteTypeTest()
		at.applies = term.And(at.applies, term.Or(term.Eq(v.Term, term.Null), cmp.Or(t.IsA(v.Term, of), term.False)))
	}
	return v
}

func (t *translator) instanceFor(p persistence) (at instance) {
	at.applies, at.span = term.True, t.root.NameSpan
	if p.Method != nil {
		return t.methodInstance(p.Method, at)
	}
	class := p.Scope.Class
	if at.receiver = (value{term.Null, class.This()}); p.Field == nil || !p.Field.IsStatic() {
		at.receiver = t.anyOperand(&at, "o", class.This())
		at.applies = term.And(at.applies, notNull(at.receiver.Term), t.writtenInvariant(at.receiver))
	}
	at.locations = t.dependencyLocations(p.Dependency, at.receiver)
	at.measure = func() []*term.Term { return t.dependencyMeasure(p.Dependency, at.receiver) }
	at.value = func() *term.Term {
		if p.Field == nil {
			return t.token(p.Observer, p.definitions, at.receiver, t.Validity())
		}
		return t.token(p.Observer, p.definitions, at.receiver, t.Abstract(p.Field))
	}
	return at
}

func (t *translator) dependencyLocations(d observers.Dependency, receiver value) (set *term.Term) {
	inner := t.classEnv(d.ClassClause, receiver)
	inner.spec = t.spec
	defer t.within(inner)()
	return t.locationsOf(d.Locations().Exprs)
}

func (t *translator) methodInstance(m *types.Method, at instance) instance {
	if !m.IsStatic() {
		at.receiver = t.anyOperand(&at, "o", m.Class.This())
		at.applies = term.And(at.applies, notNull(at.receiver.Term))
	}
	for i, param := range m.Params {
		arg := t.anyOperand(&at, param.Name, m.ParamTypes()[i])
		at.args, at.applies = append(at.args, arg), term.And(at.applies, t.RangeOf(arg.Type).Contains(arg.Term))
	}
	c := callOf(m, at.observation)
	a := t.activateFunction(c, at.span)
	at.applies = term.And(at.applies, t.applicable(c, a))
	at.locations = t.accessibleIn(a)
	at.measure = func() []*term.Term { return t.measureOf(a) }
	at.value = func() *term.Term { return t.application(c) }
	return at
}

// callOf is a call that no text makes.
func callOf(m *types.Method, o observation) *invocation {
	e := &ast.Expr{Kind: ast.Call, Name: m.Name, Span: o.span, NameSpan: o.span}
	return &invocation{
		method: m, receiver: o.receiver, args: o.args, result: m.ResultType(), expr: e, exact: !m.IsOverridable(),
	}
}

// accessibleIn is what a call may read by the first case that applies and says so.
func (t *translator) accessibleIn(a *activation) *term.Term {
	set := term.AllLocations
	for _, c := range slices.Backward(a.cases) {
		f, isFramed := t.caseFrame(a, c, "accessible", term.True)
		if isFramed && !slices.ContainsFunc(f.Locations, func(l rules.Location) bool { return l.Heap.Decl.Code == 0 }) {
			set = term.Ite(c.applies, f.Set(), set)
		}
	}
	return set
}
