package jvmtest

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// MostIterations is the depth of unwinding that suffices for every generated loop.
const MostIterations = 3

type loopKind int

const (
	whileLoop loopKind = iota
	doLoop
	forLoop
	forEachLoop
)

// loop is a generated loop. Its counter starts at 0, and rises in each iteration at a place that no jump can pass by.
type loop struct {
	number         int
	kind           loopKind
	label, counter string
	init, guard    string
	updates        []string
	element, array string
	// state is what is recorded at the loop's head. The counter comes first.
	state []string
}

func (l *loop) opening() string {
	switch l.kind {
	case whileLoop:
		return fmt.Sprintf("%s: while (%s) {", l.label, l.guard)
	case doLoop:
		return l.label + ": do {"
	case forLoop:
		return fmt.Sprintf("%s: for (%s; %s; %s) {", l.label, l.init, l.guard, strings.Join(l.updates, ", "))
	}
	return fmt.Sprintf("%s: for (int %s : %s) {", l.label, l.element, l.array)
}

func (l *loop) closing() []string {
	if l.kind == doLoop {
		return []string{"} while (" + l.guard + ");"}
	}
	return []string{"}"}
}

func (g *generator) loop() {
	number := strconv.Itoa(len(g.loops))
	kinds := []loopKind{whileLoop, doLoop, forLoop, forLoop, forEachLoop}
	l := &loop{number: len(g.loops), kind: kinds[g.random.IntN(len(kinds))], label: "loop" + number, counter: "i" + number}
	g.loops = append(g.loops, l)
	if l.kind == forEachLoop {
		l.array = g.iterated()
	}
	g.around = append(g.around, l)
	for _, enclosing := range slices.Backward(g.around) {
		l.state = append(l.state, enclosing.counter)
	}
	l.state = append(l.state, g.state...)

	first := g.header(l)
	if l.kind == forLoop && !g.oneIn(4) {
		l.init = "int " + l.counter + " = 0"
	} else {
		g.write("int %s = 0;", l.counter)
	}
	g.body = append(g.body, line{opens: l})
	if first != "" {
		g.write("%s", first)
	}
	if len(l.updates) > 0 && g.oneIn(2) { // the case that loop scopes are for must not be rare
		g.write("if (%s == 1) %s;", l.counter, g.pick("continue", "continue "+l.label))
	}
	g.block()
	if g.oneIn(2) {
		g.write("if (%s) %s", g.comparison(), g.notedJump())
	}
	g.mark()
	g.body = append(g.body, line{closes: l})
	g.around = g.around[:len(g.around)-1]
}

func (g *generator) iterated() string {
	if g.arrays {
		return g.array()
	}
	return fmt.Sprintf("new int[] {%s, %s}", g.integer(0), g.integer(1))
}

// header fills in the guard and the updates. It returns the statement, if any, with which the body must begin.
func (g *generator) header(l *loop) (first string) {
	bound, advance := g.pick("2", strconv.Itoa(MostIterations), "n"), l.counter+"++"
	if l.kind == forLoop {
		for range g.between(0, 2) {
			l.updates = append(l.updates, g.effect())
		}
	}
	switch {
	case l.kind == forEachLoop:
		l.element, l.state = "e"+strconv.Itoa(l.number), append(l.state, `\count`)
		return advance + ";"
	case l.kind == forLoop && (len(l.updates) == 0 || g.oneIn(3)):
		l.updates = slices.Insert(l.updates, g.between(0, len(l.updates)), advance)
		l.guard = g.guard(l.counter + " < " + bound)
	case l.kind != doLoop && g.oneIn(5):
		if l.kind == whileLoop {
			l.guard = "true"
		}
		return fmt.Sprintf("if (%s >= %s) break;", advance, bound)
	case g.oneIn(2):
		l.guard = g.guard(l.counter + " < " + bound)
		return advance + ";"
	case l.kind == doLoop:
		l.guard = g.guard("++" + l.counter + " < " + bound)
	default:
		l.guard = g.guard(advance + " < " + bound)
	}
	return ""
}

// guard adds a side effect or an exception to the test that ends the loop, but seldom ends it sooner.
func (g *generator) guard(test string) string {
	switch g.random.IntN(6) {
	case 0:
		return fmt.Sprintf("(%s) != 5 && %s", g.assignment(1), test)
	case 1:
		return fmt.Sprintf("%s && (%s) != 5", test, g.assignment(1))
	case 2:
		return fmt.Sprintf("%s != 5 && %s", g.failing(), test)
	}
	return test
}
