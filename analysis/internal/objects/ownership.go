package objects

import (
	"math/big"
	"slices"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/index"
	"loopscope/analysis/internal/types"
)

// ownership is what is known of the objects that a field ever holds (rule 5).
type ownership struct {
	unshared  bool
	borrowers []*types.Method // that are handed such an object for the time of a call
}

// IsUnshared reports whether a field only ever holds objects that were made for it, and never lets them out.
func (t *Theory) IsUnshared(f *types.Field) bool { return f != nil && t.ownershipOf(f).unshared }

// IsLent reports whether a method may get an unshared field's object as an argument.
func (t *Theory) IsLent(f *types.Field, m *types.Method) bool {
	return slices.Contains(t.ownershipOf(f).borrowers, m)
}

// Owned lists the unshared fields through which the invariants of a method's objects read.
func (t *Theory) Owned(m *types.Method) (fields []*types.Field) {
	subjects := t.handled(m)
	add(&subjects, slices.Concat(Of(m.Class, false), Of(m.Class, true))...)
	for _, s := range subjects {
		for _, path := range t.Footprint(s).Through {
			if path.Direct && t.IsUnshared(path.Root) {
				add(&fields, path.Root)
			}
		}
	}
	return fields
}

func (t *Theory) ownershipOf(f *types.Field) *ownership {
	if t.owned[f] == nil {
		t.owned[f] = &ownership{}
		if f.Modifiers.Has("private") && !f.Class.IsLibrary() && !f.IsSpecOnly() && f.Type().IsReference() {
			t.owned[f] = t.inferOwnership(f)
		}
	}
	return t.owned[f]
}

func (t *Theory) inferOwnership(f *types.Field) *ownership {
	flow := t.FlowOfField(f)
	storesOld := func(w index.Write) bool { return !t.storesNew(w) }
	if flow.Escapes || slices.ContainsFunc(t.Stores(f), storesOld) || !f.IsStatic() && t.mayBeCloned(f.Class) {
		return &ownership{}
	}
	own := &ownership{unshared: true}
	for _, loan := range flow.Loans {
		// A borrower that does not see the owner cannot restore it, so it must not come to rely on it.
		relied := t.RelianceAt(loan, nil)
		relies := relied.All || slices.ContainsFunc(relied.Subjects, func(s Subject) bool {
			return slices.ContainsFunc(t.Footprint(s).Through, func(p Path) bool { return p.Root == f })
		})
		if relies && !t.isOnlyRead(loan) && !t.seesOwner(loan, f) {
			return &ownership{}
		}
		add(&own.borrowers, relied.Methods...)
	}
	return own
}

func (t *Theory) mayBeCloned(class *types.Class) bool {
	isCloneable := func(c *types.Class) bool { return c.Inherits(t.Lang("Cloneable").Class) }
	return isCloneable(class) || slices.ContainsFunc(t.Subclasses(class), isCloneable)
}

// isOnlyRead reports whether a call is the library's, and changes nothing between the callbacks that it makes.
func (t *Theory) isOnlyRead(loan index.Call) bool {
	if m := loan.Method; !m.Class.IsLibrary() || !loan.Plain {
		return m.Class.IsLibrary() && (m.IsPure() || m.WritesNothing() || m.IsConstructor())
	}
	reach := t.ReachOf(loan)
	return reach.Quiet && len(reach.Arguments) == 0
}

// seesOwner reports whether a call lends a field's object only to the method of the object that has the field.
func (t *Theory) seesOwner(loan index.Call, f *types.Field) bool {
	isOwn := loan.Expr.IsOwnCall() && loan.Method.Class == f.Class && loan.Method.IsStatic() == f.IsStatic()
	if f.IsStatic() {
		return isOwn && !slices.ContainsFunc(t.Readers(f), func(s Subject) bool { return s != Subject{f.Class, true} })
	}
	return isOwn && !slices.ContainsFunc(loan.Expr.Args, func(arg *ast.Expr) bool {
		return t.mayBeOthers(arg, f, t.instanceOf(loan.Expr))
	})
}

// instanceOf is the class whose this has the member that an expression names, or nil if another object has it.
func (t *Theory) instanceOf(member *ast.Expr) *types.Class {
	switch {
	case member.X == nil:
		return t.Info.Of(member).Instance
	case member.X.Kind == ast.This || member.X.Kind == ast.Super:
		return t.Info.Of(member.X).Instance
	}
	return nil
}

