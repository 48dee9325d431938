package runtimecheck

import (
	"cmp"
	"slices"
	"strings"

	"loopscope/analysis/internal/ast"
)

type edit struct {
	span  ast.Span
	text  string
	order int // among the edits at one offset
}

// edits change a text without moving a line. What is surrounded first comes out outermost.
type edits []edit

func point(offset int) ast.Span { return ast.Span{Start: offset, End: offset} }

func (e *edits) replace(span ast.Span, text string) { *e = append(*e, edit{span, text, len(*e) + 1}) }

func (e *edits) insert(offset int, text string) { e.replace(point(offset), text) }

func (e *edits) surround(span ast.Span, before, after string) {
	if span.Start == span.End {
		e.insert(span.Start, before+after)
		return
	}
	e.insert(span.Start, before)
	*e = append(*e, edit{point(span.End), after, -len(*e)})
}

func (e *edits) apply(text string) string {
	slices.SortFunc(*e, func(a, b edit) int {
		return cmp.Or(cmp.Compare(a.span.Start, b.span.Start), cmp.Compare(a.order, b.order))
	})
	var changed strings.Builder
	done := 0
	for _, one := range *e {
		lineBreaks := strings.Repeat("\n", strings.Count(text[one.span.Start:one.span.End], "\n"))
		changed.WriteString(text[done:one.span.Start] + one.text + lineBreaks)
		done = one.span.End
	}
	return changed.String() + text[done:]
}
