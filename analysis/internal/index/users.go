package index

import (
	"slices"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/types"
)

// impliedBy gives, for a method that the language calls unasked, a word of the code that makes it do so.
var impliedBy = map[string]string{"toString": "+", "iterator": "for", "hasNext": "for", "next": "for", "close": "try"}

// Callers lists the source methods whose code may call a method, by dispatch too, but not by way of the library.
// A field's initialiser counts as code of the constructors, or of the static initialiser.
func (p *Program) Callers(m *types.Method) []*types.Method {
	var candidates ordered[*types.Method]
	if m.IsConstructor() {
		for _, c := range append([]*types.Class{m.Class}, p.declaredSubtypes(m.Class)...) {
			candidates.add(codeOf(c)...)
		}
	} else {
		candidates.add(p.methodsWith(m.Name)...)
	}
	if u := p.unitAround(m.Class); u != nil {
		candidates.add(p.methodsIn(u)...)
	}
	if m.IsConstructor() && !m.Class.IsAnonymous() || m.Class.Decl.Kind == "record" { // a creation, or a pattern
		candidates.add(p.methodsWith(m.Class.Decl.Name)...)
	}
	if word := impliedBy[m.Name]; word != "" && len(m.Params) == 0 {
		candidates.add(p.methodsWith(word)...)
	}
	return slices.DeleteFunc(candidates.list, func(caller *types.Method) bool {
		return !slices.ContainsFunc(p.usesOfCandidate(caller).Calls, func(call Call) bool { return p.mayRun(call, m) })
	})
}

func (p *Program) mayRun(call Call, m *types.Method) bool {
	switch {
	case call.Annotation || call.Method.Name != m.Name:
		return false
	case call.Method == m || call.Receiver == nil:
		return call.Method == m
	}
	receiver := call.Receiver.Upper().Class
	if receiver == nil || !receiver.Inherits(call.Method.Class) {
		receiver = call.Method.Class
	}
	return (!call.Exact || receiver.IsFinal()) && slices.Contains(p.Implementations(call.Method, receiver), m)
}

// Writers lists the source methods that assign a field, in code or by a set statement.
func (p *Program) Writers(f *types.Field) []*types.Method {
	var candidates ordered[*types.Method]
	candidates.add(initializersOf(f.Class, f.IsStatic())...)
	if f.Modifiers.Has("private") || isInCode(f.Class) {
		for _, u := range p.unitsOfFileWith(f.Class.File.Path, f.Decl.Name) {
			candidates.add(p.methodsIn(u)...)
		}
	} else if !f.Modifiers.Has("final") {
		candidates.add(p.methodsWith(f.Decl.Name)...)
	}
	return slices.DeleteFunc(candidates.list, func(m *types.Method) bool {
		return !slices.ContainsFunc(p.usesOfCandidate(m).Writes, func(w Write) bool { return w.Field == f })
	})
}

// Mentions lists the paths of the files that may use a field, in code or in annotations. The home file is first.
func (p *Program) Mentions(f *types.Field) []string {
	var paths ordered[string]
	paths.add(p.Home().Path)
	for _, part := range f.Class.Parts {
		if !f.Class.IsLibrary() {
			paths.add(part.File.Path)
		}
	}
	paths.add(p.files.Mentioning(p.roots(), f.Decl.Name)...)
	return paths.list
}

func (p *Program) usesOfCandidate(m *types.Method) *Uses {
	if m.Class.File == p.Home() {
		add(&p.consulted, m)
		if m.IsConstructor() || m.Kind == ast.Initializer {
			p.consulted = append(p.consulted, m.Class.Methods("static")...)
		}
	}
	return p.Uses(m)
}

func (p *Program) methodsWith(word string) (methods []*types.Method) {
	for _, u := range p.unitsWith(word) {
		methods = append(methods, p.methodsIn(u)...)
	}
	return methods
}

// methodsIn lists the methods that run a unit's code, or some of it.
func (p *Program) methodsIn(u *Unit) (methods []*types.Method) {
	class := p.classOf(u.file, u.class)
	if u.method != nil && u.method.Kind != ast.Initializer {
		methods = append(methods, class.MethodOf(u.method))
	} else {
		methods = slices.Concat(initializersOf(class, false), initializersOf(class, true))
	}
	for _, c := range p.classesIn(u) {
		methods = append(methods, codeOf(c)...)
	}
	return methods
}

// codeOf lists methods whose Uses hold all of a class's code.
func codeOf(c *types.Class) []*types.Method {
	isPart := func(m *types.Method) bool { return m.Kind == ast.Initializer || !m.HasBody() }
	return append(slices.DeleteFunc(c.AllMethods(), isPart), initializersOf(c, true)...)
}

// initializersOf lists the constructors, or the static initialiser that stands for all.
func initializersOf(c *types.Class, static bool) []*types.Method {
	if !static {
		return c.Methods("new")
	}
	blocks := c.Methods("static")
	if first := slices.IndexFunc(blocks, (*types.Method).IsStatic); first >= 0 {
		return blocks[first : first+1 : first+1]
	}
	return nil
}
