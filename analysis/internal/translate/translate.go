// Package translate turns a resolved method into a program of the calculus.
//
// Control flow is kept as written. An expression becomes elementary steps and a
// term, with its checks in Java's order of evaluation. One translator serves
// code and annotations: in an annotation, a check becomes a condition of
// well-definedness instead of a step. A construct that isn't modelled is
// recorded, and stands in the program as its text, so previews still work.
package translate

import (
	"fmt"
	"slices"
	"strconv"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/resolve"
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
	// Added holds further clauses for the loops that start at its keys. Their spans are in Text.
	Added map[int][]*ast.Clause
	Text  string
	// Only replaces the method's body.
	Only *ast.Stmt
}

// Variable is a named program variable.
type Variable struct {
	Name    string
	Type    *resolve.Type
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
	Source      *resolve.Method
	Errors      []ast.Error
	Unsupported []Problem
	Inputs      []Variable         // this, if there is one, and the parameters
	Scopes      map[int][]Variable // the locals in scope in each loop, by its start
	Used        []*resolve.Method  // the callees
	Caveats     []string
	DropsRuns   bool // some real runs are missing, so a search of the rest rules nothing out
	*Heap
}

type translator struct {
	Options
	env
	*Heap
	world  *resolve.World
	root   *resolve.Method
	result *Result

	out            *[]rules.Statement
	prelude        []rules.Statement
	counter        int
	work           int
	inlined        int
	names          map[string]bool
	handlers       []*resolve.Type // caught around the current code
	named          []namedException
	constructing   []value
	readable       []readFrame
	mustEnd        *term.Term // the condition on which the method must terminate
	expanding      []*resolve.Method
	measures       [][]*term.Term // of the uses in expanding
	unrolled       bool           // further instances of a recursive function are being stated
	rootEntry      label
	measure        []*term.Term // of the root method, at entry
	summaries      map[*resolve.Method]*summary
	scanning       *summary
	constants      map[*resolve.Field]*term.Term
	functions      map[functionKey]*term.Decl
	boxes          bool                                 // a real run has boxed a value
	creating       map[string]bool                      // the functions, by ID, that may give a new object each time
	writtenClasses []*resolve.Class                     // whose invariants the method's own writes may break
	held           []heldState                          // nil until heldStates is asked
	called         map[*resolve.Method][]*resolve.Class // calledClasses, which every use of a contract asks for
	narrower       map[term.Key]*resolve.Type           // the types that values have where they come from, which select representations
	escaped        bool                                 // the object under construction was stored
	copyLengths    map[*resolve.Type]*term.Term         // of the arrays that annotations clone
	// again asks for a second pass, for what depends on all the classes and fields that the method mentions.
	again bool
}

// env is the lexical context of an expression.
type env struct {
	scope      resolve.Scope
	method     *resolve.Method
	this       value
	locals     *local
	spec       *specState // nil in code
	annotation bool       // ghost and model names are visible
	arithmetic Arithmetic
	state      label // the state in which names are read; zero for the current one
	entry      label // the state that \old means
	outcome    value // \result
	thrown     value // \exception
	count      *term.Term
	moment     *term.Term // tells apart the objects that one ghost statement creates in a loop
	site       *ast.Span  // where obligations are reported, in code of another method or file
	yields     *yields
	function   bool // a contract is read as a function's definition
	invariant  bool // a class invariant is being read
	unborn     bool // the state is the one before this was created
	depth      int  // of inlining
}

// label names a remembered state. Locals declared after it keep their current values under \old.
type label struct {
	name  string
	order int
}

type value struct {
	*term.Term
	Type *resolve.Type
}

type local struct {
	name  string
	value value
	outer *local
	order int  // 0 if the name stands for a fixed term
	state bool // it is a Java label, for \old
	decl  *ast.Variable
	fixed *term.Term // of a constant variable
}

// mostWork limits how far contracts and bodies are expanded.
const mostWork = 1_500_000

