package translate

import (
	"slices"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/resolve"
	"loopscope/rules"
	"loopscope/rules/term"
)

func (t *translator) unbox(v value, e *ast.Expr) value {
	primitive := v.Type.Unboxed()
	if primitive == v.Type {
		return v
	}
	t.require(rules.NullValue, e.Span, notNull(v.Term), "may be null")
	if t.spec == nil {
		t.keepStaticType(v)
	}
	return value{term.Select(t.ghost(v.Type, "value"), v.Term), primitive}
}

func (t *translator) evaluated(v value, e *ast.Expr) argument { return argument{v, e, len(*t.out)} }

// unboxInTurn unboxes an operand where it was evaluated: the JVM does so before it evaluates the next.
func (t *translator) unboxInTurn(arg argument) (v value) {
	steps := t.collect(func() { v = t.unbox(arg.value, arg.expr) })
	*t.out = slices.Insert(*t.out, arg.end, steps...)
	return v
}

// box gives some object with the value: the JVM may or may not reuse one.
func (t *translator) box(v value) value {
	of := t.world.Boxed(v.Type)
	heap := t.ghost(of, "value")
	var object *term.Term
	switch {
	case t.spec != nil:
		object = term.Apply(&term.Decl{ID: "box " + of.String(), Display: of.String() + ".valueOf", Sort: sortOf(of)}, v.Term)
		t.creating[object.Decl.ID] = true
	case t.Concrete:
		object, t.boxes = t.allocate(of).Term, true
		t.initialize(heap, object, v.Term)
		return value{object, of}
	default:
		v = t.pinned(v)
		t.create(&rules.Havoc{})
		object = t.arbitrary("box", of).Term
	}
	holds := term.And(notNull(object), term.Eq(term.Select(heap, object), v.Term))
	if t.byKey[testsTypes] != nil {
		holds = term.And(holds, t.memberOf(object, of))
	}
	if v.Type.IsIntegral() {
		holds = term.Implies(JavaRange(v.Type).Contains(v.Term), holds)
	}
	t.fact(holds)
	return value{object, of}
}

// numeric converts between primitive types as a cast does (JLS 5.1.2, 5.1.3).
func numeric(v value, to *resolve.Type) value {
	switch from := v.Type; {
	case !to.IsIntegral() && from.Kind != to.Kind:
		return value{term.FloatOp("convert", sortOf(to).Base, v.Term), to}
	case !to.IsIntegral(), to.Kind == resolve.BigInt && from.IsIntegral():
		return value{v.Term, to}
	case from.IsIntegral():
		return value{term.Wrap(v.Term, JavaRange(to)), to}
	}
	limits := JavaRange(intType)
	if to.Kind >= resolve.Long {
		limits = JavaRange(resolve.Primitive(resolve.Long))
	}
	base := v.Sort.Base
	asFloat := func(n *term.Term) *term.Term { return term.FloatOp("convert", base, n) }
	least, greatest := term.Big(limits.Min()), term.Big(limits.Max())
	whole := term.Ite(term.FloatOp("<=", term.Bool, v.Term, asFloat(least)), least,
		term.Ite(term.FloatOp("<=", term.Bool, asFloat(greatest), v.Term), greatest, term.FloatOp("truncate", term.Int, v.Term)))
	whole = term.Ite(term.FloatOp("==", term.Bool, v.Term, v.Term), whole, zero)
	if to.Kind < resolve.Int {
		whole = term.Wrap(whole, JavaRange(to))
	}
	return value{whole, to}
}

func widen(v value, to *resolve.Type) value {
	if v.Type.IsIntegral() && to.IsIntegral() || !to.IsNumeric() {
		return value{v.Term, to}
	}
	return numeric(v, to)
}

func fitsAsConstant(v value, to *resolve.Type) bool {
	return v.IsConst() && v.Type.IsIntegral() && v.Type.Kind <= resolve.Int && to.IsIntegral() && JavaRange(to).Contains(v.Term).IsTrue()
}

// convert is the conversion of an assignment or an argument. In an annotation, integers keep their values.
func (t *translator) convert(v value, to *resolve.Type, e *ast.Expr) value {
	switch from := v.Type; {
	case from.IsReference() && to.IsReference():
		if from.Erasure() != to.Erasure() {
			t.keepStaticType(v)
		}
		return value{v.Term, to}
	case to.IsReference() && from.Kind != resolve.Void && t.world.Boxed(from) != from:
		if primitive := to.Unboxed(); primitive != to {
			v = t.convert(v, primitive, e)
		}
		return value{t.box(v).Term, to}
	case from.Unboxed() != from:
		return t.convert(t.unbox(v, e), to, e)
	case from.Kind == resolve.Void || from.IsReference() || to.IsReference():
	case resolve.Widens(from, to) && sortOf(from).Depth == sortOf(to).Depth, fitsAsConstant(v, to), t.annotation && from.IsIntegral() && to.IsIntegral():
		if from.Kind != resolve.Table || sortOf(from) == sortOf(to) {
			return widen(v, to)
		}
	}
	t.wrong(e.Span, "`%s` is a %s, but a %s is needed", t.text(e.Span), v.Type, to)
	return v
}

