package witness

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"loopscope/analysis/internal/inputs"
	"loopscope/analysis/internal/types"
	"loopscope/rules"
	"loopscope/rules/term"
)

// clause writes a postcondition as Java, computing in longs. It gives up on what Java cannot say.
type clause struct {
	*writer
	now, before roots
	result      string
	bound       map[term.Key]string
	failed      bool
}

// violated is the conjunct that the run violates when it returns, or its negation. It is empty if Java cannot say it.
func (c *clause) violated(negated bool) string {
	lines, site := len(c.lines), c.run.Violation.Site
	for _, f := range c.run.Program.Method.Returns {
		if i := slices.IndexFunc(f.Parts, func(p rules.Part) bool { return p.Site == site }); i >= 0 {
			c.bound = map[term.Key]string{}
			write := c.scalar
			if negated {
				write = c.negation
			}
			if text := write(f.Parts[i].Term); !c.failed {
				return bare(text)
			}
		}
	}
	c.lines = c.lines[:lines]
	return ""
}

// bare strips the parentheses that scalar puts around a whole expression.
func bare(text string) string {
	depth := 0
	for i, r := range text {
		if depth += map[rune]int{'(': 1, ')': -1}[r]; depth == 0 && i < len(text)-1 {
			return text
		}
	}
	return strings.TrimSuffix(strings.TrimPrefix(text, "("), ")")
}

func (c *clause) giveUp() string {
	c.failed = true
	return ""
}

var operators = map[term.Op]string{
	term.OpAnd: "&&", term.OpOr: "||", term.OpEq: "==", term.OpLt: "<", term.OpLe: "<=", term.OpAdd: "+", term.OpSub: "-", term.OpMul: "*",
	term.OpDiv: "/", term.OpRem: "%", term.OpBitAnd: "&", term.OpBitOr: "|", term.OpBitXor: "^", term.OpShiftRight: ">>",
}

var streams = map[term.Op]string{term.OpForall: "allMatch(%s)", term.OpExists: "anyMatch(%s)", term.OpSum: "map(%s).sum()"}

func (c *clause) scalar(t *term.Term) string {
	switch a := t.Args; {
	case c.failed || t.Range.Bits > 64 || t.Sort.Depth > 0:
	case t.IsConst() && t.Sort.Base == term.Int && t.Name != "null":
		return c.constant(t)
	case t.IsConst():
		return t.String()
	case t.Op == term.OpBound:
		return c.bound[t.Key()]
	case t.Op == term.OpVar, t.Op == term.OpAt, t.Op == term.OpSelect:
		text, _ := c.place(t, false)
		return text
	case t.Op == term.OpNot:
		return c.negation(a[0])
	case t.Op == term.OpImplies:
		return "(" + c.negation(a[0]) + " || " + c.scalar(a[1]) + ")"
	case t.Op == term.OpIte:
		return "(" + c.scalar(a[0]) + " ? " + c.scalar(a[1]) + " : " + c.scalar(a[2]) + ")"
	case comparesBits(t):
		return "(Double.compare(" + c.scalar(a[0]) + ", " + c.scalar(a[1]) + ") == 0)"
	case t.Op == term.OpFloat && len(a) == 2:
		return "(" + c.scalar(a[0]) + " " + t.Name + " " + c.scalar(a[1]) + ")"
	case streams[t.Op] != "":
		return c.stream(t)
	case operators[t.Op] != "":
		var parts []string
		for _, arg := range a {
			parts = append(parts, c.scalar(arg))
		}
		if t.Sort.Base == term.Int && (t.Range.Bits == 0 || t.Range.Bits > 32) {
			parts[0] = widened(parts[0])
		}
		return "(" + strings.Join(parts, " "+operators[t.Op]+" ") + ")"
	}
	return c.giveUp()
}

func widened(operand string) string {
	if _, err := strconv.Atoi(operand); err == nil {
		return operand + "L"
	}
	return "(long) " + operand
}

// comparesBits recognises the identity of two floats, which is not Java's ==.
func comparesBits(t *term.Term) bool {
	return t.Op == term.OpEq && (t.Args[0].Sort.Base == term.Float || t.Args[0].Sort.Base == term.Double)
}

var opposites = map[term.Op]string{term.OpEq: " != ", term.OpLt: " >= ", term.OpLe: " > "}

func (c *clause) negation(t *term.Term) string {
	switch {
	case t.Op == term.OpNot:
		return c.scalar(t.Args[0])
	case opposites[t.Op] != "" && !comparesBits(t):
		return "(" + c.scalar(t.Args[0]) + opposites[t.Op] + c.scalar(t.Args[1]) + ")"
	}
	return "!" + c.scalar(t)
}

// constant writes a number, a character or an enum's constant.
func (c *clause) constant(t *term.Term) string {
	n, fits := t.Int64()
	switch {
	case !fits:
	case t.Name == "" && n == int64(int32(n)):
		return fmt.Sprint(n)
	case t.Name == "":
		return fmt.Sprint(n, "L")
	case strings.HasPrefix(t.Name, "'"):
		return "'" + inputs.Quoted(n) + "'"
	default:
		return c.enumConstant(n)
	}
	return c.giveUp()
}

