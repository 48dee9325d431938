package smt

import (
	"fmt"
	"slices"
	"strings"

	"loopscope/analysis/internal/values"
	"loopscope/rules/term"
)

// touched marks the witnesses with which every quantifier is instantiated in the eager style.
var touched = &term.Decl{ID: "touched", Display: "touched"}

type skolemKey struct {
	term.Key
	positive bool
}

// skolemize names the witnesses of outermost existentials, so that lemmas and triggers can see them.
func (e *encoder) skolemize(f *term.Term, positive bool) *term.Term {
	if !f.Quantified() || f.Sort != (term.Sort{Base: term.Bool}) {
		return f
	}
	key := skolemKey{f.Key(), positive}
	if known := e.skolems[key]; known != nil {
		return known
	}
	result := f
	switch a := f.Args; {
	case f.Op == term.OpNot:
		result = term.Not(e.skolemize(a[0], !positive))
	case f.Op == term.OpImplies:
		result = term.Implies(e.skolemize(a[0], !positive), e.skolemize(a[1], positive))
	case f.Op == term.OpAnd, f.Op == term.OpOr:
		args := make([]*term.Term, len(a))
		for i, arg := range a {
			args[i] = e.skolemize(arg, positive)
		}
		result = f.With(args)
	case f.Op == term.OpEq && a[0].Sort == f.Sort:
		result = e.skolemize(term.And(term.Implies(a[0], a[1]), term.Implies(a[1], a[0])), positive)
	case f.Op == term.OpIte:
		result = e.skolemize(term.And(term.Implies(a[0], a[1]), term.Or(a[0], a[2])), positive)
	case f.Op == term.OpForall && positive && e.provesFolds && givesWitnesses(f):
		if e.breeds = true; e.Lean {
			e.Weak, result = true, term.True
		}
	case f.Op == term.OpExists && positive, f.Op == term.OpForall && !positive:
		decl := &term.Decl{ID: fmt.Sprint("witness", key), Display: a[0].Decl.Display, Sort: a[0].Sort}
		if e.sizesWitnesses {
			decl.Range = rangeOfVariable(f)
		}
		witness := term.Symbol(decl)
		if witness.Sort.Base == term.Int {
			e.witnesses = append(e.witnesses, witness)
		}
		result = e.skolemize(term.Instantiate(a[1], a[0], witness), positive)
	}
	e.skolems[key] = result
	return result
}

// givesWitnesses reports whether a universal formula concludes that something exists. Two such, as after a sort, can
// call for each other's instances without end.
func givesWitnesses(f *term.Term) bool {
	_, body := flatten(f)
	for body.Op == term.OpImplies {
		body = body.Args[1]
	}
	return body.Op == term.OpExists
}

// flatten pulls directly nested quantifiers of one kind together.
func flatten(t *term.Term) (variables []*term.Term, body *term.Term) {
	variables, body = []*term.Term{t.Args[0]}, t.Args[1]
	guard, nested := term.True, body
	if t.Op == term.OpForall && body.Op == term.OpImplies {
		guard, nested = body.Args[0], body.Args[1]
	}
	if nested.Op != t.Op {
		return variables, body
	}
	inner, rest := flatten(nested)
	// A clause that is used on its own result binds the same variable twice.
	if slices.ContainsFunc(inner, func(v *term.Term) bool { return term.Same(v, t.Args[0]) || guard.Mentions(v) }) {
		return variables, body
	}
	return append(variables, inner...), term.Implies(guard, rest)
}

