package translate

import (
	"slices"

	"loopscope/analysis/internal/arithmetic"
	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/types"
	"loopscope/analysis/internal/values"
	"loopscope/rules/term"
)

func (t *translator) quantifier(e *ast.Expr) value {
	mark := len(t.spec.parts)
	var variables []value
	var bound []*term.Term
	domain := term.True
	for _, v := range e.Vars {
		of := t.modelled(t.info.Local(v).Type, v.Type.Span)
		k := value{t.bound(v.Name, of), of}
		if t.bind(v, k); of.IsReference() {
			t.ranging = append(slices.Clip(t.ranging), k.Term)
		}
		variables, bound, domain = append(variables, k), append(bound, k.Term), term.And(domain, t.domain(k, v))
	}
	within, inDomain := term.True, len(t.spec.parts)
	rangeExpr, bodyExpr := e.X, e.Args[0]
	var from, below value
	if len(e.Args) == 2 { // it has bounds instead of a range
		from, below = t.as(rangeExpr, bigintType), t.as(e.Args[0], bigintType)
		within, bodyExpr = term.And(term.Le(from.Term, bound[0]), term.Lt(bound[0], below.Term)), e.Args[1]
	} else if rangeExpr != nil {
		t.under(domain, func() { within = t.condition(rangeExpr) })
	}
	var body value
	t.under(term.And(domain, within), func() {
		if e.Name == `\infinite_union` {
			body = locationSet(t.setOf(bodyExpr))
		} else {
			body = t.unbox(t.converted(bodyExpr), bodyExpr.Span)
		}
	})
	if slices.ContainsFunc(variables, func(k value) bool { return k.Type.IsReference() }) {
		for i := inDomain; i < len(t.spec.parts); i++ { // they follow from the variables' types
			t.spec.parts[i].Term = term.Implies(domain, t.spec.parts[i].Term)
		}
	}
	t.generalize(mark, bound...)

	switch e.Name {
	case `\forall`, `\exists`:
		holds := t.convert(body, booleanType, bodyExpr.Span).Term
		return boolean(quantify(e.Name == `\forall`, variables, within, holds, domain))
	case `\infinite_union`:
		return locationSet(unionOver(variables, domain, within, body.Term))
	case `\choose`:
		return t.chosen(e, variables[0], term.And(domain, within, body.Term))
	case `\seq_def`:
		return value{values.Define(bound[0], from.Term, below.Term, body.Term), seqType}
	case `\num_of`:
		holds := t.convert(body, booleanType, bodyExpr.Span).Term
		if rangeExpr == nil {
			within, holds = holds, term.True
		}
		return value{t.accumulate(term.OpSum, variables, within, term.Ite(holds, one, zero), e),
			types.Primitive(types.Long)}
	}
	op, known := map[string]term.Op{
		`\sum`: term.OpSum, `\bsum`: term.OpSum, `\product`: term.OpProduct, `\bprod`: term.OpProduct, `\max`: term.OpMax, `\min`: term.OpMin,
	}[e.Name]
	if !known || !body.Type.IsIntegral() {
		t.unsupported(e.Span, "`%s` of a %s", e.Name, body.Type)
	}
	of := t.info.Of(e).Type
	if op == term.OpSum || op == term.OpProduct {
		total := t.accumulate(op, variables, within, body.Term, e)
		if t.mode == Wrapping && of.Kind != types.BigInt {
			total = term.Wrap(total, arithmetic.Range(of))
		}
		return value{total, of}
	}
	if len(variables) != 1 || of.Kind == types.BigInt {
		t.unsupported(e.Span, "`%s` over several variables, or of a \\bigint", e.Name)
	}
	if from, below, _ := term.Limits(bound[0], term.And(domain, within)); len(from) == 0 || len(below) == 0 {
		t.unsupported(e.Span, "`%s` over a range without bounds", e.Name)
	}
	empty := arithmetic.Range(body.Type).Min()
	if op == term.OpMin {
		empty = arithmetic.Range(body.Type).Max()
	}
	return value{term.Fold(op, bound[0], term.And(clipped(variables[0], within), within), body.Term, term.Big(empty)), of}
}

