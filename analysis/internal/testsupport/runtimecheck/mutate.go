package runtimecheck

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"loopscope/analysis/internal/ast"
)

// Mutation is a change to a method's code. It leaves the annotations alone.
type Mutation struct {
	Span ast.Span
	Text string
}

// Apply is the file's text with the change.
func (m Mutation) Apply(file *ast.File) string {
	return file.Text[:m.Span.Start] + m.Text + file.Text[m.Span.End:]
}

var otherOperators = map[string]string{
	"<": "<= > !=", "<=": "< ==", ">": ">= <", ">=": "> ==", "==": "!=", "!=": "==", "&&": "||", "||": "&&",
	"+": "-", "-": "+", "*": "+", "/": "%", "%": "/", "+=": "-= =", "-=": "+= =", "++": "--", "--": "++",
}

// Mutations lists changes to a method's operators, constants and statements.
func Mutations(file *ast.File, method *ast.Method) (all []Mutation) {
	body, _ := method.Body()
	add := func(span ast.Span, text string) { all = append(all, Mutation{span, text}) }
	ast.Visitor{
		Stmt: func(s *ast.Stmt) bool {
			if text := file.Source(s.Span); s.Kind == ast.Evaluate && strings.HasSuffix(text, ";") {
				add(s.Span, "{}")
				add(s.Span, "{ "+text+" "+text+" }")
			} else if s.Kind == ast.If {
				add(s.X.Span, "(!("+file.Source(s.X.Span)+"))")
			}
			return true
		},
		Expr: func(e *ast.Expr) bool {
			if slices.ContainsFunc(file.Annotations, func(c ast.Comment) bool { return ast.Within(e.Span, c.Span) }) {
				return false
			}
			if n, err := strconv.Atoi(e.Name); err == nil && e.Kind == ast.Literal {
				add(e.Span, fmt.Sprintf("(%d)", n+1))
				add(e.Span, fmt.Sprintf("(%d)", n-1))
			}
			for other := range strings.FieldsSeq(otherOperators[e.Name]) {
				span := operatorSpan(e)
				add(span, strings.Replace(file.Source(span), e.Name, other, 1))
			}
			return true
		},
	}.WalkStmt(body)
	return all
}

// operatorSpan is the operator with the blanks around it.
func operatorSpan(e *ast.Expr) ast.Span {
	switch e.Kind {
	case ast.Unary:
		return ast.Span{Start: e.Span.Start, End: e.X.Span.Start}
	case ast.Postfix:
		return ast.Span{Start: e.X.Span.End, End: e.Span.End}
	}
	return ast.Span{Start: e.Args[0].Span.End, End: e.Args[1].Span.Start}
}
