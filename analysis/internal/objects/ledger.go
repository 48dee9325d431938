package objects

import (
	"slices"
	"strings"

	"loopscope/analysis/internal/index"
	"loopscope/analysis/internal/types"
	"loopscope/rules"
	"loopscope/rules/term"
)

// Logic is how a Ledger speaks of the state at the place that is being translated.
type Logic interface {
	// Holds is a subject's clauses for an object, which is of its class or null; nil for a static subject.
	// It is seen as an instance of a class, which gives the model fields their representations.
	Holds(s Subject, object *term.Term, as *types.Class, keep func(types.ClassClause) bool) []rules.Formula
	// Narrowed is the object if it is of a class, and otherwise null.
	Narrowed(object Object, to *types.Class) *term.Term
	// NotNull says that a reference is not null.
	NotNull(object *term.Term) *term.Term
	// Read is an object's field; a static one, if the object is nil.
	Read(object *term.Term, f *types.Field) *term.Term
	// Variable is a hidden variable with a first value. Now reads one in the state that is spoken of.
	Variable(name string, first *term.Term) *term.Term
	Now(variable *term.Term) *term.Term
	Set(variable, value *term.Term)
	// AnyObject is an instance of a class of which nothing else is known, or null while that is not yet created.
	AnyObject(class *types.Class) *term.Term
	// Suppose states that clauses hold on a condition.
	Suppose(when *term.Term, clauses []rules.Formula)
	// Claim says that all of some clauses hold.
	Claim(clauses []rules.Formula) *term.Term
	// Earlier lets body speak of a remembered state.
	Earlier(state string, body func())
	Caveat(texts ...string)
}

// Object is a reference, with its static type and its name in messages.
type Object struct {
	*term.Term
	Type *types.Type
	Name string
}

// account is one subject of one object that the method may open. An object with no open account is valid (rule 2).
type account struct {
	Subject
	object  Object     // without a term for a static subject
	open    *term.Term // a variable
	reached *term.Term // a variable, for an object under construction: others may refer to it
	every   bool       // it stands for all instances, and its object is any one of them
	done    bool       // its construction is over
	lent    bool       // the caller answers for it
	opened  bool       // the code so far may have opened it
}

// Ledger keeps the accounts of one method.
type Ledger struct {
	*Theory
	logic    Logic
	root     *types.Method
	accounts []*account
	byKey    map[any][]*account // those of a variable that keeps its value, or of a subject as a whole
	loops    []*Loop
	// Late lists the subjects as a whole that were first opened inside a loop, after statements which took them
	// to be closed. The method must be translated again, with these declared at its entry.
	Late []Subject
}

// NewLedger has no accounts but those of the subjects that an earlier translation found late.
func (t *Theory) NewLedger(logic Logic, root *types.Method, late []Subject) *Ledger {
	l := &Ledger{Theory: t, logic: logic, root: root, byKey: map[any][]*account{}}
	for _, s := range late {
		l.whole(s)
	}
	return l
}

// Size grows with each account.
func (l *Ledger) Size() int { return len(l.accounts) }

func (l *Ledger) newAccount(s Subject, object Object) *account {
	a := &account{Subject: s, object: object, open: l.logic.Variable("open", term.False)}
	l.accounts = append(l.accounts, a)
	return a
}

// whole is the account of a static subject, or of all instances of another.
func (l *Ledger) whole(s Subject) *account {
	if l.byKey[s] == nil {
		a := l.newAccount(s, Object{Type: s.Class.This()})
		if a.every = !s.Static; a.every {
			a.object.Term, a.object.Name = l.logic.AnyObject(s.Class), "any "+s.Class.ShortName()
		}
		if l.byKey[s] = []*account{a}; len(l.loops) > 0 {
			l.Late = append(l.Late, s)
		}
	}
	return l.byKey[s][0]
}

// Sight gives an object its accounts. Key names the variable that holds it from now on, or is nil.
// Fixed says that its term has the same value all through the method.
func (l *Ledger) Sight(key any, object Object, fixed bool) {
	l.sight(key, object, fixed, l.AtStake(object.Type))
}

// Sees reports whether a variable's object has accounts.
func (l *Ledger) Sees(key any) bool { return l.byKey[key] != nil }

func (l *Ledger) sight(key any, object Object, fixed bool, subjects []Subject) (accounts []*account) {
	if known, seen := l.byKey[key]; seen || len(subjects) == 0 {
		return known
	}
	if !fixed {
		held := l.logic.Variable(object.Name, term.Null)
		l.logic.Set(held, object.Term)
		object.Term = held
	}
	for _, s := range subjects {
		accounts = append(accounts, l.newAccount(s, object))
		if len(l.loops) > 0 { // the last iteration's object was owed at its end
			l.logic.Set(accounts[len(accounts)-1].open, term.False)
		}
	}
	if key != nil {
		l.byKey[key] = accounts
	}
	return accounts
}

// objectOf is an account's object in the state that is spoken of.
func (l *Ledger) objectOf(a *account) Object {
	object := a.object
	if object.Term != nil {
		object.Term = l.logic.Now(object.Term)
	}
	return object
}

