package peel

import (
	"slices"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/types"
)

// isConstantTrue tells whether a condition is a constant expression (JLS 15.29) whose value is true.
func (s *site) isConstantTrue(e *ast.Expr) answer {
	switch value := s.info.Of(e).Constant; {
	case value == true:
		return yes
	case value == nil && s.mayBeConstant(e, nil):
		return maybe
	}
	return no
}

// mayBeConstant reports whether an expression is a constant, or could be one if the missing declarations were known.
// It stands in the initialisers of some variables.
func (s *site) mayBeConstant(e *ast.Expr, defining []*ast.Variable) bool {
	meaning := s.info.Of(e)
	switch {
	case meaning.Constant != nil:
		return true
	case !canBeConstant(meaning.Type):
		return false
	}
	switch e.Kind {
	case ast.Name, ast.Field:
		return s.mayNameConstant(e, defining)
	case ast.Paren, ast.Unary, ast.Binary, ast.Conditional, ast.Cast:
		varies := func(operand *ast.Expr) bool { return operand != nil && !s.mayBeConstant(operand, defining) }
		return e.Target() == nil && !varies(e.X) && !slices.ContainsFunc(e.Args, varies)
	}
	return false
}

func canBeConstant(t *types.Type) bool {
	return !t.IsReference() || t.Kind == types.Unknown || t.Is("java.lang.String")
}

func (s *site) mayNameConstant(e *ast.Expr, defining []*ast.Variable) bool {
	if e.Kind == ast.Field && s.isValue(e.X) {
		return false
	}
	var v *ast.Variable
	switch meaning := s.info.Of(e); {
	case meaning.Local != nil && meaning.Local.Decl.Modifiers.Has("final"):
		v = meaning.Local.Decl
	case meaning.Field != nil && meaning.Field.Modifiers.Has("final"):
		if v = meaning.Field.Decl; meaning.Field.Class.IsSketch() {
			return true // a contract may leave out the value
		}
		s.info.Field(meaning.Field)
	default:
		return !s.isValue(e)
	}
	return v.Init != nil && !slices.Contains(defining, v) && s.mayBeConstant(v.Init, append(defining, v))
}

// isValue reports whether an expression is known to be neither a class nor a package.
func (s *site) isValue(e *ast.Expr) bool {
	if meaning := s.info.Of(e); meaning.Local != nil || meaning.Field != nil {
		return true
	}
	return e.Kind != ast.Name && (e.Kind != ast.Field || s.isValue(e.X))
}
