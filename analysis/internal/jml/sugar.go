package jml

import (
	"slices"

	"loopscope/analysis/internal/ast"
)

// The clauses here are shorthand, and are written out in terms of the others.

// clone copies an annotation's expression, since the type checker keeps one meaning for each node.
func clone(e *ast.Expr) *ast.Expr {
	if e == nil {
		return nil
	}
	twin := *e
	twin.X, twin.Vars, twin.Args = clone(e.X), cloneVariables(e.Vars), nil
	for _, arg := range e.Args {
		twin.Args = append(twin.Args, clone(arg))
	}
	return &twin
}

func cloneVariables(variables []*ast.Variable) (twins []*ast.Variable) {
	for _, v := range variables {
		twin := *v
		twin.Init = clone(v.Init)
		twins = append(twins, &twin)
	}
	return twins
}

func builtinOf(name string, at ast.Span, args ...*ast.Expr) *ast.Expr {
	return &ast.Expr{Kind: ast.Builtin, Name: name, Span: at, Args: args}
}

func restated(c *ast.Clause, keyword string, exprs ...*ast.Expr) *ast.Clause {
	return &ast.Clause{Span: c.Span, WordSpan: c.WordSpan, Word: c.Word, Keyword: keyword, Exprs: exprs}
}

func isPrecondition(c *ast.Clause) bool {
	return c.Keyword == "requires" || c.Keyword == "old" || c.Keyword == "forall"
}

// spelledOut replaces the shorthand in some cases.
func spelledOut(cases []*ast.Case) (plain []*ast.Case) {
	for _, c := range cases {
		for _, each := range append([]*ast.Case{c}, elseCases(c)...) {
			plain = append(plain, withoutForall(each))
		}
	}
	return plain
}

// elseCases has, for each "requires P else E", the case in which the earlier preconditions hold but not P, and the
// method throws an E.
func elseCases(c *ast.Case) (cases []*ast.Case) {
	var before []*ast.Clause
	for _, clause := range c.Clauses {
		if clause.Keyword == "requires" && len(clause.Types) > 0 {
			p := clause.Exprs[0]
			unmet := restated(clause, "requires", &ast.Expr{Kind: ast.Unary, Name: "!", X: clone(p), Span: p.Span})
			frame := restated(clause, "assignable", builtinOf(`\nothing`, p.Span))
			thrown := restated(clause, "signals_only")
			thrown.Types = clause.Types
			clauses := append(slices.Clone(before), unmet, frame, thrown)
			cases = append(cases, &ast.Case{Behavior: "exceptional_behavior", Clauses: clauses})
		}
		if isPrecondition(clause) {
			before = append(before, clause)
		}
	}
	return cases
}

// universal is the variables of a case's forall clauses, and the preconditions and old clauses that depend on them.
type universal struct {
	variables []*ast.Variable
	premises  []*ast.Clause
	names     []string
}

func (u *universal) isMentionedIn(c *ast.Clause) (found bool) {
	ast.Visitor{Expr: func(e *ast.Expr) bool {
		found = found || e.Kind == ast.Name && slices.Contains(u.names, e.Name)
		return !found
	}}.WalkClauses([]*ast.Clause{c})
	return found
}

// quantified puts a body under the variables, and joins each premise to it. read says in which state.
func (u *universal) quantified(quantifier, joint string, body *ast.Expr, read func(*ast.Expr) *ast.Expr) *ast.Expr {
	at := body.Span
	for _, premise := range slices.Backward(u.premises) {
		if premise.Keyword == "requires" {
			body = binaryOf(joint, at, read(clone(premise.Exprs[0])), body)
		} else {
			body = &ast.Expr{Kind: ast.Let, Name: `\let`, Vars: cloneVariables(premise.Vars), X: body}
			for _, v := range body.Vars {
				v.Init = read(v.Init)
			}
		}
		body.Span = at
	}
	variables := cloneVariables(u.variables)
	return &ast.Expr{Kind: ast.Quantifier, Name: quantifier, Span: at, Vars: variables, Args: []*ast.Expr{body}}
}

func now(e *ast.Expr) *ast.Expr { return e }

func atEntry(e *ast.Expr) *ast.Expr {
	if e == nil {
		return nil
	}
	return builtinOf(`\old`, e.Span, e)
}

// withoutForall lets a case apply if some values of its forall variables meet the precondition, and promises the
// postconditions for all such values.
func withoutForall(c *ast.Case) *ast.Case {
	if len(ast.ClausesOf(c.Clauses, "forall")) == 0 {
		return c
	}
	var u universal
	plain := &ast.Case{Behavior: c.Behavior}
	for _, clause := range c.Clauses {
		switch {
		case !isPrecondition(clause):
			continue
		case clause.Keyword == "forall":
			u.variables = append(u.variables, clause.Vars...)
		case u.isMentionedIn(clause):
			u.premises = append(u.premises, clause)
		default:
			plain.Clauses = append(plain.Clauses, clause)
			continue
		}
		for _, v := range clause.Vars {
			u.names = append(u.names, v.Name)
		}
	}
	if requires := ast.ClausesOf(u.premises, "requires"); len(requires) > 0 {
		last := requires[len(requires)-1]
		met := u.quantified(`\exists`, "&&", truth(true, last.Exprs[0].Span), now)
		plain.Clauses = append(plain.Clauses, restated(last, "requires", met))
	}
	for _, clause := range slices.DeleteFunc(slices.Clone(c.Clauses), isPrecondition) {
		plain.Clauses = append(plain.Clauses, u.promised(clause))
	}
	return plain
}

func (u *universal) promised(c *ast.Clause) *ast.Clause {
	if !u.isMentionedIn(c) {
		return c
	}
	if c.Keyword != "ensures" && c.Keyword != "signals" {
		refused := restated(c, Unmodelled)
		refused.Word += " with a forall variable"
		return refused
	}
	promise := restated(c, c.Keyword, u.quantified(`\forall`, "==>", clone(c.Exprs[0]), atEntry))
	promise.Vars, promise.Types = cloneVariables(c.Vars), c.Types
	return promise
}
