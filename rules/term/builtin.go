package term

import (
	"math/big"
	"strings"
)

// Builtin is the fixed meaning of a function.
type Builtin struct {
	// Form prints an application, with a # for each argument. If it is empty, the application is printed as a call.
	Form string
	// Compute gives the value for literal arguments, or nil where the value is not specified.
	Compute func(args []*Term) *Term
}

// Shape is a kind of tuple. Its Form prints one as a Builtin's does, and its last # takes all the remaining parts.
type Shape struct{ Name, Form string }

// SequenceShape is that of the tuples which OpSequence gives.
var SequenceShape = Shape{"sequence", `\seq(#)`}

// Tuple is a literal that stands for a list of literals. Equal tuples are equal integers, and one without parts is 0.
// Only Evaluate can look into one: to a solver it is just a number.
func Tuple(shape Shape, parts ...*Term) *Term {
	code := new(big.Int)
	if len(parts) > 0 {
		key := Key{}.mixText(shape.Name)
		for _, part := range parts {
			key = key.mix(part.key[0]).mix(part.key[1])
		}
		code.Lsh(code.SetUint64(key[0]|1<<63), 64).Or(code, new(big.Int).SetUint64(key[1]))
	}
	return seal(&Term{Op: OpConst, Sort: intSort, Value: code, tuple: &tuple{shape, parts}})
}

type tuple struct {
	Shape
	parts []*Term
}

// Parts lists the parts of a tuple of a shape. They must not be changed.
func (t *Term) Parts(shape Shape) (parts []*Term, isTuple bool) {
	if t.tuple != nil && t.tuple.Name == shape.Name {
		return t.tuple.parts, true
	}
	return nil, t.is(0)
}

func (e *evaluator) builtin(t *Term, args []*Term) *Term {
	for _, arg := range args {
		if !arg.IsConst() {
			return unknown(t)
		}
	}
	result := t.Decl.Builtin.Compute(args)
	if result == nil {
		return unknown(t)
	}
	if result.tuple != nil {
		e.steps -= len(result.tuple.parts) / 8
	}
	return result
}

func (e *evaluator) sequence(t *Term, env *binding) *Term {
	from, below, ok := e.extent(t, env)
	if !ok {
		return unknown(t)
	}
	var parts []*Term
	for i := from; i < below; i++ {
		part := e.eval(t.Args[3], &binding{t.Args[0], Number(i), env})
		if parts = append(parts, part); !part.IsConst() {
			return unknown(t)
		}
	}
	return Tuple(SequenceShape, parts...)
}

// form prints arguments in the places of a form. One that starts or ends the form is an operand.
func (p *printer) form(form string, args []*Term, context int) {
	pieces := strings.Split(form, "#")
	last, own := len(pieces)-1, precedencePostfix
	switch {
	case form == "#":
		own = context
	case pieces[0] == "" && pieces[last] == "":
		own = infixes[OpEq].precedence
	case pieces[last] == "":
		own = precedencePrefix
	}
	p.grouped(context, own, func() {
		p.emit(0, pieces[0])
		for i, arg := range args {
			after, precedence := pieces[min(i+1, last)], 0
			if i+1 >= last && i+1 < len(args) {
				after = ", "
			}
			if after == "" || i == 0 && pieces[0] == "" {
				precedence = own
			}
			p.emit(precedence, arg, after)
		}
		if len(args) == 0 && last > 0 {
			p.emit(0, pieces[last])
		}
	})
}
