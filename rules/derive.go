package rules

import (
	"math"
	"slices"

	"loopscope/rules/term"
)

// Derive lets a Run compute what a callee has left unknown, as far as true formulas about it allow only one value.
// The other strategies skip it.
type Derive struct {
	fragment
	Facts []*term.Term
	// Anonymous are places whose values are only compared. One that the facts leave open gets a number of its own.
	Anonymous []*term.Term
}

// Anonymous numbers lie below those of all other objects.
var firstAnonymous = term.Number(-1 << 40)

// IsAnonymous says that a reference stands for an object whose identity a Run does not know.
func IsAnonymous(reference *term.Term) *term.Term { return term.Le(reference, firstAnonymous) }

var sharing = &term.Decl{ID: "shared object", Display: "shared"}

// Shared says that two references stand for one object, which a Run cannot tell.
func Shared(a, b *term.Term) *term.Term { return term.Apply(sharing, a, b) }

// asEquation reads "a == b, or they are Shared" as the equation: either reference will do.
func asEquation(fact *term.Term) *term.Term {
	if fact.Op != term.OpOr {
		return fact
	}
	equation := asEquation(fact.Args[0])
	if !isEquation(equation) {
		return fact
	}
	isShared := func(t *term.Term) bool { return t.Decl == sharing && term.Same(equation, equation.With(t.Args)) }
	isOtherWay := func(way *term.Term) bool { return !slices.ContainsFunc(term.Conjuncts(way), isShared) }
	if slices.ContainsFunc(fact.Args[1:], isOtherWay) {
		return fact
	}
	return equation
}

// derivation fills in the unknown places of one state. Once its fuel is spent, they stay unknown.
type derivation struct {
	*executor
	state    *state
	progress bool
}

func (e *executor) derive(statement *Derive, s *state) {
	if e.Strategy != Run {
		return
	}
	d := &derivation{executor: e, state: s}
	open := d.exhaust(term.Conjuncts(term.And(statement.Facts...)))
	for _, place := range statement.Anonymous {
		if !d.known(place).IsConst() && d.derivingFuel > 0 && d.set(place, term.Sub(firstAnonymous, d.next())) {
			open = d.exhaust(open)
		}
	}
}

// exhaust returns the facts from which more may yet be learnt.
func (d *derivation) exhaust(facts []*term.Term) []*term.Term {
	for d.progress = true; d.progress && d.derivingFuel > 0; {
		d.progress = false
		facts = slices.DeleteFunc(facts, d.learn)
	}
	return facts
}

func (d *derivation) known(t *term.Term) *term.Term {
	return term.Evaluate(t, d.lookup(d.state), &d.derivingFuel)
}

// next uses up a reference.
func (d *derivation) next() *term.Term {
	next := d.state.get(d.method.Alloc)
	d.state.set(d.method.Alloc, term.Add(next, term.Number(1)))
	return next
}

// learn reports whether a fact has no more to tell.
func (d *derivation) learn(fact *term.Term) bool {
	fact = asEquation(fact)
	switch args := fact.Args; fact.Op {
	case term.OpAnd:
		return len(slices.DeleteFunc(slices.Clone(args), d.learn)) == 0
	case term.OpImplies:
		if premise := d.known(args[0]); premise.IsConst() {
			return premise.IsFalse() || d.learn(args[1])
		}
		return false
	case term.OpIte:
		if condition := d.known(args[0]); condition.IsConst() {
			return d.learn(term.Ite(condition, args[1], args[2]))
		}
		return false
	case term.OpEq:
		return d.equate(args[0], args[1])
	case term.OpLe:
		return d.create(args[0], args[1])
	case term.OpOr:
		return d.learnEither(args)
	case term.OpForall:
		return d.learnEach(args[0], args[1])
	case term.OpNot:
		return !isPlace(args[0]) || d.equate(args[0], term.False)
	}
	return !isPlace(fact) || d.equate(fact, term.True)
}

// learnEither learns the one way that is not false.
func (d *derivation) learnEither(ways []*term.Term) bool {
	if isFreshPart(ways) {
		return d.learn(ways[0])
	}
	open := slices.DeleteFunc(slices.Clone(ways), func(way *term.Term) bool { return d.known(way).IsFalse() })
	return len(open) != 1 || d.learn(open[0])
}

func isPlace(t *term.Term) bool {
	return t.Op == term.OpVar || t.Op == term.OpSelect && isPlace(t.Args[0])
}

func (d *derivation) equate(a, b *term.Term) bool {
	isFormula := a.Sort == term.True.Sort
	if a.Sort.Depth > 0 || !isPlace(a) && !isPlace(b) && !isFormula {
		return true
	}
	switch left, right := d.known(a), d.known(b); {
	case left.IsConst() && right.IsConst():
		return true
	case right.IsTrue() && !isPlace(a):
		return d.learn(a)
	case right.IsConst():
		return d.set(a, right)
	case left.IsConst():
		return d.set(b, left)
	}
	return false
}

