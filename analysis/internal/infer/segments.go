package infer

import (
	"maps"
	"slices"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/types"
)

func (l *loop) arrays() (names []string) {
	for _, name := range slices.Sorted(maps.Keys(l.types)) {
		if l.types[name].Kind == types.Array {
			names = append(names, name)
		}
	}
	return names
}

// spans lists the segments of an array between the loop's places, the outer loops' and its ends.
func (l *loop) spans(array string, wide bool) (spans []span) {
	cuts, end := l.cuts(), array+".length"
	for _, cut := range cuts {
		spans = append(spans, span{"0", cut}, span{cut, end})
	}
	var outer []string
	for _, name := range l.outerCounters() {
		add(&outer, name, shifted(name, 1))
	}
	for _, c := range l.counters {
		add(&outer, c.start)
		add(&outer, l.ends(c)...)
	}
	for i, cut := range cuts {
		for _, other := range slices.Concat(cuts[:i], outer) {
			if (wide || other != "0") && shifted(other, 1) != cut && shifted(cut, 1) != other && cut != other {
				spans = append(spans, span{other, cut}, span{cut, other})
			}
		}
	}
	for _, cut := range outer {
		spans = append(spans, span{"0", cut}, span{cut, end})
	}
	return append(spans, span{"0", end})
}

// compared lists what the loop compares an array's elements with.
func (l *loop) compared(array string) (texts []string) {
	conditions := slices.Clone(l.guards)
	for _, test := range l.tests {
		conditions = append(conditions, test.value)
	}
	for _, condition := range conditions {
		parse(condition).each(func(p phrase) bool {
			for side := 0; side < 2 && p.isComparison(); side++ {
				if own := p.arg(side); own.Kind == ast.Index && own.part(own.X).String() == array {
					add(&texts, p.arg(1-side).String())
				}
			}
			return true
		})
	}
	return texts
}

// segments says that the rest of an array is unchanged, and how segments compare with what the loop looks for.
func (l *loop) segments() (texts []string) {
	k := l.freshName()
	for _, array := range l.arrays() {
		element := array + "[" + k + "]"
		var claims []string
		if l.writesArrays { // any array may be an alias of the one that is written
			claims = append(claims, joined("==", element, l.initialElement(array, k)))
		}
		for _, other := range l.compared(array) {
			add(&claims, below(element, other), below(other, element), atMost(element, other), atMost(other, element), joined("!=", element, other))
			if l.writesArrays {
				add(&claims, joined("==", element, other))
			}
		}
		if rivals := l.compared(array); len(rivals) == 2 { // one of which is to win
			add(&claims, joined("||", atMost(element, rivals[0]), atMost(element, rivals[1])), joined("||", atMost(rivals[0], element), atMost(rivals[1], element)))
		}
		for _, s := range l.spans(array, false) {
			for _, claim := range claims {
				add(&texts, s.quantify(`\forall`, k, claim))
			}
		}
	}
	return texts
}

func (l *loop) initialElement(array, k string) string {
	if parse(l.startOf(array)).has(func(e *ast.Expr) bool { return e.Kind == ast.NewArray }) {
		if l.types[array].Elem.Kind == types.Boolean {
			return "false"
		}
		return "0"
	}
	return `\old(` + array + "[" + k + "])"
}

// orders says that segments are sorted, lie below others, or hold values within bounds.
func (l *loop) orders() (texts []string) {
	k := l.freshName()
	m := l.freshName(k)
	for _, array := range l.arrays() {
		if !l.types[array].Elem.IsIntegral() || !l.writesArrays {
			continue
		}
		at := func(index string) string { return array + "[" + index + "]" }
		pairs := func(body string, conditions ...string) string {
			return quantifier{`\forall`, "int", []string{k, m}, conditions, body}.String()
		}
		for _, s := range l.spans(array, true) {
			for _, order := range []string{atMost(at(k), at(m)), atMost(at(m), at(k))} {
				ordered := []string{atMost(s.from, k), below(k, m), below(m, s.below)}
				add(&texts, pairs(order, ordered...))
				if s.from == "0" {
					add(&texts, pairs(order, "0 <= "+k, below(k, s.below), below(k, m), below(m, array+".length")))
					add(&texts, pairs(order, "0 <= "+k, below(k, m), atMost(s.below, m), below(m, array+".length")))
					for _, c := range l.counters { // but for the element that is on its way
						add(&texts, pairs(order, append(ordered, joined("!=", m, c.name))...), pairs(order, append(ordered, joined("!=", m, shifted(c.name, 1)))...))
					}
				}
			}
			if s.from != "0" {
				continue
			}
			for _, bound := range slices.Concat([]string{"0", "-1", k}, l.changed, l.fixed, l.numbers()) {
				add(&texts, s.quantify(`\forall`, k, atMost(bound, at(k))), s.quantify(`\forall`, k, below(at(k), bound)), s.quantify(`\forall`, k, atMost(at(k), bound)))
			}
		}
	}
	return texts
}

// frame names what the loop writes, for a loop whose worked-out frame is every object's field or every array. It may be empty.
func (l *loop) frame() (texts []string) {
	if !l.writesEveryObject {
		return nil
	}
	for _, a := range l.actions {
		var widened func(p phrase) string
		widened = func(p phrase) string {
			switch {
			case p.Expr == nil:
				return ""
			case p.Kind == ast.Index:
				return widened(p.part(p.X)) + "[*]"
			case p.Kind == ast.Field:
				return widened(p.part(p.X)) + "." + p.Name
			}
			return p.String()
		}
		if target := parse(a.target); target.Expr != nil && (target.Kind != ast.Name || l.types[a.target] != nil) {
			add(&texts, widened(target))
		}
	}
	return texts
}
