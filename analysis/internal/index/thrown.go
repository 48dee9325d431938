package index

import (
	"slices"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/types"
)

// OwnUnchecked lists the unchecked exceptions that a library call without a contract may throw, but for those of
// its callbacks.
func (p *Program) OwnUnchecked(call Call) (thrown []*types.Type) {
	names, isKnown := memberOf(call.Method).Throws()
	if !isKnown || call.Expr == nil {
		return []*types.Type{p.Lang("RuntimeException")}
	}
	for _, name := range p.possibleOnScanner(call, names) {
		if class := p.Named(name); class != nil {
			thrown = append(thrown, class.Raw())
		} else {
			thrown = append(thrown, p.Lang("RuntimeException"))
		}
	}
	if slices.ContainsFunc(call.Expr.Args, func(arg *ast.Expr) bool { return !p.IsPlainlyNonNull(arg) }) {
		thrown = append(thrown, p.Lang("NullPointerException"))
	}
	return thrown
}
