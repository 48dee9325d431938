package wholeprogram

import (
	"strings"

	"loopscope/analysis/internal/testsupport/runtimecheck"
)

// client writes code outside the program. It meets each explicit precondition, calls no helper, and writes nothing.
type client struct {
	*generator
	objects []ref
}

func (g *generator) driver(name string) runtimecheck.Driver {
	c := client{generator: g}
	body := []string{"int[] a = new int[2]; Box b = new Box(); List<Integer> q = new ArrayList<>();"}
	var steps []func() string
	for _, class := range append(g.entities[:len(g.entities):len(g.entities)], pick(g, g.entities...)) {
		r := ref{g.fresh("o"), class}
		c.objects = append(c.objects, r)
		body = append(body, class.name+" "+r.text+" = null; "+c.attempt(r.text+" = new "+class.name, class.params, "1"))
		steps = append(steps, c.stepsOn(r)...)
		steps = append(steps, func() string { return c.attempt("new "+class.name, class.params, "3") })
	}
	steps = append(steps, c.stepsOn(ref{g.util.name, g.util})...)
	steps = append(steps, c.stepsOn(ref{g.util.name, g.util})...)
	for _, i := range append(g.Perm(len(steps)), g.Perm(len(steps))[:len(steps)/2]...) {
		body = append(body, steps[i]())
	}
	source := imports + block("class "+name, block("public static void main(String[] none)", body...))
	return runtimecheck.Driver{Class: name, Source: source}
}

func (c *client) stepsOn(r ref) (steps []func() string) {
	isOffered := func(m *method) bool { return m.access != "private" && !m.isOfObject() }
	for _, m := range where(r.class.allMethods(), isOffered) {
		steps = append(steps, func() string {
			n := pick(c.generator, "0", "2", "3", "5")
			if !m.needsSmall && c.chance(35) {
				n = pick(c.generator, "-1", "9")
			}
			return c.attempt(r.text+"."+m.name, m.params, n)
		})
	}
	for _, each := range where(r.class.allCells(), func(each *cell) bool { return each.exposer != "" }) {
		takes := each.holder.name + " = " + r.text + "." + each.exposer
		steps = append(steps, func() string { return c.attempt(takes, nil, "") })
	}
	return steps
}

// attempt makes a call if it has the arguments, and goes on whatever that throws.
func (c *client) attempt(callee string, params []param, n string) string {
	var arguments []string
	guards := ""
	for _, p := range params {
		argument := p.name
		switch {
		case p == number:
			argument = n
		case p == listener:
			argument = c.someListener()
		case p.class != nil:
			argument = pick(c.generator, where(c.objects, func(r ref) bool { return r.class.is(p.class) })...).text
		}
		arguments = append(arguments, argument)
		guards += when(p == listener || p.class != nil, "if ("+argument+" != null) ")
	}
	return "try { " + guards + callee + "(" + strings.Join(arguments, ", ") + "); } catch (RuntimeException e) { }"
}

func (c *client) someListener() string {
	options := []string{when(c.shared["listener"] != "", "Util.listener")}
	for _, r := range where(c.objects, func(r ref) bool { return r.class.isListener() }) {
		options = append(options, r.text)
	}
	if options = where(options, func(option string) bool { return option != "" }); len(options) == 0 {
		return "(Listener) null"
	}
	return pick(c.generator, options...)
}
