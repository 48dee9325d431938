package infer

import (
	"slices"

	"loopscope/analysis/internal/ast"
)

// overPassed states what the loop's own code says of the indices that a counter has passed.
func (l *loop) overPassed() (texts []string) {
	for _, c := range l.counters {
		k := l.freshName()
		spans := []span{c.passed()}
		if c.up && c.start != "0" { // the first index is often dealt with before the loop
			spans = append(spans, span{shifted(c.start, -1), c.name})
		} else if !c.up {
			spans = append(spans, span{shifted(c.name, 1), shifted(c.start, 2)})
		}
		if l.outer != nil { // it may start where the outer loop's last iteration has put it
			for _, a := range l.outer.actions {
				if a.target == c.name && a.value != c.start && l.isFixed(a.value) {
					spans = append(spans, counter{c.name, a.value, c.up, c.step}.passed())
				}
			}
		}
		for _, s := range spans {
			add(&texts, l.ruledOut(s, k, l.reading(c, k))...)
			add(&texts, l.done(s, k, l.reading(c, k))...)
		}
	}
	for _, a := range l.actions {
		add(&texts, l.remembered(a)...)
	}
	return texts
}

// fromCode is what the code of the loop, and of those within it, says of the indices passed.
func (l *loop) fromCode() []string {
	texts := slices.Concat(l.overPassed(), l.climbed())
	for _, inner := range l.inner() {
		texts = append(texts, l.fromInner(inner)...)
	}
	for _, other := range append(l.earlier(), l) {
		texts = append(texts, other.merged()...)
	}
	return texts
}

// remembered says that a variable keeps a value, or one beside it, for which a test held.
func (l *loop) remembered(a action) (texts []string) {
	if !slices.Contains(l.changed, a.target) || !parse(a.value).mentions(l.changed...) {
		return nil
	}
	for _, test := range a.when {
		for offset := -1; offset <= 1; offset++ {
			tested := parse(shifted(a.value, offset)).bare().String()
			held := parse(test).replace(func(p phrase) string {
				if p.bare().String() == tested {
					return shifted(a.target, offset)
				}
				return ""
			})
			if held != test && tested != a.target {
				add(&texts, held)
				add(&texts, l.depending(held)...)
			}
		}
	}
	return texts
}

// reading restates code for an earlier value k of a counter: other counters may move in step with it.
func (l *loop) reading(c counter, k string) func(string) string {
	pairs := []string{c.name, k}
	for _, other := range l.counters {
		switch distance := difference(k, c.start); {
		case other.name == c.name || other.step != c.step || c.step == 0:
		case other.up != c.up:
			pairs = append(pairs, other.name, difference(other.start, distance))
		case other.start == c.start:
			pairs = append(pairs, other.name, k)
		default:
			pairs = append(pairs, other.name, joined("+", other.start, distance))
		}
	}
	return func(text string) string { return renamed(text, pairs...) }
}

// ruledOut is what tests and guards say of the indices that got past them.
func (l *loop) ruledOut(s span, k string, at func(string) string) (texts []string) {
	var conditions []string
	for _, test := range l.tests {
		add(&conditions, test.value, joined("&&", append(slices.Clone(test.when), test.value)...))
		for _, conjunct := range parse(test.value).split("&&") {
			add(&conditions, conjunct.String())
		}
	}
	for _, guard := range l.guards {
		add(&conditions, negated(guard))
	}
	for _, condition := range conditions {
		p := parse(at(condition))
		if !p.mentions(k) || !p.has(func(e *ast.Expr) bool { return isRead(e) || e.Name == "%" }) {
			continue
		}
		if l.isRace(p) && l.writesArrays {
			continue
		}
		none, some := s.quantify(`\forall`, k, negated(p.String())), s.quantify(`\exists`, k, p.String())
		add(&texts, none, s.quantify(`\forall`, k, p.String()))
		if later := aStepLater(p, k); later != "" {
			add(&texts, span{shifted(s.from, -1), shifted(s.below, -1)}.quantify(`\forall`, k, negated(later)))
		}
		add(&texts, l.depending(none)...)
		add(&texts, l.depending(some)...)
	}
	return texts
}

func (l *loop) mentionsCounter(p phrase) bool {
	return slices.ContainsFunc(l.counters, func(c counter) bool { return p.mentions(c.name) })
}

// isRace reports whether a test on one counter's past also has a second that moves when the first does not.
func (l *loop) isRace(test phrase) bool {
	uneven := slices.DeleteFunc(slices.Clone(l.counters), func(c counter) bool { return c.step != 0 })
	return len(uneven) > 1 && slices.ContainsFunc(uneven, func(c counter) bool { return test.mentions(c.name) })
}

