package peel

import (
	"go/constant"
	"go/token"
	"math"
	"slices"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/resolve"
)

// longestDefinition ends the search through constants that are defined by each other.
const longestDefinition = 16

var unknown = constant.MakeUnknown()

var operators = map[string]token.Token{
	"+": token.ADD, "-": token.SUB, "*": token.MUL, "&&": token.LAND, "||": token.LOR,
	"==": token.EQL, "!=": token.NEQ, "<": token.LSS, "<=": token.LEQ, ">": token.GTR, ">=": token.GEQ,
}

// constant is nil if e is no constant expression (JLS 15.29), and unknown if it may be one or its value is not worked out.
// The scope is that of a field's initialiser, or nil inside the member.
func (s *site) constant(e *ast.Expr, scope *resolve.Scope, depth int) constant.Value {
	switch e.Kind {
	case ast.Literal:
		return literal(e.Name)
	case ast.Name, ast.Field:
		return s.namedConstant(e, scope, depth)
	case ast.Paren, ast.Unary, ast.Binary, ast.Conditional, ast.Cast:
	default:
		return nil
	}
	var operands []constant.Value
	for _, operand := range append([]*ast.Expr{e.X}, e.Args...) {
		if operand != nil {
			operands = append(operands, s.constant(operand, scope, depth))
		}
	}
	if slices.Contains(operands, nil) || e.Target() != nil || e.Kind == ast.Cast && !isConstantType(e.Type) {
		return nil
	}
	return withinInt(apply(e, operands))
}

func literal(text string) constant.Value {
	switch text {
	case "null":
		return nil
	case "true", "false":
		return constant.MakeBool(text == "true")
	}
	return withinInt(constant.MakeFromLiteral(text, token.INT, 0))
}

// withinInt gives up on a number that Java's arithmetic might wrap.
func withinInt(v constant.Value) constant.Value {
	if v.Kind() != constant.Int {
		return v
	}
	if n, exact := constant.Int64Val(v); !exact || n < math.MinInt32 || n > math.MaxInt32 {
		return unknown
	}
	return v
}

func apply(e *ast.Expr, operands []constant.Value) constant.Value {
	first, last := operands[0], operands[len(operands)-1]
	switch op, known := operators[e.Name]; {
	case e.Kind == ast.Paren:
		return first
	case e.Kind == ast.Unary && e.Name == "!" && first.Kind() == constant.Bool:
		return constant.UnaryOp(token.NOT, first, 0)
	case !known || first.Kind() != last.Kind() || first.Kind() == constant.Unknown:
	case e.Kind == ast.Unary && first.Kind() == constant.Int:
		return constant.UnaryOp(op, first, 0)
	case op == token.EQL, op == token.NEQ, op.Precedence() == token.EQL.Precedence() && first.Kind() == constant.Int:
		return constant.MakeBool(constant.Compare(first, op, last))
	case (op == token.LAND || op == token.LOR) == (first.Kind() == constant.Bool):
		return constant.BinaryOp(first, op, last)
	}
	return unknown
}

func isConstantType(t *ast.Type) bool {
	names := []string{"boolean", "byte", "short", "char", "int", "long", "float", "double", "String", "java.lang.String", "var"}
	return t != nil && t.Dims == 0 && slices.Contains(names, t.Name)
}

func (s *site) namedConstant(e *ast.Expr, scope *resolve.Scope, depth int) constant.Value {
	var field *resolve.Field
	switch {
	case dotted(e) == "", e.Kind == ast.Field && scope == nil && s.isVariable(e):
		return nil
	case e.Kind == ast.Field:
		from := s.scope
		if scope != nil {
			from = *scope
		}
		if class := from.FindClass(dotted(e.X)); class != nil {
			field = class.Field(e.Name, false)
		}
	case scope != nil:
		field = s.outerField(*scope, e.Name)
	default:
		var local *declaration
		if local, field = s.variable(e); local != nil {
			return s.initialValue(local.Variable, local.Modifiers.Has("final"), nil, depth)
		}
	}
	if field == nil || field.Class.IsLibrary() && field.Decl.Init == nil && field.Modifiers.Has("final") {
		return unknown
	}
	return s.initialValue(field.Decl, field.Modifiers.Has("final"), &field.Scope, depth)
}

func (s *site) initialValue(v *ast.Variable, final bool, scope *resolve.Scope, depth int) constant.Value {
	if !final || v.Init == nil || !isConstantType(v.Type) {
		return nil
	}
	if depth > longestDefinition {
		return unknown
	}
	value := s.constant(v.Init, scope, depth+1)
	if value != nil && (v.Type.Name == "float" || v.Type.Name == "double") {
		return unknown
	}
	return value
}
