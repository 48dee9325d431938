package typecheck

import (
	"slices"

	"loopscope/analysis/internal/ast"
	"loopscope/rules"
)

// completes reports whether a statement, which may be nil, can complete normally (JLS 14.22).
func (c *checker) completes(s *ast.Stmt) bool {
	if s == nil {
		return true
	}
	switch s.Kind {
	case ast.Return, ast.Throw, ast.Break, ast.Continue, ast.Yield:
		return false
	case ast.Block:
		return c.allComplete(s.List)
	case ast.If:
		return c.completes(s.Else) || c.completes(s.Body)
	case ast.Labeled:
		return c.completes(s.Body) || c.isTarget(s, ast.Break)
	case ast.Synchronized:
		return c.completes(s.Body)
	case ast.Loop:
		reachesTest := s.Form != rules.Do || c.completes(s.Body) || c.isTarget(s, ast.Continue)
		return s.Form == rules.ForEach || reachesTest && !c.isAlwaysTrue(s.X) || c.isTarget(s, ast.Break)
	case ast.Try:
		return c.completes(s.Else) && (c.completes(s.Body) || slices.ContainsFunc(s.Arms, c.armCompletes))
	case ast.Switch:
		return c.switchCompletes(s)
	}
	return true
}

func (c *checker) allComplete(list []*ast.Stmt) bool {
	return !slices.ContainsFunc(list, func(s *ast.Stmt) bool { return !c.completes(s) })
}

func (c *checker) armCompletes(arm *ast.Arm) bool { return c.allComplete(arm.Body) }

func (c *checker) switchCompletes(s *ast.Stmt) bool {
	exhaustive := slices.ContainsFunc(s.Arms, func(arm *ast.Arm) bool {
		return arm.Default || slices.ContainsFunc(arm.Labels, needsObject)
	})
	switch {
	case !exhaustive || c.isTarget(s, ast.Break):
		return true
	case s.Arms[0].Arrow:
		return slices.ContainsFunc(s.Arms, c.armCompletes)
	}
	return c.armCompletes(s.Arms[len(s.Arms)-1])
}

// isAlwaysTrue knows only the literal in a lambda that is not yet checked.
func (c *checker) isAlwaysTrue(guard *ast.Expr) bool {
	if r := c.exprs[guard]; r != nil {
		holds, _ := r.Constant.(bool)
		return holds
	}
	return guard == nil || guard.Unparenthesized().Kind == ast.Literal && guard.Unparenthesized().Name == "true"
}

// isTarget reports whether a break or a continue inside a statement reaches it.
func (c *checker) isTarget(target *ast.Stmt, jump ast.StmtKind) bool {
	var search func(s *ast.Stmt, innermost bool) bool
	search = func(s *ast.Stmt, innermost bool) bool {
		switch {
		case s.Kind == jump:
			return s.Name == "" && innermost || slices.Contains(target.Labels, s.Name)
		case s.Kind == ast.Try && !c.completes(s.Else):
			return search(s.Else, innermost)
		case s != target && (s.Kind == ast.Loop || s.Kind == ast.Switch && jump == ast.Break):
			innermost = false
		}
		return slices.ContainsFunc(substatements(s), func(inner *ast.Stmt) bool { return search(inner, innermost) })
	}
	return search(target, target.Kind != ast.Labeled)
}

// substatements lists those directly in a statement, and none in its expressions or classes.
func substatements(s *ast.Stmt) []*ast.Stmt {
	all := slices.Concat(s.List, []*ast.Stmt{s.Body, s.Else})
	for _, arm := range s.Arms {
		all = append(all, arm.Body...)
	}
	return slices.DeleteFunc(all, func(inner *ast.Stmt) bool { return inner == nil })
}

// hasReturn reports whether a block has a return with a value, or one without.
func hasReturn(s *ast.Stmt, withValue bool) bool {
	return s.Kind == ast.Return && (s.X != nil) == withValue ||
		slices.ContainsFunc(substatements(s), func(inner *ast.Stmt) bool { return hasReturn(inner, withValue) })
}

func hasLabelledBreak(s *ast.Stmt) bool {
	return s.Kind == ast.Break && s.Name != "" || slices.ContainsFunc(substatements(s), hasLabelledBreak)
}
