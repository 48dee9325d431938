package index

import (
	"slices"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/library"
	"loopscope/analysis/internal/types"
)

// A contract of the library covers a function, a stream or an array to fill only if the call shows what that is.
// CallOf depends on this file, so it reads syntax, and never Uses.

func isComparator(of *types.Type) bool { return of.Is("java.util.Comparator") }

func isFunctionType(of *types.Type) bool {
	return isComparator(of) || of.Kind == types.Object && of.Class.File.Package == "java.util.function"
}

func isStreamPart(of *types.Type) bool {
	return of != nil && of.Kind == types.Object && of.Class.File.Package == "java.util.stream"
}

// hasUnknownOperand reports whether a call of the library is handed something for which its contract does not allow.
func (p *Program) hasUnknownOperand(call Call) bool {
	m, e := call.Method, call.Expr
	if !m.Class.IsEmbedded() {
		return false
	}
	if _, isKnown := p.FunctionsRunBy(call); !isKnown {
		return true
	}
	if len(e.Args) == 1 && m.ParamTypes()[0].Kind == types.Array && methodFacts(m).Has(library.Fills) {
		return !p.canHoldElements(e.Args[0], call.Receiver)
	}
	return isStreamPart(m.Class.This()) && !m.IsStatic() && !p.continuesPipeline(call)
}

// canHoldElements reports whether an expression makes an array into which a collection's elements can be stored.
func (p *Program) canHoldElements(array *ast.Expr, collection *types.Type) bool {
	return array.Kind == ast.NewArray && types.IsSubtype(p.ElementType(collection), p.Info.Of(array).Type.Elem)
}

// ElementType is the type of a collection's or a stream's elements, or of a map's keys. Any other type is its own.
func (p *Program) ElementType(of *types.Type) *types.Type {
	if of.Upper().Kind == types.Array {
		return of.Upper().Elem
	}
	for _, name := range []string{"java.util.Collection", "java.util.Map", "java.util.stream.Stream"} {
		if !p.isA(of, name) {
			continue
		}
		if super := of.Upper().AsSuper(p.Named(name)); super != nil && len(super.Args) > 0 {
			return super.Args[0].Upper()
		}
		return p.Lang("Object")
	}
	return of
}

// continuesPipeline reports whether a stream's method follows at once on the calls that have made the stream, so that
// nobody has used it or changed its source.
func (p *Program) continuesPipeline(call Call) bool {
	for i, arg := range call.Expr.Args {
		if isStreamPart(call.Method.ParamTypes()[i]) && !p.isByContract(arg) || p.mayHaveEffect(arg) {
			return false
		}
	}
	return call.Expr.X != nil && p.isByContract(call.Expr.X)
}

// isByContract reports whether an expression is a call that has one of our contracts, and gives nothing that it holds.
func (p *Program) isByContract(e *ast.Expr) bool {
	if e = e.Unparenthesized(); e.Kind != ast.Call || p.Info.Of(e) == nil {
		return false
	}
	call, isMade := p.CallOf(e)
	return isMade && !call.Plain && call.Method.Class.IsEmbedded() && !returnsElement(call)
}

func (p *Program) mayHaveEffect(e *ast.Expr) (may bool) {
	ast.Visitor{OwnCode: true, Expr: func(part *ast.Expr) bool {
		if may = may || part.Target() != nil; part.Kind == ast.Call || part.Kind == ast.New {
			meaning := p.Info.Of(part)
			may = may || meaning == nil || meaning.Call == nil || meaning.Call.Described == nil ||
				!meaning.Call.Described.IsPure()
		}
		return part.Kind != ast.Lambda
	}}.WalkExpr(e)
	return may
}

