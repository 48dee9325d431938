package wholeprogram

import (
	"slices"
	"strings"
)

// effect is how much a method may write.
type effect int

const (
	observes effect = iota
	writesOwn
	anything
)

// Code calls only methods of a lower rank, so every run ends.
const (
	constructorRank = 2
	topRank         = 3
)

// param is a parameter. Its type gives its name.
type param struct {
	name, of     string
	made, copied string // a new value, and a copy of ?
	class        *class
}

var (
	number   = param{name: "n", of: "int"}
	array    = param{name: "a", of: "int[]", made: "new int[2]", copied: "?.clone()"}
	box      = param{name: "b", of: "Box", made: "new Box()", copied: "new Box()"}
	list     = param{name: "q", of: "List<Integer>", made: "new ArrayList<>()", copied: "new ArrayList<>(?)"}
	listener = param{name: "l", of: "Listener"}
)

// method returns an int.
type method struct {
	name, access string
	owner        *class
	overrides    *method
	params       []param
	rank         int
	effect       effect
	isStatic     bool
	isPlain      bool               // it has no annotation
	isNormal     bool               // it promises not to throw
	needsSmall   bool               // it requires n to be from 0 to 5
	isNatural    bool               // it ensures a result that is not negative
	opening      func(scope) string // its first statement, if that is not left to chance
	sets         *cell              // it ensures that this is 2
	frame        []*cell            // for writesOwn
}

func named(methods []*method, name string) *method {
	if i := slices.IndexFunc(methods, func(m *method) bool { return m.name == name }); i >= 0 {
		return methods[i]
	}
	return nil
}

func namesOf(params []param) (names []string) {
	for _, p := range params {
		names = append(names, p.name)
	}
	return names
}

func parameterList(params []param) string {
	var declared []string
	for _, p := range params {
		declared = append(declared, p.of+" "+p.name)
	}
	return "(" + strings.Join(declared, ", ") + ")"
}

func (g *generator) declareMethods(c *class) {
	for _, m := range c.super.allMethods() {
		if m.access != "private" && !m.isStatic && g.chance(40) {
			c.methods = append(c.methods, m.overriddenIn(c))
		}
	}
	if c != g.util && g.listener != nil && named(c.allMethods(), "on") == nil && (c.listens || g.chance(25)) {
		// Where the class is no Listener, a subclass may make this the method of one.
		on := g.listener.overriddenIn(c)
		if !c.listens {
			on.overrides, on.isNatural = nil, on.isNatural && !g.dares()
		}
		c.methods = append(c.methods, on)
	}
	if name := pick(g, "hashCode", "equals", "toString"); c != g.util && named(c.methods, name) == nil && g.chance(25) {
		m := &method{name: name, access: "public", owner: c, isPlain: g.chance(30), overrides: &method{}}
		if g.dares() {
			m.effect = anything
		}
		c.methods = append(c.methods, m)
	}
	if held := g.heldCells(); c == g.util && len(held) > 0 && g.chance(50) {
		m := &method{name: g.fresh("poke"), owner: c, isStatic: true, effect: anything, opening: scope.poke}
		m.params = []param{number, pick(g, held...).holder}
		g.promise(m)
		c.methods = append(c.methods, m)
	}
	for range pick(g, 1, 2, 2, 3) - len(c.methods) {
		c.methods = append(c.methods, g.newMethod(c))
	}
}

func (m *method) overriddenIn(c *class) *method {
	override := *m
	override.owner, override.overrides = c, m
	return &override
}