func (t *translator) cast(e *ast.Expr) value {
	v, to := t.expression(e.X), t.typeOf(e.Type)
	switch {
	case to.IsReference() && v.Type.IsReference():
		if !resolve.IsSubtype(v.Type, to) {
			is := t.instanceOf(v, to, e.Span)
			t.require(rules.Cast, e.Span, term.Or(term.Eq(v.Term, term.Null), is), "may fail")
			t.fact(term.Implies(t.exists(v.Term), t.castFacts(v, to, e)))
			if t.spec != nil { // facts follow from static types, so no value may belie its type, even where the cast fails
				return value{term.Ite(is, v.Term, term.Null), to}
			}
		}
		if t.keepStaticType(v); isUnchecked(to) && v.Type.Kind != resolve.Null {
			t.caveat("rests on an unchecked cast")
		}
		return value{v.Term, to}
	case to.IsReference():
		return t.convert(v, to, e.X)
	case v.Type.IsReference() && v.Type.Unboxed() == v.Type:
		box := t.world.Boxed(to)
		t.require(rules.Cast, e.Span, term.Or(term.Eq(v.Term, term.Null), t.instanceOf(v, box, e.Span)), "may fail")
		v.Type = box
	}
	switch v = t.unbox(v, e.X); {
	case !v.Type.IsNumeric() || !to.IsNumeric():
		return t.convert(v, to, e.X)
	case t.spec == nil && t.arithmetic == Unbounded && resolve.Widens(v.Type, to):
		return widen(v, to)
	}
	return numeric(v, to)
}

func isUnchecked(target *resolve.Type) bool {
	return target.Kind == resolve.Variable || target.Kind == resolve.Array && isUnchecked(target.Elem) ||
		slices.ContainsFunc(target.Args, func(arg *resolve.Type) bool { return !arg.Is("java.lang.Object") })
}

// castFacts says that an instance of an enum is one of its constants.
func (t *translator) castFacts(v value, to *resolve.Type, e *ast.Expr) *term.Term {
	if to.Kind != resolve.Object || to.Class.Decl.Kind != "enum" {
		return term.True
	}
	return term.Implies(t.instanceOf(v, to, e.Span), t.wellTyped(value{v.Term, to}))
}

// promoted is the type of binary numeric promotion.
func promoted(a, b *resolve.Type) *resolve.Type {
	return resolve.Primitive(max(resolve.Int, a.Kind, b.Kind))
}

// commonType is the type of a conditional or a switch with these results (JLS 15.25).
func (t *translator) commonType(results []value, span ast.Span) *resolve.Type {
	common := results[0]
	for _, next := range results[1:] {
		a, b := common.Type, next.Type
		plainA, plainB := a.Unboxed(), b.Unboxed()
		switch {
		case !a.IsReference() && a.Erasure() == b.Erasure():
		case a.Erasure() == b.Erasure():
			common.Type = t.world.Join(a, b)
		case plainA.Kind == plainB.Kind && !plainA.IsReference() && (a.Rough || b.Rough): // a generic method's box stays one
			common.Type = t.world.Boxed(plainA).Roughly()
		case t.mayBeNumbers(a, b) && (a.Rough || b.Rough || a.IsRough() || b.IsRough()):
			t.unsupported(span, "a choice between a number and a value whose type Java infers")
		case plainA.Kind == plainB.Kind && !plainA.IsReference():
			common.Type = plainA
		case plainA.IsNumeric() && plainB.IsNumeric():
			switch common.Type = promoted(plainA, plainB); {
			case b.Kind == resolve.Int && plainA.Kind < resolve.Int && fitsAsConstant(next, plainA):
				common.Type = plainA
			case a.Kind == resolve.Int && plainB.Kind < resolve.Int && fitsAsConstant(common, plainB):
				common.Type = plainB
			case max(plainA.Kind, plainB.Kind) == resolve.Short:
				common.Type = resolve.Primitive(resolve.Short)
			}
		case t.world.Boxed(a).IsReference() && t.world.Boxed(b).IsReference():
			common.Type = t.world.Join(t.world.Boxed(a), t.world.Boxed(b))
		default:
			common.Type = t.world.Lang("Object") // to which one of them fails to convert
		}
		if !next.IsConst() {
			common.Term = next.Term
		}
	}
	return common.Type
}

func (t *translator) mayBeNumbers(types ...*resolve.Type) bool {
	return !slices.ContainsFunc(types, func(of *resolve.Type) bool { return of.Unboxed().IsReference() && !t.world.MayBeBox(of) })
}
