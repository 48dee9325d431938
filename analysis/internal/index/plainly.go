package index

import (
	"math/big"
	"slices"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/typecheck"
)

// IsPlainlyNonNull reports whether a checked expression cannot be null, by its form or by what is declared.
func (p *Program) IsPlainlyNonNull(e *ast.Expr) bool {
	e = e.Unparenthesized()
	meaning := p.Info.Of(e)
	switch {
	case meaning == nil || meaning.Fault != nil:
		return false
	case !meaning.Type.IsReference(), meaning.Constant != nil:
		return true
	case meaning.Operation != nil:
		return false
	case meaning.Field != nil:
		return meaning.Field.IsNonNull()
	case meaning.Local != nil:
		return p.isNonNullLocal(meaning.Local)
	}
	switch e.Kind {
	case ast.This, ast.New, ast.NewArray, ast.ArrayInit, ast.Lambda, ast.MethodRef, ast.ClassLiteral, ast.Binary:
		return true
	case ast.Cast:
		return p.IsPlainlyNonNull(e.X)
	case ast.Conditional:
		return p.IsPlainlyNonNull(e.Args[0]) && p.IsPlainlyNonNull(e.Args[1])
	case ast.Call:
		m := meaning.Call.Described
		return m == nil || m.ResultIsNonNull() && (m.Class.IsLibrary() || m.IsSpecified())
	}
	return false
}

func (p *Program) isNonNullLocal(l *typecheck.Local) bool {
	if l.Assigned {
		return false
	}
	if l.Owner != nil {
		if i := slices.Index(l.Owner.Params, l.Decl); i >= 0 {
			return l.Owner.ParamIsNonNull(i)
		}
	}
	init := l.Decl.Init
	return init != nil && !ast.AnyExpr(init, func(e *ast.Expr) bool { return e.Name == l.Decl.Name }) &&
		p.IsPlainlyNonNull(init)
}

func (w *walk) mayBeNegative(e *ast.Expr) bool {
	n, isConstant := w.Info.Of(e).Constant.(*big.Int)
	return !isConstant || n.Sign() < 0
}

func isNonZero(c typecheck.Constant) bool {
	n, isInteger := c.(interface{ Sign() int })
	return isInteger && n.Sign() != 0
}