// holds is a subject's clauses for an object of any type, and the condition on which they apply to it.
func (l *Ledger) holds(s Subject, object Object, keep func(types.ClassClause) bool) (*term.Term, []rules.Formula) {
	if s.Static {
		return term.True, l.logic.Holds(s, nil, s.Class, keep)
	}
	instance := l.logic.Narrowed(object, s.Class)
	as := object.Type.Upper().Class
	if as == nil || !as.Inherits(s.Class) {
		as = s.Class
	}
	return l.logic.NotNull(instance), l.logic.Holds(s, instance, as, keep)
}

// isOpen is the condition on which a subject may not hold of an object.
func (l *Ledger) isOpen(s Subject, object *term.Term) *term.Term {
	open := term.False
	for _, a := range l.accounts {
		switch {
		case a.Subject != s:
		case a.Static || a.every:
			open = term.Or(open, l.logic.Now(a.open))
		default:
			open = term.Or(open, term.And(l.logic.Now(a.open), term.Eq(l.objectOf(a).Term, object)))
		}
	}
	return open
}

// meet assumes a subject of an object that is not open (rule 2).
func (l *Ledger) meet(s Subject, object Object) {
	if !l.Relies(l.root, s) {
		return
	}
	l.logic.Caveat(l.SubjectCaveats(s)...)
	applies, clauses := l.holds(s, object, l.granted(l.root, s))
	l.logic.Suppose(term.And(applies, term.Not(l.isOpen(s, object.Term))), clauses)
}

func (l *Ledger) granted(m *types.Method, s Subject) func(types.ClassClause) bool {
	if !slices.Contains(l.Footprint(s).Methods, m) {
		return nil
	}
	return func(c types.ClassClause) bool { return l.Grants(m, s, c) }
}

// Meet assumes the invariants that an object has by its type.
func (l *Ledger) Meet(object Object) {
	for _, s := range Declared(object.Type) {
		l.meet(s, object)
	}
}

// Reading assumes the invariants that speak of a field, where it is read.
func (l *Ledger) Reading(object Object, f *types.Field) {
	for _, s := range l.speakingOf(object, f) {
		l.meet(s, object)
	}
}

func (l *Ledger) speakingOf(object Object, f *types.Field) []Subject {
	if f.IsStatic() {
		return Of(f.Class, true)
	}
	return slices.DeleteFunc(Declared(object.Type), func(s Subject) bool {
		return !f.Modifiers.Has("model") && !slices.Contains(l.Footprint(s).Own, f)
	})
}

// Entering keeps an object in sight from which code takes the way to what an invariant reads in other objects.
func (l *Ledger) Entering(key any, object Object, f *types.Field) {
	leadsOn := func(s Subject) bool {
		return slices.ContainsFunc(l.Footprint(s).Through, func(p Path) bool { return p.Root == f })
	}
	if f.IsStatic() {
		for _, s := range l.Readers(f) {
			if leadsOn(s) {
				l.whole(s)
			}
		}
	} else if subjects := l.AtStake(object.Type); slices.ContainsFunc(subjects, func(s Subject) bool {
		return leadsOn(s) && !hasAccount(l.byKey[key], s)
	}) {
		l.sight(nil, object, false, subjects)
	}
}

// open makes the method owe an account on a condition (rule 3).
func (l *Ledger) open(a *account, when *term.Term) {
	if when.IsFalse() {
		return
	}
	l.meet(a.Subject, l.objectOf(a))
	l.logic.Set(a.open, term.Or(a.open, when))
	a.opened = true
	for _, loop := range l.loops {
		add(&loop.opened, a)
	}
}

// Writing opens all whose invariants may read a location, before it is written. The object has no term if it is
// not known which one is written; and none is needed for a static field or an array's elements.
func (l *Ledger) Writing(key any, object Object, at index.Location) {
	if f := at.Field; f != nil && f.IsStatic() {
		for _, s := range l.Readers(f) {
			l.open(l.whole(s), term.True)
		}
	} else if f != nil {
		l.writingField(key, object, f)
	}
	for _, a := range l.accounts {
		if l.Footprint(a.Subject).Reaches(at) {
			l.open(a, term.True)
		}
	}
}

func (l *Ledger) writingField(key any, object Object, f *types.Field) {
	reads := func(s Subject) bool { return !s.Static && l.Footprint(s).readsOwn(s, f) }
	accounts := l.accounts
	if object.Term != nil {
		subjects := slices.DeleteFunc(l.AtStake(object.Type), func(s Subject) bool { return !reads(s) })
		accounts = l.byKey[key]
		if slices.ContainsFunc(subjects, func(s Subject) bool { return !hasAccount(accounts, s) }) {
			accounts = l.sight(nil, object, false, subjects)
		}
	}
	for _, a := range accounts {
		if reads(a.Subject) {
			l.open(a, term.True)
		}
	}
}

func hasAccount(accounts []*account, s Subject) bool {
	return slices.ContainsFunc(accounts, func(a *account) bool { return a.Subject == s })
}

