package infer

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/prove"
	"loopscope/analysis/internal/translate"
	"loopscope/rules"
)

// sieve picks conjunctions of atoms by what real runs show.
type sieve struct {
	probe     *prove.Probe
	atoms     []*translate.Requirement // the simplest first
	sites     []rules.Site             // that are refuted
	endless   bool                     // a run is known that never ends, so one that is cut off counts as bad
	good, bad []*prove.Outcome
	offered   [][]int
	isLikely  bool // the solver has ruled out any short run that fails with the last of those
	queries   int
	unsettled bool // a search was given up, so that its finding nothing says nothing
}

const (
	mostAtoms   = 6
	mostQueries = 16
	mostChoices = 20_000
	// An atom must earn its place by so many percent of the good runs.
	atomPrice = 4
	// A conjunction that lets no loop do as many iterations has not cured anything.
	someWork = 2
)

// newSieve is nil if the method cannot be run.
func newSieve(ctx context.Context, l Lack) *sieve {
	task, s := l.Task, &sieve{sites: slices.Clone(l.Endless), endless: len(l.Endless) > 0}
	for _, f := range l.Failed {
		if hasRun(f) {
			s.sites = append(s.sites, f.Site)
		}
	}
	if len(s.sites) == 0 {
		return s
	}
	s.atoms = translate.NewRequirements(task.Method, atomsFor(task, l.Failed)...)
	if s.probe = task.Probe(ctx, s.atoms); s.probe == nil {
		return nil
	}
	for _, o := range s.probe.Random(ctx) {
		s.add(o)
	}
	return s
}

// add reports whether there is a run.
func (s *sieve) add(o *prove.Outcome) bool {
	switch {
	case o == nil:
		return false
	case len(o.Violated) > 0, s.endless && o.Ending == rules.TooLong:
		s.bad = append(s.bad, o)
	default: // as far as it could be followed
		s.good = append(s.good, o)
	}
	return true
}

func (s *sieve) textsOf(chosen []int) (texts []string) {
	for _, i := range chosen {
		texts = append(texts, s.atoms[i].Text)
	}
	return texts
}

// next is the best conjunction that has not been offered, and with which the solver finds no short run that fails.
func (s *sieve) next(ctx context.Context) (chosen []int, found bool) {
	if len(s.sites) == 0 {
		return nil, true
	}
	for ; s.queries < mostQueries && ctx.Err() == nil; s.queries++ {
		if chosen, found = s.best(s.bad, s.sites, s.offered); !found {
			if s.seekGood(ctx) {
				continue
			}
			return nil, false
		}
		if failing, isRuledOut := s.probe.Failing(ctx, chosen); !s.add(failing) {
			s.offered, s.isLikely = append(s.offered, chosen), isRuledOut
			return chosen, true
		}
	}
	s.unsettled = true
	return nil, false
}

// companions lists the simple atoms that hold on all the finished runs on which some others do.
func (s *sieve) companions(chosen []int) (atoms []int) {
	const most = 12
	runs := keep(s.good, func(o *prove.Outcome) bool {
		hasWorked := o.Ending == rules.Completed &&
			slices.ContainsFunc(s.sites, func(site rules.Site) bool { return o.Passed[site] })
		return hasWorked && !slices.ContainsFunc(chosen, func(i int) bool { return !isTrue(o, i) })
	})
	for i := 0; i < len(s.atoms) && len(atoms) < most && len(runs) > 0; i++ {
		isSimple := parse(s.atoms[i].Text).isComparison()
		if isSimple && !slices.ContainsFunc(runs, func(o *prove.Outcome) bool { return !isTrue(o, i) }) {
			atoms = append(atoms, i)
		}
	}
	return atoms
}

// seekGood has the solver find runs past the refuted sites, where chance has found none that helps.
func (s *sieve) seekGood(ctx context.Context) bool {
	before := len(s.good)
	for _, site := range s.sites {
		if o := s.probe.Passing(ctx, site); o != nil && !slices.ContainsFunc(s.good, isLike(o)) {
			s.add(o)
		}
	}
	return len(s.good) > before
}

func isLike(o *prove.Outcome) func(*prove.Outcome) bool {
	return func(other *prove.Outcome) bool { return slices.Equal(o.Holds, other.Holds) }
}

func isTrue(o *prove.Outcome, atom int) bool  { return o.Holds[atom] != nil && o.Holds[atom].IsTrue() }
func isFalse(o *prove.Outcome, atom int) bool { return o.Holds[atom] != nil && o.Holds[atom].IsFalse() }

func keep(runs []*prove.Outcome, test func(*prove.Outcome) bool) []*prove.Outcome {
	return slices.DeleteFunc(slices.Clone(runs), func(o *prove.Outcome) bool { return !test(o) })
}