func (g *generator) newMethod(c *class) *method {
	m := &method{name: g.fresh("m"), owner: c, params: []param{number}, rank: g.IntN(topRank + 1)}
	m.isStatic, m.effect = c == g.util || g.chance(10), anything
	if m.rank == 0 && g.chance(60) {
		m.effect = observes
	}
	if m.rank < topRank {
		m.access = g.sometimes(12, "private")
	}
	if g.chance(35) || m.isStatic && g.chance(70) {
		other := pick(g, g.entities...)
		m.params = append(m.params, param{name: "o", of: other.name, class: other})
	}
	if held := g.heldCells(); len(held) > 0 && (g.chance(15) || c == g.util && g.chance(50)) {
		m.params = append(m.params, pick(g, held...).holder)
	}
	if g.listener != nil && m.rank > g.listener.rank && g.chance(30) {
		m.params = append(m.params, listener)
	}
	simple := where(c.allCells(), func(each *cell) bool { return each.frame != "" && !each.isPrivate })
	if !m.isStatic && len(simple) > 0 && m.effect == anything && g.chance(30) {
		m.effect, m.frame = writesOwn, simple
	}
	g.promise(m)
	if numbers := where(simple, func(each *cell) bool { return each.place != "" }); len(numbers) > 0 {
		if !m.isPlain && !m.isStatic && m.effect != observes && g.chance(25) {
			m.sets = pick(g, numbers...)
		}
	}
	return m
}

func (g *generator) heldCells() (cells []*cell) {
	for _, c := range g.entities {
		cells = append(cells, where(c.cells, func(each *cell) bool { return each.held != "" })...)
	}
	return cells
}

func (g *generator) promise(m *method) {
	if m.isPlain = m.effect == anything && g.chance(40); !m.isPlain {
		m.needsSmall, m.isNatural = g.chance(25), g.chance(50)
		m.isNormal = m.effect != anything && g.chance(70)
	}
}

const isSmall = "requires 0 <= n && n <= 5;"

func (m *method) contract() string {
	clauses := []string{when(m.isNormal, "normal_behavior"), when(m.needsSmall, isSmall)}
	if m.effect == writesOwn {
		var frame []string
		for _, c := range m.frame {
			frame = append(frame, own(c.frame))
		}
		clauses = append(clauses, "assignable "+strings.Join(frame, ", ")+";")
	}
	if m.sets != nil {
		clauses = append(clauses, "ensures "+own(m.sets.place)+" == 2;")
	}
	clauses = append(clauses, when(m.isNatural || m.isNormal, "ensures "+when(m.isNatural, `\result >= 0 && `)+"true;"))
	return jml(append(clauses, when(m.effect == observes, "pure"))...)
}

func (g *generator) define(m *method) string {
	s := g.inside(m)
	if m.isOfObject() {
		return block(ofObject[m.name].header, s.statement(), ofObject[m.name].end)
	}
	contract := m.contract()
	if m.overrides != nil {
		if contract = ""; len(m.params) > 0 && !m.needsSmall && (g.dares() || m.isPlain && g.isTempted()) {
			contract = jml(when(m.overrides.contract() != "", "also"), isSmall, `ensures \result >= 0;`)
			return contract + "\n" + block(m.header(), jml("assert 0 <= n && n <= 5;"), "return n;")
		}
	}
	var body []string
	if m.opening != nil {
		body = append(body, m.opening(s))
	}
	if m.overrides != nil && m.owner.super != nil && named(m.owner.super.allMethods(), m.name) != nil && g.chance(40) {
		body = append(body, s.callSuper(m))
	}
	for range pick(g, 1, 1, 2, 2, 3) - len(body) {
		body = append(body, s.statement())
	}
	if m.sets != nil && !g.dares() {
		body = append(body, own(with(m.sets.writes[0], "2")))
	}
	return when(contract != "", contract+"\n") + block(m.header(), append(body, s.result(m))...)
}

// ofObject has the overrides that the library calls back.
var ofObject = map[string]struct{ header, end string }{
	"hashCode": {"public int hashCode()", "return 1;"},
	"equals":   {"public boolean equals(" + jml("nullable") + " Object other)", "return this == other;"},
	"toString": {"public String toString()", `return "s";`},
}

func (m *method) isOfObject() bool { return ofObject[m.name].header != "" }

func (m *method) header() string {
	return words(m.access, when(m.isStatic, "static"), "int", m.name+parameterList(m.params))
}
