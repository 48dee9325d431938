package translate

import (
	"slices"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/objects"
	"loopscope/analysis/internal/observers"
	"loopscope/analysis/internal/types"
	"loopscope/rules"
	"loopscope/rules/term"
)

// In KeY's dialect the invariant is a predicate like any other. A method requires and ensures that of its receiver, or
// of its class if it has none, and nothing else is assumed or owed.

// keepsInvariant reports whether a method's contract has the invariant without saying so.
func (t *translator) keepsInvariant(m *types.Method) bool {
	return t.isKeY() && !objects.IsHelper(m) && !m.Class.IsLibrary() && !m.Class.IsFunction() &&
		m.Claim == nil && (m.HasContract() || t.theory.IsVerified(m))
}

// requiredInvariant is what a method assumes of its receiver.
func (t *translator) requiredInvariant(m *types.Method, receiver value) []rules.Formula {
	switch {
	case !t.keepsInvariant(m), m.Kind == ast.Initializer:
		return nil
	case existing(m, receiver).Term == nil:
		return t.gathered(func() []rules.Formula { return t.declaredInvariants(m.Class, value{}) })
	}
	return t.gathered(func() []rules.Formula { return t.invariantOf(receiver) })
}

// ensuredInvariant is what a method restores. A constructor answers only for its own class.
func (t *translator) ensuredInvariant(m *types.Method, receiver value) []rules.Formula {
	if !t.keepsInvariant(m) {
		return nil
	}
	return t.gathered(func() []rules.Formula {
		if receiver.Term != nil && !m.IsConstructor() {
			return t.invariantOf(receiver)
		}
		if receiver.Term != nil && m != t.root {
			t.conjunction(t.invariantOf(receiver)) // for the facts, which let the predicate outlast later writes
		}
		return t.declaredInvariants(m.Class, receiver)
	})
}

// declaredInvariants is the clauses that a class declares and inherits; the static ones for no receiver.
func (t *translator) declaredInvariants(class *types.Class, receiver value) (formulas []rules.Formula) {
	if receiver.Term != nil {
		receiver.Type = class.This()
	}
	for _, d := range t.graph.Declared(class, receiver.Term == nil) {
		formulas = append(formulas, t.clausesOf(d, receiver)...)
	}
	return formulas
}

func (t *translator) clausesOf(d *observers.Definition, receiver value) (formulas []rules.Formula) {
	for _, c := range d.Clauses {
		if c.Modifiers.Has("static") {
			formulas = append(formulas, t.classClause(c, value{Type: d.Class.This()}, term.True))
		} else {
			formulas = append(formulas, t.classClause(c, receiver, term.True))
		}
	}
	return formulas
}

// invariantParts is the definitions of an object's invariant, and those that a use of it states.
type invariantParts struct {
	all, stated []*observers.Definition
	tests       []*term.Term // for each that is stated, that it applies
}

func (t *translator) invariantParts(v value) (parts invariantParts) {
	class := v.Type.Upper().Class
	if class == nil {
		return parts
	}
	parts.all = t.graph.Invariants(v.Type)
	hasDependencies := len(t.graph.Dependencies(observers.Observer{}, class)) > 0
	for _, d := range parts.all {
		if !t.isInSight(d, class, hasDependencies) {
			continue
		}
		if is := t.isInstance(v, d.Class); is != nil {
			parts.stated, parts.tests = append(parts.stated, d), append(parts.tests, is)
		}
	}
	return parts
}

func (p invariantParts) isWhole() bool { return len(p.stated) == len(p.all) }

// as is an object as the definitions of a class see it.
func as(v value, class *types.Class) value {
	if !types.IsSubtype(v.Type, class.Raw()) {
		v.Type = class.This()
	}
	return v
}

// invariantOf is an object's invariant: clause by clause if it can be, so that a message can name the one that fails.
func (t *translator) invariantOf(v value) (formulas []rules.Formula) {
	parts := t.invariantParts(v)
	needsMeasure := func(d *observers.Definition) bool { return t.graph.IsRecursive(d) && !t.graph.IsMonotone(d) }
	if !parts.isWhole() || slices.ContainsFunc(parts.all, needsMeasure) {
		site := rules.Site{Kind: rules.ClassInvariant, Span: t.where(t.root.NameSpan), Text: `\inv`}
		whole := rules.Part{Site: site, Term: t.abstractInvariant(v, parts)}
		return []rules.Formula{{Text: site.Text, Parts: []rules.Part{whole}}}
	}
	whole := term.True
	for i, d := range parts.stated {
		for _, f := range t.clausesOf(d, as(v, d.Class)) {
			for n := range f.Parts {
				f.Parts[n].Term = term.Implies(parts.tests[i], f.Parts[n].Term)
			}
			formulas, whole = append(formulas, f), term.And(whole, f.Claim())
		}
	}
	if t.tokens[observers.Observer{}] != nil && !t.Concrete && !t.bare {
		t.fact(term.Implies(notNull(v.Term), term.Eq(t.invariantToken(v, parts.all), whole)))
	}
	return formulas
}

