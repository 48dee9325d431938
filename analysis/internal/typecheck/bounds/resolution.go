package bounds

import (
	"slices"

	"loopscope/analysis/internal/types"
)

// Resolve solves some variables, and those that they depend on. It reports whether their bounds are met.
func (s *Set) Resolve(variables ...*types.Type) bool {
	for _, t := range variables {
		for s.Require(true) && s.open(t) != nil {
			s.resolveTogether(s.leaf(s.open(t)))
		}
	}
	return s.Require(true)
}

// ResolveAll solves every variable.
func (s *Set) ResolveAll() bool {
	for _, v := range s.variables {
		s.Resolve(v.is)
	}
	return s.Require(true)
}

// Abandon gives one type to all the variables that are not solved.
func (s *Set) Abandon(hidden *types.Type) {
	for _, v := range s.variables {
		if v.solution == nil {
			v.solution = hidden
		}
	}
}

func (s *Set) dependencies(v *variable) []*types.Type {
	direct := s.Open(slices.Concat(v.bounds[:]...)...)
	for _, other := range s.variables {
		if other.isCapture() && other.solution == nil &&
			slices.Contains(s.Open(slices.Concat(other.bounds[:]...)...), v.is) {
			direct = append(direct, other.is)
		}
	}
	return direct
}

// Closure lists unsolved variables with all those that their solutions depend on.
func (s *Set) Closure(variables ...*types.Type) []*types.Type {
	all := slices.Clone(variables)
	for i := 0; i < len(all); i++ {
		for _, next := range s.dependencies(s.open(all[i])) {
			if !slices.Contains(all, next) {
				all = append(all, next)
			}
		}
	}
	return all
}

// leaf is variables that one depends on, and that depend only on each other: the first component of Tarjan's search.
func (s *Set) leaf(from *variable) (component []*variable) {
	var stack []*variable
	place := map[*variable]int{}
	var visit func(*variable) int
	visit = func(v *variable) int {
		if at, seen := place[v]; seen {
			return at
		}
		lowest := len(stack)
		place[v], stack = lowest, append(stack, v)
		for _, next := range s.dependencies(v) {
			if lowest = min(lowest, visit(s.open(next))); component != nil {
				return lowest
			}
		}
		if lowest == place[v] {
			component = stack[lowest:]
		}
		return lowest
	}
	visit(from)
	return component
}

// resolveTogether takes equal bounds first, then lower ones, then upper ones. If that fails, it makes new variables.
func (s *Set) resolveTogether(group []*variable) {
	saved := make([]variable, len(s.variables))
	for i, v := range s.variables {
		saved[i] = *v
	}
	steps := []func(*variable) *types.Type{s.fromEqual, s.fromLower, s.fromUpper}
	for slices.ContainsFunc(group, func(v *variable) bool { return v.solution == nil }) {
		progress := slices.ContainsFunc(steps, func(step func(*variable) *types.Type) bool {
			return s.solveBy(step, group)
		})
		if !s.Require(progress) {
			for i, v := range s.variables {
				*v = saved[i]
			}
			s.failed = false
			s.solveAfresh(group)
			return
		}
	}
}

func (s *Set) solveBy(step func(*variable) *types.Type, group []*variable) (progress bool) {
	solutions := make([]*types.Type, len(group))
	for i, v := range group {
		if v.solution == nil {
			solutions[i] = step(v)
		}
	}
	for i, v := range group {
		if solutions[i] != nil {
			s.solve(v, solutions[i])
			progress = true
		}
	}
	return progress
}

func (s *Set) solve(v *variable, solution *types.Type) {
	if v.solution = solution; !v.isCapture() {
		s.confront(v, types.Exactly, solution)
	}
}

func (s *Set) proper(v *variable, kind types.BoundKind) (found []*types.Type) {
	for _, bound := range v.bounds[kind] {
		if s.IsProper(bound) {
			found = append(found, s.Apply(bound))
		}
	}
	return found
}

func (s *Set) fromEqual(v *variable) *types.Type {
	if equal := s.proper(v, types.Exactly); len(equal) > 0 {
		return equal[max(0, slices.IndexFunc(equal, func(t *types.Type) bool { return !t.IsHidden() }))]
	}
	return nil
}

func (s *Set) fromLower(v *variable) *types.Type {
	lower := s.proper(v, types.AtLeast)
	switch {
	case v.obscured != nil && !slices.ContainsFunc(lower, (*types.Type).IsVague):
		return v.obscured
	case len(lower) == 0 || v.isCapture():
		return nil
	}
	return s.world.Lub(lower...)
}

func (s *Set) fromUpper(v *variable) *types.Type {
	upper, lower := s.proper(v, types.AtMost), s.proper(v, types.AtLeast)
	if i := slices.IndexFunc(upper, (*types.Type).IsHidden); i >= 0 {
		return upper[i]
	}
	unchecked := s.world.Lang("RuntimeException")
	switch {
	case len(upper) == 0:
		return nil
	case v.isCapture() && len(upper)+len(lower) < len(v.bounds[types.AtMost])+len(v.bounds[types.AtLeast]):
		return nil
	case v.isCapture():
		return s.freshVariable(v)
	case v.thrown && !slices.ContainsFunc(upper, func(t *types.Type) bool { return !types.IsSubtype(unchecked, t) }):
		return unchecked
	}
	return types.Glb(upper...)
}

// freshVariable is a new type variable within the bounds of an inference variable.
func (s *Set) freshVariable(v *variable) *types.Type {
	upper := v.bounds[types.AtMost]
	var fresh *types.Type
	fresh = types.NewVariable("?", func() *types.Type {
		applied := []*types.Type{s.world.Lang("Object")}
		for _, bound := range upper {
			if bound = s.Apply(bound); bound != fresh && s.open(bound) == nil {
				applied = append(applied, bound)
			}
		}
		return types.Glb(applied...)
	})
	fresh.Var.Captured = types.Extending(s.world.Lang("Object"))
	if lower := s.proper(v, types.AtLeast); len(lower) > 0 {
		fresh.Var.Lower = s.world.Lub(lower...)
	}
	return fresh
}

// solveAfresh is the second attempt of JLS 18.4, for variables whose upper bounds mention each other.
func (s *Set) solveAfresh(group []*variable) {
	solutions := make([]*types.Type, len(group))
	for i, v := range group {
		equal := slices.IndexFunc(group[:i], func(other *variable) bool {
			return slices.Contains(v.bounds[types.Exactly], other.is)
		})
		switch upper := s.proper(v, types.AtMost); {
		case equal >= 0:
			solutions[i] = solutions[equal]
		case len(upper) == len(v.bounds[types.AtMost]) && !v.isCapture():
			solutions[i] = types.Glb(upper...)
		default:
			solutions[i] = s.freshVariable(v)
		}
	}
	for i, v := range group {
		s.solve(v, solutions[i])
	}
}
