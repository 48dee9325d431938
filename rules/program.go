// Package rules is the loop-scope calculus of Wasser and Steinhöfel, as a prover.
//
// Execute runs a Method symbolically: it rewrites the sequent
// Γ ⟹ {U}[π stmt ω]φ by named rules until only first-order obligations are
// left. The rules of the report are in loop_rules.go and scope.go; each other
// family, such as contract_rules.go, has a file of its own. States are joined
// wherever control flow meets, so obligations grow linearly with the program.
//
// The same rules serve three strategies: a proof, a bounded search for a
// failing run, and a run on literal inputs.
package rules

import "loopscope/rules/term"

// Span is a range of bytes in the source.
type Span struct{ Start, End int }

// Statement is a program fragment.
type Statement interface{ statement() }

type fragment struct{}

func (fragment) statement() {}

// Source is one statement as the user wrote it, and the steps that it means.
type Source struct {
	fragment
	Text    string
	Meaning Statement
}

// Expression is an expression as the user wrote it: Steps run, which may throw, and then Value is read.
type Expression struct {
	Text  string
	Steps []Statement
	Value *term.Term
}

// Block is a sequence. A Bare one is printed without braces.
type Block struct {
	fragment
	Body []Statement
	Bare bool
}

// If branches. Else may be nil.
type If struct {
	fragment
	Condition  Expression
	Then, Else Statement
}

// Labeled is l1: … ln: Body.
type Labeled struct {
	fragment
	Labels []string
	Body   Statement
}

// JumpKind tells the abrupt completions apart.
type JumpKind uint8

// The jumps.
const (
	Break JumpKind = iota
	Continue
	Return
	Throw
	Arrive // ends a Context; no finally sees it
)

// Jump completes abruptly. Value is the result or the exception.
type Jump struct {
	fragment
	Kind  JumpKind
	Label string
	Value *term.Term
	Span  Span
}

// Catch handles the exceptions for which Matches holds, once Variable is the exception.
type Catch struct {
	Text     string
	Variable *term.Term
	Matches  *term.Term
	Body     Statement
}

// Try is try, catch and finally. Finally may be nil.
type Try struct {
	fragment
	Body    Statement
	Catches []Catch
	Finally Statement
}

// Case is a group of a switch. The default group may have a Matches too.
type Case struct {
	Text    string
	Matches *term.Term
	Default bool
	Body    []Statement
}

// Switch falls through its cases from the first that matches, until a break.
type Switch struct {
	fragment
	Selector Expression
	Cases    []Case
}

// Call is a method frame: a return in Body assigns Result, if there is one, and ends it.
type Call struct {
	fragment
	Body   Statement
	Result *term.Term
}

// Scope is the indexed loop scope ↻x Body ↺.
type Scope struct {
	fragment
	Index *term.Term
	Body  []Statement
}

// LoopKind is a loop's syntactic form.
type LoopKind uint8

// The loops.
const (
	While LoopKind = iota
	For
	Do
	ForEach
)

// Loop is a loop with its annotations.
type Loop struct {
	fragment
	Kind   LoopKind
	Span   Span // empty in an inlined callee
	Labels []string
	Init   []Statement
	Before Statement // hidden steps after Init; may be nil
	Guard  Expression
	Next   Statement // binds the variable of an enhanced for
	Update []Statement
	Body   Statement
	// Header is what stands in the parentheses of a for once its initialiser is pulled out.
	Header string

	Invariants []Formula
	Implicit   []Formula    // the bounds of an enhanced for's counter
	Given      []*term.Term // what the written frame implies at the loop's head
	Variant    []Measure    // compared lexicographically
	Frame      *Frame       // nil if it is to be worked out
	FreeFrame  bool         // the frame is taken on trust
	Count      *term.Term
	Unwind     bool // try unwinding first: the user wrote no invariant
	Origin     any  // what the loop was made of; the rules do not look at it
}

// Measure is one expression of a variant. The formula holds its side conditions.
type Measure struct {
	Formula
	Site  Site
	Value *term.Term
	// Apart starts another variant, which must go down on its own.
	Apart bool
}