// worksLike tests whether some good runs still get past the sites, and go round each loop as the others do.
// An input that the code means to skip with `continue` is not one to forbid.
func (s *sieve) worksLike(sites []rules.Site) func([]*prove.Outcome) bool {
	rounds := map[*ast.Stmt]int{}
	for _, o := range slices.Concat(s.good, s.bad) {
		for loop, n := range o.Rounds {
			rounds[loop] = max(rounds[loop], min(n, someWork))
		}
	}
	skips := map[ast.Span]bool{}
	for _, o := range keep(s.bad, func(o *prove.Outcome) bool { return len(o.Violated) == 0 }) {
		for _, skip := range o.Skips {
			skips[skip] = true
		}
	}
	return func(good []*prove.Outcome) bool {
		for skip := range skips {
			if !slices.ContainsFunc(good, func(o *prove.Outcome) bool { return slices.Contains(o.Skips, skip) }) {
				return false
			}
		}
		for _, site := range sites {
			passes := func(o *prove.Outcome) bool { return o.Passed[site] || site.Kind == rules.Termination }
			if !slices.ContainsFunc(good, passes) {
				return false
			}
		}
		for loop, n := range rounds {
			if !slices.ContainsFunc(good, func(o *prove.Outcome) bool { return o.Rounds[loop] >= n }) {
				return false
			}
		}
		return true
	}
}

// best excludes the bad runs, and keeps the most good ones for its length.
func (s *sieve) best(bad []*prove.Outcome, sites []rules.Site, banned [][]int) (best []int, found bool) {
	works, bestScore, choices := s.worksLike(sites), 0, 0
	type step struct {
		atom      int
		good, bad []*prove.Outcome
	}
	var extend func(chosen []int, good, bad []*prove.Outcome)
	extend = func(chosen []int, good, bad []*prove.Outcome) {
		score := 100*len(good) - atomPrice*len(s.good)*len(chosen)
		if choices++; found && score <= bestScore || !works(good) {
			return
		}
		if len(bad) == 0 {
			chosen = slices.Sorted(slices.Values(chosen))
			if !slices.ContainsFunc(banned, func(other []int) bool { return slices.Equal(chosen, other) }) {
				best, bestScore, found = chosen, score, true
			}
			return
		}
		var steps []step
		for i := 0; i < len(s.atoms) && len(chosen) < mostAtoms && choices < mostChoices; i++ {
			if isFalse(bad[0], i) {
				steps = append(steps, step{i, keep(good, func(o *prove.Outcome) bool { return isTrue(o, i) }),
					keep(bad, func(o *prove.Outcome) bool { return !isFalse(o, i) })})
			}
		}
		slices.SortStableFunc(steps, func(a, b step) int { return cmp.Compare(len(b.good), len(a.good)) })
		for _, next := range steps {
			extend(append(slices.Clip(chosen), next.atom), next.good, next.bad)
		}
	}
	extend(nil, s.good, s.hardestFirst(bad))
	s.unsettled = s.unsettled || !found && choices >= mostChoices
	return best, found
}

// hardestFirst starts with the runs that the fewest atoms exclude, which keeps the search narrow.
func (s *sieve) hardestFirst(bad []*prove.Outcome) []*prove.Outcome {
	ways := map[*prove.Outcome]int{}
	for _, o := range bad {
		for i := range s.atoms {
			if isFalse(o, i) {
				ways[o]++
			}
		}
	}
	return slices.SortedStableFunc(slices.Values(bad), func(a, b *prove.Outcome) int { return ways[a] - ways[b] })
}

// shareNull reports whether some link is null on all of some runs. Chance seldom builds the objects that would show
// whether it matters.
func (s *sieve) shareNull(runs []*prove.Outcome) bool {
	for i, atom := range s.atoms {
		isSet := func(o *prove.Outcome) bool { return !isFalse(o, i) }
		if strings.HasSuffix(atom.Text, " != null") && !slices.ContainsFunc(runs, isSet) {
			return true
		}
	}
	return false
}

// bugs lists the sites whose bad runs no conjunction excludes, and says whether any run has got past each.
func (s *sieve) bugs(ctx context.Context) map[rules.Site]bool {
	bugs := map[rules.Site]bool{}
	for _, site := range s.sites {
		own := keep(s.bad, func(o *prove.Outcome) bool {
			return slices.Contains(o.Violated, site) || site.Kind == rules.Termination && len(o.Violated) == 0
		})
		_, helps := s.best(own, []rules.Site{site}, s.offered)
		if site.Kind == rules.NullValue && s.shareNull(own) {
			continue
		}
		if (!helps || len(own) == 0 && len(s.sites) == 1) && !s.unsettled && ctx.Err() == nil {
			gotPast := func(o *prove.Outcome) bool { return o.Passed[site] && !slices.Contains(o.Violated, site) }
			bugs[site] = len(own) > 0 && site.Kind != rules.Termination &&
				!slices.ContainsFunc(slices.Concat(s.good, s.bad), gotPast)
		}
	}
	return bugs
}
