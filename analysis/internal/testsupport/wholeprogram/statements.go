package wholeprogram

import (
	"fmt"
	"slices"
	"strings"
)

// statement is one line of code. It is empty only if nothing that was tried suits the scope.
func (s scope) statement() string {
	kinds := []func(scope) string{
		scope.check, scope.check, scope.write, scope.call, scope.call, scope.call, scope.store, scope.store,
		scope.callBack, scope.notify, scope.poke, scope.count, scope.fail, scope.replace,
	}
	if s.depth < 2 {
		kinds = append(kinds, scope.update, scope.update, scope.update, scope.update, scope.compound)
	}
	for range 6 {
		// An attempt that gives no code must not use up a dare.
		choices := s.choices
		if text := words(pick(s.generator, kinds...)(s)); text != "" && !strings.Contains(text, "{ }") {
			return text
		}
		s.choices = choices
	}
	return ""
}

// check relies on an invariant.
func (s scope) check() string {
	return s.withCell(func(c *cell) bool { return c.isStated }, scope.relyOn)
}

func (s scope) relyOn(r ref, c *cell) string {
	switch {
	case s.isPlain && !strings.Contains(c.holds, `\forall`):
		return of(r, "if (!("+c.holds+")) { int "+s.fresh("t")+" = (new int[1])[1]; }")
	case s.isPlain:
		return ""
	case c.query != "" && s.chance(60):
		return of(r, jml("assert", c.query, ">= 0;"))
	}
	return of(r, jml("assert", c.holds+";"))
}

func (s scope) mend(r ref, c *cell) string {
	value := s.small()
	if c.isCapped && s.isTempted() {
		value = "9"
	}
	return of(r, with(pick(s.generator, slices.Concat(c.writes, c.repairs)...), value))
}

func (s scope) spoil(r ref, c *cell) string {
	if c.spoils != "" {
		return of(r, c.spoils)
	}
	return of(r, with(pick(s.generator, c.writes...), c.bad))
}

func (s scope) write() string {
	return s.withWritable(func(s scope, r ref, c *cell) string {
		switch {
		case !s.dares():
			return s.mend(r, c)
		case c.place != "" && s.chance(50):
			return of(r, with(pick(s.generator, c.writes...), "9"))
		}
		return s.spoil(r, c)
	})
}

// update breaks a cell for a while.
func (s scope) update() string {
	return s.withWritable(func(s scope, r ref, c *cell) string {
		if isNonNull := strings.HasSuffix(c.spoils, "null;"); isNonNull && !s.dares() {
			return s.mend(r, c)
		}
		spoil, mend, meanwhile, inner := s.spoil(r, c), s.mend(r, c), "", s.deeper()
		switch {
		case s.dares():
			meanwhile = pick(s.generator, scope.call, scope.call, scope.callBack, scope.notify, scope.fail)(inner)
		case s.dares():
			meanwhile = inner.statement()
		case s.dares() || c.query != "" && s.isTempted():
			meanwhile = inner.relyOn(r, c)
		case s.dares():
			elsewhere := s.withObject(r.class, func(s scope, other ref) string {
				return when(!c.isPrivate || other.class == c.owner, s.mend(other, c))
			})
			mend = pick(s.generator, "", "if ("+s.condition()+") { "+mend+" }", elsewhere)
		case s.dares():
			meanwhile = inner.through(r, c)
		case s.chance(25) && !s.cannotThrow:
			return spoil + " try { " + s.fail() + " } finally { " + mend + " }"
		}
		if meanwhile != "" && s.chance(50) {
			return spoil + " try { " + meanwhile + " } finally { " + mend + " }"
		}
		return words(spoil, meanwhile, mend)
	})
}

// through relies on a cell by way of another reference, which may be an alias.
func (s scope) through(r ref, c *cell) string {
	return s.withObject(r.class, func(s scope, other ref) string {
		return when(!c.isPrivate || other.class == c.owner, s.relyOn(other, c))
	})
}

// replace gives a field another array, list or Box.
func (s scope) replace() string {
	if s.effect != anything {
		return ""
	}
	return s.withCell(func(c *cell) bool { return c.isReplaced }, func(s scope, r ref, c *cell) string {
		name := s.fresh("h")
		return fmt.Sprintf("{ %s %s = %s; %s{ %s = %[2]s; %[6]s } }", c.holder.of, name, s.holder(c.holder),
			when(c.holder == array, "if ("+name+".length == 2) "), of(r, c.held), s.mend(r, c))
	})
}

func (s scope) fail() string {
	if !s.has(number) || (s.cannotThrow || s.overrides) && !s.dares() {
		return ""
	}
	return "if (n == 3) throw new IllegalStateException();"
}

// store makes an alias on the heap.
func (s scope) store() string {
	if s.effect != anything {
		return ""
	}
	if s.listener != nil && s.chance(40) {
		return s.withListener(func(s scope, l string) string { return s.registered() + " = " + l + ";" })
	}
	return s.withObject(nil, scope.publish)
}

func (s scope) publish(r ref) string {
	if s.chance(15) {
		return s.anywhere() + " = " + r.text + ";"
	}
	return s.somewhere(r.class.ancestors()[len(r.class.ancestors())-1]) + " = " + r.text + ";"
}

// showThis lets other code see an object under construction.
func (s scope) showThis() string {
	show := pick(s.generator, scope.publish, scope.publish, scope.callOn, scope.callOn, scope.handToLibrary)
	return words(show(s, s.refs[0]), pick(s.generator, scope.call, scope.fail, scope.statement)(s))
}

// poke writes an array, a list or a Box without regard to who holds it.
func (s scope) poke() string {
	held := s.heldCells()
	if len(held) == 0 || s.effect != anything {
		return ""
	}
	if given := where(held, func(c *cell) bool { return s.has(c.holder) }); len(given) > 0 {
		held = given
	}
	p, name, value := pick(s.generator, held...).holder, s.fresh("h"), s.small()
	isRude := len(s.refs) == 0 && s.chance(80) || s.isTempted()
	if isRude {
		value = pick(s.generator, "-1", "-1", "9")
	}
	write := map[param]string{
		array: pick(s.generator, "if (#length > 0) "+name+"[0] = ?;", "Arrays.fill("+name+", ?);"),
		box:   pick(s.generator, "#v = ?;", "#set(?);"),
		list:  "#add(?);" + when(isRude, " #clear();"),
	}[p]
	return fmt.Sprintf("{ %s %s = %s; %s }", p.of, name, s.holder(p), of(ref{text: name}, with(write, value)))
}

// count changes a field that has a constraint.
func (s scope) count() string {
	return s.withObject(nil, func(s scope, r ref) string {
		counted := where(r.class.ancestors(), func(c *class) bool { return c.counter != "" })
		if len(counted) == 0 || s.effect != anything {
			return ""
		}
		if counter := r.text + "." + counted[0].counter; s.class != s.util && !s.dares() {
			return "if (" + counter + " < 100) " + counter + "++;"
		}
		return r.text + "." + counted[0].counter + " = 0;"
	})
}

// result returns a number that is not negative.
func (s scope) result(m *method) string {
	if m.isNatural && s.dares() {
		return "return -1;"
	}
	for _, r := range s.refs {
		for _, c := range r.class.cells {
			if c.isStated && c.bad == "-1" && c.isOpenTo(s.class) && s.chance(50) {
				return of(r, "return "+c.place+";")
			}
		}
	}
	return "return " + s.small() + ";"
}
