package peel

import (
	"fmt"
	"slices"
	"strings"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/types"
)

// elements is the variable through which an enhanced for's elements are read: an array or an iterator.
type elements struct {
	name    string
	isArray bool
}

func (e *elements) more(index string) string {
	if e.isArray {
		return index + " < " + e.name + ".length"
	}
	return e.name + ".hasNext()"
}

func (e *elements) next(index string) string {
	if e.isArray {
		return e.name + "[" + index + "]"
	}
	return e.name + ".next()"
}

// chooseElements evaluates what an enhanced for runs over, once.
func (p *peeler) chooseElements() (code, error) {
	over := p.loop.X
	value := p.copy(over.Span, p.margin, nil)
	switch meaning := p.info.Of(over); {
	case meaning.Type.Upper().Kind == types.Array:
		if p.isSteadyLocal(over) {
			p.elements = &elements{over.Name, true}
			return nil, nil
		}
		p.elements = &elements{p.fresh("array"), true}
		return value.between("var "+p.elements.name+" = ", ";"), nil
	case meaning.Type.Kind != types.Unknown || meaning.Fault == nil: // a class that is not found is still no array
		if slices.Contains([]ast.ExprKind{ast.Cast, ast.Conditional, ast.Assignment, ast.SwitchExpr}, over.Kind) {
			value = value.between("(", ")")
		}
		p.elements = &elements{name: p.fresh("iterator")}
		return value.between("var "+p.elements.name+" = ", ".iterator();"), nil
	}
	if p.loop.Vars[0].Type.Name == "var" {
		return nil, refusal("the type of what it runs over is not known; write the element's type in place of `var`")
	}
	p.elements = &elements{name: p.fresh("iterator")}
	return p.block("var "+p.elements.name+" = new Object() ", p.overloads()).continued(value.between(".over(", ");")), nil
}

// isSteadyLocal reports whether e is a local variable that the loop neither assigns nor hides.
func (p *peeler) isSteadyLocal(e *ast.Expr) bool {
	local := p.info.Of(e).Local
	steady := e.Kind == ast.Name && local != nil && p.loop.Vars[0].Name != e.Name
	ast.Visitor{Expr: func(inner *ast.Expr) bool {
		steady = steady && (inner.Target() == nil || p.info.Of(inner.Target()).Local != local)
		return steady
	}}.WalkStmt(p.loop.Body)
	return steady
}

// primitives lists each primitive type with its box, and the other types that it can be assigned to.
var primitives = []struct{ name, box, wider string }{
	{"boolean", "Boolean", ""}, {"char", "Character", "int long float double"},
	{"byte", "Byte", "short int long float double Number"}, {"short", "Short", "int long float double Number"},
	{"int", "Integer", "long float double Number"}, {"long", "Long", "float double Number"},
	{"float", "Float", "double Number"}, {"double", "Double", "Number"},
}

// overloads lets javac choose between an array and an Iterable, where a missing declaration hides which it is.
func (p *peeler) overloads() code {
	c := code{
		"<T> java.util.Iterator<T> over(Iterable<T> all) { return all.iterator(); }",
		"<T> java.util.Iterator<T> over(T[] all) { return java.util.Arrays.asList(all).iterator(); }",
	}
	element := p.loop.Vars[0].Type
	name := element.Name[strings.LastIndex(element.Name, ".")+1:]
	for _, t := range primitives {
		targets := append(strings.Fields(t.wider), t.name, t.box, "Object", "Comparable", "Serializable", "Constable", "ConstantDesc")
		if element.Dims == 0 && slices.Contains(targets, name) {
			c = append(c, fmt.Sprintf("java.util.Iterator<%s> over(%s[] all) { return java.util.stream.IntStream.range(0, all.length).mapToObj(i -> all[i]).iterator(); }", t.box, t.name))
		}
	}
	return c
}

func (p *peeler) declareElement(index string) code {
	header := p.tokens(ast.Span{Start: p.loop.Span.Start, End: p.loop.X.Span.Start})
	opening, last := header[1], header[len(header)-2] // the colon follows the latter
	return p.copy(ast.Span{Start: opening.End, End: last.End}, p.margin, nil).trimmed().between("", " = "+p.elements.next(index)+";")
}

// remainingElements is the loop over the elements that are left, which an enhanced for cannot express.
func (p *peeler) remainingElements() code {
	index, count, opening := "", p.shiftedCount(), "while ("+p.elements.more("")+") "
	edits := p.withoutStatementsAmongClauses()
	var bounds code
	if p.elements.isArray {
		index = p.fresh("index")
		guard := p.elements.more(index)
		// A proof had the bounds of an enhanced for's counter for free. A first invariant would stop it from unwinding.
		if len(ast.ClausesOf(p.loop.Clauses, "loop_invariant")) > 0 {
			bounds = code{fmt.Sprintf("//@ loop_invariant %d <= %s && %[2]s <= %s.length;", p.times, index, p.elements.name)}
		} else if len(p.file.Annotations) > 0 {
			guard += fmt.Sprintf(" && %s >= %d", index, p.times)
		}
		count, opening = index, fmt.Sprintf("for (int %s = %d; %s; %[1]s++) ", index, p.times, guard)
	}
	edits = append(edits, p.countsAs(count)...)
	head := p.copy(ast.Span{Start: p.span.Start, End: p.loop.Span.Start}, p.margin, edits)
	body := slices.Concat(p.headerComments(), p.declareElement(index), p.bodyStatements(edits))
	return append(bounds, head.continued(p.block(opening, body))...)
}

// headerComments is the comments around an enhanced for's colon and after its expression, which no copy takes along.
func (p *peeler) headerComments() (c code) {
	header := p.tokens(ast.Span{Start: p.loop.Span.Start, End: p.loop.X.Span.Start})
	last, colon := header[len(header)-2], header[len(header)-1]
	for _, gap := range [][2]int{{header[0].End, header[1].Start}, {last.End, colon.Start}, {colon.End, p.loop.X.Span.Start}, {p.loop.X.Span.End, p.headerEnd() - 1}} {
		if text := strings.TrimSpace(p.file.Text[gap[0]:gap[1]]); strings.HasPrefix(text, "/") {
			c = append(c, split(text)...)
		}
	}
	return c
}
