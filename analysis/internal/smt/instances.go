package smt

import (
	"slices"

	"loopscope/rules/term"
)

// withInstances joins each outermost quantifier with some of its instances, which keeps the formula's meaning.
// choose gives the tuples of closed terms to put for the variables.
func withInstances(f *term.Term, choose func(variables []*term.Term, body *term.Term) [][]*term.Term) *term.Term {
	return term.Rewrite(f, func(t *term.Term) *term.Term {
		if !t.Quantified() || t.Sort != (term.Sort{Base: term.Bool}) {
			return t
		}
		if !t.IsBinder() {
			return nil
		}
		variables, body := flatten(t)
		all := []*term.Term{t}
		for _, tuple := range choose(variables, body) {
			instance := body
			for i, v := range variables {
				instance = term.Instantiate(instance, v, tuple[i])
			}
			all = append(all, withInstances(instance, choose))
		}
		if t.Op == term.OpExists {
			return term.Or(all...)
		}
		return term.And(all...)
	})
}

// tuples lists the first ways to take one term from each list.
func tuples(choices [][]*term.Term, most int) [][]*term.Term {
	all := [][]*term.Term{nil}
	for _, choice := range choices {
		var longer [][]*term.Term
		for _, start := range all {
			for _, t := range choice {
				longer = append(longer, append(slices.Clip(start), t))
			}
		}
		all = longer[:min(most, len(longer))]
	}
	return all
}

func isFold(t *term.Term) bool { return t.Op == term.OpSum || t.Op == term.OpProduct }

func foldsIn(roots ...*term.Term) (found []*term.Term) {
	term.Walk(func(t *term.Term) bool {
		if isFold(t) {
			found = append(found, t)
		}
		return t.Quantified() && !isFold(t)
	}, roots...)
	return found
}

// instantiateFolds adds the instances that make a fold under a quantifier resemble a closed one, but for the heap.
// A solver cannot find these, since the two are different functions, and only closed folds get every lemma.
func instantiateFolds(formulas []*term.Term) {
	const mostInstances = 4
	all := foldsIn(formulas...)
	closed := slices.DeleteFunc(slices.Clone(all), func(t *term.Term) bool { return len(t.Free()) > 0 })
	if len(closed) == 0 || len(closed) == len(all) {
		return
	}
	slices.Reverse(closed) // the goal's come first
	budget := 6 * mostInstances
	choose := func(variables []*term.Term, body *term.Term) (chosen [][]*term.Term) {
		open := foldsIn(body)
		for _, model := range closed {
			for _, pattern := range open {
				m := likeness{variables, make([][]*term.Term, len(variables))}
				m.align(pattern, model, 0)
				for _, tuple := range tuples(m.values, mostInstances) {
					isKnown := func(other []*term.Term) bool { return slices.EqualFunc(tuple, other, term.Same) }
					if len(chosen) < min(mostInstances, budget) && !slices.ContainsFunc(chosen, isKnown) {
						chosen = append(chosen, tuple)
					}
				}
			}
		}
		budget -= len(chosen)
		return chosen
	}
	for i, f := range slices.Backward(formulas) {
		formulas[i] = withInstances(f, choose)
	}
}

// likeness collects, for each variable of a pattern, the closed terms that stand in its place in a similar term.
type likeness struct {
	variables []*term.Term
	values    [][]*term.Term
}

func (m likeness) align(pattern, model *term.Term, depth int) {
	const deepest = 10
	if depth > deepest || pattern.Sort != model.Sort || !slices.ContainsFunc(m.variables, pattern.Mentions) {
		return
	}
	if isFold(model) && pattern.Op == model.Op {
		m.align(withoutClip(pattern.Args[1]), withoutClip(model.Args[1]), depth+1)
		m.align(withoutClip(pattern.Args[2]), withoutClip(model.Args[2]), depth+1)
		m.align(pattern.Args[3], model.Args[3], depth+1)
		return
	}
	for model.Op == term.OpStore && pattern.Op != term.OpStore {
		model = model.Args[0]
	}
	if pattern.Op == model.Op && len(pattern.Args) > 0 && len(pattern.Args) == len(model.Args) {
		for i, arg := range pattern.Args {
			m.align(arg, model.Args[i], depth+1)
			if pattern.Op == term.OpEq {
				m.align(arg, model.Args[1-i], depth+1)
			}
		}
	}
	if len(model.Free()) > 0 || len(pattern.Free()) > 1 {
		return
	}
	i := slices.IndexFunc(m.variables, pattern.Mentions)
	if value := solve(pattern, m.variables[i], model); value != nil && !containsSame(m.values[i], value) {
		m.values[i] = append(m.values[i], value)
	}
}

