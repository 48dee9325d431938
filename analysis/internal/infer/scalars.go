package infer

import (
	"fmt"
	"slices"
	"strings"

	"loopscope/analysis/internal/ast"
)

// numbers lists the literals and constants in the method and its contract.
func (l *loop) numbers() (texts []string) {
	const most = 8
	note := func(e *ast.Expr) bool {
		var n int
		text := l.text(e)
		isConstant := false
		if meaning := l.info.Of(e); meaning != nil && meaning.Field != nil {
			f := meaning.Field
			isConstant = f.IsStatic() && f.Modifiers.Has("final") && f.Type().IsIntegral()
		}
		if (isConstant || scan(text, &n) && (n > 1 || n < -1)) && len(texts) < most && !l.isIrrelevant(text) {
			add(&texts, text)
		}
		return true
	}
	ast.Visitor{Expr: note}.WalkMethod(l.Method.Method)
	return texts
}

// bounds compares each changing integer with the others, with what is fixed, and with numbers.
func (l *loop) bounds() (texts []string) {
	for i, c := range l.counters { // first, so that they are the last to be dropped
		if c.up {
			add(&texts, atMost(c.start, c.name))
		} else {
			add(&texts, atMost(c.name, c.start))
		}
		for _, other := range l.counters[:i] {
			if c.step != 0 && other.step == c.step {
				add(&texts, joined("==", c.name, l.reading(other, other.name)(c.name)))
			}
		}
		if c.step > 1 {
			add(&texts, joined("==", joined("%", difference(c.name, c.start), fmt.Sprint(c.step)), "0"))
		}
	}
	for _, offset := range []int{0, -1, 1} {
		for i, v := range l.changed {
			for _, other := range slices.Concat([]string{"0"}, l.fixed, l.changed[:i], l.numbers()) {
				if !strings.HasSuffix(other, "_VALUE") || offset <= 0 {
					add(&texts, atMost(shifted(other, -offset), v), atMost(v, shifted(other, offset)))
				}
			}
		}
	}
	for _, link := range l.links {
		add(&texts, link+" != null", joined("==", link, l.startOf(link)))
		add(&texts, `\invariant_for(`+link+`)`, joined("==", lengthOf(link, l.types[link]), lengthOf(`\old(`+link+`)`, l.types[link])))
	}
	add(&texts, l.guards...)
	for _, a := range l.actions { // an assignment's equation may hold ever after
		if l.types[a.target] == nil || parse(a.value).mentions(a.target) {
			continue
		}
		add(&texts, joined("==", a.target, a.value))
		for _, other := range l.actions {
			if slices.Contains(l.changed, other.value) && slices.Contains(l.changed, other.target) && other.target != a.target {
				add(&texts, joined("==", a.target, renamed(a.value, other.value, other.target)))
			}
		}
	}
	return texts
}

// conserved says that a counter has taken as many steps as another, or as two others together.
func (l *loop) conserved() (texts []string) {
	for _, c := range l.counters {
		for i, d := range l.counters {
			if c == d || d.step != 0 {
				continue
			}
			add(&texts, atMost(d.steps(), c.steps()), atMost(c.steps(), d.steps()))
			for _, e := range l.counters[:i] {
				if e != c && e.step == 0 {
					add(&texts, joined("==", c.steps(), within(e.steps(), 11)+" + "+within(d.steps(), 11)))
				}
			}
		}
	}
	return texts
}

// takenOver is what earlier loops have left for this one to finish: their counts, and that their guards are false.
func (l *loop) takenOver() (texts []string) {
	for _, other := range l.earlier() {
		isShared := func(c counter) bool { return l.types[c.name] != nil && l.symbols[c.name] == other.symbols[c.name] }
		if !slices.ContainsFunc(other.counters, isShared) {
			continue
		}
		var ended []string
		for _, guard := range other.guards {
			add(&ended, negated(guard))
		}
		add(&texts, append(other.conserved(), joined("||", ended...))...)
	}
	return texts
}

func difference(a, b string) string {
	if b == "0" {
		return a
	}
	return within(a, 11) + " - " + operand(b, "-")
}

