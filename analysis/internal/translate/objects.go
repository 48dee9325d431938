package translate

import (
	"slices"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/objects"
	"loopscope/analysis/internal/types"
	"loopscope/rules"
	"loopscope/rules/term"
)

// The theory of objects decides what is assumed and owed. This file gives its ledger the terms to say it in.

// books is the root's accounts with the objects that it meets.
type books struct {
	theory       *objects.Theory
	ledger       *objects.Ledger
	late         map[*types.Method][]objects.Subject
	hidden       []rules.Statement         // give the ledger's variables their first values
	keys         map[*term.Decl]*term.Decl // for a variable that keeps its value, the one that it copies, or itself
	clauses      map[clausesKey]rules.Formula
	subjects     map[clausesKey][]rules.Formula
	supposed     map[supposition][]*term.Term
	claims       map[supposition]*term.Term
	readings     map[reading]rules.Formula
	constructing []*objects.Unfinished
	owned        []*types.Field // the unshared fields through which the root's invariants read
}

type clausesKey struct {
	subject            objects.Subject
	as                 *types.Class
	object             term.Key
	state              string
	accounts, building int
	shallow            bool
	clause             *ast.Clause // nil for all that are chosen
	chosen             string
	// A clause that is granted to a method in the invariant may lead back to that, so its context matters too.
	granted reading
}

func (t *translator) openBooks() {
	t.keys, t.clauses, t.constructing = map[*term.Decl]*term.Decl{}, map[clausesKey]rules.Formula{}, nil
	t.readings, t.claims = map[reading]rules.Formula{}, map[supposition]*term.Term{}
	t.subjects, t.supposed = map[clausesKey][]rules.Formula{}, map[supposition][]*term.Term{}
	t.ledger = t.theory.NewLedger(logic{t}, t.root, t.late[t.root])
	t.owned = t.theory.Owned(t.root)
}

// closeBooks reports whether the translation stands, or must be made again with what it has found.
func (t *translator) closeBooks() bool {
	t.late[t.root] = append(t.late[t.root], t.ledger.Late...)
	return len(t.ledger.Late) == 0
}

// keyOf names the variable that holds a value for good, or is nil.
func (t *translator) keyOf(v *term.Term) any {
	if v.Op == term.OpVar && t.keys[v.Decl] != nil {
		return t.keys[v.Decl]
	}
	return nil
}

// copied notes that a variable keeps the value of another.
func (t *translator) copied(variable, from *term.Term) {
	if from.Op == term.OpVar && t.keys[from.Decl] != nil {
		t.keys[variable.Decl] = t.keys[from.Decl]
	}
}

// keep brings the object of a variable that keeps its value into sight.
func (t *translator) keep(variable value, from *term.Term) {
	if class := variable.Type.Upper().Class; class == nil || class.IsLibrary() || t.spec != nil {
		return
	}
	if t.copied(variable.Term, from); !t.ledger.Sees(t.keyOf(variable.Term)) {
		t.keys[variable.Decl] = variable.Decl
	}
	t.ledger.Sight(t.keys[variable.Decl], t.object(variable, variable.Decl.Display), false)
}

func (t *translator) object(v value, name string) objects.Object {
	return objects.Object{Term: v.Term, Type: v.Type, Name: name}
}

// ownerOf is the object that has a place's field.
func (t *translator) ownerOf(p place) objects.Object {
	switch {
	case p.field.IsStatic():
		return objects.Object{Type: p.object.Type}
	case p.expr != nil && p.expr.X != nil:
		return t.object(p.object, t.text(p.expr.X.Span))
	}
	return t.object(p.object, "this")
}

// meet assumes what the invariants say of a field that is read.
func (t *translator) meet(p place) {
	owner := t.ownerOf(p)
	if t.invariant || p.field.Class.IsLibrary() || owner.Term != nil && t.ranging.occursIn(owner.Term) {
		return
	}
	if t.spec == nil {
		t.ledger.Entering(t.keyOf(p.object.Term), owner, p.field)
	}
	if !t.Concrete || t.spec == nil && !t.isInput(p.object.Term) {
		t.whereExists(owner.Term, func() { t.ledger.Reading(owner, p.field) })
	}
}

func (t *translator) isInput(v *term.Term) bool {
	return slices.ContainsFunc(t.result.Inputs, func(input Variable) bool {
		return t.keyOf(v) != nil && t.keyOf(v) == t.keyOf(input.Term)
	})
}

// whereExists limits what body assumes to an object of the state that is spoken of, as code can meet no other.
func (t *translator) whereExists(object *term.Term, body func()) {
	defer t.scoped()()
	if t.spec != nil && object != nil && (!t.isThis(object) || t.state.name != "") {
		t.premise = t.exists(object)
	}
	body()
}

// gathered is the formulas that the ledger gives, after the facts that it states on the way.
func (t *translator) gathered(formulas func() []rules.Formula) []rules.Formula {
	var found []rules.Formula
	facts := t.specify(func() { found = formulas() })
	if len(facts) == 0 {
		return found
	}
	return append([]rules.Formula{{Parts: facts}}, found...)
}

