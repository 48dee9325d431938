package wholeprogram

import (
	"fmt"
	"slices"
)

// compound is a statement that holds others.
func (s scope) compound() string {
	inner, i := s.deeper(), s.fresh("i")
	switch s.IntN(7) {
	case 2:
		return s.forEach()
	case 3:
		return s.rebind()
	case 4:
		return s.runLater()
	case 0:
		return "if (" + s.condition() + ") { " + inner.statement() + " } else { " + inner.statement() + " }"
	case 1:
		return "try { " + inner.statement() + " } catch (IllegalStateException " + i + ") { " + inner.check() + " }"
	}
	invariant := when(!s.isPlain && s.chance(70), jml("maintaining 0 <= ? && ? <= 2; decreases 2 - ?;"))
	return words(with(invariant+" for (int ? = 0; ? < 2; ?++) {", i), inner.statement(), inner.statement(), "}")
}

// forEach goes through an array or a list of objects.
func (s scope) forEach() string {
	return s.withObject(nil, func(s scope, first ref) string {
		return s.withObject(first.class, func(s scope, second ref) string {
			r, both := ref{s.fresh("e"), first.class}, first.text+", "+second.text
			inner := s.deeper()
			inner.refs = append(slices.Clip(s.refs), r, r, r)
			all := "new " + r.class.name + "[] {" + both + "}"
			if s.effect == anything && s.chance(50) {
				all = "List.<" + r.class.name + ">of(" + both + ")"
			}
			return fmt.Sprintf("for (%s %s : %s) { if (%[2]s != null) { %[4]s } }",
				r.class.name, r.text, all, inner.statement())
		})
	})
}

// rebind updates a cell through a variable that does not keep its value.
func (s scope) rebind() string {
	return s.withWritable(func(s scope, first ref, c *cell) string {
		return s.withObject(first.class, func(s scope, second ref) string {
			r := ref{s.fresh("w"), first.class}
			steps := []string{s.spoil(r, c), s.mend(r, c), r.text + " = " + second.text + ";", s.relyOn(r, c)}
			if s.dares() {
				steps[1], steps[2] = steps[2], steps[1]
			}
			return fmt.Sprintf("{ %s %s = %s; %s }", r.class.name, r.text, first.text, words(steps...))
		})
	})
}

// runLater makes a function of the library's, and calls it or has the library do so.
func (s scope) runLater() string {
	inner, name := s.deeper().deeper(), s.fresh("g")
	if inner.cannotThrow = true; s.effect != anything || s.cannotThrow {
		return ""
	}
	function := fmt.Sprintf("java.util.function.Consumer<Object> %s = %s -> { %s };",
		name, s.fresh("v"), inner.statement())
	call := with(pick(s.generator, "?.accept(1);", "List.of(1).forEach(?);", "Optional.of(1).ifPresent(?);"), name)
	return "{ " + function + " " + s.withWritable(func(s scope, r ref, c *cell) string {
		if s.dares() {
			return s.spoil(r, c) + " try { " + call + " } finally { " + s.mend(r, c) + " }"
		}
		return call
	}) + " }"
}
