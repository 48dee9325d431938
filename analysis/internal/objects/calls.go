package objects

import (
	"slices"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/index"
	"loopscope/analysis/internal/types"
	"loopscope/rules/term"
)

// Call is a call with its operands.
type Call struct {
	index.Call
	Operands []Object // the receiver first, if there is one already; each has the type that the caller sees
	Declared []*types.Type
	Super    bool // the receiver's class may override the method
	// What it may write, once its contract is read.
	Frame      []index.Location
	Everything bool
}

func (c Call) writes(l index.Location) bool { return c.Everything || slices.Contains(c.Frame, l) }

// relied lists the accounts that may be open, and on whose subjects a call relies.
func (l *Ledger) relied(c Call) []*account {
	accounts := slices.DeleteFunc(slices.Clone(l.accounts), func(a *account) bool { return !l.mayBeOpen(a) })
	if len(accounts) == 0 {
		return nil
	}
	reliance := l.RelianceAt(c.Call, nil)
	return slices.DeleteFunc(accounts, func(a *account) bool { return !reliance.Has(a.Subject) })
}

// isOperand says that an account's object is handed to a call, as an operand for which test holds.
func (l *Ledger) isOperand(c Call, a *account, test func(operand int) bool) *term.Term {
	is := term.False
	for i, operand := range c.Operands {
		mayBe := !a.Static && !a.every && operand.Type.IsReference() && types.MayBeSame(operand.Type, a.object.Type)
		if mayBe && test(i) {
			is = term.Or(is, term.Eq(operand.Term, l.objectOf(a).Term))
		}
	}
	return is
}

// isLent says that a helper takes an account's object as it is.
func (l *Ledger) isLent(c Call, a *account) *term.Term {
	switch {
	case c.Method.IsConstructor() && c.Expr.Kind == ast.Call && a.reached != nil && !c.Method.Class.IsLibrary():
		return l.isOperand(c, a, func(i int) bool { return i == 0 })
	case !IsHelper(c.Method):
		return term.False
	case a.Static:
		return term.Truth(c.Method.Class.Inherits(a.Class))
	}
	return l.isOperand(c, a, func(i int) bool { return slices.Contains(l.lentWith(c, i), a.Subject) })
}

// lentWith lists the subjects that a helper, or an override of it, takes as they are with one of its operands.
func (l *Ledger) lentWith(c Call, operand int) (subjects []Subject) {
	skipped := len(c.Operands) - len(c.Method.Params) // the receiver
	for _, m := range l.Targets(c.Call) {
		of := m.Class.This()
		if operand >= skipped {
			of = m.ParamTypes()[operand-skipped]
		}
		if class := of.Upper().Class; class != nil && !class.IsLibrary() {
			add(&subjects, l.AtStake(of)...)
		}
	}
	return subjects
}

// needs is the condition on which a call needs an open account to be valid.
func (l *Ledger) needs(c Call, a *account) *term.Term {
	when := term.Not(l.isLent(c, a))
	if a.reached != nil {
		when = term.And(when, term.Or(l.logic.Now(a.reached), l.isOperand(c, a, func(int) bool { return true })))
	}
	return when
}

func (l *Ledger) isUnfinished(a *account) bool { return a.reached != nil && !a.done }

// Close closes the accounts that AreValid has just been proved for. An object under construction stays open.
func (l *Ledger) Close(c Call) {
	for _, a := range l.relied(c) {
		if !l.isUnfinished(a) && l.granted(c.Method, a.Subject) == nil {
			l.logic.Set(a.open, term.And(a.open, term.Not(l.needs(c, a))))
		}
	}
}

// Calling opens what a callee, whose code is not seen, may break without owing it. The library and unverified code owe
// nothing. Others don't owe what a helper is lent, what a superclass's method does not know of, or an object of
// which only a part is handed over.
func (l *Ledger) Calling(c Call) {
	isLibrary := c.Method.Class.IsLibrary()
	if IsHelper(c.Method) || c.Super || isLibrary {
		for i, operand := range c.Operands {
			subjects := l.AtStake(operand.Type)
			if IsHelper(c.Method) {
				add(&subjects, l.lentWith(c, i)...)
			}
			l.sight(nil, operand, false, subjects)
		}
		for _, s := range Of(c.Method.Class, true) {
			l.whole(s)
		}
	}
	if len(l.accounts) == 0 {
		return
	}
	for _, at := range c.Frame {
		if isLibrary && (at.Field == nil || at.Field.Class.IsLibrary()) {
			l.Writing(nil, Object{}, at)
		}
	}
	for _, m := range l.RelianceAt(c.Call, nil).Methods {
		for _, w := range l.Uses(m).Writes {
			if w.Field != nil && !l.keepsInvariants(m) && !index.InitializesOwn(m, w) && c.writes(w.Location) {
				l.Writing(nil, Object{}, w.Location)
			}
		}
	}
	for _, a := range l.accounts {
		l.open(a, l.mayBreak(c, a))
	}
}