// aStepLater restates a condition on the neighbours k - 1 and k for k and k + 1, as contracts tend to have it.
// It is empty for any other.
func aStepLater(condition phrase, k string) string {
	looksBack := false
	later := condition.replace(func(p phrase) string {
		if p.is("-") && p.arg(0).String() == k && p.arg(1).String() == "1" {
			looksBack = true
			return k
		} else if p.String() == k {
			return shifted(k, 1)
		}
		return ""
	})
	if !looksBack {
		return ""
	}
	return later
}

// done is what assignments have done at the indices passed: filled or copied elements, or built up a sum or an extreme.
func (l *loop) done(s span, k string, at func(string) string) (texts []string) {
	for _, a := range l.actions {
		target, value := parse(at(a.target)), parse(at(a.value))
		var when []string
		for _, condition := range a.when {
			when = append(when, at(condition))
		}
		if condition := parse(joined("&&", a.when...)); l.isCursor(a.target) && condition.mentions(a.target) {
			continue // it decides its own steps, and so counts nothing
		}
		if target.mentions(k) && target.has(isRead) {
			if value.has(isRead) && l.mentionsCounter(value) {
				continue // the source has moved on
			}
			for _, old := range []func(string) string{func(text string) string { return text }, l.before} {
				condition := old(joined("&&", when...))
				add(&texts, s.quantify(`\forall`, k, joined("==>", condition, joined("==", target.String(), old(value.String())))))
			}
			if target.Kind == ast.Index && target.arg(0).String() != k { // the other side of a swap, by its own index
				add(&texts, s.quantify(`\forall`, k, joined("==", target.String(), l.before(target.part(target.X).String()+"["+k+"]"))))
			}
			continue
		}
		if l.types[a.target] == nil || slices.ContainsFunc(l.counters, func(c counter) bool { return c.name == a.target && c.step != 0 }) {
			continue
		}
		if value = parse(a.value); value.is("+", "-", "*") && value.arg(0).String() == a.target {
			add(&texts, l.accumulated(a.target, value.Name, s, k, joined("&&", when...), at(value.arg(1).String()))...)
			continue
		}
		parse(at(a.value)).each(func(read phrase) bool {
			if isRead(read.Expr) && len(read.Args) == 1 && read.mentions(k) {
				found := s.quantify(`\exists`, k, joined("==", read.String(), a.target))
				add(&texts, found, s.quantify(`\forall`, k, atMost(read.String(), a.target)), s.quantify(`\forall`, k, atMost(a.target, read.String())))
				add(&texts, joined("||", joined("==", a.target, l.startOf(a.target)), found))
			}
			return true
		})
	}
	return texts
}

// before reads the arrays in a text as they were at the method's entry.
func (l *loop) before(text string) string {
	return parse(text).replace(func(p phrase) string {
		if p.Kind == ast.Index || p.Kind == ast.Field && p.X.Kind == ast.Index && p.Name != "length" {
			return `\old(` + p.String() + `)`
		}
		return ""
	})
}

func (l *loop) accumulated(variable, operator string, s span, k, when, term string) (texts []string) {
	word, neutral := `\sum`, "0"
	switch {
	case operator == "*":
		word, neutral = `\product`, "1"
	case term == "1" && when != "":
		word, term, when = `\num_of`, when, ""
	}
	if when != "" {
		term = operand(when, "||") + " ? " + term + " : " + neutral
	}
	if !parse(term).mentions(k) {
		return nil
	}
	for _, total := range []string{s.quantify(word, k, term), s.quantify(word, k, l.before(term))} {
		if start := l.startOf(variable); start != neutral || operator == "-" {
			total = joined(operator, start, total)
		}
		add(&texts, joined("==", variable, total))
	}
	return texts
}

// fromInner generalises what an inner loop has found by its end to all of this loop's earlier iterations.
func (l *loop) fromInner(inner *loop) (texts []string) {
	for _, claim := range inner.overPassed() {
		for _, j := range inner.counters {
			for _, end := range inner.ends(j) {
				finished := renamed(claim, j.name, end)
				for _, c := range l.counters {
					if k := l.freshName(finished); parse(finished).mentions(c.name) && !parse(finished).is("==>") {
						add(&texts, c.passed().quantify(`\forall`, k, renamed(finished, c.name, k)))
					}
				}
			}
		}
	}
	return texts
}

// ends lists the values at which the guard stops a counter.
func (l *loop) ends(c counter) (texts []string) {
	for _, guard := range l.guards {
		if bound, upper, ok := limit(guard, c.name); ok && upper {
			add(&texts, bound)
		} else if ok {
			add(&texts, shifted(bound, -1))
		}
	}
	return texts
}
