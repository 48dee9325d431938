package countermodel

import (
	"iter"
	"slices"

	"loopscope/rules/term"
)

// A short range is run through. A variable with a wider one, such as one over all objects, runs through the points
// that the state has: those at which formulas read, and those beside its limits. That is enough if it only serves as
// an index, since the cells that nothing reads can be filled like their neighbours.

const longestRange = 300

// place is where a value can serve as an index: as an object, in an array, or as an argument of a function.
type place struct {
	function string
	position int
}

var asObject, asElement = place{position: -1}, place{position: -2}

// point is a closed term that serves as an index, with its value.
type point struct{ term, value *term.Term }

// places lists the arguments of a term that serve as indices.
func places(t *term.Term) iter.Seq2[int, place] {
	return func(yield func(int, place) bool) {
		switch {
		case t.Op == term.OpSelect && isHeap(t.Args[0]):
			yield(1, asObject)
		case t.Op == term.OpSelect:
			yield(1, asElement)
		case t.Op == term.OpApply && isOpaque(t):
			for i := range t.Args {
				if !yield(i, place{t.Decl.ID, i}) {
					return
				}
			}
		}
	}
}

func isHeap(m *term.Term) bool {
	for m.Op == term.OpStore || m.Op == term.OpIte {
		if m.Op == term.OpStore {
			m = m.Args[0]
		} else {
			m = m.Args[2]
		}
	}
	return m.Op == term.OpSymbol && m.Decl.OnHeap()
}

func (s *State) use(t *term.Term, args []*term.Term) {
	for i, at := range places(t) {
		const mostTerms = 40 // beyond which one term will do for a value
		known, p := s.used[at], point{t.Args[i], normal(args[i])}
		isNew := !slices.ContainsFunc(known, func(other point) bool { return term.Same(other.value, p.value) })
		isNamed := slices.ContainsFunc(known, func(other point) bool { return term.Same(other.term, p.term) })
		if isNew || !isNamed && len(known) < mostTerms {
			s.used[at], s.grown = append(known, p), s.grown || isNew
		}
	}
}

// comparison recognises a bound variable, give or take a constant, that is compared with a closed term.
func comparison(t *term.Term) (variable, limit *term.Term) {
	if t.Op != term.OpLt && t.Op != term.OpLe && t.Op != term.OpEq || t.Args[0].Sort != intSort {
		return nil, nil
	}
	for side, arg := range t.Args {
		base, offset := term.Offset(arg)
		if other := t.Args[1-side]; base != nil && base.Op == term.OpBound && len(other.Free()) == 0 {
			return base, term.Sub(other, term.Big(offset))
		}
	}
	return nil, nil
}

// extent is the range outside which a binder's variable does not count, if that is short.
func (s *State) extent(binder *term.Term) (from, below int64, isShort bool) {
	known := term.Rewrite(binder, func(t *term.Term) *term.Term {
		if variable, _ := comparison(t); variable != nil || t == binder && hasLimits(binder) {
			args := slices.Clone(t.Args)
			for i, arg := range args {
				if len(arg.Free()) == 0 && s.Value(arg) != nil {
					args[i] = s.Value(arg)
				}
			}
			return t.With(args)
		}
		if t != binder && len(t.Free()) == 0 {
			return t
		}
		return nil
	})
	if known.Op != binder.Op || !term.Same(known.Args[0], binder.Args[0]) { // it is empty, or has lost its variable
		return 0, 0, hasLimits(binder) && known.IsConst()
	}
	from, below, isBounded := term.Extent(known)
	return from, below, isBounded && below/2-from/2 <= longestRange/2
}

func hasLimits(binder *term.Term) bool {
	return binder.Op == term.OpSum || binder.Op == term.OpProduct || binder.Op == term.OpSequence
}

// domain lists the values of a binder's variable that count, as closed terms, and reports whether they are enough.
// With aliases it lists further terms for the same value, which another model may tell apart.
func (s *State) domain(binder *term.Term, withAliases bool) (points []*term.Term, isEnough bool) {
	variable := binder.Args[0]
	if variable.Sort == (term.Sort{Base: term.Bool}) {
		return []*term.Term{term.False, term.True}, true
	}
	if variable.Sort == intSort {
		if from, below, isShort := s.extent(binder); isShort || hasLimits(binder) {
			for k := from; isShort && k < below; k++ {
				points = append(points, term.Number(k))
			}
			return points, isShort
		}
	}
	seen := map[term.Key]bool{}
	add := func(t *term.Term) {
		v := s.Value(t)
		if v != nil && withAliases {
			v = t
		}
		if v != nil && !seen[v.Key()] {
			seen[v.Key()], points = true, append(points, t)
		}
	}
	add(witness(binder))
	isComputedWith, isEquated := false, false
	isListed := false // it is an object or a set's member, of which a state has only those that it uses
	term.Walk(func(t *term.Term) bool {
		if compared, limit := comparison(t); compared != nil && term.Same(compared, variable) {
			for _, offset := range []int64{0, -1, 1} {
				add(term.Add(limit, term.Number(offset)))
			}
			return false
		}
		for i, at := range places(t) {
			if !term.Same(t.Args[i], variable) {
				continue
			}
			isListed = isListed || at == asObject || t.Sort == term.Sort{Base: term.Bool}
			for _, p := range s.used[at] {
				add(p.term)
			}
		}
		if slices.ContainsFunc(t.Args, func(arg *term.Term) bool { return term.Same(arg, variable) }) {
			isEquated = isEquated || t.Op == term.OpEq
			isComputedWith = isComputedWith || computes(t)
		}
		return t.Mentions(variable)
	}, s.withFoldsOpened(variable, binder.Args[1:])...)
	return points, !isComputedWith && (isListed || !isEquated) // after a[k] == k, no cell is like its neighbour
}