// FunctionsRunBy lists the lambdas and the like that a call by contract runs, if they are all known.
func (p *Program) FunctionsRunBy(call Call) (methods []*types.Method, isKnown bool) {
	m := call.Method
	onlyKeeps := m.IsConstructor() || isComparator(m.ResultType())
	if onlyKeeps || !m.Class.IsEmbedded() || !slices.ContainsFunc(m.ParamTypes(), isFunctionType) ||
		len(p.LibraryCallOf(call).Args) != len(m.Params) {
		return nil, true
	}
	var functions []*ast.Expr
	for i, of := range m.ParamTypes() {
		if isFunctionType(of) {
			functions = append(functions, call.Expr.Args[i])
		}
	}
	return p.codeOfFunctions(functions)
}

// codeOfFunctions sees through the comparators that the library puts together.
func (p *Program) codeOfFunctions(pending []*ast.Expr) (methods []*types.Method, isKnown bool) {
	for i := 0; i < len(pending); i++ {
		e := p.origin(pending[i])
		switch meaning := p.Info.Of(e); {
		case meaning == nil || meaning.Fault != nil:
			return nil, false
		case meaning.Type.Kind == types.Null:
		case meaning.Function != nil:
			methods = append(methods, meaning.Function.Method)
		case isComparator(meaning.Type) && p.isByContract(e) && p.combinesComparators(e):
			if pending = append(pending, e.Args...); !meaning.Call.Described.IsStatic() {
				pending = append(pending, e.X)
			}
		default:
			return nil, false
		}
	}
	return methods, true
}

func (p *Program) combinesComparators(e *ast.Expr) bool {
	m := p.Info.Of(e).Call.Described
	return m.IsStatic() || e.X != nil && isComparator(m.Class.This())
}

// functionHooks lists what a call by contract runs through its functions, and on the elements that it works through.
func (p *Program) functionHooks(call Call) []*types.Method {
	methods, _ := p.FunctionsRunBy(call)
	member := memberOf(call.Method)
	if !member.Facts().Has(library.Examines) {
		return methods
	}
	var examined []*types.Type
	if call.Receiver != nil {
		examined = append(examined, call.Receiver.Upper().Args...)
	}
	for _, function := range methods { // it may give a key to sort by
		examined = append(examined, function.ResultType())
	}
	return append(methods, p.hooks(member.Calls(), examined...)...)
}

// GivesObject reports whether a call's result is one that its functions, which plainly return no null, have made.
func (p *Program) GivesObject(call Call) bool {
	functions, _ := p.FunctionsRunBy(call)
	mayGiveNull := func(m *types.Method) bool {
		p.Info.Body(m)
		body, _ := m.Body()
		return slices.ContainsFunc(ast.Returns(body), func(s *ast.Stmt) bool { return !p.IsPlainlyNonNull(s.X) })
	}
	return methodFacts(call.Method).Has(library.Computes) && !slices.ContainsFunc(functions, mayGiveNull)
}

// TrustsOrder reports whether a contract takes an order to be total, and it is not that of strings or boxes.
func (p *Program) TrustsOrder(call Call) bool {
	facts := methodFacts(call.Method)
	switch {
	case !facts.Has(library.Compares):
		return false
	case call.Method.IsConstructor():
		return p.isOrderedByProgram(call.Expr)
	}
	return !facts.Has(library.Unwraps) || !isNatural(p.ElementType(p.Info.Of(call.Expr.Args[0]).Type))
}

// isOrderedByProgram reports whether the container that a creation makes may compare otherwise than strings or boxes.
func (p *Program) isOrderedByProgram(creation *ast.Expr) bool {
	return !isNatural(p.ElementType(p.Info.Of(creation).Type)) ||
		slices.ContainsFunc(creation.Args, func(arg *ast.Expr) bool { return p.Info.Of(arg).Type.IsReference() })
}

// KeepsTrustedOrder reports whether a container may be one whose making takes an order to be total.
func (p *Program) KeepsTrustedOrder(v Provenance) bool {
	return slices.ContainsFunc(v.Sources, func(s Source) bool {
		return s.IsNew() && methodFacts(p.Info.Of(s.Made).Call.Described).Has(library.Compares) &&
			p.isOrderedByProgram(s.Made)
	})
}

func isNatural(of *types.Type) bool { return of.Is("java.lang.String") || of.Unboxed() != of }
