package typecheck

import (
	"slices"

	"loopscope/analysis/internal/typecheck/bounds"
	"loopscope/analysis/internal/types"
)

// inference makes bounds of operands and their targets (JLS 18.2 and 18.5).
type inference struct {
	*bounds.Set
	world      *types.World
	annotation bool
	// final marks the inference of a chosen method's type. Only that checks the bodies of implicit lambdas.
	// Any other asks whether a method applies, and changes no operand.
	final   bool
	waiting []constraint
	// thrown is the variables for what a function throws. No bound is made of that, so no type may rest on them.
	thrown []*types.Type
}

// constraint is a function whose parameters' types are not yet known.
type constraint struct {
	function *operand
	target   *types.Type
}

func (c *checker) inference(final bool) *inference {
	return &inference{Set: bounds.New(c.World), world: c.World, annotation: c.annotation, final: final}
}

// arguments brings in a method's variables, and requires each argument to suit its parameter.
func (in *inference) arguments(ch *choice, args []*operand) bool {
	if in.Declare(ch.variables...); in.final && len(ch.variables) > 0 {
		for _, thrown := range ch.method.Throws {
			in.Thrown(ch.bindings.Apply(ch.method.Scope.Type(thrown)))
		}
	}
	for i, arg := range args {
		param := ch.paramAt(i)
		if ch.phase == erasing {
			param = param.Erased()
		}
		if !in.Require(in.suits(arg, param, ch.phase)) {
			return false
		}
	}
	return in.Require(true)
}

// suits requires an operand to be compatible with a target.
func (in *inference) suits(x *operand, target *types.Type, p phase) bool {
	switch target = in.Apply(target); {
	case in.final && in.IsProper(target): // it will be finished on its own
		return true
	case x.done:
		return in.converts(x.Expr, target, p)
	case x.call != nil:
		outer := in.Unchecked // only the result's conversion is the outer call's
		ok := x.call.join(in)
		in.Unchecked = outer
		return ok && in.returns(x.call.result, target, p)
	case x.function != nil:
		return in.implements(x, target)
	}
	return in.allSuit(x.parts, target, p)
}

func (in *inference) allSuit(operands []*operand, target *types.Type, p phase) bool {
	return !slices.ContainsFunc(operands, func(x *operand) bool { return !in.Require(in.suits(x, target, p)) })
}

// converts requires a value to be compatible with a target.
func (in *inference) converts(r *Expr, to *types.Type, p phase) bool {
	from := r.Type
	switch {
	case from.IsHidden() || to.IsHidden():
		in.Doubt = true
		return !to.IsReference() || !from.IsReference() || in.Subtype(from, to)
	case from.IsReference() && to.IsReference():
		return in.Assignable(from, to)
	case p == assigning && narrowsAsConstant(r, to.Unboxed()) && (!to.IsReference() || to.Unboxed().Kind < types.Int):
		return true
	case p == strict:
	case to.IsReference():
		return in.Subtype(in.world.Boxed(from), to)
	default:
		from = from.Unboxed()
	}
	if mayNarrow := in.annotation && p >= narrowing; from.IsIntegral() && to.IsIntegral() && mayNarrow {
		return true
	} else if from.Kind == types.BigInt && !to.IsIntegral() && !mayNarrow {
		return false
	}
	return in.Subtype(from, to)
}

// returns requires the result of a generic method to be compatible with a target (JLS 18.5.2.1).
func (in *inference) returns(result, target *types.Type, p phase) bool {
	result = in.Apply(result)
	if _, isVariable := in.Current(result); isVariable {
		switch boxed := in.world.Boxed(target); {
		case !target.IsReference() && p == strict:
			return false
		case in.mustResolveFirst(result, target) || !boxed.IsReference() || in.annotation && boxed != target:
			if !in.Resolve(result) {
				return false
			}
			result = in.Apply(result).Capture()
		default:
			target = boxed
		}
	} else if result.HasWildcards() && !in.IsProper(result) && !in.IsProper(target) {
		captured := result.Capture()
		in.Declare(slices.DeleteFunc(slices.Clone(captured.Args), func(arg *types.Type) bool {
			return slices.Contains(result.Args, arg)
		})...)
		result = captured
	}
	return in.converts(&Expr{Type: result}, target, p)
}

// mustResolveFirst reports whether a result needs unboxing, capture or an unchecked conversion, which no bound can say.
func (in *inference) mustResolveFirst(result, target *types.Type) bool {
	if !target.IsReference() {
		return slices.ContainsFunc(in.Bounds(result, types.Exactly, types.AtLeast, types.AtMost),
			func(bound *types.Type) bool {
				return bound.Unboxed() != bound
			})
	}
	below := in.Bounds(result, types.Exactly, types.AtLeast)
	if !target.HasWildcards() {
		lower := slices.DeleteFunc(in.Bounds(result, types.AtLeast), func(t *types.Type) bool {
			return !in.IsProper(t)
		})
		if slices.ContainsFunc(below, (*types.Type).HasWildcards) || disagree(lower) {
			return true
		}
	}
	return len(target.Args) > 0 && target.Kind == types.Object &&
		slices.ContainsFunc(below, func(bound *types.Type) bool {
			seen := bound.AsSuper(target.Class)
			return seen != nil && seen.IsRaw()
		})
}

