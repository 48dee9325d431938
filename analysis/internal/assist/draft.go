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
	// binders holds, for each open parenthesis, the heads of its quantifiers, such as `\forall int k`.
	binders [][]string
	// mayEnd says that the last token is a semicolon, which ends either the clause or a part of a bare quantifier.
	mayEnd bool
}

var quantifiers = []string{`\forall`, `\exists`, `\sum`, `\product`, `\num_of`, `\max`, `\min`, `\let`}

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
		if d.binders == nil || (startsLine || d.mayEnd) && jml.IsKeyword(t.Text) {
			d, bare = draft{binders: make([][]string, 1)}, 0
		}
		if len(d.tokens) == 0 && (t.Text == "{|" || t.Text == "|}" || jml.IsKeyword(t.Text) && jml.Lookup(t.Text, jml.Anywhere) == nil) {
			continue
		}
		d.tokens, d.mayEnd = append(d.tokens, t), false
		switch depth := len(d.binders) - 1; {
		case t.Text == "(":
			d.binders = append(d.binders, nil)
		case t.Text == ")" && depth > 0:
			d.binders = d.binders[:depth]
			d.binders[0] = append(d.binders[0], caught(d.tokens)...)
		case slices.Contains(quantifiers, t.Text):
			d.binders[depth] = append(d.binders[depth], boundBy(tokens[i:])...)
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

// boundBy reads a quantifier's keyword and variables, if they are complete.
func boundBy(tokens []lex.Token) []string {
	if end := slices.IndexFunc(tokens, func(t lex.Token) bool { return t.Text == ";" }); end > 0 {
		return asBinder(joined(tokens[:end]))
	}
	return nil
}

// caught reads the variable of "signals (E e)".
func caught(tokens []lex.Token) []string {
	if k := jml.Lookup(tokens[0].Text, jml.InContract); k != nil && k.Spellings[0] == "signals" {
		return asBinder(`\forall ` + joined(tokens[min(2, len(tokens)-1):len(tokens)-1]))
	}
	return nil
}

func asBinder(head string) []string {
	if e, _ := parseExpression("(" + head + "; true)"); e != nil && len(e.Unparenthesized().Vars) > 0 {
		return []string{head}
	}
	return nil
}

// receiver is the text of the expression before the draft's last token, a dot.
func (d draft) receiver() string {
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
	return joined(tokens[start:])
}

func joined(tokens []lex.Token) string {
	var text strings.Builder
	for _, t := range tokens {
		text.WriteString(t.Text + " ")
	}
	return text.String()
}

// parseExpression is nil for an expression with errors. Its spans are in the text that is returned.
func parseExpression(expression string) (_ *ast.Expr, text string) {
	text = "assert " + expression + ";"
	if c := jml.Clause(text, 0); c != nil && len(c.Exprs) == 1 {
		return c.Exprs[0], text
	}
	return nil, text
}
