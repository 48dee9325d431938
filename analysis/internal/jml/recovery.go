package jml

import (
	"slices"
	"strings"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/lex"
)

// Text that does not parse is either one clause, which stays in the tree as a clause of its kind that cannot be read;
// or it is garbled, and may hide anything.

// Garbled is the keyword of class-level text that does not parse, and may have declared a name.
const Garbled = "garbled"

// failure runs parse, and gives the error that abandons it.
func (p *parser) failure(parse func()) (fault *ast.Error) {
	depth := p.depth
	defer func() {
		switch thrown := recover().(type) {
		case nil:
		case ast.Error:
			fault, p.depth = &thrown, depth
		default:
			panic(thrown)
		}
	}()
	parse()
	return nil
}

// skipFrom goes on to the next clause, after an error in what began at a token.
func (p *parser) skipFrom(start int) {
	if p.at == start {
		p.next()
	}
	for !p.done() && (!p.opensClause(0) || p.isProse(p.at)) {
		p.next()
	}
}

// recovering runs parse. After an error it skips to the next clause.
func (p *parser) recovering(parse func()) {
	start := p.at
	if fault := p.failure(parse); fault != nil {
		p.errors = append(p.errors, *fault)
		p.skipFrom(start)
	}
}

// salvaging parses a clause that began at a token. If that fails, the clause may become one that cannot be read.
func (p *parser) salvaging(c *ast.Clause, start int, parse func()) {
	fault := p.failure(parse)
	if fault == nil {
		return
	}
	p.skipFrom(start)
	inModelBody := p.depth > 0 && Lookup(c.Word, InContract) == nil
	if inModelBody || p.mayHideClause(start+1) || !standIn(c, p.since(p.tokens[start].Start)) {
		panic(*fault)
	}
	fault.Contained = true
	p.errors = append(p.errors, *fault)
}

// mayHideClause reports whether the tokens since one have a keyword, or what may be meant as one.
func (p *parser) mayHideClause(start int) bool {
	for i := start; i < p.at; i++ {
		t := p.tokens[i]
		atEdge := i == p.at-1 || p.leads(i)
		isWord := t.Kind == lex.Word && p.tokens[i-1].Text != "." && !p.isProse(i)
		if isWord && (IsKeyword(t.Text) || atEdge && isNearKeyword(t.Text)) {
			return true
		}
	}
	return false
}

// leads reports whether a token begins a line, or follows a `;`.
func (p *parser) leads(i int) bool {
	before := p.tokens[i-1]
	return before.Text == ";" || strings.ContainsAny(p.text[before.End:p.tokens[i].Start], "\r\n")
}

// isProse reports whether a token in text that does not parse is the English "in", and no clause of the class.
func (p *parser) isProse(i int) bool { return p.tokens[i].Text == "in" && !p.leads(i) }

// isNearKeyword passes over short words, which are near to too much; but not over `also` with its letters mixed up.
func isNearKeyword(word string) bool {
	isAlso := len(word) == len("also") && strings.Trim(strings.ToLower(word), "also") == ""
	return isAlso || len(word) > 2 && Nearest(word, spellingsIn(Anywhere)) != ""
}

func unparsed(at ast.Span) *ast.Expr {
	return &ast.Expr{Kind: ast.OtherExpr, Span: at, Name: "a clause with a syntax error"}
}

// standIn gives a clause the shape of its kind, with nothing in it that can be read.
func standIn(c *ast.Clause, at ast.Span) bool {
	read := c.Exprs
	c.Exprs, c.Vars, c.Types = []*ast.Expr{unparsed(at)}, nil, nil
	switch c.Keyword {
	case "requires", "ensures", "assignable", "accessible", "diverges", "measured_by", "breaks", "continues", "returns",
		"invariant", "constraint", "initially", "axiom",
		"loop_invariant", "decreases", "loop_writes", "assert", "check", "assume", "show":
	case "signals", "signals_only":
		c.Keyword, c.Types = "signals", []*ast.Type{{Span: at, Name: "Throwable", Absolute: true, Package: "java.lang"}}
	case "old":
		c.Keyword = "requires"
	case "represents":
		c.Exprs = slices.Concat(read[:min(1, len(read))], c.Exprs)
		return len(read) > 0
	default:
		return false
	}
	return true
}

// misspeltClause reads what begins with no keyword as an assumption that cannot be read, if it is only one clause.
func (p *parser) misspeltClause(places Place, keyword string) *ast.Clause {
	start, word := p.at, p.peek()
	c := &ast.Clause{Keyword: keyword, Word: word.Text, WordSpan: spanOf(word)}
	if meant := Lookup(Nearest(word.Text, spellingsIn(places)), places); meant == nil || meant.Spellings[0] == "set" {
		p.unknownClause(places)
	}
	c.Word = Nearest(word.Text, spellingsIn(places))
	p.salvaging(c, start, func() { p.unknownClause(places) })
	c.Span = p.since(word.Start)
	return c
}

// Garble notes that a class has text at a place that may hide anything. So it has an invariant that cannot be read.
func Garble(class *ast.Class, at ast.Span, static bool) {
	hidden := &ast.Clause{Keyword: "invariant", Word: "invariant", Span: at, WordSpan: at}
	if hidden.Exprs = []*ast.Expr{unparsed(at)}; static {
		hidden.Modifiers = ast.Modifiers{"static"}
	}
	class.Clauses = append(class.Clauses, hidden, &ast.Clause{Keyword: Garbled, Span: at, WordSpan: at})
}

// inClass charges the errors of parse to the class.
func (p *parser) inClass(class *ast.Class, modifiers ast.Modifiers, parse func()) {
	before, start := len(p.errors), p.at
	p.recovering(parse)
	faults := p.errors[before:]
	class.Errors, p.errors = append(class.Errors, faults...), p.errors[:before]
	switch at := p.since(p.tokens[start].Start); {
	case len(ast.Uncontained(faults)) == 0:
	case modifiers.Has("ghost", "model") && !p.mayHideClause(start+1):
		class.Clauses = append(class.Clauses, &ast.Clause{Keyword: Garbled, Span: at, WordSpan: at})
	default:
		Garble(class, at, modifiers.Has("static"))
	}
}
