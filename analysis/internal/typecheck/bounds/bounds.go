// Package bounds solves the inference variables of generic calls (JLS 18.3 and 18.4). It knows types, and no code.
package bounds

import (
	"slices"

	"loopscope/analysis/internal/types"
)

// Set is inference variables with their bounds. Its relation adds to them, and Require works out what follows.
type Set struct {
	types.Relation
	world     *types.World
	variables []*variable
	byVar     map[*types.TypeVar]*variable
	pending   []implied
	failed    bool
	work      int
}

type variable struct {
	is       *types.Type
	bounds   [types.Exactly + 1][]*types.Type
	solution *types.Type
	thrown   bool
	obscured *types.Type // what it is if only a class that is not found could tell
}

// A capture's bounds are those of its wildcard. It takes no others.
func (v *variable) isCapture() bool { return v.is.Var.Captured != nil }

// implied is what two bounds of one variable say of each other.
type implied struct {
	sub, super *types.Type
	same       bool
}

// mostWork ends an incorporation that would not.
const mostWork = 2_000_000

// New has no variables.
func New(world *types.World) *Set {
	s := &Set{world: world}
	s.Unknowns = s
	return s
}

// Declare makes type variables, or captures, inference variables within their own bounds.
func (s *Set) Declare(variables ...*types.Type) {
	for _, t := range variables {
		if s.byVar == nil {
			s.byVar = map[*types.TypeVar]*variable{}
		}
		s.byVar[t.Var] = &variable{is: t}
		s.variables = append(s.variables, s.byVar[t.Var])
	}
	for _, t := range variables {
		for _, bound := range t.Var.Bound().Parts() {
			s.addBothWays(s.byVar[t.Var], types.AtMost, bound)
		}
		if t.Var.Lower != nil {
			s.addBothWays(s.byVar[t.Var], types.AtLeast, t.Var.Lower)
		}
	}
}

// Thrown says that a type stands in a throws clause. If it is a variable, it is unchecked unless it must be more.
func (s *Set) Thrown(t *types.Type) {
	if v := s.open(t); v != nil {
		v.thrown = true
	}
}

func (s *Set) open(t *types.Type) *variable {
	if v := s.byVar[t.Var]; v != nil && v.solution == nil {
		return v
	}
	return nil
}

// Current implements types.Unknowns.
func (s *Set) Current(t *types.Type) (is *types.Type, open bool) {
	v := s.byVar[t.Var]
	if v != nil && v.solution != nil {
		return v.solution, false
	}
	return t, v != nil
}

// Bound implements types.Unknowns.
func (s *Set) Bound(t *types.Type, kind types.BoundKind, to *types.Type) {
	if v := s.open(t); !v.isCapture() {
		s.addBothWays(v, kind, to)
	} else if other := s.open(to); other != nil && !other.isCapture() {
		s.add(other, reversed[kind], t)
	}
}

// Obscure implements types.Unknowns.
func (s *Set) Obscure(t, cause *types.Type) {
	if !cause.IsHidden() {
		cause = types.Hidden()
	}
	for _, open := range s.Open(t) {
		s.open(open).obscured = cause
	}
}

var reversed = [...]types.BoundKind{
	types.AtMost: types.AtLeast, types.AtLeast: types.AtMost, types.Exactly: types.Exactly,
}

func (s *Set) addBothWays(v *variable, kind types.BoundKind, to *types.Type) {
	s.add(v, kind, to)
	if other := s.open(to); other != nil && !other.isCapture() {
		s.add(other, reversed[kind], v.is)
	}
}

func (s *Set) add(v *variable, kind types.BoundKind, to *types.Type) {
	s.work += 1 + len(v.bounds[kind])/8
	if to == v.is || slices.ContainsFunc(v.bounds[kind], func(known *types.Type) bool {
		return types.Identical(known, to)
	}) {
		return
	}
	s.confront(v, kind, to)
	if kind == types.AtMost && s.open(to) == nil {
		for _, other := range v.bounds[types.AtMost] {
			s.agree(to, other)
		}
	}
	v.bounds[kind] = append(v.bounds[kind], to)
}

// confront notes what a new bound implies with each of a variable's others.
func (s *Set) confront(v *variable, kind types.BoundKind, to *types.Type) {
	for otherKind, others := range v.bounds {
		for _, other := range others {
			switch otherKind := types.BoundKind(otherKind); {
			case kind == types.Exactly && otherKind == types.Exactly:
				s.pending = append(s.pending, implied{to, other, true})
			case kind == otherKind:
			case kind == types.AtLeast || otherKind == types.AtMost:
				s.pending = append(s.pending, implied{to, other, false})
			default:
				s.pending = append(s.pending, implied{other, to, false})
			}
		}
	}
}

// agree notes that two upper bounds give the same arguments to each generic class that both inherit from.
func (s *Set) agree(a, b *types.Type) {
	if a.Kind != types.Object || b.Kind != types.Object {
		return
	}
	for _, class := range a.Class.Ancestors() {
		if len(class.Decl.TypeParams) == 0 || !b.Class.Inherits(class) {
			continue
		}
		x, y := a.AsSuper(class), b.AsSuper(class)
		for i := range min(len(x.Args), len(y.Args)) {
			if x.Args[i].Kind != types.Wildcard && y.Args[i].Kind != types.Wildcard {
				s.pending = append(s.pending, implied{x.Args[i], y.Args[i], true})
			}
		}
	}
}

// Require takes the answer of a comparison, and reports whether all the bounds can still be met.
func (s *Set) Require(holds bool) bool {
	for i := 0; holds && i < len(s.pending); i++ {
		switch next := s.pending[i]; {
		case s.Exhausted():
			holds = false
		case next.same:
			holds = s.Same(next.sub, next.super)
		default:
			holds = s.Assignable(next.sub, next.super)
		}
		s.work++
	}
	s.pending, s.failed = s.pending[:0], s.failed || !holds
	return !s.failed
}

// Exhausted reports whether the set has failed only for its size.
func (s *Set) Exhausted() bool { return s.work > mostWork }

// Open lists the unsolved variables in some types.
func (s *Set) Open(in ...*types.Type) (open []*types.Type) {
	for _, t := range in {
		t.Mentions(func(inner *types.Type) bool {
			if s.open(inner) != nil && !slices.Contains(open, inner) {
				open = append(open, inner)
			}
			return false
		})
	}
	return open
}

// IsProper reports whether a type has no unsolved variable.
func (s *Set) IsProper(t *types.Type) bool {
	return len(s.byVar) == 0 || !t.Mentions(func(inner *types.Type) bool { return s.open(inner) != nil })
}

// Apply replaces the solved variables in a type.
func (s *Set) Apply(t *types.Type) *types.Type {
	var solved types.Bindings
	t.Mentions(func(inner *types.Type) bool {
		if v := s.byVar[inner.Var]; v != nil && v.solution != nil {
			if solved == nil {
				solved = types.Bindings{}
			}
			solved[inner.Var] = v.solution
		}
		return false
	})
	return solved.Apply(t)
}

// Bounds lists an unsolved variable's bounds of some kinds, but for those that are variables like it.
func (s *Set) Bounds(t *types.Type, kinds ...types.BoundKind) (all []*types.Type) {
	for _, kind := range kinds {
		for _, bound := range s.open(t).bounds[kind] {
			if s.open(bound) == nil {
				all = append(all, s.Apply(bound))
			}
		}
	}
	return all
}
