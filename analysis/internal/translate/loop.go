package translate

import (
	"slices"
	"strings"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/resolve"
	"loopscope/rules"
	"loopscope/rules/term"
)

func (t *translator) loop(s *ast.Stmt) rules.Statement {
	before := t.locals
	defer func() { t.locals = keepPatterns(t.locals, before, s) }()
	defer func(outer *term.Term) { t.count = outer }(t.count)
	l := &rules.Loop{Kind: s.Form, Labels: s.Labels, Guard: rules.Pure(term.True)}
	clauses := s.Clauses
	if t.depth == 0 && t.scanning == nil {
		added := t.Added[s.Span.Start]
		first := slices.DeleteFunc(slices.Clone(added), func(c *ast.Clause) bool { return !GoesFirst(c) })
		l.Span, clauses = s.Span, slices.Concat(first, clauses, slices.DeleteFunc(slices.Clone(added), GoesFirst))
	} else if t.Concrete {
		clauses = nil
	}
	l.Init = t.statements(s.List)
	counter := term.Var(&term.Decl{ID: t.unique("count"), Display: `\count`, Sort: sortOf(intType), Range: term.Range{NonNegative: true}})
	if s.Form == rules.ForEach {
		t.enhanced(s, l, counter)
	}
	if t.count = counter; l.Count == nil && mentions(s, clauses, `\count`, `\index`) {
		l.Count = counter
	}
	if mentions(s, clauses, "LoopInit") {
		l.Init = append(l.Init, t.collect(func() { t.rememberAs("LoopInit") })...)
	}
	if l.Span != (ast.Span{}) {
		t.result.Scopes[s.Span.Start] = t.variablesInScope()
	}
	t.loopClauses(l, clauses)
	switch s.Form {
	case rules.Do:
		l.Body, l.Guard = t.nested(s.Body), t.test(s.X)
	case rules.ForEach:
		l.Body = t.withElement(s, l)
	default:
		t.guardedBody(s, l)
	}
	if len(l.Variant) == 0 && s.Form != rules.ForEach {
		t.withoutVariant(s, l)
	}
	return l
}

// GoesFirst reports whether an added clause stands before the loop's own, which may need it to be well-defined.
func GoesFirst(c *ast.Clause) bool {
	return c.Keyword == "loop_invariant" && !ast.AnyExpr(c.Exprs[0], func(e *ast.Expr) bool {
		return e.Kind == ast.Index || e.Kind == ast.Quantifier || e.Kind == ast.Call && len(e.Args) > 0
	})
}

// keepPatterns ends the scope of a loop's variables, but for those of patterns in a while's or a do's guard.
func keepPatterns(inner, outer *local, s *ast.Stmt) *local {
	if s.Form == rules.While || s.Form == rules.Do {
		return inner
	}
	return outer
}

func mentions(s *ast.Stmt, clauses []*ast.Clause, names ...string) (found bool) {
	v := ast.Visitor{Expr: func(e *ast.Expr) bool {
		found = found || slices.Contains(names, e.Name)
		return !found
	}}
	v.WalkClauses(clauses)
	v.WalkExpr(s.X)
	v.WalkExpr(s.Update...)
	v.WalkStmt(s.Body)
	return found
}

func (t *translator) variablesInScope() (variables []Variable) {
	for l := t.locals; l != nil; l = l.outer {
		if !l.state && l.order > 0 {
			variables = append(variables, Variable{Name: l.name, Type: l.value.Type, Term: l.value.Term})
		}
	}
	slices.Reverse(variables)
	return variables
}

func (t *translator) guardedBody(s *ast.Stmt, l *rules.Loop) {
	guard := ""
	if s.X != nil {
		l.Guard = t.test(s.X)
		guard = " " + l.Guard.Text
	}
	l.Body = t.nested(s.Body)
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
	for _, c := range clauses {
		switch c.Keyword {
		case "loop_invariant":
			f := rules.Formula{Text: t.text(c.Exprs[0].Span)}
			if !t.attempt(func() { f = t.formula(rules.InvariantPreserved, c.Exprs[0], term.True) }) {
				opaque := term.Symbol(&term.Decl{ID: t.unique("invariant"), Display: f.Text})
				f.Parts = []rules.Part{{Site: t.siteOf(rules.InvariantPreserved, c.Span, ""), Term: opaque}}
			}
			l.Invariants = append(l.Invariants, f)
		case "decreases":
			for i, e := range c.Exprs {
				t.attempt(func() {
					m := rules.Measure{Site: t.siteOf(rules.VariantDecreases, e.Span, ""), Apart: i == 0}
					m.Parts = t.specify(func() { m.Value = t.initializer(e, bigintType).Term })
					l.Variant = append(l.Variant, m)
				})
			}
		}
	}
	l.Unwind = len(l.Invariants) == 0
	if written := ast.ClausesOf(clauses, "loop_writes"); len(written) > 0 {
		t.attempt(func() {
			var frame rules.Frame
			t.specify(func() { frame = t.frame(written, term.True) })
			l.Frame = &frame
		})
	}
}

