package assist

import (
	"slices"
	"strings"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/resolve"
)

func (b *binder) expressions(list []*ast.Expr, sc scope) (types []*resolve.Type) {
	for _, e := range list {
		types = append(types, b.expression(e, sc))
	}
	return types
}

// expression gives the type, or nil if that is not known.
func (b *binder) expression(e *ast.Expr, sc scope) *resolve.Type {
	if e == nil {
		return nil
	}
	b.typeNames(sc, e.Type)
	switch e.Kind {
	case ast.Literal:
		return b.literalType(e.Name)
	case ast.Name, ast.Field:
		t, _ := b.qualifier(e, sc)
		return t
	case ast.This, ast.Super:
		return selfType(e, sc)
	case ast.Call:
		return b.call(e, sc)
	case ast.Binary:
		left := b.expression(e.Args[0], sc)
		if slices.Contains([]string{"&&", "||", "==>"}, e.Name) {
			sc = b.withPatterns(e.Args[0], e.Name != "||", sc)
		}
		return binaryType(e.Name, left, b.expression(e.Args[1], sc))
	case ast.Conditional:
		b.expression(e.X, sc)
		return commonType(b.expression(e.Args[0], b.withPatterns(e.X, true, sc)), b.expression(e.Args[1], b.withPatterns(e.X, false, sc)))
	case ast.InstanceOf:
		b.expression(e.X, sc)
		b.declare(e.Vars, Variable, sc)
		return resolve.Primitive(resolve.Boolean)
	}
	inner := b.declare(e.Vars, Variable, sc)
	operand, args := b.expression(e.X, inner), b.expressions(e.Args, inner)
	if e.Body != nil || e.Class != nil {
		b.statement(e.Body, inner)
		b.localClass(e.Class, inner)
		b.cursor.pass(e.Span.End, sc)
	}
	return compoundType(e, operand, args, sc)
}

// qualifier binds what may stand before a dot, where a name may also be a class.
func (b *binder) qualifier(e *ast.Expr, sc scope) (t *resolve.Type, isClass bool) {
	var class *resolve.Class
	switch e.Kind {
	case ast.Name:
		s, doubtful := sc.variable(e.Name, b.isJML(e.Span))
		if s == nil {
			class = sc.types.FindClass(e.Name)
		}
		if class == nil {
			b.note(occurrence{span: e.NameSpan, name: e.Name, role: Variable, symbol: s, doubtful: doubtful, scope: sc})
			if s == nil {
				return nil, false
			}
			return s.typ, false
		}
	case ast.Field:
		if e.X == nil {
			return nil, false
		}
		owner, ownerIsClass := b.qualifier(e.X, sc)
		if name := dottedName(e); name != "" && (owner == nil || ownerIsClass && owner.Class.Field(e.Name, true) == nil) {
			class = sc.types.FindClass(name)
		}
		if class == nil {
			return b.field(e, owner, sc), false
		}
	default:
		return b.expression(e, sc), false
	}
	b.note(occurrence{span: e.NameSpan, name: e.Name, role: Type, symbol: classSymbol(class), qualified: e.Kind == ast.Field, scope: sc})
	return class.Raw(), true
}

// dottedName is "" unless the expression is only names and dots.
func dottedName(e *ast.Expr) string {
	var names []string
	for ; e != nil && e.Kind == ast.Field; e = e.X {
		names = append(names, e.Name)
	}
	if e == nil || e.Kind != ast.Name {
		return ""
	}
	names = append(names, e.Name)
	slices.Reverse(names)
	return strings.Join(names, ".")
}

func (b *binder) field(e *ast.Expr, owner *resolve.Type, sc scope) (t *resolve.Type) {
	o := occurrence{span: e.NameSpan, name: e.Name, role: Variable, qualified: true, scope: sc}
	switch class := classOf(owner); {
	case owner != nil && owner.Kind == resolve.Array:
		t = resolve.Primitive(resolve.Int)
	case class == nil:
		o.doubtful = true
	case class.Field(e.Name, b.isJML(e.Span)) != nil:
		o.symbol = fieldSymbol(class.Field(e.Name, b.isJML(e.Span)))
		t = owner.BindingsFor(o.symbol.owner).Apply(o.symbol.typ)
	default:
		o.doubtful = true
	}
	b.note(o)
	return t
}

func (b *binder) call(e *ast.Expr, sc scope) (result *resolve.Type) {
	args := b.expressions(e.Args, sc)
	if e.Name == "this" || e.Name == "super" {
		return nil
	}
	o := occurrence{span: e.NameSpan, name: e.Name, role: Method, qualified: e.X != nil, scope: sc}
	var receiver *resolve.Type
	var overloads []*resolve.Method
	if e.X == nil {
		overloads, o.doubtful = sc.methods(e.Name, b.isJML(e.Span))
	} else if receiver, _ = b.qualifier(e.X, sc); classOf(receiver) != nil {
		overloads = classOf(receiver).Visible(e.Name, b.isJML(e.Span))
	} else {
		o.doubtful = true
	}
	if len(overloads) > 0 {
		m, sure := b.choose(overloads, receiver, args)
		o.symbol, o.doubtful = methodSymbol(m), o.doubtful || !sure
		if slices.Contains(args, nil) || len(args) != len(m.Params) {
			args = nil
		}
		result = b.world.Instantiate(resolve.Choice{Method: m}, resolve.Call{Receiver: receiver, Args: args}).Result
	}
	b.note(o)
	return result
}

// choose falls back on the first overload that takes so many arguments.
func (b *binder) choose(overloads []*resolve.Method, receiver *resolve.Type, args []*resolve.Type) (_ *resolve.Method, sure bool) {
	fitting := slices.DeleteFunc(slices.Clone(overloads), func(m *resolve.Method) bool { return len(m.Params) != len(args) && !m.IsVariadic() })
	if len(fitting) == 0 {
		return overloads[0], len(overloads) == 1
	}
	if len(fitting) > 1 && !slices.Contains(args, nil) {
		if choice, ok := b.world.Choose(fitting, resolve.Call{Receiver: receiver, Args: args}); ok {
			return choice.Method, true
		}
	}
	return fitting[0], len(fitting) == 1
}
