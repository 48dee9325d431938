package translate

import (
	"slices"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/index"
	"loopscope/analysis/internal/types"
	"loopscope/rules/term"
)

// tableFacts says what a plain class's constant table holds, wherever it is read. A run has its very contents.
func (t *translator) tableFacts(f *types.Field, table value) *term.Term {
	if t.Concrete || !t.root.IsPlain() || t.program.TableOf(f) == nil {
		return term.True
	}
	t.noteClassFact(f.Class, f.Decl.Name+" keeps its first elements")
	return t.oneOf(table, []*ast.Expr{t.program.TableOf(f)})
}

// oneOf is what holds of a value if it is that of one of some expressions in a table.
func (t *translator) oneOf(v value, written []*ast.Expr) *term.Term {
	const mostSpelledOut = 16
	if v.Type.Kind != types.Array {
		return t.oneOfElements(v, written)
	}
	var lengths []int64
	var elements []*ast.Expr
	for _, e := range written {
		if e = index.ArrayLiteral(e); e == nil {
			return term.True
		}
		lengths, elements = append(lengths, int64(len(e.Args))), append(elements, e.Args...)
	}
	at := func(k *term.Term) value {
		return value{term.Select(t.read(t.Elements(v.Type.Elem), v.Term), k), v.Type.Elem}
	}
	holds := term.And(notNull(v.Term), between(t.lengthOf(v.Term), lengths))
	if len(elements) == 0 {
		return holds
	}
	if len(written) == 1 && len(elements) <= mostSpelledOut && v.Type.Elem.IsIntegral() {
		for i := range elements {
			holds = term.And(holds, t.oneOf(at(term.Number(int64(i))), elements[i:i+1]))
		}
		return holds
	}
	k := t.bound("k", bigintType)
	isIndex := term.And(term.Le(zero, k), term.Lt(k, t.lengthOf(v.Term)))
	return term.And(holds, term.Forall(k, term.Implies(isIndex, t.oneOf(at(k), elements))))
}

func (t *translator) oneOfElements(v value, written []*ast.Expr) *term.Term {
	var numbers []int64
	for _, e := range written {
		meaning := t.info.Of(e)
		switch {
		case meaning == nil || meaning.Constant == nil && e.Kind != ast.New:
			return term.True
		case v.Type.IsIntegral() && meaning.Type.IsIntegral():
			n, _ := t.constant(meaning.Constant, meaning.Type).Int64()
			numbers = append(numbers, n)
		case !v.Type.IsReference():
			return term.True
		}
	}
	if v.Type.IsReference() {
		return notNull(v.Term)
	}
	return between(v.Term, numbers)
}

func between(n *term.Term, numbers []int64) *term.Term {
	least, greatest := term.Number(slices.Min(numbers)), term.Number(slices.Max(numbers))
	if term.Same(least, greatest) {
		return term.Eq(n, least)
	}
	return term.And(term.Le(least, n), term.Le(n, greatest))
}
