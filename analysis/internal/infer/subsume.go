package infer

import (
	"math/big"
	"slices"

	"loopscope/rules/term"
)

// extent is a universal claim as the runs saw it: its body, and the indices that it covered at each of some heads.
type extent struct {
	body    *term.Term
	covered *big.Int
}

var standardIndices = [...]*term.Term{
	term.Bound(&term.Decl{ID: "first index", Sort: term.Sort{Base: term.Int}}),
	term.Bound(&term.Decl{ID: "second index", Sort: term.Sort{Base: term.Int}}),
}

// extentOf is nil for a candidate that is not a universal claim over one or two indices.
func (s *samples) extentOf(c *candidate) *extent {
	const heads, beyond = 14, 8
	body, guard, indices := s.formulas[c].Claim(), term.True, 0
	for body.Op == term.OpForall && indices < len(standardIndices) {
		body = term.Instantiate(body.Args[1], body.Args[0], standardIndices[indices])
		if indices++; body.Op == term.OpImplies {
			guard, body = term.And(guard, body.Args[0]), body.Args[1]
		}
	}
	isLate := func(v visit) bool { return v.Iteration > beyond-2 }
	visits := slices.DeleteFunc(slices.Clone(s.visits[c.loop.Stmt]), isLate)
	// An early exit makes these rare, and there are none if the runs end at a value that only a contract describes.
	later := slices.DeleteFunc(slices.Clone(visits), func(v visit) bool { return v.Iteration == 0 })
	if indices == 0 || len(visits) < 2*heads || len(later) < heads/2 {
		return nil
	}
	e := &extent{body, new(big.Int)}
	for _, v := range append(spread(visits, heads/2), spread(later, heads/2)...) {
		here := term.Substitute(guard, func(variable *term.Term) *term.Term { return v.run.Evaluate(variable, v.State) })
		for first := range int64(beyond) {
			row := term.Instantiate(here, standardIndices[0], term.Number(first))
			for second := range int64(beyond) {
				if e.covered.Lsh(e.covered, 1); !term.Instantiate(row, standardIndices[1], term.Number(second)).IsFalse() {
					e.covered.SetBit(e.covered, 0, 1)
				}
			}
		}
	}
	return e
}

func entails(a, b *term.Term) bool {
	sides := func(t *term.Term, x, y *term.Term) bool { return term.Same(t.Args[0], x) && term.Same(t.Args[1], y) }
	eitherWay := func(t, other *term.Term) bool {
		return sides(t, other.Args[0], other.Args[1]) || sides(t, other.Args[1], other.Args[0])
	}
	switch {
	case term.Same(a, b):
		return true
	case b.Op == term.OpOr:
		return slices.ContainsFunc(b.Args, func(way *term.Term) bool { return entails(a, way) })
	case b.Op == term.OpImplies:
		return entails(a, b.Args[1])
	case a.Op == term.OpLt && b.Op == term.OpLe:
		return sides(a, b.Args[0], b.Args[1])
	case a.Op == term.OpLt && b.Op == term.OpNot && b.Args[0].Op == term.OpEq:
		return eitherWay(a, b.Args[0])
	case a.Op == term.OpEq && (b.Op == term.OpLe || b.Op == term.OpEq):
		return eitherWay(a, b)
	}
	return false
}

func (e *extent) includes(other *extent) bool {
	return e != nil && other != nil && entails(e.body, other.body) && new(big.Int).AndNot(other.covered, e.covered).Sign() == 0
}

// rank drops the candidates that say the same as a more readable one, or whose range was always empty, and notes
// which are weaker than others on the runs. Those wait until the stronger ones fail, which keeps Γ small.
func (s *samples) rank(candidates []*candidate) (kept []*candidate) {
	byText, extents := map[string]*candidate{}, map[*candidate]*extent{}
	for _, c := range slices.SortedFunc(slices.Values(candidates), byReadability) {
		if text := s.formulas[c].Claim().String(); byText[text] == nil {
			if byText[text], extents[c] = c, s.extentOf(c); extents[c] == nil || extents[c].covered.Sign() != 0 {
				kept = append(kept, c)
			}
		}
	}
	for i, c := range kept {
		c.stronger = nil
		if claim := s.formulas[c].Claim(); claim.Op == term.OpImplies && byText[claim.Args[1].String()] != nil {
			c.stronger = append(c.stronger, byText[claim.Args[1].String()])
		}
		for j, other := range kept {
			if i != j && extents[other].includes(extents[c]) && (j < i || !extents[c].includes(extents[other])) {
				c.stronger = append(c.stronger, other)
			}
		}
	}
	// What the loop leaves alone is known already, unless the loop is there to show it.
	isLemma := func(c *candidate) bool { return s.static[c] && slices.Contains(c.loop.wanted, c.text) }
	for _, c := range kept { // what the user nearly wrote waits for nothing else
		c.stronger = slices.DeleteFunc(c.stronger, func(other *candidate) bool {
			return isLemma(other) || c.near != nil && other.near != c.near && !s.static[other]
		})
	}
	strongest := 0
	return slices.DeleteFunc(kept, func(c *candidate) bool {
		if s.static[c] || slices.ContainsFunc(c.stronger, func(other *candidate) bool { return s.static[other] }) {
			return true
		}
		if !c.isHard() || len(c.stronger) > 0 {
			return false
		}
		strongest++
		return strongest > mostHard
	})
}
