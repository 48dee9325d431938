package resolve

import "slices"

// Choice is the method that a call means.
type Choice struct {
	Method *Method
	Spread bool // the trailing arguments make an array
}

type phase uint8

const (
	strict phase = iota
	boxing
	spreading
	// In an annotation a \bigint may stand for any integer.
	narrowing
)

// Choose resolves an overload (JLS 15.12.2). It fails if none applies, or if the choice depends on an unknown class.
func (w *World) Choose(candidates []*Method, receiver *Type, args []*Type) (choice Choice, ok bool) {
	candidates = slices.DeleteFunc(slices.Clone(candidates), func(m *Method) bool {
		return len(m.Params) != len(args) && (!m.IsVariadic() || len(args) < len(m.Params)-1)
	})
	for p := strict; p <= narrowing; p++ {
		var applicable []*Method
		doubtful := false
		for _, m := range candidates {
			surely, maybe := w.applies(m, receiver, args, p)
			if surely || maybe && len(candidates) == 1 {
				applicable = append(applicable, m)
			}
			doubtful = doubtful || maybe && !surely && len(candidates) > 1
		}
		if doubtful {
			return Choice{}, false
		}
		if len(applicable) > 0 {
			best := mostSpecific(applicable, len(args), p)
			return Choice{best, p == spreading}, best != nil
		}
	}
	return Choice{}, false
}

// paramAt is the type that the i-th argument must have.
func paramAt(m *Method, i int, spread bool) *Type {
	types := m.ParamTypes()
	if spread && i >= len(types)-1 {
		return types[len(types)-1].Elem
	}
	return types[i]
}

func (w *World) applies(m *Method, receiver *Type, args []*Type, p phase) (surely, maybe bool) {
	if p == spreading && !m.IsVariadic() || p != spreading && len(args) != len(m.Params) {
		return false, false
	}
	surely = true
	for i, arg := range args {
		param := paramAt(m, i, p == spreading)
		if receiver != nil && len(m.TypeParams) == 0 {
			param = receiver.BindingsFor(m.Class).Apply(param)
		}
		if p >= boxing && arg.IsReference() && !param.IsReference() {
			arg = arg.Unboxed()
		} else if p >= boxing && param.IsReference() {
			arg = w.Boxed(arg)
		}
		switch {
		case arg.IsReference() && param.IsReference():
			if !IsSubtype(arg, param) {
				surely = false
				if !arg.IsVague() && !param.IsVague() {
					return false, false
				}
			}
		case arg.IsReference() || param.IsReference():
			return false, false
		case !Widens(arg, param) && (p != narrowing || !arg.IsIntegral() || !param.IsIntegral()):
			return false, false
		case arg.Kind == BigInt && !param.IsIntegral() && p != narrowing:
			return false, false
		}
	}
	return surely, true
}

func mostSpecific(methods []*Method, arity int, p phase) *Method {
	atLeastAs := func(a, b *Method) bool {
		for i := range max(arity, len(a.Params)) {
			own, other := paramAt(a, i, p == spreading), paramAt(b, i, p == spreading)
			if p == narrowing {
				own, other = other, own // the widest loses least
			}
			if !IsSubtype(own, other) && (own.IsReference() || !Widens(own, other)) {
				return false
			}
		}
		return true
	}
	for _, m := range methods {
		if !slices.ContainsFunc(methods, func(other *Method) bool { return !atLeastAs(m, other) }) {
			return m
		}
	}
	return nil
}

// Instantiate binds the type parameters of a method's class and, from the arguments, its own.
func (w *World) Instantiate(m *Method, receiver *Type, args []*Type) Bindings {
	bindings := Bindings{}
	if receiver != nil && !m.IsStatic() {
		for name, t := range receiver.BindingsFor(m.Class) {
			bindings[name] = t
		}
	}
	for _, param := range m.TypeParams {
		var inferred *Type
		for i, declared := range m.ParamTypes() {
			if i >= len(args) {
				break
			}
			if found := w.infer(param.Name, declared, args[i]); found != nil && inferred != nil && !IsSubtype(found, inferred) {
				inferred = w.Lang("Object")
			} else if inferred == nil {
				inferred = found
			}
		}
		if bindings[param.Name] = inferred; inferred == nil {
			bindings[param.Name] = w.Lang("Object")
		}
	}
	return bindings
}

func (w *World) infer(name string, declared, actual *Type) *Type {
	switch {
	case actual.Kind == Null:
	case declared.Kind == Variable && declared.Name == name:
		return w.Boxed(actual)
	case declared.Kind == Array && actual.Kind == Array:
		return w.infer(name, declared.Elem, actual.Elem)
	case declared.Kind == Object && len(declared.Args) == len(declared.Class.Decl.TypeParams):
		given := actual.BindingsFor(declared.Class)
		for i, arg := range declared.Args {
			if bound := given[declared.Class.Decl.TypeParams[i].Name]; bound != nil && w.infer(name, arg, bound) != nil {
				return w.infer(name, arg, bound)
			}
		}
	}
	return nil
}
