package smt

import (
	"math"
	"math/rand/v2"
	"testing"

	"loopscope/rules/term"
)

func unknownOf(name string, base term.Base, depth uint8) *term.Term {
	return term.Symbol(&term.Decl{ID: name, Display: name, Sort: term.Sort{Base: base, Depth: depth}})
}

// mention is a formula about terms that says nothing of them.
func mention(terms ...*term.Term) *term.Term {
	return term.Apply(&term.Decl{ID: term.Fill(terms[0]).String(), Display: "about"}, terms...)
}

// lemmaQueries has formulas that call for each family of lemmas.
func lemmaQueries() map[string][]*term.Term {
	number := term.Number
	a, b, n, x, y := unknownOf("a", term.Int, 0), unknownOf("b", term.Int, 0), unknownOf("n", term.Int, 0),
		unknownOf("x", term.Int, 0), unknownOf("y", term.Int, 0)
	i, k, heap := boundInt("i"), boundInt("k"), unknownOf("heap", term.Int, 2)
	row := term.Select(heap, a)
	element := term.Select(row, k)
	swapped := term.Select(term.Store(term.Store(row, x, term.Select(row, y)), y, term.Select(row, x)), k)
	sum := func(from, below, body *term.Term) *term.Term { return term.Fold(term.OpSum, k, from, below, body) }
	product := func(from, below, body *term.Term) *term.Term { return term.Fold(term.OpProduct, k, from, below, body) }
	count := func(of, v *term.Term) *term.Term { return sum(zero, n, term.Ite(term.Eq(of, v), one, zero)) }
	between := func(least int64, t *term.Term, greatest int64) *term.Term {
		return term.And(term.Le(number(least), t), term.Le(t, number(greatest)))
	}
	queries := map[string][]*term.Term{
		"sums": {
			term.Forall(k, between(-1, element, 2)), term.Forall(i, mention(sum(i, n, element))),
			mention(sum(x, y, element), sum(x, n, element), sum(b, n, element), sum(x, y, swapped)),
		},
		"counts": {
			term.Forall(i, mention(count(element, i))),
			mention(count(swapped, b), count(term.Ite(term.Eq(k, x), y, element), b)),
		},
		"two counts": {term.Le(count(element, b), sum(zero, n, term.Ite(term.Eq(element, b), zero, one)))},
		"algebra": {mention(
			sum(zero, n, element), sum(zero, n, k), sum(x, n, term.Sub(element, k)), sum(x, n, term.Mul(b, element)),
			sum(x, n, term.Add(element, b)), term.Mul(n, b))},
		"powers": {mention(
			product(zero, n, b), product(zero, term.Div(x, number(2)), b), product(zero, term.Div(x, number(2)), a))},
		"nested sums": {mention(term.Fold(term.OpSum, i, x, y, sum(zero, i, term.Select(term.Select(heap, i), k))))},
		"series": {
			mention(sum(x, y, k), sum(x, n, b), sum(zero, n, term.Select(row, term.Add(x, k))), sum(x, y, element)),
			term.Forall(i, mention(sum(zero, n, term.Select(row, term.Add(term.Add(k, i), one))))),
		},
		"products": {
			between(-2, b, 2), term.Forall(i, mention(product(x, i, element))),
			mention(product(one, n, k), product(one, x, k), product(zero, n, number(-2)), product(x, y, b)),
			mention(term.Rem(product(x, y, b), n), term.Rem(term.Mul(a, b), n), term.Mul(x, x)),
		},
		"remainders": {
			term.Forall(i, mention(term.Rem(x, i))),
			mention(term.Rem(term.Rem(x, y), n), term.Rem(term.Add(x, y), n), term.Rem(term.Sub(x, y), n)),
			mention(term.Rem(x, y)),
			mention(term.Rem(y, n), term.Rem(x, number(2)), term.Rem(term.Mul(term.Div(x, a), y), b), term.Mul(a, a)),
			mention(term.Rem(term.Mul(x, y), number(3)), term.Rem(term.Mul(a, b), number(3))),
		},
		"bits": {mention(term.Bitwise(term.OpBitAnd, x, term.Sub(y, one)), term.Rem(x, y))},
	}
	for name, base := range map[string]term.Base{"floats": term.Float, "doubles": term.Double} {
		u, v := unknownOf("u", base, 0), unknownOf("v", base, 0)
		of := func(op string, args ...*term.Term) *term.Term { return term.FloatOp(op, base, args...) }
		p, q := of("convert", unknownOf("wide", term.Int, 0)), of("convert", y)
		queries["rounded operations of "+name] = []*term.Term{mention(
			of("+", u, v), of("-", u, v), of("*", u, v), of("/", u, v), of("neg", u), of("abs", u), of("sqrt", u),
			of("*", u, term.Floating(base, 0.1)), term.Floating(base, math.Inf(1)), term.Floating(base, math.NaN()))}
		queries["bounded "+name] = []*term.Term{
			atMost(term.Floating(base, -3), u), below(u, term.Floating(base, 1)), between(1, y, 5),
			mention(of("/", of("+", of("*", u, term.Floating(base, 0.1)), q), q)),
			mention(term.FloatOp("truncate", term.Int, v)),
		}
		queries["rounded integers of "+name] = []*term.Term{mention(
			of("floor", u), of("ceil", u), of("rint", u), term.FloatOp("truncate", term.Int, v),
			term.FloatOp("convert", term.Float+term.Double-base, u), term.FloatOp("convert", term.Real, u),
			of("+", p, q), of("*", p, q), of("/", p, q), of("sqrt", p))}
	}
	return queries
}

