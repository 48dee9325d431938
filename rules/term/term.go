// Package term is the logic of the calculus: immutable terms over integers,
// booleans, IEEE floats and integer-indexed maps. Constructors simplify, and
// equal terms have equal keys, so subterms are shared without a global table.
//
// References are integers: null is 0, and an object exists if it is below the
// allocation counter.
package term

import (
	"math/big"
	"math/bits"
	"slices"
)

// Base is the sort of a scalar.
type Base uint8

// The scalar sorts.
const (
	Bool Base = iota
	Int
	Float
	Double
	Real
)

// Sort is a scalar sort under Depth layers of integer-indexed maps.
type Sort struct {
	Base  Base
	Depth uint8
}

// Role says what a name stands for, which decides how it is joined, forgotten and printed.
type Role uint8

// The roles of a name.
const (
	Local       Role = iota
	Temporary        // assigned before every use, and never shown
	Field            // maps an object to its field's value
	StaticField      // a Field, kept at null
	Elements         // maps an array to its elements
)

// Decl declares a variable, a symbol or a function.
type Decl struct {
	ID        string // unique within a proof
	Display   string
	Version   int // tells a variable's unknown values apart; 0 is the value at entry
	Sort      Sort
	Range     Range
	Role      Role
	Reference bool
	Final     bool // no write and no call changes it
	Derived   bool // it depends on the rest of the heap, so no frame says whether it changes
	// Locations says that its values are sets of locations. Below then bounds the objects of their members.
	Locations bool
	Code      int64 // names a heap variable in a set of locations; 0 if none has its entries
	// Below is the allocation counter when a Reference symbol arose: what existed then refers only to objects below it.
	Below *Term
	// Params and Body let Evaluate compute a function. The solver never sees them.
	Params []*Term
	Body   *Term
	// Builtin is set for a function with a fixed meaning.
	Builtin *Builtin
}

// OnHeap reports whether the name is part of the heap.
func (d *Decl) OnHeap() bool { return d.Role >= Field }

// Op is a term's operator.
type Op uint8

// The operators. A binder's first argument is its bound variable.
const (
	OpConst  Op = iota
	OpVar       // a program variable, which an update replaces
	OpAt        // a program variable in the state remembered under Name
	OpSymbol    // an unknown value
	OpBound
	OpApply
	OpNot
	OpAnd
	OpOr
	OpImplies
	OpIte
	OpEq
	OpLt
	OpLe
	OpAdd
	OpSub
	OpMul
	OpDiv // truncates; x/0 is 0
	OpRem // has the dividend's sign; x%0 is x
	OpWrap
	OpBitAnd
	OpBitOr
	OpBitXor
	OpShiftLeft  // times 2^n, for n in 0..63
	OpShiftRight // floor of the division by 2^n
	OpSelect
	OpStore
	OpFill
	OpFloat // the IEEE operation in Name
	OpSet   // the operation on sets of locations in Name
	OpForall
	OpExists
	OpSum     // variable, from, below, body
	OpProduct // variable, from, below, body
	OpMax     // variable, condition, body, value when empty
	OpMin
	OpUnion    // variable, set of locations
	OpSequence // variable, from, below, element
)

// Key identifies a term by its structure.
type Key [2]uint64

// Term is a term or a formula. Its fields must not be changed. A large proof has a million, so each byte counts.
type Term struct {
	Op    Op
	Sort  Sort
	holds contents
	Range Range // of its value, or of its entries if it is a map
	Name  string
	Value *big.Int // of a constant; a float's bits
	Decl  *Decl
	Args  []*Term

	tuple    *tuple
	key      Key
	interval interval
	free     *[]*Term // shared with an argument that has the same; nil for none
}

// contents says what kinds of subterm a term has.
type contents uint8

const (
	aVariable contents = 1 << iota
	aBinder
	aSet
)

// Key returns the term's 128-bit structural hash.
func (t *Term) Key() Key { return t.key }

// Same reports whether two terms are structurally equal.
func Same(a, b *Term) bool { return a.key == b.key }

// Free lists the bound variables that the term mentions and does not bind.
func (t *Term) Free() []*Term {
	if t.free == nil {
		return nil
	}
	return *t.free
}

// Mentions reports whether the bound variable is free in the term.
func (t *Term) Mentions(bound *Term) bool {
	for _, v := range t.Free() {
		if Same(v, bound) {
			return true
		}
	}
	return false
}

// HasVariables reports whether the term mentions a program variable.
func (t *Term) HasVariables() bool { return t.holds&aVariable != 0 }

// Quantified reports whether the term holds a binder.
func (t *Term) Quantified() bool { return t.holds&aBinder != 0 }

// HasSets reports whether the term holds an operation on sets of locations.
func (t *Term) HasSets() bool { return t.holds&aSet != 0 }

// IsBinder reports whether the term binds its first argument.
func (t *Term) IsBinder() bool { return t.Op >= OpForall }

