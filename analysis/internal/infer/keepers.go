package infer

import (
	"context"
	"fmt"
	"maps"
	"slices"
	"strings"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/index"
	"loopscope/analysis/internal/prove"
	"loopscope/analysis/internal/smt"
	"loopscope/analysis/internal/solver"
	"loopscope/analysis/internal/translate"
	"loopscope/analysis/internal/types"
	"loopscope/rules"
	"loopscope/rules/term"
)

// keeper is a method that must keep some of a class's candidates. It has one proof, with all of them in it and with
// candidates for its loops. To drop one of the class's is to turn its switch off.
type keeper struct {
	*trial
	method  *types.Method
	charges []*classCandidate // those whose fields it may write

	proof    *prove.Task
	loops    *houdini
	pool     []*candidate // for its loops
	tiers    int          // that the pool has
	inLoops  set          // those of the pool that are left
	switches map[term.Key]*classCandidate
	owed     []debt
	unproved map[*rules.Obligation]bool // those that a run may pass though they are false, as a disabled assert
	provedOf int                        // the number of live candidates with which it was last proved
}

// debt is an obligation of a class's candidate or of a loop's.
type debt struct {
	*rules.Obligation
	ofClass *classCandidate
	ofLoop  *candidate
}

func (k *keeper) isCharged() bool { return slices.ContainsFunc(k.charges, k.isAlive) }

// rank puts first those who drop candidates at the least cost.
func (k *keeper) rank() (loops int) {
	for _, m := range append([]*types.Method{k.method}, k.theory.Summary(k.method).Callees...) {
		loops += len(k.theory.Uses(m).Loops)
	}
	if k.method.IsConstructor() || k.method.Kind == ast.Initializer {
		return min(loops, 1) - 2
	}
	return loops
}

// examine drops candidates until the method keeps the rest. Its loops get further candidates only if that may save one.
func (k *keeper) examine(ctx context.Context) {
	if !k.isCharged() || k.provedOf == len(k.alive) || k.isSpent(ctx) {
		return
	}
	if k.proof == nil && !k.prepare(ctx) {
		k.drop(k.charges...)
		return
	}
	before := slices.Clone(k.alive)
	mayBeSaved := func() bool { return len(k.alive) < len(before) && k.tiers < keeperTiers && len(k.loops.loops) > 0 }
	for k.isCharged() && !k.isSpent(ctx) && !k.keepsAll(ctx) {
		if !k.dropFailures(ctx, mayBeSaved) || mayBeSaved() {
			break
		}
	}
	if mayBeSaved() {
		pool, _ := k.loops.survivors(ctx, k.tiers, nil)
		pool = append(pool, k.pool...)
		k.alive, k.tiers = before, k.tiers+1
		k.offer(ctx, pool)
		k.examine(ctx)
	}
	k.provedOf = len(k.alive)
}

const (
	keeperTiers        = 1 // of candidates that a keeper's loops may get
	mostInKeepersLoops = 300
)

// prepare fails if the method cannot be proved at all.
func (k *keeper) prepare(ctx context.Context) bool {
	settings := k.task.Settings
	if settings.Arithmetic == translate.Checked { // the JVM goes on after an overflow
		settings.Arithmetic = translate.Wrapping
	}
	task := prove.NewTask(k.task.Decider, settings, k.task.Index, k.method, k.task.Line)
	task.Kept.OnTrial, k.switches = true, map[term.Key]*classCandidate{}
	for _, c := range k.alive {
		task.Kept.Facts, k.switches[c.Switch.Key()] = append(task.Kept.Facts, c.ClassFact), c
	}
	in := newInference(task)
	if k.loops = (&houdini{inference: in}); !k.adopt(ctx, task, nil) {
		return false
	}
	in.findLoops()
	var pool []*candidate
	for _, l := range in.loops {
		pool = append(pool, in.propose(l, invariantKeyword, 0, l.keptFacts(task.Kept))...)
		pool = append(pool, in.propose(l, invariantKeyword, 0, l.storedBounds())...)
		for _, c := range k.alive {
			pool = append(pool, in.propose(l, invariantKeyword, 0, c.filledSoFar(l))...)
		}
	}
	k.offer(ctx, pool)
	return true
}

// offer gives the loops some candidates, unless the method cannot be proved with them.
func (k *keeper) offer(ctx context.Context, pool []*candidate) {
	in := k.loops.inference
	pool = slices.DeleteFunc(pool, func(c *candidate) bool {
		return c.isHard() && !ast.AnyExpr(c.clause.Exprs[0], isQuantifier)
	})
	if len(pool) > 0 && len(pool) <= mostInKeepersLoops {
		k.adopt(ctx, in.task.With(in.options(inOrder(pool))), pool)
	}
}

