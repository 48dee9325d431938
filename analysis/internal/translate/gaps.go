package translate

import (
	"slices"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/types"
	"loopscope/rules"
	"loopscope/rules/term"
)

// A clause that cannot be read costs only itself. One of the method's own is an obligation that no proof meets.
// Any other stands for a truth of which nothing is known: to assume it gives nothing, no goal follows that needs it,
// and no real run gets past assuming it.

// Gap is a clause that cannot be read.
type Gap struct {
	Problem
	Note    string     // says which clause is left out, and why; it has no line number
	Own     bool       // it is in the method's contract or code
	Premise bool       // what follows it would have assumed it
	Mistake bool       // it is among the errors
	Truth   *term.Decl // what stands for it, if anything does
}

// GapIn finds a clause that cannot be read, and on which a formula depends.
func (r *Result) GapIn(formula *term.Term) (found *Gap) {
	if len(r.Gaps) > 0 {
		term.Any(formula, func(part *term.Term) bool {
			isMeant := func(g *Gap) bool { return g.Truth != nil && g.Truth == part.Decl }
			if i := slices.IndexFunc(r.Gaps, isMeant); i >= 0 {
				found = r.Gaps[i]
			}
			return found != nil
		})
	}
	return found
}

// clauseRole is what a clause is to the method that is being translated.
type clauseRole struct{ own, premise bool }

var (
	ownClaim   = clauseRole{own: true}
	ownPremise = clauseRole{own: true, premise: true}
	foreign    = clauseRole{premise: true}
)

// role is that of a clause of a contract.
func (a *activation) role(own clauseRole) clauseRole {
	if a.base.site == nil {
		return own
	}
	return foreign
}

// leaveOut runs body, which translates the clause at a span. If a fault abandons it, it gives the gap.
func (t *translator) leaveOut(role clauseRole, span ast.Span, body func()) *Gap {
	fault := t.faultIn(body)
	if fault == nil {
		return nil
	}
	gap := &Gap{Own: role.own, Premise: role.premise}
	switch fault := fault.(type) {
	case Problem:
		gap.Problem = fault
	case ast.Error:
		gap.Problem, gap.Mistake = Problem{fault.Span, "a clause with an error: " + fault.Message}, true
		if role.own {
			addOnce(&t.result.Errors, fault)
		} else {
			addOnce(&t.result.OthersErrors, fault)
		}
	}
	gap.Note = "leaves out " + t.quoted(span) + ", which cannot be read: " + gap.What
	t.result.Gaps = append(t.result.Gaps, gap)
	return gap
}

// leaveOutStep is leaveOut for an annotation in code. No real run gets past a premise that is left out.
func (t *translator) leaveOutStep(role clauseRole, span ast.Span, body func()) *Gap {
	gap := t.leaveOut(role, span, body)
	if gap != nil && role.premise && t.Concrete {
		t.noRealRun()
	}
	return gap
}

// annotationStep translates a JML statement. One that may change the state cannot just be left out.
func (t *translator) annotationStep(c *ast.Clause) {
	translate := func() { t.specStatement(c) }
	switch c.Keyword {
	case "assume":
		t.leaveOutStep(ownPremise, c.Span, translate)
	case "assert", "use":
		t.leaveOut(ownPremise, c.Span, translate)
	case "check", "show":
		t.leaveOut(ownClaim, c.Span, translate)
	default:
		translate()
	}
}

// ghostValue is the value for a ghost variable, or any if that cannot be read.
func (t *translator) ghostValue(e *ast.Expr, of *types.Type) (v value) {
	if t.leaveOutStep(ownPremise, e.Span, func() { v = t.initialValue(e, true) }) != nil {
		return t.arbitrary(t.text(e.Span), of)
	}
	return v
}

// leaveOutOfContract is leaveOut for a contract. Without a premise of the method's own, no run is known to be real.
func (t *translator) leaveOutOfContract(role clauseRole, span ast.Span, body func()) *Gap {
	gap := t.leaveOut(role, span, body)
	if gap != nil && role == ownPremise && t.Concrete && t.context == nil {
		t.result.abandoned = true
	}
	return gap
}

// unknownTruth is the formula that stands for a clause which is left out. It may depend on all that is in scope.
func (t *translator) unknownTruth(gap *Gap, kind rules.Kind, span ast.Span) rules.Formula {
	operands := []*term.Term{orNull(t.this.Term)}
	for b := t.bindings; b != nil; b = b.outer {
		if b.symbol != nil {
			operands = append(operands, b.value.Term)
		}
	}
	if !t.Concrete {
		t.again, operands = true, append(operands, t.current(t.Version()))
	}
	if gap.Truth == nil {
		gap.Truth = &term.Decl{ID: t.unique("unread"), Display: "⟨" + t.text(span) + "⟩"}
	}
	part := rules.Part{Site: t.siteOf(kind, span, ""), Term: term.Apply(gap.Truth, operands...)}
	return rules.Formula{Text: t.text(span), Parts: []rules.Part{part}}
}

// onCondition makes the formula of unknownTruth one that applies on a condition.
func onCondition(condition *term.Term, f rules.Formula) rules.Formula {
	f.Parts[0].Term = term.Implies(condition, f.Parts[0].Term)
	return f
}

func addOnce[T comparable](list *[]T, item T) {
	if !slices.Contains(*list, item) {
		*list = append(*list, item)
	}
}
