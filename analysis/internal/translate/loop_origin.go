package translate

import (
	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/types"
	"loopscope/rules"
)

// LoopOrigin is the code of which a loop of the calculus was made. It may be a callee's.
type LoopOrigin struct {
	Syntax    *ast.Stmt
	Method    *types.Method
	Variables []Variable // the locals in scope
}

// OriginOf is zero for a loop that no code has.
func OriginOf(l *rules.Loop) LoopOrigin {
	origin, _ := l.Origin.(LoopOrigin)
	return origin
}
