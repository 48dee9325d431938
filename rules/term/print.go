package term

import (
	"math"
	"strconv"
	"strings"
)

// longestPrint cuts off terms whose tree is far larger than their shared form.
const longestPrint = 1200

// String prints the term in Java's and JML's notation, with the user's names.
func (t *Term) String() string {
	var p printer
	p.print(t, 0)
	if p.Len() > longestPrint {
		return p.String() + "…"
	}
	return p.String()
}

type printer struct{ strings.Builder }

const (
	precedenceIte     = 1
	precedencePrefix  = 13
	precedencePostfix = 14
)

type infix struct {
	text       string
	precedence int
}

var infixes = map[Op]infix{
	OpImplies: {"==>", 2}, OpOr: {"||", 3}, OpAnd: {"&&", 4}, OpBitOr: {"|", 5}, OpBitXor: {"^", 6}, OpBitAnd: {"&", 7},
	OpEq: {"==", 8}, OpLt: {"<", 9}, OpLe: {"<=", 9}, OpShiftLeft: {"<<", 10}, OpShiftRight: {">>", 10},
	OpAdd: {"+", 11}, OpSub: {"-", 11}, OpMul: {"*", 12}, OpDiv: {"/", 12}, OpRem: {"%", 12},
}

var floatInfixes = map[string]Op{"+": OpAdd, "-": OpSub, "*": OpMul, "/": OpDiv, "<": OpLt, "<=": OpLe, "==": OpEq}

var binderNames = map[Op]string{
	OpForall: `\forall`, OpExists: `\exists`, OpSum: `\sum`, OpProduct: `\product`, OpMax: `\max`, OpMin: `\min`,
	OpUnion:    `\infinite_union`,
	OpSequence: `\seq_def`,
}

var wrapNames = map[Range]string{{8, false}: "byte", {16, false}: "short", {17, true}: "char", {32, false}: "int", {64, false}: "long"}

var famousNumbers = map[int64]string{
	math.MaxInt32: "Integer.MAX_VALUE", math.MinInt32: "Integer.MIN_VALUE",
	math.MaxInt64: "Long.MAX_VALUE", math.MinInt64: "Long.MIN_VALUE",
}

// emit prints strings as they are, and terms at the given precedence.
func (p *printer) emit(precedence int, parts ...any) {
	for _, part := range parts {
		switch part := part.(type) {
		case *Term:
			p.print(part, precedence)
		case string:
			if p.Len() <= longestPrint {
				p.WriteString(part)
			}
		}
	}
}

func (p *printer) grouped(context, own int, body func()) {
	if context > own {
		p.emit(0, "(")
		defer p.emit(0, ")")
	}
	body()
}

func (p *printer) infix(context int, op infix, args ...*Term) {
	p.grouped(context, op.precedence, func() {
		first, others := op.precedence, op.precedence+1
		switch op.text {
		case "&&", "||":
			others = first
		case "==>":
			first, others = others, first
		}
		p.print(args[0], first)
		for _, arg := range args[1:] {
			p.emit(others, " "+op.text+" ", arg)
		}
	})
}

func (p *printer) print(t *Term, context int) {
	if p.Len() > longestPrint {
		return
	}
	switch {
	case t.tuple != nil:
		p.form(t.tuple.Form, t.tuple.parts, context)
	case t.Op == OpApply && t.Decl.Builtin != nil && t.Decl.Builtin.Form != "":
		p.form(t.Decl.Builtin.Form, t.Args, context)
	case t.Op == OpConst:
		p.emit(0, literal(t))
	case t.Op == OpAt:
		p.emit(0, `\old(`, t.Args[0], ")")
	case t.Op == OpApply:
		p.call(t.Decl.Display, t.Args)
	case t.Decl != nil:
		p.emit(0, t.Decl.Display, version(t.Decl))
	case t.Op == OpNot && t.Args[0].Op == OpEq:
		p.infix(context, infix{"!=", infixes[OpEq].precedence}, t.Args[0].Args...)
	case t.Op == OpNot:
		p.emit(precedencePrefix, "!", t.Args[0])
	case t.Op == OpAdd && t.Args[1].IsConst() && t.Args[1].Value.Sign() < 0:
		p.infix(context, infixes[OpSub], t.Args[0], Sub(Null, t.Args[1]))
	case t.Op == OpSub && t.Args[0].is(0):
		p.emit(precedencePostfix, "-", t.Args[1])
	case t.Op == OpIte:
		p.grouped(context, precedenceIte, func() { p.emit(precedenceIte+1, t.Args[0], " ? ", t.Args[1], " : ", t.Args[2]) })
	case t.Op == OpWrap && wrapNames[t.Range] != "":
		p.emit(precedencePrefix, "("+wrapNames[t.Range]+") ", t.Args[0])
	case t.Op == OpWrap:
		p.infix(context, infixes[OpBitAnd], t.Args[0], Big(t.Range.Max()))
	case t.Op == OpSelect:
		p.read(t.Args[0], t.Args[1], context)
	case t.Op == OpStore:
		p.print(t.Args[0], precedencePostfix)
		p.emit(0, "[", t.Args[1], " := ", t.Args[2], "]")
	case t.Op == OpFill:
		p.emit(0, "{", t.Args[0], ", …}")
	case t.Op == OpFloat && len(t.Args) == 2:
		p.infix(context, infixes[floatInfixes[t.Name]], t.Args...)
	case t.Op == OpFloat:
		p.call(t.Name, t.Args)
	case t.Op == OpSet:
		p.setOperation(t, context)
	case t.IsBinder():
		p.binder(t)
	default:
		p.infix(context, infixes[t.Op], t.Args...)
	}
}

