package infer

import (
	"slices"

	"loopscope/analysis/internal/ast"
)

// merged says that all that has been put out comes before the element that each source will give next.
func (l *loop) merged() (texts []string) {
	k := l.freshName()
	for _, a := range l.alternatives() {
		target, value := parse(a.target), parse(a.value)
		if target.Expr == nil || value.Expr == nil || target.Kind != ast.Index || value.Kind != ast.Index {
			continue
		}
		out, from := l.counterNamed(target.arg(0).String()), l.counterNamed(value.arg(0).String())
		if out == nil || from == nil || from.step != 0 {
			continue
		}
		element, ends := target.part(target.X).String()+"["+k+"]", l.ends(*from)
		if len(ends) == 0 {
			ends = []string{sizeOfRead(value)}
		}
		remains := below(from.name, ends[0])
		if !from.up {
			remains = atMost("0", from.name)
		}
		order := atMost(element, a.value)
		if l.takesGreaterFirst() {
			order = atMost(a.value, element)
		}
		add(&texts, joined("==>", remains, out.passed().quantify(`\forall`, k, order)))
	}
	return texts
}

// alternatives lists the loop's assignments, that of a conditional value as two.
func (l *loop) alternatives() (all []action) {
	for _, a := range l.actions {
		p := parse(a.value)
		if p.Expr == nil || p.Kind != ast.Conditional {
			all = append(all, a)
			continue
		}
		test := p.part(p.X).bare().String()
		for i, when := range []string{test, negated(test)} {
			all = append(all, action{a.target, p.arg(i).String(), append(slices.Clip(a.when), when)})
		}
	}
	return all
}

// takesGreaterFirst reports whether the loop assigns a value on the condition that it is the greater of two.
func (l *loop) takesGreaterFirst() (found bool) {
	for _, a := range l.alternatives() {
		parse(joined("&&", a.when...)).each(func(p phrase) bool {
			found = found || p.is(">", ">=") && p.arg(0).String() == a.value && p.arg(1).Kind == ast.Index ||
				p.is("<", "<=") && p.arg(1).String() == a.value && p.arg(0).Kind == ast.Index
			return p.Kind != ast.Unary
		})
	}
	return found
}

// sifted restates an order among an array's elements, such as a heap's, for a loop that moves one element to its place:
// the order holds but for that element, and between its parent and its children.
func (l *loop) sifted(q quantifier) (texts []string) {
	order := parse(q.body).bare()
	if q.word != `\forall` || len(q.variables) != 1 || !order.is("<", "<=", ">", ">=") || !l.writesArrays {
		return nil
	}
	k := q.variables[0]
	for side := range 2 {
		own, other := order.arg(side), order.arg(1-side)
		if own.Kind != ast.Index || other.Kind != ast.Index {
			return nil
		} else if own.arg(0).has(func(e *ast.Expr) bool { return e.Name == "*" }) { // it is the child of k
			continue
		}
		index := own.arg(0).String()
		for _, v := range l.changed {
			// The element is at v, or at the index that the claim has for v.
			is, parents := joined("==", index, v), []string{v}
			if other.arg(0).String() != k {
				is, parents = joined("==", k, v), []string{v + " / 2", "(" + v + " - 1) / 2"}
			}
			if l.counterNamed(v) != nil || !l.indexesBy(v) {
				continue
			}
			add(&texts, q.where(negated(is)).String())
			for _, parent := range parents {
				bridge := q.where(is)
				bridge.body = order.with(own, renamed(own.String(), k, parent))
				for _, root := range []string{l.startOf(v), "0"} {
					add(&texts, joined("==>", below(root, v), bridge.String()))
				}
			}
		}
	}
	return texts
}

// climbed compares the element at an index that leaps with the one at which it started.
func (l *loop) climbed() (texts []string) {
	for _, v := range l.changed {
		if l.counterNamed(v) != nil || l.types[v] == nil || !l.isFixed(l.startOf(v)) {
			continue
		}
		for _, array := range l.arrays() {
			for _, offset := range []int{0, -1} {
				now, first := array+"["+shifted(v, offset)+"]", array+"["+shifted(l.startOf(v), offset)+"]"
				add(&texts, atMost(now, first), atMost(first, now))
			}
		}
	}
	return texts
}