// withoutClip is a fold's limit before it was cut to the type of the fold's variable.
func withoutClip(limit *term.Term) *term.Term {
	if limit.Op == term.OpIte && limit.Args[1].IsConst() {
		return limit.Args[2]
	}
	if limit.Op == term.OpIte && limit.Args[2].IsConst() {
		return limit.Args[1]
	}
	return limit
}

// withPlainLimits drops the cuts of folds' limits that the guards of the quantifiers around them make needless.
// A trigger cannot hold one.
func withPlainLimits(f *term.Term) *term.Term {
	isCut := func(t *term.Term) bool { return t.Op == term.OpIte && len(t.Free()) > 0 }
	hasCut := func(fold *term.Term) bool { return isCut(fold.Args[1]) || isCut(fold.Args[2]) }
	var under func(guard, f *term.Term) *term.Term
	under = func(guard, f *term.Term) *term.Term {
		return term.Rewrite(f, func(t *term.Term) *term.Term {
			switch {
			case !t.Quantified() || t.IsBinder() && guard.Mentions(t.Args[0]):
				return t
			case len(t.Free()) == 0:
				return nil
			case t.Op == term.OpImplies:
				return term.Implies(under(guard, t.Args[0]), under(term.And(guard, comparisons(t.Args[0])), t.Args[1]))
			case t.Op == term.OpAnd:
				parts, known := slices.Clone(t.Args), term.And(guard, comparisons(t))
				for i, part := range parts {
					parts[i] = under(known, part)
				}
				return term.And(parts...)
			case isFold(t):
				return term.Fold(t.Op, t.Args[0], decided(guard, t.Args[1]), decided(guard, t.Args[2]), t.Args[3])
			}
			return nil
		})
	}
	if !slices.ContainsFunc(foldsIn(f), hasCut) {
		return f
	}
	return under(term.True, f)
}

// comparisons keeps the conjuncts that are inequalities with no binder.
func comparisons(f *term.Term) *term.Term {
	return term.And(slices.DeleteFunc(term.Conjuncts(f), func(c *term.Term) bool {
		return c.Quantified() || c.Op != term.OpLe && c.Op != term.OpLt
	})...)
}

// decided is the branch of a minimum or a maximum that a guard chooses.
func decided(guard, t *term.Term) *term.Term {
	if t.Op != term.OpIte || t.Args[0].Op != term.OpLt {
		return t
	}
	a, b := t.Args[0].Args[0], t.Args[0].Args[1]
	if !containsSame(t.Args[1:], a) || !containsSame(t.Args[1:], b) { // else it matters whether they are equal
		return t
	}
	switch gap := spanUnder(guard, term.Sub(b, a)); {
	case gap.least != nil && gap.least.Sign() >= 0:
		return decided(guard, t.Args[1])
	case gap.greatest != nil && gap.greatest.Sign() <= 0:
		return decided(guard, t.Args[2])
	}
	return t
}

// withPlainIndices moves the limits of each fold that reads at k + c or c - k, and uses k for nothing else, so that it
// reads at k. It is then the same function as other folds of those elements.
func withPlainIndices(f *term.Term) *term.Term {
	return term.Rewrite(f, func(t *term.Term) *term.Term {
		if !t.Quantified() {
			return t
		}
		if !isFold(t) || t.Args[3].Quantified() {
			return nil
		}
		k, body := t.Args[0], t.Args[3]
		var index *term.Term
		term.Walk(func(part *term.Term) bool {
			if part.Op == term.OpSelect && part.Args[1].Op != term.OpBound && solve(part.Args[1], k, k) != nil {
				index = part.Args[1]
			}
			return part.Mentions(k)
		}, body)
		if index == nil {
			return t
		}
		moved := term.Rewrite(body, func(part *term.Term) *term.Term {
			if term.Same(part, index) {
				return anyPlace
			}
			return nil
		})
		if moved.Mentions(k) {
			return t
		}
		from, below := term.Instantiate(index, k, t.Args[1]), term.Instantiate(index, k, t.Args[2])
		if isDescending(index, k) {
			from, below = term.Add(below, one), term.Add(from, one)
		}
		return term.Fold(t.Op, k, from, below, term.Instantiate(moved, anyPlace, k))
	})
}

// isDescending reports whether a term that solve accepts falls as its variable grows.
func isDescending(t, v *term.Term) bool {
	switch {
	case len(t.Args) == 0:
		return false
	case t.Args[0].Mentions(v):
		return isDescending(t.Args[0], v)
	}
	return isDescending(t.Args[1], v) != (t.Op == term.OpSub)
}
