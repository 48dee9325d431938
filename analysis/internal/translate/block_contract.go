package translate

import (
	"cmp"
	"slices"
	"strings"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/types"
	"loopscope/rules"
	"loopscope/rules/term"
)

// statementContract translates the contract of a block or a loop.
type statementContract struct {
	*translator
	syntax *ast.Contract
	made   *rules.Contracted
	start  label
	what   string // in messages
}

// contracted translates statements with their contract. To the ledger they are like one iteration of a loop: what
// they open of the objects in sight is open from their start on, and any other object is owed at their end.
func (t *translator) contracted(s *ast.Stmt) rules.Statement {
	if len(s.Contract.Cases) == 0 && s.Contract.Loop == nil || t.Concrete && t.depth > 0 {
		return rules.Sequence(t.statements(s.List)...)
	}
	c := &statementContract{translator: t, syntax: s.Contract, made: &rules.Contracted{}, what: "the block"}
	var steps []rules.Statement
	whole := t.simple(t.layout(s.Span), s, func() { steps = t.collect(c.translate) })
	if steps == nil {
		return whole
	}
	return rules.Sequence(steps...)
}

func (c *statementContract) translate() {
	list := c.syntax.Block.List
	if slices.ContainsFunc(list, isConstructorCall) {
		c.unsupported(c.syntax.WordSpan, "a contract on the call of another constructor")
	}
	c.refuseOtherClauses()
	defer func(mustEnd *term.Term, named []namedException) { c.mustEnd, c.named = mustEnd, named }(c.mustEnd, c.named)
	accounts := c.ledger.BeginLoop()
	defer c.ledger.EndBlock(accounts)
	var head env
	if c.syntax.Loop != nil {
		head = c.loopAndRest(list[0])
	} else {
		c.block(list)
		head = c.env
	}
	// The clauses come last, since they are read with all that the code has opened.
	defer c.within(head)()
	c.made.Before = c.start.name
	c.clauses()
	if c.method.Kind == ast.Ordinary { // any other may set final fields, which no frame lists
		c.made.Kept = c.keptSince(c.start, c.made.Changes)
	}
	c.made.Owed = c.gathered(func() []rules.Formula { return c.ledger.Owed(accounts) })
	c.ledger.EndLoop(accounts)
	c.emit(c.made)
}

// statementClauses are those that a statement's contract may have.
var statementClauses = strings.Fields(
	"requires old ensures breaks continues returns signals signals_only assignable diverges measured_by")

func (c *statementContract) refuseOtherClauses() {
	for _, clause := range c.syntax.Block.Clauses {
		if !slices.Contains(statementClauses, clause.Keyword) {
			c.unsupported(clause.WordSpan, "the clause `%s` on a statement", clause.Word)
		}
	}
	ast.Visitor{Expr: func(e *ast.Expr) bool {
		if e.Name == `\not_assigned` || e.Name == `\only_assigned` {
			c.unsupported(e.Span, "`%s` in the contract of a statement", e.Name)
		}
		return true
	}}.WalkClauses(c.syntax.Block.Clauses)
}

func (c *statementContract) block(list []*ast.Stmt) {
	c.start = c.remember()
	for _, each := range c.syntax.Cases {
		c.inCase(each, c.start, func(rules.Formula) {
			applies, _ := c.applies(each)
			c.enterStart()
			c.asksOfCode(each, applies, func(e *ast.Expr) *term.Term {
				return c.formula(rules.Assertion, e, term.True).Claim()
			})
		})
	}
	c.made.Pre = c.precondition()
	c.made.Body = rules.Sequence(c.statements(list)...)
}

// loopAndRest translates a loop and the rest of its block, and gives the context at the loop's head.
func (c *statementContract) loopAndRest(s *ast.Stmt) (head env) {
	labels, loop, rest := ast.LeadingLoop(s)
	if written := ast.ClausesOf(loop.Clauses, "loop_writes"); len(written) > 0 {
		c.unsupported(written[0].WordSpan, "`%s` on a loop whose contract can have the frame", written[0].Word)
	}
	defer c.scoped()()
	for _, name := range slices.Concat(labels, loop.Labels) {
		c.rememberAs(name)
	}
	c.what, c.made.Labels = "the loop", labels
	for _, each := range c.syntax.Cases { // any of them may apply at some head
		c.asksOfCode(each, term.True, func(e *ast.Expr) *term.Term { return term.Truth(e.Name == "true") })
	}
	c.made.Loop = c.loopThen(loop, func(l *rules.Loop) {
		head, c.start = c.env, label{c.unique("state"), c.counter}
		l.Invariants, l.Unwind = append(l.Invariants, c.precondition()...), false
	})
	c.made.Body = rules.Sequence(c.statements(rest)...)
	return head
}

