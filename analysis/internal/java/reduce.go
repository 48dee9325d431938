package java

import (
	"fmt"
	"slices"
	"strings"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/lex"
)

// MaxNesting limits how deep brackets nest.
const MaxNesting = 1000

// mostTokens limits what tree-sitter reads at once, which takes it up to a kilobyte a token.
// No body that fits the JVM's 64 KiB of code comes near it.
const mostTokens = 200_000

// reduced is source as tree-sitter reads it: without comments, escapes and annotations, and respelt.
// It gives the shape of the tree only. Names and literals are taken from the source.
type reduced struct {
	text     []byte
	origin   []int32 // for each byte, and for the end, its offset in the source
	end      int
	prefixes map[int]prefix // by the offset of the token after them
}

// prefix is a run of annotations and modifiers that tree-sitter does not see.
type prefix struct {
	start     int
	modifiers ast.Modifiers
}

// reduce spells tokens out between two pieces of text that are not in the source.
func reduce(opening string, tokens []lex.Token, closing string) *reduced {
	size := len(opening) + 5*len(tokens)
	r := &reduced{text: make([]byte, 0, size), origin: make([]int32, 0, size), prefixes: map[int]prefix{}}
	if len(tokens) > 0 {
		r.end = tokens[0].Start
	}
	r.put(opening, r.end, r.end)
	for _, t := range respell(r.withoutAnnotations(tokens)) {
		if t.finalAt > 0 {
			modifiers := slices.Concat(r.prefixes[t.finalAt].modifiers, r.prefixes[t.Start].modifiers)
			r.prefixes[t.Start] = prefix{start: r.prefixStart(t.finalAt), modifiers: append(modifiers, "final")}
		}
		r.put(t.before, t.Start, t.Start)
		r.put(t.spelling, t.Start, t.End)
		r.put(t.after, t.End, t.End)
	}
	r.put(closing, r.end, r.end)
	return r
}

func (r *reduced) put(text string, start, end int) {
	if text == "" {
		return
	}
	if start > r.end && len(r.text) > 0 {
		r.text, r.origin = append(r.text, ' '), append(r.origin, int32(r.end))
	}
	r.text = append(r.text, text...)
	for i := range len(text) {
		r.origin = append(r.origin, int32(max(start, min(start+i, end-1))))
	}
	r.end = end
}

func (r *reduced) offset(i int) int {
	if i >= len(r.origin) {
		return r.end
	}
	return int(r.origin[i])
}

// prefixStart is where the prefix of the token at an offset starts, or that offset if it has none.
func (r *reduced) prefixStart(offset int) int {
	if p, found := r.prefixes[offset]; found {
		return p.start
	}
	return offset
}

func (r *reduced) span(n *node) ast.Span {
	start := r.offset(n.start)
	return ast.Span{Start: start, End: max(start, r.offset(n.end))}
}

// excess is the limit that is passed at a token, if any.
func excess(t lex.Token, count, depth int, what string) *ast.Error {
	switch span := (ast.Span{Start: t.Start, End: t.End}); {
	case depth > MaxNesting:
		return &ast.Error{Span: span, Message: fmt.Sprintf("brackets are nested more than %d deep", MaxNesting)}
	case count > mostTokens:
		return &ast.Error{Span: span, Message: fmt.Sprintf("%s longer than the limit of %d tokens", what, mostTokens)}
	}
	return nil
}

// reduceBody wraps a block so that it parses on its own.
func reduceBody(text string, body ast.Span) (r *reduced, refusal *ast.Error) {
	tokens := make([]lex.Token, 0, min(mostTokens, 2+(body.End-body.Start)/5))
	l := lex.Lexer{Text: text, At: body.Start, Limit: body.End}
	depth := 0
	for t := l.Next(); t.Kind != lex.End; t = l.Next() {
		if t.Kind == lex.Comment {
			continue
		}
		depth += nesting(t)
		if refusal := excess(t, len(tokens), depth, "this body is"); refusal != nil {
			return nil, refusal
		}
		tokens = append(tokens, t)
	}
	return reduce("class A{A()", tokens, "}"), nil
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

// joined is the text of a span's tokens, decoded, with nothing between them.
func joined(text string, span ast.Span) string {
	l := lex.Lexer{Text: text, At: span.Start, Limit: span.End}
	t := l.Next()
	if t.End == span.End {
		return t.Text
	}
	var b strings.Builder
	for ; t.Kind != lex.End; t = l.Next() {
		if t.Kind != lex.Comment {
			b.WriteString(t.Text)
		}
	}
	return b.String()
}
