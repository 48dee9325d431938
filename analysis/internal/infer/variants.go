package infer

import (
	"context"
	"slices"
	"strings"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/prove"
	"loopscope/analysis/internal/solver"
	"loopscope/analysis/internal/translate"
	"loopscope/analysis/internal/types"
	"loopscope/rules"
	"loopscope/rules/term"
)

// variants lists what may decrease, the likeliest first.
func (l *loop) variants() []string {
	measures := l.measures()
	return append(measures, l.tuples(measures)...)
}

// measures are the variants of one part.
func (l *loop) measures() (texts []string) {
	for _, guard := range l.guards {
		add(&texts, l.distances(guard)...)
	}
	guarded := slices.Clone(texts)
	for _, test := range l.tests {
		add(&texts, slices.Concat(l.distances(negated(test.value)), l.distances(test.value))...)
	}
	for _, test := range l.tests { // an iteration that does not leave by a test may see to it that the next one does
		if p := parse(test.value); len(l.guards) == 0 && p.is("==") && !p.has(isRead) && p.mentions(l.changed...) {
			add(&texts, test.value+" ? 0 : 1")
		}
	}
	if len(guarded) > 1 { // two pointers, of which an iteration moves one
		add(&texts, joined("+", guarded[0], guarded[1]))
	}
	for _, v := range l.changed {
		if add(&texts, v, shifted(v, 1)); l.types[v] == nil || l.types[v].Kind != types.Char {
			for _, other := range slices.Concat(l.fixed, l.numbers()) {
				add(&texts, difference(other, v))
			}
		}
	}
	for i, v := range l.changed {
		for _, w := range l.changed[:i] {
			add(&texts, w+" + "+v, difference(v, w), difference(w, v))
		}
	}
	for _, v := range l.changed {
		isSteady := func(c counter) bool { return c.name == v }
		if !slices.ContainsFunc(l.counters, isSteady) {
			add(&texts, l.magnitudes(v)...)
		}
	}
	return texts
}

// distances are the measures of how far a condition is from failing.
func (l *loop) distances(condition string) (texts []string) {
	p := parse(condition).bare()
	switch {
	case p.Expr == nil:
	case p.is("||", "&&"):
		first, second := l.distances(p.arg(0).String()), l.distances(p.arg(1).String())
		if len(first) > 0 && len(second) > 0 {
			add(&texts, joined("+", first[0], second[0]))
		}
		add(&texts, slices.Concat(first, second)...)
	case p.Kind == ast.Unary && p.Name == "!":
		if call := p.part(p.X).bare(); call.Kind == ast.Call && call.X != nil && strings.HasSuffix(call.Name, "mpty") {
			add(&texts, call.part(call.X).String()+".size()", call.part(call.X).String()+".length()")
		}
	case p.Kind == ast.Call && p.Name == "hasNext" && p.X != nil:
		iterator := p.part(p.X).String()
		add(&texts, iterator+".source.size - "+iterator+".position")
	case p.isComparison() && !p.has(func(e *ast.Expr) bool { return e.Kind == ast.Index || e.Name == "null" }):
		a, b := p.arg(0).String(), p.arg(1).String()
		if p.Name[0] != '>' && (p.Name != "!=" || b != "0") {
			add(&texts, difference(b, a))
		}
		if p.Name[0] != '<' {
			add(&texts, difference(a, b))
		}
		if p.Name == "!=" && b == "0" {
			add(&texts, append(l.magnitudes(a), "-"+within(a, tightest))...)
		}
		for _, c := range l.counters { // as in i * i <= n
			if p.Name[0] == '<' && c.up && c.name != a && p.arg(0).mentions(c.name) {
				add(&texts, difference(b, c.name))
			}
		}
	}
	return texts
}

// magnitudes are what division and remainder make smaller, and what unsigned shifts and masks do.
func (l *loop) magnitudes(v string) []string {
	of := l.types[v]
	if of == nil || of.Kind != types.Int && of.Kind != types.Long {
		return nil
	}
	unsigned := v + " + 2 * -Integer.MIN_VALUE"
	if of.Kind == types.Long {
		unsigned = v + " + 2 * -Long.MIN_VALUE"
	}
	return []string{v + " < 0 ? -" + v + " : " + v, v + " < 0 ? " + unsigned + " : " + v}
}

// tuples pair a measure of what the loop only sometimes changes with one of what it may then set anew.
func (l *loop) tuples(measures []string) (texts []string) {
	const most = 4
	var ofOne, clamped []string
	for _, m := range measures {
		moving := slices.DeleteFunc(slices.Clone(l.changed), func(v string) bool { return !parse(m).mentions(v) })
		if len(moving) == 1 && len(ofOne) < 2*most {
			ofOne = append(ofOne, m)
		}
	}
	for _, first := range ofOne[:min(len(ofOne), most)] {
		for _, second := range ofOne {
			isShared := func(v string) bool { return parse(first).mentions(v) && parse(second).mentions(v) }
			if !slices.ContainsFunc(l.changed, isShared) {
				add(&texts, first+", "+second)
				clamped = append(clamped, first+", "+second+" < 0 ? 0 : "+second)
			}
		}
	}
	return append(texts, clamped...) // a later part may be anything while an earlier one goes down
}

