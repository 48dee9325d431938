package infer

import (
	"cmp"
	"context"
	"maps"
	"slices"
	"time"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/prove"
	"loopscope/analysis/internal/report"
	"loopscope/rules"
)

// Fault is a written conjunct of a loop invariant, or a written variant, that fails on a real run.
type Fault struct {
	Span        ast.Span
	IsVariant   bool
	Text        string
	Replacement string // empty if there is none
}

// fault is left out of all proofs, until a candidate stands in its place.
type fault struct {
	Fault
	syntax *ast.Stmt // the loop
	clause *ast.Clause
	expr   *ast.Expr
	by     *candidate
}

// triage tells whether new clauses might help, once those that are false on real runs have been withdrawn.
func (in *inference) triage(ctx context.Context, while time.Duration) (verdict *report.Method, mayHelp bool) {
	task := in.task
	verdict, mayHelp = task.Triage(ctx, while)
	for in.asWritten = verdict; in.noteFaults(task.Failed); {
		task = in.withoutFaults()
		verdict, mayHelp = task.Triage(ctx, while)
	}
	return verdict, mayHelp || len(in.faults) > 0 && !isRefuted(verdict)
}

func (in *inference) withoutFaults() *prove.Task {
	var parts []*ast.Expr
	for _, f := range in.faults {
		parts = append(parts, f.expr)
	}
	return in.task.Without(parts)
}

func isRefuted(verdict *report.Method) bool {
	hasRun := func(o report.Obligation) bool { return o.Status == report.Refuted }
	return slices.ContainsFunc(verdict.Obligations, hasRun)
}

func (in *inference) noteFaults(failures []*prove.Failure) (found bool) {
	body, _ := in.task.Method.Body()
	for _, failure := range failures {
		for _, syntax := range ast.OwnLoops(body) {
			f := faultAt(in.task.Index.Home(), syntax, failure.Site.Span)
			isSame := func(other *fault) bool { return other.expr == f.expr }
			if failure.Run != nil && f != nil && !slices.ContainsFunc(in.faults, isSame) {
				in.faults, found = append(in.faults, f), true
			}
		}
	}
	return found
}

// faultAt is nil unless a site is in an invariant or a variant of a loop.
func faultAt(file *ast.File, syntax *ast.Stmt, site ast.Span) *fault {
	for _, c := range ast.ClausesOf(syntax.Clauses, variantKeyword) {
		if span := spanOf(c.Exprs); ast.Within(site, span) {
			return &fault{Fault{span, true, file.OneLine(span), ""}, syntax, c, c.Exprs[0], nil}
		}
	}
	for _, c := range ast.ClausesOf(syntax.Clauses, invariantKeyword) {
		for _, e := range ast.Conjuncts(c.Exprs[0]) {
			if ast.Within(site, e.Span) {
				return &fault{Fault{e.Span, false, file.OneLine(e.Span), ""}, syntax, c, e, nil}
			}
		}
	}
	return nil
}

func spanOf(list []*ast.Expr) ast.Span {
	return ast.Span{Start: list[0].Span.Start, End: list[len(list)-1].Span.End}
}

func (in *inference) faultsOf(syntax *ast.Stmt) []*fault {
	return slices.DeleteFunc(slices.Clone(in.faults), func(f *fault) bool { return f.syntax != syntax })
}

// standing lists a loop's written clauses, but for its false variants.
func (in *inference) standing(syntax *ast.Stmt) []*ast.Clause {
	return slices.DeleteFunc(slices.Clone(syntax.Clauses), func(c *ast.Clause) bool {
		return slices.ContainsFunc(in.faults, func(f *fault) bool { return f.clause == c && f.IsVariant })
	})
}

// nearVariants lists what a loop's false variants may have been meant to be.
func (in *inference) nearVariants(l *loop) (texts []string) {
	for _, f := range in.faultsOf(l.Stmt) {
		for _, made := range slips {
			if f.IsVariant {
				add(&texts, l.near(f.Text, made)...)
			}
		}
	}
	return texts
}

// nearInvariants are the likeliest neighbours of the false conjuncts that no run refutes. They cost the least of all.
func (in *inference) nearInvariants(ctx context.Context) (kept []*candidate) {
	const mostEach, cheapest = 6, -1000
	var proposed []*candidate
	for _, l := range in.loops {
		for _, f := range slices.DeleteFunc(in.faultsOf(l.Stmt), func(f *fault) bool { return f.IsVariant }) {
			for rank, made := range slips {
				texts := slices.DeleteFunc(l.near(f.Text, made), l.isWritten)
				for _, c := range in.propose(l, invariantKeyword, 0, texts) {
					c.near, c.weakens, c.cost = f, rank == len(slips)-1, cheapest+10*rank+len(c.text)-len(f.Text)
					proposed = append(proposed, c)
				}
			}
		}
	}
	if len(proposed) == 0 {
		return nil
	}
	runs, count := in.sample(ctx, proposed), map[*fault]int{}
	for _, c := range slices.SortedFunc(slices.Values(proposed), byReadability) {
		switch {
		case runs.refutes(c):
		case count[c.near] < mostEach:
			kept, count[c.near] = append(kept, c), count[c.near]+1
		default:
			delete(in.proposed, proposal{c.loop, c.keyword, c.text}) // a tier may have a use for it
		}
	}
	return kept
}

