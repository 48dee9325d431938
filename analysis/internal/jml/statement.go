package jml

import (
	"slices"
	"strings"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/lex"
	"loopscope/rules"
)

// Statements parses annotations in a method body. Loop clauses and modifiers come out as statements, for Attach.
func Statements(text string, comments []ast.Comment) (list []*ast.Stmt, errors []ast.Error) {
	if len(comments) == 0 {
		return nil, nil
	}
	p := &parser{text: text, tokens: Tokens(text, comments)}
	for !p.done() {
		p.recovering(func() {
			if s := p.annotationStatement(); s != nil {
				list = append(list, s)
			} else if !p.accept(";") {
				c := p.misspeltClause(InBody|BeforeLoop, "assume")
				list = append(list, &ast.Stmt{Kind: ast.Specified, Span: c.Span, Clauses: []*ast.Clause{c}})
			}
		})
	}
	return list, append(p.errors, p.slips...)
}

// Clause parses the text of one loop clause, with spans that start at offset.
func Clause(text string, offset int) *ast.Clause {
	body := ast.Span{Start: offset, End: len(text)}
	list, errors := Statements(text, []ast.Comment{{Span: body, Body: body}})
	if len(errors) > 0 || len(list) != 1 || list[0].Kind != ast.Specified {
		return nil
	}
	return list[0].Clauses[0]
}

func (p *parser) annotationStatement() *ast.Stmt {
	first, before := p.peek(), p.at
	modifiers, _ := p.separatedModifiers()
	s := &ast.Stmt{}
	switch {
	case modifiers.Has("ghost") && p.atHeapVariable():
		s.Kind, s.Labels, s.Body = ast.Labeled, []string{p.peekAt(1).Text}, &ast.Stmt{Kind: ast.Block}
		for !p.accept(")") {
			p.next()
		}
		p.semicolon()
	case modifiers.Has("ghost"):
		s.Kind, s.Vars = ast.Local, p.declarators(modifiers, p.typeName(), first.Start)
		p.semicolon()
	case first.Kind == lex.Word && !IsKeyword(first.Text) && p.peekAt(1).Text == ":" && len(modifiers) == 0:
		p.ghostLabel(s)
	case p.atStatementContract():
		s.Contract = p.statementContract()
	case p.atClause(InBody | BeforeLoop):
		s.Kind, s.Clauses = ast.Specified, []*ast.Clause{p.clause(InBody | BeforeLoop)}
	case p.is("begin", "end"):
		s.Kind, s.Name = ast.OtherStmt, p.next().Text
		p.accept(";")
	case len(modifiers) > 0 && p.done():
		s.Kind, s.Clauses = ast.Modified, []*ast.Clause{{Modifiers: modifiers, Word: first.Text, WordSpan: spanOf(first)}}
	default:
		p.at = before
		return nil
	}
	s.Span = p.since(first.Start)
	return s
}

// ghostLabel reads a label that only names a state, with the empty statement that may follow it.
func (p *parser) ghostLabel(s *ast.Stmt) {
	name := p.next()
	if p.next(); !p.accept(";") && p.accept("{") {
		p.expect("}")
	}
	s.Kind, s.Labels, s.Body = ast.Labeled, []string{name.Text}, &ast.Stmt{Span: spanOf(name)}
}

// atHeapVariable recognises KeY's way to name the present state, which is what a label does.
func (p *parser) atHeapVariable() bool {
	for i, text := range []string{`\dl_Heap`, p.peekAt(1).Text, "=", `\dl_heap`, "(", ")"} {
		if p.peekAt(i).Text != text {
			return false
		}
	}
	return true
}

