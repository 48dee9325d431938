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
	case call.Plain, isSuperCall && len(m.Params) > 0:
		reach := p.ReachOf(call)
		return reach.Callbacks(), reach.Anything
	}
	names := memberOf(m).Calls()
	if isObjectMethod(m) && call.Receiver != nil {
		methods = append(p.hooks(names, call.Receiver.Upper().Args...), p.receiverHooks(call)...)
	}
	methods = slices.Concat(methods, p.causeHooks(call), p.templateHooks(call), p.hiddenHooks(m))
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

func isObjectMethod(m *types.Method) bool {
	return m.Class.Name == "java.lang.Object" || slices.ContainsFunc(m.Overridden(), isOfObject)
}

func (p *Program) isException(c *types.Class) bool { return c.Inherits(p.Lang("Throwable").Class) }

// causeHooks is for an exception's constructor that is given no message, and so prints its argument for one.
func (p *Program) causeHooks(call Call) []*types.Method {
	if m := call.Method; !m.IsConstructor() || len(m.Params) != 1 || !p.isException(m.Class) {
		return nil
	}
	return p.hooks([]string{"toString"}, p.LibraryCallOf(call).Args...)
}

// hiddenHooks lists the overrides in objects that a method of the library has at hand without being given them as such.
func (p *Program) hiddenHooks(m *types.Method) (methods []*types.Method) {
	for _, name := range memberOf(m).Runs() {
		if class := p.Named(name); class != nil {
			for _, c := range p.Subtypes(class) {
				methods = append(methods, p.overriders(c)...)
			}
		}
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
				methods = append(methods, slices.DeleteFunc(p.overriders(c), isObjectMethod)...)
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

func isSuper(call Call) bool {
	return call.Expr != nil && call.Expr.Kind == ast.Call && call.Expr.X != nil && call.Expr.X.Kind == ast.Super
}

// hookSearch collects the program's methods that may run when the library calls one of Object's, or the like.
type hookSearch struct {
	*Program
	found ordered[*types.Method]
	seen  map[hooked]bool
}

type hooked struct {
	name  string
	class *types.Class
}

// hooks lists what may run when methods of some names are called on values of some types, and on what they hold.
func (p *Program) hooks(names []string, of ...*types.Type) []*types.Method {
	s := &hookSearch{Program: p, seen: map[hooked]bool{}}
	for _, name := range names {
		s.values(name, of...)
	}
	return s.found.list
}

// receiverHooks lists what the library's own code for one of Object's methods may run, on the receiver of a call.
func (p *Program) receiverHooks(call Call) []*types.Method {
	s, receiver := &hookSearch{Program: p, seen: map[hooked]bool{}}, call.Receiver.Upper()
	if receiver.Class == nil || IsValue(receiver) {
		return nil
	}
	if isSuper(call) {
		receiver = p.Info.Of(call.Expr.X).Instance.This()
	}
	s.values(call.Method.Name, p.heldBy(receiver)...)
	for _, c := range p.classesOf(receiver.Class) {
		if isSuper(call) {
			s.supplied(call.Method, c)
		} else {
			s.supplied(c.Implementation(call.Method), c)
		}
	}
	return s.found.list
}

// classesOf lists the program's classes that a value may have, as far as the library can tell them apart.
func (p *Program) classesOf(static *types.Class) []*types.Class {
	if !static.IsLibrary() {
		return append([]*types.Class{static}, p.declaredSubtypes(static)...)
	}
	if isObject(static) {
		return p.instances(handedClass{class: static, opaque: true})
	}
	return p.declaredSubtypes(static)
}

func (s *hookSearch) values(name string, of ...*types.Type) {
	for _, each := range of {
		each = innermost(each).Upper()
		if each.Class == nil || IsValue(each) {
			continue
		}
		s.values(name, s.heldBy(each)...)
		if s.seen[hooked{name, each.Class}] {
			continue
		}
		s.seen[hooked{name, each.Class}] = true
		s.found.add(s.overridesOf(name, each.Class)...)
		for _, m := range s.Lang("Object").Class.Methods(name) {
			for _, c := range s.classesOf(each.Class) {
				s.supplied(c.Implementation(m), c)
			}
		}
	}
}

// heldBy lists the types of what the library's objects of a type may hold. Unless it is known, that is any object.
func (p *Program) heldBy(of *types.Type) []*types.Type {
	class := of.Class
	switch {
	case !class.IsLibrary(), isObject(class), classFacts(class).Has(library.Isolated), p.isException(class):
		return nil
	case p.IsContainer(of) && !of.IsRaw():
		return slices.DeleteFunc(slices.Clone(of.Args), isRecursive)
	}
	return []*types.Type{p.Lang("Object")}
}

// supplied follows one of Object's methods that a class of the program leaves to the library or to the language.
// Only Object's own, and Enum's, are known. Any other may call all that the class overrides.
func (s *hookSearch) supplied(m *types.Method, c *types.Class) {
	switch {
	case !m.Class.IsLibrary() || c.Decl.Kind == "enum" || m.Class.Name == "java.lang.Enum":
	case c.Decl.Kind == "record":
		for _, component := range c.Decl.Components {
			s.values(m.Name, c.Field(component.Name, false).Type())
		}
	case !isObject(m.Class):
		s.found.add(slices.DeleteFunc(s.overriders(c), func(own *types.Method) bool { return own.Name == m.Name })...)
		if super := c.This().AsSuper(m.Class); super != nil {
			s.values(m.Name, s.heldBy(super)...)
		}
	case m.Name == "toString":
		if hash := c.Implementation(m.Class.Methods("hashCode")[0]); hash.HasBody() && !hash.Class.IsLibrary() {
			s.found.add(hash)
		}
	}
}

// isRecursive recognises an argument such as that of Enum<E extends Enum<E>>, which holds nothing new.
func isRecursive(argument *types.Type) bool {
	return slices.ContainsFunc(argument.Upper().Args, func(inner *types.Type) bool {
		return inner.Upper().Class == argument.Upper().Class
	})
}

func (p *Program) overridesOf(name string, class *types.Class) (methods []*types.Method) {
	for _, owner := range []string{"Object", "Comparable", "Throwable"} {
		declaring := p.Lang(owner).Class
		for _, m := range declaring.Methods(name) {
			receiver := class
			if class.Name == "java.lang.Object" {
				receiver = declaring
			}
			if receiver.Inherits(declaring) {
				methods = append(methods, p.Implementations(m, receiver)[1:]...)
			}
		}
	}
	return methods
}

// HandedFunctions lists the program's methods that a library call is handed as functions.
func (p *Program) HandedFunctions(call Call) (methods []*types.Method) {
	c := p.LibraryCallOf(call)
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
