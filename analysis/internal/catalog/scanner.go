package catalog

import (
	"strings"

	"loopscope/analysis/internal/lex"
)

// scanner finds a text's words in one pass. Where tokens alone cannot tell, it finds too many and never too few.
type scanner struct {
	words             map[uint64]struct{}
	pkg               string
	topLevel, classes []string

	last, beforeLast lex.Token
	braces           int
	inPackage        bool
	inAnnotationName bool
	phrase
	parentheses []parenthesis
	justCreated []string // the words of a creation whose arguments have just ended
}

// phrase is what the next words belong to. It is put aside inside parentheses.
type phrase struct {
	inSupertypes bool
	creating     []string // "new" and the words after it
}

type parenthesis struct {
	around       phrase
	isAnnotation bool
}

func (s *scanner) add(words ...string) {
	for _, word := range words {
		s.words[hash(word)] = struct{}{}
	}
}

func (s *scanner) read(t lex.Token) {
	created := s.justCreated
	s.justCreated = nil
	switch {
	case t.Kind == lex.Word:
		s.word(t.Text)
	case t.Text == "{":
		for _, name := range created {
			s.add(Class, Extending(name))
		}
		s.braces, s.phrase = s.braces+1, phrase{}
	case t.Kind == lex.Operator:
		s.operator(t.Text)
	}
	continuesName := t.Text == "." || t.Kind == lex.Word && (s.last.Text == "@" || s.last.Text == ".")
	s.inAnnotationName = t.Text == "@" || s.inAnnotationName && continuesName
	s.beforeLast, s.last = s.last, t
}

func (s *scanner) word(word string) {
	s.add(word)
	if s.inSupertypes {
		s.add(Extending(word))
	}
	if s.creating != nil {
		s.creating = append(s.creating, word)
	}
	if s.inPackage {
		s.pkg += strings.Clone(word)
	}
	switch s.last.Text {
	case "class", "interface", "enum", "record":
		if s.beforeLast.Text != "." {
			s.class(strings.Clone(word))
		}
	}
	switch word {
	case "package":
		s.inPackage = s.pkg == "" && s.classes == nil
	case "extends", "implements":
		s.inSupertypes = s.inSupertypes || s.last.Text != "?"
	case "new":
		s.creating = []string{word}
	}
}

func (s *scanner) class(name string) {
	s.add(Class)
	if s.last.Text == "enum" { // its constants may have bodies
		s.add(Extending(name))
	}
	if s.classes = append(s.classes, name); s.braces <= 0 {
		s.topLevel = append(s.topLevel, name)
	}
}

func (s *scanner) operator(operator string) {
	switch operator {
	case "}":
		s.braces--
	case ";":
		s.inPackage, s.phrase = false, phrase{}
	case ".":
		if s.inPackage {
			s.pkg += "."
		}
	case "(":
		if s.last.Kind == lex.Word && mayEndType(s.beforeLast) {
			s.add(Method(s.last.Text))
		}
		s.parentheses, s.phrase = append(s.parentheses, parenthesis{s.phrase, s.inAnnotationName}), phrase{}
	case ")":
		s.closeParenthesis()
	case "+", "+=":
		s.add("+")
	case "->", "::":
		s.add(operator, Function)
	case ">", ":": // the lexer leaves Java's operators in pieces
		if joined := s.last.Text + operator; joined == "->" || joined == "::" {
			s.operator(joined)
		}
	}
}

func (s *scanner) closeParenthesis() {
	if len(s.parentheses) == 0 {
		return
	}
	closed := s.parentheses[len(s.parentheses)-1]
	s.parentheses, s.phrase = s.parentheses[:len(s.parentheses)-1], closed.around
	if !closed.isAnnotation {
		s.justCreated, s.creating = s.creating, nil
	}
}

func mayEndType(t lex.Token) bool {
	switch t.Text {
	case "new", "return", "throw", "else", "assert", "case", "do":
		return false
	case ">", ">>", ">>>", "]":
		return true
	}
	return t.Kind == lex.Word || t.Kind == lex.Backslash
}