func (k *keeper) adopt(ctx context.Context, task *prove.Task, pool []*candidate) bool {
	if task.Translate(ctx) != nil || task.Execute(ctx, false) != nil {
		return false
	}
	k.proof, k.pool, k.inLoops, k.owed = task, pool, set{}, nil
	k.unproved = map[*rules.Obligation]bool{}
	for _, c := range pool {
		k.inLoops[c] = true
	}
	for _, o := range task.Proof.Obligations {
		k.unproved[o] = o.Site.Kind == rules.Assertion
		if d := k.debtOf(o); d.ofClass != nil || d.ofLoop != nil {
			k.owed = append(k.owed, d)
		}
	}
	return true
}

// debtOf has no candidate for an obligation of the method's own, nor for one that asks for a whole invariant.
func (k *keeper) debtOf(o *rules.Obligation) debt {
	d := debt{Obligation: o, ofLoop: k.loops.candidateAt(o.Site.Span)}
	if named := k.switchesIn(o.Goal); d.ofLoop == nil && len(named) == 1 {
		d.ofClass = named[0]
	} else if d.ofLoop == nil && len(named) > 1 {
		k.unproved[o] = true
	}
	return d
}

func (k *keeper) switchesIn(formula *term.Term) (found []*classCandidate) {
	term.Any(formula, func(t *term.Term) bool {
		if c := k.switches[t.Key()]; c != nil && !slices.Contains(found, c) {
			found = append(found, c)
		}
		return false
	})
	return found
}

func (k *keeper) isDue(d debt) bool {
	return !d.Goal.IsTrue() && (k.isAlive(d.ofClass) || k.inLoops[d.ofLoop])
}

// isGiven accepts the facts that hold of a run which gets this far.
func (k *keeper) isGiven(f *rules.Fact) bool {
	return k.loops.given(k.inLoops)(f) && !k.unproved[f.From]
}

func (k *keeper) ask(ctx context.Context, q smt.Query) prove.Reply {
	k.queries++
	q.Formulas, q.Values = withoutBits(q.Formulas), withoutBits(q.Values)
	byName := func(a, b *classCandidate) int { return strings.Compare(a.Switch.Decl.ID, b.Switch.Decl.ID) }
	for _, c := range slices.SortedFunc(maps.Values(k.switches), byName) {
		position := c.Switch
		if !k.isAlive(c) {
			position = term.Not(position)
		}
		q.Formulas = append(q.Formulas, position)
	}
	return k.proof.Ask(ctx, q, prove.Quick(k.task.Timeout))
}

// withoutBits takes the results of operations on bits to be any numbers, but for an int's mask, which makes an index.
// They cost the solver the most, and bounds seldom depend on them.
func withoutBits(formulas []*term.Term) (abstract []*term.Term) {
	for _, formula := range formulas {
		abstract = append(abstract, term.Rewrite(formula, func(t *term.Term) *term.Term {
			isShift := (t.Op == term.OpShiftLeft || t.Op == term.OpShiftRight) && !t.Args[1].IsConst()
			isWide := t.Op == term.OpBitAnd && t.Range.Bits > 32
			switch {
			case t.IsBinder():
				return t
			case isShift || isWide || t.Op == term.OpBitOr || t.Op == term.OpBitXor:
				id := fmt.Sprint("bits ", t.Key())
				return term.Symbol(&term.Decl{ID: id, Display: "bits", Sort: t.Sort, Range: t.Range})
			}
			return nil
		}))
	}
	return abstract
}

func (k *keeper) keepsAll(ctx context.Context) bool {
	var due []*rules.Obligation
	for _, d := range k.owed {
		if k.isDue(d) {
			due = append(due, d.Obligation)
		}
	}
	return len(due) == 0 || k.ask(ctx, prove.AnyFails(due, k.isGiven)).Outcome == solver.Unsat
}

// dropFailures goes through the places at which candidates are due, and reports whether it has dropped any.
func (k *keeper) dropFailures(ctx context.Context, isEnough func() bool) (dropped bool) {
	for rest := k.owed; len(rest) > 0 && !isEnough(); {
		n := 1
		for n < len(rest) && k.areNeighbours(rest[n-1], rest[n]) {
			n++
		}
		for failed := k.failuresAmong(ctx, rest[:n]); len(failed) > 0; failed = k.failuresAmong(ctx, rest[:n]) {
			for _, d := range failed {
				k.drop(d.ofClass)
				delete(k.inLoops, d.ofLoop)
			}
			dropped = true
		}
		rest = rest[n:]
	}
	return dropped
}

// areNeighbours reports whether nothing is assumed between two debts that might rest on the first.
func (k *keeper) areNeighbours(first, second debt) bool {
	if !term.Same(first.Reached(), second.Reached()) || first.Batch != second.Batch {
		return false
	}
	for f := second.Facts; f != first.Facts && first.Batch == 0; f = f.Before {
		if f == nil || f.From != first.Obligation && (f.Ground != rules.Given || len(k.switchesIn(f.Formula())) > 0) {
			return false
		}
	}
	return true
}

