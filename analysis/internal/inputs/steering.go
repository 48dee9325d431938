package inputs

import (
	"context"
	"slices"

	"loopscope/analysis/internal/objects"
	"loopscope/analysis/internal/types"
	"loopscope/rules"
	"loopscope/rules/term"
)

// These constraints steer the solver to inputs that can exist. They may fall short, since the builder checks.

func (t *Template) require(when, holds *term.Term) {
	if constraint := term.Implies(when, holds); !constraint.IsTrue() {
		t.Constraints = append(t.Constraints, constraint)
	}
}

// made says that an object's settled fields are what one of its makers gives.
func (t *Template) made(ctx context.Context, at place, of *types.Type) *term.Term {
	o := t.origins
	isDecided := func(f *types.Field) bool { return o.isSettled(f) && o.matters(f) }
	if !slices.ContainsFunc(instanceFields(of.Class), isDecided) {
		return term.True
	}
	which, ways := term.Select(madeBy, at.path), term.False
	t.ask(which)
	for i, m := range o.makersOf(ctx, of.Class) {
		for j, param := range m.Params {
			t.add(ctx, at.to(term.Select(m.arguments[j], at.path)), of.Member(m.Source.Class, param.Type))
		}
		ways = term.Or(ways, term.And(term.Eq(which, term.Number(int64(i))), about(at.path, term.And(m.facts...))))
	}
	return ways
}

// valid says that an object has a class's invariants and non-null fields. The method's own inputs are left to its
// precondition.
func (t *Template) valid(ctx context.Context, at place, class *types.Class) *term.Term {
	o, holds := t.origins, term.True
	if at.path.Op == term.OpSymbol && objects.IsHelper(o.program.Source) {
		return holds
	}
	for _, s := range objects.Of(class, false) {
		holds = term.And(holds, about(at.path, o.invariantOf(ctx, s)))
	}
	for _, f := range instanceFields(class) {
		if f.IsNonNull() && o.matters(f) && !f.IsSpecOnly() {
			holds = term.And(holds, term.Not(term.Eq(o.placeOf(f, at).path, term.Null)))
		}
	}
	return holds
}

// holding is a reference among the inputs.
type holding struct {
	place
	of *types.Type
}

// keepApart says that the object of an unshared field is in no other place, unless that is the same field.
func (t *Template) keepApart() {
	const mostHeld = 40
	held := t.held[:min(len(t.held), mostHeld)]
	for i, a := range held {
		for _, b := range held[:i] {
			if (a.unshared || b.unshared) && types.MayBeSame(a.of, b.of) {
				isExcused := term.Eq(a.path, term.Null)
				if a.unshared && b.unshared && term.Same(a.path.Args[0], b.path.Args[0]) {
					isExcused = term.Or(isExcused, term.Eq(a.path.Args[1], b.path.Args[1]))
				}
				t.require(term.Eq(a.path, b.path), isExcused)
			}
		}
	}
}

// pinStatics says what the static initialisers have left in settled fields, and in the constants of enums.
func (t *Template) pinStatics() {
	o := t.origins
	for _, f := range o.program.Routines.Mentioned {
		variable := o.program.Field(f)
		pin := func(owner *term.Term) {
			t.pin(term.Select(symbol(variable), owner), term.Select(o.statics.Value(variable), owner), f.Type(), 0)
		}
		if f.IsStatic() && o.isSettled(f) {
			pin(term.Null)
		} else if first, mentioned := o.program.EnumConstants(f.Class); mentioned && !f.IsStatic() {
			for i := range int64(len(f.Class.Decl.Constants)) {
				pin(term.Number(first + i))
			}
		}
	}
}

func (t *Template) pin(path, v *term.Term, of *types.Type, depth int) {
	const mostElements = 64
	o := t.origins
	id, _ := v.Int64()
	switch {
	case !v.IsConst():
	case !of.IsReference() || id <= 0:
		t.require(term.True, term.Eq(path, v))
	case of.Kind == types.Array && depth < 2:
		lengths, contents, element := o.sequenceOf(of)
		length := term.Select(o.statics.Value(lengths), v)
		t.pin(term.Select(symbol(lengths), path), length, types.Primitive(types.Int), depth)
		n, _ := length.Int64()
		for i := range min(n, mostElements) {
			cell := term.Select(term.Select(o.statics.Value(contents), v), term.Number(i))
			t.pin(place{path: path}.element(contents, i).path, cell, element, depth+1)
		}
	}
}

// invariantOf is a subject's invariants, as a formula about self.
func (o *Origins) invariantOf(ctx context.Context, s objects.Subject) *term.Term {
	if o.invariants[s] != nil {
		return o.invariants[s]
	}
	o.invariants[s] = term.True
	if validity := o.program.Routines.Validity(ctx, s); validity != nil {
		given := []rules.Assignment{{Variable: validity.Params[0].Term, Value: self}}
		proof, err := rules.Execute(ctx, validity.Method, rules.Options{Strategy: rules.Searching, Inputs: given})
		if err == nil {
			isRequired := func(f *rules.Fact) bool { return f.Ground == rules.Required }
			o.invariants[s] = term.And(proof.Entry.Hypotheses(isRequired)...)
		}
	}
	return o.invariants[s]
}
