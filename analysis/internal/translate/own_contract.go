package translate

import (
	"cmp"
	"slices"
	"strings"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/index"
	"loopscope/analysis/internal/jml"
	"loopscope/analysis/internal/objects"
	"loopscope/analysis/internal/types"
	"loopscope/rules"
	"loopscope/rules/term"
)

// ownContract translates the root method, between its precondition and its postconditions.
// It fails if the code around the method turns out not to be usable.
func (t *translator) ownContract() (ok bool) {
	m := t.root
	program := &rules.Method{Alloc: t.Alloc, Names: t.names, Body: rules.Sequence()}
	t.result.Method = program
	var a *activation
	entry := t.collect(func() { a = t.begin(program) })
	if t.lost {
		return false
	}
	if m.Scope.File == t.program.Home() {
		t.reportErrors(slices.Concat(t.info.Contract(m.Declaration), t.info.Body(m)))
	}
	t.collect(func() {
		if t.Only != nil {
			program.Body = t.statement(t.Only)
		} else {
			program.Body = t.body(m)
		}
		if a != nil {
			t.attempt(func() { t.leave(a, program) })
		}
	})
	program.Entry = rules.Sequence(slices.Concat(t.collect(t.staticObjects), t.hidden, entry)...)
	program.Heap = t.Variables
	return true
}

// begin assumes what holds at the root's entry. It is nil if the contract has a fault.
func (t *translator) begin(program *rules.Method) (a *activation) {
	m := t.root
	t.info.Body(m)
	t.env = t.frameOf(m)
	way := t.surround(m)
	t.duties = duties{}
	t.openBooks()
	t.trustCode(m)
	t.noteArithmetic(m)
	params := t.inputs(way)
	program.Began = t.rootEntry.name
	t.attempt(func() { a = t.enter(program, params) })
	return a
}

// inputs declares the receiver and the parameters, and gives the latter's values at entry.
func (t *translator) inputs(way *surroundings) (params []value) {
	m := t.root
	t.fact(term.Lt(zero, t.Alloc))
	earlier := t.earlierState()
	input := func(name string, v value, nonNull bool) {
		t.result.Inputs = append(t.result.Inputs, Variable{name, v.Type, v.Term, nonNull})
		if t.fact(t.wellTyped(v)); nonNull {
			t.emit(&rules.Assume{Fact: notNull(v.Term), Ground: rules.Required})
		}
	}
	if t.Concrete && m.Class.Site != nil && !m.IsStatic() && !m.IsConstructor() { // no caller can make one
		t.this = t.allocate(m.Class.This())
	} else if !m.IsStatic() && !m.IsConstructor() {
		t.this = value{term.Var(t.declare("this", m.Class.This(), term.Local)), m.Class.This()}
		input("this", t.this, true)
		t.keepStaticType(t.this)
	}
	for i, param := range m.Params {
		t.attempt(func() { t.modelled(m.ParamTypes()[i], param.Span) })
		v := t.declareLocal(param)
		if v.Type.IsIntegral() && m.Has("model") { // the variable is unbounded, but no argument is
			t.emit(&rules.Assume{Fact: t.RangeOf(v.Type).Contains(v.Term), Ground: rules.Required})
		}
		input(param.Name, v, t.getsObject(i))
		if areSet := t.paramElementsAreSet(m, i, v); !areSet.IsTrue() && !t.Kept.OnTrial {
			t.onlyIf(areSet)
		}
		params = append(params, v)
	}
	t.attempt(func() { t.promise(t.enterBooks(params), rules.Required) })
	t.resetStamps()
	t.entry = t.remember()
	t.rootEntry = t.entry
	defer func() { t.entry = cmp.Or(earlier, t.entry) }()
	if m.IsConstructor() {
		t.beginConstruction(m.Class)
	}
	t.inherit(way)
	for i := range params {
		params[i].Term = term.At(t.entry.name, params[i].Term)
	}
	return params
}

// earlierState is what \old means in a two-state method: any state that came before. It is zero for any other.
func (t *translator) earlierState() (earlier label) {
	if isTwoState(t.root) {
		earlier = t.remember()
		t.inexact()
		t.havocEverything(t.root.NameSpan)
	}
	return earlier
}

