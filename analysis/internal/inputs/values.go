package inputs

import (
	"context"
	"fmt"

	"loopscope/analysis/internal/arithmetic"
	"loopscope/analysis/internal/types"
	"loopscope/analysis/internal/values"
	"loopscope/rules/term"
)

// A mathematical collection is chosen as a number of entries, which are added one by one to the empty one.

const mostEntries = 4

var bigintType = types.Primitive(types.BigInt)

func pathIn(collection *term.Term, name string, of *types.Type, indices ...int) *term.Term {
	decl := &term.Decl{ID: fmt.Sprint("chosen ", name, indices, arithmetic.SortOf(of)), Display: name,
		Sort: arithmetic.SortOf(of), Range: arithmetic.Range(of)}
	decl.Sort.Depth++
	return term.Select(term.Symbol(decl), collection)
}

func entriesIn(collection *term.Term) *term.Term { return pathIn(collection, "entries", bigintType) }

// entryTypes has the types of an entry's parts. Where any will do, they are integers.
func entryTypes(collection *types.Type) []*types.Type {
	parts := []*types.Type{collection.Held(0)}
	if collection.IsValue(types.Map) {
		parts = append(parts, collection.Held(1))
	}
	for n, part := range parts {
		if part.Kind == types.Any {
			parts[n] = types.Primitive(types.Int)
		}
	}
	return parts
}

// withEntry adds an entry to a collection, with the parts that choose gives for their paths.
func withEntry(to, path *term.Term, of *types.Type, i int, choose func(*term.Term, *types.Type) *term.Term) *term.Term {
	args := []*term.Term{to}
	for n, part := range entryTypes(of) {
		args = append(args, arithmetic.KindOf(part).Wrap(choose(pathIn(path, "entry", part, i, n), part)))
	}
	adding := map[string]string{types.Seq: "seq.append", types.Set: "set.add", types.Map: "map.put"}[of.Name]
	return values.Operations[adding](args...)
}

func (t *Template) collection(ctx context.Context, at place, of *types.Type) {
	count, most := entriesIn(at.path), min(t.limits.Length, mostEntries)
	t.ask(count)
	t.between(0, count, most)
	built := arithmetic.KindOf(of).Empty()
	for i := 0; ; i++ {
		t.require(term.Eq(count, term.Number(int64(i))), term.Eq(at.path, built))
		if i == most {
			return
		}
		built = withEntry(built, at.path, of, i, func(path *term.Term, part *types.Type) *term.Term {
			t.add(ctx, at.to(path), part)
			return path
		})
	}
}

func (b *builder) collection(at place, of *types.Type) Datum {
	built := arithmetic.KindOf(of).Empty()
	for i := range min(b.length(entriesIn(at.path)), mostEntries) {
		built = withEntry(built, at.path, of, i, func(path *term.Term, part *types.Type) *term.Term {
			return b.datum(at.to(path), part, true).Literal
		})
	}
	steps := 1000
	built = term.Evaluate(built, nil, &steps)
	b.failed = b.failed || !built.IsConst()
	return Datum{Type: of, Literal: built}
}
