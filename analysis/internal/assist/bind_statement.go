package assist

import (
	"slices"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/resolve"
)

func (b *binder) statements(list []*ast.Stmt, sc scope) scope {
	for _, s := range list {
		sc = b.statement(s, sc)
	}
	return sc
}

// statement gives the scope of the statements after it.
func (b *binder) statement(s *ast.Stmt, sc scope) scope {
	if s == nil {
		return sc
	}
	b.cursor.pass(s.Span.Start, sc)
	switch s.Kind {
	case ast.Local:
		sc = b.declare(s.Vars, Variable, sc)
	case ast.Loop:
		b.loop(s, sc)
	case ast.Try:
		b.statement(s.Body, b.statements(s.List, sc))
		for _, arm := range s.Arms {
			b.typeNames(sc, arm.Types...)
			b.statements(arm.Body, b.declare([]*ast.Variable{arm.Caught}, Variable, sc))
		}
		b.statement(s.Else, sc)
	case ast.Switch:
		b.switchOn(s, sc)
	default:
		b.expression(s.X, sc)
		b.expressions(s.Update, sc)
		for _, c := range s.Clauses {
			b.clause(c, sc)
		}
		b.statements(s.List, sc)
		b.statement(s.Body, b.withPatterns(s.X, true, sc))
		b.statement(s.Else, b.withPatterns(s.X, false, sc))
		b.localClass(s.Class, sc)
	}
	if s.Kind == ast.Loop || s.Kind == ast.If {
		sc = b.withEscapingPatterns(s, sc)
	}
	b.cursor.pass(s.Span.End, sc)
	return sc
}

func (b *binder) loop(s *ast.Stmt, sc scope) {
	sc = b.statements(s.List, sc)
	iterated := b.expression(s.X, sc)
	b.cursor.reachLoop(s, sc)
	for _, c := range s.Clauses {
		b.clause(c, sc)
	}
	sc = b.declare(s.Vars, Variable, b.withPatterns(s.X, true, sc))
	if len(s.Vars) > 0 && sc.innermost.symbol.typ == nil {
		sc.innermost.symbol.typ = elementOf(iterated)
	}
	b.expressions(s.Update, sc)
	b.statement(s.Body, sc)
}

func (b *binder) switchOn(s *ast.Stmt, sc scope) {
	selector := b.expression(s.X, sc)
	enum := classOf(selector) != nil && classOf(selector).Decl.Kind == "enum"
	for _, arm := range s.Arms {
		for _, label := range arm.Labels {
			if label.Kind == ast.Name && (enum || selector == nil || selector.Kind == resolve.Unknown) {
				b.field(label, selector, sc)
			} else {
				b.expression(label, sc)
			}
		}
		sc = b.statements(arm.Body, sc)
	}
}

// withPatterns adds the pattern variables that a condition binds when it has an outcome.
func (b *binder) withPatterns(condition *ast.Expr, outcome bool, sc scope) scope {
	for _, v := range boundWhen(condition, outcome) {
		sc = sc.with(b.variableSymbol(v, Variable, sc))
	}
	return sc
}

// withEscapingPatterns adds those that outlive their statement if the other branch cannot end normally.
func (b *binder) withEscapingPatterns(s *ast.Stmt, sc scope) scope {
	escaping := boundWhen(s.X, false)
	if s.Else != nil {
		escaping = slices.Concat(escaping, boundWhen(s.X, true))
	}
	for _, v := range escaping {
		escaped := b.variableSymbol(v, Variable, sc)
		escaped.tentative = true
		sc = sc.with(escaped)
	}
	return sc
}

// boundWhen follows JLS 6.3.1.
func boundWhen(e *ast.Expr, outcome bool) []*ast.Variable {
	switch e = e.Unparenthesized(); {
	case e == nil:
	case e.Kind == ast.InstanceOf && outcome:
		return e.Vars
	case e.Kind == ast.Unary && e.Name == "!":
		return boundWhen(e.X, !outcome)
	case e.Kind == ast.Binary && (e.Name == "&&" && outcome || e.Name == "||" && !outcome):
		return slices.Concat(boundWhen(e.Args[0], outcome), boundWhen(e.Args[1], outcome))
	}
	return nil
}
