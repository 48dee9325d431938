package inputs

import (
	"slices"

	"loopscope/analysis/internal/objects"
	"loopscope/analysis/internal/types"
	"loopscope/rules"
	"loopscope/rules/term"
)

// making is the state in which a maker has ended.
type making struct {
	*rules.Update
	first   int64             // of the references that it has used, which the inputs use again
	adopted map[int64]*Object // by those references
}

func (m *making) read(variable, object *term.Term) *term.Term {
	return term.Select(m.Value(variable), object)
}

// instance fills an object of the program's. Its settled fields are what one of its constructors makes them.
func (b *builder) instance(o *Object, at place) {
	class := o.Type.Class
	if b.needsHistory(class) {
		if isAlive := b.find(o, at) || b.live(o, at); isAlive || !b.Lenient {
			b.failed = b.failed || !isAlive
			return
		}
	}
	needsMaker := slices.ContainsFunc(instanceFields(class), func(f *types.Field) bool {
		return b.isSettled(f) || !b.isMentioned(f) && f.IsNonNull() || at.idle
	})
	var made *making
	var original *term.Term
	if isRecord := class.Decl.Kind == "record"; needsMaker || isRecord {
		made, original = b.construct(o, at)
		b.failed = b.failed || isRecord && made == nil
	}
	b.fields(o, at, made, original)
}

// construct runs a maker until one gives an object. Only the first arguments are the chooser's.
func (b *builder) construct(o *Object, at place) (made *making, original *term.Term) {
	const attempts = 6
	makers, chosen := b.makersOf(b.ctx, o.Type.Class), b.chooser
	if len(makers) == 0 {
		return nil, nil
	}
	defer func() { b.chooser, o.unmade = chosen, false }()
	o.unmade = true
	first := b.maker(term.Select(madeBy, at.path), len(makers))
	for attempt := 0; attempt < attempts && !b.failed; attempt++ {
		m := makers[(first+attempt)%len(makers)]
		if made, original = b.make(o, m, at, attempt); made != nil {
			break
		}
		b.chooser = b.spare
	}
	return made, original
}

// make runs one maker. Later attempts give it the plainest arguments.
func (b *builder) make(o *Object, m *maker, at place, attempt int) (made *making, original *term.Term) {
	var args []Datum
	var literals []*term.Term
	for i, param := range m.Params {
		given := at.to(term.Select(m.arguments[i], at.path))
		given.idle = at.idle || b.needsStandIn(b.upper(param.Type)) || attempt > 1
		d := b.datum(given, o.Type.Member(m.Source.Class, param.Type), param.NonNull)
		if b.failed || d.Object != nil && d.Object.unmade {
			return nil, nil
		}
		args, literals = append(args, d), append(literals, d.Literal)
	}
	after := b.run(b.ctx, m.Routine, b.heap, b.next(), literals...)
	if after == nil {
		return nil, nil
	}
	made, original = &making{after, b.next(), map[int64]*Object{}}, after.Value(m.Result)
	id, _ := original.Int64()
	if of := b.classIn(made, original); id < made.first || of == nil || of.Class != o.Type.Class {
		return nil, nil
	}
	if made.adopted[id] = o; m.Source.IsConstructor() {
		o.Arguments = args
	}
	for _, f := range m.Fields { // such as a counter of the instances
		if v := made.read(b.program.Field(f), term.Null); b.isStaticInput(f) && !f.Type().IsReference() && v.IsConst() {
			b.counted[f] = v
			b.heap.set(b.program.Field(f), term.Null, v)
		}
	}
	return made, original
}

// needsStandIn reports whether no object of a type can be chosen.
func (o *Origins) needsStandIn(of *types.Type) bool {
	if of.Kind != types.Object || of.Is("java.lang.String") || IsList(of) || of.Unboxed() != of || isEnum(of) {
		return false
	}
	return len(instantiable(o.world, of)) == 0
}

func (b *builder) classIn(made *making, object *term.Term) *types.Type {
	return b.program.Tagged(made.read(b.program.TypeOf(), object))
}