// Assign is Variable = Value, for a variable outside the heap.
type Assign struct {
	fragment
	Variable, Value *term.Term
	// Declares says that this is the variable's declaration.
	Declares bool
}

// Note sets a variable that is no part of the program, and that no step of a proof shows. A loop does not forget it.
type Note struct {
	fragment
	Variable, Value *term.Term
}

// Forget gives variables arbitrary values of their types.
type Forget struct {
	fragment
	Variables []*term.Term
	Declares  bool
}

// Write stores Value at one location, which every active frame must allow.
type Write struct {
	fragment
	Location Location
	Value    *term.Term
	Site     Site
}

// Havoc is a callee's writes: anything in Frame changes, and objects may be created.
type Havoc struct {
	fragment
	Frame Frame
	Site  Site
}

// Allocate makes Variable the first of Count new objects; of one, if Count is nil.
type Allocate struct {
	fragment
	Variable, Count *term.Term
}

// Initialize gives a new object's entry in a heap variable its first value.
type Initialize struct {
	fragment
	Heap, Object, Value *term.Term
}

// Remember names the current state, for term.At.
type Remember struct {
	fragment
	Label string
}

// Check is an obligation, which is assumed from then on.
type Check struct {
	fragment
	Site Site
	Goal *term.Term
}

// Ground says why a formula may be assumed.
type Ground uint8

// The grounds.
const (
	Given    Ground = iota // true in every state, such as a type fact
	Promised               // by a callee's contract or a loop's invariant
	Required               // by the precondition
	Supposed               // by the user's assume
	Checked                // by an earlier obligation
	Expected               // the user expects this place to be reached; nothing is assumed
)

// Assume adds a formula to Γ.
type Assume struct {
	fragment
	Fact   *term.Term
	Ground Ground
	Span   Span
}

// Prove checks clauses side by side, and assumes none of them afterwards.
type Prove struct {
	fragment
	Formulas []Formula
}

// Observe records values for a counterexample.
type Observe struct {
	fragment
	Names  []string
	Values []*term.Term
}

// Method is a program with its contract.
type Method struct {
	Entry   Statement // assumes the precondition
	Began   string    // the remembered state after which an object counts as new; if empty, the first
	Frames  []Frame   // read after Entry; each write must be in all of them
	Body    Statement
	Result  *term.Term // assigned by return
	Thrown  *term.Term // assigned by throw
	Returns []Formula
	Throws  []Formula // a site with an empty span is reported at the throw
	Post    string    // φ, as the user wrote it

	Heap  []*term.Term // every heap variable that the program mentions
	Alloc *term.Term   // the next object to be created
	Names map[string]bool
}

// Sequence is a bare block.
func Sequence(body ...Statement) *Block { return &Block{Body: body, Bare: true} }

// Pure is an expression without steps.
func Pure(value *term.Term) Expression { return Expression{Text: value.String(), Value: value} }

// children lists the fragments directly inside a statement. Some may be nil.
func children(s Statement) []Statement {
	switch s := s.(type) {
	case *Source:
		return []Statement{s.Meaning}
	case *Block:
		return s.Body
	case *If:
		return []Statement{Sequence(s.Condition.Steps...), s.Then, s.Else}
	case *Labeled:
		return []Statement{s.Body}
	case *Call:
		return []Statement{s.Body}
	case *Context:
		return []Statement{s.Body}
	case *Scope:
		return s.Body
	case *Contracted:
		return []Statement{s.Supposed, s.program(s.Loop)}
	case *Loop:
		return []Statement{Sequence(s.Init...), s.Before, Sequence(s.Guard.Steps...), s.Next, s.Body,
			Sequence(s.Update...)}
	case *Try:
		all := []Statement{s.Body, s.Finally}
		for _, c := range s.Catches {
			all = append(all, c.Body)
		}
		return all
	case *Switch:
		all := []Statement{Sequence(s.Selector.Steps...)}
		for _, c := range s.Cases {
			all = append(all, c.Body...)
		}
		return all
	}
	return nil
}

// Inspect visits a statement and all fragments in it, parents first.
func Inspect(s Statement, visit func(Statement)) {
	if s == nil {
		return
	}
	visit(s)
	for _, child := range children(s) {
		Inspect(child, visit)
	}
}
