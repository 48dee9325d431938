package termination

import (
	"slices"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/index"
	"loopscope/analysis/internal/purity"
	"loopscope/analysis/internal/types"
)

// noProofs relies on the verdict of no other method.
type noProofs struct{}

func (noProofs) IsVerified(*types.Method) bool { return false }
func (noProofs) Wraps(*types.Method) bool      { return true }

// awaited names the program's methods that are called in a span, and are not shown to return.
func (q *inquiry) awaited(span ast.Span) (names []string) {
	for _, call := range q.task.Index.Uses(q.task.Method).Calls {
		isHere := call.Expr != nil && ast.Within(call.Expr.Span, span)
		if !isHere || call.Method == nil || call.Method.Class.IsLibrary() {
			continue
		}
		if !slices.Contains(names, call.Method.Name) && !q.returns(call) {
			names = append(names, call.Method.Name)
		}
	}
	return names
}

// returns does not look behind a contract, or the verdict would come to depend on the code there.
func (q *inquiry) returns(call index.Call) bool {
	if call.Method.HasContract() || !call.Method.HasBody() && !call.Method.Implicit {
		return false
	}
	analysis := purity.New(q.task.Index, noProofs{})
	q.task.Used = slices.Concat(q.task.Used, analysis.Of(call).Methods)
	return analysis.Ends(call)
}
