package smt

import (
	"strings"
	"testing"

	"loopscope/analysis/internal/solver"
	"loopscope/rules/term"
)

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
