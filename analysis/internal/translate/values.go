package translate

import (
	"strings"

	"loopscope/analysis/internal/arithmetic"
	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/typecheck"
	"loopscope/analysis/internal/types"
	"loopscope/analysis/internal/values"
	"loopscope/rules"
	"loopscope/rules/term"
)

var (
	anyType = types.Primitive(types.Any)
	seqType = types.ValueOf(types.Seq)
)

// operation translates an operation on mathematical values.
func (t *translator) operation(e *ast.Expr, meaning *typecheck.Expr) (v value) {
	if t.spec == nil { // in the body of a model method
		t.enforce(t.specify(func() { v = t.operation(e, meaning) }))
		return v
	}
	op := meaning.Operation
	var array *types.Type
	var args []*term.Term
	for n, operand := range op.Operands {
		x := t.converted(operand)
		switch op.Params[n] {
		case 'e', 'v':
			x = t.asElement(x)
		case 'a':
			t.dereference(x, operand)
			array = x.Type.Upper()
		}
		args = append(args, x.Term)
	}
	result := t.applyOperation(op.Name, args, array, e)
	if op.GivesElement {
		return t.fromElement(result, meaning.Type, nil)
	}
	return value{result, meaning.Type}
}

// applyOperation adds the operations that depend on the state, on the integer mode, or on a check.
func (t *translator) applyOperation(name string, args []*term.Term, array *types.Type, e *ast.Expr) *term.Term {
	switch name {
	case "seq.array":
		return t.elementsOf(value{args[0], array}, zero, t.lengthOf(args[0]))
	case "seq.slice":
		return t.elementsOf(value{args[2], array}, args[0], args[1])
	case "seq.string":
		chars := t.read(t.ghost(array, "chars"), args[0])
		return values.Tabulate(zero, t.read(t.ghost(array, "count"), args[0]), func(i *term.Term) *term.Term {
			return values.Integer.Wrap(term.Select(chars, i))
		})
	case "map.created":
		return values.KeysBelow(args[0], t.current(t.Alloc))
	case "seq.index":
		t.requireIndex(place{index: args[1], span: e.Span}, values.Length(args[0]))
		name = "seq.get"
	case "map.index":
		t.require(rules.IndexBounds, e.Span, values.Operations["map.has"](args...), "may have no such key")
		name = "map.get"
	}
	if wrapping, followsMode := strings.CutPrefix(name, "java."); followsMode && t.Unbounded {
		_, name, _ = strings.Cut(wrapping, ".")
	} else {
		name = wrapping
	}
	return values.Operations[name](args...)
}

// elementsOf is a range of an array, as a sequence.
func (t *translator) elementsOf(array value, from, below *term.Term) *term.Term {
	mark, i := len(t.spec.parts), t.bound("i", bigintType)
	element := t.asElement(t.element(array, i))
	t.generalize(mark, i)
	return values.Define(i, from, below, element.Term)
}

// asElement makes a value an element of a collection.
func (t *translator) asElement(v value) value {
	if v.Type.Kind == types.Any {
		return v
	}
	t.keepStaticType(v)
	return value{arithmetic.KindOf(v.Type).Wrap(v.Term), anyType}
}

// fromElement casts an element to a type. Only a written cast owes that a reference is of its class.
func (t *translator) fromElement(element *term.Term, to *types.Type, cast *ast.Expr) value {
	if to.Kind == types.Any {
		return value{element, to}
	}
	v := value{arithmetic.KindOf(to).Unwrap(element), to}
	switch {
	case to.IsIntegral() && t.RangeOf(to).Bits > 0 && cast != nil:
		v.Term = term.Wrap(v.Term, t.RangeOf(to))
	case to.IsReference() && cast != nil:
		return t.downcast(value{v.Term, t.program.Lang("Object")}, to, cast)
	case to.IsReference():
		v.Term = term.Ite(t.instanceOf(value{v.Term, t.program.Lang("Object")}, to, ast.Span{}), v.Term, term.Null)
	}
	return v
}

// convertElement is convert, where one of the types is that of elements.
func (t *translator) convertElement(v value, to *types.Type, cast *ast.Expr) value {
	switch {
	case to.Kind == types.Any:
		return t.asElement(v)
	case to.Unboxed() != to && cast == nil:
		return t.convert(t.fromElement(v.Term, to.Unboxed(), nil), to, ast.Span{})
	}
	return t.fromElement(v.Term, to, cast)
}

// elementIs is instanceof for an element.
func (t *translator) elementIs(element *term.Term, of *types.Type, span ast.Span) *term.Term {
	kind := arithmetic.KindOf(of)
	if !of.IsReference() {
		return term.And(kind.Has(element), t.inRangeOf(kind.Unwrap(element), of))
	}
	return term.And(kind.Has(element), t.instanceOf(value{kind.Unwrap(element), t.program.Lang("Object")}, of, span))
}

func (t *translator) inRangeOf(v *term.Term, of *types.Type) *term.Term {
	if !of.IsIntegral() {
		return term.True
	}
	return t.RangeOf(of).Contains(v)
}

// storedValue says of a ghost field's collection that it holds no object that is yet to be created.
func (t *translator) storedValue(p place, v value) value {
	if !t.Concrete {
		t.readFrom(p.instance(), v, false, arithmetic.KindOf(v.Type).Below(v.Term, t.current(t.Alloc)))
	}
	return v
}

// recordVisited gives an enhanced for the variable \values, to which each iteration adds its element.
func (t *translator) recordVisited(s *ast.Stmt, l *rules.Loop, element func() value) func() value {
	visited := term.Var(&term.Decl{ID: t.unique("values"), Display: `\values`, Sort: arithmetic.SortOf(seqType)})
	start := &rules.Assign{Variable: visited, Value: values.Sequence.Empty(), Declares: true}
	l.Init = append(l.Init, &rules.Source{Text: `\seq \values = \seq_empty;`, Meaning: start})
	t.implicit(s, l, `\values.length == \count`, term.Eq(values.Length(visited), l.Count))
	if t.visited = visited; element == nil {
		return nil
	}
	return func() value {
		next := t.pinned(element())
		t.emit(&rules.Assign{Variable: visited, Value: values.Append(visited, t.asElement(next).Term)})
		return next
	}
}
