// Package translate turns a checked method into a program of the calculus.
//
// Control flow is kept as written. An expression becomes elementary steps and a
// term, with its checks in Java's order of evaluation. One translator serves
// code and annotations: in an annotation, a check becomes a condition of
// well-definedness instead of a step. A construct that isn't modelled is
// recorded, and stands in the program as its text, so previews still work.
//
// Names, types and targets are the type checker's. A value's own type is only
// what is known of it, which in a callee's contract may be more than was declared.
package translate

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/budget"
	"loopscope/analysis/internal/index"
	"loopscope/analysis/internal/memory"
	"loopscope/analysis/internal/objects"
	"loopscope/analysis/internal/observers"
	"loopscope/analysis/internal/purity"
	"loopscope/analysis/internal/typecheck"
	"loopscope/analysis/internal/types"
	"loopscope/rules"
	"loopscope/rules/term"
)

// Arithmetic is the meaning of integer operations.
type Arithmetic string

// The integer modes.
const (
	Checked   Arithmetic = "checked"
	Wrapping  Arithmetic = "java"
	Unbounded Arithmetic = "math"
)

// Options steer a translation.
type Options struct {
	Arithmetic Arithmetic
	// Concrete runs callees' bodies instead of using their contracts, for real runs.
	Concrete bool
	// Sampling says that the runs only suggest invariants, so a method in code may get arguments that no caller gives.
	Sampling bool
	// WithoutAssertions leaves the assert statements that have effects out of a concrete program.
	WithoutAssertions bool
	// Added holds further clauses for some loops. Their spans are in Text, beyond the end of the loops' files.
	Added map[*ast.Stmt][]*ast.Clause
	Text  string
	// Replaced holds what stands for some conjuncts of loop invariants, and for the variants that start with some
	// expressions: a clause in Text, or nil for nothing.
	Replaced map[*ast.Expr]*ast.Clause
	// Requires holds further preconditions. Watched are only translated, at the entry.
	Requires Requirements
	Watched  []*Requirement
	// Kept is what plain classes are taken to keep true.
	Kept ClassFacts
	// Preview says that no verdict comes of it, so what a proof would rest on need not be worked out.
	Preview bool
	// Only replaces the method's body.
	Only *ast.Stmt
	// Steps limits the work; 0 for the default.
	Steps int

	alone bool // a function or a local class is translated without the code around it
}

// Variable is a named program variable.
type Variable struct {
	Name    string
	Type    *types.Type
	Term    *term.Term
	NonNull bool
}

// Problem is a construct that is not modelled.
type Problem struct {
	Span ast.Span
	What string
}

// Result is a translated method.
type Result struct {
	Method      *rules.Method
	Source      *types.Method
	Errors      []ast.Error
	Unsupported []Problem
	Inputs      []Variable      // this, if there is one, and the parameters
	Used        []*types.Method // whose text the program depends on
	Guarantors  []*types.Method // whose own proofs a proof of it rests on
	Caveats     []string
	ClassFacts  []string        // what it assumes that plain classes keep true of their fields
	Recursive   []*term.Decl    // the methods that are functions with a recursive definition
	Recursions  []*types.Method // the plain callees that are treated like loops; their bodies are keys of Added
	// Unseen says that a plain method may run code whose failures are no obligations.
	Unseen    bool
	DropsRuns bool // some real runs are missing, so a search of the rest rules nothing out
	Theory    *objects.Theory
	Routines  *Routines    // of a concrete program
	Watched   []*term.Term // for Options.Watched; nil for one that cannot be read
	*memory.Heap

	Warnings     []ast.Error
	Gaps         []*Gap
	OthersErrors []ast.Error // in the file's class clauses
	// Asserting lists the classes in which a concrete program may take another way with Java's assertions off.
	Asserting []*types.Class
	// Stopped says why the translation has not come to an end. Then the result has nothing else.
	Stopped   error
	abandoned bool
	used      map[*types.Method]bool
}

type translator struct {
	Options
	env
	*memory.Heap
	draft
	duties
	functions
	nesting
	recollections
	observing
	books
	containers
	around  []env // the contexts that within has left, innermost last
	meter   *budget.Meter
	program *index.Program
	info    *typecheck.Info
	root    *types.Method
	result  *Result
	context *surroundings              // while the code around the root is translated
	unread  map[*ast.Clause]*term.Decl // what stands for each invariant that cannot be read
	// again asks for a second pass, for what depends on all the classes and fields that the method mentions.
	again bool
	pass  pass
}

// env is the lexical context of an expression. It is a part of expansionKey, so it stays comparable.
type env struct {
	scope      types.Scope
	method     *types.Method
	this       value
	variables  *locals    // those of the code
	bindings   *binding   // the names that stand for terms, and the labels
	spec       *specState // nil in code
	annotation bool       // this is an annotation, or code in one
	mode       Arithmetic
	state      label           // the state in which names are read; zero for the current one
	entry      label           // the state that \old means
	began      *statementStart // in the contract of a statement
	outcome    value           // \result
	thrown     value           // \exception
	count      *term.Term
	visited    *term.Term // \values
	moment     *term.Term // tells apart the objects that one ghost statement creates in a loop
	site       *ast.Span  // where obligations are reported, in code of another method or file
	yields     *yields
	function   bool       // a contract is read as a function's definition
	invariant  bool       // a class invariant is being read
	spelledOut bool       // for \invariant_for
	premise    *term.Term // on which what the ledger assumes holds; nil for always
	ranging    *rangers   // the bound variables that range over objects
	unborn     bool       // the state is the one before this was created
	depth      int        // of inlining
}

