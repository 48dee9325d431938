package index

import (
	"slices"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/library"
	"loopscope/analysis/internal/types"
)

// Callbacks lists the program's methods that the library may run during a call. With anything, it may run any.
func (p *Program) Callbacks(call Call) (methods []*types.Method, anything bool) {
	reach := Remembered(p.callbacks, call, func() *Reach {
		r := &Reach{}
		methods, r.Anything = p.findCallbacks(call)
		r.callbacks.add(methods...)
		return r
	})
	return slices.Clip(reach.Callbacks()), reach.Anything
}

func (p *Program) findCallbacks(call Call) (methods []*types.Method, anything bool) {
	m := call.Method
	isSuperCall := m.IsConstructor() && call.Expr != nil && call.Expr.Kind == ast.Call
	switch {
	case !m.Class.IsLibrary(), m.Has("model"):
		return nil, false
	case isSuperCall && p.isException(m.Class):
		return append(p.hooks([]string{"fillInStackTrace"}, m.Class.Raw()), p.causeHooks(call)...), false
	case call.Plain, isSuperCall && (len(m.Params) > 0 || !p.IsContainer(m.Class.This()) && !IsLeaf(m)):
		reach := p.ReachOf(call)
		if isSuperCall && methodFacts(m).Has(library.Isolated) && !IsLeaf(m) { // it still has the new object
			methods = p.overridersUnder(m.Class)
		}
		return append(methods, reach.Callbacks()...), reach.Anything
	}
	names := memberOf(m).Calls()
	if isObjectMethod(m) && call.Receiver != nil {
		methods = append(p.hooks(names, call.Receiver.Upper().Args...), p.receiverHooks(call)...)
	}
	methods = slices.Concat(methods, p.causeHooks(call), p.templateHooks(call), p.hiddenHooks(m), p.functionHooks(call))
	for i, arg := range p.LibraryCallOf(call).Args {
		isMapped := i > 0 && p.IsMap(call.Receiver) // a map looks only at keys
		if !isMapped && m.ParamTypes()[min(i, len(m.Params)-1)].IsReference() {
			methods = append(methods, p.hooks(names, arg)...)
			if call.Receiver != nil && slices.Contains(names, "equals") { // it is compared with what the receiver holds
				methods = append(methods, p.hooks(names, call.Receiver.Upper().Args...)...)
			}
		}
	}
	return methods, false
}

// IsLeaf reports whether a library method calls none on its receiver or its arguments.
func IsLeaf(m *types.Method) bool { return methodFacts(m).Has(library.Leaf) }

func isObjectMethod(m *types.Method) bool {
	return m.Class.Name == "java.lang.Object" || slices.ContainsFunc(m.Overridden(), isOfObject)
}

func (p *Program) isException(c *types.Class) bool { return c.Inherits(p.Lang("Throwable").Class) }

// causeHooks is for an exception's constructor that is given no message, and so prints its argument for one.
// One without a contract may print any.
func (p *Program) causeHooks(call Call) []*types.Method {
	if m := call.Method; !m.IsConstructor() || len(m.Params) != 1 && !call.Plain || !p.isException(m.Class) {
		return nil
	}
	return p.hooks([]string{"toString"}, p.LibraryCallOf(call).Args...)
}

// hiddenHooks lists the overrides in objects that a method of the library has at hand without being given them as such.
func (p *Program) hiddenHooks(m *types.Method) (methods []*types.Method) {
	for _, name := range memberOf(m).Runs() {
		if class := p.Named(name); class != nil {
			methods = append(methods, p.overridersUnder(class)...)
		}
	}
	return methods
}

func (p *Program) overridersUnder(class *types.Class) (methods []*types.Method) {
	for _, c := range p.Subtypes(class) {
		methods = append(methods, p.overriders(c)...)
	}
	return methods
}