// disagree reports whether two of some types give different arguments to a generic class that both inherit from.
func disagree(all []*types.Type) bool {
	first := map[*types.Class]*types.Type{}
	for _, t := range all {
		for _, site := range t.Bounds() {
			if site.Kind != types.Object {
				continue
			}
			for _, class := range site.Class.Ancestors() {
				switch seen := site.AsSuper(class); {
				case seen == nil || len(seen.Args) == 0:
				case first[class] == nil:
					first[class] = seen
				case !types.Identical(first[class], seen):
					return true
				}
			}
		}
	}
	return false
}

// implements requires a lambda or a method reference to be compatible with a target.
func (in *inference) implements(x *operand, target *types.Type) bool {
	f := x.function
	if in.final && len(in.needs(x, target)) > 0 {
		in.waiting = append(in.waiting, constraint{x, target})
		return true
	}
	if _, isVariable := in.Current(target); isVariable {
		return true
	}
	d := x.descriptor(target)
	if d != nil && in.final {
		for _, thrown := range d.Method.Throws {
			in.thrown = append(in.thrown, in.Open(d.Type.Member(d.Method.Class, d.Method.Scope.Type(thrown)))...)
		}
	}
	switch {
	case d == nil && mayBeFunctional(target):
		in.Doubt = true
		return true
	case d == nil || !x.hasShape(d):
		return false
	case !in.final && !x.isPertinent():
		return true
	case f.exact != nil:
		return in.refersExactly(x, d)
	case f.inner == nil:
		x.open(d.Params)
	case x.isExplicit() && (!slices.EqualFunc(f.params, d.Params, in.Same) || !in.Subtype(d.Type, target)):
		return false
	}
	return d.Result.Kind == types.Void || in.allSuit(f.results, d.Result, assigning)
}

// mayBeFunctional reports whether a type that has no descriptor is known too little to say so.
func mayBeFunctional(t *types.Type) bool {
	return t.Kind == types.Unknown || t.Kind == types.Object && t.Class.IsInterface() && isUncertain(t) ||
		t.Kind == types.Intersection && isUncertain(t)
}

// needs lists the variables that must be solved before a function can be checked against a target (JLS 18.5.2.2).
func (in *inference) needs(x *operand, target *types.Type) []*types.Type {
	if _, isVariable := in.Current(target); isVariable {
		return []*types.Type{target}
	}
	if d := target.Descriptor(); d != nil && !x.isExplicit() && x.function.exact == nil {
		return in.Open(d.Params...)
	}
	return nil
}

// complete checks the waiting functions, each as late as another may still tell of its parameters, and solves the rest.
func (in *inference) complete() bool {
	for len(in.waiting) > 0 {
		inputs := make([][]*types.Type, len(in.waiting))
		for i, w := range in.waiting {
			inputs[i] = in.needs(w.function, in.Apply(w.target))
		}
		ready := slices.IndexFunc(inputs, func(needed []*types.Type) bool { return len(needed) == 0 })
		if ready < 0 {
			cheapest := slices.MinFunc(inputs[in.leastDependent(inputs)], func(a, b *types.Type) int {
				return len(in.Closure(a)) - len(in.Closure(b))
			})
			if !in.Resolve(cheapest) {
				return false
			}
			continue
		}
		next := in.waiting[ready]
		in.waiting = slices.Delete(in.waiting, ready, ready+1)
		if !in.Require(in.suits(next.function, next.target, boxing)) {
			return false
		}
	}
	return in.ResolveAll()
}

// leastDependent is the first waiting function that depends only on those which depend on it.
func (in *inference) leastDependent(inputs [][]*types.Type) int {
	outputs := make([][]*types.Type, len(inputs))
	for i, w := range in.waiting {
		if d := in.Apply(w.target).Descriptor(); d != nil {
			outputs[i] = in.Open(d.Result)
		}
	}
	reached := make([][]int, len(inputs))
	reach := func(from int) []int {
		if reached[from] == nil {
			reached[from] = in.influences(from, inputs, outputs)
		}
		return reached[from]
	}
	for i := range inputs {
		if !slices.ContainsFunc(reach(i), func(j int) bool { return !slices.Contains(reach(j), i) }) {
			return i
		}
	}
	return 0
}

// influences lists a waiting function, and those whose results may tell of its parameters, at any remove.
func (in *inference) influences(from int, inputs, outputs [][]*types.Type) []int {
	found := []int{from}
	for n := 0; n < len(found) && len(found) < len(inputs); n++ {
		closure := in.Closure(inputs[found[n]]...)
		for j, told := range outputs {
			if !slices.Contains(found, j) && slices.ContainsFunc(told, func(t *types.Type) bool {
				return slices.Contains(closure, t)
			}) {
				found = append(found, j)
			}
		}
	}
	return found
}
