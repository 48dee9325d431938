package termination

import (
	"slices"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/prove"
	"loopscope/analysis/internal/typecheck"
	"loopscope/analysis/internal/types"
	"loopscope/rules"
)

// Counting needs no proof, so it also answers for methods that fail or are not supported.

// counts reports whether a loop runs over elements, or takes a step of one in each iteration towards a bound that
// stops it before it wraps round. There is a variant to show if that bound plainly stays the same.
func (q *inquiry) counts(loop *ast.Stmt) (variant string, counts bool) {
	if loop.Form == rules.ForEach {
		over := q.meaning(loop.X).Type
		if over.Upper().Kind == types.Array {
			return "", true
		}
		stopsOnChange := failsFast(over) || q.task.Index.FailsFast(loop, q.task.Method)
		return "", q.task.Index.IterationEnds(loop, q.task.Method) && (stopsOnChange || q.leavesAlone(loop))
	}
	if loop.X == nil || loop.Form == rules.Do {
		return "", false
	}
	for _, conjunct := range ast.Conjuncts(loop.X) {
		test := conjunct.Unparenthesized()
		if test.Kind != ast.Binary || !slices.Contains([]string{"<", "<=", ">", ">="}, test.Name) {
			continue
		}
		low, high := test.Args[0], test.Args[1]
		if test.Name[0] == '>' {
			low, high = high, low
		}
		isStrict := len(test.Name) == 1
		if q.steps(loop, low, "+") && q.stops(low, high, isStrict) {
			return q.distance(loop, low, high, high), true
		}
		if q.steps(loop, high, "-") && q.stops(high, low, isStrict) {
			return q.distance(loop, low, high, low), true
		}
	}
	return "", false
}

// failsFast reports whether a collection's iterators stop when it is added to, or don't see that. A concurrent set or
// queue may hand out the new elements for ever.
func failsFast(collection *types.Type) bool {
	class := collection.Upper().Class
	return class.Inherits(class.World().Named("java.util.List")) ||
		!class.IsInterface() && !class.Has("abstract") && class.File.Package == "java.util"
}

// leavesAlone reports whether an enhanced for does not change its collection.
func (q *inquiry) leavesAlone(loop *ast.Stmt) bool {
	isOpen := func(f *prove.Failure) bool {
		return f.Site.Kind == rules.InvariantPreserved && f.Site.Span == loop.X.Span
	}
	isProved := q.answer(loop).Rule != "" && !slices.ContainsFunc(q.task.Failed, isOpen)
	return isProved || !q.task.Index.Summary(q.task.Method).Writes
}

// meaning is unknown for what the type checker has not come to.
func (q *inquiry) meaning(e *ast.Expr) *typecheck.Expr {
	if meaning := q.task.Index.Info.Of(e.Unparenthesized()); meaning != nil {
		return meaning
	}
	return &typecheck.Expr{Type: &types.Type{Kind: types.Unknown}}
}

// assignments lists those to a local in the iterations of a loop.
func (q *inquiry) assignments(loop *ast.Stmt, local *typecheck.Local) (found []*ast.Expr) {
	v := ast.Visitor{Expr: func(e *ast.Expr) bool {
		if e.Target() != nil && q.meaning(e.Target()).Local == local {
			found = append(found, e)
		}
		return true
	}}
	v.WalkExpr(loop.X)
	v.WalkExpr(loop.Update...)
	v.WalkStmt(loop.Body)
	return found
}

// steps reports whether each iteration that goes round changes a local once, by one.
func (q *inquiry) steps(loop *ast.Stmt, counter *ast.Expr, sign string) bool {
	local := q.meaning(counter).Local
	if local == nil || local.Type.Kind != types.Int && local.Type.Kind != types.Long {
		return false
	}
	all := q.assignments(loop, local)
	if len(all) != 1 {
		return false
	}
	step := all[0]
	byOne := step.Name == sign+sign || step.Name == sign+"=" && q.text(step.Args[1]) == "1"
	isStep := func(s *ast.Stmt) bool { return s.Kind == ast.Evaluate && s.X == step }
	isInBody := loop.Body.Kind == ast.Block && slices.ContainsFunc(loop.Body.List, isStep) &&
		!anyStmt(loop.Body, func(s *ast.Stmt) bool { return s.Kind == ast.Continue })
	return byOne && (isInBody || slices.Contains(loop.Update, step))
}

// stops reports whether a counter that passes its test can take one more step without wrapping round.
func (q *inquiry) stops(counter, bound *ast.Expr, isStrict bool) bool {
	of := q.meaning(bound).Type
	if !of.IsIntegral() || !types.Widens(of, q.meaning(counter).Type) {
		return false
	}
	const longest = len("999999999")
	digits := bound.Unparenthesized()
	return isStrict || digits.Kind == ast.Literal && len(digits.Name) <= longest
}

// distance is high - low, or empty if the loop may change its bound.
func (q *inquiry) distance(loop *ast.Stmt, low, high, bound *ast.Expr) string {
	if !q.isSteady(loop, bound) {
		return ""
	}
	switch text := q.text; {
	case text(low) == "0":
		return text(high)
	case low.Kind == ast.Binary || low.Kind == ast.Unary:
		return operand(high, text(high)) + " - (" + text(low) + ")"
	default:
		return operand(high, text(high)) + " - " + text(low)
	}
}

func (q *inquiry) text(e *ast.Expr) string { return q.task.Method.Scope.File.OneLine(e.Span) }

func operand(e *ast.Expr, text string) string {
	if e.Kind == ast.Binary && !slices.Contains([]string{"+", "-", "*", "/", "%"}, e.Name) {
		return "(" + text + ")"
	}
	return text
}

func (q *inquiry) isSteady(loop *ast.Stmt, e *ast.Expr) bool {
	e = e.Unparenthesized()
	switch meaning := q.meaning(e); {
	case meaning.Constant != nil:
		return true
	case meaning.Local != nil:
		return len(q.assignments(loop, meaning.Local)) == 0
	case e.Kind == ast.Binary:
		return q.isSteady(loop, e.Args[0]) && q.isSteady(loop, e.Args[1])
	case e.Name == "length" && e.X != nil:
		of := q.meaning(e.X).Type
		return (of.Kind == types.Array || of.Is("java.lang.String")) && q.isSteady(loop, e.X)
	}
	return false
}

func anyStmt(in *ast.Stmt, test func(*ast.Stmt) bool) (found bool) {
	ast.Visitor{OwnCode: true, Stmt: func(s *ast.Stmt) bool {
		found = found || test(s)
		return !found
	}}.WalkStmt(in)
	return found
}
