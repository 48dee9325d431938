package typecheck

import (
	"slices"
	"strings"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/jml"
	"loopscope/analysis/internal/types"
)

// Operation is an operation on mathematical values, however it is written. Each operand has its conversion.
type Operation struct {
	Name         string // as in jml.Operation
	Operands     []*ast.Expr
	Params       string // a letter for each operand
	GivesElement bool   // its result is one, cast to the type of the expression
}

// Contents lists the operands of which the operation reads the contents: arrays and strings.
func (op *Operation) Contents() (found []*ast.Expr) {
	for n := 0; op != nil && n < len(op.Operands); n++ {
		if op.Params[n] == 'a' {
			found = append(found, op.Operands[n])
		}
	}
	return found
}

var (
	anyType     = types.Primitive(types.Any)
	collections = map[byte]string{'q': types.Seq, 's': types.Set, 'm': types.Map}
)

// ofCollection checks a member, an element or a part of a mathematical collection. It is nil for any other expression.
func (c *checker) ofCollection(e *ast.Expr, r *Expr) *types.Type {
	spelling := map[ast.ExprKind]string{
		ast.Field: "." + e.Name, ast.Call: "." + e.Name, ast.Index: "[]", ast.Slice: "[..]",
	}[e.Kind]
	if !c.annotation || e.X == nil || spelling == "" {
		return nil
	}
	owner := c.qualifier(e.X).Type
	if owner.Kind != types.Value {
		return nil
	}
	operands := append([]*ast.Expr{e.X}, e.Args...)
	if !slices.Contains(operands, nil) && (e.Kind != ast.Field || e.Name == "length") {
		if t := c.operation(spelling, operands, e, r); t != nil {
			return t
		}
	}
	return c.giveUp(e, c.unmodelled(e.Span, "`%s` of a %s", spelling, owner))
}

// word checks a backslash word that is an operation. It is nil for any other.
func (c *checker) word(e *ast.Expr, r *Expr) *types.Type {
	if len(jml.Operations(e.Name)) == 0 {
		return nil
	}
	if t := c.inFormula().operation(e.Name, e.Args, e, r); t != nil {
		return t
	}
	if strings.HasPrefix(e.Name, `\dl_`) { // a .key file may give the name another meaning
		return c.giveUp(e, c.unmodelled(e.Span, "`%s` with these arguments", e.Name))
	}
	return c.giveUp(e, c.wrong(e.Span, "`%s` does not take these arguments", e.Name))
}

// operation chooses among those with a spelling. It is nil if none takes the operands.
func (c *checker) operation(spelling string, operands []*ast.Expr, e *ast.Expr, r *Expr) *types.Type {
	var given []*types.Type
	for _, operand := range operands {
		x := c.value(operand)
		if given = append(given, x.Type); x.Type.IsHidden() {
			return c.giveUp(e, c.causeOf(x.Type, operand))
		}
	}
	candidates := jml.Operations(spelling)
	if e.Kind == ast.Call && len(given) == 2 && isHeldBy(given[0], given[1]) { // so s.append(x) means the element
		candidates = slices.Clone(candidates)
		slices.Reverse(candidates)
	}
	for _, op := range candidates {
		params := op.Params
		if repeated, isOpen := strings.CutSuffix(params, "+"); isOpen {
			params = strings.Repeat(repeated, len(operands))
		}
		if !takes(op, params, given) {
			continue
		}
		subject := c.subjectOf(op, params, given, e)
		for n, operand := range operands {
			if to := typeFor(params[n], subject); to != nil && (n > 0 || given[0].Kind != types.Value) {
				c.convert(operand, c.exprs[operand], to)
			}
		}
		r.Operation = &Operation{op.Name, operands, params, op.Result == 'e' || op.Result == 'v'}
		return typeFor(op.Result, subject)
	}
	return nil
}

// isHeldBy reports whether a value that could be a collection like another is rather one of its elements.
func isHeldBy(collection, t *types.Type) bool {
	return t.Kind == types.Any || len(t.Args) > 0 && types.Identical(collection.Held(0), t) ||
		t.Kind == types.Value && len(t.Args) == 0 && collection.Held(0).IsValue(t.Name)
}

