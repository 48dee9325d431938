package term

import (
	"slices"
	"strconv"
)

// Membership is the relation between the code of a set and an object, a kind and a slot.
var Membership = &Decl{ID: "member", Display: "member"}

// IsSetConstructor reports whether a term builds a set of locations from its arguments.
func (t *Term) IsSetConstructor() bool { return t.Op == OpUnion || t.Op == OpSet && t.Sort == intSort }

// Expand gives the meaning of a predicate on sets, down to Membership in those that no constructor has built.
func Expand(predicate *Term) *Term {
	x := expansion{known: map[[4]Key]*Term{}, root: predicate}
	a := predicate.Args
	within := func(small, large *Term) *Term {
		return x.all(small, func(c Cell) *Term { return x.has(large, c) })
	}
	switch predicate.Name {
	case subset:
		return within(a[0], a[1])
	case sameMembers:
		return And(within(a[0], a[1]), within(a[1], a[0]))
	case disjoint:
		first, second := a[0], a[1]
		if !first.IsSetConstructor() {
			first, second = second, first
		}
		return x.all(first, func(c Cell) *Term { return Not(x.has(second, c)) })
	}
	return x.has(a[0], Cell{a[1], a[2], a[3]})
}

type expansion struct {
	known map[[4]Key]*Term
	root  *Term
	count int
	steps int
}

// variable is new among those of this expansion, and of any around it.
func (x *expansion) variable(display string) *Term {
	for {
		x.count++
		v := Bound(&Decl{ID: "cell " + strconv.Itoa(x.count), Display: display, Sort: intSort})
		if !x.root.Mentions(v) {
			return v
		}
	}
}

func (x *expansion) has(set *Term, c Cell) *Term {
	key := [4]Key{set.key, c.Object.key, c.Kind.key, c.Slot.key}
	if x.known[key] == nil {
		x.known[key] = x.hasAnew(set, c)
	}
	return x.known[key]
}

func (x *expansion) hasAnew(set *Term, c Cell) *Term {
	a := set.Args
	switch {
	case set.is(0):
		return False
	case set.Op == OpIte:
		return Ite(a[0], x.has(a[1], c), x.has(a[2], c))
	case set.Op == OpUnion:
		v, body := x.renamed(set)
		return someValue(v, x.has(body, c))
	case set.Op != OpSet:
		return Apply(Membership, set, c.Object, c.Kind, c.Slot)
	}
	switch set.Name {
	case setUnion:
		return Or(x.has(a[0], c), x.has(a[1], c))
	case intersect:
		return And(x.has(a[0], c), x.has(a[1], c))
	case setMinus:
		return And(x.has(a[0], c), Not(x.has(a[1], c)))
	case singleton:
		return And(Eq(c.Object, a[0]), Eq(c.Kind, a[1]), Eq(c.Slot, a[2]))
	case arrayRange:
		return And(Eq(c.Object, a[0]), Eq(c.Kind, a[1]), Le(a[2], c.Slot), Le(c.Slot, a[3]))
	case allFields:
		return And(Eq(c.Object, a[0]), Eq(c.Kind, a[1]), Not(Eq(a[0], Null)))
	case allObjects:
		return And(Eq(c.Kind, Null), Eq(c.Slot, a[0]))
	case olderThan:
		return Lt(c.Object, a[0])
	}
	return True
}

// renamed opens an infinite union with a variable of its own, since a set may be compared with itself.
func (x *expansion) renamed(union *Term) (variable, body *Term) {
	old := union.Args[0]
	d := *x.variable(old.Decl.Display).Decl
	d.Sort = old.Sort
	variable = Bound(&d)
	return variable, Instantiate(union.Args[1], old, variable)
}

