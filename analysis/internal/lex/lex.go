// Package lex splits Java and JML into tokens. It decodes Unicode escapes, which Java allows anywhere.
package lex

import (
	"strconv"
	"strings"
	"unicode"
	"unicode/utf16"
	"unicode/utf8"
)

// Kind is the class of a token.
type Kind uint8

// The tokens.
const (
	End Kind = iota
	Word
	Backslash // \result
	Number
	Quoted // a character, a string or a text block
	Operator
	Comment
	Invalid
)

// Token is a token. Text is decoded; Start and End are bytes of the source.
type Token struct {
	Kind       Kind
	Start, End int
	Text       string
}

// Lexer reads the tokens of a part of a text.
type Lexer struct {
	Text      string
	At, Limit int
	JML       bool // read JML's operators and their look-alikes, and skip @
}

const eof = -1

// peek decodes the character at an offset, and gives the offset after it.
func (l *Lexer) peek(at int) (r rune, next int) {
	if at >= l.Limit {
		return eof, at
	}
	if b := l.Text[at]; b != '\\' && b < utf8.RuneSelf {
		return rune(b), at + 1
	}
	if r, next, ok := l.escape(at); ok {
		if low, after, ok := l.escape(next); ok && utf16.DecodeRune(r, low) != utf8.RuneError {
			return utf16.DecodeRune(r, low), after
		}
		return r, next
	}
	r, size := utf8.DecodeRuneInString(l.Text[at:l.Limit])
	return r, at + size
}

func (l *Lexer) escape(at int) (r rune, next int, ok bool) {
	if !strings.HasPrefix(l.Text[at:l.Limit], `\u`) {
		return 0, 0, false
	}
	if backslashesAtEnd(l.Text[:at])%2 == 1 {
		return 0, 0, false
	}
	digits := l.Limit - len(strings.TrimLeft(l.Text[at+1:l.Limit], "u"))
	if digits+4 > l.Limit {
		return 0, 0, false
	}
	value, err := strconv.ParseUint(l.Text[digits:digits+4], 16, 16)
	return rune(value), digits + 4, err == nil
}