func takes(op jml.Operation, params string, given []*types.Type) bool {
	return slices.EqualFunc([]byte(params), given, func(param byte, t *types.Type) bool {
		switch param {
		case 'i':
			return t.Unboxed().IsIntegral() || t.Kind == types.Any
		case 'a':
			if op.Name == "seq.string" {
				return isString(t)
			}
			return t.Upper().Kind == types.Array
		case 'e', 'v':
			return isElement(t)
		}
		return t.IsValue(collections[param]) || t.Kind == types.Any
	})
}

// isElement reports whether a collection can hold the values of a type.
func isElement(t *types.Type) bool {
	return t.Kind == types.Boolean || t.IsNumeric() || t.IsReference() || t.Kind == types.Value || t.Kind == types.Any
}

// subjectOf is the collection that an operation works on, or makes.
func (c *checker) subjectOf(op jml.Operation, params string, given []*types.Type, e *ast.Expr) *types.Type {
	if params != "" && collections[params[0]] != "" {
		if given[0].Kind == types.Value {
			return given[0]
		}
		return types.ValueOf(collections[params[0]])
	}
	args := c.typesOf(e.TypeArgs)
	isAlike := len(given) > 0 && !slices.ContainsFunc(given, func(t *types.Type) bool {
		return !types.Identical(t.Unboxed(), given[0].Unboxed())
	})
	if len(args) == 0 && strings.HasSuffix(e.Name, ".of") && isAlike && given[0].Kind != types.Null {
		args = given[:1]
	}
	return types.ValueOf(collections[op.Result], args...)
}

// typeFor is the type of a letter, or nil if a value is taken as it is.
func typeFor(letter byte, subject *types.Type) *types.Type {
	switch name := collections[letter]; {
	case letter == '*', name != "" && name == subject.Name:
		return subject
	case name == types.Set && subject.IsValue(types.Map):
		return types.ValueOf(name, subject.Args[:min(1, len(subject.Args))]...)
	case name != "":
		return types.ValueOf(name)
	}
	return map[byte]*types.Type{'i': bigintType, 'b': booleanType, 'e': subject.Held(0), 'v': subject.Held(1)}[letter]
}

// operateOnValues applies an operator of which an operand is a collection or an element. It is nil if there is none.
func (c *checker) operateOnValues(op string, a, b *Expr, e *ast.Expr, r *Expr) *types.Type {
	hasElement := a.Type.Kind == types.Any || b.Type.Kind == types.Any
	switch hasCollection := a.Type.Kind == types.Value || b.Type.Kind == types.Value; {
	case !isElement(a.Type) || !isElement(b.Type) || a.Type.IsHidden() || b.Type.IsHidden():
		return nil
	case hasCollection && e.Kind == ast.Assignment:
		return c.hiddenBy(c.unmodelled(e.Span, "`%s` on a collection", e.Name))
	case hasElement && operatorKinds[op] == equality:
		a.Converted, b.Converted = anyType, anyType
		return booleanType
	case hasCollection && e.Kind == ast.Binary:
		return c.operation(op, e.Args, e, r)
	case hasElement && e.Kind == ast.Binary && operatorKinds[op] != subtyping:
		isInteger := func(t *types.Type) bool { return t.Kind == types.Any || t.Unboxed().IsIntegral() }
		if isInteger(a.Type) && isInteger(b.Type) && operatorKinds[op] != shift {
			return c.operateOn(op, a, b, bigintType, r)
		}
	}
	return nil
}

// convertsValue is converts where a type is a collection's or an element's. An element is cast where it must be.
func convertsValue(from, to *types.Type) bool {
	if from.Kind == types.Any || to.Kind == types.Any {
		return isElement(from) && isElement(to)
	}
	return from.Kind == types.Value && to.IsValue(from.Name)
}

func isMathematical(t *types.Type) bool { return t.Kind == types.Value || t.Kind == types.Any }

// commonValue is the type of a conditional of which a result is a collection or an element, or else nil.
func commonValue(parts []*operand) *types.Type {
	first := parts[0].Type
	switch {
	case !slices.ContainsFunc(parts, func(part *operand) bool { return isMathematical(part.Type) }):
		return nil
	case first.Kind == types.Value &&
		!slices.ContainsFunc(parts, func(part *operand) bool { return !part.Type.IsValue(first.Name) }):
		return types.ValueOf(first.Name)
	}
	return anyType
}

// visitedType is the type of \values, or nil outside an enhanced for.
func (c *checker) visitedType() *types.Type {
	if c.inLoop && c.inEnhanced {
		return types.ValueOf(types.Seq)
	}
	return nil
}
