// Package arithmetic gives Java's primitive types and their operators their meaning as terms.
package arithmetic

import (
	"math"
	"math/big"

	"loopscope/analysis/internal/types"
	"loopscope/rules/term"
)

// SortOf is the sort of a type's values. A reference is an integer.
func SortOf(of *types.Type) term.Sort {
	switch of.Kind {
	case types.Boolean, types.Void:
		return term.Sort{Base: term.Bool}
	case types.Float:
		return term.Sort{Base: term.Float}
	case types.Real:
		return term.Sort{Base: term.Real}
	case types.Double:
		return term.Sort{Base: term.Double}
	case types.Table:
		sort := SortOf(of.Elem)
		sort.Depth++
		return sort
	}
	return term.Sort{Base: term.Int}
}

// Range is the range of an integral type on the JVM.
func Range(of *types.Type) term.Range {
	switch of.Kind {
	case types.Byte:
		return term.Range{Bits: 8}
	case types.Short:
		return term.Range{Bits: 16}
	case types.Char:
		return term.Range{Bits: 17, NonNegative: true}
	case types.Int:
		return term.Range{Bits: 32}
	case types.Long:
		return term.Range{Bits: 64}
	case types.Table:
		return Range(of.Elem)
	}
	return term.Range{}
}

// Cast converts between numeric types (JLS 5.1.2, 5.1.3).
func Cast(v *term.Term, from, to *types.Type) *term.Term {
	switch {
	case !to.IsIntegral() && from.Kind != to.Kind:
		return term.FloatOp("convert", SortOf(to).Base, v)
	case !to.IsIntegral(), to.Kind == types.BigInt && from.IsIntegral():
		return v
	case from.Kind == types.Real && to.Kind == types.BigInt:
		return term.FloatOp("truncate", term.Int, v)
	case from.IsIntegral():
		return term.Wrap(v, Range(to))
	}
	limits := Range(types.Primitive(min(max(to.Kind, types.Int), types.Long)))
	least, greatest := term.Big(limits.Min()), term.Big(limits.Max())
	asFloat := func(n *term.Term) *term.Term { return term.FloatOp("convert", v.Sort.Base, n) }
	whole := term.Ite(term.FloatOp("<=", term.Bool, asFloat(greatest), v), greatest,
		term.FloatOp("truncate", term.Int, v))
	whole = term.Ite(term.FloatOp("<=", term.Bool, v, asFloat(least)), least, whole)
	whole = term.Ite(term.FloatOp("==", term.Bool, v, v), whole, term.Number(0))
	if to.Kind < types.Int {
		whole = term.Wrap(whole, Range(to))
	}
	return whole
}

// Logical applies an operator to booleans.
func Logical(op string, a, b *term.Term) *term.Term {
	switch op {
	case "&":
		return term.And(a, b)
	case "|":
		return term.Or(a, b)
	case "==":
		return term.Eq(a, b)
	}
	return term.Not(term.Eq(a, b))
}

// Compare applies a comparison to integers. It is nil for any other operator.
func Compare(op string, a, b *term.Term) *term.Term {
	switch op {
	case "==", "!=":
		return term.Eq(term.Eq(a, b), term.Truth(op == "=="))
	case "<":
		return term.Lt(a, b)
	case "<=":
		return term.Le(a, b)
	case ">":
		return term.Lt(b, a)
	case ">=":
		return term.Le(b, a)
	}
	return nil
}

// Shift shifts an int or a long as the JLS says. Only >> can keep an operand that lies outside its type.
func Shift(op string, a, distance *term.Term, r term.Range, unbounded bool) *term.Term {
	distance = term.Wrap(distance, term.Range{Bits: uint16(big.NewInt(int64(r.Bits)).BitLen()), NonNegative: true})
	switch op {
	case "<<":
		return term.Wrap(term.Shift(term.OpShiftLeft, a, distance), r)
	case ">>":
		if !unbounded {
			a = term.Wrap(a, r)
		}
		return term.Shift(term.OpShiftRight, a, distance)
	}
	unsigned := term.Wrap(a, term.Range{Bits: r.Bits + 1, NonNegative: true})
	return term.Wrap(term.Shift(term.OpShiftRight, unsigned, distance), r)
}

// Floats applies an operator to two floats or two doubles.
func Floats(op string, a, b *term.Term, of *types.Type) *term.Term {
	switch op {
	case "<", "<=", "==":
		return term.FloatOp(op, term.Bool, a, b)
	case ">", ">=":
		return term.FloatOp("<"+op[1:], term.Bool, b, a)
	case "!=":
		return term.Not(term.FloatOp("==", term.Bool, a, b))
	case "%":
		if a.IsConst() && b.IsConst() {
			return term.Floating(a.Sort.Base, math.Mod(a.Float64(), b.Float64()))
		}
		return term.Apply(&term.Decl{ID: "remainder " + of.Name, Display: "remainder", Sort: a.Sort}, a, b)
	}
	return term.FloatOp(op, a.Sort.Base, a, b)
}
