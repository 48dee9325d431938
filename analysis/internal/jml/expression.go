package jml

import (
	"cmp"
	"slices"
	"strings"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/lex"
)

const (
	implication = 2
	relation    = 9
)

var precedences = map[string]int{
	"<==>": 1, "<=!=>": 1, "==>": implication, "<==": implication, "||": 3, "&&": 4, "|": 5, "^": 6, "&": 7, "==": 8, "!=": 8,
	"<": relation, "<=": relation, ">": relation, ">=": relation, "<:": relation, "<:=": relation, "instanceof": relation,
	"<<": 10, ">>": 10, ">>>": 10, "+": 11, "-": 11, "*": 12, "/": 12, "%": 12,
}

var (
	assignments   = strings.Fields("= += -= *= /= %= &= |= ^= <<= >>= >>>=")
	builtinLabels = strings.Fields(`\Pre \Old \Here \LoopInit \LoopBody`)
	primitives    = strings.Fields("boolean byte short char int long float double void")
	quantifiers   = strings.Fields(`\forall \exists \sum \product \num_of \max \min \bsum \bprod
		\choose \choosex \seq_def \infinite_union`)
)

func (p *parser) expression() *ast.Expr {
	defer p.descend()()
	e := p.binary(1)
	switch {
	case p.accept("?"):
		then := p.expression()
		p.expect(":")
		return &ast.Expr{Kind: ast.Conditional, X: e, Args: []*ast.Expr{then, p.expression()}, Span: p.since(e.Span.Start)}
	case p.is(assignments...):
		op := p.next()
		return &ast.Expr{Kind: ast.Assignment, Name: op.Text, NameSpan: spanOf(op), Args: []*ast.Expr{e, p.expression()}, Span: p.since(e.Span.Start)}
	}
	return e
}

func binaryOf(op string, at ast.Span, left, right *ast.Expr) *ast.Expr {
	both := &struct { // one allocation
		ast.Expr
		operands [2]*ast.Expr
	}{operands: [2]*ast.Expr{left, right}}
	span := ast.Span{Start: left.Span.Start, End: right.Span.End}
	both.Expr = ast.Expr{Kind: ast.Binary, Name: op, NameSpan: at, Args: both.operands[:], Span: span}
	return &both.Expr
}

func (p *parser) binary(weakest int) *ast.Expr {
	left := p.unary()
	var compared *ast.Expr // the last link of a chain such as 0 <= i < n
	for depth := p.depth; ; {
		op := p.peek()
		level := precedences[op.Text]
		if level < weakest {
			p.depth = depth
			return left
		}
		p.descend()
		p.next()
		switch {
		case op.Text == "instanceof":
			left, compared = p.instanceOf(left), nil
		case op.Text == "==>":
			left = binaryOf(op.Text, spanOf(op), left, p.binary(level))
		case level == relation && compared != nil:
			if op.Text[0] != compared.Name[0] {
				p.fail(spanOf(op), "a chain of comparisons must go one way: use only < and <=, or only > and >=")
			}
			// The parentheses let the shared operand have a conversion for each comparison.
			shared := &ast.Expr{Kind: ast.Paren, X: compared.Args[1], Span: compared.Args[1].Span}
			compared = binaryOf(op.Text, spanOf(op), shared, p.binary(level+1))
			left = binaryOf("&&", spanOf(op), left, compared)
		default:
			right := p.binary(level + 1)
			left = binaryOf(op.Text, spanOf(op), besideTypeof(left, right), besideTypeof(right, left))
			if compared = nil; level == relation {
				compared = left
			}
		}
	}
}

// besideTypeof reads a class's name as \type of it, where KeY lets it be compared with a \typeof.
func besideTypeof(operand, other *ast.Expr) *ast.Expr {
	if other.Kind != ast.Builtin || other.Name != `\typeof` || operand.AsType() == nil {
		return operand
	}
	at := operand.Span
	return &ast.Expr{Kind: ast.Builtin, Name: `\type`, Type: operand.AsType(), Span: at, NameSpan: at}
}

func (p *parser) unary() *ast.Expr {
	start := p.peek().Start
	if p.is("!", "-", "+", "~", "++", "--") {
		defer p.descend()()
		op := p.next()
		return &ast.Expr{Kind: ast.Unary, Name: op.Text, NameSpan: spanOf(op), X: p.unary(), Span: p.since(start)}
	}
	if p.startsLambda() {
		return p.lambda()
	}
	if p.isCast() {
		defer p.descend()()
		p.next()
		cast := &ast.Expr{Kind: ast.Cast}
		if p.modifiers().Has("non_null") {
			cast.Name = "non_null"
		}
		cast.Type = p.typeName()
		p.expect(")")
		cast.X, cast.Span = p.unary(), p.since(start)
		return cast
	}
	return p.postfix(p.primary())
}

