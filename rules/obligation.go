package rules

import (
	"slices"

	"loopscope/rules/term"
)

// Kind is what an obligation guards against.
type Kind string

// The kinds of obligation.
const (
	InvariantInitial   Kind = "invariant-initial"
	InvariantPreserved Kind = "invariant-preserved"
	Postcondition      Kind = "postcondition"
	ClassInvariant     Kind = "class-invariant"
	Assertion          Kind = "assertion"
	VariantBounded     Kind = "variant-bounded"
	VariantDecreases   Kind = "variant-decreases"
	Termination        Kind = "termination"
	FrameCondition     Kind = "frame"
	Precondition       Kind = "precondition"
	Signals            Kind = "signals"
	NullValue          Kind = "null"
	IndexBounds        Kind = "index"
	Division           Kind = "division"
	Overflow           Kind = "overflow"
	Cast               Kind = "cast"
	ArraySize          Kind = "array-size"
	ArrayStore         Kind = "array-store"
	WellDefined        Kind = "well-defined"
	// WellFounded marks the condition on which a recursive definition holds. It is never an obligation.
	WellFounded Kind = "well-founded"
)

// Site is what an obligation is about. Obligations from different paths or iterations share one.
type Site struct {
	Kind Kind
	Span Span
	Text string // the conjunct or expression
	Note string // what is asked of it, where the kind doesn't say
	// Fatal says that a run cannot go on as modelled once the obligation fails.
	Fatal bool
	// Origin tells apart the sites that are reported in one place. It is comparable, and means nothing to the rules.
	Origin any
	// Throws says that the JVM throws an exception where the obligation fails, and that the method does not catch it.
	Throws bool
}

// Part is a conjunct of a clause, one of its conditions of well-definedness, or, without a site, a given fact.
type Part struct {
	Site Site
	Term *term.Term
}

// Formula is a clause. Each part may rely on those before it.
type Formula struct {
	Text  string
	Parts []Part
	Free  bool // it is assumed like any other, and never proved
}

// Claim is the conjunction of the clause's conjuncts.
func (f Formula) Claim() *term.Term {
	var claims []*term.Term
	for _, part := range f.Parts {
		if part.Site.Kind != "" && part.Site.Kind != WellDefined && part.Site.Kind != WellFounded {
			claims = append(claims, part.Term)
		}
	}
	return term.And(claims...)
}

// Fact is a formula of Γ, in a list from the newest to the oldest.
type Fact struct {
	Before *Fact
	Ground Ground
	From   *Obligation // if the ground is Checked
	Span   Span
	body   *term.Term
	path   *path
	// passing marks a conjunct that is assumed only while its neighbours are proved.
	passing bool
}

// Formula is the fact, under the condition on which its place is reached.
func (f *Fact) Formula() *term.Term { return term.Implies(f.path.formula(), f.body) }

// Point is a place in a proof.
type Point struct {
	Facts *Fact
	path  *path
}

// Reached is the condition on which execution comes here.
func (p Point) Reached() *term.Term { return p.path.formula() }

// Hypotheses lists the facts that keep accepts, oldest first, without those of excluded branches.
func (p Point) Hypotheses(keep func(*Fact) bool) []*term.Term {
	var all []*term.Term
	var relation pathRelation
	var related *path
	for f := p.Facts; f != nil; f = f.Before {
		if f == p.Facts || f.path != related {
			related, relation = f.path, relate(f.path, p.path)
		}
		switch {
		case relation == excluded, keep != nil && !keep(f):
		case relation == implied:
			all = append(all, f.body)
		default:
			all = append(all, f.Formula())
		}
	}
	slices.Reverse(all)
	seen := make(map[term.Key]bool, len(all))
	return slices.DeleteFunc(all, func(fact *term.Term) bool {
		known := seen[fact.Key()]
		seen[fact.Key()] = true
		return known
	})
}

// Obligation is the first-order sequent Γ, Reached ⟹ Goal.
type Obligation struct {
	Point
	Site  Site
	Goal  *term.Term
	State *Update
	// Exit is the index in Proof.Exits of the jump that led here; 0 if there is none.
	Exit *term.Term
	// Heads are the loops whose invariants stand for the iterations before, innermost or latest first.
	Heads    *Head
	Observed []Observation
	// Visits counts the loop heads that a literal run had passed.
	Visits int
	// Clause is shared by the obligations of one clause that is proved side by side with others.
	Clause int
	// Batch is shared by the obligations of all those clauses.
	Batch int
}

