package translate

import (
	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/resolve"
	"loopscope/rules"
	"loopscope/rules/term"
)

func (t *translator) expression(e *ast.Expr) value {
	if t.work++; t.work > mostWork {
		t.unsupported(e.Span, "a method whose formulas exceed the limit of %d terms", mostWork)
	}
	if e.Target() != nil {
		return t.assignment(e)
	}
	switch e.Kind {
	case ast.Literal:
		return t.literal(e)
	case ast.Paren:
		return t.expression(e.X)
	case ast.Name, ast.Field, ast.Index:
		return t.load(t.place(e), e)
	case ast.This, ast.Super:
		return t.self(e)
	case ast.Call:
		return t.call(e, true)
	case ast.New:
		return t.creation(e)
	case ast.NewArray:
		return t.arrayCreation(e)
	case ast.Unary:
		return t.unary(e)
	case ast.Binary:
		return t.binary(e)
	case ast.Conditional:
		return t.conditional(e)
	case ast.Cast:
		return t.cast(e)
	case ast.InstanceOf:
		return t.pattern(e)
	case ast.SwitchExpr:
		return t.switchExpression(e, nil)
	case ast.Builtin, ast.Quantifier, ast.Let:
		return t.specOnly(e)
	case ast.Lambda:
		t.unsupported(e.Span, "a lambda expression")
	case ast.OtherExpr:
		t.unsupported(e.Span, "%s", e.Name)
	}
	t.wrong(e.Span, "`%s` is not a value", t.text(e.Span))
	return value{}
}

func hasEffects(exprs ...*ast.Expr) bool {
	for _, e := range exprs {
		if ast.AnyExpr(e, func(e *ast.Expr) bool {
			return e.Target() != nil || e.Kind == ast.Call || e.Kind == ast.New || e.Kind == ast.SwitchExpr
		}) {
			return true
		}
	}
	return false
}

// operand evaluates an expression whose value is used only after some others have been evaluated.
func (t *translator) operand(e *ast.Expr, later ...*ast.Expr) value {
	v := t.expression(e)
	if t.spec == nil && hasEffects(later...) {
		return t.pinned(v)
	}
	return v
}

// initializer evaluates the right side of a declaration or an assignment.
func (t *translator) initializer(e *ast.Expr, of *resolve.Type) value {
	if e.Kind == ast.ArrayInit {
		return t.arrayLiteral(e, of)
	}
	if inner := e.Unparenthesized(); inner.Kind == ast.SwitchExpr {
		return t.switchExpression(inner, of)
	}
	return t.convert(t.expression(e), of, e)
}

func (t *translator) assignment(e *ast.Expr) value {
	if t.spec != nil {
		t.wrong(e.Span, "an annotation must not change anything; did you mean `==`?")
	}
	target := t.place(e.Target(), e.Args...)
	if e.Name == "=" {
		v := t.initializer(e.Args[1], target.of)
		if target.local == nil {
			v = t.pinned(v)
		}
		t.store(target, v, e.Target(), false)
		if target.local != nil {
			return target.local.value
		}
		return v
	}
	old := t.pinned(t.load(target, e.Target()))
	op, operands := e.Name[:len(e.Name)-1], *e
	step := value{one, intType}
	if e.Kind == ast.Assignment {
		if op != "+" || !old.Type.Is("java.lang.String") {
			old = t.pinned(t.unbox(old, e.Target()))
		}
		step = t.expression(e.Args[1])
	} else {
		operands.Args = []*ast.Expr{e.X}
	}
	v := t.operate(op, old, step, &operands)
	if plain := target.of.Unboxed(); plain.IsNumeric() && v.Type.IsNumeric() && plain.Kind != v.Type.Kind {
		v = numeric(v, plain)
	}
	v = t.pinned(t.convert(v, target.of, e))
	t.store(target, v, e.Target(), true)
	if e.Kind == ast.Postfix {
		return old
	}
	return v
}

// pattern translates instanceof. Its variable stays declared to the end of the block, which is
// wider than Java's scope, so it must not hide a field.
func (t *translator) pattern(e *ast.Expr) value {
	v, of := t.expression(e.X), t.typeOf(e.Type)
	is := t.instanceOf(v, of, e.Span)
	for _, bound := range e.Vars {
		if t.isFieldName(bound.Name) {
			t.unsupported(bound.NameSpan, "a pattern variable with the name of a field")
		}
		matched := term.Ite(is, v.Term, term.Null)
		if t.spec != nil {
			t.bind(bound.Name, value{matched, of})
		} else {
			t.emit(&rules.Assign{Variable: t.declareLocal(bound, of).Term, Value: matched, Declares: true})
		}
	}
	return boolean(is)
}