// Method translates a method with its contract.
func Method(world *resolve.World, m *resolve.Method, options Options) *Result {
	t := &translator{
		Options: options, world: world, root: m, names: map[string]bool{}, Heap: newHeap(options.Arithmetic),
		summaries: map[*resolve.Method]*summary{}, constants: map[*resolve.Field]*term.Term{}, functions: map[functionKey]*term.Decl{},
		narrower: map[term.Key]*resolve.Type{}, creating: map[string]bool{}, copyLengths: map[*resolve.Type]*term.Term{},
		called: map[*resolve.Method][]*resolve.Class{},
	}
	if t.modeOf(m, true) == Unbounded && !m.Has("model") {
		t.unbounded = true
	}
	for pass := 0; pass < 4; pass++ {
		known := t.size()
		t.result = &Result{Source: m, Heap: t.Heap, Scopes: map[int][]Variable{}, Used: t.used()}
		t.inlined = 0
		t.ownContract()
		for _, consulted := range world.Consulted() {
			t.use(consulted)
		}
		if !t.again || pass > 0 && known == t.size() {
			return t.result
		}
	}
	t.result.Unsupported = append(t.result.Unsupported, Problem{m.NameSpan, "this combination of data groups"})
	return t.result
}

func (t *translator) used() []*resolve.Method {
	if t.result == nil {
		return nil
	}
	return t.result.Used
}

func (t *translator) use(m *resolve.Method) {
	if !slices.Contains(t.result.Used, m) {
		t.result.Used = append(t.result.Used, m)
	}
}

func (t *translator) caveat(text string) {
	if t.scanning == nil && !slices.Contains(t.result.Caveats, text) {
		t.result.Caveats = append(t.result.Caveats, text)
	}
}

