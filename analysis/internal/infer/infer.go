// Package infer finds loop invariants and variants, and offers only those that are proved.
//
// Candidates come from the loop's code, the method's contract and real runs, in
// tiers of growing cost. Runs discard most; Houdini finds the largest inductive
// subset of the plain ones; the costly ones are proved as proofs use them; and
// all that is shrunk to what the method's obligations need.
//
// A written clause that fails on a run is left out, and a candidate takes its place.
package infer

import (
	"context"
	"errors"
	"maps"
	"slices"
	"strings"
	"time"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/prove"
	"loopscope/analysis/internal/report"
	"loopscope/analysis/internal/translate"
	"loopscope/analysis/internal/types"
	"loopscope/rules"
)

const (
	quickSteps = 300_000
	patience   = 1500 * time.Millisecond // for a query that is worth the further attempts
	mostHard   = 40                      // candidates for a loop, in one proof
)

// grace is for the proof of what a short search has found.
const grace = 3 * time.Second

var errBudget = errors.New("the time for inference ran out")

// Result is the edits that add the clauses, and the method's verdict with them.
type Result struct {
	Edits   []ast.Fix
	Verdict *report.Method
	Faults  []Fault // in source order; the edits, if there are any, mend them all
}

type inference struct {
	task     *prove.Task
	loops    []*loop         // those that get clauses, outer ones first
	entries  []*candidate    // for recursive callees
	text     strings.Builder // blanks for the length of the loops' files, and then the candidates
	all      []*candidate
	proposed map[proposal]bool

	faults    []*fault
	asWritten *report.Method // the verdict with the faults
}

// tier makes the candidates of one cost for a loop. Its groups are in order of preference.
type tier func(*loop) [][]string

func firstTier(l *loop) [][]string {
	return [][]string{
		l.bounds(), l.inStep(), l.withinBounds(), l.conserved(), l.takenOver(), l.shapes(), l.stored(), l.states(),
	}
}

var (
	contractTiers = []tier{
		firstTier,
		func(l *loop) [][]string { return [][]string{l.fromWanted(), l.fromCode(), l.looseBounds()} },
		func(l *loop) [][]string { return [][]string{l.segments()} },
		func(l *loop) [][]string { return [][]string{l.sums(), l.orders(), l.ranges()} },
	}
	// Safety seldom depends on the values that steer nothing.
	safetyTiers = []tier{
		func(l *loop) [][]string { return firstTier(l.steering()) },
		func(l *loop) [][]string {
			l = l.steering()
			return [][]string{l.looseBounds(), l.sums(), l.ranges()}
		},
		func(l *loop) [][]string { return [][]string{l.bounds(), l.fromWanted(), l.fromCode()} },
	}
)

func (in *inference) tiers() []tier {
	if in.task.IsPlain() {
		return safetyTiers
	}
	return contractTiers
}

// Method adds to the loops of a task's method, within a budget. Without edits, the verdict says why there are none.
func Method(ctx context.Context, task *prove.Task, budget time.Duration) Result {
	began := time.Now()
	after := func(share float64) time.Time { return began.Add(time.Duration(share * float64(budget))) }
	ctx, stop := context.WithTimeoutCause(ctx, budget*3/2+grace, errBudget)
	defer stop()
	in := newInference(task)
	verdict, worthTrying := in.triage(ctx, budget/6)
	if !worthTrying {
		return Result{Verdict: verdict}
	}
	in.findLoops()
	searching, stopSearch := context.WithDeadline(ctx, after(0.85))
	defer stopSearch()
	best := in.search(searching)
	shrunkBy, deadline := after(0.95), after(1)
	var chosen []*candidate
	if best != nil {
		if best.missing() == 0 { // rather late than lose a proof that was found
			shrunkBy, deadline = after(1.05), after(1.4)
		}
		shrinking, stopShrinking := context.WithDeadline(ctx, shrunkBy)
		defer stopShrinking()
		chosen = best.choose(ctx, shrinking)
	}
	if chosen, verdict = in.confirm(ctx, chosen, deadline); len(in.faults) > 0 {
		return in.mended(ctx, chosen, verdict)
	}
	return Result{Edits: in.edits(chosen), Verdict: verdict}
}

func newInference(task *prove.Task) *inference {
	return &inference{task: task, proposed: map[proposal]bool{}}
}

