package values

import (
	"slices"

	"loopscope/rules/term"
)

// keyed is what sets and maps have in common. A literal's parts are its entries, in the order of their keys' codes.
type keyed struct {
	shape             term.Shape
	key               func(entry *term.Term) *term.Term
	has, size, same   *function
	remove, union     *function // where both have a key, a union has the second's entry
	witness, distinct *function // a key of one that is not empty; a key at which two differ
}

var entryShape = term.Shape{Name: "entry", Form: "#: #"}

func entryPart(entry *term.Term, n int) *term.Term {
	parts, _ := entry.Parts(entryShape)
	return parts[n]
}

var (
	sets = newKeyed(term.Shape{Name: "set", Form: `\set.of(#)`},
		[4]string{"#.contains(#)", "#.size()", "#.remove(#)", "#.union(#)"},
		func(entry *term.Term) *term.Term { return entry })
	maps = newKeyed(term.Shape{Name: "map", Form: "{#}"},
		[4]string{`\in_domain(#)`, `\map_size(#)`, `\map_remove(#)`, `\map_override(#)`},
		func(entry *term.Term) *term.Term { return entryPart(entry, 0) })
)

func (k *keyed) index(entries []*term.Term, key *term.Term) int {
	return slices.IndexFunc(entries, func(entry *term.Term) bool { return term.Same(k.key(entry), key) })
}

// literal keeps the first entry for each key.
func (k *keyed) literal(entries ...[]*term.Term) *term.Term {
	all := slices.Concat(entries...)
	slices.SortStableFunc(all, func(a, b *term.Term) int { return byCode(k.key(a), k.key(b)) })
	return term.Tuple(k.shape, slices.CompactFunc(all, func(a, b *term.Term) bool {
		return term.Same(k.key(a), k.key(b))
	})...)
}

func (k *keyed) define(name, form string, sort term.Sort, compute func(own, rest []*term.Term) *term.Term) *function {
	return define(k.shape.Name+" "+name, form, sort, func(args []*term.Term) *term.Term {
		if entries, ok := args[0].Parts(k.shape); ok {
			return compute(entries, args[1:])
		}
		return nil
	})
}

// combine defines a function of two.
func (k *keyed) combine(name, form string, sort term.Sort, compute func(a, b []*term.Term) *term.Term) *function {
	return k.define(name, form, sort, func(own, rest []*term.Term) *term.Term {
		if other, ok := rest[0].Parts(k.shape); ok {
			return compute(own, other)
		}
		return nil
	})
}

func without(list []*term.Term, drop func(*term.Term) bool) []*term.Term {
	return slices.DeleteFunc(slices.Clone(list), drop)
}

func newKeyed(shape term.Shape, forms [4]string, key func(*term.Term) *term.Term) *keyed {
	k := &keyed{shape: shape, key: key}
	k.has = k.define("has", forms[0], boolSort, func(own, rest []*term.Term) *term.Term {
		return term.Truth(k.index(own, rest[0]) >= 0)
	})
	k.size = k.define("size", forms[1], intSort, func(own, _ []*term.Term) *term.Term { return number(len(own)) })
	k.remove = k.define("remove", forms[2], intSort, func(own, rest []*term.Term) *term.Term {
		return k.literal(without(own, func(entry *term.Term) bool { return term.Same(key(entry), rest[0]) }))
	})
	k.union = k.combine("union", forms[3], intSort, func(a, b []*term.Term) *term.Term { return k.literal(b, a) })
	k.same = define("same "+shape.Name, "# == #", boolSort, computeEqual)
	k.witness = k.define("witness", "", intSort, func(own, _ []*term.Term) *term.Term {
		if len(own) == 0 {
			return nil
		}
		return key(own[0])
	})
	k.distinct = k.combine("distinct", "", intSort, func(a, b []*term.Term) *term.Term {
		for _, entry := range slices.Concat(a, b) {
			if find(a, entry) < 0 || find(b, entry) < 0 {
				return key(entry)
			}
		}
		return nil
	})
	return k
}