// fields fills an instance. Unless made is nil, it has the original: the object as its constructor has left it.
func (b *builder) fields(o *Object, at place, made *making, original *term.Term) {
	class := o.Type.Class
	fields := slices.DeleteFunc(slices.Clone(b.program.Routines.Mentioned), func(f *types.Field) bool {
		return f.IsStatic() || !class.Inherits(f.Class)
	})
	for _, f := range instanceFields(class) {
		if !b.isMentioned(f) && (b.matters(f) || (b.consulted[f] || f.IsNonNull()) && !f.IsSpecOnly()) {
			fields = append(fields, f)
		}
	}
	for _, f := range fields {
		there, of := b.placeOf(f, at), o.Type.Member(f.Class, f.Type())
		there.idle = there.idle || !b.matters(f)
		d, isMade := Datum{}, false
		if made != nil && (b.isSettled(f) || there.idle) {
			there.frozen = b.isSettled(f) && b.isFrozen(f)
			d, isMade = b.adopt(made, made.read(b.program.Field(f), original), of, there)
			isMade = isMade && (!f.IsNonNull() || !term.Same(d.Literal, term.Null))
		}
		if !isMade && b.isSettled(f) && !b.matters(f) && !f.IsNonNull() {
			continue
		}
		if !isMade {
			b.failed = b.failed || b.isSettled(f) && b.matters(f)
			d = b.datum(there, of, f.IsNonNull())
		}
		b.heap.set(b.program.Field(f), o.id, d.Literal)
		o.Fields = append(o.Fields, Named{Name: f.Decl.Name, Field: f, Datum: d, Idle: !b.isMentioned(f)})
	}
	for _, inner := range slices.Clone(b.program.Inner) {
		if variable := b.program.Outer(inner); class.Inherits(inner) {
			d, isMade := Datum{}, false
			there, of := at.to(term.Select(symbol(variable), at.path)), outerType(o.Type, inner)
			if made != nil {
				d, isMade = b.adopt(made, made.read(variable, original), of, there)
			}
			if !isMade {
				d = b.datum(there, of, true)
			}
			b.heap.set(variable, o.id, d.Literal)
			o.Outers = append(o.Outers, Outer{inner, d})
		}
	}
}

// placeOf is a field of the object at a place.
func (o *Origins) placeOf(f *types.Field, owner place) place {
	at := owner.to(term.Select(symbol(o.program.Field(f)), owner.path))
	at.unshared, at.made = o.program.Theory.IsUnshared(f), o.program.Theory.MadeFor(f)
	return at
}

// adopt takes a value from a maker's state. It fails if the value is not known, or if no test could write it.
func (b *builder) adopt(made *making, v *term.Term, of *types.Type, at place) (d Datum, ok bool) {
	id, _ := v.Int64()
	switch of = of.Upper(); {
	case !v.IsConst() || of.Kind == types.Table:
		return d, false
	case of.Kind == types.Value && !term.Same(v, term.Null): // the objects in it get other numbers among the inputs
		return d, false
	case !of.IsReference():
		return Datum{Type: of, Literal: v}, true
	case id == 0:
		return Datum{Type: of, Literal: term.Null}, true
	case id < 0 && isEnum(of):
		return b.enumConstant(of, id), true
	case id < b.free:
		return b.existing(v, of)
	case id < made.first:
		return Datum{of, v, b.created[id-b.free]}, true
	case made.adopted[id] == nil && !b.copy(made, v, of, at):
		return d, false
	}
	return Datum{of, made.adopted[id].id, made.adopted[id]}, true
}

// existing is a string literal, or an object that a static initialiser has left in a field.
func (b *builder) existing(v *term.Term, of *types.Type) (d Datum, ok bool) {
	id, _ := v.Int64()
	if units, isLiteral := b.program.Literals[id]; isLiteral {
		o := &Object{Type: b.world.Lang("String"), Interned: true, id: v}
		for _, unit := range units {
			o.Elements = append(o.Elements, Datum{Type: types.Primitive(types.Char), Literal: term.Number(int64(unit))})
		}
		b.store(o)
		b.setClass(o)
		return Datum{of, v, o}, true
	}
	for _, f := range b.program.Fields {
		if f.IsStatic() && f.Ordinal < 0 && b.isSettled(f) && f.Type().IsReference() && term.Same(b.static(f), v) {
			return Datum{of, v, &Object{Type: f.Type(), Holder: f, id: v}}, true
		}
	}
	return d, false
}

