// Package jml parses JML annotations. Parsing never fails: an error costs its
// clause, and the parser goes on at the next one.
package jml

import (
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/agnivade/levenshtein"
	"golang.org/x/text/unicode/runenames"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/lex"
)

// MaxDepth limits the nesting of expressions and statements.
const MaxDepth = 1000

type parser struct {
	statementCase *ast.Contract // the contract in a body, while one of its cases is read
	text          string
	tokens        []lex.Token
	at            int
	depth         int
	errors        []ast.Error
	slips         []ast.Error
}

// Tokens lexes a run of annotations as one stream, since a clause may go on in the next comment.
func Tokens(text string, comments []ast.Comment) []lex.Token {
	size, end := 0, 0
	for _, c := range comments {
		size += c.Body.End - c.Body.Start
	}
	tokens := make([]lex.Token, 0, 2+size/3)
	run := Run{Text: text}
	for _, c := range comments {
		run.read(c.Body, 0, func(t lex.Token) { tokens = append(tokens, t) })
	}
	if len(tokens) > 0 {
		end = tokens[len(tokens)-1].End
	}
	return append(tokens, lex.Token{Kind: lex.End, Start: end, End: end})
}

func (p *parser) peekAt(ahead int) lex.Token { return p.tokens[min(p.at+ahead, len(p.tokens)-1)] }
func (p *parser) peek() lex.Token            { return p.peekAt(0) }
func (p *parser) done() bool                 { return p.peek().Kind == lex.End }

func (p *parser) next() lex.Token {
	t := p.peek()
	p.at = min(p.at+1, len(p.tokens)-1)
	return t
}

func (p *parser) is(texts ...string) bool {
	return slices.Contains(texts, p.tokens[min(p.at, len(p.tokens)-1)].Text)
}

func (p *parser) accept(text string) bool {
	found := p.is(text)
	if found {
		p.next()
	}
	return found
}

func spanOf(t lex.Token) ast.Span { return ast.Span{Start: t.Start, End: t.End} }

// since is the span from an offset to the end of the last token read.
func (p *parser) since(start int) ast.Span {
	return ast.Span{Start: start, End: max(start, p.tokens[max(0, p.at-1)].End)}
}

// fail abandons the current clause.
func (p *parser) fail(span ast.Span, format string, args ...any) {
	panic(ast.Error{Span: span, Message: fmt.Sprintf(format, args...)})
}

func (p *parser) unexpected(wanted string) {
	switch t := p.peek(); {
	case t.Kind == lex.End:
		p.fail(spanOf(p.tokens[max(0, p.at-1)]), "expected %s, but the annotation ends", wanted)
	case t.Kind == lex.Invalid && utf8.RuneCountInString(t.Text) == 1 && !strings.ContainsAny(t.Text, `"'`):
		r, _ := utf8.DecodeRuneInString(t.Text)
		p.fail(spanOf(t), "the character %q (U+%04X, %s) is not part of JML", r, r, strings.ToLower(runenames.Name(r)))
	case t.Kind == lex.Invalid:
		p.fail(spanOf(t), "this literal or comment is not closed")
	default:
		p.fail(spanOf(t), "expected %s, but found `%s`", wanted, t.Text)
	}
}

func (p *parser) expect(text string) {
	if !p.accept(text) {
		p.unexpected("`" + text + "`")
	}
}

func (p *parser) name() lex.Token {
	if p.peek().Kind != lex.Word {
		p.unexpected("a name")
	}
	return p.next()
}

// opensClause tells a keyword from a variable of the same name by what follows it.
func (p *parser) opensClause(ahead int) bool {
	t, after := p.peekAt(ahead), p.peekAt(ahead+1)
	if t.Text == "{|" || t.Text == "|}" {
		return true
	}
	if t.Kind != lex.Word || !IsKeyword(t.Text) {
		return false
	}
	if after.Text == ";" {
		return slices.Contains([]string{"unreachable", "reachable", "split", "halt"}, t.Text)
	}
	return after.Kind != lex.Operator || slices.Contains([]string{"(", "!", "-", "~", "++", "--", "{|"}, after.Text)
}

func (p *parser) descend() (ascend func()) {
	if p.depth++; p.depth > MaxDepth {
		p.fail(spanOf(p.peek()), "this is nested more than %d deep", MaxDepth)
	}
	return func() { p.depth-- }
}

// Nearest is the candidate that a word is most likely a misspelling of, or "".
func Nearest(word string, candidates []string) (nearest string) {
	best := min(3, len(word)/3) + 1
	for _, candidate := range candidates {
		if d := levenshtein.ComputeDistance(strings.ToLower(word[:min(len(word), 64)]), strings.ToLower(candidate)); d < best && candidate != word {
			nearest, best = candidate, d
		}
	}
	return nearest
}

// Misspelt is the error for an unknown word, with a fix if a candidate is near.
func Misspelt(span ast.Span, message, word string, candidates []string) ast.Error {
	fault := ast.Error{Span: span, Message: message}
	if nearest := Nearest(word, candidates); nearest != "" {
		fault.Message += "; did you mean `" + nearest + "`?"
		fault.Fix = ast.Fix{Title: "Change to `" + nearest + "`", Span: span, Text: nearest}
	}
	return fault
}

func (p *parser) unknownClause(places Place) {
	t := p.peek()
	switch {
	case t.Kind != lex.Word:
		p.unexpected("a JML keyword")
	case IsKeyword(t.Text):
		p.fail(spanOf(t), "`%s` cannot stand here", t.Text)
	}
	panic(Misspelt(spanOf(t), "`"+t.Text+"` is not a JML keyword", t.Text, spellingsIn(places)))
}
