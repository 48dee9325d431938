package infer

import (
	"fmt"
	"slices"
	"strings"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/lex"
	"loopscope/analysis/internal/translate"
	"loopscope/analysis/internal/typecheck"
	"loopscope/analysis/internal/types"
	"loopscope/rules"
)

// method is what candidates are made from.
type method struct {
	*types.Method
	file     *ast.File
	info     *typecheck.Info
	program  *translate.Result
	body     *ast.Stmt
	isCallee bool            // of the method that is verified
	declared map[string]bool // its variables, and the fields that it mentions
	loops    []*loop         // outer ones first
}

// loop is what a loop's text says of it.
type loop struct {
	*method
	*ast.Stmt
	outer   *loop
	Clauses []*ast.Clause // the written ones that stand

	writesHeap, writesArrays, writesEveryObject bool

	symbols   map[string]symbol      // what each name that a candidate may use means
	types     map[string]*types.Type // of the variables in scope, and the fields
	changed   []string               // integers
	flags     []string               // changed booleans
	links     []string               // changed references
	fixed     []string               // integer expressions that the loop leaves alone
	counters  []counter
	guards    []string // conjuncts
	tests     []action // the conditions of its ifs
	actions   []action // its assignments
	indices   []string // at which it reads or writes
	reads     []string // the elements that it reads or writes
	relevant  []string // if not nil, the only names and numbers that bounds are made of
	wanted    []string // what the method must show, and is not given
	proved    []string // the candidates that have been found inductive
	iterators []iterator
}

// symbol is a local or a field.
type symbol struct {
	local *typecheck.Local
	field *types.Field
}

// symbolOf is zero unless an expression is a variable that a simple name could mean too.
func (m *method) symbolOf(e *ast.Expr) symbol {
	if e == nil || !isVariable(e) || m.info.Of(e) == nil {
		return symbol{}
	}
	return symbol{m.info.Of(e).Local, m.info.Of(e).Field}
}

// counter is an integer that only goes one way.
type counter struct {
	name, start string
	up          bool
	step        int // 0 if it varies
}

// passed is the values that a counter has had before.
func (c counter) passed() span {
	if c.up {
		return span{c.start, c.name}
	}
	return span{shifted(c.name, 1), shifted(c.start, 1)}
}

// steps is how far a counter has come.
func (c counter) steps() string {
	if c.up {
		return difference(c.name, c.start)
	}
	return difference(c.start, c.name)
}

// action is an assignment or a test, in terms of the variables at the loop's head.
type action struct {
	target, value string
	when          []string
}

func (m *method) text(e *ast.Expr) string { return m.file.OneLine(e.Span) }

func (m *method) freshName(beside ...string) string {
	words := strings.FieldsFunc(strings.Join(beside, " "), func(r rune) bool { return !lex.IsWordPart(r) })
	for n := 0; ; n++ {
		name := fmt.Sprint("k", n)
		if n < 5 {
			name = "kmpqr"[n : n+1]
		}
		if !m.declared[name] && !slices.Contains(words, name) {
			return name
		}
	}
}

func add(list *[]string, texts ...string) {
	for _, text := range texts {
		if text != "" && !slices.Contains(*list, text) {
			*list = append(*list, text)
		}
	}
}

func newMethod(info *typecheck.Info, program *translate.Result, source *types.Method) *method {
	m := &method{Method: source, file: source.Scope.File, info: info, program: program, declared: map[string]bool{}}
	m.body, _ = m.Body()
	for _, f := range program.Fields {
		m.declared[f.Decl.Name] = !f.Class.IsLibrary()
	}
	for _, syntax := range ast.OwnLoops(m.body) {
		for _, local := range info.VisibleIn(syntax).Locals {
			m.declared[local.Decl.Name] = true
		}
	}
	return m
}

