package jml

import (
	"slices"

	"loopscope/analysis/internal/ast"
)

// Prefix is what annotations say of the Java declaration after them.
type Prefix struct {
	Start     int // of the first word; 0 if there is none
	Modifiers ast.Modifiers
	Cases     []*ast.Case
	Errors    []ast.Error
	Slips     []ast.Error
}

// mostCases limits how far nested cases multiply.
const mostCases = 4096

// Members parses annotations in a class body. Declarations and class-level clauses go into the class.
func Members(text string, comments []ast.Comment, class *ast.Class) Prefix {
	if len(comments) == 0 {
		return Prefix{}
	}
	p := &parser{text: text, tokens: Tokens(text, comments)}
	var prefix Prefix
	for !p.done() {
		if prefix.Start == 0 {
			prefix.Start = p.peek().Start
		}
		p.recovering(func() { p.memberItem(class, &prefix) })
		prefix.Errors, p.errors = append(prefix.Errors, p.errors...), nil
	}
	if len(ast.Uncontained(prefix.Errors)) > 0 { // the text may have said so
		prefix.Modifiers = append(prefix.Modifiers, "nullable")
	}
	prefix.Slips = p.slips
	return prefix
}

// Contract parses annotations that are no more than a method's modifiers and cases, without a fault or a statement.
func Contract(text string, comments []ast.Comment) (prefix Prefix, isPlain bool) {
	var class ast.Class
	prefix = Members(text, comments, &class)
	declared := len(class.Clauses) + len(class.Fields) + len(class.Methods) + len(class.Imports)
	faults := len(class.Errors) + len(prefix.Errors) + len(prefix.Slips)
	isPlain = prefix.Start != 0 && declared+faults == 0
	for _, c := range prefix.Cases {
		ast.Visitor{Expr: func(e *ast.Expr) bool {
			isPlain = isPlain && e.Body == nil && e.Class == nil
			return isPlain
		}}.WalkClauses(c.Clauses)
	}
	return prefix, isPlain
}

func (p *parser) memberItem(class *ast.Class, prefix *Prefix) {
	start := p.peek().Start
	modifiers, ended := p.separatedModifiers()
	declares := slices.Concat(prefix.Modifiers, modifiers).Has("ghost", "model")
	switch {
	case ended, p.accept(";"), p.done(), !declares && (p.skipToolAnnotation() || p.skipForeignWord()):
		prefix.Modifiers = append(prefix.Modifiers, modifiers...)
	case p.atDependency():
		p.inClass(class, modifiers, func() { p.dependency(class, modifiers) })
		if len(prefix.Cases)+len(prefix.Modifiers)+len(prefix.Errors) == 0 {
			prefix.Start = 0
		}
	case p.atRefinement():
		p.at += 2
		p.semicolon()
	case p.is("behaviors", "behaviours"):
		p.coverage(prefix)
	case p.atClause(InContract) && !p.is("readable", "writable", "monitors_for"),
		p.is(caseJoints...), p.is("{|"), behavior(p.peek().Text) != "":
		p.contractPart(prefix, modifiers)
	case p.atClause(InClass):
		p.classClause(class, modifiers)
		if len(prefix.Cases)+len(prefix.Modifiers)+len(prefix.Errors) == 0 {
			prefix.Start = 0
		}
	case declares && p.is("import"):
		class.Imports = append(class.Imports, p.modelImport())
	case declares:
		taken := *prefix
		*prefix = Prefix{}
		modifiers = slices.Concat(taken.Modifiers, modifiers)
		p.inClass(class, modifiers, func() { p.modelDeclaration(class, taken, modifiers, start) })
	case slices.Contains([]string{"invariant", "constraint", "represents", "initially"}, Nearest(p.peek().Text, spellingsIn(InContract|InClass))):
		p.inClass(class, modifiers, func() { p.unknownClause(InContract | InClass) })
		prefix.Start = 0
	case Lookup(Nearest(p.peek().Text, spellingsIn(InContract|InClass)), InContract) != nil:
		p.contractPart(prefix, modifiers)
	default:
		p.unknownClause(InContract | InClass)
	}
}

func (p *parser) classClause(class *ast.Class, modifiers ast.Modifiers) {
	p.inClass(class, modifiers, func() {
		c := p.clause(InClass)
		c.Modifiers = modifiers
		switch {
		case c.Keyword != "in" && c.Keyword != "maps":
			class.Clauses = append(class.Clauses, c)
		case len(class.Fields) == 0:
			p.fail(c.WordSpan, "`%s` must follow a field", c.Word)
		default:
			last := class.Fields[len(class.Fields)-1]
			for _, field := range class.Fields {
				if field.Span.Start == last.Span.Start {
					field.Groups = append(field.Groups, c)
				}
			}
		}
	})
}

// contractPart reads one piece of a method's contract, and adds it to the cases so far.
func (p *parser) contractPart(prefix *Prefix, modifiers ast.Modifiers) {
	prefix.Modifiers = append(prefix.Modifiers, slices.DeleteFunc(modifiers, func(word string) bool {
		return word == "public" || word == "protected" || word == "private"
	})...)
	if p.is(caseJoints...) {
		p.next()
	}
	before := p.at
	if p.modifiers(); behavior(p.peek().Text) == "" {
		p.at = before
	}
	opened := &ast.Case{Behavior: behavior(p.peek().Text)}
	if opened.Behavior != "" {
		p.next()
		p.skipName()
	}
	if cases := p.caseBody(opened); len(cases[0].Clauses) > 0 || opened.Behavior != "" {
		prefix.Cases = append(prefix.Cases, spelledOut(cases)...)
	}
	if p.is("|}") {
		p.fail(spanOf(p.next()), "this `|}` closes no `{|`")
	}
}

