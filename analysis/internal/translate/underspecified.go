package translate

import (
	"slices"

	"loopscope/analysis/internal/ast"
	"loopscope/rules"
	"loopscope/rules/term"
)

// informal is a condition in words, which says nothing. A proof that should show it has a caveat.
func (t *translator) informal(e *ast.Expr) value {
	isOwn := t.site == nil
	isAssumed := t.spec.kind == rules.Precondition && isOwn ||
		(t.spec.kind == rules.Postcondition || t.spec.kind == rules.Signals) && !isOwn
	if !isAssumed {
		t.caveat("does not check the informal " + t.quoted(e.Span) + "; state it as a formula")
	}
	return t.expression(e.Args[0])
}

// isInitialized is true, as each class is taken to be before a method meets it. Only running code shows that it is.
func (t *translator) isInitialized(e *ast.Expr) value {
	class := t.typeOf(e.Type).Class
	if class == nil {
		t.unsupported(e.Span, "`%s` of what is not a known class", e.Name)
	}
	if class != t.root.Class && (!t.root.Class.Inherits(class) || class.IsInterface()) {
		t.caveat("takes " + class.ShortName() + " to be initialised; use it before this method is called")
	} else if t.root.Kind == ast.Initializer && t.root.IsStatic() {
		t.unsupported(e.Span, "`%s` in a static initialiser", e.Name)
	}
	return boolean(term.True)
}

// chosen is some value of a bound variable that meets a condition: an unknown function of all else that it mentions.
func (t *translator) chosen(e *ast.Expr, k value, meets *term.Term) value {
	var operands []*term.Term
	term.Any(meets, func(part *term.Term) bool {
		isKnown := slices.ContainsFunc(operands, func(o *term.Term) bool { return term.Same(o, part) })
		if (part.Op == term.OpVar || part.Op == term.OpAt) && !isKnown {
			operands = append(operands, part)
		}
		return false
	})
	exists := term.Exists(k.Term, meets)
	free := exists.Free()
	if t.unfolding != nil { // a recursive definition must see the uses that decide the choice
		operands = append(operands, exists)
	}
	d := &term.Decl{ID: t.unique("choice"), Display: e.Name, Sort: k.Sort}
	choice := term.Apply(d, append(operands, free...)...)
	t.demand(rules.WellDefined, e.Span, exists, "may have no value to choose")
	t.fact(term.Implies(exists, term.Instantiate(meets, k.Term, choice)))
	return value{choice, k.Type}
}
