package index

import (
	"slices"

	"loopscope/analysis/internal/library"
	"loopscope/analysis/internal/types"
)

// LibraryCall is a call of a library method that has no contract.
type LibraryCall struct {
	Method    *types.Method
	Receiver  *types.Type     // nil for a static method
	Args      []*types.Type   // the static types, before any conversion
	Functions []*types.Method // for each argument, its method if it is a lambda or a method reference; else nil
}

// Reach is what a library call may do to the program. What its callbacks do in their turn is not included.
type Reach struct {
	Anything  bool  // it may run code of the program that is not known
	Arguments []int // the array arguments that it may write, to any depth
	Quiet     bool  // it changes no library object either
	Borrows   bool  // it keeps none of its arguments
	NeverNull bool  // of its result
	// Deterministic means that the same receiver and arguments give the very same result, whatever the heap.
	// So it is false of a method that may make its result anew.
	Deterministic bool

	computes  bool
	arrays    kinds
	callbacks ordered[*types.Method]
	shared    bool // it may get at what other calls have left in the library's hands
}

// Arrays reports whether the call may write any array with an element type, beside its Arguments.
func (r *Reach) Arrays(element *types.Type) bool { return r.Anything || r.arrays&kindOf(element) != 0 }

// Callbacks lists the source methods that the call may run. With Anything, it may run others too.
func (r *Reach) Callbacks() []*types.Method { return r.callbacks.list }

// Reach bounds what a call does: it can use what it is handed, and what the library has been handed before.
func (p *Program) Reach(c LibraryCall) *Reach {
	m, facts := c.Method, methodFacts(c.Method)
	if facts.Has(library.Reflects) || !facts.Has(library.Leaf) && c.runsUnknownFunction() {
		return &Reach{Anything: true, NeverNull: p.isPresent(c)}
	}
	r, h := &Reach{shared: !facts.Has(library.Isolated), Borrows: facts.Has(library.Borrows)}, &handed{}
	if c.Receiver != nil && !m.IsConstructor() {
		h.value(p, c.Receiver, m.Class.This(), facts)
	} else if c.Receiver != nil && !c.Receiver.Upper().Class.IsLibrary() {
		h.classes.add(handedClass{class: c.Receiver.Upper().Class})
	}
	for i, arg := range c.Args {
		switch declared := declaredFor(m, i, arg); {
		case c.function(i) != nil:
			h.functions.add(c.function(i))
		case arg.Upper().Kind == types.Array && !facts.Has(library.Reads) && mayWriteAs(declared, facts):
			r.Arguments = append(r.Arguments, i)
			h.value(p, innermost(arg), innermost(declared), facts)
		default:
			h.value(p, arg, declared, facts)
		}
	}
	if facts.Has(library.Leaf) {
		r.arrays = h.arrays
		r.callbacks.add(p.Implementations(m, c.receiverClass())[1:]...)
	} else {
		p.spread(r, h, facts)
		p.addKept(r, facts)
	}
	r.Anything = r.Anything || p.incomplete && (r.shared || len(h.classes.list) > 0)
	r.describeResult(c, facts)
	r.NeverNull = r.NeverNull || p.isPresent(c)
	return r
}

// isPresent reports whether a call gives an object whatever its callbacks do. An override need not.
func (p *Program) isPresent(c LibraryCall) bool {
	return methodFacts(c.Method).Has(library.Present) && c.Method.ResultType().IsReference() &&
		len(p.Implementations(c.Method, c.receiverClass())) == 1
}

func (c LibraryCall) receiverClass() *types.Class {
	if c.Receiver == nil {
		return nil
	}
	return c.Receiver.Upper().Class
}

func mayWriteAs(declared *types.Type, facts library.Facts) bool {
	return declared.Kind == types.Array || !facts.Has(library.Opaque)
}

func innermost(t *types.Type) *types.Type {
	for t.Upper().Kind == types.Array {
		t = t.Upper().Elem
	}
	return t
}