// coverage reads a behaviors clause. It is about all the cases, and is kept in the last, with its word as a modifier.
func (p *parser) coverage(prefix *Prefix) {
	c := p.clause(InContract)
	if len(prefix.Cases) == 0 {
		p.fail(c.WordSpan, "`%s` must follow the cases of a contract", c.Word)
	}
	last := prefix.Cases[len(prefix.Cases)-1]
	last.Clauses = append(last.Clauses, c)
}

// caseBody reads clauses and nested groups, and returns a case for each way through them.
func (p *parser) caseBody(outer *ast.Case) []*ast.Case {
	defer p.descend()()
	cases := []*ast.Case{{Behavior: outer.Behavior, Clauses: slices.Clone(outer.Clauses)}}
	add := func(c *ast.Clause) {
		for _, each := range cases {
			each.Clauses = append(each.Clauses, c)
		}
	}
	for !p.endsCase() {
		p.recovering(func() {
			switch {
			case p.skipToolAnnotation(), p.skipForeignWord():
			case p.is(";"):
				p.stray("here")
			case p.is("{|"):
				cases = p.nestedCases(cases)
			case p.atClause(p.casePlaces()):
				add(p.clause(p.casePlaces()))
			default:
				add(p.misspeltClause(p.casePlaces(), "requires"))
			}
		})
	}
	return cases
}

func (p *parser) endsCase() bool {
	if p.done() || p.is("|}") || p.is(caseJoints...) || behavior(p.peek().Text) != "" ||
		Lookup(p.peek().Text, InClass) != nil {
		return true
	}
	return p.is(Modifiers...) || p.annotationModifier() != "" || p.atDependency() || p.is("behaviors", "behaviours") ||
		p.statementCase != nil && p.endsStatementCase()
}

const deepestCases = 100

// skipCases goes past the `|}` of a group that is open.
func (p *parser) skipCases() {
	for open := 1; open > 0 && !p.done(); {
		switch p.next().Text {
		case "{|":
			open++
		case "|}":
			open--
		}
	}
}

func (p *parser) nestedCases(outer []*ast.Case) (cases []*ast.Case) {
	open := p.next()
	if p.depth >= deepestCases {
		p.skipCases() // or each `{|` that is left would be an error of its own
		p.fail(spanOf(open), "these cases are nested more than %d deep", deepestCases)
	}
	for more := true; more; more = p.accept("also") {
		for _, inner := range p.caseBody(&ast.Case{}) {
			for _, c := range outer {
				cases = append(cases, &ast.Case{Behavior: c.Behavior, Clauses: slices.Concat(c.Clauses, inner.Clauses)})
			}
		}
		if len(cases) > mostCases {
			p.fail(spanOf(open), "this contract has more than %d cases", mostCases)
		}
	}
	p.expect("|}")
	return cases
}

func (p *parser) modelDeclaration(class *ast.Class, prefix Prefix, modifiers ast.Modifiers, start int) {
	if p.is("class", "interface", "enum") {
		word := p.next()
		class.Clauses = append(class.Clauses, &ast.Clause{Keyword: Unmodelled, Word: "model " + word.Text, Span: spanOf(word), WordSpan: spanOf(word)})
		p.at = len(p.tokens) - 1
		return
	}
	typeParams, of := p.typeParameters(), p.typeName()
	if p.peekAt(1).Text != "(" {
		class.Fields = append(class.Fields, p.declarators(modifiers, of, start)...)
		class.Errors = append(class.Errors, prefix.Errors...)
		p.semicolon()
		return
	}
	name := p.name()
	m := &ast.Method{
		Name: name.Text, NameSpan: spanOf(name), Modifiers: modifiers, TypeParams: typeParams, Result: of,
		Cases: prefix.Cases, Errors: prefix.Errors, Annotated: true, Params: p.parameters(),
	}
	for more := p.accept("throws"); more; more = p.accept(",") {
		m.Throws = append(m.Throws, p.typeName())
	}
	if p.is("{") {
		before := len(p.errors)
		body := p.block()
		faults := slices.Clone(p.errors[before:])
		p.errors = p.errors[:before]
		m.BodySpan, m.Parse = body.Span, func() (*ast.Stmt, []ast.Error) { return body, faults }
	} else {
		p.semicolon()
	}
	m.Span = p.since(prefix.Start)
	class.Methods = append(class.Methods, m)
}

func (p *parser) parameters() (params []*ast.Variable) {
	p.expect("(")
	for more := !p.is(")"); more; more = p.accept(",") {
		start := p.peek().Start
		modifiers := p.modifiers()
		params = append(params, p.variable(modifiers, p.typeName(), start))
	}
	p.expect(")")
	return params
}

// OnlyModifiers parses annotations that may hold nothing but modifiers, such as those on a parameter.
func OnlyModifiers(text string, comments []ast.Comment) (modifiers ast.Modifiers, errors []ast.Error) {
	if len(comments) == 0 {
		return nil, nil
	}
	p := &parser{text: text, tokens: Tokens(text, comments)}
	p.recovering(func() {
		for !p.done() {
			more, _ := p.separatedModifiers()
			if modifiers = append(modifiers, more...); len(more) == 0 {
				p.unknownClause(0)
			}
		}
	})
	return modifiers, append(p.errors, p.slips...)
}
