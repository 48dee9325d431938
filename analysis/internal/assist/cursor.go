package assist

import (
	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/jml"
)

// cursor learns the surroundings of an offset as the binder passes it. It goes by position,
// because a clause that is being typed is seldom in the tree. The binder's cursor may be nil.
type cursor struct {
	offset int
	code   int // where the Java after its annotation starts

	places     jml.Place // zero outside classes
	scope      scope
	classScope scope
}

func (d *Document) cursorAt(offset int, annotation ast.Comment) *cursor {
	c := &cursor{offset: offset, code: d.codeAfter(annotation)}
	b := &binder{Document: d, wanted: overlapping(ast.Span{Start: offset, End: c.code}), cursor: c}
	b.classes(d.file.Classes)
	return c
}

func (c *cursor) enterClass(decl *ast.Class, sc scope) {
	if c != nil && decl.NameSpan.End <= c.offset && c.offset < decl.Span.End {
		c.places, c.scope, c.classScope = jml.InClass, sc, sc
	}
}

func (c *cursor) enterMethod(m *ast.Method, sc scope) {
	switch {
	case c == nil:
	case m.BodySpan.Start < c.offset && c.offset < m.BodySpan.End:
		c.places, c.scope = jml.InBody, sc
	case c.places == jml.InClass && (ast.Touches(m.Span, c.offset) || m.Span.Start <= c.code && c.code <= m.NameSpan.Start):
		c.places, c.scope = jml.InClass|jml.InContract, sc
	}
}

func (c *cursor) passInContract(m *ast.Method, clause *ast.Clause, sc scope) {
	if c != nil && c.places&jml.InContract != 0 && clause.Span.End <= c.offset && c.code <= m.Span.End {
		c.scope = sc
	}
}

// pass says that a scope holds from an offset on.
func (c *cursor) pass(offset int, sc scope) {
	if c != nil && c.places == jml.InBody && offset <= c.offset {
		c.scope = sc
	}
}

func (c *cursor) reachLoop(loop *ast.Stmt, sc scope) {
	if c != nil && (loop.Span.Start == c.code || loop.Annotated <= c.offset && c.offset < loop.Span.Start) {
		c.places, c.scope = jml.InBody|jml.BeforeLoop, sc
	}
}
