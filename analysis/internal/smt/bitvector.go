package smt

import (
	"context"
	"fmt"
	"math/big"
	"strings"

	"loopscope/analysis/internal/budget"
	"loopscope/rules/term"
)

// vectorEncoder gives each integer a bit vector wide enough for its range, so nothing wraps by
// accident. An atom with an unbounded integer becomes an unknown truth value, and so does a quantifier, beside the
// instances that grounded adds.
type vectorEncoder struct {
	meter   *budget.Meter // counts bytes
	metered int           // of out
	out     strings.Builder
	names   map[term.Key]string
	reads   map[term.Key][]*term.Term // of each map
}

// EncodeBits writes a query over bit vectors. Its "sat" is not conclusive.
func EncodeBits(ctx context.Context, q Query) (script Script, err error) {
	v := &vectorEncoder{
		names: map[term.Key]string{}, reads: map[term.Key][]*term.Term{}, meter: budget.New(MaxSize, ErrTooLarge),
	}
	err = v.meter.Run(ctx, func() { script = v.query(q) })
	return script, err
}

func (v *vectorEncoder) query(q Query) (script Script) {
	for _, f := range grounded(q.Formulas) {
		text := v.text(f)
		v.out.WriteString("(assert " + text + ")\n")
	}
	for _, value := range q.Values {
		if text := v.text(value); text != "" {
			script.Values = append(script.Values, text)
		} else {
			script.Values = append(script.Values, "1")
		}
	}
	script.Text, script.Weak = v.out.String(), true
	return script
}

func width(t *term.Term) int { return int(t.Range.Bits) }

func vectorSort(t *term.Term) string {
	if t.Sort.Base == term.Int {
		return fmt.Sprintf("(_ BitVec %d)", width(t))
	}
	return scalarSorts[t.Sort.Base]
}

func resize(text string, from, to int) string {
	switch {
	case to > from:
		return fmt.Sprintf("((_ sign_extend %d) %s)", to-from, text)
	case to < from:
		return fmt.Sprintf("((_ extract %d 0) %s)", to-1, text)
	}
	return text
}

// text is empty for a term that has no encoding.
func (v *vectorEncoder) text(t *term.Term) string {
	if t.Sort.Base == term.Real {
		return ""
	}
	if name, known := v.names[t.Key()]; known {
		return name
	}
	v.meter.Spend(v.out.Len() - v.metered)
	v.metered = v.out.Len()
	name := ""
	if t.Sort.Depth == 0 && (t.Sort.Base != term.Int || width(t) > 0) {
		text := v.compound(t)
		name = fmt.Sprint("t", len(v.names))
		if text != "" {
			fmt.Fprintf(&v.out, "(define-fun %s () %s %s)\n", name, vectorSort(t), text)
		} else {
			fmt.Fprintf(&v.out, "(declare-fun %s () %s)\n", name, vectorSort(t))
		}
		if t.Range.NonNegative && t.Sort.Base == term.Int && (text == "" || t.Op == term.OpSelect) {
			fmt.Fprintf(&v.out, "(assert (bvsge %s (_ bv0 %d)))\n", name, width(t))
		}
	}
	v.names[t.Key()] = name
	return name
}

var vectorOperators = map[term.Op]string{
	term.OpEq: "=", term.OpLt: "bvslt", term.OpLe: "bvsle", term.OpAdd: "bvadd", term.OpSub: "bvsub", term.OpMul: "bvmul",
	term.OpDiv: "bvsdiv", term.OpRem: "bvsrem", term.OpBitAnd: "bvand", term.OpBitOr: "bvor", term.OpBitXor: "bvxor",
	term.OpShiftLeft: "bvshl", term.OpShiftRight: "bvashr", term.OpIte: "ite",
}

func (v *vectorEncoder) compound(t *term.Term) string {
	switch {
	case t.IsConst() && t.Sort.Base == term.Int:
		return fmt.Sprintf("(_ bv%s %d)", new(big.Int).Mod(t.Value, power(width(t))), width(t))
	case t.IsConst():
		return (&encoder{}).literal(t)
	case t.Op == term.OpSelect:
		return v.read(t)
	case t.IsBinder(), t.Decl != nil, t.Op == term.OpSet:
		return ""
	}
	args, widest := make([]string, len(t.Args)), width(t)
	for i, arg := range t.Args {
		if args[i], widest = v.text(arg), max(widest, width(arg)); args[i] == "" {
			return ""
		}
	}
	switch {
	case t.Op == term.OpFloat:
		return vectorFloat(t, args)
	case t.Op == term.OpWrap && t.Range.NonNegative:
		return "((_ zero_extend 1) " + resize(args[0], width(t.Args[0]), width(t)-1) + ")"
	case t.Op == term.OpWrap:
		return resize(args[0], width(t.Args[0]), width(t))
	case t.Args[len(args)-1].Sort.Base != term.Int:
		return "(" + operators[t.Op] + " " + strings.Join(args, " ") + ")"
	}
	for i, arg := range t.Args {
		if arg.Sort.Base == term.Int {
			args[i] = resize(args[i], width(arg), widest)
		}
	}
	text := "(" + vectorOperators[t.Op] + " " + strings.Join(args, " ") + ")"
	if t.Op == term.OpDiv {
		text = fmt.Sprintf("(ite (= %s (_ bv0 %d)) %[1]s %[3]s)", args[1], widest, text)
	}
	if t.Sort.Base != term.Int {
		return text
	}
	return resize(text, widest, width(t))
}

func vectorFloat(t *term.Term, args []string) string {
	operator := floatOperators[t.Name]
	if t.Name == "convert" {
		operator = toFloat(t.Sort.Base)
	}
	if operator == "" {
		return ""
	}
	return "(" + operator + " " + strings.Join(args, " ") + ")"
}

// read resolves stores and conditionals. What is left is an unknown, unless its index is that of an earlier read:
// with no functions, the query goes to a SAT solver.
func (v *vectorEncoder) read(t *term.Term) string {
	m, index := t.Args[0], t.Args[1]
	if resolved := selectThrough(m, index); !term.Same(resolved, t) {
		if text := v.text(resolved); text != "" && t.Sort.Base == term.Int {
			return resize(text, width(resolved), width(t))
		} else if text != "" {
			return text
		}
		return ""
	}
	if v.text(index) == "" {
		return ""
	}
	const mostCompared = 24
	value := term.Symbol(&term.Decl{ID: fmt.Sprint("read", t.Key()), Sort: t.Sort, Range: t.Range})
	earlier := v.reads[m.Key()]
	for _, other := range earlier[max(0, len(earlier)-mostCompared):] {
		value = term.Ite(term.Eq(index, other.Args[1]), other, value)
	}
	text := v.text(value)
	v.reads[m.Key()] = append(v.reads[m.Key()], t)
	return text
}

// selectThrough moves a read one step into the map.
func selectThrough(m, index *term.Term) *term.Term {
	switch m.Op {
	case term.OpStore:
		return term.Ite(term.Eq(m.Args[1], index), m.Args[2], term.Select(m.Args[0], index))
	case term.OpIte:
		return term.Ite(m.Args[0], term.Select(m.Args[1], index), term.Select(m.Args[2], index))
	case term.OpSelect:
		return term.Select(selectThrough(m.Args[0], m.Args[1]), index)
	}
	return term.Select(m, index)
}
