package values

import (
	"slices"

	"loopscope/rules/term"
)

// longestLiteral is the most elements that a computed sequence has.
const longestLiteral = 1 << 16

// SequenceOf is the literal with some literal elements.
func SequenceOf(elements ...*term.Term) *term.Term {
	if len(elements) > longestLiteral {
		return nil
	}
	return term.Tuple(term.SequenceShape, elements...)
}

// onSequence defines a function whose first argument is a sequence, by what it does with the elements and the others.
func onSequence(name, form string, sort term.Sort, compute func(s, rest []*term.Term) *term.Term) *function {
	return define(name, form, sort, func(args []*term.Term) *term.Term {
		if s, ok := args[0].Parts(term.SequenceShape); ok {
			return compute(s, args[1:])
		}
		return nil
	})
}

// position is a literal as an index below a limit.
func position(literal *term.Term, limit int) (int, bool) {
	n, fits := literal.Int64()
	return int(n), fits && 0 <= n && n < int64(limit)
}

func find(list []*term.Term, x *term.Term) int {
	return slices.IndexFunc(list, func(each *term.Term) bool { return term.Same(each, x) })
}

func number(n int) *term.Term { return term.Number(int64(n)) }

func computeEqual(args []*term.Term) *term.Term { return term.Eq(args[0], args[1]) }

var (
	length = onSequence("length", "#.length", intSort, func(s, _ []*term.Term) *term.Term { return number(len(s)) })
	at     = onSequence("at", "#[#]", intSort, func(s, rest []*term.Term) *term.Term {
		if i, ok := position(rest[0], len(s)); ok {
			return s[i]
		}
		return nil
	})
	singleton = define(`\seq_singleton`, "", intSort, func(args []*term.Term) *term.Term { return SequenceOf(args...) })
	concat    = onSequence(`\seq_concat`, "", intSort, func(s, rest []*term.Term) *term.Term {
		if more, ok := rest[0].Parts(term.SequenceShape); ok {
			return SequenceOf(slices.Concat(s, more)...)
		}
		return nil
	})
	sub = onSequence(`\seq_sub`, "", intSort, func(s, rest []*term.Term) *term.Term {
		if term.Le(rest[1], rest[0]).IsTrue() {
			return SequenceOf()
		}
		from, starts := position(rest[0], len(s))
		if below, ends := position(rest[1], len(s)+1); starts && ends {
			return SequenceOf(s[from:below]...)
		}
		return nil
	})
	reverse = onSequence(`\seq_reverse`, "", intSort, func(s, _ []*term.Term) *term.Term {
		s = slices.Clone(s)
		slices.Reverse(s)
		return SequenceOf(s...)
	})
	update = onSequence(`\seq_upd`, "", intSort, func(s, rest []*term.Term) *term.Term {
		if i, ok := position(rest[0], len(s)); ok {
			s = slices.Clone(s)
			s[i] = rest[1]
		}
		return SequenceOf(s...)
	})
	contains = onSequence(`\contains`, "", boolSort, func(s, rest []*term.Term) *term.Term {
		return term.Truth(find(s, rest[0]) >= 0)
	})
	indexOf = onSequence(`\indexOf`, "", intSort, func(s, rest []*term.Term) *term.Term {
		if i := find(s, rest[0]); i >= 0 {
			return number(i)
		}
		return nil
	})
	sameSequence = define("same sequence", "# == #", boolSort, computeEqual)
	// difference is the first index at which two sequences differ, if there is one.
	difference = differenceAfter("difference", 0)
)

// differenceAfter defines the index at which two sequences differ after doing so a number of times, or else -1.
func differenceAfter(name string, earlier int) *function {
	return onSequence(name, "", intSort, func(s, rest []*term.Term) *term.Term {
		other, _ := rest[0].Parts(term.SequenceShape)
		for i, seen := 0, 0; i < min(len(s), len(other)); i++ {
			if term.Same(s[i], other[i]) {
				continue
			}
			if seen++; seen > earlier {
				return number(i)
			}
		}
		return number(-1)
	})
}

// Length is the length of a sequence.
func Length(s *term.Term) *term.Term { return length.of(s) }

// At is an element of a sequence.
func At(s, i *term.Term) *term.Term { return at.of(s, i) }

// IsRead reports whether a term is an element of a sequence. Its arguments are the sequence and the index.
func IsRead(t *term.Term) bool { return at.made(t) }

func inside(s, i *term.Term) *term.Term { return between(zero, i, Length(s)) }

func differAt(a, b, i *term.Term) *term.Term {
	return term.And(inside(a, i), differ(At(a, i), At(b, i)))
}

