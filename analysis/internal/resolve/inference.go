package resolve

import (
	"maps"
	"slices"

	"loopscope/analysis/internal/ast"
)

// Call is what is known of a call before its method is.
type Call struct {
	Receiver *Type // or nil
	Args     []*Type
	TypeArgs []*Type // as written
	Diamond  bool    // it creates an object whose type arguments are inferred
}

// Instance is a chosen method's types at a call.
type Instance struct {
	Params []*Type
	Result *Type // of a constructor, the object's
}

// ParamAt is the type that the i-th argument is converted to.
func (s Instance) ParamAt(i int, spread bool) *Type { return paramAt(s.Params, i, spread) }

// classBindings binds the parameters of a method's class that its own do not hide.
func (c Call) classBindings(m *Method) Bindings {
	if c.Receiver == nil || m.IsStatic() || c.Diamond {
		return nil
	}
	bindings := c.Receiver.memberBindings(m.Class)
	for _, param := range m.TypeParams {
		delete(bindings, param.Name)
	}
	return bindings
}

// inferred lists the type parameters that the call must find arguments for.
func (c Call) inferred(m *Method) []ast.TypeParam {
	if c.Diamond {
		return slices.Concat(m.TypeParams, m.Class.Decl.TypeParams)
	}
	return m.TypeParams
}

// Instantiate works out a call's type arguments. Java's inference (JLS 18) also looks at the
// context; what the arguments alone do not settle is rough.
func (w *World) Instantiate(choice Choice, c Call) (instance Instance) {
	m, bindings := choice.Method, Bindings{}
	maps.Copy(bindings, c.classBindings(m))
	for i, param := range c.inferred(m) {
		if len(c.TypeArgs) == len(m.TypeParams) && i < len(c.TypeArgs) {
			bindings[param.Name] = c.TypeArgs[i]
		} else {
			bindings[param.Name] = w.typeArgument(param, choice, c)
		}
	}
	for _, declared := range m.ParamTypes() {
		instance.Params = append(instance.Params, bindings.Apply(declared))
	}
	switch instance.Result = bindings.Apply(m.ResultType()); {
	case c.Diamond:
		instance.Result = bindings.Apply(m.Class.This())
	case m.IsConstructor():
		instance.Result = c.Receiver
	case c.Receiver != nil && !m.IsStatic() && c.Receiver.hasRaw(m.Class):
		instance.Result = instance.Result.erased()
	}
	// A subtype may narrow the result; and in a conditional, a generic result is no number (JLS 15.25).
	generic := m.ResultType().Kind == Variable && slices.ContainsFunc(m.TypeParams, func(p ast.TypeParam) bool { return p.Name == m.ResultType().Name })
	if instance.Result != nil && instance.Result.IsReference() && (c.Receiver != nil && c.Receiver.IsRough() || generic && instance.Result.Unboxed() != instance.Result) {
		instance.Result = instance.Result.Roughly()
	}
	return instance
}

func (w *World) typeArgument(param ast.TypeParam, choice Choice, c Call) *Type {
	m := choice.Method
	unsettled := m.Scope.Type(&ast.Type{Name: param.Name}).Upper().erased().Roughly()
	for _, other := range c.inferred(m) {
		if other.Name != param.Name && len(other.Bounds) > 0 && mentions(m.Scope.Type(other.Bounds[0]), param.Name) {
			return unsettled
		}
	}
	found := Primitive(Null)
	for i, arg := range c.Args {
		lower, ok := w.lowerBounds(param.Name, paramAt(m.ParamTypes(), i, choice.Spread), w.Boxed(arg))
		if !ok {
			return unsettled
		}
		for _, bound := range lower {
			found = w.Join(found, bound)
		}
	}
	if found.Kind == Null || !found.IsReference() {
		return unsettled
	}
	return found
}

func mentions(t *Type, parameter string) bool {
	if t.Kind == Variable {
		return t.Name == parameter
	}
	return t.Elem != nil && mentions(t.Elem, parameter) || slices.ContainsFunc(t.Args, func(arg *Type) bool { return mentions(arg, parameter) })
}

// lowerBounds lists the types that a parameter must cover for an actual type to fit a declared one.
func (w *World) lowerBounds(parameter string, declared, actual *Type) (bounds []*Type, ok bool) {
	switch {
	case actual.Kind == Null || !mentions(declared, parameter):
		return nil, true
	case declared.Kind == Variable:
		return []*Type{actual}, true
	case declared.Kind == Array && actual.Kind == Array:
		return w.lowerBounds(parameter, declared.Elem, actual.Elem)
	case declared.Kind != Object || declared.isRaw():
		return nil, false
	}
	seen := actual.seenAs(declared.Class)
	if seen == nil || seen.isRaw() {
		return nil, false
	}
	for i, arg := range declared.Args {
		more, ok := w.lowerBounds(parameter, arg, seen.Args[i])
		if bounds = append(bounds, more...); !ok {
			return nil, false
		}
	}
	return bounds, true
}
