package translate

import (
	"slices"

	"loopscope/analysis/internal/arithmetic"
	"loopscope/analysis/internal/types"
	"loopscope/rules"
	"loopscope/rules/term"
)

// In KeY's dialect every operation in an annotation has a value. Where Java would throw, it is one of which nothing is
// known, and the same for the same operands. A heap variable has such a cell for null and for each index out of bounds.

func (t *translator) isKeY() bool { return t.program.Language.KeY }

func (t *translator) isTotal() bool { return t.spec != nil && t.isKeY() }

// totally evaluates an expression without asking that it be well-defined. A run has no value for it where it is not,
// and so decides nothing that depends on it.
func (t *translator) totally(evaluate func() value) value {
	if !t.isTotal() {
		return evaluate()
	}
	spec, mark := t.spec, len(t.spec.parts)
	defer func(outer bool) { spec.asksNothing = outer }(spec.asksNothing)
	spec.asksNothing = !t.Concrete
	v, defined := evaluate(), term.True
	kept := slices.DeleteFunc(spec.parts[mark:], func(p rules.Part) bool {
		if p.Site.Kind == rules.WellDefined && t.Concrete {
			defined = term.And(defined, unguarded(p.Term, spec.guard))
		}
		return p.Site.Kind == rules.WellDefined
	})
	spec.parts = spec.parts[:mark+len(kept)]
	if !defined.IsTrue() && v.Term != nil {
		v.Term = term.Ite(defined, v.Term, unknownValue(t.unique("undefined"), v.Sort, orNull(t.count)))
	}
	return v
}

// unguarded leaves out the condition on which a value is needed at all, so that a bound does not mention its variable.
func unguarded(condition, guard *term.Term) *term.Term {
	if condition.Op == term.OpImplies && term.Same(condition.Args[0], guard) {
		return condition.Args[1]
	}
	return condition
}

func unknownValue(id string, sort term.Sort, operands ...*term.Term) *term.Term {
	return term.Apply(&term.Decl{ID: id, Display: "undefined", Sort: sort}, operands...)
}

// divided is a quotient or a remainder, which the calculus gives some value even for the divisor zero.
func (t *translator) divided(op string, a, b *term.Term, result value) value {
	if t.isTotal() {
		id := map[string]string{"/": "quotient by zero", "%": "remainder by zero"}[op]
		result.Term = term.Ite(term.Eq(b, zero), unknownValue(id, result.Sort, a), result.Term)
	}
	return result
}

// failedCast is what stands for an object that is not of a type: null, or in KeY's dialect any value of the type.
func (t *translator) failedCast(v value, to *types.Type, isInstance func(value) *term.Term) *term.Term {
	if !t.isTotal() || t.Concrete {
		return term.Null
	}
	some := value{unknownValue("cast to "+to.Erasure(), arithmetic.SortOf(to), v.Term), v.Type}
	return term.Ite(term.And(notNull(v.Term), isInstance(some)), some.Term, term.Null)
}

// whereDefined is the value that a contract gives a call, which says nothing of one outside its precondition.
func (t *translator) whereDefined(c *invocation, applicable *term.Term, defined value) value {
	if t.isTotal() && !t.Concrete && !applicable.IsTrue() && defined.Term != nil {
		defined.Term = term.Ite(applicable, defined.Term, t.application(c))
	}
	return defined
}

// startsAs says what a new array holds. In KeY's dialect it must say nothing of the indices out of bounds.
func (t *translator) startsAs(cells, length, elements *term.Term) *term.Term {
	if !t.isKeY() {
		return term.Eq(cells, elements)
	}
	k := t.bound("k", bigintType)
	return term.Forall(k, term.Implies(term.And(term.Le(zero, k), term.Lt(k, length)),
		term.Eq(term.Select(cells, k), term.Select(elements, k))))
}