// enhanced sets up an enhanced for as a loop over a counter.
func (t *translator) enhanced(s *ast.Stmt, l *rules.Loop, counter *term.Term) {
	variable, source := t.layout(s.Vars[0].Span), t.layout(s.X.Span)
	l.Header, l.Count = variable+" : "+source, counter
	var over value
	setUp := t.simple("", s, func() { over = t.sequence(s, l, counter) })
	setUp.Meaning = rules.Sequence(setUp.Meaning, &rules.Assign{Variable: counter, Value: zero, Declares: true})
	setUp.Text = `int \count = 0;`
	l.Init = []rules.Statement{setUp}
	l.Update = []rules.Statement{&rules.Source{Text: `\count++;`, Meaning: &rules.Assign{Variable: counter, Value: term.Add(counter, one)}}}
	next := &rules.Source{Text: variable + " = " + source + `[\count];`}
	if l.Next = next; over.Term == nil {
		l.Guard = rules.Expression{Text: "more of " + source, Value: t.temporary("more", booleanType)}
	}
	if over.Term == nil || over.Type.Kind != resolve.Array {
		next.Text = variable + " = next of " + source + ";"
	}
	t.bind(elementsName, over)
}

// elementsName binds what an enhanced for runs over; no Java name can clash with it.
const elementsName = "elements of for"

// sequence evaluates what an enhanced for runs over, and gives the loop its guard and implicit invariants.
func (t *translator) sequence(s *ast.Stmt, l *rules.Loop, counter *term.Term) value {
	over := t.pinned(t.expression(s.X))
	over.Type = over.Type.Upper()
	t.dereference(over, s.X)
	source := t.text(s.X.Span)
	implicit := func(text string, holds *term.Term) {
		site := t.siteOf(rules.InvariantPreserved, s.X.Span, "")
		site.Text = text
		l.Implicit = append(l.Implicit, rules.Formula{Text: text, Parts: []rules.Part{{Site: site, Term: holds}}})
	}
	var size *term.Term
	collection := t.world.Named("java.util.Collection")
	switch {
	case over.Type.Kind == resolve.Array:
		size, source = t.lengthOf(over.Term), source+".length"
	case collection != nil && over.Type.Kind == resolve.Object && over.Type.Class.IsLibrary() && over.Type.Class.Inherits(collection):
		unchanged := term.True
		for _, name := range []string{"version", "size"} {
			now := t.read(t.ghost(over.Type, name), over.Term)
			unchanged = term.And(unchanged, term.Eq(now, t.pinned(value{now, bigintType}).Term))
		}
		implicit("the loop does not add to or remove from "+source, unchanged)
		size, source = t.read(t.ghost(over.Type, "size"), over.Term), source+".size()"
	default:
		t.unsupported(s.X.Span, "an enhanced for over a %s", over.Type)
	}
	implicit(`0 <= \count <= `+source, term.Le(counter, size))
	l.Guard = rules.Expression{Text: `\count < ` + source, Value: term.Lt(counter, size)}
	return over
}

func (t *translator) withElement(s *ast.Stmt, l *rules.Loop) rules.Statement {
	over, v := t.findLocal(elementsName, false).value, s.Vars[0]
	of := t.scope.Type(v.Type)
	var element value
	next := l.Next.(*rules.Source)
	next.Meaning = t.simple("", s, func() {
		switch {
		case over.Term == nil:
			return
		case over.Type.Kind == resolve.Array:
			t.checkRead(t.Elements(over.Type.Elem), over.Term, l.Count, s.X.Span)
			element = t.element(over, l.Count)
		default:
			elements, f := t.ghost(over.Type, "elements"), over.Type.Class.Field("elements", true)
			element = value{term.Select(t.read(elements, over.Term), l.Count), over.Type.BindingsFor(f.Class).Apply(f.Type()).Elem}
			t.fact(term.And(t.wellTyped(element), notNull(element.Term))) // as the library's model of collections says
		}
		if v.Type.Name == "var" {
			of = element.Type
		}
		element = t.convert(element, of, &ast.Expr{Span: v.NameSpan})
		if v.Modifiers.Has("non_null") && of.IsReference() {
			t.demand(rules.NullValue, v.NameSpan, notNull(element.Term), "is not nullable, but may be set to null")
		}
	}).Meaning
	if variable := t.declareLocal(v, of); element.Term != nil {
		next.Meaning = rules.Sequence(next.Meaning, &rules.Assign{Variable: variable.Term, Value: element.Term, Declares: true})
	}
	return t.nested(s.Body)
}
