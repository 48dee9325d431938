package infer

import (
	"context"
	"slices"
	"sync"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/objects"
	"loopscope/analysis/internal/prove"
	"loopscope/analysis/internal/solver"
	"loopscope/analysis/internal/translate"
	"loopscope/analysis/internal/types"
)

// Classes finds what the plain classes of one version of a file keep true, once for each top-level class.
// It is safe for concurrent use.
type Classes struct {
	found sync.Map // of *classResult, by *ast.Class
}

type classResult struct {
	once  sync.Once
	facts []*translate.ClassFact
}

const (
	// mostClassQueries limits the work for one top-level class, whatever the load.
	mostClassQueries = 600
	// classTimeouts is how many of an obligation's timeouts that work may last. It is a last resort, which loses all.
	classTimeouts = 40
)

// Inform gives a plain method's task the facts of the classes whose fields its proof reads, if it needs any.
func (c *Classes) Inform(ctx context.Context, task *prove.Task) {
	if len(task.Kept.Facts) > 0 || task.Translate(ctx) != nil {
		return
	}
	var tops []*types.Class
	for _, f := range task.Program.Fields {
		if f.Class.File == task.Index.Home() && f.Class.IsPlain() {
			if top := f.Class.TopLevel(); !slices.Contains(tops, top) {
				tops = append(tops, top)
			}
		}
	}
	if len(tops) == 0 || task.Execute(ctx, false) != nil || isProvedAtOnce(ctx, task) {
		return
	}
	for _, top := range tops {
		entry, _ := c.found.LoadOrStore(top.Decl, &classResult{})
		result := entry.(*classResult)
		result.once.Do(func() { result.facts = keptBy(ctx, task, top) })
		for _, fact := range result.facts {
			if slices.ContainsFunc(result.facts, func(other *translate.ClassFact) bool {
				return other.Class == fact.Class && reads(task, other)
			}) {
				task.Kept.Facts = append(task.Kept.Facts, fact)
			}
		}
	}
}

func isProvedAtOnce(ctx context.Context, task *prove.Task) bool {
	return task.Ask(ctx, prove.AnyFails(task.Proof.Obligations, nil), prove.Quick(task.Timeout)).Outcome == solver.Unsat
}

func reads(task *prove.Task, fact *translate.ClassFact) bool {
	return slices.ContainsFunc(task.Program.Fields, func(f *types.Field) bool {
		return f.Class.Decl == fact.Class && slices.Contains(fact.Fields, f.Decl.Name)
	})
}

// trial is Houdini on the candidates of a top-level class and the classes in it.
type trial struct {
	task    *prove.Task // lends its program and its solvers
	theory  *objects.Theory
	alive   []*classCandidate
	keepers []*keeper
	writers map[reading]writers
	queries int
}

// keptBy is the largest set of candidates that the constructors establish and all writers keep; or none, if the
// budget ends first.
func keptBy(ctx context.Context, task *prove.Task, top *types.Class) []*translate.ClassFact {
	ctx, stop := context.WithTimeoutCause(ctx, classTimeouts*task.Timeout, errBudget)
	defer stop()
	t := &trial{task: task, theory: objects.New(task.Index), writers: map[reading]writers{}}
	t.enlist(top.Decl)
	slices.SortStableFunc(t.keepers, func(a, b *keeper) int { return a.rank() - b.rank() })
	for before := -1; before != len(t.alive); {
		before = len(t.alive)
		for _, k := range t.keepers {
			k.examine(ctx)
		}
	}
	if t.isSpent(ctx) || task.Index.Incomplete() {
		return nil
	}
	facts, caveats := essence(t.alive), map[*ast.Class][]string{}
	for _, fact := range facts {
		if _, known := caveats[fact.Class]; !known {
			caveats[fact.Class] = t.caveats(ctx, fact.Class)
		}
		fact.Caveats = caveats[fact.Class]
	}
	return facts
}

func (t *trial) isSpent(ctx context.Context) bool {
	return t.queries > mostClassQueries || ctx.Err() != nil
}

