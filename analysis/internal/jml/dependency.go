package jml

import "loopscope/analysis/internal/ast"

// Dependency is the keyword of KeY's class-level accessible clause. Its expression is a model field or \inv.
const Dependency = "dependency"

func (p *parser) atDependency() bool {
	return p.is("accessible") && (p.peekAt(2).Text == ":" || p.peekAt(2).Text == "inv" && p.peekAt(4).Text == ":")
}

// dependency reads `accessible f : locations \measured_by m;`. A method without code stands for its proof.
func (p *parser) dependency(class *ast.Class, modifiers ast.Modifiers) {
	word := p.next()
	c := &ast.Clause{Keyword: Dependency, Word: word.Text, WordSpan: spanOf(word), Modifiers: modifiers}
	if start := p.peek().Start; p.acceptInvariant() {
		c.Exprs = []*ast.Expr{{Kind: ast.Builtin, Name: `\inv`, Span: p.since(start)}}
	} else {
		c.Exprs = []*ast.Expr{p.named(nil)}
	}
	p.expect(":")
	locations := &ast.Clause{Keyword: "accessible", Word: word.Text, WordSpan: c.WordSpan, Exprs: p.expressions()}
	locations.Span = p.since(word.Start)
	measure := &ast.Clause{Keyword: "measured_by"}
	if p.accept(`\measured_by`) {
		measure.Exprs = p.expressions()
	}
	p.semicolon()
	c.Span, c.Parts = p.since(word.Start), []*ast.Clause{locations, measure}
	class.Clauses = append(class.Clauses, c)
	class.Methods = append(class.Methods, &ast.Method{
		Span: c.Span, NameSpan: c.WordSpan, Name: word.Text + " " + c.Exprs[0].Name, Claim: c, Annotated: true,
		Modifiers: ast.Modifiers{"private", "model", "helper"}, Result: &ast.Type{Name: "void"},
		Parse: func() (*ast.Stmt, []ast.Error) { return &ast.Stmt{Kind: ast.Block}, nil },
	})
}

// acceptInvariant takes the name of the invariant, in any of KeY's spellings.
func (p *parser) acceptInvariant() bool {
	if p.is("<") && p.peekAt(1).Text == "inv" && p.peekAt(2).Text == ">" {
		p.at += 3
		return true
	}
	return p.accept(`\inv`) || p.is("$inv") && p.peekAt(1).Text == ":" && p.accept("$inv")
}
