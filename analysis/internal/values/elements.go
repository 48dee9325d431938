package values

import "loopscope/rules/term"

// Kind is a kind of element. Elements of different kinds are different.
type Kind struct {
	tag          *term.Term
	shape        term.Shape // of its literals
	wrap, unwrap *function
}

// The kinds of element.
var (
	Integer   = newKind(`\bigint`, "#", intSort)
	Boolean   = newKind("boolean", "#", boolSort)
	Float     = newKind("float", "#", term.Sort{Base: term.Float})
	Double    = newKind("double", "#", term.Sort{Base: term.Double})
	Reference = newKind("Object", "object #", intSort)
	Sequence  = newKind(`\seq`, "#", intSort)
	Set       = newKind(`\set`, "#", intSort)
	Map       = newKind(`\map`, "#", intSort)
	Real      = newKind(`\real`, "#", term.Sort{Base: term.Real})
)

var kinds []*Kind

var kindOf = define("kind", "", intSort, func(args []*term.Term) *term.Term {
	for _, k := range kinds {
		if k.content(args[0]) != nil {
			return k.tag
		}
	}
	return nil
})

func newKind(name, form string, sort term.Sort) *Kind {
	k := &Kind{tag: term.Number(int64(len(kinds))), shape: term.Shape{Name: "of " + name, Form: form}}
	kinds = append(kinds, k)
	k.wrap = define("of "+name, "#", intSort, nil)
	k.unwrap = define("as "+name, "("+name+") #", sort, func(a []*term.Term) *term.Term { return k.content(a[0]) })
	return k
}

func init() {
	for _, k := range kinds {
		k.wrap.decl.Builtin.Compute = func(args []*term.Term) *term.Term { return k.Literal(args[0]) }
		k.wrap.obeys(func(self *term.Term, args []*term.Term) []Law {
			laws := []Law{always(k.Has(self), term.Eq(k.unwrap.of(self), args[0]))}
			if k.isCollection() { // two that are elements are equal if their contents are
				other := k.wrap.of(anyElement)
				laws = append(laws, on(term.Eq(k.Equal(args[0], anyElement), term.Eq(self, other)), other))
			}
			return laws
		})
		k.unwrap.obeys(func(self *term.Term, args []*term.Term) []Law {
			if k.wrap.made(args[0]) {
				return nil
			}
			return []Law{always(term.Implies(k.Has(args[0]), term.Eq(k.wrap.of(self), args[0])))}
		})
	}
}

func (k *Kind) isCollection() bool { return k == Sequence || k == Set || k == Map }

// Wrap makes an element of a value.
func (k *Kind) Wrap(v *term.Term) *term.Term { return k.wrap.of(v) }

// Unwrap is the value of an element. It is unspecified for one of another kind.
func (k *Kind) Unwrap(element *term.Term) *term.Term {
	if k.wrap.made(element) {
		return element.Args[0]
	}
	return k.unwrap.of(element)
}

// Has says that an element is of the kind.
func (k *Kind) Has(element *term.Term) *term.Term { return term.Eq(kindOf.of(element), k.tag) }

// Equal says that two values of the kind are equal. Collections are if they hold the same.
func (k *Kind) Equal(a, b *term.Term) *term.Term {
	equal := map[*Kind]*function{Sequence: sameSequence, Set: sets.same, Map: maps.same}[k]
	if equal == nil || term.Same(a, b) {
		return term.Eq(a, b)
	}
	return equal.of(a, b)
}

// Empty is the collection of the kind that holds nothing.
func (k *Kind) Empty() *term.Term {
	return term.Spelled(0, map[*Kind]string{Sequence: `\seq_empty`, Set: `\set.empty()`, Map: `\map_empty`}[k])
}

// Literal is the element that holds a literal.
func (k *Kind) Literal(v *term.Term) *term.Term {
	shape := k.shape
	switch isZero := term.Same(v, zero); {
	case isZero && k == Reference:
		shape.Form, v = "#", term.Spelled(0, "null")
	case isZero && k.isCollection():
		v = k.Empty()
	}
	return term.Tuple(shape, v)
}

// content is what a literal element holds, or nil if it is of another kind.
func (k *Kind) content(element *term.Term) *term.Term {
	if parts, _ := element.Parts(k.shape); len(parts) == 1 {
		return parts[0]
	}
	return nil
}

// existing says of an element that it is no reference at or above a limit.
func existing(element, limit *term.Term) *term.Term {
	return term.Implies(Reference.Has(element), term.Lt(Reference.unwrap.of(element), limit))
}

// Below says that the references which a collection of the kind holds directly are all below a limit.
func (k *Kind) Below(collection, limit *term.Term) *term.Term {
	return k.every(collection, func(element *term.Term) *term.Term { return existing(element, limit) })
}

// KeysBelow says that the references among a map's keys are all below a limit.
func KeysBelow(m, limit *term.Term) *term.Term { return keysBelow.of(m, limit) }

// every says something of all that a collection holds: of a map's keys and values.
func (k *Kind) every(collection *term.Term, holds func(element *term.Term) *term.Term) *term.Term {
	x := variable("held", intSort)
	switch k {
	case Sequence:
		return term.Forall(x, term.Implies(inside(collection, x), holds(At(collection, x))))
	case Set:
		return term.Forall(x, term.Implies(sets.has.of(collection, x), holds(x)))
	}
	both := term.And(holds(x), holds(mapGet.of(collection, x)))
	return term.Forall(x, term.Implies(maps.has.of(collection, x), both))
}
