package translate

import (
	"loopscope/analysis/internal/index"
	"loopscope/analysis/internal/types"
	"loopscope/rules"
	"loopscope/rules/term"
)

// The library has no code to run. So the run of a plain method takes the state that a call's contract defines.

func (t *translator) derives() bool { return t.Concrete && t.spec == nil && t.root.IsPlain() }

// deriveAfter translates the return from a call, and has a run compute what is assumed there.
func (t *translator) deriveAfter(c *invocation, returning func() value) (result value) {
	if !t.derives() || !c.method.Class.IsEmbedded() {
		return returning()
	}
	steps := t.collect(func() { result = returning() })
	derive := &rules.Derive{}
	for _, step := range steps {
		if assumed, isFact := step.(*rules.Assume); isFact {
			derive.Facts = append(derive.Facts, assumed.Fact)
		}
	}
	if result.Term != nil && result.Type.IsReference() && c.method.ResultIsNonNull() {
		derive.Facts = append(derive.Facts, t.exactType(result, c.method.ResultType())...)
		if index.IsValue(c.method.ResultType()) {
			derive.Anonymous = append(derive.Anonymous, result.Term)
		}
	}
	if c.receiver.Term != nil {
		derive.Anonymous = append(derive.Anonymous, t.versionOf(c.receiver)...)
	}
	t.emit(append(steps, derive)...)
	return result
}

// exactType gives the class of an object whose declared type has no subtypes.
func (t *translator) exactType(object value, declared *types.Type) (facts []*term.Term) {
	base := declared
	for base.Kind == types.Array {
		base = base.Elem
	}
	if base.IsReference() && (base.Kind != types.Object || !base.Class.IsFinal()) {
		return nil
	}
	for _, step := range t.initializeType(object.Term, declared) {
		if typing, isEntry := step.(*rules.Initialize); isEntry {
			facts = append(facts, term.Eq(term.Select(typing.Heap, typing.Object), typing.Value))
		}
	}
	return facts
}

// versionOf is the place that tells whether a collection has changed. Other objects have none.
func (t *translator) versionOf(object value) []*term.Term {
	collection := t.program.Named("java.util.Collection")
	if class := object.Type.Upper().Class; class == nil || !class.Inherits(collection) {
		return nil
	}
	return []*term.Term{t.read(t.ghost(collection.Raw(), "version"), object.Term)}
}

// sameAnonymous leaves a run without an answer where the library may have handed out one object twice.
func (t *translator) sameAnonymous(a, b value) *term.Term {
	mayBeValue := func(v value) bool {
		of := v.Type.Upper()
		return of.Kind == types.Object && of.Class.IsLibrary()
	}
	if !t.Concrete || !t.root.IsPlain() || !mayBeValue(a) || !mayBeValue(b) {
		return term.False
	}
	isAnonymous := term.Or(rules.IsAnonymous(a.Term), rules.IsAnonymous(b.Term))
	return term.And(notNull(a.Term), notNull(b.Term), isAnonymous, rules.Shared(a.Term, b.Term))
}
