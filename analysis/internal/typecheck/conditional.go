package typecheck

import (
	"slices"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/types"
)

// conditional is done at once if it is boolean or numeric (JLS 15.25).
func (c *checker) conditional(x *operand) {
	e := x.expr
	test := c.condition(e.X)
	for i, arm := range e.Args {
		x.parts = append(x.parts, c.withIn(arm.Span, test.binds(i == 0)).operand(arm))
	}
	if !slices.ContainsFunc(x.leaves(), func(leaf *operand) bool { return !leaf.isPrimitiveOrBox() }) {
		x.finish(nil)
	}
}

func (x *operand) isPrimitiveOrBox() bool {
	return x.done && (x.Type.Kind == types.Null || x.Type.Kind != types.Variable && !x.Type.Unboxed().IsReference())
}

// finishChoice converts each result of a conditional or a switch to the target, or else to their common type.
func (x *operand) finishChoice(target *types.Type) {
	c, of := x.at, target
	if target == nil || target.IsHidden() {
		for _, part := range x.parts {
			part.finish(target)
		}
		of = c.commonType(x)
	}
	for _, part := range x.parts {
		part.assign(of)
	}
	if x.expr.Kind == ast.Conditional {
		x.Constant = c.chosenConstant(x, of)
	}
	x.is(of.Capture())
}

func (c *checker) chosenConstant(x *operand, of *types.Type) Constant {
	holds, known := c.exprs[x.expr.X].Constant.(bool)
	first, second := x.parts[0], x.parts[1]
	switch {
	case !known || first.Constant == nil || second.Constant == nil || !canBeConstant(of):
		return nil
	case holds:
		return widened(first.Constant, of)
	}
	return widened(second.Constant, of)
}

func (c *checker) commonType(x *operand) *types.Type {
	if len(x.parts) == 0 {
		return c.hiddenBy(c.unmodelled(x.expr.Span, "a switch expression without a result"))
	}
	if hidden := hiddenIn(x.parts...); hidden != nil {
		return hidden
	}
	all := func(test func(*operand) bool) bool {
		return !slices.ContainsFunc(x.parts, func(part *operand) bool { return !test(part) })
	}
	first := x.parts[0].Type
	switch {
	case all(func(part *operand) bool { return types.Identical(part.Type, first) || sameTable(part.Type, first) }):
		return first
	case commonValue(x.parts) != nil:
		return commonValue(x.parts)
	case all(func(part *operand) bool { return part.Type.Unboxed().Kind == types.Boolean }):
		return booleanType
	case all(func(part *operand) bool { return part.Type.Unboxed().IsNumeric() }):
		return commonNumber(x.parts)
	}
	var boxed []*types.Type
	for _, part := range x.parts {
		if boxed = append(boxed, c.World.Boxed(part.Type)); !boxed[len(boxed)-1].IsReference() {
			return c.World.Lang("Object") // to which it fails to convert
		}
	}
	return c.World.Lub(boxed...)
}

// commonNumber is the narrowest type that all results widen to, or that all the others fit as constant ints.
func commonNumber(parts []*operand) *types.Type {
	var plain []*types.Type
	for _, part := range parts {
		plain = append(plain, part.Type.Unboxed())
	}
	for _, kind := range []types.Kind{types.Byte, types.Char, types.Short} {
		narrow := types.Primitive(kind)
		wider := func(t *types.Type) bool { return !types.Widens(t, narrow) }
		other := func(part *operand) bool {
			return part.Type.Unboxed() != narrow && (part.Type.Kind != types.Int || !fits(part.Constant, narrow))
		}
		holdsAll := !slices.ContainsFunc(plain, wider) || !slices.ContainsFunc(parts, other)
		if holdsAll && slices.Contains(plain, narrow) {
			return narrow
		}
	}
	return promoted(plain...)
}