// enlist proposes the candidates of a class and of those in it, and notes who must keep each.
func (t *trial) enlist(decl *ast.Class) {
	class := t.task.Index.ClassOf(t.task.Index.Home(), decl)
	for _, static := range []bool{false, true} {
		makers := class.Methods("new")
		if static {
			makers = []*types.Method{objects.Initializer(class)}
		}
		if len(makers) == 0 || makers[0] == nil || !class.IsPlain() {
			continue
		}
		candidates := classCandidates(t.theory, class, static)
		t.alive = append(t.alive, candidates...)
		for _, m := range makers {
			t.charge(m, candidates...)
		}
		for _, c := range candidates {
			t.chargeWriters(c)
		}
	}
	for _, inner := range decl.Classes {
		t.enlist(inner)
	}
}

// reading is a field that a candidate reads, with or without its array's elements.
type reading struct {
	*types.Field
	elements bool
}

type writers struct{ keepers, uncalled []*types.Method }

func (t *trial) chargeWriters(c *classCandidate) {
	for i, f := range c.read() {
		read := reading{f, c.ofElements && i == 0}
		found, known := t.writers[read]
		if !known {
			found.keepers, found.uncalled = t.theory.Keepers(f, read.elements)
			t.writers[read] = found
		}
		for _, m := range found.keepers {
			t.charge(m, c)
		}
		c.uncalled = append(c.uncalled, found.uncalled...)
	}
}

func (t *trial) charge(m *types.Method, candidates ...*classCandidate) {
	i := slices.IndexFunc(t.keepers, func(k *keeper) bool { return k.method == m })
	if i < 0 {
		i, t.keepers = len(t.keepers), append(t.keepers, &keeper{trial: t, method: m})
	}
	t.keepers[i].charges = append(t.keepers[i].charges, candidates...)
}

func (t *trial) isAlive(c *classCandidate) bool { return slices.Contains(t.alive, c) }

func (t *trial) drop(failed ...*classCandidate) {
	t.alive = slices.DeleteFunc(t.alive, func(c *classCandidate) bool { return slices.Contains(failed, c) })
}

// caveats says what the proofs of a class's keepers have taken on trust.
func (t *trial) caveats(ctx context.Context, class *ast.Class) (caveats []string) {
	var crashing, trusting, uncalled, lost []string
	isMeant := func(c *classCandidate) bool { return t.isAlive(c) && c.Class == class }
	for _, k := range t.keepers {
		if !slices.ContainsFunc(k.charges, isMeant) {
			continue
		}
		if k.mayCrashHalfWay(ctx, isMeant) {
			add(&crashing, objects.Name(k.method))
		}
		if len(k.proof.Program.Caveats) > 0 {
			add(&trusting, objects.Name(k.method))
		}
	}
	for _, c := range t.alive {
		if !isMeant(c) {
			continue
		}
		for _, m := range c.uncalled {
			add(&uncalled, objects.Name(m))
		}
		for _, f := range c.fields {
			if t.theory.IsLostInStreams(f) {
				add(&lost, "`"+f.Decl.Name+"`")
			}
		}
	}
	if len(lost) > 0 {
		caveats = append(caveats, "takes deserialisation not to leave the transient "+someOf(lost)+" unset; let "+
			"`readResolve` call a constructor")
	}
	if len(uncalled) > 0 {
		caveats = append(caveats, "takes "+someOf(uncalled)+", which only reflection can call, to keep what the class "+
			"keeps true of its fields; let it call a constructor")
	}
	if len(crashing) > 0 {
		caveats = append(caveats, "takes there to be no crash in "+someOf(crashing)+" while fields are half "+
			"written; check the arguments and the state before the first write")
	}
	if len(trusting) > 0 {
		caveats = append(caveats, "takes the caveats of "+someOf(trusting)+" to be true, since what the class keeps "+
			"true of its fields rests on them; see those verdicts")
	}
	return caveats
}
