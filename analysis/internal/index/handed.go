package index

import (
	"slices"
	"strconv"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/library"
	"loopscope/analysis/internal/types"
)

// handed is what the library gets hold of.
type handed struct {
	classes   ordered[handedClass]
	functions ordered[*types.Method]
	arrays    kinds // that it may write
}

// handedClass is the objects of a class and of its subtypes.
type handedClass struct {
	class *types.Class
	// opaque means that the library knows them only as Objects, so it can call only Object's methods on them,
	// unless they are of a class that it is known to test for.
	opaque bool
}

// kinds is a set of kinds of element, as in Location.
type kinds uint32

const allKinds = ^kinds(0)

func kindOf(element *types.Type) kinds { return 1 << ElementsOf(element).Elements }

// kindsIn is the kinds of an array type's elements, to any depth.
func kindsIn(t *types.Type) (found kinds) {
	for t = t.Upper(); t.Kind == types.Array; t = t.Elem.Upper() {
		found |= kindOf(t.Elem)
	}
	return found
}

func ancestry(c *types.Class) (names []string) {
	for _, ancestor := range c.Ancestors() {
		names = append(names, ancestor.Name)
	}
	return names
}

func memberFacts(c *types.Class, member string) library.Facts {
	if !c.IsLibrary() {
		return 0
	}
	return library.FactsOf(c.File.Package, ancestry(c), member)
}

func classFacts(c *types.Class) library.Facts { return memberFacts(c, "") }

func methodFacts(m *types.Method) library.Facts {
	if !m.Class.IsLibrary() {
		return 0
	}
	return memberOf(m).Facts()
}

// eachPart visits the classes, arrays and unknown types that a value of a type may be or hold.
func eachPart(t *types.Type, visit func(*types.Type)) {
	seen := map[*types.Type]bool{}
	var walk func(t *types.Type)
	walk = func(t *types.Type) {
		if t == nil || seen[t] {
			return
		}
		switch seen[t] = true; t.Kind {
		case types.Variable:
			walk(t.Var.Bound())
		case types.Object, types.Array, types.Unknown:
			visit(t)
		}
		walk(t.Elem)
		walk(t.Outer)
		for _, arg := range t.Args {
			walk(arg)
		}
		if t.IsRaw() {
			walk(t.Class.This())
		}
	}
	walk(t)
}

// value adds what a value holds, when it is handed to a method with some facts as a declared type.
func (h *handed) value(p *Program, t, declared *types.Type, facts library.Facts) {
	var expected []*types.Class
	expectsArray := false
	eachPart(declared, func(part *types.Type) {
		if expectsArray = expectsArray || part.Kind == types.Array; part.Kind == types.Object && !isObject(part.Class) {
			expected = append(expected, part.Class)
		}
	})
	opaque, writes := facts.Has(library.Opaque), !facts.Has(library.Reads)
	eachPart(t, func(part *types.Type) {
		if part.Kind == types.Array {
			if writes && (expectsArray || !opaque) {
				h.arrays |= kindOf(part.Elem)
			}
			return
		}
		c := part.Class
		if c == nil {
			c = p.Lang("Object").Class
		}
		if isObject(c) && writes && !opaque {
			h.arrays = allKinds
		}
		if !c.IsFinal() || !classFacts(c).Has(library.Value) {
			h.classes.add(handedClass{c, opaque && part.Class != nil && !slices.ContainsFunc(expected, c.Inherits)})
		}
	})
}

// declaredFor is the declared type of the parameter that takes an argument, or of its elements.
func declaredFor(m *types.Method, i int, arg *types.Type) *types.Type {
	params := m.ParamTypes()
	if last := len(params) - 1; m.IsVariadic() && i >= last {
		if i == last && arg.Upper().Kind == types.Array {
			return params[last]
		}
		return params[last].Elem
	}
	return params[i]
}

// LibraryCallOf describes a checked call or creation, which may be of any method.
func (p *Program) LibraryCallOf(call Call) LibraryCall {
	c := LibraryCall{Method: call.Method, Receiver: call.Receiver}
	if meaning := p.Info.Of(call.Expr); meaning == nil || meaning.Call == nil || meaning.Call.Described != call.Method {
		return c // the language makes it, without arguments
	}
	for _, arg := range call.Expr.Args {
		var function *types.Method
		if literal := p.Info.Of(arg.Unparenthesized()).Function; literal != nil {
			function = literal.Method
		}
		c.Args, c.Functions = append(c.Args, p.Info.Of(arg).Type), append(c.Functions, function)
	}
	return c
}

func (c LibraryCall) function(i int) *types.Method {
	if i < len(c.Functions) {
		return c.Functions[i]
	}
	return nil
}

