package typecheck

import (
	"math"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/types"
)

var locsetType = types.Primitive(types.LocSet)

// setOperators gives the type of each operator on two sets of locations.
var setOperators = map[string]*types.Type{
	"+": locsetType, "|": locsetType, "-": locsetType, "&": locsetType, "*": locsetType,
	"==": booleanType, "!=": booleanType, "<=": booleanType, ">=": booleanType, "<": booleanType, ">": booleanType,
}

// setWord is the form of a word about sets of locations.
type setWord struct {
	result      *types.Type
	least, most int
	// operands has a letter for each, and its last goes for the rest: a set or locations, a field, an object, an
	// array or an integer.
	operands string
}

var setWords = map[string]setWord{
	`\empty`:           {result: locsetType},
	`\nothing`:         {result: locsetType},
	`\everything`:      {result: locsetType},
	`\locset`:          {locsetType, 0, math.MaxInt, "s"},
	`\storeref`:        {locsetType, 0, math.MaxInt, "s"},
	`\singleton`:       {locsetType, 1, 1, "s"},
	`\set_union`:       {locsetType, 1, math.MaxInt, "s"},
	`\intersect`:       {locsetType, 1, math.MaxInt, "s"},
	`\set_minus`:       {locsetType, 2, 2, "s"},
	`\all_fields`:      {locsetType, 1, 1, "o"},
	`\all_objects`:     {locsetType, 1, 1, "f"},
	`\array_range`:     {locsetType, 3, 3, "ai"},
	`\subset`:          {booleanType, 2, 2, "s"},
	`\disjoint`:        {booleanType, 2, math.MaxInt, "s"},
	`\new_elems_fresh`: {booleanType, 1, 1, "s"},
}

func (c *checker) setWord(word setWord, e *ast.Expr, r *Expr) *types.Type {
	if len(e.Args) < word.least || len(e.Args) > word.most {
		return c.giveUp(e, c.wrong(e.Span, "`%s` cannot take %d arguments", e.Name, len(e.Args)))
	}
	for i, arg := range e.Args {
		needs := func(what string, isOne bool) {
			if !isOne && !c.exprs[arg].Type.IsHidden() {
				r.blame(c.wrong(arg.Span, "`%s` needs %s, but `%s` is none", e.Name, what, c.text(arg.Span)))
			}
		}
		switch word.operands[min(i, len(word.operands)-1)] {
		case 's':
			c.locationSet(arg)
		case 'o':
			needs("an object", c.value(arg).Type.IsReference())
		case 'a':
			needs("an array", c.value(arg).Type.Upper().Kind == types.Array)
		case 'f':
			f := c.value(arg).Field
			needs("a field of an object", f != nil && !f.IsStatic() && !f.Modifiers.Has("model"))
		default:
			c.assigned(arg, bigintType)
		}
	}
	return word.result
}

// isComputed reports whether an item among locations is an expression for a set, and not the name of any.
func isComputed(e *ast.Expr) bool {
	switch e.Unparenthesized().Kind {
	case ast.Builtin, ast.Call, ast.Quantifier, ast.Conditional, ast.Binary, ast.Let, ast.Cast:
		return true
	}
	return false
}

// locationSet checks an operand that is a set, or locations that stand for their set.
func (c *checker) locationSet(e *ast.Expr) {
	if isComputed(e) {
		c.assigned(e, locsetType)
		return
	}
	c.location(e)
	inner := e.Unparenthesized()
	if r := c.exprs[inner]; (r.Local != nil || inner.Kind == ast.This) && r.Type.Kind != types.LocSet {
		r.blame(c.wrong(e.Span, "`%s` is not a location on the heap, nor a set of them", c.text(e.Span)))
	}
}

// computedFrame checks an item of a frame that is an expression.
func (c *checker) computedFrame(e *ast.Expr) {
	if r := c.value(e); !r.Type.IsHidden() && r.Type.Kind != types.LocSet {
		r.blame(c.wrong(e.Span, "`%s` is not a location", c.text(e.Span)))
	}
}

// locationsAsValue checks o.*, a[*] or a[i .. j] where a value is needed.
func (c *checker) locationsAsValue(e *ast.Expr, r *Expr) *types.Type {
	if of := c.locationType(e, r); of.IsHidden() {
		return of
	}
	return locsetType
}

func (c *checker) infiniteUnion(e *ast.Expr) *types.Type {
	if e.X != nil {
		c = c.withIn(e.Args[0].Span, c.condition(e.X).whenTrue)
	}
	c.locationSet(e.Args[0])
	return locsetType
}
