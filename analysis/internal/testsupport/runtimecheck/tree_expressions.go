package runtimecheck

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/jml"
)

func expression(e *ast.Expr) string {
	if e = e.Unparenthesized(); e == nil {
		return node("none")
	}
	head, children := form(e)
	return nodeAt(head, e.Span, children...)
}

// form gives what it does not know a head that the interpreter refuses.
func form(e *ast.Expr) (head string, children []string) {
	x, args := expression(e.X), all(e.Args, expression)
	switch e.Kind {
	case ast.Literal:
		return literal(e.Name)
	case ast.Name:
		return "name", []string{word(e.Name)}
	case ast.This:
		return "this", []string{erasure(e.Type)}
	case ast.Super:
		return "super", nil
	case ast.Field:
		return "field", []string{x, word(e.Name)}
	case ast.AllFields:
		return "fields", []string{x}
	case ast.Index:
		return "index", append([]string{x}, args...)
	case ast.Slice:
		return "slice", append([]string{x}, args...)
	case ast.Call:
		return "call", []string{x, word(e.Name), node("arguments", args...)}
	case ast.Unary, ast.Postfix:
		return "unary" + e.Name, []string{x}
	case ast.Binary:
		return e.Name, args
	case ast.Assignment:
		return "assign", append(args, word(strings.TrimSuffix(e.Name, "=")))
	case ast.Conditional:
		return "?", append([]string{x}, args...)
	case ast.Cast:
		return cmp.Or(e.Name, "cast"), []string{x, erasure(e.Type)}
	case ast.InstanceOf:
		return "instanceof", []string{x, erasure(e.Type)}
	case ast.NewArray:
		return "array", []string{x, erasure(e.Type), node("sizes", args...)}
	case ast.ArrayInit:
		return "elements", args
	case ast.Quantifier:
		return "quantifier", append([]string{word(e.Name), each("variables", e.Vars, variable), x}, args...)
	case ast.Let:
		return "let", []string{each("variables", e.Vars, variable), x}
	case ast.Builtin:
		if e.Name == jml.Informal {
			return form(e.Args[0])
		}
		return e.Name, append(args, erasure(e.Type))
	}
	return fmt.Sprint("expression", e.Kind), nil
}

// literal leaves escapes and floats to the JVM.
func literal(text string) (head string, children []string) {
	switch {
	case text == "true" || text == "false" || text == "null":
		return text, nil
	case strings.HasPrefix(text, "'"):
		return "character", []string{word(text[1 : len(text)-1])}
	case strings.HasPrefix(text, `"`):
		return "string", []string{word(text[1 : len(text)-1])}
	}
	text = strings.ReplaceAll(text, "_", "")
	digits := strings.TrimRight(text, "lL")
	n, err := strconv.ParseUint(digits, 0, 64)
	isBitPattern := strings.HasPrefix(digits, "0")
	switch {
	case err != nil:
		return "real", []string{word(text)}
	case digits != text && isBitPattern:
		return "long", []string{word(int64(n))}
	case digits != text:
		return "long", []string{word(n)}
	case isBitPattern:
		return "integer", []string{word(int32(n))}
	}
	return "integer", []string{word(n)}
}
