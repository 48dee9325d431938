package objects

import (
	"slices"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/types"
	"loopscope/rules"
	"loopscope/rules/term"
)

// Input is the receiver or a parameter of the method, with the key of its variable.
type Input struct {
	Object
	Key any
}

// Enter gives the inputs their accounts, and lists what the method's callers have proved of them and of its class.
func (l *Ledger) Enter(receiver *Input, params []Input) (required []rules.Formula) {
	m, inputs := l.root, params
	if receiver != nil {
		inputs = append([]Input{*receiver}, params...)
	}
	for _, input := range inputs {
		subjects := l.AtStake(input.Type)
		if !IsHelper(m) && m.IsPure() && len(l.Uses(m).Writes) == 0 {
			subjects = Declared(input.Type)
		}
		for _, a := range l.sight(input.Key, input.Object, true, subjects) {
			isReceiver := receiver != nil && input.Key == receiver.Key
			a.lent = IsHelper(m) || isReceiver && !l.Answers(m, a.Subject)
			required = append(required, l.enter(a, IsHelper(m))...)
		}
	}
	for _, s := range Of(m.Class, true) {
		a, isOwn := l.whole(s), s.Class == m.Class
		a.lent = IsHelper(m)
		required = append(required, l.enter(a, IsHelper(m) || isOwn && m.Kind == ast.Initializer)...)
	}
	return required
}

func (l *Ledger) enter(a *account, open bool) (required []rules.Formula) {
	if open {
		l.logic.Set(a.open, term.True)
		a.opened = true
		return nil
	}
	if !l.Relies(l.root, a.Subject) {
		return nil
	}
	l.logic.Caveat(l.SubjectCaveats(a.Subject)...)
	applies, clauses := l.holds(a.Subject, a.object, l.granted(l.root, a.Subject))
	for _, clause := range clauses {
		f := rules.Formula{Text: clause.Text, Parts: slices.Clone(clause.Parts)}
		for i, part := range f.Parts {
			if part.Site.Kind != "" {
				f.Parts[i].Term = term.Implies(applies, part.Term)
			}
		}
		required = append(required, f)
	}
	return required
}

// Unfinished is an object under construction. It is open, and owed only once others may refer to it (rule 4).
type Unfinished struct {
	Object
	Reached  *term.Term // a variable
	IsOut    bool       // the code so far may have let it out
	accounts []*account
}

// Construct opens a new object. Unless its class is exactly its type, a subclass's constructor has yet to run too.
func (l *Ledger) Construct(input Input, exact bool) *Unfinished {
	subjects := Declared(input.Type)
	if !exact {
		subjects = append(subjects, l.Hidden(input.Type)...)
	}
	u := &Unfinished{Object: input.Object, Reached: l.logic.Variable("reached", term.False)}
	l.logic.Set(u.Reached, term.False)
	for _, loop := range l.loops {
		loop.made = append(loop.made, u)
	}
	u.accounts = l.sight(input.Key, input.Object, !exact, subjects)
	for _, a := range u.accounts {
		l.logic.Set(a.open, term.True)
		a.reached, a.opened = u.Reached, true
		a.lent = !exact && (IsHelper(l.root) || !types.IsSubtype(input.Type, a.Class.Raw()))
	}
	return u
}

// Reach notes that, on a condition, others may from now on refer to an unfinished object.
func (l *Ledger) Reach(u *Unfinished, when *term.Term) {
	l.logic.Set(u.Reached, term.Or(u.Reached, when))
	u.IsOut = true
	for _, loop := range l.loops {
		if !slices.Contains(loop.made, u) {
			add(&loop.reached, u)
		}
	}
}

// Finish ends an object's construction. It stays open until it is next shown to be valid.
func (l *Ledger) Finish(u *Unfinished) {
	l.logic.Set(u.Reached, term.True)
	for _, a := range u.accounts {
		a.done = true
	}
}

// Established assumes what a constructor that this(…) or super(…) has run by its contract has established.
func (l *Ledger) Established(u Object, constructor *types.Method) {
	for _, s := range Of(constructor.Class, false) {
		if !IsHelper(constructor) {
			l.logic.Suppose(term.True, l.logic.Holds(s, u.Term, constructor.Class, nil))
		}
	}
}

// Exit lists what the method owes when it ends (rule 3). A constructor that throws leaves its object to no one,
// unless it has let it out; and a class whose initialiser throws can never be used.
func (l *Ledger) Exit(returns bool) (formulas []rules.Formula) {
	for _, a := range l.accounts {
		isAbandoned := !returns && a.Static && a.Class == l.root.Class && l.root.Kind == ast.Initializer
		if !a.opened || isAbandoned || a.lent && (returns || a.reached == nil) {
			continue
		}
		when := term.Not(l.isAmong(a, slices.DeleteFunc(slices.Clone(l.accounts), func(other *account) bool {
			return !other.lent || other == a
		})))
		if a.reached != nil && (!returns || a.done) {
			when = term.And(when, a.reached)
		}
		formulas = append(formulas, l.owed(a, when, nil)...)
	}
	return formulas
}

// isAmong says that another account for the same subject and object is open.
func (l *Ledger) isAmong(a *account, others []*account) *term.Term {
	among := term.False
	for _, other := range others {
		if other.Subject == a.Subject && !a.Static && !a.every && !other.every {
			among = term.Or(among, term.And(other.open, term.Eq(other.object.Term, a.object.Term)))
		}
	}
	return among
}
