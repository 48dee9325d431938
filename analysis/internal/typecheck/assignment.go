package typecheck

import (
	"strings"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/types"
)

func (c *checker) assignment(e *ast.Expr, r *Expr) *types.Type {
	if c.formula {
		return c.giveUp(e, c.wrong(e.Span, "an annotation must not change anything; did you mean `==`?"))
	}
	return c.change(e, r)
}

// change checks an assignment, an increment or a decrement.
func (c *checker) change(e *ast.Expr, r *Expr) *types.Type {
	left := e.X
	if e.Kind == ast.Assignment {
		left = e.Args[0]
	}
	target := c.target(left)
	of := target.Type
	if !of.IsHidden() {
		r.blame(c.unassignable(e))
	}
	if e.Name == "=" {
		c.assigned(e.Args[1], of)
		return of.Capture()
	}
	step := &Expr{Type: intType}
	if e.Kind == ast.Assignment {
		step = c.value(e.Args[1])
	}
	op := strings.TrimSuffix(e.Name, "=")
	if e.Kind != ast.Assignment {
		op = op[:1]
	}
	result := c.operate(op, target, step, e, r)
	if r.Fault == nil && isString(result) && (e.Kind != ast.Assignment || !types.IsSubtype(result, of)) {
		r.blame(c.mismatch(e, result, of))
	}
	c.exprs[e.Target()].Converted = target.Converted
	r.Constant = nil
	return of
}

// target checks what is assigned, whose type is not captured.
func (c *checker) target(e *ast.Expr) *Expr {
	r := &Expr{}
	switch e.Kind {
	case ast.Paren:
		c.settle(e, r, c.target(e.X).Type)
	case ast.Name, ast.Field, ast.Index:
		if c.settle(e, r, c.place(e, r)); r.Local != nil {
			r.Local.Assigned = true
		}
	default:
		if r = c.value(e); !r.Type.IsHidden() {
			c.settle(e, r, c.hiddenBy(c.wrong(e.Span, "`%s` is not a variable", c.text(e.Span))))
		}
	}
	c.exprs[e], r.Constant = r, nil
	return r
}

// unassignable is the fault of an assignment to its variable, or nil. In a formula, it is that of a set statement.
func (c *checker) unassignable(assignment *ast.Expr) *Fault {
	e := assignment.Target()
	switch r := c.exprs[e]; {
	case c.formula && e.Kind == ast.Index && (!c.exprs[e.X].isGhost() || c.exprs[e.X].Type.Kind != types.Array):
		return c.unmodelled(assignment.Span, "setting an element of other than a ghost array")
	case c.formula && e.Kind != ast.Index && !r.isGhost():
		return c.wrong(e.Span, "`set` may assign only a ghost variable")
	case r.Local != nil, e.Kind == ast.Index && c.exprs[e.X].Type.Upper().Kind == types.Array:
		return nil
	case r.Field == nil || r.Field.Ordinal >= 0 || r.Field.Modifiers.Has("model"):
		return c.wrong(e.Span, "`%s` cannot be assigned", c.text(e.Span))
	case r.Field.Modifiers.Has("final") && c.method != nil && c.method.Kind == ast.Ordinary:
		return c.wrong(e.Span, "`%s` is final", c.text(e.Span))
	}
	return nil
}

// set checks the expression of a set statement, or of a use.
func (c *checker) set(e *ast.Expr) {
	if e.Target() == nil {
		c.value(e)
		return
	}
	r := &Expr{}
	c.exprs[e] = r
	c.settle(e, r, c.change(e, r))
}

func (r *Expr) isGhost() bool {
	return r.Local != nil && r.Local.Decl.Modifiers.Has("ghost") || r.Field != nil && r.Field.Modifiers.Has("ghost")
}
