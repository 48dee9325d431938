package smt

import (
	"fmt"
	"slices"

	"loopscope/rules/term"
)

// fold is one body of a sum or a product, lifted to a function of its bounds and of the scalars in it.
// The solver gets no recursive axiom, only instances: a step at either end, and how two folds relate.
type fold struct {
	op             term.Op
	variable, body *term.Term
	shape          *term.Term // the body with parameters for the args
	args           []*term.Term
	function       *term.Decl      // one for each shape
	ranges         [][2]*term.Term // the closed ones that occur
	open           bool            // it occurs with bounds that a quantifier binds
}

var foldVariable = term.Bound(&term.Decl{ID: "fold variable", Display: "k", Sort: intSort})

func parameter(n int, sort term.Sort) *term.Term {
	return term.Bound(&term.Decl{ID: fmt.Sprint("fold parameter ", n), Display: "p", Sort: sort})
}

func (f *fold) over(from, below *term.Term) *term.Term {
	return term.Apply(f.function, append([]*term.Term{from, below}, f.args...)...)
}

func (f *fold) at(k *term.Term) *term.Term { return term.Instantiate(f.body, f.variable, k) }

func (f *fold) hasBoundArgs() bool {
	return slices.ContainsFunc(f.args, func(arg *term.Term) bool { return len(arg.Free()) > 0 })
}

// id tells folds apart in the names of their witnesses.
func (f *fold) id() term.Key { return f.over(zero, zero).Key() }

func (e *encoder) foldOf(op term.Op, variable, body *term.Term) *fold {
	if !body.Quantified() && !body.Mentions(foldVariable) { // so that the same body in two clauses is one function
		variable, body = foldVariable, term.Instantiate(body, variable, foldVariable)
	}
	for _, f := range e.folds {
		if f.op == op && term.Same(f.variable, variable) && term.Same(f.body, body) {
			return f
		}
	}
	f := &fold{op: op, variable: variable, body: body}
	f.shape = term.Rewrite(body, func(t *term.Term) *term.Term {
		switch {
		case t.Mentions(variable) || slices.ContainsFunc(t.Free(), func(inner *term.Term) bool { return !body.Mentions(inner) }):
			return nil
		case t.IsConst() || t.Sort.Depth > 0 && len(t.Free()) == 0:
			return t
		case t.Sort.Depth > 0:
			return nil
		}
		n := slices.IndexFunc(f.args, func(arg *term.Term) bool { return term.Same(arg, t) })
		if n < 0 {
			n, f.args = len(f.args), append(f.args, t)
		}
		return parameter(n, t.Sort)
	})
	f.function = &term.Decl{ID: fmt.Sprint("fold", op, variable.Key(), f.shape.Key(), sortsOf(f.args)), Display: "fold", Sort: intSort}
	e.folds = append(e.folds, f)
	return f
}

func sortsOf(terms []*term.Term) (sorts []term.Sort) {
	for _, t := range terms {
		sorts = append(sorts, t.Sort)
	}
	return sorts
}

// specialize adds each fold under a quantifier with the arguments of the closed ones, so that they can be related.
func (e *encoder) specialize() {
	known := slices.Clone(e.folds)
	for _, general := range known {
		for _, closed := range known {
			if !general.hasBoundArgs() || closed.hasBoundArgs() || !slices.Equal(sortsOf(general.args), sortsOf(closed.args)) {
				continue
			}
			special := &fold{op: general.op, variable: general.variable, body: general.shape, args: closed.args, function: general.function}
			for n, arg := range closed.args {
				special.body = term.Instantiate(special.body, parameter(n, arg.Sort), arg)
			}
			if !slices.ContainsFunc(e.folds, func(f *fold) bool { return f.id() == special.id() }) {
				e.folds = append(e.folds, special)
			}
		}
	}
}

