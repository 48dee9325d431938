package jml

import (
	"slices"
	"strings"

	"loopscope/analysis/internal/ast"
)

// jumpBehaviors open a case of a statement's contract that allows only one kind of jump.
var jumpBehaviors = []string{"break_behavior", "continue_behavior", "return_behavior"}

// statementContractWords open a statement's contract, or group the statements that it is about.
var statementContractWords = []string{"refining", "loop_contract", "begin", "end"}

func (p *parser) statementBehavior() string {
	if word := strings.Replace(p.peek().Text, "behaviour", "behavior", 1); slices.Contains(jumpBehaviors, word) {
		return word
	}
	return behavior(p.peek().Text)
}

// atStatementContract reports whether a contract starts here. A frame may be a loop's too, so what follows it decides.
func (p *parser) atStatementContract() bool {
	for ahead := 0; ; ahead++ {
		word := p.peekAt(ahead).Text
		if k := Lookup(word, InContract); k == nil || k.Spellings[0] != "assignable" {
			return p.opensStatementContract(ahead)
		}
		for ahead++; p.at+ahead < len(p.tokens)-1 && !p.opensClause(ahead+1); {
			ahead++
		}
		if next := p.peekAt(ahead + 1).Text; Lookup(next, InContract|BeforeBlock) == nil {
			return false
		}
	}
}

func (p *parser) opensStatementContract(ahead int) bool {
	word := strings.Replace(p.peekAt(ahead).Text, "behaviour", "behavior", 1)
	if Lookup(word, InContract|BeforeBlock) != nil {
		return Lookup(word, BeforeLoop) == nil
	}
	return behavior(word) != "" || slices.Contains(jumpBehaviors, word) ||
		slices.Contains([]string{"also", "{|", "refining", "loop_contract"}, word)
}

// statementContract reads the cases of a contract in a body. Attach gives it its statement.
func (p *parser) statementContract() *ast.Contract {
	c := &ast.Contract{WordSpan: spanOf(p.peek())}
	for {
		before := p.at
		for p.is("also", "refining", "loop_contract", "public", "protected", "private") {
			word := p.next().Text
			c.Refining, c.OfLoop = c.Refining || word == "refining", c.OfLoop || word == "loop_contract"
		}
		opened := &ast.Case{Behavior: p.statementBehavior()}
		if opened.Behavior != "" {
			p.next()
		}
		p.statementCase = c
		cases := p.caseBody(opened)
		if p.statementCase = nil; len(cases[0].Clauses) > 0 || opened.Behavior != "" {
			c.Cases = append(c.Cases, cases...)
		}
		visibility := 0
		if p.is("public", "protected", "private") {
			visibility = 1
		}
		if p.at == before || !p.opensStatementContract(visibility) {
			c.Span = p.since(c.WordSpan.Start)
			return c
		}
	}
}

// casePlaces are those whose clauses the current case may have.
func (p *parser) casePlaces() Place {
	if p.statementCase != nil {
		return InContract | BeforeBlock
	}
	return InContract
}

// endsStatementCase reports whether what comes next is another case, a loop's own clause, or a statement.
func (p *parser) endsStatementCase() bool {
	word := p.peek().Text
	if Lookup(word, p.casePlaces()) != nil {
		return !p.statementCase.OfLoop && isVariant(word)
	}
	return p.statementBehavior() != "" || p.is(statementContractWords...) || Lookup(word, InBody|BeforeLoop) != nil
}

func isVariant(word string) bool {
	k := Lookup(word, BeforeLoop)
	return k != nil && k.Spellings[0] == "decreases"
}

// jumpClause reads the label, in parentheses that may be empty, and the predicate of breaks or continues.
func (p *parser) jumpClause(c *ast.Clause) {
	if p.expect("("); !p.is(")") {
		c.Label = p.name().Text
	}
	if p.expect(")"); !p.is(";") {
		c.Exprs = []*ast.Expr{p.expression()}
	}
}