// enterBooks gives the inputs their accounts, and lists what may be assumed of them.
func (t *translator) enterBooks(params []value) []rules.Formula {
	m := t.root
	input := func(v value, name string, keeps bool) objects.Input {
		if !keeps {
			v = t.pinned(v)
		}
		t.keys[v.Decl] = v.Decl
		return objects.Input{Object: t.object(v, name), Key: v.Decl}
	}
	var receiver *objects.Input
	if t.rootThis = t.this.Term; t.this.Term != nil {
		receiver = new(input(t.this, "this", true))
		if t.theory.TakesUnfinished(m) {
			reached := logic{t}.Variable("reached", term.True)
			t.constructing = []*objects.Unfinished{{Object: receiver.Object, Reached: reached}}
		}
	}
	var others []objects.Input
	for i, v := range params {
		if !v.Type.IsReference() {
			continue
		}
		if class := v.Type.Upper().Class; class != nil && !class.IsLibrary() {
			others = append(others, input(v, m.Params[i].Name, !t.info.Local(m.Params[i]).Assigned))
		}
		if !slices.ContainsFunc(t.owned, func(f *types.Field) bool { return t.theory.IsLent(f, m) }) {
			t.fact(t.unheld(v))
		}
	}
	t.libraryFacts(append([]value{t.this}, params...)...)
	return t.ledger.Enter(receiver, others)
}

func (t *translator) beginConstruction(class *types.Class) {
	t.this = value{term.Var(t.declare("this", class.This(), term.Local)), class.This()}
	t.rootThis = t.this.Term
	t.emit(&rules.Allocate{Variable: t.this.Term})
	if t.Concrete || class.IsFinal() {
		t.emit(t.initializeType(t.this.Term, class.Raw())...)
	}
	t.keepStaticType(t.this)
	t.construct(t.this, "this", false)
}

func (t *translator) enter(program *rules.Method, params []value) *activation {
	m := t.root
	t.checkClass(m)
	for _, axiom := range m.Class.Clauses("axiom") {
		t.noteAxiom(axiom)
		if axiom.Modifiers.Has("static") == (t.this.Term == nil) {
			t.promise([]rules.Formula{t.classClause(axiom, t.this, term.True)}, rules.Required)
		}
	}
	t.assumeFreeInvariants(m, existing(m, t.this), rules.Required)
	t.assumeSelected()
	t.promise(t.requiredInvariant(m, t.this), rules.Required)
	a := t.activate(m, t.this, params, t.rootEntry, nil, false)
	t.checkCoverage(a)
	t.assumePrecondition(a)
	t.assumeRequirements()
	t.measure = t.measureOf(a)
	t.checkInheritedMeasures(a)
	t.proveDependencies(a)
	t.ownFrames(a, program)
	t.ownExceptions(a)
	t.ownDefaults(a)
	return a
}

// existing is the receiver, unless the method is to construct it.
func existing(m *types.Method, receiver value) value {
	if m.IsConstructor() {
		return value{}
	}
	return receiver
}

// checkClass refuses what the class says that isn't modelled.
func (t *translator) checkClass(m *types.Method) {
	for _, c := range m.Class.Clauses(jml.Unmodelled) {
		restore := t.within(env{scope: c.Scope})
		t.leaveOutOfContract(ownPremise, c.Span, func() {
			t.unsupported(c.WordSpan, "the class's clause `%s`", c.Word)
		})
		restore()
	}
	for _, class := range m.Class.Ancestors()[1:] {
		for _, part := range class.Parts {
			if fault, isBroken := part.Decl.JavaError(); isBroken {
				t.unsupported(m.NameSpan, "the supertype %s, which has an error: %s", class.ShortName(), fault.Message)
			}
		}
	}
	t.checkOverride(m)
	if m.Inherits(types.HeapFree...) && (m.IsOverridable() || len(m.Overridden()) > 0) &&
		len(t.readsOf(index.Call{Method: m, Exact: true})) > 0 {
		t.annotation = true
		t.wrong(m.NameSpan, "`%s` is declared to read no field or array, but it does", m.Name)
	}
}

// assumePrecondition checks that each clause is well-defined given those before it, and assumes that some case applies.
func (t *translator) assumePrecondition(a *activation) {
	for _, c := range a.cases {
		before := term.True
		for _, f := range c.requires {
			for _, part := range f.Parts {
				switch {
				case !isCondition(part):
					t.fact(part.Term)
				case part.Site.Kind == rules.WellDefined:
					t.emit(&rules.Check{Site: part.Site, Goal: term.Implies(before, part.Term)})
				case len(a.cases) == 1:
					t.emit(&rules.Assume{Fact: part.Term, Ground: rules.Required, Span: part.Site.Span})
				default:
					before = term.And(before, part.Term)
				}
			}
		}
	}
	if t.nameCases(a); len(a.cases) > 1 {
		t.emit(&rules.Assume{Fact: a.precondition(), Ground: rules.Required})
	}
}

