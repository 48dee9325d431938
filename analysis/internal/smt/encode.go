// Package smt writes formulas as SMT-LIB. No text of the user's reaches the solver: names are made of ASCII letters and a number.
package smt

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"strconv"
	"strings"

	"loopscope/analysis/internal/budget"
	"loopscope/analysis/internal/values"
	"loopscope/rules/term"
)

// Query asks whether formulas can hold together, and for the values of some terms if they can.
type Query struct {
	Formulas []*term.Term
	Values   []*term.Term
	// Switches are boolean symbols that are taken to be true. An unsatisfiable query says which it needed.
	Switches []*term.Term
}

// Style chooses among equivalent encodings.
type Style struct {
	// Eager also instantiates quantifiers with the goal's witnesses, and defines division under them fully.
	Eager bool
	// Bare leaves the choice of triggers to the solver.
	Bare bool
	// Rounded knows a float only by bounds on its real value. It proves bounds quickly, and its models mean nothing.
	Rounded bool
	// Lean leaves out what distracts from matching. It knows a product of unknowns only by lemmas, and for a goal about
	// folds it drops the facts that give a witness for each element. Its models mean nothing.
	Lean bool
}

// Script is the declarations and assertions of a query.
type Script struct {
	Text             string
	Values, Switches []string
	// Weak says that operations were abstracted, so that "sat" may be wrong. "unsat" never is.
	Weak                                   bool
	Quantified, Nonlinear, Bitwise, Floats bool
	// FloatProducts says that floats are multiplied or divided, by circuits that are never quick to solve.
	FloatProducts bool

	breeds bool // the goal is about folds, and a fact gives a witness for each element
}

// Abstraction is the style in which to try for a proof before the script's own, if there is one.
func (s Script) Abstraction(own Style) (style Style, exists bool) {
	style = own
	if s.Floats {
		style.Rounded = true
	} else if s.Nonlinear && s.Quantified || s.breeds {
		style.Lean = true
	}
	return style, style != own
}

// MaxSize limits a script, in bytes.
const MaxSize = 32 << 20

// ErrTooLarge says that a script would exceed MaxSize.
var ErrTooLarge = errors.New("the formula is larger than the limit of 32 MiB")

type encoder struct {
	Style
	Script
	out      strings.Builder
	names    map[term.Key]string
	declared map[string]string
	uses     map[term.Key]int
	seen     map[term.Key]bool
	pending  []*term.Term  // lemmas to assert
	meter    *budget.Meter // counts bytes
	metered  int           // of out

	provesFolds    bool // the goal has one
	comparesFolds  bool // two folds with one end are ordered or added
	sizesWitnesses bool // a witness has the range that its guard gives it

	witnesses []*term.Term
	skolems   map[skolemKey]*term.Term
	bases     map[term.Key][]*term.Term
	products  [][2]*term.Term
	divisions divisions
	roundings roundings
	guesses   guesses
	lemmas    []*term.Term // all that were stated
	folds     []*fold
	ownFolds  map[term.Key]bool
	lowered   map[term.Key]*term.Term // the terms over sets of locations
	setFacts  [][2]*term.Term         // each a trigger and a formula
	theory    values.Theory
}

// Encode writes a query over unbounded integers.
func Encode(ctx context.Context, q Query, style Style) (Script, error) {
	e := newEncoder(style)
	if err := e.meter.Run(ctx, func() { e.query(q) }); err != nil {
		return Script{}, err
	}
	return e.Script, nil
}

func newEncoder(style Style) *encoder {
	return &encoder{
		Style: style, names: map[term.Key]string{}, declared: map[string]string{}, uses: map[term.Key]int{},
		seen: map[term.Key]bool{}, skolems: map[skolemKey]*term.Term{}, bases: map[term.Key][]*term.Term{},
		lowered: map[term.Key]*term.Term{}, meter: budget.New(MaxSize, ErrTooLarge),
	}
}

