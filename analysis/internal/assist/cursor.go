package assist

import (
	"slices"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/jml"
)

// cursor is the surroundings of an offset in an annotation. It goes by position,
// because a clause that is being typed is seldom in the tree.
type cursor struct {
	offset int
	code   int // where the Java after its annotation starts

	places jml.Place // zero outside classes
	class  *ast.Class
}

func (d *Document) cursorAt(offset int, annotation ast.Comment) *cursor {
	c := &cursor{offset: offset, code: d.codeAfter(annotation)}
	c.enterClasses(d.file.Classes...)
	return c
}

func (c *cursor) isInside(braced ast.Span) bool {
	return braced.Start < c.offset && c.offset < braced.End
}

func (c *cursor) enterClasses(decls ...*ast.Class) {
	for _, decl := range decls {
		if decl == nil || !c.isInside(decl.Span) || c.offset < decl.NameSpan.End {
			continue
		}
		c.places, c.class = jml.InClass, decl
		for _, m := range decl.Methods {
			if !m.Implicit && m.Claim == nil && c.class == decl {
				c.enterMethod(m)
			}
		}
		for _, v := range slices.Concat(decl.Constants, decl.Fields) {
			if c.isInside(v.Span) {
				c.visitor().WalkExpr(v.Init)
			}
		}
		c.enterClasses(decl.Classes...)
	}
}

func (c *cursor) enterMethod(m *ast.Method) {
	precedes := m.Span.Start <= c.code && c.code <= m.NameSpan.Start
	switch {
	case c.isInside(m.BodySpan):
		c.places = jml.InBody
		body, _ := m.Body()
		c.visitor().WalkStmt(body)
	case c.places == jml.InClass && (precedes || ast.Touches(m.Span, c.offset)):
		c.places = jml.InClass | jml.InContract
	}
}

func (c *cursor) visitor() ast.Visitor {
	return ast.Visitor{Stmt: c.enterStatement, Expr: c.enterExpression}
}

func (c *cursor) enterStatement(s *ast.Stmt) bool {
	if s.Kind == ast.Loop && (s.Span.Start == c.code || s.Annotated <= c.offset && c.offset < s.Span.Start) {
		c.places = jml.InBody | jml.BeforeLoop
	}
	c.enterClasses(s.Class)
	return s.Class == nil
}

func (c *cursor) enterExpression(e *ast.Expr) bool {
	if e.Body != nil && c.isInside(e.Body.Span) {
		c.places = jml.InBody
	}
	if e.Class != nil && c.isInside(e.Class.Span) {
		c.enterClasses(e.Class)
		return false
	}
	return c.isInside(e.Span)
}