var (
	setAdd = sets.define("add", "#.add(#)", intSort, func(own, rest []*term.Term) *term.Term {
		return sets.literal(own, rest)
	})
	setMinus = sets.combine("minus", "#.subtract(#)", intSort, func(a, b []*term.Term) *term.Term {
		return sets.literal(without(a, func(x *term.Term) bool { return find(b, x) >= 0 }))
	})
	// setMembers lists each member once, in some order.
	setMembers = sets.define("members", "", intSort, func(own, _ []*term.Term) *term.Term { return SequenceOf(own...) })
	mapGet     = maps.define("get", `\map_get(#)`, intSort, func(own, rest []*term.Term) *term.Term {
		if i := maps.index(own, rest[0]); i >= 0 {
			return entryPart(own[i], 1)
		}
		return nil
	})
	mapPut = maps.define("put", `\map_update(#)`, intSort, func(own, rest []*term.Term) *term.Term {
		return maps.literal([]*term.Term{term.Tuple(entryShape, rest...)}, own)
	})
	mapKeys = maps.define("keys", "#.keys()", intSort, func(own, _ []*term.Term) *term.Term {
		var keys []*term.Term
		for _, entry := range own {
			keys = append(keys, maps.key(entry))
		}
		return sets.literal(keys)
	})
	keysBelow = maps.define("below", `\domain_implies_created(#)`, boolSort, func(own, rest []*term.Term) *term.Term {
		return term.Truth(firstKeyFrom(own, rest) == nil)
	})
	keyBeyond     = maps.define("beyond", "", intSort, firstKeyFrom)
	mapOfSequence = onSequence(`\seq_2_map`, "", intSort, func(s, _ []*term.Term) *term.Term {
		var entries []*term.Term
		for i, index := range firstIndices(len(s)) {
			entries = append(entries, term.Tuple(entryShape, index, s[i]))
		}
		return maps.literal(entries)
	})
)

// firstKeyFrom is a key among entries that is a reference at or above a limit, or nil.
func firstKeyFrom(entries, limit []*term.Term) *term.Term {
	for _, entry := range entries {
		if object := Reference.content(maps.key(entry)); object != nil && term.Le(limit[0], object).IsTrue() {
			return maps.key(entry)
		}
	}
	return nil
}

// members says which keys a collection has, when that is asked of it or of its sources.
func (k *keyed) members(self, holds *term.Term, sources ...*term.Term) Law {
	triggers := []*term.Term{k.has.of(self, anyElement)}
	for _, source := range sources {
		triggers = append(triggers, k.has.of(source, anyElement))
	}
	return on(term.Eq(triggers[0], holds), triggers...)
}

// gives says what a map has for the keys that it has.
func gives(self, value *term.Term, sources ...*term.Term) Law {
	triggers := []*term.Term{mapGet.of(self, anyElement)}
	for _, source := range sources {
		triggers = append(triggers, mapGet.of(source, anyElement))
	}
	return on(term.Implies(maps.has.of(self, anyElement), term.Eq(triggers[0], value)), triggers...)
}

// added describes the keys of a collection that is another with one key more.
func (k *keyed) added(self, old, key *term.Term) []Law {
	grown := term.Add(k.size.of(old), indicator(term.Not(k.has.of(old, key))))
	return []Law{
		always(k.has.of(self, key), term.Eq(k.size.of(self), grown)),
		k.members(self, term.Or(term.Eq(anyElement, key), k.has.of(old, anyElement)), old),
	}
}

