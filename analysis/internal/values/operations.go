package values

import (
	"math/big"
	"slices"

	"loopscope/rules/term"
)

// Operation builds the term of an operation from those of its operands, with elements already wrapped.
type Operation func(a ...*term.Term) *term.Term

// Operations has the operations that depend on nothing but their operands, by the type checker's names for them.
var Operations = map[string]Operation{
	"seq.of":      sequenceOf,
	"seq.length":  length.of,
	"seq.get":     at.of,
	"seq.concat":  concat.of,
	"seq.sub":     sub.of,
	"seq.reverse": reverse.of,
	"seq.put":     update.of,
	"seq.has":     contains.of,
	"seq.indexOf": indexOf.of,
	"seq.perm":    permutation.of,
	"seq.nperm":   ofIndices.of,
	"seq.toMap":   mapOfSequence.of,
	"seq.equal":   func(a ...*term.Term) *term.Term { return Sequence.Equal(a[0], a[1]) },
	"seq.unequal": func(a ...*term.Term) *term.Term { return term.Not(Sequence.Equal(a[0], a[1])) },
	"seq.isEmpty": func(a ...*term.Term) *term.Term { return term.Eq(Length(a[0]), zero) },
	"seq.append":  func(a ...*term.Term) *term.Term { return Append(a[0], a[1]) },
	"seq.prepend": func(a ...*term.Term) *term.Term { return concat.of(singleton.of(a[1]), a[0]) },
	"seq.preface": func(a ...*term.Term) *term.Term { return concat.of(a[1], a[0]) },
	"seq.first":   func(a ...*term.Term) *term.Term { return At(a[0], zero) },
	"seq.rest":    func(a ...*term.Term) *term.Term { return drop(a[0], one) },
	"seq.take":    func(a ...*term.Term) *term.Term { return take(a[0], a[1]) },
	"seq.drop":    func(a ...*term.Term) *term.Term { return drop(a[0], a[1]) },
	"seq.insert": func(a ...*term.Term) *term.Term {
		return concat.of(Append(take(a[0], a[1]), a[2]), drop(a[0], a[1]))
	},
	"seq.remove": func(a ...*term.Term) *term.Term {
		s, i := a[0], a[1]
		return term.Ite(inside(s, i), concat.of(take(s, i), drop(s, term.Add(i, one))), s)
	},
	"seq.swap": func(a ...*term.Term) *term.Term {
		s, i, j := a[0], a[1], a[2]
		return term.Ite(term.And(inside(s, i), inside(s, j)), update.of(update.of(s, i, At(s, j)), j, At(s, i)), s)
	},
	"seq.inverse": func(a ...*term.Term) *term.Term {
		return Tabulate(zero, Length(a[0]), func(i *term.Term) *term.Term {
			return Integer.Wrap(indexOf.of(a[0], Integer.Wrap(i)))
		})
	},

	"set.of":        setOf,
	"set.has":       sets.has.of,
	"set.size":      sets.size.of,
	"set.add":       setAdd.of,
	"set.remove":    sets.remove.of,
	"set.union":     sets.union.of,
	"set.minus":     setMinus.of,
	"set.intersect": func(a ...*term.Term) *term.Term { return setMinus.of(a[0], setMinus.of(a...)) },
	"set.equal":     func(a ...*term.Term) *term.Term { return Set.Equal(a[0], a[1]) },
	"set.unequal":   func(a ...*term.Term) *term.Term { return term.Not(Set.Equal(a[0], a[1])) },
	"set.isEmpty":   func(a ...*term.Term) *term.Term { return term.Eq(sets.size.of(a[0]), zero) },
	"set.subset":    func(a ...*term.Term) *term.Term { return subset(a[0], a[1]) },
	"set.superset":  func(a ...*term.Term) *term.Term { return subset(a[1], a[0]) },
	"set.below":     func(a ...*term.Term) *term.Term { return properSubset(a[0], a[1]) },
	"set.above":     func(a ...*term.Term) *term.Term { return properSubset(a[1], a[0]) },

	"map.empty":     func(...*term.Term) *term.Term { return Map.Empty() },
	"map.singleton": func(a ...*term.Term) *term.Term { return mapPut.of(Map.Empty(), a[0], a[1]) },
	"map.has":       maps.has.of,
	"map.size":      maps.size.of,
	"map.get":       mapGet.of,
	"map.put":       mapPut.of,
	"map.remove":    maps.remove.of,
	"map.override":  maps.union.of,
	"map.keys":      mapKeys.of,
	"map.equal":     func(a ...*term.Term) *term.Term { return Map.Equal(a[0], a[1]) },
	"map.unequal":   func(a ...*term.Term) *term.Term { return term.Not(Map.Equal(a[0], a[1])) },
	"map.isEmpty":   func(a ...*term.Term) *term.Term { return term.Eq(maps.size.of(a[0]), zero) },
	"map.isFinite":  func(...*term.Term) *term.Term { return term.True },

	"pow":  folded(power),
	"log":  folded(logarithm),
	"neg":  func(a ...*term.Term) *term.Term { return term.Sub(zero, a[0]) },
	"add":  binary(term.Add),
	"sub":  binary(term.Sub),
	"mul":  binary(term.Mul),
	"jdiv": division("jdiv", term.Div),
	"jmod": division("jmod", term.Rem),
	"div":  division("div", func(a, b *term.Term) *term.Term { return term.Div(term.Sub(a, modulus(a, b)), b) }),
	"mod":  division("mod", modulus),
	"lt":   binary(term.Lt),
	"leq":  binary(term.Le),
	"gt":   func(a ...*term.Term) *term.Term { return term.Lt(a[1], a[0]) },
	"geq":  func(a ...*term.Term) *term.Term { return term.Le(a[1], a[0]) },
	"and":  bitwise(term.OpBitAnd),
	"or":   bitwise(term.OpBitOr),
	"xor":  bitwise(term.OpBitXor),
}

