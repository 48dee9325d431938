package jml

import (
	"slices"
	"strings"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/lex"
)

// Unmodelled is the keyword of a clause that is JML, but not understood.
const Unmodelled = "unmodelled"

func (p *parser) atClause(places Place) bool {
	t := p.peek()
	return t.Kind == lex.Word && (Lookup(t.Text, places) != nil || slices.Contains(unmodelled, t.Text))
}

func (p *parser) clause(places Place) *ast.Clause {
	start := p.at
	word := p.next()
	c := &ast.Clause{Word: word.Text, WordSpan: spanOf(word), Keyword: Unmodelled}
	if k := Lookup(word.Text, places); k != nil {
		c.Keyword = k.Spellings[0]
	}
	if c.Keyword != "accessible" && c.Keyword != Unmodelled && (c.Keyword != "assert" || !p.hasMessage()) {
		p.skipName()
	}
	p.salvaging(c, start, func() { p.clauseBody(c) })
	c.Span = p.since(word.Start)
	return c
}

// skipName passes over the name that a clause or a case may have.
func (p *parser) skipName() {
	if p.peek().Kind == lex.Word && p.peekAt(1).Text == ":" {
		p.at += 2
	}
}

// hasMessage tells "assert holds : message" from an assertion with a name.
func (p *parser) hasMessage() bool { return p.peekAt(2).Kind == lex.Quoted || p.peekAt(3).Text == ";" }

// predicate reads the condition of a clause.
func (p *parser) predicate() *ast.Expr {
	if p.is(`\not_specified`) {
		return truth(true, spanOf(p.next()))
	}
	start := p.peek().Start
	e := p.expression()
	if !strings.Contains(p.text[start:p.since(start).End], "(*") { // spares the walk
		return e
	}
	return weakest(e, true)
}

func (p *parser) clauseBody(c *ast.Clause) {
	if p.is("<") { // KeY's other heaps
		c.Keyword = Unmodelled
	}
	switch c.Keyword {
	case Unmodelled:
		for !p.done() && !p.opensClause(0) {
			p.next()
		}
		return
	case "reachable", "unreachable", "split", "halt":
		if c.Word == "merge_params" {
			p.skipBraces()
		} else if !p.done() && !p.is(";") && !p.opensClause(0) {
			c.Exprs = p.expressions()
		}
		p.accept(";")
		return
	case "breaks", "continues":
		p.jumpClause(c)
	case "returns":
		if !p.is(";") {
			c.Exprs = []*ast.Expr{p.expression()}
		}
	case "signals":
		p.signals(c)
	case "signals_only":
		for more := !p.accept(`\nothing`); more; more = p.accept(",") {
			c.Types = append(c.Types, p.typeName())
		}
	case "behaviors":
		if !p.is("complete", "disjoint", "local_complete", "local_disjoint") {
			p.unexpected("`complete` or `disjoint`")
		}
		c.Modifiers = ast.Modifiers{p.next().Text}
	case "requires":
		if c.Exprs = []*ast.Expr{p.predicate()}; p.accept("else") {
			c.Types = []*ast.Type{p.typeName()}
		}
	case "set", "use":
		c.Exprs = []*ast.Expr{p.expression()}
	case "old", "forall":
		start := p.peek().Start
		modifiers := p.modifiers()
		c.Vars = p.declarators(modifiers, p.typeName(), start)
	case "represents":
		c.Exprs = []*ast.Expr{p.postfix(p.primary())}
		if p.accept(`\such_that`) {
			c.Keyword = "such_that"
		} else if p.accept("<") {
			p.expect("-")
		} else {
			p.expect("=")
		}
		c.Exprs = append(c.Exprs, p.valueOrLocations())
	case "maps":
		c.Exprs = []*ast.Expr{p.expression()}
		p.expect(`\into`)
		c.Exprs = append(c.Exprs, p.expressions()...)
	case "assignable", "accessible", "loop_writes", "show", "in", "decreases", "measured_by":
		if c.Exprs = p.expressions(); p.accept(":") {
			c.Keyword, c.Exprs = Unmodelled, p.expressions()
		}
	default:
		if c.Exprs = []*ast.Expr{p.predicate()}; c.Keyword == "assert" && p.accept(":") {
			p.expression()
		}
		if c.Keyword == "assert" && p.accept(`\by`) {
			p.skipScript()
			return
		}
	}
	p.semicolon()
}

// skipScript passes over KeY's proof script for an assertion, which says how to prove it and not what.
func (p *parser) skipScript() {
	if p.is("{") {
		p.skipBraces()
	}
	for !p.done() && !p.is(";") && p.tokens[p.at-1].Text != "}" { // a single command
		p.next()
	}
	p.accept(";")
}

func (p *parser) skipBraces() {
	p.expect("{")
	for depth := 1; depth > 0; {
		if p.done() {
			p.unexpected("`}`")
		}
		depth += map[string]int{"{": 1, "}": -1}[p.next().Text]
	}
}

func (p *parser) signals(c *ast.Clause) {
	p.expect("(")
	c.Types = []*ast.Type{p.typeName()}
	if !p.is(")") {
		c.Vars = []*ast.Variable{p.variable(nil, c.Types[0], c.Types[0].Span.Start)}
	}
	p.expect(")")
	if !p.is(";") && !p.done() {
		c.Exprs = []*ast.Expr{p.predicate()}
	}
}
