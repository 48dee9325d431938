package resolve

import (
	"slices"

	"loopscope/analysis/internal/ast"
)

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

// certainty is how sure it is that a method applies.
type certainty uint8

const (
	never certainty = iota
	maybe
	surely
)

// overload is a candidate, with its parameters' types as the receiver sees them.
type overload struct {
	*Method
	params   []*Type
	inferred []ast.TypeParam
}

// Choose resolves an overload (JLS 15.12.2). It fails if none applies, or if the choice depends on a type that is not known exactly.
func (w *World) Choose(candidates []*Method, c Call) (choice Choice, ok bool) {
	var overloads []overload
	for _, m := range candidates {
		o, bindings := overload{Method: m, inferred: c.inferred(m)}, c.classBindings(m)
		for _, declared := range m.ParamTypes() {
			o.params = append(o.params, bindings.Apply(declared))
		}
		overloads = append(overloads, o)
	}
	applicable := func(p phase) []overload {
		return slices.DeleteFunc(slices.Clone(overloads), func(o overload) bool { return w.applies(o, c.Args, p) == never })
	}
	for p := strict; p <= narrowing; p++ {
		possible := applicable(p)
		if len(possible) == 0 {
			continue
		}
		best := mostSpecific(possible, len(c.Args), p)
		if best == nil {
			break
		}
		// The code compiles, so a method that may apply does so if nothing else can.
		ok = w.applies(*best, c.Args, p) == surely || len(possible) == 1 && len(applicable(boxing))+len(applicable(spreading)) <= 1
		rough := c.Receiver != nil && c.Receiver.IsRough()
		return Choice{best.Method, p == spreading}, ok && (!rough || !w.mayOverload(best.Method))
	}
	return Choice{}, false
}

// mayOverload reports whether a subtype of a rough receiver might have a better method.
func (w *World) mayOverload(chosen *Method) bool {
	return len(chosen.Params) > 0 && w.anyClass(func(c *Class) bool {
		return !c.IsLibrary() && !chosen.Class.Inherits(c) && slices.ContainsFunc(c.Methods(chosen.Name), func(m *Method) bool {
			return len(m.Params) == len(chosen.Params) && !slices.Contains(m.Overridden(), chosen)
		})
	})
}

// paramAt is the type that the i-th argument must have.
func paramAt(params []*Type, i int, spread bool) *Type {
	if spread && i >= len(params)-1 {
		return params[len(params)-1].Elem
	}
	return params[i]
}

func (w *World) applies(o overload, args []*Type, p phase) certainty {
	if p == spreading && (!o.IsVariadic() || len(args) < len(o.params)-1) || p != spreading && len(args) != len(o.params) {
		return never
	}
	result := surely
	for i, arg := range args {
		param := paramAt(o.params, i, p == spreading)
		if p >= boxing && param.IsReference() {
			arg = w.Boxed(arg)
		} else if p >= boxing {
			arg = arg.Unboxed()
		}
		switch {
		case arg.IsReference() && param.IsReference():
			result = min(result, o.takes(param, arg))
		case arg.IsReference() && p >= boxing && w.MayBeBox(arg):
			result = min(result, maybe)
		case arg.IsReference() || param.IsReference():
			return never
		case !Widens(arg, param) && (p != narrowing || !arg.IsIntegral() || !param.IsIntegral()):
			return never
		case arg.Kind == BigInt && !param.IsIntegral() && p != narrowing:
			return never
		}
	}
	return result
}

// MayBeBox reports whether a rough type may stand for a box.
func (w *World) MayBeBox(t *Type) bool {
	return t.IsRough() && (IsSubtype(w.Lang("Integer"), t) || IsSubtype(w.Lang("Boolean"), t))
}

func (o overload) infers(t *Type) bool {
	return t.Kind == Variable && slices.ContainsFunc(o.inferred, func(p ast.TypeParam) bool { return p.Name == t.Name })
}

// takes says whether a parameter of a reference type accepts an argument of one.
func (o overload) takes(param, arg *Type) certainty {
	switch {
	case arg.Kind == Null:
		return surely
	case !IsSubtype(arg, param):
		if arg.IsVague() || param.IsVague() || arg.IsRough() && mayOverlap(arg, param) {
			return maybe
		}
		return never
	case param.Kind == Array && arg.Kind == Array && param.Elem.IsReference():
		return o.takes(param.Elem, arg.Elem)
	case param.Kind == Variable && sameType(param, arg) && !o.infers(param):
		return surely
	case param.IsRough() || param.Wild || param.Kind == Variable && !o.infers(param):
		return maybe
	}
	if param = param.Upper(); len(param.Args) > 0 {
		seen := arg.seenAs(param.Class)
		if seen == nil || !seen.isRaw() && !slices.EqualFunc(param.Args, seen.Args, o.contains) {
			return maybe
		}
	}
	return surely
}

// contains reports whether a parameter's type argument surely admits an argument's (JLS 4.5.1).
func (o overload) contains(declared, actual *Type) bool {
	switch {
	case o.infers(declared):
		uses := slices.DeleteFunc(slices.Clone(o.params), func(t *Type) bool { return !mentions(t, declared.Name) })
		return len(uses) == 1 && declared.Upper().Is("java.lang.Object") && !declared.IsRough()
	case declared.Wild:
		return !declared.Lower && len(declared.Args) == 0 && declared.Kind != Variable && IsSubtype(actual, declared)
	}
	return sameType(declared, actual) && !actual.Wild && !actual.IsRough() && !declared.IsRough()
}

// mayOverlap reports whether some subtype of one reference type may be a subtype of another.
func mayOverlap(a, b *Type) bool {
	a, b = a.Upper(), b.Upper()
	if a.Kind == Array && b.Kind == Array {
		return a.Elem.IsReference() && b.Elem.IsReference() && mayOverlap(a.Elem, b.Elem)
	}
	return IsSubtype(a, b) || IsSubtype(b, a) || a.Kind == Object && b.Kind == Object &&
		(a.Class.IsInterface() && !b.Class.IsFinal() || b.Class.IsInterface() && !a.Class.IsFinal())
}

func mostSpecific(overloads []overload, arity int, p phase) *overload {
	atLeastAs := func(a, b overload) bool {
		for i := range max(arity, len(a.params)) {
			own, other := paramAt(a.params, i, p == spreading), paramAt(b.params, i, p == spreading)
			if p == narrowing {
				own, other = other, own // the widest loses least
			}
			if !IsSubtype(own, other) && (own.IsReference() || !Widens(own, other)) {
				return false
			}
		}
		return true
	}
	for i, o := range overloads {
		if !slices.ContainsFunc(overloads, func(other overload) bool { return !atLeastAs(o, other) }) {
			return &overloads[i]
		}
	}
	return nil
}
