package classpath

import (
	"bytes"
	"cmp"
	"compress/zlib"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"os"
	"path"
	"strings"

	"loopscope/analysis/internal/classfile"
)

// image is a JDK's lib/modules: a header, the two tables of a perfect hash, locations, strings and then resources.
// Only the bytes that a lookup needs are read.
type image struct {
	file  *os.File
	order binary.ByteOrder
	slots int64 // the length of each table

	// Where each part starts.
	redirects, offsets, locations, strings, resources int64
}

const (
	imageMagic       = 0xCAFEDADA
	imageHeaderSize  = 28
	packedMagic      = 0xCAFEFAFA
	packedHeaderSize = 29
	hashPrime        = 0x01000193
)

// location describes a resource. The first four attributes are the offsets of the parts of its name.
type location [32]int64

const (
	atModule = iota + 1
	atParent
	atBase
	atExtension
	atOffset
	atPackedSize
	atSize
)

var errImage = errors.New("it is damaged, or not the runtime image of a JDK")

func openImage(path string) (store, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	m := &image{file: file, order: binary.LittleEndian}
	header := m.upTo(0, imageHeaderSize)
	if len(header) == imageHeaderSize && binary.BigEndian.Uint32(header) == imageMagic {
		m.order = binary.BigEndian
	}
	word := func(i int) int64 { return int64(m.order.Uint32(header[4*i:])) }
	if len(header) < imageHeaderSize || word(0) != imageMagic || word(1)>>16 != 1 || word(4) == 0 {
		_ = file.Close()
		return nil, errImage
	}
	m.slots, m.redirects = word(4), imageHeaderSize
	m.offsets = m.redirects + 4*m.slots
	m.locations = m.offsets + 4*m.slots
	m.strings = m.locations + word(5)
	m.resources = m.strings + word(6)
	return m, nil
}

func (m *image) address(name string) string { return "jrt:/" + name }

func (m *image) read(name string) ([]byte, error) {
	// A package's resource has a pair of words for each module that has it: flags, and the module's name.
	modules, err := m.resource("/packages/" + strings.ReplaceAll(path.Dir(name), "/", "."))
	for ; err == nil && len(modules) >= 8; modules = modules[8:] {
		var data []byte
		if data, err = m.resource("/" + m.text(int64(m.order.Uint32(modules[4:]))) + "/" + name); data != nil {
			return data, err
		}
	}
	return nil, err
}

func (m *image) module(name string) (classfile.Module, error) {
	data, err := m.resource("/" + name + "/module-info.class")
	if data == nil {
		return classfile.Module{}, err
	}
	return classfile.ReadModule(data)
}

// resource is the content with a name such as "/java.base/java/util/Map.class", or nil.
func (m *image) resource(name string) ([]byte, error) {
	at, err := m.locate(name)
	if err != nil || m.nameOf(at) != name {
		return nil, err
	}
	size := cmp.Or(at[atPackedSize], at[atSize])
	if size < 0 || size > maxClassSize {
		return nil, errImage
	}
	data := m.upTo(m.resources+at[atOffset], size)
	if int64(len(data)) < size {
		return nil, errImage
	}
	if at[atPackedSize] != 0 {
		return m.unpack(data)
	}
	return data, nil
}

// locate gives the only location that may have the name.
func (m *image) locate(name string) (at location, err error) {
	redirect, err := m.word(m.redirects + 4*(hash(name, hashPrime)%m.slots))
	if err != nil || redirect == 0 {
		return at, err
	}
	slot := -1 - int64(redirect)
	if redirect > 0 {
		slot = hash(name, uint32(redirect)) % m.slots
	}
	offset, err := m.word(m.offsets + 4*slot)
	if err != nil {
		return at, err
	}
	// Each attribute is a byte with its kind and length, and then its value. Kind 0 ends them.
	for data := m.upTo(m.locations+int64(offset), 128); len(data) > 0; {
		kind, end := data[0]>>3, int(data[0]&7)+2
		if kind == 0 {
			return at, nil
		}
		if end > len(data) {
			break
		}
		for _, b := range data[1:end] {
			at[kind] = at[kind]<<8 | int64(b)
		}
		data = data[end:]
	}
	return at, errImage
}

func hash(name string, seed uint32) int64 {
	for i := range len(name) {
		seed = seed*hashPrime ^ uint32(name[i])
	}
	return int64(seed & 0x7FFFFFFF)
}

func (m *image) nameOf(at location) string {
	part := func(before string, attribute int, after string) string {
		if at[attribute] == 0 { // the empty string
			return ""
		}
		return before + m.text(at[attribute]) + after
	}
	return part("/", atModule, "/") + part("", atParent, "/") + part("", atBase, "") + part(".", atExtension, "")
}

// unpack undoes the compression of jlink. The header has two sizes, and then the name of the method.
func (m *image) unpack(data []byte) ([]byte, error) {
	if len(data) < packedHeaderSize || m.order.Uint32(data) != packedMagic {
		return nil, errImage
	}
	if method := m.text(int64(m.order.Uint32(data[20:]))); method != "zip" {
		return nil, fmt.Errorf("it is compressed with %q, and only \"zip\" can be read", method)
	}
	content, err := zlib.NewReader(bytes.NewReader(data[packedHeaderSize:]))
	if err != nil {
		return nil, err
	}
	defer content.Close()
	return io.ReadAll(io.LimitReader(content, maxClassSize))
}

func (m *image) text(offset int64) string {
	for size := int64(128); ; size *= 2 {
		data := m.upTo(m.strings+offset, size)
		if text, _, ended := bytes.Cut(data, []byte{0}); ended || int64(len(data)) < size {
			return string(text)
		}
	}
}

func (m *image) word(offset int64) (int32, error) {
	data := m.upTo(offset, 4)
	if len(data) < 4 {
		return 0, errImage
	}
	return int32(m.order.Uint32(data)), nil
}

// upTo gives as many of the bytes as can be read.
func (m *image) upTo(offset, size int64) []byte {
	data := make([]byte, size)
	count, _ := m.file.ReadAt(data, offset)
	return data[:count]
}
