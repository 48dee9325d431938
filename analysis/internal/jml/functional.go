package jml

import (
	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/lex"
)

func (p *parser) startsLambda() bool {
	if !p.is("(") {
		return p.peek().Kind == lex.Word && p.peekAt(1).Text == "->"
	}
	for ahead := 1; ; ahead++ {
		switch t := p.peekAt(ahead); {
		case t.Text == ")":
			return p.peekAt(ahead+1).Text == "->"
		case t.Text == "(", t.Kind == lex.End:
			return false
		}
	}
}

func (p *parser) lambda() *ast.Expr {
	start := p.peek().Start
	e := &ast.Expr{Kind: ast.Lambda}
	switch {
	case !p.is("("):
		e.Vars = []*ast.Variable{p.variable(nil, nil, start)}
	case p.peekAt(2).Text == "," || p.peekAt(2).Text == ")" && p.peekAt(1).Text != ")":
		p.next()
		for more := true; more; more = p.accept(",") {
			e.Vars = append(e.Vars, p.variable(nil, nil, p.peek().Start))
		}
		p.expect(")")
	default:
		e.Vars = p.parameters()
	}
	if p.expect("->"); p.is("{") {
		e.Body = p.block()
	} else {
		e.X = p.expression()
	}
	e.Span = p.since(start)
	return e
}

// methodReference reads what follows the ::.
func (p *parser) methodReference(e *ast.Expr) *ast.Expr {
	e.Kind, e.TypeArgs = ast.MethodRef, p.explicitTypeArguments()
	name := p.name()
	e.Name, e.NameSpan = name.Text, spanOf(name)
	return e
}

// startsTypeOperand reports whether a class literal comes next, or a method reference that starts with what can only
// be a type.
func (p *parser) startsTypeOperand() bool {
	end := p.skipType(0)
	if end < 0 {
		return false
	}
	if p.peekAt(end).Text == "::" {
		return p.peekAt(end-1).Kind == lex.Operator
	}
	return p.peekAt(end).Text == "." && p.peekAt(end+1).Text == "class"
}

func (p *parser) typeOperand() *ast.Expr {
	e := &ast.Expr{Kind: ast.ClassLiteral, Type: p.typeName()}
	if p.accept("::") {
		return p.methodReference(e)
	}
	p.expect(".")
	p.expect("class")
	return e
}