func (e *encoder) quantifier(t *term.Term) string {
	variables, body := flatten(t)
	word := "forall"
	if t.Op == term.OpExists {
		word = "exists"
	}
	if body.Op == term.OpImplies {
		guards := term.Conjuncts(body.Args[0])
		if i := slices.IndexFunc(guards, (*term.Term).IsCue); i >= 0 {
			return e.quantified(word, variables, body, [][]*term.Term{guards[i].Args})
		}
	}
	if t.Op == term.OpForall {
		if variables, body = withoutIdle(variables, body); len(variables) == 0 {
			return e.text(body)
		}
	}
	if e.Bare {
		return e.quantified(word, variables, body, nil)
	}
	body = e.withFoldsLifted(body)
	candidates := e.candidates(body, variables)
	for _, v := range variables {
		if slices.ContainsFunc(candidates, func(c *term.Term) bool { return c.Mentions(v) }) {
			continue
		}
		if changed := reindexed(body, v); changed != body {
			body, candidates = changed, e.candidates(changed, variables)
		}
	}
	triggers := cover(candidates, variables)
	if len(triggers) > 0 && e.Eager || len(triggers) == 0 && !readsAt(body, variables...) {
		var all []*term.Term
		for _, v := range variables {
			all = append(all, term.Apply(touched, v))
		}
		if !slices.ContainsFunc(variables, func(v *term.Term) bool { return v.Sort.Base != term.Int }) {
			triggers, e.Eager = append(triggers, all), true
		}
	}
	return e.quantified(word, variables, body, triggers)
}

// withoutIdle eliminates the universal variables that are only compared. No trigger could hold one, and each would
// multiply the instances. The conditions that an annotation is well-defined have many.
func withoutIdle(variables []*term.Term, body *term.Term) (kept []*term.Term, rest *term.Term) {
	for _, v := range slices.Backward(variables) {
		if simpler := forAll(v, body); simpler != nil {
			body = simpler
		} else {
			kept = append(kept, v)
		}
	}
	slices.Reverse(kept)
	return kept, body
}

// forAll says without a quantifier that a formula holds of all integers. It is nil unless v occurs only against limits.
func forAll(v, f *term.Term) *term.Term {
	if v.Sort != intSort {
		return nil
	}
	guard := term.True
	for ; f.Op == term.OpImplies; f = f.Args[1] {
		guard = term.And(guard, f.Args[0])
	}
	var parts []*term.Term
	for _, conclusion := range term.Conjuncts(f) {
		exception := guard
		if conclusion.Mentions(v) {
			exception, conclusion = term.And(guard, term.Not(conclusion)), term.False
		}
		from, below, conditions := term.Limits(v, exception)
		if term.And(conditions...).Mentions(v) {
			return nil
		}
		for _, pair := range tuples([][]*term.Term{from, below}, len(from)*max(1, len(below))) {
			conditions = append(conditions, term.Lt(pair[0], pair[1]))
		}
		parts = append(parts, term.Implies(term.And(conditions...), conclusion))
	}
	return term.And(parts...)
}

func readsAt(body *term.Term, variables ...*term.Term) bool {
	return term.Any(body, func(t *term.Term) bool { return isRead(t) && slices.ContainsFunc(variables, t.Mentions) })
}

func isRead(t *term.Term) bool { return t.Op == term.OpSelect || values.IsRead(t) }

func (e *encoder) binders(variables []*term.Term) string {
	var all []string
	for _, v := range variables {
		all = append(all, "("+e.symbol(v)+" "+e.sortName(v.Sort)+")")
	}
	return "(" + strings.Join(all, " ") + ")"
}

func (e *encoder) quantified(word string, variables []*term.Term, body *term.Term, triggers [][]*term.Term) string {
	e.Quantified = true
	text, patterns := e.text(body), ""
	for _, trigger := range triggers {
		var parts []string
		for _, part := range trigger {
			if e.matchable(part) {
				parts = append(parts, e.text(part))
			}
		}
		covers := func(v *term.Term) bool {
			return slices.ContainsFunc(trigger, func(t *term.Term) bool { return t.Mentions(v) })
		}
		if len(parts) == len(trigger) && !slices.ContainsFunc(variables, func(v *term.Term) bool { return !covers(v) }) {
			patterns += " :pattern (" + strings.Join(parts, " ") + ")"
		}
	}
	if patterns != "" {
		text = "(! " + text + patterns + ")"
	}
	return "(" + word + " " + e.binders(variables) + " " + text + ")"
}

func isFunction(t *term.Term) bool {
	switch t.Op {
	case term.OpSelect, term.OpApply:
		return true
	case term.OpDiv, term.OpRem:
		return !t.Args[1].IsConst()
	}
	return false
}

