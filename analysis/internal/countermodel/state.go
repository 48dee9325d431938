package countermodel

import (
	"maps"
	"slices"

	"loopscope/rules/term"
)

// State gives a value to each symbol, arrays and fields included, and a table to each function.
type State struct {
	// IsWhole says that the background was evaluated too.
	IsWhole bool

	tables map[term.Key]*term.Term // by symbol, or by application to literals
	values map[term.Key]*term.Term
	used   map[place][]point
	grown  bool // a further point has been used
	steps  int
	depth  int
}

const (
	mostSteps   = 60_000
	deepestCall = 200
)

func newState(atoms, values []*term.Term) *State {
	s := &State{tables: map[term.Key]*term.Term{}}
	s.forget()
	for i, atom := range atoms {
		if atom.Op == term.OpSymbol {
			s.tables[atom.Key()] = values[i]
		}
	}
	for i, atom := range atoms {
		if args := s.all(atom.Args); atom.Op == term.OpApply && args != nil {
			s.tables[entry(atom, args)] = values[i]
		}
	}
	s.forget()
	return s
}

func (s *State) forget() {
	s.values, s.used, s.steps = map[term.Key]*term.Term{}, map[place][]point{}, mostSteps
}

// judge evaluates two conjunctions, until each quantifier has met all the points that the others use.
func (s *State) judge(formulas, background []*term.Term) (holds, beside *term.Term) {
	const mostPasses = 12
	for range mostPasses {
		s.grown = false
		clear(s.values)
		if holds, beside = s.conjunction(formulas), s.conjunction(background); !s.grown {
			return holds, beside
		}
	}
	return nil, nil
}

// conjunction evaluates every part, since each may use points.
func (s *State) conjunction(formulas []*term.Term) *term.Term {
	result := term.True
	for _, f := range formulas {
		if v := s.Value(f); v == nil && result == term.True {
			result = nil
		} else if v != nil && v.IsFalse() {
			result = term.False
		}
	}
	return result
}

// Value is the literal that a closed term has, or nil if it cannot be computed.
func (s *State) Value(t *term.Term) *term.Term {
	if t.IsConst() {
		return t
	}
	v, known := s.values[t.Key()]
	if s.steps--; !known && s.steps > 0 {
		v = s.compute(t)
		s.values[t.Key()] = v
	}
	return v
}

func (s *State) all(terms []*term.Term) []*term.Term {
	values := make([]*term.Term, len(terms))
	for i, t := range terms {
		if values[i] = s.Value(t); values[i] == nil {
			return nil
		}
	}
	return values
}

func (s *State) compute(t *term.Term) *term.Term {
	switch {
	case t.IsCue():
		return term.True
	case t.Op == term.OpSymbol:
		return s.tables[t.Key()]
	case t.IsSetConstructor(), t.Op == term.OpBound:
		return nil
	case t.IsBinder():
		return s.binder(t)
	case t.Op == term.OpAnd, t.Op == term.OpOr:
		return s.junction(slices.Values(t.Args), t.Op == term.OpOr)
	case t.Op == term.OpImplies:
		return s.junction(slices.Values([]*term.Term{term.Not(t.Args[0]), t.Args[1]}), true)
	case t.Op == term.OpIte:
		if condition := s.Value(t.Args[0]); condition == nil {
			return nil
		} else if condition.IsTrue() {
			return s.Value(t.Args[1])
		}
		return s.Value(t.Args[2])
	}
	args := s.all(t.Args)
	if args == nil {
		return nil
	}
	s.use(t, args)
	switch t.Op {
	case term.OpApply:
		return s.apply(t, args)
	case term.OpEq:
		return term.Truth(term.Same(normal(args[0]), normal(args[1])))
	}
	result := t.With(args)
	if t.Sort.Depth == 0 && !result.IsConst() {
		return nil
	}
	// The solver knows the type of a cell only if it has been told of the cell.
	if t.Op == term.OpSelect && t.Sort == intSort && !t.Range.Contains(result).IsTrue() {
		return nil
	}
	return result
}

func (s *State) apply(t *term.Term, args []*term.Term) *term.Term {
	switch {
	case t.Decl.Builtin != nil:
		if slices.ContainsFunc(args, func(arg *term.Term) bool { return !arg.IsConst() }) {
			return nil
		}
		return t.Decl.Builtin.Compute(args)
	case t.Decl.Body != nil && s.depth < deepestCall:
		s.depth++
		defer func() { s.depth-- }()
		return s.Value(unfolded(term.Apply(t.Decl, args...)))
	case t.Decl.Body != nil:
		return nil
	}
	if v, isListed := s.tables[entry(t, args)]; isListed {
		return v
	}
	return term.Zero(t.Sort)
}

func unfolded(call *term.Term) *term.Term {
	body := call.Decl.Body
	for i, param := range call.Decl.Params {
		body = term.Instantiate(body, param, call.Args[i])
	}
	return body
}

func entry(call *term.Term, args []*term.Term) term.Key {
	normals := make([]*term.Term, len(args))
	for i, arg := range args {
		normals[i] = normal(arg)
	}
	return term.Apply(call.Decl, normals...).Key()
}

// normal writes equal maps alike.
func normal(literal *term.Term) *term.Term {
	if literal.Sort.Depth == 0 {
		return literal
	}
	stores := map[string]*term.Term{}
	for ; literal.Op == term.OpStore; literal = literal.Args[0] {
		if index := literal.Args[1].Value.String(); stores[index] == nil {
			stores[index] = literal
		}
	}
	usual := normal(literal.Args[0])
	result := term.Fill(usual)
	for _, index := range slices.Sorted(maps.Keys(stores)) {
		if v := normal(stores[index].Args[2]); !term.Same(v, usual) {
			result = term.Store(result, stores[index].Args[1], v)
		}
	}
	return result
}