// findLoops picks the loops to which the task's proof has applied the invariant rule: the method's own, and for a plain
// method those of the plain callees that it runs.
func (in *inference) findLoops() {
	task, methods := in.task, map[*types.Method]*method{}
	longest := len(task.Index.Home().Text)
	rules.Inspect(task.Program.Method.Body, func(s rules.Statement) {
		translated, isLoop := s.(*rules.Loop)
		if !isLoop {
			return
		}
		origin := translate.OriginOf(translated)
		isWanted := func(use rules.LoopUse) bool {
			return translate.OriginOf(use.Loop).Syntax == origin.Syntax && use.Rule == use.Loop.Kind.InvariantRule()
		}
		isOurs := translated.Span != ast.Span{} || origin.Method != nil && origin.Method.IsPlain()
		isKnown := slices.ContainsFunc(in.loops, func(l *loop) bool { return l.Stmt == origin.Syntax })
		needsClauses := slices.ContainsFunc(task.Proof.Loops, isWanted) || len(in.faultsOf(origin.Syntax)) > 0
		if !isOurs || isKnown || !needsClauses {
			return
		}
		if methods[origin.Method] == nil {
			methods[origin.Method] = newMethod(task.Index.Info, task.Program, origin.Method)
			methods[origin.Method].isCallee = origin.Method != task.Method
		}
		m := methods[origin.Method]
		l := m.newLoop(origin, rules.EffectsOf(translated))
		l.Clauses = in.standing(l.Stmt)
		m.loops, in.loops, longest = append(m.loops, l), append(in.loops, l), max(longest, len(m.file.Text))
	})
	for _, callee := range task.Program.Recursions {
		longest = max(longest, len(callee.Scope.File.Text))
	}
	in.text.WriteString(strings.Repeat(" ", longest+1))
	for _, callee := range task.Program.Recursions {
		in.entries = append(in.entries, in.entryCandidates(callee)...)
	}
}

func (in *inference) ownLoops() []*loop {
	return slices.DeleteFunc(slices.Clone(in.loops), func(l *loop) bool { return l.Method != in.task.Method })
}

// attempt is the outcome of Houdini on some candidates.
type attempt struct {
	*houdini
	alive  set
	extras []*candidate // variants and frames
	open   []*rules.Obligation
}

// isOwed reports whether an obligation is the method's own, or of a variant that must replace a false one.
func (a *attempt) isOwed(o *rules.Obligation) bool {
	c := a.candidateAt(o.Site.Span)
	return c == nil || len(c.loop.Clauses) < len(c.loop.Stmt.Clauses)
}

func (a *attempt) missing() (n int) {
	for _, o := range a.open {
		if a.isOwed(o) {
			n++
		}
	}
	return n
}

// mayGain reports whether something is missing that comes after a loop's head.
func (a *attempt) mayGain() bool {
	return slices.ContainsFunc(a.open, func(o *rules.Obligation) bool {
		isAfterHead := o.Heads != nil
		for f := o.Facts; f != nil && !isAfterHead; f = f.Before {
			isAfterHead = a.source(f) != nil
		}
		return isAfterHead && a.isOwed(o)
	})
}

// search goes through the tiers with quick attempts, and only then gives the further ones to what was given up.
func (in *inference) search(ctx context.Context) (best *attempt) {
	var variants []*candidate
	var hurried [][]*candidate
	try := func(ctx context.Context, pool, extras []*candidate, patient bool) (done bool) {
		a := in.try(ctx, pool, extras, patient)
		if a != nil && (best == nil || a.missing() < best.missing()) {
			best = a
		}
		for _, c := range pool {
			if a != nil && a.alive[c] {
				add(&c.loop.proved, c.text)
			}
		}
		if a != nil && a.hurried.Load() && !patient && !in.task.IsPlain() {
			hurried = append(hurried, pool)
		}
		return best != nil && !best.mayGain()
	}
	pool := in.nearInvariants(ctx)
	for n := range in.tiers() {
		earlier := pool
		pool, variants = in.survivors(ctx, n, earlier)
		hasGrown := slices.ContainsFunc(pool, func(c *candidate) bool { return !slices.Contains(earlier, c) })
		if (n == 0 || hasGrown) && try(ctx, pool, variants, false) || ctx.Err() != nil {
			return best
		}
		if n == 0 && in.task.IsPlain() && in.task.FailsOnSmallInputs(ctx) {
			return best
		}
	}
	if frames := in.frames(); len(frames) > 0 {
		if variants = append(variants, frames...); try(ctx, pool, variants, false) {
			return best
		}
	}
	if len(hurried) > 2 { // each pool holds the earlier ones, so a small one and the largest are enough
		hurried = [][]*candidate{hurried[1], hurried[len(hurried)-1]}
	}
	for _, pool := range hurried {
		if try(ctx, pool, variants, true) {
			break
		}
	}
	return best
}

func (in *inference) frames() (frames []*candidate) {
	for _, l := range in.loops {
		if locations := l.frame(); len(locations) > 0 && len(ast.ClausesOf(l.Clauses, frameKeyword)) == 0 {
			frames = append(frames, in.propose(l, frameKeyword, 0, []string{strings.Join(locations, ", ")})...)
		}
	}
	return frames
}