// withFoldsOpened writes out the short sums and products that depend on a variable but whose limits do not. A count of
// a[k] == v then compares v with closed terms, and the points at and beside those stand for all others.
func (s *State) withFoldsOpened(variable *term.Term, terms []*term.Term) (opened []*term.Term) {
	open := func(t *term.Term) *term.Term {
		if !t.Mentions(variable) || !t.Quantified() {
			return t
		}
		if t.Op != term.OpSum && t.Op != term.OpProduct || len(t.Args[1].Free())+len(t.Args[2].Free()) > 0 {
			return nil
		}
		size := s.Value(term.Sub(t.Args[2], t.Args[1]))
		if size == nil || term.Le(size, term.Number(longestRange)).IsFalse() {
			return t
		}
		total := term.Neutral(t.Op)
		for n := term.Number(0); term.Lt(n, size).IsTrue(); n = term.Add(n, term.Number(1)) {
			total = term.Combine(t.Op, total, instance(t, 3, term.Add(t.Args[1], n)))
		}
		return total
	}
	for _, t := range terms {
		opened = append(opened, term.Rewrite(t, open))
	}
	return opened
}

// computes reports whether a term takes its arguments as more than indices or identities.
func computes(t *term.Term) bool {
	isRead := t.Op == term.OpSelect || t.Op == term.OpApply && isOpaque(t)
	return !isRead && t.Op != term.OpEq && (!t.IsBinder() || hasLimits(t))
}

// instance is one of a binder's arguments at a point.
func instance(binder *term.Term, arg int, at *term.Term) *term.Term {
	return term.Instantiate(binder.Args[arg], binder.Args[0], at)
}

// junction is decisive if one of the parts is.
func (s *State) junction(parts iter.Seq[*term.Term], decisive bool) *term.Term {
	result := term.Truth(!decisive)
	for part := range parts {
		if v := s.Value(part); v == nil {
			result = nil
		} else if v.IsTrue() == decisive {
			return v
		}
	}
	return result
}

func isBetter(op term.Op, a, b *term.Term) *term.Term {
	if op == term.OpMax {
		return term.Lt(b, a)
	}
	return term.Lt(a, b)
}

func (s *State) binder(t *term.Term) *term.Term {
	points, isEnough := s.domain(t, false)
	instances := func(arg int) iter.Seq[*term.Term] {
		return func(yield func(*term.Term) bool) {
			for _, at := range points {
				if s.steps <= 0 || !yield(instance(t, arg, at)) {
					return
				}
			}
		}
	}
	if t.Op == term.OpForall || t.Op == term.OpExists {
		decisive := t.Op == term.OpExists
		if v := s.junction(instances(1), decisive); v != nil && (v.IsTrue() == decisive || isEnough && s.steps > 0) {
			return v
		}
		return nil
	}
	if !isEnough {
		return nil
	}
	if !hasLimits(t) {
		return s.extremum(t, points)
	}
	parts := s.all(slices.Collect(instances(3)))
	if parts == nil || s.steps <= 0 {
		return nil
	}
	if t.Op == term.OpSequence {
		return term.Tuple(term.SequenceShape, parts...)
	}
	total := term.Neutral(t.Op)
	for _, part := range parts {
		total = term.Combine(t.Op, total, part)
	}
	return total
}

func (s *State) extremum(t *term.Term, points []*term.Term) (best *term.Term) {
	for _, at := range points {
		selected := s.Value(instance(t, 1, at))
		if selected != nil && selected.IsFalse() {
			continue
		}
		v := s.Value(instance(t, 2, at))
		if selected == nil || v == nil {
			return nil
		}
		if best == nil || isBetter(t.Op, v, best).IsTrue() {
			best = v
		}
	}
	if best == nil {
		return s.Value(t.Args[3])
	}
	return best
}
