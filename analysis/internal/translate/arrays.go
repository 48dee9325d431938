package translate

import (
	"loopscope/analysis/internal/arithmetic"
	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/types"
	"loopscope/rules"
	"loopscope/rules/term"
)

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
		sizes = append(sizes, t.storable(t.pinned(t.as(size, intType)), intType, size.Span).Term)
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

func sortOfElements(array *types.Type) term.Sort {
	sort := arithmetic.SortOf(array.Elem)
	sort.Depth++
	return sort
}

func (t *translator) newArray(of *types.Type, length, elements *term.Term) value {
	array := t.allocate(of)
	t.initialize(t.Length(), array.Term, length)
	if t.isKeY() && !t.Concrete {
		t.fact(t.startsAs(term.Select(t.Elements(of.Elem), array.Term), length, elements))
	} else {
		t.initialize(t.Elements(of.Elem), array.Term, elements)
	}
	return array
}

// newMatrix creates each level's arrays as one block of consecutive objects.
func (t *translator) newMatrix(of *types.Type, sizes []*term.Term) value {
	firsts, counts := make([]*term.Term, len(sizes)), []*term.Term{one}
	for level, size := range sizes {
		firsts[level] = t.temporary("new "+of.String(), of)
		t.emit(&rules.Allocate{Variable: firsts[level], Count: counts[level]})
		counts = append(counts, term.Mul(counts[level], size))
	}
	row := of
	for level, size := range sizes {
		array, k := firsts[0], t.bound("k", bigintType)
		if level > 0 {
			array = t.bound("row", bigintType)
		}
		elements := term.Select(t.Elements(row.Elem), array)
		content := t.startsAs(elements, size, term.Zero(sortOfElements(row)))
		if level+1 < len(sizes) {
			child := term.Add(term.Add(firsts[level+1], term.Mul(term.Sub(array, firsts[level]), size)), k)
			content = term.Forall(k,
				term.Implies(term.And(term.Le(zero, k), term.Lt(k, size)), term.Eq(term.Select(elements, k), child)))
		}
		holds := term.And(term.Eq(t.lengthOf(array), size), content)
		if level > 0 {
			holds = term.Forall(array, term.Implies(term.And(term.Le(firsts[level], array),
				term.Lt(array, term.Add(firsts[level], counts[level]))), holds))
		}
		t.fact(holds)
		row = row.Elem
	}
	t.emit(t.initializeType(firsts[0], of)...)
	return value{firsts[0], of}
}

func (t *translator) newRowByRow(of *types.Type, sizes []*term.Term) value {
	array := t.newArray(of, sizes[0], term.Zero(sortOfElements(of)))
	if len(sizes) == 1 {
		return array
	}
	i := t.temporary("i", intType)
	body := t.collect(func() {
		row := t.newRowByRow(of.Elem, sizes[1:])
		t.emit(&rules.Write{Location: rules.Location{Heap: t.Elements(of.Elem), Object: array.Term, From: i, To: i},
			Value: row.Term})
		t.emit(&rules.Assign{Variable: i, Value: term.Add(i, one)})
	})
	t.emit(&rules.Assign{Variable: i, Value: zero},
		&rules.Loop{Guard: rules.Pure(term.Lt(i, sizes[0])), Body: rules.Sequence(body...)})
	return array
}

func (t *translator) arrayLiteral(e *ast.Expr, of *types.Type) value {
	if of.Kind != types.Array || t.spec != nil {
		t.unsupported(e.Span, "an array initialiser here")
	}
	var values []value
	for _, element := range e.Args {
		values = append(values, t.pinned(t.converted(element)))
	}
	return t.arrayOf(of, values, e.Args)
}

// arrayOf creates an array of values that have its element type.
func (t *translator) arrayOf(of *types.Type, values []value, written []*ast.Expr) value {
	elements := term.Zero(sortOfElements(of))
	for i, v := range values {
		elements = term.Store(elements, term.Number(int64(i)), t.storable(v, of.Elem, written[i].Span).Term)
	}
	return t.newArray(of, term.Number(int64(len(values))), elements)
}
