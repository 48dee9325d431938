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
	// operands has a letter for each, and its last goes for the rest: a set or locations, a field, a field that
	// links objects, an object, an array or an integer.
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
	`\reach`:           {booleanType, 3, 4, "looi"},
	`\reachLocs`:       {locsetType, 2, 3, "loi"},
	`\new_elems_fresh`: {booleanType, 1, 1, "s"},
}

func (c *checker) setWord(word setWord, e *ast.Expr, r *Expr) *types.Type {
	if e.Name == `\reach` && len(e.Args) == 1 {
		return c.giveUp(e, c.unmodelled(e.Span, "`\\reach` as a set of objects"))
	}
	if c.definesSet() && (e.Name == `\everything` || e.Name == `\all_objects`) {
		return c.giveUp(e, c.unmodelled(e.Span, "`%s` in the definition of a set", e.Name))
	}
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
			needs("a field of an object", isOfObjects(c.value(arg).Field))
		case 'l':
			r.blame(c.link(arg))
		default:
			c.assigned(arg, bigintType)
		}
	}
	return word.result
}

func isOfObjects(f *types.Field) bool { return f != nil && !f.IsStatic() && !f.Modifiers.Has("model") }

// link checks the field that \reach follows.
func (c *checker) link(e *ast.Expr) *Fault {
	r := c.value(e)
	if r.Type.IsHidden() || isOfObjects(r.Field) && r.Type.IsReference() {
		return nil
	}
	return c.unmodelled(e.Span, "following `%s`, which is not one field that refers to an object", c.text(e.Span))
}

func (c *checker) representing(of *types.Type) *checker {
	inner := c.fork()
	inner.represents = of.Kind == types.LocSet
	return inner
}

// definesSet reports whether this is part of a model field or a model method, whose sets are taken to have no location
// of an object that is yet to be created.
func (c *checker) definesSet() bool {
	return c.represents || c.method != nil && c.method.ResultType().Kind == types.LocSet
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