func (m *method) newLoop(origin translate.LoopOrigin, effects rules.Effects) *loop {
	syntax := origin.Syntax
	l := &loop{method: m, Stmt: syntax, symbols: map[string]symbol{}, types: map[string]*types.Type{}}
	l.writesArrays = effects.Frame.Everything != nil || slices.ContainsFunc(effects.Written(), func(w string) bool { return strings.HasSuffix(w, "]") })
	l.writesHeap = len(effects.Written()) > 0
	l.writesEveryObject = slices.ContainsFunc(effects.Frame.Locations, func(w rules.Location) bool { return w.Object == nil })
	for _, other := range m.loops {
		if ast.Within(syntax.Span, other.Span) {
			l.outer = other
		}
	}
	locals := m.info.VisibleIn(syntax).Locals
	for _, local := range locals {
		l.symbols[local.Decl.Name] = symbol{local: local}
	}
	for _, f := range m.program.Fields {
		if !f.Class.IsLibrary() && l.goesByItsName(f) {
			l.symbols[f.Decl.Name] = symbol{field: f}
			writes := func(w rules.Location) bool { return w.Heap == m.program.Field(f) }
			l.know(f.Decl.Name, f.Type(), slices.ContainsFunc(effects.Frame.Locations, writes) || effects.Frame.Everything != nil)
		}
	}
	for _, local := range locals {
		changes := slices.ContainsFunc(origin.Variables, func(v translate.Variable) bool {
			return v.Name == local.Decl.Name && slices.Contains(effects.Variables, v.Term)
		})
		if m.canRead(local) && l.isSet(local.Decl.Name) {
			l.know(local.Decl.Name, local.Type, changes)
		}
	}
	l.read()
	return l
}

// goesByItsName reports whether a field's simple name means it in the loop's clauses.
func (l *loop) goesByItsName(f *types.Field) bool {
	name := parse(f.Decl.Name)
	if name.Expr == nil || l.symbols[f.Decl.Name].local != nil {
		return false
	}
	meaning := l.info.Detached(l.file, l.Span.Start, name.Expr, name.source)
	return meaning.Field == f && meaning.Fault == nil
}

// canRead reports whether a local is the method's own, or one of the code around it that is captured.
func (m *method) canRead(local *typecheck.Local) bool {
	for class := m.Class; class != nil; class = class.Outer {
		if class.Site != nil && slices.Contains(m.info.Captured(class), local) {
			return true
		}
	}
	return local.Owner == m.Method
}

func (l *loop) know(name string, of *types.Type, changes bool) {
	l.types[name] = of
	switch {
	case of.IsIntegral() && changes:
		if add(&l.changed, name); l.startOf(name) == `\old(`+name+`)` {
			add(&l.fixed, l.startOf(name))
		}
	case of.IsIntegral():
		add(&l.fixed, name)
	case of.Kind == types.Boolean && changes:
		add(&l.flags, name)
	case of.IsReference() && changes:
		add(&l.links, name)
	}
	switch size := lengthOf(name, of); {
	case size == "":
	case changes || of.Kind != types.Array && !of.Is("java.lang.String"):
		add(&l.changed, size)
	default:
		add(&l.fixed, size)
	}
}

func lengthOf(name string, of *types.Type) string {
	switch class := of.Upper().Class; {
	case of.Kind == types.Array:
		return name + ".length"
	case class == nil || !class.IsLibrary():
	case slices.ContainsFunc(class.Visible("length", false), isMeasure):
		return name + ".length()"
	case slices.ContainsFunc(class.Visible("size", false), isMeasure):
		return name + ".size()"
	}
	return ""
}

func isMeasure(m *types.Method) bool { return len(m.Params) == 0 && m.IsPure() }

// startOf is the value last given to a variable before the loop, or empty if it has none yet.
func (l *loop) startOf(name string) (start string) {
	start = `\old(` + name + `)`
	variable, known := l.symbols[name]
	if !known {
		return start
	}
	before := l.Span.Start
	if len(l.List) > 0 {
		before = l.List[len(l.List)-1].Span.End
	}
	ast.Visitor{
		OwnCode: true,
		Variable: func(v *ast.Variable) {
			if variable.local != nil && variable.local.Decl == v && v.Span.Start < before {
				if start = ""; v.Init != nil {
					start = l.text(v.Init)
				}
			}
		},
		Expr: func(e *ast.Expr) bool {
			if l.symbolOf(e.Target()) == variable && e.Span.Start < before && e.Name == "=" {
				start = l.text(e.Args[1])
			}
			return !isQuantifier(e)
		},
	}.WalkStmt(l.body)
	return start
}

