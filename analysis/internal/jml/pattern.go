package jml

import (
	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/lex"
)

// instanceOf reads what follows the keyword.
func (p *parser) instanceOf(operand *ast.Expr) *ast.Expr {
	e := &ast.Expr{Kind: ast.InstanceOf, X: operand}
	end := p.skipType(0)
	after := p.peekAt(max(0, end))
	binds := after.Kind == lex.Word && after.Text != "instanceof" && !p.opensClause(max(0, end))
	if p.is("final") || binds || after.Text == "(" {
		e.Args = []*ast.Expr{p.pattern()}
		e.Type = e.Args[0].PatternType()
	} else {
		e.Type = p.typeName()
	}
	e.Span = p.since(operand.Span.Start)
	return e
}

func (p *parser) pattern() *ast.Expr {
	defer p.descend()()
	first := p.peek()
	modifiers := p.modifiers()
	of := &ast.Type{Name: "var", Span: spanOf(first)}
	if !p.is("_") {
		of = p.typeName()
	}
	if !p.accept("(") {
		v := p.variable(modifiers, of, first.Start)
		return &ast.Expr{Kind: ast.TypePattern, Vars: []*ast.Variable{v}, Span: v.Span}
	}
	e := &ast.Expr{Kind: ast.RecordPattern, Type: of}
	for more := !p.is(")"); more; more = p.accept(",") {
		e.Args = append(e.Args, p.pattern())
	}
	p.expect(")")
	e.Span = p.since(first.Start)
	return e
}