func (l *loop) isWritten(text string) bool {
	return slices.ContainsFunc(ast.ClausesOf(l.Clauses, invariantKeyword), func(c *ast.Clause) bool {
		return slices.ContainsFunc(ast.Conjuncts(c.Exprs[0]), func(e *ast.Expr) bool { return l.text(e) == text })
	})
}

// resembles reports whether a candidate is an equation or a quantified claim like the fault, about the same variables.
func (f *fault) resembles(c *candidate) bool {
	was, now := parse(f.Text).bare(), parse(c.text).bare()
	differs := func(v string) bool { return was.mentions(v) != now.mentions(v) }
	if was.has(isQuantifier) {
		return now.has(isQuantifier) && !slices.ContainsFunc(c.loop.arrays(), differs)
	}
	return was.is("==") && now.is("==") && !slices.ContainsFunc(c.loop.changed, differs)
}

// aptness ranks a candidate as the fault's replacement: the higher the better, and 0 if it is none.
func (f *fault) aptness(c *candidate, isNeeded bool) (rank int) {
	switch {
	case c.loop.Stmt != f.syntax || f.IsVariant != (c.keyword == variantKeyword) || c.keyword == frameKeyword:
		return 0
	case f.IsVariant, c.near == f && c.weakens:
		return 1
	case c.near == f:
		rank = 3
	case f.resembles(c):
		rank = 2
	default:
		return 0
	}
	if isNeeded {
		rank += 2
	}
	return rank
}

// assign gives each fault the aptest of the proved candidates. It lists those that the method's proof does not need.
func (a *attempt) assign(needed set, extras []*candidate) (more []*candidate) {
	free := append(slices.SortedFunc(maps.Keys(a.alive), byReadability), extras...)
	for _, f := range a.faults {
		if len(free) == 0 {
			break
		}
		best := slices.MaxFunc(free, func(c, d *candidate) int {
			return cmp.Compare(f.aptness(c, needed[c]), f.aptness(d, needed[d]))
		})
		if f.by = nil; f.aptness(best, needed[best]) == 0 {
			continue
		}
		f.by, free = best, slices.DeleteFunc(free, func(c *candidate) bool { return c == best })
		if !needed[best] && !f.IsVariant {
			more = append(more, best)
		}
	}
	return more
}

// withReplacements extends what some goals need by a replacement for each fault, and by what these need.
func (a *attempt) withReplacements(
	ctx context.Context, needed set, goals []*rules.Obligation, extras []*candidate,
) set {
	more := a.assign(needed, extras)
	if len(more) == 0 {
		return needed
	}
	for _, c := range more {
		for _, group := range a.groups {
			goals = append(slices.Clip(goals), a.due(group, set{c: true})...)
		}
	}
	needed, _ = a.shrink(ctx, maps.Clone(a.alive), goals)
	for _, f := range a.faults {
		if f.by != nil && !f.IsVariant {
			needed[f.by] = true
		}
	}
	return needed
}

func (in *inference) replaces(c *candidate) bool {
	return slices.ContainsFunc(in.faults, func(f *fault) bool { return f.by == c })
}

// mended is the result for a method with faults. A written conjunct is dropped only for a proof of the whole method,
// and a variant never is: without it the proof would say less.
func (in *inference) mended(ctx context.Context, chosen []*candidate, verdict *report.Method) Result {
	isWorthIt := true
	for _, f := range in.faults {
		if !slices.Contains(chosen, f.by) {
			f.by, isWorthIt = nil, isWorthIt && !f.IsVariant && verdict.Status == report.Proved
		}
	}
	if verdict.Status != report.Proved { // the invariant may be right, and the code wrong on rarer inputs
		if bare := in.withoutFaults().Decide(ctx, patience); isRefuted(bare) {
			return Result{Verdict: bare}
		}
	}
	result := Result{Verdict: in.asWritten}
	if isWorthIt {
		result = Result{Edits: in.edits(chosen), Verdict: verdict}
	}
	for _, f := range in.faults {
		if isWorthIt && f.by != nil {
			f.Replacement = f.by.text
		}
		result.Faults = append(result.Faults, f.Fault)
	}
	slices.SortFunc(result.Faults, func(a, b Fault) int { return a.Span.Start - b.Span.Start })
	return result
}