// hideOld takes out the variables that are read at the method's entry.
func hideOld(p phrase) string {
	if p.Name == `\old` && len(p.Args) == 1 && !p.has(isQuantifier) && !p.has(func(e *ast.Expr) bool { return e.Kind == ast.Index }) {
		return "0"
	}
	return ""
}

// affects reports whether a claim speaks of anything that the loop's own text changes.
func (l *loop) affects(p phrase) bool {
	return parse(p.replace(hideOld)).mentions(slices.Concat(l.changed, l.flags, l.links)...) || l.writesHeap && p.has(func(e *ast.Expr) bool {
		return isRead(e) || e.Kind == ast.Field && e.Name != "length" || e.Name == `\invariant_for`
	})
}

func (l *loop) isSet(name string) bool { return l.startOf(name) != "" }

func (l *loop) isFixed(text string) bool {
	p := parse(text)
	return p.Expr != nil && !p.has(func(e *ast.Expr) bool { return e.Target() != nil }) &&
		!parse(p.replace(hideOld)).mentions(slices.Concat(l.changed, l.links, l.flags)...)
}

// read gathers the loop's tests, assignments and counters.
func (l *loop) read() {
	r := &reader{loop: l}
	l.findIterators()
	if l.Form == rules.ForEach {
		over := l.text(l.X)
		element := within(over, tightest) + `.get(\count)`
		if s := containerOf(within(over, tightest), l.info.Of(l.X).Type); s.size != "" {
			element = s.at(`\count`)
		}
		r.names = []string{l.Vars[0].Name, element}
		l.changed, l.counters = append(l.changed, `\count`), append(l.counters, counter{`\count`, "0", true, 1})
		r.note(element)
	} else if l.X != nil {
		for _, conjunct := range parse(r.phrase(l.X)).split("&&") {
			add(&l.guards, conjunct.String())
		}
	}
	r.statement(l.Body, nil)
	for _, update := range l.Update {
		r.expression(update, nil)
	}
	for _, name := range l.changed {
		l.findCounter(name)
	}
	for _, guard := range l.guards {
		if p := parse(guard); p.isComparison() {
			l.addFixed(p.arg(0).String(), p.arg(1).String())
		}
	}
}

func (l *loop) addFixed(texts ...string) {
	for _, text := range texts {
		if l.isFixed(text) && parse(text).has(isVariable) {
			add(&l.fixed, text)
		}
	}
}

func (l *loop) counterNamed(name string) *counter {
	if i := slices.IndexFunc(l.counters, func(c counter) bool { return c.name == name }); i >= 0 {
		return &l.counters[i]
	}
	return nil
}

// earlier lists the loops that end before this one starts, within the same outer loop.
func (l *loop) earlier() []*loop {
	return slices.DeleteFunc(slices.Clone(l.loops), func(other *loop) bool {
		return other.outer != l.outer || other.Span.End > l.Span.Start
	})
}

func (l *loop) inner() []*loop {
	return slices.DeleteFunc(slices.Clone(l.loops), func(other *loop) bool { return other.outer != l })
}

func (l *loop) findCounter(name string) {
	c, ways := counter{name: name, start: l.startOf(name)}, map[string]bool{}
	for _, a := range l.actions {
		if a.target != name {
			continue
		}
		var step int
		p := parse(a.value)
		if !p.is("+", "-") || p.arg(0).String() != name || !scan(p.arg(1).String(), &step) {
			l.addFixed(c.start)
			return
		}
		if ways[p.Name], c.up, c.step = true, p.Name == "+", step; len(a.when) > 0 {
			c.step = 0
		}
	}
	if l.addFixed(c.start); len(ways) == 1 {
		if !l.isFixed(c.start) {
			c.start = "0"
		}
		l.counters = append(l.counters, c)
	}
}
