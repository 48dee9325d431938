// Package inputs builds literal inputs for a method, from a solver's model or at random, and writes them as Java.
package inputs

import (
	"fmt"
	"slices"

	"loopscope/analysis/internal/index"
	"loopscope/analysis/internal/translate"
	"loopscope/analysis/internal/types"
	"loopscope/rules"
	"loopscope/rules/term"
)

// Datum is a literal, or a reference to an object.
type Datum struct {
	Type    *types.Type
	Literal *term.Term
	Object  *Object
}

// Object is an array, a string, a box or an instance. The first three have Elements.
type Object struct {
	Type     *types.Type
	Elements []Datum
	Fields   []Named
	Outers   []Outer
	id       *term.Term
}

// Outer is the enclosing instance that an object has as an instance of an inner class.
type Outer struct {
	Inner *types.Class
	Datum
}

// Named is a parameter, the receiver or a field.
type Named struct {
	Name  string
	Field *types.Field
	Datum
}

// Inputs is a state in which a method can be called.
type Inputs struct {
	Named  []Named // the receiver, the parameters, and the static fields that matter
	Update []rules.Assignment
}

// chooser picks the value at an access path: a term over the symbols at the method's entry.
type chooser interface {
	scalar(path *term.Term, of *types.Type) *term.Term
	length(path *term.Term) int
	// identity is 0 for null. Paths with the same identity and type are aliases.
	identity(path *term.Term, nonNull bool, depth int) int64
	class(tag *term.Term, among []*types.Type) *types.Type
}

type builder struct {
	chooser
	world   *index.Program
	program *translate.Result
	heap    map[*term.Term]*term.Term
	objects map[string]*Object
	created []*Object
	failed  bool
}

const mostObjects = 400

func symbol(variable *term.Term) *term.Term { return term.Symbol(variable.Decl) }

// build is nil if some input is of a type that cannot be made.
func build(world *index.Program, program *translate.Result, c chooser) *Inputs {
	b := &builder{chooser: c, world: world, program: program, heap: map[*term.Term]*term.Term{}, objects: map[string]*Object{}}
	in := &Inputs{}
	for _, v := range program.Inputs {
		d := b.datum(symbol(v.Term), v.Type, v.NonNull, 0)
		in.Named, in.Update = append(in.Named, Named{Name: v.Name, Datum: d}), append(in.Update, rules.Assignment{Variable: v.Term, Value: d.Literal})
	}
	for _, f := range slices.Clone(program.Fields) {
		if isStaticInput(f) {
			in.Named = append(in.Named, b.field(f, term.Null, term.Null, f.Type(), 0))
		}
	}
	if b.failed {
		return nil
	}
	in.Update = append(in.Update, rules.Assignment{Variable: program.Alloc, Value: term.Number(int64(len(b.created) + 1))})
	for _, heap := range program.Variables {
		if content := b.heap[heap]; content != nil {
			in.Update = append(in.Update, rules.Assignment{Variable: heap, Value: content})
		}
	}
	return in
}

// isStaticInput leaves out final fields, whose values no caller can choose.
func isStaticInput(f *types.Field) bool {
	return f.IsStatic() && !f.Modifiers.Has("final") && !f.Class.IsLibrary()
}

func (b *builder) set(heap, object, value *term.Term) {
	if b.heap[heap] == nil {
		b.heap[heap] = symbol(heap)
	}
	b.heap[heap] = term.Store(b.heap[heap], object, value)
}

func (b *builder) field(f *types.Field, path, object *term.Term, of *types.Type, depth int) Named {
	heap := b.program.Field(f)
	d := b.datum(term.Select(symbol(heap), path), of, f.IsNonNull(), depth)
	b.set(heap, object, d.Literal)
	return Named{f.Decl.Name, f, d}
}

func (b *builder) datum(path *term.Term, of *types.Type, nonNull bool, depth int) Datum {
	of = of.Upper()
	if of.Kind == types.Table {
		return Datum{Type: of, Literal: path}
	}
	if !of.IsReference() {
		return Datum{Type: of, Literal: b.scalar(path, of)}
	}
	identity := b.identity(path, nonNull, depth)
	if identity == 0 || b.failed {
		return Datum{Type: of, Literal: term.Null}
	}
	if of.Kind == types.Object && of.Class.Decl.Kind == "enum" {
		return b.enumConstant(of, identity)
	}
	key := fmt.Sprint(identity, of.Erasure())
	if b.objects[key] == nil && depth > 6 { // close a chain of non-null fields into a cycle
		if i := slices.IndexFunc(b.created, func(o *Object) bool { return types.IsSubtype(o.Type, of) }); i >= 0 {
			b.objects[key] = b.created[i]
		}
	}
	if b.objects[key] == nil {
		o := &Object{Type: of, id: term.Number(int64(len(b.created) + 1))}
		b.objects[key], b.created = o, append(b.created, o)
		b.failed = b.failed || len(b.created) > mostObjects
		b.fill(o, path, depth)
	}
	return Datum{of, b.objects[key].id, b.objects[key]}
}