func (e *encoder) query(q Query) {
	if n := len(q.Formulas); n > 0 { // the last is the goal's negation
		e.theory.ProvesPermutation = values.DeniesPermutation(q.Formulas[n-1])
		e.provesFolds = len(foldsIn(q.Formulas[n-1])) > 0
	}
	for _, f := range q.Formulas {
		e.meter.Spend(1)
		e.pending = append(e.pending, e.skolemize(withPlainIndices(withPlainLimits(e.withoutSets(f))), true))
	}
	if e.Rounded || len(foldsIn(e.pending...)) > 0 {
		e.guesses = guessSpans(e.pending)
		e.prepareFolds()
	}
	e.count(e.pending...)
	e.drain()
	for _, s := range q.Switches {
		e.Switches = append(e.Switches, e.text(s))
	}
	for _, v := range q.Values {
		e.Values = append(e.Values, e.text(e.withoutSets(v)))
	}
	e.drain()
	e.stateSetFacts()
	e.describeSuccessors()
	e.relateFolds()
	e.relateRemainders()
	e.relateProducts()
	e.relateRoundings()
	if e.Eager && e.Quantified {
		for _, w := range e.witnesses {
			e.lemma(term.Apply(touched, w))
		}
	}
	e.drain()
	e.Text = e.out.String()
}

func (e *encoder) count(roots ...*term.Term) {
	for _, t := range roots {
		if e.uses[t.Key()]++; e.uses[t.Key()] == 1 {
			e.count(t.Args...)
		}
	}
}

func (e *encoder) drain() {
	for more := true; more; more = e.stateLaws() {
		for i := 0; i < len(e.pending); i++ {
			if f := e.pending[i]; !f.IsTrue() {
				text := e.text(f)
				e.out.WriteString("(assert " + text + ")\n")
			}
		}
		e.pending = nil
	}
}

// once reports whether this is the first call with a term.
func (e *encoder) once(t *term.Term) bool {
	first := !e.seen[t.Key()]
	e.seen[t.Key()] = true
	return first
}

func (e *encoder) lemma(f *term.Term) {
	if e.once(f) {
		e.pending, e.lemmas = append(e.pending, f), append(e.lemmas, f)
	}
}

// lemmaFor asserts a fact about a term, for all values of the bound variables in it.
func (e *encoder) lemmaFor(trigger, f *term.Term) { e.lemmaOn([][]*term.Term{{trigger}}, f) }

func (e *encoder) lemmaOn(triggers [][]*term.Term, f *term.Term) {
	if len(f.Free()) == 0 {
		e.lemma(f)
	} else if e.once(f) {
		e.lemmas = append(e.lemmas, f)
		text := e.quantified("forall", f.Free(), f, triggers)
		e.out.WriteString("(assert " + text + ")\n")
	}
}

var scalarSorts = [...]string{"Bool", "Int", "(_ FloatingPoint 8 24)", "(_ FloatingPoint 11 53)", "Real"}

func (e *encoder) sortName(s term.Sort) string {
	switch {
	case s.Depth > 0:
		return "(Array Int " + e.sortName(term.Sort{Base: s.Base, Depth: s.Depth - 1}) + ")"
	case e.Rounded && isFloat(s):
		return e.opaqueSort(s.Base)
	}
	return scalarSorts[s.Base]
}

func (e *encoder) newName(id, display string) string {
	name := strings.Map(func(r rune) rune {
		if 'a' <= r|0x20 && r|0x20 <= 'z' {
			return r
		}
		return -1
	}, display[:min(len(display), 24)]) + "_" + strconv.Itoa(len(e.declared))
	e.declared[id] = name
	return name
}

func (e *encoder) symbol(t *term.Term) string {
	id := t.Decl.ID
	if t.Op == term.OpApply {
		id += "/" + strconv.Itoa(len(t.Args))
	}
	if name, known := e.declared[id]; known {
		return name
	}
	name := e.newName(id, t.Decl.Display)
	if t.Op == term.OpBound {
		return name
	}
	var sorts []string
	for _, arg := range t.Args {
		sorts = append(sorts, e.sortName(arg.Sort))
	}
	fmt.Fprintf(&e.out, "(declare-fun %s (%s) %s)\n", name, strings.Join(sorts, " "), e.sortName(t.Sort))
	if t.Op == term.OpSymbol && t.Decl.Locations {
		e.noteSets(t)
	} else if t.Sort == (term.Sort{Base: term.Int}) && t.Op == term.OpSymbol {
		e.assertRange(name, t.Range)
		if t.Decl.Below != nil {
			e.lemma(term.Lt(t, t.Decl.Below))
		}
	}
	return name
}

