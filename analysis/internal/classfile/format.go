package classfile

import (
	"errors"
	"math"
	"unicode/utf16"
)

// Access flags. Some bits mean different things on classes, fields and methods.
const (
	accPublic       = 0x0001
	accPrivate      = 0x0002
	accProtected    = 0x0004
	accStatic       = 0x0008
	accFinal        = 0x0010
	accSynchronized = 0x0020
	accTransitive   = 0x0020
	accVolatile     = 0x0040
	accBridge       = 0x0040
	accTransient    = 0x0080
	accVarargs      = 0x0080
	accNative       = 0x0100
	accInterface    = 0x0200
	accAbstract     = 0x0400
	accStrict       = 0x0800
	accSynthetic    = 0x1000
	accEnum         = 0x4000
)

// Tags of the constant pool.
const (
	tagUTF8    = 1
	tagInteger = 3
	tagFloat   = 4
	tagLong    = 5
	tagDouble  = 6
	tagClass   = 7
	tagString  = 8
	tagModule  = 19
	tagPackage = 20
)

// constantSizes gives the size of each kind of constant but text.
var constantSizes = [256]int{
	tagInteger: 4, tagFloat: 4, tagLong: 8, tagDouble: 8, tagClass: 2, tagString: 2, tagModule: 2, tagPackage: 2,
	9: 4, 10: 4, 11: 4, 12: 4, 15: 3, 16: 2, 17: 4, 18: 4, // what only code refers to
}

// rawClass is a class file cut into its parts. Reading goes on after a fault with zero values, and err keeps the first.
type rawClass struct {
	pool            []constant
	flags           int
	name, super     string
	interfaces      []string
	fields, methods []rawMember
	attributes      attributes
	err             error
}

type constant struct {
	tag  int
	data []byte
}

type rawMember struct {
	flags            int
	name, descriptor string
	attributes       attributes
}

type attributes map[string]*cursor

func (m rawMember) synthetic() bool {
	return m.flags&accSynthetic != 0 || m.attributes["Synthetic"] != nil
}

func split(data []byte) *rawClass {
	raw := &rawClass{}
	in := &cursor{raw, data}
	if in.number(4) != 0xCAFEBABE {
		return &rawClass{err: errors.New("it is not a class file")}
	}
	in.bytes(4) // the version: later ones only add attributes
	raw.readPool(in)
	raw.flags, raw.name = in.u2(), in.name(tagClass)
	if super := in.u2(); super != 0 {
		raw.super = raw.nameAt(super, tagClass)
	}
	raw.interfaces = in.classes()
	raw.fields, raw.methods = in.members(), in.members()
	raw.attributes = in.attributes()
	return raw
}

func (r *rawClass) fail(reason string) {
	if r.err == nil {
		r.err = errors.New(reason)
	}
}

func (r *rawClass) readPool(in *cursor) {
	r.pool = make([]constant, in.u2())
	for i := 1; i < len(r.pool) && r.err == nil; i++ {
		tag := int(in.number(1))
		size := constantSizes[tag]
		if tag == tagUTF8 {
			size = in.u2()
		} else if size == 0 {
			r.fail("it has a constant of an unknown kind")
		}
		r.pool[i] = constant{tag, in.bytes(size)}
		if tag == tagLong || tag == tagDouble {
			i++
		}
	}
}

func (r *rawClass) constantAt(index, tag int) *cursor {
	if index >= len(r.pool) || r.pool[index].tag != tag {
		r.fail("it refers to a constant that it lacks")
		return &cursor{raw: r}
	}
	return &cursor{r, r.pool[index].data}
}

func (r *rawClass) textAt(index int) string {
	data := r.constantAt(index, tagUTF8).rest
	for _, b := range data {
		if b >= 0x80 {
			return string(utf16.Decode(r.unitsAt(index)))
		}
	}
	return string(data)
}

// unitsAt decodes the JVM's modified UTF-8, which encodes each UTF-16 unit by itself.
func (r *rawClass) unitsAt(index int) []uint16 {
	in := r.constantAt(index, tagUTF8)
	units := make([]uint16, 0, len(in.rest))
	for len(in.rest) > 0 {
		unit := in.number(1)
		switch {
		case unit >= 0xE0:
			unit = unit&0x0F<<12 | in.number(1)&0x3F<<6 | in.number(1)&0x3F
		case unit >= 0x80:
			unit = unit&0x1F<<6 | in.number(1)&0x3F
		}
		units = append(units, uint16(unit))
	}
	return units
}

// nameAt is the name of a class, module or package.
func (r *rawClass) nameAt(index, tag int) string { return r.constantAt(index, tag).text() }

// valueAt is a constant in the form of ast.Variable.Value.
func (r *rawClass) valueAt(index int) any {
	if index < len(r.pool) {
		in := &cursor{r, r.pool[index].data}
		switch r.pool[index].tag {
		case tagInteger:
			return int64(int32(in.number(4)))
		case tagLong:
			return int64(in.number(8))
		case tagFloat:
			return float64(math.Float32frombits(uint32(in.number(4))))
		case tagDouble:
			return math.Float64frombits(in.number(8))
		}
	}
	return r.unitsAt(r.constantAt(index, tagString).u2())
}

// cursor reads a part of a class file from left to right.
type cursor struct {
	raw  *rawClass
	rest []byte
}

func (c *cursor) bytes(count int) []byte {
	if count < 0 || count > len(c.rest) {
		c.raw.fail("it ends too soon")
		c.rest = nil
		return nil
	}
	taken := c.rest[:count]
	c.rest = c.rest[count:]
	return taken
}

func (c *cursor) number(size int) (n uint64) {
	for _, b := range c.bytes(size) {
		n = n<<8 | uint64(b)
	}
	return n
}

func (c *cursor) u2() int             { return int(c.number(2)) }
func (c *cursor) text() string        { return c.raw.textAt(c.u2()) }
func (c *cursor) name(tag int) string { return c.raw.nameAt(c.u2(), tag) }

// entries yields once for each entry of a table that starts with its length. A missing attribute is an empty table.
func (c *cursor) entries(yield func() bool) {
	if c == nil {
		return
	}
	for range c.u2() {
		if c.raw.err != nil || !yield() {
			return
		}
	}
}

func (c *cursor) classes() (names []string) {
	for range c.entries {
		names = append(names, c.name(tagClass))
	}
	return names
}

func (c *cursor) members() (all []rawMember) {
	for range c.entries {
		all = append(all, rawMember{c.u2(), c.text(), c.text(), c.attributes()})
	}
	return all
}

func (c *cursor) attributes() attributes {
	all := attributes{}
	for range c.entries {
		name := c.text()
		all[name] = &cursor{c.raw, c.bytes(int(c.number(4)))}
	}
	return all
}
