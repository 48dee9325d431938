package translate

import (
	"strings"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/jml"
	"loopscope/analysis/internal/types"
	"loopscope/rules"
	"loopscope/rules/term"
)

// Requirement is a precondition that a method's file does not have.
type Requirement struct {
	Text   string
	clause *ast.Clause
	source string // blanks for the length of the method's file, and then the clause
}

// Requirements are further preconditions, by method. The root assumes its own, and proves its callees'.
type Requirements map[*ast.Method][]*Requirement

// NewRequirements parses predicates about a method's entry, and leaves out those that are no JML.
func NewRequirements(m *types.Method, texts ...string) (made []*Requirement) {
	var source strings.Builder
	source.WriteString(strings.Repeat(" ", len(m.Scope.File.Text)+1))
	for _, text := range texts {
		start := source.Len()
		source.WriteString("assume " + text + ";")
		if clause := jml.Clause(source.String(), start); clause != nil {
			made = append(made, &Requirement{text, clause, source.String()})
		}
	}
	return made
}

// SiteOrigin is the code that an obligation of a plain method is about, where that is not the method's own.
type SiteOrigin struct {
	Method *types.Method
	Span   ast.Span // in that method's file
	// Callee is set if the obligation is one of its Requirements, at a call.
	Callee *ast.Method
}

// originOf is nil unless the code is that of a plain callee.
func (t *translator) originOf(span ast.Span) any {
	if t.depth == 0 || t.spec != nil || t.method == nil || !t.root.IsPlain() || !t.method.IsPlain() {
		return nil
	}
	return SiteOrigin{Method: t.method, Span: span}
}

// requirement states what is known of a requirement's parts. It holds only where it is well-defined.
func (t *translator) requirement(m *types.Method, r *Requirement) *term.Term {
	defer func(text string) { t.Text = text }(t.Text)
	t.Text = r.source
	t.info.Precondition(m, r.clause, r.source)
	holds := term.True
	for _, part := range t.formula(rules.Assertion, r.clause.Exprs[0], term.True).Parts {
		if isCondition(part) {
			holds = term.And(holds, part.Term)
		} else {
			t.fact(part.Term)
		}
	}
	return holds
}

// assumeRequirements also translates the watched predicates.
func (t *translator) assumeRequirements() {
	for _, r := range t.Requires[t.root.Method] {
		t.onlyIf(t.requirement(t.root, r))
	}
	t.result.Watched = make([]*term.Term, len(t.Watched))
	for i, r := range t.Watched {
		t.faultIn(func() { t.result.Watched[i] = t.requirement(t.root, r) })
	}
}

// askRequirements proves a callee's at a call in the root's code, and the root's own at any call.
func (t *translator) askRequirements(c *invocation) {
	m := c.method
	if t.depth > 0 && m != t.root {
		return
	}
	for _, r := range t.Requires[m.Method] {
		site := rules.Site{Kind: rules.Precondition, Span: t.where(c.expr.Span), Text: r.Text, Note: m.Name}
		site.Origin = SiteOrigin{t.method, c.expr.Span, m.Method}
		t.info.Body(m)
		inner := t.frameOf(m)
		inner.this, inner.site = c.receiver, &site.Span
		restore := t.within(inner)
		for i, param := range m.Params {
			t.bind(param, c.args[i])
		}
		holds := t.requirement(m, r)
		restore()
		t.emit(&rules.Check{Site: site, Goal: holds})
	}
}
