package java

import (
	"cmp"
	"strings"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/jml"
	"loopscope/analysis/internal/lex"
)

// scanner finds the annotations, and cuts the members' bodies out of the file.
// What is left, the skeleton, parses quickly, and a fault in one body cannot reach the next.
type scanner struct {
	file        *ast.File
	lexer       lex.Lexer
	skeleton    []lex.Token
	run         jml.Run
	commentsEnd int
	bodies      map[int]ast.Span // by their start
	// byLayout finds a body's end by indentation, for a file whose braces don't balance.
	byLayout   bool
	unbalanced bool
	refusal    *ast.Error
	classDepth int
	reuse      *reuse // nil outside a buffer, and by layout
}

func scan(file *ast.File, r *reuse) *scanner {
	s := &scanner{}
	for _, byLayout := range []bool{false, true} {
		file.Annotations, file.Disabled = nil, nil
		s = &scanner{file: file, lexer: lex.Lexer{Text: file.Text, Limit: len(file.Text)}, bodies: map[int]ast.Span{}, byLayout: byLayout}
		s.run = jml.Run{Text: file.Text}
		if r != nil && !byLayout {
			s.reuse, s.skeleton = r, make([]lex.Token, 0, r.earlier.tokens)
		}
		if s.members("", ""); r != nil {
			r.kept.tokens = len(s.skeleton)
		}
		if !s.unbalanced || s.refusal != nil {
			break
		}
	}
	return s
}

func (s *scanner) next() lex.Token {
	for s.refusal == nil {
		t := s.lexer.Next()
		if t.Kind == lex.Comment {
			s.comment(t)
			continue
		}
		if t.Text == ";" || t.Text == "{" || t.Text == "}" { // no clause goes on past these
			s.run = jml.Run{Text: s.file.Text}
		}
		return t
	}
	return lex.Token{}
}

func (s *scanner) comment(t lex.Token) {
	if t.Start < s.commentsEnd {
		return // read again after a body was cut short
	}
	s.commentsEnd = t.End
	file := s.file
	if body, ok := s.run.Add(t); ok {
		file.Annotations = append(file.Annotations, ast.Comment{Span: ast.Span{Start: t.Start, End: t.End}, Body: body})
	} else if blank, ok := s.run.Disabled(t); ok {
		file.Disabled = append(file.Disabled, blank)
	}
}

func (s *scanner) keep(t lex.Token) { s.skeleton = append(s.skeleton, t) }

// member is what has been read of a member's declaration.
type member struct {
	start      int
	previous   string
	typeWord   string
	typeName   string
	name       string // the word before the latest parenthesis
	depth      int
	initialize bool
	// An element of an annotation type has an empty pair of parentheses before its default value.
	afterParameters bool
}

// members reads a class body up to its closing brace, or the whole file if kind is empty.
func (s *scanner) members(kind, class string) {
	m, constants := member{start: -1}, kind == "enum"
	for {
		t := s.next()
		if t.Kind == lex.End {
			s.unbalanced = s.unbalanced || kind != ""
			return
		}
		s.refusal = excess(t, len(s.skeleton), s.classDepth+m.depth, "the file's declarations are")
		if s.refusal != nil {
			return
		}
		if m.start < 0 {
			m.start = t.Start
		}
		opens := t.Text == "{" && m.depth == 0 && !m.initialize && !constants
		switch {
		case opens && m.typeWord != "":
			s.keep(t)
			s.classDepth++
			s.members(m.typeWord, m.typeName)
			s.classDepth--
			m = member{start: -1}
		case opens:
			s.body(t, m.start)
			m = member{start: -1}
		case t.Text == "}" && m.depth == 0:
			if s.keep(t); kind != "" {
				return
			}
			s.unbalanced = true
		case t.Text == ";" && m.depth == 0:
			isStub := strings.HasSuffix(s.file.Path, ".jml") || m.name == class // KeY's stubs are .java files
			if kind != "" && !constants && isStub && s.declaresCode(m, t) {
				t.Text = "{}" // a constructor without a body is not Java
			}
			s.keep(t)
			m, constants = member{start: -1}, false
		default:
			s.keep(t)
			m.read(t)
			if s.byLayout && m.depth > 0 && !m.initialize && !constants && t.Text == "{" {
				m.depth-- // an unclosed parenthesis must not swallow the body
				s.skeleton = s.skeleton[:len(s.skeleton)-1]
				s.body(t, m.start)
				m = member{start: -1}
			}
		}
	}
}

