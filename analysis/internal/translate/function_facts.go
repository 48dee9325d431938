package translate

import (
	"slices"

	"loopscope/analysis/internal/arithmetic"
	"loopscope/analysis/internal/objects"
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
	t.expanding, t.measures = append(slices.Clip(t.expanding), m),
		append(slices.Clip(t.measures), t.guessedMeasure(c, a))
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
	t.spec.parts = append(t.spec.parts, rules.Part{Site: site,
		Term: term.Implies(t.spec.guard, smaller(t.guessedMeasure(c, a), t.measures[innermost]))})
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
			possible = term.Or(term.Instantiate(possible, some, term.True),
				term.Instantiate(possible, some, term.False))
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
