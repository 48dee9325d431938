package translate

import (
	"slices"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/objects"
	"loopscope/analysis/internal/types"
	"loopscope/rules"
	"loopscope/rules/term"
)

// In KeY's dialect a `_free` clause is assumed where its plain form is, and checked nowhere.

func (t *translator) isFree(c *ast.Clause) bool { return c.IsFree() && t.isKeY() }

// noteFree gives its caveat to a proof that takes a declaration's free clauses of one kind for granted.
func (t *translator) noteFree(c *ast.Clause, owner string) {
	t.caveat("rests on `" + c.Word + "` of " + owner + ", which nothing checks; remove `_free`")
}

// withoutUnchecked is a case as one side sees it. Neither side has the free clauses that it would have to prove.
func (t *translator) withoutUnchecked(c *ast.Case, owner *types.Method, isCaller bool) *ast.Case {
	if !slices.ContainsFunc(c.Clauses, t.isFree) {
		return c
	}
	hasFreeFrame := slices.ContainsFunc(ast.ClausesOf(c.Clauses, "assignable"), t.isFree)
	seen := *c
	seen.Clauses = slices.DeleteFunc(slices.Clone(c.Clauses), func(clause *ast.Clause) bool {
		if !t.isFree(clause) {
			return isCaller && hasFreeFrame && clause.Keyword == "assignable" // it is the wider of the two
		}
		switch clause.Keyword {
		case "requires": // a caller gets what was proved with its help
			t.noteFree(clause, objects.Name(owner))
			return isCaller
		case "ensures", "assignable":
			if isCaller {
				t.noteFree(clause, objects.Name(owner))
			}
			return !isCaller
		}
		return false
	})
	return &seen
}

// loopFrame lists the clauses that make a loop's frame, and says whether they are free. A checked frame comes first.
func (t *translator) loopFrame(clauses []*ast.Clause) (written []*ast.Clause, free bool) {
	written = ast.ClausesOf(clauses, "loop_writes")
	if checked := slices.DeleteFunc(slices.Clone(written), t.isFree); len(checked) > 0 || len(written) == 0 {
		return checked, false
	}
	t.noteFree(written[0], "a loop"+t.whereabouts())
	return written, true
}

// assumeFreeInvariants does so for a method's receiver and its class, at its entry or after a call.
func (t *translator) assumeFreeInvariants(m *types.Method, receiver value, ground rules.Ground) {
	if !t.isKeY() || objects.IsHelper(m) || m.Kind == ast.Initializer {
		return
	}
	for _, c := range m.Class.FreeInvariants() {
		object := receiver
		if c.Modifiers.Has("static") {
			object = value{nil, m.Class.This()}
		} else if receiver.Term == nil {
			continue
		}
		t.noteFree(c.Clause, c.Scope.Class.ShortName())
		t.promise([]rules.Formula{t.classClause(c, object, term.True)}, ground)
	}
}

// freeInvariantsHold is \invariant_free_for, by the expression's declared type.
func (t *translator) freeInvariantsHold(v value, e *ast.Expr) *term.Term {
	const deepest = 8
	if t.depth > deepest {
		t.unsupported(e.Span, "a free invariant that leads to itself")
	}
	var formulas []rules.Formula
	if class := t.info.Of(e).Type.Upper().Class; class != nil {
		for _, c := range class.FreeInvariants() {
			if !c.Modifiers.Has("static") {
				formulas = append(formulas, t.classClause(c, v, term.True))
			}
		}
	}
	return t.conjunction(formulas)
}
