package index

import (
	"slices"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/typecheck"
	"loopscope/analysis/internal/types"
)

// Unchecked is a place where code may make a generic object or array belie its type (JLS 4.12.2).
type Unchecked struct {
	Kind UncheckedKind
	Expr *ast.Expr
	Raw  *types.Type // of a RawUse
}

// UncheckedKind is a way past javac's check of type arguments.
type UncheckedKind int

// The ways.
const (
	UncheckedCast UncheckedKind = iota
	RawUse
	GenericVarargs
)

func (w *walk) noteUnchecked(e *ast.Expr, meaning *typecheck.Expr) {
	if w.annotation || meaning.Fault != nil {
		return
	}
	from := meaning.Type
	if e.Kind == ast.Cast && w.Info.Of(e.X.Unparenthesized()).Function == nil {
		if !from.IsReifiable() && !new(types.Relation).Subtype(w.Boxed(w.Info.Of(e.X).Type), from) {
			w.Unchecked = append(w.Unchecked, Unchecked{Kind: UncheckedCast, Expr: e})
		}
	}
	isEmpty := e.Kind == ast.NewArray || e.Kind == ast.New && len(e.Args) == 0 && e.Class == nil
	if to := meaning.Converted; to != nil && from.IsReference() && !isEmpty && needsUnchecked(from, to) {
		w.Unchecked = append(w.Unchecked, Unchecked{RawUse, e, from})
	}
	takesValue := e.Kind == ast.Call && len(e.Args) > 0 || meaning.Field != nil && !meaning.Field.IsStatic()
	if takesValue && e.X != nil && w.Info.Of(e.X).Class == nil {
		if of := w.Info.Of(e.X).Type; of.IsRaw() && !of.Is("java.lang.Enum") && of.Class.Site == nil {
			w.Unchecked = append(w.Unchecked, Unchecked{RawUse, e, of})
		}
	}
	if call := meaning.Call; call != nil && call.Spread && call.Described != nil && !call.Described.Class.IsLibrary() {
		if !call.Params[len(call.Params)-1].IsReifiable() {
			w.Unchecked = append(w.Unchecked, Unchecked{Kind: GenericVarargs, Expr: e})
		}
	}
}

func needsUnchecked(from, to *types.Type) bool {
	if !to.IsReference() || to.IsReifiable() {
		return false
	}
	var relation types.Relation
	return relation.Assignable(from, to) && relation.Unchecked
}

// PassesGenerics reports whether a call's operands or its result have types that the JVM does not check.
func (p *Program) PassesGenerics(call Call) bool {
	passed := append(slices.Clone(call.Method.ParamTypes()), call.Method.ResultType(), call.Receiver)
	return slices.ContainsFunc(passed, func(of *types.Type) bool { return of != nil && !of.IsReifiable() })
}
