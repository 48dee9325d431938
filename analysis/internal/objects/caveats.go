package objects

import (
	"slices"

	"loopscope/analysis/internal/index"
	"loopscope/analysis/internal/types"
)

// What a proof needs, and no obligation covers, is a caveat on that proof. Each names the declaration and the remedy.

// OmitCaveats spares the search for the caveats of fields and subjects, where no verdict is to be given.
func (t *Theory) OmitCaveats() { t.caveats = nil }

func (t *Theory) remembered(key any, find func() []string) []string {
	if t.caveats == nil {
		return nil
	}
	return slices.Clip(index.Remembered(t.caveats, key, find))
}

// SubjectCaveats is what it takes for a subject to hold of the objects that no method has open.
func (t *Theory) SubjectCaveats(s Subject) []string {
	return t.remembered(s, func() (caveats []string) {
		footprint, name := t.Footprint(s), s.Class.ShortName()
		for _, f := range slices.Concat(footprint.Own, footprint.Statics) {
			if f.Class.IsLibrary() && !f.IsStatic() && !f.Modifiers.Has("final") {
				add(&caveats, "takes a "+name+" to be changed only by verified code that sees it as one, since its "+
					"invariant "+
					"reads what it inherits from "+f.Class.ShortName()+"; hold that object in a private field instead")
			}
			add(&caveats, t.uncheckedWriters(f, s)...)
		}
		for _, path := range footprint.Through {
			add(&caveats, t.pathCaveats(path, s)...)
		}
		if footprint.Unknown {
			add(&caveats, "takes the invariant of "+name+" to read only what is seen, though it calls code that is "+
				"not understood")
		}
		if footprint.Ranges {
			add(&caveats, "takes no new object to break the invariant of "+name+", which ranges over all objects; "+
				"let it range over indices")
		}
		for _, of := range footprint.Unseen {
			add(&caveats, "takes no "+of.String()+" that the invariant of "+name+" reads to change; "+
				"use an immutable type")
		}
		if footprint.Identifies && t.mayBeCloned(s.Class) {
			add(&caveats, "takes no clone to break the invariant of "+name+", which speaks of the object's identity; "+
				"copy it with a constructor instead")
		}
		if s.Static {
			add(&caveats, t.cycleCaveats(s.Class)...)
		}
		for _, f := range footprint.Statics {
			add(&caveats, t.lateCaveats(f, s)...)
		}
		return append(caveats, t.uncheckedMakers(s)...)
	})
}

// uncheckedMakers names the constructors, or the initialiser, that must establish a subject and are skipped.
func (t *Theory) uncheckedMakers(s Subject) (caveats []string) {
	makers := slices.Clone(s.Class.Methods("static"))
	if !s.Static {
		for _, class := range append([]*types.Class{s.Class}, t.Subclasses(s.Class)...) {
			makers = append(makers, class.Methods("new")...)
		}
	}
	for _, m := range makers {
		if m.IsStatic() == s.Static && m.Has("skipesc", "skip_esc") {
			add(&caveats, "takes "+Name(m)+" to establish the invariant of "+s.Class.ShortName()+remedy(m))
		}
	}
	return caveats
}

// changers lists the methods that write a field, other than to give it its first value.
func (t *Theory) changers(f *types.Field) []*types.Method {
	if f.Class.IsLibrary() || f.Modifiers.Has("final") {
		return nil
	}
	return slices.DeleteFunc(slices.Clone(t.Writers(f)), func(m *types.Method) bool {
		return !slices.ContainsFunc(t.Uses(m).Writes, func(w index.Write) bool {
			return w.Field == f && !isFirstValue(m, w)
		})
	})
}

func (t *Theory) uncheckedWriters(f *types.Field, s Subject) (caveats []string) {
	for _, m := range t.changers(f) {
		if !t.keepsInvariants(m) {
			caveats = append(caveats, "takes "+Name(m)+", which writes "+fieldName(f)+", to keep the invariant of "+
				s.Class.ShortName()+remedy(m))
		}
	}
	return caveats
}

// isFixed reports whether nothing in the program changes what a path reads.
func (t *Theory) isFixed(path Path) bool {
	return path.Field != nil && !path.Field.Class.IsLibrary() && len(t.changers(path.Field)) == 0 &&
		!t.isSetInPublic(path.Field)
}

