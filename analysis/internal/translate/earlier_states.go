package translate

import (
	"slices"

	"loopscope/analysis/internal/ast"
	"loopscope/rules/term"
)

// \old and its kin read an expression in a remembered state.

func (t *translator) old(e *ast.Expr) value {
	defer t.scoped()()
	if isPre := e.Name == `\pre` || len(e.Args) == 2 && e.Args[1].Name == "Pre"; isPre && t.oldIsStart() {
		t.began = &statementStart{label: t.began.label}
	}
	if len(e.Args) != 2 {
		t.enterOld()
		return t.oldValue(t.soleArgument(e))
	}
	name := e.Args[1].Name
	switch state, found := t.findLabel(name); {
	case found:
		t.state = state
	case name == "Pre", name == "Old":
		t.enterOld()
	case name == "Here":
		t.state = label{}
	default:
		t.wrong(e.Args[1].Span, "there is no label `%s` before this", t.text(e.Args[1].Span))
	}
	return t.oldValue(e.Args[0])
}

// freshSince says that an object was created after the state at a label.
func (t *translator) freshSince(object *ast.Expr, name string) *term.Term {
	state, found := t.findLabel(name)
	if !found && (name == "Pre" || name == "Old") {
		return t.predicate(`\fresh`, object)
	} else if !found && name != "Here" {
		t.unsupported(object.Span, "the label `%s` here", name)
	}
	v := t.expression(object).Term
	return term.And(notNull(v), term.Le(term.At(state.name, t.Alloc), v), t.exists(v))
}

// atHeap reads the heap of an earlier state, with the variables as they are.
func (t *translator) atHeap(e *ast.Expr) value {
	defer t.scoped()()
	state, found := t.findLabel(e.Args[1].Name)
	if !found {
		t.unsupported(e.Args[1].Span, "the heap `%s` here", e.Args[1].Name)
	}
	t.state = label{name: state.name}
	return t.expression(e.Args[0])
}

// oldValue refuses the counter, which no state remembers.
func (t *translator) oldValue(e *ast.Expr) value {
	name := e.Unparenthesized().Name
	if t.state.name != "" && slices.Contains([]string{`\count`, `\index`, `\values`}, name) {
		t.unsupported(e.Span, "the old value of `%s`", name)
	}
	return t.expression(e)
}

// enterOld moves to the method's entry, at which a constructor has no object yet.
func (t *translator) enterOld() {
	if t.oldIsStart() {
		t.enterStart()
		return
	}
	t.state, t.unborn = t.entry, t.method != nil && t.method.IsConstructor()
}

func (t *translator) rememberAs(name string) {
	t.bindings = &binding{label: name, state: t.remember(), outer: t.bindings}
}
