package translate

import (
	"slices"
	"strings"

	"loopscope/analysis/internal/arithmetic"
	"loopscope/analysis/internal/ast"
	"loopscope/rules"
	"loopscope/rules/term"
)

func (t *translator) loop(s *ast.Stmt) rules.Statement { return t.loopThen(s, func(*rules.Loop) {}) }

// loopThen lets atHead add to the loop's clauses, in their context.
func (t *translator) loopThen(s *ast.Stmt, atHead func(*rules.Loop)) *rules.Loop {
	defer t.scoped()()
	l := &rules.Loop{Kind: s.Form, Labels: s.Labels, Guard: rules.Pure(term.True)}
	clauses := t.standingClauses(s)
	if t.depth == 0 && t.context == nil {
		l.Span = s.Span
	} else if t.Concrete {
		clauses = nil
	}
	if added := t.Added[s]; len(added) > 0 && t.context == nil {
		t.info.LoopClauses(s, added, t.Text)
		first := slices.DeleteFunc(slices.Clone(added), func(c *ast.Clause) bool { return !GoesFirst(c) })
		clauses = slices.Concat(first, clauses, slices.DeleteFunc(slices.Clone(added), GoesFirst))
	}
	l.Init = t.statements(s.List)
	counter := term.Var(&term.Decl{ID: t.unique("count"), Display: `\count`, Sort: arithmetic.SortOf(intType),
		Range: term.Range{NonNegative: true}})
	var element func() value
	if s.Form == rules.ForEach {
		if element = t.enhanced(s, l, counter); mentions(s, clauses, `\values`) {
			element = t.recordVisited(s, l, element)
		}
	}
	if t.count = counter; l.Count == nil && mentions(s, clauses, `\count`, `\index`) {
		l.Count = counter
	}
	if mentions(s, clauses, "LoopInit") {
		l.Init = append(l.Init, t.collect(func() { t.rememberAs("LoopInit") })...)
	}
	if t.context == nil {
		l.Origin = LoopOrigin{s, t.method, t.variablesIn(s)}
	}
	accounts := t.ledger.BeginLoop()
	defer func() {
		if steps := t.collect(func() { t.ledger.EndLoop(accounts) }); len(steps) > 0 {
			l.Before = rules.Sequence(steps...)
		}
	}()
	switch s.Form {
	case rules.Do:
		l.Body, l.Guard = t.loopBody(s), t.test(s.X)
	case rules.ForEach:
		l.Body = t.withElement(s, l, element)
	default:
		t.guardedBody(s, l)
	}
	// The clauses come last, since they are read at the end of an iteration too, with all that it has opened.
	t.loopClauses(l, clauses)
	atHead(l)
	t.keepIterators(s, l)
	l.Implicit = append(l.Implicit, t.gathered(func() []rules.Formula { return t.ledger.Owed(accounts) })...)
	if len(l.Variant) == 0 {
		t.withoutVariant(s, l)
	}
	return l
}

// standingClauses are a loop's own, with Options.Replaced applied.
func (t *translator) standingClauses(s *ast.Stmt) (clauses []*ast.Clause) {
	isReplaced := func(e *ast.Expr) bool {
		_, found := t.Replaced[e]
		return found
	}
	for _, c := range s.Clauses {
		var parts []*ast.Expr
		switch c.Keyword {
		case "loop_invariant":
			parts = ast.Conjuncts(c.Exprs[0])
		case "decreases":
			parts = c.Exprs[:1]
		}
		if !slices.ContainsFunc(parts, isReplaced) {
			clauses = append(clauses, c)
			continue
		}
		for _, e := range parts {
			if by := t.Replaced[e]; by != nil {
				t.info.LoopClauses(s, []*ast.Clause{by}, t.Text)
				clauses = append(clauses, by)
			} else if !isReplaced(e) {
				alone := *c
				alone.Exprs = []*ast.Expr{e}
				clauses = append(clauses, &alone)
			}
		}
	}
	return clauses
}

