package translate

import (
	"slices"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/jml"
	"loopscope/analysis/internal/objects"
	"loopscope/analysis/internal/types"
	"loopscope/rules"
	"loopscope/rules/term"
)

// specCase is a specification case, bound to a receiver and arguments.
type specCase struct {
	*ast.Case
	declaration types.Declaration
	env         env // with the parameters and the old clauses
	requires    []rules.Formula
	applies     *term.Term
	inherited   bool
}

func (c *specCase) clauses(keyword string) []*ast.Clause { return ast.ClausesOf(c.Clauses, keyword) }

func (c *specCase) isExceptional() bool { return c.Behavior == "exceptional_behavior" }

// activation is one use of a method's contract.
type activation struct {
	method   *types.Method
	receiver value
	args     []value
	base     env
	cases    []*specCase
}

// activate binds a method's cases, and translates their preconditions in the state entry.
func (t *translator) activate(
	m *types.Method, receiver value, args []value, entry label, site *ast.Span, function bool,
) *activation {
	defer t.recollect()()
	t.use(m)
	a := t.activationOf(m, receiver, args, entry, site, function)
	for _, d := range m.Contracts() {
		if site == nil && m == t.root && m.IsPlain() { // it has not agreed to the library's contract
			break
		}
		t.use(d.Owner)
		t.info.Contract(d)
		faults := ast.Uncontained(d.Errors)
		if len(faults) > 0 && (site != nil || d.Method != m.Method) && d.Annotated {
			a.cases = append(a.cases, t.garbledCase(a, d, faults[0]))
			continue
		}
		for _, c := range d.CasesFor(m) {
			a.cases = append(a.cases, t.bindCase(a, d, t.withoutUnchecked(c, d.Owner, site != nil)))
		}
	}
	if len(a.cases) == 0 {
		a.cases = append(a.cases, t.bindCase(a, m.Declaration, &ast.Case{}))
	}
	if m.Has("model") && m.HasBody() && m.HasContract() && !m.Class.IsLibrary() && m.Scope.File != m.Class.File {
		t.caveat("rests on the contract of " + objects.Name(m) + ", whose body in a .jml file is not verified; " +
			"move the method to the .java file")
	}
	return a
}

// activationOf has no cases yet. In a two-state method, \old means what it does where the method is used.
func (t *translator) activationOf(
	m *types.Method, receiver value, args []value, entry label, site *ast.Span, function bool,
) *activation {
	a := &activation{method: m, receiver: receiver, args: args}
	a.base = env{
		scope: m.Scope, method: m, this: receiver, spec: newSpec(), annotation: true, mode: t.modeOf(m, false),
		state: entry, entry: entry, site: site, function: function, moment: t.moment, invariant: t.invariant,
		ranging: t.ranging, depth: t.depth,
	}
	if isTwoState(m) {
		a.base.entry = t.entry
	}
	return a
}

func isTwoState(m *types.Method) bool { return m.Inherits("two_state") }

func (t *translator) bindCase(a *activation, d types.Declaration, c *ast.Case) *specCase {
	defer t.within(a.base)()
	t.scope, t.mode = d.Scope, t.modeOf(d.Owner, false)
	for i, param := range d.Params {
		t.bind(param, a.args[i])
	}
	bound := &specCase{Case: c, declaration: d, applies: term.True, inherited: d.Owner != a.method}
	for _, clause := range c.Clauses {
		var f rules.Formula
		role := a.role(ownPremise)
		if isPromise(clause) {
			role = a.role(ownClaim)
		}
		gap := t.leaveOutOfContract(role, clause.Span, func() {
			switch clause.Keyword {
			case "requires":
				f = t.formula(rules.Precondition, clause.Exprs[0], term.True)
			case "old":
				f = t.oldClause(clause)
			case jml.Unmodelled:
				t.unsupported(clause.WordSpan, "the clause `%s`", clause.Word)
			}
		})
		if gap != nil && clause.Keyword != "old" && !isPromise(clause) {
			f = t.unknownTruth(gap, rules.Precondition, clause.Span)
		}
		if f.Parts != nil {
			bound.requires, bound.applies = append(bound.requires, f), term.And(bound.applies, f.Claim())
		}
	}
	bound.env = t.env
	return bound
}

