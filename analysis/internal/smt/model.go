package smt

import (
	"math"
	"math/big"
	"strings"

	"loopscope/rules/term"
)

type expression struct {
	atom string
	list []expression
}

func parse(text string) (e expression, ok bool) {
	stack := [][]expression{nil}
	for token := range strings.FieldsSeq(strings.NewReplacer("(", " ( ", ")", " ) ").Replace(text)) {
		top := len(stack) - 1
		switch {
		case token == "(":
			stack = append(stack, nil)
		case token != ")":
			stack[top] = append(stack[top], expression{atom: token})
		case top == 0:
			return e, false
		default:
			stack[top-1] = append(stack[top-1], expression{list: stack[top]})
			stack = stack[:top]
		}
	}
	if len(stack) != 1 || len(stack[0]) != 1 {
		return e, false
	}
	return stack[0][0], true
}

// Model reads the reply to get-value, which that to get-model may follow.
// A value that is no literal of its term's sort is nil.
func Model(reply string, asked []*term.Term) []*term.Term {
	values := make([]*term.Term, len(asked))
	replies, ok := parse("(" + reply + ")")
	if !ok || len(replies.list) == 0 || len(replies.list[0].list) != len(asked) {
		return values
	}
	maps := newMapReader(replies.list[1:])
	for i, pair := range replies.list[0].list {
		if len(pair.list) == 2 {
			values[i] = maps.read(pair.list[1].withoutLets(map[string]expression{}), asked[i].Sort)
		}
	}
	return values
}

func (e expression) bits() (value *big.Int, size int) {
	base, perDigit := 2, 1
	if strings.HasPrefix(e.atom, "#x") {
		base, perDigit = 16, 4
	} else if !strings.HasPrefix(e.atom, "#b") {
		return nil, 0
	}
	value, _ = new(big.Int).SetString(e.atom[2:], base)
	return value, perDigit * (len(e.atom) - 2)
}

func (e expression) literal(base term.Base) *term.Term {
	switch {
	case base == term.Bool && (e.atom == "true" || e.atom == "false"):
		return term.Truth(e.atom == "true")
	case base == term.Bool:
		return nil
	case base == term.Real:
		if r := e.rational(); r != nil {
			return term.Rational(r)
		}
		return nil
	case base != term.Int:
		return e.float(base)
	case len(e.list) == 2 && e.list[0].atom == "-":
		if magnitude := e.list[1].literal(base); magnitude != nil {
			return term.Sub(zero, magnitude)
		}
	}
	if n, size := e.bits(); n != nil {
		if n.Bit(size-1) == 1 {
			n.Sub(n, power(size))
		}
		return term.Big(n)
	}
	if n, ok := new(big.Int).SetString(e.atom, 10); ok {
		return term.Big(n)
	}
	return nil
}

func (e expression) float(base term.Base) *term.Term {
	if len(e.list) != 4 {
		return nil
	}
	special := map[string]float64{"+zero": 0, "-zero": math.Copysign(0, -1), "+oo": math.Inf(1), "-oo": math.Inf(-1), "NaN": math.NaN()}
	if v, ok := special[e.list[1].atom]; ok {
		return term.Floating(base, v)
	}
	var all uint64
	for _, part := range e.list[1:] {
		n, size := part.bits()
		if n == nil {
			return nil
		}
		all = all<<size | n.Uint64()
	}
	if base == term.Float {
		return term.Floating(base, float64(math.Float32frombits(uint32(all))))
	}
	return term.Floating(base, math.Float64frombits(all))
}