// keep adds what an expression leaves in the library's hands.
func (p *Program) keep(h *handed, e *ast.Expr) {
	meaning := p.Info.Of(e)
	isLibraryField := func(e *ast.Expr) bool {
		f := p.Info.Of(e).Field
		return f != nil && f.Class.IsLibrary()
	}
	switch {
	case isLibraryField(e):
		h.arrays |= kindsIn(meaning.Type)
	case e.Kind == ast.Assignment && isLibraryField(e.Target()):
		h.value(p, p.Info.Of(e.Args[1]).Type, meaning.Type, 0)
	case e.Kind != ast.Call && e.Kind != ast.New:
	case meaning.Call == nil: // it may be of a jar that is missing
		for _, arg := range e.Args {
			if known := p.Info.Of(arg); known != nil {
				h.value(p, known.Type, known.Type, 0)
			}
		}
	default:
		if call, isMade := p.CallOf(e); isMade && call.Method.Class.IsLibrary() {
			p.keepArguments(h, p.LibraryCallOf(call))
		}
	}
}

func (p *Program) keepArguments(h *handed, c LibraryCall) {
	m, facts := c.Method, methodFacts(c.Method)
	if facts.Has(library.Borrows) {
		return
	}
	if !facts.Has(library.Reads) {
		h.arrays |= kindsIn(m.ResultType())
	}
	if c.Receiver != nil && m.Class.IsInterface() && !m.IsAbstract() { // that of a class is kept since its creation
		h.value(p, c.Receiver, m.Class.This(), facts)
	}
	for i, arg := range c.Args {
		switch function := c.function(i); {
		case function == nil:
			h.value(p, arg, declaredFor(m, i, arg), facts)
		case facts.Has(library.Applies):
			h.result(p, function, function.Class, facts)
		default:
			h.functions.add(function)
		}
	}
}

// result adds what a callback returns to the library.
func (h *handed) result(p *Program, m *types.Method, in *types.Class, facts library.Facts) {
	for _, met := range libraryMethodsMetBy(m, in) {
		h.value(p, m.ResultType(), met.ResultType(), facts)
	}
}

// keepSubclass adds a class whose objects are handed to a constructor of the library that may keep them.
func (p *Program) keepSubclass(h *handed, c *types.Class) {
	super := librarySuperclass(c)
	if super != nil && !memberFacts(super, "new").Has(library.Borrows) && len(p.overriders(c)) > 0 {
		h.classes.add(handedClass{class: c})
	}
}

// librarySuperclass is the nearest, or nil if it is not known.
func librarySuperclass(c *types.Class) *types.Class {
	for c != nil && !c.IsLibrary() {
		c = c.Superclass()
	}
	return c
}

// The tags of keptTopic.
const (
	arraysTag = "#arrays" // kinds
	classTag  = "#class"  // a path, or none for the library; a package; a name in it; whether it is opaque
	codeTag   = "#code"   // a place where a function is kept, or a class that is declared in code
)

func (s *surveyor) keptLines() (lines []string) {
	if len(s.kept.functions.list) > 0 {
		s.place(codeTag)
	}
	if s.kept.arrays != 0 {
		lines = append(lines, line(arraysTag, s.kept.arrays.String()))
	}
	for _, each := range s.kept.classes.list {
		c, path, opaque := each.class, "", ""
		if isInCode(c) {
			s.place(codeTag)
			continue
		}
		if !c.IsLibrary() {
			path = c.File.Path
		}
		if each.opaque {
			opaque = "opaque"
		}
		lines = append(lines, line(classTag, path, c.File.Package, c.ShortName(), opaque))
	}
	return lines
}

// String is the set as a number.
func (k kinds) String() string { return strconv.Itoa(int(int32(k))) }

// mostKeptPlaces bounds how many bodies one proof checks to find the functions that the library keeps.
const mostKeptPlaces = 500

// allKept is what the whole program leaves in the library's hands, if that is known.
func (p *Program) allKept() (h *handed, known bool) {
	h = &handed{}
	found, places := p.survey(keptTopic), p.places(keptTopic, codeTag)
	if len(p.places(keptTopic, unknownTag)) > 0 || len(places) > mostKeptPlaces {
		return h, false
	}
	for _, lines := range [][]string{found.home, found.others} {
		for _, values := range tagged(lines, arraysTag) {
			h.arrays |= kinds(number(values[0]))
		}
		for _, values := range tagged(lines, classTag) {
			c := p.classAt(values[0], values[1], values[2])
			if c == nil || p.isCrowded(c) {
				return h, false
			}
			h.classes.add(handedClass{c, values[3] != ""})
		}
	}
	for _, at := range places {
		if u := p.unitAt(at); u != nil {
			p.consult(u)
			p.check(u, func(e *ast.Expr) { p.keep(h, e) }, func(c *types.Class) { p.keepSubclass(h, c) })
		}
	}
	return h, true
}

func (p *Program) classAt(path, pkg, name string) *types.Class {
	if path == "" {
		return p.Canonical(pkg, name)
	}
	for _, c := range p.namedIn(p.files.File(path)) {
		if c.ShortName() == name {
			return c
		}
	}
	return nil
}