// runsUnknownFunction reports whether the call is handed a function, as one, that may have been made anywhere.
func (c LibraryCall) runsUnknownFunction() bool {
	isFunction := func(t *types.Type) bool { return t.Upper().Class != nil && IsFunctional(t.Upper().Class) }
	if c.Receiver != nil && isFunction(c.Receiver) && !isObject(c.Method.Class) {
		return true
	}
	for i, arg := range c.Args {
		if c.function(i) == nil && isFunction(arg) && isFunction(declaredFor(c.Method, i, arg)) {
			return true
		}
	}
	return false
}

// spread follows what is handed to the methods that the library can call on it, and on to what those return.
func (p *Program) spread(r *Reach, h *handed, facts library.Facts) {
	run := func(m *types.Method, in *types.Class) {
		r.callbacks.add(m)
		h.result(p, m, in, facts)
		for _, met := range libraryMethodsMetBy(m, in) { // a buffer that the library lends, or has the callback make
			for _, t := range append(slices.Clip(met.ParamTypes()), m.ResultType()) {
				h.arrays |= kindsIn(t)
			}
		}
	}
	for _, function := range h.functions.list {
		run(function, function.Class)
		for _, m := range p.overriders(function.Class) {
			run(m, function.Class)
		}
	}
	for i := 0; i < len(h.classes.list); i++ {
		each := h.classes.list[i]
		if r.Anything = r.Anything || len(r.Callbacks()) > mostMethods || p.isCrowded(each.class); r.Anything {
			return
		}
		r.noteLibraryClass(each.class, each.opaque)
		for _, c := range p.instances(each) {
			if super := librarySuperclass(c); super == nil || !memberFacts(super, "new").Has(library.Borrows) {
				r.noteLibraryClass(super, true)
			}
			for _, m := range p.overriders(c) {
				if !each.opaque || isProbed(c) || slices.ContainsFunc(libraryMethodsMetBy(m, c), isOfObject) {
					run(m, c)
				}
			}
			for _, component := range c.Decl.Components { // a record's supplied methods call those of its components
				h.value(p, c.Field(component.Name, false).Type(), p.Lang("Object"), library.Opaque|library.Reads)
			}
		}
	}
	if r.arrays |= h.arrays; facts.Has(library.Reads) {
		r.arrays = 0
	}
}

// isCrowded reports, before any is resolved, whether a library class has too many subtypes to follow them all.
func (p *Program) isCrowded(c *types.Class) bool {
	const mostPlaces = mostMethods / 2
	if isObject(c) {
		return len(p.places(classesTopic, overridingTag)) > mostPlaces
	}
	isOpen := c.IsLibrary() && !c.IsFinal() && !classFacts(c).Has(library.Value)
	return isOpen && len(p.places(classesTopic, c.Name)) > mostPlaces
}

func isOfObject(m *types.Method) bool { return isObject(m.Class) }

func isProbed(c *types.Class) bool {
	return slices.ContainsFunc(c.Ancestors(), func(ancestor *types.Class) bool {
		return slices.Contains(library.Probed(), ancestor.Name)
	})
}

// instances lists the source classes that a handed object may have, or at least those that the library can call.
func (p *Program) instances(h handedClass) (classes []*types.Class) {
	switch c := h.class; {
	case isObject(c):
		classes = slices.DeleteFunc(p.classesTagged(classesTopic, overridingTag), (*types.Class).IsFunction)
	case c.IsLibrary():
		classes = p.declaredSubtypes(c)
	default:
		classes = append(p.declaredSubtypes(c), c)
	}
	if !h.class.IsInterface() && !isObject(h.class) {
		return classes
	}
	if !h.opaque {
		return append(classes, p.Subtypes(h.class)...)
	}
	for _, name := range library.Probed() {
		if probed := p.Named(name); probed != nil && IsFunctional(probed) {
			classes = append(classes, heirs(h.class, p.functionsOf(probed))...)
		}
	}
	return classes
}

