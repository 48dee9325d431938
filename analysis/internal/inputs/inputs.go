// Package inputs builds literal inputs for a method, from a solver's model or at random, and writes them as Java.
package inputs

import (
	"context"
	"fmt"
	"maps"
	"slices"

	"loopscope/analysis/internal/index"
	"loopscope/analysis/internal/objects"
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
	Zeros    int64 // the length of an array that is too long to have Elements
	Fields   []Named
	Outers   []Outer
	// Arguments are those of the constructor that has made it, if one has.
	Arguments []Datum
	History   []Step         // the calls that have made it and led to its state; its Fields are set after them
	Holder    *types.Field   // the static field whose initialiser has made it
	Owner     *Object        // in which it was found, if it is a node
	Path      []*types.Field // that lead to it from there
	Interned  bool           // it is a string literal
	Opaque    bool           // only its type is known, and the run does not look into it
	id        *term.Term
	shared    bool // it may have aliases
	unmade    bool // its constructor's arguments are being chosen
	unborn    bool // likewise, and it has no reference yet
	internal  bool // a call of a history has made it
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
	Idle  bool // the method does not mention it
	Datum
}

// Inputs is a state in which a method can be called.
type Inputs struct {
	Named  []Named // the receiver, the parameters, and the static fields that matter
	Update []rules.Assignment
	Before []Step // the calls of static methods that come before all else

	calls   []int // the numbers of the calls in all its histories, but for the makers
	without func(ctx context.Context, call int) *Inputs
}

// chooser picks the value at an access path: a term over the symbols at the method's entry.
type chooser interface {
	scalar(path *term.Term, of *types.Type) *term.Term
	length(path *term.Term) int
	// identity is 0 for null. Paths with the same identity and type are aliases.
	identity(path *term.Term, nonNull bool, depth int) int64
	class(tag *term.Term, among []*types.Type) *types.Type
	// maker is an index below count.
	maker(path *term.Term, count int) int
}

// place is where a value stands among the inputs, with what the code allows there.
type place struct {
	path     *term.Term
	depth    int
	made     objects.Made
	unshared bool
	frozen   bool // its object keeps the elements that it was made with
	idle     bool // the method does not look at it, so the plainest value will do
}

func (p place) to(path *term.Term) place { return place{path: path, depth: p.depth + 1, idle: p.idle} }

func (p place) element(contents *term.Term, i int64) place {
	return p.to(term.Select(term.Select(symbol(contents), p.path), term.Number(i)))
}

type builder struct {
	*Origins
	chooser
	ctx     context.Context
	spare   chooser // for what the chooser knows nothing of
	heap    heap
	objects map[string]*Object
	created []*Object
	counted map[*types.Field]*term.Term // the static fields that the makers use
	failed  bool
	tried   int // calls, which that numbers
	omitted []int
	calls   []int
}

const (
	mostObjects  = 400
	longestArray = 4096
)

func symbol(variable *term.Term) *term.Term { return term.Symbol(variable.Decl) }

// build is nil unless the inputs that are chosen are known to be able to exist.
func (o *Origins) build(ctx context.Context, choose func() chooser, omitted ...int) *Inputs {
	b := &builder{
		Origins: o, chooser: choose(), ctx: ctx, spare: newSpare(), heap: maps.Clone(o.statics),
		objects: map[string]*Object{}, counted: map[*types.Field]*term.Term{}, omitted: omitted,
	}
	in := &Inputs{}
	for _, class := range o.stateful {
		in.Before = append(in.Before, b.change(class, nil, place{path: term.Null, depth: -1})...)
	}
	for _, v := range o.program.Inputs {
		d := b.datum(place{path: symbol(v.Term)}, v.Type, v.NonNull)
		in.Named = append(in.Named, Named{Name: v.Name, Datum: d})
		in.Update = append(in.Update, rules.Assignment{Variable: v.Term, Value: d.Literal})
	}
	in.Named = append(in.Named, b.staticInputs()...)
	for _, object := range b.created {
		if !object.internal {
			b.setClass(object)
		}
	}
	if b.failed || !b.areValid(in) {
		o.wasted += len(b.created)
		return nil
	}
	in.Update = append(in.Update, b.heap.update(o.program, b.next())...)
	in.calls, in.without = b.calls, func(ctx context.Context, call int) *Inputs {
		return o.build(ctx, choose, append(slices.Clip(omitted), call)...)
	}
	return in
}