// backslashesAtEnd counts those that keep the next from starting an escape (JLS 3.3). An escaped one counts unless it is the last.
func backslashesAtEnd(text string) (count int) {
	for {
		rest := strings.TrimRight(text, `\`)
		count += len(text) - len(rest)
		if count == 0 || len(rest) < len(`\u005c`) || !strings.EqualFold(rest[len(rest)-4:], "005c") {
			return count
		}
		if text = strings.TrimRight(rest[:len(rest)-4], "u"); len(text) == len(rest)-4 || !strings.HasSuffix(text, `\`) {
			return count
		}
	}
}

func (l *Lexer) accept(text string) bool {
	at := l.At
	for _, want := range text {
		r, next := l.peek(at)
		if r != want {
			return false
		}
		at = next
	}
	l.At = at
	return true
}

// byteSet holds only bytes that stand for themselves, so that most text needs no decoding.
type byteSet [256]bool

var (
	asciiBlanks    = plainBytes(func(r rune) bool { return r == ' ' || r == '\n' || r == '\t' })
	asciiWordParts = plainBytes(IsWordPart)
	asciiInLine    = plainBytes(func(r rune) bool { return r != '\n' })
)

func isPlain(b byte) bool { return ' ' <= b && b <= '~' && b != '\\' || b == '\n' || b == '\t' }

func plainBytes(test func(rune) bool) (set byteSet) {
	for b := range byte(utf8.RuneSelf) {
		set[b] = isPlain(b) && test(rune(b))
	}
	return set
}

func (l *Lexer) skipASCII(set *byteSet) {
	at := l.At
	for at < l.Limit && set[l.Text[at]] {
		at++
	}
	l.At = at
}

func (l *Lexer) skipWhile(test func(rune) bool) {
	for {
		r, next := l.peek(l.At)
		if r == eof || !test(r) {
			return
		}
		l.At = next
	}
}

// IsWordPart reports whether a character may stand in a Java name.
func IsWordPart(r rune) bool {
	if r < utf8.RuneSelf {
		return 'a' <= r|0x20 && r|0x20 <= 'z' || '0' <= r && r <= '9' || r == '_' || r == '$'
	}
	return unicode.In(r, unicode.L, unicode.Nd, unicode.Nl, unicode.Mn, unicode.Mc, unicode.Sc, unicode.Pc)
}

func isDigit(r rune) bool { return '0' <= r && r <= '9' }

func (l *Lexer) isBlank(r rune) bool {
	switch r {
	case ' ', '\t', '\n', '\r', '\f':
		return true
	case '\uFEFF', '\x1a': // Java ignores them inside a name, which a blank would split
		return l.JML || l.At == 0 || l.At == l.Limit-1
	}
	return l.JML && (r == '@' || r == '\u200B' || unicode.IsSpace(r))
}

// Next reads a token.
func (l *Lexer) Next() Token {
	l.skipASCII(&asciiBlanks)
	if l.At == l.Limit || l.At < l.Limit && !asciiWordParts[l.Text[l.At]] {
		l.skipWhile(l.isBlank)
	}
	start := l.At
	r, next := l.peek(start)
	after, _ := l.peek(next)
	kind := Operator
	switch {
	case r == eof:
		kind = End
	case r == '/' && (after == '/' || after == '*'):
		return Token{l.comment(), start, l.At, l.Text[start:l.At]}
	case isDigit(r) || r == '.' && isDigit(after):
		kind = Number
		l.number()
	case IsWordPart(r):
		return l.word()
	case r == '"' || r == '\'':
		kind = l.quoted(r)
	case l.JML && r == '(' && after == '*' && strings.Contains(l.Text[next+1:l.Limit], "*)"): // an informal description
		l.At = next + 1 + strings.Index(l.Text[next+1:l.Limit], "*)") + len("*)")
	case l.JML && r == '\\' && IsWordPart(after):
		kind, l.At = Backslash, next
		l.skipWhile(IsWordPart)
	case l.JML && lookAlikes[r] != "":
		if l.At = next; lookAlikes[r][0] == '\\' {
			kind = Backslash
		}
		return Token{kind, start, next, lookAlikes[r]}
	case r >= utf8.RuneSelf || !strings.ContainsRune("(){}[];,.@=<>!~?:&|+-*/^%", r):
		kind, l.At = Invalid, next
	default:
		l.operator(r, next)
	}
	return Token{kind, start, l.At, l.decoded(start, l.At)}
}

// word reads a name or a keyword. In Java, characters that cannot be seen are no part of it (JLS 3.8).
func (l *Lexer) word() Token {
	start := l.At
	if l.skipASCII(&asciiWordParts); l.At == l.Limit || isPlain(l.Text[l.At]) {
		return Token{Word, start, l.At, l.Text[start:l.At]}
	}
	l.skipWhile(IsWordPart)
	if r, _ := l.peek(l.At); l.JML || !isIgnorable(r) {
		return Token{Word, start, l.At, l.decoded(start, l.At)}
	}
	l.skipWhile(func(r rune) bool { return IsWordPart(r) || isIgnorable(r) })
	var visible []rune
	for r, at := l.peek(start); r != eof && at <= l.At; r, at = l.peek(at) {
		if !isIgnorable(r) {
			visible = append(visible, r)
		}
	}
	return Token{Word, start, l.At, string(visible)}
}

func isIgnorable(r rune) bool {
	if ' ' <= r && r <= '~' || r == eof {
		return false
	}
	return r <= 0x08 || 0x0e <= r && r <= 0x1b || 0x7f <= r && r <= 0x9f || unicode.Is(unicode.Cf, r)
}

func (l *Lexer) decoded(start, end int) string {
	if !strings.Contains(l.Text[start:end], `\u`) {
		return l.Text[start:end]
	}
	var b strings.Builder
	for at := start; at < end; {
		r, next := l.peek(at)
		if utf16.IsSurrogate(r) || r == 0 && l.Text[at] == '\\' {
			b.WriteString(`\u` + l.Text[next-4:next]) // UTF-8 text has no room for it
		} else {
			b.WriteRune(r)
		}
		at = next
	}
	return b.String()
}

func (l *Lexer) comment() Kind {
	if l.accept("//") {
		l.skipASCII(&asciiInLine)
		l.skipWhile(func(r rune) bool { return r != '\n' && r != '\r' })
		return Comment
	}
	l.accept("/*")
	for {
		l.skipWhile(func(r rune) bool { return r != '*' })
		if l.accept("*/") {
			return Comment
		}
		if !l.accept("*") {
			return Invalid
		}
	}
}

func (l *Lexer) number() {
	first, next := l.peek(l.At)
	second, _ := l.peek(next)
	exponent := 'e'
	if first == '0' && second|0x20 == 'x' {
		exponent = 'p'
	}
	for previous := rune(0); ; {
		r, next := l.peek(l.At)
		after, _ := l.peek(next)
		signed := (r == '+' || r == '-') && previous|0x20 == exponent
		if r == eof || !IsWordPart(r) && !signed && (r != '.' || after == '.') {
			return
		}
		previous, l.At = r, next
	}
}

func (l *Lexer) quoted(quote rune) Kind {
	closing := string(quote)
	if l.accept(`"""`) {
		closing = `"""`
	} else {
		l.accept(closing)
	}
	for !l.accept(closing) {
		r, next := l.peek(l.At)
		if r == eof || len(closing) == 1 && (r == '\n' || r == '\r') {
			return Invalid
		}
		if l.At = next; r == '\\' {
			_, l.At = l.peek(next)
		}
	}
	return Quoted
}

// javaOperators leave >> and >>> in pieces, since they may close type arguments.
var javaOperators = []string{
	">>>=", "<<=", ">>=", "::", "->", "++", "--", "&&", "||", "==", "!=", "<=", ">=", "<<",
	"+=", "-=", "*=", "/=", "%=", "&=", "|=", "^=",
}

var jmlOperators = []string{
	"<=!=>", "<==>", ">>>=", "==>", "<==", "<<=", ">>=", ">>>", "...", "<:=",
	"..", "{|", "|}", "<:", "::", "->", "++", "--", "&&", "||", "==", "!=", "<=", ">=", "<<", ">>",
	"+=", "-=", "*=", "/=", "%=", "&=", "|=", "^=",
}

func (l *Lexer) operator(first rune, next int) {
	operators := jmlOperators
	if !l.JML {
		operators = javaOperators
	}
	if l.JML || !strings.ContainsRune("(){}[];,.", first) {
		for _, op := range operators {
			if rune(op[0]) == first && l.accept(op) {
				return
			}
		}
	}
	l.At = next
}

// lookAlikes are the characters of slides and papers that have one clear meaning.
var lookAlikes = map[rune]string{
	'≤': "<=", '⩽': "<=", '≥': ">=", '⩾': ">=", '≠': "!=", '∀': `\forall`, '∃': `\exists`, '∧': "&&", '∨': "||", '¬': "!",
	'⇒': "==>", '⟹': "==>", '→': "==>", '⇔': "<==>", '⟺': "<==>", '↔': "<==>", '−': "-", '–': "-", '×': "*", '·': "*", '∗': "*",
}

// SkipCommentOpener moves past // or /*, and reports whether it was the latter.
func (l *Lexer) SkipCommentOpener() (block bool) { return !l.accept("//") && l.accept("/*") }