func (s *scanner) declaresCode(m member, end lex.Token) bool {
	if m.previous == "" || m.typeWord != "" || m.initialize {
		return false
	}
	return m.previous == ")" || strings.Contains(s.file.Text[m.start:end.Start], " throws ")
}

func (m *member) read(t lex.Token) {
	switch {
	case m.depth > 0 || m.initialize:
	case m.typeWord != "":
		m.typeName = cmp.Or(m.typeName, t.Text)
	case t.Text == "(":
		m.name = m.previous
	case t.Text == "=", t.Text == "default" && m.afterParameters:
		m.initialize = true
	case (t.Text == "class" || t.Text == "interface" || t.Text == "enum") && m.previous != ".":
		m.typeWord = t.Text
	case m.previous == "record" && t.Kind == lex.Word:
		m.typeWord, m.typeName = "record", t.Text
	}
	m.afterParameters = t.Text == ")" && m.previous == "(" || t.Text == "]"
	m.depth, m.previous = max(0, m.depth+nesting(t)), t.Text
}

func (s *scanner) body(open lex.Token, header int) {
	span := ast.Span{Start: open.Start}
	if s.reuse == nil {
		span.End = s.bodyEnd(open, header)
	} else {
		span.End = s.rememberedBodyEnd(open, header)
	}
	s.bodies[open.Start] = span
	s.keep(open)
	s.keep(lex.Token{Kind: lex.Operator, Text: "}", Start: max(open.End, span.End-1), End: span.End})
}

func (s *scanner) rememberedBodyEnd(open lex.Token, header int) int {
	file := s.file
	annotations, disabled := len(file.Annotations), len(file.Disabled)
	end, isSame := s.reuse.skipBody(file, open.Start)
	if isSame {
		s.lexer.At = end
	} else {
		end = s.bodyEnd(open, header)
	}
	if !s.unbalanced {
		s.reuse.kept.bodies = append(s.reuse.kept.bodies, scannedBody{
			open.Start, file.Text[open.Start:end], file.Annotations[annotations:], file.Disabled[disabled:],
		})
	}
	return end
}

func (s *scanner) bodyEnd(open lex.Token, header int) int {
	end := open.End
	margin := s.indentation(header)
	for depth := 1; ; {
		before := s.lexer.At
		t := s.next()
		if t.Kind == lex.End {
			s.unbalanced = true
			break
		}
		switch t.Text {
		case "{":
			depth++
		case "}":
			depth--
		}
		closes := depth == 0
		if s.byLayout && s.lineStart(t.Start) > open.Start {
			outdented := s.startsLine(t.Start) && s.indentation(t.Start) <= margin
			if closes = outdented && t.Text == "}" && s.indentation(t.Start) == margin; outdented && !closes {
				s.lexer.At = before
				break
			}
		}
		if end = t.End; closes {
			break
		}
	}
	return end
}

func (s *scanner) lineStart(offset int) int {
	const farthest = 4096 // keeps a file of one long line linear
	from := max(0, offset-farthest)
	return from + strings.LastIndexAny(s.file.Text[from:offset], "\r\n") + 1
}

func (s *scanner) startsLine(offset int) bool {
	return strings.TrimSpace(s.file.Text[s.lineStart(offset):offset]) == ""
}

func (s *scanner) indentation(offset int) (columns int) {
	if !s.byLayout {
		return 0
	}
	for _, r := range s.file.Text[s.lineStart(offset):offset] {
		switch r {
		case ' ':
			columns++
		case '\t':
			columns += 8 - columns%8
		default:
			return columns
		}
	}
	return columns
}