// inRange is written as text: as a term it would simplify to true.
func inRange(text string, r term.Range) string {
	switch {
	case r.Bits > 0:
		return "(and (<= " + integer(r.Min()) + " " + text + ") (<= " + text + " " + integer(r.Max()) + "))"
	case r.NonNegative:
		return "(<= 0 " + text + ")"
	}
	return "true"
}

func (e *encoder) assertRange(text string, r term.Range) {
	if holds := inRange(text, r); holds != "true" {
		e.out.WriteString("(assert " + holds + ")\n")
	}
}

func integer(n *big.Int) string {
	if n.Sign() < 0 {
		return "(- " + n.String()[1:] + ")"
	}
	return n.String()
}

// longestInline keeps the text of a deep formula from being copied at each of its levels.
const longestInline = 4096

// longestRecalled limits the texts that are kept of reads with bound variables, which quantifiers repeat most.
const longestRecalled = 200

// text writes a term. A closed one that is used again gets a name, which keeps the script linear.
func (e *encoder) text(t *term.Term) string {
	if name, known := e.names[t.Key()]; known {
		return name
	}
	text := e.compound(t)
	if name, known := e.names[t.Key()]; known { // one of its own lemmas has named it
		return name
	}
	if e.meter.Spend(min(len(text), 256) + e.out.Len() - e.metered); len(text) > MaxSize {
		e.meter.Spend(len(text))
	}
	e.metered = e.out.Len()
	if len(t.Args) == 0 || len(t.Free()) > 0 {
		if t.Op == term.OpSelect && len(text) <= longestRecalled {
			e.names[t.Key()] = text
		}
		return text
	}
	// A trigger must not hold an ite or a store, so these are named by constants.
	opaque := t.Op == term.OpIte && t.Sort.Base != term.Bool || t.Sort.Depth > 0 && t.Op != term.OpFill
	opaque = opaque || isValue(t) && t.Sort.Base != term.Bool
	if opaque || len(text) > 40 && e.uses[t.Key()] != 1 || len(text) > longestInline {
		name := e.newName("term "+strconv.Itoa(len(e.declared)), "t")
		if opaque {
			fmt.Fprintf(&e.out, "(declare-fun %s () %s)\n(assert (= %s %s))\n", name, e.sortName(t.Sort), name, text)
		} else {
			fmt.Fprintf(&e.out, "(define-fun %s () %s %s)\n", name, e.sortName(t.Sort), text)
		}
		text = name
	}
	if len(text) <= 40 {
		e.names[t.Key()] = text
	}
	return text
}

func (e *encoder) apply(operator string, args ...*term.Term) string {
	if len(args) == 0 {
		return operator
	}
	pieces := append(make([]string, 0, 16), "(", operator)
	for _, arg := range args {
		pieces = append(pieces, " ", e.text(arg))
	}
	return strings.Join(append(pieces, ")"), "")
}

var operators = map[term.Op]string{
	term.OpNot: "not", term.OpAnd: "and", term.OpOr: "or", term.OpImplies: "=>", term.OpIte: "ite", term.OpEq: "=",
	term.OpLt: "<", term.OpLe: "<=", term.OpAdd: "+", term.OpSub: "-", term.OpMul: "*", term.OpSelect: "select", term.OpStore: "store",
}

func (e *encoder) compound(t *term.Term) string {
	if t.IsCue() {
		return "true"
	}
	if t.Op == term.OpFloat && !rootBounds(t).IsTrue() {
		e.lemma(rootBounds(t))
	}
	if e.Rounded && isOnFloats(t) {
		return e.rounded(t)
	}
	switch t.Op {
	case term.OpConst:
		return e.literal(t)
	case term.OpSequence:
		e.Weak = true
		return e.text(e.theory.Lift(t))
	case term.OpSymbol, term.OpBound, term.OpApply:
		if isValue(t) {
			e.Weak = true
			e.theory.Mention(t)
		}
		return e.apply(e.symbol(t), t.Args...)
	case term.OpVar, term.OpAt:
		panic("smt: a program variable is left in " + t.String())
	case term.OpFill:
		return e.apply("(as const "+e.sortName(t.Sort)+")", t.Args...)
	case term.OpSelect:
		e.typeFacts(t)
	case term.OpMul:
		if e.noteProduct(t.Args[0], t.Args[1]); e.Lean && !t.Args[0].IsConst() {
			e.Weak = true
			return e.text(term.Apply(productDecl, t.Args...))
		}
	case term.OpDiv, term.OpRem:
		return e.division(t)
	case term.OpWrap:
		return e.wrap(t)
	case term.OpBitAnd, term.OpBitOr, term.OpBitXor:
		return e.bitwise(t)
	case term.OpShiftLeft, term.OpShiftRight:
		return e.shift(t)
	case term.OpFloat:
		if isOnReals(t) {
			return e.real(t)
		}
		return e.float(t)
	case term.OpForall, term.OpExists:
		return e.quantifier(t)
	case term.OpSum, term.OpProduct, term.OpMax, term.OpMin:
		return e.text(e.lift(t))
	}
	return e.apply(operators[t.Op], t.Args...)
}