// mayBreak is the condition on which a call may leave an account's object broken, though it was valid.
func (l *Ledger) mayBreak(c Call, a *account) *term.Term {
	footprint := l.Footprint(a.Subject)
	if !l.isTouched(footprint, c) {
		return term.False
	}
	breaks := l.isLent(c, a)
	if c.Super && !a.Static && !l.Answers(c.Method, a.Subject) {
		breaks = term.Or(breaks, term.Eq(c.Operands[0].Term, l.objectOf(a).Term))
	}
	handed := term.False
	for _, path := range footprint.Through {
		switch {
		case !c.writes(path.Location) || l.isFixed(path):
		case slices.Contains(c.Frame, path.Location) && (!path.Direct || !l.IsUnshared(path.Root)):
			handed = term.True // others hold it, and the contract says that such a thing is written
		default:
			handed = term.Or(handed, l.isHanded(c, a, path))
		}
	}
	inSight := l.isOperand(c, a, func(i int) bool { return slices.Contains(l.AtStake(c.Declared[i]), a.Subject) })
	if a.Static {
		inSight = term.Truth(c.Method.Class.Inherits(a.Class))
	}
	isUnverified := func(m *types.Method) bool { return !m.IsAbstract() && !l.keepsInvariants(m) }
	if slices.ContainsFunc(l.Targets(c.Call), isUnverified) {
		inSight = term.False
	}
	return term.Or(breaks, term.And(handed, term.Not(inSight)))
}

func (l *Ledger) isTouched(footprint *Footprint, c Call) bool {
	return footprint.Unknown || footprint.Unread ||
		slices.ContainsFunc(footprint.Through, func(p Path) bool { return c.writes(p.Location) }) ||
		slices.ContainsFunc(slices.Concat(footprint.Own, footprint.Statics), func(f *types.Field) bool {
			return c.writes(index.Location{Field: f})
		})
}

// isHanded says that an operand may be the object in which an invariant reads a location, or may lead to it.
func (l *Ledger) isHanded(c Call, a *account, path Path) *term.Term {
	handed := term.False
	for _, operand := range c.Operands {
		switch {
		case !operand.Type.IsReference():
		case !path.Direct && types.MayBeSame(operand.Type, path.Holder):
			return term.True
		case path.Root != nil && types.MayBeSame(operand.Type, path.Root.Type()):
			owner := l.objectOf(a).Term
			if path.Root.IsStatic() {
				owner = nil
			}
			handed = term.Or(handed, term.Eq(operand.Term, l.logic.Read(owner, path.Root)))
		}
	}
	return handed
}

// Keeping is called in a remembered state before a call. The function that it returns assumes that the open objects
// which were valid then still are: whoever writes, owes.
func (l *Ledger) Keeping(c Call, before string) (after func()) {
	return func() {
		for _, a := range l.accounts {
			if !l.mayBeOpen(a) || !l.isTouched(l.Footprint(a.Subject), c) || l.isUnchecked(c, a) {
				continue
			}
			var valid *term.Term
			l.logic.Earlier(before, func() {
				applies, clauses := l.holds(a.Subject, l.objectOf(a), nil)
				l.logic.Suppose(term.False, clauses)
				valid = term.And(l.logic.Now(a.open), applies, term.Not(l.mayBreak(c, a)))
				for _, clause := range clauses {
					valid = term.And(valid, clause.Claim())
				}
			})
			l.logic.Caveat(l.SubjectCaveats(a.Subject)...)
			_, clauses := l.holds(a.Subject, l.objectOf(a), nil)
			l.logic.Suppose(valid, clauses)
		}
	}
}

// isUnchecked reports whether a call may write what an account's invariants read, in code that owes nothing.
func (l *Ledger) isUnchecked(c Call, a *account) bool {
	reads := l.Footprint(a.Subject).Reads
	if c.Method.Class.IsLibrary() && slices.ContainsFunc(c.Frame, reads) {
		return true
	}
	return slices.ContainsFunc(l.RelianceAt(c.Call, nil).Methods, func(m *types.Method) bool {
		return !l.keepsInvariants(m) && slices.ContainsFunc(l.Uses(m).Writes, func(w index.Write) bool {
			return w.Field != nil && !index.InitializesOwn(m, w) && reads(w.Location)
		})
	})
}

// Made opens a new object whose constructor, being a helper, has not established its invariants.
func (l *Ledger) Made(object Object) {
	for _, a := range l.sight(nil, object, false, Declared(object.Type)) {
		l.logic.Set(a.open, term.True)
		a.opened = true
	}
}

// UnsetFields lists the non-null fields of an object under construction that a call may read.
func (l *Ledger) UnsetFields(c Call, u *Unfinished, isReceiver bool) (fields []*types.Field) {
	classes := slices.Clone(u.Type.Class.Ancestors())
	if u.Name == "this" {
		add(&classes, l.Subclasses(u.Type.Class)...)
	}
	for _, class := range classes {
		for _, f := range class.Fields() {
			if !f.IsStatic() && !class.IsLibrary() && l.IsOwedValue(f) {
				fields = append(fields, f)
			}
		}
	}
	if len(fields) == 0 {
		return nil
	}
	reliance := l.RelianceAt(c.Call, func(m *types.Method) bool {
		return isReceiver && (l.TakesUnfinished(m) && l.IsVerified(m) || m.IsAbstract() || m.IsConstructor())
	})
	return slices.DeleteFunc(fields, func(f *types.Field) bool { return !reliance.Reads(f) })
}

// IsOwedValue reports whether a constructor, or a class's initialiser, must give a field an object.
func (t *Theory) IsOwedValue(f *types.Field) bool {
	return f.IsNonNull() && !f.Modifiers.Has("model") && f.Ordinal < 0 && t.Info.FieldConstant(f) == nil
}