// noteLibraryClass adds what an object may lead to because it is of a class, or if that is nil of one not known.
func (r *Reach) noteLibraryClass(c *types.Class, opaque bool) {
	switch {
	case c == nil:
		r.shared = true
	case c.IsLibrary():
		facts := classFacts(c)
		r.shared = r.shared || !facts.Has(library.Isolated)
		r.Anything = r.Anything || facts.Has(library.Reflects) && !opaque
		for _, element := range library.ViewOver(c.Name) {
			if !opaque {
				r.arrays |= 1 << elementKinds[element]
			}
		}
	}
}

var elementKinds = map[string]types.Kind{
	"byte": types.Byte, "short": types.Short, "char": types.Char, "int": types.Int, "long": types.Long,
	"float": types.Float, "double": types.Double, "Object": types.Object,
}

func (p *Program) addKept(r *Reach, facts library.Facts) {
	if !r.shared || r.Anything {
		return
	}
	if p.kept == nil {
		h, known := p.allKept()
		p.kept = &Reach{Anything: !known}
		p.spread(p.kept, h, library.Opaque)
		p.kept.arrays = h.arrays // the array under a view that the program makes is kept itself
	}
	r.Anything = r.Anything || p.kept.Anything
	r.callbacks.add(p.kept.callbacks.list...)
	if !facts.Has(library.Reads) {
		r.arrays |= p.kept.arrays
	}
}

// describeResult trusts the facts of a method only where no code but its own has a say.
func (r *Reach) describeResult(c LibraryCall, facts library.Facts) {
	if r.Anything || len(r.Callbacks()) > 0 {
		return
	}
	operands := c.Args
	if c.Receiver != nil {
		operands = append(slices.Clip(operands), c.Receiver)
	}
	all := func(test func(*types.Type) bool) bool {
		return facts.Has(library.Leaf) || !slices.ContainsFunc(operands, func(t *types.Type) bool { return !test(t) })
	}
	result := c.Method.ResultType()
	hasOneIdentity := !result.IsReference() && result.Kind != types.Void || isEnum(result)
	r.Quiet = facts.Has(library.Quiet) && all(func(t *types.Type) bool { return IsValue(innermost(t)) })
	r.NeverNull = facts.Has(library.NonNull) && result.IsReference() && (!r.shared || facts.Has(library.Leaf))
	r.computes = r.Quiet && facts.Has(library.Deterministic)
	r.Deterministic = facts.Has(library.Deterministic) && hasOneIdentity && all(IsValue)
}

// IsComputation reports whether a library call without a contract only works out a result from its operands, and ends.
func (p *Program) IsComputation(call Call) bool { return p.ReachOf(call).computes }

// IsDeterministic reports whether what a library method does is known to depend only on what it is handed.
func IsDeterministic(m *types.Method) bool { return methodFacts(m).Has(library.Deterministic) }

// Varies reports whether a library method is known to draw on a clock, on chance or on input.
func Varies(m *types.Method) bool { return methodFacts(m).Has(library.Varies) }

func isEnum(t *types.Type) bool { return t.Kind == types.Object && t.Class.Decl.Kind == "enum" }

// IsValue reports whether a type is primitive, or an immutable class of the library.
func IsValue(t *types.Type) bool {
	t = t.Upper()
	return !t.IsReference() || t.Kind == types.Null || t.Kind == types.Object && classFacts(t.Class).Has(library.Value)
}

// NeverNull reports whether a static final field of the library is known to hold an object.
func (p *Program) NeverNull(f *types.Field) bool {
	isConstant := f.IsStatic() && f.Modifiers.Has("final") && memberFacts(f.Class, f.Decl.Name).Has(library.Constants)
	return f.Class.IsLibrary() && f.Type().IsReference() && (isConstant || f.Ordinal >= 0)
}
