package assist

import (
	"slices"
	"strings"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/jml"
	"loopscope/analysis/internal/lex"
)

// draft is the clause that is being typed, as far as the cursor. It is read from tokens, since it seldom parses.
type draft struct {
	tokens []lex.Token // from its keyword or type on, so none if only modifiers were typed
	bound  [][]*ast.Variable
	// mayEnd says that the last token is a semicolon, which ends either the clause or a part of a bare quantifier.
	mayEnd bool
}

var binders = []string{`\forall`, `\exists`, `\sum`, `\product`, `\num_of`, `\max`, `\min`, `\let`}

// tokensBefore lexes up to an offset, from the first of the annotations that follow one another there.
func (d *Document) tokensBefore(annotation, offset int) []lex.Token {
	all, first := d.file.Annotations, annotation
	for first > 0 && strings.TrimSpace(d.file.Text[all[first-1].Span.End:all[first].Span.Start]) == "" {
		first--
	}
	run := slices.Clone(all[first : annotation+1])
	run[len(run)-1].Body.End = offset
	tokens := jml.Tokens(d.file.Text, run)
	return tokens[:len(tokens)-1]
}

func draftOf(text string, tokens []lex.Token) draft {
	var d draft
	bare := 0 // semicolons that a quantifier without parentheses may still take
	for i, t := range tokens {
		startsLine := i > 0 && strings.ContainsAny(text[tokens[i-1].End:t.Start], "\r\n")
		if d.bound == nil || (startsLine || d.mayEnd) && jml.IsKeyword(t.Text) {
			d, bare = draft{bound: make([][]*ast.Variable, 1)}, 0
		}
		if len(d.tokens) == 0 && (t.Text == "{|" || t.Text == "|}" || jml.IsKeyword(t.Text) && jml.Lookup(t.Text, jml.Anywhere) == nil) {
			continue
		}
		d.tokens, d.mayEnd = append(d.tokens, t), false
		switch depth := len(d.bound) - 1; {
		case t.Text == "(":
			d.bound = append(d.bound, nil)
		case t.Text == ")" && depth > 0:
			d.bound = d.bound[:depth]
			d.bound[0] = append(d.bound[0], caught(d.tokens)...)
		case slices.Contains(binders, t.Text):
			d.bound[depth] = append(d.bound[depth], boundBy(tokens[i:])...)
			if depth == 0 {
				bare += 2
			}
		case t.Text == ";" && depth == 0 && bare == 0, t.Text == "{" || t.Text == "}":
			d = draft{}
		case t.Text == ";" && depth == 0:
			bare--
			d.mayEnd = bare%2 == 0
		}
	}
	return d
}

// keyword is the clause's first word.
func (d draft) keyword() string {
	if len(d.tokens) == 0 {
		return ""
	}
	return d.tokens[0].Text
}

// boundBy reads the variables after a quantifier's keyword.
func boundBy(tokens []lex.Token) []*ast.Variable {
	if end := slices.IndexFunc(tokens, func(t lex.Token) bool { return t.Text == ";" }); end > 0 {
		if e := parseExpression("(" + joined(tokens[:end]) + "; true)").Unparenthesized(); e != nil {
			return e.Vars
		}
	}
	return nil
}

// caught reads the variable of "signals (E e)".
func caught(tokens []lex.Token) []*ast.Variable {
	if k := jml.Lookup(tokens[0].Text, jml.InContract); k != nil && k.Spellings[0] == "signals" {
		if e := parseExpression(`(\let ` + joined(tokens[min(2, len(tokens)-1):len(tokens)-1]) + "; true)").Unparenthesized(); e != nil {
			return e.Vars
		}
	}
	return nil
}

// receiver is the expression before the draft's last token, a dot. It is nil if there is none.
func (d draft) receiver() *ast.Expr {
	tokens := d.tokens[:len(d.tokens)-1]
	start, depth := len(tokens), 0
	isOperand := func(t lex.Token) bool { return t.Kind == lex.Word || t.Kind == lex.Backslash || t.Kind == lex.Quoted }
	for ; start > 1; start-- { // the first token is the keyword
		t, beforeOperand := tokens[start-1], start < len(tokens) && isOperand(tokens[start])
		if depth == 0 && t.Text != "." && (beforeOperand || !isOperand(t) && t.Text != ")" && t.Text != "]") {
			break
		}
		switch t.Text {
		case ")", "]":
			depth++
		case "(", "[":
			depth--
		}
	}
	return parseExpression(joined(tokens[start:]))
}

func joined(tokens []lex.Token) string {
	var text strings.Builder
	for _, t := range tokens {
		text.WriteString(t.Text + " ")
	}
	return text.String()
}

// parseExpression is nil for a text with errors. Its spans are of no file.
func parseExpression(text string) *ast.Expr {
	if c := jml.Clause("assert "+text+";", 0); c != nil && len(c.Exprs) == 1 {
		return c.Exprs[0]
	}
	return nil
}