// modeOf is the arithmetic of a method's code or of its annotations.
func (t *translator) modeOf(m *resolve.Method, code bool) Arithmetic {
	words, fallback := []string{"spec_safe_math", "spec_java_math", "spec_bigint_math"}, Unbounded
	if code {
		words = []string{"code_safe_math", "code_java_math", "code_bigint_math"}
	}
	if code && !m.Has("model") {
		fallback = t.Arithmetic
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

// noteArithmetic gives its caveat to a proof that runs code with unbounded integers.
func (t *translator) noteArithmetic(m *resolve.Method) {
	if t.modeOf(m, true) == Unbounded && !m.Has("model") {
		t.caveat("integers are unbounded, which Java's are not: the proof is unsound")
	}
}

// within changes the context until the returned function is called.
func (t *translator) within(inner env) func() {
	outer := t.env
	t.env = inner
	return func() { t.env = outer }
}

// scoped ends the scope of the names declared until the returned function is called.
func (t *translator) scoped() func() { return t.within(t.env) }

func (t *translator) emit(statements ...rules.Statement) { *t.out = append(*t.out, statements...) }

// collect gathers the steps that body emits.
func (t *translator) collect(body func()) (steps []rules.Statement) {
	outer := t.out
	t.out = &steps
	defer func() { t.out = outer }()
	body()
	return steps
}

func (t *translator) unique(name string) string {
	t.counter++
	return name + "#" + strconv.Itoa(t.counter)
}

func (t *translator) declare(name string, of *resolve.Type, role term.Role) *term.Decl {
	return &term.Decl{ID: t.unique(name), Display: name, Sort: sortOf(of), Range: t.rangeOf(of), Role: role, Reference: of.IsReference()}
}

func (t *translator) temporary(name string, of *resolve.Type) *term.Term {
	d := t.declare(name, of, term.Temporary)
	if t.arithmetic == Unbounded {
		d.Range = term.Range{}
	}
	return term.Var(d)
}

// arbitrary is a value of which only the type is known.
func (t *translator) arbitrary(name string, of *resolve.Type) value {
	v := term.Var(t.declare(name, of, term.Temporary))
	t.emit(&rules.Forget{Variables: []*term.Term{v}})
	return value{v, of}
}

// pinned is the value as it is now, whatever later steps change.
func (t *translator) pinned(v value) value {
	if t.spec != nil || v.IsConst() || v.Op == term.OpVar && v.Decl.Role == term.Temporary {
		return v
	}
	d := t.declare("value", v.Type, term.Temporary)
	d.Range = v.Range
	t.emit(&rules.Assign{Variable: term.Var(d), Value: v.Term})
	return value{term.Var(d), v.Type}
}

func (t *translator) bind(name string, v value) {
	t.locals = &local{name: name, value: v, outer: t.locals}
}

func (t *translator) remember() label {
	l := label{t.unique("state"), t.counter}
	t.emit(&rules.Remember{Label: l.name})
	return l
}

// where is the place in the checked file for a span of the current one.
func (t *translator) where(span ast.Span) ast.Span {
	switch {
	case t.site != nil:
		return *t.site
	case t.scope.File != t.world.Home():
		return t.root.NameSpan
	}
	return span
}

func (t *translator) text(span ast.Span) string {
	const longest = 400
	file := t.scope.File
	if span.End > len(file.Text) {
		file = &ast.File{Text: t.Text}
	}
	if span.End-span.Start > longest {
		return file.OneLine(ast.Span{Start: span.Start, End: span.Start + longest}) + "…"
	}
	return file.OneLine(span)
}

func (t *translator) siteOf(kind rules.Kind, span ast.Span, note string) rules.Site {
	return rules.Site{Kind: kind, Span: t.where(span), Text: t.text(span), Note: note}
}

// unsupported abandons the current statement or clause.
func (t *translator) unsupported(span ast.Span, format string, args ...any) {
	what := fmt.Sprintf(format, args...)
	if t.where(span) != span {
		what += " (in " + t.scope.Class.ShortName() + ")"
	}
	panic(Problem{t.where(span), what})
}

// wrong abandons the current statement or clause, which has an error.
func (t *translator) wrong(span ast.Span, format string, args ...any) {
	t.fail(ast.Error{Span: span, Message: fmt.Sprintf(format, args...)})
}

func (t *translator) fail(fault ast.Error) {
	if t.where(fault.Span) != fault.Span {
		t.unsupported(fault.Span, "an error in a declaration that is needed here: %s", fault.Message)
	}
	if !t.annotation {
		// Java's own errors are the compiler's to report, and what looks like one may be a gap in our typing.
		t.unsupported(fault.Span, "code that does not seem to compile: %s", fault.Message)
	}
	panic(fault)
}

// attempt runs body, and records the problem or error that abandons it.
func (t *translator) attempt(body func()) (ok bool) {
	saved, out, emitted := t.env, t.out, len(*t.out)
	handlers, constructing := t.handlers, t.constructing
	defer func() {
		fault := recover()
		if fault == nil {
			return
		}
		t.env, t.out, t.handlers, t.constructing = saved, out, handlers, constructing
		*t.out = (*t.out)[:emitted]
		problem, isProblem := fault.(Problem)
		mistake, isMistake := fault.(ast.Error)
		switch {
		case !isProblem && !isMistake:
			panic(fault)
		case t.scanning != nil:
			t.scanning.opaque = true
		case t.Concrete && t.depth > 0:
			t.noRealRun()
		case isProblem && !slices.Contains(t.result.Unsupported, problem):
			t.result.Unsupported = append(t.result.Unsupported, problem)
		case isMistake && !slices.Contains(t.result.Errors, mistake):
			t.result.Errors = append(t.result.Errors, mistake)
		}
	}()
	body()
	return true
}

// noRealRun drops the runs that come here: what follows is not modelled exactly.
func (t *translator) noRealRun() {
	t.result.DropsRuns = true
	t.exclude()
}

func (t *translator) exclude() { t.emit(&rules.Assume{Fact: term.False, Ground: rules.Required}) }
