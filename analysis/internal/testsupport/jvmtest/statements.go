package jvmtest

import "fmt"

// Each statement written here can complete normally in javac's eyes, or javac would reject what follows it.

const deepestNesting = 3

func (g *generator) block() {
	for range g.between(1, 2) {
		g.statement()
	}
}

func (g *generator) statement() {
	if g.budget <= 0 || g.oneIn(4) {
		g.simpleStatement()
		return
	}
	g.budget--
	forms := []func(){g.branch, g.try, g.try, g.switchStatement, g.labelledBlock}
	if len(g.around) < deepestNesting {
		forms = append(forms, g.loop, g.loop, g.loop, g.loop)
	}
	forms[g.random.IntN(len(forms))]()
}

func (g *generator) simpleStatement() {
	if g.oneIn(3) {
		g.write("if (%s) %s", g.condition(), g.notedJump())
	} else {
		g.write("%s;", g.effect())
	}
}

// mark leaves a trace of the path taken in the result.
func (g *generator) mark() {
	g.names++
	g.write("path += %d;", g.names*g.names)
}

// notedJump writes a local just before a jump. That is its only write, so where the jump goes decides whether a loop's
// head sees it.
func (g *generator) notedJump() string {
	g.names++
	return fmt.Sprintf("{ %s += %d; %s; }", JumpNotes[g.names%len(JumpNotes)], g.names, g.jump())
}

// JumpNotes are the locals that are written only just before a jump.
var JumpNotes = []string{"left0", "left1", "left2"}

func (g *generator) jump() string {
	label := g.around[g.random.IntN(len(g.around))].label
	switch {
	case len(g.blocks) > 0 && g.oneIn(3):
		return "break " + g.pick(g.blocks...)
	case g.oneIn(12):
		return "return path + " + g.value(1)
	case g.oneIn(8):
		return "throw new " + g.pick("IllegalStateException", "ArithmeticException") + "()"
	}
	return g.pick("continue", "continue", "continue "+label, "continue "+label, "break", "break "+label)
}

func (g *generator) branch() {
	g.write("if (%s) {", g.condition())
	g.block()
	if g.oneIn(2) {
		g.write("%s;", g.jump())
	}
	g.write("} else {")
	g.mark()
	g.statement()
	g.write("}")
}

func (g *generator) labelledBlock() {
	label := g.fresh("block")
	g.blocks = append(g.blocks, label)
	g.write("%s: {", label)
	g.block()
	g.mark()
	g.write("}")
	g.blocks = g.blocks[:len(g.blocks)-1]
}

func (g *generator) try() {
	catches, finally := g.between(0, 2), g.oneIn(2)
	alwaysJumps := g.oneIn(6)
	if alwaysJumps {
		g.write("if (%s) {", g.comparison())
	}
	g.write("try {")
	g.block()
	if catches > 0 && g.oneIn(2) {
		g.write("s += %s;", g.failing())
	} else {
		g.write("if (%s) %s", g.comparison(), g.notedJump())
	}
	narrow := g.pick("ArithmeticException", "IllegalArgumentException | IllegalStateException", "IndexOutOfBoundsException | NullPointerException")
	for _, caught := range []string{narrow, "RuntimeException"}[:catches] {
		g.write("} catch (%s %s) {", caught, g.fresh("thrown"))
		g.mark()
		g.simpleStatement()
	}
	if finally || alwaysJumps || catches == 0 {
		g.write("} finally {")
		g.mark()
		g.statement()
	}
	if alwaysJumps {
		g.write("%s;", g.jump())
		g.write("}")
	}
	g.write("}")
}

// switchStatement falls through wherever a group has no jump. Its default may stand anywhere, or be missing.
func (g *generator) switchStatement() {
	g.write("switch (%s) {", g.pick(g.counter(), g.counter(), g.integer(1)+" % 3"))
	labels := []string{"case 0", "case 1", "case 2", "default"}
	for i, label := range g.random.Perm(len(labels))[:3] {
		g.write("%s:", labels[label])
		g.mark()
		if g.oneIn(2) {
			g.statement()
		}
		if i < 2 && g.oneIn(2) {
			g.write("%s;", g.pick("break", g.jump()))
		}
	}
	g.write("}")
}
