package smt

import (
	"fmt"
	"slices"

	"loopscope/rules/term"
)

// fold is one body of a sum or a product, lifted to a function of its limits and of the scalars in it.
// The solver gets no recursive axiom, only the lemmas of fold_lemmas.go.
type fold struct {
	op             term.Op
	variable, body *term.Term
	shape          *term.Term // the body with parameters for the args
	args           []*term.Term
	function       *term.Decl // one for each shape
	ranges         []interval // the closed ones that occur
	inner          []interval // those that occur only within the terms of another fold
	open           bool       // it occurs under a quantifier that binds part of it
}

// interval is the integers from one term up to another, without that.
type interval struct{ from, below *term.Term }

func (r interval) has(k *term.Term) *term.Term {
	return term.And(term.Le(r.from, k), term.Lt(k, r.below))
}

func (r interval) size() *term.Term { return term.Sub(r.below, r.from) }

func (r interval) same(other interval) bool {
	return term.Same(r.from, other.from) && term.Same(r.below, other.below)
}

func (r interval) moved(from, below int64) interval {
	return interval{term.Add(r.from, term.Number(from)), term.Add(r.below, term.Number(below))}
}

// renamed names a fold's variable, and those of the folds in it, by how many folds each has within it.
// So the same body in two clauses is one function.
func renamed(variable, body *term.Term) (newVariable, newBody *term.Term) {
	body = term.Rewrite(body, func(t *term.Term) *term.Term {
		if isFold(t) {
			v, inner := renamed(t.Args[0], t.Args[3])
			return term.Fold(t.Op, v, t.Args[1], t.Args[2], inner)
		}
		if !t.Quantified() {
			return t
		}
		return nil
	})
	binders := 0
	term.Walk(func(t *term.Term) bool {
		if t.IsBinder() {
			binders++
		}
		return t.Quantified()
	}, body)
	k := term.Bound(&term.Decl{ID: fmt.Sprint("fold variable ", binders), Display: "k", Sort: intSort})
	if term.Any(body, func(t *term.Term) bool { return term.Same(t, k) }) {
		return variable, body
	}
	return k, term.Instantiate(body, variable, k)
}

func parameter(n int, sort term.Sort) *term.Term {
	return term.Bound(&term.Decl{ID: fmt.Sprint("fold parameter ", n, sort), Display: "p", Sort: sort})
}

var anyInterval = interval{
	term.Bound(&term.Decl{ID: "any from", Display: "from", Sort: intSort}),
	term.Bound(&term.Decl{ID: "any below", Display: "below", Sort: intSort}),
}

// defined is a function that the solver knows only by lemmas. Its definition says what they must be true of.
func defined(name string, body *term.Term, params ...*term.Term) *term.Decl {
	id := fmt.Sprint(name, body.Key(), len(params))
	return &term.Decl{ID: id, Display: name, Sort: body.Sort, Params: params, Body: body}
}

func (f *fold) over(r interval) *term.Term {
	return term.Apply(f.function, append([]*term.Term{r.from, r.below}, f.args...)...)
}

// written equals over. It stands only for folds that the query has, so as a trigger it misses those that lemmas make.
func (f *fold) written(r interval) *term.Term {
	return term.Apply(defined("written", f.function.Body, f.function.Params...), f.over(r).Args...)
}

func (f *fold) at(k *term.Term) *term.Term { return term.Instantiate(f.body, f.variable, k) }

func (f *fold) hasBoundArgs() bool {
	return slices.ContainsFunc(f.args, func(arg *term.Term) bool { return len(arg.Free()) > 0 })
}

// general is the fold with any arguments.
func (f *fold) general() *fold {
	return &fold{op: f.op, variable: f.variable, body: f.shape, args: f.function.Params[2:], function: f.function}
}