// domain says which integers a variable of a type ranges over.
func (t *translator) domain(k value, v *ast.Variable) *term.Term {
	if !k.Type.IsReference() {
		return t.RangeOf(k.Type).Contains(k.Term)
	}
	if slices.ContainsFunc(k.Type.Args, func(arg *types.Type) bool { return !arg.Upper().Is("java.lang.Object") }) {
		t.unsupported(v.Span, "a quantifier over %s, whose type arguments no object keeps", k.Type)
	}
	holds := term.And(t.wellTyped(k), t.instanceOf(value{k.Term, t.program.Lang("Object")}, k.Type, v.Span))
	if v.Modifiers.Has("nullable") {
		return term.Or(term.Eq(k.Term, term.Null), holds)
	}
	return holds
}

// clipped is the bounds of the variable's type that the range does not imply.
func clipped(k value, within *term.Term) *term.Term {
	r := arithmetic.Range(k.Type)
	if r.Bits == 0 {
		return term.True
	}
	from, below, _ := term.Limits(k.Term, within)
	needed := term.True
	if !slices.ContainsFunc(from, func(limit *term.Term) bool {
		base, offset := term.Offset(limit)
		return term.Le(term.Big(r.Min()), limit).IsTrue() || base != nil && offset.Sign() >= 0 && term.Le(term.Big(r.Min()), base).IsTrue()
	}) {
		needed = term.Le(term.Big(r.Min()), k.Term)
	}
	if !slices.ContainsFunc(below, func(limit *term.Term) bool {
		base, offset := term.Offset(term.Sub(limit, one))
		return base == nil && offset.Cmp(r.Max()) <= 0 || base != nil && offset.Sign() <= 0 && term.Le(base, term.Big(r.Max())).IsTrue()
	}) {
		needed = term.And(needed, term.Le(k.Term, term.Big(r.Max())))
	}
	return needed
}

func quantify(universal bool, variables []value, within, holds, domain *term.Term) *term.Term {
	limits := within
	if within.IsTrue() && universal && holds.Op == term.OpImplies {
		limits = holds.Args[0]
	} else if within.IsTrue() && !universal {
		limits = holds
	}
	if !slices.ContainsFunc(variables, func(k value) bool { return !k.Type.IsIntegral() }) && !domain.IsTrue() {
		domain = term.True
		for _, k := range variables {
			domain = term.And(domain, clipped(k, limits))
		}
	}
	body := term.And(domain, within, holds)
	if universal {
		body = term.Implies(term.And(domain, within), holds)
	}
	for _, k := range slices.Backward(variables) {
		if universal {
			body = term.Forall(k.Term, body)
		} else {
			body = term.Exists(k.Term, body)
		}
	}
	return body
}

// accumulate makes a sum or a product over an interval for each variable.
func (t *translator) accumulate(op term.Op, variables []value, within, body *term.Term, e *ast.Expr) *term.Term {
	if len(variables) == 0 {
		return term.Ite(within, body, term.Neutral(op))
	}
	k, inner := variables[0], variables[1:]
	var own, later []*term.Term
	for _, c := range term.Conjuncts(within) {
		if slices.ContainsFunc(inner, func(other value) bool { return c.Mentions(other.Term) }) {
			later = append(later, c)
		} else {
			own = append(own, c)
		}
	}
	limits := term.And(own...)
	if !t.Unbounded {
		limits = term.And(clipped(k, limits), limits)
	}
	from, below, rest := term.Limits(k.Term, limits)
	if !k.Type.IsIntegral() || len(from) == 0 || len(below) == 0 {
		t.unsupported(e.Span, "`%s` over a range that is not an interval of integers", e.Name)
	}
	least, beyond := from[0], below[0]
	for _, limit := range from[1:] {
		least = term.Ite(term.Lt(limit, least), least, limit)
	}
	for _, limit := range below[1:] {
		beyond = term.Ite(term.Lt(beyond, limit), beyond, limit)
	}
	return term.Fold(op, k.Term, least, beyond, t.accumulate(op, inner, term.And(append(rest, later...)...), body, e))
}
