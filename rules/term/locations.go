package term

// A set of locations is an integer code, of which only membership is known; 0 is the empty set. Its constructors and
// predicates are kept as they are written. Expand gives their meaning.

// Cell is a location. Kind is 0 for a field, whose code is then Slot. For an element it is the code of the kind of
// array, and Slot is the index. A static field belongs to null.
type Cell struct{ Object, Kind, Slot *Term }

// The names of an OpSet, with its arguments.
const (
	setUnion    = `\set_union`   // two sets
	setMinus    = `\set_minus`   // two sets
	intersect   = `\intersect`   // two sets
	singleton   = `\singleton`   // a cell
	arrayRange  = `\array_range` // an array, its kind, the first and the last index
	allFields   = `\all_fields`  // an object and its kind
	allObjects  = `\all_objects` // the code of a field
	everything  = `\everything`
	olderThan   = `\older`    // the first object that is left out
	subset      = `\subset`   // two sets
	disjoint    = `\disjoint` // two sets
	sameMembers = "=="        // two sets
	member      = `\contains` // a set and a cell
)

// The sets of no location and of all.
var (
	NoLocations  = Spelled(0, `\empty`)
	AllLocations = seal(&Term{Op: OpSet, Sort: intSort, Name: everything})
)

func (t *Term) isSetOp(name string) bool { return t.Op == OpSet && t.Name == name }

func setOp(name string, args ...*Term) *Term {
	sort := intSort
	if name == subset || name == disjoint || name == sameMembers || name == member {
		sort = boolSort
	}
	if simple := simplifiedSet(name, args); simple != nil {
		return simple
	}
	return seal(&Term{Op: OpSet, Sort: sort, Name: name, Args: args})
}

func simplifiedSet(name string, args []*Term) *Term {
	if len(args) == 0 {
		return nil
	}
	a, b := args[0], args[len(args)-1]
	switch name {
	case setUnion:
		if a.is(0) {
			return b
		} else if b.is(0) || Same(a, b) {
			return a
		}
	case setMinus, intersect, allFields:
		if a.is(0) {
			return NoLocations
		}
	case subset, sameMembers:
		if Same(a, b) || name == subset && a.is(0) {
			return True
		}
	case member:
		if a.is(0) {
			return False
		}
	}
	return nil
}

// SetUnion is the locations in any of the sets.
func SetUnion(sets ...*Term) *Term {
	all := NoLocations
	for _, set := range sets {
		all = setOp(setUnion, all, set)
	}
	return all
}

// UnionOver is the union of a set for all values of a bound variable.
func UnionOver(variable, set *Term) *Term {
	if !set.Mentions(variable) {
		return set
	}
	return node(OpUnion, intSort, Range{}, variable, set)
}

// SetMinus is the locations of a that are not in b.
func SetMinus(a, b *Term) *Term { return setOp(setMinus, a, b) }

// Intersect is the locations in both sets.
func Intersect(a, b *Term) *Term { return setOp(intersect, a, b) }

// Singleton is the set of one location.
func Singleton(c Cell) *Term { return setOp(singleton, c.Object, c.Kind, c.Slot) }

// ArrayRange is an array's elements from one index to another, inclusive.
func ArrayRange(array, kind, from, to *Term) *Term { return setOp(arrayRange, array, kind, from, to) }

// AllFields is every slot of an object or an array. Null has none.
func AllFields(object, kind *Term) *Term { return setOp(allFields, object, kind) }

// AllObjects is a field of every object.
func AllObjects(field *Term) *Term { return setOp(allObjects, field) }

// OlderThan is the static fields, and every location of the objects below a value of the allocation counter.
func OlderThan(limit *Term) *Term { return setOp(olderThan, limit) }

// Subset says that each location of a is in b.
func Subset(a, b *Term) *Term { return setOp(subset, a, b) }

// Disjoint says that no location is in both sets.
func Disjoint(a, b *Term) *Term { return setOp(disjoint, a, b) }

// SameMembers is the equality of sets. Eq compares their codes, which implies it.
func SameMembers(a, b *Term) *Term { return setOp(sameMembers, a, b) }

// Contains says that a location is in a set.
func Contains(set *Term, c Cell) *Term { return setOp(member, set, c.Object, c.Kind, c.Slot) }

// CellOf is the location of an object's entry in a heap variable. The index is only for an array's.
func CellOf(heap, object, index *Term) Cell {
	code := Spelled(heap.Decl.Code, heap.Decl.Display)
	if heap.Decl.Role == Elements {
		return Cell{object, code, index}
	}
	return Cell{object, Null, code}
}

// Block is a part of a set within one object: the slots From to To of a kind, or all of them if those are nil.
type Block struct{ When, Object, Kind, From, To *Term }

// Blocks splits a set into the blocks that it plainly has, and the rest.
func Blocks(set *Term) (blocks []Block, rest *Term) {
	const most = 32
	rest, visits := NoLocations, 0
	var split func(when, set *Term)
	split = func(when, set *Term) {
		visits++
		switch a := set.Args; {
		case visits > most:
			rest = SetUnion(rest, Ite(when, set, NoLocations))
		case set.Op == OpIte:
			split(And(when, a[0]), a[1])
			split(And(when, Not(a[0])), a[2])
		case set.isSetOp(setUnion):
			split(when, a[0])
			split(when, a[1])
		case set.isSetOp(singleton) && a[1].IsConst():
			blocks = append(blocks, Block{when, a[0], a[1], a[2], a[2]})
		case set.isSetOp(arrayRange) && a[1].IsConst():
			blocks = append(blocks, Block{when, a[0], a[1], a[2], a[3]})
		case set.isSetOp(allFields) && a[1].IsConst():
			blocks = append(blocks, Block{When: And(when, Not(Eq(a[0], Null))), Object: a[0], Kind: a[1]})
		default:
			rest = SetUnion(rest, Ite(when, set, NoLocations))
		}
	}
	split(True, set)
	return blocks, rest
}

// setOperation prints a set or a predicate on sets as JML has it.
func (p *printer) setOperation(t *Term, context int) {
	switch a := t.Args; t.Name {
	case everything:
		p.emit(0, t.Name)
	case sameMembers:
		p.infix(context, infixes[OpEq], a...)
	case singleton:
		p.emit(0, t.Name, "(")
		p.cell(Cell{a[0], a[1], a[2]})
		p.emit(0, ")")
	case member:
		p.emit(0, subset, "(", Singleton(Cell{a[1], a[2], a[3]}), ", ", a[0], ")")
	case arrayRange:
		p.print(a[0], precedencePostfix)
		p.emit(0, "[", a[2], " .. ", a[3], "]")
	case allFields:
		p.emit(precedencePostfix, a[0], ".*")
	case olderThan, allObjects:
		p.emit(0, t.Name, "(", a[0], ")")
	default:
		p.emit(0, t.Name, "(", a[0], ", ", a[1], ")")
	}
}

func (p *printer) cell(c Cell) {
	switch {
	case !c.Kind.is(0):
		p.print(c.Object, precedencePostfix)
		p.emit(0, "[", c.Slot, "]")
	case c.Object.is(0):
		p.emit(0, c.Slot)
	default:
		p.emit(precedencePostfix, c.Object, ".", c.Slot)
	}
}