func (e *encoder) foldOf(op term.Op, variable, body *term.Term) *fold {
	variable, body = renamed(variable, body)
	for _, f := range e.folds {
		if f.op == op && term.Same(f.variable, variable) && term.Same(f.body, body) {
			return f
		}
	}
	f := &fold{op: op, variable: variable, body: body}
	params := []*term.Term{anyInterval.from, anyInterval.below}
	isInner := func(v *term.Term) bool { return !body.Mentions(v) }
	f.shape = term.Rewrite(body, func(t *term.Term) *term.Term {
		switch {
		case t.Mentions(variable) || slices.ContainsFunc(t.Free(), isInner):
			return nil
		case t.IsConst() || t.Sort.Depth > 0 && len(t.Free()) == 0 && t.Op != term.OpSelect:
			return t
		case t.Sort.Depth > 0:
			return nil
		}
		n := slices.IndexFunc(f.args, func(arg *term.Term) bool { return term.Same(arg, t) })
		if n < 0 {
			n, f.args, params = len(f.args), append(f.args, t), append(params, parameter(len(f.args), t.Sort))
		}
		return parameter(n, t.Sort)
	})
	f.function = defined("fold", term.Fold(op, variable, anyInterval.from, anyInterval.below, f.shape), params...)
	e.folds = append(e.folds, f)
	return f
}

func (e *encoder) lift(t *term.Term) *term.Term {
	e.Weak = true
	if !isFold(t) {
		return e.extremum(t)
	}
	f, r := e.foldOf(t.Op, t.Args[0], t.Args[3]), interval{t.Args[1], t.Args[2]}
	if len(t.Free()) > 0 {
		f.open = true
		e.stateGeneralLemmas(f.general(), e.guesses.of(f.body))
		return f.written(r)
	}
	if e.isInner(t) {
		if !slices.ContainsFunc(f.inner, r.same) {
			f.inner = append(f.inner, r)
			e.lemma(term.And(f.basics(r), f.basics(r.moved(0, -1)), f.steps(r)))
			e.lemma(f.sign(r, f.over(r)))
		}
	} else if !slices.ContainsFunc(f.ranges, r.same) {
		f.ranges = append(f.ranges, r)
		e.stateClosedLemmas(f, r)
	}
	return f.over(r)
}

// isInner reports whether a closed fold is not the query's own, but a term of another fold that a lemma has taken out.
// There are many of these, so they get few lemmas.
func (e *encoder) isInner(t *term.Term) bool {
	return !e.ownFolds[t.Key()] && slices.ContainsFunc(e.folds, func(f *fold) bool { return f.body.Quantified() })
}

// prepareFolds takes in the formulas that are pending, and adds instances to them.
func (e *encoder) prepareFolds() {
	instantiateFolds(e.pending)
	e.ownFolds = map[term.Key]bool{}
	term.Walk(func(t *term.Term) bool {
		if isFold(t) {
			e.ownFolds[t.Key()] = true
		}
		if t.Op == term.OpLe || t.Op == term.OpLt || t.Op == term.OpAdd {
			isPair := isFold(t.Args[0]) && isFold(t.Args[1])
			e.comparesFolds = e.comparesFolds || isPair && term.Same(t.Args[0].Args[2], t.Args[1].Args[2])
		}
		return t.Quantified()
	}, e.pending...)
}

// withFoldsLifted makes functions of the folds that a quantifier binds a part of, so that they can be its triggers.
func (e *encoder) withFoldsLifted(body *term.Term) *term.Term {
	return term.Rewrite(body, func(t *term.Term) *term.Term {
		switch {
		case !t.Quantified() || len(t.Free()) == 0:
			return t
		case isFold(t):
			return e.lift(t)
		case t.IsBinder():
			return t
		}
		return nil
	})
}

// extremum is a function that bounds the body over the range, and is reached at a witness unless the range is empty.
func (e *encoder) extremum(t *term.Term) *term.Term {
	k, selected, body, empty := t.Args[0], t.Args[1], t.Args[2], t.Args[3]
	function := func(name string) *term.Term {
		return term.Apply(&term.Decl{ID: fmt.Sprint(name, t.Key()), Display: name, Sort: intSort}, t.Free()...)
	}
	result, witness := function("extreme"), function("where")
	bounded := term.Le(body, result)
	if t.Op == term.OpMin {
		bounded = term.Le(result, body)
	}
	inhabited := term.Instantiate(selected, k, witness)
	e.lemmaFor(result, term.And(
		term.Eq(result, term.Ite(inhabited, term.Instantiate(body, k, witness), empty)),
		term.Forall(k, term.Implies(selected, term.And(inhabited, bounded)))))
	if len(t.Free()) == 0 {
		e.witnesses, e.Eager = append(e.witnesses, witness), true
	}
	return result
}