// valuation gives seeded values to unknowns and free variables, and to each function its definition.
type valuation struct {
	*rand.Rand
	values map[term.Key]*term.Term
}

func (v valuation) draw(sort term.Sort) *term.Term {
	switch {
	case sort.Depth > 0:
		entry := term.Sort{Base: sort.Base, Depth: sort.Depth - 1}
		m := term.Fill(v.draw(entry))
		for i := range int64(6) {
			m = term.Store(m, term.Number(i-1), v.draw(entry))
		}
		return m
	case sort.Base == term.Int:
		return term.Number(v.Int64N(10) - 3)
	}
	edges := []float64{
		0, math.Copysign(0, -1), 1, 0.5, 2.5, math.NaN(), math.Inf(1), math.MaxFloat64, math.MaxFloat32,
		math.SmallestNonzeroFloat64, math.SmallestNonzeroFloat32, 1 << 53, 1<<24 - 1,
	}
	x := math.Ldexp(v.Float64(), v.IntN(16)-4)
	if v.IntN(3) == 0 {
		x = edges[v.IntN(len(edges))]
	}
	return term.Floating(sort.Base, x*float64(1-2*v.IntN(2)))
}

func (v valuation) of(t *term.Term) *term.Term {
	if v.values[t.Key()] == nil {
		v.values[t.Key()] = v.draw(t.Sort)
		if t.Decl.ID == "wide" { // around a square, up to where floats skip integers
			root := v.Int64N(2 << v.IntN(31))
			v.values[t.Key()] = term.Number(root*root + v.Int64N(3) - 1)
		}
	}
	return v.values[t.Key()]
}

func (v valuation) evaluate(lemma *term.Term) *term.Term {
	for _, free := range lemma.Free() {
		lemma = term.Instantiate(lemma, free, v.of(free))
	}
	var closed func(t *term.Term) *term.Term
	closed = func(t *term.Term) *term.Term {
		return term.Rewrite(t, func(t *term.Term) *term.Term {
			switch {
			case t.Op == term.OpSymbol:
				return v.of(t)
			case t.Op == term.OpMin && closed(t.Args[1]).IsFalse(): // the evaluator would find no range in it
				return closed(t.Args[3])
			case t.Op != term.OpApply || t.Decl.Body == nil:
				return nil
			}
			function := *t.Decl
			function.Body = closed(function.Body)
			args := make([]*term.Term, len(t.Args))
			for i, arg := range t.Args {
				args[i] = closed(arg)
			}
			return term.Apply(&function, args...)
		})
	}
	steps := 1 << 20
	return term.Evaluate(closed(lemma), nil, &steps)
}

func TestLemmasAreTrue(t *testing.T) {
	const rounds = 40
	for name, formulas := range lemmaQueries() {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			e := newEncoder(Style{Eager: true, Rounded: true})
			if err := e.meter.Run(t.Context(), func() { e.query(Query{Formulas: formulas}) }); err != nil {
				t.Fatal(err)
			}
			if len(e.lemmas) == 0 {
				t.Fatal("no lemma was stated")
			}
			for seed := range uint64(rounds) {
				v := valuation{rand.New(rand.NewPCG(seed, 0)), map[term.Key]*term.Term{}}
				for _, lemma := range e.lemmas {
					if lemma.Decl == touched {
						continue
					}
					if value := v.evaluate(lemma); !value.IsTrue() {
						t.Fatalf("with seed %d, this is %v: %v", seed, value, lemma)
					}
				}
			}
		})
	}
}