// survivors proposes a tier's candidates, and keeps those that no run refutes. It also picks a variant for each loop.
func (in *inference) survivors(ctx context.Context, n int, earlier []*candidate) (kept, variants []*candidate) {
	type measures struct{ fixed, changing, variants []*candidate }
	var proposed, measured []*candidate
	byLoop := map[*loop]measures{}
	for _, l := range in.loops {
		proposed = append(proposed, in.propose(l, invariantKeyword, 0, l.keptFacts(in.task.Kept))...)
		for rank, texts := range in.tiers()[n](l) {
			proposed = append(proposed, in.propose(l, invariantKeyword, 20*n+8*rank, texts)...)
		}
		for _, c := range slices.Concat(earlier, proposed) { // an outer invariant must be carried through the inner loop
			if c.loop == l.outer && c.isHard() && (l.writesHeap || parse(c.text).mentions(l.changed...)) {
				proposed = append(proposed, in.propose(l, invariantKeyword, c.cost-len(c.text), []string{c.text})...)
			}
		}
		changing := slices.Clone(l.changed)
		slices.SortStableFunc(changing, func(a, b string) int { return l.counterRank(a) - l.counterRank(b) })
		own := measures{in.propose(l, variantKeyword, 0, l.fixed), in.propose(l, variantKeyword, 0, changing), nil}
		if l.Form != rules.ForEach && len(ast.ClausesOf(l.Clauses, variantKeyword)) == 0 {
			own.variants = in.propose(l, variantKeyword, 0, append(in.nearVariants(l), l.variants()...))
		}
		byLoop[l], measured = own, slices.Concat(measured, own.fixed, own.changing, own.variants)
	}
	runs := in.sample(ctx, slices.Concat(earlier, proposed, measured))
	for _, l := range in.loops {
		own := slices.DeleteFunc(slices.Concat(earlier, proposed), func(c *candidate) bool {
			return c.loop != l || ctx.Err() != nil || runs.refutes(c)
		})
		kept = append(kept, runs.rank(own)...)
		if n < 2 {
			kept = append(kept, in.propose(l, invariantKeyword, -8, equations(runs.columns(byLoop[l].fixed), runs.columns(byLoop[l].changing), n > 0))...)
		}
		if i := slices.IndexFunc(byLoop[l].variants, runs.decreases); i >= 0 {
			variants = append(variants, byLoop[l].variants[i])
		}
	}
	return kept, variants
}

// counterRank puts the steady counters first, so that other variables are expressed by them.
func (l *loop) counterRank(name string) int {
	if c := l.counterNamed(name); c != nil && c.step == 1 {
		return 0
	}
	return 1
}

func (in *inference) try(ctx context.Context, pool, extras []*candidate, patient bool) *attempt {
	pool = slices.Concat(in.entries, pool)
	task := in.task.With(in.options(slices.Concat(inOrder(pool), extras)))
	if ctx.Err() != nil || task.Translate(ctx) != nil || task.Execute(ctx, false) != nil {
		return nil
	}
	a := &attempt{houdini: in.newHoudini(task.Proof), extras: extras}
	if a.alive, a.open = a.settle(ctx, pool, patient); a.alive == nil || ctx.Err() != nil {
		return nil
	}
	return a
}

// inOrder puts the plain bounds first, on which the well-definedness of the rest depends.
func inOrder(candidates []*candidate) []*candidate {
	weight := func(c *candidate) (n int) {
		for _, test := range []func(*ast.Expr) bool{isRead, isQuantifier} {
			if ast.AnyExpr(c.clause.Exprs[0], test) {
				n++
			}
		}
		return n
	}
	return slices.SortedStableFunc(slices.Values(candidates), func(a, b *candidate) int {
		if weight(a) != weight(b) {
			return weight(a) - weight(b)
		}
		return a.clause.Span.Start - b.clause.Span.Start
	})
}

// choose is the clauses that the obligations which can be proved need.
func (a *attempt) choose(ctx, shrinking context.Context) []*candidate {
	extras := slices.DeleteFunc(slices.Clone(a.extras), func(c *candidate) bool {
		return slices.ContainsFunc(a.open, func(o *rules.Obligation) bool { return a.candidateAt(o.Site.Span) == c })
	})
	goals := slices.DeleteFunc(slices.Clone(a.own), func(o *rules.Obligation) bool {
		c := a.candidateAt(o.Site.Span)
		return slices.Contains(a.open, o) || c != nil && !slices.Contains(extras, c)
	})
	needed, isLeast := a.shrink(shrinking, a.alive, goals)
	if !isLeast {
		tidying, stop := context.WithTimeout(ctx, patience/3)
		defer stop()
		needed = a.withoutImplied(tidying, needed)
	}
	needed = a.withReplacements(shrinking, needed, goals, extras)
	return append(inOrder(slices.Collect(maps.Keys(needed))), extras...)
}

// confirm verifies the method as check will, and takes back any clause that is not proved there.
func (in *inference) confirm(ctx context.Context, chosen []*candidate, deadline time.Time) ([]*candidate, *report.Method) {
	for {
		task := in.task.With(in.options(chosen))
		left := max(time.Until(deadline), time.Second)
		task.Timeout = min(task.Timeout, left)
		verdict := task.Decide(ctx, left)
		failed := set{}
		for _, o := range verdict.Obligations {
			if c := in.candidateAt(o.Span); o.Status != report.Proved && c != nil {
				failed[c] = true
			}
		}
		if task.Proof == nil && len(chosen) > 0 {
			chosen = nil
		} else if len(failed) == 0 {
			return chosen, verdict
		}
		chosen = slices.DeleteFunc(chosen, func(c *candidate) bool { return failed[c] })
	}
}