func (o *Origins) static(f *types.Field) *term.Term {
	return term.Select(o.statics.Value(o.program.Field(f)), term.Null)
}

// copy makes an input of an object that a maker has created. What may have changed since then is chosen.
func (b *builder) copy(made *making, v *term.Term, declared *types.Type, at place) bool {
	of := b.classIn(made, v)
	switch {
	case of == nil || lacksModel(of) || of.Class != nil && of.Class.Site != nil:
		return false
	case IsList(of) && IsList(declared), of.Erasure() == declared.Erasure():
		of = declared
	}
	lengths, contents, element := b.sequenceOf(of)
	isFixed := at.frozen || of.Is("java.lang.String") || at.idle && of.Kind == types.Array
	var n int64
	if lengths != nil && (isFixed || of.Kind == types.Array) {
		var known bool
		if n, known = made.read(lengths, v).Int64(); !known || n > longestArray {
			return false
		}
	}
	o := b.create(of)
	id, _ := v.Int64()
	made.adopted[id] = o
	if key := keyOf(b.identity(at.path, true, at.depth), declared); !at.unshared && !isFixed && b.objects[key] == nil {
		b.objects[key] = o
	}
	ok := true
	adopt := func(v *term.Term, of *types.Type, at place) {
		d, isKnown := b.adopt(made, v, of, at)
		o.Elements, ok = append(o.Elements, d), ok && isKnown
	}
	switch {
	case lengths != nil && isFixed:
		for i := range n {
			adopt(term.Select(made.read(contents, v), term.Number(i)), element, at.element(contents, i))
		}
	case of.Kind == types.Array:
		b.chooseElements(o, at, int(n))
	case of.Unboxed() != of:
		adopt(made.read(ghost(b.program, of, "value"), v), of.Unboxed(), at)
	case IsList(of):
		b.chooseElements(o, at, b.lengthAt(at, lengths))
	case of.Class.IsLibrary():
		o.Opaque = true
		b.failed = b.failed || !canStandIn(of)
	default:
		b.fields(o, at, made, v)
	}
	if !ok {
		o.Elements, made.adopted[id] = nil, nil
		return false
	}
	b.store(o)
	return true
}

// areValid reports whether the invariants hold of every object that was built, and of their classes.
func (b *builder) areValid(in *Inputs) bool {
	var statics []objects.Subject
	holds := func(s objects.Subject, args ...*term.Term) bool {
		validity := b.program.Routines.Validity(b.ctx, s)
		return validity != nil && b.run(b.ctx, validity, b.heap, b.next(), args...) != nil
	}
	for _, o := range in.objects() {
		if o.Type.Kind != types.Object || o.Holder != nil {
			continue
		}
		for _, s := range objects.Of(o.Type.Class, false) {
			if !b.mayBeOpen(in, o) && !holds(s, o.id) {
				return false
			}
		}
		statics = append(statics, objects.Of(o.Type.Class, true)...)
	}
	for _, named := range in.Named {
		if named.Field != nil {
			statics = append(statics, b.program.Theory.Readers(named.Field)...)
		}
	}
	for i, s := range statics {
		isOwn := b.program.Source.Class.Inherits(s.Class) // the method's precondition says what it assumes of those
		if s.Static && !isOwn && slices.Index(statics, s) == i && !holds(s) {
			return false
		}
	}
	return true
}

// mayBeOpen reports whether an object is the receiver or an argument of a helper, which takes them in any state.
func (b *builder) mayBeOpen(in *Inputs, o *Object) bool {
	return objects.IsHelper(b.program.Source) && slices.ContainsFunc(in.Named, func(named Named) bool {
		return named.Field == nil && named.Object == o
	})
}

// objects lists those that the inputs lead to.
func (in *Inputs) objects() (all []*Object) {
	add := func(d Datum) {
		if d.Object != nil && !slices.Contains(all, d.Object) {
			all = append(all, d.Object)
		}
	}
	for _, named := range in.Named {
		add(named.Datum)
	}
	for i := 0; i < len(all); i++ {
		for _, d := range all[i].Elements {
			add(d)
		}
		for _, f := range all[i].Fields {
			add(f.Datum)
		}
		add(Datum{Object: all[i].Owner})
		for _, outer := range all[i].Outers {
			add(outer.Datum)
		}
	}
	return all
}
