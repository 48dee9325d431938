// Package assist answers an editor's questions about annotations: what a name means, where else it stands,
// and what may be written at a place. It has the type checker read only the members that a question needs.
package assist

import (
	"slices"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/jml"
	"loopscope/analysis/internal/lex"
	"loopscope/analysis/internal/typecheck"
	"loopscope/analysis/internal/types"
)

// Document is a file and the classes that it sees. It is not safe for concurrent use.
type Document struct {
	file *ast.File
	info *typecheck.Info
}

// New is cheap: other files are read when a name needs them.
func New(files types.Files, file *ast.File) *Document {
	return &Document{file, typecheck.New(types.NewWorld(files, file))}
}

// annotationAt is the index of the annotation whose JML holds an offset.
func (d *Document) annotationAt(offset int) (i int, found bool) {
	i, _ = slices.BinarySearchFunc(d.file.Annotations, offset, func(c ast.Comment, offset int) int { return c.Body.End - offset })
	return i, i < len(d.file.Annotations) && d.file.Annotations[i].Body.Start < offset
}

func (d *Document) inAnnotation(offset int) bool {
	_, found := d.annotationAt(offset)
	return found
}

// wordAt is the name or keyword of an annotation at an offset.
func (d *Document) wordAt(offset int) (word lex.Token, found bool) {
	i, inside := d.annotationAt(offset)
	if !inside {
		return word, false
	}
	for _, t := range jml.Tokens(d.file.Text, d.file.Annotations[i:i+1]) {
		if (t.Kind == lex.Word || t.Kind == lex.Backslash) && ast.Touches(spanOf(t), offset) {
			word, found = t, true
		}
	}
	return word, found
}

// occurrenceAt is the name of an annotation at an offset.
func (d *Document) occurrenceAt(offset int) (occurrence, bool) {
	word, found := d.wordAt(offset)
	if !found {
		return occurrence{}, false
	}
	return d.names(overlapping(spanOf(word))).at(word.Start)
}

// codeAfter is where the Java after an annotation starts, past any labels.
func (d *Document) codeAfter(annotation ast.Comment) int {
	l := lex.Lexer{Text: d.file.Text, At: annotation.Span.End, Limit: len(d.file.Text)}
	next := func() lex.Token {
		for {
			if t := l.Next(); t.Kind != lex.Comment {
				return t
			}
		}
	}
	for {
		if t := next(); t.Kind != lex.Word || next().Text != ":" {
			return t.Start
		}
	}
}

func spanOf(t lex.Token) ast.Span { return ast.Span{Start: t.Start, End: t.End} }

func overlapping(region ast.Span) func(ast.Span) bool {
	return func(s ast.Span) bool { return s.Start <= region.End && region.Start <= s.End }
}
