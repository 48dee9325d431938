// Package classfile reads the declarations of a class file (JVMS, chapter 4) as syntax. It reads no code.
//
// A binary name is written as in class files: "java/util/Map$Entry".
package classfile

import (
	"fmt"
	"strings"
	"sync"

	"loopscope/analysis/internal/ast"
)

// Source gives the class files that one refers to.
type Source interface {
	// Bytes is the class file with a binary name, or nil.
	Bytes(name string) []byte
	// Damaged is told of a class file that cannot be read.
	Damaged(err error)
}

// Read gives the top-level class with a binary name, or nil if the data is damaged or holds another class.
// Member classes are read when they are asked for.
func Read(source Source, name string, data []byte) *ast.Class { return read(source, name, "", data) }

// read gives a class if it is a member of outer, which is empty for the top level.
func read(source Source, name, outer string, data []byte) *ast.Class {
	if data == nil {
		return nil
	}
	r := newReader(source, data)
	own, nested := r.nesting[name]
	if r.err == nil && (r.name != name || own.outer != outer || nested && outer == "") {
		return nil // a file system may ignore case
	}
	class := r.class()
	if r.err != nil {
		source.Damaged(fmt.Errorf("%s.class is damaged: %w", name, r.err))
		return nil
	}
	return class
}

type reader struct {
	*rawClass
	source  Source
	nesting map[string]nesting // by binary name
}

// nesting is an entry of the InnerClasses attribute. A local or anonymous class has no outer class.
type nesting struct {
	outer, simple string
	flags         int
}

func newReader(source Source, data []byte) *reader {
	r := &reader{split(data), source, map[string]nesting{}}
	table := r.attributes["InnerClasses"]
	for range table.entries {
		name, outer, simple := table.name(tagClass), table.u2(), table.u2()
		entry := nesting{flags: table.u2()}
		if outer != 0 && simple != 0 {
			entry.outer, entry.simple = r.nameAt(outer, tagClass), r.textAt(simple)
		}
		r.nesting[name] = entry
	}
	return r
}

func (r *reader) class() *ast.Class {
	class, flags := &ast.Class{Name: r.name[strings.LastIndexByte(r.name, '/')+1:]}, r.flags
	if own, nested := r.nesting[r.name]; nested {
		class.Name, flags = own.simple, own.flags
	}
	class.Kind, class.Modifiers = r.kind(), modifiers(flags, classWords)
	if r.attributes["PermittedSubclasses"] != nil && class.Kind != "enum" {
		class.Modifiers = append(class.Modifiers, "sealed")
	}
	r.supertypes(class)
	for _, field := range r.fields {
		r.addField(class, field)
	}
	for _, m := range r.methods {
		if !m.synthetic() && m.flags&accBridge == 0 && m.name != "<clinit>" {
			class.Methods = append(class.Methods, r.method(class, m))
		}
	}
	r.components(class)
	class.Nested = r.memberClasses()
	return class
}

func (r *reader) kind() string {
	switch {
	case r.flags&accInterface != 0:
		return "interface"
	case r.flags&accEnum != 0:
		return "enum"
	case r.attributes["Record"] != nil:
		return "record"
	}
	return "class"
}

func (r *reader) supertypes(class *ast.Class) {
	if generic := r.attributes["Signature"]; generic != nil {
		s := &signature{r, generic.text()}
		class.TypeParams, class.Extends = s.typeParams(), s.javaType()
		for s.rest != "" {
			class.Implements = append(class.Implements, s.javaType())
		}
	} else {
		class.Extends, class.Implements = r.classType(r.super), r.classTypes(r.interfaces)
	}
	if r.super == "" || r.super == "java/lang/Object" {
		class.Extends = nil
	}
}

// memberClasses keeps only names, so that the bytes of the class file can be freed.
func (r *reader) memberClasses() func(string) *ast.Class {
	source, outer := r.source, r.name
	members := map[string]func() *ast.Class{}
	for name, entry := range r.nesting {
		if entry.outer == outer && entry.flags&accSynthetic == 0 && len(name) > len(outer) {
			members[entry.simple] = sync.OnceValue(func() *ast.Class {
				return read(source, name, outer, source.Bytes(name))
			})
		}
	}
	return func(name string) *ast.Class {
		if load := members[name]; load != nil {
			return load()
		}
		return nil
	}
}

// classType is the raw type with a binary name.
func (r *reader) classType(binary string) *ast.Type {
	members := ""
	for {
		entry := r.nestingOf(binary)
		if entry.outer == "" || len(entry.outer) >= len(binary) {
			break
		}
		binary, members = entry.outer, "."+entry.simple+members
	}
	slash := strings.LastIndexByte(binary, '/')
	return &ast.Type{Absolute: true, Package: dotted(binary[:max(slash, 0)]), Name: binary[slash+1:] + members}
}

func (r *reader) classTypes(names []string) (types []*ast.Type) {
	for _, name := range names {
		types = append(types, r.classType(name))
	}
	return types
}

// nestingOf asks the class itself if this file doesn't say: not every compiler lists the classes in descriptors.
func (r *reader) nestingOf(binary string) nesting {
	entry, listed := r.nesting[binary]
	if !listed && binary != r.name && strings.Contains(binary, "$") {
		entry = newReader(r.source, r.source.Bytes(binary)).nesting[binary]
		r.nesting[binary] = entry
	}
	return entry
}

func dotted(binary string) string { return strings.ReplaceAll(binary, "/", ".") }

// The flags that are modifiers, on each kind of declaration.
const (
	commonWords = accPublic | accProtected | accPrivate | accStatic | accFinal
	classWords  = commonWords | accAbstract
	fieldWords  = commonWords | accTransient | accVolatile
	methodWords = commonWords | accAbstract | accSynchronized | accNative | accStrict
)

var words = []struct {
	flag int
	word string
}{
	{accPublic, "public"}, {accProtected, "protected"}, {accPrivate, "private"}, {accAbstract, "abstract"},
	{accStatic, "static"}, {accFinal, "final"}, {accTransient, "transient"}, {accVolatile, "volatile"},
	{accSynchronized, "synchronized"}, {accNative, "native"}, {accStrict, "strictfp"},
}

func modifiers(flags, allowed int) (list ast.Modifiers) {
	for _, each := range words {
		if flags&allowed&each.flag != 0 {
			list = append(list, each.word)
		}
	}
	return list
}
