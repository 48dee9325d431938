package translate

import (
	"slices"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/types"
	"loopscope/rules"
	"loopscope/rules/term"
)

// duties is what the root's contract, and the code around a place, ask of the code there.
type duties struct {
	handlers    []*types.Type   // caught around the current code
	activations []*types.Method // the recursive callees whose code is being translated
	named       []namedException
	readable    []readFrame
	mustEnd     *term.Term   // the condition on which the method must terminate
	measure     []*term.Term // of the root method, at entry
	rootEntry   label
	rootThis    *term.Term

	createsNothing *term.Term // the condition on which the method must not even create an object, or nil
	endsByDefault  bool       // a case of KeY's has no `diverges`
}

// namedException is a type that the contract lets the method throw, on a condition.
type namedException struct {
	of   *types.Type
	when *term.Term
}

var exceptionFor = map[rules.Kind]string{
	rules.NullValue: "NullPointerException", rules.IndexBounds: "ArrayIndexOutOfBoundsException", rules.Division: "ArithmeticException",
	rules.Cast: "ClassCastException", rules.ArraySize: "NegativeArraySizeException", rules.ArrayStore: "ArrayStoreException",
}

// expected is the condition on which an exception is control flow and no failure: it is caught, or the contract names it.
func (t *translator) expected(exception *types.Type) *term.Term {
	if slices.ContainsFunc(t.handlers, func(caught *types.Type) bool { return types.IsSubtype(exception, caught) }) {
		return term.True
	}
	when := term.False
	for _, named := range t.named {
		if types.IsSubtype(exception, named.of) {
			when = term.Or(when, named.when)
		}
	}
	return when
}

// demand is a condition that the JVM does not check: in code an obligation, in an annotation one of well-definedness.
func (t *translator) demand(kind rules.Kind, span ast.Span, holds *term.Term, note string) {
	t.demandOrThrow(kind, span, holds, note, false)
}

// demandOrThrow is demand, and says whether the JVM throws where the condition fails.
func (t *translator) demandOrThrow(kind rules.Kind, span ast.Span, holds *term.Term, note string, throws bool) {
	if t.spec != nil && t.spec.asksNothing {
		return
	}
	site := t.siteOf(kind, span, note)
	if t.spec == nil {
		site.Fatal, site.Throws = true, throws && !t.annotation
		t.emit(&rules.Check{Site: site, Goal: holds})
	} else if holds = term.Implies(t.spec.guard, holds); !holds.IsTrue() {
		site.Kind = rules.WellDefined
		t.addPart(rules.Part{Site: site, Term: holds})
	}
}

// require is a condition that the JVM checks, throwing if it fails.
func (t *translator) require(kind rules.Kind, span ast.Span, holds *term.Term, note string) {
	if holds.IsTrue() {
		return
	}
	if t.spec != nil || len(t.handlers)+len(t.named) == 0 {
		t.demandOrThrow(kind, span, holds, note, true)
		return
	}
	exception := t.program.Lang(exceptionFor[kind])
	expected := t.expected(exception)
	if !expected.IsTrue() {
		t.demandOrThrow(kind, span, term.Or(holds, expected), note, true)
	}
	if !expected.IsFalse() {
		t.branch(term.Not(holds), func() { t.throw(t.allocate(exception).Term, span) }, nil)
	}
}

func (t *translator) throw(exception *term.Term, span ast.Span) {
	t.checkAbandoned()
	t.emit(&rules.Jump{Kind: rules.Throw, Value: exception, Span: t.where(span)})
}

// branch emits a hidden if. Either arm may be nil.
func (t *translator) branch(condition *term.Term, then, otherwise func()) {
	s := &rules.If{Condition: rules.Expression{Value: condition}}
	if then != nil {
		s.Then = rules.Sequence(t.collect(then)...)
	}
	if otherwise != nil {
		s.Else = rules.Sequence(t.collect(otherwise)...)
	}
	t.emit(s)
}

func (t *translator) dereference(v value, e *ast.Expr) {
	if t.isThis(v.Term) {
		return
	}
	if t.spec != nil && t.spec.precondition && !t.isKeY() && e.Unparenthesized().Kind == ast.Index {
		// OpenJML takes an array's elements to be non-null. A precondition that relies on that asks it of the caller.
		site := t.siteOf(rules.Precondition, e.Span, "")
		site.Text += " != null"
		t.spec.parts = append(t.spec.parts, rules.Part{Site: site, Term: term.Implies(t.spec.guard, notNull(v.Term))})
		return
	}
	t.require(rules.NullValue, e.Span, notNull(v.Term), "may be null")
}

// readFrame is an accessible clause, read at entry.
type readFrame struct {
	rules.Frame
	since *term.Term
}

// checkRead holds a read in code to the method's accessible clauses.
func (t *translator) checkRead(heap, object, index *term.Term, span ast.Span) {
	t.checkReads(heap, object, index, index, span)
}

// checkReads does so for the elements from one index to another.
func (t *translator) checkReads(heap, object, first, last *term.Term, span ast.Span) {
	if t.spec != nil || heap.Decl.Final {
		return
	}
	for _, f := range t.readable {
		site := t.siteOf(rules.FrameCondition, span, f.Text)
		t.emit(&rules.Check{Site: site, Goal: f.Holds(heap, object, first, last, f.since)})
	}
}
