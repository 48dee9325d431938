package values

import (
	"fmt"
	"slices"

	"loopscope/rules/term"
)

// A bag is the code of a multiset. One sequence is a permutation of another if they have the same bag.

var bagShape = term.Shape{Name: "bag", Form: "bag(#)"}

func byCode(a, b *term.Term) int { return a.Value.Cmp(b.Value) }

func bagOf(elements []*term.Term) *term.Term {
	return term.Tuple(bagShape, slices.SortedFunc(slices.Values(elements), byCode)...)
}

func occurrences(list []*term.Term, x *term.Term) (n int) {
	for _, each := range list {
		if term.Same(each, x) {
			n++
		}
	}
	return n
}

func firstIndices(n int) (elements []*term.Term) {
	for i := range n {
		elements = append(elements, Integer.Literal(number(i)))
	}
	return elements
}

var (
	bag          = onSequence("bag", "", intSort, func(s, _ []*term.Term) *term.Term { return bagOf(s) })
	multiplicity = define("multiplicity", "", intSort, func(args []*term.Term) *term.Term {
		elements, _ := args[0].Parts(bagShape)
		return number(occurrences(elements, args[1]))
	})
	bagSize = define("size of bag", "", intSort, func(args []*term.Term) *term.Term {
		elements, _ := args[0].Parts(bagShape)
		return number(len(elements))
	})
	// countBefore is how often an element occurs before an index.
	countBefore = onSequence("count before", "", intSort, func(s, rest []*term.Term) *term.Term {
		if n, ok := position(rest[0], len(s)+1); ok {
			return number(occurrences(s[:n], rest[1]))
		}
		return nil
	})
	permutation = onSequence(`\dl_seqPerm`, "", boolSort, func(s, rest []*term.Term) *term.Term {
		if other, ok := rest[0].Parts(term.SequenceShape); ok {
			return term.Eq(bagOf(s), bagOf(other))
		}
		return nil
	})
	// surplus is an element that two sequences have different numbers of, if there is one.
	surplus = onSequence("surplus", "", intSort, func(s, rest []*term.Term) *term.Term {
		other, _ := rest[0].Parts(term.SequenceShape)
		for _, x := range slices.Concat(s, other) {
			if occurrences(s, x) != occurrences(other, x) {
				return x
			}
		}
		return nil
	})
	ofIndices = onSequence(`\dl_seqNPerm`, "", boolSort, func(s, _ []*term.Term) *term.Term {
		return term.Eq(bagOf(s), bagOf(firstIndices(len(s))))
	})
	// lacking is an index of a sequence that is not one of its elements, if there is one.
	lacking = onSequence("lacking", "", intSort, func(s, _ []*term.Term) *term.Term {
		return number(slices.IndexFunc(firstIndices(len(s)), func(x *term.Term) bool { return find(s, x) < 0 }))
	})
	// placeOf is indexOf without its laws, which would meet each element with each index.
	placeOf          = define("place", "", intSort, indexOf.decl.Builtin.Compute)
	secondDifference = differenceAfter("second difference", 1)
	thirdDifference  = differenceAfter("third difference", 2)
)

func count(s, x *term.Term) *term.Term { return multiplicity.of(bag.of(s), x) }

// counts is the law that gives the number of times that anyElement occurs in a sequence.
func counts(s, times *term.Term) Law {
	law := on(term.Eq(count(s, anyElement), times), count(s, anyElement))
	law.counting = true
	return law
}

func countsOfPart(part, s, from, below *term.Term) Law {
	x := anyElement
	law := counts(part, term.Sub(countBefore.of(s, below, x), countBefore.of(s, from, x)))
	law.Holds = term.Implies(term.And(term.Le(zero, from), term.Le(from, below), term.Le(below, Length(s))), law.Holds)
	return law
}

// DeniesPermutation reports whether a formula says that one sequence is no permutation of another.
func DeniesPermutation(f *term.Term) bool {
	if f.Op != term.OpNot {
		return false
	}
	claim := f.Args[0]
	for claim.Op == term.OpImplies {
		claim = claim.Args[1]
	}
	return permutation.made(claim)
}

// shares says that on a condition each element of one sequence has a place in another.
func shares(condition, a, b *term.Term) Law {
	x := At(a, anyIndex)
	there := term.And(inside(b, placeOf.of(b, x)), term.Eq(At(b, placeOf.of(b, x)), x))
	law := on(term.Implies(term.And(condition, inside(a, anyIndex)), there), x)
	law.placing = true
	return law
}

