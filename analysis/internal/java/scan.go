package java

import (
	"fmt"
	"strings"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/jml"
	"loopscope/analysis/internal/lex"
)

// MaxNesting limits how deep brackets nest.
const MaxNesting = 1000

// mostTokens limits what tree-sitter reads at once, which takes it up to a kilobyte a token.
// No body that fits the JVM's 64 KiB of code comes near it.
const mostTokens = 200_000

// reduced is source without comments and Unicode escapes, as tree-sitter reads it.
type reduced struct {
	text   []byte
	origin []int32 // for each byte, and for the end, its offset in the source
	end    int
	tokens int
}

func (r *reduced) put(text string, start, end int) {
	if start > r.end && len(r.text) > 0 {
		r.text, r.origin = append(r.text, ' '), append(r.origin, int32(r.end))
	}
	r.text = append(r.text, text...)
	for i := range len(text) {
		r.origin = append(r.origin, int32(max(start, min(start+i, end-1))))
	}
	r.end = end
}

func (r *reduced) putToken(t lex.Token) {
	if t.Kind == lex.Invalid {
		t.Text = "#" // or tree-sitter would read an unclosed comment as code, and some characters as blanks
	}
	r.put(t.Text, t.Start, t.End)
	r.tokens++
}

// excess is the limit that is passed at a token, if any.
func (r *reduced) excess(t lex.Token, depth int, what string) *ast.Error {
	switch span := (ast.Span{Start: t.Start, End: t.End}); {
	case depth > MaxNesting:
		return &ast.Error{Span: span, Message: fmt.Sprintf("brackets are nested more than %d deep", MaxNesting)}
	case r.tokens > mostTokens:
		return &ast.Error{Span: span, Message: fmt.Sprintf("%s longer than the limit of %d tokens", what, mostTokens)}
	}
	return nil
}

func (r *reduced) span(n *node) ast.Span {
	at := func(i int) int {
		if i >= len(r.origin) {
			return r.end
		}
		return int(r.origin[i])
	}
	return ast.Span{Start: at(n.start), End: max(at(n.start), at(n.end))}
}

// reduceBody wraps a block so that it parses on its own, as a constructor's or a method's.
func reduceBody(text string, body ast.Span) (r *reduced, refusal *ast.Error) {
	r = &reduced{end: body.Start}
	r.put("class A{A()", body.Start, body.Start)
	l := lex.Lexer{Text: text, At: body.Start, Limit: body.End}
	depth := 0
	for t := l.Next(); t.Kind != lex.End; t = l.Next() {
		if t.Kind == lex.Comment {
			continue
		}
		depth += nesting(t)
		if refusal := r.excess(t, depth, "this body is"); refusal != nil {
			return nil, refusal
		}
		r.putToken(t)
	}
	r.put("}", r.end, r.end)
	return r, nil
}

func nesting(t lex.Token) int {
	if t.Kind == lex.Operator {
		switch t.Text {
		case "(", "[", "{":
			return 1
		case ")", "]", "}":
			return -1
		}
	}
	return 0
}

// scanner finds the annotations, and cuts the members' bodies out of the file.
// What is left, the skeleton, parses quickly, and a fault in one body cannot reach the next.
type scanner struct {
	file     *ast.File
	lexer    lex.Lexer
	skeleton reduced
	bodies   map[int]ast.Span // by their start
	// byLayout finds a body's end by indentation, for a file whose braces don't balance.
	byLayout   bool
	unbalanced bool
	refusal    *ast.Error
	classDepth int
}

func scan(file *ast.File) *scanner {
	s := &scanner{}
	for _, byLayout := range []bool{false, true} {
		file.Annotations, file.Disabled = nil, nil
		s = &scanner{file: file, lexer: lex.Lexer{Text: file.Text, Limit: len(file.Text)}, bodies: map[int]ast.Span{}, byLayout: byLayout}
		s.members("", false)
		if !s.unbalanced || s.refusal != nil {
			break
		}
	}
	return s
}

