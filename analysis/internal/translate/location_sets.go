package translate

import (
	"slices"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/types"
	"loopscope/rules/term"
)

func locationSet(set *term.Term) value { return value{set, types.Primitive(types.LocSet)} }

// locationsOf is the set that a frame's items name, in the state of the context. It runs inside specify.
func (t *translator) locationsOf(items []*ast.Expr) *term.Term {
	set := term.NoLocations
	for _, e := range items {
		if t.isComputed(e) || e.Unparenthesized().Kind == ast.AllFields {
			set = term.SetUnion(set, t.setOf(e))
		} else if e.Name == `\everything` {
			return term.AllLocations
		} else {
			set = term.SetUnion(set, t.namedSet(e))
		}
	}
	return set
}

// isComputed reports whether an item of a frame stands for a value. A set does, and not for its own location.
func (t *translator) isComputed(e *ast.Expr) bool {
	e = e.Unparenthesized()
	if e.Kind == ast.AllFields {
		owner := t.meaning(e.X)
		return owner.Class == nil && (owner.Type.Upper().Kind == types.Array || t.isKeY())
	}
	return t.meaning(e).Type.Kind == types.LocSet
}

// setOf is the value of a set, or the set of the locations that an expression names.
func (t *translator) setOf(e *ast.Expr) *term.Term {
	if t.spec == nil {
		var set *term.Term
		t.enforce(t.specify(func() { set = t.setOf(e) }))
		return set
	}
	switch e = e.Unparenthesized(); {
	case e.Kind == ast.AllFields && t.meaning(e.X).Class == nil:
		owner, among := t.objects(e.X)
		set := term.Ite(among, t.allFieldsOf(owner), term.NoLocations)
		if !among.IsTrue() {
			return term.UnionOver(owner.Term, set)
		}
		return set
	case e.Kind == ast.AllFields, e.Kind == ast.Slice, t.meaning(e).Type.Kind != types.LocSet:
		return t.ownLocations(e)
	case e.Kind == ast.Field && e.X.Unparenthesized().Kind == ast.Slice:
		owner, among := t.objects(e.X)
		mark := len(t.spec.parts)
		var set value
		t.under(among, func() { set = t.loadField(t.fieldOf(owner, t.meaning(e).Field, e.Span)) })
		t.generalize(mark, owner.Term)
		return term.UnionOver(owner.Term, term.Ite(among, set.Term, term.NoLocations))
	}
	return t.expression(e).Term
}

// ownLocations is the set of what an expression names. A data group is none: subclasses may add to it.
func (t *translator) ownLocations(e *ast.Expr) *term.Term {
	if f := t.meaning(e).Field; f != nil && f.Modifiers.Has("model") {
		t.unsupported(e.Span, "the data group `%s` in a set of locations", f.Decl.Name)
	}
	return t.namedSet(e)
}

func (t *translator) namedSet(e *ast.Expr) *term.Term {
	set := term.NoLocations
	for _, l := range t.locations(e.Unparenthesized()) {
		set = term.SetUnion(set, l.Set())
	}
	return set
}

var kindDecl = &term.Decl{ID: "kind of object", Display: "kind", Sort: term.Null.Sort}

// allFieldsOf has the fields of every class, those that the method never mentions too.
func (t *translator) allFieldsOf(object value) *term.Term {
	switch of := object.Type.Upper(); {
	case of.Kind == types.Array:
		return term.AllFields(object.Term, t.kindOfArray(of))
	case of.IsVague() || types.IsSubtype(types.ArrayOf(intType), of):
		return term.AllFields(object.Term, term.Apply(kindDecl, object.Term))
	}
	return term.AllFields(object.Term, zero)
}

func (t *translator) kindOfArray(of *types.Type) *term.Term {
	return term.CellOf(t.Elements(of.Upper().Elem), nil, nil).Kind
}

// existingPart is what a field keeps of a set: the heap speaks only of the objects that exist.
func (t *translator) existingPart(set *term.Term) *term.Term {
	return term.Intersect(set, term.OlderThan(term.At(t.state.name, t.Alloc)))
}

// onlyExisting says that a field's value, if it is a set, has no location of an object that is yet to be created.
func (t *translator) onlyExisting(v value) *term.Term {
	if v.Type.Kind != types.LocSet {
		return term.True
	}
	return term.Subset(v.Term, term.OlderThan(term.At(t.state.name, t.Alloc)))
}

// resultOnlyExisting states that of a model method's result, unless it is given a set that it might hand back.
func (t *translator) resultOnlyExisting(c *invocation, result value) value {
	given := term.True
	for _, operand := range append([]value{c.receiver}, c.args...) {
		switch {
		case operand.Term == nil, operand.Type.IsNumeric(), operand.Type.Kind == types.Boolean:
		case operand.Type.IsReference():
			given = term.And(given, t.exists(operand.Term))
		default:
			return result
		}
	}
	t.fact(term.Implies(given, t.onlyExisting(result)))
	return result
}

