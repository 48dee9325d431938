package analysis

import (
	"slices"

	"loopscope/analysis/internal/objects"
)

// Premises are what a method's proof takes from its callers, though no clause says so.
type Premises struct {
	NonNull []string // the parameters
	// NonNullElements are the array parameters of a plain method whose elements are not null.
	NonNullElements []string
	// The classes whose invariants it relies on: those of their instances, and the static ones.
	Instances, Statics []string
	// AllInvariants says that it may lead to code that is not known, and so relies on those of every class.
	AllInvariants bool
	// These are set for a method that is verified only because it may break an invariant: it writes the fields,
	// or calls the helpers.
	Writes, Helpers []string
}

// Premises are those of a method of the file's report. There are none if it has no declaration of its own.
func (a Assistant) Premises(of *Method) (p Premises) {
	at := of.NameSpan.Start
	around, err := a.file.methodAt(at)
	if err != nil {
		around = member{class: a.file.classAt(at)}
	}
	if around.class == nil {
		return p
	}
	program := newLookup(a.file, a.settings).newProgram(of.Plain)
	m := around.innermost(program, at)
	if m == nil || m.NameSpan != of.NameSpan || m.Implicit && m.Name != of.Name {
		return p
	}
	for i := range m.Params {
		if m.ParamIsNonNull(i) {
			p.NonNull = append(p.NonNull, m.ParamName(i))
		}
		if of.Plain && m.ParamElementDepth(i) > 0 {
			p.NonNullElements = append(p.NonNullElements, m.ParamName(i))
		}
	}
	theory := objects.New(program)
	if !of.Plain && !m.IsSpecified() {
		fields, helpers := theory.Debts(m)
		for _, f := range fields {
			p.Writes = append(p.Writes, f.Class.ShortName()+"."+f.Decl.Name)
		}
		for _, helper := range helpers {
			p.Helpers = append(p.Helpers, helper.Class.ShortName()+"."+helper.Name)
		}
	}
	if !program.HasInvariants() {
		return p
	}
	reliance := theory.RelianceOf(m)
	p.AllInvariants = reliance.All
	for _, s := range reliance.Subjects {
		if s.Static {
			p.Statics = append(p.Statics, s.Class.ShortName())
		} else {
			p.Instances = append(p.Instances, s.Class.ShortName())
		}
	}
	slices.Sort(p.Statics)
	slices.Sort(p.Instances)
	return p
}