// mayBeOpen reports whether an account needs a proof here. In a loop, a later statement may have opened it.
func (l *Ledger) mayBeOpen(a *account) bool {
	return a.opened || len(l.loops) > 0 && l.Summary(l.root).Writes
}

// MayOwe reports whether any account needs a proof here.
func (l *Ledger) MayOwe() bool { return slices.ContainsFunc(l.accounts, l.mayBeOpen) }

// due is an account's clauses, and the condition on which they are owed: that it is open, and another.
func (l *Ledger) due(a *account, when *term.Term, keep func(types.ClassClause) bool) (*term.Term, []rules.Formula) {
	if a.isInferred() && !l.OnTrial {
		return term.False, nil
	}
	applies, clauses := l.holds(a.Subject, l.objectOf(a), keep)
	when = term.And(l.logic.Now(a.open), when, applies)
	for _, other := range l.accounts {
		if a.every && !other.every && other.Subject == a.Subject { // that one answers for its object
			when = term.And(when, term.Not(term.And(l.logic.Now(other.open),
				term.Eq(l.objectOf(other).Term, l.objectOf(a).Term))))
		}
	}
	return when, clauses
}

// isPaid says in one formula what owed does clause by clause.
func (l *Ledger) isPaid(a *account, when *term.Term, keep func(types.ClassClause) bool) *term.Term {
	when, clauses := l.due(a, when, keep)
	l.logic.Suppose(term.False, clauses)
	return term.Implies(when, l.logic.Claim(clauses))
}

// owed is an account's clauses, each on the condition that it is due.
func (l *Ledger) owed(a *account, when *term.Term, keep func(types.ClassClause) bool) (formulas []rules.Formula) {
	when, clauses := l.due(a, when, keep)
	for _, clause := range clauses {
		f := rules.Formula{Text: clause.Text, Parts: make([]rules.Part, 0, len(clause.Parts))}
		for _, part := range clause.Parts {
			if part.Site.Kind != "" {
				part.Term = term.Implies(when, part.Term)
			}
			if part.Site.Kind == rules.ClassInvariant {
				part.Site.Note = l.whose(a)
			}
			f.Parts = append(f.Parts, part)
		}
		formulas = append(formulas, f)
	}
	return formulas
}

// whose says in a message which object's invariant it is, unless that is plain.
func (l *Ledger) whose(a *account) string {
	var parts []string
	if !a.Static && a.object.Name != "this" {
		parts = append(parts, "of "+a.object.Name)
	}
	if !a.Static && !types.IsSubtype(a.object.Type, a.Class.Raw()) {
		parts = append(parts, "if it is a "+a.Class.ShortName())
	}
	return strings.Join(parts, ", ")
}

// AreValid says that the open objects have the subjects that a method relies on, as far as it is granted them.
// A helper needs none of its receiver and its arguments.
func (l *Ledger) AreValid(c Call) (formulas []rules.Formula) {
	for _, a := range l.relied(c) {
		formulas = append(formulas, l.owed(a, l.needs(c, a), l.granted(c.Method, a.Subject))...)
	}
	return formulas
}

// Validity is AreValid as one formula, for a call in an annotation.
func (l *Ledger) Validity(c Call) *term.Term {
	all := term.True
	for _, a := range l.relied(c) {
		all = term.And(all, l.isPaid(a, l.needs(c, a), l.granted(c.Method, a.Subject)))
	}
	return all
}

// Invariant is \invariant_for: an object's invariants by its dynamic type (rule 1).
func (l *Ledger) Invariant(object Object) *term.Term {
	all := term.True
	for _, s := range append(Declared(object.Type), l.Hidden(object.Type)...) {
		applies, clauses := l.holds(s, object, nil)
		l.logic.Suppose(term.False, clauses)
		for _, clause := range clauses {
			all = term.And(all, term.Implies(applies, clause.Claim()))
		}
	}
	if class := object.Type.Upper().Class; class == nil || !class.IsLibrary() {
		return all
	}
	for _, a := range l.accounts { // it may be of any class, and is valid unless it is open
		if !a.Static && l.mayBeOpen(a) && types.MayBeSame(object.Type, a.object.Type) {
			all = term.And(all, l.isPaid(a, term.Eq(l.objectOf(a).Term, object.Term), nil))
		}
	}
	return all
}

// MeetWholly assumes an object's invariants by its dynamic type.
func (l *Ledger) MeetWholly(object Object) {
	for _, s := range append(Declared(object.Type), l.Hidden(object.Type)...) {
		l.meet(s, object)
	}
}

// AllValid says that the open objects have their invariants all the same.
func (l *Ledger) AllValid() (formulas []rules.Formula) {
	for _, a := range l.accounts {
		if l.mayBeOpen(a) {
			formulas = append(formulas, l.owed(a, term.True, nil)...)
		}
	}
	return formulas
}

// OpenAll opens all that is in sight, before code of which nothing is known.
func (l *Ledger) OpenAll() {
	for _, a := range l.accounts {
		l.open(a, term.True)
	}
}
