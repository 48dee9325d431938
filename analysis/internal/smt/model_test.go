package smt

import (
	"strings"
	"testing"

	"loopscope/analysis/internal/solver"
	"loopscope/rules/term"
)

func TestModelReadsMaps(t *testing.T) {
	const reply = `((m (let ((a!1 (store ((as const (Array Int Int)) 7) (- 1) 2)))
		(store (store ((as const (Array Int (Array Int Int))) a!1) 3 (_ as-array k!0))
			4 (lambda ((x!1 Int)) (ite (or (= x!1 1) (= x!1 2)) (- 5) 6))))))
		((define-fun k!0 ((x!0 Int)) Int (ite (= x!0 8) 9 10)))`
	m := Model(reply, []*term.Term{term.Symbol(&term.Decl{Sort: term.Sort{Base: term.Int, Depth: 2}})})[0]
	if m == nil {
		t.Fatal("the map was not read")
	}
	for cell, want := range map[[2]int64]int64{{0, 0}: 7, {0, -1}: 2, {3, 8}: 9, {3, 0}: 10, {4, 2}: -5, {4, 3}: 6} {
		got := term.Select(term.Select(m, term.Number(cell[0])), term.Number(cell[1]))
		if !term.Same(got, term.Number(want)) {
			t.Errorf("cell %v is %v, not %d", cell, got, want)
		}
	}
}

func FuzzSolverReply(f *testing.F) {
	f.Add("unsat\n")
	f.Add("(error \"x\")\nunsat")
	f.Add("((a (- 7)) (b true) (c (fp #b0 #x7f #b00000000000000000000000)) (d (_ NaN 11 53)))")
	f.Add("((a #xff) (b 1) (c #b) (d (fp #x #b #b)))")
	var asked []*term.Term
	for _, base := range []term.Base{term.Int, term.Bool, term.Float, term.Double} {
		asked = append(asked, term.Symbol(&term.Decl{Sort: term.Sort{Base: base}}))
	}
	f.Fuzz(func(t *testing.T, reply string) {
		if proves := solver.Verdict(reply) == solver.Unsat; proves != (strings.TrimSpace(reply) == "unsat") {
			t.Errorf("it proves: %t", proves)
		}
		for i, value := range Model(reply, asked) {
			if value != nil && (!value.IsConst() || value.Sort != asked[i].Sort) {
				t.Errorf("value %d is %v", i, value)
			}
		}
	})
}
