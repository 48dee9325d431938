package translate

import (
	"encoding/binary"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/types"
	"loopscope/rules"
	"loopscope/rules/term"
)

// A contract or a definition often has the same call or model field many times, and each of those has a contract or a
// definition again. So each expansion remembers the uses that stand directly in it, and expands each of them once.

// recollections is what the expansion under way has made of its uses.
type recollections struct {
	expansions map[expansionKey]expansion // nil outside any expansion
	// unrepeatable counts the steps that must be taken again for each use: statements, and unknowns of its own.
	unrepeatable int
}

// use is a call, or a read of a model field.
type use struct {
	observer any
	manner   [4]bool // of a call
	operands []value
	result   *types.Type
}

type expansion struct {
	value
	parts   []rules.Part // without the guard
	guarded bool         // some of its facts hold only where it is evaluated
}

// expansionKey is a use, with all of its context that may differ within one expansion.
type expansionKey struct {
	observer     any
	operands     string
	manner       [4]bool
	site         ast.Span
	class        *types.Class
	method       *types.Method
	this         *term.Term
	premise      *term.Term
	moment       *term.Term
	state, entry label
	mode         Arithmetic
	kind         rules.Kind
	unfolding    *unfolding
	depths       [5]int
	flags        [7]bool
}

func (t *translator) expansionKeyOf(u use) expansionKey {
	var text []byte
	for _, v := range append(u.operands, value{Type: u.result}) {
		for _, word := range orNull(v.Term).Key() {
			text = binary.LittleEndian.AppendUint64(text, word)
		}
		if v.Type != nil {
			text = append(text, v.Type.Erasure()+" "+v.Type.String()+";"...)
		}
	}
	return expansionKey{
		observer: u.observer, operands: string(text), manner: u.manner, site: *t.site, class: t.scope.Class,
		method: t.method, this: t.this.Term, premise: t.premise, moment: t.moment, state: t.state, entry: t.entry,
		mode: t.mode, kind: t.spec.kind, unfolding: t.unfolding,
		depths: [5]int{t.depth, len(t.ranging), len(t.expanding), len(t.narrowed), t.activations()},
		flags:  [7]bool{t.function, t.invariant, t.spelledOut, t.unborn, t.bare, t.unrolled, t.spec.precondition},
	}
}

// once expands a use of a method or a model field, unless the expansion around it has done so.
func (t *translator) once(u use, expand func() value) value {
	around := t.expansions
	defer func() { t.expansions = around }()
	if t.expansions = map[expansionKey]expansion{}; around == nil || t.site == nil {
		return expand()
	}
	key := t.expansionKeyOf(u)
	e, known := around[key]
	if !known {
		before := t.unrepeatable
		if e = t.unguarded(expand); t.unrepeatable == before {
			around[key] = e
		}
	}
	for _, part := range e.parts {
		if isCondition(part) {
			part.Term = term.Implies(t.spec.guard, part.Term)
		} else if e.guarded {
			part.Term = term.Implies(t.guard(), part.Term)
		}
		if !part.Term.IsTrue() {
			t.addPart(part)
		}
	}
	return e.value
}

func (t *translator) unguarded(expand func() value) expansion {
	defer t.scoped()()
	spec := &specState{guard: term.True, precondition: t.spec.precondition, kind: t.spec.kind}
	t.spec = spec
	v := expand()
	return expansion{v, spec.parts, spec.guardsFacts}
}
