package jml

import (
	"strconv"
	"strings"

	"loopscope/analysis/internal/ast"
)

// Informal is the name of the builtin that stands for a condition with an informal description in it. Its argument is
// the truth value with which it says nothing, and its X is what was written.
const Informal = "(* … *)"

const description = "an informal description"

func isDescription(e *ast.Expr) bool { return e.Kind == ast.OtherExpr && e.Name == description }

func (p *parser) atDescription() bool {
	return strings.HasPrefix(p.peek().Text, "(*") || p.is("(") && p.peekAt(1).Text == "*"
}

// description reads one, which is a single token unless it goes on in the next comment.
func (p *parser) description() *ast.Expr {
	if p.next().Text == "(" {
		for p.next(); !p.done() && (p.next().Text != "*" || !p.is(")")); { //nolint:revive // the condition skips
		}
		p.expect(")")
	}
	return &ast.Expr{Kind: ast.OtherExpr, Name: description}
}

func truth(value bool, at ast.Span) *ast.Expr {
	return &ast.Expr{Kind: ast.Literal, Name: strconv.FormatBool(value), Span: at}
}

// weakest gives the informal descriptions in a condition the reading that says least. positive is false under a
// negation. Where neither truth value says less, as in a comparison, the condition around it says nothing.
func weakest(e *ast.Expr, positive bool) *ast.Expr {
	switch op := e.Name; {
	case !ast.AnyExpr(e, isDescription):
	case e.Kind == ast.Paren:
		e.X = weakest(e.X, positive)
	case e.Kind == ast.Unary && op == "!":
		e.X = weakest(e.X, !positive)
	case e.Kind == ast.Binary && (op == "&&" || op == "||" || op == "&" || op == "|" || op == "==>" || op == "<=="):
		e.Args[0] = weakest(e.Args[0], positive != (op == "==>"))
		e.Args[1] = weakest(e.Args[1], positive != (op == "<=="))
	case e.Kind == ast.Quantifier && (op == `\forall` || op == `\exists`):
		if e.Args[0] = weakest(e.Args[0], positive); e.X != nil {
			e.X = weakest(e.X, positive != (op == `\forall`))
		}
	default:
		informal := builtinOf(Informal, e.Span, truth(positive, e.Span))
		informal.X = e
		return informal
	}
	return e
}
