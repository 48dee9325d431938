package typecheck

import (
	"slices"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/types"
)

// isLabel tells the label in \fresh(o, label) from a second object.
func (c *checker) isLabel(e *ast.Expr) bool {
	return e.Kind == ast.Name && !c.variable(e.Name).found() &&
		(c.hasLabel(e.Name) || slices.Contains([]string{"Pre", "Old", "Here", "LoopBody"}, e.Name))
}

// labelFault is nil if an expression names a state before this place.
func (c *checker) labelFault(e *ast.Expr) *Fault {
	switch label := e.Name; {
	case e.Kind != ast.Name:
	case label == "LoopBody" && !c.isInLoopBody(), label == "Post" && !c.hasLabel(label):
		return c.unmodelled(e.Span, "the label `%s` here", label)
	case c.hasLabel(label), label == "Pre", label == "Old", label == "Here":
		return nil
	}
	return c.wrong(e.Span, "there is no label `%s` before this", c.text(e.Span))
}

// isInLoopBody is false in the clauses of a loop, whose own body has not begun.
func (c *checker) isInLoopBody() bool {
	b := c.names
	for b != nil && b.label != "LoopBody" && b.label != "LoopInit" && b.label != functionEntry {
		b = b.outer
	}
	return b != nil && b.label == "LoopBody"
}

func (c *checker) fresh(e *ast.Expr, r *Expr) *types.Type {
	if len(e.Args) != 2 || !c.isLabel(e.Args[1]) {
		return c.ofReferences(e, r)
	}
	r.blame(c.labelFault(e.Args[1]))
	return c.ofReferences(&ast.Expr{Name: e.Name, Args: e.Args[:1]}, r)
}
