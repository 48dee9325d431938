package jml

import (
	"slices"
	"strings"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/lex"
)

// Run follows annotations that may make up clauses together. A comment such as //@MAX is part of a clause that is
// open before it, and only between clauses may it be Java that was commented out.
type Run struct {
	Text string

	unread      []ast.Span // bodies are read only when a comment is in doubt
	depth       int        // of brackets
	open        bool       // a clause has begun, and no semicolon has ended it
	quantifying int        // how many more semicolons may yet belong to a quantifier without parentheses
}

// Add finds the JML in the run's next comment.
func (r *Run) Add(comment lex.Token) (body ast.Span, ok bool) {
	if body, ok = r.annotation(comment); ok {
		r.unread = append(r.unread, body)
	}
	return body, ok
}

// inClause reports whether what comes next may belong to a clause that has begun.
func (r *Run) inClause() bool {
	unread := r.unread
	r.unread = nil
	for _, body := range unread {
		r.read(body, 0, func(lex.Token) {})
	}
	return r.open || r.depth > 0
}

// read visits the tokens of an annotation's body, and of the annotations inside it.
func (r *Run) read(body ast.Span, depth int, visit func(lex.Token)) {
	const deepest = 16
	l := lex.Lexer{Text: r.Text, At: body.Start, Limit: body.End, JML: true}
	for t := l.Next(); t.Kind != lex.End; t = l.Next() {
		if t.Kind != lex.Comment || depth == deepest {
			r.follow(t)
			visit(t)
		} else if inner, isAnnotation := r.annotation(t); isAnnotation {
			r.read(inner, depth+1, visit)
		}
	}
}

func (r *Run) follow(t lex.Token) {
	switch t.Text {
	case "(", "[", "{":
		r.depth++
	case ")", "]":
		r.depth = max(0, r.depth-1)
	case "}":
		r.depth = max(0, r.depth-1)
		r.open = r.quantifying > 0
	case ";":
		if r.depth == 0 {
			r.open, r.quantifying = r.quantifying > 0, max(0, r.quantifying-1)
		}
	default:
		if r.depth == 0 {
			r.quantifying += innerSemicolons(t)
			r.open = r.open || !standsAlone(t.Text)
		}
	}
}

// innerSemicolons is the most semicolons that the construct which a token opens may hold.
func innerSemicolons(t lex.Token) int {
	switch {
	case t.Kind != lex.Backslash:
		return 0
	case t.Text == `\let`:
		return 1
	case slices.Contains(quantifiers, t.Text):
		return mostParts(t.Text)
	}
	return 0
}

// standsAlone reports whether a word needs nothing after it.
func standsAlone(word string) bool {
	switch word {
	case "also", "implies_that", "for_example", "{|", "|}", "refining", "loop_contract", "begin", "end":
		return true
	case "ghost", "model":
		return false
	}
	return behavior(word) != "" || slices.Contains(jumpBehaviors, word) || slices.Contains(Modifiers, word)
}

var javaModifiers = strings.Fields("public protected private static final abstract")

// holdsClause reports whether a body that starts like a Java annotation or a Javadoc tag has JML in it too.
func holdsClause(text string, body ast.Span) bool {
	var tokens []lex.Token
	l := lex.Lexer{Text: text, At: body.Start, Limit: body.End, JML: true}
	for t := l.Next(); t.Kind != lex.End; t = l.Next() {
		if t.Kind != lex.Comment && !slices.Contains(javaModifiers, t.Text) {
			tokens = append(tokens, t)
		}
	}
	p := &parser{text: text, tokens: append(tokens, lex.Token{Start: body.End, End: body.End})}
	for end := p.javaAnnotationEnd(); end > 0; end = p.javaAnnotationEnd() {
		p.at += end
	}
	if followsModifier := p.accept("code") || p.at > 0; followsModifier && IsKeyword(p.peek().Text) {
		return true
	}
	opened := false
	for i, t := range tokens {
		if t.Text == ";" && opened {
			return true
		}
		leads := i == 0 || tokens[i-1].Text == ";" || strings.ContainsAny(text[tokens[i-1].End:t.Start], "\r\n")
		opened = opened || leads && Lookup(strings.ToLower(t.Text), Anywhere) != nil
	}
	return false
}