func (e *encoder) lift(t *term.Term) *term.Term {
	e.Weak = true
	if t.Op == term.OpMax || t.Op == term.OpMin {
		return e.extremum(t)
	}
	f, from, below := e.foldOf(t.Op, t.Args[0], t.Args[3]), t.Args[1], t.Args[2]
	whole := f.over(from, below)
	if !e.once(whole) {
		return whole
	}
	if len(whole.Free()) > 0 {
		f.open = true
		e.lemmaFor(whole, e.basics(f, from, below))
		return whole
	}
	last, second := term.Sub(below, one), term.Add(from, one)
	f.ranges = append(f.ranges, [2]*term.Term{from, below}, [2]*term.Term{from, last}, [2]*term.Term{second, below})
	for _, r := range [][2]*term.Term{{from, below}, {from, last}, {second, below}, {from, term.Add(below, one)}, {term.Sub(from, one), below}} {
		e.lemma(e.basics(f, r[0], r[1]))
		e.lemma(term.Implies(term.Lt(r[0], r[1]), term.And(
			term.Eq(f.over(r[0], r[1]), term.Combine(f.op, f.over(r[0], term.Sub(r[1], one)), f.at(term.Sub(r[1], one)))),
			term.Eq(f.over(r[0], r[1]), term.Combine(f.op, f.at(r[0]), f.over(term.Add(r[0], one), r[1]))))))
	}
	e.signLemmas(f, from, below)
	return whole
}

// basics is the empty fold, and the bounds of a count.
func (e *encoder) basics(f *fold, from, below *term.Term) *term.Term {
	whole := f.over(from, below)
	holds := term.Implies(term.Le(below, from), term.Eq(whole, term.Neutral(f.op)))
	if r := f.body.Range; f.op == term.OpSum && r.Bits > 0 && r.Bits <= 64 {
		size := term.Sub(below, from)
		within := term.And(term.Le(term.Mul(term.Big(r.Min()), size), whole), term.Le(whole, term.Mul(term.Big(r.Max()), size)))
		holds = term.And(holds, term.Implies(term.Le(from, below), within))
	}
	return holds
}

// somewhere is a witness in a range, for a lemma of the form "unless some k is an exception".
func (e *encoder) somewhere(from, below *term.Term, id ...any) (k, within *term.Term) {
	free := term.And(term.Le(from, below)).Free()
	k = term.Apply(&term.Decl{ID: fmt.Sprint(append(id, from.Key(), below.Key())...), Display: "k", Sort: intSort}, free...)
	return k, term.And(term.Le(from, k), term.Lt(k, below))
}

// signLemmas: a sum of non-negative terms is non-negative, one of zeros is zero, and a product of positive terms is positive.
func (e *encoder) signLemmas(f *fold, from, below *term.Term) {
	floor := term.Neutral(f.op)
	k, within := e.somewhere(from, below, "below floor", f.id())
	e.lemma(term.Or(term.Le(floor, f.over(from, below)), term.And(within, term.Lt(f.at(k), floor))))
	k, within = e.somewhere(from, below, "not neutral", f.id())
	e.lemma(term.Or(term.Eq(floor, f.over(from, below)), term.And(within, term.Not(term.Eq(f.at(k), floor)))))
}

const mostFoldLemmas = 160

// relateFolds states that adjacent ranges combine, that bodies which agree on a range have the
// same fold there, and that sums which differ only where an array was written differ by that much.
func (e *encoder) relateFolds() {
	budget := mostFoldLemmas
	e.specialize()
	folds := slices.Clone(e.folds)
	for i, f := range folds {
		if f.hasBoundArgs() {
			continue
		}
		e.splitLemmas(f, &budget)
		for _, g := range folds[:i] {
			if g.op != f.op || g.hasBoundArgs() {
				continue
			}
			ranges := slices.Concat(f.ranges, g.ranges)
			if f.open || g.open {
				ranges = append(ranges, anyIndex)
			}
			for n, r := range ranges {
				if budget--; budget > 0 {
					e.agreement(f, g, r[0], r[1], n%3 == 0)
				}
			}
		}
	}
	e.drain()
}

