package translate

import (
	"slices"

	"loopscope/analysis/internal/arithmetic"
	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/types"
	"loopscope/analysis/internal/values"
	"loopscope/rules"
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
			t.ranging = &rangers{k.Term, t.ranging}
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
		// They follow from the variables' types.
		t.rewriteParts(inDomain, func(p rules.Part) *term.Term { return term.Implies(domain, p.Term) })
	}
	t.generalize(mark, bound...)

	ofObjects := term.True // the part of the domain that no interval gives
	if slices.ContainsFunc(variables, func(k value) bool { return k.Type.IsReference() }) {
		ofObjects = domain
	}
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
		count := t.accumulate(term.OpSum, variables, term.And(ofObjects, within), term.Ite(holds, one, zero), e)
		return value{count, types.Primitive(types.Long)}
	}
	op, known := map[string]term.Op{
		`\sum`: term.OpSum, `\bsum`: term.OpSum, `\product`: term.OpProduct, `\bprod`: term.OpProduct, `\max`: term.OpMax, `\min`: term.OpMin,
	}[e.Name]
	if !known || !body.Type.IsIntegral() {
		t.unsupported(e.Span, "`%s` of a %s", e.Name, body.Type)
	}
	of := t.info.Of(e).Type
	within = term.And(ofObjects, within)
	if op == term.OpSum || op == term.OpProduct {
		total := t.accumulate(op, variables, within, body.Term, e)
		if t.mode == Wrapping && of.Kind != types.BigInt {
			total = term.Wrap(total, arithmetic.Range(of))
		}
		return value{total, of}
	}
	for _, k := range variables {
		if t.RangeOf(k.Type).Bits > 0 || !t.Unbounded {
			within = term.And(clipped(k, within), within)
		}
	}
	return value{t.extremum(op, variables, within, body, e), of}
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
