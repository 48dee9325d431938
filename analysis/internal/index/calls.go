package index

import (
	"slices"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/types"
)

// Call is a call, written or supplied by the language.
type Call struct {
	Method     *types.Method // whose contract applies
	Receiver   *types.Type   // the static type; nil for a static method
	Expr       *ast.Expr     // a call or a creation, or else the expression that leads to the call
	Exact      bool          // no override can be meant
	Plain      bool          // the method is the library's, and no contract applies
	Annotation bool          // it stands in an annotation, and so does not run
}

// CallOf is the call that a checked call or creation makes. What the language supplies, such as clone, makes none.
func (p *Program) CallOf(e *ast.Expr) (call Call, isMade bool) {
	meaning := p.Info.Of(e)
	if meaning.Call == nil || meaning.Call.Described == nil {
		return call, false
	}
	call = Call{Method: meaning.Call.Described, Expr: e}
	switch {
	case call.Method.IsStatic():
	case e.Kind == ast.New:
		call.Receiver = meaning.Type
	case call.Method.IsConstructor():
		call.Receiver = call.Method.Class.This()
	case e.X != nil:
		call.Receiver = p.Info.Of(e.X).Type
		if class := p.knownClass(e.X); class != nil && class.Implementation(call.Method).HasBody() {
			call.Method, call.Receiver = class.Implementation(call.Method), class.Raw()
		}
	case meaning.Instance != nil:
		call.Receiver = meaning.Instance.This()
	}
	call.Exact = IsExact(call.Method, call.Receiver) || e.X != nil && e.X.Kind == ast.Super ||
		p.isLastInCode(call.Receiver)
	call.Plain = isPlain(call.Method, call.Receiver) || p.isUnfit(call) || p.hasUnknownOperand(call)
	return call, true
}

// isLastInCode reports whether a type is a local class that has no subclass. None can be added from outside.
func (p *Program) isLastInCode(of *types.Type) bool {
	if of == nil {
		return false
	}
	class := of.Upper().Class
	return class != nil && class.Site != nil && !class.IsInterface() && len(p.Subtypes(class)) == 0
}

// origin is the initialiser of a variable that keeps its value all its life. Any other expression is its own.
func (p *Program) origin(e *ast.Expr) *ast.Expr {
	e = e.Unparenthesized()
	if meaning := p.Info.Of(e); meaning != nil && meaning.Local != nil && !meaning.Local.Assigned {
		if init := meaning.Local.Decl.Init; init != nil && !ast.Within(e.Span, init.Span) {
			return init.Unparenthesized()
		}
	}
	return e
}

// CreatedAs is the named class of the program with which a variable's only value is created, or nil.
func (p *Program) CreatedAs(e *ast.Expr) *types.Type {
	if e == nil {
		return nil
	}
	init := p.origin(e)
	meaning := p.Info.Of(init)
	if init.Kind != ast.New || init.Class != nil || meaning == nil {
		return nil
	}
	if class := meaning.Type.Class; class == nil || class.IsLibrary() {
		return nil
	}
	return meaning.Type
}

// knownClass is the function or the anonymous class that a variable holds all its life, or nil.
func (p *Program) knownClass(e *ast.Expr) *types.Class {
	switch init := p.origin(e); {
	case p.Info.Of(init) == nil:
	case p.Info.Of(init).Function != nil:
		return p.Info.Of(init).Function.Method.Class
	case init.Class != nil:
		return p.Info.Class(init.Class)
	}
	return nil
}

// IterationCall is a call that an enhanced for makes on an iterator, which need not be a collection's.
func (p *Program) IterationCall(e *ast.Expr) (call Call, isMade bool) {
	call, isMade = p.CallOf(e)
	call.Plain = isMade && call.Method.Class.IsLibrary()
	return call, isMade
}

// IsExact reports whether a call on a receiver of a type can run no override.
func IsExact(m *types.Method, receiver *types.Type) bool {
	return !m.IsOverridable() || receiver != nil && receiver.Upper().Class != nil && receiver.Upper().Class.IsFinal()
}

// isPlain reports whether no contract speaks of a library method for a receiver. Our model of collections
// is not claimed for a class that has no contracts of its own, such as Scanner, which is an Iterator.
func isPlain(m *types.Method, receiver *types.Type) bool {
	if !m.Class.IsLibrary() {
		return false
	}
	isOutsideModel := false
	if receiver != nil {
		class := receiver.Upper().Class
		for class != nil && !class.IsLibrary() && !class.IsInterface() {
			class = class.Superclass()
		}
		isOutsideModel = class != nil && class.IsCompiled() && len(class.Parts) == 1
	}
	return !m.Class.Has("pure") && !slices.ContainsFunc(m.Contracts(), func(d types.Declaration) bool {
		return d.Annotated && (!isOutsideModel || !isModelled(d.Owner.Class))
	})
}

// ToString is the call that turns a checked operand of a concatenation into a string, if one is made.
func (p *Program) ToString(operand *ast.Expr) (call Call, isMade bool) {
	of := p.Info.Of(operand).Type
	class := of.Upper().Class
	if class == nil || of.Is("java.lang.String") || of.Unboxed() != of {
		return call, false
	}
	for _, m := range class.Visible("toString", false) {
		if len(m.Params) == 0 {
			return Call{Method: m, Receiver: of, Exact: IsExact(m, of), Expr: operand}, true
		}
	}
	return call, false
}

// ReachOf is what a library call can reach.
func (p *Program) ReachOf(call Call) *Reach {
	return Remembered(p.reaches, call, func() *Reach { return p.Reach(p.LibraryCallOf(call)) })
}

// Targets lists the known methods that a call may run.
func (p *Program) Targets(call Call) []*types.Method {
	if call.Exact || call.Receiver == nil || call.Receiver.Upper().Class == nil {
		return []*types.Method{call.Method}
	}
	return p.Implementations(call.Method, call.Receiver.Upper().Class)
}

// UsesThis reports whether the code of a class or a function, inherited code too, reaches an instance around it.
func (p *Program) UsesThis(class *types.Class) bool {
	return class.IsInner() && slices.ContainsFunc(class.Ancestors(), p.namesOuter)
}

func (p *Program) namesOuter(inner *types.Class) (uses bool) {
	if !inner.IsInner() || inner.IsLibrary() {
		return false
	}
	visitor := ast.Visitor{Expr: func(e *ast.Expr) bool {
		if meaning := p.Info.Of(e); meaning != nil && meaning.Instance != nil {
			uses = uses || meaning.Instance.File != inner.File ||
				!ast.Within(meaning.Instance.Decl.Span, inner.Decl.Span)
		}
		return !uses
	}}
	p.Info.Around(inner.File, inner.Decl.Span)
	visitor.WalkClass(inner.Decl)
	for _, m := range inner.AllMethods() {
		visitor.WalkMethod(m.Method)
	}
	return uses
}

// MayLeave reports whether a call may run an implementation that is not in the program: of an abstract method that the
// program does not implement, or that any other code can.
func (p *Program) MayLeave(call Call) bool {
	m := call.Method
	if !m.IsAbstract() || m.Has("model") || m.Class.IsLibrary() {
		return false
	}
	class := m.Class
	if call.Receiver != nil && call.Receiver.Upper().Class != nil {
		class = call.Receiver.Upper().Class
	}
	isOpen := class.Has("public") && !class.Has("sealed") && class.Decl.Kind != "enum" && !call.Exact
	return isOpen || len(p.Targets(call)) == 1
}