// looseBounds are those that hold only once the loop has run, or that tie three values together, as overflow needs.
func (l *loop) looseBounds() (texts []string) {
	for _, v := range slices.Concat(l.changed, l.runningCells()) {
		factors, grows := l.numbers(), l.types[v] == nil
		for _, a := range l.actions {
			if p := parse(a.value); a.target == v && p.is("+", "-") && p.mentions(v) {
				if grows = true; p.arg(1).has(isVariable) {
					factors = slices.Concat(l.numbers(), l.fixed)
				}
				if p.arg(1).is("*") {
					add(&factors, products(l.numbers())...)
				}
			}
		}
		for _, c := range l.counters {
			if c.name == v || !grows || !l.isCursor(c.name) && !l.isGuarded(c) {
				continue
			}
			grown := v
			if start := l.startOf(v); parse(v).Kind == ast.Index {
				add(&texts, atMost("0", v))
			} else if l.isFixed(start) && start != `\old(`+v+`)` || parse(v).Kind == ast.Name && start == `\old(`+v+`)` {
				grown = difference(v, start)
			}
			for _, done := range l.rounds(c) {
				if add(&texts, atMost(grown, done)); l.counterNamed(v) != nil && done != c.steps() {
					continue
				}
				add(&texts, atMost("-"+within(done, tightest), grown))
				for _, factor := range factors {
					if strings.HasSuffix(factor, "_VALUE") && l.counterNamed(v) != nil {
						continue
					}
					most, least := joined("*", factor, done), joined("*", "-"+within(factor, tightest), done)
					add(&texts, atMost(grown, most), atMost(most, grown), atMost(least, grown))
				}
			}
		}
		if l.types[v] != nil && l.counterNamed(v) == nil && l.isFixed(l.startOf(v)) { // it remembers a place
			for _, bound := range slices.Concat(l.changed, l.fixed) {
				add(&texts, joined("||", below(v, bound), joined("==", v, l.startOf(v))))
			}
		}
		for _, guard := range l.guards {
			if bound, upper, ok := limit(guard, v); ok && l.isFixed(l.startOf(v)) {
				limited := atMost(v, bound)
				if !upper {
					limited = atMost(shifted(bound, -1), v)
				}
				add(&texts, joined("||", limited, joined("==", v, l.startOf(v))))
			}
		}
	}
	return texts
}

func (l *loop) isGuarded(c counter) bool { return len(l.ends(c)) > 0 }

// rounds lists how often the innermost body may have run so far: by a counter alone, or with a loop around or within.
func (l *loop) rounds(c counter) []string {
	texts := []string{c.steps()}
	for _, inner := range l.inner() {
		for _, length := range inner.lengths() {
			add(&texts, joined("*", c.steps(), length))
		}
	}
	for _, name := range l.outerCounters() {
		for _, length := range l.lengths() {
			if rows := l.outer.counterNamed(name); rows != nil && l.outer.isGuarded(*rows) {
				add(&texts, joined("*", rows.steps(), length)+" + "+within(c.steps(), 11))
			}
		}
	}
	return texts
}

// lengths lists how many iterations an inner loop may have, where that does not depend on the outer one.
func (l *loop) lengths() (texts []string) {
	for _, c := range l.counters {
		for _, end := range l.ends(c) {
			if length := difference(end, c.start); c.up && c.step == 1 && l.outer.isFixed(length) {
				add(&texts, length)
			}
		}
	}
	return texts
}

// runningCells lists the elements from which the next ones of their array are computed.
func (l *loop) runningCells() (texts []string) {
	for _, a := range l.actions {
		target := parse(a.target)
		parse(a.value).each(func(read phrase) bool {
			if target.Expr != nil && target.Kind == ast.Index && read.Kind == ast.Index && read.String() != a.target && read.part(read.X).String() == target.part(target.X).String() {
				add(&texts, read.String())
			}
			return true
		})
	}
	return texts
}

func products(numbers []string) (texts []string) {
	for i, a := range numbers {
		for _, b := range numbers[:i+1] {
			if a[0] != '-' && b[0] != '-' {
				texts = append(texts, a+" * "+b)
			}
		}
	}
	return texts
}

// sums bound the sum and the difference of two changing integers.
func (l *loop) sums() (texts []string) {
	for i, v := range l.changed {
		for _, w := range slices.Concat(l.changed[:i], l.outerCounters()) {
			if start := joined("+", l.startOf(v), l.startOf(w)); l.isFixed(start) {
				add(&texts, atMost(v+" + "+w, start), atMost(start, v+" + "+w))
			}
			for _, bound := range slices.Concat(l.fixed, l.changed) {
				if bound != v && bound != w {
					add(&texts, atMost(v+" + "+w, bound), below(v+" + "+w, bound), atMost(bound, v+" + "+w))
				}
			}
		}
	}
	return texts
}

func (l *loop) outerCounters() (names []string) {
	for outer := l.outer; outer != nil; outer = outer.outer {
		for _, c := range outer.counters {
			if l.types[c.name] != nil {
				add(&names, c.name)
			}
		}
	}
	return names
}

// states are the conditions by which a loop remembers what it has found: a flag, or a variable with its first value.
// One that always holds at the head is none.
func (l *loop) states() (conditions []string) {
	add(&conditions, l.flags...)
	for _, v := range slices.Concat(l.changed, l.links) {
		if start := l.startOf(v); !l.isCursor(v) && start != "" && !parse(start).has(isVariable) && l.types[v] != nil {
			add(&conditions, joined("==", v, start))
		}
	}
	return slices.DeleteFunc(conditions, func(state string) bool { return slices.Contains(l.proved, state) })
}

// isCursor reports whether a variable is a counter that moves through something, and is not a tally from 0.
func (l *loop) isCursor(name string) bool {
	c := l.counterNamed(name)
	return c != nil && (c.step != 0 || c.start != "0" || l.indexesBy(name))
}

func (l *loop) indexesBy(name string) bool {
	return slices.ContainsFunc(l.indices, func(index string) bool { return parse(index).mentions(name) })
}

// depending makes a claim depend on each state.
func (l *loop) depending(claim string) (texts []string) {
	for _, state := range l.states() {
		add(&texts, joined("==>", state, claim), joined("==>", negated(state), claim))
	}
	return texts
}