// Attach hands loop clauses to their loop, and modifiers to their declaration.
// Attach hands loop clauses to their loop, contracts to their statement, and modifiers to their declaration.
func Attach(list []*ast.Stmt) (attached []*ast.Stmt, errors []ast.Error) {
	var clauses []*ast.Clause
	var modifiers ast.Modifiers
	orphan := func() {
		for _, c := range clauses {
			errors = append(errors, ast.Error{
				Span: c.WordSpan, Message: "`" + c.Word + "` must stand directly before a loop", Contained: true,
			})
		}
		clauses = nil
	}
	for _, s := range list {
		if contract := frameContract(clauses, s); contract != nil {
			attached, clauses = append(attached, contract), nil
		}
		switch {
		case s.Kind == ast.Modified:
			modifiers = append(modifiers, s.Clauses[0].Modifiers...)
			continue
		case s.Kind == ast.Specified && Lookup(s.Clauses[0].Keyword, BeforeLoop) != nil:
			clauses = append(clauses, s.Clauses[0])
			continue
		case s.Kind == ast.Loop && len(clauses) > 0:
			s.Annotated = min(s.Annotated, clauses[0].Span.Start)
			s.Clauses, clauses = append(clauses, s.Clauses...), nil
		case s.Kind == ast.Specified, s.Contract != nil, s.Kind == ast.Local && s.Vars[0].Modifiers.Has("ghost"):
		default:
			orphan()
		}
		if s.Kind == ast.LocalClass {
			s.Class.Modifiers = slices.Concat(s.Class.Modifiers, modifiers)
		}
		if s.Kind == ast.Local {
			for _, v := range s.Vars {
				v.Modifiers = slices.Concat(v.Modifiers, modifiers)
			}
		}
		attached, modifiers = append(attached, s), nil
	}
	orphan()
	attached, misplaced := attachContracts(attached)
	return attached, append(errors, misplaced...)
}

var statementWords = strings.Fields("if for while do return break continue throw else try switch")

func (p *parser) startsStatement(ahead int) bool {
	return slices.Contains(statementWords, p.peekAt(ahead).Text) || p.startsDeclaration(ahead)
}

// block reads the body of a model method, where annotations stand without comment marks.
func (p *parser) block() *ast.Stmt {
	start := p.peek().Start
	p.expect("{")
	var list []*ast.Stmt
	for !p.is("}") {
		list = append(list, p.statement())
	}
	p.next()
	list, errors := Attach(list)
	p.errors = append(p.errors, errors...)
	return &ast.Stmt{Kind: ast.Block, List: list, Span: p.since(start)}
}

func (p *parser) condition() *ast.Expr {
	p.expect("(")
	e := p.expression()
	p.expect(")")
	return e
}

func (p *parser) statement() *ast.Stmt {
	defer p.descend()()
	if p.is("{") {
		return p.block()
	}
	if p.opensClause(0) && p.peekAt(1).Text != "++" && p.peekAt(1).Text != "--" {
		if s := p.annotationStatement(); s != nil {
			return s
		}
	}
	start := p.peek().Start
	s := &ast.Stmt{Labelled: start, Annotated: start}
	switch {
	case p.accept(";"):
	case p.accept("if"):
		s.Kind, s.X, s.Body = ast.If, p.condition(), p.statement()
		if p.accept("else") {
			s.Else = p.statement()
		}
	case p.accept("while"):
		s.Kind, s.Form, s.X, s.Body = ast.Loop, rules.While, p.condition(), p.statement()
	case p.accept("do"):
		s.Kind, s.Form, s.Body = ast.Loop, rules.Do, p.statement()
		p.expect("while")
		s.X = p.condition()
		p.expect(";")
	case p.accept("for"):
		p.forLoop(s)
	case p.is("return", "throw", "break", "continue"):
		s.Kind = map[string]ast.StmtKind{"return": ast.Return, "throw": ast.Throw, "break": ast.Break, "continue": ast.Continue}[p.next().Text]
		if s.Kind == ast.Throw || s.Kind == ast.Return && !p.is(";") {
			s.X = p.expression()
		}
		p.expect(";")
	default:
		s = p.simpleStatement()
		p.expect(";")
	}
	s.Span = p.since(start)
	return s
}

func (p *parser) simpleStatement() *ast.Stmt {
	start := p.peek().Start
	if modifiers := p.modifiers(); p.startsDeclaration(0) {
		return &ast.Stmt{Kind: ast.Local, Vars: p.declarators(modifiers, p.typeName(), start), Span: p.since(start)}
	}
	return &ast.Stmt{Kind: ast.Evaluate, X: p.expression(), Span: p.since(start)}
}

func (p *parser) forLoop(s *ast.Stmt) {
	s.Kind, s.Form = ast.Loop, rules.For
	p.expect("(")
	for more := !p.is(";"); more; more = p.accept(",") {
		s.List = append(s.List, p.simpleStatement())
	}
	if len(s.List) == 1 && s.List[0].Kind == ast.Local && p.accept(":") {
		s.Form, s.Vars, s.List, s.X = rules.ForEach, s.List[0].Vars, nil, p.expression()
	} else {
		if p.expect(";"); !p.is(";") {
			s.X = p.expression()
		}
		if p.expect(";"); !p.is(")") {
			s.Update = p.expressions()
		}
	}
	p.expect(")")
	s.Body = p.statement()
}