// Observation is a value that the user asked to be shown.
type Observation struct {
	Name  string
	Value *term.Term
}

// Head is a loop's state before its guard.
type Head struct {
	Before    *Head
	Loop      *Loop
	State     *Update
	Iteration int // completed so far, when unwinding
	Exits     int // how many of Proof.Exits a run had passed
}

func (e *executor) assume(s *state, fact *term.Term, ground Ground) *Fact {
	if fact.IsTrue() || e.Strategy == Run {
		return &Fact{}
	}
	e.size++
	e.facts = &Fact{Before: e.facts, Ground: ground, body: fact, path: s.path}
	return e.facts
}

// check adds an obligation, and reports whether execution goes on.
//
//	Γ ⟹ {U}goal      Γ, {U}goal ⟹ {U}[π ω]φ
//	─────────────────────────────────────────
//	Γ ⟹ {U}[π check goal; ω]φ
func (e *executor) check(s *state, site Site, goal *term.Term) bool {
	if e.Strategy == Run && !goal.IsFalse() {
		if e.Passed != nil && goal.IsTrue() {
			e.Passed(site)
		}
		return goal.IsTrue() || !site.Fatal && !e.Exhaustive || e.stop(Inexact)
	}
	if e.required[goal.Key()] {
		goal = term.True
	}
	o := &Obligation{
		Point: Point{e.facts, s.path}, Site: site, Goal: goal, Exit: s.exit,
		Heads: s.heads, Observed: e.observed, Visits: len(e.proof.Visits), Clause: e.clause, Batch: e.batch,
	}
	if !goal.IsTrue() {
		o.State = s.snapshot()
	}
	e.size++
	e.proof.Obligations = append(e.proof.Obligations, o)
	e.recordObligation(o)
	if e.Strategy == Run {
		return !site.Fatal || e.stop(Failed)
	}
	// A search must not lose the runs that break one annotation on their way to another.
	if e.Strategy == Proving || site.Fatal {
		fact := e.assume(s, goal, Checked)
		fact.From, fact.passing = o, e.clause != 0
	}
	return true
}

// prove checks clauses side by side. Conjuncts take the given kind, unless that is empty.
func (e *executor) prove(s *state, formulas []Formula, kind Kind, at Span) {
	mark := e.facts
	e.batch = e.clauses + 1
	for _, f := range formulas {
		if f.Free {
			continue
		}
		e.clauses++
		e.clause = e.clauses
		holds := term.True
		for _, part := range f.Parts {
			if e.isAbandoned() {
				break
			}
			site := part.Site
			if site.Kind == "" {
				e.given(s, part.Term, f.Parts[len(f.Parts)-1].Site.Span)
				continue
			}
			if kind != "" && site.Kind != WellDefined {
				site.Kind = kind
			}
			if site.Span == (Span{}) {
				site.Span = at
			}
			goal := e.value(s, part.Term)
			e.check(s, site, term.Implies(holds, goal))
			if e.Strategy != Proving {
				holds = term.And(holds, goal)
			}
		}
	}
	e.clause, e.batch = 0, 0
	e.dropPassing(mark)
}

// dropPassing takes the conjuncts proved since mark out of Γ, and keeps the given facts.
func (e *executor) dropPassing(mark *Fact) {
	var kept []Fact
	for f := e.facts; f != mark; f = f.Before {
		if !f.passing {
			kept = append(kept, *f)
		}
	}
	e.facts = mark
	for _, f := range slices.Backward(kept) {
		f.Before = e.facts
		e.facts = &f
	}
}

func (e *executor) given(s *state, fact *term.Term, clause Span) {
	if e.Strategy != Run {
		e.assume(s, e.value(s, fact), Given).Span = clause
	}
}

// suppose assumes clauses that were proved elsewhere, and with them that they are well-defined.
func (e *executor) suppose(s *state, formulas []Formula) {
	for _, f := range formulas {
		for _, part := range f.Parts {
			if e.isAbandoned() {
				return
			}
			switch part.Site.Kind {
			case "":
				e.given(s, part.Term, f.Parts[len(f.Parts)-1].Site.Span)
			case WellDefined:
				e.given(s, part.Term, part.Site.Span)
			default:
				e.assume(s, e.value(s, part.Term), Promised).Span = part.Site.Span
			}
		}
	}
}
