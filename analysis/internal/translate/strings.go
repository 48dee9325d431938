package translate

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
	"unicode/utf16"

	"loopscope/analysis/internal/arithmetic"
	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/index"
	"loopscope/analysis/internal/types"
	"loopscope/rules"
	"loopscope/rules/term"
)

// ghost is the heap variable of a library class's ghost field.
func (t *translator) ghost(of *types.Type, name string) *term.Term {
	if of = of.Upper(); of.Kind != types.Object || of.Class.Field(name, true) == nil {
		t.unsupported(t.root.NameSpan, "%s, whose contract has no ghost field `%s`", of, name)
	}
	return t.Field(of.Class.Field(name, true))
}

func (t *translator) stringParts(s *term.Term) (count, chars *term.Term) {
	of := t.program.Lang("String")
	return term.Select(t.ghost(of, "count"), s), term.Select(t.ghost(of, "chars"), s)
}

func (t *translator) stringLiteral(units []uint16) value {
	of := t.program.Lang("String")
	id, isNew := t.Static(fmt.Sprint(units), 1)
	s := term.Spelled(id, strconv.Quote(string(utf16.Decode(units))))
	if isNew {
		t.Literals[id] = units
		t.prelude = append(t.prelude, &rules.Initialize{Heap: t.ghost(of, "count"), Object: s, Value: term.Number(int64(len(units)))})
	}
	return value{s, of}
}

// staticObjects gives the literals their characters and types, if the method looks at them.
func (t *translator) staticObjects() {
	t.emit(t.prelude...)
	of := t.program.Lang("String")
	for _, id := range slices.Backward(slices.Sorted(maps.Keys(t.Literals))) {
		units := t.Literals[id]
		t.emit(t.initializeType(term.Number(id), of)...)
		if field := of.Class.Field("chars", true); t.Mentions(field) {
			chars := term.Fill(zero)
			for i, unit := range units {
				chars = term.Store(chars, term.Number(int64(i)), term.Number(int64(unit)))
			}
			t.initialize(t.Field(field), term.Number(id), chars)
		}
	}
}

func (t *translator) literalUnits(v value) (units []uint16, ok bool) {
	n, isNumber := v.Int64()
	switch {
	case v.Type.Is("java.lang.String"):
		units, ok = t.Literals[n]
		return units, ok && isNumber
	case isNumber && v.Type.Kind == types.Char:
		return []uint16{uint16(n)}, true
	case v.IsConst() && (v.Type.IsIntegral() || v.Type.Kind == types.Boolean):
		text := v.Value.String()
		if v.Type.Kind == types.Boolean {
			text = strconv.FormatBool(v.IsTrue())
		}
		return utf16.Encode([]rune(text)), true
	}
	return nil, false
}

// spelled is the length and the characters of a value's string conversion.
func (t *translator) spelled(v value, e *ast.Expr) (count *term.Term, at func(*term.Term) *term.Term) {
	var s *term.Term
	units, isLiteral := t.literalUnits(v)
	switch {
	case isLiteral:
		s = t.stringLiteral(units).Term
	case v.Type.Kind == types.Char:
		return one, func(*term.Term) *term.Term { return v.Term }
	case v.Type.Is("java.lang.String"):
		s = term.Ite(notNull(v.Term), v.Term, t.stringLiteral(utf16.Encode([]rune("null"))).Term)
	case t.spec != nil:
		t.unsupported(e.Span, "the conversion of a %s to a string in an annotation", v.Type)
	default:
		t.callToString(v, e)
		s = t.arbitrary("text", t.program.Lang("String")).Term
	}
	count, chars := t.stringParts(s)
	if !v.Type.IsReference() {
		const longest = 26 // of a primitive's text
		t.fact(term.And(term.Le(one, count), term.Le(count, term.Number(longest))))
	}
	return count, func(k *term.Term) *term.Term { return term.Select(chars, k) }
}

// callToString has the effects of an operand's toString, which the JVM calls unless the operand is null.
func (t *translator) callToString(v value, e *ast.Expr) {
	call, isMade := t.program.ToString(e)
	if !isMade {
		return
	}
	c := &invocation{method: call.Method, receiver: v, expr: &ast.Expr{Kind: ast.Paren, X: e, Span: e.Span},
		result: voidType, exact: call.Exact}
	if t.skipCallbacks(c); !c.method.Class.IsLibrary() && !c.method.Implicit {
		t.inexact()
	}
	if len(t.readable) > 0 {
		t.unsupported(e.Span, "the conversion of a %s to a string under `accessible`", v.Type)
	}
	if t.isKeY() {
		t.branch(notNull(v.Term), func() { t.askForInvariant(c) }, nil)
	}
	throws := t.theory.IsVerified(c.method) && index.ContractThrows(c.method, t.summary(c.method).Throws)
	if t.admit(c); throws || t.theory.IsIntruded(c.call()) {
		logic{t}.Caveat(t.theory.NarrowingCaveats(c.call())...)
		t.anything(c)
	} else {
		t.trustIntruders(c.call())
		t.restOn(t.theory.Guarantors(c.call()))
	}
}

