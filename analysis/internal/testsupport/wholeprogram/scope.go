package wholeprogram

import (
	"fmt"
	"slices"
	"strings"
)

// ref is an expression for an object that is not null.
type ref struct {
	text  string
	class *class
}

// scope is what the code at some place can see, and what it may do.
type scope struct {
	*generator
	class       *class
	refs        []ref
	params      []param
	rank, depth int
	effect      effect
	frame       []*cell
	isPlain     bool
	isSmall     bool // n suits every cell
	cannotThrow bool
	overrides   bool // so it may throw only what the overridden method does
}

func (g *generator) inside(m *method) scope {
	s := scope{
		generator: g, class: m.owner, params: m.params, rank: m.rank, effect: m.effect, frame: m.frame,
		isPlain: m.isPlain, isSmall: m.needsSmall, cannotThrow: m.isNormal || m.effect == observes,
		overrides: m.overrides != nil,
	}
	if !m.isStatic {
		s = s.seeing(ref{"this", m.owner})
	}
	for _, p := range m.params {
		if p.class != nil {
			s = s.seeing(ref{p.name, p.class})
		}
	}
	return s
}

func (s scope) seeing(r ref) scope {
	s.refs = append(slices.Clip(s.refs), r)
	return s
}

func (s scope) deeper() scope {
	s.depth++
	return s
}

func (s scope) has(p param) bool { return slices.Contains(s.params, p) }

// small is a value that suits every cell.
func (s scope) small() string {
	if s.isSmall && s.chance(50) {
		return "n"
	}
	return fmt.Sprint(s.IntN(6))
}

// condition is true in some runs.
func (s scope) condition() string {
	if !s.has(number) {
		return "Integer.signum(1) > 0"
	}
	return pick(s.generator, "n > 1", "n < 4", "n != 2")
}

// withObject gives use an object of a class, or of any if that is nil: one in sight, or one that it fetches.
func (s scope) withObject(wanted *class, use func(scope, ref) string) string {
	inSight := where(s.refs, func(r ref) bool { return wanted == nil || r.class.is(wanted) })
	for _, r := range s.refs {
		for _, part := range r.class.parts {
			isOwn := r.class == s.class && s.rank != constructorRank
			if isOwn && (wanted == nil || part.class.is(wanted)) && s.chance(40) {
				inSight = append(inSight, ref{r.text + "." + part.text, part.class})
			}
		}
	}
	if len(inSight) > 0 && s.chance(75) {
		return use(s, pick(s.generator, inSight...))
	}
	if wanted == nil {
		wanted = pick(s.generator, s.entities...)
	}
	r, root := ref{s.fresh("r"), wanted}, wanted.ancestors()[len(wanted.ancestors())-1]
	if s.rank > constructorRank && s.effect == anything && s.chance(35) {
		return s.withArguments(wanted.params, true, func(s scope, arguments string) string {
			return fmt.Sprintf("{ %s %s = new %[1]s%[3]s; %s }", wanted.name, r.text, arguments, use(s.seeing(r), r))
		})
	}
	source := s.somewhere(root)
	for _, other := range s.refs {
		if other.class.is(root) && s.chance(30) {
			source = other.text
		}
	}
	if s.chance(10) {
		root, source = &class{name: "Object"}, s.anywhere()
	}
	if wanted == root {
		return fmt.Sprintf("{ %s %s = %s; if (%[2]s != null) { %[4]s } }",
			root.name, r.text, source, use(s.seeing(r), r))
	}
	return fmt.Sprintf("if ((%s) %s instanceof %s) { %[3]s %s = (%[3]s) (%[1]s) %[2]s; %[5]s }",
		root.name, source, wanted.name, r.text, use(s.seeing(r), r))
}

// somewhere is a variable on the heap for objects of a class that has no superclass. It may hold null.
func (s scope) somewhere(root *class) string {
	if holders := where(s.refs, func(r ref) bool { return r.class.is(root) }); len(holders) > 0 && s.chance(40) {
		return pick(s.generator, holders...).text + ".peer" + root.name
	}
	if name := "all" + root.name; s.chance(20) {
		return s.share(name, fmt.Sprintf("static final %s[] %s = new %[1]s[1];", root.name, name)) + "[0]"
	}
	return s.share("last"+root.name, "static "+jml("nullable")+" "+root.name+" last"+root.name+";")
}