func (s *scanner) next() lex.Token {
	for s.refusal == nil {
		t := s.lexer.Next()
		if t.Kind != lex.Comment {
			return t
		}
		s.comment(t)
	}
	return lex.Token{}
}

func (s *scanner) comment(t lex.Token) {
	file, continuing := s.file, false
	if n := len(file.Annotations); n > 0 {
		last := file.Annotations[n-1]
		if last.Span.Start >= t.Start {
			return // read again after a body was cut short
		}
		continuing = jml.Unfinished(file.Source(last.Body)) && strings.TrimSpace(file.Text[last.Span.End:t.Start]) == ""
	}
	if body, ok := jml.Annotation(file.Text, t, continuing); ok {
		file.Annotations = append(file.Annotations, ast.Comment{Span: ast.Span{Start: t.Start, End: t.End}, Body: body})
	} else if blank, ok := jml.Disabled(t); ok {
		file.Disabled = append(file.Disabled, blank)
	}
}

// member is what has been read of a member's declaration.
type member struct {
	start      int
	previous   string
	typeWord   string
	depth      int
	initialize bool
}

// members reads a class body up to its closing brace, or the whole file if kind is empty.
func (s *scanner) members(kind string, constants bool) {
	m := member{start: -1}
	for {
		t := s.next()
		if t.Kind == lex.End {
			s.unbalanced = s.unbalanced || kind != ""
			return
		}
		if s.refusal = s.skeleton.excess(t, s.classDepth+m.depth, "the file's declarations are"); s.refusal != nil {
			return
		}
		if m.start < 0 {
			m.start = t.Start
		}
		opens := t.Text == "{" && m.depth == 0 && !m.initialize && !constants
		switch {
		case opens && m.typeWord != "":
			s.skeleton.putToken(t)
			s.classDepth++
			s.members(m.typeWord, m.typeWord == "enum")
			s.classDepth--
			m = member{start: -1}
		case opens:
			s.body(t, m.start)
			m = member{start: -1}
		case t.Text == "}" && m.depth == 0:
			if s.skeleton.putToken(t); kind != "" {
				return
			}
			s.unbalanced = true
		case t.Text == ";" && m.depth == 0:
			if m.previous != "" && m.typeWord == "" && !m.initialize && !constants && kind != "" && strings.HasSuffix(s.file.Path, ".jml") && s.declaresCode(m, t) {
				t.Text = "{}" // a constructor without a body is not Java
			}
			s.skeleton.putToken(t)
			m, constants = member{start: -1}, false
		default:
			s.skeleton.putToken(t)
			m.read(t)
			if s.byLayout && m.depth > 0 && !m.initialize && !constants && t.Text == "{" {
				m.depth-- // an unclosed parenthesis must not swallow the body
				s.skeleton.text, s.skeleton.origin = s.skeleton.text[:len(s.skeleton.text)-1], s.skeleton.origin[:len(s.skeleton.origin)-1]
				s.body(t, m.start)
				m = member{start: -1}
			}
		}
	}
}

func (s *scanner) declaresCode(m member, end lex.Token) bool {
	return m.previous == ")" || strings.Contains(s.file.Text[m.start:end.Start], " throws ")
}

func (m *member) read(t lex.Token) {
	switch {
	case m.depth > 0 || m.initialize || m.typeWord != "":
	case t.Text == "=", t.Text == "default" && m.previous == ")":
		m.initialize = true
	case (t.Text == "class" || t.Text == "interface" || t.Text == "enum") && m.previous != ".":
		m.typeWord = t.Text
	case m.previous == "record" && t.Kind == lex.Word:
		m.typeWord = "record"
	}
	m.depth, m.previous = max(0, m.depth+nesting(t)), t.Text
}

func (s *scanner) body(open lex.Token, header int) {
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
	s.bodies[open.Start] = ast.Span{Start: open.Start, End: end}
	s.skeleton.put("{", open.Start, open.End)
	s.skeleton.end = max(open.End, end-1)
	s.skeleton.put("}", s.skeleton.end, end)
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
