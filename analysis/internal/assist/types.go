package assist

import (
	"slices"
	"strings"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/resolve"
)

// Types are worked out only as far as members and overloads need them. Nil is a type that is not known.

func (b *binder) literalType(text string) *resolve.Type {
	lower, kind := strings.ToLower(text), resolve.Int
	hex := strings.HasPrefix(lower, "0x")
	switch {
	case strings.HasPrefix(text, `"`):
		return b.world.Lang("String")
	case strings.HasPrefix(text, "'"):
		kind = resolve.Char
	case text == "true" || text == "false":
		kind = resolve.Boolean
	case text == "null":
		kind = resolve.Null
	case strings.HasSuffix(lower, "l"):
		kind = resolve.Long
	case hex && !strings.Contains(lower, "p"):
	case strings.HasSuffix(lower, "f"):
		kind = resolve.Float
	case strings.ContainsAny(lower, ".edp"):
		kind = resolve.Double
	}
	return resolve.Primitive(kind)
}

func selfType(e *ast.Expr, sc scope) *resolve.Type {
	self := sc.types.Class.This()
	if e.Type != nil {
		self = sc.types.Type(e.Type)
	} else if sc.inLocalClass {
		return nil
	}
	switch {
	case e.Kind == ast.This || self.Class == nil || e.Type != nil && self.Class.IsInterface():
		return self
	case len(self.Class.Supers()) == 0:
		return nil
	}
	return self.Class.Supers()[0]
}

func promoted(types ...*resolve.Type) *resolve.Type {
	kind := resolve.Int
	for _, t := range types {
		if t == nil || !t.Unboxed().IsNumeric() {
			return nil
		}
		kind = max(kind, t.Unboxed().Kind)
	}
	return resolve.Primitive(kind)
}

func binaryType(operator string, left, right *resolve.Type) *resolve.Type {
	switch operator {
	case "<<", ">>", ">>>":
		return promoted(left)
	case "+", "-", "*", "/", "%", "&", "|", "^":
		for _, t := range []*resolve.Type{left, right} {
			if t != nil && (t.Is("java.lang.String") || t.Kind == resolve.Boolean && operator != "+") {
				return t
			}
		}
		return promoted(left, right)
	}
	return resolve.Primitive(resolve.Boolean)
}

func commonType(a, b *resolve.Type) *resolve.Type {
	switch {
	case a == nil || b == nil:
		return nil
	case a == b || resolve.IsSubtype(b, a):
		return a
	case resolve.IsSubtype(a, b):
		return b
	}
	return promoted(a, b)
}

func elementOf(t *resolve.Type) *resolve.Type {
	if t == nil || t.Kind != resolve.Array && t.Kind != resolve.Table {
		return nil
	}
	return t.Elem
}

func compoundType(e *ast.Expr, operand *resolve.Type, args []*resolve.Type, sc scope) *resolve.Type {
	switch e.Kind {
	case ast.Paren, ast.Postfix, ast.Let:
		return operand
	case ast.Unary:
		if slices.Contains([]string{"+", "-", "~"}, e.Name) {
			return promoted(operand)
		}
		return operand
	case ast.Index, ast.Slice:
		return elementOf(operand)
	case ast.Assignment:
		return args[0]
	case ast.Cast, ast.New, ast.NewArray:
		if e.Class == nil {
			return sc.typeOf(e.Type)
		}
	case ast.Builtin, ast.Quantifier:
		return builtinType(e.Name, args, sc)
	}
	return nil
}

func builtinType(name string, args []*resolve.Type, sc scope) *resolve.Type {
	switch name {
	case `\result`:
		return sc.result
	case `\exception`:
		return sc.types.Type(&ast.Type{Name: "java.lang.Throwable"})
	case `\count`, `\index`, `\num_of`:
		return resolve.Primitive(resolve.Int)
	case `\forall`, `\exists`, `\fresh`, `\nonnullelements`, `\invariant_for`, `\not_modified`:
		return resolve.Primitive(resolve.Boolean)
	case `\old`, `\pre`, `\sum`, `\product`, `\max`, `\min`, `\java_math`, `\safe_math`, `\bigint_math`:
		if len(args) > 0 {
			return args[0]
		}
	}
	return nil
}

// spelt is a type with its arguments.
func spelt(t *resolve.Type) string {
	switch {
	case t == nil:
		return "var"
	case t.Kind == resolve.Array:
		return spelt(t.Elem) + "[]"
	case t.Kind == resolve.Table:
		return t.Name + "<" + spelt(t.Elem) + ">"
	case len(t.Args) == 0:
		return t.String()
	}
	var args []string
	for _, arg := range t.Args {
		args = append(args, spelt(arg))
	}
	return t.String() + "<" + strings.Join(args, ", ") + ">"
}