func init() {
	bag.obeys(func(self *term.Term, args []*term.Term) []Law {
		s, times := args[0], count(args[0], anyElement)
		return []Law{
			always(term.Eq(bagSize.of(self), Length(s))),
			on(term.And(term.Le(zero, times), term.Le(times, Length(s))), times),
		}
	})
	countBefore.obeys(func(self *term.Term, args []*term.Term) []Law {
		s, n, x, m := args[0], args[1], args[2], otherIndex
		next := countBefore.of(s, m, x)
		step := term.Eq(next, term.Add(self, indicator(term.Eq(At(s, n), x))))
		return []Law{
			always(term.Implies(term.Eq(n, zero), term.Eq(self, zero)),
				term.Implies(term.Eq(n, one), term.Implies(inside(s, zero),
					term.Eq(self, indicator(term.Eq(At(s, zero), x))))),
				term.Implies(term.Eq(n, Length(s)), term.Eq(self, count(s, x))),
				term.Implies(term.And(inside(s, n), term.Eq(term.Add(n, one), Length(s))),
					term.Eq(term.Add(self, indicator(term.Eq(At(s, n), x))), count(s, x)))),
			on(term.Implies(term.And(inside(s, n), term.Eq(m, term.Add(n, one))), step), next),
		}
	})
	permutation.obeys(func(self *term.Term, args []*term.Term) []Law {
		a, b := args[0], args[1]
		x := surplus.of(a, b)
		return []Law{
			always(term.Eq(self, term.Eq(bag.of(a), bag.of(b))), term.Or(self, differ(count(a, x), count(b, x)))),
			shares(self, a, b), shares(self, b, a),
		}
	})
	ofIndices.obeys(func(self *term.Term, args []*term.Term) []Law {
		s, i, other := args[0], anyIndex, anyElement
		isIndex := term.And(Integer.Has(At(s, i)), inside(s, Integer.Unwrap(At(s, i))))
		lacks := term.And(inside(s, lacking.of(s)), term.Not(contains.of(s, Integer.Wrap(lacking.of(s)))))
		return []Law{
			always(term.Or(self, lacks)),
			on(term.Implies(term.And(self, inside(s, i)), term.And(isIndex, IsFirst(s, i))), At(s, i)),
			on(term.Implies(term.And(self, inside(s, i)), contains.of(s, Integer.Wrap(i))), Integer.Wrap(i)),
			on(term.Implies(term.Eq(bag.of(s), bag.of(other)), term.Eq(self, ofIndices.of(other))),
				ofIndices.of(other)),
		}
	})
}

// mostRelated is how many sequences are related to each other, in pairs.
const mostRelated = 10

// relateCounts says when two of a query's sequences have the same bag, however they were made.
func (th *Theory) relateCounts() {
	for _, s := range th.bagged {
		if d := th.definitions[s.Key()]; d != nil {
			th.laws = append(th.laws, d.countsOf(s))
		}
	}
	th.bagged = nil
	for ; th.related < min(len(th.compared), mostRelated); th.related++ {
		b := th.compared[th.related]
		for _, a := range th.compared[:th.related] {
			th.laws = append(append(th.laws, exchange(a, b)...), th.overlap(a, b)...)
		}
	}
}

// exchange says that sequences which differ at most by a swap have the same bag.
func exchange(a, b *term.Term) []Law {
	p, q, r, i := difference.of(a, b), secondDifference.of(a, b), thirdDifference.of(a, b), anyIndex
	apart := term.And(term.Eq(Length(a), Length(b)), differ(bag.of(a), bag.of(b)))
	swapped := term.And(term.Eq(At(a, p), At(b, q)), term.Eq(At(a, q), At(b, p)))
	twice := term.And(differAt(a, b, q), term.Lt(p, q))
	return []Law{
		always(term.Implies(apart, term.And(differAt(a, b, p),
			term.Implies(term.And(twice, swapped), term.And(differAt(a, b, r), term.Lt(q, r)))))),
		on(term.Implies(term.And(apart, differAt(a, b, i), differ(i, p)), twice), At(a, i), At(b, i)),
	}
}

// tally is how often a definition's body gives an element below an index, counted from an arbitrary origin.
func (d *definition) tally(below, x *term.Term) *term.Term {
	decl := &term.Decl{ID: "tally of " + d.self.Decl.ID, Display: "tally", Sort: intSort}
	return term.Apply(decl, append([]*term.Term{below, x}, d.self.Args[2:]...)...)
}

func (d *definition) timesIn(from, below *term.Term) *term.Term {
	return term.Sub(d.tally(below, anyElement), d.tally(from, anyElement))
}

func (d *definition) countsOf(s *term.Term) Law {
	law := counts(s, term.Ite(term.Le(d.from(), d.below()), d.timesIn(d.from(), d.below()), zero))
	law.Triggers = append(law.Triggers, []*term.Term{d.tally(d.from(), anyElement)})
	return law
}

// overlap relates two ranges of an array, in two states: between their starts, and between their ends, each state
// either has the same elements as the other or shows a difference. So permuting a part permutes the whole.
func (th *Theory) overlap(a, b *term.Term) (laws []Law) {
	d, e := th.definitions[a.Key()], th.definitions[b.Key()]
	if d == nil || e == nil || !term.Same(d.shape, e.shape) {
		return nil
	}
	for _, ends := range [][2]*term.Term{{d.from(), e.from()}, {d.below(), e.below()}} {
		if term.Same(ends[0], ends[1]) {
			continue
		}
		for _, other := range th.compared[:min(len(th.compared), mostRelated)] {
			if f := th.definitions[other.Key()]; f != nil && term.Same(f.shape, d.shape) {
				laws = append(append(laws, th.agreement(d, f, ends)...), th.agreement(e, f, ends)...)
			}
		}
	}
	return laws
}

func (th *Theory) agreement(d, e *definition, ends [2]*term.Term) []Law {
	pair := []*term.Term{d.tally(zero, zero), e.tally(zero, zero)}
	keys := []string{fmt.Sprint(pair[0].Key()), fmt.Sprint(pair[1].Key())}
	limits := []string{fmt.Sprint(ends[0].Key()), fmt.Sprint(ends[1].Key())}
	slices.Sort(keys)
	slices.Sort(limits)
	k := term.Symbol(&term.Decl{ID: fmt.Sprint("disagreement", keys, limits), Display: "k", Sort: intSort})
	if term.Same(pair[0], pair[1]) || th.seen[k.Key()] {
		return nil
	}
	th.seen[k.Key()] = true
	within := term.Or(between(ends[0], k, ends[1]), between(ends[1], k, ends[0]))
	agrees := term.Eq(d.timesIn(ends[0], ends[1]), e.timesIn(ends[0], ends[1]))
	holds := term.Or(agrees, term.And(within, differ(d.body(k), e.body(k))))
	x := anyElement
	return []Law{on(holds, d.tally(ends[0], x), d.tally(ends[1], x), e.tally(ends[0], x), e.tally(ends[1], x))}
}