// inCase runs body in a case's scope. Its old clauses are read at a state; the zero label is the current one.
func (c *statementContract) inCase(each *ast.Case, start label, body func(olds rules.Formula)) {
	defer c.scoped()()
	c.annotation, c.began = true, &statementStart{start, c.syntax.OldIsStart(c.isKeY())}
	c.attempt(func() {
		bindings := c.bindings
		olds := c.specify(func() {
			c.enterStart()
			for _, clause := range ast.ClausesOf(each.Clauses, "old") {
				c.let(clause.Vars)
			}
			bindings = c.bindings
		})
		c.bindings = bindings
		body(rules.Formula{Parts: olds})
	})
}

// isGranted reports whether a clause is assumed without proof, and notes the caveat.
func (c *statementContract) isGranted(clause *ast.Clause) bool {
	if c.isFree(clause) {
		c.noteFree(clause, "a statement")
	}
	return c.isFree(clause)
}

// requires translates a case's preconditions that are proved, or those that are free.
func (c *statementContract) requires(each *ast.Case, free bool) (formulas []rules.Formula) {
	for _, clause := range ast.ClausesOf(each.Clauses, "requires") {
		if c.isGranted(clause) == free {
			formulas = append(formulas, c.formula(rules.Precondition, clause.Exprs[0], term.True))
		}
	}
	return formulas
}

// precondition says that some case applies in the current state, and that each is well-defined as far as it is read.
func (c *statementContract) precondition() (formulas []rules.Formula) {
	some, texts := term.False, []string{}
	var conditions []rules.Part
	for _, each := range c.syntax.Cases {
		c.inCase(each, label{}, func(olds rules.Formula) {
			formulas = c.requires(each, false)
			holds, own := term.True, []string{}
			if len(olds.Parts) > 0 {
				formulas = append(formulas, rules.Formula{Text: "true", Parts: olds.Parts})
				facts := slices.DeleteFunc(slices.Clone(olds.Parts), isCondition)
				formulas[0].Parts = append(facts, formulas[0].Parts...)
			}
			for _, f := range formulas {
				for i, part := range f.Parts {
					if part.Site.Kind == rules.Precondition {
						holds, f.Parts[i].Site.Note = term.And(holds, part.Term), c.noteOfPrecondition()
						continue
					}
					if isCondition(part) {
						part.Term = term.Implies(holds, part.Term)
					}
					conditions = append(conditions, part)
				}
				own = append(own, f.Text)
			}
			some, texts = term.Or(some, holds), append(texts, "("+cmp.Or(strings.Join(own, " && "), "true")+")")
		})
	}
	if len(c.syntax.Cases) < 2 {
		return formulas
	}
	site := c.siteOf(rules.Precondition, c.syntax.Span, c.noteOfPrecondition())
	site.Text = strings.Join(texts, " || ")
	return []rules.Formula{{Text: site.Text, Parts: append(conditions, rules.Part{Site: site, Term: some})}}
}

func (c *statementContract) noteOfPrecondition() string {
	if c.syntax.Loop != nil {
		return "a precondition of the loop's contract"
	}
	return c.what
}

// applies is the condition on which a case applied at the start, with the facts that it needs.
func (c *statementContract) applies(each *ast.Case) (holds *term.Term, facts []rules.Part) {
	if len(c.syntax.Cases) == 1 {
		return term.True, nil
	}
	defer c.scoped()()
	c.enterStart()
	holds = term.True
	for _, f := range c.requires(each, false) {
		holds, facts = term.And(holds, f.Claim()), append(facts, slices.DeleteFunc(f.Parts, isCondition)...)
	}
	return holds, facts
}

// asksOfCode notes which implicit exceptions a case names, and whether the code must end.
func (c *statementContract) asksOfCode(each *ast.Case, applies *term.Term, mayDiverge func(*ast.Expr) *term.Term) {
	for _, clause := range each.Clauses {
		if clause.Keyword == "diverges" {
			if mustEnd := term.And(applies, term.Not(mayDiverge(clause.Exprs[0]))); !mustEnd.IsFalse() {
				c.mustEnd = term.Or(cmp.Or(c.mustEnd, term.False), mustEnd)
			}
		}
		if namesExceptions(each, clause) {
			for _, written := range clause.Types {
				c.named = append(slices.Clip(c.named), namedException{c.typeOf(written), applies})
			}
		}
	}
}

func namesExceptions(each *ast.Case, clause *ast.Clause) bool {
	return clause.Keyword == "signals_only" || clause.Keyword == "signals" && each.Behavior == "exceptional_behavior"
}