// marks reports whether a statement is OpenJML's begin or end.
func marks(s *ast.Stmt, word string) bool { return s.Kind == ast.OtherStmt && s.Name == word }

// attachContracts puts each contract round its statement, or round those from begin to end.
func attachContracts(list []*ast.Stmt) (attached []*ast.Stmt, errors []ast.Error) {
	fail := func(at ast.Span, message string) { errors = append(errors, ast.Error{Span: at, Message: message}) }
	var ends []int // for each end that awaits its begin, how many statements follow it
	// From the last statement back, so that a contract finds its statement complete.
	for _, s := range slices.Backward(list) {
		last := len(attached) - 1
		switch {
		case marks(s, "end"):
			ends = append(ends, len(attached))
			attached = append(attached, s)
		case marks(s, "begin") && len(ends) == 0:
			fail(s.Span, "this `begin` has no `end`")
		case marks(s, "begin"):
			at := ends[len(ends)-1]
			group := &ast.Stmt{Kind: ast.Block, Bare: true, List: slices.Clone(attached[at+1:])}
			slices.Reverse(group.List)
			group.Span, group.Contract = ast.Span{Start: s.Span.Start, End: attached[at].Span.End}, &ast.Contract{}
			group.Contract.Block, ends, attached = group, ends[:len(ends)-1], append(attached[:at], group)
		case s.Contract == nil || s.Contract.Block != nil:
			attached = append(attached, s)
		case last < 0 || marks(attached[last], "end"):
			fail(s.Contract.WordSpan, "this contract must stand directly before a statement")
		default:
			if attached[last] = specified(s.Contract, attached[last]); s.Contract.OfLoop && s.Contract.Loop == nil {
				fail(s.Contract.WordSpan,
					"`loop_contract` must stand directly before a loop, or a block that starts with one")
			}
		}
	}
	for _, at := range slices.Backward(ends) {
		fail(attached[at].Span, "this `end` has no `begin`")
		attached = slices.Delete(attached, at, at+1)
	}
	slices.Reverse(attached)
	return attached, errors
}

// specified is the block that holds a statement with its contract. A loop contract's variant goes to the loop.
func specified(c *ast.Contract, s *ast.Stmt) *ast.Stmt {
	c.Block = &ast.Stmt{Kind: ast.Block, Bare: true, List: []*ast.Stmt{s}, Span: s.Span, Contract: c}
	if s.Kind == ast.Loop {
		s.Contract, c.Block.Span.Start = c, s.Labelled
	}
	if _, loop, _ := ast.LeadingLoop(s); c.OfLoop && loop != nil {
		c.Loop, loop.Contract = loop, c
	}
	seen := map[*ast.Clause]bool{}
	for _, each := range c.Cases {
		each.Clauses = slices.DeleteFunc(each.Clauses, func(clause *ast.Clause) bool {
			moves := c.Loop != nil && isVariant(clause.Word)
			switch {
			case seen[clause]:
			case moves:
				clause.Keyword, c.Loop.Clauses = "decreases", append(c.Loop.Clauses, clause)
			default:
				c.Block.Clauses = append(c.Block.Clauses, clause)
			}
			seen[clause] = true
			return moves
		})
	}
	return c.Block
}

// frameContract makes a contract of frames that stand alone before a block. It is nil if the clauses are a loop's.
func frameContract(clauses []*ast.Clause, s *ast.Stmt) *ast.Stmt {
	isLoops := func(c *ast.Clause) bool { return c.Keyword != "loop_writes" || Lookup(c.Word, InContract) == nil }
	if len(clauses) == 0 || s.Kind != ast.Block || s.Contract != nil || slices.ContainsFunc(clauses, isLoops) {
		return nil
	}
	for _, c := range clauses {
		c.Keyword = "assignable"
	}
	span := ast.Span{Start: clauses[0].Span.Start, End: clauses[len(clauses)-1].Span.End}
	cases := []*ast.Case{{Clauses: clauses}}
	return &ast.Stmt{Contract: &ast.Contract{Span: span, WordSpan: clauses[0].WordSpan, Cases: cases}}
}