// IsConst reports whether the term is a scalar literal.
func (t *Term) IsConst() bool { return t.Op == OpConst }

// IsTrue reports whether the term is the literal true.
func (t *Term) IsTrue() bool { return t.key == True.key }

// IsFalse reports whether the term is the literal false.
func (t *Term) IsFalse() bool { return t.key == False.key }

// Int64 returns the value of an integer literal that fits.
func (t *Term) Int64() (int64, bool) {
	if t.Op != OpConst || t.Sort.Base != Int || !t.Value.IsInt64() {
		return 0, false
	}
	return t.Value.Int64(), true
}

// mix is a bijection of the key for each word, so that no word is lost.
func (k Key) mix(word uint64) Key {
	left, right := k[0]^word, k[1]
	for _, odd := range [...]uint64{0x9e3779b97f4a7c15, 0xc2b2ae3d27d4eb4f, 0xd6e8feb86659fd93} {
		hi, lo := bits.Mul64(left^(odd>>7), odd)
		left, right = right^hi^lo, left
	}
	return Key{left, right}
}

func (k Key) mixText(text string) Key {
	var word uint64
	for i := range len(text) {
		word = word<<8 | uint64(text[i])
		if i%8 == 7 {
			k, word = k.mix(word), 0
		}
	}
	return k.mix(word).mix(uint64(len(text)))
}

// head is the key of all but the term's arguments.
func (t *Term) head() Key {
	key := Key{1, 2}.mix(uint64(t.Op)<<16 | uint64(t.Sort.Base)<<8 | uint64(t.Sort.Depth))
	switch {
	case t.Op == OpConst:
		key = key.mix(uint64(t.Value.Sign()))
		for _, word := range t.Value.Bits() {
			key = key.mix(uint64(word))
		}
	case t.Decl != nil:
		key = key.mixText(t.Decl.ID)
	case t.Op == OpWrap:
		key = key.mix(uint64(t.Range.Bits))
	case t.Name != "":
		key = key.mixText(t.Name)
	}
	return key
}

func seal(t *Term) *Term {
	key := t.head()
	switch t.Op {
	case OpVar:
		t.holds = aVariable
	case OpSet, OpUnion:
		t.holds = aSet
	case OpBound:
		t.free = &[]*Term{t}
	}
	for _, arg := range t.Args {
		key = key.mix(arg.key[0]).mix(arg.key[1])
		t.holds |= arg.holds
		t.addFree(arg)
	}
	if t.IsBinder() {
		t.holds |= aBinder
		t.setFree(slices.DeleteFunc(slices.Clone(t.Free()), func(v *Term) bool { return Same(v, t.Args[0]) }))
	}
	t.key, t.interval = key, intervalOf(t)
	return t
}

func (t *Term) addFree(arg *Term) {
	if t.free == nil || t.free == arg.free {
		t.free = arg.free
		return
	}
	for _, v := range arg.Free() {
		if !t.Mentions(v) {
			t.setFree(append(t.Free(), v))
		}
	}
}

func (t *Term) setFree(variables []*Term) {
	if t.free = nil; len(variables) > 0 {
		t.free = new(slices.Clip(variables))
	}
}

// withArgs allocates a term and a copy of its arguments, in one piece if they are few.
func withArgs(args []*Term) (t *Term) {
	const few = 2
	switch {
	case len(args) == 0:
		return new(Term)
	case len(args) <= few:
		both := new(struct {
			Term
			args [few]*Term
		})
		t = &both.Term
		t.Args = both.args[:len(args):len(args)]
	default:
		t = &Term{Args: make([]*Term, len(args))}
	}
	copy(t.Args, args)
	return t
}

func node(op Op, sort Sort, r Range, args ...*Term) *Term {
	t := withArgs(args)
	t.Op, t.Sort, t.Range = op, sort, r
	return seal(t)
}

func named(op Op, d *Decl, args ...*Term) *Term {
	t := withArgs(args)
	t.Op, t.Sort, t.Range, t.Decl = op, d.Sort, d.Range, d
	return seal(t)
}

// Var is a program variable.
func Var(d *Decl) *Term { return named(OpVar, d) }

// Symbol is an unknown value.
func Symbol(d *Decl) *Term { return named(OpSymbol, d) }

// Bound is a variable for a binder.
func Bound(d *Decl) *Term { return named(OpBound, d) }

// Apply applies an uninterpreted function.
func Apply(d *Decl, args ...*Term) *Term { return named(OpApply, d, args...) }

// At is the variable's value in the state remembered under label; the current state if that is empty.
func At(label string, variable *Term) *Term {
	if label == "" || variable.Op != OpVar {
		return variable
	}
	t := withArgs([]*Term{variable})
	t.Op, t.Sort, t.Range, t.Name = OpAt, variable.Sort, variable.Range, label
	return seal(t)
}
