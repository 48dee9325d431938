package jvmtest

import (
	"fmt"
	"strconv"
)

func (g *generator) literal() string {
	if g.oneIn(12) {
		return g.pick("127", "255", "65535", "2147483647", "(-2147483648)", "(-1)")
	}
	return strconv.Itoa(g.between(0, 7))
}

// counter is a small number that changes from one iteration to the next.
func (g *generator) counter() string {
	if len(g.around) == 0 {
		return "(n - 1)" // a valid index, since nothing catches exceptions outside the loops
	}
	return g.around[max(g.random.IntN(len(g.around)), g.random.IntN(len(g.around)))].counter
}

// index is sometimes out of bounds.
func (g *generator) index() string {
	return g.pick("0", "1", "2", g.counter(), g.counter()+" % 3", g.counter()+" % 2")
}

func (g *generator) array() string { return g.pick("left", "right", "either", "either") }

// target is a variable of any integer type.
func (g *generator) target() string {
	if g.arrays && g.oneIn(3) {
		return g.array() + "[" + g.index() + "]"
	}
	return g.pick(g.variables...)
}

// operand is a value of any integer type.
func (g *generator) operand() string {
	switch g.random.IntN(6) {
	case 0:
		return g.literal()
	case 1:
		return g.counter()
	case 2:
		readable := []string{"b"}
		for _, l := range g.around {
			if l.element != "" {
				readable = append(readable, l.element, l.element)
			}
		}
		return g.pick(readable...)
	}
	return g.target()
}

// value is an expression of any integer type, which may have side effects and may throw.
func (g *generator) value(depth int) string {
	if depth == 0 {
		return g.operand()
	}
	inner := func() string { return g.value(depth - 1) }
	forms := []func() string{
		g.operand,
		func() string { return fmt.Sprintf("(%s %s %s)", inner(), g.pick("+", "-"), inner()) },
		func() string { return fmt.Sprintf("(%s %s %d)", inner(), g.pick("*", "/", "%"), g.between(2, 7)) },
		func() string { return fmt.Sprintf("(%s * %s)", inner(), g.counter()) },
		func() string { return fmt.Sprintf("(%s ? %s : -%s)", g.comparison(), inner(), g.operand()) },
		func() string { return "(" + g.assignment(depth-1) + ")" },
		func() string { return g.call(depth - 1) },
	}
	if g.narrow {
		forms = append(forms, func() string {
			return fmt.Sprintf("((%s) %s)", g.pick("byte", "short", "char", "int", "long"), inner())
		})
	}
	if g.bits {
		forms = append(forms,
			func() string {
				return fmt.Sprintf("(%s %s %s%s)", inner(), g.pick("&", "|", "^"), g.pick("", "", "~"), inner())
			},
			func() string { return fmt.Sprintf("(%s %s %s)", inner(), g.pick("<<", ">>", ">>>"), g.shiftDistance()) },
		)
	}
	return forms[g.random.IntN(len(forms))]()
}

// shiftDistance includes those that Java reduces to the width of the type.
func (g *generator) shiftDistance() string {
	return g.pick("1", "3", "28", "31", "33", "65", "-1", g.counter(), "b")
}

// integer is a value of type int.
func (g *generator) integer(depth int) string {
	if g.narrow {
		return "(int) " + g.value(depth)
	}
	return g.value(depth)
}

func (g *generator) call(depth int) string {
	if !g.objects || g.oneIn(5) {
		return fmt.Sprintf("distance(%s, %s)", g.integer(depth), g.integer(0))
	}
	if g.Opaque && g.oneIn(2) {
		return "cell.open()"
	}
	argument := g.integer(depth)
	return g.pick("tick()", "twin.open()", "deposit("+argument+")", "cell.step("+argument+")", "cell.step("+argument+")", "twin.step("+argument+")")
}

// failing is a value that throws in one iteration.
func (g *generator) failing() string {
	if g.oneIn(2) {
		return fmt.Sprintf("unless(%s, %d)", g.counter(), g.between(1, MostIterations))
	}
	return fmt.Sprintf("%s %s (%s - %d)", g.operand(), g.pick("/", "%"), g.counter(), g.between(1, MostIterations))
}

// assignment casts nothing, since a compound assignment narrows by itself.
func (g *generator) assignment(depth int) string {
	switch {
	case g.oneIn(4):
		return g.pick(g.target()+"++", g.target()+"--", "++"+g.target(), "--"+g.target())
	case g.oneIn(6):
		return fmt.Sprintf("%s = %s", g.pick("a", "s"), g.integer(depth))
	case g.oneIn(6):
		return fmt.Sprintf("%s %s %d", g.target(), g.pick("*=", "/=", "%="), g.between(2, 7))
	case g.bits && g.oneIn(4):
		return fmt.Sprintf("%s %s %s", g.target(), g.pick("<<=", ">>=", ">>>="), g.shiftDistance())
	case g.bits && g.oneIn(3):
		return fmt.Sprintf("%s %s %s", g.target(), g.pick("&=", "|=", "^="), g.value(depth))
	}
	return fmt.Sprintf("%s %s %s", g.target(), g.pick("+=", "-="), g.value(depth))
}

// effect is an expression that can stand as a statement or in a for-update.
func (g *generator) effect() string {
	switch {
	case g.oneIn(8):
		return g.target() + " += " + g.failing()
	case g.arrays && g.oneIn(6):
		return "either = either == left ? right : left"
	case g.objects && g.oneIn(6):
		return "cell = " + g.pick("plain", "twin", "cell == twin ? plain : twin", g.counter()+" == 2 ? null : twin")
	case g.objects && g.oneIn(4):
		return g.target() + " += " + g.call(0)
	}
	return g.assignment(g.between(0, 2))
}

// comparison mostly tests a counter, so that both outcomes occur in one run.
func (g *generator) comparison() string {
	if g.oneIn(3) {
		return fmt.Sprintf("%s %s %s", g.operand(), g.pick("<", "<=", ">", ">=", "!="), g.operand())
	}
	return fmt.Sprintf("%s %s %d", g.counter(), g.pick("==", "==", "==", "!=", ">="), g.between(1, 2))
}

func (g *generator) condition() string {
	switch g.random.IntN(6) {
	case 0:
		return fmt.Sprintf("%s %s %s < %s", g.comparison(), g.pick("&&", "||", "&", "|", "^"), g.value(1), g.value(1))
	case 1:
		return g.value(1) + " % 2 == 0"
	}
	return g.comparison()
}