// mayBeConstant reports whether javac may work out an expression whose value the type checker does not know:
// one that spells a float.
func (t *translator) mayBeConstant(e *ast.Expr, depth int) bool {
	const deepest = 64
	meaning := t.info.Of(e)
	switch {
	case meaning == nil || meaning.Constant != nil || depth > deepest:
		return true
	case meaning.Field != nil && meaning.Field.Modifiers.Has("final") && meaning.Field.Decl.Init != nil:
		t.info.Field(meaning.Field)
		return t.mayBeConstant(meaning.Field.Decl.Init, depth+1)
	case meaning.Local != nil && meaning.Local.Decl.Modifiers.Has("final") && meaning.Local.Decl.Init != nil:
		return t.mayBeConstant(meaning.Local.Decl.Init, depth+1)
	case !slices.Contains([]ast.ExprKind{ast.Paren, ast.Binary, ast.Conditional, ast.Cast}, e.Kind):
		return false
	}
	return (e.X == nil || t.mayBeConstant(e.X, depth)) && !slices.ContainsFunc(e.Args, func(arg *ast.Expr) bool {
		return !t.mayBeConstant(arg, depth)
	})
}

func (t *translator) concatenate(left, right value, e *ast.Expr) value {
	of := t.program.Lang("String")
	if t.spec == nil && t.mayBeConstant(e, 0) { // it may be the same object as any literal
		return t.someLiteral()
	}
	leftCount, leftAt := t.spelled(left, e.Args[0])
	rightCount, rightAt := t.spelled(right, e.Args[1])
	var joined *term.Term
	if t.spec != nil {
		id := "concat " + left.Type.String() + " " + right.Type.String()
		joined = term.Apply(&term.Decl{ID: id, Display: "concat", Sort: arithmetic.SortOf(of)}, left.Term, right.Term)
		t.creating[id] = true
	} else {
		joined = t.allocate(of).Term
	}
	count, chars := t.stringParts(joined)
	total := term.Add(leftCount, rightCount)
	k := t.bound("k", bigintType)
	same := term.Eq(term.Select(chars, k), term.Ite(term.Lt(k, leftCount), leftAt(k), rightAt(term.Sub(k, leftCount))))
	holds := term.Forall(k, term.Implies(term.And(term.Le(zero, k), term.Lt(k, total)), same))
	if t.spec != nil {
		fits := arithmetic.Range(intType).Contains(total)
		for _, v := range []value{left, right} {
			if v.Type.Kind == types.Char { // an annotation's may lie outside the type
				fits = term.And(fits, arithmetic.Range(v.Type).Contains(v.Term))
			}
		}
		holds = term.Implies(fits, term.And(notNull(joined), term.Eq(count, total), holds))
	} else {
		t.initialize(t.ghost(of, "count"), joined, total)
	}
	t.fact(holds)
	if t.spec != nil {
		return value{joined, of}
	}
	if t.derives() {
		t.emit(&rules.Derive{Facts: []*term.Term{holds}})
	}
	for i, v := range []value{left, right} {
		if literal := t.sharedText(v); literal != nil {
			alone := term.Eq([]*term.Term{rightCount, leftCount}[i], zero)
			joined = term.Ite(term.And(alone, t.arbitrary("shared", booleanType).Term), literal, joined)
		}
	}
	return value{joined, of}
}

// sharedText is the literal that the JDK may give for "" + v: for a boolean, a NaN, an infinity or a zero. Otherwise it is nil.
func (t *translator) sharedText(v value) *term.Term {
	switch v.Type.Kind {
	case types.Boolean:
		word := func(text string) *term.Term { return t.stringLiteral(utf16.Encode([]rune(text))).Term }
		return term.Ite(v.Term, word("true"), word("false"))
	case types.Float, types.Double, types.Real:
		return t.someLiteral().Term
	}
	return nil
}

// someLiteral is a string that may be the same object as any other.
func (t *translator) someLiteral() value {
	text := t.arbitrary("text", t.program.Lang("String"))
	t.fact(term.And(notNull(text.Term), t.exists(text.Term)))
	return text
}

func (t *translator) equalsLiteral(s *term.Term, units []uint16) *term.Term {
	count, chars := t.stringParts(s)
	same := []*term.Term{term.Eq(count, term.Number(int64(len(units))))}
	for i, unit := range units {
		same = append(same, term.Eq(term.Select(chars, term.Number(int64(i))), term.Number(int64(unit))))
	}
	return term.And(same...)
}
