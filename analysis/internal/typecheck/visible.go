package typecheck

import (
	"slices"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/types"
)

// region is where a place's names are in scope, but for the regions inside it.
type region struct {
	span ast.Span
	at   *checker
}

// mark says that the place is that of a span. A span of supplied code, or in another text, is no region.
func (c *checker) mark(span ast.Span) {
	file := c.scope.File
	if span.End > 0 && (c.unit == nil || c.unit.text == file) && (c.method == nil || !c.method.Implicit) {
		c.regions[file] = append(c.regions[file], region{span, c})
	}
}

// at is the place of an offset, or nil outside every class.
func (i *Info) at(file *ast.File, offset int) *checker {
	i.Around(file, ast.Span{Start: offset, End: offset})
	var best region
	for _, r := range i.regions[file] {
		inner := r.span.Start > best.span.Start || r.span.Start == best.span.Start && r.span.End <= best.span.End
		if ast.Touches(r.span, offset) && (best.at == nil || inner && !r.repeatsClass(best)) {
			best = r
		}
	}
	return best.at
}

func (r region) repeatsClass(best region) bool {
	return r.at.bodies[r.at.scope] == r.at && r.span == best.span
}

func (c *checker) visible() Visible {
	if c == nil {
		return Visible{}
	}
	v := Visible{Scope: c.scope, Method: c.method, Static: c.static}
	for level := range c.levels() {
		for b := level.names; b != nil; b = b.outer {
			if b.local == nil || b.local.Decl.Name == "_" {
				continue
			}
			if found, _ := c.inFormula().likelyVariable(b.local.Decl.Name); found.local == b.local {
				v.Locals = append(v.Locals, b.local)
			}
		}
	}
	slices.Reverse(v.Locals)
	return v
}

// VisibleAt is what can be named at an offset of a file, in code or in an annotation, even if that does not parse.
// Outside every class its scope has no Class.
func (i *Info) VisibleAt(file *ast.File, offset int) Visible {
	v := i.at(file, offset).visible()
	v.Scope.File = file
	return v
}

// VisibleIn is what can be named in the clauses of a checked loop.
func (i *Info) VisibleIn(loop *ast.Stmt) Visible { return i.loops[loop].visible() }

// LoopClauses checks further clauses, whose spans are in another text, as if they stood at a loop that is checked.
func (i *Info) LoopClauses(loop *ast.Stmt, clauses []*ast.Clause, text string) (faults []*Fault) {
	for _, clause := range clauses {
		if i.units[clause] == nil {
			c := i.loops[loop].apart(&ast.File{Text: text})
			i.units[clause] = c.unit
			c.clause(clause)
		}
		faults = append(faults, i.units[clause].sorted()...)
	}
	return faults
}

// Precondition checks a clause, whose spans are in another text, as if it stood in a method's contract.
func (i *Info) Precondition(m *types.Method, clause *ast.Clause, text string) {
	if i.units[clause] == nil {
		c := i.header(m.Declaration, clause).inFormula().apart(&ast.File{Text: text})
		c.value(clause.Exprs[0])
	}
}

// Detached checks an annotation's expression, whose spans are in another text, as if it stood at an offset of a file.
// It is nil outside every class.
func (i *Info) Detached(file *ast.File, offset int, e *ast.Expr, text string) *Expr {
	place := i.at(file, offset)
	if place == nil {
		return nil
	}
	c := place.inFormula().apart(&ast.File{Text: text})
	c.closure = nil // what it mentions is not captured
	return c.value(e)
}