func (k *keyed) describe() {
	x, isMap := anyElement, k == maps
	k.has.obeys(func(self *term.Term, args []*term.Term) []Law {
		return []Law{always(term.Implies(self, differ(args[0], zero)))}
	})
	k.size.obeys(func(self *term.Term, args []*term.Term) []Law {
		c := args[0]
		some := k.witness.of(c)
		return []Law{
			always(term.Le(zero, self), term.Eq(term.Eq(self, zero), term.Eq(c, zero)),
				term.Or(term.Eq(c, zero), k.has.of(c, some))),
			on(term.Implies(term.And(k.has.of(c, x), differ(x, some)), term.Lt(one, self)), k.has.of(c, x)),
		}
	})
	k.same.obeys(func(self *term.Term, args []*term.Term) []Law {
		a, b := args[0], args[1]
		key := k.distinct.of(a, b)
		apart := differ(k.has.of(a, key), k.has.of(b, key))
		if isMap {
			apart = term.Or(apart, term.And(k.has.of(a, key), differ(mapGet.of(a, key), mapGet.of(b, key))))
		}
		return []Law{always(term.Eq(self, term.Eq(a, b)), term.Or(self, apart))}
	})
	k.remove.obeys(func(self *term.Term, args []*term.Term) []Law {
		old, key := args[0], args[1]
		laws := []Law{
			always(term.Eq(k.size.of(self), term.Sub(k.size.of(old), indicator(k.has.of(old, key))))),
			k.members(self, term.And(differ(x, key), k.has.of(old, x)), old),
		}
		if isMap {
			laws = append(laws, gives(self, mapGet.of(old, x), old))
		}
		return laws
	})
	k.union.obeys(func(self *term.Term, args []*term.Term) []Law {
		a, b, size := args[0], args[1], k.size.of
		laws := []Law{k.members(self, term.Or(k.has.of(a, x), k.has.of(b, x)), a, b)}
		if !isMap {
			return append(laws, always(term.Eq(size(self), term.Add(size(b), size(setMinus.of(a, b))))))
		}
		return append(laws, gives(self, term.Ite(k.has.of(b, x), mapGet.of(b, x), mapGet.of(a, x)), a, b),
			always(term.Le(size(a), size(self)), term.Le(size(b), size(self)),
				term.Le(size(self), term.Add(size(a), size(b)))))
	})
}

func init() {
	x := anyElement
	sets.describe()
	maps.describe()
	setAdd.obeys(func(self *term.Term, args []*term.Term) []Law { return sets.added(self, args[0], args[1]) })
	setMinus.obeys(func(self *term.Term, args []*term.Term) []Law {
		a, b, size := args[0], args[1], sets.size.of
		common := sets.distinct.of(self, a)
		return []Law{
			sets.members(self, term.And(sets.has.of(a, x), term.Not(sets.has.of(b, x))), a),
			always(term.Le(term.Sub(size(a), size(b)), size(self)), term.Or(term.Eq(self, a),
				term.And(term.Lt(size(self), size(a)), sets.has.of(a, common), sets.has.of(b, common)))),
		}
	})
	setMembers.obeys(func(self *term.Term, args []*term.Term) []Law {
		set, i := args[0], anyIndex
		return []Law{
			always(term.Eq(Length(self), sets.size.of(set))),
			on(term.Implies(inside(self, i), term.And(sets.has.of(set, At(self, i)), IsFirst(self, i))), At(self, i)),
			on(term.Implies(sets.has.of(set, x), contains.of(self, x)), sets.has.of(set, x)),
		}
	})
	mapPut.obeys(func(self *term.Term, args []*term.Term) []Law {
		old, key, value := args[0], args[1], args[2]
		return append(maps.added(self, old, key), gives(self, term.Ite(term.Eq(x, key), value, mapGet.of(old, x)), old))
	})
	mapKeys.obeys(func(self *term.Term, args []*term.Term) []Law {
		inKeys, inMap := sets.has.of(self, x), maps.has.of(args[0], x)
		return []Law{
			always(term.Eq(sets.size.of(self), maps.size.of(args[0]))), on(term.Eq(inKeys, inMap), inKeys, inMap),
		}
	})
	keysBelow.obeys(func(self *term.Term, args []*term.Term) []Law {
		m, limit, key := args[0], args[1], keyBeyond.of(args...)
		return []Law{
			always(term.Or(self, term.And(maps.has.of(m, key), term.Not(existing(key, limit))))),
			on(term.Implies(term.And(self, maps.has.of(m, x)), existing(x, limit)), maps.has.of(m, x)),
		}
	})
	mapOfSequence.obeys(func(self *term.Term, args []*term.Term) []Law {
		s, i := args[0], Integer.Unwrap(x)
		return []Law{
			always(term.Eq(maps.size.of(self), Length(s))),
			maps.members(self, term.And(Integer.Has(x), inside(s, i))), gives(self, At(s, i)),
		}
	})
}
