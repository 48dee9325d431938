package infer

import (
	"context"
	"maps"
	"runtime"
	"slices"

	"golang.org/x/sync/errgroup"

	"loopscope/analysis/internal/solver"
	"loopscope/rules"
)

// pursuit proves a costly candidate only once a proof has used it. Most are true and of no use, and Houdini would
// spend its time on those.
type pursuit struct {
	*houdini
	patient bool
	proved  set                         // inductive together
	hopeful []*candidate                // neither proved nor failed, the most readable first
	uses    map[*candidate][]*candidate // the hopeful ones on which a candidate's own proofs rest
}

// settle finds inductive candidates, enough for all the goals that they can prove, and lists the other goals.
func (h *houdini) settle(ctx context.Context, pool []*candidate, patient bool) (alive set, open []*rules.Obligation) {
	isCostly := func(c *candidate) bool { return c.isHard() && c.near == nil && !slices.Contains(h.entries, c) }
	if alive = h.inductive(ctx, set{}, slices.DeleteFunc(slices.Clone(pool), isCostly), patient); alive == nil {
		return nil, nil
	}
	if !slices.ContainsFunc(pool, isCostly) {
		return alive, h.unproved(ctx, h.own, alive, patient, false)
	}
	p := &pursuit{houdini: h, patient: patient, proved: alive, uses: map[*candidate][]*candidate{}}
	p.hopeful = slices.DeleteFunc(slices.Clone(pool), func(c *candidate) bool { return alive[c] })
	slices.SortFunc(p.hopeful, byReadability)
	goals := h.unproved(ctx, h.own, alive, false, false)
	if len(goals) > 0 {
		p.sift(ctx)
	}
	return p.proved, slices.DeleteFunc(slices.Clone(goals), func(o *rules.Obligation) bool { return p.reach(ctx, o) })
}

// offered leaves out the candidates that wait for a stronger one to fail.
func (p *pursuit) offered() []*candidate {
	isStanding := func(c *candidate) bool { return p.proved[c] || slices.Contains(p.hopeful, c) }
	return slices.DeleteFunc(slices.Clone(p.hopeful), func(c *candidate) bool {
		return slices.ContainsFunc(c.stronger, isStanding)
	})
}

func (p *pursuit) with(more []*candidate) set {
	all := maps.Clone(p.proved)
	for _, c := range more {
		all[c] = true
	}
	return all
}

func (p *pursuit) drop(failed []*candidate) (dropped bool) {
	hasFailed := func(c *candidate) bool { return slices.Contains(failed, c) }
	p.hopeful = slices.DeleteFunc(p.hopeful, hasFailed)
	maps.DeleteFunc(p.uses, func(_ *candidate, used []*candidate) bool { return slices.ContainsFunc(used, hasFailed) })
	return len(failed) > 0
}

// sift drops the plain candidates that fail even with the others' help. Products would keep it from finding models.
func (p *pursuit) sift(ctx context.Context) {
	for _, group := range p.groups {
		for more := true; more; {
			linear := slices.DeleteFunc(p.offered(), (*candidate).isNonlinear)
			failed := p.failInModel(ctx, group, p.with(linear))
			more = p.drop(slices.DeleteFunc(failed, func(c *candidate) bool { return p.proved[c] }))
		}
	}
}

// reach proves a goal, then the candidates that its proof uses, and so on. It starts again when one of them fails.
func (p *pursuit) reach(ctx context.Context, goal *rules.Obligation) bool {
	for ctx.Err() == nil {
		needed, follows := p.support(ctx, []*rules.Obligation{goal}, goal, nil)
		if !follows {
			return false
		}
		if needed, follows = p.closure(ctx, needed); follows {
			maps.Copy(p.proved, p.with(needed))
			p.hopeful = slices.DeleteFunc(p.hopeful, func(c *candidate) bool { return p.proved[c] })
			return true
		}
	}
	return false
}

// closure extends some candidates by all that their proofs use, unless one fails.
func (p *pursuit) closure(ctx context.Context, needed []*candidate) (all []*candidate, inductive bool) {
	for done := 0; done < len(needed); {
		wave := needed[done:min(len(needed), done+runtime.GOMAXPROCS(0))]
		used, holds := make([][]*candidate, len(wave)), make([]bool, len(wave))
		var workers errgroup.Group
		for i, c := range wave {
			workers.Go(func() error {
				used[i], holds[i] = p.establish(ctx, c, needed)
				return nil
			})
		}
		_ = workers.Wait() // none fails
		var failed []*candidate
		for i, c := range wave {
			if holds[i] {
				p.uses[c] = used[i]
			} else {
				failed = append(failed, c)
			}
		}
		if done += len(wave); p.drop(failed) {
			return nil, false
		}
		for _, c := range slices.Concat(used...) {
			if !p.proved[c] && !slices.Contains(needed, c) {
				needed = append(needed, c)
			}
		}
	}
	return needed, true
}

// establish proves a candidate wherever it is due, and lists the hopeful ones that this takes.
func (p *pursuit) establish(ctx context.Context, c *candidate, likely []*candidate) (used []*candidate, holds bool) {
	if known, isKnown := p.uses[c]; isKnown {
		return known, true
	}
	for _, group := range p.groups {
		if due := p.due(group, set{c: true}); len(due) > 0 {
			more, follows := p.support(ctx, due, c, likely)
			if used = append(used, more...); !follows {
				return nil, false
			}
		}
	}
	return used, true
}

// support lists hopeful candidates from which some obligations follow. It tries the likely ones first, since a proof
// among many facts is slow, and uses more of them than it needs.
func (p *pursuit) support(
	ctx context.Context, due []*rules.Obligation, about any, likely []*candidate,
) (used []*candidate, follows bool) {
	offered := p.offered()
	used, reply := p.core(ctx, due, p.proved, likely)
	if reply.Outcome != solver.Unsat && len(offered) > len(likely) {
		used, reply = p.core(ctx, due, p.proved, offered)
	}
	const many = 12
	if reply.Outcome == solver.Exhausted && len(offered) > len(likely)+many {
		if some, again := p.core(ctx, due, p.proved, p.readableHalf(offered, likely)); again.Outcome == solver.Unsat {
			return some, true
		}
	}
	if reply.Outcome == solver.Unsat || p.givesUp(reply, about, p.patient) {
		return used, reply.Outcome == solver.Unsat
	}
	for _, given := range [][]*candidate{likely, offered} {
		if p.holds(ctx, p.together(due, p.with(given)), about, true) {
			return given, true
		}
	}
	return nil, false
}

func (p *pursuit) readableHalf(offered, likely []*candidate) []*candidate {
	return slices.DeleteFunc(slices.Clone(offered), func(c *candidate) bool {
		return slices.Index(offered, c) > len(offered)/2 && !slices.Contains(likely, c)
	})
}
