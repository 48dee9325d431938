package jvmtest

import (
	"fmt"
	"slices"
	"strings"
)

// Head is a set of states at the place where a loop's invariant must hold.
type Head struct {
	// Variables are JML expressions. The first is the loop's counter, which is 0 only on entry.
	Variables []string
	States    [][]int64 // in the order of their occurrence
}

// Only keeps the variables at some positions.
func (h Head) Only(positions ...int) Head {
	kept := Head{States: make([][]int64, len(h.States))}
	for _, at := range positions {
		kept.Variables = append(kept.Variables, h.Variables[at])
		for i, state := range h.States {
			kept.States[i] = append(kept.States[i], state[at])
		}
	}
	return kept
}

// Without leaves some variables out.
func (h Head) Without(variables []string) Head {
	var positions []int
	for at, variable := range h.Variables {
		if !slices.Contains(variables, variable) {
			positions = append(positions, at)
		}
	}
	return h.Only(positions...)
}

// First keeps the earliest states.
func (h Head) First(count int) Head {
	return Head{h.Variables, h.States[:min(count, len(h.States))]}
}

// Invariant says that the state is one of the set. For a whole run's head, it is the strongest true invariant.
func (h Head) Invariant() string {
	var cases []string
	for _, state := range h.States {
		var equations []string
		for i, value := range state {
			equations = append(equations, fmt.Sprintf("%s == %dL", h.Variables[i], value))
		}
		if text := strings.Join(equations, " && "); !slices.Contains(cases, text) {
			cases = append(cases, text)
		}
	}
	// A disjunction even of one case, so that the clause is a single obligation.
	return strings.Join(append(cases, "false"), " || ")
}

// Violation is the first state of a run that is not in the set, or nil. The run must have all the set's variables.
func (h Head) Violation(run Head) []int64 {
	for _, state := range run.States {
		var visible []int64
		for _, variable := range h.Variables {
			visible = append(visible, state[slices.Index(run.Variables, variable)])
		}
		if !slices.ContainsFunc(h.States, func(allowed []int64) bool { return slices.Equal(allowed, visible) }) {
			return state
		}
	}
	return nil
}
