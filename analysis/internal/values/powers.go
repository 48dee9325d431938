package values

import (
	"math/big"

	"loopscope/rules/term"
)

var (
	// power is unspecified for a negative exponent.
	power = define(`\dl_pow`, "", intSort, func(args []*term.Term) *term.Term {
		const mostBits = 1 << 14
		if _, ok := position(args[1], mostBits/max(1, args[0].Value.BitLen())); !ok {
			return nil
		}
		return term.Big(new(big.Int).Exp(args[0].Value, args[1].Value, nil))
	})
	// logarithm rounds down. It is specified for a base above 1 and a positive number.
	logarithm = define(`\dl_log`, "", intSort, func(args []*term.Term) *term.Term {
		base, n := args[0], 0
		if !hasLogarithm(base, args[1]).IsTrue() {
			return nil
		}
		for x := args[1]; term.Le(base, x).IsTrue(); x = term.Div(x, base) {
			n++
		}
		return number(n)
	})
)

func hasLogarithm(base, x *term.Term) *term.Term {
	return term.And(term.Lt(one, base), term.Le(one, x))
}

// smallPowers gives the powers of a literal base that fit in a long, and bounds the others.
func smallPowers(self, base, exponent *term.Term) *term.Term {
	holds := []*term.Term{term.Implies(term.Lt(zero, exponent), term.Eq(term.Rem(self, base), zero))}
	for n, value := 0, one; value.Value.BitLen() <= 65; n, value = n+1, term.Mul(value, base) {
		holds = append(holds, term.Implies(term.Le(number(n), exponent), term.Le(value, self)),
			term.Implies(between(zero, exponent, number(n+1)), term.Le(self, value)))
	}
	return term.And(holds...)
}

func init() {
	power.obeys(func(self *term.Term, args []*term.Term) []Law {
		base, n, m := args[0], args[1], anyIndex
		other, next, specified := power.of(base, m), term.Mul(base, self), term.Le(zero, n)
		laws := []Law{
			always(term.Implies(term.Eq(n, zero), term.Eq(self, one)),
				term.Implies(term.Eq(n, one), term.Eq(self, base)),
				term.Implies(term.And(specified, term.Lt(zero, base)), term.Lt(zero, self))),
			on(term.Implies(specified, term.And(term.Implies(term.Eq(m, term.Add(n, one)), term.Eq(other, next)),
				term.Implies(term.And(term.Lt(n, m), term.Lt(zero, base)), term.Le(next, other)))), other),
		}
		switch {
		case !base.IsConst():
			laws = append(laws, always(term.Implies(term.Eq(n, number(2)), term.Eq(self, term.Mul(base, base))),
				term.Implies(term.And(specified, term.Eq(base, one)), term.Eq(self, one))))
		case term.Lt(one, base).IsTrue():
			laws = append(laws, always(term.Implies(specified, term.Lt(n, self))))
			if len(n.Free()) == 0 {
				laws = append(laws, always(smallPowers(self, base, n)))
			}
		}
		return laws
	})
	logarithm.obeys(func(self *term.Term, args []*term.Term) []Law {
		base, x := args[0], args[1]
		least := power.of(base, self)
		return []Law{always(term.Implies(hasLogarithm(base, x),
			term.And(term.Le(zero, self), between(least, x, term.Mul(base, least)))))}
	})
}
