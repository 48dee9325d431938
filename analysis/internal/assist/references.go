package assist

import (
	"cmp"
	"context"
	"iter"
	"slices"
	"strings"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/types"
)

// Search yields the other files of the project whose text holds one of some words.
type Search func(words ...string) iter.Seq[*Document]

// Definition is where the name at an offset in an annotation is declared.
// A class file has no such place, but its method may inherit a contract that has.
func (d *Document) Definition(offset int) (Location, bool) {
	o, _ := d.occurrenceAt(offset)
	s := o.symbol
	if s != nil && s.file == nil && s.method != nil {
		if i := slices.IndexFunc(s.method.Overridden(), func(m *types.Method) bool { return !m.IsBare() }); i >= 0 {
			s = methodSymbol(s.method.Overridden()[i])
		}
	}
	if s == nil || s.file == nil {
		return Location{}, false
	}
	return locate(s.file, s.span), true
}

// References lists where Java and JML use the name at an offset in an annotation.
func (d *Document) References(ctx context.Context, offset int, withDeclaration bool, search Search) (found []Location) {
	origin, _ := d.occurrenceAt(offset)
	if origin.symbol == nil {
		return nil
	}
	for doc, region := range d.reach(ctx, origin.symbol, search(origin.name)) {
		for _, o := range doc.mentions(region, origin.name) {
			if o.symbol.is(origin.symbol) && (withDeclaration || !o.declares) {
				found = append(found, locate(doc.file, o.span))
			}
		}
	}
	slices.SortStableFunc(found, func(a, b Location) int { return cmp.Compare(a.Path, b.Path) })
	return found
}

// reach yields the parts of files in which a symbol can be named.
func (d *Document) reach(ctx context.Context, s *symbol, others iter.Seq[*Document]) iter.Seq2[*Document, ast.Span] {
	return func(yield func(*Document, ast.Span) bool) {
		if !yield(d, d.regionOf(s)) || s.isConfined() && s.file == d.file && !s.hasOtherParts() {
			return
		}
		for other := range others {
			if ctx.Err() != nil || !yield(other, ast.Span{End: len(other.file.Text)}) {
				return
			}
		}
	}
}

// hasOtherParts reports whether a .jml file adds to the class of a member.
func (s *symbol) hasOtherParts() bool { return s.owner != nil && len(s.owner.Parts) > 1 }

// regionOf is a local's method, or else the whole file.
func (d *Document) regionOf(s *symbol) ast.Span {
	for _, class := range d.file.All() {
		for _, m := range class.Methods {
			if s.isLocal() && ast.Within(s.span, m.Span) {
				return m.Span
			}
		}
	}
	return ast.Span{End: len(d.file.Text)}
}

// mentions lists the names of the members in a region whose text may hold one of some words.
func (d *Document) mentions(region ast.Span, words ...string) occurrences {
	words = append(words, `\u`)
	return d.names(func(s ast.Span) bool {
		return overlapping(region)(s) && slices.ContainsFunc(words, func(word string) bool { return strings.Contains(d.file.Source(s), word) })
	})
}
