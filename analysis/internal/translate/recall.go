package translate

import (
	"encoding/binary"
	"slices"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/types"
	"loopscope/rules"
	"loopscope/rules/term"
)

// A contract or a definition often has the same call or model field many times, and each of those has a contract or a
// definition again. So while annotations are read with no step of code between them, each use is expanded once.

// recollections is what the annotations that are being read have made of their uses.
type recollections struct {
	expansions map[expansionKey]*expansion // nil while none are
	specifying bool                        // some annotation is being read
	// unrepeatable counts the steps that must be taken again for each use: statements, and unknowns of its own.
	unrepeatable int
	// revisits counts the uses of a method inside its own contract, whose expansions depend on all that is around them.
	revisits int
}

// recollect keeps expansions until the returned function is called, unless they are being kept already.
func (r *recollections) recollect() (end func()) {
	if r.expansions != nil {
		return func() {}
	}
	r.expansions = map[expansionKey]*expansion{}
	return func() { r.expansions = nil }
}

// use is a call, or a read of a model field.
type use struct {
	observer any
	manner   [4]bool // of a call
	operands []value
	result   *types.Type
	span     ast.Span
}

type expansion struct {
	value
	parts      []expandedPart
	site       rules.Site // the span and the text of the use that was expanded
	isAnchored bool       // a condition is reported somewhere else than there
}

// expandedPart lacks the condition on which the use is evaluated.
type expandedPart struct {
	*term.Term
	site       *rules.Site // nil for a fact
	needsGuard bool
}

// expansionKey is a use in its whole context. Only what expansionKeyOf takes out of that may differ between equal uses.
type expansionKey struct {
	env
	nesting
	outline
	observer     any
	manner       [4]bool
	values       string // the operands, and the terms of the context
	hasSite      bool
	precondition bool
	kind         rules.Kind
	accounts     int
}

// envOf is the context in which a use is expanded. It has no names, so the expansion cannot depend on them.
func (t *translator) envOf(u use) env {
	inner := t.env
	inner.bindings, inner.variables, inner.outcome, inner.thrown = nil, nil, value{}, value{}
	if !slices.ContainsFunc(u.operands, func(v value) bool { return t.ranging.occursIn(orNull(v.Term)) }) {
		inner.ranging = nil
	}
	return inner
}

func (t *translator) expansionKeyOf(u use, context env) expansionKey {
	text := make([]byte, 0, 256)
	describe := func(values ...value) {
		for _, v := range values {
			for _, word := range orNull(v.Term).Key() {
				text = binary.LittleEndian.AppendUint64(text, word)
			}
			if v.Type != nil {
				text = append(append(append(text, v.Type.Erasure()...), ' '), v.Type.String()...)
			}
			text = append(text, ';')
		}
	}
	describe(u.operands...)
	describe(value{Type: u.result}, context.this, boolean(orTrue(context.premise)))
	key := expansionKey{
		env: context, nesting: t.nesting, observer: u.observer, manner: u.manner, values: string(text),
		hasSite: context.site != nil, precondition: context.spec.precondition, kind: context.spec.kind,
		accounts: t.ledger.Size(),
	}
	key.this, key.premise, key.site, key.spec = value{}, nil, nil, nil // each is in the key in another form
	return key
}

// once expands a use of a method or a model field, unless an equal one has been.
func (t *translator) once(u use, expand func() value) value {
	defer t.recollect()()
	context := t.envOf(u)
	exact := t.expansionKeyOf(u, context)
	loose := exact
	loose.nesting, loose.outline = t.outlined()
	e := t.expansions[exact]
	if e != nil {
		t.revisits++
	} else if e = t.expansions[loose]; e == nil {
		unrepeatable, revisits := t.unrepeatable, t.revisits
		switch e = t.expanded(u, context, expand); {
		case t.unrepeatable != unrepeatable, e.isAnchored:
		case t.revisits != revisits:
			t.expansions[exact] = e
		default:
			t.expansions[loose] = e
		}
	}
	t.restate(e, u.span)
	return e.value
}

func (t *translator) expanded(u use, context env, expand func() value) *expansion {
	spec := &specState{guard: term.True, precondition: t.spec.precondition, kind: t.spec.kind}
	e := &expansion{site: t.siteOf("", u.span, "")}
	context.spec = spec
	defer t.within(context)()
	e.value = expand()
	e.parts = make([]expandedPart, len(spec.parts))
	for i, part := range spec.parts {
		e.parts[i] = expandedPart{Term: part.Term, needsGuard: spec.guarded[part.Term.Key()]}
		if isCondition(part) {
			e.parts[i].site, e.isAnchored = new(part.Site), e.isAnchored || part.Site.Span != e.site.Span
		}
	}
	return e
}

// restate gives the current annotation the parts of an expansion, for the use at a span.
func (t *translator) restate(e *expansion, span ast.Span) {
	t.spec.parts = slices.Grow(t.spec.parts, len(e.parts))
	for _, part := range e.parts {
		switch {
		case part.site != nil:
			site := *part.site
			if site.Span == e.site.Span {
				site.Span = t.where(span)
			}
			if site.Text == e.site.Text {
				site.Text = t.text(span)
			}
			if holds := term.Implies(t.spec.guard, part.Term); !holds.IsTrue() {
				t.addPart(rules.Part{Site: site, Term: holds})
			}
		case part.needsGuard:
			t.factWhereEvaluated(term.True, part.Term)
		default:
			t.fact(part.Term)
		}
	}
}
