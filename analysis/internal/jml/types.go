package jml

import (
	"slices"
	"strings"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/lex"
)

var specTypes = strings.Fields(`\bigint \real \seq \set \map \array \string \range \locset \TYPE \datagroup \table`)

func startsType(t lex.Token) bool {
	isName := t.Kind == lex.Word && t.Text != "new" && t.Text != "this" && t.Text != "class"
	return isName || slices.Contains(specTypes, t.Text)
}

func (p *parser) isNullity(ahead int) bool {
	return p.peekAt(ahead).Text == "non_null" || p.peekAt(ahead).Text == "nullable"
}

// skipType looks ahead over a type, and returns the distance to the token after it, or -1.
func (p *parser) skipType(ahead int) int {
	if !startsType(p.peekAt(ahead)) {
		return -1
	}
	for ahead = p.skipTypeArguments(ahead + 1); ahead > 0 && p.qualifies(ahead); {
		ahead = p.skipTypeArguments(ahead + 2)
	}
	if ahead < 0 {
		return -1
	}
	if p.isNullity(ahead) {
		ahead++
	}
	for p.peekAt(ahead).Text == "[" && p.peekAt(ahead+1).Text == "]" {
		ahead += 2
	}
	return ahead
}

// qualifies reports whether a dot and the next part of a type's name lie ahead.
func (p *parser) qualifies(ahead int) bool {
	next := p.peekAt(ahead + 1)
	return p.peekAt(ahead).Text == "." && next.Kind == lex.Word && startsType(next)
}

func (p *parser) skipTypeArguments(ahead int) int {
	for open := 0; open > 0 || p.peekAt(ahead).Text == "<"; ahead++ {
		switch t := p.peekAt(ahead); {
		case t.Text == "<":
			open++
		case t.Text != "" && strings.Trim(t.Text, ">") == "":
			open -= len(t.Text)
		case !startsType(t) && !slices.Contains([]string{",", ".", "?", "[", "]"}, t.Text):
			return -1
		}
	}
	return ahead
}

func (p *parser) startsDeclaration(ahead int) bool {
	end := p.skipType(ahead)
	return end > 0 && p.peekAt(end).Kind == lex.Word && p.peekAt(end).Text != "instanceof"
}

func (p *parser) typeName() *ast.Type {
	defer p.descend()()
	if !startsType(p.peek()) {
		p.unexpected("a type")
	}
	first := p.next()
	t := &ast.Type{Name: first.Text}
	for {
		if !slices.Contains(primitives, t.Name) && p.accept("<") {
			t.Args = p.typeArguments()
			t.Diamond = len(t.Args) == 0
		}
		if t.Span = p.since(first.Start); !p.qualifies(0) {
			break
		}
		p.next()
		outer := t
		if t = (&ast.Type{Name: outer.Name + "." + p.next().Text}); len(outer.Args) > 0 || outer.Outer != nil {
			t.Outer = outer
		}
	}
	if p.isNullity(0) && p.peekAt(1).Text == "[" {
		p.next()
	}
	t.Dims = p.dimensions()
	t.Span = p.since(first.Start)
	return t
}

func (p *parser) explicitTypeArguments() []*ast.Type {
	if !p.accept("<") {
		return nil
	}
	return p.typeArguments()
}

func (p *parser) typeArguments() (args []*ast.Type) {
	for more := !p.is(">"); more; more = p.accept(",") {
		p.modifiers()
		start := p.peek().Start
		if !p.accept("?") {
			args = append(args, p.typeName())
			continue
		}
		wildcard := &ast.Type{Name: "?"}
		if p.accept("extends") {
			wildcard.Args = []*ast.Type{p.typeName()}
		} else if p.accept("super") {
			wildcard.Super, wildcard.Args = true, []*ast.Type{p.typeName()}
		}
		wildcard.Span = p.since(start)
		args = append(args, wildcard)
	}
	if t := &p.tokens[p.at]; len(t.Text) > 1 && t.Text[0] == '>' {
		t.Text, t.Start = t.Text[1:], t.Start+1
	} else {
		p.expect(">")
	}
	return args
}

func (p *parser) dimensions() (dims int) {
	for ; p.is("[") && p.peekAt(1).Text == "]"; dims++ {
		p.at += 2
	}
	return dims
}

// typeModifiers may stand in a cast. Those of universes may have a backslash too, and are not checked.
var typeModifiers = strings.Fields("nullable non_null peer rep readonly")

func (p *parser) modifiers() (found ast.Modifiers) {
	for {
		switch after := p.peekAt(1); {
		case p.is(Modifiers...) && (after.Kind != lex.Operator || after.Text == "{|" || after.Text == "<"):
			found = append(found, p.next().Text)
		case p.is(`\peer`, `\rep`, `\readonly`):
			found = append(found, p.next().Text[1:])
		case p.annotationModifier() != "":
			found = append(found, p.annotationModifier())
			p.at += p.javaAnnotationEnd()
		case len(found) > 0 && !found.Has("ghost", "model") && p.skipToolAnnotation():
		default:
			return found
		}
	}
}

func (p *parser) variable(modifiers ast.Modifiers, of *ast.Type, start int) *ast.Variable {
	name := p.name()
	v := &ast.Variable{Name: name.Text, NameSpan: spanOf(name), Modifiers: modifiers, Type: of.WithDims(p.dimensions())}
	if p.accept("=") {
		v.Init = p.initializer()
	}
	v.Span = p.since(start)
	return v
}

func (p *parser) declarators(modifiers ast.Modifiers, of *ast.Type, start int) []*ast.Variable {
	list := []*ast.Variable{p.variable(modifiers, of, start)}
	for p.is(",") && !p.startsDeclaration(1) {
		p.next()
		list = append(list, p.variable(modifiers, of, start))
	}
	return list
}