func (t *translator) arrayCreation(e *ast.Expr) value {
	of := t.typeOf(e.Type)
	if t.spec != nil {
		t.unsupported(e.Span, "creating an array in an annotation")
	}
	if e.X != nil {
		return t.arrayLiteral(e.X, of)
	}
	var sizes []*term.Term
	for _, size := range e.Args {
		sizes = append(sizes, t.storable(t.pinned(t.convert(t.expression(size), intType, size)), intType, size).Term)
	}
	for i, size := range sizes {
		t.require(rules.ArraySize, e.Args[i].Span, term.Le(zero, size), "may be negative")
	}
	if len(sizes) == 1 {
		return t.newArray(of, sizes[0], term.Zero(sortOfElements(of)))
	}
	if t.Concrete {
		return t.newRowByRow(of, sizes)
	}
	return t.newMatrix(of, sizes)
}

func sortOfElements(array *resolve.Type) term.Sort {
	sort := sortOf(array.Elem)
	sort.Depth++
	return sort
}

func (t *translator) newArray(of *resolve.Type, length, elements *term.Term) value {
	array := t.allocate(of)
	t.initialize(t.Length(), array.Term, length)
	t.initialize(t.Elements(of.Elem), array.Term, elements)
	return array
}

// newMatrix creates each level's arrays as one block of consecutive objects.
func (t *translator) newMatrix(of *resolve.Type, sizes []*term.Term) value {
	firsts, counts := make([]*term.Term, len(sizes)), []*term.Term{one}
	for level, size := range sizes {
		firsts[level] = t.temporary("new "+of.String(), of)
		t.create(&rules.Allocate{Variable: firsts[level], Count: counts[level]})
		counts = append(counts, term.Mul(counts[level], size))
	}
	row := of
	for level, size := range sizes {
		array, k := firsts[0], t.bound("k", bigintType)
		if level > 0 {
			array = t.bound("row", bigintType)
		}
		elements := term.Select(t.Elements(row.Elem), array)
		content := term.Eq(elements, term.Zero(sortOfElements(row)))
		if level+1 < len(sizes) {
			child := term.Add(term.Add(firsts[level+1], term.Mul(term.Sub(array, firsts[level]), size)), k)
			content = term.Forall(k, term.Implies(term.And(term.Le(zero, k), term.Lt(k, size)), term.Eq(term.Select(elements, k), child)))
		}
		holds := term.And(term.Eq(t.lengthOf(array), size), content)
		if level > 0 {
			holds = term.Forall(array, term.Implies(term.And(term.Le(firsts[level], array), term.Lt(array, term.Add(firsts[level], counts[level]))), holds))
		}
		t.fact(holds)
		row = row.Elem
	}
	t.emit(t.initializeType(firsts[0], of)...)
	return value{firsts[0], of}
}

func (t *translator) newRowByRow(of *resolve.Type, sizes []*term.Term) value {
	array := t.newArray(of, sizes[0], term.Zero(sortOfElements(of)))
	if len(sizes) == 1 {
		return array
	}
	i := t.temporary("i", intType)
	body := t.collect(func() {
		row := t.newRowByRow(of.Elem, sizes[1:])
		t.emit(&rules.Write{Location: rules.Location{Heap: t.Elements(of.Elem), Object: array.Term, From: i, To: i}, Value: row.Term})
		t.emit(&rules.Assign{Variable: i, Value: term.Add(i, one)})
	})
	t.emit(&rules.Assign{Variable: i, Value: zero}, &rules.Loop{Guard: rules.Pure(term.Lt(i, sizes[0])), Body: rules.Sequence(body...)})
	return array
}

func (t *translator) arrayLiteral(e *ast.Expr, of *resolve.Type) value {
	if of.Kind != resolve.Array || t.spec != nil {
		t.unsupported(e.Span, "an array initialiser here")
	}
	elements := term.Zero(sortOfElements(of))
	for i, element := range e.Args {
		elements = term.Store(elements, term.Number(int64(i)), t.storable(t.pinned(t.initializer(element, of.Elem)), of.Elem, element).Term)
	}
	return t.newArray(of, term.Number(int64(len(e.Args))), elements)
}