// isFresh says that a set has only locations of objects created since the entry.
func (t *translator) isFresh(set *term.Term) *term.Term {
	if t.function && t.outcome.Term != nil {
		return t.createdByFunction(locationSet(set))
	}
	old := term.OlderThan(term.At(t.entry.name, t.Alloc))
	if t.method != nil && t.method.IsConstructor() { // a caller allocates the object before the call
		old = term.SetMinus(old, term.AllFields(t.this.Term, zero))
	}
	return term.Disjoint(set, old)
}

// setWord translates a word about sets of locations.
func (t *translator) setWord(e *ast.Expr) (v value, isKnown bool) {
	sets := func() (all []*term.Term) {
		for _, arg := range e.Args {
			all = append(all, t.setOf(arg))
		}
		return all
	}
	switch e.Name {
	case `\empty`, `\nothing`, `\set_union`, `\storeref`:
		return locationSet(term.SetUnion(sets()...)), true
	case `\everything`:
		return locationSet(term.AllLocations), true
	case `\locset`, `\singleton`:
		return locationSet(t.listed(e.Args)), true
	case `\intersect`:
		all := sets()
		for _, other := range all[1:] {
			all[0] = term.Intersect(all[0], other)
		}
		return locationSet(all[0]), true
	case `\set_minus`:
		return setOperator("-", t.setOf(e.Args[0]), t.setOf(e.Args[1])), true
	case `\subset`:
		return setOperator("<=", t.setOf(e.Args[0]), t.setOf(e.Args[1])), true
	case `\disjoint`:
		return boolean(pairwiseDisjoint(sets())), true
	case `\all_fields`:
		return locationSet(t.allFieldsOf(t.expression(e.Args[0]))), true
	case `\all_objects`:
		return locationSet(term.AllObjects(term.CellOf(t.Field(t.meaning(e.Args[0]).Field), nil, nil).Slot)), true
	case `\array_range`:
		array, from, to := t.expression(e.Args[0]), t.as(e.Args[1], bigintType), t.as(e.Args[2], bigintType)
		return locationSet(term.ArrayRange(array.Term, t.kindOfArray(array.Type), from.Term, to.Term)), true
	case `\reach`:
		return boolean(t.reaches(e)), true
	case `\reachLocs`:
		return locationSet(t.reachedLocations(e)), true
	case `\new_elems_fresh`:
		now := t.setOf(e.Args[0])
		restore := t.scoped()
		t.enterOld()
		before := t.setOf(e.Args[0])
		restore()
		return boolean(t.isFresh(term.SetMinus(now, before))), true
	}
	return v, false
}

// listed is \locset(…), in which a ghost field that holds a set stands for its own location.
func (t *translator) listed(items []*ast.Expr) *term.Term {
	set := term.NoLocations
	for _, e := range items {
		if f := t.meaning(e.Unparenthesized()).Field; f != nil && !f.Modifiers.Has("model") {
			set = term.SetUnion(set, t.namedSet(e))
		} else {
			set = term.SetUnion(set, t.setOf(e))
		}
	}
	return set
}

func pairwiseDisjoint(sets []*term.Term) *term.Term {
	var pairs []*term.Term
	for i, set := range sets {
		for _, earlier := range sets[:i] {
			pairs = append(pairs, term.Disjoint(earlier, set))
		}
	}
	return term.And(pairs...)
}

func setOperator(op string, a, b *term.Term) value {
	switch op {
	case "+", "|":
		return locationSet(term.SetUnion(a, b))
	case "&", "*":
		return locationSet(term.Intersect(a, b))
	case "-":
		return locationSet(term.SetMinus(a, b))
	case ">", ">=":
		return setOperator("<"+op[1:], b, a)
	case "<":
		return boolean(term.And(term.Subset(a, b), term.Not(term.Subset(b, a))))
	case "<=":
		return boolean(term.Subset(a, b))
	}
	return boolean(term.Eq(term.SameMembers(a, b), term.Truth(op == "==")))
}

func unionOver(variables []value, domain, within, set *term.Term) *term.Term {
	if set.Op == term.OpIte && term.Same(set.Args[2], term.NoLocations) {
		within, set = term.And(within, set.Args[0]), set.Args[1]
	}
	set = term.Ite(term.And(domain, within), set, term.NoLocations)
	for _, k := range slices.Backward(variables) {
		set = term.UnionOver(k.Term, set)
	}
	return set
}
