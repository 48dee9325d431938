package term

import (
	"math"
	"slices"
	"sync/atomic"
)

// Evaluate computes t from the values of its program variables, running
// quantifiers over their ranges and functions by their bodies. The result is
// not a literal if t depends on an unknown, or takes more steps than are left.
func Evaluate(t *Term, value func(variable *Term) *Term, steps *int) *Term {
	e := evaluator{value: value, steps: *steps}
	defer func() { *steps = e.steps }()
	return e.eval(t, nil)
}

type evaluator struct {
	value func(*Term) *Term
	steps int
	depth int
}

type binding struct {
	variable, value *Term
	outer           *binding
}

func (e *evaluator) eval(t *Term, env *binding) *Term {
	const deepestCall = 2000
	if e.steps--; e.steps < 0 || e.depth > deepestCall {
		e.steps = -1
		return unknown(t)
	}
	switch t.Op {
	case OpConst, OpSymbol:
		return t
	case OpVar, OpAt:
		return e.value(t)
	case OpBound:
		for b := env; b != nil; b = b.outer {
			if Same(b.variable, t) {
				return b.value
			}
		}
		return t
	case OpForall, OpExists, OpSum, OpProduct, OpMax, OpMin:
		return e.binder(t, env)
	case OpUnion:
		return e.union(t, env)
	case OpSequence:
		return e.sequence(t, env)
	case OpIte:
		if cond := e.eval(t.Args[0], env); cond.IsTrue() {
			return e.eval(t.Args[1], env)
		} else if cond.IsFalse() {
			return e.eval(t.Args[2], env)
		}
		return unknown(t)
	}
	args := make([]*Term, len(t.Args))
	for i, arg := range t.Args {
		args[i] = e.eval(arg, env)
		switch {
		case t.Op == OpAnd && args[i].IsFalse():
			return False
		case t.Op == OpOr && args[i].IsTrue(), t.Op == OpImplies && i == 0 && args[i].IsFalse():
			return True
		}
	}
	if t.Op == OpApply && t.Decl.Builtin != nil {
		return e.builtin(t, args)
	}
	if t.Op == OpApply && t.Decl.Body != nil {
		var call *binding
		for i, param := range t.Decl.Params {
			call = &binding{param, args[i], call}
		}
		e.depth++
		defer func() { e.depth-- }()
		return e.eval(t.Decl.Body, call)
	}
	result := t.With(args)
	if result.Op == OpSet && result.Sort == boolSort {
		return e.eval(Expand(result), nil)
	}
	if result.Sort.Depth == 0 && !result.IsConst() && !result.IsSetConstructor() {
		// Two unknowns need not be equal, so nothing may be concluded from their shapes.
		return unknown(t)
	}
	return result
}

var unknowns atomic.Uint64

// unknown stands for a value that could not be computed. No two are alike.
func unknown(t *Term) *Term {
	u := Symbol(&Decl{ID: "?", Display: "?", Sort: t.Sort})
	u.key = u.key.mix(unknowns.Add(1))
	return u
}

func (e *evaluator) binder(t *Term, env *binding) *Term {
	const sample = 100 // of a range that is too wide to finish
	variable := t.Args[0]
	if t.Op == OpForall && e.holdsAnyway(t, env) {
		return True
	}
	from, below := int64(0), int64(2)
	if variable.Sort.Base == Int {
		var ok bool
		if from, below, ok = e.extent(t, env); !ok {
			return unknown(t)
		}
	} else if variable.Sort.Base != Bool {
		return unknown(t)
	}
	var result *Term
	for i := from; i < below; i++ {
		inner := &binding{variable, Number(i), env}
		if variable.Sort.Base == Bool {
			inner.value = Truth(i == 1)
		}
		result = e.accumulate(t, result, inner)
		switch {
		case result != nil && !result.IsConst(), e.steps < 0, i-from > sample && below-i > int64(e.steps):
			return unknown(t)
		case t.Op == OpForall && result.IsFalse(), t.Op == OpExists && result.IsTrue():
			return result
		}
	}
	switch {
	case result != nil:
		return result
	case t.Op == OpForall, t.Op == OpExists:
		return Truth(t.Op == OpForall)
	case t.Op == OpSum, t.Op == OpProduct:
		return Neutral(t.Op)
	}
	return e.eval(t.Args[3], env)
}

