package translate

import (
	"slices"

	"loopscope/analysis/internal/arithmetic"
	"loopscope/analysis/internal/objects"
	"loopscope/analysis/internal/observers"
	"loopscope/analysis/internal/types"
	"loopscope/rules"
	"loopscope/rules/term"
)

// What a function's contract and body say of its value is stated for each use.

// tableSize is the largest domain for which a recursive function is stated at every argument.
const tableSize = 100

// describe states what the contract and the body say of a function's value.
func (t *translator) describe(c *invocation, a *activation, result value, applicable *term.Term, defined bool) {
	m := c.method
	nesting := t.timesOn(t.expanding, m)
	if nesting > 1 || nesting > 0 && t.unrolled || t.abridges(m) {
		return
	}
	defer enter(&t.expanding, m)()
	if result.Op == term.OpApply && result.Decl == t.symbols[functionKey{c.family().Method, c.super}] {
		t.stateBodies(c, a, result, applicable)
	}
	if (!defined || t.ends(c.call())) && (nesting == 0 || !t.isKeY()) {
		t.statePostcondition(c, a, result, applicable)
	}
	if nesting == 0 && !t.unrolled && t.summary(m).Recursive {
		t.neighbours(c, applicable)
	}
}

func (t *translator) guessedMeasure(c *invocation, a *activation) []*term.Term {
	if measure := t.measureOf(a); measure != nil || !t.summary(c.method).Recursive {
		return measure
	}
	return t.descent(c.method, c.args)
}

// descent is the measure that a recursion seems to make smaller, or nil.
func (t *translator) descent(m *types.Method, args []value) []*term.Term {
	param, step := t.purity.Descent(m)
	if param < 0 {
		return nil
	}
	if step == "+" {
		return []*term.Term{term.Sub(term.Big(arithmetic.Range(types.Primitive(types.Long)).Max()), args[param].Term)}
	}
	return []*term.Term{args[param].Term}
}

// stateBodies says that a function has the value of the body which its receiver selects. In KeY's dialect that goes for
// any pure method, and does not wait for its precondition, whose invariant may be made of such values.
func (t *translator) stateBodies(c *invocation, a *activation, result value, applicable *term.Term) {
	m, isKeY := c.method, t.isKeY()
	if m.Class.IsLibrary() || !isKeY && !m.Has("model") && !t.definedByBody(c, a) {
		return
	}
	class, cases := m.Class, []observers.Case{{Definition: t.graph.Body(m)}}
	if !c.exact {
		if seen := c.receiver.Type.Upper().Class; seen != nil && seen.Inherits(class) {
			class = seen
		}
		cases = t.graph.Cases(observers.Observer{Method: m}, class)
	}
	if isKeY {
		applicable = term.True
	}
	t.eachCase(cases, c.receiver, func(d *observers.Definition, selected *term.Term, receiver value) {
		if !t.isInSight(d, class, isKeY) || !t.mayUnfold(d) {
			return
		}
		own := *c
		if own.method, own.receiver = d.Method, receiver; receiver.Term != nil {
			selected = term.And(notNull(receiver.Term), selected)
		}
		t.use(d.Method)
		body, holds := t.unfold(d, own.observation(), selected, func() (body *term.Term) {
			t.unfolding.own = term.Apply(&term.Decl{ID: t.numbered("thrown"), Sort: result.Sort}, result.Args...)
			if d.Method.Has("model") {
				return t.bodyValue(&own)
			}
			t.faultIn(func() { body = t.bodyValue(&own) }) // code need not be fit for an annotation
			return body
		})
		if body != nil {
			t.fact(term.Implies(term.And(selected, applicable, holds), term.Eq(result.Term, body)))
		}
	})
}

func (c *invocation) observation() observation { return observation{c.receiver, c.args, c.expr.Span} }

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
			all = term.And(notNull(v.Term), t.resultElementsAreSet(m, v))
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
		if t.purity.IsCircular(m) || t.restsOn(c.call(), m) {
			return
		}
		mark, some := len(t.spec.parts), t.bound("result", c.result)
		possible := holds(value{some, c.result})
		t.generalize(mark, some)
		applicable = term.And(applicable, satisfiable(some, possible))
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

// neighbours also states a recursive function one step up, which the next iteration of a loop needs
// before it mentions it; and at each argument, if its precondition allows only a few.
func (t *translator) neighbours(c *invocation, applicable *term.Term) {
	param, step := t.purity.Descent(c.method)
	if step == "" {
		return
	}
	unrolled, expanding := t.unrolled, t.expanding
	defer func() { t.unrolled, t.expanding = unrolled, expanding }()
	t.unrolled, t.expanding = true, t.expanding.outer
	at := func(arg *term.Term) (applies bool) {
		other := *c
		other.args = slices.Clone(c.args)
		other.args[param].Term = arg
		parts := t.specify(func() { t.apply(&other) })
		applies = !slices.ContainsFunc(parts, func(p rules.Part) bool {
			return p.Site.Kind == rules.WellDefined && p.Term.IsFalse()
		})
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