// loopBody remembers the state at its start, if an annotation names that.
func (t *translator) loopBody(s *ast.Stmt) rules.Statement {
	if !mentions(s, nil, "LoopBody") {
		return t.nested(s.Body)
	}
	defer t.scoped()()
	return rules.Sequence(append(t.collect(func() { t.rememberAs("LoopBody") }), t.nested(s.Body))...)
}

// GoesFirst reports whether an added clause stands before the loop's own, which may need it to be well-defined.
func GoesFirst(c *ast.Clause) bool {
	return c.Keyword == "loop_invariant" && !ast.AnyExpr(c.Exprs[0], func(e *ast.Expr) bool {
		return e.Kind == ast.Index || e.Kind == ast.Quantifier || e.Kind == ast.Call && len(e.Args) > 0
	})
}

func mentions(s *ast.Stmt, clauses []*ast.Clause, names ...string) (found bool) {
	v := ast.Visitor{Expr: func(e *ast.Expr) bool {
		found = found || slices.Contains(names, e.Name)
		return !found
	}}
	if v.WalkClauses(clauses); s.HasLoopContract() {
		v.WalkClauses(s.Contract.Block.Clauses)
	}
	v.WalkExpr(s.X)
	v.WalkExpr(s.Update...)
	v.WalkStmt(s.Body)
	return found
}

func (t *translator) variablesIn(loop *ast.Stmt) (variables []Variable) {
	for _, symbol := range t.info.VisibleIn(loop).Locals {
		if l := t.variables.find(symbol); l != nil {
			variables = append(variables, Variable{Name: symbol.Decl.Name, Type: l.Type, Term: l.Term})
		}
	}
	return variables
}

func (t *translator) guardedBody(s *ast.Stmt, l *rules.Loop) {
	guard := ""
	if s.X != nil {
		l.Guard = t.test(s.X)
		guard = " " + l.Guard.Text
	}
	l.Body = t.loopBody(s)
	var updates []string
	for _, update := range s.Update {
		l.Update = append(l.Update, t.statement(&ast.Stmt{Kind: ast.Evaluate, X: update, Span: update.Span}))
		updates = append(updates, " "+t.layout(update.Span))
	}
	l.Header = ";" + guard + ";" + strings.Join(updates, ",")
}

func (t *translator) loopClauses(l *rules.Loop, clauses []*ast.Clause) {
	defer t.scoped()()
	t.annotation = true
	site := t.site
	for _, c := range clauses {
		if t.site = site; t.isAdded(c.Span) {
			t.site = nil
		}
		switch c.Keyword {
		case "loop_invariant":
			f := rules.Formula{Text: t.text(c.Exprs[0].Span)}
			read := func() { f = t.formula(rules.InvariantPreserved, c.Exprs[0], term.True) }
			if t.leaveOut(ownPremise, c.Span, read) != nil && t.Preview {
				opaque := term.Symbol(&term.Decl{ID: t.unique("invariant"), Display: f.Text})
				f.Parts = []rules.Part{{Site: t.siteOf(rules.InvariantPreserved, c.Span, ""), Term: opaque}}
			}
			if f.Free = t.isFree(c); f.Free {
				t.noteFree(c, "a loop"+t.whereabouts())
			}
			l.Invariants = append(l.Invariants, f)
		case "decreases":
			for i, e := range c.Exprs {
				t.leaveOut(ownClaim, c.Span, func() {
					m := rules.Measure{Site: t.siteOf(rules.VariantDecreases, e.Span, ""), Apart: i == 0}
					m.Parts = t.specify(func() { m.Value = t.as(e, bigintType).Term })
					l.Variant = append(l.Variant, m)
				})
			}
		}
	}
	t.site, l.Unwind = site, len(l.Invariants) == 0
	if written, free := t.loopFrame(clauses); len(written) > 0 {
		t.leaveOut(ownPremise, written[0].Span, func() {
			var frame rules.Frame
			t.specify(func() { frame = t.frame(written, term.True) })
			var kept func() []*term.Term
			l.Init = append(l.Init, t.collect(func() { kept = t.changing(frame) })...)
			l.Frame, l.FreeFrame, l.Given = &frame, free, kept()
		})
	}
}