func (p *parser) isCast() bool {
	if !p.is("(") {
		return false
	}
	first := 1
	for slices.Contains(typeModifiers, strings.TrimPrefix(p.peekAt(first).Text, `\`)) {
		first++
	}
	end := p.skipType(first)
	if end < 0 || p.peekAt(end).Text != ")" {
		return false
	}
	if t := p.peekAt(first); t.Kind == lex.Backslash || slices.Contains(primitives, t.Text) {
		return true
	}
	switch after := p.peekAt(end + 1); after.Kind {
	case lex.Word:
		return after.Text != "instanceof" && !p.opensClause(end+1)
	case lex.Operator:
		return after.Text == "(" || after.Text == "!" || after.Text == "~"
	default:
		return after.Kind != lex.End
	}
}

func (p *parser) postfix(e *ast.Expr) *ast.Expr {
	start := e.Span.Start
	defer func(depth int) { p.depth = depth }(p.depth)
	for ; ; p.descend() {
		switch {
		case p.accept("."):
			e = p.member(e)
		case p.accept("::"):
			e = p.methodReference(&ast.Expr{X: e})
		case p.accept("["):
			e = p.subscript(e)
		case p.is("++", "--"):
			e = &ast.Expr{Kind: ast.Postfix, Name: p.next().Text, X: e}
		default:
			return e
		}
		e.Span = p.since(start)
	}
}

func (p *parser) member(owner *ast.Expr) *ast.Expr {
	switch {
	case p.accept("*"):
		return &ast.Expr{Kind: ast.AllFields, X: owner}
	case p.acceptInvariant():
		return &ast.Expr{Kind: ast.Builtin, Name: `\invariant_for`, Args: []*ast.Expr{owner}}
	case p.is("this", "super") && owner.AsType() != nil:
		if p.next().Text == "super" {
			return &ast.Expr{Kind: ast.Super, Type: owner.AsType()}
		}
		return &ast.Expr{Kind: ast.This, Type: owner.AsType()}
	case p.accept("new"):
		e := p.creation()
		if e.Kind != ast.New {
			p.fail(e.Type.Span, "an array has no outer object")
		}
		e.X = owner
		return e
	case p.is("<"):
		typeArgs := p.explicitTypeArguments()
		e := p.named(owner)
		if e.TypeArgs = typeArgs; e.Kind != ast.Call {
			p.unexpected("`(`")
		}
		return e
	}
	return p.named(owner)
}

func (p *parser) named(owner *ast.Expr) *ast.Expr {
	name := p.name()
	e := &ast.Expr{Kind: ast.Field, X: owner, Name: name.Text, NameSpan: spanOf(name)}
	if p.is("(") {
		e.Kind, e.Args = ast.Call, p.arguments()
	} else if owner == nil {
		e.Kind = ast.Name
	}
	return e
}

func (p *parser) subscript(array *ast.Expr) *ast.Expr {
	e := &ast.Expr{Kind: ast.Slice, X: array, Args: make([]*ast.Expr, 2)}
	if !p.accept("*") {
		if !p.is("..") {
			e.Args[0] = p.expression()
		}
		if !p.accept("..") {
			e.Kind, e.Args = ast.Index, e.Args[:1]
		} else if !p.is("]") && !p.accept("*") {
			e.Args[1] = p.expression()
		}
	}
	p.expect("]")
	return e
}

func (p *parser) expressions() []*ast.Expr {
	list := []*ast.Expr{p.expression()}
	for p.accept(",") {
		list = append(list, p.expression())
	}
	return list
}

func (p *parser) arguments() (args []*ast.Expr) {
	p.expect("(")
	if !p.is(")") {
		args = p.expressions()
	}
	p.expect(")")
	return args
}

func (p *parser) primary() *ast.Expr {
	t := p.peek()
	var e *ast.Expr
	switch {
	case t.Kind == lex.Number, t.Kind == lex.Quoted, p.is("true", "false", "null"):
		e = &ast.Expr{Kind: ast.Literal, Name: p.next().Text}
	case p.accept("this"):
		e = &ast.Expr{Kind: ast.This}
	case p.accept("super"):
		e = &ast.Expr{Kind: ast.Super}
	case p.accept("new"):
		e = p.creation()
	case p.atDescription():
		e = p.description()
	case p.accept("("):
		e = &ast.Expr{Kind: ast.Paren, X: p.expression()}
		p.expect(")")
	case p.is(builtinLabels...):
		e = &ast.Expr{Kind: ast.Name, Name: p.next().Text[1:], NameSpan: spanOf(t)}
	case p.startsTypeOperand():
		e = p.typeOperand()
	case t.Kind == lex.Backslash:
		e = p.builtin()
	case t.Kind == lex.Word && !slices.Contains(primitives, t.Text) && (!p.opensClause(0) || p.peekAt(1).Kind == lex.Operator || p.peekAt(1).Kind == lex.End):
		e = p.named(nil)
	default:
		p.unexpected("an expression")
	}
	e.Span = p.since(t.Start)
	return e
}

func (p *parser) creation() *ast.Expr {
	e := &ast.Expr{Kind: ast.New, TypeArgs: p.explicitTypeArguments(), Type: p.typeName()}
	if p.is("(") {
		e.NameSpan, e.Args = e.Type.Span, p.arguments()
		return e
	}
	e.Kind = ast.NewArray
	for p.accept("[") {
		if e.Type.Dims++; !p.is("]") {
			e.Args = append(e.Args, p.expression())
		}
		p.expect("]")
	}
	if len(e.Args) == 0 {
		if !p.is("{") {
			p.unexpected("`(`, `[` or `{`")
		}
		e.X = p.initializer()
	}
	return e
}

func (p *parser) initializer() *ast.Expr {
	start := p.peek().Start
	if !p.accept("{") {
		return p.expression()
	}
	defer p.descend()()
	e := &ast.Expr{Kind: ast.ArrayInit}
	for !p.is("}") {
		if e.Args = append(e.Args, p.initializer()); !p.accept(",") {
			break
		}
	}
	p.expect("}")
	e.Span = p.since(start)
	return e
}

func (p *parser) builtin() *ast.Expr {
	enclosed := p.at > 0 && p.tokens[p.at-1].Text == "("
	word := p.next()
	e := &ast.Expr{Kind: ast.Builtin, Name: cmp.Or(logicNames[word.Text], word.Text), NameSpan: spanOf(word)}
	switch {
	case !isBuiltin(word.Text):
		panic(Misspelt(spanOf(word), "`"+word.Text+"` is not a JML keyword", word.Text, builtinNames()))
	case word.Text == `\less_than_nothing`:
		e.Name = `\strictly_nothing`
	case word.Text == `\let`:
		e.Kind = ast.Let
		for ok := true; ok; ok = p.accept(",") {
			e.Vars = append(e.Vars, p.declarators(nil, p.typeName(), p.peek().Start)...)
		}
		p.expect(";")
		e.X = p.expression()
	case slices.Contains(quantifiers, word.Text) && !p.is("("):
		p.quantifier(e, enclosed)
	case word.Text == `\infinite_union`:
		p.expect("(")
		p.quantifier(e, true)
		p.expect(")")
	case slices.Contains(specTypes, word.Text) && p.is("."):
		p.factory(e)
	case word.Text == `\type`, word.Text == `\static_invariant_for`, word.Text == `\is_initialized`:
		p.expect("(")
		e.Type = p.typeName()
		p.expect(")")
	case strings.HasPrefix(word.Text, `\lbl`) && !p.is("("):
		p.name()
		e.Kind, e.X = ast.Paren, p.expression()
	case strings.HasPrefix(word.Text, `\lbl`) && p.peekAt(2).Text == ",":
		p.expect("(")
		p.name()
		p.expect(",")
		e.Kind, e.X = ast.Paren, p.expression()
		p.expect(")")
	case p.is("("):
		e.Args = p.arguments()
	}
	for _, arg := range e.Args {
		if e.Name == `\seq_concat` && arg.Name == `\singleton` { // a set of locations would make no sense here
			arg.Name = `\seq_singleton`
		}
	}
	return e
}

// quantifier reads "T x, y; range; body". Without parentheses, a semicolon
// ends the clause instead if a keyword or nothing follows it.
func (p *parser) quantifier(e *ast.Expr, enclosed bool) {
	start := p.peek().Start
	modifiers := p.modifiers()
	e.Kind, e.Vars = ast.Quantifier, p.declarators(modifiers, p.typeName(), start)
	p.expect(";")
	var parts []*ast.Expr
	if !p.accept(";") {
		parts = append(parts, p.expression())
	} else {
		parts = append(parts, nil, p.expression())
	}
	ends := func() bool {
		after := p.peekAt(1)
		return !enclosed && (after.Kind == lex.End || after.Text == "}" || p.opensClause(1) || p.startsStatement(1))
	}
	for len(parts) < mostParts(e.Name) && p.is(";") && !ends() {
		p.next()
		parts = append(parts, p.expression())
	}
	if len(parts) > 1 {
		e.X, parts = parts[0], parts[1:]
	}
	e.Args = parts
}

// mostParts is how many expressions may follow a quantifier's variables.
func mostParts(quantifier string) int {
	if quantifier == `\bsum` || quantifier == `\bprod` || quantifier == `\seq_def` {
		return 3
	}
	return 2
}

// Precedence is how tightly a binary operator binds; 0 for any other text.
func Precedence(operator string) int { return precedences[operator] }
