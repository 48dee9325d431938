package values

import (
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"loopscope/rules/term"
)

// operands has a letter for each operand of the functions with laws: a seQuence, a Set, a Map, an Element, an Integer.
var operands = map[*function]string{
	length: "q", singleton: "e", concat: "qq", sub: "qii", reverse: "q", update: "qie", contains: "qe", indexOf: "qe",
	sameSequence: "qq", bag: "q", countBefore: "qie", permutation: "qq", ofIndices: "q", mapOfSequence: "q",
	sets.has: "se", sets.size: "s", sets.same: "ss", sets.remove: "se", sets.union: "ss", setAdd: "se", setMinus: "ss",
	maps.has: "me", maps.size: "m", maps.same: "mm", maps.remove: "me", maps.union: "mm", mapPut: "mee", mapKeys: "m",
	setMembers: "s", keysBelow: "mi", power: "ii", logarithm: "ii",
	Integer.wrap: "i", Reference.wrap: "i", Boolean.wrap: "b", Float.wrap: "f", Double.wrap: "d",
	Real.wrap: "r", Sequence.wrap: "q", Set.wrap: "s", Map.wrap: "m",
	Integer.unwrap: "e", Reference.unwrap: "e", Boolean.unwrap: "e", Float.unwrap: "e", Double.unwrap: "e",
	Real.unwrap: "e", Sequence.unwrap: "e", Set.unwrap: "e", Map.unwrap: "e",
}

type generator struct{ *rand.Rand }

func (g generator) literal(letter byte) *term.Term {
	some := func(each func() *term.Term) (list []*term.Term) {
		for range g.IntN(5) {
			list = append(list, each())
		}
		return list
	}
	element := func() *term.Term { return g.literal('e') }
	switch letter {
	case 'i':
		return number(g.IntN(7) - 1)
	case 'b':
		return term.Truth(g.IntN(2) == 0)
	case 'f':
		return term.Floating(term.Float, g.Float64())
	case 'd':
		return term.Floating(term.Double, g.Float64())
	case 'r':
		return term.Rational(big.NewRat(g.Int64N(5), 2))
	case 'q':
		return SequenceOf(some(element)...)
	case 's':
		return sets.literal(some(element))
	case 'm':
		return maps.literal(some(func() *term.Term { return term.Tuple(entryShape, element(), element()) }))
	}
	if g.IntN(4) > 0 {
		return Integer.Literal(number(g.IntN(3)))
	}
	n := g.IntN(len(kinds))
	return kinds[n].Literal(g.literal("ibfdiqsmr"[n]))
}

// holds tries a law on values of its variables, and counts how often it could be computed.
func (g generator) holds(t *testing.T, law Law, others byte) (decided int) {
	t.Helper()
	for range 4 {
		instance := law.Holds
		for _, v := range law.Holds.Free() {
			letter := byte('i')
			if term.Same(v, anyElement) {
				letter = others
			}
			instance = term.Instantiate(instance, v, g.literal(letter))
		}
		for _, conjunct := range term.Conjuncts(instance) {
			steps := 100_000
			if v := term.Evaluate(conjunct, nil, &steps); v.IsFalse() {
				t.Fatalf("%s is false, as an instance of %s", conjunct, law.Holds)
			} else if v.IsTrue() {
				decided++
			}
		}
		if instance.IsTrue() {
			decided++
		}
	}
	return decided
}

func TestLawsHoldOfWhatIsComputed(t *testing.T) {
	for _, f := range functions {
		if f.laws == nil {
			continue
		}
		letters, g, decided := operands[f], generator{rand.New(rand.NewPCG(1, 2))}, map[int]int{}
		if letters == "" {
			t.Fatalf("the operands of %s are not listed", f.decl.ID)
		}
		for range 150 {
			var args []*term.Term
			for _, letter := range []byte(letters) {
				args = append(args, g.literal(letter))
			}
			others := byte('e')
			if f == ofIndices || len(letters) == 1 && f.decl.Builtin.Form == "#" {
				others = letters[0]
			}
			for n, law := range f.laws(f.of(args...), args) {
				decided[n] += g.holds(t, law, others)
			}
		}
		for n, count := range decided {
			if count == 0 {
				t.Errorf("law %d of %s was never computed", n, f.decl.ID)
			}
		}
	}
}

func TestExchangeHoldsOfShuffledSequences(t *testing.T) {
	g, decided := generator{rand.New(rand.NewPCG(3, 4))}, 0
	for range 1000 {
		a := g.literal('q')
		parts, _ := a.Parts(term.SequenceShape)
		parts = slices.Clone(parts)
		g.Shuffle(len(parts), func(i, j int) { parts[i], parts[j] = parts[j], parts[i] })
		if len(parts) > 0 && g.IntN(2) == 0 {
			parts[g.IntN(len(parts))] = g.literal('e')
		}
		for _, law := range exchange(a, SequenceOf(parts...)) {
			decided += g.holds(t, law, 'e')
		}
	}
	if decided < 1000 {
		t.Errorf("only %d instances were computed", decided)
	}
}
