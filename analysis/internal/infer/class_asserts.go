package infer

import (
	"fmt"
	"slices"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/objects"
	"loopscope/analysis/internal/types"
)

// assertedCandidates proposes what the methods of a class assert of its own state alone.
func assertedCandidates(theory *objects.Theory, class *types.Class) (all []*classCandidate) {
	const mostAsserted = 8
	propose := func(c *classCandidate) {
		isSame := func(other *classCandidate) bool { return other.written == c.written }
		if len(all) < mostAsserted && !slices.ContainsFunc(all, isSame) {
			all = append(all, c)
		}
	}
	for _, m := range class.AllMethods() {
		if m.IsStatic() || !m.HasBody() || !theory.Uses(m).Asserts || theory.Uses(m).Faulty {
			continue
		}
		body, _ := m.Body()
		ast.Visitor{OwnCode: true, Stmt: func(s *ast.Stmt) bool {
			if s.Kind != ast.Assert {
				return true
			}
			c := &classCandidate{class: class, written: class.File.OneLine(s.X.Unparenthesized().Span)}
			if c.readsOwnState(theory, s.X) && len(c.fields) > 0 {
				for _, each := range append(c.unusedCells(), c) {
					propose(each)
				}
			}
			return true
		}}.WalkStmt(body)
	}
	return all
}

var assertedOperators = []string{"+", "-", "<", "<=", ">", ">=", "==", "!=", "&&", "||", "!"}

// readsOwnState notes the fields that an expression reads. It fails if an alias could change its value.
func (c *classCandidate) readsOwnState(theory *objects.Theory, e *ast.Expr) bool {
	e = e.Unparenthesized()
	meaning := theory.Info.Of(e)
	isOwn := func(part *ast.Expr) bool { return part == nil || c.readsOwnState(theory, part) }
	switch f := meaning.Field; {
	case e.Kind == ast.Literal || e.Kind == ast.Name && f != nil && meaning.Constant != nil:
		return true
	case e.Kind == ast.Unary || e.Kind == ast.Binary:
		isForeign := func(part *ast.Expr) bool { return !isOwn(part) }
		return slices.Contains(assertedOperators, e.Name) && !meaning.Type.IsReference() && isOwn(e.X) &&
			!slices.ContainsFunc(e.Args, isForeign)
	case e.Kind == ast.Index:
		array := theory.Info.Of(e.X).Field
		isOnly := !c.ofElements || c.fields[0] == array
		if !isVariable(e.X) || !isOwn(e.X) || array == nil || !isOnly || !ownsElements(theory, array) {
			return false
		}
		others := slices.DeleteFunc(c.fields, func(f *types.Field) bool { return f == array })
		c.fields, c.ofElements = append([]*types.Field{array}, others...), true
		return isOwn(e.Args[0]) && isUnboxed(meaning.Type)
	case e.Kind == ast.Field && e.Name == "length" && theory.Info.Of(e.X).Type.Kind == types.Array:
		return isOwn(e.X)
	case isVariable(e) && f != nil && f.Class == c.class && !f.IsStatic() && theory.IsOwnState(f):
		if !slices.Contains(c.fields, f) {
			c.fields = append(c.fields, f)
		}
		isInCode := func(m *types.Method) bool { return m.Class.Site != nil }
		return isUnboxed(f.Type()) && !slices.ContainsFunc(theory.Writers(f), isInCode)
	}
	return false
}

func isUnboxed(of *types.Type) bool { return of.Unboxed() == of }

// unusedCells proposes that the array of which an assert speaks is blank from one of its numbers on. An assert that
// looks at one such cell is kept only if all are blank.
func (c *classCandidate) unusedCells() (all []*classCandidate) {
	array, blank := c.fields[0], "0"
	if !c.ofElements || !array.Type().Elem.IsReference() && !array.Type().Elem.IsIntegral() {
		return nil
	}
	if array.Type().Elem.IsReference() {
		blank = "null"
	}
	for _, count := range c.fields[1:] {
		if count.Type().Kind == types.Int {
			text := fmt.Sprintf(`(\forall int nth; 0 <= nth && %s <= nth && nth < %[2]s.length; %[2]s[nth] == %s)`,
				count.Decl.Name, array.Decl.Name, blank)
			all = append(all, &classCandidate{fields: []*types.Field{array, count}, ofElements: true, written: text})
		}
	}
	return all
}
