package inputs

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"loopscope/analysis/internal/types"
	"loopscope/rules/term"
)

type random struct {
	*rand.Rand
	size  int
	plain bool // what may be null is
	// The seed also picks a flavour, since preconditions often ask for one.
	natural, ascending, equalLengths, aliased, oddFloats, repetitive bool
	lastLength                                                       int
	lastElement                                                      map[term.Key]int64
	identities                                                       int64
}

// Random builds inputs whose numbers and lengths are at most size. It may be nil.
func (o *Origins) Random(ctx context.Context, size, seed int) *Inputs {
	if o.wasted > 3*mostObjects || o.performed > mostPerformed { // chance does not lead to such a state
		return nil
	}
	return o.build(ctx, func() chooser { return newRandom(size, seed) })
}

// newSpare chooses small natural numbers, and objects that are aliases of no other chooser's.
func newSpare() chooser {
	r := newRandom(3, 0)
	r.identities, r.equalLengths, r.plain = 1<<50, false, true
	return r
}

func (r *random) maker(_ *term.Term, count int) int {
	if count == 1 {
		return 0
	}
	return r.IntN(count)
}

func newRandom(size, seed int) *random {
	return &random{
		Rand: rand.New(rand.NewPCG(uint64(size), uint64(seed))), size: size, lastLength: -1,
		lastElement: map[term.Key]int64{},
		natural:     seed%3 != 2, ascending: seed%4 == 1, equalLengths: seed%4 != 3, aliased: seed%8 == 6,
		oddFloats: seed%4 == 3, repetitive: seed%6 == 4,
	}
}

func (r *random) scalar(path *term.Term, of *types.Type) *term.Term {
	n := r.Int64N(int64(r.size) + 1)
	if !r.natural && r.IntN(2) == 0 {
		n = -n
	}
	isElement := path.Op == term.OpSelect && path.Args[1].IsConst()
	if isElement && r.repetitive {
		n = r.Int64N(2) * r.Int64N(3)
	}
	if isElement && r.ascending {
		n = r.lastElement[path.Args[0].Key()] + r.Int64N(3)
		r.lastElement[path.Args[0].Key()] = n
	}
	switch of.Kind {
	case types.Boolean:
		return term.Truth(r.IntN(2) == 0)
	case types.Char:
		return term.Number('a' + max(n, -n)%26)
	case types.Float, types.Double, types.Real:
		if r.oddFloats {
			odd := []float64{math.NaN(), math.NaN(), math.Inf(1), math.Inf(-1)}
			return term.Floating(path.Sort.Base, odd[r.IntN(len(odd))])
		}
		return term.Floating(path.Sort.Base, float64(n))
	case types.Byte:
		n = int64(int8(n))
	}
	return term.Number(n)
}

func (r *random) length(path *term.Term) int {
	if r.lastLength < 0 || !r.equalLengths {
		r.lastLength = max(r.IntN(r.size+1), r.IntN(r.size+1))
	}
	if path.Args[1].Op == term.OpSelect && path.Args[1].Args[0].Op == term.OpSelect {
		return min(r.lastLength, 6) // a row of a matrix
	}
	return r.lastLength
}

func (r *random) identity(path *term.Term, nonNull bool, depth int) int64 {
	isLink := path.Op == term.OpSelect && path.Args[0].Op == term.OpSymbol
	switch {
	case !nonNull && (r.plain || depth > 3 || isLink && r.IntN(r.size+1) < depth || r.IntN(6) == 0 && !r.natural):
		return 0
	case !r.aliased || r.identities == 0:
		r.identities += 1 + r.Int64N(3)
	}
	return r.identities
}

func (r *random) class(_ *term.Term, among []*types.Type) *types.Type {
	if len(among) > 1 && !r.natural {
		return among[r.IntN(len(among))]
	}
	return append(slices.Clip(among), nil)[0]
}