// logic is the translator as the ledger sees it.
type logic struct{ *translator }

func (t logic) Holds(
	s objects.Subject, object *term.Term, as *types.Class, keep func(types.ClassClause) bool,
) []rules.Formula {
	key := clausesKey{
		subject: s, as: as, object: orNull(object).Key(), state: t.state.name, accounts: t.ledger.Size(),
		building: len(t.constructing), shallow: !t.spelledOut,
	}
	if keep != nil {
		key.granted = reading{depth: 1 + t.depth, calls: t.expanding.length, inInvariant: t.invariant}
	}
	isKept := keep == nil || t.unfolding == nil // a definition must learn of each use in it
	clauses := t.theory.ClausesOf(s)
	if keep != nil {
		clauses, key.chosen = chosen(clauses, keep)
	}
	if formulas, known := t.subjects[key]; known && isKept {
		return formulas
	}
	defer t.scoped()()
	t.site = nil
	formulas := make([]rules.Formula, len(clauses))
	for i, c := range clauses {
		own := key
		own.clause, own.chosen = c.Clause, ""
		f, known := t.clauses[own]
		if !known || !isKept {
			f = t.classClause(c, value{object, as.This()}, term.True)
			if t.checkFootprint(s, orNull(object), f); isKept {
				t.clauses[own] = f
			}
		}
		formulas[i] = f
	}
	if t.meter.Spend(len(formulas)); isKept {
		t.subjects[key] = formulas
	}
	return formulas
}

// chosen lists the clauses that keep accepts, with a text that tells this choice from others.
func chosen(all []types.ClassClause, keep func(types.ClassClause) bool) (kept []types.ClassClause, choice string) {
	marks := make([]byte, len(all))
	kept = make([]types.ClassClause, 0, len(all))
	for i, c := range all {
		if keep(c) {
			kept, marks[i] = append(kept, c), 1
		}
	}
	return kept, string(marks)
}

// checkFootprint refuses a clause that reads what the theory has not seen it read: no write there would be owed.
func (t *translator) checkFootprint(s objects.Subject, object *term.Term, clause rules.Formula) {
	var isUnseen func(*term.Term) bool
	isUnseen = func(part *term.Term) bool {
		if part.Op == term.OpApply || term.Same(part, object) { // a function is handed all that it might read
			return false
		}
		if part.Op != term.OpVar || !part.Decl.OnHeap() || part.Decl.Final {
			return part.HasVariables() && slices.ContainsFunc(part.Args, isUnseen)
		}
		at, isReal := t.locationOf(part)
		return isReal && !t.theory.Footprint(s).Reads(at)
	}
	if t.state.name == "" && isUnseen(clause.Claim()) {
		t.unsupported(t.root.NameSpan, "the invariant `%s`, since what it reads cannot be worked out", clause.Text)
	}
}

func (t logic) Narrowed(object objects.Object, to *types.Class) *term.Term {
	if types.IsSubtype(object.Type, to.Raw()) {
		return object.Term
	}
	return term.Ite(t.instanceOf(value{object.Term, object.Type}, to.Raw(), t.root.NameSpan), object.Term, term.Null)
}

func (t logic) NotNull(object *term.Term) *term.Term {
	if receiver := t.rootThis; receiver != nil && term.Same(object, receiver) {
		return term.True
	}
	return notNull(object)
}

func (t logic) Read(object *term.Term, f *types.Field) *term.Term {
	return t.read(t.Field(f), orNull(object))
}

func (t logic) Variable(name string, first *term.Term) *term.Term {
	variable := term.Var(&term.Decl{ID: t.unique("account"), Display: name, Sort: first.Sort, Role: term.Temporary})
	t.hidden = append(t.hidden, &rules.Assign{Variable: variable, Value: first})
	return variable
}

func (t logic) Now(variable *term.Term) *term.Term { return term.At(t.state.name, variable) }

func (t logic) Set(variable, to *term.Term) {
	if !term.Same(variable, to) {
		t.emit(&rules.Note{Variable: variable, Value: to})
	}
}

func (t logic) AnyObject(class *types.Class) *term.Term {
	if t.Concrete {
		if t.rootThis != nil && t.root.Class.Inherits(class) {
			return t.rootThis
		}
		return term.Null
	}
	some := term.Symbol(&term.Decl{ID: t.unique("any"), Display: "any " + class.ShortName(), Sort: term.Null.Sort})
	exists := term.And(term.Lt(zero, some), term.Lt(some, t.Alloc))
	if m := t.root; m.Kind == ast.Initializer && m.IsStatic() && !m.Class.IsInterface() && class.Inherits(m.Class) {
		exists = term.And(exists, term.Le(t.Variable("began", t.Alloc), some)) // no instance is older than its class
	}
	return term.Ite(exists, some, term.Null)
}

// supposition is some clauses, as they were once translated, on a condition.
type supposition struct {
	first *rules.Formula
	count int
	when  term.Key
}