func (b *builder) enumConstant(of *types.Type, identity int64) Datum {
	constants := of.Class.Decl.Constants
	first, mentioned := b.program.EnumConstants(of.Class)
	if !mentioned || len(constants) == 0 {
		b.failed = true
		return Datum{Type: of, Literal: term.Null}
	}
	n := int64(len(constants))
	ordinal := ((identity-first)%n + n) % n
	return Datum{Type: of, Literal: term.Spelled(first+ordinal, of.String()+"."+constants[ordinal].Name)}
}

func ghost(program *translate.Result, of *types.Type, name string) *term.Term {
	return program.Field(of.Class.Field(name, true))
}

func (b *builder) fill(o *Object, path *term.Term, depth int) {
	sequence := func(lengths, contents *term.Term, element *types.Type) {
		n := b.length(term.Select(symbol(lengths), path))
		row := term.Zero(term.Sort{Base: contents.Sort.Base, Depth: 1})
		for i := range int64(n) {
			d := b.datum(term.Select(term.Select(symbol(contents), path), term.Number(i)), element, false, depth+1)
			o.Elements, row = append(o.Elements, d), term.Store(row, term.Number(i), d.Literal)
		}
		b.set(lengths, o.id, term.Number(int64(n)))
		b.set(contents, o.id, row)
	}
	if o.Type.Kind == types.Object && o.Type.Unboxed() == o.Type && !o.Type.Is("java.lang.String") && !IsList(o.Type) {
		o.Type = b.class(term.Select(symbol(b.program.TypeOf()), path), instantiable(b.world, o.Type))
	}
	switch of := o.Type; {
	case of == nil || of.Kind == types.Unknown || lacksModel(of):
		b.failed, o.Type = true, b.world.Lang("Object")
	case of.Kind == types.Array:
		sequence(b.program.Length(), b.program.Elements(of.Elem), of.Elem)
	case of.Is("java.lang.String"):
		sequence(ghost(b.program, of, "count"), ghost(b.program, of, "chars"), types.Primitive(types.Char))
	case IsList(of):
		sequence(ghost(b.program, of, "size"), ghost(b.program, of, "elements"), listElement(of))
		b.set(ghost(b.program, of, "version"), o.id, term.Number(0))
	case of.Unboxed() != of:
		o.Elements = []Datum{b.field(of.Class.Field("value", true), path, o.id, of.Unboxed(), depth).Datum}
	default:
		for _, f := range fieldsOf(b.program, of) {
			o.Fields = append(o.Fields, b.field(f, path, o.id, of.Member(f.Class, f.Type()), depth+1))
		}
		for _, inner := range slices.Clone(b.program.Inner) {
			if heap := b.program.Outer(inner); of.Class.Inherits(inner) {
				d := b.datum(term.Select(symbol(heap), path), outerType(of, inner), true, depth+1)
				b.set(heap, o.id, d.Literal)
				o.Outers = append(o.Outers, Outer{inner, d})
			}
		}
	}
	for _, entry := range b.program.Typing(o.Type) {
		b.set(entry.Variable, o.id, entry.Value)
	}
}

// outerType is that of the enclosing instance which a value has as an instance of an inner class.
func outerType(of *types.Type, inner *types.Class) *types.Type {
	if seen := of.AsSuper(inner); seen != nil && seen.Outer != nil {
		return seen.Outer
	}
	return inner.Outer.Raw()
}

// lacksModel recognises the JDK's own source of a class whose objects we build from ghost fields.
func lacksModel(of *types.Type) bool {
	return (of.Is("java.lang.String") || IsList(of) || of.Unboxed() != of) && !of.Class.IsLibrary()
}

// IsList reports whether an ArrayList can be a value of a type of the library's.
func IsList(of *types.Type) bool {
	return of.Is("java.util.List") || of.Is("java.util.ArrayList") || of.Is("java.util.Collection")
}

func listElement(list *types.Type) *types.Type {
	f := list.Class.Field("elements", true)
	return list.Member(f.Class, f.Type()).Elem
}

// fieldsOf lists the fields of an instance that the method mentions.
func fieldsOf(program *translate.Result, of *types.Type) []*types.Field {
	return slices.DeleteFunc(slices.Clone(program.Fields), func(f *types.Field) bool { return f.IsStatic() || !of.Class.Inherits(f.Class) })
}

// instantiable lists the classes of which a value of a type can be an instance, the type's own first.
func instantiable(world *index.Program, of *types.Type) (found []*types.Type) {
	for _, class := range append([]*types.Class{of.Class}, subclasses(world, of.Class)...) {
		if class.IsInterface() || class.Has("abstract") || class.Decl.Kind == "enum" || class.IsLibrary() && class.Name != "java.lang.Object" {
			continue
		}
		if found = append(found, class.Raw()); class == of.Class {
			found[0] = of
		}
	}
	if of.Is("java.lang.Object") {
		found = append(found, world.Lang("String"), world.Lang("Integer"))
	}
	return found
}

// subclasses lists those that a test can name.
func subclasses(program *index.Program, of *types.Class) []*types.Class {
	if of.IsLibrary() && of.Name != "java.lang.Object" {
		return nil
	}
	all := program.Subtypes(of)
	if of.IsLibrary() {
		all = nil
		for _, decl := range program.Home().All() {
			all = append(all, program.ClassOf(program.Home(), decl))
		}
	}
	return slices.DeleteFunc(slices.Clone(all), func(c *types.Class) bool { return c == nil || c == of || c.Site != nil })
}