// anywhere is a variable on the heap whose type says nothing of its object.
func (g *generator) anywhere() string {
	return g.share("any", "static "+jml("nullable")+" Object any;")
}

// withCell gives use a cell that the code can name and that suits it, with its object.
func (s scope) withCell(suits func(*cell) bool, use func(scope, ref, *cell) string) string {
	return s.withObject(nil, func(s scope, r ref) string {
		cells := where(r.class.allCells(), func(c *cell) bool {
			return c.isOpenTo(s.class) && (!c.isPrivate || r.class == c.owner) && suits(c)
		})
		if len(cells) == 0 {
			return ""
		}
		return use(s, r, pick(s.generator, cells...))
	})
}

// withWritable is withCell, within the frame.
func (s scope) withWritable(use func(scope, ref, *cell) string) string {
	switch {
	case s.effect == anything || s.dares():
		return s.withCell(func(*cell) bool { return true }, use)
	case s.effect == writesOwn:
		return use(s, s.refs[0], pick(s.generator, s.frame...))
	}
	return ""
}

// withArguments gives use a list of arguments in brackets.
func (s scope) withArguments(params []param, needsSmall bool, use func(scope, string) string) string {
	var from func(s scope, done []string) string
	from = func(s scope, done []string) string {
		if len(done) == len(params) {
			return use(s, "("+strings.Join(done, ", ")+")")
		}
		next := func(s scope, argument string) string { return from(s, append(done, argument)) }
		switch p := params[len(done)]; {
		case p.class != nil:
			return s.withObject(p.class, func(s scope, r ref) string { return next(s, r.text) })
		case p == listener:
			return s.withListener(next)
		case p != number:
			return next(s, s.holder(p))
		case !needsSmall && s.chance(30) || needsSmall && s.dares():
			return next(s, pick(s.generator, "-1", "9"))
		}
		return next(s, s.small())
	}
	return from(s, nil)
}

// holder is an array, a list or a Box: a new one, a parameter, or one that an invariant reads.
func (s scope) holder(p param) string {
	var taken []string
	for _, r := range s.refs {
		for _, c := range where(r.class.allCells(), func(c *cell) bool { return c.holder == p }) {
			if c.exposer != "" && s.effect == anything {
				taken = append(taken, r.text+"."+c.exposer+"()")
			}
			if !c.isPrivate || c.owner == s.class && r.class == c.owner {
				taken = append(taken, of(r, c.held))
			}
		}
	}
	switch {
	case len(taken) > 0 && (s.dares() || s.chance(20)):
		return pick(s.generator, taken...)
	case s.has(p):
		return p.name
	}
	return strings.Replace(p.made, "<>", "<Integer>", 1)
}

// withListener gives use a Listener: an object in sight, the one that is registered, or a new function.
func (s scope) withListener(use func(scope, string) string) string {
	name := s.fresh("l")
	switch objects := where(s.refs, func(r ref) bool { return r.class.isListener() }); {
	case s.has(listener) && s.chance(60):
		return use(s, listener.name)
	case len(objects) > 0 && s.chance(40):
		return "{ Listener " + name + " = " + pick(s.generator, objects...).text + "; " + use(s, name) + " }"
	case s.depth > 1 || s.effect != anything || s.chance(40):
		return fmt.Sprintf("{ Listener %s = %s; if (%[1]s != null) { %[3]s } }", name, s.registered(), use(s, name))
	}
	return "{ Listener " + name + " = " + s.function() + "; " + use(s, name) + " }"
}

func (g *generator) registered() string {
	return g.share("listener", "static "+jml("nullable")+" Listener listener;")
}

// function is a lambda or an instance of an anonymous class.
func (s scope) function() string {
	m, inner := s.listener, s
	inner.rank, inner.effect, inner.depth, inner.params = m.rank, m.effect, 2, nil
	inner.isSmall, inner.cannotThrow = false, true
	if s.chance(70) {
		return s.fresh("v") + " -> { " + inner.statement() + " " + inner.result(m) + " }"
	}
	inner.refs, inner.isPlain = where(s.refs, func(r ref) bool { return r.text != "this" }), true
	return "new Listener() { public int on(int v) { " + inner.statement() + " " + inner.result(m) + " } }"
}