// union runs an infinite union over the range of its variable.
func (e *evaluator) union(t *Term, env *binding) *Term {
	const most = 200
	variable, body := t.Args[0], t.Args[1]
	if body.Op != OpIte || !body.Args[2].is(0) || variable.Sort != intSort {
		return unknown(t)
	}
	from, below := e.interval(variable, body.Args[0], nil, env)
	if from == math.MinInt64 || below == math.MaxInt64 || below/2-from/2 > most/2 {
		return unknown(t)
	}
	all := NoLocations
	for i := from; i < below; i++ {
		all = SetUnion(all, e.eval(body, &binding{variable, Number(i), env}))
	}
	return all
}

// holdsAnyway reports whether a universal formula has a true conclusion that mentions none of its variables.
func (e *evaluator) holdsAnyway(t *Term, env *binding) bool {
	var variables []*Term
	for ; t.Op == OpForall || t.Op == OpImplies; t = t.Args[1] {
		if t.Op == OpForall {
			variables = append(variables, t.Args[0])
		}
	}
	return !slices.ContainsFunc(variables, t.Mentions) && e.eval(t, env).IsTrue()
}

func (e *evaluator) accumulate(t, sofar *Term, env *binding) *Term {
	switch t.Op {
	case OpForall, OpExists:
		return e.eval(t.Args[1], env)
	case OpSum, OpProduct:
		if sofar == nil {
			sofar = Neutral(t.Op)
		}
		return Combine(t.Op, sofar, e.eval(t.Args[3], env))
	}
	if selected := e.eval(t.Args[1], env); selected.IsFalse() {
		return sofar
	} else if !selected.IsTrue() {
		return unknown(t)
	}
	v := e.eval(t.Args[2], env)
	switch {
	case sofar == nil:
		return v
	case t.Op == OpMax:
		return Ite(Lt(sofar, v), v, sofar)
	}
	return Ite(Lt(v, sofar), v, sofar)
}

// extent finds an interval outside which the binder's variable contributes nothing.
func (e *evaluator) extent(t *Term, env *binding) (from, below int64, ok bool) {
	if t.Op == OpSum || t.Op == OpProduct || t.Op == OpSequence {
		from, hasFrom := e.eval(t.Args[1], env).Int64()
		below, hasBelow := e.eval(t.Args[2], env).Int64()
		return from, below, hasFrom && hasBelow
	}
	var inner, guards []*Term
	var collect func(*Term)
	collect = func(body *Term) {
		switch {
		case body.Op == t.Op && (t.Op == OpForall || t.Op == OpExists):
			inner = append(inner, body.Args[0])
			collect(body.Args[1])
		case t.Op != OpForall:
			guards = append(guards, body)
		case body.Op == OpImplies:
			guards = append(guards, body.Args[0])
			collect(body.Args[1])
		default:
			guards = append(guards, Not(body))
		}
	}
	collect(t.Args[1])
	from, below = e.interval(t.Args[0], And(guards...), inner, env)
	return from, below, from != math.MinInt64 && below != math.MaxInt64
}

// interval follows bounds through the inner variables, as in 0 <= i < j < n.
func (e *evaluator) interval(variable, guard *Term, inner []*Term, env *binding, outer ...*Term) (from, below int64) {
	from, below = math.MinInt64, math.MaxInt64
	lower, upper, _ := Limits(variable, guard)
	outer = append(slices.Clone(outer), variable)
	values := func(limit *Term) (least, greatest int64) {
		least, greatest = math.MinInt64, math.MaxInt64
		base, offset := Offset(limit)
		switch at := slices.IndexFunc(inner, limit.Mentions); {
		case slices.ContainsFunc(outer, limit.Mentions):
		case at < 0:
			if n, ok := e.eval(limit, env).Int64(); ok {
				return n, n
			}
		case Same(base, inner[at]) && offset.BitLen() < 16:
			lo, hi := e.interval(base, guard, inner, env, outer...)
			if lo > math.MinInt32 && lo < math.MaxInt32 {
				least = lo + offset.Int64()
			}
			if hi > math.MinInt32 && hi < math.MaxInt32 {
				greatest = hi - 1 + offset.Int64()
			}
		}
		return least, greatest
	}
	for _, limit := range lower {
		least, _ := values(limit)
		from = max(from, least)
	}
	for _, limit := range upper {
		_, greatest := values(limit)
		below = min(below, greatest)
	}
	return from, below
}
