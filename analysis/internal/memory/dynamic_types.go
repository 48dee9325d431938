package memory

import (
	"math/big"
	"slices"

	"loopscope/analysis/internal/types"
	"loopscope/rules"
	"loopscope/rules/term"
)

// dynamicTypes is the classes that a method has asked about.
type dynamicTypes struct {
	ArrayTypes []*types.Type // those with tags
	tags       map[string]*tagRange
	interfaces []*types.Type
}

// tagRange is the tags of a class and all its subclasses, known or not. The first is the class's own.
// Ranges nest as classes do, so a subtype test is two comparisons and needs no axiom.
type tagRange struct {
	of       *types.Type
	first    *big.Int
	width    uint // in bits
	children int64
}

const (
	tagBitsPerLevel = 10
	tagLevels       = 12
)

// TypeOf maps an object to the tag of its class.
func (h *Heap) TypeOf() *term.Term {
	return h.variable("class", "class", bigintType, term.Field, final)
}

// tagsOf is nil if the class's place in the hierarchy is not known.
func (h *Heap) tagsOf(of *types.Type) *tagRange {
	of = of.Upper()
	if known := h.tags[of.Erasure()]; known != nil {
		return known
	}
	if h.tags["java.lang.Object"] == nil {
		h.tags["java.lang.Object"] = &tagRange{first: new(big.Int), width: tagBitsPerLevel * tagLevels}
	}
	parent := h.tags["java.lang.Object"]
	switch {
	case of.Is("java.lang.Object"):
		parent.of = of
		return parent
	case of.Kind == types.Object && of.Class.Superclass() != nil:
		parent = h.tagsOf(of.Class.Superclass().Raw())
	case of.Kind != types.Array || of.IsVague():
		return nil
	}
	if parent == nil || parent.width == 0 || parent.children+1 == 1<<tagBitsPerLevel {
		return nil
	}
	if parent.children++; of.Kind == types.Array {
		h.ArrayTypes = append(h.ArrayTypes, of)
	}
	own := &tagRange{of: of, width: parent.width - tagBitsPerLevel}
	own.first = new(big.Int).Add(parent.first, new(big.Int).Lsh(big.NewInt(parent.children), own.width))
	h.tags[of.Erasure()] = own
	return own
}

// Tag is the tag of exactly this type, or nil.
func (h *Heap) Tag(of *types.Type) *term.Term {
	if tags := h.tagsOf(of); tags != nil {
		return term.Spelling(tags.first, of.String())
	}
	return nil
}

// Tagged is the type that has a tag, or nil.
func (h *Heap) Tagged(tag *term.Term) *types.Type {
	for _, tags := range h.tags {
		if tag.IsConst() && tags.first.Cmp(tag.Value) == 0 {
			return tags.of
		}
	}
	return nil
}

// isOpen reports whether a type's subtypes lie all over the hierarchy.
func isOpen(of *types.Type) bool {
	of = of.Upper()
	return of.Kind == types.Object && of.Class.IsInterface() || of.Kind == types.Array && of.Elem.IsReference()
}

func (h *Heap) implementing(open *types.Type) *term.Term {
	key := "instanceof " + open.Erasure()
	if h.byKey[key] == nil {
		h.interfaces = append(h.interfaces, open)
	}
	return h.variable(key, "is"+open.String(), booleanType, term.Field, final)
}

// Typing gives an object of exactly this type its entries in the maps of dynamic types.
func (h *Heap) Typing(of *types.Type) (entries []rules.Assignment) {
	if tag := h.Tag(of); tag != nil {
		entries = append(entries, rules.Assignment{Variable: h.TypeOf(), Value: tag})
	}
	for _, open := range h.interfaces {
		if is := types.IsSubtype(of, open); is || !of.IsVague() {
			entries = append(entries, rules.Assignment{Variable: h.implementing(open), Value: term.Truth(is)})
		}
	}
	return entries
}

// IsA says that an object, which is not null, is of a type. It is nil if that cannot be said.
func (h *Heap) IsA(object *term.Term, of *types.Type) *term.Term {
	if of = of.Upper(); isOpen(of) {
		return term.Select(h.implementing(of), object)
	}
	tags, tag := h.tagsOf(of), term.Select(h.TypeOf(), object)
	switch {
	case of.Is("java.lang.Object"):
		return term.True
	case tags == nil:
		return nil
	case of.Kind == types.Array || of.Class.IsFinal():
		return term.Eq(tag, h.Tag(of))
	}
	beyond := new(big.Int).Add(tags.first, new(big.Int).Lsh(big.NewInt(1), tags.width))
	return term.And(term.Le(h.Tag(of), tag), term.Lt(tag, term.Spelling(beyond, "beyond "+of.String())))
}

// MemberOf is IsA with all that follows from it.
func (h *Heap) MemberOf(object *term.Term, of *types.Type) *term.Term {
	holds := term.True
	for _, super := range slices.Concat(h.interfaces, of.Bounds()) {
		if types.IsSubtype(of, super) {
			if is := h.IsA(object, super); is != nil {
				holds = term.And(holds, is)
			}
		}
	}
	return holds
}

// TestTypes notes that the method looks at dynamic types. Any other needs no facts about them.
func (h *Heap) TestTypes() { h.variable("tests types", "types", booleanType, term.Field, final) }

// TestsTypes reports whether that was noted.
func (h *Heap) TestsTypes() bool { return h.byKey["tests types"] != nil }

// CheckStores notes that the method stores into an array whose run-time type matters.
func (h *Heap) CheckStores() { h.variable("stores", "stores", booleanType, term.Field, final) }

// ChecksStores reports whether that was noted.
func (h *Heap) ChecksStores() bool { return h.byKey["stores"] != nil }

// firstClassObject lies far below the other static objects.
var firstClassObject = term.Number(-1 << 40)

// ClassObject is the java.lang.Class of the class with a tag.
func ClassObject(tag *term.Term) *term.Term { return term.Sub(firstClassObject, tag) }