// matchable reports whether the solver can match a term: it has no arithmetic over bound variables, and no ite.
func (e *encoder) matchable(t *term.Term) bool {
	if len(t.Free()) == 0 {
		return t.Sort.Depth > 0 || t.Op == term.OpIte && t.Sort.Base != term.Bool || len(t.Args) == 0 ||
			isValue(t) && t.Sort.Base != term.Bool ||
			(isFunction(t) || t.Op == term.OpAdd || t.Op == term.OpSub || t.Op == term.OpMul) && e.allMatchable(t.Args)
	}
	return t.Op == term.OpBound || isFunction(t) && e.allMatchable(t.Args)
}

func (e *encoder) allMatchable(args []*term.Term) bool {
	return !slices.ContainsFunc(args, func(arg *term.Term) bool { return !e.matchable(arg) })
}

// candidates lists the smallest matchable terms over some of the variables, and none that an inner quantifier binds.
func (e *encoder) candidates(body *term.Term, variables []*term.Term) (found []*term.Term) {
	var inner []*term.Term
	own := func(t *term.Term) (n int) {
		for _, v := range variables {
			if t.Mentions(v) {
				n++
			}
		}
		return n
	}
	term.Walk(func(t *term.Term) bool {
		if t.IsBinder() {
			inner = append(inner, t.Args[0])
		}
		if own(t) > 0 && isFunction(t) && t.Sort.Depth == 0 && !slices.ContainsFunc(inner, t.Mentions) && e.matchable(t) {
			found = append(found, t)
		}
		return own(t) > 0
	}, body)
	all := slices.Clone(found)
	return slices.DeleteFunc(found, func(big *term.Term) bool {
		return slices.ContainsFunc(all, func(small *term.Term) bool {
			return small != big && own(small) == own(big) && hasOpenPart(big, small)
		})
	})
}

// hasOpenPart reports whether a term has a part with bound variables. It spares the closed parts, which may be vast.
func hasOpenPart(t, part *term.Term) bool {
	if len(t.Free()) == 0 {
		return false
	}
	hasIt := func(arg *term.Term) bool { return hasOpenPart(arg, part) }
	return term.Same(t, part) || slices.ContainsFunc(t.Args, hasIt)
}

// cover combines candidates into triggers that each mention all the variables.
func cover(candidates, variables []*term.Term) (triggers [][]*term.Term) {
	const most = 8
	var extend func(chosen []*term.Term)
	extend = func(chosen []*term.Term) {
		missing := slices.IndexFunc(variables, func(v *term.Term) bool {
			return !slices.ContainsFunc(chosen, func(t *term.Term) bool { return t.Mentions(v) })
		})
		if missing < 0 {
			triggers = append(triggers, chosen)
			return
		}
		for _, c := range candidates {
			if c.Mentions(variables[missing]) && len(triggers) < most {
				extend(append(slices.Clip(chosen), c))
			}
		}
	}
	extend(nil)
	return triggers
}

// reindexed changes the variable so that a read such as a[k + c] or a[c - k] becomes a[k], which can be matched.
func reindexed(body, v *term.Term) *term.Term {
	var index, solved *term.Term
	term.Walk(func(t *term.Term) bool {
		if index == nil && isRead(t) && !t.Args[0].Mentions(v) && len(t.Args[1].Free()) == 1 {
			if solved = solve(t.Args[1], v, v); solved != nil {
				index = t.Args[1]
			}
		}
		return index == nil && t.Mentions(v)
	}, body)
	if index == nil {
		return body
	}
	return term.Rewrite(body, func(t *term.Term) *term.Term {
		switch {
		case !t.Mentions(v):
			return t
		case term.Same(t, index):
			return v
		case term.Same(t, v):
			return solved
		}
		return nil
	})
}

// solve gives the value of v for which t equals target, or nil.
func solve(t, v, target *term.Term) *term.Term {
	switch {
	case term.Same(t, v):
		return target
	case t.Op != term.OpAdd && t.Op != term.OpSub, t.Args[0].Mentions(v) == t.Args[1].Mentions(v):
		return nil
	case t.Op == term.OpAdd && t.Args[0].Mentions(v):
		return solve(t.Args[0], v, term.Sub(target, t.Args[1]))
	case t.Op == term.OpAdd:
		return solve(t.Args[1], v, term.Sub(target, t.Args[0]))
	case t.Args[0].Mentions(v):
		return solve(t.Args[0], v, term.Add(target, t.Args[1]))
	}
	return solve(t.Args[1], v, term.Sub(t.Args[0], target))
}