// enumConstant finds a constant by its identity, among the enums that the clause can compare it with.
func (c *clause) enumConstant(identity int64) string {
	program := c.run.Program
	found := append(slices.Clone(c.method.ParamTypes()), c.method.ResultType())
	for _, f := range program.Fields {
		found = append(found, f.Type())
	}
	for _, of := range found {
		if of == nil || of.Kind != types.Object || of.Class.Decl.Kind != "enum" {
			continue
		}
		constants := of.Class.Decl.Constants
		if first, mentioned := program.EnumConstants(of.Class); mentioned && first <= identity && identity < first+int64(len(constants)) {
			return c.typeName(of) + "." + constants[identity-first].Name
		}
	}
	return c.giveUp()
}

// index casts all but a constant, as the rest is computed in longs.
func (c *clause) index(t *term.Term) string {
	if t.IsConst() && t.Range.Bits <= 32 {
		return c.scalar(t)
	}
	return "(int) " + c.scalar(t)
}

// oldStatic saves a primitive static field before the call.
func (c *clause) oldStatic(heap *term.Term) (string, *types.Type) {
	for _, f := range c.run.Program.Fields {
		if c.run.Program.Field(f) == heap && !f.IsSpecOnly() && !f.Type().IsReference() {
			name := c.fresh("old" + capital(f.Decl.Name))
			c.add("%s %s = %s;", c.typeName(f.Type()), name, bare(c.read("", f)))
			return name, f.Type()
		}
	}
	return c.giveUp(), nil
}

func (c *clause) stream(t *term.Term) string {
	k, body := t.Args[0], t.Args[len(t.Args)-1]
	from, below := t.Args[1:2], t.Args[min(2, len(t.Args)):]
	if t.Op != term.OpSum {
		guard := body
		if t.Op == term.OpForall {
			guard = term.True
			if body.Op == term.OpImplies {
				guard = body.Args[0]
			}
		}
		from, below, _ = term.Limits(k, guard)
	}
	if len(from) == 0 || len(below) == 0 {
		return c.giveUp()
	}
	c.bound[k.Key()] = c.fresh(k.Decl.Display)
	span := bare(c.scalar(from[len(from)-1])) + ", " + bare(c.scalar(below[len(below)-1]))
	if t.Op == term.OpSum {
		span = bare(c.scalar(from[0])) + ", " + bare(c.scalar(below[0]))
	}
	return "java.util.stream.LongStream.range(" + span + ")." + fmt.Sprintf(streams[t.Op], c.bound[k.Key()]+" -> "+bare(c.scalar(body)))
}

// place is a variable, a field, an element or a length. With old, it is its twin in the second copy of the inputs.
func (c *clause) place(t *term.Term, old bool) (text string, of *types.Type) {
	program := c.run.Program
	if t.Op == term.OpAt {
		t = t.Args[0]
	}
	if t.Op == term.OpVar {
		return c.variable(t, old)
	}
	if t.Op != term.OpSelect {
		return c.giveUp(), nil
	}
	heap, object, index := t.Args[0], t.Args[1], (*term.Term)(nil)
	if heap.Op == term.OpSelect {
		heap, object, index = heap.Args[0], heap.Args[1], object
	}
	atEntry := heap.Op == term.OpAt
	if atEntry {
		heap = heap.Args[0]
	}
	if atEntry && heap.Op == term.OpVar && heap.Decl.Role == term.StaticField {
		return c.oldStatic(heap)
	}
	if heap.Op != term.OpVar || atEntry != old && heap.Decl.Reference || old && !atEntry {
		return c.giveUp(), nil
	}
	owner := ""
	if heap.Decl.Role != term.StaticField {
		if owner, of = c.place(object, atEntry || heap == program.Length() && readsOld(object)); c.failed {
			return "", nil
		}
	}
	i := slices.IndexFunc(program.Fields, func(f *types.Field) bool { return program.Field(f) == heap })
	switch {
	case heap == program.Length():
		return owner + ".length", nil
	case index != nil && heap.Decl.Role == term.Elements && of.Upper().Kind == types.Array:
		return owner + "[" + c.index(index) + "]", of.Upper().Elem
	case i >= 0 && !program.Fields[i].IsSpecOnly() && (owner == "" || isSelectable(program.Fields[i], of)):
		return c.read(owner, program.Fields[i]), program.Fields[i].Type()
	}
	return c.giveUp(), nil
}

// isSelectable reports whether a field's name, written after a value of a type, means that field.
func isSelectable(f *types.Field, of *types.Type) bool {
	class := of.Upper().Class
	return class != nil && class.Field(f.Decl.Name, true) == f
}

func readsOld(t *term.Term) bool {
	return term.Any(t, func(t *term.Term) bool { return t.Op == term.OpAt && t.Args[0].Decl.OnHeap() })
}

func (c *clause) variable(v *term.Term, old bool) (string, *types.Type) {
	program := c.run.Program
	if old && c.before == nil {
		c.before = c.build("old")
	}
	for _, input := range program.Inputs {
		if input.Term.Decl == v.Decl && old {
			return c.before[input.Name], input.Type
		} else if input.Term.Decl == v.Decl {
			return c.now[input.Name], input.Type
		}
	}
	switch {
	case old:
	case program.Method.Result != nil && program.Method.Result.Decl == v.Decl:
		return c.result, c.method.ResultType()
	case v.Decl.Display == "this" && c.method.IsConstructor():
		return c.result, c.method.Class.Raw()
	}
	return c.giveUp(), nil
}