// isSetInPublic reports whether others may hold an object before a constructor has given its field a value.
func (t *Theory) isSetInPublic(f *types.Field) bool {
	return !f.Class.IsLibrary() && slices.ContainsFunc(t.Writers(f), func(m *types.Method) bool {
		return m.IsConstructor() && t.FlowOfReceiver(index.Call{Method: m, Exact: true}).Escapes && t.runsBefore(m, f)
	})
}

// runsBefore reports whether a constructor may run other code of the program before it has set a field.
func (t *Theory) runsBefore(m *types.Method, f *types.Field) bool {
	return slices.ContainsFunc(t.callsBefore(m, f), func(call index.Call) bool {
		callbacks, anything := t.Callbacks(call)
		return !call.Method.Class.IsLibrary() || anything || len(callbacks) > 0
	})
}

func (t *Theory) pathCaveats(path Path, s Subject) []string {
	name := s.Class.ShortName()
	switch {
	case t.isFixed(path):
		return nil
	case path.Root == nil:
		return []string{"takes what the invariant of " + name + " reads in other objects to be changed only " +
			"while the " + name + " is in sight; let it read through its own private fields"}
	case !path.Direct:
		return []string{"takes no one else to change the objects that " + fieldName(path.Root) + " leads to, " +
			"since the invariant of " + name + " reads them; state that part in the invariant of their own class"}
	case !t.IsUnshared(path.Root):
		return []string{"takes no one else to hold the value of " + fieldName(path.Root) + ", which the " +
			"invariant of " + name +
			" reads; make the field private, store only new objects in it, and hand out copies"}
	}
	var caveats []string
	for _, m := range t.Users(path.Root) {
		if !s.isInferred() && !t.IsVerified(m) && t.Summary(m).Writes {
			add(&caveats, "takes "+Name(m)+", which uses "+fieldName(path.Root)+", to keep the invariant of "+name+
				remedy(m))
		}
	}
	return caveats
}

// FieldCaveats is what it takes for a field that is not nullable to hold an object.
func (t *Theory) FieldCaveats(f *types.Field) []string {
	if f.Ordinal >= 0 && !f.Class.IsLibrary() {
		return t.remembered(f, func() []string { return t.orderCaveats(f) })
	}
	if !isKeptNonNull(f) {
		return nil
	}
	return t.remembered(f, func() (caveats []string) {
		mayLeaveNull := func(m *types.Method, how string) {
			add(&caveats, "takes "+fieldName(f)+" never to be null, though "+Name(m)+" "+how+
				"; annotate that to have it verified, or make the field `nullable`")
		}
		if f.IsStatic() {
			caveats = t.orderCaveats(f)
		}
		for _, m := range t.leavingUnset(f) {
			mayLeaveNull(m, "may leave it so")
		}
		for _, m := range t.showingUnset(f) {
			mayLeaveNull(m, "may let its object be seen before it is set")
		}
		for _, m := range t.Writers(f) {
			if t.nulls().mayStoreNull(m, f) {
				mayLeaveNull(m, "may store null in it")
			}
		}
		return caveats
	})
}

// ContractCaveats is what it takes for all that a call may run to keep the contract which the caller sees.
func (t *Theory) ContractCaveats(call index.Call) (caveats []string) {
	targets := t.Targets(call)
	for _, m := range targets {
		switch {
		case m.Has("model"):
		case m.Class.IsLibrary():
			if !m.Class.IsEmbedded() &&
				slices.ContainsFunc(m.Declarations, func(d types.Declaration) bool { return d.Annotated }) {
				add(&caveats, "takes the library's "+Name(m)+" to keep the contract in your .jml file; check it "+
					"against the library")
			}
		case m.IsAbstract():
			if len(targets) == 1 && (m.IsSpecified() || m.ResultIsNonNull()) {
				add(&caveats, "takes the implementations of "+Name(m)+" to keep its contract; put them under a "+
					"source root")
			}
		case t.IsVerified(m):
		case m.IsSpecified() && !m.Implicit:
			add(&caveats, "takes "+Name(m)+" to keep its contract, though its code is not verified"+remedy(m))
		case call.Method.ResultIsNonNull() && t.nulls().mayReturnNull(m):
			add(&caveats, "takes "+Name(m)+" never to return null; annotate it to have that verified, or make it "+
				"`nullable`")
		}
	}
	return slices.Concat(caveats, t.unseenGenericCaveats(call), t.NarrowingCaveats(call), t.unmetCaveats(call))
}
