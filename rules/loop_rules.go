package rules

import "loopscope/rules/term"

// Each function here gives the program in the premise of the rule it is named for.
// The loop's body p is used as it is, never transformed.

func assign(flag *term.Term, value bool) Statement {
	return &Assign{Variable: flag, Value: term.Truth(value)}
}

// iteration is l1: … ln: { p x = false; }.
func iteration(l *Loop, x *term.Term) Statement {
	body := &Block{Body: []Statement{l.Next, l.Body, assign(x, false)}}
	if len(l.Labels) == 0 {
		return body
	}
	return &Labeled{Labels: l.Labels, Body: body}
}

// guarded is if (guard) l1: … ln: { p x = false; }.
func guarded(l *Loop, x *term.Term) Statement {
	return &If{Condition: l.Guard, Then: iteration(l, x)}
}

// continuation is if (!x) { x = true; rest }: an exception in rest leaves x true.
func continuation(x *term.Term, rest ...Statement) Statement {
	return &If{Condition: Pure(term.Not(x)), Then: &Block{Body: append([]Statement{assign(x, true)}, rest...)}}
}

func scoped(x *term.Term, body ...Statement) *Scope { return &Scope{Index: x, Body: body} }

// again is scope if (cont) loop.
func again(scope *Scope, cont *term.Term, loop Statement) *Block {
	return Sequence(scope, &If{Condition: Pure(cont), Then: loop})
}

// pullOutLoopInitializer:
//
//	Γ ⟹ {U}[π { init' l1: … ln: for (; guard; upd) p } ω]φ
//	────────────────────────────────────────────────────────
//	Γ ⟹ {U}[π l1: … ln: for (init; guard; upd) p ω]φ
func pullOutLoopInitializer(l *Loop) Statement {
	rest := *l
	rest.Init = nil
	return &Block{Body: []Statement{Sequence(l.Init...), &rest}}
}

// loopInvariantWhile:
//
//	Γ ⟹ {U}Inv
//	Γ, {U'}Inv ⟹ {U' || x := TRUE}[π ↻x if (nse) l1: … ln: { p x = false; } ↺ ω]
//	                 ((x = TRUE → φ) ∧ (x = FALSE → Inv))
//	─────────────────────────────────────────────────────────────────────────────
//	Γ ⟹ {U}[π l1: … ln: while (nse) p ω]φ
func loopInvariantWhile(l *Loop, x *term.Term) *Scope {
	return scoped(x, guarded(l, x))
}

// loopInvariantFor has the premises of loopInvariantWhile, with the scope
//
//	↻x if (guard') l1: … ln: { p x = false; } if (!x) { x = true; upd' x = false; } ↺
func loopInvariantFor(l *Loop, x *term.Term) *Scope {
	return scoped(x, guarded(l, x), continuation(x, Sequence(l.Update...), assign(x, false)))
}

// loopInvariantDo has the premises of loopInvariantWhile, with the scope
//
//	↻x l1: … ln: { p x = false; } if (!x) { x = true; if (nse) x = false; } ↺
func loopInvariantDo(l *Loop, x *term.Term) *Scope {
	return scoped(x, iteration(l, x), continuation(x, &If{Condition: l.Guard, Then: assign(x, false)}))
}

// unwindWhileLoop:
//
//	Γ ⟹ {U || x := TRUE || cont := FALSE}
//	      [π ↻x if (nse) l1: … ln: { p x = false; } if (!x) { x = true; cont = true; } ↺
//	         if (cont) l1: … ln: while (nse) p ω]φ
//	─────────────────────────────────────────────────────────────────────────────────────
//	Γ ⟹ {U}[π l1: … ln: while (nse) p ω]φ
func unwindWhileLoop(l *Loop, x, cont *term.Term, loop Statement) *Block {
	return again(scoped(x, guarded(l, x), continuation(x, assign(cont, true))), cont, loop)
}

// unwindForLoop is unwindWhileLoop with the scope
//
//	↻x if (guard') l1: … ln: { p x = false; } if (!x) { x = true; upd' cont = true; } ↺
func unwindForLoop(l *Loop, x, cont *term.Term, loop Statement) *Block {
	return again(scoped(x, guarded(l, x), continuation(x, Sequence(l.Update...), assign(cont, true))), cont, loop)
}

// unwindDoLoop is unwindWhileLoop with the scope
//
//	↻x l1: … ln: { p x = false; } if (!x) { x = true; if (nse) cont = true; } ↺
func unwindDoLoop(l *Loop, x, cont *term.Term, loop Statement) *Block {
	return again(scoped(x, iteration(l, x), continuation(x, &If{Condition: l.Guard, Then: assign(cont, true)})), cont, loop)
}

type loopRules struct {
	invariantName, unwindName string
	invariant                 func(l *Loop, x *term.Term) *Scope
	unwind                    func(l *Loop, x, cont *term.Term, loop Statement) *Block
}

// An enhanced for has the scopes of a for, where guard' tests its counter, the
// binding T v = a[\count]; stands before p, and upd' advances the counter.
var rulesByKind = [...]loopRules{
	While:   {"loopInvariantWhile", "unwindWhileLoop", loopInvariantWhile, unwindWhileLoop},
	For:     {"loopInvariantFor", "unwindForLoop", loopInvariantFor, unwindForLoop},
	Do:      {"loopInvariantDo", "unwindDoLoop", loopInvariantDo, unwindDoLoop},
	ForEach: {"loopInvariantForEach", "unwindForEachLoop", loopInvariantFor, unwindForLoop},
}

// InvariantRule names the invariant rule for a kind of loop.
func (k LoopKind) InvariantRule() string { return rulesByKind[k].invariantName }

// UnwindRule names the unwinding rule for a kind of loop.
func (k LoopKind) UnwindRule() string { return rulesByKind[k].unwindName }