// copies says that the elements of a sequence in a range are those of a source, at other indices. It is used from
// either side, so that an element which is known in one is known in the other.
func copies(s, from, below, source *term.Term, there, back func(*term.Term) *term.Term) []Law {
	i := anyIndex
	return []Law{
		on(term.Implies(between(from, i, below), term.Eq(At(s, i), At(source, there(i)))), At(s, i)),
		on(term.Implies(between(from, back(i), below), term.Eq(At(s, back(i)), At(source, i))), At(source, i)),
	}
}

// shifted is copies for a source whose indices are greater by an offset.
func shifted(s, from, below, source, offset *term.Term) []Law {
	return copies(s, from, below, source,
		func(i *term.Term) *term.Term { return term.Add(i, offset) },
		func(i *term.Term) *term.Term { return term.Sub(i, offset) })
}

func span(from, below *term.Term) *term.Term {
	return term.Ite(term.Lt(from, below), term.Sub(below, from), zero)
}

func init() {
	length.obeys(func(self *term.Term, args []*term.Term) []Law {
		return []Law{always(term.Le(zero, self), term.Eq(term.Eq(self, zero), term.Eq(args[0], zero)))}
	})
	singleton.obeys(func(self *term.Term, args []*term.Term) []Law {
		return []Law{always(term.Eq(Length(self), one), term.Eq(At(self, zero), args[0])),
			counts(self, indicator(term.Eq(anyElement, args[0])))}
	})
	concat.obeys(func(self *term.Term, args []*term.Term) []Law {
		a, b := args[0], args[1]
		whole := term.Add(Length(a), Length(b))
		return slices.Concat(
			[]Law{always(term.Eq(Length(self), whole),
				term.Implies(term.Eq(a, zero), term.Eq(self, b)), term.Implies(term.Eq(b, zero), term.Eq(self, a))),
				counts(self, term.Add(count(a, anyElement), count(b, anyElement)))},
			shifted(self, zero, Length(a), a, zero), shifted(self, Length(a), whole, b, term.Sub(zero, Length(a))))
	})
	sub.obeys(func(self *term.Term, args []*term.Term) []Law {
		s, from, below := args[0], args[1], args[2]
		isWhole := term.And(term.Eq(from, zero), term.Eq(below, Length(s)))
		return append(shifted(self, zero, term.Sub(below, from), s, from), countsOfPart(self, s, from, below),
			always(term.Eq(Length(self), span(from, below)), term.Implies(isWhole, term.Eq(self, s))))
	})
	reverse.obeys(func(self *term.Term, args []*term.Term) []Law {
		s := args[0]
		mirror := func(i *term.Term) *term.Term { return term.Sub(term.Sub(Length(s), one), i) }
		return append(copies(self, zero, Length(s), s, mirror, mirror),
			always(term.Eq(Length(self), Length(s))), counts(self, count(s, anyElement)))
	})
	update.obeys(func(self *term.Term, args []*term.Term) []Law {
		s, place, v, i, x := args[0], args[1], args[2], anyIndex, anyElement
		change := term.Sub(indicator(term.Eq(x, v)), indicator(term.Eq(x, At(s, place))))
		return []Law{
			always(term.Eq(Length(self), Length(s)),
				term.Ite(inside(s, place), term.Eq(At(self, place), v), term.Eq(self, s))),
			on(term.Implies(term.And(inside(s, i), differ(i, place)), term.Eq(At(self, i), At(s, i))),
				At(self, i), At(s, i)),
			counts(self, term.Add(count(s, x), term.Ite(inside(s, place), change, zero))),
		}
	})
	contains.obeys(func(self *term.Term, args []*term.Term) []Law {
		s, x, i := args[0], args[1], anyIndex
		first := indexOf.of(s, x)
		return []Law{
			always(term.Implies(self, term.And(inside(s, first), term.Eq(At(s, first), x)))),
			on(term.Implies(term.And(inside(s, i), term.Eq(At(s, i), x)), term.And(self, term.Le(first, i))), At(s, i)),
		}
	})
	indexOf.obeys(func(self *term.Term, args []*term.Term) []Law {
		return []Law{always(term.Implies(contains.of(args...), inside(args[0], self)))}
	})
	sameSequence.obeys(func(self *term.Term, args []*term.Term) []Law {
		a, b := args[0], args[1]
		return []Law{always(term.Eq(self, term.Eq(a, b)),
			term.Or(self, differ(Length(a), Length(b)), differAt(a, b, difference.of(a, b))))}
	})
}