// Variants proves variants for some loops of a verified task's method, beside its verdict. They rest on nothing that
// is not proved, except that the run does not crash. With invariants, it also infers the bounds that they need.
func Variants(ctx context.Context, verified *prove.Task, loops []*ast.Stmt, invariants bool) map[*ast.Stmt]string {
	in := newInference(verified.Beside())
	in.task.Program, in.task.Proof = verified.Program, verified.Proof
	in.findLoops()
	var pool, proposed []*candidate
	for _, l := range in.ownLoops() {
		if slices.Contains(loops, l.Stmt) {
			texts := l.measures()
			texts = append(texts[:min(len(texts), mostVariants)], l.tuples(texts)...)
			proposed = append(proposed, in.propose(l, variantKeyword, 0, texts)...)
		}
	}
	if invariants && len(proposed) > 0 {
		var entered []*candidate // an inner loop may rest on the guard of the one around it
		for _, l := range in.ownLoops() {
			if l.outer != nil {
				entered = append(entered, in.propose(l, invariantKeyword, 0, l.outer.guards)...)
			}
		}
		pool, _ = in.survivors(ctx, 0, entered)
	}
	task := in.task.With(in.options(slices.Concat(inOrder(pool), proposed)))
	if len(proposed) == 0 || !task.Sketch(ctx) {
		return nil
	}
	trusting := in.newGrounds(ctx, task, pool, nil)
	var doubting *grounds
	found := map[*ast.Stmt]string{}
	for _, loop := range loops {
		own := slices.DeleteFunc(slices.Clone(proposed), func(c *candidate) bool {
			return c.loop.Stmt != loop || !isMeasured(task.Proof, c)
		})
		on := trusting
		if len(own) > 0 && !verified.Stands(loop.Span) && !on.support(ctx, loop) {
			if doubting == nil {
				doubting = in.newGrounds(ctx, task, pool, task.Doubts())
			}
			// An enhanced for counts its elements only as long as its implicit invariants hold.
			if on = doubting; loop.Form == rules.ForEach || !on.support(ctx, loop) {
				continue
			}
		}
		if c := on.firstVariant(ctx, own, on.alive); c != nil && on.alive != nil {
			found[loop] = c.text
		}
	}
	return found
}

// grounds are the facts from which variants are proved.
type grounds struct {
	*houdini
	sketch  *prove.Task
	alive   set
	doubted func(*rules.Obligation) bool // nil if all obligations are to be proved
}

// newGrounds finds the inductive candidates. With doubts, only the precondition and the other obligations are facts.
func (in *inference) newGrounds(
	ctx context.Context, sketch *prove.Task, pool []*candidate, doubted func(*rules.Obligation) bool,
) *grounds {
	g := &grounds{houdini: in.newHoudini(sketch.Proof), sketch: sketch, doubted: doubted}
	if doubted != nil {
		g.doubts = func(f *rules.Fact) bool {
			return f.From == nil && f.Ground != rules.Required || f.From != nil && doubted(f.From)
		}
	}
	g.alive = g.inductive(ctx, set{}, pool, false)
	return g
}

// support proves the obligations that are taken as facts on the way to a loop's variants.
func (g *grounds) support(ctx context.Context, loop *ast.Stmt) bool {
	premises, reached := g.sketch.Premises(loop.Span)
	premises = slices.DeleteFunc(premises, func(o *rules.Obligation) bool {
		return g.candidateAt(o.Site.Span) != nil || g.doubted != nil && g.doubted(o)
	})
	return reached && g.ask(ctx, prove.AnyFails(premises, g.given(g.alive))).Outcome == solver.Unsat
}

// How many variants of a loop are translated, and how many of those get a query of their own.
const (
	mostVariants = 60
	mostAsked    = 10
)

// isMeasured reports whether each part of a variant could be read, in each execution of its loop.
func isMeasured(proof *rules.Proof, c *candidate) bool {
	return !slices.ContainsFunc(proof.Loops, func(use rules.LoopUse) bool {
		read := 0
		for _, m := range use.Loop.Variant {
			if ast.Within(m.Site.Span, c.clause.Span) && m.Value.Sort == (term.Sort{Base: term.Int}) {
				read++
			}
		}
		return translate.OriginOf(use.Loop).Syntax == c.loop.Stmt && read < len(c.clause.Exprs)
	})
}

// firstVariant is the first candidate that is proved, or nil. The model of one's failure rules out others too.
func (h *houdini) firstVariant(ctx context.Context, candidates []*candidate, alive set) *candidate {
	due := map[*candidate][]*rules.Obligation{}
	for _, o := range h.own {
		c := h.candidateAt(o.Site.Span)
		due[c] = append(due[c], o)
	}
	for asked := 0; asked < mostAsked && len(candidates) > 0 && ctx.Err() == nil; asked++ {
		first, others := candidates[0], candidates[1:]
		q := prove.AnyFails(due[first], h.given(alive))
		for _, c := range others {
			holds := term.True
			for _, o := range due[c] {
				holds = term.And(holds, term.Implies(o.Reached(), o.Goal))
			}
			if q.Values = append(q.Values, holds); holds.Quantified() {
				q.Values[len(q.Values)-1] = term.True
			}
		}
		reply := h.quickly(ctx, q, lazily)
		isBlurred := reply.Script.Bitwise && !reply.Refutes()
		if reply.Outcome == solver.Unsat || isBlurred && h.holdsInBits(ctx, due[first], alive) {
			return first
		}
		candidates = nil
		for i, c := range others {
			isGuess := reply.Script.Bitwise || i >= len(reply.Values) || reply.Values[i] == nil
			if isGuess || !reply.Values[i].IsFalse() {
				candidates = append(candidates, c)
			}
		}
	}
	return nil
}

func (h *houdini) holdsInBits(ctx context.Context, due []*rules.Obligation, alive set) bool {
	attempt := prove.Attempt{Engine: solver.Complete, Bits: true, Timeout: patience / 3}
	return h.task.Ask(ctx, prove.AnyFails(due, h.given(alive)), attempt).Outcome == solver.Unsat
}