// isPromise reports whether a clause that is not modelled is known to ask nothing of callers, and to allow nothing.
func isPromise(c *ast.Clause) bool { return c.Keyword == jml.Unmodelled && jml.IsPromise(c.Word) }

// garbledCase stands for a contract that may say anything: nobody is known to meet it, and it promises nothing.
func (t *translator) garbledCase(a *activation, d types.Declaration, fault ast.Error) *specCase {
	bound := t.bindCase(a, d, &ast.Case{Behavior: "behavior"})
	defer t.within(bound.env)()
	gap := t.leaveOutOfContract(a.role(ownPremise), d.NameSpan, func() {
		t.unsupported(d.NameSpan, "the contract of `%s`, which has an error: %s", a.method.Name, fault.Message)
	})
	f := t.unknownTruth(gap, rules.Precondition, d.NameSpan)
	f.Parts[0].Site.Text = "its contract"
	bound.requires, bound.applies = []rules.Formula{f}, f.Claim()
	return bound
}

// oldClause binds its names. Their values are unbounded, as all in annotations are.
func (t *translator) oldClause(clause *ast.Clause) rules.Formula {
	var bindings *binding
	parts := t.specify(func() {
		t.enterOld()
		t.let(clause.Vars)
		bindings = t.bindings
	})
	t.bindings = bindings
	return rules.Formula{Parts: parts}
}

// clause translates part of a contract. A fault in the method's own costs the clause; one in a callee's, the call.
func (t *translator) clause(a *activation, body func()) {
	if a.base.site == nil {
		t.leaveOutOfContract(ownPremise, t.method.NameSpan, body)
	} else {
		body()
	}
}

// optional is after, for a clause of which a caller may as well know nothing. It reports whether that can be read.
func (t *translator) optional(a *activation, c *specCase, span ast.Span, body func()) (isRead bool) {
	t.after(a, c, func() { isRead = t.leaveOut(a.role(ownClaim), span, body) == nil })
	return isRead
}

// precondition says that some case applies.
func (a *activation) precondition() *term.Term {
	holds := term.False
	for _, c := range a.cases {
		holds = term.Or(holds, c.applies)
	}
	return holds
}

// nameCases gives each case a variable for whether it applies. A sole case does, once the precondition holds.
func (t *translator) nameCases(a *activation) {
	for _, c := range a.cases {
		if len(a.cases) == 1 {
			c.applies = term.True
		} else {
			c.applies = t.pinned(boolean(c.applies)).Term
		}
	}
}

// after runs body in a case's scope, in the state after the call.
func (t *translator) after(a *activation, c *specCase, body func()) {
	defer t.within(c.env)()
	if !t.function {
		t.state = label{}
	}
	t.clause(a, body)
}

func (t *translator) postconditions(a *activation, result value) (formulas []rules.Formula) {
	defer t.recollect()()
	for _, c := range a.cases {
		for _, clause := range c.clauses("ensures") {
			t.optional(a, c, clause.Span, func() {
				t.outcome = result
				formulas = append(formulas, t.formula(rules.Postcondition, clause.Exprs[0], c.applies))
			})
		}
		if c.isExceptional() {
			t.after(a, c, func() {
				site := rules.Site{Kind: rules.Postcondition, Span: t.where(c.declaration.NameSpan), Text: "exceptional_behavior", Note: "the method must throw"}
				formulas = append(formulas, rules.Formula{Text: "false", Parts: []rules.Part{{Site: site, Term: term.Not(c.applies)}}})
			})
		}
	}
	return formulas
}

// mayThrow says whether callers must expect an exception from a case. One that
// says nothing of exceptions lets the method throw only if the code that it stands on does.
func (t *translator) mayThrow(c *specCase) bool {
	only, m := c.clauses("signals_only"), c.declaration.Owner
	switch {
	case c.Behavior == "normal_behavior", slices.ContainsFunc(only, func(clause *ast.Clause) bool { return len(clause.Types) == 0 }):
		return false
	case c.isExceptional(), len(only) > 0, len(c.clauses("signals")) > 0:
		return true
	case len(m.Throws) > 0 && (m.IsOverridable() || !m.HasBody()), c.inherited && !m.IsSpecified() && !m.IsPure():
		return true
	}
	return m.HasBody() && t.summary(m).Throws
}

