package jml

import (
	"regexp"
	"slices"
	"strings"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/lex"
)

// enabledKeys turn conditional annotations such as //+KEY@ on, and //-KEY@ off.
var enabledKeys = []string{"ESC", "OPENJML", "KEY", "LOOPSCOPE"}

var (
	conditions     = regexp.MustCompile(`^(?:[+-][A-Za-z_]\w*)+@|^[+-]@`)
	condition      = regexp.MustCompile(`[+-]\w+`)
	javaAnnotation = regexp.MustCompile(`^(?:(?:[a-z]\w*\.)*\p{Lu}[\pL\d_.$]*(?:\s*$|\s*[(@*/]|\s+[\pL<])|` +
		`(?:author|param|return|throws|exception|see|since|version|deprecated|todo|link|code|serial|interface|noinspection)\b|formatter:)`)
	disabled = regexp.MustCompile(`^([ \t\x{A0}]+)@\s*([a-z_]+)\b`)
)

// annotation finds the JML in a comment.
func (r *Run) annotation(comment lex.Token) (body ast.Span, ok bool) {
	text := r.Text
	opener := lex.Lexer{Text: text, At: comment.Start, Limit: comment.End}
	block := opener.SkipCommentOpener()
	body = ast.Span{Start: opener.At, End: comment.End}
	if block && strings.HasSuffix(text[body.Start:body.End], "*/") {
		body.End -= len("*/")
	}
	rest := text[body.Start:body.End]
	switch {
	case strings.HasPrefix(rest, `\u0040`):
		return body, true
	case strings.HasPrefix(rest, "@"):
		return body, !isCommentedJava(rest[1:]) || r.inClause() || holdsClause(text, body)
	case !strings.HasPrefix(rest, "+") && !strings.HasPrefix(rest, "-"):
		return body, false
	}
	keys := conditions.FindString(rest)
	body.Start += len(keys)
	return body, keys != "" && enabled(keys)
}

func isCommentedJava(afterAt string) bool {
	return afterAt != "" && afterAt[0] != ' ' && javaAnnotation.MatchString(afterAt)
}

func enabled(keys string) bool {
	wanted, met := false, false
	for _, key := range condition.FindAllString(keys, -1) {
		on := slices.Contains(enabledKeys, strings.ToUpper(key[1:]))
		if key[0] == '-' && on {
			return false
		}
		wanted = wanted || key[0] == '+'
		met = met || key[0] == '+' && on
	}
	return met || !wanted
}

// Disabled finds the blank that keeps a comment such as "// @ requires x;" from being an annotation.
func (r *Run) Disabled(comment lex.Token) (blank ast.Span, ok bool) {
	rest := comment.Text[2:]
	if !strings.HasPrefix(strings.TrimLeft(rest, " \t\u00a0"), "@") {
		return blank, false
	}
	if at := strings.Index(rest, "@"); at > 0 && r.inClause() {
		return ast.Span{Start: comment.Start + 2, End: comment.Start + 2 + at}, true
	}
	match := disabled.FindStringSubmatch(rest)
	if match == nil || !IsKeyword(match[2]) || slices.Contains([]string{"code", "returns", "in", "use", "set", "check", "show", "split", "old", "when"}, match[2]) && !strings.Contains(rest, ";") {
		return blank, false
	}
	return ast.Span{Start: comment.Start + 2, End: comment.Start + 2 + len(match[1])}, true
}
