package peel

import (
	"slices"
	"strings"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/lex"
)

// code is lines, without the margin that they share. A text block stays within one, so that it is never indented.
type code []string

// edit replaces a span while it is copied.
type edit struct {
	span ast.Span
	text string
}

func spanOf(t lex.Token) ast.Span { return ast.Span{Start: t.Start, End: t.End} }

func isBlank(line string) bool { return strings.TrimSpace(line) == "" }

// tokens lists the tokens of a span, without comments.
func (s *site) tokens(span ast.Span) (tokens []lex.Token) {
	lexer := lex.Lexer{Text: s.file.Text, At: span.Start, Limit: span.End}
	for t := lexer.Next(); t.Kind != lex.End; t = lexer.Next() {
		if t.Kind != lex.Comment {
			tokens = append(tokens, t)
		}
	}
	return tokens
}

// copy is a span with the edits that lie in it, and with a margin taken off its lines.
func (s *site) copy(span ast.Span, margin string, edits []edit) code {
	var text strings.Builder
	at := span.Start
	for _, e := range slices.SortedStableFunc(slices.Values(edits), func(a, b edit) int { return a.span.Start - b.span.Start }) {
		if at <= e.span.Start && e.span.End <= span.End {
			text.WriteString(s.file.Text[at:e.span.Start] + e.text)
			at = e.span.End
		}
	}
	c := split(text.String() + s.file.Text[at:span.End])
	for i := 1; i < len(c); i++ {
		shared := 0
		for shared < min(len(margin), len(c[i])) && c[i][shared] == margin[shared] {
			shared++
		}
		c[i] = c[i][shared:]
	}
	return c
}

func split(text string) code {
	c, at := code{""}, 0
	plain := func(end int) {
		lines := strings.Split(strings.ReplaceAll(strings.ReplaceAll(text[at:end], "\r\n", "\n"), "\r", "\n"), "\n")
		c[len(c)-1] += lines[0]
		c = append(c, lines[1:]...)
	}
	lexer := lex.Lexer{Text: text, Limit: len(text)}
	for t := lexer.Next(); t.Kind != lex.End; t = lexer.Next() {
		if t.Kind == lex.Quoted {
			plain(t.Start)
			c[len(c)-1] += text[t.Start:t.End]
			at = t.End
		}
	}
	plain(len(text))
	return c
}

// between puts text before the first line and after the last.
func (c code) between(before, after string) code {
	return code{before}.continued(c).continued(code{after})
}

// continued goes on in the last line.
func (c code) continued(more code) code {
	return slices.Concat(c[:len(c)-1], code{c[len(c)-1] + more[0]}, more[1:])
}

// trimmed drops the blanks at both ends, but for the margin of a line that starts after a line break.
func (c code) trimmed() code {
	c[0] = strings.TrimLeft(c[0], " \t")
	for len(c) > 0 && isBlank(c[0]) {
		c = c[1:]
	}
	for len(c) > 0 && isBlank(c[len(c)-1]) {
		c = c[:len(c)-1]
	}
	if len(c) > 0 {
		c[len(c)-1] = strings.TrimRight(c[len(c)-1], " \t")
	}
	return c
}

func (c code) indented(by string) (deeper code) {
	for _, line := range c {
		if !isBlank(line) {
			line = by + line
		}
		deeper = append(deeper, line)
	}
	return deeper
}

func (s *site) block(opening string, inside code) code {
	return slices.Concat(code{opening + "{"}, inside.indented(s.step), code{"}"})
}

// join is the text for a place where the first line's margin already stands.
func (c code) join(lineEnd, margin string) string {
	return strings.Join(append(code{c[0]}, c[1:].indented(margin)...), lineEnd)
}
