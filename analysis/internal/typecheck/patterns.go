package typecheck

import (
	"slices"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/typecheck/bounds"
	"loopscope/analysis/internal/types"
)

func (c *checker) instanceOf(e *ast.Expr, r *Expr) *types.Type {
	x := c.value(e.X)
	if len(e.Args) > 0 {
		r.whenTrue = c.pattern(e.Args[0], x.Type)
	}
	switch of := c.typeOf(e.Type); {
	case x.Type.IsHidden():
		r.blame(x.Fault)
	case of.Kind == types.Other:
		r.blame(c.modelled(of, e.Span))
	case x.Type.Kind == types.Any && isElement(of) && len(e.Args) == 0:
	case !x.Type.IsReference() || !of.IsReference():
		r.blame(c.wrong(e.Span, "`%s` cannot be a %s", c.text(e.Span), of))
	}
	return booleanType
}

// pattern checks one against the type of what it matches, and lists the variables that it binds.
func (c *checker) pattern(e *ast.Expr, matched *types.Type) (bound []*Local) {
	if !isPattern(e) {
		c.value(e)
		return nil
	}
	r := &Expr{}
	c.exprs[e] = r
	if e.Kind == ast.RecordPattern {
		return c.recordPattern(e, r, matched)
	}
	v := e.Vars[0]
	r.Local = c.declare(v, c.declaredType(v, matched))
	r.Local.inState = !c.formula
	c.settle(e, r, r.Local.Type)
	return []*Local{r.Local}
}

// declaredType is a variable's written type, or else what var makes of a value's.
func (c *checker) declaredType(v *ast.Variable, value *types.Type) *types.Type {
	if !isInferred(v.Type) {
		return c.typeOf(v.Type)
	}
	of := c.World.Upward(value)
	c.recordType(v.Type, of)
	return of
}

func (c *checker) recordPattern(e *ast.Expr, r *Expr, matched *types.Type) (bound []*Local) {
	of := c.typeOf(e.Type)
	if of.IsRaw() {
		of = c.inferRecord(of.Class, matched)
		c.written[e.Type] = of
	}
	r.Type = of
	components := componentsOf(of.Capture())
	switch {
	case of.Kind == types.Unknown:
		r.blame(c.missing(e.Type.Span, "the record %s, whose declaration is not found"+howToAdd, of))
	case of.Kind != types.Object || of.Class.Decl.Kind != "record" || len(components) != len(e.Args):
		r.blame(c.wrong(e.Span, "%s is not a record of %d components", of, len(e.Args)))
	default:
		c.components[e] = components
	}
	for i, inner := range e.Args {
		if r.Fault != nil {
			bound = append(bound, c.pattern(inner, c.hiddenBy(r.Fault))...)
		} else {
			bound = append(bound, c.pattern(inner, components[i].Type)...)
		}
	}
	return bound
}

func componentsOf(record *types.Type) (components []Component) {
	if record.Kind != types.Object {
		return nil
	}
	for _, v := range record.Class.Decl.Components {
		named := record.Class.Methods(v.Name)
		if i := slices.IndexFunc(named, func(m *types.Method) bool { return len(m.Params) == 0 }); i >= 0 {
			components = append(components, Component{named[i], record.Member(record.Class, named[i].ResultType())})
		}
	}
	return components
}

// inferRecord gives a generic record the arguments that the matched type tells of (JLS 18.5.5).
func (c *checker) inferRecord(record *types.Class, matched *types.Type) *types.Type {
	variables := instantiate(record.TypeParams(), types.Bindings{})
	open := &types.Type{Kind: types.Object, Class: record, Args: variables}
	set := bounds.New(c.World)
	set.Declare(variables...)
	for _, site := range sitesOf(matched) {
		if seen := open.AsSuper(site.Class); seen != nil && len(seen.Args) == len(site.Args) {
			for i, arg := range site.Args {
				set.Same(seen.Args[i], arg)
			}
		}
	}
	inferred := &types.Type{Kind: types.Object, Class: record}
	for _, v := range variables {
		arg := types.Extending(c.World.Lang("Object"))
		if equal := set.Bounds(v, types.Exactly); len(equal) > 0 {
			arg = equal[0]
		}
		inferred.Args = append(inferred.Args, arg)
	}
	return c.World.Upward(inferred)
}
