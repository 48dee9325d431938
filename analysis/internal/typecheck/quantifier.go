package typecheck

import (
	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/types"
)

// quantifierRule is the form of a quantifier.
type quantifierRule struct {
	result  *types.Type // of one whose body is a condition; nil if it is an integer, which gives the type
	bounded bool        // it has two bounds instead of a range
}

var quantifiers = map[string]quantifierRule{
	`\forall`:  {result: booleanType},
	`\exists`:  {result: booleanType},
	`\num_of`:  {result: types.Primitive(types.Long)},
	`\sum`:     {},
	`\product`: {},
	`\max`:     {},
	`\min`:     {},
	`\bsum`:    {bounded: true},
	`\bprod`:   {bounded: true},
	`\seq_def`: {bounded: true},
}

func (c *checker) quantifier(e *ast.Expr, r *Expr) *types.Type {
	for _, v := range e.Vars {
		l := c.declare(v, c.typeOf(v.Type))
		if f := c.modelled(l.Type, v.Type.Span); f != nil {
			r.blame(f)
			l.Type = c.hiddenBy(f)
		}
		if c = c.with(l); v.Init != nil {
			c.assigned(v.Init, l.Type)
		}
	}
	c.mark(e.Span)
	rule, known := quantifiers[e.Name]
	if e.Name == `\choose` && len(e.Vars) == 1 {
		rule.result, known = c.locals[e.Vars[0]].Type, true
	}
	switch {
	case e.Name == `\infinite_union`:
		return c.infiniteUnion(e)
	case !known:
		return c.giveUp(&ast.Expr{X: e.X, Args: e.Args}, c.unmodelled(e.Span, "`%s`", e.Name))
	case rule.bounded && (len(e.Args) != 2 || e.X == nil || len(e.Vars) != 1):
		f := c.wrong(e.Span, "`%s` takes a variable, two bounds and a body", e.Name)
		return c.giveUp(&ast.Expr{X: e.X, Args: e.Args}, f)
	case rule.bounded:
		c.assigned(e.X, bigintType)
		c.assigned(e.Args[0], bigintType)
	case e.X != nil:
		c = c.withIn(e.Args[0].Span, c.condition(e.X).whenTrue)
	}
	last := e.Args[len(e.Args)-1]
	if rule.result != nil {
		c.condition(last)
		return rule.result
	}
	if e.Name == `\seq_def` {
		c.assigned(last, anyType)
		return types.ValueOf(types.Seq)
	}
	body := c.value(last)
	if body.Type.Kind == types.Any {
		body.Converted = bigintType
		return bigintType
	}
	if plain := body.Type.Unboxed(); !plain.IsIntegral() {
		return c.unless(plain, func() *Fault { return c.unmodelled(e.Span, "`%s` of a %s", e.Name, plain) })
	}
	body.Converted = promoted(body.Type.Unboxed())
	return body.Converted
}
