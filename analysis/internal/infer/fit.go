package infer

import (
	"math/big"
	"slices"
	"strings"
)

// column is an expression's values at the heads of a loop.
type column struct {
	text   string
	values []*big.Int
}

func product(a, b column) column {
	c := column{text: within(a.text, 12) + " * " + operand(b.text, "*")}
	for i := range a.values {
		c.values = append(c.values, new(big.Int).Mul(a.values[i], b.values[i]))
	}
	return c
}

// equations fits each changing integer to the columns before it: linearly, or else with a polynomial.
func equations(fixed, changing []column, polynomial bool) (texts []string) {
	const mostFactors = 6
	if len(changing) == 0 || len(changing[0].values) < 4 {
		return nil
	}
	ones := column{"1", slices.Repeat([]*big.Int{big.NewInt(1)}, len(changing[0].values))}
	for i, target := range changing {
		if linear := fit(target, slices.Concat([]column{ones}, changing[:i], fixed)); linear != "" || !polynomial {
			add(&texts, linear)
			continue
		}
		others := independent(slices.Concat([]column{ones}, changing[:i], changing[i+1:], fixed))
		basis, factors := slices.Clone(others), others[1:min(len(others), 1+mostFactors)]
		for j, a := range factors {
			for _, b := range factors[j:] {
				basis = append(basis, product(a, b))
			}
		}
		add(&texts, fit(target, basis))
		for _, a := range changing[:i] {
			square := product(a, a)
			add(&texts, fit(target, []column{ones, a, square, product(square, a), product(product(square, a), a)}))
		}
	}
	return texts
}

// eliminator keeps columns in echelon form, each with the combination of the original ones that it is.
type eliminator struct {
	pivots             []int
	reduced, witnesses [][]*big.Rat
}

// reduce gives the combination of the earlier columns and this one that is zero, or nil if there is none.
func (e *eliminator) reduce(c column, index, count int) []*big.Rat {
	rest, witness := make([]*big.Rat, len(c.values)), make([]*big.Rat, count)
	for i, v := range c.values {
		rest[i] = new(big.Rat).SetInt(v)
	}
	for i := range witness {
		witness[i] = new(big.Rat)
	}
	witness[index].SetInt64(1)
	subtract := func(from, row []*big.Rat, factor *big.Rat) {
		for i := range from {
			from[i].Sub(from[i], new(big.Rat).Mul(factor, row[i]))
		}
	}
	for i, pivot := range e.pivots {
		if rest[pivot].Sign() != 0 {
			factor := new(big.Rat).Quo(rest[pivot], e.reduced[i][pivot])
			subtract(rest, e.reduced[i], factor)
			subtract(witness, e.witnesses[i], factor)
		}
	}
	pivot := slices.IndexFunc(rest, func(v *big.Rat) bool { return v.Sign() != 0 })
	if pivot < 0 {
		return witness
	}
	e.pivots, e.reduced, e.witnesses = append(e.pivots, pivot), append(e.reduced, rest), append(e.witnesses, witness)
	return nil
}

func independent(columns []column) (kept []column) {
	var e eliminator
	for i, c := range columns {
		if e.reduce(c, i, len(columns)) == nil {
			kept = append(kept, c)
		}
	}
	return kept
}

// fit is an equation with few terms and small coefficients that the data bear out, or empty.
func fit(target column, basis []column) string {
	const mostTerms, widest = 6, 24
	var e eliminator
	for i, c := range basis {
		e.reduce(c, i, len(basis)+1)
	}
	relation := e.reduce(target, len(basis), len(basis)+1)
	if relation == nil || len(e.pivots) >= len(target.values) {
		return ""
	}
	scale := big.NewRat(1, 1)
	for _, coefficient := range relation {
		scale.Mul(scale, new(big.Rat).SetInt(new(big.Rat).Mul(scale, coefficient).Denom()))
	}
	var sides [2][]string
	for i, c := range slices.Backward(append(slices.Clip(basis), target)) {
		n := new(big.Rat).Mul(scale, relation[i]).Num()
		size, side := new(big.Int).Abs(n).String(), (1-n.Sign())/2
		switch {
		case n.BitLen() > widest:
			return ""
		case n.Sign() == 0:
		case c.text == "1":
			sides[side] = append(sides[side], size)
		case size == "1":
			sides[side] = append(sides[side], operand(c.text, "+"))
		default:
			sides[side] = append(sides[side], size+" * "+within(c.text, 12))
		}
	}
	if len(sides[0])+len(sides[1]) > mostTerms {
		return ""
	}
	if len(sides[1]) == 0 {
		sides[1] = []string{"0"}
	}
	return strings.Join(sides[0], " + ") + " == " + strings.Join(sides[1], " + ")
}