// mayBeOthers reports whether an expression may yield the object that an unshared field holds in another owner.
func (t *Theory) mayBeOthers(e *ast.Expr, f *types.Field, owner *types.Class) bool {
	e = e.Unparenthesized()
	meaning := t.Info.Of(e)
	switch local := meaning.Local; {
	case !meaning.Type.IsReference() || !types.MayBeSame(meaning.Type, f.Type()) || t.isNew(e):
		return false
	case meaning.Field != nil:
		return meaning.Field == f && t.instanceOf(e) != owner
	case local != nil: // a parameter was lent by a call that is judged itself, and no other variable may hold it
		return !local.Assigned && local.Decl.Init != nil && !ast.Within(e.Span, local.Decl.Init.Span) &&
			t.mayBeOthers(local.Decl.Init, f, owner)
	}
	return e.Kind != ast.This && e.Kind != ast.Index
}

// storesNew reports whether a write stores an object that nothing else refers to.
func (t *Theory) storesNew(w index.Write) bool {
	if w.Value == nil {
		return false
	}
	value := w.Value.Unparenthesized()
	local := t.Info.Of(value).Local
	if local == nil {
		return t.isNew(value)
	}
	isOwn := w.Target != nil && (w.Target.X == nil || w.Target.X.Kind == ast.This)
	return isOwn && !local.Assigned && local.Decl.Init != nil && t.isNew(local.Decl.Init) && t.GoesOnlyTo(local, value)
}

func (t *Theory) isNew(e *ast.Expr) bool {
	switch e = e.Unparenthesized(); e.Kind {
	case ast.NewArray, ast.ArrayInit:
		return true
	case ast.Literal:
		return e.Name == "null"
	case ast.Cast:
		return t.isNew(e.X)
	case ast.Conditional:
		return t.isNew(e.Args[0]) && t.isNew(e.Args[1])
	case ast.New, ast.Call:
		call, isMade := t.CallOf(e)
		switch {
		case !isMade:
			return t.Info.Of(e).Call != nil && e.Name != "valueOf"
		case e.Kind == ast.New:
			return !t.LetsOutReceiver(call)
		}
		return call.Method.Class.IsLibrary() && t.Info.Of(e).Type.Kind == types.Array &&
			index.PromisesFresh(call.Method)
	}
	return false
}

// Made is what all the objects that a field ever holds have in common, because the code can only create them so.
type Made struct {
	Class  *types.Type // exactly; or nil
	Length *big.Int    // of an array; or nil
}

// MadeFor says what a private or final field's objects are. A copy of the field's own array keeps its class.
func (t *Theory) MadeFor(f *types.Field) (made Made) {
	if f.Class.IsLibrary() || f.IsSpecOnly() || !f.Type().IsReference() {
		return made
	}
	if !f.Modifiers.Has("private", "final") && (!f.Class.IsPlain() || !t.IsOwnState(f)) {
		return made
	}
	var all []Made
	copied := false
	for _, w := range t.Stores(f) {
		switch {
		case w.Value == nil:
			return made
		case t.copies(w.Value, f):
			copied = true
		case w.Value.Name != "null":
			all = append(all, t.creation(w.Value))
		}
	}
	if len(all) == 0 {
		return made
	}
	if made = all[0]; copied {
		made.Length = nil
	}
	for _, other := range all[1:] {
		if made.Class != nil && (other.Class == nil || other.Class.Erasure() != made.Class.Erasure()) {
			made.Class = nil
		}
		if made.Length != nil && (other.Length == nil || other.Length.Cmp(made.Length) != 0) {
			made.Length = nil
		}
	}
	return made
}

func (t *Theory) copies(e *ast.Expr, f *types.Field) bool {
	call, isMade := t.CallOf(e)
	return isMade && call.Method.Class.Name == "java.util.Arrays" && e.Name == "copyOf" && len(e.Args) == 2 &&
		t.Info.Of(e.Args[0]).Field == f
}

func (t *Theory) creation(e *ast.Expr) (made Made) {
	e = e.Unparenthesized()
	switch meaning := t.Info.Of(e); {
	case meaning.Fault != nil:
	case e.Kind == ast.Cast:
		return t.creation(e.X)
	case meaning.Local != nil && !meaning.Local.Assigned && meaning.Local.Decl.Init != nil:
		return t.creation(meaning.Local.Decl.Init)
	case e.Kind == ast.NewArray && e.X != nil:
		return Made{meaning.Type, big.NewInt(int64(len(e.X.Args)))}
	case e.Kind == ast.ArrayInit:
		return Made{meaning.Type, big.NewInt(int64(len(e.Args)))}
	case e.Kind == ast.NewArray:
		made.Class = meaning.Type
		made.Length, _ = t.Info.Of(e.Args[0]).Constant.(*big.Int)
	case e.Kind == ast.Call && e.Name == "toCharArray" && e.X != nil && t.Info.Of(e.X) != nil:
		if units, isText := t.Info.Of(e.X).Constant.([]uint16); isText {
			return Made{meaning.Type, big.NewInt(int64(len(units)))}
		}
	case e.Kind == ast.New && e.Class == nil && meaning.Type.Kind == types.Object:
		made.Class = meaning.Type
	}
	return made
}
