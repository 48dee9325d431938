// Package values is the theory of JML's mathematical values: finite sequences, sets and maps, their elements, and
// powers and logarithms.
//
// A value is one integer term, its code. Each kind of value is countable, so every integer is the code of exactly one
// sequence, one set, one map and one element; 0 is the empty one. Nothing depends on which numbering that is. A
// function has two descriptions, which the tests hold against each other: how to compute it on literals, and the laws
// that a solver is told of an application. What neither gives, such as an element beyond the end, is unspecified.
package values

import (
	"slices"
	"strconv"

	"loopscope/rules/term"
)

// Law holds for all values of the bound variables that are free in it.
type Law struct {
	Holds    *term.Term
	Triggers [][]*term.Term
	placing  bool // it says where a permutation puts an element
	counting bool // it says how often an element occurs, which matters only to a query about permutations
}

// function is a built-in function.
type function struct {
	decl *term.Decl
	// laws describe an application. They apply no function whose laws lead back to this one with other arguments.
	laws func(self *term.Term, args []*term.Term) []Law
}

var (
	intSort, boolSort = term.Sort{Base: term.Int}, term.Sort{Base: term.Bool}
	zero, one         = term.Number(0), term.Number(1)

	functions = map[*term.Decl]*function{}

	// The variables of laws.
	anyIndex, otherIndex, anyElement = variable("i", intSort), variable("j", intSort), variable("x", intSort)
)

func variable(name string, sort term.Sort) *term.Term {
	return term.Bound(&term.Decl{ID: "law " + name + strconv.Itoa(int(sort.Base)), Display: name, Sort: sort})
}

// define makes a function that is printed by a form, or else as a call of its name.
func define(name, form string, sort term.Sort, compute func(args []*term.Term) *term.Term) *function {
	builtin := &term.Builtin{Form: form, Compute: compute}
	f := &function{decl: &term.Decl{ID: "builtin " + name, Display: name, Sort: sort, Builtin: builtin}}
	functions[f.decl] = f
	return f
}

func (f *function) of(args ...*term.Term) *term.Term { return term.Apply(f.decl, args...) }

func (f *function) made(t *term.Term) bool { return t.Op == term.OpApply && t.Decl == f.decl }

func (f *function) obeys(laws func(self *term.Term, args []*term.Term) []Law) { f.laws = laws }

// always is a law with no variables of its own.
func always(conjuncts ...*term.Term) Law { return Law{Holds: term.And(conjuncts...)} }

// on is a law that is used wherever one of some terms occurs.
func on(holds *term.Term, triggers ...*term.Term) Law {
	law := Law{Holds: holds}
	for _, trigger := range triggers {
		law.Triggers = append(law.Triggers, []*term.Term{trigger})
	}
	return law
}

func between(from, i, below *term.Term) *term.Term {
	return term.And(term.Le(from, i), term.Lt(i, below))
}

func differ(a, b *term.Term) *term.Term { return term.Not(term.Eq(a, b)) }

func indicator(holds *term.Term) *term.Term { return term.Ite(holds, one, zero) }

// Theory gathers the laws that one query needs.
type Theory struct {
	// ProvesPermutation leaves out where a permutation puts each element, which would only distract the solver.
	ProvesPermutation bool

	seen        map[term.Key]bool
	laws        []Law
	waiting     []Law // those that count, until a bag is mentioned
	counts      bool
	definitions map[term.Key]*definition // by their applications
	bagged      []*term.Term             // the closed sequences whose bags have been mentioned since the last laws
	compared    []*term.Term             // the closed sequences that are said to be permutations
	related     int                      // how many of those have been related to each other
}

// Mention notes an application of a built-in function.
func (th *Theory) Mention(application *term.Term) {
	f := functions[application.Decl]
	if f == nil || f.laws == nil {
		return
	}
	if general, isNew := th.generalized(application); isNew {
		th.state(general, f.laws(general, general.Args))
		th.counts = th.counts || f == bag
		for _, s := range general.Args {
			switch {
			case len(s.Free()) > 0:
			case f == bag:
				th.bagged = append(th.bagged, s)
			case (f == permutation || f == ofIndices) && find(th.compared, s) < 0:
				th.compared = append(th.compared, s)
			}
		}
	}
}

// generalized puts a variable for each argument that has bound variables, so that the application can be a trigger.
func (th *Theory) generalized(application *term.Term) (general *term.Term, isNew bool) {
	args := slices.Clone(application.Args)
	for n, arg := range args {
		if len(arg.Free()) > 0 {
			args[n] = variable("p"+strconv.Itoa(n)+"d"+strconv.Itoa(int(arg.Sort.Depth)), arg.Sort)
		}
	}
	if general = term.Apply(application.Decl, args...); th.seen[general.Key()] {
		return general, false
	}
	if th.seen == nil {
		th.seen = map[term.Key]bool{}
	}
	th.seen[general.Key()] = true
	return general, true
}

// state adds laws. Where the application has variables, they apply only to its instances.
func (th *Theory) state(application *term.Term, laws []Law) {
	mentionsIt := func(part *term.Term) bool {
		return term.Any(part, func(t *term.Term) bool { return term.Same(t, application) })
	}
	for _, law := range laws {
		if len(application.Free()) > 0 && len(law.Triggers) == 0 {
			law.Triggers = [][]*term.Term{nil}
		}
		for n, trigger := range law.Triggers {
			if len(application.Free()) > 0 && !slices.ContainsFunc(trigger, mentionsIt) {
				law.Triggers[n] = append(slices.Clip(trigger), application)
			}
		}
		switch {
		case law.counting:
			th.waiting = append(th.waiting, law)
		case !law.placing || !th.ProvesPermutation:
			th.laws = append(th.laws, law)
		}
	}
}

// Laws lists those that have not been listed yet. The applications in them are to be mentioned in turn.
func (th *Theory) Laws() (laws []Law) {
	if len(th.laws) == 0 && th.counts {
		th.laws, th.waiting = th.waiting, nil
		th.relateCounts()
	}
	laws, th.laws = th.laws, nil
	return laws
}
