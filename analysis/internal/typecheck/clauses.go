package typecheck

import (
	"slices"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/jml"
	"loopscope/analysis/internal/types"
)

// Contract checks the specification cases of one declaration of a method.
func (i *Info) Contract(d types.Declaration) []*Fault {
	if d.Owner.Class.IsFunction() {
		return nil
	}
	if i.units[d.Method] == nil {
		c := i.header(d, d.Method).inFormula()
		c.inPostcondition().mark(d.Span)
		seen := map[*ast.Clause]bool{}
		for _, each := range d.Cases {
			c.specificationCase(each, d.NameSpan.Start, seen)
		}
	}
	return i.units[d.Method].sorted()
}

// specificationCase checks the clauses that it shares with no earlier one. The contract stops before end.
func (c *checker) specificationCase(each *ast.Case, end int, seen map[*ast.Clause]bool) {
	// What is evaluated after the call sees every old clause; a precondition sees those before it.
	for _, atEntry := range []bool{true, false} {
		for _, clause := range each.Clauses {
			if slices.Contains([]string{"requires", "old", jml.Unmodelled}, clause.Keyword) != atEntry {
				continue
			}
			if !seen[clause] {
				seen[clause] = true
				c.inPostcondition().mark(clause.Span)
				c.clause(clause)
			}
			if clause.Keyword == "old" {
				for _, v := range clause.Vars {
					c = c.with(c.locals[v])
				}
				// The clauses after it may not parse yet.
				c.inPostcondition().mark(ast.Span{Start: clause.Span.End, End: end})
			}
		}
	}
}

func (c *checker) inPostcondition() *checker {
	inner := c.fork()
	if result := c.method.ResultType(); result.Kind != types.Void {
		inner.result = result
	}
	return inner
}

func (c *checker) clauses(clauses []*ast.Clause) {
	for _, clause := range clauses {
		if len(clause.Exprs) > 0 && c.exprs[clause.Exprs[0]] == nil { // the fields of a declaration share theirs
			c.clause(clause)
		}
	}
}

// clause checks one of a contract, a class, a field, a loop or a body.
func (c *checker) clause(clause *ast.Clause) {
	each := func(check func(*ast.Expr)) {
		for _, e := range clause.Exprs {
			check(e)
		}
	}
	switch clause.Keyword {
	case "ensures":
		c.inPostcondition().condition(clause.Exprs[0])
	case "requires", "diverges", "invariant", "constraint", "initially", "axiom", "loop_invariant", "assert", "check",
		"assume":
		c.condition(clause.Exprs[0])
	case "signals":
		c.signals(clause)
	case "signals_only":
		c.typesOf(clause.Types)
	case "old":
		c.let(clause.Vars)
	case "decreases", "measured_by":
		each(c.measure)
	case "assignable", "accessible", "loop_writes":
		each(c.location)
	case "in":
		each(c.dataGroup)
	case "maps":
		c.location(clause.Exprs[0])
		for _, group := range clause.Exprs[1:] {
			c.dataGroup(group)
		}
	case "represents":
		if of := c.modelField(clause.Exprs[0]).Type; of.Kind == types.LocSet {
			c.representing(of).locationSet(clause.Exprs[1])
		} else {
			c.assigned(clause.Exprs[1], of)
		}
	case "such_that":
		c.representing(c.modelField(clause.Exprs[0]).Type).condition(clause.Exprs[1])
	case jml.Dependency:
		if e := clause.Exprs[0]; e.Kind == ast.Builtin {
			c.value(e)
		} else {
			c.modelField(e)
		}
		c.clauses(clause.Parts)
	case "set", "use":
		c.set(clause.Exprs[0])
	case "show":
		each(func(e *ast.Expr) { c.value(e) })
	default: // it means nothing to a proof, or is refused as a whole
		c.unit.incomplete = c.unit.incomplete || clause.Keyword == jml.Unmodelled
		each(func(e *ast.Expr) { c.apart(c.unit.text).value(e) })
	}
}

func (c *checker) signals(clause *ast.Clause) {
	inner := c.fork()
	inner.thrown = c.typeOf(clause.Types[0])
	for _, v := range clause.Vars {
		inner = inner.with(c.declare(v, inner.thrown))
	}
	inner.mark(clause.Span)
	for _, e := range clause.Exprs {
		inner.condition(e)
	}
}

func (c *checker) measure(e *ast.Expr) {
	if e.Kind == ast.Builtin && e.Name == `\not_specified` && len(e.Args) == 0 && !c.inLoop {
		c.exprs[e] = &Expr{Type: voidType}
		return
	}
	c.assigned(e, bigintType)
}

// let names values, and gives the place where the names are in scope.
func (c *checker) let(variables []*ast.Variable) *checker {
	for _, v := range variables {
		l := c.declare(v, types.Hidden())
		if c.initialize(l); v.Init == nil && !isInferred(v.Type) {
			l.Type = c.hiddenBy(c.wrong(v.NameSpan, "`%s` needs a value", v.Name))
		}
		c = c.with(l)
	}
	return c
}

// member records the field that a class's clause names. absent is the fault of one that the class surely lacks.
func (c *checker) member(e *ast.Expr, absent string) *Expr {
	class := c.scope.Class
	r := &Expr{Field: class.Field(e.Name, true)}
	switch c.exprs[e] = r; {
	case r.Field == nil && class.MayInherit(e.Name, true):
		c.settle(e, r,
			c.giveUp(e, c.missing(e.Span, "`%s`, whose declaration is not found%s", e.Name, because(class.Raw()))))
	case r.Field == nil || e.Kind != ast.Name && e.Kind != ast.Field:
		c.settle(e, r, c.giveUp(e, c.wrong(e.Span, absent, e.Name)))
	default:
		if r.Type = class.This().Member(r.Field.Class, r.Field.Type()); e.X != nil {
			c.qualifier(e.X)
		} else if !r.Field.IsStatic() {
			r.Instance = class
		}
	}
	return r
}

func (c *checker) dataGroup(e *ast.Expr) {
	c.member(e, "there is no data group `%s`")
}

func (c *checker) modelField(e *ast.Expr) *Expr {
	const notModel = "`%s` is not a model field"
	r := c.member(e, notModel)
	if r.Fault == nil && !r.Field.Modifiers.Has("model") {
		r.blame(c.wrong(e.Span, notModel, e.Name))
	}
	return r
}