// create gives a place a new object, if the limit below it is the first reference that was free in an earlier state.
func (d *derivation) create(limit, place *term.Term) bool {
	isFresh := limit.Op == term.OpAt && limit.Args[0].Decl == d.method.Alloc.Decl && isPlace(place)
	return !isFresh || d.known(place).IsConst() || d.set(place, d.next())
}

// isFreshPart recognises \fresh(part) in a constructor's contract, which allows for the object under construction too.
func isFreshPart(ways []*term.Term) bool {
	if len(ways) != 2 || ways[0].Op != term.OpLe || !isEquation(ways[1]) {
		return false
	}
	part := ways[0].Args[1]
	return part.Op == term.OpSelect && term.Same(ways[1], term.Eq(part, part.Args[1]))
}

// set fails unless it is known which place is meant.
func (d *derivation) set(place, value *term.Term) bool {
	switch place.Op {
	case term.OpVar:
		d.state.set(place, value)
		d.progress = true
		return true
	case term.OpSelect:
		whole, index := d.known(place.Args[0]), d.known(place.Args[1])
		return index.IsConst() && d.derivingFuel >= 0 && d.set(place.Args[0], term.Store(whole, index, value))
	}
	return false
}

// learnEach learns from a universal formula.
func (d *derivation) learnEach(k, body *term.Term) bool {
	var lower, upper []*term.Term
	if body.Op == term.OpImplies {
		lower, upper, _ = term.Limits(k, body.Args[0])
	}
	if len(lower) == 0 || len(upper) == 0 {
		return d.learnTables(k, body)
	}
	if !term.Any(body.Args[1], isEquation) {
		return true
	}
	from, below := int64(math.MinInt64), int64(math.MaxInt64)
	for i, limit := range slices.Concat(lower, upper) {
		switch n, isKnown := d.known(limit).Int64(); {
		case !isKnown:
			return false
		case i < len(lower):
			from = max(from, n)
		default:
			below = min(below, n)
		}
	}
	if below/2-from/2 > int64(d.derivingFuel/8) {
		return true
	}
	isLearnt := true
	for i := from; i < below && d.derivingFuel > 0; i++ {
		isLearnt = d.learn(term.Instantiate(body, k, term.Number(i))) && isLearnt
	}
	return isLearnt
}

func isEquation(t *term.Term) bool { return t.Op == term.OpEq }

// learnTables learns from a formula about all integers that treats only a few apart, as in
// has[k] == (k == key || \old(has[k])).
func (d *derivation) learnTables(k, body *term.Term) bool {
	var apart []*term.Term
	elsewhere := term.Rewrite(body, func(t *term.Term) *term.Term {
		if !t.Mentions(k) {
			if t.Sort.Depth == 0 && len(t.Free()) == 0 {
				if value := d.known(t); value.IsConst() {
					return value
				}
			}
			return t
		}
		i := slices.IndexFunc(t.Args, func(arg *term.Term) bool { return term.Same(arg, k) })
		if isEquation(t) && i >= 0 {
			apart = append(apart, d.known(t.Args[1-i]))
			return term.False
		}
		return nil
	})
	if slices.ContainsFunc(apart, func(index *term.Term) bool { return !index.IsConst() }) {
		return false
	}
	isLearnt := true
	for _, fact := range term.Conjuncts(elsewhere) {
		table, content := d.tableDefinedBy(k, asEquation(fact))
		if table == nil {
			isLearnt = isLearnt && fact.IsTrue()
			continue
		}
		for _, index := range apart {
			content = term.Store(content, index, term.Select(d.known(table), index))
		}
		progress := d.progress // to set it again is none
		isLearnt, d.progress = d.set(table, content) && isLearnt, progress
	}
	for _, index := range apart {
		d.learn(term.Instantiate(body, k, index))
	}
	return isLearnt
}

// tableDefinedBy reads a fact as table[k] == content[k]. Both are nil if it is not of that form.
func (d *derivation) tableDefinedBy(k, fact *term.Term) (table, content *term.Term) {
	isEntry := func(t *term.Term) bool {
		return t.Op == term.OpSelect && term.Same(t.Args[1], k) && len(t.Args[0].Free()) == 0
	}
	entry, value := fact, term.True
	switch fact.Op {
	case term.OpNot:
		entry, value = fact.Args[0], term.False
	case term.OpEq:
		entry, value = fact.Args[0], fact.Args[1]
	}
	switch {
	case !isEntry(entry) || !isPlace(entry):
	case value.IsConst():
		return entry.Args[0], term.Fill(value)
	case isEntry(value):
		return entry.Args[0], d.known(value.Args[0])
	}
	return nil, nil
}
