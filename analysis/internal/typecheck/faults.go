package typecheck

import (
	"cmp"
	"fmt"
	"slices"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/types"
)

// unit is one declaration that is checked as a whole. It has the faults of the units inside it too.
type unit struct {
	outer  *unit
	faults []*Fault
	text   *ast.File // in which its spans are
	// incomplete marks one with a construct that is not understood, and may have declared a name.
	incomplete bool
}

// open starts the unit of a declaration at a place.
func (c *checker) open(key any) *checker {
	inner := c.fork()
	inner.unit = &unit{outer: c.unit, text: c.scope.File}
	if c.unit != nil {
		inner.unit.text = c.unit.text
	}
	c.units[key] = inner.unit
	return inner
}

// apart is the same place, with faults that are listed nowhere else.
func (c *checker) apart(text *ast.File) *checker {
	inner := c.fork()
	inner.unit = &unit{text: text}
	return inner
}

func (u *unit) sorted() []*Fault {
	slices.SortStableFunc(u.faults, func(a, b *Fault) int { return cmp.Compare(a.Span.Start, b.Span.Start) })
	return slices.Clip(u.faults)
}

func (c *checker) report(kind FaultKind, problem ast.Error) *Fault {
	problem.Java = kind == Wrong && !c.annotation
	f := &Fault{Error: problem, Kind: kind, InAnnotation: c.annotation}
	for u := c.unit; u != nil; u = u.outer {
		u.faults = append(u.faults, f)
	}
	return f
}

func (c *checker) wrong(at ast.Span, format string, args ...any) *Fault {
	return c.report(Wrong, ast.Error{Span: at, Message: fmt.Sprintf(format, args...)})
}

func (c *checker) missing(at ast.Span, format string, args ...any) *Fault {
	return c.report(Missing, ast.Error{Span: at, Message: fmt.Sprintf(format, args...)})
}

func (c *checker) unmodelled(at ast.Span, format string, args ...any) *Fault {
	c.unit.incomplete = true
	return c.report(Unmodelled, ast.Error{Span: at, Message: fmt.Sprintf(format, args...)})
}

// howToAdd ends a message whose cause is a class that is not found.
const howToAdd = " (add its jar with `--class-path`, or `class-path` in .loopscope.toml)"

// absentee is the name of a class that is not found, and that a type is or inherits from; or "".
func absentee(t *types.Type) string {
	for _, bound := range t.Bounds() {
		switch {
		case bound.Kind == types.Unknown && !bound.IsHidden():
			return bound.Name
		case bound.Kind == types.Array:
			return absentee(bound.Elem)
		case bound.Kind != types.Object:
			continue
		}
		for _, class := range bound.Class.Ancestors() {
			if i := slices.IndexFunc(class.Supers(), func(t *types.Type) bool {
				return t.Kind == types.Unknown
			}); i >= 0 {
				return class.Supers()[i].Name
			}
		}
	}
	return ""
}

// because names the first of some types' classes that is not found, as the end of a message.
func because(suspects ...*types.Type) string {
	for _, t := range suspects {
		if name := absentee(t); name != "" {
			return ", since the class " + name + " is missing" + howToAdd
		}
	}
	return ""
}

// hiddenBy is a type that stands for whatever a fault hides.
func (i *Info) hiddenBy(f *Fault) *types.Type {
	hidden := types.Hidden()
	i.causes[hidden] = f
	return hidden
}

// causeOf is the fault that hides the type of an expression. If there has been none, a class is not found.
func (c *checker) causeOf(hidden *types.Type, e *ast.Expr) *Fault {
	if c.causes[hidden] == nil {
		c.causes[hidden] = c.missing(e.Span, "the type of `%s`, which depends on a class that is not found"+howToAdd,
			c.text(e.Span))
	}
	return c.causes[hidden]
}

// blame gives an expression a fault, unless it has one.
func (r *Expr) blame(f *Fault) {
	r.Fault, r.Constant = cmp.Or(r.Fault, f), nil
}

// settle gives an expression its type. One that is hidden, or not modelled, comes with a fault.
func (c *checker) settle(e *ast.Expr, r *Expr, t *types.Type) {
	r.Type = t
	if t.IsHidden() {
		r.blame(c.causeOf(t, e))
	} else if f := c.modelled(t, e.Span); f != nil {
		r.Type = c.hiddenBy(f)
		r.blame(f)
	}
}

func (c *checker) modelled(t *types.Type, at ast.Span) *Fault {
	for ; t != nil; t = t.Elem {
		if t.Kind == types.Other {
			return c.unmodelled(at, "the type `%s`", t.Name)
		}
	}
	return nil
}

// excuse gives a fault to the expressions that have no record yet, among some and all in them.
func (c *checker) excuse(f *Fault, exprs ...*ast.Expr) {
	hidden := c.hiddenBy(f)
	ast.Visitor{
		Expr: func(e *ast.Expr) bool {
			if c.exprs[e] == nil {
				c.exprs[e] = &Expr{Type: hidden, Fault: f}
			}
			return true
		},
		Variable: func(v *ast.Variable) {
			if c.locals[v] == nil {
				c.declare(v, hidden)
			}
		},
	}.WalkExpr(exprs...)
}

func (c *checker) text(span ast.Span) string {
	const longest = 400
	file := c.unit.text
	if span.End > len(file.Text) || span.Start > span.End {
		return "…"
	}
	if span.End-span.Start > longest {
		return file.OneLine(ast.Span{Start: span.Start, End: span.Start + longest}) + "…"
	}
	return file.OneLine(span)
}