// Append adds an element at the end of a sequence.
func Append(s, element *term.Term) *term.Term { return concat.of(s, singleton.of(element)) }

func take(s, n *term.Term) *term.Term { return sub.of(s, zero, n) }
func drop(s, n *term.Term) *term.Term { return sub.of(s, n, Length(s)) }

func sequenceOf(elements ...*term.Term) *term.Term {
	switch half := len(elements) / 2; len(elements) {
	case 0:
		return Sequence.Empty()
	case 1:
		return singleton.of(elements[0])
	default:
		return concat.of(sequenceOf(elements[:half]...), sequenceOf(elements[half:]...))
	}
}

func setOf(elements ...*term.Term) *term.Term {
	set := Set.Empty()
	for _, x := range elements {
		set = setAdd.of(set, x)
	}
	return set
}

func subset(a, b *term.Term) *term.Term { return term.Eq(sets.size.of(setMinus.of(a, b)), zero) }

func properSubset(a, b *term.Term) *term.Term { return term.And(subset(a, b), term.Not(subset(b, a))) }

func binary(op func(a, b *term.Term) *term.Term) Operation {
	return func(a ...*term.Term) *term.Term { return op(a[0], a[1]) }
}

func bitwise(op term.Op) Operation {
	return func(a ...*term.Term) *term.Term { return term.Bitwise(op, a[0], a[1]) }
}

// folded computes a function of two integers at once if they are literals.
func folded(f *function) Operation {
	return func(a ...*term.Term) *term.Term {
		if a[0].IsConst() && a[1].IsConst() {
			if v := f.decl.Builtin.Compute(a); v != nil {
				return v
			}
		}
		return f.of(a...)
	}
}

// modulus is the remainder that is never negative.
func modulus(a, b *term.Term) *term.Term {
	r := term.Rem(a, b)
	return term.Ite(term.Lt(r, zero), term.Ite(term.Lt(b, zero), term.Sub(r, b), term.Add(r, b)), r)
}

// division is unspecified for a divisor of 0.
func division(name string, op func(a, b *term.Term) *term.Term) Operation {
	byZero := &term.Decl{ID: "builtin " + name, Display: `\dl_` + name, Sort: intSort}
	return func(a ...*term.Term) *term.Term {
		return term.Ite(term.Eq(a[1], zero), term.Apply(byZero, a...), op(a[0], a[1]))
	}
}

// The operations that KeY names for a width, such as inInt and addJlong.
func init() {
	widths := map[string]term.Range{
		"byte": {Bits: 8}, "short": {Bits: 16}, "char": {Bits: 17, NonNegative: true},
		"int": {Bits: 32}, "long": {Bits: 64},
	}
	for width, r := range widths {
		Operations[width+".in"] = func(a ...*term.Term) *term.Term { return r.Contains(a[0]) }
		Operations[width+".wrap"] = func(a ...*term.Term) *term.Term { return term.Wrap(a[0], r) }
		for name, limit := range map[string]*big.Int{".min": r.Min(), ".max": r.Max()} {
			Operations[width+name] = func(...*term.Term) *term.Term { return term.Big(limit) }
		}
		for _, name := range []string{"neg", "add", "sub", "mul", "jdiv", "jmod", "and", "or", "xor"} {
			exact := Operations[name]
			Operations[width+"."+name] = func(a ...*term.Term) *term.Term { return term.Wrap(exact(a...), r) }
		}
	}
}

// Members looks among conjuncts for one that a collection holds a variable. It gives what that collection holds, as a
// sequence, and the other conjuncts. The sequence is nil if there is none.
func Members(k *Kind, variable *term.Term, conjuncts []*term.Term) (sequence *term.Term, rest []*term.Term) {
	for n, c := range conjuncts {
		if k == nil || len(c.Args) != 2 || !term.Same(c.Args[1], k.Wrap(variable)) || c.Args[0].Mentions(variable) {
			continue
		}
		switch rest = slices.Delete(slices.Clone(conjuncts), n, n+1); {
		case contains.made(c):
			return c.Args[0], rest
		case sets.has.made(c):
			return setMembers.of(c.Args[0]), rest
		case maps.has.made(c):
			return setMembers.of(mapKeys.of(c.Args[0])), rest
		}
	}
	return nil, conjuncts
}

// IsFirst says that an element of a sequence does not occur earlier.
func IsFirst(s, i *term.Term) *term.Term { return term.Eq(indexOf.of(s, At(s, i)), i) }
