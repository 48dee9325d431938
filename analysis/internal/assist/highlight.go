package assist

import (
	"slices"
	"strings"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/jml"
	"loopscope/analysis/internal/lex"
)

// Highlight is a token of an annotation, and what it is.
type Highlight struct {
	Span     ast.Span
	Kind     Kind
	Declares bool
}

// Highlights lists the tokens of all annotations in order, without punctuation and names that mean nothing.
func (d *Document) Highlights() (all []Highlight) {
	names := d.names(func(s ast.Span) bool { return d.inAnnotation(s.Start) || len(d.file.AnnotationsIn(s)) > 0 })
	for _, t := range jml.Tokens(d.file.Text, d.file.Annotations) {
		switch o, isName := names.at(t.Start); {
		case isName && o.symbol != nil:
			all = append(all, Highlight{spanOf(t), o.symbol.kind, o.declares})
		case isName && o.role != Variable:
			all = append(all, Highlight{Span: spanOf(t), Kind: o.role})
		case isName && o.qualified:
			all = append(all, Highlight{Span: spanOf(t), Kind: Field})
		case !isName:
			if kind, known := kindOf(t); known {
				all = append(all, Highlight{Span: spanOf(t), Kind: kind})
			}
		}
	}
	return all
}

func kindOf(t lex.Token) (kind Kind, known bool) {
	switch {
	case t.Kind == lex.Number:
		return Number, true
	case t.Kind == lex.Quoted:
		return String, true
	case t.Kind == lex.Operator:
		return Operator, !strings.Contains("(){}[];,.", t.Text)
	case slices.Contains(primitiveTypes, t.Text):
		return Type, true
	case slices.Contains(jml.Modifiers, t.Text):
		return Modifier, true
	}
	return Keyword, t.Kind == lex.Backslash || jml.IsKeyword(t.Text) || slices.Contains(expressionWords, t.Text) || slices.Contains(reservedWords, t.Text)
}