// clauses translates all but the precondition.
func (c *statementContract) clauses() {
	made := c.made
	made.Thrown = term.Var(c.declare(`\exception`, c.program.Lang("Throwable"), term.Local))
	c.promiseOfType(rules.Throw, value{made.Thrown, c.program.Lang("Throwable")})
	if c.method != nil && c.method.ResultType().Kind != types.Void {
		c.outcome = value{c.temporary(`\result`, c.method.ResultType()), c.method.ResultType()}
		made.Result = c.outcome.Term
		c.promiseOfType(rules.Return, c.outcome)
	}
	made.Changes.Everything = term.True
	var given, supposed []rules.Statement
	var posts []string
	for _, each := range c.syntax.Cases {
		c.inCase(each, c.start, func(olds rules.Formula) {
			applies, facts := c.applies(each)
			facts = append(facts, slices.DeleteFunc(olds.Parts, isCondition)...)
			given = append(given, c.collect(func() {
				c.facts(facts)
				c.frames(each, applies)
			})...)
			supposed = append(supposed, c.collect(func() {
				for _, f := range c.requires(each, true) {
					c.assumeFree(f, applies)
				}
				c.measuredBy(each, applies)
			})...)
			posts = append(posts, c.promises(each, applies, facts))
		})
	}
	made.Given, made.Supposed = rules.Sequence(given...), rules.Sequence(supposed...)
	made.Post = cmp.Or(strings.Join(posts, "\nalso "), "true")
}

func (c *statementContract) assumeFree(f rules.Formula, when *term.Term) {
	c.facts(f.Parts)
	c.emit(&rules.Assume{Fact: term.Implies(when, f.Claim()), Ground: rules.Supposed, Span: c.where(c.syntax.WordSpan)})
}

// frames adds a case's frame. The rest of the proof forgets that of the first case that applies and has one.
// A free location may be written, and is taken to keep its value.
func (c *statementContract) frames(each *ast.Case, applies *term.Term) {
	written := ast.ClausesOf(each.Clauses, "assignable")
	proved := slices.DeleteFunc(slices.Clone(written), c.isGranted)
	if len(proved) == 0 {
		proved = written
	}
	if len(written) == 0 {
		return
	}
	changes := &c.made.Changes
	c.facts(c.specify(func() {
		if forgotten := c.frame(proved, term.And(changes.Everything, applies)); forgotten.Everything == nil {
			changes.Locations = append(changes.Locations, forgotten.Locations...)
			if forgotten.Computed != nil {
				changes.Computed = term.SetUnion(cmp.Or(changes.Computed, term.NoLocations), forgotten.Computed)
			}
			changes.Everything = term.And(changes.Everything, term.Not(applies))
		}
		if allowed := c.frame(written, term.True); allowed.Everything == nil {
			allowed.Everything = term.Not(applies)
			c.made.Frames = append(c.made.Frames, allowed)
			c.made.Site = c.siteOf(rules.FrameCondition, written[0].Span, "")
			c.made.Site.Text = "what the next iteration may write"
		}
	}))
}

// measuredBy holds a block's measure to its method's, by which the calls in it are judged.
func (c *statementContract) measuredBy(each *ast.Case, applies *term.Term) {
	for _, clause := range ast.ClausesOf(each.Clauses, "measured_by") {
		var measure []*term.Term
		c.facts(c.specify(func() {
			for _, e := range clause.Exprs {
				measure = append(measure, c.as(e, bigintType).Term)
			}
		}))
		if c.measure != nil && c.depth == 0 {
			site := c.siteOf(rules.VariantDecreases, clause.Span, "it may exceed the method's")
			c.emit(&rules.Check{Site: site, Goal: term.Implies(applies, term.Not(smaller(c.measure, measure)))})
		}
	}
}

// endings has, for each way to end, the clause that speaks of it and the behavior that allows no other.
var endings = []struct {
	rules.Completion
	keyword, behavior, how string
}{
	{rules.Completion{Normal: true}, "ensures", "normal_behavior", "complete normally"},
	{rules.Completion{Kind: rules.Break}, "breaks", "break_behavior", "end with `break`"},
	{rules.Completion{Kind: rules.Continue}, "continues", "continue_behavior", "end with `continue`"},
	{rules.Completion{Kind: rules.Return}, "returns", "return_behavior", "end with `return`"},
	{rules.Completion{Kind: rules.Throw}, "signals", "exceptional_behavior", "throw"},
}

// statementStart is the state that \before means, in the contract of a block or a loop.
type statementStart struct {
	label
	isOld bool // \old means it too
}

// enterStart moves to the start of the statement, with the loop's \count and \values as they were there.
func (t *translator) enterStart() {
	if t.state, t.unborn = t.began.label, false; t.count != nil {
		t.count = term.At(t.state.name, t.count)
	}
	if t.visited != nil {
		t.visited = term.At(t.state.name, t.visited)
	}
}

func (t *translator) before(e *ast.Expr) value {
	defer t.scoped()()
	t.enterStart()
	return t.expression(t.soleArgument(e))
}

// oldIsStart reports whether \old and \fresh are about the statement whose contract is being read.
func (t *translator) oldIsStart() bool { return t.began != nil && t.began.isOld }