// all says that a condition holds of each location in a set. It follows the constructors, so that what is known of
// a location is a term and not an equation, which a solver could not match.
func (x *expansion) all(set *Term, holds func(Cell) *Term) *Term {
	const mostSteps = 200 // a set that is shared within itself would be followed for each use
	a := set.Args
	switch x.steps++; {
	case set.is(0):
		return True
	case x.steps > mostSteps:
	case set.Op == OpIte:
		return And(Implies(a[0], x.all(a[1], holds)), Or(a[0], x.all(a[2], holds)))
	case set.Op == OpUnion:
		v, body := x.renamed(set)
		return Forall(v, x.all(body, holds))
	case set.isSetOp(setUnion):
		return And(x.all(a[0], holds), x.all(a[1], holds))
	case set.isSetOp(intersect):
		return x.all(a[0], func(c Cell) *Term { return Implies(x.has(a[1], c), holds(c)) })
	case set.isSetOp(setMinus):
		return x.all(a[0], func(c Cell) *Term { return Or(x.has(a[1], c), holds(c)) })
	case set.isSetOp(singleton):
		return holds(Cell{a[0], a[1], a[2]})
	case set.isSetOp(arrayRange):
		return x.allSlots(a[2], func(s *Term) *Term {
			return Implies(And(Le(a[2], s), Le(s, a[3])), holds(Cell{a[0], a[1], s}))
		})
	case set.isSetOp(allFields):
		return Or(Eq(a[0], Null), x.allSlots(Null, func(s *Term) *Term { return holds(Cell{a[0], a[1], s}) }))
	}
	c := Cell{x.variable("o"), x.variable("kind"), x.variable("slot")}
	return everyValue(c.Object, everyValue(c.Kind, everyValue(c.Slot, Implies(x.has(set, c), holds(c)))))
}

// allSlots also states one instance, which lets a solver conclude from two disjoint sets that their objects differ.
func (x *expansion) allSlots(sample *Term, holds func(slot *Term) *Term) *Term {
	s := x.variable("slot")
	body := holds(s)
	if plain := byBreakpoints(s, body); plain != nil {
		return plain
	}
	return And(Instantiate(body, s, sample), Forall(s, body))
}

// someValue is Exists, without the quantifier if an equation gives the value.
func someValue(v, body *Term) *Term {
	for _, c := range Conjuncts(body) {
		for i := 0; c.Op == OpEq && i < 2; i++ {
			if Same(c.Args[i], v) && !c.Args[1-i].Mentions(v) {
				return Instantiate(body, v, c.Args[1-i])
			}
		}
	}
	return Exists(v, body)
}

func everyValue(v, body *Term) *Term {
	if plain := byBreakpoints(v, body); plain != nil {
		return plain
	}
	return Forall(v, body)
}

// byBreakpoints is Forall without the quantifier, or nil. If the variable is only compared with terms, the formula
// is constant between those, so it is enough to try the start of each stretch and a value below all.
func byBreakpoints(v, body *Term) *Term {
	const most = 24
	var points []*Term
	lowest, isPlain := map[Key]*Term{}, true
	add := func(point *Term) {
		if !slices.ContainsFunc(points, func(known *Term) bool { return Same(known, point) }) {
			points = append(points, point)
		}
	}
	Walk(func(t *Term) bool {
		if !t.Mentions(v) || t.Sort == boolSort && OpNot <= t.Op && t.Op <= OpIte {
			return t.Mentions(v)
		}
		side := slices.IndexFunc(t.Args, func(arg *Term) bool { return Same(arg, v) })
		if t.Op < OpEq || t.Op > OpLe || side < 0 || t.Args[1-side].Mentions(v) {
			isPlain = false
			return false
		}
		other := t.Args[1-side]
		changesAfter := t.Op == OpLe && side == 0 || t.Op == OpLt && side == 1
		if !changesAfter {
			add(other)
		}
		if changesAfter || t.Op == OpEq {
			add(Add(other, Number(1)))
		}
		lowest[t.key] = Truth(t.Op != OpEq && side == 0)
		return false
	}, body)
	if !isPlain || len(points) > most {
		return nil
	}
	instances := []*Term{Rewrite(body, func(t *Term) *Term { return lowest[t.key] })}
	for _, point := range points {
		instances = append(instances, Instantiate(body, v, point))
	}
	return And(instances...)
}
