package term

// With is the term's operator applied to other arguments, simplified.
func (t *Term) With(args []*Term) *Term {
	switch t.Op {
	case OpAt:
		return At(t.Name, args[0])
	case OpApply:
		return Apply(t.Decl, args...)
	case OpNot:
		return Not(args[0])
	case OpAnd:
		return And(args...)
	case OpOr:
		return Or(args...)
	case OpImplies:
		return Implies(args[0], args[1])
	case OpIte:
		return Ite(args[0], args[1], args[2])
	case OpEq:
		return Eq(args[0], args[1])
	case OpLt:
		return Lt(args[0], args[1])
	case OpLe:
		return Le(args[0], args[1])
	case OpAdd:
		return Add(args[0], args[1])
	case OpSub:
		return Sub(args[0], args[1])
	case OpMul:
		return Mul(args[0], args[1])
	case OpDiv:
		return Div(args[0], args[1])
	case OpRem:
		return Rem(args[0], args[1])
	case OpWrap:
		return Wrap(args[0], t.Range)
	case OpBitAnd, OpBitOr, OpBitXor:
		return Bitwise(t.Op, args[0], args[1])
	case OpShiftLeft, OpShiftRight:
		return Shift(t.Op, args[0], args[1])
	case OpSelect:
		return Select(args[0], args[1])
	case OpStore:
		return Store(args[0], args[1], args[2])
	case OpFill:
		return Fill(args[0])
	case OpFloat:
		return FloatOp(t.Name, t.Sort.Base, args...)
	case OpSet:
		return setOp(t.Name, args...)
	case OpUnion:
		return UnionOver(args[0], args[1])
	case OpForall, OpExists:
		return quantifier(t.Op, args[0], args[1])
	case OpSum, OpProduct, OpMax, OpMin, OpSequence:
		return Fold(t.Op, args[0], args[1], args[2], args[3])
	}
	return t
}

// Rewrite rebuilds t from the top down. Where replace returns a term, that is the result for the subterm.
func Rewrite(t *Term, replace func(*Term) *Term) *Term {
	done := rewriteTables.take()
	defer rewriteTables.give(done)
	var visit func(*Term) *Term
	visit = func(t *Term) *Term {
		if result, ok := done[t.key]; ok && len(t.Args) > 0 {
			return result
		}
		result := replace(t)
		if len(t.Args) == 0 {
			if result == nil {
				return t
			}
			return result
		}
		if result == nil {
			args, changed := make([]*Term, len(t.Args)), false
			for i, arg := range t.Args {
				args[i] = visit(arg)
				changed = changed || args[i] != arg
			}
			if result = t; changed {
				result = t.With(args)
			}
		}
		done[t.key] = result
		return result
	}
	return visit(t)
}

// Substitute replaces each program variable (OpVar or OpAt) by its value.
func Substitute(t *Term, value func(variable *Term) *Term) *Term {
	return Rewrite(t, func(t *Term) *Term {
		switch {
		case !t.HasVariables():
			return t
		case t.Op == OpVar, t.Op == OpAt:
			return value(t)
		}
		return nil
	})
}

// Instantiate replaces a bound variable where it is free.
func Instantiate(t, bound, value *Term) *Term {
	return Rewrite(t, func(t *Term) *Term {
		switch {
		case !t.Mentions(bound):
			return t
		case t.Op == OpBound:
			return value
		}
		return nil
	})
}

// Walk visits each distinct subterm once, parents first, and goes below those for which visit returns true.
func Walk(visit func(*Term) bool, roots ...*Term) {
	seen := seenTables.take()
	defer seenTables.give(seen)
	var walk func(*Term)
	walk = func(t *Term) {
		if seen[t.key] {
			return
		}
		seen[t.key] = true
		if visit(t) {
			for _, arg := range t.Args {
				walk(arg)
			}
		}
	}
	for _, root := range roots {
		walk(root)
	}
}

// Any reports whether some subterm satisfies test.
func Any(t *Term, test func(*Term) bool) bool {
	found := false
	Walk(func(t *Term) bool {
		found = found || test(t)
		return !found
	}, t)
	return found
}

// Limits splits a condition into the lower bounds (inclusive) and upper
// bounds (exclusive) that it puts on a bound variable, and the rest.
func Limits(variable, condition *Term) (from, below, rest []*Term) {
	for _, c := range Conjuncts(condition) {
		if c.Op != OpLe && c.Op != OpLt && c.Op != OpEq || c.Args[0].Sort != intSort {
			rest = append(rest, c)
			continue
		}
		strict := int64(0)
		if c.Op == OpLt {
			strict = 1
		}
		isVariable := func(side, other *Term) (*Term, bool) {
			base, offset := Offset(side)
			if base == nil || !Same(base, variable) || other.Mentions(variable) {
				return nil, false
			}
			return Sub(other, Big(offset)), true
		}
		upper, bindsAbove := isVariable(c.Args[0], c.Args[1])
		lower, bindsBelow := isVariable(c.Args[1], c.Args[0])
		switch {
		case c.Op == OpEq && bindsAbove:
			from, below = append(from, upper), append(below, Add(upper, Number(1)))
		case c.Op == OpEq && bindsBelow:
			from, below = append(from, lower), append(below, Add(lower, Number(1)))
		case bindsAbove:
			below = append(below, Add(upper, Number(1-strict)))
		case bindsBelow:
			from = append(from, Add(lower, Number(strict)))
		default:
			rest = append(rest, c)
		}
	}
	return from, below, rest
}