// failuresAmong lists some of the debts of one place that are not proved, or none if all are.
func (k *keeper) failuresAmong(ctx context.Context, place []debt) (failed []debt) {
	due := slices.DeleteFunc(slices.Clone(place), func(d debt) bool { return !k.isDue(d) })
	if len(due) == 0 || k.isSpent(ctx) {
		return nil
	}
	isHere := map[*rules.Obligation]bool{}
	for _, d := range place {
		isHere[d.Obligation] = true
	}
	last := due[len(due)-1]
	isEarlier := func(f *rules.Fact) bool { return k.isGiven(f) && !isHere[f.From] }
	facts := append(last.Hypotheses(isEarlier), last.Reached())
	var goals, values []*term.Term
	for _, d := range due {
		if goals, values = append(goals, d.Goal), append(values, d.Goal); d.Goal.Quantified() {
			values[len(values)-1] = term.True // no model tells
		}
	}
	reply := k.ask(ctx, smt.Query{Formulas: append(slices.Clip(facts), term.Not(term.And(goals...))), Values: values})
	for i, value := range reply.Values {
		if reply.HasModel() && value != nil && value.IsFalse() {
			failed = append(failed, due[i])
		}
	}
	if reply.Outcome == solver.Unsat || len(failed) > 0 {
		return failed
	}
	return slices.DeleteFunc(due, func(d debt) bool {
		return k.ask(ctx, smt.Query{Formulas: append(slices.Clip(facts), term.Not(d.Goal))}).Outcome == solver.Unsat
	})
}

// mayCrashHalfWay reports whether one of the method's own obligations may fail while it owes a fact that is false.
func (k *keeper) mayCrashHalfWay(ctx context.Context, isMeant func(*classCandidate) bool) bool {
	m := k.method
	if m.Kind == ast.Initializer {
		return false
	}
	// The object of a constructor that crashes is lost, unless it was let out. Only a callee's own proof relied on it.
	isLost := m.IsConstructor() && !k.theory.LetsOutReceiver(index.Call{Method: m, Exact: true})
	owed, ofOthers := term.True, term.True
	for _, f := range k.proof.Program.Method.Returns {
		for _, part := range f.Parts {
			if part.Site.Kind != "" && slices.ContainsFunc(k.switchesIn(part.Term), isMeant) {
				if owed = term.And(owed, part.Term); !isLost || !k.isOfReceiver(part) {
					ofOthers = term.And(ofOthers, part.Term)
				}
			}
		}
	}
	var harms []*rules.Obligation
	for _, o := range k.proof.Proof.Obligations {
		if d := k.debtOf(o); d.ofClass != nil || d.ofLoop != nil || o.Goal.IsTrue() {
			continue
		}
		harm, needed := *o, ofOthers
		if isLost && k.isInOpenMethod(o) {
			needed = owed
		}
		if harm.Goal = term.Or(o.Goal, k.proof.Proof.Evaluate(needed, o.State)); !harm.Goal.IsTrue() {
			harms = append(harms, &harm)
		}
	}
	return len(harms) > 0 && k.ask(ctx, prove.AnyFails(harms, k.isGiven)).Outcome != solver.Unsat
}

// isOfReceiver reports whether something that the method owes is an invariant of this.
func (k *keeper) isOfReceiver(owed rules.Part) bool {
	isStatic := func(c *classCandidate) bool { return c.static }
	return owed.Site.Note == "" && !slices.ContainsFunc(k.switchesIn(owed.Term), isStatic)
}

// isInOpenMethod reports whether an obligation is in the code of an instance method that is not private, or of its
// callees.
func (k *keeper) isInOpenMethod(o *rules.Obligation) bool {
	origin, isInCallee := o.Site.Origin.(translate.SiteOrigin)
	return isInCallee && slices.ContainsFunc(k.theory.Summary(k.method).Callees, func(m *types.Method) bool {
		isOpen := m.Kind == ast.Ordinary && !m.IsStatic() && !m.Has("private") && k.method.Class.Inherits(m.Class)
		return isOpen && (m == origin.Method || slices.Contains(k.theory.Summary(m).Callees, origin.Method))
	})
}

// someOf names the first few.
func someOf(names []string) string {
	const mostNamed = 3
	last := len(names) - 1
	switch {
	case len(names) > mostNamed+1:
		return fmt.Sprintf("%s or %d more", strings.Join(names[:mostNamed], ", "), len(names)-mostNamed)
	case last > 0:
		return strings.Join(names[:last], ", ") + " or " + names[last]
	}
	return names[0]
}