func (e *encoder) literal(t *term.Term) string {
	switch t.Sort.Base {
	case term.Bool:
		return strconv.FormatBool(t.IsTrue())
	case term.Int:
		return integer(t.Value)
	case term.Real:
		return realLiteral(t)
	}
	e.Floats = true
	return floatLiteral(t)
}

// typeFacts bounds a read by its type, at the unknown maps that it may come from.
func (e *encoder) typeFacts(read *term.Term) {
	if read.Sort != (term.Sort{Base: term.Int}) {
		return
	}
	indices := []*term.Term{read.Args[1]}
	for _, base := range e.origins(read.Args[0]) {
		if base.Op == term.OpSelect {
			e.boundEntry(base.Args[0], base.Args[1], indices[0])
		} else {
			e.boundEntry(base, indices...)
		}
	}
}

// origins lists the unknown maps, and rows of unknown maps, of which a map is made.
func (e *encoder) origins(m *term.Term) (found []*term.Term) {
	if known, ok := e.bases[m.Key()]; ok {
		return known
	}
	add := func(more ...*term.Term) {
		for _, base := range more {
			if len(found) < 64 && !containsSame(found, base) {
				found = append(found, base)
			}
		}
	}
	switch m.Op {
	case term.OpSymbol:
		add(m)
	case term.OpStore:
		add(e.origins(m.Args[0])...)
		if m.Sort.Depth > 1 {
			add(e.origins(m.Args[2])...)
		}
	case term.OpIte:
		add(e.origins(m.Args[1])...)
		add(e.origins(m.Args[2])...)
	case term.OpSelect:
		for _, base := range e.origins(m.Args[0]) {
			if base.Sort.Depth > m.Sort.Depth {
				base = term.Select(base, m.Args[1])
			}
			add(base)
		}
	}
	e.bases[m.Key()] = found
	return found
}

func containsSame(list []*term.Term, t *term.Term) bool {
	for _, other := range list {
		if term.Same(other, t) {
			return true
		}
	}
	return false
}

var anyIndex = [...]*term.Term{
	term.Bound(&term.Decl{ID: "any index 0", Display: "i", Sort: term.Sort{Base: term.Int}}),
	term.Bound(&term.Decl{ID: "any index 1", Display: "j", Sort: term.Sort{Base: term.Int}}),
}

func (e *encoder) boundEntry(base *term.Term, indices ...*term.Term) {
	if base.Op != term.OpSymbol || int(base.Sort.Depth) != len(indices) || base.Range == (term.Range{}) && base.Decl.Below == nil {
		return
	}
	if base.Decl.Locations {
		return
	}
	entry := base
	for i, index := range indices {
		if len(index.Free()) > 0 {
			indices[i] = anyIndex[i]
		}
		entry = term.Select(entry, indices[i])
	}
	if !e.once(entry) {
		return
	}
	text := e.text(entry)
	holds := inRange(text, base.Range)
	if below := base.Decl.Below; below != nil {
		exists := term.Lt(entry, below)
		if base.Decl.OnHeap() {
			exists = term.Implies(term.Lt(indices[0], below), exists)
		}
		holds = e.text(exists)
	}
	if free := entry.Free(); len(free) > 0 {
		e.Quantified = true
		holds = "(forall " + e.binders(free) + " (! " + holds + " :pattern (" + text + ")))"
	}
	e.out.WriteString("(assert " + holds + ")\n")
}
