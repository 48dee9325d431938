package infer

import (
	"context"
	"slices"
	"time"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/translate"
	"loopscope/rules"
	"loopscope/rules/term"
)

// visit is a loop's head on a real run.
type visit struct {
	*rules.Head
	run *rules.Proof
}

// samples is real runs of the method, on which the added clauses can be evaluated.
type samples struct {
	visits   map[*ast.Stmt][]visit // by loop, in order
	formulas map[*candidate]rules.Formula
	static   set                         // of what the loop leaves alone, and so of no use as invariants
	measures map[*candidate][]*term.Term // of the candidates that stand as variants
}

// sample runs the method on small inputs. The candidates are translated with it, and then taken out again.
func (in *inference) sample(ctx context.Context, candidates []*candidate) *samples {
	options := in.options(candidates)
	options.Concrete, options.Sampling, options.Arithmetic = true, true, in.task.Arithmetic
	program := translate.Method(ctx, in.task.Index, in.task.Method, options)
	s := &samples{map[*ast.Stmt][]visit{}, map[*candidate]rules.Formula{}, set{}, map[*candidate][]*term.Term{}}
	watched := map[*ast.Stmt]rules.Statement{} // each call of a callee has its own variables, so one is picked
	rules.Inspect(program.Method.Body, func(statement rules.Statement) {
		l, isLoop := statement.(*rules.Loop)
		if !isLoop {
			return
		}
		defer func() { l.Invariants, l.Variant = nil, nil }()
		syntax := translate.OriginOf(l).Syntax
		if watched[syntax] != nil && l.Span == (ast.Span{}) {
			return
		}
		watched[syntax] = l.Body
		effects := rules.EffectsOf(l)
		for _, f := range l.Invariants {
			if len(f.Parts) == 0 { // it cannot be read
				continue
			}
			last := f.Parts[len(f.Parts)-1]
			if c := in.candidateAt(last.Site.Span); c != nil && last.Term.Op != term.OpSymbol {
				s.formulas[c], s.static[c] = f, !changes(effects, f.Claim())
			}
		}
		for _, m := range l.Variant {
			if c := in.candidateAt(m.Site.Span); c != nil {
				if m.Apart {
					s.measures[c] = nil
				}
				s.measures[c] = append(s.measures[c], m.Value)
			}
		}
	})
	if deadline, isLimited := ctx.Deadline(); isLimited { // fewer runs do less harm than no time for the proofs
		var stop context.CancelFunc
		ctx, stop = context.WithTimeout(ctx, time.Until(deadline)/3)
		defer stop()
	}
	for _, run := range in.task.Runs(ctx, program) {
		for _, head := range run.Visits {
			if syntax := translate.OriginOf(head.Loop).Syntax; watched[syntax] == head.Loop.Body {
				s.visits[syntax] = append(s.visits[syntax], visit{head, run})
			}
		}
	}
	return s
}

func changes(effects rules.Effects, claim *term.Term) (changed bool) {
	term.Walk(func(t *term.Term) bool {
		changed = changed || t.Op == term.OpVar && (slices.ContainsFunc(effects.Variables, func(v *term.Term) bool { return v.Decl == t.Decl }) || effects.Writes(t))
		return t.Op != term.OpAt
	}, claim)
	return changed
}

// spread picks at most so many visits, evenly. The gaps vary, or runs of one length would all give the same iteration.
func spread(visits []visit, most int) (picked []visit) {
	count := min(most, len(visits))
	for i := range count {
		picked = append(picked, visits[i*len(visits)/count+7*i%(len(visits)/count)])
	}
	return picked
}

// refutes reports whether a candidate is not understood, says nothing, or is false or ill-defined at some head.
func (s *samples) refutes(c *candidate) bool {
	f, translated := s.formulas[c]
	if !translated || f.Claim().IsConst() {
		return true
	}
	if c.withstood { // the runs are the same each time
		return false
	}
	// Most candidates are false almost anywhere, so a few scattered heads come first.
	visits := s.visits[c.loop.Stmt]
	most := 90
	if f.Claim().Quantified() { // it is slow to evaluate, and is proved only if it is used
		most = 40
	}
	c.withstood = !slices.ContainsFunc(append(spread(visits, 7), spread(visits, most)...), func(v visit) bool {
		return slices.ContainsFunc(f.Parts, func(p rules.Part) bool { return p.Site.Kind != "" && v.run.Evaluate(p.Term, v.State).IsFalse() })
	})
	return !c.withstood
}

// columns tabulates the expressions whose values are known at each head.
func (s *samples) columns(candidates []*candidate) (columns []column) {
	for _, c := range candidates {
		each := column{text: c.text}
		for _, v := range spread(s.visits[c.loop.Stmt], 60) {
			if len(s.measures[c]) > 0 {
				each.values = append(each.values, v.run.Evaluate(s.measures[c][0], v.State).Value)
			}
		}
		if len(each.values) > 0 && !slices.Contains(each.values, nil) {
			columns = append(columns, each)
		}
	}
	return columns
}

// decreases reports whether a clause behaves as a variant on every run.
func (s *samples) decreases(c *candidate) bool {
	visits, parts := s.visits[c.loop.Stmt], s.measures[c]
	for i := 1; i < len(visits) && len(parts) > 0; i++ {
		if before, after := visits[i-1], visits[i]; after.Iteration > 0 {
			bounded, smaller := term.True, term.False
			for _, part := range slices.Backward(parts) {
				from, to := before.run.Evaluate(part, before.State), after.run.Evaluate(part, after.State)
				bounded = term.And(bounded, term.Le(term.Number(0), from))
				smaller = term.Or(term.Lt(to, from), term.And(term.Eq(to, from), smaller))
			}
			if !term.And(bounded, smaller).IsTrue() {
				return false
			}
		}
	}
	return len(parts) == len(c.clause.Exprs) && !parts[0].IsConst()
}
