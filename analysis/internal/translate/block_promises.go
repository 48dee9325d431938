package translate

import (
	"cmp"
	"strings"

	"loopscope/analysis/internal/ast"
	"loopscope/rules"
	"loopscope/rules/term"
)

// What a statement's contract promises of each way in which the statement may end.

// promiseOfType states what is known of the value that a jump carries.
func (c *statementContract) promiseOfType(kind rules.JumpKind, v value) {
	facts := c.specify(func() {
		if c.fact(c.wellTyped(v)); kind == rules.Throw {
			c.fact(notNull(v.Term))
		}
		c.keepStaticType(v)
	})
	known := rules.Completion{Kind: kind, Formulas: []rules.Formula{{Parts: facts}}}
	c.made.Completions = append(c.made.Completions, known)
}

// promises adds what a case says of each way to end, and gives that as it was written.
func (c *statementContract) promises(each *ast.Case, applies *term.Term, facts []rules.Part) string {
	var texts []string
	isExclusive := each.Behavior != "" && each.Behavior != "behavior"
	if isExclusive {
		texts = append(texts, each.Behavior)
	}
	for _, way := range endings {
		all := way.Completion
		all.AnyLabel, all.Formulas = true, []rules.Formula{{Parts: facts}}
		if isExclusive && each.Behavior != way.behavior {
			site := c.siteOf(rules.Postcondition, c.syntax.Span, c.what+" may "+way.how)
			if site.Text = each.Behavior; way.keyword == "signals" {
				site = rules.Site{Kind: rules.Signals, Text: each.Behavior}
			}
			never := rules.Part{Site: site, Term: term.Not(applies)}
			all.Formulas = append(all.Formulas, rules.Formula{Parts: []rules.Part{never}})
		}
		c.made.Completions = append(c.made.Completions, all)
		for _, clause := range each.Clauses {
			if strings.TrimSuffix(clause.Keyword, "_only") == way.keyword {
				texts = append(texts, c.text(clause.Span))
				c.leaveOut(ownPremise, clause.Span, func() { c.addPromise(way.Completion, clause, applies) })
			}
		}
	}
	return cmp.Or(strings.Join(texts, "\n"), "true")
}

func (c *statementContract) addPromise(way rules.Completion, clause *ast.Clause, applies *term.Term) {
	var f rules.Formula
	switch {
	case clause.Keyword == "signals_only":
		allowed := term.False
		for _, written := range clause.Types {
			allowed = term.Or(allowed, c.isThrown(written))
		}
		site := rules.Site{Kind: rules.Signals, Text: c.text(clause.Span)}
		f.Parts = []rules.Part{{Site: site, Term: term.Implies(applies, allowed)}}
	case len(clause.Exprs) == 0:
	case clause.Keyword == "signals":
		f = c.signals(clause, applies)
	default:
		f = c.formula(rules.Postcondition, clause.Exprs[0], applies)
	}
	if way.Label = clause.Label; c.isGranted(clause) {
		way.Supposed = rules.Sequence(c.collect(func() { c.assumeFree(f, term.True) })...)
	} else {
		way.Formulas = []rules.Formula{f}
	}
	c.made.Completions = append(c.made.Completions, way)
}

func (c *statementContract) isThrown(written *ast.Type) *term.Term {
	c.noteTypeTest()
	is := c.IsA(c.made.Thrown, c.typeOf(written))
	if is == nil {
		c.unsupported(written.Span, "the exception %s, whose declaration or superclass is not found", written.Name)
	}
	return is
}

// signals has sites without a span: they are reported at the throw.
func (c *statementContract) signals(clause *ast.Clause, applies *term.Term) rules.Formula {
	defer c.scoped()()
	matches := c.isThrown(clause.Types[0])
	c.thrown = value{term.Ite(matches, c.made.Thrown, term.Null), c.typeOf(clause.Types[0])}
	for _, v := range clause.Vars {
		c.bind(v, c.thrown)
	}
	f := c.formula(rules.Signals, clause.Exprs[0], term.And(applies, matches))
	for i := range f.Parts {
		if site := &f.Parts[i].Site; site.Kind == rules.Signals {
			site.Span = ast.Span{}
		}
	}
	return f
}
