package smt

import (
	"context"
	"errors"
	"testing"

	"loopscope/rules/term"
)

func TestEncodingKeepsToItsSizeAndItsContext(t *testing.T) {
	k := term.Bound(&term.Decl{ID: "k", Display: "k", Sort: term.Sort{Base: term.Int}})
	f, doubling := &term.Decl{ID: "f", Display: "f", Sort: k.Sort}, k
	for range 60 { // under a binder, no part can be named
		doubling = term.Apply(f, doubling, doubling)
	}
	q := Query{Formulas: []*term.Term{term.Forall(k, term.Lt(k, doubling))}}
	if _, err := Encode(t.Context(), q, Style{Bare: true}); !errors.Is(err, ErrTooLarge) {
		t.Error("a formula of 2^60 parts gives", err)
	}
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Encode(ended, q, Style{}); !errors.Is(err, context.Canceled) {
		t.Error("with an ended context:", err)
	}
	if _, err := EncodeBits(ended, q); !errors.Is(err, context.Canceled) {
		t.Error("as bits, with an ended context:", err)
	}
}