// call leaves out the heap arguments of a method.
func (p *printer) call(name string, args []*Term) {
	p.emit(0, name, "(")
	separator := ""
	for _, arg := range args {
		if arg.Sort.Depth == 0 && (arg.Decl == nil || !arg.Decl.OnHeap()) {
			p.emit(0, separator, arg)
			separator = ", "
		}
	}
	p.emit(0, ")")
}

// read prints a heap read as a[i] or o.f, with possible aliasing spelled out.
func (p *printer) read(m, index *Term, context int) {
	if m.Op == OpAt {
		p.emit(0, `\old(`, Select(m.Args[0], index), ")")
		return
	}
	onHeap := heapOf(m) != nil
	switch {
	case onHeap && m.Op == OpStore:
		p.print(Ite(Eq(index, m.Args[1]), m.Args[2], Select(m.Args[0], index)), context)
	case onHeap && m.Op == OpIte:
		p.print(Ite(m.Args[0], Select(m.Args[1], index), Select(m.Args[2], index)), context)
	case onHeap && m.Decl.Role == Elements:
		p.emit(precedencePostfix, index, version(m.Decl))
	case onHeap && m.Decl.Role == StaticField:
		p.emit(0, m)
	case onHeap:
		p.emit(precedencePostfix, index, ".", m)
	default:
		p.print(m, precedencePostfix)
		p.emit(0, "[", index, "]")
	}
}

func heapOf(m *Term) *Decl {
	for m.Op == OpStore || m.Op == OpIte {
		if m.Op == OpIte {
			m = m.Args[1]
		} else {
			m = m.Args[0]
		}
	}
	if m.Decl != nil && m.Decl.OnHeap() {
		return m.Decl
	}
	return nil
}

func (p *printer) binder(t *Term) {
	variable := t.Args[0]
	p.emit(0, "("+binderNames[t.Op]+" ", variable, "; ")
	switch body := t.Args[1]; {
	case t.Op == OpSum, t.Op == OpProduct:
		p.emit(infixes[OpLt].precedence+1, t.Args[1], " <= ", variable, " < ", t.Args[2], "; ")
		p.print(t.Args[3], 0)
	case t.Op == OpSequence:
		p.emit(0, t.Args[1], "; ", t.Args[2], "; ", t.Args[3])
	case t.Op == OpMax, t.Op == OpMin:
		p.emit(0, t.Args[1], "; ", t.Args[2])
	case t.Op == OpForall && body.Op == OpImplies:
		p.emit(0, body.Args[0], "; ", body.Args[1])
	default:
		p.print(body, 0)
	}
	p.emit(0, ")")
}

func version(d *Decl) string {
	if d.Version == 0 {
		return ""
	}
	return "_" + strconv.Itoa(d.Version)
}

func literal(t *Term) string {
	switch {
	case t.Name != "":
		return t.Name
	case t.Sort.Base == Real:
		return t.Rat().RatString()
	case t.Sort.Base == Bool:
		return strconv.FormatBool(t.IsTrue())
	case t.Sort.Base == Int:
		if n, ok := t.Int64(); ok && famousNumbers[n] != "" {
			return famousNumbers[n]
		}
		return t.Value.String()
	}
	class, size, suffix := "Double.", 64, ""
	if t.Sort.Base == Float {
		class, size, suffix = "Float.", 32, "f"
	}
	switch v := t.Float64(); {
	case math.IsNaN(v):
		return class + "NaN"
	case math.IsInf(v, 1):
		return class + "POSITIVE_INFINITY"
	case math.IsInf(v, -1):
		return class + "NEGATIVE_INFINITY"
	default:
		text := strconv.FormatFloat(v, 'g', -1, size)
		if !strings.ContainsAny(text, ".e") {
			text += ".0"
		}
		return text + suffix
	}
}