// staticInputs chooses the static fields that the method mentions. The others are as the makers have left them.
func (b *builder) staticInputs() (inputs []Named) {
	for _, f := range b.program.Routines.Mentioned {
		if b.isStaticInput(f) {
			d := b.datum(b.placeOf(f, place{path: term.Null, depth: -1}), f.Type(), f.IsNonNull())
			inputs = append(inputs, Named{Name: f.Decl.Name, Field: f, Datum: d})
		}
	}
	for _, f := range b.program.Fields {
		if v := b.counted[f]; v != nil && !b.isMentioned(f) {
			d := Datum{Type: f.Type(), Literal: v}
			inputs = append(inputs, Named{Name: f.Decl.Name, Field: f, Datum: d, Idle: true})
		}
	}
	for _, named := range inputs {
		b.heap.set(b.program.Field(named.Field), term.Null, named.Literal)
	}
	return inputs
}

// next is the first reference that no object has.
func (b *builder) next() int64 { return b.free + int64(len(b.created)) }

func (b *builder) create(of *types.Type) *Object {
	o := &Object{Type: of, id: term.Number(b.next())}
	b.created = append(b.created, o)
	b.failed = b.failed || len(b.created) > mostObjects
	b.setClass(o)
	return o
}

func (b *builder) setClass(o *Object) {
	for _, entry := range b.program.Typing(o.Type) {
		if !term.Same(term.Select(b.heap.Value(entry.Variable), o.id), entry.Value) {
			b.heap.set(entry.Variable, o.id, entry.Value)
		}
	}
}

func keyOf(identity int64, of *types.Type) string {
	return fmt.Sprint(identity, of.Erasure())
}

func isEnum(of *types.Type) bool { return of.Kind == types.Object && of.Class.Decl.Kind == "enum" }

func (b *builder) datum(at place, of *types.Type, nonNull bool) Datum {
	if chosen := b.chooser; at.idle {
		b.chooser = b.spare
		defer func() { b.chooser = chosen }()
	}
	of = b.upper(of)
	if of.Kind == types.LocSet { // a model's code for a set says nothing of its members
		return Datum{Type: of, Literal: term.NoLocations}
	}
	if of.Kind == types.Table {
		return Datum{Type: of, Literal: at.path}
	}
	if of.Kind == types.Value {
		return b.collection(at, of)
	}
	if !of.IsReference() {
		return Datum{Type: of, Literal: b.scalar(at.path, of)}
	}
	identity := b.identity(at.path, nonNull, at.depth)
	if identity == 0 || b.failed {
		return Datum{Type: of, Literal: term.Null}
	}
	if isEnum(of) {
		return b.enumConstant(of, identity)
	}
	key := keyOf(identity, of)
	o := b.objects[key]
	if o == nil && at.depth > 6 { // close a chain of non-null fields into a cycle
		o = b.anyShared(of)
	}
	if o == nil || at.unshared || !fits(o, at.made) {
		if o = b.create(b.classAt(at, of)); !at.unshared {
			b.objects[key], o.shared = o, true
		}
		b.fill(o, at)
		o = b.cached(o)
	}
	b.failed = b.failed || o.unborn
	return Datum{of, o.id, o}
}

// anyShared is the first object of a type that may have aliases, or nil.
func (b *builder) anyShared(of *types.Type) *Object {
	for _, o := range b.created {
		if o.shared && types.IsSubtype(o.Type, of) {
			return o
		}
	}
	return nil
}

// fits reports whether an object is such as the code makes for a field.
func fits(o *Object, made objects.Made) bool {
	return (made.Class == nil || made.Class.Erasure() == o.Type.Erasure() || IsList(made.Class)) &&
		(made.Length == nil || made.Length.Int64() == int64(len(o.Elements)))
}

// cached is the first box with the same value, since a test gets its boxes from the JDK's cache.
func (b *builder) cached(o *Object) *Object {
	if o.Type.Unboxed() == o.Type || b.failed {
		return o
	}
	return b.created[slices.IndexFunc(b.created, func(other *Object) bool {
		isEqual := len(other.Elements) == 1 && term.Same(other.Elements[0].Literal, o.Elements[0].Literal)
		return other == o || other.Type.Erasure() == o.Type.Erasure() && isEqual
	})]
}

// classAt chooses the class of a new object. It is the declared type if none can be instantiated.
func (b *builder) classAt(at place, of *types.Type) *types.Type {
	switch exact := at.made.Class; {
	case exact != nil && exact.Erasure() != of.Erasure() && (!IsList(exact) || !IsList(of)):
		return exact
	case exact != nil || of.Kind != types.Object || of.Unboxed() != of || of.Is("java.lang.String") || IsList(of):
		return of
	}
	if class := b.class(term.Select(symbol(b.program.TypeOf()), at.path), instantiable(b.world, of)); class != nil {
		return class
	}
	return of
}

