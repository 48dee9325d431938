package typecheck

import (
	"slices"

	"loopscope/analysis/internal/types"
)

// phase is what an argument may undergo to meet its parameter (JLS 15.12.2).
type phase uint8

const (
	strict phase = iota
	boxing
	spreading
	narrowing // in an annotation, any integer may stand for any other
	erasing   // in an annotation or for a sketch, type arguments are taken on trust
	assigning // of a lambda's result: a constant may narrow
)

// choice is a method that applies to some arguments.
type choice struct {
	*signature
	phase     phase
	unchecked bool
	doubtful  bool // it applies only if the classes that are not found allow
}

func (ch *choice) paramAt(i int) *types.Type { return paramAt(ch.params, i, ch.phase == spreading) }

// applicable lists the candidates that apply in a phase.
func (c *checker) applicable(candidates []*signature, args []*operand, p phase) (found []*choice) {
	for _, s := range candidates {
		if !s.takes(len(args), p == spreading) || p >= narrowing && !c.annotation && !s.isSketched() {
			continue
		}
		ch, in := &choice{signature: s, phase: p}, c.inference(false)
		if in.arguments(ch, args) {
			ch.unchecked, ch.doubtful = in.Unchecked, in.Doubt
			found = append(found, ch)
		}
	}
	return found
}

func (s *signature) isSketched() bool { return s.method != nil && s.method.Class.IsSketch() }

// choose resolves an overload. It gives nil if none applies, or if it is not sure which is meant; then some applies.
func (c *checker) choose(candidates []*signature, args []*operand) (best *choice, someApplies bool) {
	for _, p := range []phase{strict, boxing, spreading, narrowing, erasing} {
		if p == narrowing && !c.annotation {
			continue
		}
		possible := c.applicable(candidates, args, p)
		if len(possible) == 0 {
			continue
		}
		best = c.mostSpecific(possible, args)
		// The code compiles, so a method that may apply does so if nothing else can.
		if best != nil && best.doubtful && (len(possible) > 1 || c.hasRival(best, candidates, args)) {
			best = nil
		}
		return best, true
	}
	return nil, false
}

func (c *checker) hasRival(best *choice, candidates []*signature, args []*operand) bool {
	others := slices.DeleteFunc(slices.Clone(candidates), func(s *signature) bool { return s == best.signature })
	return len(c.applicable(others, args, boxing))+len(c.applicable(others, args, spreading)) > 0
}

// mostSpecific is nil if the call is ambiguous. Methods with one signature come from the parts of an intersection.
func (c *checker) mostSpecific(possible []*choice, args []*operand) (best *choice) {
	for _, ch := range possible {
		beaten := slices.ContainsFunc(possible, func(other *choice) bool {
			return other != ch && !c.atLeastAsSpecific(ch, other, args)
		})
		if !beaten && (best == nil || ch.refines(best)) {
			best = ch
		}
	}
	return best
}

func (ch *choice) refines(other *choice) bool {
	if ch.method == nil || other.method == nil {
		return false
	}
	return ch.method.Overrides(other.method) ||
		other.method.IsAbstract() && types.IsSubtype(ch.result, other.result) &&
			!types.IsSubtype(other.result, ch.result)
}

// atLeastAsSpecific is JLS 15.12.2.5.
func (c *checker) atLeastAsSpecific(a, b *choice, args []*operand) bool {
	in := c.inference(false)
	in.Declare(b.variables...)
	for i := range max(len(args), len(a.params), len(b.params)) {
		own, other := a.paramAt(i), b.paramAt(i)
		if a.phase == narrowing && own.IsIntegral() == other.IsIntegral() && own.IsNumeric() {
			own, other = other, own // the widest integer loses least
		}
		var arg *operand
		if i < len(args) {
			arg = args[i]
		}
		if !in.Require(in.prefers(own, other, arg)) {
			return false
		}
	}
	return !in.Doubt
}

// prefers reports whether one type suits an argument, which may be nil, at least as well as another.
func (in *inference) prefers(own, other *types.Type, arg *operand) bool {
	if arg == nil || arg.done || types.IsSubtype(own, other) || types.IsSubtype(other, own) {
		return in.SubtypeAsWritten(own, other)
	}
	leaves := arg.leaves()
	a, b := own.Capture().Descriptor(), other.Descriptor()
	if a == nil || b == nil || slices.ContainsFunc(leaves, func(x *operand) bool {
		return x.function == nil || !x.isPertinent()
	}) {
		return in.SubtypeAsWritten(own, other)
	}
	return slices.EqualFunc(own.Descriptor().Params, b.Params, in.Same) &&
		!slices.ContainsFunc(leaves, func(x *operand) bool { return !in.prefersResult(a.Result, b.Result, x.function) })
}

func (in *inference) prefersResult(own, other *types.Type, f *function) bool {
	if own.Kind == types.Void || other.Kind == types.Void {
		return other.Kind == types.Void
	}
	results := f.results
	if f.exact != nil {
		results = []*operand{ofType(f.exact.result)}
	}
	if len(results) == 0 {
		return in.SubtypeAsWritten(own, other)
	}
	return !slices.ContainsFunc(results, func(x *operand) bool {
		if own.IsReference() != other.IsReference() {
			isPrimitive := x.done && !x.Type.IsReference()
			return isPrimitive == own.IsReference()
		}
		return !in.prefers(own, other, x)
	})
}
