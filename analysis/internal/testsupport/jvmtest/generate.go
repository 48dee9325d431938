package jvmtest

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
)

// generator writes one program.
type generator struct {
	*Program
	random *rand.Rand

	narrow, bits, arrays, objects bool

	variables []string // what statements may assign
	state     []string // integer expressions that together fix all that a loop can change
	around    []*loop  // outermost first
	blocks    []string // the labels of the enclosing blocks
	names     int
	budget    int // compound statements that may still be written
}

// Generate gives the same program for the same seed. The seed's low bits choose the features beside control flow.
func Generate(seed int) *Program {
	g := &generator{
		Program: &Program{Seed: seed, Class: "Seed" + strconv.Itoa(seed), members: staticMethods},
		random:  rand.New(rand.NewPCG(uint64(seed), 0)),
		narrow:  seed&1 != 0, bits: seed&2 != 0, arrays: seed&4 != 0, objects: seed&8 != 0,
	}
	g.declareIntegers()
	if g.arrays {
		g.declareArrays()
	}
	if g.objects {
		g.declareObjects()
	}
	for range g.between(1, 2) {
		g.budget = g.between(3, 6)
		g.write("try {")
		g.loop()
		g.write("} catch (RuntimeException %s) {", g.fresh("thrown"))
		g.mark()
		g.write("}")
	}
	g.write("return %s;", g.checksum())
	return g.Program
}

func (g *generator) write(format string, arguments ...any) {
	g.body = append(g.body, line{text: fmt.Sprintf(format, arguments...)})
}

func (g *generator) fresh(prefix string) string {
	g.names++
	return prefix + strconv.Itoa(g.names)
}

func (g *generator) between(least, greatest int) int { return least + g.random.IntN(greatest-least+1) }

func (g *generator) oneIn(n int) bool { return g.random.IntN(n) == 0 }

func (g *generator) pick(choices ...string) string { return choices[g.random.IntN(len(choices))] }

// checksum makes the result depend on the whole state.
func (g *generator) checksum() string {
	terms := []string{"(long) path"}
	for i, part := range g.state[1:] {
		terms = append(terms, fmt.Sprintf("%dL * %s", 2*i+3, part))
	}
	return strings.Join(terms, " + ")
}

func (g *generator) declare(variables ...string) {
	g.variables, g.state = append(g.variables, variables...), append(g.state, variables...)
}

func (g *generator) integerInput(name string, value int) {
	g.inputs = append(g.inputs, input{"int " + name, strconv.Itoa(value), fmt.Sprintf("%s == %d", name, value)})
}

func (g *generator) declareIntegers() {
	g.integerInput("a", g.between(-9, 9))
	g.integerInput("b", g.between(0, 20))
	g.integerInput("n", g.between(2, MostIterations))
	g.write("int path = 0, s = %s;", g.literal())
	g.state = []string{"path"}
	g.declare("a", "s")
	g.write("int %s = 0;", strings.Join(JumpNotes, " = 0, "))
	g.state = append(g.state, JumpNotes...)
	if g.narrow {
		g.write("byte tiny = (byte) (b + %d);", g.between(110, 127))
		g.write("short half = (short) (a - %d);", g.between(32760, 32768))
		g.write("char letter = (char) a;")
		g.write("long wide = %s + b;", g.pick("0L", "4294967290L", "-2147483650L", "9223372036854775800L"))
		g.declare("tiny", "half", "letter", "wide")
	}
}

func (g *generator) arrayInput(name string, conditions ...string) {
	var elements []string
	conditions = append(conditions, fmt.Sprintf("%s.length == %d", name, MostIterations))
	for i := range MostIterations {
		element, value := fmt.Sprintf("%s[%d]", name, i), strconv.Itoa(g.between(-3, 9))
		elements, conditions, g.state = append(elements, value), append(conditions, element+" == "+value), append(g.state, element)
	}
	g.inputs = append(g.inputs, input{"int[] " + name, "{" + strings.Join(elements, ", ") + "}", strings.Join(conditions, " && ")})
}

func (g *generator) declareArrays() {
	g.arrayInput("left")
	g.arrayInput("right", "right != left")
	aliased := g.pick("left", "right")
	g.inputs = append(g.inputs, input{"int[] either", aliased, "either == " + aliased})
	g.state = append(g.state, identity("either", "left", "right"))
}

func (g *generator) declareObjects() {
	g.members += fieldsAndClasses
	g.Opaque = g.oneIn(5)
	g.write("total = b;")
	g.write("count = %s;", g.literal())
	g.write("Cell plain = new Plain(a);")
	g.write("Twin twin = new Twin(%s);", g.literal())
	g.write("Cell cell = %s ? plain : twin;", g.comparison())
	g.declare("total", "this.count", "plain.value", "twin.value")
	g.variables = append(g.variables, "count", "cell.value")
	g.state = append(g.state, identity("cell", "null", "plain", "twin"))
}

// identity is an integer that tells which of the candidates a reference is.
func identity(reference string, candidates ...string) string {
	text := "-1"
	for i, candidate := range slices.Backward(candidates) {
		text = fmt.Sprintf("%s == %s ? %d : %s", reference, candidate, i, text)
	}
	return "(" + text + ")"
}

const staticMethods = `
static int unless(int value, int forbidden) {
	if (value == forbidden) throw new IllegalArgumentException();
	return value;
}
static int distance(int x, int y) {
	if (x < y) return y - x;
	return x - y;
}
`

// The contract of step covers both overrides, so that a call's effect is known. That of open is missing on purpose.
const fieldsAndClasses = `
static int total;
int count;
static int deposit(int amount) {
	total += amount;
	return total;
}
private int tick() {
	return count++;
}
abstract static class Cell {
	int value;
	Cell(int value) {
		this.value = value;
	}
	//@ normal_behavior
	//@ assignable value;
	//@ ensures value == (this instanceof Twin ? amount : \old(value));
	//@ ensures \result == (this instanceof Twin ? \old(value) : amount);
	abstract int step(int amount);
	int open() {
		return 1;
	}
}
static final class Plain extends Cell {
	Plain(int value) {
		super(value);
	}
	@Override int step(int amount) {
		return amount;
	}
}
static final class Twin extends Cell {
	Twin(int value) {
		super(value);
	}
	@Override int step(int amount) {
		int former = value;
		value = amount;
		return former;
	}
	@Override int open() {
		return super.open() + value++;
	}
}
`
