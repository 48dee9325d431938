package translate

import (
	"loopscope/analysis/internal/types"
	"loopscope/rules"
	"loopscope/rules/term"
)

// What KeY's `non_null` says of the elements of parameters and results. For fields it is an invariant.

const coversElements = "in KeY's dialect, `non_null` covers an array's elements"

// elementsAreSet says that some levels of an array hold no null.
func (t *translator) elementsAreSet(array *term.Term, of *types.Type, depth int) *term.Term {
	if depth == 0 {
		return term.True
	}
	k := t.bound("k", bigintType)
	element := term.Select(t.read(t.Elements(of.Elem), array), k)
	return term.Forall(k, term.Implies(term.And(term.Le(zero, k), term.Lt(k, t.lengthOf(array))),
		term.And(notNull(element), t.elementsAreSet(element, of.Elem, depth-1))))
}

func (t *translator) paramElementsAreSet(m *types.Method, i int, argument value) *term.Term {
	return t.elementsAreSet(argument.Term, m.ParamTypes()[i], m.ParamElementDepth(i))
}

func (t *translator) resultElementsAreSet(m *types.Method, result value) *term.Term {
	return t.elementsAreSet(result.Term, m.ResultType(), m.ResultElementDepth())
}

// resultElements is the root's implicit postcondition on them, if it has one.
func (t *translator) resultElements(result value) []rules.Formula {
	holds := t.resultElementsAreSet(t.root, result)
	if holds.IsTrue() {
		return nil
	}
	site := rules.Site{
		Kind: rules.Postcondition, Span: t.root.NameSpan, Text: `\nonnullelements(\result)`, Note: coversElements,
	}
	return []rules.Formula{{Parts: []rules.Part{{Site: site, Term: term.Implies(notNull(result.Term), holds)}}}}
}