// exceptionalPostconditions have sites without a span: they are reported at the throw.
func (t *translator) exceptionalPostconditions(a *activation, thrown value) (formulas []rules.Formula) {
	defer t.recollect()()
	add := func(text string, holds *term.Term) {
		formulas = append(formulas, rules.Formula{Text: text, Parts: []rules.Part{{Site: rules.Site{Kind: rules.Signals, Text: text}, Term: holds}}})
	}
	isA := func(written *ast.Type) *term.Term {
		t.noteTypeTest()
		is := t.IsA(thrown.Term, t.typeOf(written))
		if is == nil {
			t.unsupported(written.Span, "the exception %s, whose declaration or superclass is not found", written.Name)
		}
		return is
	}
	for _, c := range a.cases {
		switch {
		case c.Behavior == "normal_behavior":
			add("normal_behavior", term.Not(c.applies))
		case c.declaration.Owner.Class.IsLibrary() && a.base.site == nil, c.declaration.Owner.IsPlain():
		case !t.mayThrow(c) && len(c.clauses("signals_only")) == 0:
			add("the contract of "+c.declaration.Owner.Class.ShortName()+"."+a.method.Name+" names no exception", term.Not(c.applies))
		}
		for _, clause := range c.Clauses {
			t.optional(a, c, clause.Span, func() {
				switch clause.Keyword {
				case "signals_only":
					allowed := term.False
					for _, written := range clause.Types {
						allowed = term.Or(allowed, isA(written))
					}
					add(t.text(clause.Span), term.Implies(c.applies, allowed))
				case "signals":
					if len(clause.Exprs) == 0 {
						return
					}
					if t.thrown = (value{term.Ite(isA(clause.Types[0]), thrown.Term, term.Null), t.typeOf(clause.Types[0])}); len(clause.Vars) > 0 {
						t.bind(clause.Vars[0], t.thrown)
					}
					f := t.formula(rules.Signals, clause.Exprs[0], term.And(c.applies, isA(clause.Types[0])))
					for i := range f.Parts {
						if site := &f.Parts[i].Site; site.Kind == rules.Signals {
							site.Span = ast.Span{}
						}
					}
					formulas = append(formulas, f)
				}
			})
		}
	}
	return formulas
}

// caseFrame is a case's frame, read in the current state. framed is false if it has none that can be read.
func (t *translator) caseFrame(a *activation, c *specCase, keyword string, when *term.Term) (f rules.Frame, framed bool) {
	clauses := c.clauses(keyword)
	if len(clauses) == 0 {
		return f, false
	}
	var parts []rules.Part
	framed = t.optional(a, c, clauses[0].Span, func() {
		if keyword == "accessible" {
			t.state = t.entry
		}
		parts = t.specify(func() { f = t.frame(clauses, when) })
	})
	t.facts(parts)
	return f, framed
}

// measureOf is a method's measured_by, for the receiver and arguments of an activation.
func (t *translator) measureOf(a *activation) (measure []*term.Term) {
	for _, c := range a.cases {
		for _, clause := range c.clauses("measured_by") {
			if measure != nil || clause.Exprs[0].Name == `\not_specified` {
				continue
			}
			restore := t.within(c.env)
			var parts []rules.Part
			t.leaveOutOfContract(a.role(ownPremise), clause.Span, func() {
				var read []*term.Term
				parts = t.specify(func() {
					for _, e := range clause.Exprs {
						read = append(read, t.as(e, bigintType).Term)
					}
				})
				measure = read
			})
			restore()
			t.facts(parts)
		}
	}
	return measure
}

// smaller compares measures lexicographically; it is well-founded.
func smaller(inner, outer []*term.Term) *term.Term {
	holds := term.False
	for i := min(len(inner), len(outer)) - 1; i >= 0; i-- {
		holds = term.Or(term.And(term.Le(zero, outer[i]), term.Lt(inner[i], outer[i])), term.And(term.Eq(inner[i], outer[i]), holds))
	}
	return holds
}