// writtenInvariant is \invariant_for.
func (t *translator) writtenInvariant(v value) *term.Term {
	if parts := t.invariantParts(v); !parts.isWhole() || slices.ContainsFunc(parts.all, t.graph.IsRecursive) {
		return t.abstractInvariant(v, parts)
	}
	return t.conjunction(t.invariantOf(v))
}

func (t *translator) invariantToken(v value, definitions []*observers.Definition) *term.Term {
	t.keepStaticType(v)
	return t.token(observers.Observer{}, definitions, v, t.Validity())
}

func (t *translator) abstractInvariant(v value, parts invariantParts) *term.Term {
	token, o := t.invariantToken(v, parts.all), observation{receiver: v, span: t.root.NameSpan}
	t.noteUse(token, parts.all, o)
	t.rely(observers.Observer{}, v.Type.Upper().Class)
	suffices := term.And(notNull(v.Term), term.Truth(parts.isWhole()))
	for i, d := range parts.stated {
		if !t.mayUnfold(d) {
			suffices = term.False
			continue
		}
		applies := term.And(notNull(v.Term), parts.tests[i])
		o.receiver = as(v, d.Class)
		body, holds := t.unfold(d, o, applies, func() *term.Term { return t.conjunction(t.clausesOf(d, o.receiver)) })
		t.fact(term.Implies(term.And(token, applies, holds), body))
		suffices = term.And(suffices, term.Implies(parts.tests[i], term.And(holds, body)))
	}
	t.fact(term.Implies(suffices, token))
	return token
}

// admitsReceiver says that a function's receiver has the invariant which its contract requires. Inside a definition or
// another function's contract that is the bare predicate, since its clauses may call the function again.
func (t *translator) admitsReceiver(c *invocation) *term.Term {
	switch m := c.method; {
	case !t.keepsInvariant(m):
		return term.True
	case c.receiver.Term == nil && t.invariant:
		return term.Truth(len(t.graph.Declared(m.Class, true)) == 0)
	case c.receiver.Term == nil:
		return t.conjunction(t.declaredInvariants(m.Class, value{}))
	}
	all := t.graph.Invariants(c.receiver.Type)
	switch {
	case len(all) == 0:
		return term.True
	case t.invariant || t.function || t.unfolding != nil:
		return t.invariantToken(c.receiver, all)
	}
	return t.writtenInvariant(c.receiver)
}

// staticInvariant is \static_invariant_for.
func (t *translator) staticInvariant(e *ast.Expr) *term.Term {
	class := t.typeOf(e.Type).Upper().Class
	if class == nil {
		return term.True
	}
	if t.invariant && t.depth > deepestInlining {
		t.unsupported(e.Span, "static invariants that lead to each other")
	}
	return t.conjunction(t.declaredInvariants(class, value{}))
}

// askForInvariant proves what a callee, whose code is not followed, requires without saying so.
func (t *translator) askForInvariant(c *invocation) {
	if !t.isKeY() {
		return
	}
	defer t.scoped()()
	site := t.where(c.expr.Span)
	t.site = &site
	required := c.method
	for _, m := range t.theory.Targets(c.call()) {
		if t.keepsInvariant(m) && !t.keepsInvariant(required) {
			required = m
		}
	}
	t.askAll(c, t.requiredInvariant(required, c.receiver))
	t.noteCalledBack(c)
}

// noteCalledBack names the methods that the library may run, and whose invariants no contract asks of it.
func (t *translator) noteCalledBack(c *invocation) {
	if !t.isKeY() || !c.method.Class.IsLibrary() {
		return
	}
	for _, m := range t.theory.RelianceAt(c.call(), nil).Methods {
		if t.keepsInvariant(m) && len(t.graph.Invariants(m.Class.Raw())) > 0 {
			t.caveat("takes the invariant to hold wherever the library calls " + objects.Name(m) +
				"; make that a `helper`")
		}
	}
}