// templateHooks lists the overrides by which the library's code may work on an object of the program's: a receiver
// that leaves the method to the library, or an argument that is taken as more than an Object.
func (p *Program) templateHooks(call Call) (methods []*types.Method) {
	m := call.Method
	if isObjectMethod(m) || m.IsConstructor() && p.isException(m.Class) {
		return nil
	}
	mayRun := func(of *types.Type, isLeft func(*types.Class) bool) {
		if of = of.Upper(); of.Class == nil || IsValue(of) || isObject(of.Class) {
			return
		}
		for _, c := range p.classesOf(of.Class) {
			if isLeft(c) && !c.Inherits(p.Lang("Enum").Class) {
				methods = append(methods, slices.DeleteFunc(p.overridersRunBy(m, c), isObjectMethod)...)
			}
		}
	}
	if call.Receiver != nil && !m.IsConstructor() && !isSuper(call) {
		mayRun(call.Receiver, func(c *types.Class) bool { return c.Implementation(m).Class.IsLibrary() })
	} else if call.Receiver != nil && isSuper(call) {
		mayRun(p.Info.Of(call.Expr.X).Instance.This(), func(*types.Class) bool { return true })
		methods = slices.DeleteFunc(methods, func(own *types.Method) bool { return own.Overrides(m) })
	}
	for i, arg := range p.LibraryCallOf(call).Args {
		if declared := declaredFor(m, i, arg); declared.Kind == types.Object && !isObject(declared.Class) {
			mayRun(arg, func(*types.Class) bool { return true })
		}
	}
	return methods
}

// overridersRunBy lists a class's overrides that a method of the library may run. One that leaves a container as it is
// calls none of those that change it.
func (p *Program) overridersRunBy(m *types.Method, c *types.Class) []*types.Method {
	changes := func(m *types.Method) bool { return memberOf(m).Needs()&(library.Modifiable|library.Growable) != 0 }
	if !m.IsPure() && !isObjectMethod(m) {
		return p.overriders(c)
	}
	return slices.Clone(Remembered(p.queries, c, func() []*types.Method {
		return slices.DeleteFunc(p.overriders(c), func(own *types.Method) bool {
			return slices.ContainsFunc(libraryMethodsMetBy(own, c), changes)
		})
	}))
}

func isSuper(call Call) bool {
	return call.Expr != nil && call.Expr.Kind == ast.Call && call.Expr.X != nil && call.Expr.X.Kind == ast.Super
}

// HandedFunctions lists the program's methods that a library call is handed as functions.
func (p *Program) HandedFunctions(call Call) (methods []*types.Method) {
	c := p.LibraryCallOf(call)
	methods, _ = p.FunctionsRunBy(call)
	for i, arg := range c.Args {
		declared := declaredFor(c.Method, i, arg).Upper().Class
		switch {
		case c.function(i) != nil:
			add(&methods, c.function(i))
		case declared != nil && IsFunctional(declared) && arg.Upper().Class != nil:
			for _, m := range declared.AllMethods() {
				if m.IsAbstract() && !isObjectMethod(m) {
					methods = append(methods, p.Implementations(m, arg.Upper().Class)[1:]...)
				}
			}
		}
	}
	return methods
}

// UnseenOperands lists the types of the objects that a library call may compare or hash by a state that no contract
// models, as that of a Date.
func (p *Program) UnseenOperands(call Call) (unseen []*types.Type) {
	if call.Method.Has("model") || len(memberOf(call.Method).Calls()) == 0 {
		return nil
	}
	operands := p.LibraryCallOf(call).Args
	if call.Receiver != nil && (isObjectMethod(call.Method) || !isModelledType(call.Receiver)) {
		operands = append(operands, call.Receiver)
	}
	hidesState := func(of *types.Type) bool {
		if of = of.Upper(); of.Class == nil || IsValue(of) || isModelledType(of) {
			return false
		}
		super := librarySuperclass(of.Class)
		return of.Class.IsLibrary() || super != nil && !memberFacts(super, "new").Has(library.Leaf)
	}
	return slices.DeleteFunc(operands, func(of *types.Type) bool { return !of.Mentions(hidesState) })
}
