package peel

import (
	"slices"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/types"
	"loopscope/rules"
)

// answer is ordered so that min is "and", and max is "or".
type answer uint8

const (
	no answer = iota
	maybe
	yes
)

// jump is a break or a continue, and whether it gets past the finally blocks on its way.
type jump struct {
	*ast.Stmt
	arrives answer
}

func parts(s *ast.Stmt) []*ast.Stmt {
	all := append([]*ast.Stmt{s.Body}, s.List...)
	for _, arm := range s.Arms {
		all = append(all, arm.Body...)
	}
	return slices.DeleteFunc(append(all, s.Else), func(part *ast.Stmt) bool { return part == nil })
}

// jumpsWithin lists the jumps that leave the parts of a statement. None can leave an expression or a class.
func (s *site) jumpsWithin(st *ast.Stmt) (jumps []jump) {
	for _, part := range parts(st) {
		leaving := slices.DeleteFunc(s.jumpsWithin(part), func(j jump) bool { return j.goesTo(part) })
		if part.Kind == ast.Break || part.Kind == ast.Continue {
			leaving = []jump{{part, yes}}
		}
		if st.Kind == ast.Try && st.Else != nil && part != st.Else && len(leaving) > 0 {
			passes := s.completes(st.Else)
			for i := range leaving {
				leaving[i].arrives = min(leaving[i].arrives, passes)
			}
		}
		jumps = append(jumps, leaving...)
	}
	return jumps
}

func (j jump) goesTo(target *ast.Stmt) bool {
	if j.Name != "" {
		return slices.Contains(target.Labels, j.Name)
	}
	return target.Kind == ast.Loop || target.Kind == ast.Switch && j.Kind == ast.Break
}

func (s *site) jumpsTo(target *ast.Stmt) []jump {
	return slices.DeleteFunc(s.jumpsWithin(target), func(j jump) bool { return !j.goesTo(target) })
}

func (s *site) isReachedBy(kind ast.StmtKind, target *ast.Stmt) (reached answer) {
	for _, j := range s.jumpsTo(target) {
		if j.Kind == kind {
			reached = max(reached, j.arrives)
		}
	}
	return reached
}

func (s *site) goesRound(loop *ast.Stmt) answer {
	return max(s.completes(loop.Body), s.isReachedBy(ast.Continue, loop))
}

// alwaysRepeats tells whether a loop's guard is missing or the constant true.
func (s *site) alwaysRepeats(loop *ast.Stmt) answer {
	if loop.X == nil {
		return yes
	}
	if loop.Form == rules.ForEach {
		return no
	}
	return s.isConstantTrue(loop.X)
}

// completes tells whether a reachable statement can complete normally, as JLS 14.22 defines it.
func (s *site) completes(st *ast.Stmt) answer {
	switch st.Kind {
	case ast.Break, ast.Continue, ast.Return, ast.Throw, ast.Yield:
		return no
	case ast.Block:
		return s.allComplete(st.List)
	case ast.If:
		if st.Else != nil {
			return max(s.completes(st.Body), s.completes(st.Else))
		}
	case ast.Labeled, ast.Synchronized:
		return max(s.completes(st.Body), s.isReachedBy(ast.Break, st))
	case ast.Loop:
		guardFails := yes - s.alwaysRepeats(st)
		if st.Form == rules.Do {
			guardFails = min(guardFails, s.goesRound(st))
		}
		return max(guardFails, s.isReachedBy(ast.Break, st))
	case ast.Switch:
		return max(s.switchEnds(st), s.isReachedBy(ast.Break, st))
	case ast.Try:
		ends := s.completes(st.Body)
		for _, arm := range st.Arms {
			ends = max(ends, s.allComplete(arm.Body))
		}
		if st.Else != nil {
			return min(ends, s.completes(st.Else))
		}
		return ends
	}
	return yes
}

// allComplete looks only at the last Java statement: since that is reachable, those before it complete.
func (s *site) allComplete(list []*ast.Stmt) answer {
	for _, st := range slices.Backward(list) {
		if _, isJML := s.annotationAround(st.Span.Start); !isJML {
			return s.completes(st)
		}
	}
	return yes
}

func (s *site) switchEnds(st *ast.Stmt) (ends answer) {
	for i, arm := range st.Arms {
		if arm.Arrow || i == len(st.Arms)-1 {
			ends = max(ends, s.allComplete(arm.Body))
		}
	}
	return max(ends, yes-s.isExhaustive(st))
}

// isExhaustive tells whether a switch has a default, or is one that must cover all values (JLS 14.11.2).
func (s *site) isExhaustive(st *ast.Stmt) answer {
	qualified := false
	for _, arm := range st.Arms {
		if arm.Default {
			return yes
		}
		for _, label := range arm.Labels {
			if label.Kind == ast.TypePattern || label.Kind == ast.RecordPattern || label.Name == "null" {
				return yes
			}
			qualified = qualified || label.Kind == ast.Field && s.info.Of(label).Constant == nil
		}
	}
	// What remains is the constants of enums, for a selector of a sealed type.
	switch selector := s.info.Of(st.X).Type.Upper(); {
	case qualified && selector.Kind == types.Unknown:
		return maybe
	case qualified && selector.Kind == types.Object && selector.Class.IsInterface():
		return yes
	}
	return no
}