// label names a remembered state. Locals declared after it keep their current values under \old.
type label struct {
	name  string
	order int
}

type value struct {
	*term.Term
	Type *types.Type
}

// mostSteps limits the expressions, facts and statements of all passes.
const mostSteps = 1_500_000

// ErrTooLarge says that a method's contracts and callees expand too far.
var ErrTooLarge = errors.New("its formulas are too large")

// Method translates a method with its contract.
func Method(ctx context.Context, program *index.Program, m *types.Method, options Options) *Result {
	meter := budget.New(cmp.Or(options.Steps, mostSteps), ErrTooLarge)
	defer options.Kept.layOver(program)()
	var result *Result
	err := meter.Run(ctx, func() {
		if result = inPasses(meter, program, m, options); result == nil {
			options.alone = true
			result = inPasses(meter, program, m, options)
		}
	})
	if err != nil {
		return &Result{Source: m, Method: &rules.Method{Body: rules.Sequence()}, Stopped: err}
	}
	return result
}

// inPasses translates a method until a pass finds nothing new. It is nil if the code around the method is not usable.
func inPasses(meter *budget.Meter, program *index.Program, m *types.Method, options Options) *Result {
	t := &translator{
		Options: options, meter: meter, program: program, info: program.Info, root: m, functions: newFunctions(),
		nesting: newNesting(),
	}
	t.Heap = memory.New(options.Arithmetic == Unbounded || t.modeOf(m, true) == Unbounded && !m.Has("model"))
	t.names, t.theory, t.late = map[string]bool{}, objects.New(program),
		map[*types.Method][]objects.Subject{}
	if t.purity = purity.New(program, proofs{t}); options.Preview {
		t.theory.OmitCaveats()
	}
	t.theory.OnTrial = options.Kept.OnTrial
	t.graph, t.tokens = observers.New(program), map[observers.Observer]*term.Decl{}
	t.unread = map[*ast.Clause]*term.Decl{}
	for n := range mostPasses {
		t.pass = pass{isFirst: n == 0, known: t.Size() + t.observed(), described: map[*types.Method]bool{}}
		t.result = &Result{Source: m, Heap: t.Heap, Used: t.used()}
		t.inlined, t.hidden = 0, nil
		t.assumed, t.shapes = nil, term.Shapes{}
		if !t.ownContract() {
			return nil
		}
		for _, consulted := range slices.Concat(program.Consulted(), program.Read()) {
			t.use(consulted)
		}
		if t.closeBooks() && !t.isRehearsal() {
			t.result.Theory, t.result.Routines = t.theory, t.newRoutines()
			t.noteIncomplete()
			t.noteAssumedTraits()
			return t.result
		}
	}
	t.result.Unsupported = append(t.result.Unsupported, Problem{m.NameSpan, "this combination of data groups"})
	return t.result
}

func (t *translator) used() []*types.Method {
	if t.result == nil {
		return nil
	}
	return t.result.Used
}

func (t *translator) use(m *types.Method) {
	r := t.result
	if r.used == nil {
		r.used = map[*types.Method]bool{}
		for _, earlier := range r.Used {
			r.used[earlier] = true
		}
	}
	if !r.used[m] {
		r.used[m], r.Used = true, append(r.Used, m)
	}
}

// modeOf is the arithmetic of a method's code or of its annotations.
func (t *translator) modeOf(m *types.Method, code bool) Arithmetic {
	words, fallback := []string{"spec_safe_math", "spec_java_math", "spec_bigint_math"}, Unbounded
	if code {
		words = []string{"code_safe_math", "code_java_math", "code_bigint_math"}
	}
	if code && !m.Has("model") {
		if fallback = t.Arithmetic; fallback == Checked && m.IsPlain() {
			fallback = Wrapping
		}
	}
	modes := []Arithmetic{Checked, Wrapping, Unbounded}
	if i := slices.IndexFunc(words, func(word string) bool { return m.Has(word) }); i >= 0 {
		return modes[i]
	}
	if i := slices.Index(words, m.Class.Setting(words...)); i >= 0 {
		return modes[i]
	}
	return fallback
}

// within changes the context until the returned function is called.
func (t *translator) within(inner env) func() {
	depth := len(t.around)
	t.around, t.env = append(t.around, t.env), inner
	return func() { t.env, t.around = t.around[depth], t.around[:depth] }
}

// scoped ends the scope of the names declared until the returned function is called.
func (t *translator) scoped() func() { return t.within(t.env) }

// noteIncomplete says that the proof takes the index to have seen the whole program.
func (t *translator) noteIncomplete() {
	if t.program.Incomplete() {
		t.caveat("takes the subclasses and functions that were found to be all, though some code has no known " +
			"meaning or the source roots are too large to search; mend that code, or narrow the roots")
	}
}