func (t *translator) ownFrames(a *activation, program *rules.Method) {
	if t.root.IsPure() && !t.root.IsPlain() {
		program.Frames = append(program.Frames, rules.Frame{Text: "pure"})
	}
	for _, c := range a.cases {
		for _, keyword := range []string{"assignable", "accessible"} {
			f, framed := t.caseFrame(a, c, keyword, term.True)
			if !framed || f.Everything != nil {
				continue
			}
			if f.Everything = term.Not(c.applies); keyword == "assignable" {
				program.Frames = append(program.Frames, f)
			} else if !t.root.Has("model") {
				t.readable = append(t.readable, readFrame{f, term.At(t.entry.name, t.Alloc)})
			}
		}
	}
}

// ownExceptions notes which implicit exceptions the contract names, and whether the method must terminate.
func (t *translator) ownExceptions(a *activation) {
	for _, c := range a.cases {
		t.after(a, c, func() {
			named := c.clauses("signals_only")
			if len(named) == 0 && (c.Behavior != "" || len(t.root.Throws) > 0) {
				named = slices.DeleteFunc(c.clauses("signals"), func(s *ast.Clause) bool { return len(s.Exprs) > 0 && s.Exprs[0].Name == "false" })
			}
			for _, clause := range named {
				for _, written := range clause.Types {
					t.named = append(t.named, namedException{t.typeOf(written), c.applies})
				}
			}
			t.state = t.entry
			for _, clause := range c.clauses("diverges") {
				if mustEnd := term.And(c.applies, term.Not(t.formula(rules.Assertion, clause.Exprs[0], term.True).Claim())); !mustEnd.IsFalse() {
					t.mustEnd = term.Or(mustEnd, cmp.Or(t.mustEnd, term.False))
				}
			}
		})
	}
}

func (t *translator) leave(a *activation, program *rules.Method) {
	m := t.root
	var result value
	if of := t.modelled(m.ResultType(), m.NameSpan); of.Kind != types.Void {
		d := t.declare(`\result`, of, term.Local)
		if t.mode == Unbounded {
			d.Range = term.Range{}
		}
		result = value{term.Var(d), of}
		program.Result = result.Term
		if m.ResultIsNonNull() && !m.IsPlain() {
			site := rules.Site{Kind: rules.Postcondition, Span: m.NameSpan, Text: `\result != null`, Note: "a result is non-null unless the method is `nullable`"}
			program.Returns = append(program.Returns, rules.Formula{Parts: []rules.Part{{Site: site, Term: notNull(result.Term)}}})
			program.Returns = append(program.Returns, t.resultElements(result)...)
		}
	}
	unfinished := t.constructing
	switch {
	case m.IsConstructor():
		program.Returns = append(program.Returns, t.nonNullFields(m.Class, t.this.Term))
		t.constructing = nil
	case m.Kind == ast.Initializer && m.IsStatic():
		program.Returns = append(program.Returns, t.nonNullFields(m.Class, nil))
	}
	posts := t.postconditions(a, result)
	var kept, nonNull []rules.Formula
	t.leaveOut(ownClaim, m.NameSpan, func() { kept, nonNull = t.keptRepresentations(a), t.nonNullRepresentations() })
	owed := func(returns bool, receiver value) []rules.Formula {
		accounts := t.gathered(func() []rules.Formula { return t.ledger.Exit(returns) })
		if returns || !m.IsConstructor() && m.Kind != ast.Initializer {
			accounts = append(accounts, t.ensuredInvariant(m, t.this)...)
		}
		return slices.Concat(accounts, t.history(m, receiver.Term), t.heirsConstraints())
	}
	program.Returns = slices.Concat(program.Returns, owed(true, t.this), posts, kept, nonNull)
	program.Thrown = term.Var(t.declare(`\exception`, t.program.Lang("Object"), term.Local))
	if !canThrow(program.Body) {
		t.exceptionalClausesAreWellFormed(a, program.Thrown)
	} else {
		t.constructing = unfinished
		thrown := value{program.Thrown, t.program.Lang("Throwable")}
		program.Throws = slices.Concat(t.exceptionalPostconditions(a, thrown), owed(false, existing(m, t.this)), kept)
	}
	var texts []string
	for _, f := range posts {
		texts = append(texts, f.Text)
	}
	if program.Post = "(" + strings.Join(texts, ")\n∧ (") + ")"; len(texts) < 2 {
		program.Post = append(texts, "true")[0]
	}
}

func (t *translator) exceptionalClausesAreWellFormed(a *activation, thrown *term.Term) {
	if slices.ContainsFunc(a.cases, func(c *specCase) bool { return len(c.clauses("signals")) > 0 }) {
		t.exceptionalPostconditions(a, value{thrown, t.program.Lang("Throwable")})
	}
}

func canThrow(body rules.Statement) (throws bool) {
	rules.Inspect(body, func(s rules.Statement) {
		if j, isJump := s.(*rules.Jump); isJump && j.Kind == rules.Throw {
			throws = true
		}
	})
	return throws
}
