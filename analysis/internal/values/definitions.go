package values

import (
	"fmt"
	"slices"

	"loopscope/rules/term"
)

// Define is the sequence of the elements that a body gives, for its variable from one bound to below another.
func Define(variable, from, below, body *term.Term) *term.Term {
	return term.Fold(term.OpSequence, variable, from, below, body)
}

// Tabulate is Define for a body that is a function of the index.
func Tabulate(from, below *term.Term, element func(i *term.Term) *term.Term) *term.Term {
	// Its variable must be none that the body has from outside, or binds itself.
	id := fmt.Sprint("index of ", element(zero).Key())
	i := term.Bound(&term.Decl{ID: id, Display: "i", Sort: intSort})
	return Define(i, from, below, element(i))
}

// definition is a defined sequence as a function of its bounds, and of what its body has besides its variable.
type definition struct {
	self  *term.Term
	shape *term.Term // the body, with parameters
}

var definedIndex = variable("defined index", intSort)

func parameter(n int, sort term.Sort) *term.Term {
	return variable(fmt.Sprint("defined ", n, " ", sort.Depth), sort)
}

func (d *definition) from() *term.Term  { return d.self.Args[0] }
func (d *definition) below() *term.Term { return d.self.Args[1] }

// body is the element for a value of the variable.
func (d *definition) body(i *term.Term) *term.Term {
	body := term.Instantiate(d.shape, definedIndex, i)
	for n, arg := range d.self.Args[2:] {
		body = term.Instantiate(body, parameter(n, arg.Sort), arg)
	}
	return body
}

// Lift gives the application that stands for a term of OpSequence. Bodies of one shape have one function.
func (th *Theory) Lift(t *term.Term) *term.Term {
	index, body := t.Args[0], t.Args[3]
	var args []*term.Term
	isInner := func(v *term.Term) bool { return term.Same(v, index) || !body.Mentions(v) }
	shape := term.Rewrite(body, func(t *term.Term) *term.Term {
		switch {
		case term.Same(t, index):
			return definedIndex
		case t.IsConst() || slices.ContainsFunc(t.Free(), isInner):
			return nil
		case find(args, t) < 0:
			args = append(args, t)
		}
		return parameter(find(args, t), t.Sort)
	})
	decl := &term.Decl{ID: fmt.Sprint("defined ", shape.Key()), Display: "defined", Sort: intSort}
	self := term.Apply(decl, append([]*term.Term{t.Args[1], t.Args[2]}, args...)...)
	if th.definitions == nil {
		th.definitions = map[term.Key]*definition{}
	}
	th.definitions[t.Key()] = &definition{self, shape}
	if general, isNew := th.generalized(self); isNew {
		th.state(general, (&definition{general, shape}).laws())
	}
	return self
}

func (d *definition) laws() []Law {
	self, from, below, i := d.self, d.from(), d.below(), anyIndex
	size := term.Sub(below, from)
	laws := []Law{
		always(term.Eq(Length(self), span(from, below))),
		on(term.Implies(between(zero, i, size), term.Eq(At(self, i), d.body(term.Add(i, from)))), At(self, i)),
	}
	body := d.body(i)
	back := term.Implies(between(from, i, below), term.Eq(At(self, term.Sub(i, from)), body))
	term.Walk(func(t *term.Term) bool {
		if (t.Op == term.OpSelect || IsRead(t)) && term.Same(t.Args[1], i) && !t.Args[0].Mentions(i) {
			laws = append(laws, on(back, t))
		}
		return t.Mentions(i) && !t.IsBinder()
	}, body)
	return laws
}