func (e *encoder) splitLemmas(f *fold, budget *int) {
	for i := 0; i < len(f.ranges); i += 3 {
		for j := 0; j < len(f.ranges); j += 3 {
			whole, part := f.ranges[i], f.ranges[j]
			from, middle, below := whole[0], part[1], whole[1]
			if term.Same(whole[1], part[1]) {
				middle = part[0]
			} else if !term.Same(whole[0], part[0]) {
				continue
			}
			if *budget--; i == j || *budget <= 0 {
				continue
			}
			for _, m := range []*term.Term{middle, term.Add(middle, one)} {
				ordered := term.And(term.Le(from, m), term.Le(m, below))
				e.lemma(term.Implies(ordered, term.Eq(f.over(from, below), term.Combine(f.op, f.over(from, m), f.over(m, below)))))
				e.lemma(e.basics(f, m, below))
				e.signLemmas(f, m, below)
			}
		}
	}
}

func (e *encoder) agreement(f, g *fold, from, below *term.Term, writes bool) {
	a, b := f.over(from, below), g.over(from, below)
	k, within := e.somewhere(from, below, "differs", f.id(), g.id())
	differs := func(k *term.Term) *term.Term { return term.Not(term.Eq(f.at(k), g.at(k))) }
	same := term.Or(term.Eq(a, b), term.And(within, differs(k)))
	if len(a.Free()) > 0 {
		text := e.quantified("forall", a.Free(), same, [][]*term.Term{{a}, {b}})
		e.out.WriteString("(assert " + text + ")\n")
		return
	}
	if e.lemma(same); !writes || f.op != term.OpSum {
		return
	}
	const mostPlaces = 4
	var places []*term.Term
	term.Walk(func(t *term.Term) bool {
		if t.Op == term.OpStore && t.Sort.Depth == 1 && len(t.Args[1].Free()) == 0 && len(places) < mostPlaces && !containsSame(places, t.Args[1]) {
			places = append(places, t.Args[1])
		}
		return t.Sort.Depth > 0 || len(t.Free()) > 0
	}, f.body, g.body)
	if len(places) == 0 {
		return
	}
	gap := zero
	k, within = e.somewhere(from, below, "differs elsewhere", f.id(), g.id())
	for i, place := range places {
		counts := term.And(term.Le(from, place), term.Lt(place, below))
		for _, earlier := range places[:i] {
			counts = term.And(counts, term.Not(term.Eq(place, earlier)))
		}
		gap = term.Add(gap, term.Ite(counts, term.Sub(f.at(place), g.at(place)), zero))
		within = term.And(within, term.Not(term.Eq(k, place)))
	}
	e.lemma(term.Or(term.Eq(term.Sub(a, b), gap), term.And(within, differs(k))))
}

// extremum is a function that bounds the body over the range, and is reached at a witness unless the range is empty.
func (e *encoder) extremum(t *term.Term) *term.Term {
	k, selected, body, empty := t.Args[0], t.Args[1], t.Args[2], t.Args[3]
	function := func(name string) *term.Term {
		return term.Apply(&term.Decl{ID: fmt.Sprint(name, t.Key()), Display: name, Sort: intSort}, t.Free()...)
	}
	result, witness := function("extreme"), function("where")
	bounded := term.Le(body, result)
	if t.Op == term.OpMin {
		bounded = term.Le(result, body)
	}
	inhabited := term.Instantiate(selected, k, witness)
	e.lemmaFor(result, term.And(
		term.Eq(result, term.Ite(inhabited, term.Instantiate(body, k, witness), empty)),
		term.Forall(k, term.Implies(selected, term.And(inhabited, bounded)))))
	if len(t.Free()) == 0 {
		e.witnesses, e.Eager = append(e.witnesses, witness), true
	}
	return result
}
