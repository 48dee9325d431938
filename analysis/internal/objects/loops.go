package objects

import (
	"maps"
	"slices"

	"loopscope/rules"
	"loopscope/rules/term"
)

// Loop is the accounts' part in one loop. The ledger cannot hold an object for each iteration, so one that an
// iteration opens is owed at its end. One that was in sight before the loop is open all through it instead.
type Loop struct {
	first         int // of the accounts that are made in it
	opened        []*account
	made, reached []*Unfinished
}

// BeginLoop is called after a loop's initialiser.
func (l *Ledger) BeginLoop() *Loop {
	l.loops = append(l.loops, &Loop{first: len(l.accounts)})
	return l.loops[len(l.loops)-1]
}

// Owed lists what each iteration that goes round again owes.
func (l *Ledger) Owed(loop *Loop) (formulas []rules.Formula) {
	for _, a := range l.accounts[loop.first:] {
		if a.opened && !a.Static && !a.every {
			when := term.Not(l.isAmong(a, l.accounts[:loop.first]))
			if a.reached != nil {
				when = term.And(when, a.reached)
			}
			formulas = append(formulas, l.owed(a, when, nil)...)
		}
	}
	return formulas
}

// EndBlock follows the Loop of a statement that its contract replaces. A variable that the statement declares may
// outlive it, but the accounts that are made in it do not, so its object must be sighted anew.
func (l *Ledger) EndBlock(block *Loop) {
	l.loops = slices.DeleteFunc(l.loops, func(open *Loop) bool { return open == block })
	maps.DeleteFunc(l.byKey, func(_ any, accounts []*account) bool {
		return slices.ContainsFunc(accounts, func(a *account) bool {
			return !a.Static && !a.every && slices.Contains(l.accounts[block.first:], a)
		})
	})
}

// EndLoop emits what stands before the loop.
func (l *Ledger) EndLoop(loop *Loop) {
	l.loops = l.loops[:len(l.loops)-1]
	for _, u := range loop.reached {
		l.Reach(u, term.True)
	}
	inner := l.accounts[loop.first:]
	for _, a := range inner {
		if !a.Static && !a.every { // what an earlier run of the loop has left was owed at the end of an outer iteration
			l.logic.Set(a.open, term.False)
			l.logic.Set(a.object.Term, term.Null)
		}
	}
	for _, a := range l.accounts {
		if slices.Contains(loop.opened, a) && (!slices.Contains(inner, a) || a.Static || a.every) {
			l.open(a, term.True)
		}
	}
}
