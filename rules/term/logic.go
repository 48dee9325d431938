package term

import (
	"math/big"
	"slices"
)

var boolSort = Sort{Base: Bool}

// The truth values.
var (
	True  = seal(&Term{Op: OpConst, Sort: boolSort, Value: big.NewInt(1)})
	False = seal(&Term{Op: OpConst, Sort: boolSort, Value: big.NewInt(0)})
)

// Truth is a boolean literal.
func Truth(b bool) *Term {
	if b {
		return True
	}
	return False
}

// Not negates.
func Not(a *Term) *Term {
	switch a.Op {
	case OpConst:
		return Truth(a.IsFalse())
	case OpNot:
		return a.Args[0]
	case OpLt:
		return Le(a.Args[1], a.Args[0])
	case OpLe:
		return Lt(a.Args[1], a.Args[0])
	}
	return node(OpNot, boolSort, Range{}, a)
}

// Opposite reports whether one formula is the other's negation, as written.
func Opposite(a, b *Term) bool {
	switch {
	case a.Op == OpNot:
		return Same(a.Args[0], b)
	case b.Op == OpNot:
		return Same(b.Args[0], a)
	case a.Op == OpLt && b.Op == OpLe, a.Op == OpLe && b.Op == OpLt:
		return Same(a.Args[0], b.Args[1]) && Same(a.Args[1], b.Args[0])
	}
	return false
}

// And conjoins.
func And(args ...*Term) *Term { return junction(OpAnd, True, False, args) }

// Or disjoins.
func Or(args ...*Term) *Term { return junction(OpOr, False, True, args) }

func junction(op Op, neutral, absorbing *Term, args []*Term) *Term {
	const lookBack = 8 // keeps long junctions linear
	kept := make([]*Term, 0, lookBack)
	for _, arg := range args {
		recent := kept[max(0, len(kept)-lookBack):]
		switch {
		case Same(arg, absorbing), slices.ContainsFunc(recent, func(t *Term) bool { return Opposite(t, arg) }):
			return absorbing
		case !Same(arg, neutral) && !slices.ContainsFunc(recent, func(t *Term) bool { return Same(t, arg) }):
			kept = append(kept, arg)
		}
	}
	switch len(kept) {
	case 0:
		return neutral
	case 1:
		return kept[0]
	}
	return node(op, boolSort, Range{}, kept...)
}

// Conjuncts flattens nested conjunctions.
func Conjuncts(t *Term) []*Term {
	if t.IsTrue() {
		return nil
	}
	if t.Op != OpAnd {
		return []*Term{t}
	}
	all := make([]*Term, 0, len(t.Args))
	seen := seenTables.take()
	defer seenTables.give(seen)
	seen[True.key] = true
	var add func(*Term)
	add = func(t *Term) {
		if seen[t.key] {
			return
		}
		seen[t.key] = true
		if t.Op != OpAnd {
			all = append(all, t)
			return
		}
		for _, arg := range t.Args {
			add(arg)
		}
	}
	add(t)
	return all
}

// Implies is implication.
func Implies(a, b *Term) *Term {
	switch {
	case a.IsTrue():
		return b
	case a.IsFalse(), b.IsTrue(), Same(a, b):
		return True
	case b.IsFalse():
		return Not(a)
	}
	return node(OpImplies, boolSort, Range{}, a, b)
}

// Ite is the conditional term.
func Ite(cond, a, b *Term) *Term {
	switch {
	case cond.IsTrue(), Same(a, b):
		return a
	case cond.IsFalse():
		return b
	case a.IsTrue():
		return Or(cond, b)
	case a.IsFalse():
		return And(Not(cond), b)
	case b.IsTrue():
		return Or(Not(cond), a)
	case b.IsFalse():
		return And(cond, a)
	}
	return node(OpIte, a.Sort, union(a.Range, b.Range), cond, a, b)
}

// Eq is identity. On floats it is not Java's ==: see FloatOp.
func Eq(a, b *Term) *Term {
	switch {
	case Same(a, b):
		return True
	case a.IsConst() && b.IsConst(), distinct(a, b):
		return False
	case a.Sort == boolSort && a.IsConst():
		return Ite(b, a, Not(a))
	case a.Sort == boolSort && b.IsConst():
		return Ite(a, b, Not(b))
	}
	return node(OpEq, boolSort, Range{}, a, b)
}

// Forall quantifies over all integers, or both truth values.
func Forall(variable, body *Term) *Term { return quantifier(OpForall, variable, body) }

// Exists is the dual of Forall.
func Exists(variable, body *Term) *Term { return quantifier(OpExists, variable, body) }

func quantifier(op Op, variable, body *Term) *Term {
	if !body.Mentions(variable) {
		return body
	}
	return node(op, boolSort, Range{}, variable, body)
}

// Fold is a sum, product or sequence (variable, from, below, body), or a maximum or
// minimum (variable, condition, body, value when empty).
func Fold(op Op, variable, a, b, c *Term) *Term {
	var r Range
	if op == OpSum || op == OpProduct {
		if Le(b, a).IsTrue() {
			return Neutral(op)
		}
		r.NonNegative = c.Range.NonNegative
	}
	return node(op, intSort, r, variable, a, b, c)
}

// Neutral is the empty sum or product.
func Neutral(op Op) *Term {
	if op == OpProduct {
		return Number(1)
	}
	return Number(0)
}

// Combine adds for a sum and multiplies for a product.
func Combine(op Op, a, b *Term) *Term {
	if op == OpProduct {
		return Mul(a, b)
	}
	return Add(a, b)
}
