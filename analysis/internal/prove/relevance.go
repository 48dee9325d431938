package prove

import (
	"math/big"

	"loopscope/rules"
	"loopscope/rules/term"
)

// A small method of a class with large invariants needs few of its facts. To leave facts out is always sound, and
// the whole query follows if that does not give a proof.

// fewFacts cost less to state than a second query.
const fewFacts = 100

// vocabularies gives each term the set of fields and functions of which it speaks.
type vocabularies struct {
	numbers map[string]int
	known   map[term.Key]*big.Int
}

func (v *vocabularies) of(t *term.Term) *big.Int {
	if words := v.known[t.Key()]; words != nil {
		return words
	}
	words := new(big.Int)
	if d := t.Decl; d != nil && (d.OnHeap() || t.Op == term.OpApply) {
		if _, known := v.numbers[d.Display]; !known {
			v.numbers[d.Display] = len(v.numbers)
		}
		words.SetBit(words, v.numbers[d.Display], 1)
	}
	for _, arg := range t.Args {
		words.Or(words, v.of(arg))
	}
	v.known[t.Key()] = words
	return words
}

// relevantTo accepts the facts that speak only of what some obligations do. It is nil if that would save little.
func relevantTo(obligations []*rules.Obligation) func(*rules.Fact) bool {
	facts := map[*rules.Fact]bool{}
	for _, o := range obligations {
		for f := o.Facts; f != nil && !facts[f]; f = f.Before {
			facts[f] = true
		}
	}
	if len(facts) <= fewFacts {
		return nil
	}
	v, wanted := &vocabularies{map[string]int{}, map[term.Key]*big.Int{}}, new(big.Int)
	for _, o := range obligations {
		wanted.Or(wanted, v.of(o.Goal)).Or(wanted, v.of(o.Reached()))
	}
	kept, foreign := 0, new(big.Int)
	for f := range facts {
		if facts[f] = foreign.AndNot(v.of(f.Formula()), wanted).Sign() == 0; facts[f] {
			kept++
		}
	}
	if kept > len(facts)/2 {
		return nil
	}
	return func(f *rules.Fact) bool { return facts[f] }
}

// bounding accepts the facts that may show a loop to have ended. A quantified one seldom does, so many are left out.
func bounding(p rules.Point) func(*rules.Fact) bool {
	isPlain := func(f *rules.Fact) bool { return !f.Formula().Quantified() }
	quantified := 0
	for f := p.Facts; f != nil; f = f.Before {
		if !isPlain(f) {
			quantified++
		}
	}
	if quantified <= fewFacts {
		return nil
	}
	return isPlain
}