func (t logic) Suppose(when *term.Term, clauses []rules.Formula) {
	if len(clauses) == 0 {
		return
	}
	if when = term.And(when, orTrue(t.premise)); t.spec == nil {
		t.supposeInCode(when, clauses)
		return
	}
	key := supposition{&clauses[0], len(clauses), when.Key()}
	facts, known := t.supposed[key]
	if !known {
		facts = bundled(statedBy(when, clauses))
		t.supposed[key] = facts
	}
	for _, fact := range facts {
		t.fact(fact)
	}
}

func (t logic) Claim(clauses []rules.Formula) *term.Term {
	if len(clauses) == 0 {
		return term.True
	}
	key := supposition{first: &clauses[0], count: len(clauses)}
	if t.claims[key] == nil {
		t.claims[key] = term.True
		for _, clause := range clauses {
			t.claims[key] = term.And(t.claims[key], clause.Claim())
		}
	}
	return t.claims[key]
}

// statedBy lists the distinct facts of some clauses, and their claims on a condition.
func statedBy(when *term.Term, clauses []rules.Formula) (facts []*term.Term) {
	seen := map[term.Key]bool{term.True.Key(): true}
	add := func(fact *term.Term) {
		if !seen[fact.Key()] {
			seen[fact.Key()], facts = true, append(facts, fact)
		}
	}
	for _, clause := range clauses {
		for _, part := range clause.Parts {
			if !isCondition(part) {
				add(part.Term)
			}
		}
		add(term.Implies(when, clause.Claim()))
	}
	return facts
}

func (t logic) supposeInCode(when *term.Term, clauses []rules.Formula) {
	for _, clause := range clauses {
		t.facts(clause.Parts)
		if holds := term.Implies(when, clause.Claim()); t.Concrete && !holds.IsTrue() {
			t.emit(&rules.Assume{Fact: holds, Ground: rules.Required}) // no real run meets a broken object
		} else {
			t.fact(holds)
		}
	}
}

func (t logic) Earlier(state string, body func()) {
	defer t.scoped()()
	t.state = label{name: state}
	body()
}

func (t logic) Caveat(texts ...string) {
	for _, text := range texts {
		t.caveat(text)
	}
}

// invariantHolds is \invariant_for. Inside an invariant it asks nothing more, since every object answers for itself;
// but where an annotation asks for the whole, that part holds only if no open object is broken.
func (t *translator) invariantHolds(v value) *term.Term {
	if t.isKeY() {
		t.libraryFacts(v)
		return t.writtenInvariant(v)
	}
	if t.invariant && !t.spelledOut {
		return term.True
	}
	defer t.scoped()()
	if t.invariant {
		t.spelledOut, t.again = false, true
		held := term.Apply(&term.Decl{ID: "invariant", Display: `\invariant_for`}, t.current(t.Version()), v.Term)
		t.fact(term.Implies(t.conjunction(t.ledger.AllValid()), held))
		return held
	}
	if !t.ranging.occursIn(v.Term) {
		t.whereExists(v.Term, func() { t.ledger.MeetWholly(t.object(v, "")) })
	}
	t.spelledOut = true
	t.libraryFacts(v)
	return t.ledger.Invariant(t.object(v, ""))
}

var (
	holderDecl = &term.Decl{ID: "holder", Display: "holder", Sort: term.Null.Sort}
	slotDecl   = &term.Decl{ID: "held in", Display: "heldIn", Sort: term.Null.Sort}
)

// heldBy says that an unshared field's object is in no other place.
func (t *translator) heldBy(owner *term.Term, f *types.Field, v value) *term.Term {
	i := slices.Index(t.owned, f)
	switch {
	case i >= 0:
		slot := term.Eq(term.Apply(slotDecl, v.Term), term.Number(int64(i+1)))
		return term.Implies(notNull(v.Term), term.And(slot, term.Eq(term.Apply(holderDecl, v.Term), orNull(owner))))
	case f.Class.IsLibrary() || f.IsSpecOnly():
		return term.True
	}
	return t.unheld(v)
}

// unheld says that a value from anywhere else is no unshared field's object.
func (t *translator) unheld(v value) *term.Term {
	if !v.Type.IsReference() ||
		!slices.ContainsFunc(t.owned, func(f *types.Field) bool { return types.MayBeSame(f.Type(), v.Type) }) {
		return term.True
	}
	return term.Eq(term.Apply(slotDecl, v.Term), zero)
}

// madeFor says what all the objects that a field is ever given have in common.
func (t *translator) madeFor(f *types.Field, v value) *term.Term {
	if v.Type.Upper().Kind != types.Array && !t.TestsTypes() {
		return term.True
	}
	made, holds := t.theory.MadeFor(f), term.True
	if made.Length != nil {
		holds = term.Eq(t.lengthOf(v.Term), term.Big(made.Length))
	}
	if made.Class != nil && t.TestsTypes() {
		for _, entry := range t.Typing(made.Class) {
			holds = term.And(holds, term.Eq(term.Select(entry.Variable, v.Term), entry.Value))
		}
	}
	return term.Implies(notNull(v.Term), holds)
}