func (b *builder) enumConstant(of *types.Type, identity int64) Datum {
	constants := of.Class.Decl.Constants
	first, _ := b.program.Static(of.Class, len(constants))
	if len(constants) == 0 {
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

// sequenceOf gives the variables that hold an array, a string or a list. They are nil for any other type.
func (o *Origins) sequenceOf(of *types.Type) (lengths, contents *term.Term, element *types.Type) {
	switch {
	case of.Kind == types.Array:
		return o.program.Length(), o.program.Elements(of.Elem), of.Elem
	case of.Is("java.lang.String"):
		return ghost(o.program, of, "count"), ghost(o.program, of, "chars"), types.Primitive(types.Char)
	case IsList(of):
		return ghost(o.program, of, "size"), ghost(o.program, of, "elements"), listElement(of)
	}
	return nil, nil, nil
}

func (b *builder) fill(o *Object, at place) {
	of := o.Type
	if of.Kind == types.Unknown || lacksModel(of) || b.failed {
		b.failed = true
		return
	}
	template, isSolved := b.chooser.(*Template)
	switch lengths, _, _ := b.sequenceOf(of); {
	case isSolved && template.isVast(at, of):
		o.Zeros, _ = template.scalar(term.Select(symbol(lengths), at.path), types.Primitive(types.Int)).Int64()
		b.failed = o.Zeros < 0 || o.Zeros > longestVast
	case lengths != nil:
		b.chooseElements(o, at, b.lengthAt(at, lengths))
	case of.Unboxed() != of:
		held := term.Select(symbol(ghost(b.program, of, "value")), at.path)
		o.Elements = []Datum{b.datum(at.to(held), of.Unboxed(), true)}
	case of.Kind == types.Object && isInstantiable(of.Class):
		b.instance(o, at)
	default:
		o.Opaque, b.failed = true, !at.idle || !canStandIn(of)
	}
	b.store(o)
}

// canStandIn reports whether a test can make some object of a type that has no class of the program's.
func canStandIn(of *types.Type) bool {
	return of.Kind == types.Object && of.Class.Site == nil && len(objects.Declared(of)) == 0 &&
		(of.Class.IsInterface() || !of.Class.Has("abstract"))
}

func (b *builder) lengthAt(at place, lengths *term.Term) int {
	if n := at.made.Length; n != nil {
		b.failed = b.failed || n.Sign() < 0 || n.Int64() > longestArray
		return int(min(n.Int64(), longestArray))
	}
	return b.length(term.Select(symbol(lengths), at.path))
}

func (b *builder) chooseElements(o *Object, at place, n int) {
	const mostVaried = 150 // the rest of a long array that the code has made is as it was made
	_, contents, element := b.sequenceOf(o.Type)
	for i := range int64(n) {
		d := Datum{Type: element, Literal: term.Zero(term.Sort{Base: contents.Sort.Base})}
		if element.IsReference() {
			d.Literal = term.Null
		}
		if i < mostVaried && len(b.created) < mostObjects/2 {
			d = b.datum(at.element(contents, i), element, false)
		}
		o.Elements = append(o.Elements, d)
	}
}

// store puts an object's elements on the heap.
func (b *builder) store(o *Object) {
	lengths, contents, _ := b.sequenceOf(o.Type)
	if o.Type.Unboxed() != o.Type {
		b.heap.set(ghost(b.program, o.Type, "value"), o.id, o.Elements[0].Literal)
	}
	if lengths == nil {
		return
	}
	zero := term.Zero(term.Sort{Base: contents.Sort.Base})
	row := term.Fill(zero)
	for i, d := range o.Elements {
		if !term.Same(d.Literal, zero) {
			row = term.Store(row, term.Number(int64(i)), d.Literal)
		}
	}
	b.heap.set(lengths, o.id, term.Number(int64(len(o.Elements))+o.Zeros))
	b.heap.set(contents, o.id, row)
	if IsList(o.Type) {
		b.heap.set(ghost(b.program, o.Type, "version"), o.id, term.Number(0))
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

func isInstantiable(class *types.Class) bool {
	isConcrete := !class.IsInterface() && !class.Has("abstract") && class.Decl.Kind != "enum" && class.Site == nil
	return isConcrete && (!class.IsLibrary() || class.Name == "java.lang.Object")
}

// instantiable lists the classes of which a value of a type can be an instance, the type's own first.
func instantiable(world *index.Program, of *types.Type) (found []*types.Type) {
	for _, class := range append([]*types.Class{of.Class}, subclasses(world, of.Class)...) {
		if !isInstantiable(class) {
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
	return slices.DeleteFunc(slices.Clone(all), func(c *types.Class) bool {
		return c == nil || c == of || c.Site != nil || of.IsLibrary() && c.Setting("private") != ""
	})
}
