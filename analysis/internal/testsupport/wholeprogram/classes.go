package wholeprogram

import (
	"maps"
	"slices"
	"strings"
)

type class struct {
	name    string
	super   *class
	isFinal bool
	listens bool   // it says that it implements Listener
	counter string // a field that a constraint lets only grow
	cells   []*cell
	parts   []ref // fields with objects that its invariants read
	methods []*method
	params  []param // of its constructor
	members []string
}

func (c *class) ancestors() (classes []*class) {
	for ; c != nil; c = c.super {
		classes = append(classes, c)
	}
	return classes
}

func (c *class) is(other *class) bool { return slices.Contains(c.ancestors(), other) }

func (c *class) isListener() bool {
	return slices.ContainsFunc(c.ancestors(), func(each *class) bool { return each.listens })
}

func (c *class) allCells() (cells []*cell) {
	for _, each := range c.ancestors() {
		cells = append(cells, each.cells...)
	}
	return cells
}

// allMethods leaves out those that are overridden.
func (c *class) allMethods() (methods []*method) {
	for _, each := range c.ancestors() {
		methods = append(methods, where(each.methods, func(m *method) bool { return named(methods, m.name) == nil })...)
	}
	return methods
}

func (g *generator) subclasses(c *class) []*class {
	return where(g.entities, func(other *class) bool { return other != c && other.is(c) })
}

func (g *generator) declareClasses() {
	g.util = &class{name: "Util"}
	if g.chance(40) {
		g.listener = &method{name: "on", owner: &class{name: "Listener"}, access: "public", rank: 1}
		g.listener.params, g.listener.effect = []param{number}, pick(g, observes, anything, anything)
		g.promise(g.listener)
	}
	for _, name := range []string{"A", "B", "C"}[:pick(g, 1, 2, 2, 2, 2, 3)] {
		c := &class{name: name, listens: g.listener != nil && g.chance(40), params: []param{number}}
		if len(g.entities) > 0 && g.chance(70) {
			c.super = pick(g, g.entities...)
			c.params = slices.Clone(c.super.params)
		}
		for range pick(g, 1, 1, 1, 2) {
			g.declareCell(c)
		}
		if g.chance(6) {
			c.counter = g.fresh("count")
			c.members = append(c.members, "int "+c.counter+";", jml("constraint", c.counter, `>= \old(`+c.counter+");"))
		}
		g.entities = append(g.entities, c)
	}
	for _, c := range g.entities {
		c.isFinal = len(g.subclasses(c)) == 0 && g.chance(30)
	}
}

func (g *generator) entity(c *class) File {
	header := words(when(c.isFinal, "final"), "class", c.name)
	if c.super != nil {
		header += " extends " + c.super.name
	}
	members := append(slices.Clone(c.members), g.constructor(c))
	if c.super == nil {
		members = append(members, jml("nullable")+" "+c.name+" peer"+c.name+";")
	}
	header += when(c.listens, " implements Listener")
	return File{c.name + ".java", block(header, append(members, g.code(c)...)...)}
}

// code is a class's methods, and perhaps its static initialiser.
func (g *generator) code(c *class) (members []string) {
	for _, m := range c.methods {
		members = append(members, g.define(m))
	}
	if g.chance(4) {
		s := scope{generator: g, class: c, rank: topRank, effect: anything, isPlain: true, cannotThrow: true}
		members = append(members, block("static", s.statement()))
	}
	return members
}

func (g *generator) constructor(c *class) string {
	s := scope{generator: g, class: c, rank: constructorRank, effect: anything, params: c.params}
	var body []string
	if c.super != nil {
		body = append(body, "super("+strings.Join(namesOf(c.super.params), ", ")+");")
	}
	withThis := s.seeing(ref{"this", c})
	if g.dares() {
		body = append(body, withThis.showThis())
	}
	for _, each := range c.cells {
		body = append(body, each.first)
	}
	switch isLast := len(g.subclasses(c)) == 0; {
	case g.dares() || isLast && g.chance(15):
		body = append(body, withThis.showThis())
	case g.chance(15):
		body = append(body, s.statement())
	}
	if g.chance(12) {
		handOver := "this(" + strings.Join(namesOf(c.params), ", ") + ", true);"
		longer := append(slices.Clip(c.params), param{name: "z", of: "boolean"})
		return block(c.name+parameterList(c.params), handOver) + block("private "+c.name+parameterList(longer), body...)
	}
	return block(c.name+parameterList(c.params), body...)
}

// share declares a static member of Util, once code has a use for it.
func (g *generator) share(name, declaration string) string {
	g.shared[name] = declaration
	return "Util." + name
}

func (g *generator) supporters() []File {
	members := g.code(g.util)
	for _, name := range slices.Backward(slices.Sorted(maps.Keys(g.shared))) {
		members = slices.Insert(members, 0, g.shared[name])
	}
	setter := g.sometimes(50, jml("assignable v; ensures v == n;")) + " void set(int n) { v = n; }"
	files := []File{
		{"Util.java", block("class Util", members...)},
		{"Box.java", block(words(g.sometimes(70, "final"), "class Box"), "int v;", words(setter))},
	}
	if m := g.listener; m != nil {
		files = append(files, File{"Listener.java", block("interface Listener", m.contract(), "int on(int n);")})
	}
	return files
}
